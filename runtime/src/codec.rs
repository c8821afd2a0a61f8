//! Conversion between Rust values and the evaluator's.
//!
//! A codec is a marker type, built like the type that it converts: `List<(Plain, Sealed)>` converts a
//! `Vec<(u32, PathBuf)>`. So the lens decides which types are opaque, and a user's type needs no trait.

use std::any::Any;
use std::cell::Cell;
use std::marker::PhantomData;

use crate::value::Value;
use crate::{Arena, with_room_for};

/// Converts values of the type `T`.
pub trait Codec<T> {
    /// Borrows text and opaque values, and copies nothing else but numbers.
    fn encode<'a>(value: &'a T, encoder: &Encoder<'a>) -> Value<'a>;
    /// `None` if `value` is not a `T`.
    fn decode(value: Value<'_>) -> Option<T>;
}

/// Implemented by `#[derive(Data)]`. `C` lists one codec a field, over all variants, as `(C0, (C1, ()))`.
pub trait Fields<C>: Sized {
    /// As [`Codec::encode`].
    fn encode<'a>(&'a self, encoder: &Encoder<'a>) -> Value<'a>;
    /// As [`Codec::decode`].
    fn decode(value: Value<'_>) -> Option<Self>;
}

/// Holds what is encoded, and measures it, since the limits grow with the input.
pub struct Encoder<'a> {
    arena: &'a Arena,
    size: Cell<usize>,
}

impl<'a> Encoder<'a> {
    pub(crate) fn new(arena: &'a Arena) -> Self {
        Self { arena, size: Cell::new(0) }
    }

    /// The fields, items and bytes of text so far.
    pub(crate) fn size(&self) -> usize {
        self.size.get()
    }

    /// A tuple, a struct (both with the tag 0) or a variant.
    #[inline]
    pub fn data<const N: usize>(&self, tag: u32, fields: [Value<'a>; N]) -> Value<'a> {
        self.count(N);
        Value::Data(tag, self.arena.alloc(fields))
    }

    #[inline]
    pub fn text(&self, text: &'a str) -> Value<'a> {
        self.count(text.len());
        Value::Text(text)
    }

    #[inline]
    pub fn list<T>(&self, items: &'a [T], encode: impl FnMut(&'a T) -> Value<'a>) -> Value<'a> {
        self.count(items.len());
        Value::List(self.arena.alloc_slice_fill_iter(items.iter().map(encode)))
    }

    /// A place for the copy of a packed field, which cannot be borrowed.
    pub fn aligned<T: Copy>(&self, field: T) -> &'a T {
        self.arena.alloc(field)
    }

    #[inline]
    fn count(&self, parts: usize) {
        self.size.set(self.size.get() + parts);
    }
}

/// The tag and the fields of what [`Encoder::data`] made.
#[inline]
pub fn data(value: Value<'_>) -> Option<(u32, &[Value<'_>])> {
    value.data()
}

/// Integers, floats, `bool`, `char` and `String`.
pub struct Plain;
/// Any `Clone + PartialEq + 'static` type, as an opaque value.
pub struct Sealed;
/// `Vec<T>`.
pub struct List<C>(PhantomData<C>);
/// `Option<T>`.
pub struct Maybe<C>(PhantomData<C>);
/// `Result<T, E>`.
pub struct Either<C, D>(PhantomData<(C, D)>);
/// `Box<T>`.
pub struct Boxed<C>(PhantomData<C>);

macro_rules! plain {
    ($($ty:ty),* => |$scalar:ident| $encode:expr, |$value:ident| $decode:expr) => {$(
        impl Codec<$ty> for Plain {
            #[inline]
            fn encode<'a>(&$scalar: &'a $ty, _: &Encoder<'a>) -> Value<'a> {
                $encode
            }

            #[inline]
            fn decode($value: Value<'_>) -> Option<$ty> {
                $decode
            }
        }
    )*};
}

plain!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize =>
    |number| Value::from_int(number as i128), |value| value.int()?.try_into().ok());
plain!(i128 => |number| Value::from_int(number), |value| value.int());
plain!(u128 => |number| Value::from_u128(number), |value| value.unsigned());
plain!(f64 => |number| Value::Float(number), |value| float(value));
plain!(f32 => |number| Value::Float(widened(number)), |value| float(value).map(narrowed));
plain!(bool => |flag| Value::from_bool(flag), |value| Some(value.data()?.0 == 1));
plain!(char => |letter| Value::from_char(letter), |value| value.char());

fn float(value: Value<'_>) -> Option<f64> {
    if let Value::Float(number) = value.settled() { Some(number) } else { None }
}

/// How much longer the fraction of an `f64` is than that of an `f32`.
const FRACTION_SHIFT: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
const F32_FRACTION: u32 = (1 << (f32::MANTISSA_DIGITS - 1)) - 1;

/// A cast may change the bits of a NaN, and an untouched number has to keep them.
fn widened(number: f32) -> f64 {
    if !number.is_nan() {
        return number.into();
    }
    let infinity = if number.is_sign_negative() { f64::NEG_INFINITY } else { f64::INFINITY };
    f64::from_bits(infinity.to_bits() | u64::from(number.to_bits() & F32_FRACTION) << FRACTION_SHIFT)
}

fn narrowed(number: f64) -> f32 {
    let fraction = (number.to_bits() >> FRACTION_SHIFT) as u32 & F32_FRACTION;
    if !number.is_nan() || fraction == 0 {
        return number as f32;
    }
    let infinity = if number.is_sign_negative() { f32::NEG_INFINITY } else { f32::INFINITY };
    f32::from_bits(infinity.to_bits() | fraction)
}

impl Codec<String> for Plain {
    #[inline]
    fn encode<'a>(text: &'a String, encoder: &Encoder<'a>) -> Value<'a> {
        encoder.text(text)
    }

    #[inline]
    fn decode(value: Value<'_>) -> Option<String> {
        if let Value::Text(text) = value.settled() { Some(text.to_owned()) } else { None }
    }
}

impl<T: Clone + PartialEq + 'static> Codec<T> for Sealed {
    fn encode<'a>(value: &'a T, _: &Encoder<'a>) -> Value<'a> {
        Value::Opaque(value)
    }

    fn decode(value: Value<'_>) -> Option<T> {
        let Value::Opaque(value) = value.settled() else { return None };
        (value as &dyn Any).downcast_ref().cloned()
    }
}

impl<T, C: Codec<T>> Codec<Vec<T>> for List<C> {
    fn encode<'a>(items: &'a Vec<T>, encoder: &Encoder<'a>) -> Value<'a> {
        encoder.list(items, |item| C::encode(item, encoder))
    }

    fn decode(value: Value<'_>) -> Option<Vec<T>> {
        let mut items = Vec::with_capacity(value.len());
        with_room_for::<T, _>(|| {
            value.iter().try_for_each(|item| C::decode(item).map(|item| items.push(item)))
        })?;
        Some(items)
    }
}

impl<T, C: Codec<T>> Codec<Option<T>> for Maybe<C> {
    fn encode<'a>(option: &'a Option<T>, encoder: &Encoder<'a>) -> Value<'a> {
        option.as_ref().map_or(Value::NONE, |value| encoder.data(1, [C::encode(value, encoder)]))
    }

    fn decode(value: Value<'_>) -> Option<Option<T>> {
        value.option().map_or(Some(None), |value| C::decode(value).map(Some))
    }
}

impl<T, E, C: Codec<T>, D: Codec<E>> Codec<Result<T, E>> for Either<C, D> {
    fn encode<'a>(result: &'a Result<T, E>, encoder: &Encoder<'a>) -> Value<'a> {
        match result {
            Ok(value) => encoder.data(0, [C::encode(value, encoder)]),
            Err(error) => encoder.data(1, [D::encode(error, encoder)]),
        }
    }

    fn decode(value: Value<'_>) -> Option<Result<T, E>> {
        match value.data()? {
            (0, [value]) => C::decode(*value).map(Ok),
            (1, [error]) => D::decode(*error).map(Err),
            _ => None,
        }
    }
}

impl<T, C: Codec<T>> Codec<Box<T>> for Boxed<C> {
    fn encode<'a>(boxed: &'a Box<T>, encoder: &Encoder<'a>) -> Value<'a> {
        C::encode(boxed, encoder)
    }

    fn decode(value: Value<'_>) -> Option<Box<T>> {
        with_room_for::<T, _>(|| C::decode(value).map(Box::new))
    }
}

macro_rules! tuples {
    (@one $($item:ident $codec:ident $field:ident)*) => {
        impl<$($item, $codec: Codec<$item>),*> Codec<($($item,)*)> for ($($codec,)*) {
            #[inline]
            fn encode<'a>(($($field,)*): &'a ($($item,)*), encoder: &Encoder<'a>) -> Value<'a> {
                encoder.data(0, [$($codec::encode($field, encoder)),*])
            }

            #[inline]
            fn decode(value: Value<'_>) -> Option<($($item,)*)> {
                let [$($field),*] = value.fields() else { return None };
                Some(($($codec::decode(*$field)?,)*))
            }
        }
    };
    () => { tuples!(@one); };
    ($item:ident $codec:ident $field:ident $($rest:ident)*) => {
        tuples!(@one $item $codec $field $($rest)*);
        tuples!($($rest)*);
    };
}

tuples!(A CA a B CB b C CC c D CD d E CE e F CF f G CG g H CH h I CI i J CJ j K CK k L CL l);
