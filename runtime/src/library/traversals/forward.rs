//! Traversals in `get`.

use std::cmp::Ordering;

use super::body::{enter_item, get_content, get_item};
use super::columns::views;
use super::selection::Selection;
use crate::core::value::{Collector, Value};
use crate::core::{Fail, Outcome};
use crate::library::Machine;
use crate::library::terms::{Expr, Lifted, Traversal, Traverse};

#[inline(never)]
pub(crate) fn get_traversal<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    lazily: bool,
) -> Outcome<Value<'a>> {
    let list = if lazily { get_lazily(machine, &traverse.list) } else { machine.get(&traverse.list) }?;
    let list = machine.inspect(list);
    reserve_walk(machine, list)?;
    (traverse.walk.get)(machine, traverse, list, lazily)
}

/// A rope can be far longer than the memory that it takes.
pub(crate) fn reserve_walk<'a>(machine: &mut Machine<'a>, list: Value<'a>) -> Outcome {
    machine.reserve(if list.is_borrowed() { 0 } else { list.len().saturating_mul(size_of::<Value<'_>>()) })
}

/// The index of the first item for which the body gives a `Some`, and that.
pub(super) fn first_match<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    items: Value<'a>,
) -> Outcome<Option<(usize, Value<'a>)>> {
    let (sought, mut start) = (Selection::of(traverse).and_then(|selection| selection.sought(machine)), 0);
    for piece in items.pieces() {
        let mut next = 0;
        while next < piece.len() {
            if let (Some((path, sought)), Some((lender, all))) = (sought, piece.borrowed_items()) {
                let from = all.start as usize + next;
                let rejected = lender.seek(from..all.end as usize, path, sought) - from;
                machine.charge(rejected);
                next += rejected;
            }
            let Some(item) = piece.item(next) else { break };
            if let Some(content) = get_content(machine, traverse, item)? {
                return Ok(Some((start + next, Value::from_option(Some(content), machine.arena))));
            }
            next += 1;
        }
        start += piece.len();
    }
    Ok(None)
}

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

pub(crate) fn gather<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    items: Value<'a>,
    lazily: bool,
) -> Outcome<Value<'a>> {
    if traverse.kind() == Traversal::FilterMap
        && let Some(views) = views(machine, traverse, None, items, |_| {})?
    {
        return Ok(views);
    }
    let mut results = Collector::new(items.len(), machine.arena);
    for item in items.iter() {
        let gathered = match traverse.kind() {
            _ if lazily && item.is_mark() => Err(Fail),
            Traversal::FilterMap => {
                get_content(machine, traverse, item).map(|content| results.extend(content))
            }
            _ => get_item(machine, traverse, item).and_then(|list| {
                let len = results.len().saturating_add(list.len());
                machine
                    .reserve(len.saturating_mul(2 * size_of::<Value<'_>>()))
                    .map(|()| results.extend(list.iter()))
            }),
        };
        match gathered {
            Ok(()) => {}
            Err(Fail) if lazily => results.push(if item.is_mark() { item } else { machine.defer()? }),
            Err(Fail) => return Err(Fail),
        }
    }
    Ok(results.take())
}

/// `take_while` or `skip_while`.
pub(super) fn get_while<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    items: Value<'a>,
    lazily: bool,
) -> Outcome<Value<'a>> {
    let (mut end, mut mark) = (items.len(), None);
    for (index, item) in items.iter().enumerate() {
        match if lazily && item.is_mark() { Err(Fail) } else { get_item(machine, traverse, item) } {
            Ok(holds) if holds.is_true() => continue,
            Ok(_) => {}
            Err(Fail) if lazily => mark = Some(if item.is_mark() { item } else { machine.defer()? }),
            Err(Fail) => return Err(Fail),
        }
        end = index;
        break;
    }
    let mark = mark.map(|mark| Value::list(&[mark], machine.arena));
    Ok(match traverse.kind() {
        Traversal::TakeWhile => {
            items.slice(0..end, machine.arena).join(mark.unwrap_or(Value::EMPTY), machine.arena)
        }
        _ => mark.unwrap_or(items.slice(end..items.len(), machine.arena)),
    })
}

/// How many items at the front meet the body.
pub(super) fn leading<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    items: Value<'a>,
) -> Outcome<usize> {
    for (index, item) in items.iter().enumerate() {
        if !get_item(machine, traverse, item)?.is_true() {
            return Ok(index);
        }
    }
    Ok(items.len())
}

/// The indices of the items in the order of their keys.
pub(super) fn sort_order<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    items: Value<'a>,
) -> Outcome<Vec<usize>> {
    let mut order: Vec<usize> = (0..items.len()).collect();
    if items.len() < 2 {
        // Rust computes no key here, so none can panic.
        return Ok(order);
    }
    let keys = items.iter().map(|item| key(machine, traverse, item)).collect::<Outcome<Vec<_>>>()?;
    if keys.iter().any(|key| by_parts(*key, *key).is_none()) {
        return Err(machine.panicked("a sort key has no order"));
    }
    order.sort_by(|&a, &b| by_parts(keys[a], keys[b]).unwrap_or(Ordering::Equal));
    let has_marks = machine.deferred.is_some();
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

/// The list of a chain of adapters. It is computed whole, so an item that Rust would never have asked for must not
/// fail it: a mark stands in its place, and only reading the mark is the failure.
pub(crate) fn get_lazily<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>) -> Outcome<Value<'a>> {
    match machine.tail(term)? {
        Expr::Lift(Lifted::Traverse(traverse)) => get_traversal(machine, traverse, true),
        Expr::Lift(Lifted::Apply(apply)) if let Some(adapt) = apply.primitive.adapt => adapt(machine, apply),
        other => machine.get(other),
    }
}

/// The state after `pair`, unless the scan stops or panics there.
pub(super) fn next_state<'a>(
    machine: &mut Machine<'a>,
    scan: &'a Traverse<'a>,
    pair: Value<'a>,
) -> Outcome<Option<Value<'a>>> {
    let state = get_content(machine, scan, pair);
    Ok(machine.optional(state)?.flatten())
}
