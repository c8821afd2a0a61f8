//! Lists that have an item for each item of other lists: `rev`, `enumerate` and `zip`.

use super::definition::{Shows, lens, table};
use super::forward::Pull;
use super::lists::put_items;
use super::operands::{Fault, Operands};
use super::operation::Operation;
use crate::core::value::{Shortcut, Value};
use crate::core::{Editor, Item, Origin, Outcome, Run, Want};
use crate::library::adapters::is_worth_adapting;
use crate::memory::Arena;

table! { ITEMWISE:
    REV = lens(get_rev, put_rev).aligning().pulling(Pull::Passes).showing(Shows::Reversed);
    ENUMERATE = lens(get_enumerate, put_enumerate).aligning().pulling(Pull::Passes).showing(Shows::Numbered);
    ZIP = lens(
        |x| x.list(x.values[0].iter().zip(x.values[1].iter()).map(|(a, b)| paired(a, b, x.arena))),
        put_zip,
    ).aligning().pulling(Pull::Stops).showing(Shows::Zipped);
}

fn reversed<'a>(list: Value<'a>, arena: &'a Arena) -> Value<'a> {
    let list = list.flat(arena);
    Value::collected((0..list.len()).rev().map(|index| list.at(index)), arena)
}

fn get_rev<'a>(x: &Operands<'_, 'a>) -> Result<Value<'a>, Fault> {
    let list = x.walked(0)?;
    if !is_worth_adapting(list) {
        return Ok(reversed(list, x.arena));
    }
    Ok(list.pieces().fold(Value::EMPTY, |after, piece| {
        let piece =
            x.machine.library.adapters.reversed(piece, x.arena).unwrap_or_else(|| reversed(piece, x.arena));
        piece.join(after, x.arena)
    }))
}

/// The runs of `want`, if it is an edit of what was made item by item of a long `list` of the user's.
fn long_edit<'a>(want: Want<'a>, list: Value<'a>) -> Option<Vec<(usize, Run<'a>)>> {
    list.borrowed_items().filter(|(_, all)| Shortcut::LongList(all.len()).is_taken())?;
    Some(want.edit_of(list.len())?.placed_runs().collect())
}

fn put_rev<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let list = op.old(0)?;
    let mirrored =
        |origin: Origin<'a>| origin.index().map_or(origin, |index| Origin::Kept(list.len() - 1 - index));
    if let Some(runs) = long_edit(want, list) {
        let mut editor = Editor::new(op.arena);
        for (position, run) in runs.into_iter().rev() {
            match run {
                Run::Untouched(first, len) => {
                    editor.keep_from(list, list.len() - first - len..list.len() - first)
                }
                Run::One(mask, origin) => editor.push(Item {
                    want: Want { value: want.value.at(position), mask },
                    origin: mirrored(origin),
                }),
            }
        }
        return op.put_want(0, &editor.finish(list.len(), want.at().derived(op.arena)));
    }
    let old = reversed(list, op.arena);
    let mut items = op.aligned(old).to_vec();
    items.reverse();
    items.iter_mut().for_each(|item| item.origin = mirrored(item.origin));
    put_items(op, &items, old.len(), want)
}

/// One half of a pair.
fn half_of<'a>(op: &Operation<'_, 'a>, pair: Item<'a>, half: usize) -> Item<'a> {
    let want = Want { value: op.machine.unfolded(pair.want.value), ..pair.want }.field(0, half, op.arena);
    match pair.origin {
        Origin::Kept(_) => Item { want, ..pair },
        _ => Item::new(if want.is_idle() { op.wanting(want.value) } else { want }),
    }
}

fn get_enumerate<'a>(x: &Operands<'_, 'a>) -> Result<Value<'a>, Fault> {
    let numbered = |list: Value<'a>, first: usize| {
        let pairs = (first..).zip(list.iter()).map(|(at, item)| paired(Value::from_len(at), item, x.arena));
        Value::collected(pairs, x.arena)
    };
    if !is_worth_adapting(x.values[0]) {
        return Ok(numbered(x.values[0], 0));
    }
    Ok(x.values[0].pieces().fold(Value::EMPTY, |before, piece| {
        let lent = x.machine.library.adapters.numbered(piece, before.len(), x.arena);
        before.join(lent.unwrap_or_else(|| numbered(piece, before.len())), x.arena)
    }))
}

fn put_enumerate<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (list, old) = op.old_and_result()?;
    let mut editor = Editor::new(op.arena);
    let unnumbered = |op: &mut Operation<'_, 'a>, position, pair| {
        let index = half_of(op, pair, 0).want;
        op.machine.expect(index, Value::from_len(position), "is not the position of its item")?;
        Ok(half_of(op, pair, 1))
    };
    match long_edit(want, list) {
        Some(runs) => {
            for (position, run) in runs {
                match run {
                    Run::Untouched(first, len) => editor.keep_from(list, first..first + len),
                    Run::One(mask, origin) => {
                        let pair = Item { want: Want { value: want.value.at(position), mask }, origin };
                        editor.push(unnumbered(op, position, pair)?);
                    }
                }
            }
        }
        None => {
            for (position, pair) in op.aligned(old).items().enumerate() {
                editor.push(unnumbered(op, position, pair)?);
            }
        }
    }
    op.put_want(0, &editor.finish(old.len(), want.at().derived(op.arena)))
}

fn put_zip<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    if op.is_fixed(0) && op.is_fixed(1) {
        return op.check("differs from a value that the lens cannot change");
    }
    let lists = [op.old(0)?, op.old(1)?];
    let old = Value::collected(
        lists[0].iter().zip(lists[1].iter()).map(|(a, b)| Value::pair(a, b, op.arena)),
        op.arena,
    );
    let pairs = op.aligned(old).to_vec();
    for (half, list) in lists.into_iter().enumerate() {
        let mut items: Vec<_> = pairs.iter().map(|&pair| half_of(op, pair, half)).collect();
        if op.is_fixed(half) && items.len() <= list.len() {
            for (item, actual) in items.iter().zip(list.iter()) {
                op.machine.expect(item.want, actual, "differs from a value that the lens cannot change")?;
            }
            let other_is_longer = lists[1 - half].len() > old.len() && items.len() < list.len();
            if !other_is_longer {
                continue;
            }
        }
        items.extend(
            list.iter().enumerate().skip(old.len()).map(|(index, item)| Item::untouched(index, item)),
        );
        op.put_want(half, &Want::edit(&items, list.len(), want.at(), op.arena))?;
    }
    Ok(())
}

/// The pair, unless one of the two is the mark of an item that fails.
fn paired<'a>(a: Value<'a>, b: Value<'a>, arena: &'a Arena) -> Value<'a> {
    [a, b].into_iter().find(Value::is_mark).unwrap_or_else(|| Value::pair(a, b, arena))
}
