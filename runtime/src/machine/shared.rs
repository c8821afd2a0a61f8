//! Terms that use the same data more than once.

use super::{Machine, Mark, Outcome, Want};
use crate::program::{Expr, Place};

impl<'a> Machine<'a> {
    /// A later use may undo what an earlier one relied on, so a change to shared data calls for a check.
    #[inline(never)]
    pub(super) fn put_shared(
        &mut self,
        meetings: &'a [Place<'a>],
        term: &'a Expr<'a>,
        want: &Want<'a>,
    ) -> Outcome {
        let mark = self.mark();
        self.put(term, want)?;
        self.check_shared(mark, meetings, term, want)
    }

    #[inline(never)]
    fn check_shared(
        &mut self,
        mark: Mark,
        meetings: &'a [Place<'a>],
        term: &'a Expr<'a>,
        want: &Want<'a>,
    ) -> Outcome {
        let Some(&changed) = meetings.iter().find(|&&place| self.has_changed(mark, place)) else {
            return Ok(());
        };
        self.check(term, want, "").map_err(|fail| match self.failure.at {
            Some(at) if self.failure.reason.is_empty() => self.clash(at, self.written(changed).at()),
            _ => fail,
        })?;
        // For the outermost term of the lens, that was the closing check.
        self.is_checked = self.meter.nesting == 1;
        Ok(())
    }

    /// Whether the place has had another value at any time since `mark`.
    fn has_changed(&self, mark: Mark, Place(slot, path): Place<'a>) -> bool {
        let now = || self.follow(self.slot(slot).value, path);
        self.history(mark, slot).any(|then| match (self.follow(then.value, path), now()) {
            (Some(then), Some(now)) => !then.is_exactly(now),
            (then, now) => then.is_some() != now.is_some(),
        })
    }
}
