//! One switch to another arm, and what becomes of the list that a recursion takes apart.

use super::asking::licence;
use super::confirm::confirm;
use super::reconcile::{list_test, pass_tests, reconcile};
use crate::core::value::Value;
use crate::core::{FirstFailure, IMPOSSIBLE, Leaving, Mask, Outcome, Switch, Want};
use crate::library::hidden::{Licence, carry_late, is_blank, note_shown_pieces, note_switch, waives};
use crate::library::stubs::with_stubs;
use crate::library::terms::{Arm, Case, Demand, Expr, Filling, Place, Reconcile, Step};
use crate::library::{Machine, Mark};

/// The first item would lose hidden data if it gave the view, so a recursion tries a new one before it.
#[inline(never)]
fn insert_before<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    index: usize,
    want: &Want<'a>,
) -> Outcome {
    let is_first_try = scrutinized_list(machine, case).is_some_and(|place| has_old_first(machine, place));
    if !(is_first_try && takes_first(&case.arms[index])) {
        return Err(machine.refuse(want.at(), IMPOSSIBLE));
    }
    enter(machine, case, index, Reconcile::Insert, want)
}

fn has_old_first<'a>(machine: &mut Machine<'a>, list: Place<'a>) -> bool {
    machine.read(list).is_ok_and(|list| list.item(0).is_some_and(|first| !first.is_open()))
}

#[inline]
pub(crate) fn switch<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    switch: Switch,
    want: &Want<'a>,
) -> Outcome {
    // Origins point into the old arm's result.
    let want = if let (Mask::Edit(edit), Switch::To(..) | Switch::GuardsFirst(..)) = (want.mask, switch) {
        machine.arena.alloc(Want::all(want.value, edit.at))
    } else {
        want
    };
    match (machine.program.library.parts.switches, switch) {
        (Some(with_care), _) => with_care(machine, case, switch, want),
        (None, Switch::To(index, _)) => enter_as_new(machine, case, index, want),
        (None, _) => Err(machine.refuse(want.at(), IMPOSSIBLE)),
    }
}

/// The switch of a new item to the arm of a filter that shows it.
fn enter_as_new<'a>(machine: &mut Machine<'a>, case: &'a Case<'a>, index: usize, want: &Want<'a>) -> Outcome {
    pass_tests(machine, &case.arms[index], Some(case.waiver), want)?;
    machine.explore(&case.arms[index].body, want)?;
    confirm(machine, case, index, Some(Reconcile::Keep), want)
}

/// A switch that fails if it loses hidden data.
pub(crate) fn switch_with_care<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    switch: Switch,
    want: &Want<'a>,
) -> Outcome {
    let (index, from) = match switch {
        Switch::To(index, from) | Switch::GuardsFirst(index, from) => (index, from),
        Switch::Again(index) => return insert_before(machine, case, index, want),
    };
    let (mark, list, way) =
        (machine.mark(), scrutinized_list(machine, case), way_in(machine, case, from, index));
    match switch {
        Switch::GuardsFirst(..) => {
            with_stubs(machine, case, index, want, |machine| enter(machine, case, index, way, want))
        }
        _ => enter(machine, case, index, way, want),
    }?;
    finish_switch(machine, case, (from, index, way), (mark, list), want)
}

/// The arm's reconciler. By default, a recursion leaves an item that it hid as it is.
#[inline(never)]
fn way_in<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    from: Option<Leaving>,
    index: usize,
) -> Reconcile {
    let way = machine.choice(case.arms[index].by, Reconcile::ALL);
    let hides_first = from.is_some_and(|from| case.arms[from.arm as usize].hides_first);
    if way != Reconcile::Keep || !hides_first || !takes_first(&case.arms[index]) {
        return way;
    }
    let list = scrutinized_list(machine, case).and_then(|place| machine.read(place).ok());
    match list.and_then(|list| list.item(0)) {
        Some(first) if !is_blank(first) && !waives(machine, case.waiver, first) => Reconcile::Insert,
        _ => way,
    }
}

/// `list` is the list that the arms take apart, if it had items at `mark`.
#[inline(never)]
fn finish_switch<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    (from, index, way): (Option<Leaving>, usize, Reconcile),
    (mark, list): (Mark<'a>, Option<Place<'a>>),
    want: &Want<'a>,
) -> Outcome {
    let is_written = matches!(machine.filling(case.arms[index].by), Filling::Term(_));
    if is_written {
        return note_switch(machine, (case, index), Licence::Waived, mark, want.at());
    }
    if let Some(place) = list.filter(|_| way == Reconcile::Keep)
        && let Some(old) = machine.read_at(mark, place)
        && let Some(most) = surplus(machine, case, &case.arms[index], old)
    {
        machine.undo(mark);
        drop_shown_items(machine, case, index, (place, most), want)?;
    } else if way != Reconcile::Replace {
        carry_late(machine, case, index, mark, want)?;
    }
    // No source of the user's takes an arm that panics, so what stood there is a reconciler's leftover.
    let from = from.filter(|from| !matches!(case.arms[from.arm as usize].body, Expr::Panic(_)));
    let licence = match (way, from) {
        (Reconcile::Keep | Reconcile::Insert | Reconcile::Mark, Some(from)) => {
            licence(case, from, index, want.value)
        }
        (Reconcile::Keep | Reconcile::Insert | Reconcile::Mark, None) => Licence::Stated,
        // A reconciler that an example chose says itself what is to go.
        _ => Licence::Waived,
    };
    note_switch(machine, (case, index), licence, mark, want.at())?;
    from.map_or(Ok(()), |from| note_shown_pieces(machine, case, &case.arms[from.arm as usize], mark))
}

#[inline]
fn enter<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    index: usize,
    way: Reconcile,
    want: &Want<'a>,
) -> Outcome {
    reconcile(machine, case, index, way, want)?;
    machine.explore(&case.arms[index].body, want)?;
    confirm(machine, case, index, Some(way), want)
}

/// The list that the arms take apart, if it has items.
#[inline(never)]
fn scrutinized_list<'a>(machine: &mut Machine<'a>, case: &'a Case<'a>) -> Option<Place<'a>> {
    let place = case.arms.iter().find_map(list_test)?.place;
    machine.read(place).is_ok_and(|list| !list.is_open() && !list.is_empty()).then_some(place)
}

/// How many items of the `old` list may go instead, if the switch to `arm` has cut it or stopped before them.
fn surplus<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    arm: &Arm<'a>,
    old: Value<'a>,
) -> Option<usize> {
    let test = case.arms.iter().find_map(list_test)?;
    if machine.read(test.place).ok()?.is_empty() {
        return (old.len() > 1).then(|| old.len() - 1);
    }
    // A record with a key may have moved, and must not leave a hidden twin behind.
    let has_key = machine.program.key_path(machine.program.part_type(test.ty, Step::Item(0))).is_some();
    (has_key && arm.hides_first && !arm.recurses && !waives(machine, case.waiver, old.item(0)?))
        .then(|| old.len())
}

/// The view has run out before the list. Rather than cut the list, this drops only the items that show.
#[inline(never)]
fn drop_shown_items<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    end: usize,
    (place, most): (Place<'a>, usize),
    want: &Want<'a>,
) -> Outcome {
    let (list, mark) = (machine.read(place)?, machine.mark());
    let items = list.flat(machine.arena);
    for start in 1..=most {
        machine.replace(place, want.derive(items.slice(start..items.len(), machine.arena), machine.arena))?;
        if let Some(index) = machine.current_arm(case)?
            && machine.stay(case, index, want, &mut FirstFailure::default())?
        {
            return Ok(());
        }
        machine.undo(mark);
    }
    enter(machine, case, end, Reconcile::Cut, want)
}

/// Whether the arm is a step of a recursion over a list.
fn takes_first(arm: &Arm<'_>) -> bool {
    arm.recurses && list_test(arm).is_some_and(|test| matches!(test.demand, Demand::MinLength(_)))
}
