//! What the view makes of the pieces of texts, which it knows by their addresses.

use std::ops::Range;

use super::Row;

#[derive(Default)]
pub(crate) struct TextMarks<'a> {
    pub shown: Vec<&'a str>,
    /// What holds no data: separators, padding, and the constants that a pattern has found.
    pub syntax: Vec<&'a str>,
    /// What the view counts, or what the edit denies.
    pub dispensable: Vec<&'a str>,
    /// The pieces that cuts have made.
    pub cut: Vec<&'a str>,
    /// The pieces that own a row, or that a recursion has taken from its list.
    pub rows: Vec<(&'a str, Option<&'a Row<'a>>)>,
}

/// The addresses of a text.
pub(crate) fn span(text: &str) -> Range<usize> {
    text.as_ptr().addr()..text.as_ptr().addr() + text.len()
}

impl<'a> TextMarks<'a> {
    /// Puts the pieces in the order of their addresses, which the lookups rely on.
    pub(super) fn sort(&mut self) {
        for pieces in [&mut self.shown, &mut self.syntax, &mut self.dispensable, &mut self.cut] {
            pieces.sort_unstable_by_key(|piece| piece.as_ptr());
        }
        self.rows.sort_by_key(|(piece, _)| piece.as_ptr());
    }

    /// Those of the sorted `marks` whose pieces start in `text`.
    pub fn within<'m, T>(marks: &'m [T], text: &str, piece: impl Fn(&T) -> &str) -> &'m [T] {
        let own = span(text);
        let from = marks.partition_point(|mark| span(piece(mark)).start < own.start);
        &marks[from..marks.partition_point(|mark| span(piece(mark)).start < own.end).max(from)]
    }

    pub fn shows_some_of(&self, text: &str) -> bool {
        Self::within(&self.shown, text, |piece| piece).iter().any(|piece| !piece.is_empty())
    }

    /// Whether one shown piece is all of `text` but its padding, and is so not just for want of other pieces.
    pub fn shows_all_of(&self, text: &str) -> bool {
        !self.picks_from(text)
            && Self::within(&self.shown, text, |piece| piece).iter().any(|piece| piece.trim() == text.trim())
    }

    /// Whether the function takes one piece of `text` out of a list, by its position or by a search.
    pub fn picks_from(&self, text: &str) -> bool {
        Self::within(&self.rows, text, |own| own.0)
            .iter()
            .any(|own| own.1.is_none_or(|row| !row.is_followed()))
    }

    /// The shown pieces of `text` that lie in no earlier one.
    pub fn shown_stretches(&self, text: &str) -> impl Iterator<Item = &'a str> {
        let mut end = 0;
        Self::within(&self.shown, text, |piece| piece).iter().copied().filter(move |piece| {
            let is_new = span(piece).start >= end;
            end = end.max(span(piece).end);
            is_new
        })
    }

    /// The stretches of `text` that hold hidden data, less those that are `excused`.
    pub fn hidden(&self, text: &'a str, excused: &[&str]) -> Vec<&'a str> {
        let marks = [&self.shown, &self.syntax, &self.dispensable]
            .map(|pieces| Self::within(pieces, text, |piece| piece));
        let mut spans: Vec<_> =
            marks.into_iter().chain([excused]).flatten().map(|piece| span(piece)).collect();
        spans.sort_unstable_by_key(|span| span.start);
        let (whole, mut stretches) = (span(text), Vec::new());
        let mut next = whole.start;
        for known in spans.into_iter().chain(Some(whole.end..whole.end)) {
            if next < known.start.min(whole.end) {
                stretches.extend(text.get(next - whole.start..known.start.min(whole.end) - whole.start));
            }
            next = next.max(known.end);
        }
        stretches.retain(|stretch| !stretch.trim().is_empty());
        stretches
    }
}
