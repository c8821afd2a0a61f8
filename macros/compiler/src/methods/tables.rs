//! Methods of maps and sets. `O` is their order.

use super::Table;

pub const MAP: Table = table! {
    iter | into_iter | iter_mut(self: Map<K, V, O>) -> Vec<(K, V)> { primitive::entries(self) };
    keys | into_keys(self: Map<K, V, O>) -> Vec<K> { self.iter().map(|entry| entry.0) };
    values | into_values | values_mut(self: Map<K, V, O>) -> Vec<V> { self.iter().map(|entry| entry.1) };
    first_key_value(self: Map<K, V, O>) -> Option<(K, V)> { self.iter().first() };
    last_key_value(self: Map<K, V, O>) -> Option<(K, V)> { self.iter().last() };

    // An entry is the `Option` of its value.
    get | get_mut | entry(self: Map<K, V, O>, key: K) -> Option<V> { primitive::lookup(self, key) };
    get_key_value(self: Map<K, V, O>, key: K) -> Option<(K, V)> { self.get(key).map(|value| (key, value)) };
    _range(self: Map<K, V, O>, from: K, to: K) -> Vec<(K, V)> { self._range_from(from).filter(|entry| entry.0 < to) };
    _range_through(self: Map<K, V, O>, from: K, to: K) -> Vec<(K, V)> { self._range_from(from).filter(|entry| entry.0 <= to) };
    _range_from(self: Map<K, V, O>, from: K) -> Vec<(K, V)> { self.iter().filter(|entry| from <= entry.0) };
    _range_to(self: Map<K, V, O>, to: K) -> Vec<(K, V)> { self.iter().filter(|entry| entry.0 < to) };
    _range_to_through(self: Map<K, V, O>, to: K) -> Vec<(K, V)> { self.iter().filter(|entry| entry.0 <= to) };
    contains_key(self: Map<K, V, O>, key: K) -> bool { self.get(key).is_some() };
    _index(self: Map<K, V, O>, key: K) -> V { self.get(key).expect("the map has no such key") };

    insert(self: Map<K, V, O>, key: K, value: V) -> Option<V> { self.get(key) } appends { [(key, value)] };
    remove | shift_remove(self: Map<K, V, O>, key: K) -> Option<V> { self.get(key) }
        becomes { self.iter().filter(|entry| entry.0 != key).collect() };
    retain(self: Map<K, V, O>, f: fn(K, V) -> bool) becomes { self.iter().filter(|(key, value)| f(key, value)).collect() };
    extend(self: Map<K, V, O>, more: impl IntoIterator<Item = (K, V)>) appends { more.into_iter() };
    _store_iter_mut(self: Map<K, V, O>, new: Vec<(K, V)>) -> Self { new.collect() };
    _store_get_mut | _store_entry(self: Map<K, V, O>, key: K, new: Option<V>) -> Self {
        primitive::with_entry(self, key, new)
    };
};

pub const SET: Table = table! {
    iter | into_iter(self: Set<K, O>) -> Vec<K> { primitive::entries(self) };
    first(self: Set<K, O>) -> Option<K> { self.iter().first() };
    last(self: Set<K, O>) -> Option<K> { self.iter().last() };
    contains(self: Set<K, O>, key: K) -> bool { self._under(key).is_some() };
    _under(self: Set<K, O>, key: K) -> Option<()> { primitive::lookup(self, key) };
    intersection(self: Set<K, O>, other: Self) -> Vec<K> { self.iter().filter(|key| other.contains(key)) };
    difference(self: Set<K, O>, other: Self) -> Vec<K> { self.iter().filter(|key| !other.contains(key)) };
    union(self: Set<K, O>, other: Self) -> Vec<K> { Self::from_iter(self.iter().chain(other)).iter() };
    is_subset(self, other: Self) -> bool { self.iter().all(|key| other.contains(key)) };
    is_superset(self, other: Self) -> bool { other.is_subset(self) };
    is_disjoint(self, other: Self) -> bool { self.iter().all(|key| !other.contains(key)) };

    insert(self: Set<K, O>, key: K) -> bool { !self.contains(key) } appends { [key] };
    remove | shift_remove(self: Set<K, O>, key: K) -> bool { self.contains(key) }
        becomes { self.iter().filter(|own| own != key).collect() };
    retain(self: Set<K, O>, f: fn(K) -> bool) becomes { self.iter().filter(f).collect() };
    extend(self: Set<K, O>, more: impl IntoIterator<Item = K>) appends { more.into_iter() };
};

/// What maps and sets share.
pub const TABLE: Table = table! {
    new() -> Self { intrinsic::default() };
    with_capacity(capacity: usize) -> Self { intrinsic::default() };
    from_iter(items: impl IntoIterator<Item = A>) -> impl FromIterator<A> { primitive::collect_map(items.into_iter()) };
    len(self) -> usize { intrinsic::read_only(primitive::len(self)) };
    is_empty(self) -> bool { self.len() == 0 };
    clear(self) becomes { intrinsic::default() };
};
