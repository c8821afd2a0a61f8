//! Alignment: which item of an edited list continues which old one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::core::value::Value;
use crate::core::{Item, Origin, Want};
use crate::library::Machine;
use crate::library::terms::{Align, Step};
use crate::memory::Arena;

/// A wanted list, and the old item that each of its items continues.
pub(crate) struct Aligned<'a> {
    want: Want<'a>,
    base: usize,
    origins: Vec<u32>,
    arena: &'a Arena,
}

impl<'a> Aligned<'a> {
    pub fn origins(&self) -> impl ExactSizeIterator<Item = Option<usize>> + Clone {
        self.origins.iter().map(|&origin| known(origin).map(|origin| origin as usize))
    }

    pub fn items(&self) -> impl ExactSizeIterator<Item = Item<'a>> {
        let found = |(item, origin): (Item<'a>, Option<usize>)| Item {
            origin: origin.map_or(item.origin, Origin::Kept),
            ..item
        };
        self.want.items(self.base, self.arena).zip(self.origins()).map(found)
    }

    pub fn to_vec(&self) -> Vec<Item<'a>> {
        self.items().collect()
    }
}

fn known(origin: u32) -> Option<u32> {
    (origin != END).then_some(origin)
}

/// Finds the origins of `want`'s items in `old`. Those that a later step has found are kept.
/// Items that are formatted text have the parts between `separators` as their fields.
pub(crate) fn aligned<'a>(
    machine: &mut Machine<'a>,
    want: Want<'a>,
    old: Value<'a>,
    align: Align,
    separators: &[&str],
) -> Aligned<'a> {
    machine.charge(want.value.len());
    let origins = match want.edit_of(old.len()) {
        Some(edit) => {
            edit.entries().map(|(_, origin)| origin.index().map_or(END, |index| index as u32)).collect()
        }
        None if old.is_empty() => vec![END; want.value.len()],
        None => {
            matched([old, want.value].map(|list| list.flat(machine.arena)), align, separators, machine.arena)
        }
    };
    Aligned { want, base: old.len(), origins, arena: machine.arena }
}

fn matched<'a>([old, new]: [Value<'a>; 2], align: Align, separators: &[&str], arena: &'a Arena) -> Vec<u32> {
    let mut matching = Matching { old, new, origins: vec![END; new.len()], taken: vec![false; old.len()] };
    match align {
        Align::Position => (0..old.len().min(new.len())).for_each(|index| matching.pair(index, index)),
        Align::Seat if old.len() == new.len() => (0..old.len()).for_each(|index| matching.pair(index, index)),
        Align::Identity => matching.pair_equal(old, new),
        Align::Key(field) => {
            let key = |item: Value<'a>| {
                item.peek(&[Step::Field(0, field as u32)])
                    .or_else(|| item.fields().get(field).copied())
                    .unwrap_or(item)
            };
            if matching.pair_rising(key).is_none() {
                let [old, new] = [old, new].map(|list| Value::collected(list.iter().map(key), arena));
                matching.pair_equal(old, new);
            }
        }
        Align::Likeness | Align::Seat => {
            matching.pair_equal(old, new);
            if !separators.is_empty() && matching.free_new().next().is_some() {
                let records = |texts: Value<'a>| {
                    Value::collected(texts.iter().map(|text| cut_up(text.text(), separators, arena)), arena)
                };
                (matching.old, matching.new) = (records(old), records(new));
            }
            matching.pair_alike();
            matching.pair_in_gaps();
        }
    }
    matching.origins
}

struct Matching<'a> {
    old: Value<'a>,
    new: Value<'a>,
    origins: Vec<u32>,
    taken: Vec<bool>,
}

/// The old items with one hash form a chain, in their order.
struct Chains {
    /// For each old item, the next in its chain.
    next: Vec<u32>,
    /// For each new item, the first old one with its hash.
    heads: Vec<u32>,
}

/// Ends a chain, and is the origin of a new item.
const END: u32 = u32::MAX;
/// How many old items to each side are weighed, among those that share a field with a new one.
const NEIGHBOURS: usize = 4;

impl<'a> Matching<'a> {
    fn pair(&mut self, new: usize, old: usize) {
        self.origins[new] = old as u32;
        self.taken[old] = true;
    }

    fn free_old(&self) -> impl Iterator<Item = usize> {
        (0..self.old.len()).filter(|&index| !self.taken[index])
    }

    fn free_new(&self) -> impl Iterator<Item = usize> {
        (0..self.new.len()).filter(|&index| self.origins[index] == END)
    }

    /// Pairs items with equal keys in one pass, if the keys are numbers that rise in both lists, as ids tend to.
    fn pair_rising(&mut self, key: impl Fn(Value<'a>) -> Value<'a>) -> Option<()> {
        let rising = |list: Value<'a>| {
            let mut keys = Vec::with_capacity(list.len());
            for item in list.iter() {
                let Value::Int(key) = key(item) else { return None };
                keys.push(i64::try_from(key.0).ok().filter(|key| keys.last().is_none_or(|last| last < key))?);
            }
            Some(keys)
        };
        let (news, olds, mut old) = (rising(self.new)?, rising(self.old)?, 0);
        for (new, key) in news.iter().enumerate() {
            old += olds[old..].iter().take_while(|own| *own < key).count();
            if olds.get(old) == Some(key) {
                self.pair(new, old);
            }
        }
        Some(())
    }

    /// Pairs items whose keys, which `old` and `new` list, are equal: one in its old place first, then the next after the previous item's.
    fn pair_equal(&mut self, old: Value<'a>, new: Value<'a>) {
        for index in 0..self.old.len().min(self.new.len()) {
            if old.at(index).equals(new.at(index)) {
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
        let sorted = |items: Value<'a>, free: &mut dyn Iterator<Item = usize>| {
            let mut entries: Vec<_> =
                free.map(|index| items.at(index).digest() << 32 | index as u64).collect();
            sort_by_hash(&mut entries);
            entries.into_iter().map(|entry| (entry >> 32, entry as u32))
        };
        let mut chains = Chains { next: vec![END; self.old.len()], heads: vec![END; self.new.len()] };
        let mut news = sorted(new, &mut self.free_new()).peekable();
        let mut olds = sorted(old, &mut self.free_old()).peekable();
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
        if self.free_new().next().is_none() {
            return;
        }
        let mut sharers = FxHashMap::<(usize, u64), (Vec<usize>, usize)>::default();
        for old in self.free_old() {
            for (field, value) in record(self.old.at(old)).iter().enumerate() {
                sharers.entry((field, value.digest())).or_default().0.push(old);
            }
        }
        let mut pairs = Vec::new();
        for new in self.free_new() {
            for (field, value) in record(self.new.at(new)).iter().enumerate() {
                let Some((olds, seen)) = sharers.get_mut(&(field, value.digest())) else { continue };
                let middle = (*seen).min(olds.len());
                let near = &olds[middle.saturating_sub(NEIGHBOURS)..olds.len().min(middle + NEIGHBOURS)];
                pairs.extend(near.iter().filter_map(|&old| {
                    let likeness = likeness(self.old.at(old), self.new.at(new), field)?;
                    Some((Reverse(likeness), old.abs_diff(new) as u32, new as u32, old as u32))
                }));
                *seen += 1;
            }
        }
        sort(&mut pairs);
        for (.., new, old) in pairs {
            if self.origins[new as usize] == END && !self.taken[old as usize] {
                self.pair(new as usize, old as usize);
            }
        }
    }

    /// Pairs, in order, the items that lie between the same two matched neighbours.
    fn pair_in_gaps(&mut self) {
        let mut start = 0;
        while start < self.new.len() {
            let end = (start..self.new.len()).find(|&at| self.origins[at] != END).unwrap_or(self.new.len());
            if end > start {
                let from = start
                    .checked_sub(1)
                    .and_then(|at| known(self.origins[at]))
                    .map_or(0, |at| at as usize + 1);
                let to =
                    self.origins.get(end).copied().and_then(known).map_or(self.old.len(), |at| at as usize);
                if from < to && !self.taken[from..to].contains(&true) {
                    (start..end).zip(from..to).for_each(|(new, old)| self.pair(new, old));
                }
            }
            start = end + 1;
        }
    }
}

/// In WebAssembly a heap does it, which takes a tenth of the code.
fn sort<T: Ord>(items: &mut Vec<T>) {
    match cfg!(target_family = "wasm") {
        true => *items = BinaryHeap::from(std::mem::take(items)).into_sorted_vec(),
        false => items.sort_unstable(),
    }
}

/// Sorts by the upper halves, and keeps the order of equal ones.
fn sort_by_hash(entries: &mut Vec<u64>) {
    const DIGIT: u32 = 11;
    if entries.len() < 1 << DIGIT {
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
