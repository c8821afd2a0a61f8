//! Reconcilers: making the scrutinee fit the arm that `put` switches to.

use crate::core::value::Value;
use crate::core::{IMPOSSIBLE, Outcome, Want};
use crate::library::Machine;
use crate::library::fresh::{fresh_from, padded};
use crate::library::terms::{Arm, Case, Demand, Filling, Hole, Reconcile, Test};

/// Changes the scrutinee so that it has the arm's pattern.
#[inline(never)]
pub(super) fn reconcile<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    index: usize,
    way: Reconcile,
    want: &Want<'a>,
) -> Outcome {
    let arm = &case.arms[index];
    if let Filling::Term(reconciler) = machine.filling(arm.by) {
        let Some(scrutinee) = machine.get_filling(reconciler, want.value)? else {
            return Err(machine.refuse(want.at(), "makes a hand-written `by` panic"));
        };
        machine.put(&case.scrutinee, &want.derive(scrutinee, machine.arena))?;
        for test in arm.tests {
            if !machine.passes(test)? {
                return Err(machine.refuse(want.at(), "gets a source from `by` that does not match its arm"));
            }
        }
        return Ok(());
    }
    match (way, list_test(arm)) {
        (
            Reconcile::Insert | Reconcile::Replace,
            Some(test @ &Test { demand: Demand::MinLength(len), .. }),
        ) => {
            let (list, len) = (machine.read(test.place)?, len as usize);
            let replaced = if way == Reconcile::Replace { len.min(list.len()) } else { 0 };
            let front = padded(machine, Value::EMPTY, len, test.fresh, test.ty, *want)?;
            let list = front.join(list.slice(replaced..list.len(), machine.arena), machine.arena);
            machine.replace(test.place, want.derive(list, machine.arena))?;
        }
        (Reconcile::Replace, _) => {
            arm.tests.first().map_or(Ok(()), |test| coerce(machine, test, None, want))?
        }
        (Reconcile::Mark, _) => {
            for read in case.guarded {
                if let Filling::Seeds([mark]) = machine.filling(read.fresh)
                    && !machine.read(read.place)?.is_open()
                    && let Some(marked) = machine.get_filling(&mark.term, want.value)?
                {
                    machine.replace(read.place, want.derive(marked, machine.arena))?;
                }
            }
        }
        _ => {}
    }
    pass_tests(machine, arm, (way != Reconcile::Replace).then_some(case.waiver), want)?;
    list_test(arm).map_or(Ok(()), |test| outgrow(machine, &case.arms[..index], test, want))
}

/// Changes what fails one of the arm's tests.
pub(super) fn pass_tests<'a>(
    machine: &mut Machine<'a>,
    arm: &'a Arm<'a>,
    waiver: Option<Hole>,
    want: &Want<'a>,
) -> Outcome {
    for test in arm.tests {
        if !machine.passes(test)? {
            coerce(machine, test, waiver, want)?;
        }
    }
    Ok(())
}

/// Lengthens the list while an earlier arm takes every list of its length, as `[last]` does.
fn outgrow<'a>(
    machine: &mut Machine<'a>,
    earlier: &[Arm<'a>],
    test: &'a Test<'a>,
    want: &Want<'a>,
) -> Outcome {
    let list = machine.read(test.place)?;
    let takes = |arm: &Arm<'a>, len: usize| matches!(arm.tests, [only] if arm.guard.is_none() && only.place == test.place && only.demand == Demand::Length(len as u32));
    match (list.len()..).find(|&len| !earlier.iter().any(|arm| takes(arm, len))) {
        Some(len) if len > list.len() && matches!(test.demand, Demand::MinLength(_)) => {
            let longer = padded(machine, list, len, test.fresh, test.ty, *want)?;
            machine.replace(test.place, want.derive(longer, machine.arena))
        }
        _ => Ok(()),
    }
}

/// With a `waiver` to ask, a new variant keeps the fields that it shares with the old one.
fn coerce<'a>(
    machine: &mut Machine<'a>,
    test: &'a Test<'a>,
    waiver: Option<Hole>,
    want: &Want<'a>,
) -> Outcome {
    let old = machine.read(test.place)?;
    let value = match test.demand {
        Demand::Equal(constant) => machine.constant(&constant),
        Demand::Length(len) if old.len() > len as usize => old.slice(0..len as usize, machine.arena),
        Demand::Length(len) | Demand::MinLength(len) => {
            padded(machine, old, len as usize, test.fresh, test.ty, *want)?
        }
        Demand::Within(low, high) => {
            let fresh = fresh_from(
                machine,
                Value::from_int(0.clamp(low, high.max(low))),
                test.fresh,
                test.ty,
                *want,
            )?;
            machine.pinned(fresh)
        }
        Demand::Tag(tag) => {
            let blank = machine.blank(test.ty, tag);
            let fresh = fresh_from(machine, blank, test.fresh, test.ty, *want)?;
            let fresh = machine.unfolded(fresh);
            let carried = waiver.zip(machine.program.library.parts.variants);
            carried.map_or(fresh, |(waiver, carried)| carried(machine, old, fresh, test.ty, waiver))
        }
    };
    machine.replace(test.place, want.derive(value, machine.arena))?;
    if machine.passes(test)? { Ok(()) } else { Err(machine.refuse(want.at(), IMPOSSIBLE)) }
}

pub(super) fn list_test<'a>(arm: &'a Arm<'a>) -> Option<&'a Test<'a>> {
    arm.tests.iter().find(|test| matches!(test.demand, Demand::Length(_) | Demand::MinLength(_)))
}
