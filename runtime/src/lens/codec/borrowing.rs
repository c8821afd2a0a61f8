//! The codecs of types that need not be `'static`. Nothing leads from a value back to such a type, so these parts can
//! stay where they are, or move with their item within its list.

use std::any::Any;
use std::marker::PhantomData;
use std::ptr;

use super::{Change, Codec, Encoder, Step};
use crate::core::value::{Opaque, Value};
use crate::memory::with_room_for;

/// Any type at all, known by its address.
pub struct Fixture;
/// A reference to any type, known by the address of the reference.
pub struct Reference;
/// `&str` or `&String`.
pub struct TextReference;
/// `&[T]` or `&Vec<T>`.
pub struct SliceReference<C>(PhantomData<C>);
/// `PhantomData<T>`.
pub struct Phantom;
/// `Vec<T>`, without the shortcut by which [`super::List`] copies items.
pub struct Unowned<C>(PhantomData<C>);

struct Address(usize);

impl Opaque for Address {
    fn as_any(&self) -> &dyn Any {
        self
    }

    fn equals(&self, other: &dyn Opaque) -> bool {
        other.anchor() == Some(self.0)
    }

    fn anchor(&self) -> Option<usize> {
        Some(self.0)
    }
}

/// Writes a codec that reads its type, and can only leave a value as it is or make the `$empty` one.
macro_rules! unchanging {
    ($([$($generics:tt)*] $codec:ty: $ty:ty, |$value:ident, $encoder:pat_param| $encode:expr, $copy:expr, $empty:expr;)*) => {$(
        impl<$($generics)*> Codec<$ty> for $codec {
            fn encode<'a>($value: &'a $ty, $encoder: &Encoder<'a>) -> Value<'a> {
                $encode
            }

            fn decode(value: Value<'_>) -> Option<$ty> {
                $empty.filter(|_| value.is_empty() && value.text().is_empty())
            }

            fn peek<'a>(_: &'a $ty, _: &[Step]) -> Option<Value<'a>> {
                None
            }

            fn copy($value: &$ty) -> Option<$ty> {
                $copy
            }

            fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, $ty>>
            where
                $ty: 'c,
            {
                if old.equals(new) { Some(Change::NONE) } else { Change::whole::<Self>(new) }
            }
        }
    )*};
}

fn address<'a, T>(value: &T, encoder: &Encoder<'a>) -> Value<'a> {
    Value::Opaque(encoder.arena.alloc(Address(ptr::from_ref(value).addr())))
}

unchanging! {
    [T] Fixture: T, |_value, encoder| address(_value, encoder), None, None;
    ['r, T: ?Sized] Reference: &'r T, |value, encoder| address(value, encoder), Some(value), None;
    ['r] TextReference: &'r str, |text, _| Value::Text(text), Some(text), Some("");
    ['r] TextReference: &'r String, |text, _| Value::Text(text), Some(text), None;
    ['r, T, C: Codec<T>] SliceReference<C>: &'r [T], |items, encoder| encoder.lend::<T, C>(items, None), Some(items), Some(&[][..]);
    ['r, T, C: Codec<T>] SliceReference<C>: &'r Vec<T>, |items, encoder| encoder.lend::<T, C>(items, None), Some(items), None;
    [T: ?Sized] Phantom: PhantomData<T>, |_value, _| Value::Opaque(&()), Some(PhantomData), Some(PhantomData);
}

impl<T, C: Codec<T>> Codec<Vec<T>> for Unowned<C> {
    fn encode<'a>(items: &'a Vec<T>, encoder: &Encoder<'a>) -> Value<'a> {
        encoder.lend::<T, C>(items, None)
    }

    fn decode(value: Value<'_>) -> Option<Vec<T>> {
        with_room_for::<T, _>(|| value.iter().map(C::decode).collect())
    }

    fn peek<'a>(_: &'a Vec<T>, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(items: &Vec<T>) -> Option<Vec<T>> {
        with_room_for::<T, _>(|| items.iter().map(C::copy).collect())
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Vec<T>>>
    where
        Vec<T>: 'c,
    {
        super::list_change::of_list::<C, T>(old, new)
    }
}
