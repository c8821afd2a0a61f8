//! Cuts of a text at a pattern, which it may lack.
//!
//! A text without the pattern is hidden whole, and so is a piece that the view leaves out. Adding or removing
//! the pattern keeps them.

use super::definition::{Definition, Get, Put, Shows, lens, table};
use super::operands::{Fault, Operands};
use super::operation::{NO_WAY_BACK, Operation};
use crate::core::value::Value;
use crate::core::{Outcome, Want};
use crate::library::hidden::remains_of;

table! { CUTS:
    STRIP_PREFIX = cutting(
        |x| x.option(x.text(0).strip_prefix(x.pattern(1)).map(Value::Text)),
        |op, want| put_cut(op, want, |rest, prefix| [prefix, rest[0], ""]),
    );
    STRIP_SUFFIX = cutting(
        |x| x.option(x.text(0).strip_suffix(x.pattern(1)).map(Value::Text)),
        |op, want| put_cut(op, want, |rest, suffix| ["", rest[0], suffix]),
    );
    SPLIT_ONCE = cutting(|x| halves(x, x.text(0).split_once(x.pattern(1))), put_halves);
    RSPLIT_ONCE = cutting(|x| halves(x, x.text(0).rsplit_once(x.pattern(1))), put_last_halves);
}

/// The way of a cut that lets go of any hidden text.
const DROPS_ALL: u32 = 2;

/// Makes a text of its pieces and the pattern.
type Layout = for<'a> fn(&[&'a str], &'a str) -> [&'a str; 3];

const fn cutting(get: Get, put: Put) -> Definition {
    lens(get, put)
        .ways(&["is kept", "may be dropped", "may be dropped, with the text around it"])
        .fresh(&["text for `None`"])
        .showing(Shows::Cut)
}

fn halves<'a>(x: &Operands<'_, 'a>, halves: Option<(&'a str, &'a str)>) -> Result<Value<'a>, Fault> {
    x.option(halves.map(|(left, right)| Value::pair(Value::Text(left), Value::Text(right), x.arena)))
}

fn put_halves<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let layout: Layout = |halves, separator| [halves[0], separator, halves[1]];
    let Some(pair) = want.option(op.arena) else { return put_cut(op, want, layout) };
    let (pair, old) = (Want { value: op.machine.unfolded(pair.value), ..pair }, op.old_and_result()?.1);
    let old_half = |index: usize| old.option().map_or(Value::NONE, |old| old.fields()[index]);
    let at = match [0, 1].map(|index| pair.field(0, index, op.arena).mismatch(old_half(index), op.arena)) {
        [Some(only), None] | [None, Some(only)] => only,
        [Some(first), Some(_)] => first.enclosing(),
        [None, None] => want.at(),
    };
    op.blaming(at, |op| put_cut(op, want, layout))
}

/// As [`put_halves`]. A value that the text lacks is added to all of it, if nothing depends on the first half.
fn put_last_halves<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (separator, (old, result)) = (op.read_pattern(1)?, op.old_and_result()?);
    let (Some(new), Some(halves)) = (want.option(op.arena), result.option()) else {
        return put_halves(op, want);
    };
    if !new.field(0, 0, op.arena).is_idle()
        || !op.machine.library.texts.lacks_last_value(halves.fields()[1].text(), Some(separator))
    {
        return put_halves(op, want);
    }
    let added = op.string(&[old.text(), separator, new.value.fields()[1].text()]);
    op.split(NO_WAY_BACK, |op, candidate| match candidate {
        0 => Some(op.offer(0, [added], CUT_ELSEWHERE)),
        1 => Some(put_halves(op, want)),
        _ => None,
    })
}

fn put_cut<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>, layout: Layout) -> Outcome {
    let (pattern, (old, result)) = (op.read_pattern(1)?, op.old_and_result()?);
    let Some(content) = want.value.option().map(|content| op.machine.unfolded(content)) else {
        return remove_pattern(op, old, result);
    };
    let values = if content.data().is_some() { content.fields() } else { std::slice::from_ref(&content) };
    let pieces: Vec<_> = values.iter().map(|piece| piece.text()).collect();
    let text = old.text();
    let is_hidden = result.option().is_none() && !old.is_open() && !op.machine.library.texts.is_shown(text);
    let is_kept = pieces.iter().any(|piece| piece.starts_with(text) || piece.ends_with(text));
    let is_free = !is_hidden || text.is_empty() || (is_kept && !values.iter().any(|piece| piece.is_loose()));
    let anew = op.string(&layout(&pieces, pattern));
    if is_free || op.waives(old) {
        return op.offer(0, [anew], CUT_ELSEWHERE);
    }
    let lodged = |place: usize| {
        let mut pieces = pieces.clone();
        pieces[place] = text;
        op.string(&layout(&pieces, pattern))
    };
    let mut candidates: Vec<_> =
        (0..pieces.len()).filter(|&place| values[place].is_loose()).map(lodged).collect();
    candidates.extend((is_kept || text.trim().is_empty()).then_some(anew));
    op.verify(0, anew, CUT_ELSEWHERE)?;
    op.offer_or_lose(candidates, "the text that is there", old)
}

const CUT_ELSEWHERE: &str = "would be cut elsewhere, as it contains the separator";

/// What stays is the piece that the view did not show.
fn remove_pattern<'a>(op: &mut Operation<'_, 'a>, old: Value<'a>, result: Value<'a>) -> Outcome {
    let (Some(remains), Some(_), false) =
        (remains_of(op.machine, old.text(), result), result.option(), old.is_open())
    else {
        return put_no_match(op);
    };
    let (hidden, is_blank) = (Value::Text(remains.text), remains.text.trim().is_empty());
    // A waiver for the piece that was partly shown does not cover one that was hidden whole.
    if !is_blank && (remains.is_all || op.way() == DROPS_ALL) && op.waives(hidden) {
        return put_no_match(op);
    } else if !remains.is_all && !op.waives(old) {
        return op.offer_or_lose([], "the rest of the text", old);
    } else if is_blank {
        // Another arm may show the same text without its mark.
        let bare = result.option().filter(|piece| !piece.text().is_empty());
        return op.split(NO_WAY_BACK, |op, candidate| match candidate {
            0 => Some(put_no_match(op)),
            1 => bare.map(|bare| op.offer(0, [bare], NO_WAY_BACK)),
            _ => None,
        });
    }
    op.offer_or_lose([hidden], "the rest of the text", hidden)
}

/// Keeps the old text if the primitive makes `None` of it, and else calls for a new one.
pub(super) fn put_no_match(op: &mut Operation<'_, '_>) -> Outcome {
    let (old, result) = op.old_and_result()?;
    let text = if result.option().is_none() && !old.is_open() { old } else { op.fresh(0)? };
    op.offer(0, [text], NO_WAY_BACK)
}
