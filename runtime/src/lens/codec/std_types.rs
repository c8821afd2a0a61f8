//! The codecs of `PathBuf`, `Duration` and `NonZero`, for a lens that looks into them.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use super::{Codec, Encoder, Maybe, Plain, Sealed, Step};
use crate::core::value::Value;

/// A `PathBuf`, as its text and, if that is not all of it, the path itself.
pub struct PathText;
/// A `Duration`, as its nanoseconds.
pub struct Span;
/// A `NonZero`, as a tuple of its number.
pub struct NotZero;

impl Codec<PathBuf> for PathText {
    fn encode<'a>(path: &'a PathBuf, encoder: &Encoder<'a>) -> Value<'a> {
        match path.to_str() {
            Some(text) => encoder.data(0, [Value::Text(text), Value::NONE]),
            None => {
                let text = encoder.arena.alloc_str(&path.to_string_lossy());
                encoder.data(0, [Value::Text(text), encoder.data(1, [Value::Opaque(path)])])
            }
        }
    }

    fn decode(value: Value<'_>) -> Option<PathBuf> {
        let [text, original] = value.fields() else { return None };
        let original: Option<PathBuf> = Maybe::<Sealed>::decode(*original)?;
        Some(
            original
                .filter(|path| path.to_string_lossy() == text.text())
                .unwrap_or_else(|| text.text().into()),
        )
    }

    fn peek<'a>(_: &'a PathBuf, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(path: &PathBuf) -> Option<PathBuf> {
        Some(path.clone())
    }
}

impl Codec<Duration> for Span {
    fn encode<'a>(span: &'a Duration, encoder: &Encoder<'a>) -> Value<'a> {
        encoder.data(0, [Value::from_u128(span.as_nanos())])
    }

    fn decode(value: Value<'_>) -> Option<Duration> {
        let nanos = value.fields().first()?.unsigned()?;
        (nanos <= Duration::MAX.as_nanos()).then(|| Duration::from_nanos_u128(nanos))
    }

    fn peek<'a>(_: &'a Duration, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(span: &Duration) -> Option<Duration> {
        Some(*span)
    }
}

macro_rules! not_zero {
    ($($int:ty),*) => {$(
        impl Codec<NonZero<$int>> for NotZero {
            #[inline]
            fn encode<'a>(number: &'a NonZero<$int>, encoder: &Encoder<'a>) -> Value<'a> {
                encoder.data(0, [Plain::encode(encoder.aligned(number.get()), encoder)])
            }

            #[inline]
            fn decode(value: Value<'_>) -> Option<NonZero<$int>> {
                NonZero::new(Plain::decode(*value.fields().first()?)?)
            }

            #[inline]
            fn peek<'a>(_: &'a NonZero<$int>, _: &[Step]) -> Option<Value<'a>> {
                None
            }

            #[inline]
            fn copy(number: &NonZero<$int>) -> Option<NonZero<$int>> {
                Some(*number)
            }
        }
    )*};
}

not_zero!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
