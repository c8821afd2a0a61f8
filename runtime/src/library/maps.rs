//! The maps that the evaluator makes.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::core::value::{Table, Value};
use crate::memory::Arena;

/// Numbers keys in the order in which they are first seen.
#[derive(Default)]
pub(crate) struct Keys<'a> {
    /// The last key with each digest.
    last: FxHashMap<u64, usize>,
    /// Each key, with the one before it that has its digest.
    keys: Vec<(Value<'a>, Option<usize>)>,
}

impl<'a> Keys<'a> {
    /// The number of `key`, if it has been seen.
    pub fn find(&self, key: Value<'a>) -> Option<usize> {
        self.find_by(key.digest(), key)
    }

    fn find_by(&self, digest: u64, key: Value<'a>) -> Option<usize> {
        let mut alike = std::iter::successors(self.last.get(&digest).copied(), |&number| self.keys[number].1);
        alike.find(|&number| self.keys[number].0.equals(key))
    }

    pub fn number(&mut self, key: Value<'a>) -> usize {
        let digest = key.digest();
        self.find_by(digest, key).unwrap_or_else(|| {
            self.keys.push((key, self.last.insert(digest, self.keys.len())));
            self.keys.len() - 1
        })
    }
}

struct Indexed<'a> {
    entries: Value<'a>,
    /// The digest of each key with the place of its entry, sorted. It is made for the first lookup.
    index: OnceCell<&'a [(u64, usize)]>,
    arena: &'a Arena,
}

impl Table for Indexed<'_> {
    fn entries(&self) -> Value<'_> {
        self.entries
    }

    fn find(&self, key: Value<'_>) -> Option<Value<'_>> {
        let index = self.index.get_or_init(|| {
            let digests =
                self.entries.iter().enumerate().map(|(place, entry)| (entry.half(0).digest(), place));
            let index = self.arena.alloc_slice_fill_iter(digests);
            index.sort_unstable();
            index
        });
        let digest = key.digest();
        let alike =
            index[index.partition_point(|own| own.0 < digest)..].iter().take_while(|own| own.0 == digest);
        alike
            .map(|own| self.entries.at(own.1))
            .find(|entry| entry.half(0).equals(key))
            .map(|entry| entry.half(1))
    }
}

/// The map of these entries, whose keys differ.
pub(crate) fn indexed<'a>(entries: Value<'a>, arena: &'a Arena) -> Value<'a> {
    Value::from_table(
        Indexed { entries: entries.flat(arena), index: OnceCell::new(), arena },
        entries.len(),
        arena,
    )
}

/// A table with one change, which costs nothing for the other entries until they are listed.
struct Patched<'a> {
    base: Value<'a>,
    key: Value<'a>,
    value: Option<Value<'a>>,
    entries: OnceCell<Value<'a>>,
    arena: &'a Arena,
}

/// So many patches lie on a table before it is made anew.
const MOST_PATCHES: usize = 64;

impl Table for Patched<'_> {
    fn entries(&self) -> Value<'_> {
        *self
            .entries
            .get_or_init(|| spliced(self.base.entries(), self.key, self.value, self.arena).flat(self.arena))
    }

    fn find(&self, key: Value<'_>) -> Option<Value<'_>> {
        if self.key.equals(key) { self.value } else { self.base.find(key) }
    }

    fn patch(&self) -> Option<(Value<'_>, Value<'_>, Option<Value<'_>>)> {
        Some((self.base, self.key, self.value))
    }
}

/// The map with another value under `key`, or with none.
pub(crate) fn with_entry<'a>(
    map: Value<'a>,
    key: Value<'a>,
    value: Option<Value<'a>>,
    arena: &'a Arena,
) -> Value<'a> {
    let bases = std::iter::successors(Some(map), |map| Some(map.table()?.patch()?.0));
    let (patches, bottom) = bases.enumerate().last().unwrap_or((0, map));
    if !bottom.is_borrowed() || patches == MOST_PATCHES {
        return indexed(spliced(map.entries(), key, value, arena), arena);
    }
    let len = map.len() + usize::from(value.is_some()) - usize::from(map.find(key).is_some());
    Value::from_table(Patched { base: map, key, value, entries: OnceCell::new(), arena }, len, arena)
}

/// A new key goes to its place among sorted ones, and else to the end.
fn spliced<'a>(entries: Value<'a>, key: Value<'a>, value: Option<Value<'a>>, arena: &'a Arena) -> Value<'a> {
    let keys = || entries.iter().map(|entry| entry.half(0));
    let is_before = |a: &Value<'a>, b: &Value<'a>| a.compare(*b).is_some_and(std::cmp::Ordering::is_lt);
    let place = match keys().position(|own| own.equals(key)) {
        Some(place) => place..place + 1,
        None if keys().is_sorted_by(is_before) => {
            let place = keys().take_while(|own| !is_before(&key, own)).count();
            place..place
        }
        None => entries.len()..entries.len(),
    };
    let entry = value.map_or(Value::EMPTY, |value| Value::list(&[Value::pair(key, value, arena)], arena));
    entries
        .slice(0..place.start, arena)
        .join(entry, arena)
        .join(entries.slice(place.end..entries.len(), arena), arena)
}
