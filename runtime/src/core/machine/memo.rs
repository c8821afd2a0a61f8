//! `put` needs old results at every level of a recursion. Remembering calls keeps that linear.
//!
//! Values are never freed, so an argument's address identifies it.

use std::hash::Hasher;

use super::{Fail, Failure, Machine, Outcome};
use crate::core::Library;
use crate::core::value::Value;
use crate::memory::{HashMap, new_hasher};

/// Deep enough to know an accumulator that was built again from the same parts.
const DEPTH: usize = 2;

#[derive(Default)]
pub(super) struct Memo<'a> {
    calls: HashMap<u64, &'a Call<'a>>,
    /// The recursive calls that `put` is inside.
    pub pending: Vec<Request>,
}

/// A digest of a call in `put`: the function, its arguments and the view. Blank arguments are all alike.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Request(u64);

impl Request {
    pub fn new(function: u32, arguments: &[Value<'_>], view: Value<'_>) -> Self {
        let mut hasher = new_hasher();
        hasher.write_u32(function);
        // A stretch of a list may have been copied, so it goes by its length and its ends.
        hasher.write_usize(view.len());
        let ends = [view.item(0), view.last()].map(|end| end.unwrap_or(view));
        for value in arguments.iter().filter(|argument| !argument.is_open()).chain(&ends) {
            value.hash_identity(DEPTH, &mut hasher);
        }
        Self(hasher.finish())
    }
}

pub(super) struct Call<'a> {
    function: u32,
    pub arguments: &'a [Value<'a>],
    result: Result<Value<'a>, &'a Failure<'a>>,
    guessed: bool,
}

impl<'a> Memo<'a> {
    /// Whether switches keep making new source without using up any of the view.
    pub fn is_going_in_circles(&self, request: Request) -> bool {
        self.pending.iter().rev().take(8).any(|earlier| *earlier == request)
    }

    fn find(&self, function: u32, arguments: &[Value<'a>]) -> Option<&'a Call<'a>> {
        if self.calls.is_empty() {
            return None;
        }
        let call = *self.calls.get(&key(function, arguments))?;
        let same =
            call.function == function && call.arguments.iter().zip(arguments).all(|(a, b)| a.is(*b, DEPTH));
        same.then_some(call)
    }
}

fn key(function: u32, arguments: &[Value<'_>]) -> u64 {
    let mut hasher = new_hasher();
    hasher.write_u32(function);
    arguments.iter().for_each(|argument| argument.hash_identity(DEPTH, &mut hasher));
    hasher.finish()
}

impl<'a, L: Library<'a>> Machine<'a, L> {
    pub(super) fn recall(&self, function: u32, base: usize) -> Option<&'a Call<'a>> {
        self.memo.as_ref()?.find(function, &self.values[base..])
    }

    /// Calls `function` on the values from `base` up, or recalls what that gave.
    #[inline(never)]
    pub(super) fn call_remembered(&mut self, function: u32, base: usize) -> Outcome<Value<'a>> {
        if let Some(call) = self.recall(function, base) {
            self.guesses.count += usize::from(call.guessed);
            return call.result.map_err(|failure| {
                self.failure = *failure;
                Fail
            });
        }
        let arguments = &*self.arena.alloc_slice_copy(&self.values[base..]);
        let (outcome, guessed) = self.watching_guesses(|machine| machine.call(function, base));
        let result = outcome.as_ref().copied().map_err(|_| &*self.arena.alloc(self.failure));
        let call = self.arena.alloc(Call { function, arguments, result, guessed });
        self.memo.get_or_insert_default().calls.insert(key(function, arguments), call);
        outcome
    }
}
