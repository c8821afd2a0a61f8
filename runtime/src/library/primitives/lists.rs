//! Single items of lists, and what is computed from a whole list.

use std::cmp::Ordering;
use std::ops::Range;

use super::arithmetic::{OnInts, combine, float, on_ints};
use super::definition::{Shows, lens, reading, table};
use super::forward::Pull;
use super::operands::{Fault, Operands, count, flag};
use super::operation::{Operation, READ_ONLY};
use crate::core::value::{Shortcut, Value};
use crate::core::{Editor, Item, Outcome, Want};
use crate::library::hidden::refuse_loss;
use crate::library::terms::{Expr, Place, Step, Type};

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
    LEN = lens(|x| Ok(Value::from_len(x.values[0].len())), |op, want| resize(op, count(want.value)))
        .ways(&["pads and cuts at the end", "read-only", "pads and cuts at the start"])
        .fresh(NEW_ITEMS).pulling(Pull::Length).showing(Shows::Count);
    IS_EMPTY = lens(|x| flag(x.values[0].is_empty()), |op, want| {
        let len = op.old(0)?.len();
        resize(op, if want.value.is_true() { 0 } else { len.max(1) })
    }).ways(&["clears the list, or adds an item", "read-only"]).fresh(NEW_ITEMS)
        .pulling(Pull::Through).showing(Shows::Count);
    FIRST = lens(|x| x.option(x.values[0].item(0)), |op, want| put_at(op, Some(0), want.option(op.arena)))
        .ways(ONE_ITEM.split_at(5).0)
        .fresh(NEW_ITEMS).pulling(Pull::Through).showing(Shows::Item);
    LAST = lens(
        |x| x.option(x.values[0].last()),
        |op, want| put_at(op, None, want.option(op.arena)),
    ).ways(ONE_ITEM.split_at(5).0).fresh(NEW_ITEMS).pulling(Pull::Last).showing(Shows::LastItem);
    GET = lens(|x| x.option(x.values[0].item(x.count(1))), |op, want| {
        let index = count(op.read(1)?);
        put_at(op, Some(index), want.option(op.arena))
    }).ways(ONE_ITEM).fresh(NEW_ITEMS).pulling(Pull::Through).showing(Shows::Item);
    INDEX = lens(|x| x.values[0].item(x.count(1)).ok_or(OUT_OF_BOUNDS), |op, want| {
        let index = count(op.read(1)?);
        put_at(op, Some(index), Some(want))
    }).ways(ONE_ITEM).fresh(NEW_ITEMS).partial().showing(Shows::ItemAt);

    SUM = reading(|x| fold(x, (0, -0.0), on_ints!(|a, b| a.checked_add(b)), |a, b| a + b)).partial();
    /// A signed number with each item added in turn. Unlike `start + sum`, it overflows where a loop does.
    ADD_EACH = lens(|x| {
        let add = |total, item| combine(x, [total, item], on_ints!(|a, b| a.checked_add(b)), |a, b| a + b);
        x.values[1].iter().try_fold(x.values[0], add)
    }, |op, want| {
        let items = op.read(1)?;
        let start = want.value.int().and_then(|total| items.iter().try_fold(total, |rest, item| rest.checked_sub(item.int()?)));
        op.offer(0, start.map(Value::from_int), "is not a total that the loop can give")
    }).partial();
    PRODUCT = reading(|x| fold(x, (1, 1.0), on_ints!(|a, b| a.checked_mul(b)), |a, b| a * b)).partial();
    MIN = reading(|x| x.option(x.values[0].iter().min_by(by_order)));
    MAX = reading(|x| x.option(x.values[0].iter().max_by(by_order)));
    CONTAINS = reading(|x| flag(x.values[0].iter().any(|item| item.rust_equals(x.values[1]))));
    /// Whether a list of signs has a zero, and its place. Only std's own search agrees with std on one that is
    /// out of order.
    BISECT = reading(|x| {
        let place = x.walked(0)?.items(x.arena).binary_search_by(|sign| by_order(sign, &Value::from_int(0)));
        Ok(Value::pair(Value::from_bool(place.is_ok()), Value::from_len(place.unwrap_or_else(|at| at)), x.arena))
    });
    DEDUP = reading(|x| x.list(x.walked(0)?.items(x.arena).chunk_by(|a, b| a.rust_equals(*b)).map(|run| run[0])));
    LIST_STARTS_WITH = reading(|x| has_part(x, 0));
    LIST_ENDS_WITH = reading(|x| has_part(x, x.values[0].len().saturating_sub(x.values[1].len())));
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

/// An edit of the first operand under way. The items of `padded` from `kept` on are new.
struct Splice<'a> {
    editor: Editor<'a>,
    padded: Value<'a>,
    kept: usize,
    base: usize,
}

impl<'a> Splice<'a> {
    fn new(op: &Operation<'_, 'a>, old: Value<'a>, padded: Value<'a>) -> Self {
        Self {
            editor: Editor::new(op.arena),
            padded,
            kept: if old.is_open() { 0 } else { old.len() },
            base: old.len(),
        }
    }

    fn item(&self, op: &Operation<'_, 'a>, index: usize) -> Item<'a> {
        let value = self.padded.at(index);
        if index < self.kept { Item::untouched(index, value) } else { Item::new(op.wanting(value)) }
    }

    fn copy(&mut self, op: &Operation<'_, 'a>, range: Range<usize>) {
        let middle = self.kept.clamp(range.start, range.end.max(range.start));
        self.editor.keep_from(self.padded, range.start..middle);
        (middle..range.end).for_each(|index| self.editor.push(self.item(op, index)));
    }

    fn put(self, op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
        op.put_want(0, &self.editor.finish(self.base, want.at().derived(op.arena)))
    }
}

fn resize(op: &mut Operation<'_, '_>, len: usize) -> Outcome {
    let old = op.old(0)?;
    let way = if old.len() == len { return op.keep(0, old) } else { op.way() };
    if way == 1 && !old.is_open() {
        return op.refuse(READ_ONLY);
    }
    op.note_recount();
    let padded = op.padded(old, len)?;
    let mut splice = Splice::new(op, old, padded);
    if way == 2 {
        splice.copy(op, old.len()..padded.len());
        splice.copy(op, padded.len() - len..old.len());
    } else {
        splice.copy(op, 0..len);
    }
    splice.put(op, op.wanting(padded))?;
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
        if !old.is_open() && old.len() > at && op.arity() > 1 && is_optional(op, 1) {
            return Err(refuse_loss(op.machine, op.wanting(old).at(), "the items from that index on", old));
        }
        let mut splice = Splice { kept: old.len(), ..Splice::new(op, old, old) };
        splice.copy(op, 0..index.unwrap_or(0));
        return splice.put(op, op.wanting(old));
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
    if let Some(item) = old.item(at).filter(|_| way < INSERTS && is_written_piecemeal(op, old)) {
        let merged = op.machine.merged(Want::unchanged(item), content);
        return op.put_want(0, &content.derive(old.with_item(at, merged.value, op.arena), op.arena));
    }
    let is_new = index.is_some() && (old.is_open() || at >= old.len());
    let len = at.saturating_add(1 + usize::from(is_new && op.is_closed_by_separator(at)));
    let padded = op.padded(old, len)?;
    let (mut splice, end) = (Splice::new(op, old, padded), padded.len());
    // The item, the place that it leaves, and how many of the others come before it.
    let (item, taken, place) = if way >= INSERTS && at < old.len() {
        let new = || Item::new(content.whole(content.at(), op.arena));
        (equal.map_or_else(new, |equal| splice.item(op, equal)), equal.unwrap_or(end), index.unwrap_or(end))
    } else {
        let own = splice.item(op, at);
        let merged = op.machine.merged(Want::unchanged(own.want.value), content);
        let is_edit = own.want.is_idle() && at < old.len();
        (Item { want: if is_edit { merged } else { merged.whole(content.at(), op.arena) }, ..own }, at, at)
    };
    let cut = end.min(place + usize::from(taken <= place));
    splice.copy(op, 0..cut.min(taken));
    splice.copy(op, end.min(taken + 1)..cut);
    splice.editor.push(item);
    splice.copy(op, cut..taken);
    splice.copy(op, end.min(cut.max(taken + 1))..end);
    splice.put(op, content)?;
    op.recount(old)
}

/// Whether the `list` is a long one of the source that has been written to before, as in a join. Nothing needs the
/// origins of its items, and listing them anew for each write would be quadratic.
fn is_written_piecemeal<'a>(op: &mut Operation<'_, 'a>, list: Value<'a>) -> bool {
    let program = op.machine.program;
    Shortcut::LongList(list.len()).is_taken()
        && program.library.parts.calls.is_none()
        && matches!(op.operand(0), Expr::Place(Place(slot, _)) if usize::from(*slot) < program.fixed.len())
        && op.is_decided(0)
}

/// Whether the operand is the content of a `Some` in the source, as a selection is, which can itself be cleared.
fn is_optional(op: &Operation<'_, '_>, index: usize) -> bool {
    matches!(op.operand(index), Expr::Place(Place(_, [.., Step::Field(1, 0)]))) && !op.is_fixed(index)
}
