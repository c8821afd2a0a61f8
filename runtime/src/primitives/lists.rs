//! Single items of lists, and what is computed from a whole list.

use std::cmp::Ordering;

use super::arithmetic::{OnInts, combine, float, on_ints};
use super::operation::READ_ONLY;
use super::{Fault, Operands, Operation, Primitive, Pull, Shows, count, flag, table};
use crate::machine::{Item, Outcome, Want};
use crate::program::Type;
use crate::value::Value;

pub(super) const OUT_OF_BOUNDS: Fault = Fault::Panic("index out of bounds");
const NEW_ITEMS: &[&str] = &["new items"];
const ONE_ITEM: &[&str] = &[
    "edits the item, and `None` cuts the list",
    "edits the item, and refuses `None`",
    "edits the item, and neither adds nor removes one",
    "inserts a new item, and `None` cuts the list",
    "moves an equal item there, or inserts a new one",
    "selects an equal item by its index",
];
/// The first of those ways that leaves the old item in the list.
const INSERTS: u32 = 3;

table! { LISTS:
    LEN = Primitive::lens(|x| Ok(Value::from_len(x.values[0].len())), |op, want| resize(op, count(want.value)))
        .ways(&["pads and cuts at the end", "read-only", "pads and cuts at the start"])
        .fresh(NEW_ITEMS).showing(Shows::Part).pulling(Pull::Length);
    IS_EMPTY = Primitive::lens(|x| flag(x.values[0].is_empty()), |op, want| {
        let len = op.old(0)?.len();
        resize(op, if want.value.is_true() { 0 } else { len.max(1) })
    }).ways(&["clears the list, or adds an item", "read-only"]).fresh(NEW_ITEMS).showing(Shows::Part)
        .pulling(Pull::Through);
    FIRST = Primitive::lens(|x| x.option(x.values[0].item(0)), |op, want| put_at(op, Some(0), want.option(op.arena)))
        .ways(ONE_ITEM.split_at(5).0)
        .fresh(NEW_ITEMS).showing(Shows::Part).pulling(Pull::Through);
    LAST = Primitive::lens(
        |x| x.option(x.values[0].last()),
        |op, want| put_at(op, None, want.option(op.arena)),
    ).ways(ONE_ITEM.split_at(5).0).fresh(NEW_ITEMS).showing(Shows::Part).pulling(Pull::Last);
    GET = Primitive::lens(|x| x.option(x.values[0].item(x.count(1))), |op, want| {
        let index = count(op.read(1)?);
        put_at(op, Some(index), want.option(op.arena))
    }).ways(ONE_ITEM).fresh(NEW_ITEMS).showing(Shows::Part).pulling(Pull::Through);
    INDEX = Primitive::lens(|x| x.values[0].item(x.count(1)).ok_or(OUT_OF_BOUNDS), |op, want| {
        let index = count(op.read(1)?);
        put_at(op, Some(index), Some(want))
    }).ways(ONE_ITEM).fresh(NEW_ITEMS).partial().showing(Shows::Part);

    SUM = Primitive::reading(|x| fold(x, (0, -0.0), on_ints!(|a, b| a.checked_add(b)), |a, b| a + b)).partial();
    /// A signed number with each item added in turn. Unlike `start + sum`, it overflows where a loop does.
    ADD_EACH = Primitive::lens(|x| {
        let add = |total, item| combine(x, [total, item], on_ints!(|a, b| a.checked_add(b)), |a, b| a + b);
        x.values[1].iter().try_fold(x.values[0], add)
    }, |op, want| {
        let items = op.read(1)?;
        let start = want.value.int().and_then(|total| items.iter().try_fold(total, |rest, item| rest.checked_sub(item.int()?)));
        op.offer(0, start.map(Value::from_int), "is not a total that the loop can give")
    }).partial();
    PRODUCT = Primitive::reading(|x| fold(x, (1, 1.0), on_ints!(|a, b| a.checked_mul(b)), |a, b| a * b)).partial();
    MIN = Primitive::reading(|x| x.option(x.values[0].iter().min_by(by_order)));
    MAX = Primitive::reading(|x| x.option(x.values[0].iter().max_by(by_order)));
    CONTAINS = Primitive::reading(|x| flag(x.values[0].iter().any(|item| item.rust_equals(x.values[1]))));
    DEDUP = Primitive::reading(|x| x.list(x.items(0)?.chunk_by(|a, b| a.rust_equals(*b)).map(|run| run[0])));
    LIST_STARTS_WITH = Primitive::reading(|x| has_part(x, 0));
    LIST_ENDS_WITH = Primitive::reading(|x| has_part(x, x.values[0].len().saturating_sub(x.values[1].len())));
}

fn by_order<'a>(a: &Value<'a>, b: &Value<'a>) -> Ordering {
    a.compare(*b).unwrap_or(Ordering::Equal)
}

fn fold<'a>(
    x: &Operands<'_, 'a>,
    (int, real): (i128, f64),
    on_ints: OnInts,
    on_floats: fn(f64, f64) -> f64,
) -> Result<Value<'a>, Fault> {
    let start = if let Type::Float(_) = x.result_type() { float(x, real) } else { Value::from_int(int) };
    x.values[0].iter().try_fold(start, |total, item| combine(x, [total, item], on_ints, on_floats))
}

fn has_part<'a>(x: &Operands<'_, 'a>, start: usize) -> Result<Value<'a>, Fault> {
    let (list, part) = (x.values[0], x.values[1]);
    flag(part.len() <= list.len() && list.slice(start..start + part.len(), x.arena).rust_equals(part))
}

/// Puts a list of `items` into the first operand, which had `base` items.
pub(super) fn put_items<'a>(
    op: &mut Operation<'_, 'a>,
    items: &[Item<'a>],
    base: usize,
    want: Want<'a>,
) -> Outcome {
    op.put_want(0, &Want::edit(items, base, want.at().derived(op.arena), op.arena))
}

/// The items of `list` as an edit of its first `base`; the others are new.
fn as_edit<'a>(op: &Operation<'_, 'a>, list: Value<'a>, base: usize) -> Vec<Item<'a>> {
    let item = |(index, value)| {
        if index < base { Item::untouched(index, value) } else { Item::new(op.wanting(value)) }
    };
    list.iter().enumerate().map(item).collect()
}

fn resize(op: &mut Operation<'_, '_>, len: usize) -> Outcome {
    let old = op.old(0)?;
    let way = if old.len() == len { return op.keep(0, old) } else { op.way() };
    if way == 1 && !old.is_open() {
        return op.refuse(READ_ONLY);
    }
    let padded = op.padded(old, len)?;
    let mut items = as_edit(op, padded, if old.is_open() { 0 } else { old.len() });
    if way == 2 {
        let surplus = items.len() - len;
        items.drain(..surplus);
        items.rotate_right(len.saturating_sub(old.len()));
    }
    items.truncate(len);
    put_items(op, &items, old.len(), op.wanting(padded))?;
    op.recount(old)
}

/// Makes `content` the item at `index`, or the last one. Without a content, there is to be no such item.
fn put_at<'a>(op: &mut Operation<'_, 'a>, index: Option<usize>, content: Option<Want<'a>>) -> Outcome {
    let old = op.old(0)?;
    let at = index.unwrap_or(old.len().saturating_sub(1));
    let is_same = match (content, old.item(at)) {
        (Some(content), Some(item)) => content.mismatch(item, op.arena).is_none(),
        (content, item) => content.is_none() && item.is_none(),
    };
    // An item that only falls back on what is wanted could still change.
    let is_settled = |(content, item): (Want<'a>, _)| {
        content.is_met_exactly(item, op.arena) && !op.machine.may_be_a_guess(item)
    };
    let is_exact = content.zip(old.item(at)).is_none_or(is_settled);
    let way = match (is_same, is_exact) {
        (true, true) => return op.keep(0, old),
        // The item reads as it did, so it is neither inserted nor looked for.
        (true, false) => 0,
        (false, _) if content.is_some() && op.lacks_last_piece(old, index) => INSERTS,
        (false, _) => op.way(),
    };
    let Some(content) = content else {
        if matches!(way, 1 | 2 | 5) && !old.is_open() {
            return op.refuse("cannot become `None`");
        }
        let items = as_edit(op, old.slice(0..index.unwrap_or(0), op.arena), old.len());
        return put_items(op, &items, old.len(), op.wanting(old));
    };
    let equal =
        (way >= 4).then(|| old.iter().position(|item| content.mismatch(item, op.arena).is_none())).flatten();
    if way == 5 {
        let Some(equal) = equal else { return op.refuse("is not an item of the list") };
        return op.put_value(1, Value::from_len(equal));
    }
    if way == 2 && at >= old.len() && !old.is_open() {
        return op.refuse("is new, and this lens adds no items");
    }
    let is_new = index.is_some() && (old.is_open() || at >= old.len());
    let len = at.saturating_add(1 + usize::from(is_new && op.is_closed_by_separator(at)));
    let padded = op.padded(old, len)?;
    let mut items = as_edit(op, padded, if old.is_open() { 0 } else { old.len() });
    if way >= INSERTS && at < old.len() {
        let item = match equal {
            Some(equal) => items.remove(equal),
            None => Item::new(content.whole(content.at(), op.arena)),
        };
        items.insert(index.unwrap_or(items.len()), item);
    } else {
        let merged = op.machine.merged(Want::unchanged(items[at].want.value), content);
        items[at].want = if items[at].want.is_idle() && at < old.len() {
            merged
        } else {
            merged.whole(content.at(), op.arena)
        };
    }
    put_items(op, &items, old.len(), content)?;
    op.recount(old)
}
