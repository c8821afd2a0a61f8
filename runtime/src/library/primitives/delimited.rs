//! Text as a list of pieces, and back.

use std::ptr;

use super::definition::{Shows, lens, table};
use super::itemwise::REV;
use super::operands::{Fault, Operands, count, pattern};
use super::operation::{NO_WAY_BACK, Operation};
use super::text::offset;
use crate::core::value::Value;
use crate::core::{Item, Outcome, Want};
use crate::library::terms::{Expr, Lifted};
use crate::memory::Arena;

pub(super) const NO_PIECES: &str = "is empty, and a split gives at least one item";
pub(super) const HAS_SEPARATOR: &str = "contains the separator, so it would read back as more than one item";

table! { DELIMITED:
    LINES = lens(|x| pieces(x, x.text(0).lines()), put_lines)
        .ways(&["the text ends as it did", "an edited text ends with a newline", "an edited text ends without a newline"])
        .aligning().showing(Shows::Pieces);
    SPLIT_WHITESPACE = lens(|x| pieces(x, x.text(0).split_whitespace()), put_words)
        .fresh(&["space between words"])
        .aligning().showing(Shows::Pieces);
    SPLIT = lens(|x| pieces(x, x.text(0).split(x.pattern(1))), |op, want| put_pieces(op, want, 1, false)).showing(Shows::Pieces);
    /// A split whose pieces are only read with their starts trimmed.
    SPLIT_SPACED = lens(|x| pieces(x, x.text(0).split(x.pattern(1))), |op, want| {
        let old = op.old_and_result()?.1;
        let want = respaced(want, old, op.arena);
        op.wanted(want, |op| put_pieces(op, want, 1, false))
    }).showing(Shows::Pieces);
    SPLITN = lens(|x| pieces(x, x.text(0).splitn(x.count(1), x.pattern(2))), |op, want| put_pieces(op, want, 2, false)).showing(Shows::Pieces);
    SPLIT_TERMINATOR = lens(|x| pieces(x, x.text(0).split_terminator(x.pattern(1))), |op, want| put_pieces(op, want, 1, true)).showing(Shows::Pieces);
    JOIN = lens(join, |op, want| {
        let separator = op.read_pattern(1)?;
        put_joined(op, want, separator, |text| text.split(separator).collect())
    });
    /// `join(list, "")`, where each item is known to start with the third operand and end with the fourth.
    JOIN_FRAMED = lens(join, |op, want| {
        let (start, end) = (op.read_pattern(2)?, op.read_pattern(3)?);
        put_joined(op, want, "", |text| cut_frames(text, start, end))
    });
}

impl<'a> Operation<'_, 'a> {
    /// The separator of `list`, if that is a split at a constant one.
    fn separator_of(&self, list: &Expr<'a>) -> Option<&'a str> {
        let Expr::Lift(Lifted::Apply(split)) = list else { return None };
        match split.operands {
            [_, Expr::Constant(separator)] if ptr::eq(split.primitive, &SPLIT) => {
                Some(pattern(self.machine.constant(separator), self.arena))
            }
            _ => ptr::eq(split.primitive, &SPLIT_WHITESPACE).then_some(" "),
        }
    }

    /// Whether the first operand is a split at a closing bracket or quote, so that its piece at `index` is not
    /// whole until that follows it.
    pub(super) fn is_closed_by_separator(&self, index: usize) -> bool {
        match self.separator_of(self.operand(0)) {
            Some(")" | "]" | "}" | ">") => true,
            Some("\"" | "'" | "`") => index == 0 || index % 2 == 1,
            _ => false,
        }
    }

    /// Whether the item at `index` of the `old` first operand, or its last, ends a text that lacks the value.
    pub(super) fn lacks_last_piece(&self, old: Value<'a>, index: Option<usize>) -> bool {
        let (list, last) = match (self.operand(0), index) {
            (list, None) => (list, old.last()),
            (Expr::Lift(Lifted::Apply(rev)), Some(0)) if ptr::eq(rev.primitive, &REV) => {
                (&rev.operands[0], old.item(0))
            }
            _ => return false,
        };
        let (Some(separator), Some(last)) = (self.separator_of(list), last) else { return false };
        self.machine.library.texts.lacks_last_value(last.text(), (old.len() > 1).then_some(separator))
    }
}

fn pieces<'a>(x: &Operands<'_, 'a>, pieces: impl Iterator<Item = &'a str>) -> Result<Value<'a>, Fault> {
    x.list(pieces.map(Value::Text))
}

fn join<'a>(x: &Operands<'_, 'a>) -> Result<Value<'a>, Fault> {
    let (items, separator) = (x.walked(0)?, x.pattern(1));
    x.reserve(items.iter().map(|item| item.text().len() + separator.len()).sum(), 1)?;
    x.string(&items.iter().map(|item| item.text()).collect::<Vec<_>>().join(separator))
}

/// The text between each piece of `whole` and the next; the last is what follows all of them.
fn gaps<'a>(whole: &'a str, pieces: Value<'a>) -> impl Iterator<Item = &'a str> {
    (0..pieces.len()).map(move |index| gap(whole, pieces, index))
}

fn gap<'a>(whole: &'a str, pieces: Value<'a>, index: usize) -> &'a str {
    let start = |index: usize| pieces.item(index).map_or(whole.len(), |piece| offset(whole, piece.text()));
    &whole[start(index) + pieces.at(index).text().len()..start(index + 1)]
}

fn put_lines<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (text, old) = op.old_and_result().map(|(text, pieces)| (text.text(), pieces))?;
    let lines = op.aligned(old);
    let balance: isize =
        gaps(text, old).map(|ending| isize::from(ending == "\r\n") - isize::from(ending == "\n")).sum();
    let usual =
        if balance > 0 || (balance == 0 && gaps(text, old).next() == Some("\r\n")) { "\r\n" } else { "\n" };
    let way = if want.value.equals(old) { 0 } else { op.way() };
    let ends_bare = way == 2 || (way == 0 && !text.is_empty() && !text.ends_with('\n'));
    let mut result = String::with_capacity(text.len());
    for (index, line) in lines.items().enumerate() {
        let content = line.want.value.text();
        if content.contains('\n') {
            return Err(op
                .machine
                .refuse(line.want.at(), "contains a newline, so it would read back as more than one line"));
        }
        let own =
            line.origin.index().map(|origin| gap(text, old, origin)).filter(|ending| !ending.is_empty());
        result.push_str(content);
        if !(ends_bare && index + 1 == want.value.len() && !content.is_empty()) {
            // Before a bare `\n`, a last `\r` would be taken for part of the ending.
            result.push_str(if content.ends_with('\r') { "\r\n" } else { own.unwrap_or(usual) });
        }
    }
    if !(ends_bare && text.ends_with('\r')) {
        return op.put_value(0, op.string(&[&result]));
    }
    // The text may have been cut at the `\n` of a `\r\n`, whose first half then belongs at its end.
    let mended = [result.replace("\r\r\n", "\r\n").trim_end_matches('\r'), "\r"].concat();
    op.split(NO_WAY_BACK, |op, candidate| {
        let is_hidden = lines.items().any(|line| line.want.is_idle());
        [&mended, &result]
            .get(candidate + usize::from(!is_hidden))
            .map(|text| op.put_value(0, op.string(&[text])))
    })
}

fn put_words<'a>(op: &mut Operation<'_, 'a>, _: Want<'a>) -> Outcome {
    let (text, old) = op.old_and_result().map(|(text, pieces)| (text.text(), pieces))?;
    let (mut spaces, words) = (gaps(text, old).collect::<Vec<_>>(), op.aligned(old).to_vec());
    let (lead, trail) = match spaces.pop() {
        Some(trail) => (&text[..offset(text, old.at(0).text())], trail),
        None => ("", text),
    };
    let mut result = String::from(lead);
    let mut usual = None;
    for (index, word) in words.iter().enumerate() {
        let content = word.want.value.text();
        if content.is_empty() || content.contains(char::is_whitespace) {
            return Err(op.machine.refuse(
                word.want.at(),
                "is empty or contains white space, so it would not read back as one word",
            ));
        }
        result.push_str(content);
        if index + 1 < words.len() {
            result.push_str(match (word.origin.index().and_then(|origin| spaces.get(origin)), usual) {
                (Some(own), _) => own,
                (None, Some(usual)) => usual,
                (None, None) => {
                    let space = op.fresh(0)?.text();
                    usual.insert(if space.is_empty() || !space.trim().is_empty() { " " } else { space })
                }
            });
        }
    }
    op.put_value(0, op.string(&[&result, trail]))
}

fn put_pieces<'a>(
    op: &mut Operation<'_, 'a>,
    want: Want<'a>,
    pattern: usize,
    may_end_in_it: bool,
) -> Outcome {
    let ((old, pieces), separator) = (op.old_and_result()?, op.read_pattern(pattern)?);
    let most = if pattern == 2 { count(op.read(1)?) } else { usize::MAX };
    if most == 0 && want.value.is_empty() {
        return op.keep(0, old);
    }
    let (old, items) = (old.text(), want.items(pieces.len(), op.arena).collect::<Vec<_>>());
    let is_cut = |text: &str| !separator.is_empty() && text.contains(separator);
    if let Some(item) = items.iter().take(most.saturating_sub(1)).find(|item| is_cut(item.want.value.text()))
    {
        return Err(op.machine.refuse(item.want.mask.at().unwrap_or(want.at()), HAS_SEPARATOR));
    }
    let texts: Vec<_> = items.iter().map(|item| item.want.value.text()).collect();
    let joined = texts.join(separator);
    let mut candidates = vec![op.string(&[&joined])];
    if may_end_in_it {
        let ended_bare = !old.is_empty() && !old.ends_with(separator);
        candidates.insert(usize::from(ended_bare), op.string(&[&joined, separator]));
    }
    let reason = if items.is_empty() { NO_PIECES } else { NO_WAY_BACK };
    // An empty text has one empty piece. Unless the view shows that piece, it is no data to keep.
    let is_phantom = |item: &Item<'a>| old.is_empty() && item.want.is_idle() && item.origin.index().is_some();
    let Some(phantom) = items.iter().position(is_phantom).filter(|_| items.len() > 1) else {
        let olds = pieces.iter().chain(std::iter::repeat(Value::NONE));
        let mut changes = items.iter().zip(olds).filter_map(|(item, old)| item.want.mismatch(old, op.arena));
        let at = if let (Some(only), None) = (changes.next(), changes.next()) { only } else { want.at() };
        return op.blaming(at, |op| op.offer(0, candidates, reason));
    };
    let without = op.string(&[&[&texts[..phantom], &texts[phantom + 1..]].concat().join(separator)]);
    op.split(reason, |op, candidate| match candidate {
        0 => Some(op.put_value(0, without)),
        1 => Some(op.offer(0, candidates.clone(), reason)),
        _ => None,
    })
}

/// The space after a separator belongs to the separator, so it stays behind when an item moves to the front or
/// leaves it, and a new item takes it too.
fn respaced<'a>(want: Want<'a>, old: Value<'a>, arena: &'a Arena) -> Want<'a> {
    let lead = |text: &'a str| &text[..text.len() - text.trim_start().len()];
    let is_blank = |piece: Value<'a>| piece.text().trim().is_empty();
    let mut items: Vec<_> = want.items(old.len(), arena).collect();
    let usual = old.iter().skip(1).find(|piece| !is_blank(*piece)).map(|piece| lead(piece.text()));
    let is_phantom = |item: &Item<'a>| old.len() == 1 && is_blank(old.at(0)) && item.want.is_idle();
    for (index, item) in items.iter_mut().filter(|item| !is_phantom(item)).enumerate() {
        let text = item.want.value.text();
        let space = match (index, item.origin.index()) {
            _ if is_blank(item.want.value) => None,
            (0, Some(0)) => None,
            (0, _) => Some(if is_blank(old.at(0)) { "" } else { lead(old.at(0).text()) }),
            (_, Some(0)) => usual,
            (_, None) if lead(text).is_empty() => usual,
            _ => None,
        };
        if let Some(space) = space.filter(|space| *space != lead(text)) {
            let spaced = Value::Text(arena.alloc_str(&[space, text.trim_start()].concat()));
            item.want = Want { value: spaced, ..item.want.whole(want.at(), arena) };
        }
    }
    Want::edit(&items, old.len(), want.at(), arena)
}

fn cut_frames<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    let mut cuts: Vec<usize> =
        text.match_indices(&[end, start].concat()).map(|(at, _)| at + end.len()).collect();
    cuts.retain(|&cut| 0 < cut && cut < text.len());
    let starts = std::iter::once(0).chain(cuts.iter().copied());
    starts.zip(cuts.iter().copied().chain([text.len()])).map(|(from, to)| &text[from..to]).collect()
}

/// Pieces as long as `olds`, as far as the text goes; the last takes the rest.
fn cut_like<'a>(mut text: &'a str, olds: &[&str]) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    for old in olds.iter().take(olds.len().saturating_sub(1)) {
        let Some((end, _)) = text.char_indices().nth(old.chars().count()) else { break };
        pieces.push(&text[..end]);
        text = &text[end..];
    }
    pieces.push(text);
    pieces
}

/// Old items at either end that still stand there are kept whole, even if they contain the separator.
fn put_joined<'a>(
    op: &mut Operation<'_, 'a>,
    want: Want<'a>,
    separator: &'a str,
    cut: impl Fn(&'a str) -> Vec<&'a str>,
) -> Outcome {
    let ((old, shown), view) = (op.old_and_result()?, want.value.text());
    if shown.text() == view {
        return op.keep(0, old);
    }
    let olds: Vec<_> = old.iter().map(Value::text).collect();
    let (mut front, mut back, mut middle) = (0, olds.len(), view);
    while front + 1 < back
        && let Some(rest) = middle.strip_prefix(olds[front]).and_then(|rest| rest.strip_prefix(separator))
    {
        (front, middle) = (front + 1, rest);
    }
    while front + 1 < back
        && let Some(rest) = middle.strip_suffix(olds[back - 1]).and_then(|rest| rest.strip_suffix(separator))
    {
        (back, middle) = (back - 1, rest);
    }
    let is_framed = op.arity() > 2;
    let cut = |text: &'a str, is_all: bool| match text {
        "" if is_all || separator.is_empty() => Vec::new(),
        _ if separator.is_empty() && !is_framed => {
            cut_like(text, if is_all { &[] } else { &olds[front..back] })
        }
        _ => cut(text),
    };
    let mut candidates =
        vec![[&olds[..front], &cut(middle, view.is_empty()), &olds[back..]].concat(), cut(view, true)];
    if separator.is_empty() && !is_framed {
        candidates.push(view.split_inclusive(|_| true).collect());
        // Pieces of one width, such as bytes in hexadecimal.
        let width = olds.first().map_or(2, |piece| piece.len().max(1));
        candidates.extend(
            (0..view.len()).step_by(width).map(|start| view.get(start..start + width)).collect::<Option<_>>(),
        );
    } else if view.is_empty() {
        candidates.push(vec![""]);
    }
    candidates.dedup();
    op.split(NO_WAY_BACK, |op, candidate| {
        let items = candidates.get(candidate)?.iter().map(|piece| Value::Text(piece));
        Some(op.put_value(0, Value::List(op.arena.alloc_slice_fill_iter(items))))
    })
}
