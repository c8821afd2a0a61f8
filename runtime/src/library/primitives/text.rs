//! Parts of one text. What a part leaves out comes back byte for byte.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::definition::{Definition, Get, Role, Shows, lens, reading, table};
use super::operands::flag;
use super::operation::{NO_WAY_BACK, Operation};
use crate::core::value::Value;
use crate::core::{Outcome, Want};

const TRIMMED_AWAY: &str = "has something at its start or end that would be trimmed away";
const PADDING: &[&str] = &["left padding", "right padding"];

table! { TEXT:
    TRIM = trimming(|x| Ok(Value::Text(x.text(0).trim())));
    TRIM_START = trimming(|x| Ok(Value::Text(x.text(0).trim_start())));
    TRIM_END = trimming(|x| Ok(Value::Text(x.text(0).trim_end())));
    TRIM_MATCHES = lens(
        |x| Ok(Value::Text(x.text(0).trim_start_matches(x.pattern(1)).trim_end_matches(x.pattern(1)))),
        |op, want| {
            let quote = op.read_pattern(1)?;
            put_trimmed(op, want, &|text| text.matches(quote).count().div_ceil(2) * quote.len())
        },
    ).fresh(PADDING).showing(Shows::Pieces);
    TRIM_START_MATCHES = trimming(|x| Ok(Value::Text(x.text(0).trim_start_matches(x.pattern(1)))));
    TRIM_END_MATCHES = trimming(|x| Ok(Value::Text(x.text(0).trim_end_matches(x.pattern(1)))));
    /// The first operand, which trims both ends of the second `char` by `char`. It fills a pair of quotes.
    TRIMMED_BY_CHARS = lens(|x| Ok(x.values[0]), |op, want| {
        let (shown, whole) = (op.old(0)?.text(), op.old(1)?.text());
        let pairs = ["\"\"", "''", "``", "()", "[]", "{}", "<>"];
        let middle = pairs.iter().find_map(|pair| whole.find(pair)).filter(|_| shown.is_empty() && !want.value.text().is_empty());
        let Some((left, right)) = middle.map(|at| whole.split_at(at + 1)) else { return op.put_want(0, &want) };
        op.put_value(1, op.string(&[left, want.value.text(), right]))?;
        op.check(TRIMMED_AWAY)
    }).showing(Shows::First);
    CHARS = lens(|x| x.list(x.text(0).chars().map(Value::from_char)), |op, want| {
        op.put_value(0, op.string(&[&want.value.iter().filter_map(Value::char).collect::<String>()]))
    }).acting(Role::Letters);
    FROM_CHARS = lens(|x| x.string(&x.values[0].iter().filter_map(Value::char).collect::<String>()), |op, want| {
        op.put_value(0, Value::list(&want.value.text().chars().map(Value::from_char).collect::<Vec<_>>(), op.arena))
    });
    BYTES = lens(|x| x.list(x.text(0).bytes().map(|byte| Value::from_int(byte.into()))), |op, want| {
        op.offer(0, String::from_utf8(bytes_of(want.value)).map(|text| op.string(&[&text])), "is not UTF-8")
    });
    FROM_UTF8 = lens(|x| {
        let text = String::from_utf8(bytes_of(x.values[0])).ok();
        x.option(text.map(|text| x.string(&text)).transpose()?)
    }, |op, want| match want.value.option() {
        Some(text) => put_as_bytes(op, text.text()),
        None => op.check(NO_WAY_BACK),
    });
    FROM_UTF8_LOSSY = lens(|x| x.string(&String::from_utf8_lossy(&bytes_of(x.values[0]))), |op, want| {
        let old = op.old(0)?;
        match String::from_utf8_lossy(&bytes_of(old)) {
            shown if shown == want.value.text() => op.keep(0, old),
            Cow::Owned(_) if want.value.text().contains(char::REPLACEMENT_CHARACTER) => op.offer_or_lose([], "the bytes that are not UTF-8", old),
            _ => put_as_bytes(op, want.value.text()),
        }
    });
    /// Runs backwards where swapping the two patterns undoes it, as it does for an escape.
    REPLACE = lens(|x| {
        x.reserve(x.text(0).matches(x.pattern(1)).count(), x.pattern(2).len())?;
        x.string(&x.text(0).replace(x.pattern(1), x.pattern(2)))
    }, |op, want| {
        let (old, from, to, view) = (op.old(0)?, op.read_pattern(1)?, op.read_pattern(2)?, want.value.text());
        if to.is_empty() || from.is_empty() {
            return op.offer(0, [old], NO_WAY_BACK);
        }
        let [front, middle, back] = around_edit(old.text(), (from, to), view);
        let undone = [[front, &middle.replace(to, from), back], ["", &view.replace(to, from), ""]];
        let (undone, is_normal_form) = (undone.map(|parts| op.string(&parts)), !to.contains(from));
        op.offer_or_nearest(0, [old, undone[0], undone[1]], || is_normal_form.then_some(undone[0]), NO_WAY_BACK)
    });

    STARTS_WITH = reading(|x| flag(x.text(0).starts_with(x.pattern(1)))).showing(Shows::Test);
    ENDS_WITH = reading(|x| flag(x.text(0).ends_with(x.pattern(1)))).showing(Shows::Test);
    TEXT_CONTAINS = reading(|x| flag(x.text(0).contains(x.pattern(1)))).showing(Shows::Test);
    TEXT_LEN = reading(|x| Ok(Value::from_len(x.text(0).len()))).showing(Shows::Test);
    TEXT_IS_EMPTY = reading(|x| flag(x.text(0).is_empty())).showing(Shows::Test);
    TEXT_REPEAT = reading(|x| {
        x.reserve(x.text(0).len(), x.count(1))?;
        x.string(&x.text(0).repeat(x.count(1)))
    }).partial();
}

const fn trimming(get: Get) -> Definition {
    // Nothing says which side white space is on. It goes in front, up to the end of its line.
    lens(get, |op, want| put_trimmed(op, want, &|text| text.find(['\r', '\n']).unwrap_or(text.len())))
        .fresh(PADDING)
        .showing(Shows::Pieces)
}

/// Where `part`, a slice of `whole`, starts in it.
pub(super) fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr().saturating_sub(whole.as_ptr().addr()).min(whole.len())
}

/// `middle` says where the value stands in a text that is all padding.
fn put_trimmed<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>, middle: &dyn Fn(&str) -> usize) -> Outcome {
    if op.machine.library.tolerance.is_on
        && let Some(normal) =
            op.result_with(0, want.value)?.filter(|normal| normal.text() != want.value.text())
        && op.tolerates()
    {
        let normal = op.wanting(normal);
        return op.wanted(normal, |op| put_trimmed(op, normal, middle));
    }
    let (old, shown) = op.old_and_result()?;
    let (text, shown, view) = (old.text(), shown.text(), want.value.text());
    if shown == view && !old.is_open() {
        return op.put_value(0, old);
    }
    let (left, right) = if old.is_open() {
        (op.fresh(0)?.text(), op.fresh(1)?.text())
    } else if shown.is_empty() {
        text.split_at(middle(text))
    } else {
        let start = offset(text, shown);
        (&text[..start], &text[start + shown.len()..])
    };
    let (layouts, arena) = ([[left, view, right], [view, left, right], [left, right, view]], op.arena);
    let candidates = layouts[..if shown.is_empty() { 3 } else { 1 }]
        .iter()
        .map(|parts| Value::Text(arena.alloc_str(&parts.concat())));
    op.offer(0, candidates, TRIMMED_AWAY)
}

/// The start of `old` that still reads as `view` starts, the rest of the view, and the same for the end.
/// A text can hold both patterns, and the view does not show which stood where.
fn around_edit<'a>(old: &'a str, (from, to): (&str, &'a str), mut view: &'a str) -> [&'a str; 3] {
    let (mut pieces, mut start) = (VecDeque::new(), 0);
    for (end, replaced) in old.match_indices(from).map(|(at, _)| (at, true)).chain([(old.len(), false)]) {
        pieces.extend(old[start..end].split_inclusive(|_| true).map(|letter| (letter, letter.len())));
        pieces.extend(replaced.then_some((to, from.len())));
        start = end + from.len();
    }
    let (mut front, mut back) = (0, old.len());
    while let Some((rest, len)) =
        pieces.front().and_then(|(shown, len)| Some((view.strip_prefix(shown)?, len)))
    {
        (view, front) = (rest, front + len);
        pieces.pop_front();
    }
    while let Some((rest, len)) =
        pieces.pop_back().and_then(|(shown, len)| Some((view.strip_suffix(shown)?, len)))
    {
        (view, back) = (rest, back - len);
    }
    [&old[..front], view, &old[back..]]
}

fn bytes_of(list: Value<'_>) -> Vec<u8> {
    list.iter().filter_map(|byte| u8::try_from(byte.int()?).ok()).collect()
}

fn put_as_bytes(op: &mut Operation<'_, '_>, text: &str) -> Outcome {
    op.put_value(
        0,
        Value::list(&text.bytes().map(|byte| Value::from_int(byte.into())).collect::<Vec<_>>(), op.arena),
    )
}
