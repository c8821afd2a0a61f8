//! Terms that use the same data more than once.

use rustc_hash::FxHashMap;

use super::backtrack::Mark;
use super::{Item, Machine, Mask, Origin, Outcome, Want};
use crate::program::{Expr, Meeting, Place};
use crate::value::Value;

impl<'a> Machine<'a> {
    /// A later use may undo what an earlier one relied on, so a change to shared data calls for a check.
    #[inline(never)]
    pub(super) fn put_shared(
        &mut self,
        meetings: &'a [Meeting<'a>],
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
        meetings: &'a [Meeting<'a>],
        term: &'a Expr<'a>,
        want: &Want<'a>,
    ) -> Outcome {
        let Some(changed) = meetings.iter().find(|meeting| self.has_changed(mark, meeting.place)) else {
            return Ok(());
        };
        for meeting in meetings {
            meeting.key.map_or(Ok(()), |key| self.reunite(mark, meeting.place, key as usize))?;
        }
        self.check(term, want, "").map_err(|fail| match self.failure.at {
            Some(at) if self.failure.reason.is_empty() => self.clash(at, self.written(changed.place).at()),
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
            (Some(then), Some(now)) => !then.equals(now),
            (then, now) => then.is_some() != now.is_some(),
        })
    }

    /// An item that one view of a list has lost and another has gained has moved, and keeps its hidden fields.
    fn reunite(&mut self, mark: Mark, place: Place<'a>, key: usize) -> Outcome {
        let old = self.history(mark, place.0).next().and_then(|then| self.follow(then.value, place.1));
        let (Some(old), mask @ Mask::Edit(edit)) = (old, self.written(place)) else { return Ok(()) };
        if old.len() != edit.base || !edit.origins.iter().any(|origin| matches!(origin, Origin::New)) {
            return Ok(());
        }
        let (old, mut items) =
            (old.items(self.arena), Want { value: self.read(place)?, mask }.items(edit.base, self.arena));
        let mut is_lost = vec![true; old.len()];
        items.iter().filter_map(|item| item.origin.index()).for_each(|index| is_lost[index] = false);
        let key_of = |item: Value<'a>| item.fields()[key];
        let lost = (0..old.len()).rev().filter(|&index| is_lost[index]);
        let mut lost: FxHashMap<_, _> = lost.map(|index| (key_of(old[index]).digest(), index)).collect();
        for item in items.iter_mut().filter(|item| matches!(item.origin, Origin::New)) {
            let new = self.unfolded(item.want.value);
            let is_same = |index: &usize| !key_of(new).is_open() && key_of(new).equals(key_of(old[*index]));
            if let Some(index) = lost.remove(&key_of(new).digest()).filter(is_same) {
                let filled = self.merged(Want::unchanged(old[index]), Want { value: new, ..item.want });
                *item = Item { want: filled, origin: Origin::Kept(index) };
            }
        }
        self.replace(place, Want::edit(&items, edit.base, edit.at, self.arena))
    }
}
