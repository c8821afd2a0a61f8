//! A view may show the value that selects its other parts: a search text, a page, a tab. Once an edit has changed
//! that value, those parts stand for data that the user has not seen, and must not be written over it.

use rustc_hash::FxHashSet;

use super::loss::{is_blank, refuse_loss, waives};
use super::survey::{Shown, survey};
use crate::core::value::{At, Value};
use crate::core::{Outcome, Want};
use crate::library::fresh::planted;
use crate::library::terms::{Expr, Place};
use crate::library::{Machine, Mark};
use crate::memory::{Arena, with_stack};

/// Fails if `term`, which has run backwards since `mark`, has replaced what a change at `meetings` brought into view.
#[inline(never)]
pub(crate) fn audit_selectors<'a>(
    machine: &mut Machine<'a>,
    meetings: &[Place<'a>],
    term: &'a Expr<'a>,
    mark: Mark<'a>,
    want: &Want<'a>,
) -> Outcome {
    let is_selector = |place: &Place<'a>| match (
        machine.read_at(mark, *place),
        machine.follow(machine.slot(place.0).value, place.1),
    ) {
        (Some(old), Some(new)) => !old.is_open() && !old.is_list() && !old.is_exactly(new),
        _ => false,
    };
    if machine.is_switched() || !meetings.iter().any(is_selector) {
        return Ok(());
    }
    let old = machine.frame_at(mark);
    let (mut selected, mut seen) = (old.clone(), None);
    for &place @ Place(slot, path) in meetings {
        let new = machine.follow(machine.slot(slot).value, path);
        // A change to a list counts as given only if the view showed every item of it.
        if new.is_some_and(Value::is_list) {
            let seen = match &seen {
                Some(seen) => seen,
                None => seen.insert(survey(machine, &old, term, Shown::Whole, false)?),
            };
            if !seen.at(place).has_every_item() {
                continue;
            }
        }
        let whole = &mut selected[usize::from(slot)];
        *whole = new.and_then(|new| planted(machine, *whole, path, new)).unwrap_or(*whole);
    }
    let view_in = |machine: &mut Machine<'a>, frame| {
        let view = machine.in_frame(frame, |machine| machine.get(term));
        machine.optional(view)
    };
    let Some(brought) =
        view_in(machine, &selected)?.filter(|view| want.mismatch(*view, machine.arena).is_some())
    else {
        return Ok(());
    };
    let Some((at, lost)) =
        view_in(machine, &old)?.and_then(|seen| overruled(*want, seen, brought, machine.arena))
    else {
        return Ok(());
    };
    let mut look = |frame| {
        machine.library.route = Some(0);
        let shown = survey(machine, frame, term, Shown::Whole, false);
        shown.map(|shown| (shown, machine.library.route.take()))
    };
    let ((before, old_route), (after, new_route)) = (look(&old)?, look(&selected)?);
    let shows_more = |slot: usize| {
        let place = Place(slot as u16, &[]);
        reveals([before.at(place), after.at(place)], [old[slot], selected[slot]])
    };
    if (old_route != new_route || (0..old.len()).any(shows_more))
        && !waives(machine, machine.program.library.waiver, lost)
    {
        return Err(refuse_loss(machine, at, "the data that the rest of the edit selects", lost));
    }
    Ok(())
}

/// A part of the view that the selectors have turned from `seen` to `brought`, and that `want` turns back or replaces.
fn overruled<'a>(
    want: Want<'a>,
    seen: Value<'a>,
    brought: Value<'a>,
    arena: &'a Arena,
) -> Option<(At<'a>, Value<'a>)> {
    if want.is_idle() || seen.equals(brought) {
        return None;
    } else if let [Some((tag, _)), Some((old_tag, seens)), Some((new_tag, broughts))] =
        [want.value, seen, brought].map(Value::data)
        && [old_tag, new_tag] == [tag; 2]
    {
        let field = |index| overruled(want.field(tag, index, arena), seens[index], broughts[index], arena);
        return with_stack(|| (0..seens.len()).find_map(field));
    }
    let known: FxHashSet<_> = seen.iter().chain(want.value.iter()).map(Value::digest).collect();
    let is_replaced = match brought.is_list() {
        true => brought.iter().any(|item| !known.contains(&item.digest())),
        false => !is_blank(brought) && !want.value.equals(brought),
    };
    (is_replaced || want.value.equals(seen)).then(|| (want.at(), brought))
}

/// Whether the second survey shows a part of the old value that the first did not.
fn reveals<'a>(shown: [Shown<'a>; 2], [old, new]: [Value<'a>; 2]) -> bool {
    match (shown, old.data().zip(new.data())) {
        ([Shown::Whole, _] | [_, Shown::Nothing], _) => false,
        (_, Some(((tag, olds), (new_tag, news)))) if !olds.is_empty() => {
            let field = |index| reveals(shown.map(|own| own.field(index)), [olds[index], news[index]]);
            tag == new_tag && with_stack(|| (0..olds.len()).any(field))
        }
        ([before, _], _) => matches!(before, Shown::Nothing) && !is_blank(old) && old.is_exactly(new),
    }
}
