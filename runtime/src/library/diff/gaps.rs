//! Pairs items by where they lie: in the gap between the same two neighbours.

use std::ops::Range;

use super::parts::parts;
use super::{NEW, Pairing, known};
use crate::core::value::Value;

/// The texts of a gap are compared each with each only up to so many pairs.
const MOST_COMPARISONS: usize = 4096;

impl Pairing<'_> {
    /// The runs of new and of old items that lie between the same two paired neighbours.
    fn gaps(&self) -> Vec<[Range<usize>; 2]> {
        let origin = |at: usize| self.origins.get(at).copied().and_then(known).map(|old| old as usize);
        let (mut gaps, mut start) = (Vec::new(), 0);
        while start < self.new.len() {
            let end = (start..self.new.len()).find(|&at| self.origins[at] != NEW).unwrap_or(self.new.len());
            let from = start.checked_sub(1).and_then(origin).map_or(0, |old| old + 1);
            let to = origin(end).unwrap_or(self.old.len());
            if start < end && from < to && !self.taken[from..to].contains(&true) {
                gaps.push([start..end, from..to]);
            }
            start = end + 1;
        }
        gaps
    }

    /// Pairs the items of each gap in their order.
    pub fn by_gaps(&mut self) {
        for [news, olds] in self.gaps() {
            news.zip(olds).for_each(|(new, old)| self.pair(new, old));
        }
    }

    /// Pairs two items of one gap if their texts are mostly the same, and more so than with any other item there.
    pub(super) fn by_similar_texts(&mut self, counter: Option<u32>) {
        for [news, olds] in self.gaps() {
            if !(2..=MOST_COMPARISONS).contains(&news.len().saturating_mul(olds.len())) {
                continue;
            }
            let old_texts: Vec<_> = olds.clone().map(|old| texts(self.old.at(old), counter)).collect();
            let row = |new: usize| {
                let own = texts(self.new.at(new), counter);
                old_texts.iter().map(|old| similarity(old, &own)).collect::<Vec<_>>()
            };
            let table: Vec<_> = news.clone().map(row).collect();
            for (new, row) in table.iter().enumerate() {
                if let Some(old) = only_best(row.iter().copied())
                    && only_best(table.iter().map(|row| row[old])) == Some(new)
                {
                    self.pair(news.start + new, olds.start + old);
                }
            }
        }
    }
}

/// The texts in an item, each with its place.
fn texts(item: Value<'_>, counter: Option<u32>) -> Vec<(u32, &str)> {
    let texts = parts(item, counter).into_iter().map(|part| (part.place, part.value.text()));
    texts.filter(|(_, text)| !text.is_empty()).collect()
}

/// How many characters a correction has left as they were, in the texts that it has left mostly so. Equal texts have had
/// their say.
fn similarity(olds: &[(u32, &str)], news: &[(u32, &str)]) -> usize {
    let kept = |old: &str, new: &str| {
        let is_same = |(old, new): &(char, char)| old == new;
        let [before, after] = [old, new].map(|text| text.chars().count());
        let front = old.chars().zip(new.chars()).take_while(is_same).count();
        let back = old.chars().rev().zip(new.chars().rev()).take_while(is_same).count();
        let common = (front + back).min(before).min(after);
        if common > 2 && 2 * common > before.max(after) && old != new { common } else { 0 }
    };
    let best = |&(place, new): &(u32, &str)| {
        olds.iter().filter(|old| old.0 == place).map(|old| kept(old.1, new)).max()
    };
    news.iter().filter_map(best).sum()
}

/// The index of the score that is above zero and above all others.
fn only_best(scores: impl Iterator<Item = usize> + Clone) -> Option<usize> {
    let best = scores.clone().max().filter(|&best| best > 0)?;
    let mut places = scores.enumerate().filter(|&(_, score)| score == best);
    places.next().filter(|_| places.next().is_none()).map(|(index, _)| index)
}
