//! The bidirectional `case`: staying in an arm, and switching to another.

use super::reconcile::list_test;
use super::{FirstFailure, IMPOSSIBLE, Machine, Mask, Outcome, Want};
use crate::program::{Arm, Case, Filling, Place, Reconcile};
use crate::value::Value;

impl<'a> Machine<'a> {
    #[inline(never)]
    pub(super) fn put_case(&mut self, case: &'a Case<'a>, want: &Want<'a>) -> Outcome {
        let mut first = FirstFailure::default();
        let current = self.current_arm(case)?;
        if case.is_on_computed_value {
            return self.put_revisably(case, current, want);
        }
        if let Some(index) = current
            && self.stay(case, index, want, &mut first)?
        {
            return Ok(());
        }
        self.as_switched(|machine| machine.switch(case, current, want, &mut first))
    }

    /// The arm that the source takes. A guess counts only if its arm is open to switches and ends there.
    #[inline(never)]
    fn current_arm(&mut self, case: &'a Case<'a>) -> Outcome<Option<usize>> {
        let (index, guessed) = self.watching_guesses(|machine| machine.select(case));
        let is_plain = |machine: &mut Self, index: usize| match machine.filling(case.arms[index].by) {
            Filling::Way(way) => way != Reconcile::Never as u32 && !case.arms[index].calls,
            _ => false,
        };
        Ok(self.optional(index)?.filter(|&index| !guessed || is_plain(self, index)))
    }

    #[inline]
    fn stay(
        &mut self,
        case: &'a Case<'a>,
        index: usize,
        want: &Want<'a>,
        first: &mut FirstFailure<'a>,
    ) -> Outcome<bool> {
        if !self.exits_by(&case.arms[index], want, !self.switched)? {
            return Ok(false);
        }
        Ok(self.attempt(first, |machine| machine.put_arm(case, index, None, want))?.is_some())
    }

    /// The exit condition. It never narrows `get`: an arm may always return what it returned before.
    #[inline(never)]
    fn exits_by(&mut self, arm: &'a Arm<'a>, want: &Want<'a>, is_original: bool) -> Outcome<bool> {
        if !self.admits(&arm.body, want) {
            return Ok(false);
        }
        self.log_visit(arm.with, want.value);
        let Filling::Term(condition) = self.filling(arm.with) else { return Ok(true) };
        if self.get_filling(condition, want.value)?.is_some_and(Value::is_true) {
            return Ok(true);
        }
        let unchanged = if is_original { self.check(&arm.body, want, "") } else { return Ok(false) };
        Ok(self.optional(unchanged)?.is_some())
    }

    #[inline(never)]
    fn switch(
        &mut self,
        case: &'a Case<'a>,
        current: Option<usize>,
        want: &Want<'a>,
        first: &mut FirstFailure<'a>,
    ) -> Outcome {
        for index in case.order.iter().map(|&index| index as usize).filter(|&index| current != Some(index)) {
            if self.may_enter(&case.arms[index], want)?
                && self.attempt(first, |machine| machine.switch_to(case, index, want))?.is_some()
            {
                return Ok(());
            }
        }
        Err(self.give_up(first, want, IMPOSSIBLE))
    }

    /// The term behind the scrutinee may yet refuse what an arm makes of it, so the arm is a split.
    #[inline(never)]
    fn put_revisably(&mut self, case: &'a Case<'a>, current: Option<usize>, want: &Want<'a>) -> Outcome {
        let mut arms = Vec::new();
        for index in current
            .into_iter()
            .chain(case.order.iter().map(|&index| index as usize).filter(|&index| current != Some(index)))
        {
            let arm = &case.arms[index];
            if if current == Some(index) {
                self.exits_by(arm, want, !self.switched)
            } else {
                self.may_enter(arm, want)
            }? {
                arms.push(index);
            }
        }
        self.split(*want, IMPOSSIBLE, |machine, candidate| match *arms.get(candidate)? {
            index if current == Some(index) => Some(machine.put_arm(case, index, None, want)),
            index => Some(machine.as_switched(|machine| machine.switch_to(case, index, want))),
        })
    }

    fn may_enter(&mut self, arm: &'a Arm<'a>, want: &Want<'a>) -> Outcome<bool> {
        Ok(self.exits_by(arm, want, false)? && self.choice(arm.by, Reconcile::ALL) != Reconcile::Never)
    }

    #[inline]
    fn switch_to(&mut self, case: &'a Case<'a>, index: usize, want: &Want<'a>) -> Outcome {
        // Origins point into the old arm's result.
        let want = if let Mask::Edit(edit) = want.mask {
            self.arena.alloc(Want::all(want.value, edit.at))
        } else {
            want
        };
        let (by, mark, list) = (case.arms[index].by, self.mark(), self.scrutinized_list(case));
        let way = self.choice(by, Reconcile::ALL);
        self.enter(case, index, way, want)?;
        match (list, self.filling(by)) {
            (Some(place), Filling::Way(_)) if way == Reconcile::Keep && self.read(place)?.is_empty() => {
                self.undo(mark);
                self.drop_shown_items(case, index, place, want)
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn enter(&mut self, case: &'a Case<'a>, index: usize, way: Reconcile, want: &Want<'a>) -> Outcome {
        self.reconcile(case, index, way, want)?;
        self.put_arm(case, index, Some(way), want)
    }

    /// The list that the arms take apart, if it has items after its first.
    #[inline(never)]
    fn scrutinized_list(&mut self, case: &'a Case<'a>) -> Option<Place<'a>> {
        let place = case.arms.iter().find_map(list_test)?.place;
        self.read(place).is_ok_and(|list| !list.is_open() && list.len() > 1).then_some(place)
    }

    /// The view has run out before the list. Rather than cut the list, this drops only the items that show.
    #[inline(never)]
    fn drop_shown_items(
        &mut self,
        case: &'a Case<'a>,
        end: usize,
        place: Place<'a>,
        want: &Want<'a>,
    ) -> Outcome {
        let (list, mark) = (self.read(place)?, self.mark());
        let items = list.items(self.arena);
        for start in 1..items.len() {
            self.replace(place, want.derive(Value::List(&items[start..]), self.arena))?;
            if let Some(index) = self.current_arm(case)?
                && self.stay(case, index, want, &mut FirstFailure::default())?
            {
                return Ok(());
            }
            self.undo(mark);
        }
        self.enter(case, end, Reconcile::Cut, want)
    }

    /// Puts `want` into an arm's body, and makes sure that the source then takes that arm.
    #[inline]
    fn put_arm(
        &mut self,
        case: &'a Case<'a>,
        index: usize,
        entered: Option<Reconcile>,
        want: &Want<'a>,
    ) -> Outcome {
        self.explore(&case.arms[index].body, want)?;
        self.confirm(case, index, entered, want)
    }
}
