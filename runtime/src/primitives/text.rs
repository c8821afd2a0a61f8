//! Parts of one text. What a part leaves out comes back byte for byte.

use super::operation::NO_WAY_BACK;
use super::{Fault, Operands, Operation, Primitive, flag, table};
use crate::machine::{Outcome, Want};
use crate::value::Value;

const PADDING: &[&str] = &["left padding", "right padding"];
const NO_MATCH: &[&str] = &["text for `None`"];

table! { TEXT:
    TRIM = trimming(|x| Ok(Value::Text(x.text(0).trim())));
    TRIM_START = trimming(|x| Ok(Value::Text(x.text(0).trim_start())));
    TRIM_END = trimming(|x| Ok(Value::Text(x.text(0).trim_end())));
    TRIM_MATCHES = trimming(|x| Ok(Value::Text(x.text(0).trim_start_matches(x.pattern(1)).trim_end_matches(x.pattern(1)))));
    TRIM_START_MATCHES = trimming(|x| Ok(Value::Text(x.text(0).trim_start_matches(x.pattern(1)))));
    TRIM_END_MATCHES = trimming(|x| Ok(Value::Text(x.text(0).trim_end_matches(x.pattern(1)))));
    STRIP_PREFIX = Primitive::lens(
        |x| x.option(x.text(0).strip_prefix(x.pattern(1)).map(Value::Text)),
        |op, want| put_match(op, want, |rest, prefix| vec![prefix, rest.text()]),
    ).fresh(NO_MATCH);
    STRIP_SUFFIX = Primitive::lens(
        |x| x.option(x.text(0).strip_suffix(x.pattern(1)).map(Value::Text)),
        |op, want| put_match(op, want, |rest, suffix| vec![rest.text(), suffix]),
    ).fresh(NO_MATCH);
    SPLIT_ONCE = Primitive::lens(|x| halves(x, x.text(0).split_once(x.pattern(1))), put_halves).fresh(NO_MATCH);
    RSPLIT_ONCE = Primitive::lens(|x| halves(x, x.text(0).rsplit_once(x.pattern(1))), put_halves).fresh(NO_MATCH);
    CHARS = Primitive::lens(|x| x.list(x.text(0).chars().map(Value::from_char)), |op, want| {
        op.put_value(0, op.string(&[&want.value.iter().filter_map(Value::char).collect::<String>()]))
    });
    FROM_CHARS = Primitive::lens(|x| x.string(&x.values[0].iter().filter_map(Value::char).collect::<String>()), |op, want| {
        op.put_value(0, Value::list(&want.value.text().chars().map(Value::from_char).collect::<Vec<_>>(), op.arena))
    });
    BYTES = Primitive::lens(|x| x.list(x.text(0).bytes().map(|byte| Value::from_int(byte.into()))), |op, want| {
        let bytes = want.value.iter().filter_map(|byte| u8::try_from(byte.int()?).ok()).collect();
        op.offer(0, String::from_utf8(bytes).map(|text| op.string(&[&text])), "is not UTF-8")
    });
    /// Runs backwards where swapping the two patterns undoes it, as it does for an escape.
    REPLACE = Primitive::lens(|x| {
        x.reserve(x.text(0).matches(x.pattern(1)).count(), x.pattern(2).len())?;
        x.string(&x.text(0).replace(x.pattern(1), x.pattern(2)))
    }, |op, want| {
        let (old, from, to, view) = (op.old(0)?, op.read_pattern(1)?, op.read_pattern(2)?, want.value.text());
        let undone = (!to.is_empty() && !from.is_empty()).then(|| op.string(&[&view.replace(to, from)]));
        op.offer(0, [Some(old), undone].into_iter().flatten(), NO_WAY_BACK)
    });

    STARTS_WITH = Primitive::reading(|x| flag(x.text(0).starts_with(x.pattern(1))));
    ENDS_WITH = Primitive::reading(|x| flag(x.text(0).ends_with(x.pattern(1))));
    TEXT_CONTAINS = Primitive::reading(|x| flag(x.text(0).contains(x.pattern(1))));
    TEXT_LEN = Primitive::reading(|x| Ok(Value::from_len(x.text(0).len())));
    TEXT_IS_EMPTY = Primitive::reading(|x| flag(x.text(0).is_empty()));
    TEXT_REPEAT = Primitive::reading(|x| {
        x.reserve(x.text(0).len(), x.count(1))?;
        x.string(&x.text(0).repeat(x.count(1)))
    }).partial();
}

const fn trimming(get: super::Get) -> Primitive {
    Primitive::lens(get, put_trimmed).fresh(PADDING)
}

/// Where `part`, a slice of `whole`, starts in it.
pub(super) fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr().saturating_sub(whole.as_ptr().addr()).min(whole.len())
}

fn put_trimmed<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (old, shown) = op.old_and_result()?;
    let (text, shown, view) = (old.text(), shown.text(), want.value.text());
    if shown == view && !old.is_open() {
        return op.put_value(0, old);
    }
    let (left, right) = if old.is_open() {
        (op.fresh(0)?.text(), op.fresh(1)?.text())
    } else if shown.is_empty() {
        // Nothing says which side the padding is on. It goes in front, up to the end of its line.
        text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()))
    } else {
        let start = offset(text, shown);
        (&text[..start], &text[start + shown.len()..])
    };
    let (layouts, arena) = ([[left, view, right], [view, left, right], [left, right, view]], op.arena);
    let candidates = layouts[..if shown.is_empty() { 3 } else { 1 }]
        .iter()
        .map(|parts| Value::Text(arena.alloc_str(&parts.concat())));
    op.offer(0, candidates, "has something at its start or end that would be trimmed away")
}

fn halves<'a>(x: &Operands<'_, 'a>, halves: Option<(&'a str, &'a str)>) -> Result<Value<'a>, Fault> {
    x.option(halves.map(|(left, right)| Value::pair(Value::Text(left), Value::Text(right), x.arena)))
}

fn put_halves<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (Some(pair), old) = (want.option(op.arena), op.old_and_result()?.1) else { return put_no_match(op) };
    let pair = Want { value: op.machine.unfolded(pair.value), ..pair };
    let old_half = |index: usize| old.option().map_or(Value::NONE, |old| old.fields()[index]);
    let at = match [0, 1].map(|index| pair.field(0, index, op.arena).mismatch(old_half(index), op.arena)) {
        [Some(only), None] | [None, Some(only)] => only,
        [Some(first), Some(_)] => first.enclosing(),
        [None, None] => want.at(),
    };
    op.blaming(at, |op| {
        put_match(op, want, |pair, separator| {
            vec![pair.fields()[0].text(), separator, pair.fields()[1].text()]
        })
    })
}

/// `Some` puts the text together from its parts and the pattern; `None` needs a text without the pattern.
fn put_match<'a>(
    op: &mut Operation<'_, 'a>,
    want: Want<'a>,
    parts: fn(Value<'a>, &'a str) -> Vec<&'a str>,
) -> Outcome {
    let pattern = op.read_pattern(1)?;
    match want.value.option() {
        Some(content) => op.offer(
            0,
            [op.string(&parts(content, pattern))],
            "would be cut elsewhere, as it contains the separator",
        ),
        None => put_no_match(op),
    }
}

/// Keeps the old text if the primitive makes `None` of it, and else calls for a new one.
pub(super) fn put_no_match(op: &mut Operation<'_, '_>) -> Outcome {
    let (old, result) = op.old_and_result()?;
    let text = if result.option().is_none() && !old.is_open() { old } else { op.fresh(0)? };
    op.offer(0, [text], NO_WAY_BACK)
}
