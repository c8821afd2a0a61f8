//! Backward evaluation of constructors, bindings, calls and shared data.

use super::limits::LIFTED_FRAMES;
use super::{Machine, Mark, Outcome};
use crate::core::program::{Constant, Expr, Let, Place};
use crate::core::value::Value;
use crate::core::{Library, Mask, Want};
use crate::memory::with_stack;

pub const IMPOSSIBLE: &str = "is not a value that the function can return";
pub const WOULD_PANIC: &str = "would make the function panic";
const SIDE_EFFECT: &str = "would not read back the same, as the edit changes what a condition reads";

impl<'a, L: Library<'a>> Machine<'a, L> {
    /// Changes the variables so that `term` comes out as `want` says.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn put(&mut self, term: &'a Expr<'a, L>, want: &Want<'a>) -> Outcome {
        if want.is_idle() {
            return Ok(());
        }
        let outcome =
            if self.descend() { self.put_with_room(term, want) } else { self.put_compound(term, want) };
        self.meter.nesting -= 1;
        outcome
    }

    #[inline(never)]
    fn put_with_room(&mut self, term: &'a Expr<'a, L>, want: &Want<'a>) -> Outcome {
        self.may_nest().and_then(|()| with_stack(|| self.put_compound(term, want)))
    }

    #[cfg_attr(target_family = "wasm", inline(always))]
    #[cfg_attr(not(target_family = "wasm"), inline(never))]
    fn put_compound(&mut self, mut term: &'a Expr<'a, L>, want: &Want<'a>) -> Outcome {
        // The rest of a list takes no frame of its own, as a recursion would pay for one at each item.
        let mut want = want;
        loop {
            term = match term {
                Expr::Place(place) => return self.write(place, want),
                Expr::Construct(tag, fields, order) => return self.put_construct(*tag, fields, order, want),
                Expr::List(items, rest) => {
                    let wanted = self.put_items(items, *rest, want)?;
                    let Some((rest, wanted)) = rest.zip(wanted) else { return Ok(()) };
                    want = wanted;
                    rest
                }
                Expr::Let(binding) => return self.put_let(term, binding, want),
                Expr::Case(case) => return self.put_case(case, want),
                Expr::Call(function, arguments) => {
                    return (self.calls()?.put)(self, term, *function, arguments, want);
                }
                Expr::Shared(meetings, term) => return self.put_shared(meetings, term, want),
                Expr::Lift(lifted) if let Some(term) = lifted.puts_as(self) => term,
                Expr::Lift(lifted) => {
                    return self.weighing(LIFTED_FRAMES, |machine| lifted.put(machine, want));
                }
                Expr::Panic(_) | Expr::Constant(_) => return self.check(term, want, IMPOSSIBLE),
            };
            self.meter.steps += 1;
        }
    }

    /// Whether `want` has the shape of `term`'s results: the part of an exit condition that needs no search.
    pub fn admits(&self, term: &'a Expr<'a, L>, want: &Want<'a>) -> bool {
        if want.is_idle() {
            return !matches!(term, Expr::Panic(_));
        }
        let has_shape = |term: &'a Expr<'a, L>| match term {
            Expr::Lift(lifted) => lifted.shaped_as().is_some(),
            _ => !matches!(term, Expr::Place(_) | Expr::Call(..)),
        };
        match term {
            // `-0.0` is not the constant `0.0`, and another arm may be able to store it.
            Expr::Constant(constant @ Constant::Float(_)) => want.value.is_exactly(self.constant(constant)),
            Expr::Constant(constant) => want.value.equals(self.constant(constant)),
            Expr::Construct(tag, fields, _) => {
                let field = |at| {
                    !has_shape(&fields[at]) || self.admits(&fields[at], &want.field(*tag, at, self.arena))
                };
                want.value.data().is_some_and(|(found, _)| found == *tag) && (0..fields.len()).all(field)
            }
            Expr::List(items, rest) => {
                let item = |at| !has_shape(&items[at]) || self.admits(&items[at], &want.item(at, self.arena));
                fits_length(items, *rest, want) && (0..items.len()).all(item)
            }
            Expr::Let(Let { body, .. }) | &Expr::Shared(_, body) => with_stack(|| self.admits(body, want)),
            Expr::Lift(lifted) => {
                lifted.shaped_as().is_none_or(|body| with_stack(|| self.admits(body, want)))
            }
            Expr::Case(case) => with_stack(|| case.arms.iter().any(|arm| self.admits(&arm.body, want))),
            Expr::Panic(_) => false,
            _ => true,
        }
    }

    /// Fails with `reason` unless `term` comes out as wanted.
    #[inline(never)]
    pub fn check(&mut self, term: &'a Expr<'a, L>, want: &Want<'a>, reason: &'a str) -> Outcome {
        self.value_for(term, want).and_then(|actual| self.expect(*want, actual, reason))
    }

    /// The same, for a term that has already run backwards.
    #[inline(never)]
    pub fn check_again(&mut self, term: &'a Expr<'a, L>, want: &Want<'a>, reason: &'a str) -> Outcome {
        self.value_for(term, want).and_then(|actual| self.expect_again(*want, actual, reason))
    }

    fn value_for(&mut self, term: &'a Expr<'a, L>, want: &Want<'a>) -> Outcome<Value<'a>> {
        let actual = self.get(term);
        self.optional(actual)?.ok_or_else(|| self.refuse(want.at(), WOULD_PANIC))
    }

    #[inline(never)]
    fn put_construct(
        &mut self,
        tag: u32,
        fields: &'a [Expr<'a, L>],
        order: &[u32],
        want: &Want<'a>,
    ) -> Outcome {
        if want.value.data().is_none_or(|(found, _)| found != tag) {
            return Err(self.refuse(want.at(), IMPOSSIBLE));
        }
        for &index in order {
            self.put(&fields[index as usize], &want.field(tag, index as usize, self.arena))?;
        }
        Ok(())
    }

    /// Puts the `items` of a list, and gives what is wanted of its `rest`, if anything is.
    #[inline(never)]
    fn put_items(
        &mut self,
        items: &'a [Expr<'a, L>],
        rest: Option<&'a Expr<'a, L>>,
        want: &Want<'a>,
    ) -> Outcome<Option<&'a Want<'a>>> {
        if !fits_length(items, rest, want) {
            return Err(self.refuse(want.at(), "does not have a length that the function can return"));
        }
        for (index, item) in items.iter().enumerate() {
            self.put(item, &want.item(index, self.arena))?;
        }
        let rest = rest.map(|_| want.slice(items.len()..want.value.len(), self.arena));
        Ok(rest.filter(|rest| !rest.is_idle()).map(|rest| &*self.arena.alloc(rest)))
    }

    #[inline(never)]
    fn put_let(&mut self, term: &'a Expr<'a, L>, binding: &'a Let<'a, L>, want: &Want<'a>) -> Outcome {
        let variable = self.put_let_body(binding, want)?;
        self.put_let_bound(term, binding, &variable, want)
    }

    /// What the variable has to become for the body to give `want`.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn put_let_body(&mut self, binding: &'a Let<'a, L>, want: &Want<'a>) -> Outcome<Want<'a>> {
        let value = self.old(&binding.bound, binding.ty, want.at())?;
        self.bind(binding.slot, value, binding.fixed);
        let mark = self.mark();
        let outcome = self.put(&binding.body, want);
        self.release(mark, binding.slot);
        outcome.map(|()| self.slot(binding.slot))
    }

    /// Puts the `variable` into what it is bound to. `term` is the whole `let`.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn put_let_bound(
        &mut self,
        term: &'a Expr<'a, L>,
        binding: &'a Let<'a, L>,
        variable: &Want<'a>,
        want: &Want<'a>,
    ) -> Outcome {
        if self.put_operand(&binding.bound, variable)? {
            Ok(())
        } else {
            self.check_again(term, want, SIDE_EFFECT)
        }
    }

    /// Puts what a variable has become into the term that it was bound to. `false` says that the term may
    /// now differ in parts that were only read, so the variable's uses have to be checked again.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn put_operand(&mut self, term: &'a Expr<'a, L>, variable: &Want<'a>) -> Outcome<bool> {
        self.put(term, variable)?;
        Ok(match (term, variable.mask) {
            (Expr::Place(place), _) if !self.is_frozen(*place) => true,
            (_, Mask::Nothing | Mask::Frozen) if !variable.value.is_open() => true,
            (_, Mask::All(_)) if !variable.is_idle() => true,
            _ => {
                let actual = self.get(term);
                match self.optional(actual)? {
                    Some(actual) => variable.rest_is_kept(actual),
                    // Nothing asked for a value, but the term has to have one, as `n - 1` must for a new `n`.
                    None if variable.value.is_open() => self
                        .put(term, &variable.derive(variable.value.settled(), self.arena))
                        .map(|()| false)?,
                    None => false,
                }
            }
        })
    }

    /// `term` is the call.
    pub(super) fn put_call(
        &mut self,
        term: &'a Expr<'a, L>,
        index: u32,
        arguments: &'a [Expr<'a, L>],
        want: &Want<'a>,
    ) -> Outcome {
        let base = self.values.len();
        let outcome =
            self.push_arguments(index, arguments, want).and_then(|()| self.put_frame(index, base, want));
        let outcome = outcome.and_then(|()| self.put_arguments(term, arguments, base, want));
        self.values.truncate(base);
        self.masks.truncate(base);
        outcome
    }

    #[inline(never)]
    fn push_arguments(&mut self, index: u32, arguments: &'a [Expr<'a, L>], want: &Want<'a>) -> Outcome {
        let base = self.values.len();
        for (argument, param) in arguments.iter().zip(self.program.functions[index as usize].params) {
            let value = self.old(argument, param.ty, want.at())?;
            self.values.push(value);
        }
        if let Some(call) = self.recall(index, base) {
            // The very objects that `get` saw, so that the calls below are recalled too.
            self.values[base..].copy_from_slice(call.arguments);
        }
        Ok(())
    }

    /// Puts `want` into the body of a function, whose arguments are the values from `base` up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put_frame(&mut self, index: u32, base: usize, want: &Want<'a>) -> Outcome {
        let depth = self.open_frame(index, base, want)?;
        let caller = std::mem::replace(&mut self.base, base);
        let mark = self.mark();
        let function = &self.program.functions[index as usize];
        let outcome = self.explore(function.body, want);
        self.release(mark, 0);
        self.base = caller;
        self.memo.get_or_insert_default().pending.pop_if(|_| function.is_recursive);
        self.leave_calls(depth);
        outcome
    }

    #[inline(never)]
    fn open_frame(&mut self, index: u32, base: usize, want: &Want<'a>) -> Outcome<usize> {
        let function = &self.program.functions[index as usize];
        let calls = if function.is_recursive { L::calls(self) } else { None };
        let request = calls.map(|calls| (calls.request)(index, &self.values[base..], want.value));
        if let (Some(request), Some(memo)) = (request, &self.memo)
            && self.is_switched()
            && memo.is_going_in_circles(request)
        {
            return Err(self.refuse(want.at(), IMPOSSIBLE));
        }
        let depth = self.enter_call()?;
        self.memo.get_or_insert_default().pending.extend(request);
        let end = base + usize::from(function.slots);
        self.values.resize(end, Value::NONE);
        self.masks.resize(end, Mask::Nothing);
        for (slot, param) in function.params.iter().enumerate() {
            if self.way(param.direction) != 0 {
                self.masks[base + slot] = Mask::Frozen;
            }
        }
        Ok(depth)
    }

    #[inline(never)]
    fn put_arguments(
        &mut self,
        term: &'a Expr<'a, L>,
        arguments: &'a [Expr<'a, L>],
        base: usize,
        want: &Want<'a>,
    ) -> Outcome {
        let mut exact = true;
        for (slot, argument) in arguments.iter().enumerate() {
            let parameter = self.load(base + slot);
            match *argument {
                // The parameter is an edit of this very value, so there is nothing to merge, however deep.
                Expr::Place(place)
                    if !parameter.is_idle() && matches!(self.written(place), Mask::Nothing) =>
                {
                    self.replace(place, parameter)?;
                }
                // The callee has relied on what it could only read.
                _ if self.is_switched()
                    && matches!(parameter.mask, Mask::Frozen)
                    && let Some(value) = self.relied_on(parameter.value) =>
                {
                    self.put(argument, &want.derive(value, self.arena))?;
                }
                _ => exact &= self.put_operand(argument, &parameter)?,
            }
        }
        if exact { Ok(()) } else { self.check_again(term, want, SIDE_EFFECT) }
    }

    /// A later use may undo what an earlier one relied on, so a change to shared data calls for a check.
    #[inline(never)]
    fn put_shared(&mut self, meetings: &'a [Place<'a>], term: &'a Expr<'a, L>, want: &Want<'a>) -> Outcome {
        let mark = self.mark();
        self.put(term, want)?;
        self.check_shared(mark, meetings, term, want)
    }

    #[inline(never)]
    fn check_shared(
        &mut self,
        mark: Mark<'a, L>,
        meetings: &'a [Place<'a>],
        term: &'a Expr<'a, L>,
        want: &Want<'a>,
    ) -> Outcome {
        let Some(&changed) = meetings.iter().find(|&&place| self.has_changed(mark, place)) else {
            return Ok(());
        };
        self.check_again(term, want, "").map_err(|fail| match self.failure.at {
            Some(at) if self.failure.reason.is_empty() => self.clash(at, self.written(changed).at()),
            _ => fail,
        })
    }

    /// Whether the place has had another value at any time since `mark`.
    fn has_changed(&self, mark: Mark<'a, L>, Place(slot, path): Place<'a>) -> bool {
        let now = || self.follow(self.slot(slot).value, path);
        self.history(mark, slot).any(|then| match (self.follow(then.value, path), now()) {
            (Some(then), Some(now)) => !then.is_exactly(now),
            (then, now) => then.is_some() != now.is_some(),
        })
    }
}

fn fits_length<L>(items: &[Expr<'_, L>], rest: Option<&Expr<'_, L>>, want: &Want<'_>) -> bool {
    want.value.len() == items.len() || (rest.is_some() && want.value.len() > items.len())
}
