//! The hidden words of a text. Each has to be in the new text, unless it has gone with its row.

use super::Check;
use crate::core::value::Value;
use crate::library::diff::Pairing;
use crate::library::hidden::Licence;
use crate::library::origins::{Row, TextMarks, span};
use crate::memory::{HashMap, HashSet};

/// A piece of a text that the view shows something of, and its row if a traversal has made one.
type Piece<'a> = (&'a str, Option<&'a Row<'a>>);

fn is_layout(letter: char) -> bool {
    letter.is_whitespace() || letter.is_ascii_punctuation()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_layout).filter(|word| !word.is_empty())
}

fn counted<'t>(words: impl Iterator<Item = &'t str>) -> HashMap<&'t str, usize> {
    let mut counts = HashMap::default();
    words.for_each(|word| *counts.entry(word).or_default() += 1);
    counts
}

/// Whether a `word` of a slice of `text` is only a part of a word there.
fn is_cut(word: &str, text: &str) -> bool {
    let start = span(word).start - span(text).start;
    let [before, after] = [text.get(..start), text.get(start + word.len()..)].map(Option::unwrap_or_default);
    !(before.chars().next_back().is_none_or(is_layout) && after.chars().next().is_none_or(is_layout))
}

impl<'a> Check<'_, 'a> {
    pub(super) fn lost_word(&self, old: &'a str, new: &'a str) -> Option<&'a str> {
        self.missing_word(old, new, &[])?;
        self.missing_word(old, new, &[self.rows_gone(old, new), self.licensed_pieces(old, new)].concat())
    }

    fn missing_word(&self, old: &'a str, new: &'a str, excused: &[&'a str]) -> Option<&'a str> {
        let hidden = self.old.texts.hidden(old, excused);
        if hidden.is_empty() {
            return None;
        }
        let mut left = counted(words(new));
        // A word that both views show is no hidden one that has stayed.
        let [before, after] = [(self.old, old), (self.new, new)].map(|(trace, text)| {
            counted(trace.texts.shown_stretches(text).flat_map(words).filter(|word| !is_cut(word, text)))
        });
        for (word, count) in before {
            let shown = count.min(after.get(word).copied().unwrap_or(0));
            left.entry(word).and_modify(|left| *left = left.saturating_sub(shown));
        }
        // A slice can end within a word, and a new text can be joined to one.
        let olds = counted(words(old));
        let has_part = |own: &str, word: &str| own != word && (own.starts_with(word) || own.ends_with(word));
        hidden.into_iter().flat_map(words).find(|&word| match left.get_mut(word) {
            _ if is_cut(word, old) => !new.contains(word),
            Some(count @ 1..) => {
                *count -= 1;
                false
            }
            _ => !words(new).any(|own| has_part(own, word) && !olds.contains_key(own)),
        })
    }

    /// The pieces that a waiver has let go, or whose place the edit has given to a text of its own.
    fn licensed_pieces(&self, old: &'a str, new: &'a str) -> Vec<&'a str> {
        let marks = [&self.new.texts.shown, &self.new.texts.syntax]
            .map(|own| TextMarks::within(own, new, |piece| piece));
        let stated: HashSet<_> = marks.into_iter().flatten().map(|piece| piece.trim()).collect();
        let is_licensed = |(_, licence, heir): &(_, Licence, Option<&str>)| match licence {
            Licence::Stated => {
                heir.is_some_and(|heir| heir.trim().is_empty() || stated.contains(heir.trim()))
            }
            licence => *licence == Licence::Waived,
        };
        self.licences.pieces(old).filter(is_licensed).map(|(piece, ..)| piece).collect()
    }

    /// The pieces of `old` whose rows may be gone from the view.
    fn rows_gone(&self, old: &'a str, new: &'a str) -> Vec<&'a str> {
        let mut makers = HashMap::<_, [Vec<Piece<'a>>; 2]>::default();
        for (side, (marks, text)) in [(&self.old.texts, old), (&self.new.texts, new)].into_iter().enumerate()
        {
            for &(piece, row) in TextMarks::within(&marks.rows, text, |row| row.0) {
                let pieces = &mut makers.entry(row.map(|row| row.maker)).or_default()[side];
                let is_new = pieces.last().is_none_or(|last| !std::ptr::eq(last.0, piece));
                pieces.extend(
                    (is_new && (row.is_some() || marks.shows_some_of(piece))).then_some((piece, row)),
                );
            }
        }
        makers.into_values().flat_map(|pieces| self.unpaired(pieces)).collect()
    }

    fn unpaired(&self, [olds, news]: [Vec<Piece<'a>>; 2]) -> Vec<&'a str> {
        let (arena, is_as_long) = (self.machine.arena, olds.len() == news.len());
        let first = olds.first().and_then(|piece| piece.1);
        let Some(first) = first.filter(|row| row.is_followed() && !self.old.is_positional) else {
            return if olds.len() <= news.len() {
                Vec::new()
            } else {
                olds.iter().map(|piece| piece.0).collect()
            };
        };
        let names = |pieces: &[Piece<'a>]| {
            Value::collected(pieces.iter().filter_map(|piece| Some(piece.1?.name(arena))), arena)
        };
        let mut pairing = Pairing::new([names(&olds), names(&news)], arena);
        pairing.by_sole_equality();
        if is_as_long && first.may_be_renamed() {
            pairing.by_equality();
            pairing.by_likeness(first.identity, arena);
            if !self.old.is_sorted {
                pairing.by_gaps();
            }
        }
        let mut gone: Vec<_> = olds.iter().map(|piece| Some(piece.0)).collect();
        pairing.origins().flatten().for_each(|origin| gone[origin] = None);
        gone.into_iter().flatten().collect()
    }
}
