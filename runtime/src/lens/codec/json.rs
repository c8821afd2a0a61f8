//! The codecs of `serde_json`. They are written in the user's crate, since this one does not depend on it.

use super::{Codec, Plain};
use crate::core::value::Value;

/// The members of an object, less those that `put` has left absent.
pub fn members<C: Codec<T>, T, M: FromIterator<(String, T)>>(object: Value<'_>) -> Option<M> {
    let present =
        object.entries().iter().filter(|entry| !matches!(entry.half(1).decided(), Value::Data(0, _)));
    present.map(<(Plain, C)>::decode).collect()
}

/// Declares the codecs `$value` and `$number`. Each value is lent whole, so one that is untouched stays exactly as it is.
#[doc(hidden)]
#[macro_export]
macro_rules! json_codecs {
    ($json:ident, $value:ident, $number:ident) => {
        struct $value;
        struct $number;

        const _: () = {
            use ::core::option::Option::{self, None, Some};
            use ::core::primitive::{f64, i64, i128, u64};
            use ::$json::{Number, Value as Json};
            use $crate::codec::{Codec, Encoder, ForeignMap, List, Plain, Shared, Step, data, members};
            use $crate::value::Value;

            impl Codec<Json> for $value {
                fn encode<'a>(json: &'a Json, encoder: &Encoder<'a>) -> Value<'a> {
                    match json {
                        Json::Null => encoder.data(1, []),
                        Json::Bool(flag) => encoder.data(2, [Plain::encode(flag, encoder)]),
                        Json::Number(number) => encoder.data(3, [$number::encode(number, encoder)]),
                        Json::String(text) => encoder.data(4, [encoder.text(text)]),
                        Json::Array(items) => encoder.data(5, [List::<Shared<Self>>::encode(items, encoder)]),
                        Json::Object(map) => {
                            encoder.data(6, [ForeignMap::<Plain, Shared<Self>>::encode(map, encoder)])
                        }
                    }
                }

                fn decode(value: Value<'_>) -> Option<Json> {
                    $crate::with_stack(|| match data(value)? {
                        (0 | 1, []) => Some(Json::Null),
                        (2, &[flag]) => Plain::decode(flag).map(Json::Bool),
                        (3, &[number]) => $number::decode(number).map(Json::Number),
                        (4, &[text]) => Plain::decode(text).map(Json::String),
                        (5, &[items]) => List::<Shared<Self>>::decode(items).map(Json::Array),
                        (6, &[map]) => members::<Shared<Self>, Json, _>(map).map(Json::Object),
                        _ => None,
                    })
                }

                fn peek<'a>(_: &'a Json, _: &[Step]) -> Option<Value<'a>> {
                    None
                }

                fn copy(json: &Json) -> Option<Json> {
                    $crate::with_stack(|| match json {
                        Json::Array(items) => List::<Self>::copy(items).map(Json::Array),
                        Json::Object(map) => ForeignMap::<Plain, Self>::copy(map).map(Json::Object),
                        leaf => Some(::core::clone::Clone::clone(leaf)),
                    })
                }
            }

            impl Codec<Number> for $number {
                fn encode<'a>(number: &'a Number, encoder: &Encoder<'a>) -> Value<'a> {
                    match number.as_u64().map(i128::from).or(number.as_i64().map(i128::from)) {
                        Some(whole) => encoder.data(0, [Value::from_int(whole)]),
                        None => encoder.data(1, [Value::Float(number.as_f64().unwrap_or(f64::NAN))]),
                    }
                }

                fn decode(value: Value<'_>) -> Option<Number> {
                    match data(value)? {
                        (0, &[whole]) if whole.int()? < 0 => {
                            <i64 as ::core::convert::TryFrom<_>>::try_from(whole.int()?)
                                .ok()
                                .map(Number::from)
                        }
                        (0, &[whole]) => <u64 as ::core::convert::TryFrom<_>>::try_from(whole.int()?)
                            .ok()
                            .map(Number::from),
                        (1, &[float]) => Number::from_f64(Plain::decode(float)?),
                        _ => None,
                    }
                }

                fn peek<'a>(_: &'a Number, _: &[Step]) -> Option<Value<'a>> {
                    None
                }

                fn copy(number: &Number) -> Option<Number> {
                    Some(::core::clone::Clone::clone(number))
                }
            }
        };
    };
}
