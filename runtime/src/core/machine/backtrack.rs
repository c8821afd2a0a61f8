//! Attempts that can be undone.
//!
//! A call that has succeeded is never entered again. Within one arm, a split (of a sum, a list or a text)
//! is tried anew if something after it fails.

use super::limits::{Meter, RESPLITS};
use super::{Fail, Failure, Machine, Outcome};
use crate::core::program::{Expr, Place};
use crate::core::value::Value;
use crate::core::{Library, Want};
use crate::error::ErrorKind;

#[derive(Default)]
pub(super) struct Choices<'a> {
    /// Each slot that was written, with its state before.
    trail: Vec<(usize, Want<'a>)>,
    /// Which candidate each split of the arms under way has taken, and the next split's index here.
    splits: Vec<usize>,
    cursor: usize,
}

/// A point to return to.
pub struct Mark<'a, L: Library<'a>> {
    trail: usize,
    steps: usize,
    wasted: usize,
    pub library: <L::State as Undo>::Point,
}

impl<'a, L: Library<'a>> Clone for Mark<'a, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, L: Library<'a>> Copy for Mark<'a, L> {}

/// Of several failed attempts, the one that tells the user most: the first that would lose data, or the first.
#[derive(Default)]
pub struct FirstFailure<'a>(Option<&'a Failure<'a>>);

impl FirstFailure<'_> {
    pub fn is_none(&self) -> bool {
        self.0.is_none()
    }

    pub fn is_loss(&self) -> bool {
        self.0.is_some_and(|failure| failure.lost.is_some())
    }
}

impl<'a, L: Library<'a>> Machine<'a, L> {
    #[cfg_attr(not(target_family = "wasm"), inline)]
    #[cfg_attr(target_family = "wasm", inline(never))]
    pub fn mark(&self) -> Mark<'a, L> {
        Mark {
            trail: self.choices.trail.len(),
            steps: self.meter.steps,
            wasted: self.meter.wasted,
            library: self.library.point(),
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(super) fn remember(&mut self, index: usize) {
        const SMALL_RECORD: usize = 16;
        self.choices.trail.reserve(if self.choices.trail.is_empty() { SMALL_RECORD } else { 1 });
        self.choices.trail.push((index, self.load(index)));
    }

    pub fn has_written_since(&self, mark: Mark<'a, L>) -> bool {
        self.choices.trail.len() > mark.trail
    }

    /// Forgets the writes since `mark` to `slot` and above, whose scope has ended.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn release(&mut self, mark: Mark<'a, L>, slot: u16) {
        let (trail, dead) = (&mut self.choices.trail, self.base + slot as usize);
        let mut kept = mark.trail;
        for index in mark.trail..trail.len() {
            if trail[index].0 < dead {
                trail.swap(kept, index);
                kept += 1;
            }
        }
        trail.truncate(kept);
    }

    pub fn undo(&mut self, mark: Mark<'a, L>) {
        self.library.return_to(mark.library);
        for (index, state) in self.choices.trail.drain(mark.trail..).rev() {
            (self.values[index], self.masks[index]) = (state.value, state.mask);
        }
    }

    /// Undoes an attempt that failed. It is an `Err` if no other may follow.
    #[inline(never)]
    pub fn retreat(&mut self, mark: Mark<'a, L>, first: &mut FirstFailure<'a>) -> Outcome {
        self.undo(mark);
        self.meter.steps += 1;
        self.meter.wasted = mark.wasted + (self.meter.steps - mark.steps);
        if self.failure.kind == ErrorKind::Limit {
            return Err(Fail);
        }
        first.0.take_if(|first| first.lost.is_none() && self.failure.lost.is_some());
        let earliest = *first.0.get_or_insert_with(|| self.arena.alloc(self.failure));
        if self.failure.fatal || self.meter.exceeds(Meter::has_wasted_too_much) {
            self.failure = Failure { fatal: true, ..*earliest };
            return Err(Fail);
        }
        Ok(())
    }

    /// Fails as the first attempt did; if there was none, refuses `want` for `reason`.
    #[inline(never)]
    pub fn give_up(&mut self, first: &FirstFailure<'a>, want: &Want<'a>, reason: &'a str) -> Fail {
        let Some(failure) = first.0 else { return self.refuse(want.at(), reason) };
        self.failure = *failure;
        Fail
    }

    /// The result of `work`, or `None` with its writes undone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt<T>(
        &mut self,
        first: &mut FirstFailure<'a>,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let mark = self.mark();
        match work(self) {
            Ok(result) => Ok(Some(result)),
            Err(Fail) => self.retreat(mark, first).map(|()| None),
        }
    }

    /// The states that a slot has had since `mark`, the oldest first, but for the present one.
    pub(super) fn history(&self, mark: Mark<'a, L>, slot: u16) -> impl Iterator<Item = Want<'a>> {
        let index = self.base + slot as usize;
        self.choices.trail[mark.trail..].iter().filter(move |entry| entry.0 == index).map(|entry| entry.1)
    }

    /// The value that `place` had at `mark`.
    pub fn read_at(&self, mark: Mark<'a, L>, Place(slot, path): Place<'a>) -> Option<Value<'a>> {
        self.follow(self.history(mark, slot).next().unwrap_or(self.slot(slot)).value, path)
    }

    pub fn frame_at(&self, mark: Mark<'a, L>) -> Vec<Value<'a>> {
        let mut frame = self.values[self.base..].to_vec();
        for (index, state) in self.choices.trail[mark.trail..].iter().rev() {
            frame[index - self.base] = state.value;
        }
        frame
    }

    /// A split: tries the candidates in turn, until `work` says that there are no more.
    pub fn split(
        &mut self,
        want: Want<'a>,
        reason: &'a str,
        mut work: impl FnMut(&mut Self, usize) -> Option<Outcome>,
    ) -> Outcome {
        let index = self.choices.cursor;
        if index == self.choices.splits.len() {
            self.choices.splits.push(0);
        }
        let mut first = FirstFailure::default();
        loop {
            self.choices.cursor = index + 1;
            let (mark, candidate) = (self.mark(), self.choices.splits[index]);
            match work(self, candidate) {
                Some(Ok(())) => return Ok(()),
                Some(Err(Fail)) => self.retreat(mark, &mut first)?,
                None => break,
            }
            self.choices.splits.truncate(index);
            self.choices.splits.push(candidate + 1);
        }
        self.choices.splits.truncate(index);
        self.choices.cursor = index;
        Err(self.give_up(&first, &want, reason))
    }

    /// Puts `want` into the body of an arm or a traversal, with other splits if the first ones fail later.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn explore(&mut self, body: &'a Expr<'a, L>, want: &Want<'a>) -> Outcome {
        let (base, mark) = (self.choices.splits.len(), self.mark());
        let outer = std::mem::replace(&mut self.choices.cursor, base);
        let mut outcome = self.put(body, want);
        if outcome.is_err() && self.choices.cursor > base {
            outcome = self.resplit(body, want, base, mark);
        }
        self.choices.splits.truncate(base);
        self.choices.cursor = outer;
        outcome
    }

    #[inline(never)]
    fn resplit(&mut self, body: &'a Expr<'a, L>, want: &Want<'a>, base: usize, mark: Mark<'a, L>) -> Outcome {
        let mut first = FirstFailure::default();
        for _ in 0..RESPLITS {
            self.retreat(mark, &mut first)?;
            let Choices { splits, cursor, .. } = &mut self.choices;
            splits.truncate(std::mem::replace(cursor, base));
            let Some(last) = splits[base..].last_mut() else { break };
            *last += 1;
            if self.put(body, want).is_ok() {
                return Ok(());
            }
        }
        self.retreat(mark, &mut first)?;
        Err(self.give_up(&first, want, ""))
    }
}

/// Notes that an attempt takes back when it fails.
pub trait Undo {
    type Point: Copy;

    fn point(&self) -> Self::Point;
    fn return_to(&mut self, point: Self::Point);
}
