//! Pairs items that have parts in common. A value that only one old item has counts for more than any common ones.

use std::cmp::Reverse;

use super::equals::sort;
use super::parts::{MOST_LEAVES, Part, cut_up, fields, parts};
use super::{Identity, Pairing};
use crate::core::value::Value;
use crate::memory::Arena;

/// How many old items to each side are weighed, among those that share a common value with a new one.
const NEIGHBOURS: usize = 4;
/// How many of the items that are paired already are asked whether a value is rare.
const SAMPLE: usize = 256;

/// The greater, the more alike.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    /// The weight of the rare values that two items share.
    rare: u32,
    /// Their equal fields, how telling those are, and how early the first is.
    fields: u16,
    telling: u16,
    first: Reverse<u16>,
}

/// A likeness, and the distance and the indices of a new and an old item. The best sorts first.
type Candidate = (Reverse<Likeness>, u32, u32, u32);

/// The digest and the place of a part, whether its old item is taken, that item, and the index of the part.
type Holder = (u64, u32, bool, u32, u32);

impl<'a> Pairing<'a> {
    pub fn by_likeness(&mut self, identity: Identity<'_>, arena: &'a Arena) {
        if self.free_new().next().is_none() || self.free_old().next().is_none() {
            return;
        }
        if !identity.separators.is_empty() {
            let cut = |text: Value<'a>| cut_up(text.text(), identity.separators, arena);
            [self.old, self.new] =
                [self.old, self.new].map(|list| Value::collected(list.iter().map(cut), arena));
        }
        let candidates = self.candidates(identity.counter);
        let (rare, common) = candidates.split_at(candidates.partition_point(|(own, ..)| own.0.rare > 0));
        self.take(rare);
        self.by_similar_texts(identity.counter);
        self.take(common);
    }

    /// Pairs only the items that share a rare value.
    pub fn by_rare_parts(&mut self) {
        let candidates = self.candidates(None);
        self.take(&candidates[..candidates.partition_point(|(own, ..)| own.0.rare > 0)]);
    }

    fn take(&mut self, candidates: &[Candidate]) {
        for &(.., new, old) in candidates {
            if self.are_free(new as usize, old as usize) {
                self.pair(new as usize, old as usize);
            }
        }
    }

    fn candidates(&self, counter: Option<u32>) -> Vec<Candidate> {
        let (holders, values) = self.holders(counter);
        let (mut candidates, mut seen) = (Vec::new(), vec![0; holders.len()]);
        for new in self.free_new() {
            // Old items, each with the weight of a rare value that it shares.
            let mut sharers = Vec::new();
            for part in parts(self.new.at(new), counter) {
                let sought = (part.value.digest(), part.place);
                let start = holders.partition_point(|own| (own.0, own.1) < sought);
                let alike = &holders[start..];
                let alike = &alike[..alike.partition_point(|own| (own.0, own.1) == sought)];
                // Equal digests say nothing about opaque values.
                let is_equal = |own: &&Holder| values[own.4 as usize].equals(part.value);
                let mut equal = alike.iter().take(SAMPLE).filter(is_equal);
                match (equal.next(), equal.next()) {
                    (Some(only), None) if weight(part) > 0 => sharers.push((only.3, weight(part))),
                    (Some(_), _) if part.is_field => {
                        let (free, at) = (alike.partition_point(|own| !own.2), &mut seen[start]);
                        let near = free.min(*at).saturating_sub(NEIGHBOURS)..free.min(*at + NEIGHBOURS);
                        sharers.extend(alike[near].iter().map(|own| (own.3, 0)));
                        *at += 1;
                    }
                    _ => {}
                }
            }
            sort(&mut sharers);
            for shared in sharers.chunk_by(|a, b| a.0 == b.0) {
                let (old, rare) = (shared[0].0, shared.iter().map(|own| own.1).sum());
                let likeness = likeness([self.old.at(old as usize), self.new.at(new)], rare, counter);
                candidates
                    .extend(likeness.map(|own| (Reverse(own), old.abs_diff(new as u32), new as u32, old)));
            }
        }
        sort(&mut candidates);
        candidates
    }

    /// Sorted, so that the old items with one value in one place lie together, in their order.
    fn holders(&self, counter: Option<u32>) -> (Vec<Holder>, Vec<Value<'a>>) {
        let (mut holders, mut values) = (Vec::new(), Vec::new());
        for old in self.free_old().chain((0..self.old.len()).filter(|&old| self.taken[old]).take(SAMPLE)) {
            for Part { place, value, .. } in parts(self.old.at(old), counter) {
                holders.push((value.digest(), place, self.taken[old], old as u32, values.len() as u32));
                values.push(value);
            }
        }
        sort(&mut holders);
        (holders, values)
    }
}

/// What a value says of its item if no other has it. Numbers recur by chance, as where one slot ends and the next
/// begins, and words do not. An item's own words outweigh all its members, which can move.
fn weight(part: Part<'_>) -> u32 {
    match part.value.settled() {
        Value::Text(text) if text.len() > 1 && text.contains(char::is_alphabetic) => {
            (text.len().clamp(4, 16) * if part.is_member { 1 } else { 16 * MOST_LEAVES }) as u32
        }
        Value::Text("") | Value::Data(..) => 0,
        value if value.is_list() || value.int() == Some(0) => 0,
        _ => 1,
    }
}

/// `None` if two items have nothing in common.
fn likeness([old, new]: [Value<'_>; 2], rare: u32, counter: Option<u32>) -> Option<Likeness> {
    let mut likeness = Likeness { rare, fields: 0, telling: 0, first: Reverse(u16::MAX) };
    let is_same_variant = old.data().map(|data| data.0) == new.data().map(|data| data.0);
    for (index, (old, new)) in (0..).zip(fields(old).iter().zip(fields(new))) {
        if is_same_variant && Some(u32::from(index)) != counter && old.equals(*new) {
            likeness.fields += 1;
            likeness.first = likeness.first.max(Reverse(index));
            likeness.telling += match old.settled() {
                Value::Data(_, []) | Value::List([]) | Value::Text("") => 0,
                Value::Int(_) | Value::Float(_) => 1,
                _ => 2,
            };
        }
    }
    (rare > 0 || likeness.fields > 0).then_some(likeness)
}
