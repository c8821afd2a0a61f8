//! Running a primitive forwards.

use super::operands::{Fault, Operands, count};
use crate::core::Outcome;
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::terms::{Apply, Expr, Lifted};
use crate::library::traversals::get_lazily;
use crate::memory::with_stack;

pub(super) type Evaluate = for<'a> fn(&mut Machine<'a>, &'a Apply<'a>) -> Outcome<Value<'a>>;

/// Which items a primitive asks an iterator for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pull {
    All,
    /// Those up to the one that it gives.
    Through,
    Last,
    /// None, as it only counts them.
    Length,
    /// The rest are adapters, which ask only when they are asked.
    Passes,
    Skips,
    Stops,
}

#[inline]
pub(crate) fn get_apply<'a>(machine: &mut Machine<'a>, apply: &'a Apply<'a>) -> Outcome<Value<'a>> {
    match apply.operands {
        [only] => {
            let only = operand(machine, only)?;
            apply_to(machine, apply, &[only])
        }
        [first, second] => {
            let operands = [operand(machine, first)?, operand(machine, second)?];
            apply_to(machine, apply, &operands)
        }
        terms => apply_to_many(machine, apply, terms),
    }
}

#[inline(never)]
fn apply_to_many<'a>(
    machine: &mut Machine<'a>,
    apply: &'a Apply<'a>,
    terms: &'a [Expr<'a>],
) -> Outcome<Value<'a>> {
    let operands = terms.iter().map(|term| operand(machine, term)).collect::<Outcome<Vec<_>>>()?;
    apply_to(machine, apply, &operands)
}

/// Applies the primitive to each row of operands in `table`, and writes to every `stride`th place of `out`.
pub(crate) fn apply_to_rows<'a>(
    machine: &mut Machine<'a>,
    apply: &'a Apply<'a>,
    table: &mut [Value<'a>],
    (out, stride): (&mut [Value<'a>], usize),
) -> Outcome {
    for cell in table.iter_mut().filter(|cell| matches!(cell, Value::Open(_) | Value::Lent(..))) {
        *cell = machine.inspect(*cell);
    }
    for (row, operands) in table.chunks(apply.operands.len()).enumerate() {
        out[row * stride] = apply_to(machine, apply, operands)?;
    }
    Ok(())
}

#[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
fn operand<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>) -> Outcome<Value<'a>> {
    let value = machine.get_part(term)?;
    Ok(machine.inspect(value))
}

#[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
pub(crate) fn apply_to<'a>(
    machine: &mut Machine<'a>,
    apply: &'a Apply<'a>,
    operands: &[Value<'a>],
) -> Outcome<Value<'a>> {
    if machine.deferred.is_some() {
        return consume(machine, apply, operands);
    }
    run_primitive(machine, apply, operands).or_else(|fault| recover(machine, fault, apply, operands))
}

#[inline]
pub(crate) fn run_primitive<'a>(
    machine: &Machine<'a>,
    apply: &'a Apply<'a>,
    values: &[Value<'a>],
) -> Result<Value<'a>, Fault> {
    (apply.primitive.get)(&Operands { values, apply, machine, arena: machine.arena })
}

/// Fails, unless a part of the result will do.
#[cold]
fn recover<'a>(
    machine: &mut Machine<'a>,
    fault: Fault,
    apply: &'a Apply<'a>,
    operands: &[Value<'a>],
) -> Outcome<Value<'a>> {
    match fault {
        Fault::Panic(message) => Err(machine.panicked(message)),
        _ if machine.widen_limits() => {
            run_primitive(machine, apply, operands).or_else(|fault| recover(machine, fault, apply, operands))
        }
        Fault::TooLarge => Err(machine.out_of_memory()),
        Fault::LongRange => start_of_range(machine, operands[0]),
    }
}

/// Runs a primitive at the end of a chain, once a mark has been made.
#[cold]
fn consume<'a>(
    machine: &mut Machine<'a>,
    apply: &'a Apply<'a>,
    operands: &[Value<'a>],
) -> Outcome<Value<'a>> {
    let result = apply_to_marks(machine, apply, operands)?;
    // An iterator in a variable may be read further, so its marks stay.
    if apply.primitive.pull == Pull::Stops
        && apply.operands.iter().any(|term| matches!(term, Expr::Lift(Lifted::Lazy(_))))
    {
        machine.pull_items(result, usize::MAX)?;
    }
    Ok(result)
}

pub(super) fn get_adapter<'a>(machine: &mut Machine<'a>, apply: &'a Apply<'a>) -> Outcome<Value<'a>> {
    let operands = apply.operands.iter().map(|term| with_stack(|| get_lazily(machine, term)));
    let operands = operands.collect::<Outcome<Vec<_>>>()?;
    let operands: Vec<_> = operands.into_iter().map(|value| machine.inspect(value)).collect();
    apply_to_marks(machine, apply, &operands)
}

fn apply_to_marks<'a>(
    machine: &mut Machine<'a>,
    apply: &'a Apply<'a>,
    operands: &[Value<'a>],
) -> Outcome<Value<'a>> {
    let mut passed = None;
    match (apply.primitive.pull, operands) {
        _ if machine.deferred.is_none() => {}
        (Pull::Passes | Pull::Stops, _) => {}
        (Pull::Skips, &[list, skipped]) => passed = list.iter().take(count(skipped)).find(Value::is_mark),
        (Pull::Through, &[list]) => machine.pull_items(list, 1)?,
        (Pull::Through, &[list, index]) => machine.pull_items(list, count(index).saturating_add(1))?,
        (Pull::Last, &[list]) => list.last().map_or(Ok(()), |last| machine.pull(last))?,
        (Pull::Length, &[list]) => list.iter().filter(Value::is_cut).try_for_each(|cut| machine.pull(cut))?,
        _ => operands.iter().try_for_each(|&operand| machine.pull_items(operand, usize::MAX))?,
    }
    let result =
        run_primitive(machine, apply, operands).or_else(|fault| recover(machine, fault, apply, operands))?;
    Ok(passed.map_or(result, |mark| Value::list(&[mark], machine.arena).join(result, machine.arena)))
}

/// The start of a range that is too long to hold, for a chain that stops early.
fn start_of_range<'a>(machine: &mut Machine<'a>, first: Value<'a>) -> Outcome<Value<'a>> {
    // So it has 131,072 items, and one for each part of the input.
    let len = machine.memory_limit() / 4096;
    machine.reserve(len * size_of::<Value<'_>>())?;
    machine.deferred = machine.deferred.or(Some(machine.arena.alloc(machine.failure)));
    let item = |index| if index == len { Value::CUT } else { first.advanced(index) };
    Ok(Value::List(machine.arena.alloc_slice_fill_with(len + 1, item)))
}
