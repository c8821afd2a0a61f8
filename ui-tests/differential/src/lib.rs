//! Compares a lens with its compiled function, on the ends of each type and on random values.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use synbit::Lens;

const SOURCES: usize = 60;

/// A type of parameter.
pub trait Sample {
    /// A value that is likely to be small, or at an end of the type.
    fn sample(rng: &mut Rng) -> Self;
}

fn one_of<T: Copy>(values: &[T], rng: &mut Rng) -> T {
    values[rng.usize(..values.len())]
}

macro_rules! samples {
    ($($($ty:ident)* => |$rng:ident| $sample:expr;)*) => {$(samples!(@each $($ty)* => $rng, $sample);)*};
    (@each $($ty:ident)* => $rng:ident, $sample:expr) => {$(
        impl Sample for $ty {
            fn sample($rng: &mut Rng) -> Self {
                $sample
            }
        }
    )*};
}

samples! {
    u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize => |rng| match rng.u8(..10) {
        0 => one_of(&[Self::MIN, Self::MIN + 1, Self::MAX / 2, Self::MAX / 2 + 1, Self::MAX - 1, Self::MAX], rng),
        1 => Self::from_le_bytes(std::array::from_fn(|_| rng.u8(..))),
        2 => one_of::<Self>(&[1, 2, 3], rng).checked_neg().unwrap_or(100),
        _ => one_of(&[0, 1, 2, 3, 4], rng),
    };
    f32 f64 => |rng| match rng.bool() {
        true => one_of(&[0.0, -0.0, 0.1, 1e20, 3e38, Self::MIN_POSITIVE, Self::MIN, Self::INFINITY, Self::NAN], rng),
        false => Self::from(rng.i16(-20..20)) / 4.0,
    };
    bool => |rng| rng.bool();
    char => |rng| one_of(&['a', 'a', 'Z', '1', ',', ' ', '\n', '\u{b}', '-', 'ß', 'Σ', 'İ', '٣', char::MAX], rng);
    String => |rng| {
        let pieces = ["a", "aa", "Z", "1", "07", ",", ",", " ", "\n", "\r\n", "\r", "-", "+", ".", "ß", "Σ", "true", "\u{a0}"];
        (0..rng.u8(..6)).map(|_| one_of(&pieces, rng)).collect()
    };
}

impl<T: Sample> Sample for Vec<T> {
    fn sample(rng: &mut Rng) -> Self {
        (0..rng.u8(..5)).map(|_| T::sample(rng)).collect()
    }
}

impl<K: Sample + Ord, V: Sample> Sample for BTreeMap<K, V> {
    fn sample(rng: &mut Rng) -> Self {
        Vec::<(K, V)>::sample(rng).into_iter().collect()
    }
}

impl<T: Sample> Sample for Option<T> {
    fn sample(rng: &mut Rng) -> Self {
        (rng.u8(..3) > 0).then(|| T::sample(rng))
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Sample, $($rest: Sample),*> Sample for ($first, $($rest,)*) {
            fn sample(rng: &mut Rng) -> Self {
                ($first::sample(rng), $($rest::sample(rng),)*)
            }
        }
        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);

/// The first source on which `get`, or a `put` that succeeds, does not agree with `plain`.
pub fn disagreement<S: Sample + Debug, V: Debug + PartialEq>(
    lens: &dyn Lens<Source = S, View = V>,
    plain: fn(&S) -> V,
    seed: u64,
) -> Option<String> {
    let (mut rng, mut other_view) = (Rng::with_seed(seed), None);
    let run = |source: &S| catch_unwind(AssertUnwindSafe(|| plain(source))).ok();
    // A NaN differs from itself, and only its text tells -0 from 0.
    let prints_as = |one: &dyn Debug, other: &dyn Debug| format!("{one:?}") == format!("{other:?}");
    for _ in 0..SOURCES {
        let source = S::sample(&mut rng);
        let (wanted, got) = (run(&source), lens.get(&source));
        if !prints_as(&wanted.as_ref(), &got.as_ref().ok()) {
            return Some(format!("get of {source:?} is {got:?}, and rustc gives {wanted:?}"));
        }
        let Some(view) = wanted else { continue };
        let kept = lens.put(&source, &view);
        if !prints_as(&kept.as_ref().ok(), &Some(&source)) {
            return Some(format!("an unchanged view turns {source:?} into {kept:?}"));
        }
        let Some(edited) = other_view.replace(view) else { continue };
        if let Ok(updated) = lens.put(&source, &edited)
            && !run(&updated).is_some_and(|own| own == edited || prints_as(&own, &edited))
        {
            return Some(format!(
                "put of {edited:?} into {source:?} is {updated:?}, which rustc reads otherwise"
            ));
        }
    }
    None
}
