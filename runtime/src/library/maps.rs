//! The maps that the evaluator makes.

use std::cell::{Cell, OnceCell};
use std::cmp::Ordering;

use crate::core::value::{Overlay, Table, Value};
use crate::memory::{Arena, HashMap};

/// Numbers keys in the order in which they are first seen.
#[derive(Default)]
pub(crate) struct Keys<'a> {
    /// The last key with each digest.
    last: HashMap<u64, usize>,
    /// Each key, with the one before it that has its digest.
    keys: Vec<(Value<'a>, Option<usize>)>,
    /// The number after the one that was found last. Opaque keys may all have one digest, but mostly come in order.
    expected: Cell<usize>,
}

impl<'a> Keys<'a> {
    /// The keys of a map's `entries`, which differ and so need no comparing.
    pub fn of_entries(entries: impl Iterator<Item = Value<'a>>) -> Self {
        let mut keys = Self::default();
        entries.map(|entry| entry.half(0)).for_each(|key| _ = keys.add(key.digest(), key));
        keys
    }

    /// The number of `key`, if it has been seen.
    pub fn find(&self, key: Value<'a>) -> Option<usize> {
        self.find_by(key.digest(), key)
    }

    fn find_by(&self, digest: u64, key: Value<'a>) -> Option<usize> {
        let last = self.last.get(&digest).copied()?;
        let expected = self.keys[last].1.and(Some(self.expected.get())).filter(|&own| own < self.keys.len());
        let mut alike =
            expected.into_iter().chain(std::iter::successors(Some(last), |&number| self.keys[number].1));
        alike.find(|&number| self.keys[number].0.equals(key)).inspect(|number| self.expected.set(number + 1))
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn number(&mut self, key: Value<'a>) -> usize {
        let digest = key.digest();
        self.find_by(digest, key).unwrap_or_else(|| self.add(digest, key))
    }

    fn add(&mut self, digest: u64, key: Value<'a>) -> usize {
        self.keys.push((key, self.last.insert(digest, self.keys.len())));
        self.keys.len() - 1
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

/// A map with changes, which cost nothing for the other entries until those are listed.
struct Patched<'a> {
    overlay: Overlay<'a>,
    entries: OnceCell<Value<'a>>,
    arena: &'a Arena,
}

impl Table for Patched<'_> {
    /// A new key goes to its place among sorted ones, and else to the end.
    fn entries(&self) -> Value<'_> {
        *self.entries.get_or_init(|| {
            let pair = |key, value: Option<_>| Some(Value::pair(key, value?, self.arena));
            let kept = |entry| match self.overlay.patch(Value::half(entry, 0)) {
                Some(patch) => pair(patch.key, patch.value.filter(|_| patch.added_at.is_none())),
                None => Some(entry),
            };
            let mut entries: Vec<_> = self.overlay.base.entries().iter().filter_map(kept).collect();
            let is_sorted =
                entries.is_sorted_by(|a, b| a.half(0).compare(b.half(0)).is_some_and(Ordering::is_lt));
            let added = self.overlay.patches().into_iter().filter(|patch| patch.added_at.is_some());
            let len = entries.len();
            entries.extend(added.filter_map(|patch| pair(patch.key, patch.value)));
            if is_sorted && entries.len() > len {
                sort_by_keys(&mut entries, |entry| *entry);
            }
            Value::list(&entries, self.arena)
        })
    }

    fn find(&self, key: Value<'_>) -> Option<Value<'_>> {
        self.overlay.patch(key).map_or_else(|| self.overlay.base.find(key), |patch| patch.value)
    }

    fn overlay(&self) -> Option<Overlay<'_>> {
        Some(self.overlay)
    }
}

/// The map with another value under `key`, or with none.
pub(crate) fn with_entry<'a>(
    map: Value<'a>,
    key: Value<'a>,
    value: Option<Value<'a>>,
    arena: &'a Arena,
) -> Value<'a> {
    let overlay = match map.table() {
        Some(table) => table.overlay().unwrap_or(Overlay::on(map)),
        None => Overlay::on(indexed(map, arena)),
    };
    let is_new = map.find(key).is_none();
    let len = map.len() + usize::from(value.is_some()) - usize::from(!is_new);
    let overlay = overlay.with(key, value, is_new, arena);
    Value::from_table(Patched { overlay, entries: OnceCell::new(), arena }, len, arena)
}

/// Sorts by the keys, unless some have no order that the evaluator can see.
pub(super) fn sort_by_keys<'a, T>(items: &mut [T], entry: impl Fn(&T) -> Value<'a>) {
    let order = |a: &T, b: &T| entry(a).half(0).compare(entry(b).half(0));
    if items.iter().all(|item| order(item, item).is_some()) {
        items.sort_by(|a, b| order(a, b).unwrap_or(Ordering::Equal));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn every_version_of_a_changed_map_stays_as_it_was() {
        let (arena, mut rng) = (Arena::new(), fastrand::Rng::with_seed(1));
        let mut versions = vec![(Value::EMPTY, BTreeMap::new())];
        for step in 0..400 {
            let (map, mut model) = versions[versions.len() - 1].clone();
            let (key, value) = (rng.i128(0..60), (rng.u8(..4) > 0).then_some(step));
            model.remove(&key);
            model.extend(value.map(|value| (key, value)));
            versions.push((with_entry(map, Value::from_int(key), value.map(Value::from_int), &arena), model));
        }
        for (map, model) in versions {
            let entries = map.entries().iter().map(|entry| (entry.half(0).int(), entry.half(1).int()));
            assert!(entries.eq(model.iter().map(|(key, value)| (Some(*key), Some(*value)))));
            assert_eq!(map.len(), model.len());
            assert!(
                (0..60).all(
                    |key| map.find(Value::from_int(key)).and_then(Value::int) == model.get(&key).copied()
                )
            );
        }
    }
}
