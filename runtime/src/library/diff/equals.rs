//! Pairs the items of two lists that are equal, or have equal keys.

use std::collections::BinaryHeap;

use super::{NEW, Pairing, known};
use crate::core::value::{Shortcut, Value};
use crate::library::maps::Keys;

/// The old items with one hash form a chain, in their order.
struct Chains {
    /// For each old item, the next in its chain.
    next: Vec<u32>,
    /// For each new item, the first old one with its hash.
    heads: Vec<u32>,
}

const END: u32 = NEW;

impl<'a> Pairing<'a> {
    pub fn by_equality(&mut self) {
        self.by_equal_keys(self.old, self.new);
    }

    /// Pairs only the equal items that leave no doubt, as neither list has a second one.
    pub fn by_sole_equality(&mut self) {
        let (mut keys, mut places) = (Keys::default(), Vec::<[Vec<usize>; 2]>::new());
        for (side, list) in [self.old, self.new].into_iter().enumerate() {
            for (index, item) in list.iter().enumerate() {
                let number = keys.number(item);
                places.resize(places.len().max(number + 1), Default::default());
                places[number][side].push(index);
            }
        }
        for [olds, news] in places {
            if let (&[old], &[new]) = (&olds[..], &news[..])
                && self.are_free(new, old)
            {
                self.pair(new, old);
            }
        }
    }

    /// Pairs the free items whose keys, which `old` and `new` list, are equal: one in its old place first, then the
    /// next after the previous item's.
    pub(super) fn by_equal_keys(&mut self, old: Value<'a>, new: Value<'a>) {
        for index in 0..self.old.len().min(self.new.len()) {
            if self.are_free(index, index) && old.at(index).equals(new.at(index)) {
                self.pair(index, index);
            }
        }
        if self.free_new().next().is_none() {
            return;
        }
        let Chains { next, heads } = self.chains(old, new);
        // For the head of each chain: its first free item, and how far the ordered search has come.
        let mut progress: Vec<[u32; 2]> = (0..self.old.len() as u32).map(|head| [head; 2]).collect();
        let mut previous = 0;
        for (index, head) in heads.into_iter().enumerate() {
            if let Some([start, cursor]) = progress.get_mut(head as usize) {
                let wanted = new.at(index);
                for (link, floor) in [(&mut *cursor, previous), (&mut *start, 0)] {
                    while *link != END && (self.taken[*link as usize] || *link < floor) {
                        *link = next[*link as usize];
                    }
                }
                let chain = |from: u32| {
                    std::iter::successors(Some(from as usize), |&at| next.get(at).map(|&at| at as usize))
                };
                let mut candidates = chain(*cursor).chain(chain(*start)).filter(|&at| at < next.len());
                if let Some(found) = candidates.find(|&at| !self.taken[at] && old.at(at).equals(wanted)) {
                    self.pair(index, found);
                }
            }
            previous = known(self.origins[index]).unwrap_or(previous);
        }
    }

    /// Joins the free items by sorting their hashes: a table of a million misses the cache at every step.
    fn chains(&self, old: Value<'a>, new: Value<'a>) -> Chains {
        let (mut olds, mut news) = (Vec::new(), Vec::new());
        let entry = |items: &Value<'a>, index: usize| items.at(index).digest() << 32 | index as u64;
        self.free_old().for_each(|index| olds.push(entry(&old, index)));
        self.free_new().for_each(|index| news.push(entry(&new, index)));
        sort_by_hash(&mut olds);
        sort_by_hash(&mut news);
        let mut chains = Chains { next: vec![END; self.old.len()], heads: vec![END; self.new.len()] };
        let (hash, mut news) = (|entry: u64| entry >> 32, &news[..]);
        for (at, &old) in olds.iter().enumerate() {
            while let [new, later @ ..] = news
                && hash(*new) <= hash(old)
            {
                if hash(*new) == hash(old) {
                    chains.heads[*new as u32 as usize] = old as u32;
                }
                news = later;
            }
            if let Some(&following) = olds.get(at + 1).filter(|following| hash(**following) == hash(old)) {
                chains.next[old as u32 as usize] = following as u32;
            }
        }
        chains
    }
}

/// A heap takes a tenth of the code.
pub(super) fn sort<T: Ord>(items: &mut Vec<T>) {
    match Shortcut::Batches.is_taken() {
        true => items.sort_unstable(),
        false => *items = BinaryHeap::from(std::mem::take(items)).into_sorted_vec(),
    }
}

/// Sorts by the upper halves, and keeps the order of equal ones.
fn sort_by_hash(entries: &mut Vec<u64>) {
    const DIGIT: u32 = 11;
    if entries.len() < 1 << DIGIT || !Shortcut::Batches.is_taken() {
        return sort(entries);
    }
    let mut spare = vec![0; entries.len()];
    for shift in (u32::BITS..u64::BITS).step_by(DIGIT as usize) {
        let digit = |entry: u64| (entry >> shift) as usize % (1 << DIGIT);
        let mut starts = vec![0; 1 << DIGIT];
        entries.iter().for_each(|&entry| starts[digit(entry)] += 1);
        starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for &entry in entries.iter() {
            spare[starts[digit(entry)]] = entry;
            starts[digit(entry)] += 1;
        }
        std::mem::swap(entries, &mut spare);
    }
}
