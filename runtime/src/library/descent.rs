//! The limit on the items that a recursion with state may add.

use super::Machine;
use super::terms::{Expr, Type};
use crate::core::value::Value;
use crate::core::{Outcome, Want};

/// Puts `want` into the `body` of a call.
#[inline]
pub(crate) fn put_stateful_call<'a>(
    machine: &mut Machine<'a>,
    function: u32,
    body: &'a Expr<'a>,
    want: &Want<'a>,
) -> Outcome {
    let outer = machine.library.descent;
    descend(machine, function, want.value)?;
    let outcome = machine.explore(body, want);
    machine.library.descent = outer;
    outcome
}

/// How deep one recursion has gone, and how deep it may go.
#[derive(Clone, Copy)]
pub(crate) struct Descent {
    function: u32,
    depth: usize,
    most: usize,
}

/// A recursion could add items for ever that give nothing of the `view`. If it builds a second list or a text, each may
/// cost as much as that, and the general limit on depth would come far too late.
#[inline(never)]
fn descend<'a>(machine: &mut Machine<'a>, function: u32, view: Value<'a>) -> Outcome {
    const SPARE_ITEMS: usize = 32;
    let params = machine.program.functions[function as usize].params;
    if params
        .iter()
        .filter(|param| matches!(machine.program.ty(param.ty), Type::List(_) | Type::Text))
        .count()
        < 2
    {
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
