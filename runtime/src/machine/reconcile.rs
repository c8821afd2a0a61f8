//! Reconcilers: making the scrutinee fit the arm that `put` switches to.

use super::{IMPOSSIBLE, Machine, Outcome, Want};
use crate::program::{Arm, Case, Demand, Filling, Hole, Reconcile, Test};
use crate::value::Value;

impl<'a> Machine<'a> {
    /// Changes the scrutinee so that it has the arm's pattern.
    #[inline(never)]
    pub(super) fn reconcile(
        &mut self,
        case: &'a Case<'a>,
        index: usize,
        way: Reconcile,
        want: &Want<'a>,
    ) -> Outcome {
        let arm = &case.arms[index];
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
            (Reconcile::Replace, _) => {
                arm.tests.first().map_or(Ok(()), |test| self.coerce(test, None, want))?
            }
            _ => {}
        }
        for test in arm.tests {
            if !self.passes(test)? {
                self.coerce(test, (way != Reconcile::Replace).then_some(case.waiver), want)?;
            }
        }
        list_test(arm).map_or(Ok(()), |test| self.outgrow(&case.arms[..index], test, want))
    }

    /// Lengthens the list while an earlier arm takes every list of its length, as `[last]` does.
    fn outgrow(&mut self, earlier: &[Arm<'a>], test: &'a Test<'a>, want: &Want<'a>) -> Outcome {
        let list = self.read(test.place)?;
        let takes = |arm: &Arm<'a>, len: usize| matches!(arm.tests, [only] if arm.guard.is_none() && only.place == test.place && only.demand == Demand::Length(len as u32));
        match (list.len()..).find(|&len| !earlier.iter().any(|arm| takes(arm, len))) {
            Some(len) if len > list.len() && matches!(test.demand, Demand::MinLength(_)) => {
                let longer = self.padded(list, len, test.fresh, test.ty, *want)?;
                self.replace(test.place, want.derive(longer, self.arena))
            }
            _ => Ok(()),
        }
    }

    /// With a `waiver` to ask, a new variant keeps the fields that it shares with the old one.
    fn coerce(&mut self, test: &'a Test<'a>, waiver: Option<Hole>, want: &Want<'a>) -> Outcome {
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
                let fresh = self.unfolded(fresh);
                waiver.map_or(fresh, |waiver| self.carried(old, fresh, test.ty, waiver))
            }
        };
        self.replace(test.place, want.derive(value, self.arena))?;
        if self.passes(test)? { Ok(()) } else { Err(self.refuse(want.at(), IMPOSSIBLE)) }
    }
}

pub(super) fn list_test<'a>(arm: &'a Arm<'a>) -> Option<&'a Test<'a>> {
    arm.tests.iter().find(|test| matches!(test.demand, Demand::Length(_) | Demand::MinLength(_)))
}
