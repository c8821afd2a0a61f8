//! A recursion that carries state hides items according to that state.
//!
//! Each of its steps answers for its own item, but only in the state that it is given. An edit that changes the
//! state can bring a hidden item into view, where the next step would overwrite it. So such a recursion is also
//! checked as a whole.

use super::loss::{is_blank, refuse_loss, waives};
use super::survey::{Shown, survey};
use crate::core::value::Value;
use crate::core::{Outcome, Want};
use crate::library::terms::{Expr, Hole, Place, Type};
use crate::library::{Machine, Mark};

/// Puts `want` into the `body` of a call. Only the outermost one is checked.
#[inline]
pub(crate) fn put_stateful_call<'a>(
    machine: &mut Machine<'a>,
    function: u32,
    waiver: Hole,
    body: &'a Expr<'a>,
    want: &Want<'a>,
) -> Outcome {
    let outer = machine.library.descent;
    descend(machine, function, want.value)?;
    machine.library.stateful_calls += 1;
    let (mark, outcome) = (machine.mark(), machine.explore(body, want));
    machine.library.stateful_calls -= 1;
    machine.library.descent = outer;
    outcome?;
    if machine.library.stateful_calls == 0 {
        audit_recursion(machine, function, waiver, mark, want)
    } else {
        Ok(())
    }
}

/// How deep one recursion has gone, and how deep it may go.
#[derive(Clone, Copy)]
pub(crate) struct Descent {
    function: u32,
    depth: usize,
    most: usize,
}

/// A recursion could add items for ever that give nothing of the `view`. If it builds a second list, each may cost as
/// much as that list, and the general limit on depth would come far too late.
#[inline(never)]
fn descend<'a>(machine: &mut Machine<'a>, function: u32, view: Value<'a>) -> Outcome {
    const SPARE_ITEMS: usize = 32;
    let params = machine.program.functions[function as usize].params;
    if params.iter().filter(|param| matches!(machine.program.ty(param.ty), Type::List(_))).count() < 2 {
        return Ok(());
    }
    let mut descent =
        machine.library.descent.filter(|outer| outer.function == function).unwrap_or_else(|| {
            let old: usize = (0..params.len() as u16).map(|slot| machine.slot(slot).value.len()).sum();
            Descent {
                function,
                depth: 0,
                most: extent(view).saturating_mul(4).saturating_add(old + SPARE_ITEMS),
            }
        });
    descent.depth += 1;
    if descent.depth > descent.most {
        return Err(machine.over_limit(descent.most, "items in one recursion"));
    }
    machine.library.descent = Some(descent);
    Ok(())
}

/// The most items that it can take to give `view`. A number that is all of it may count them.
fn extent(view: Value<'_>) -> usize {
    let mut count =
        view.int().map_or(0, |number| usize::try_from(number.unsigned_abs()).unwrap_or(usize::MAX));
    let mut pending = vec![view];
    while let Some(value) = pending.pop() {
        count = count.saturating_add(1 + value.text().len());
        pending.extend(value.fields().iter().copied().chain(value.iter()));
    }
    count
}

/// Fails unless the first parameter/// Fails unless the first parameter that is a list still has each item that the old call hid. The current frame
/// is that of the call, which began at `mark`.
#[inline(never)]
fn audit_recursion<'a>(
    machine: &mut Machine<'a>,
    function: u32,
    waiver: Hole,
    mark: Mark<'a>,
    want: &Want<'a>,
) -> Outcome {
    let old = machine.frame_at(mark);
    let params = machine.program.functions[function as usize].params.len();
    let Some(slot) = old[..params].iter().position(|argument| argument.is_list()) else { return Ok(()) };
    let new = machine.slot(slot as u16).value;
    if new.is(old[slot], 0) || machine.library.has_waived_since(mark.library) {
        return Ok(());
    }
    let (hidden, mut news) = (hidden_items(machine, function, old, slot)?, new.iter());
    match hidden.into_iter().find(|item| !is_blank(*item) && !news.any(|new| new.equals(*item))) {
        Some(lost) if !waives(machine, waiver, lost) => {
            Err(refuse_loss(machine, want.at(), "an item of a list", lost))
        }
        _ => Ok(()),
    }
}

/// Follows the recursion along the list in `slot`, for as long as each step passes on a shorter one.
fn hidden_items<'a>(
    machine: &mut Machine<'a>,
    index: u32,
    mut frame: Vec<Value<'a>>,
    slot: usize,
) -> Outcome<Vec<Value<'a>>> {
    let (function, mut hidden) = (&machine.program.functions[index as usize], Vec::new());
    while !frame[slot].is_empty() {
        let (list, survey) = (frame[slot], survey(machine, &frame, function.body, Shown::Whole, true)?);
        let shown = survey.at(Place(slot as u16, &[]));
        let next = survey
            .calls
            .into_iter()
            .find(|(callee, arguments)| *callee == index && arguments[slot].len() < list.len());
        let taken = list.len() - next.as_ref().map_or(0, |(_, arguments)| arguments[slot].len());
        let items = list.iter().take(taken).enumerate();
        hidden
            .extend(items.filter(|(at, _)| matches!(shown.item(*at), Shown::Nothing)).map(|(_, item)| item));
        let Some((_, arguments)) = next else { break };
        frame[..arguments.len()].copy_from_slice(&arguments);
    }
    Ok(hidden)
}
