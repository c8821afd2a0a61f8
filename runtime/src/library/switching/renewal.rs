//! Replaces old values that keep the source from taking the arm of a switch.

use super::repair::repair;
use crate::core::value::Value;
use crate::core::{FirstFailure, IMPOSSIBLE, Outcome, Want};
use crate::library::Machine;
use crate::library::hidden::{shared_fields, waives};
use crate::library::terms::{Arm, Case, Filling, Place, Read};

type Holds<'h, 'a> = &'h dyn Fn(&mut Machine<'a>) -> Outcome;

/// A program without that part switches only new items, which have nothing old to renew.
pub(super) fn renew_old<'a>(machine: &mut Machine<'a>, reads: &'a [Read<'a>], want: &Want<'a>) -> Outcome {
    machine.program.library.parts.renewal.map_or(Ok(()), |reopen| reopen(machine, reads, want))
}

/// Renews a part that an earlier arm tests and this one does not, the innermost that will do.
pub(super) fn get_past_earlier_arms<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    arm: &'a Arm<'a>,
    want: &Want<'a>,
    holds: Holds<'_, 'a>,
) -> Outcome {
    let mut first = FirstFailure::default();
    let is_free = |place| arm.tests.iter().all(|test| test.place != place);
    let renewals = case.tested.chunks(1).rev().filter(|read| is_free(read[0].place));
    for reads in std::iter::once(&[][..]).chain(renewals).chain([case.tested]) {
        let renew = |machine: &mut Machine<'a>| {
            let mark = machine.mark();
            for read in reads.chunks(1).filter(|read| is_free(read[0].place)) {
                renew_old(machine, read, want)?;
            }
            repair(machine, &[case.tested, case.guarded], want, holds)?;
            match reads {
                [read]
                    if let Some(old) = machine.read_at(mark, read.place)
                        && is_in_option(machine, case, read.place, &is_free)
                        && is_invented(machine, read, old)? =>
                {
                    Err(machine.refuse(want.at(), IMPOSSIBLE))
                }
                _ => Ok(()),
            }
        };
        if machine.attempt(&mut first, renew)?.is_some() {
            return Ok(());
        }
    }
    Err(machine.give_up(&first, want, case.refusal))
}

/// Whether `place` is all that an `Option` holds, and `None` would take the same arm.
fn is_in_option<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    Place(slot, path): Place<'a>,
    is_free: &dyn Fn(Place<'a>) -> bool,
) -> bool {
    let option = path.split_last().map(|(_, above)| Place(slot, above)).filter(|option| is_free(*option));
    let Some(read) = case.tested.iter().find(|read| Some(read.place) == option) else { return false };
    let (ty, taken) = (machine.program.ty(read.ty), machine.select(case).ok());
    let (mark, is_optional) = (machine.mark(), matches!((ty.fields(0), ty.fields(1)), ([], [_])));
    let is_same = is_optional
        && machine.replace(read.place, Want::unchanged(Value::NONE)).is_ok()
        && machine.select(case).ok() == taken;
    machine.undo(mark);
    is_same
}

/// Whether the variant that stands in place of the `old` one has fields, and neither that nor an example fills any.
fn is_invented<'a>(machine: &mut Machine<'a>, read: &'a Read<'a>, old: Value<'a>) -> Outcome<bool> {
    let (Some((from, _)), Some((to, [_, ..]))) = (old.data(), machine.read(read.place)?.data()) else {
        return Ok(false);
    };
    let is_taught = matches!(machine.filling(read.fresh), Filling::Seeds(_));
    Ok(!is_taught && !old.is_open() && shared_fields(machine.program, read.ty, from, to).is_empty())
}

/// An example has let a switch clear a list that a guard reads. That takes only the items that stand in the way of
/// the guard, unless the example has dropped others too. Says whether the arm is taken now.
pub(super) fn thin_out<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    want: &Want<'a>,
    holds: Holds<'_, 'a>,
) -> Outcome<bool> {
    for read in case.guarded {
        let Some(old) = machine.read(read.place).ok().filter(|old| !old.is_open() && !old.is_empty()) else {
            continue;
        };
        let thin = |machine: &mut Machine<'a>| {
            let with = |machine: &mut Machine<'a>, items: &[Value<'a>]| {
                let list = want.derive(Value::list(items, machine.arena), machine.arena);
                machine.replace(read.place, list).and_then(|()| holds(machine))
            };
            with(machine, &[])?;
            let mut kept = Vec::new();
            for item in old.iter() {
                let outcome = with(machine, &[item]);
                kept.extend(machine.optional(outcome)?.map(|()| item));
            }
            let is_taught = matches!(machine.filling(read.fresh), Filling::Seeds(_));
            match kept.first() {
                Some(&first)
                    if !is_taught && kept.len() < old.len() && !waives(machine, case.waiver, first) =>
                {
                    with(machine, &kept)
                }
                _ => Err(machine.refuse(want.at(), IMPOSSIBLE)),
            }
        };
        if machine.attempt(&mut FirstFailure::default(), thin)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}
