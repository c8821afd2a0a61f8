//! Text that is cut at byte positions, or at any of several characters.

use std::ops::Range;

use super::definition::{Shows, lens, reading, table};
use super::delimited::{HAS_SEPARATOR, NO_PIECES};
use super::operands::{Fault, count, flag};
use super::operation::Operation;
use crate::core::value::Value;
use crate::core::{Outcome, Want};

const OUT_OF_TEXT: Fault = Fault::Panic("a slice lies outside its text, or inside a character");

table! { SLICES:
    TEXT_SLICE = lens(|x| x.text(0).get(x.count(1)..x.count(2)).map(Value::Text).ok_or(OUT_OF_TEXT), |op, want| {
        let range = count(op.read(1)?)..count(op.read(2)?);
        if op.is_fixed(1) && op.is_fixed(2) && want.value.text().len() != range.len() {
            return op.refuse("does not have the length of the slice");
        }
        put_slice(op, want, range)
    }).partial().showing(Shows::Slice);
    /// `text[start..]`, which can change its length.
    TEXT_SLICE_FROM = lens(|x| x.text(0).get(x.count(1)..).map(Value::Text).ok_or(OUT_OF_TEXT), |op, want| {
        let start = count(op.read(1)?);
        put_slice(op, want, start..usize::MAX)
    }).partial().showing(Shows::Slice);
    SPLIT_INCLUSIVE = lens(|x| x.list(x.text(0).split_inclusive(x.pattern(1)).map(Value::Text)), |op, want| {
        let text = op.string(&want.value.iter().map(Value::text).collect::<Vec<_>>());
        op.offer(0, [text], "has a piece that does not end in the separator, or has it elsewhere")
    }).showing(Shows::Pieces);
    IS_CHAR_BOUNDARY = reading(|x| flag(x.text(0).is_char_boundary(x.count(1))));
    TEXT_FIND = reading(|x| x.option(x.text(0).find(x.pattern(1)).map(Value::from_len)));
    TEXT_RFIND = reading(|x| x.option(x.text(0).rfind(x.pattern(1)).map(Value::from_len)));

    /// The first of these characters in the text, as a pattern. Without one, it is a pattern that the text lacks.
    FIRST_AMONG = reading(|x| Ok(among(x.text(0).chars(), x.values[1])));
    LAST_AMONG = reading(|x| Ok(among(x.text(0).chars().rev(), x.values[1])));
    SPLIT_AMONG = lens(|x| x.list(x.text(0).split(&*letters(x.values[1])).map(Value::Text)), put_among).aligning().showing(Shows::Pieces);
}

fn put_slice<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>, range: Range<usize>) -> Outcome {
    let old = op.old(0)?;
    if old.text().get(range.start..range.end.min(old.text().len())) == Some(want.value.text()) {
        return op.keep(0, old);
    }
    let after = old.text().get(range.end.min(old.text().len())..);
    let Some((before, after)) = old.text().get(..range.start).zip(after) else {
        return op.refuse("lies beyond the end of the text");
    };
    op.put_value(0, op.string(&[before, want.value.text(), after]))
}

/// The characters of a list, each once.
fn letters(list: Value<'_>) -> Vec<char> {
    let mut letters: Vec<_> = list.iter().filter_map(Value::char).collect();
    letters.sort_unstable();
    letters.dedup();
    letters
}

fn among<'a>(mut text: impl Iterator<Item = char> + Clone, list: Value<'a>) -> Value<'a> {
    let (letters, whole) = (letters(list), text.clone());
    let lacking = || ('\0'..=char::MAX).rev().find(|letter| whole.clone().all(|own| own != *letter));
    let found = text.find(|letter| letters.binary_search(letter).is_ok());
    Value::from_char(found.or_else(|| list.item(0)?.char()).or_else(lacking).unwrap_or_default())
}

/// Each piece keeps the separator after it. A new one takes the text's first, or else the first of the list.
fn put_among<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (list, (text, old)) = (op.read(1)?, op.old_and_result()?);
    let (text, letters, aligned) = (text.text(), letters(list), op.aligned(old));
    let separators: Vec<_> = text.chars().filter(|letter| letters.contains(letter)).collect();
    let usual = separators.first().copied().or_else(|| list.item(0)?.char());
    let mut pieces = aligned.to_vec();
    // An empty text has one empty piece. Unless the view shows that piece, it is no data to keep.
    pieces.retain(|piece| !(text.is_empty() && piece.want.is_idle() && want.value.len() > 1));
    let mut result = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        if piece.want.value.text().contains(&*letters) {
            return Err(op.machine.refuse(piece.want.at(), HAS_SEPARATOR));
        }
        result.push_str(piece.want.value.text());
        if index + 1 < pieces.len() {
            let own = piece.origin.index().and_then(|origin| separators.get(origin).copied());
            let Some(separator) = own.or(usual) else {
                return op.refuse("needs a separator, and the text shows none");
            };
            result.push(separator);
        }
    }
    if pieces.is_empty() { op.refuse(NO_PIECES) } else { op.put_value(0, op.string(&[&result])) }
}
