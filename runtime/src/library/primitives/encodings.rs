//! One value in the form of another: a float in bits, a time in seconds, a table in one row.

use std::time::Duration;

use super::definition::{Role, Shows, lens, table};
use super::operands::{Fault, Operands};
use super::operation::Operation;
use crate::core::value::Value;
use crate::core::{Outcome, Want};
use crate::library::terms::{FloatType, Type};

table! { ENCODINGS:
    FROM_BITS = lens(|x| {
        let bits = x.values[0].int().unwrap_or(0);
        Ok(Value::Float(if is_single(x.result_type()) { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits as u64) }))
    }, |op, want| {
        let (number, old) = (float(want.value), op.old(0)?);
        let bits = if is_single(op.result_type()) { (number as f32).to_bits().into() } else { number.to_bits() };
        // A NaN has bits that its value does not show.
        op.offer(0, number.is_nan().then_some(old).into_iter().chain([Value::from_int(bits.into())]), "is not a float of this width")
    });
    NANOS_IN = lens(|x| match Duration::try_from_secs_f64(float(x.values[0])) {
        Ok(span) => Ok(Value::from_u128(span.as_nanos())),
        Err(_) => Err(Fault::Panic("the seconds are negative, not a number, or too many for a duration")),
    }, |op, want| {
        let secs = want.value.unsigned().unwrap_or(0) as f64 / 1e9;
        let secs = Value::Float(if is_single(op.operand_type(0)) { (secs as f32).into() } else { secs });
        let old = op.old(0)?;
        op.offer_or_nearest(0, [old, secs], || Some(secs), "is finer than the seconds can hold")
    }).partial();
    CHUNKS = lens(|x| chunks(x, false), |op, want| put_chunks(op, want, false)).partial().acting(Role::Chunks);
    WHOLE_CHUNKS = lens(|x| chunks(x, true), |op, want| put_chunks(op, want, true)).showing(Shows::Part).partial().acting(Role::Chunks);
}

fn is_single(ty: Type<'_>) -> bool {
    matches!(ty, Type::Float(FloatType::F32))
}

fn float(value: Value<'_>) -> f64 {
    if let Value::Float(number) = value.settled() { number } else { 0.0 }
}

fn chunks<'a>(x: &Operands<'_, 'a>, are_whole: bool) -> Result<Value<'a>, Fault> {
    let (list, size) = (x.values[0].flat(x.arena), x.count(1));
    let rest = list.len().checked_rem(size).ok_or(Fault::Panic("the size of a chunk is zero"))?;
    let end = list.len() - if are_whole { rest } else { 0 };
    x.list(
        (0..end).step_by(size).map(|start| list.slice(start..end.min(start.saturating_add(size)), x.arena)),
    )
}

/// What is left after the last whole chunk stays there. A new chunk has only the items that the view shows, and is
/// padded; if the view shows its length too, the closing check refuses that.
fn put_chunks<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>, are_whole: bool) -> Outcome {
    let (old, size) = (op.old(0)?, super::operands::count(op.read(1)?).max(1));
    let Type::List(item) = op.operand_type(0) else { return op.refuse("is not a list") };
    let mut items = Vec::new();
    for (index, chunk) in want.value.iter().enumerate() {
        let may_be_short = !are_whole && index + 1 == want.value.len();
        if chunk.len() > size || may_be_short && chunk.is_empty() {
            return op.refuse("does not have chunks of that size");
        }
        let missing = if may_be_short { 0 } else { size - chunk.len() };
        op.machine.reserve_items(missing)?;
        items.extend(chunk.iter().chain(std::iter::repeat_n(op.machine.zero(item), missing)));
    }
    items.extend(old.iter().skip(old.len() - if are_whole { old.len() % size } else { 0 }));
    op.put_value(0, Value::list(&items, op.arena))
}
