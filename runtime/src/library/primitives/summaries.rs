//! One value for a whole list, with the ways back that only an example can select.

use super::arithmetic::{combine, on_ints};
use super::definition::{lens, reading, table};
use super::lists::{SUM, put_items};
use super::operands::{count, flag};
use super::operation::{Operation, READ_ONLY};
use crate::core::value::Value;
use crate::core::{Item, Origin, Outcome, Want};
use crate::library::terms::{FloatType, Step, Type};

/// The way of [`ANY_TRUE`] that changes no item.
const RESIZES: u32 = 4;

table! { SUMMARIES:
    TOTAL = lens(|x| (SUM.get)(x), put_total)
        .ways(&["read-only", "the last item takes the difference", "the first item takes the difference"])
        .partial();
    ANY_TRUE = lens(|x| flag(x.values[0].iter().any(Value::is_true)), put_any)
        .ways(&["read-only", "changes every item", "changes as few items as it can, the first", "changes as few items as it can, the last", "adds an item, or removes some"]);
    FIRST_TRUE = lens(|x| x.option(x.values[0].iter().position(Value::is_true).map(Value::from_len)), put_first)
        .ways(&["read-only", "holds for that item alone", "holds for that item, and later ones stay"]);

    /// One field of each item.
    COLUMN = reading(|x| {
        let step = Step::Field(0, x.count(1) as u32);
        x.list(x.values[0].iter().filter_map(|item| item.part(step, x.arena)))
    });
    /// The sum of the product of two fields of each item.
    SUM_OF_PRODUCTS = reading(|x| {
        let zero = if matches!(x.result_type(), Type::Float(_)) { Value::Float(0.0) } else { Value::from_int(0) };
        x.values[0].iter().try_fold(zero, |total, item| {
            let factors = [1, 2].map(|at| item.part(Step::Field(0, x.count(at) as u32), x.arena).unwrap_or(zero));
            let product = combine(x, factors, on_ints!(|a, b| a.checked_mul(b)), |a, b| a * b)?;
            combine(x, [total, product], on_ints!(|a, b| a.checked_add(b)), |a, b| a + b)
        })
    }).partial();
    COUNT_TRUE = reading(|x| Ok(Value::from_len(x.values[0].iter().filter(|item| item.is_true()).count())));
    MAX_OR_ZERO = reading(|x| Ok(Value::from_int(x.values[0].iter().filter_map(Value::int).max().unwrap_or(0))));
}

/// The old list and the way back, unless there is nothing more to do.
fn opening<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome<Option<(Value<'a>, Value<'a>, u32)>> {
    let (old, result) = op.old_and_result()?;
    if want.mismatch(result, op.arena).is_none() {
        return op.keep(0, old).map(|()| None);
    }
    match op.way() {
        0 => op.refuse(READ_ONLY),
        _ if old.is_empty() => op.refuse("is computed from a list that has no item to change"),
        way => Ok(Some((old, result, way))),
    }
}

/// Puts the list in which `changed` has replaced some items.
fn put_changed<'a>(
    op: &mut Operation<'_, 'a>,
    old: Value<'a>,
    want: Want<'a>,
    changed: impl Fn(usize) -> Option<Value<'a>>,
) -> Outcome {
    let item = |(index, own): (usize, Value<'a>)| match changed(index).filter(|new| !new.equals(own)) {
        Some(new) => Item { want: op.wanting(new), origin: Origin::Kept(index) },
        None => Item::untouched(index, own),
    };
    let items: Vec<_> = old.iter().enumerate().map(item).collect();
    put_items(op, &items, old.len(), want)?;
    op.check("would not read back the same")
}

fn put_total<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let Some((old, total, way)) = opening(op, want)? else { return Ok(()) };
    let place = if way == 1 { old.len() - 1 } else { 0 };
    let item = match (old.at(place).settled(), total.settled(), want.value.settled(), op.result_type()) {
        (Value::Float(item), Value::Float(total), Value::Float(wanted), ty) => {
            let item = wanted - (total - item);
            let is_single = matches!(ty, Type::Float(FloatType::F32));
            Some(Value::Float(if is_single { (item as f32).into() } else { item }))
        }
        (item, total, wanted, Type::Int(int)) => (|| {
            let item = wanted.int()?.checked_sub(total.int()?.checked_sub(item.int()?)?)?;
            int.holds(item).then(|| Value::from_int(item))
        })(),
        _ => None,
    };
    let Some(item) = item else { return op.refuse("differs by more than one item can take") };
    put_changed(op, old, want, |index| (index == place).then_some(item))
}

fn put_any<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    if op.way() == RESIZES {
        return put_member(op, want);
    }
    let Some((old, _, way)) = opening(op, want)? else { return Ok(()) };
    let only = [None, None, Some(0), Some(old.len() - 1)][way as usize].filter(|_| want.value.is_true());
    put_changed(op, old, want, |index| only.is_none_or(|only| only == index).then_some(want.value))
}

fn put_member<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (old, result) = op.old_and_result()?;
    if result.equals(want.value) {
        return op.keep(0, old);
    }
    let others = old
        .iter()
        .enumerate()
        .filter(|(_, flag)| !flag.is_true())
        .map(|(index, flag)| Item::untouched(index, flag));
    let items: Vec<_> =
        others.chain(want.value.is_true().then(|| Item::new(op.wanting(want.value)))).collect();
    put_items(op, &items, old.len(), want)
}

fn put_first<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let Some((old, _, way)) = opening(op, want)? else { return Ok(()) };
    let place = want.value.option().map(count);
    if place.is_some_and(|place| place >= old.len()) {
        return op.refuse("is past the end of the list");
    }
    let is_changed = |index| way == 1 || place.is_none_or(|place| index <= place);
    put_changed(op, old, want, |index| is_changed(index).then(|| Value::from_bool(Some(index) == place)))
}
