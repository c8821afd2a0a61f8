//! Hashes. Keys and words come from the users' data, so a process has a seed of its own, on which no result depends.

use std::hash::BuildHasher;

use foldhash::SharedSeed;

pub(crate) type HashMap<K, V> = std::collections::HashMap<K, V, Seeded>;
pub(crate) type HashSet<K> = std::collections::HashSet<K, Seeded>;
pub(crate) type SeededHasher = foldhash::fast::FoldHasher<'static>;

#[derive(Clone, Copy, Default)]
pub(crate) struct Seeded;

impl BuildHasher for Seeded {
    type Hasher = SeededHasher;

    #[inline]
    fn build_hasher(&self) -> SeededHasher {
        new_hasher()
    }
}

#[inline]
pub(crate) fn new_hasher() -> SeededHasher {
    /// Any number but zero, which would hash all short keys that are zero alike.
    const START: u64 = 0x9e37_79b9_7f4a_7c15;
    SeededHasher::with_seed(START, SharedSeed::global_random())
}
