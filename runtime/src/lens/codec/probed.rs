//! The codec of an opaque type that the lens does not compare. It uses the traits that the type happens to have.

use std::any::Any;
use std::cell::OnceCell;
use std::marker::PhantomData;
use std::panic::catch_unwind;
use std::ptr;

use super::{Change, Codec, Encoder, Mentions, Step};
use crate::core::value::{Opaque, Supply, Value};

/// The type that `Owner` mentions under `KEY`, as the lens has a `Use` for it.
pub struct Probed<Owner, const KEY: u64, Use>(PhantomData<(Owner, Use)>);

/// It is only carried.
pub struct AsHidden;
/// It is in the error of a `Result`. Without `==`, two errors are the same if `Debug` prints them alike.
pub struct AsError;
/// A compiled helper gets a copy of it.
pub struct AsArgument;

pub trait Usage<T>: 'static {
    const IS_SHOWN: bool = false;
}

impl<T> Usage<T> for AsHidden {}
impl<T: Clone> Usage<T> for AsArgument {}

impl<T> Usage<T> for AsError {
    const IS_SHOWN: bool = true;
}

/// What the evaluator holds of a value that lacks `Clone` or `==`.
struct Handle<'v, T, P>(&'v T, PhantomData<P>);

/// An expression, which stands in for `Clone` by running again.
struct Made<T, P> {
    value: T,
    make: fn() -> T,
    codec: PhantomData<P>,
}

struct Expression<T, P> {
    make: fn() -> T,
    made: OnceCell<Option<Made<T, P>>>,
}

/// An error of the plain function, which stands in for `Clone` by running again.
struct Repeatable<'a, E> {
    error: &'a dyn Opaque,
    again: &'a dyn Fn() -> Option<E>,
}

impl<E: 'static> Opaque for Repeatable<'_, E> {
    fn as_any(&self) -> &dyn Any {
        self.error.as_any()
    }

    fn equals(&self, other: &dyn Opaque) -> bool {
        self.error.equals(other)
    }

    fn remade(&self) -> Option<Box<dyn Any>> {
        Some(Box::new((self.again)()?))
    }
}

impl<'a> Encoder<'a> {
    /// A `result` whose opaque error can be had `again`.
    pub fn repeatable<E: 'static>(&self, result: Value<'a>, again: &'a impl Fn() -> Option<E>) -> Value<'a> {
        match result {
            Value::Data(1, &[Value::Opaque(error)]) => {
                self.data(1, [Value::Opaque(self.arena.alloc(Repeatable { error, again }))])
            }
            _ => result,
        }
    }
}

impl<Owner: 'static, const KEY: u64, Use> Probed<Owner, KEY, Use> {
    /// An expression that runs only if the evaluator reaches it.
    pub fn deferred<T: 'static>(make: fn() -> T) -> impl Supply
    where
        Owner: Mentions<KEY, T>,
        Use: Usage<T>,
    {
        Expression::<T, Self> { make, made: OnceCell::new() }
    }

    /// `value` itself, if it can do all that the evaluator asks.
    #[inline]
    fn able<T>(value: &T) -> Option<&dyn Opaque>
    where
        Owner: Mentions<KEY, T>,
    {
        const { Owner::ABILITIES.copy }.and(const { Owner::ABILITIES.compare }).map(|compare| compare(value))
    }
}

impl<T: 'static, Owner: Mentions<KEY, T>, const KEY: u64, Use: Usage<T>> Opaque
    for Handle<'_, T, Probed<Owner, KEY, Use>>
{
    fn as_any(&self) -> &dyn Any {
        self.0
    }

    fn equals(&self, other: &dyn Opaque) -> bool {
        let Some(that) = other.as_any().downcast_ref::<T>() else { return false };
        let describe = const { if Use::IS_SHOWN { Owner::ABILITIES.describe } else { None } };
        match (const { Owner::ABILITIES.compare }, describe) {
            _ if ptr::eq(self.0, that) => true,
            (Some(compare), _) => compare(self.0).equals(other),
            (None, Some(describe)) => describe(self.0) == describe(that),
            (None, None) => false,
        }
    }

    fn anchor(&self) -> Option<usize> {
        const { Owner::ABILITIES.copy.is_none() }.then(|| ptr::from_ref(self.0).addr())
    }
}

impl<T: 'static, P> Opaque for Made<T, P>
where
    for<'v> Handle<'v, T, P>: Opaque,
{
    fn as_any(&self) -> &dyn Any {
        &self.value
    }

    fn equals(&self, other: &dyn Opaque) -> bool {
        Handle::<T, P>(&self.value, PhantomData).equals(other)
    }

    fn remade(&self) -> Option<Box<dyn Any>> {
        Some(Box::new((self.make)()))
    }
}

impl<T: 'static, Owner: Mentions<KEY, T> + 'static, const KEY: u64, Use: Usage<T>> Supply
    for Expression<T, Probed<Owner, KEY, Use>>
{
    fn value(&self) -> Option<&dyn Opaque> {
        let make = self.make;
        let run = || Some(Made { value: catch_unwind(make).ok()?, make, codec: PhantomData });
        let made = self.made.get_or_init(run).as_ref()?;
        Some(Probed::<Owner, KEY, Use>::able(&made.value).unwrap_or(made))
    }
}

impl<T: 'static, Owner: Mentions<KEY, T> + 'static, const KEY: u64, Use: Usage<T>> Codec<T>
    for Probed<Owner, KEY, Use>
{
    #[inline]
    fn encode<'a>(value: &'a T, encoder: &Encoder<'a>) -> Value<'a> {
        Value::Opaque(
            Self::able(value).unwrap_or_else(|| encoder.arena.alloc(Handle::<T, Self>(value, PhantomData))),
        )
    }

    fn decode(value: Value<'_>) -> Option<T> {
        match value.settled() {
            Value::Opaque(value) => Self::copy(value.as_any().downcast_ref()?)
                .or_else(|| value.remade()?.downcast().ok().map(|remade| *remade)),
            // Only a container of std gets this far without a value.
            Value::Absent(_) => const { Owner::ABILITIES.empty }.map(|empty| empty()),
            _ => None,
        }
    }

    #[inline]
    fn peek<'a>(value: &'a T, path: &[Step]) -> Option<Value<'a>> {
        Self::able(value).filter(|_| path.is_empty()).map(Value::Opaque)
    }

    #[inline]
    fn copy(value: &T) -> Option<T> {
        const { Owner::ABILITIES.copy }.map(|copy| copy(value))
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, T>>
    where
        T: 'c,
    {
        match (old.settled(), new.settled()) {
            (Value::Opaque(old), Value::Opaque(new)) if ptr::addr_eq(old.as_any(), new.as_any()) => {
                Some(Change::NONE)
            }
            _ => Change::whole::<Self>(new),
        }
    }
}
