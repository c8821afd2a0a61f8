//! Lists that are made of other lists.

use std::ops::Range;

use super::arithmetic::distance;
use super::definition::{Role, Shows, lens, table};
use super::forward::Pull;
use super::lists::OUT_OF_BOUNDS;
use super::operands::{Fault, count};
use super::operation::{NO_WAY_BACK, Operation};
use crate::core::value::Value;
use crate::core::{IMPOSSIBLE, Item, Mask, Outcome, Want};
use crate::library::terms::{Step, Type};
use crate::library::traversals::{surrounded, with_pulled};

const VALUE: usize = size_of::<Value<'_>>();
/// The way of [`CONCAT`] for parts whose items have hidden data.
pub const CONCAT_BY_ITEMS: u32 = 2;

table! { SEQUENCES:
    CONCAT = lens(|x| {
        x.reserve(x.values[0].len().saturating_add(x.values[1].len()), 1)?;
        Ok(x.values[0].join(x.values[1], x.arena))
    }, put_concat)
        .ways(&["the first part keeps its length", "the second part keeps its length", "items stay in their parts"])
        .aligning().pulling(Pull::Passes).showing(Shows::Both);
    SKIP = lens(|x| {
        let list = x.values[0];
        Ok(list.slice(x.count(1).min(list.len())..list.len(), x.arena))
    }, |op, want| {
        let start = count(op.read(1)?);
        put_window(op, want, start..usize::MAX)
    }).ways(&["pads a list that is too short", "refuses a list that is too short"]).fresh(&["skipped items"])
        .pulling(Pull::Skips).showing(Shows::Window);
    TAKE = lens(|x| Ok(x.values[0].slice(0..x.count(1).min(x.values[0].len()), x.arena)), |op, want| {
        let end = count(op.read(1)?);
        put_window(op, want, 0..end)
    }).pulling(Pull::Stops).showing(Shows::Front);
    SLICE = lens(|x| {
        let (list, range) = (x.values[0], x.count(1)..x.count(2));
        (range.start <= range.end && range.end <= list.len()).then(|| list.slice(range, x.arena)).ok_or(OUT_OF_BOUNDS)
    }, |op, want| {
        let range = count(op.read(1)?)..count(op.read(2)?);
        // The bytes of a frame are no page: the others would shift.
        let is_page = |op: &mut Operation<'_, '_>| want.value.item(0).is_none_or(|first| first.int().is_none()) && op.tolerates();
        if range.start > range.end || want.value.len() != range.len() && !is_page(op) {
            return op.refuse("does not have the length of the slice");
        }
        put_window(op, want, range)
    }).fresh(&["skipped items"]).partial().showing(Shows::Window);
    /// `list[start..]`, which can change its length.
    SLICE_FROM = lens(|x| {
        let (list, start) = (x.values[0], x.count(1));
        (start <= list.len()).then(|| list.slice(start..list.len(), x.arena)).ok_or(OUT_OF_BOUNDS)
    }, |op, want| {
        let (old, start) = (op.old(0)?, count(op.read(1)?));
        op.pulled_in(want, old, start..usize::MAX)?;
        let front = op.padded(old, start)?.slice(0..start, op.arena);
        op.put_want(0, &surrounded(front, want, old.len().wrapping_sub(start), Value::EMPTY, op.arena))
    }).fresh(&["skipped items"]).partial().showing(Shows::Window);
    REPEAT = lens(|x| {
        x.reserve(x.count(1), VALUE)?;
        Ok(Value::List(x.arena.alloc_slice_fill_copy(x.count(1), x.values[0])))
    }, |op, want| {
        let len = want.value.len();
        if let Some(first) = want.value.item(0) {
            let copies = Value::List(op.arena.alloc_slice_fill_copy(len, first));
            op.machine.expect(want, copies, "differs from the first item, of which it is a copy")?;
            op.put_want(0, &want.item(0, op.arena))?;
        } else {
            op.read(0)?;
        }
        op.put_value(1, Value::from_len(len))?;
        // An open part of the first item was not put, and another item may rely on its fallback.
        if want.value.has_open_part() { op.check(NO_WAY_BACK) } else { Ok(()) }
    }).partial();
    RANGE = lens(|x| {
        let (first, end) = (x.values[0], x.values[1]);
        let len = if first.compare(end).is_some_and(std::cmp::Ordering::is_lt) { count(distance(x)?) } else { 0 };
        x.reserve(len, 2 * VALUE).map_err(|_| Fault::LongRange)?;
        Ok(Value::List(x.arena.alloc_slice_fill_with(len, |index| first.advanced(index))))
    }, |op, want| {
        let (start, end) = (op.read(0)?.int().unwrap_or(0), op.old(1)?);
        op.offer(1, [end, Value::from_int(start.saturating_add(want.value.len() as i128))], NO_WAY_BACK)
    }).partial().acting(Role::Range);
}

fn put_concat<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let len = want.value.len();
    let only = match op.fixed_len(0)? {
        Some(front) => Some(front),
        None => op.fixed_len(1)?.map(|back| len.wrapping_sub(back)),
    };
    match only {
        Some(cut) if cut > len => op.refuse("is too short for the part of it that is fixed"),
        _ if !op.admits_ending() => op.refuse(IMPOSSIBLE),
        Some(cut) if !matches!(want.mask, Mask::Edit(_)) => {
            op.put_want(0, &want.slice(0..cut, op.arena))?;
            op.put_want(1, &want.slice(cut..len, op.arena))
        }
        _ => put_either_part(op, want, only),
    }
}

#[inline(never)]
fn put_either_part<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>, only: Option<usize>) -> Outcome {
    let (front, back, way, arena) = (op.old(0)?, op.old(1)?, op.way(), op.arena);
    let (len, middle, old_len) = (want.value.len(), front.len(), front.len() + back.len());
    let follows = way == CONCAT_BY_ITEMS || want.edit_of(old_len).is_some();
    let items = follows.then(|| op.aligned(front.join(back, arena)).to_vec());
    let keeps = [middle.min(len), len.saturating_sub(back.len())];
    let kept = usize::from(if op.is_decided(0) == op.is_decided(1) { way == 1 } else { op.is_decided(1) });
    let best = only.or(items.as_deref().map(|items| surviving_front(items, middle))).unwrap_or(keeps[kept]);
    let part = |new: Range<usize>, old: Range<usize>| match &items {
        None => want.slice(new, arena),
        Some(items) => {
            let at = want.at().shifted(new.start as isize, arena);
            let items: Vec<_> = items[new].iter().map(|item| item.within(old.clone(), at, arena)).collect();
            Want::edit(&items, old.len(), at, arena)
        }
    };
    let mut cuts = by_distance(best, keeps[1 - kept], len).take(only.map_or(usize::MAX, |_| 1)).enumerate();
    op.split(IMPOSSIBLE, |op, candidate| {
        let (_, cut) = cuts.find(|(index, _)| *index == candidate)?;
        op.machine.charge(items.as_ref().map_or(0, Vec::len));
        let parts = [part(0..cut, 0..middle), part(cut..len, middle..old_len)];
        if !(op.admits(0, &parts[0]) && op.admits(1, &parts[1])) {
            return Some(op.refuse(IMPOSSIBLE));
        }
        // In `apply`, an item that leaves the first part may join the second, of which the edit says nothing.
        let is_stale =
            op.machine.library.tolerance.is_on && parts[1].value.is_exactly(back) && !back.is_open();
        Some(
            op.put_want(0, &parts[0])
                .and_then(|()| if is_stale { Ok(()) } else { op.put_want(1, &parts[1]) }),
        )
    })
}

/// Every number up to `most`: `best`, then `second`, then the others by their distance from `best`.
fn by_distance(best: usize, second: usize, most: usize) -> impl Iterator<Item = usize> {
    let others = (1..=most).flat_map(move |step| [best.checked_sub(step), Some(best + step)]).flatten();
    let others = others.filter(move |&cut| cut <= most && cut != second);
    std::iter::once(best).chain((second != best).then_some(second)).chain(others)
}

/// How many of `items` fill the places of the first `middle` old ones; new items go with the next survivor.
fn surviving_front(items: &[Item<'_>], middle: usize) -> usize {
    let survivors = || items.iter().enumerate().filter_map(|(at, item)| Some((at, item.origin.index()?)));
    let in_front = survivors().filter(|(_, origin)| *origin < middle).count();
    survivors().take(in_front).last().map_or(0, |(at, _)| at + 1)
}

/// Replaces the items in `window`. The view must not spill out, and nothing may move in that it does not show.
fn put_window<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>, window: Range<usize>) -> Outcome {
    let (old, len, arena) = (op.old(0)?, want.value.len(), op.arena);
    // A text that is cut short is no page: its old tail would be glued to the new one.
    let is_cut_text = old.len() > window.end
        && matches!(
            op.machine.program.ty(op.machine.program.part_type(op.first_type(), Step::Item(0))),
            Type::Char
        );
    if len > window.len() && (is_cut_text || !op.tolerates()) {
        return op.refuse("has more items than it can show");
    }
    let pulled = op.pulled_in(want, old, window.clone())?;
    let after =
        if old.is_open() { Value::EMPTY } else { old.slice(window.end.min(old.len())..old.len(), arena) };
    if len < window.len() && after.len() > pulled.len() && (is_cut_text || !op.tolerates()) {
        return op.refuse("has too few items: one that lies beyond it would move in");
    }
    let start = if len == 0 && !window.is_empty() { window.start.min(old.len()) } else { window.start };
    if start > old.len() && op.way() == 1 {
        return op.refuse("lies beyond the end of the list");
    }
    let before = op.padded(old, start)?.slice(0..start, arena);
    let whole = surrounded(before, want, old.len().wrapping_sub(start + after.len()), after, arena);
    op.put_want(0, &with_pulled(whole, &pulled, start..start + len, old.len(), arena))?;
    if start > 0 { op.recount(old) } else { Ok(()) }
}
