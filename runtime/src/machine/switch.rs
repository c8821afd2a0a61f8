//! One switch to another arm, and what becomes of the list that a recursion takes apart.

use super::reconcile::list_test;
use super::{FirstFailure, IMPOSSIBLE, Machine, Mark, Mask, Outcome, Want};
use crate::hidden::{Leaving, is_blank};
use crate::program::{Arm, Case, Demand, Expr, Filling, Place, Reconcile, Step};
use crate::value::Value;

impl<'a> Machine<'a> {
    /// The first item would lose hidden data if it gave the view, so a recursion tries a new one before it.
    #[inline(never)]
    pub(super) fn insert_before(&mut self, case: &'a Case<'a>, index: usize, want: &Want<'a>) -> Outcome {
        let is_first_try = self.scrutinized_list(case).is_some_and(|place| self.has_old_first(place));
        if !(is_first_try && takes_first(&case.arms[index])) {
            return Err(self.refuse(want.at(), IMPOSSIBLE));
        }
        self.enter(case, index, Reconcile::Insert, want)
    }

    fn has_old_first(&mut self, list: Place<'a>) -> bool {
        self.read(list).is_ok_and(|list| list.item(0).is_some_and(|first| !first.is_open()))
    }

    #[inline]
    pub(super) fn switch_to(
        &mut self,
        case: &'a Case<'a>,
        from: Option<Leaving>,
        index: usize,
        want: &Want<'a>,
    ) -> Outcome {
        // Origins point into the old arm's result.
        let want = if let Mask::Edit(edit) = want.mask {
            self.arena.alloc(Want::all(want.value, edit.at))
        } else {
            want
        };
        let (mark, list, way) = (self.mark(), self.scrutinized_list(case), self.way_in(case, from, index));
        self.enter(case, index, way, want)?;
        self.finish_switch(case, (from, index, way), (mark, list), want)
    }

    /// The arm's reconciler. By default, a recursion leaves an item that it hid as it is.
    #[inline(never)]
    fn way_in(&mut self, case: &'a Case<'a>, from: Option<Leaving>, index: usize) -> Reconcile {
        let way = self.choice(case.arms[index].by, Reconcile::ALL);
        let hides_first = from.is_some_and(|from| case.arms[from.arm as usize].hides_first);
        if way != Reconcile::Keep || !hides_first || !takes_first(&case.arms[index]) {
            return way;
        }
        let list = self.scrutinized_list(case).and_then(|place| self.read(place).ok());
        match list.and_then(|list| list.item(0)) {
            Some(first) if !is_blank(first) && !self.waives(case.waiver, first) => Reconcile::Insert,
            _ => way,
        }
    }

    /// `list` is the list that the arms take apart, if it had items at `mark`.
    #[inline(never)]
    fn finish_switch(
        &mut self,
        case: &'a Case<'a>,
        (from, index, way): (Option<Leaving>, usize, Reconcile),
        (mark, list): (Mark, Option<Place<'a>>),
        want: &Want<'a>,
    ) -> Outcome {
        let is_written = matches!(self.filling(case.arms[index].by), Filling::Term(_));
        if is_written || !matches!(way, Reconcile::Keep | Reconcile::Insert) {
            // A reconciler that the user or an example chose says itself what is to go.
            self.count_waiver();
        }
        if is_written {
            return Ok(());
        }
        if let Some(place) = list.filter(|_| way == Reconcile::Keep)
            && let Some(old) = self.read_at(mark, place)
            && let Some(most) = self.surplus(case, &case.arms[index], old)
        {
            self.undo(mark);
            self.drop_shown_items(case, index, (place, most), want)?;
        } else if way != Reconcile::Replace {
            self.carry_late(case, index, mark, want)?;
        }
        // No source of the user's takes an arm that panics, so what stood there is a reconciler's leftover.
        let Some(from) = from.filter(|from| !matches!(case.arms[from.arm as usize].body, Expr::Panic(_)))
        else {
            return Ok(());
        };
        if !self.has_waived_since(mark) {
            self.audit(case, (from, index), mark, want)?;
        }
        self.brief_cuts(case, from, mark, want)
    }

    #[inline]
    fn enter(&mut self, case: &'a Case<'a>, index: usize, way: Reconcile, want: &Want<'a>) -> Outcome {
        self.reconcile(case, index, way, want)?;
        self.put_arm(case, index, Some(way), want)
    }

    /// The list that the arms take apart, if it has items.
    #[inline(never)]
    fn scrutinized_list(&mut self, case: &'a Case<'a>) -> Option<Place<'a>> {
        let place = case.arms.iter().find_map(list_test)?.place;
        self.read(place).is_ok_and(|list| !list.is_open() && !list.is_empty()).then_some(place)
    }

    /// How many items of the `old` list may go instead, if the switch to `arm` has cut it or stopped before them.
    fn surplus(&mut self, case: &'a Case<'a>, arm: &Arm<'a>, old: Value<'a>) -> Option<usize> {
        let test = case.arms.iter().find_map(list_test)?;
        if self.read(test.place).ok()?.is_empty() {
            return (old.len() > 1).then(|| old.len() - 1);
        }
        // A record with a key may have moved, and must not leave a hidden twin behind.
        let has_key = self.program.key_path(self.program.part_type(test.ty, Step::Item(0))).is_some();
        (has_key && arm.hides_first && !arm.recurses && !self.waives(case.waiver, old.item(0)?))
            .then(|| old.len())
    }

    /// The view has run out before the list. Rather than cut the list, this drops only the items that show.
    #[inline(never)]
    fn drop_shown_items(
        &mut self,
        case: &'a Case<'a>,
        end: usize,
        (place, most): (Place<'a>, usize),
        want: &Want<'a>,
    ) -> Outcome {
        let (list, mark) = (self.read(place)?, self.mark());
        let items = list.items(self.arena);
        for start in 1..=most {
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
}

/// Whether the arm is a step of a recursion over a list.
pub(super) fn takes_first(arm: &Arm<'_>) -> bool {
    arm.recurses && list_test(arm).is_some_and(|test| matches!(test.demand, Demand::MinLength(_)))
}
