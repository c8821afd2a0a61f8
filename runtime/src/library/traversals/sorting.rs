//! Sorts, forwards.

use std::cmp::Ordering;

use super::body::enter_item;
use crate::core::value::{Shortcut, Value};
use crate::core::{Fail, Outcome};
use crate::library::Machine;
use crate::library::terms::{Expr, Lifted, Traverse};

pub(super) fn get_sorted<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    items: Value<'a>,
    lazily: bool,
) -> Outcome<Value<'a>> {
    if items.len() == 1 && lazily {
        key(machine, traverse, items.at(0))?;
    }
    let (order, items) = (sort_order(machine, traverse, items)?, items.flat(machine.arena));
    Ok(Value::collected(order.into_iter().map(|index| items.at(index)), machine.arena))
}

/// The indices of the items in the order of their keys.
pub(crate) fn sort_order<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    items: Value<'a>,
) -> Outcome<Vec<usize>> {
    if items.len() < 2 {
        // Rust computes no key here, so none can panic.
        return Ok((0..items.len()).collect());
    }
    let keys = items.iter().map(|item| key(machine, traverse, item)).collect::<Outcome<Vec<_>>>()?;
    let numbered = |(key, index): (&Value<'a>, usize)| Some((i64::try_from(key.int()?).ok()?, index));
    if Shortcut::Numeric.is_taken()
        && let Some(mut ranked) = keys.iter().zip(0..).map(numbered).collect::<Option<Vec<_>>>()
    {
        ranked.sort_by_key(|(key, _)| *key);
        return Ok(ranked.into_iter().map(|(_, index)| index).collect());
    }
    if keys.iter().any(|key| by_parts(*key, *key).is_none()) {
        return Err(machine.panicked("a sort key has no order"));
    }
    let has_marks = machine.deferred.is_some();
    let mut ranked: Vec<_> = keys.iter().map(|key| if has_marks { 0 } else { rank(*key) }).zip(0..).collect();
    ranked.sort_by(|&(this, a): &(u64, usize), &(that, b)| {
        this.cmp(&that).then_with(|| by_parts(keys[a], keys[b]).unwrap_or(Ordering::Equal))
    });
    let order: Vec<_> = ranked.into_iter().map(|(_, index)| index).collect();
    for pair in order.windows(2).filter(|pair| has_marks && keys[pair[0]].compare(keys[pair[1]]).is_none()) {
        machine.pull_items(Value::List(keys[pair[1]].fields()), usize::MAX)?;
    }
    Ok(order)
}

/// An item's key. A part that only breaks ties, as with `then_with`, may be a mark.
pub(super) fn key<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    item: Value<'a>,
) -> Outcome<Value<'a>> {
    enter_item(machine, traverse, item)?;
    let parts = match machine.tail(&traverse.body)? {
        Expr::Construct(0, parts, _)
            if parts.iter().any(|part| matches!(part, Expr::Lift(Lifted::Lazy(_)))) =>
        {
            *parts
        }
        other => return machine.get(other).map(|key| machine.inspect(key)),
    };
    let part = |part: &'a Expr<'a>| match part {
        Expr::Lift(Lifted::Lazy(later)) => machine.get(later).or_else(|Fail| machine.defer()),
        _ => machine.get(part),
    };
    let parts = parts.iter().map(part).collect::<Outcome<Vec<_>>>()?;
    Ok(Value::Data(0, machine.arena.alloc_slice_copy(&parts)))
}

/// The order of two keys, in which a mark comes last.
#[inline]
fn by_parts<'a>(a: Value<'a>, b: Value<'a>) -> Option<Ordering> {
    a.compare(b).or_else(|| {
        let order = |(a, b): (&Value<'a>, &Value<'a>)| match (a.is_mark(), b.is_mark()) {
            (false, false) => a.compare(*b),
            (a, b) => Some(a.cmp(&b)),
        };
        let mut orders = a.fields().iter().zip(b.fields()).map(order);
        orders
            .find(|order| *order != Some(Ordering::Equal))
            .unwrap_or((!a.fields().is_empty()).then_some(Ordering::Equal))
    })
}

/// A number that never falls as keys rise, and so settles most comparisons without a look at them.
fn rank(mut key: Value<'_>) -> u64 {
    let mut is_descending = false;
    let rank = loop {
        key = match key.settled() {
            Value::Data(Value::DESCENDING, [inner]) => {
                is_descending = !is_descending;
                *inner
            }
            Value::Data(0, [first, ..]) => *first,
            Value::Data(1.., _) | Value::Huge(_) => break u64::MAX,
            Value::Int(number) => {
                break ({ number.0 }.clamp(i64::MIN.into(), i64::MAX.into()) - i128::from(i64::MIN)) as u64;
            }
            Value::Text(text) => {
                let mut start = [0; 8];
                start.iter_mut().zip(text.bytes()).for_each(|(place, byte)| *place = byte);
                break u64::from_be_bytes(start);
            }
            _ => break 0,
        };
    };
    if is_descending { !rank } else { rank }
}
