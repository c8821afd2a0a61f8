//! The codec of numbers, `bool`, `char` and `String`.

use super::{Codec, Encoder, Plain, Step};
use crate::core::value::Value;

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

            #[inline]
            fn peek<'a>(&$scalar: &'a $ty, path: &[Step]) -> Option<Value<'a>> {
                path.is_empty().then(|| $encode)
            }

            #[inline]
            fn copy(value: &$ty) -> Option<$ty> {
                Some(*value)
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

    #[inline]
    fn peek<'a>(text: &'a String, path: &[Step]) -> Option<Value<'a>> {
        path.is_empty().then_some(Value::Text(text))
    }

    #[inline]
    fn copy(text: &String) -> Option<String> {
        Some(text.clone())
    }
}
