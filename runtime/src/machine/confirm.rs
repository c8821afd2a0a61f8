//! After an arm's body has run backwards: making sure that the source takes that arm.

use super::{FirstFailure, Machine, Mask, Outcome, Want};
use crate::program::{Arm, Case, Read, Reconcile};
use crate::value::{Hold, Value};

impl<'a> Machine<'a> {
    /// `entered` is the way of the switch that led to the arm, if one did.
    #[inline(never)]
    pub(super) fn confirm(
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
        // If it cannot have read them, checking it would only make a recursion quadratic.
        let is_unread = |read: &Read<'a>| match self.read(read.place) {
            Ok(Value::Open(open)) => matches!(open.hold, Hold::Loose | Hold::Renewed),
            _ => true,
        };
        let mut outcome = match arm.recurses && case.tested.iter().chain(case.guarded).all(is_unread) {
            true => self.repair(&[case.tested, case.guarded], want, is_taken),
            false => self.repair(&[case.tested, case.guarded], want, holds),
        };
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
            if let Ok(open) = self.read(test.place)
                && open.is_open()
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
}
