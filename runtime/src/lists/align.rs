//! Alignment: which item of an edited list continues which old one.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::Arena;
use crate::machine::{Item, Machine, Origin, Want};
use crate::program::Align;
use crate::value::Value;

impl<'a> Machine<'a> {
    /// The items of `want`, with their origins in `old`. Origins that a later step has found are kept.
    /// Items that are formatted text have the parts between `separators` as their fields.
    pub(crate) fn aligned(
        &mut self,
        want: Want<'a>,
        old: &[Value<'a>],
        align: Align,
        separators: &[&str],
    ) -> Vec<Item<'a>> {
        let mut items = want.items(old.len(), self.arena);
        self.charge(items.len());
        if want.edit_of(old.len()).is_some() || old.is_empty() {
            return items;
        }
        let new = want.value.items(self.arena);
        let mut matching =
            Matching { old, new, origins: vec![None; new.len()], taken: vec![false; old.len()] };
        match align {
            Align::Position => (0..old.len().min(new.len())).for_each(|index| matching.pair(index, index)),
            Align::Identity => matching.pair_equal(|item| item),
            Align::Key(field) => {
                matching.pair_equal(|item| item.fields().get(field).copied().unwrap_or(item))
            }
            Align::Likeness => {
                matching.pair_equal(|item| item);
                if !separators.is_empty() && matching.free_new().next().is_some() {
                    let records = |texts: &[Value<'a>]| {
                        &*self.arena.alloc_slice_fill_iter(
                            texts.iter().map(|text| cut_up(text.text(), separators, self.arena)),
                        )
                    };
                    (matching.old, matching.new) = (records(old), records(new));
                }
                matching.pair_alike();
                matching.pair_in_gaps();
            }
        }
        for (item, origin) in items.iter_mut().zip(matching.origins) {
            item.origin = origin.map_or(Origin::New, |index| Origin::Kept(index as usize));
        }
        items
    }
}

struct Matching<'m, 'a> {
    old: &'m [Value<'a>],
    new: &'m [Value<'a>],
    origins: Vec<Option<u32>>,
    taken: Vec<bool>,
}

/// The old items with one hash form a chain, in their order.
struct Chains {
    /// For each old item, the next in its chain.
    next: Vec<u32>,
    /// For each new item, the first old one with its hash.
    heads: Vec<u32>,
}

/// Ends a chain.
const END: u32 = u32::MAX;
/// How many old items to each side are weighed, among those that share a field with a new one.
const NEIGHBOURS: usize = 4;

impl<'a> Matching<'_, 'a> {
    fn pair(&mut self, new: usize, old: usize) {
        self.origins[new] = Some(old as u32);
        self.taken[old] = true;
    }

    fn free_old(&self) -> impl Iterator<Item = usize> {
        (0..self.old.len()).filter(|&index| !self.taken[index])
    }

    fn free_new(&self) -> impl Iterator<Item = usize> {
        (0..self.new.len()).filter(|&index| self.origins[index].is_none())
    }

    /// Pairs items with equal keys: one in its old place first, then the next after the previous item's.
    fn pair_equal(&mut self, key: impl Fn(Value<'a>) -> Value<'a>) {
        for index in 0..self.old.len().min(self.new.len()) {
            if key(self.old[index]).equals(key(self.new[index])) {
                self.pair(index, index);
            }
        }
        if self.free_new().next().is_none() {
            return;
        }
        let Chains { next, heads } = self.chains(&key);
        // For the head of each chain: its first free item, and how far the ordered search has come.
        let mut progress: Vec<[u32; 2]> = (0..self.old.len() as u32).map(|head| [head; 2]).collect();
        let mut previous = 0;
        for (index, head) in heads.into_iter().enumerate() {
            if let Some([start, cursor]) = progress.get_mut(head as usize) {
                let wanted = key(self.new[index]);
                for (link, floor) in [(&mut *cursor, previous), (&mut *start, 0)] {
                    while *link != END && (self.taken[*link as usize] || *link < floor) {
                        *link = next[*link as usize];
                    }
                }
                let chain = |from: u32| {
                    std::iter::successors(Some(from as usize), |&at| next.get(at).map(|&at| at as usize))
                };
                let mut candidates = chain(*cursor).chain(chain(*start)).filter(|&at| at < next.len());
                if let Some(found) =
                    candidates.find(|&at| !self.taken[at] && key(self.old[at]).equals(wanted))
                {
                    self.pair(index, found);
                }
            }
            previous = self.origins[index].unwrap_or(previous);
        }
    }

    /// Joins the free items by sorting their hashes: a table of a million misses the cache at every step.
    fn chains(&self, key: impl Fn(Value<'a>) -> Value<'a>) -> Chains {
        let sorted = |items: &[Value<'a>], free: &mut dyn Iterator<Item = usize>| {
            let mut entries: Vec<_> =
                free.map(|index| key(items[index]).digest() << 32 | index as u64).collect();
            entries.sort_unstable();
            entries.into_iter().map(|entry| (entry >> 32, entry as u32))
        };
        let mut chains = Chains { next: vec![END; self.old.len()], heads: vec![END; self.new.len()] };
        let mut news = sorted(self.new, &mut self.free_new()).peekable();
        let mut olds = sorted(self.old, &mut self.free_old()).peekable();
        while let Some((hash, old)) = olds.next() {
            while let Some((new_hash, new)) = news.next_if(|new| new.0 <= hash) {
                if new_hash == hash {
                    chains.heads[new as usize] = old;
                }
            }
            if let Some(&(_, following)) = olds.peek().filter(|following| following.0 == hash) {
                chains.next[old as usize] = following;
            }
        }
        chains
    }

    /// Pairs records that have equal fields, those with the most first.
    fn pair_alike(&mut self) {
        let mut sharers = FxHashMap::<(usize, u64), (Vec<usize>, usize)>::default();
        for old in self.free_old() {
            for (field, value) in record(self.old[old]).iter().enumerate() {
                sharers.entry((field, value.digest())).or_default().0.push(old);
            }
        }
        let mut pairs = Vec::new();
        for new in self.free_new() {
            for (field, value) in record(self.new[new]).iter().enumerate() {
                let Some((olds, seen)) = sharers.get_mut(&(field, value.digest())) else { continue };
                let middle = (*seen).min(olds.len());
                let near = &olds[middle.saturating_sub(NEIGHBOURS)..olds.len().min(middle + NEIGHBOURS)];
                pairs.extend(near.iter().filter_map(|&old| {
                    let likeness = likeness(self.old[old], self.new[new], field)?;
                    Some((Reverse(likeness), old.abs_diff(new) as u32, new as u32, old as u32))
                }));
                *seen += 1;
            }
        }
        pairs.sort_unstable();
        for (.., new, old) in pairs {
            if self.origins[new as usize].is_none() && !self.taken[old as usize] {
                self.pair(new as usize, old as usize);
            }
        }
    }

    /// Pairs, in order, the items that lie between the same two matched neighbours.
    fn pair_in_gaps(&mut self) {
        let mut start = 0;
        while start < self.new.len() {
            let end =
                (start..self.new.len()).find(|&at| self.origins[at].is_some()).unwrap_or(self.new.len());
            if end > start {
                let from =
                    start.checked_sub(1).and_then(|at| self.origins[at]).map_or(0, |at| at as usize + 1);
                let to = self.origins.get(end).copied().flatten().map_or(self.old.len(), |at| at as usize);
                if from < to && !self.taken[from..to].contains(&true) {
                    (start..end).zip(from..to).for_each(|(new, old)| self.pair(new, old));
                }
            }
            start = end + 1;
        }
    }
}

fn cut_up<'a>(mut text: &'a str, separators: &[&str], arena: &'a Arena) -> Value<'a> {
    let mut parts = Vec::new();
    for separator in separators {
        let (part, rest) = text.split_once(separator).unwrap_or((text, ""));
        parts.push(Value::Text(part));
        text = rest;
    }
    parts.push(Value::Text(text));
    // What every item has in common tells none from another.
    parts.retain(|part| !part.text().is_empty());
    Value::Data(0, arena.alloc_slice_copy(&parts))
}

/// The fields by which an item can be recognized.
fn record(item: Value<'_>) -> &[Value<'_>] {
    match item.fields() {
        [only] if !only.fields().is_empty() => only.fields(),
        fields => fields,
    }
}

/// How alike two records are: their equal fields, then how telling those are, then how early the first is.
/// It is `None` unless that first one is `field`, so that each pair is weighed once.
fn likeness(old: Value<'_>, new: Value<'_>, field: usize) -> Option<(u16, u16, Reverse<u16>)> {
    if old.data()?.0 != new.data()?.0 {
        return None;
    }
    let fields = record(old).iter().zip(record(new)).enumerate();
    let mut equal = fields.filter(|(_, (old, new))| old.equals(**new)).peekable();
    equal.peek().filter(|(first, _)| *first == field)?;
    let weight = |value: Value<'_>| match value.settled() {
        Value::Data(_, []) | Value::List([]) | Value::Text("") => 0,
        Value::Int(_) | Value::Float(_) => 1,
        _ => 2,
    };
    let (count, telling) =
        equal.fold((0, 0), |(count, sum), (_, (value, _))| (count + 1, sum + weight(*value)));
    Some((count, telling, Reverse(field as u16)))
}
