//! Seeded random values, and small edits of them.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::hash::Hash;

const WORDS: &[&str] = &["", "fig", "kiwi", "Lime", "açaí", "柿", "слива"];
const LONGEST_LIST: usize = 5;
const MOST_PIECES: usize = 8;

pub struct Random {
    rng: fastrand::Rng,
    /// What strings are joined from. Without any, a string is one word.
    pub pieces: &'static [&'static str],
    depth: usize,
}

impl Random {
    pub fn new() -> Self {
        let seed = std::env::var("SYNBIT_TEST_SEED").map_or(0, |seed| seed.parse().expect("a number"));
        Self { rng: fastrand::Rng::with_seed(seed), pieces: &[], depth: 0 }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.rng.usize(..bound)
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub fn any<T: Sample>(&mut self) -> T {
        T::random(self)
    }

    /// Lists get shorter as they nest, so that recursive values end.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let len = self.below(LONGEST_LIST.saturating_sub(self.depth) + 1);
        (0..len).map(|_| self.nested(&mut item)).collect()
    }

    /// Deep down this is the first variant, which must not be recursive.
    pub fn variant(&mut self, count: usize) -> usize {
        if self.depth > 4 { 0 } else { self.below(count) }
    }

    fn nested<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let value = make(self);
        self.depth -= 1;
        value
    }
}

pub trait Sample: Clone + Debug + PartialEq {
    fn random(random: &mut Random) -> Self;

    /// Changes one part, as a user would.
    fn edit(&mut self, random: &mut Random) {
        *self = random.any();
    }
}

/// Implements [`Sample`] for a struct, given its fields, or an enum, given its variants with `_` for each value.
macro_rules! sample {
    (enum $name:ident: $($variant:ident $(($($part:tt),*))? $({ $($field:ident),* })?),*) => {
        impl $crate::sample::Sample for $name {
            fn random(random: &mut $crate::sample::Random) -> Self {
                let variants: &[fn(&mut $crate::sample::Random) -> Self] = &[$(|_random| {
                    Self::$variant $(($(sample!(@any _random $part)),*))? $({ $($field: _random.any()),* })?
                }),*];
                variants[random.variant(variants.len())](random)
            }
        }
    };
    (@any $random:ident $part:tt) => { $random.any() };
    ($name:ident: $($field:ident),*) => {
        impl $crate::sample::Sample for $name {
            fn random(random: &mut $crate::sample::Random) -> Self {
                Self { $($field: random.any()),* }
            }

            fn edit(&mut self, random: &mut $crate::sample::Random) {
                let edits: &[fn(&mut Self, &mut $crate::sample::Random)] =
                    &[$(|this, random| $crate::sample::Sample::edit(&mut this.$field, random)),*];
                random.pick(edits)(self, random);
            }
        }
    };
}

/// Mostly small, so that equal values meet, and at times at an end of the type, so that arithmetic overflows.
macro_rules! integers {
    ($($int:ty),*) => {$(
        impl Sample for $int {
            fn random(random: &mut Random) -> Self {
                match random.below(40) {
                    0 => random.pick(&[Self::MIN, Self::MAX]),
                    1..8 => random.rng.i8(..).try_into().unwrap_or(0),
                    8..14 => random.rng.i8(-5..0).try_into().unwrap_or(1),
                    _ => random.below(10) as Self,
                }
            }
        }
    )*};
}
integers!(u8, u16, u32, u64, i8, i16, i32, i64);

/// Always small, as it is a length or an index.
impl Sample for usize {
    fn random(random: &mut Random) -> Self {
        random.below(LONGEST_LIST + 2)
    }
}

impl Sample for f64 {
    fn random(random: &mut Random) -> Self {
        f64::from(random.any::<i8>()) / 4.0
    }
}

impl Sample for bool {
    fn random(random: &mut Random) -> Self {
        random.rng.bool()
    }
}

impl Sample for char {
    fn random(random: &mut Random) -> Self {
        random.pick(&['a', 'Z', '7', ' ', '\\', '"', '\n', 'é', '語', '🦀'])
    }
}

impl Sample for String {
    fn random(random: &mut Random) -> Self {
        match random.pieces {
            [] => random.pick(WORDS).into(),
            pieces => (0..random.below(MOST_PIECES + 1)).map(|_| random.pick(pieces)).collect(),
        }
    }

    fn edit(&mut self, random: &mut Random) {
        let places: Vec<_> = self.char_indices().map(|(at, _)| at).collect();
        match random.below(3) {
            0 if !places.is_empty() => drop(self.remove(random.pick(&places))),
            1 if !places.is_empty() => self.insert(random.pick(&places), random.any()),
            _ => self.push_str(random.pick(WORDS)),
        }
    }
}

impl<T: Sample> Sample for Vec<T> {
    fn random(random: &mut Random) -> Self {
        random.list(T::random)
    }

    fn edit(&mut self, random: &mut Random) {
        let len = self.len();
        match if len == 0 { 0 } else { random.below(5) } {
            0 => self.insert(random.below(len + 1), random.any()),
            1 => drop(self.remove(random.below(len))),
            2 => self.swap(random.below(len), random.below(len)),
            _ => self[random.below(len)].edit(random),
        }
    }
}

/// Collections that are made and edited as a list of their items.
macro_rules! collections {
    ($([$($generics:tt)*] $collection:ty, $item:ty;)*) => {$(
        impl<$($generics)*> Sample for $collection {
            fn random(random: &mut Random) -> Self {
                random.list(<$item>::random).into_iter().collect()
            }

            fn edit(&mut self, random: &mut Random) {
                let mut items: Vec<_> = std::mem::take(self).into_iter().collect();
                // The order of a hash table would make the test differ from run to run.
                items.sort_by_cached_key(|item| format!("{item:?}"));
                items.edit(random);
                *self = items.into_iter().collect();
            }
        }
    )*};
}

collections! {
    [T: Sample] VecDeque<T>, T;
    [K: Sample + Ord] BTreeSet<K>, K;
    [K: Sample + Eq + Hash] HashSet<K>, K;
    [K: Sample + Ord, V: Sample] BTreeMap<K, V>, (K, V);
    [K: Sample + Eq + Hash, V: Sample] HashMap<K, V>, (K, V);
}

impl<T: Sample, const N: usize> Sample for [T; N] {
    fn random(random: &mut Random) -> Self {
        std::array::from_fn(|_| random.any())
    }
}

impl<T: Sample> Sample for Option<T> {
    fn random(random: &mut Random) -> Self {
        (random.variant(3) > 0).then(|| random.any())
    }
}

impl<T: Sample, E: Sample> Sample for Result<T, E> {
    fn random(random: &mut Random) -> Self {
        if random.below(3) > 0 { Ok(random.any()) } else { Err(random.any()) }
    }
}

impl<T: Sample> Sample for Box<T> {
    fn random(random: &mut Random) -> Self {
        Box::new(random.nested(T::random))
    }
}

macro_rules! tuples {
    ($(($($part:ident $index:tt),*)),*) => {$(
        impl<$($part: Sample),*> Sample for ($($part,)*) {
            fn random(random: &mut Random) -> Self {
                ($(random.any::<$part>(),)*)
            }

            fn edit(&mut self, random: &mut Random) {
                let chosen = random.pick(&[$($index),*]);
                $(if chosen == $index { self.$index.edit(random) })*
            }
        }
    )*};
}
tuples!((A 0, B 1), (A 0, B 1, C 2), (A 0, B 1, C 2, D 3));
