//! Asks rustc which traits an opaque type has. An inherent constant whose bounds fail gives way to that of a trait.

use std::fmt::Debug;
use std::marker::PhantomData;

use crate::core::value::Opaque;

/// The functions of those traits that `T` has.
pub struct Abilities<T: ?Sized> {
    pub copy: Option<fn(&T) -> T>,
    pub compare: Option<fn(&T) -> &dyn Opaque>,
    pub empty: Option<fn() -> T>,
    pub describe: Option<fn(&T) -> String>,
}

/// Implemented by `#[derive(Data)]`.
pub trait Declared {
    /// It [`Mentions`] those types of the fields that are the same for all type arguments.
    type Declaration: 'static;
}

/// Names the error behind an alias of `Result`.
pub trait Fallible {
    type Error;
}

impl<T, E> Fallible for Result<T, E> {
    type Error = E;
}

/// Says that a declaration mentions the type `T`, whose text hashes to `KEY`. A lens elsewhere may have no path to
/// that type.
pub trait Mentions<const KEY: u64, T: ?Sized> {
    const ABILITIES: Abilities<T>;
}

pub struct Probe<T: ?Sized>(PhantomData<T>);

impl<T: Clone> Probe<T> {
    pub const COPY: Option<fn(&T) -> T> = Some(T::clone);
}

impl<T: PartialEq + 'static> Probe<T> {
    pub const COMPARE: Option<fn(&T) -> &dyn Opaque> = Some(|value| value);
}

impl<T: Default> Probe<T> {
    pub const EMPTY: Option<fn() -> T> = Some(T::default);
}

impl<T: Debug + ?Sized> Probe<T> {
    pub const DESCRIBE: Option<fn(&T) -> String> = Some(|value| format!("{value:?}"));
}

pub trait Lacking<T: ?Sized> {
    const COPY: Option<fn(&T) -> T> = None;
    const COMPARE: Option<fn(&T) -> &dyn Opaque> = None;
    const EMPTY: Option<fn() -> T> = None;
    const DESCRIBE: Option<fn(&T) -> String> = None;
}

impl<T: ?Sized> Lacking<T> for Probe<T> {}

/// The body of an `impl Mentions`. It has to stand where the type is concrete, and so cannot be a function.
#[doc(hidden)]
#[macro_export]
macro_rules! abilities {
    ($ty:ty) => {
        const ABILITIES: $crate::codec::Abilities<$ty> = {
            #[allow(unused_imports)]
            use $crate::codec::Lacking as _;
            $crate::codec::Abilities {
                copy: $crate::codec::Probe::<$ty>::COPY,
                compare: $crate::codec::Probe::<$ty>::COMPARE,
                empty: $crate::codec::Probe::<$ty>::EMPTY,
                describe: $crate::codec::Probe::<$ty>::DESCRIBE,
            }
        };
    };
}
