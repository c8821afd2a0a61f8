//! What most text formats have in common: lines, words, quotes, brackets and comments.

use std::ops::Range;

use crate::library::origins::Document;

const OPENING: &[u8] = b"([{";
const CLOSING: &[u8] = b")]}";
pub(super) const QUOTES: &[u8] = b"\"'`";
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
const COMMENT_MARKS: &[&str] = &["#", ";", "//", "-- ", "%", "<!--"];

pub(super) fn is_word(byte: u8) -> bool {
    !(byte.is_ascii_whitespace() || byte.is_ascii_punctuation())
}

pub(super) fn is_space(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// White space, and the punctuation that encloses nothing.
pub(super) fn is_separator(byte: u8) -> bool {
    !(is_word(byte) || [OPENING, CLOSING, QUOTES].iter().any(|marks| marks.contains(&byte)))
}

pub(super) fn words(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let runs = bytes.chunk_by(|a, b| is_word(*a) == is_word(*b));
    let placed = runs.scan(0, |next, run| Some((std::mem::replace(next, *next + run.len()), run)));
    placed.filter(|(_, run)| is_word(run[0])).map(|(start, run)| start..start + run.len())
}

pub(super) fn is_among(literals: &[&str], word: &[u8]) -> bool {
    literals
        .iter()
        .map(|own| own.as_bytes())
        .any(|own| words(own).any(|range| own[range].eq_ignore_ascii_case(word)))
}

pub(super) fn occurrences(bytes: &[u8], part: &[u8]) -> impl Iterator<Item = usize> {
    let is_whole = move |&at: &usize| {
        let joins = |inner: u8, outer: Option<&u8>| is_word(inner) && outer.is_some_and(|own| is_word(*own));
        !joins(part[0], bytes[..at].last()) && !joins(part[part.len() - 1], bytes.get(at + part.len()))
    };
    let starts =
        bytes.windows(part.len().max(1)).enumerate().filter(move |(_, own)| own.eq_ignore_ascii_case(part));
    starts.map(|(at, _)| at).filter(is_whole)
}

#[derive(Clone, Copy)]
pub(super) struct Text<'d>(pub &'d Document);

impl<'d> Text<'d> {
    pub fn len(self) -> usize {
        self.0.bytes.len()
    }

    pub fn is_empty(self) -> bool {
        self.0.bytes.is_empty() || self.0.bytes == BYTE_ORDER_MARK
    }

    pub fn get(self, range: Range<usize>) -> &'d [u8] {
        self.0.bytes.get(range).unwrap_or_default()
    }

    pub fn byte(self, at: usize) -> u8 {
        self.0.bytes.get(at).copied().unwrap_or(b'\n')
    }

    /// From `at`, past the bytes that pass `test`, as far as `end`.
    pub fn forward(self, at: usize, end: usize, test: impl Fn(u8) -> bool) -> usize {
        at + self.get(at..end).iter().take_while(|byte| test(**byte)).count()
    }

    pub fn backward(self, at: usize, start: usize, test: impl Fn(u8) -> bool) -> usize {
        at - self.get(start..at).iter().rev().take_while(|byte| test(**byte)).count()
    }

    pub fn trimmed(self, Range { start, end }: Range<usize>) -> Range<usize> {
        let start = self.forward(start, end, |byte| byte.is_ascii_whitespace());
        start..self.backward(end, start, |byte| byte.is_ascii_whitespace())
    }

    /// The lines that `range` lies in, without the ending of the last, and without a byte order mark.
    pub fn lines(self, range: Range<usize>) -> Range<usize> {
        self.lines_within(range, 0..self.len())
    }

    pub fn lines_within(self, range: Range<usize>, bounds: Range<usize>) -> Range<usize> {
        let first = if self.0.bytes.starts_with(BYTE_ORDER_MARK) {
            BYTE_ORDER_MARK.len().min(range.start)
        } else {
            0
        };
        let end = self.forward(range.end, bounds.end, |byte| byte != b'\n');
        self.backward(range.start, first.max(bounds.start), |byte| byte != b'\n')
            ..self.backward(end, range.end, |byte| byte == b'\r')
    }

    pub fn starts_line(self, at: usize) -> bool {
        self.byte(at.wrapping_sub(1)) == b'\n' || self.get(0..at) == BYTE_ORDER_MARK
    }

    /// The line after the one that ends at `end`.
    pub fn next_line(self, end: usize) -> Option<Range<usize>> {
        let start = self.past_ending(end);
        (start < self.len()).then(|| self.lines(start..start))
    }

    pub fn previous_line(self, start: usize) -> Option<Range<usize>> {
        let end = start.checked_sub(1).filter(|&end| self.byte(end) == b'\n')?;
        let end = self.backward(end, 0, |byte| byte == b'\r');
        Some(self.lines(end..end))
    }

    pub fn past_ending(self, end: usize) -> usize {
        (self.forward(end, self.len(), |byte| byte != b'\n') + 1).min(self.len())
    }

    /// The line ending that is in use at `at`.
    pub fn ending(self, at: usize) -> &'static [u8] {
        let next = self.forward(at, self.len(), |byte| byte != b'\n');
        let end = if next < self.len() {
            next
        } else {
            self.backward(at, 0, |byte| byte != b'\n').saturating_sub(1)
        };
        if end > 0 && self.byte(end - 1) == b'\r' { b"\r\n" } else { b"\n" }
    }

    pub fn is_blank(self, range: &Range<usize>) -> bool {
        self.trimmed(range.clone()).is_empty()
    }

    pub fn has_newline(self, range: Range<usize>) -> bool {
        self.get(range).contains(&b'\n')
    }

    pub fn indent(self, line: &Range<usize>) -> usize {
        self.forward(line.start, line.end, is_space) - line.start
    }

    pub fn is_comment(self, line: &Range<usize>) -> bool {
        let content = self.get(self.trimmed(line.clone()));
        COMMENT_MARKS.iter().any(|mark| content.starts_with(mark.as_bytes()))
            && self.leaves_in(line.clone()).is_empty()
    }

    /// Where a comment begins in `range`, which holds no leaf, with the space before it.
    pub fn comment_in(self, range: Range<usize>) -> Option<usize> {
        let starts = |at: &usize| {
            let is_apart = self.byte(*at) == b'#' || self.byte(at.wrapping_sub(1)).is_ascii_whitespace();
            is_apart && self.is_comment(&(*at..range.end)) && !is_space(self.byte(*at))
        };
        let is_last = |at: &usize| self.leaves_in(*at..self.lines(*at..*at).end).is_empty();
        range.clone().find(starts).filter(is_last).map(|at| self.backward(at, range.start, is_space))
    }

    /// The leaves of the view that start in `range`.
    pub fn leaves_in(self, range: Range<usize>) -> &'d [Range<usize>] {
        let [from, to] =
            [range.start, range.end].map(|at| self.0.leaves.partition_point(|leaf| leaf.start < at));
        &self.0.leaves[from..to.max(from)]
    }

    /// The stretches of `range` that hold no leaf.
    pub fn gaps(self, range: Range<usize>) -> Vec<Range<usize>> {
        let (mut gaps, mut next) = (Vec::new(), range.start);
        for leaf in self.leaves_in(range.clone()).iter().cloned().chain(Some(range.end..range.end)) {
            gaps.extend((next < leaf.start).then_some(next..leaf.start));
            next = next.max(leaf.end);
        }
        gaps
    }

    /// How far `range` can grow before it meets a leaf.
    pub fn room(self, range: Range<usize>) -> Range<usize> {
        let leaves = &self.0.leaves;
        let before = leaves[..leaves.partition_point(|leaf| leaf.start < range.start)].last();
        let mut later = leaves[leaves.partition_point(|leaf| leaf.start < range.end)..].iter();
        let after = later.find(|leaf| leaf.end > range.end);
        before.map_or(0, |leaf| leaf.end.min(range.start))..after.map_or(self.len(), |leaf| leaf.start)
    }

    fn marks(self, range: Range<usize>) -> impl Iterator<Item = &'d u8> {
        self.gaps(range).into_iter().flat_map(move |gap| self.get(gap))
    }

    /// `range` with the quotes and brackets that it lacks, and with a block that follows it, as far as the `room` has them.
    pub fn balanced(self, mut range: Range<usize>, room: &Range<usize>) -> Range<usize> {
        for quote in QUOTES {
            let opens = usize::from(range.start > room.start && self.byte(range.start - 1) == *quote);
            let closes = usize::from(range.end < room.end && self.byte(range.end) == *quote);
            if (self.marks(range.clone()).filter(|mark| *mark == quote).count() + opens + closes)
                .is_multiple_of(2)
            {
                range = range.start - opens..range.end + closes;
            }
        }
        let Range { start, end } = self.bracketed(range, room);
        let next = self.forward(end, room.end, is_space);
        start
            ..OPENING
                .contains(&self.byte(next))
                .then(|| self.closing(next + 1..room.end))
                .flatten()
                .unwrap_or(end)
    }

    /// `range` with the brackets that it lacks.
    pub fn bracketed(self, mut range: Range<usize>, room: &Range<usize>) -> Range<usize> {
        let (mut open, mut unopened) = (0_usize, 0);
        for mark in self.marks(range.clone()) {
            match (OPENING.contains(mark), CLOSING.contains(mark)) {
                (true, _) => open += 1,
                (_, true) if open == 0 => unopened += 1,
                (_, true) => open -= 1,
                _ => {}
            }
        }
        (0..open).for_each(|_| range.end = self.closing(range.end..room.end).unwrap_or(range.end));
        (0..unopened)
            .for_each(|_| range.start = self.opening(room.start..range.start).unwrap_or(range.start));
        range
    }

    /// `range` with the pair of brackets around it.
    pub fn enclosed(self, range: Range<usize>, room: &Range<usize>) -> Option<Range<usize>> {
        Some(self.opening(room.start..range.start)?..self.closing(range.end..room.end)?)
    }

    /// The end of the first bracket in `range` that closes an earlier one.
    pub fn closing(self, range: Range<usize>) -> Option<usize> {
        self.unmatched(range, [OPENING, CLOSING]).map(|at| at + 1)
    }

    fn opening(self, range: Range<usize>) -> Option<usize> {
        self.unmatched(range.rev(), [CLOSING, OPENING])
    }

    fn unmatched(
        self,
        mut places: impl Iterator<Item = usize>,
        [deeper, sought]: [&[u8]; 2],
    ) -> Option<usize> {
        let mut depth = 0;
        places.find(|&at| {
            depth += i64::from(deeper.contains(&self.byte(at))) - i64::from(sought.contains(&self.byte(at)));
            depth < 0
        })
    }
}
