//! The bidirectional `case`: staying in an arm, and switching to another.

use super::{FirstFailure, IMPOSSIBLE, Machine, Mask, Outcome, Want};
use crate::program::{Arm, Case, Demand, Filling, Place, Reconcile, Test};
use crate::value::Value;

impl<'a> Machine<'a> {
    #[inline(never)]
    pub(super) fn put_case(&mut self, case: &'a Case<'a>, want: &Want<'a>) -> Outcome {
        let mut first = FirstFailure::default();
        let current = self.current_arm(case)?;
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
        // Origins point into the old arm's result.
        let want = &if let Mask::Edit(edit) = want.mask { Want::all(want.value, edit.at) } else { *want };
        for &index in case.order {
            let (index, arm) = (index as usize, &case.arms[index as usize]);
            if current == Some(index) || !self.exits_by(arm, want, false)? {
                continue;
            }
            let way = self.choice(arm.by, Reconcile::ALL);
            if way == Reconcile::Never {
                continue;
            }
            let (mark, list) = (self.mark(), self.scrutinized_list(case));
            if self.attempt(first, |machine| machine.enter(case, index, way, want))?.is_none() {
                continue;
            }
            let by_hand = matches!(self.filling(arm.by), Filling::Term(_));
            if let (Some(place), Reconcile::Keep, false) = (list, way, by_hand)
                && self.read(place)?.is_empty()
            {
                self.undo(mark);
                return self.drop_shown_items(case, index, place, want);
            }
            return Ok(());
        }
        Err(self.give_up(first, want, IMPOSSIBLE))
    }

    #[inline]
    fn enter(&mut self, case: &'a Case<'a>, index: usize, way: Reconcile, want: &Want<'a>) -> Outcome {
        self.reconcile(case, &case.arms[index], way, want)?;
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

    #[inline(never)]
    fn confirm(
        &mut self,
        case: &'a Case<'a>,
        index: usize,
        entered: Option<Reconcile>,
        want: &Want<'a>,
    ) -> Outcome {
        let arm = &case.arms[index];
        let is_taken = |machine: &mut Self| {
            let taken = machine.select(case);
            if machine.optional(taken)? == Some(index) {
                Ok(())
            } else {
                Err(machine.refuse(want.at(), case.refusal))
            }
        };
        let (outcome, guessed) = self.watching_guesses(is_taken);
        if self.optional(outcome)?.is_some() {
            if guessed {
                self.repair(&[case.guarded], want, is_taken)?;
                self.pin_failed_tests(case, index, want)?;
            }
            return self.pin_tests(arm, want);
        }
        // Other fallbacks may change what the body reads.
        let holds = |machine: &mut Self| {
            is_taken(machine).and_then(|()| machine.check(&arm.body, want, case.refusal))
        };
        let mut outcome = self.repair(&[case.tested, case.guarded], want, holds);
        if let Some(way) = entered
            && outcome.is_err()
            && !self.failure.fatal
        {
            if way == Reconcile::Rewrite {
                self.reopen(case.guarded, want)?;
            }
            outcome = self.get_past_earlier_arms(case, arm, want, holds);
        }
        outcome?;
        self.pin_tests(arm, want)
    }

    /// Renews a part that an earlier arm tests and this one does not, the innermost that will do.
    fn get_past_earlier_arms(
        &mut self,
        case: &'a Case<'a>,
        arm: &'a Arm<'a>,
        want: &Want<'a>,
        holds: impl Fn(&mut Self) -> Outcome + Copy,
    ) -> Outcome {
        let mut first = FirstFailure::default();
        let is_free = |place| arm.tests.iter().all(|test| test.place != place);
        let renewals = case.tested.chunks(1).rev().filter(|read| is_free(read[0].place));
        for reads in std::iter::once(&[][..]).chain(renewals).chain([case.tested]) {
            let renew = |machine: &mut Self| {
                for read in reads.chunks(1).filter(|read| is_free(read[0].place)) {
                    machine.reopen(read, want)?;
                }
                machine.repair(&[case.tested, case.guarded], want, holds)
            };
            if self.attempt(&mut first, renew)?.is_some() {
                return Ok(());
            }
        }
        Err(self.give_up(&first, want, case.refusal))
    }

    /// Relies on the fallbacks that keep the earlier arms from matching.
    fn pin_failed_tests(&mut self, case: &'a Case<'a>, index: usize, want: &Want<'a>) -> Outcome {
        for test in case.arms[..index].iter().flat_map(|arm| arm.tests) {
            if let Ok(open @ Value::Open(_)) = self.read(test.place)
                && !self.is_frozen(test.place)
                && case.arms[index].tests.iter().all(|own| own.place != test.place)
            {
                self.replace(test.place, want.derive(self.pinned(open), self.arena))?;
            }
        }
        Ok(())
    }

    /// Marks what the pattern tests as wanted, so that the term behind the scrutinee keeps it.
    fn pin_tests(&mut self, arm: &'a Arm<'a>, want: &Want<'a>) -> Outcome {
        for test in arm.tests {
            if self.is_frozen(test.place) {
                continue;
            }
            let is_open = self.read(test.place)?.is_open();
            if is_open || matches!(self.written(test.place), Mask::Nothing) {
                self.alter(test.place, want.at(), |machine, old| match old.value.fields().len() {
                    0 => want.derive(machine.pinned(old.value), machine.arena),
                    len => Want {
                        value: machine.unfolded(old.value),
                        mask: Mask::Fields(machine.arena.alloc_slice_fill_copy(len, Mask::Nothing)),
                    },
                })?;
            }
        }
        Ok(())
    }

    /// Changes the scrutinee so that it has the arm's pattern.
    #[inline(never)]
    fn reconcile(
        &mut self,
        case: &'a Case<'a>,
        arm: &'a Arm<'a>,
        way: Reconcile,
        want: &Want<'a>,
    ) -> Outcome {
        if let Filling::Term(reconciler) = self.filling(arm.by) {
            let Some(scrutinee) = self.get_filling(reconciler, want.value)? else {
                return Err(self.refuse(want.at(), "makes a hand-written `by` panic"));
            };
            self.put(&case.scrutinee, &want.derive(scrutinee, self.arena))?;
            for test in arm.tests {
                if !self.passes(test)? {
                    return Err(self.refuse(want.at(), "gets a source from `by` that does not match its arm"));
                }
            }
            return Ok(());
        }
        match (way, list_test(arm)) {
            (
                Reconcile::Insert | Reconcile::Replace,
                Some(test @ &Test { demand: Demand::MinLength(len), .. }),
            ) => {
                let (list, len) = (self.read(test.place)?, len as usize);
                let replaced = if way == Reconcile::Replace { len.min(list.len()) } else { 0 };
                let front = self.padded(Value::EMPTY, len, test.fresh, test.ty, *want)?;
                let list = front.join(list.slice(replaced..list.len(), self.arena), self.arena);
                self.replace(test.place, want.derive(list, self.arena))?;
            }
            (Reconcile::Replace, _) => arm.tests.first().map_or(Ok(()), |test| self.coerce(test, want))?,
            _ => {}
        }
        for test in arm.tests {
            if !self.passes(test)? {
                self.coerce(test, want)?;
            }
        }
        Ok(())
    }

    fn coerce(&mut self, test: &'a Test<'a>, want: &Want<'a>) -> Outcome {
        let old = self.read(test.place)?;
        let value = match test.demand {
            Demand::Equal(constant) => self.constant(&constant),
            Demand::Length(len) if old.len() > len as usize => old.slice(0..len as usize, self.arena),
            Demand::Length(len) | Demand::MinLength(len) => {
                self.padded(old, len as usize, test.fresh, test.ty, *want)?
            }
            Demand::Within(low, high) => {
                let fresh = self.fresh_from(
                    Value::from_int(0.clamp(low, high.max(low))),
                    test.fresh,
                    test.ty,
                    *want,
                )?;
                self.pinned(fresh)
            }
            Demand::Tag(tag) => {
                let blank = self.blank(test.ty, tag);
                let fresh = self.fresh_from(blank, test.fresh, test.ty, *want)?;
                self.unfolded(fresh)
            }
        };
        self.replace(test.place, want.derive(value, self.arena))?;
        if self.passes(test)? { Ok(()) } else { Err(self.refuse(want.at(), IMPOSSIBLE)) }
    }
}

fn list_test<'a>(arm: &'a Arm<'a>) -> Option<&'a Test<'a>> {
    arm.tests.iter().find(|test| matches!(test.demand, Demand::Length(_) | Demand::MinLength(_)))
}
