//! The codecs of maps and sets. A set is a map whose values are `()`.

use std::cell::{Cell, OnceCell};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, btree_map, hash_map};
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use super::loans::Referent;
use super::{Change, Codec, Encoder, Probed, Step, between};
use crate::core::value::{Table, Value};
use crate::library::maps::{Keys, indexed};
use crate::memory::Arena;

/// A map or a set of std, by the codecs of its keys and its values, and its `Twin`.
pub struct Map<K, V, T>(PhantomData<(K, V, T)>);
/// A set of std.
pub type Set<K, T> = Map<K, (), T>;
/// A map from another crate, which `types(X as HashMap)` names.
pub struct ForeignMap<K, V>(PhantomData<(K, V)>);
/// As [`ForeignMap`], for `types(X as HashSet)`.
pub struct ForeignSet<K>(PhantomData<K>);

/// What the maps and sets of std have in common.
pub trait Keyed: Default + 'static {
    type Key;
    type Item;

    fn pairs(&self) -> impl ExactSizeIterator<Item = (&Self::Key, &Self::Item)>;
    fn item(&self, key: &Self::Key) -> Option<&Self::Item>;
    fn item_mut(&mut self, key: &Self::Key) -> Option<&mut Self::Item>;
    /// Exchanges `item` with what the key has. A panic of the key's `Hash` or `Ord` loses neither.
    fn swap(&mut self, key: Self::Key, item: &mut Option<Self::Item>);
    /// Adds an entry, unless its key is taken.
    fn add(&mut self, key: Self::Key, item: Self::Item) -> Option<()> {
        let mut item = Some(item);
        self.swap(key, &mut item);
        item.is_none().then_some(())
    }
}

/// Copies a map with its order, where that takes more than the same entries.
pub trait Twin<M>: 'static {
    fn twin(map: &M) -> Option<M>;
}

/// The `Twin` of a hash map that is known to be `Clone`. That of a sorted map is `()`.
pub struct Cloned;

impl<M: Clone> Twin<M> for Cloned {
    fn twin(map: &M) -> Option<M> {
        Some(map.clone())
    }
}

impl<M> Twin<M> for () {
    fn twin(_: &M) -> Option<M> {
        None
    }
}

impl<M, Owner: 'static, const KEY: u64, Use: 'static> Twin<M> for Probed<Owner, KEY, Use>
where
    Self: Codec<M>,
{
    fn twin(map: &M) -> Option<M> {
        Self::copy(map)
    }
}

macro_rules! maps {
    ($($map:ty, $module:ident, [$($bounds:tt)*];)*) => {$(
        impl<$($bounds)*> Keyed for $map {
            type Key = K;
            type Item = V;

            fn pairs(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
                self.iter()
            }

            fn item(&self, key: &K) -> Option<&V> {
                self.get(key)
            }

            fn item_mut(&mut self, key: &K) -> Option<&mut V> {
                self.get_mut(key)
            }

            fn swap(&mut self, key: K, item: &mut Option<V>) {
                match (self.entry(key), item.take()) {
                    ($module::Entry::Occupied(mut entry), Some(new)) => *item = Some(entry.insert(new)),
                    ($module::Entry::Occupied(entry), None) => *item = Some(entry.remove()),
                    ($module::Entry::Vacant(entry), Some(new)) => _ = entry.insert(new),
                    ($module::Entry::Vacant(_), None) => {}
                }
            }
        }
    )*};
}

macro_rules! sets {
    ($($set:ty, [$($bounds:tt)*];)*) => {$(
        impl<$($bounds)*> Keyed for $set {
            type Key = K;
            type Item = ();

            fn pairs(&self) -> impl ExactSizeIterator<Item = (&K, &())> {
                self.iter().map(|key| (key, &()))
            }

            fn item(&self, key: &K) -> Option<&()> {
                self.contains(key).then_some(&())
            }

            fn item_mut(&mut self, _: &K) -> Option<&mut ()> {
                None
            }

            fn swap(&mut self, key: K, item: &mut Option<()>) {
                *item = if item.is_some() { !self.insert(key) } else { self.remove(&key) }.then_some(());
            }
        }
    )*};
}

maps! {
    HashMap<K, V, S>, hash_map, [K: Eq + Hash + 'static, V: 'static, S: BuildHasher + Default + 'static];
    BTreeMap<K, V>, btree_map, [K: Ord + 'static, V: 'static];
}

sets! {
    HashSet<K, S>, [K: Eq + Hash + 'static, S: BuildHasher + Default + 'static];
    BTreeSet<K>, [K: Ord + 'static];
}

/// How many of the last lookups give the same object again.
const REMEMBERED: usize = 16;

struct Found<'a, V> {
    item: &'a V,
    value: Value<'a>,
    earlier: Option<&'a Self>,
}

/// The user's map. A lookup is the map's own, and only a walk lists the entries.
struct Borrowed<'a, M: Keyed, K, V> {
    map: &'a M,
    entries: OnceCell<Value<'a>>,
    found: Cell<Option<&'a Found<'a, M::Item>>>,
    arena: &'a Arena,
    codecs: PhantomData<(K, V)>,
}

impl<M: Keyed, K: Codec<M::Key>, V: Codec<M::Item>> Table for Borrowed<'_, M, K, V> {
    fn entries(&self) -> Value<'_> {
        let list = || Encoder::new(self.arena).lend_each::<_, (Referent<K>, Referent<V>)>(self.map.pairs());
        *self.entries.get_or_init(list)
    }

    fn find(&self, key: Value<'_>) -> Option<Value<'_>> {
        let item = self.map.item(&K::decode(key)?)?;
        let mut recent = std::iter::successors(self.found.get(), |found| found.earlier).take(REMEMBERED);
        V::peek(item, &[])
            .or_else(|| Some(recent.find(|found| std::ptr::eq(found.item, item))?.value))
            .or_else(|| {
                let value = V::encode(item, &Encoder::new(self.arena));
                self.found.set(Some(self.arena.alloc(Found { item, value, earlier: self.found.get() })));
                Some(value)
            })
    }

    fn is_borrowed(&self) -> bool {
        true
    }
}

impl<M: Keyed, K: Codec<M::Key>, V: Codec<M::Item>, T: Twin<M>> Codec<M> for Map<K, V, T> {
    fn encode<'a>(map: &'a M, encoder: &Encoder<'a>) -> Value<'a> {
        let (entries, found, arena) = (OnceCell::new(), Cell::new(None), encoder.arena);
        Value::from_table(
            Borrowed::<M, K, V> { map, entries, found, arena, codecs: PhantomData },
            map.pairs().len(),
            arena,
        )
    }

    fn decode(value: Value<'_>) -> Option<M> {
        let mut map = M::default();
        for entry in value.entries().iter() {
            // A clash of keys would drop an entry.
            map.add(K::decode(entry.half(0))?, V::decode(entry.half(1))?)?;
        }
        Some(map)
    }

    fn peek<'a>(_: &'a M, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(map: &M) -> Option<M> {
        T::twin(map).or_else(|| {
            map.pairs().try_fold(M::default(), |mut copy, (key, item)| {
                copy.add(K::copy(key)?, V::copy(item)?).map(|()| copy)
            })
        })
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, M>>
    where
        M: 'c,
    {
        let edit = |(key, value): (Value<'_>, Option<Value<'_>>)| {
            let own = K::decode(key)?;
            if let (Some(old), Some(new)) = (old.find(key), value) {
                let mut change = between::<V, M::Item>(old, new)?;
                return Some(Change::new(move |map: &mut M, side| {
                    map.item_mut(&own).into_iter().for_each(|item| change.play(item, side))
                }));
            }
            let mut item = value.map_or(Some(None), |new| V::decode(new).map(Some))?;
            Some(Change::step(move |map: &mut M| {
                K::copy(&own).into_iter().for_each(|key| map.swap(key, &mut item))
            }))
        };
        let mut edits =
            differences(old.settled(), new.settled())?.into_iter().map(edit).collect::<Option<Vec<_>>>()?;
        Some(Change::new(move |map: &mut M, side| edits.iter_mut().for_each(|edit| edit.play(map, side))))
    }
}

/// Each key whose entry may have changed, once, with its new value. `None` if two new keys clash.
fn differences<'a>(old: Value<'a>, new: Value<'a>) -> Option<Vec<(Value<'a>, Option<Value<'a>>)>> {
    if let Some(overlay) = new.table().and_then(Table::overlay).filter(|own| own.base.is(old, 0)) {
        return Some(overlay.patches().into_iter().map(|patch| (patch.key, patch.value)).collect());
    }
    let (mut keys, lender) = (Keys::of_entries(old.entries().iter()), old.entries().borrowed_items());
    let (mut changed, mut is_taken) = (Vec::new(), vec![false; old.len() + new.len()]);
    for entry in new.entries().iter() {
        (!std::mem::replace(&mut is_taken[keys.number(entry.half(0))], true)).then_some(())?;
        let is_old = matches!((entry, &lender), (Value::Lent(own, _), Some((lender, _))) if std::ptr::addr_eq(own, *lender));
        changed.extend((!is_old).then(|| (entry.half(0), Some(entry.half(1)))));
    }
    let removed = old.entries().iter().zip(is_taken).filter(|(_, is_taken)| !is_taken);
    changed.extend(removed.map(|(entry, _)| (entry.half(0), None)));
    Some(changed)
}

impl<M: FromIterator<(A, B)>, A: 'static, B: 'static, K: Codec<A>, V: Codec<B>> Codec<M> for ForeignMap<K, V>
where
    for<'m> &'m M: IntoIterator<Item = (&'m A, &'m B)>,
{
    fn encode<'a>(map: &'a M, encoder: &Encoder<'a>) -> Value<'a> {
        indexed(encoder.lend_each::<_, (Referent<K>, Referent<V>)>(map.into_iter()), encoder.arena)
    }

    fn decode(value: Value<'_>) -> Option<M> {
        let map: M = value.entries().iter().map(<(K, V)>::decode).collect::<Option<_>>()?;
        ((&map).into_iter().count() == value.len()).then_some(map)
    }

    fn peek<'a>(_: &'a M, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(map: &M) -> Option<M> {
        map.into_iter().map(|(key, item)| K::copy(key).zip(V::copy(item))).collect()
    }
}

impl<S: FromIterator<A>, A: 'static, K: Codec<A>> Codec<S> for ForeignSet<K>
where
    for<'s> &'s S: IntoIterator<Item = &'s A>,
{
    fn encode<'a>(set: &'a S, encoder: &Encoder<'a>) -> Value<'a> {
        indexed(
            encoder.lend_each::<_, (Referent<K>, ())>(set.into_iter().map(|key| (key, ()))),
            encoder.arena,
        )
    }

    fn decode(value: Value<'_>) -> Option<S> {
        value.entries().iter().map(|entry| K::decode(entry.half(0))).collect()
    }

    fn peek<'a>(_: &'a S, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(set: &S) -> Option<S> {
        set.into_iter().map(K::copy).collect()
    }
}
