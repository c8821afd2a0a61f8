//! Traversals in `get`.

use super::body::{get_content, get_item};
use super::columns::views;
use super::selection::Selection;
use crate::core::value::{Collector, Shortcut, Value};
use crate::core::{Fail, Outcome};
use crate::library::Machine;
use crate::library::terms::{Expr, Lifted, Traversal, Traverse};

/// A flattening copies the items of a shorter list, and leaves a longer one of the user's where it lies.
const SHORTEST_PIECE: usize = 16;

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
pub(crate) fn first_match<'a>(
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
    let (mut pieces, mut results) = (Vec::new(), Collector::new(items.len(), machine.arena));
    for item in items.iter() {
        let gathered = match traverse.kind() {
            _ if lazily && item.is_mark() => Err(Fail),
            Traversal::FilterMap => {
                get_content(machine, traverse, item).map(|content| results.extend(content))
            }
            _ => get_item(machine, traverse, item).and_then(|list| {
                let copied = if Shortcut::Batches.is_taken() && list.borrowed_items().is_some() {
                    0
                } else {
                    list.len()
                };
                let len = (results.len() + pieces.len() * SHORTEST_PIECE).saturating_add(copied);
                machine.reserve(len.saturating_mul(2 * size_of::<Value<'_>>()))?;
                for piece in list.pieces() {
                    match piece.borrowed_items() {
                        Some((_, all)) if Shortcut::Batches.is_taken() && all.len() >= SHORTEST_PIECE => {
                            pieces.extend([results.take(), piece])
                        }
                        _ => results.extend(piece.iter()),
                    }
                }
                Ok(())
            }),
        };
        match gathered {
            Ok(()) => {}
            Err(Fail) if lazily => results.push(if item.is_mark() { item } else { machine.defer()? }),
            Err(Fail) => return Err(Fail),
        }
    }
    if pieces.is_empty() {
        return Ok(results.take());
    }
    pieces.push(results.take());
    Ok(Value::concatenated(&pieces, machine.arena))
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
