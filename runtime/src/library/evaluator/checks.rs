//! The two closing checks: of the view, and of hidden data.

use super::{Evaluator, UNLIKE};

use crate::core::value::{At, Shortcut, Value};
use crate::core::{Fail, Want};
use crate::error::Error;
use crate::library::check::Change;
use crate::library::diff::Retyping;
use crate::library::hidden::{Loss, refuse_change, waives};
use crate::library::terms::{Extras, Parts};
use crate::memory::Arena;

impl<'a> Evaluator<'a> {
    /// Fails unless every change from the first source to the second has a cause in their views.
    pub fn check_change(&mut self, fixed: &[Value<'a>], sources: [Value<'a>; 2]) -> Result<(), Error> {
        self.losses(fixed, sources, None)?.first().map_or(Ok(()), |loss| Err(self.refusal(loss)))
    }

    pub(super) fn losses(
        &mut self,
        fixed: &[Value<'a>],
        sources: [Value<'a>; 2],
        edited: Option<Value<'a>>,
    ) -> Result<Vec<Loss<'a>>, Error> {
        let Extras { waiver, parts, .. } = self.machine.program.library;
        let may_skip = Shortcut::Unchecked.is_taken();
        let check = if cfg!(debug_assertions) && !may_skip { &Parts::ALL } else { parts }.check;
        let Some(find_losses) = check.filter(|_| !(may_skip && self.is_verbatim(sources))) else {
            return Ok(Vec::new());
        };
        let overwrites = std::mem::take(&mut self.machine.library.overwrites.made);
        let change = Change {
            arguments: sources.map(|source| self.arguments(fixed, source)),
            edited,
            overwrites: &overwrites,
        };
        let losses = find_losses(&mut self.machine, &change);
        self.machine.library.overwrites.made = overwrites;
        let mut losses = losses.map_err(|Fail| self.machine.error())?;
        let is_selected = |loss: &Loss<'a>| loss.culprit.is_none() && loss.seen_at.is_some();
        losses.retain(|loss| !(is_selected(loss) && waives(&mut self.machine, waiver, loss.value)));
        Ok(losses)
    }

    pub(super) fn refusal(&mut self, loss: &Loss<'a>) -> Error {
        let Fail = refuse_change(&mut self.machine, loss);
        self.machine.error()
    }

    /// Whether the one change from the first source to the second is that of the view, letter by letter.
    pub(super) fn is_verbatim(&self, sources: [Value<'a>; 2]) -> bool {
        self.retyping.filter(|_| Shortcut::Verbatim.is_taken()).is_some_and(|shown| {
            Retyping::between(sources, self.machine.arena).is_some_and(|stored| stored.is_like(shown))
        })
    }

    /// The closing check: `updated` lacks no value, and its view is `view`.
    pub fn close(&mut self, fixed: &[Value<'a>], updated: Value<'a>, view: Value<'a>) -> Result<(), Error> {
        self.check_whole(updated)?;
        self.check_view(fixed, updated, view)
    }

    pub(super) fn check_view(
        &mut self,
        fixed: &[Value<'a>],
        updated: Value<'a>,
        view: Value<'a>,
    ) -> Result<(), Error> {
        if !self.is_checked {
            self.compare_view_apart(fixed, updated, view)?;
        }
        self.is_checked = true;
        Ok(())
    }

    fn compare_view_apart(
        &mut self,
        fixed: &[Value<'a>],
        updated: Value<'a>,
        view: Value<'a>,
    ) -> Result<(), Error> {
        if self.machine.arena.is_small() {
            return self.compare_view(fixed, updated, view);
        }
        // What the check of a large source computes is freed before the result is made.
        let scratch = Arena::new();
        let mut checker = Evaluator::on(self.machine.twin(self.machine.program, &scratch));
        let outcome = checker.compare_view(fixed, updated, view);
        self.machine.charge(checker.steps());
        outcome
    }

    /// Fails if `updated` lacks a value.
    pub(crate) fn check_whole(&mut self, updated: Value<'a>) -> Result<(), Error> {
        let find_absent = self.machine.program.library.parts.opaque_types;
        let Some(find_absent) = find_absent.filter(|_| self.machine.may_lack_a_value()) else {
            return Ok(());
        };
        find_absent(&mut self.machine, updated).map_err(|Fail| self.machine.error())
    }

    fn compare_view(&mut self, fixed: &[Value<'a>], source: Value<'a>, view: Value<'a>) -> Result<(), Error> {
        let actual = self.view(fixed, source);
        let outcome =
            actual.and_then(|actual| self.machine.expect(Want::all(view, At::VIEW), actual, UNLIKE));
        outcome.map_err(|Fail| self.machine.error())
    }
}
