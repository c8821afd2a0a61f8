//! After an arm's body has run backwards: making sure that the source takes that arm.

use super::renewal::{get_past_earlier_arms, renew_old, thin_out};
use super::repair::repair;
use crate::core::value::{Hold, Value};
use crate::core::{Fail, FirstFailure, Mask, Outcome, Want};
use crate::library::Machine;
use crate::library::primitives::is_flag_test;
use crate::library::terms::{Arm, Case, Extras, Read, Reconcile};
use crate::library::tolerance::{Excuse, Tolerance, excuse};

/// `entered` is the way of the switch that led to the arm, if one did.
#[inline(never)]
pub(crate) fn confirm<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    index: usize,
    entered: Option<Reconcile>,
    want: &Want<'a>,
) -> Outcome {
    let arm = &case.arms[index];
    let is_taken = |machine: &mut Machine<'a>| is_taken(machine, case, index, want);
    let (outcome, guessed) = machine.watching_guesses(is_taken);
    if machine.optional(outcome)?.is_some() {
        if guessed {
            repair(machine, &[case.guarded], want, &is_taken)?;
            pin_failed_tests(machine, case, index, want)?;
        }
        return pin_tests(machine, arm, want);
    }
    if entered.is_some() && set_flags(machine, case, index, want, is_taken)? {
        return pin_tests(machine, arm, want);
    }
    // Other fallbacks may change what the body reads.
    let holds = |machine: &mut Machine<'a>| {
        is_taken(machine).and_then(|()| machine.check_again(&arm.body, want, case.refusal))
    };
    // If it cannot have read them, checking it would only make a recursion quadratic.
    let is_unread = |read: &Read<'a>| match machine.read(read.place) {
        Ok(Value::Open(open)) => matches!(open.hold, Hold::Loose | Hold::Renewed),
        _ => true,
    };
    let mut outcome = match arm.recurses && case.tested.iter().chain(case.guarded).all(is_unread) {
        true => repair(machine, &[case.tested, case.guarded], want, &is_taken),
        false => repair(machine, &[case.tested, case.guarded], want, &holds),
    };
    if let Some(way) = entered
        && outcome.is_err()
        && !machine.failure.fatal
    {
        if way == Reconcile::Rewrite && !thin_out(machine, case, want, &holds)? {
            renew_old(machine, case.guarded, want)?;
        }
        outcome = get_past_earlier_arms(machine, case, arm, want, &holds);
    }
    if machine.optional(outcome)?.is_none() && !lets_leave(machine, case, entered.is_some(), want)? {
        return Err(Fail);
    }
    pin_tests(machine, arm, want)
}

/// Fails unless the source takes the arm with this index.
pub(crate) fn is_taken<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    index: usize,
    want: &Want<'a>,
) -> Outcome {
    let taken = machine.select(case);
    if machine.optional(taken)? == Some(index) {
        Ok(())
    } else {
        Err(machine.refuse(want.at(), case.refusal))
    }
}

/// In `apply`, an item is stored even if it then no longer shows. Says whether that is what happens here.
fn lets_leave<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    is_entered: bool,
    want: &Want<'a>,
) -> Outcome<bool> {
    let Tolerance { is_on, is_adding, .. } = machine.library.tolerance;
    if !is_on || is_entered && !is_adding {
        return Ok(false);
    }
    // The edit has changed what the condition reads, and the other arm shows hidden data. It is to come into view.
    if !is_entered && machine.library.overwrites.has_banned(case) {
        return Ok(excuse(machine, want.at().enclosing(), Excuse::Normalized));
    }
    // The next match could take its place unnoticed. Only a rule may yet bring a new item into a confined view.
    let Extras { access, upkeep, .. } = machine.program.library;
    if access.is_some_and(|access| access.is_confined) && !(is_adding && upkeep.is_some()) {
        return Ok(false);
    }
    let failure = machine.failure;
    let shown = machine.select(case).and_then(|taken| machine.get(&case.arms[taken].body));
    let is_hidden = machine.optional(shown)?.is_some_and(|shown| match shown.settled() {
        Value::Data(0, []) => want.value.option().is_some(),
        list => list.is_list() && list.is_empty(),
    });
    machine.failure = failure;
    Ok(is_hidden && excuse(machine, want.at(), Excuse::Left))
}

/// A flag in a packed word is switched as a `bool` is. Says whether that has led to the arm.
fn set_flags<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    index: usize,
    want: &Want<'a>,
    is_taken: impl Fn(&mut Machine<'a>) -> Outcome,
) -> Outcome<bool> {
    let guards =
        case.arms[..=index].iter().enumerate().filter_map(|(at, arm)| Some((arm.guard?, at == index)));
    let mut flags = guards.filter(|(guard, _)| is_flag_test(guard)).peekable();
    let has_flags = flags.peek().is_some();
    let set = |machine: &mut Machine<'a>| {
        flags.try_for_each(|(guard, holds)| {
            machine.put(guard, &want.derive(Value::from_bool(holds), machine.arena))
        })?;
        is_taken(machine).and_then(|()| machine.check(&case.arms[index].body, want, case.refusal))
    };
    Ok(has_flags && machine.attempt(&mut FirstFailure::default(), set)?.is_some())
}

/// Relies on the fallbacks that keep the earlier arms from matching.
fn pin_failed_tests<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    index: usize,
    want: &Want<'a>,
) -> Outcome {
    for test in case.arms[..index].iter().flat_map(|arm| arm.tests) {
        if let Ok(open) = machine.read(test.place)
            && open.is_open()
            && !machine.is_frozen(test.place)
            && case.arms[index].tests.iter().all(|own| own.place != test.place)
        {
            machine.replace(test.place, want.derive(machine.pinned(open), machine.arena))?;
        }
    }
    Ok(())
}

/// Marks what the pattern tests as wanted, so that the term behind the scrutinee keeps it.
fn pin_tests<'a>(machine: &mut Machine<'a>, arm: &'a Arm<'a>, want: &Want<'a>) -> Outcome {
    for test in arm.tests {
        if machine.is_frozen(test.place) {
            continue;
        }
        let is_open = machine.read(test.place)?.is_open();
        if is_open || matches!(machine.written(test.place), Mask::Nothing) {
            machine.alter(test.place, want.at(), |machine, old| match old.value.fields().len() {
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
