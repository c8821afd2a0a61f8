//! Calls in `get`.

use super::memo::Request;
use super::{Machine, Outcome};
use crate::core::program::{Expr, Function};
use crate::core::value::Value;
use crate::core::{Library, Want};

/// All that only a program with calls needs.
#[allow(clippy::type_complexity, reason = "each is the signature of one method")]
pub struct Calls<'a, L: Library<'a>> {
    pub(super) get: fn(&mut Machine<'a, L>, u32, &'a [Expr<'a, L>]) -> Outcome<Value<'a>>,
    pub(super) put: fn(&mut Machine<'a, L>, &'a Expr<'a, L>, u32, &'a [Expr<'a, L>], &Want<'a>) -> Outcome,
    get_in_loop: fn(&mut Machine<'a, L>, &'a Expr<'a, L>) -> Outcome<Value<'a>>,
    pub(super) request: fn(u32, &[Value<'a>], Value<'a>) -> Request,
}

impl<'a, L: Library<'a>> Calls<'a, L> {
    pub const ALL: Self = Self {
        get: Machine::get_call,
        put: Machine::put_call,
        get_in_loop: Machine::get_in_loop,
        request: Request::new,
    };
}

impl<'a, L: Library<'a>> Machine<'a, L> {
    #[inline]
    pub(super) fn calls(&mut self) -> Outcome<&'a Calls<'a, L>> {
        L::calls(self).ok_or_else(|| self.panicked("the program has no function to call"))
    }

    /// Evaluates `terms` onto the stack of frames, and says where they start.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    fn push_all(&mut self, terms: &'a [Expr<'a, L>]) -> Outcome<usize> {
        let base = self.values.len();
        for term in terms {
            let value = self.get(term).inspect_err(|_| self.values.truncate(base))?;
            self.values.push(value);
        }
        Ok(base)
    }

    fn get_call(&mut self, function: u32, arguments: &'a [Expr<'a, L>]) -> Outcome<Value<'a>> {
        let base = self.push_all(arguments)?;
        let result = if self.memo.is_some() {
            self.call_remembered(function, base)
        } else {
            self.call(function, base)
        };
        self.values.truncate(base);
        result
    }

    /// A copy of the current frame.
    pub fn frame(&self) -> &'a [Value<'a>] {
        self.arena.alloc_slice_copy(&self.values[self.base..])
    }

    /// Runs `work` forwards in a copy of `frame`.
    pub fn in_frame<T>(&mut self, frame: &[Value<'a>], work: impl FnOnce(&mut Self) -> T) -> T {
        let caller = std::mem::replace(&mut self.base, self.values.len());
        self.values.extend_from_slice(frame);
        let result = work(self);
        self.values.truncate(std::mem::replace(&mut self.base, caller));
        result
    }

    /// Runs `work` forwards in the frame of a call of `function`.
    pub fn in_call<T>(
        &mut self,
        function: &Function<'a, L>,
        arguments: impl Iterator<Item = Value<'a>>,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let (depth, caller) = self.open_call(function, arguments)?;
        let result = work(self);
        self.values.truncate(std::mem::replace(&mut self.base, caller));
        self.leave_calls(depth);
        result
    }

    /// Gives the depth and the base to return to.
    #[inline(never)]
    fn open_call(
        &mut self,
        function: &Function<'a, L>,
        arguments: impl Iterator<Item = Value<'a>>,
    ) -> Outcome<(usize, usize)> {
        let (depth, caller) = (self.enter_call()?, std::mem::replace(&mut self.base, self.values.len()));
        self.values.extend(arguments);
        self.values.resize(self.base + usize::from(function.slots), Value::NONE);
        Ok((depth, caller))
    }

    /// Calls `function` on the values from `base` up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn call(&mut self, function: u32, base: usize) -> Outcome<Value<'a>> {
        let function = &self.program.functions[function as usize];
        let depth = self.enter_call()?;
        self.values.resize(base + usize::from(function.slots), Value::NONE);
        let caller = std::mem::replace(&mut self.base, base);
        // The memo and an observer need each call's own result.
        let result = match L::calls(self).filter(|_| self.memo.is_none() && self.observer.is_none()) {
            Some(calls) => (calls.get_in_loop)(self, function.body),
            None => self.get(function.body),
        };
        self.base = caller;
        self.leave_calls(depth);
        result
    }

    /// Runs a call at the end of a body, or at the end of its list, in the caller's frame and on no stack.
    #[inline(never)]
    fn get_in_loop(&mut self, mut term: &'a Expr<'a, L>) -> Outcome<Value<'a>> {
        let mut front = Vec::new();
        loop {
            term = match self.tail(term)? {
                Expr::List(items, Some(rest)) => {
                    for item in *items {
                        front.push(self.get(item)?);
                    }
                    rest
                }
                Expr::Call(function, arguments) => {
                    let (function, start) =
                        (&self.program.functions[*function as usize], self.push_all(arguments)?);
                    self.enter_call()?;
                    self.values.copy_within(start.., self.base);
                    self.values.resize(self.base + usize::from(function.slots), Value::NONE);
                    function.body
                }
                last if front.is_empty() => return self.get(last),
                last => return Ok(Value::list(&front, self.arena).join(self.get(last)?, self.arena)),
            };
        }
    }
}
