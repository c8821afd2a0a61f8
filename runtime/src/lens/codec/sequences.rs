//! The codecs of sequences other than `Vec`.

use std::collections::VecDeque;
use std::marker::PhantomData;

use super::list_change::of_items;
use super::loans::Referent;
use super::{Change, Codec, Encoder, List, Step};
use crate::core::value::Value;
use crate::memory::with_room_for;

/// `VecDeque<T>`.
pub struct Deque<C>(PhantomData<C>);
/// `[T; N]`.
pub struct Array<C>(PhantomData<C>);
/// A sequence from another crate, which `types(X as Vec)` names.
pub struct Foreign<C>(PhantomData<C>);

impl<T: 'static, C: Codec<T>> Codec<VecDeque<T>> for Deque<C> {
    const CAN_APPEND: bool = true;

    fn encode<'a>(items: &'a VecDeque<T>, encoder: &Encoder<'a>) -> Value<'a> {
        let (front, back) = items.as_slices();
        encoder.lend::<T, C>(front, None).join(encoder.lend::<T, C>(back, None), encoder.arena)
    }

    fn decode(value: Value<'_>) -> Option<VecDeque<T>> {
        List::<C>::decode(value).map(VecDeque::from)
    }

    fn append(items: &mut VecDeque<T>, more: Value<'_>) -> Option<()> {
        List::<C>::decode(more).map(|more: Vec<T>| items.extend(more))
    }

    fn peek<'a>(_: &'a VecDeque<T>, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(items: &VecDeque<T>) -> Option<VecDeque<T>> {
        items.iter().map(C::copy).collect()
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, VecDeque<T>>>
    where
        VecDeque<T>: 'c,
    {
        of_items::<Self, C, _, T>(old, new)
    }
}

impl<T: 'static, C: Codec<T>, const N: usize> Codec<[T; N]> for Array<C> {
    fn encode<'a>(items: &'a [T; N], encoder: &Encoder<'a>) -> Value<'a> {
        encoder.lend::<T, C>(items, None)
    }

    fn decode(value: Value<'_>) -> Option<[T; N]> {
        with_room_for::<[T; N], _>(|| List::<C>::decode(value)?.try_into().ok())
    }

    fn peek<'a>(_: &'a [T; N], _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(items: &[T; N]) -> Option<[T; N]> {
        with_room_for::<[T; N], _>(|| items.iter().map(C::copy).collect::<Option<Vec<_>>>()?.try_into().ok())
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, [T; N]>>
    where
        [T; N]: 'c,
    {
        of_items::<Self, C, _, T>(old, new)
    }
}

impl<S: FromIterator<T>, T: 'static, C: Codec<T>> Codec<S> for Foreign<C>
where
    for<'s> &'s S: IntoIterator<Item = &'s T>,
{
    fn encode<'a>(items: &'a S, encoder: &Encoder<'a>) -> Value<'a> {
        encoder.lend_each::<_, Referent<C>>(items.into_iter())
    }

    fn decode(value: Value<'_>) -> Option<S> {
        value.iter().map(C::decode).collect()
    }

    fn peek<'a>(_: &'a S, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(items: &S) -> Option<S> {
        items.into_iter().map(C::copy).collect()
    }
}
