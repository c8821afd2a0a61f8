//! The codecs of `Rc`, `Arc`, `Cow`, and a `Box` of a text or a slice. A pointer is lent whole, so that one whose
//! content is untouched stays the same allocation.

use std::marker::PhantomData;
use std::ops::Deref;

use super::loans::lent_one;
use super::{Codec, Encoder, List, Plain, Step};
use crate::core::value::Value;

/// A pointer to what `C` converts.
pub type Pointer<C> = Shared<Single<C>>;
/// A pointer to a `str`.
pub type TextPointer = Shared<Text>;
/// A pointer to a slice.
pub type SlicePointer<C> = Shared<Slice<C>>;

/// What `C` converts, lent whole.
pub struct Shared<C>(PhantomData<C>);
pub struct Single<C>(PhantomData<C>);
/// A pointer to a `str` that is not lent whole, and so may have a lifetime.
pub struct Text;
pub struct Slice<C>(PhantomData<C>);

impl<P: 'static, C: Codec<P>> Codec<P> for Shared<C> {
    fn encode<'a>(pointer: &'a P, encoder: &Encoder<'a>) -> Value<'a> {
        encoder.lend_one::<P, C>(pointer, false)
    }

    fn decode(value: Value<'_>) -> Option<P> {
        lent_one(value).map_or_else(|| C::decode(value), C::copy)
    }

    fn peek<'a>(pointer: &'a P, path: &[Step]) -> Option<Value<'a>> {
        if path.is_empty() { None } else { C::peek(pointer, path) }
    }

    fn copy(pointer: &P) -> Option<P> {
        C::copy(pointer)
    }
}

impl<P: Deref<Target = T> + From<T> + Clone, T: 'static, C: Codec<T>> Codec<P> for Single<C> {
    fn encode<'a>(pointer: &'a P, encoder: &Encoder<'a>) -> Value<'a> {
        C::encode(pointer, encoder)
    }

    fn decode(value: Value<'_>) -> Option<P> {
        C::decode(value).map(P::from)
    }

    fn peek<'a>(pointer: &'a P, path: &[Step]) -> Option<Value<'a>> {
        C::peek(pointer, path)
    }

    fn copy(pointer: &P) -> Option<P> {
        Some(pointer.clone())
    }
}

impl<P: Deref<Target = str> + From<String> + Clone> Codec<P> for Text {
    fn encode<'a>(pointer: &'a P, _: &Encoder<'a>) -> Value<'a> {
        Value::Text(pointer)
    }

    fn decode(value: Value<'_>) -> Option<P> {
        <Plain as Codec<String>>::decode(value).map(P::from)
    }

    fn peek<'a>(_: &'a P, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(pointer: &P) -> Option<P> {
        Some(pointer.clone())
    }
}

impl<P: Deref<Target = [T]> + From<Vec<T>> + Clone, T: 'static, C: Codec<T>> Codec<P> for Slice<C> {
    fn encode<'a>(pointer: &'a P, encoder: &Encoder<'a>) -> Value<'a> {
        encoder.lend::<T, C>(pointer, None)
    }

    fn decode(value: Value<'_>) -> Option<P> {
        List::<C>::decode(value).map(P::from)
    }

    fn peek<'a>(_: &'a P, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(pointer: &P) -> Option<P> {
        Some(pointer.clone())
    }
}
