//! The codecs of std's containers, and of values that are not opened.

use std::ptr;

use super::loans::lent_one;
use super::{Boxed, Carried, Change, Codec, Either, Encoder, List, Maybe, Sealed, Step, between};
use crate::core::value::{Lender, Value};
use crate::memory::with_room_for;

impl<T: Clone + PartialEq + 'static> Codec<T> for Sealed {
    fn encode<'a>(value: &'a T, _: &Encoder<'a>) -> Value<'a> {
        Value::Opaque(value)
    }

    fn decode(value: Value<'_>) -> Option<T> {
        let Value::Opaque(value) = value.settled() else { return None };
        value.as_any().downcast_ref().cloned()
    }

    #[inline]
    fn peek<'a>(value: &'a T, path: &[Step]) -> Option<Value<'a>> {
        path.is_empty().then_some(Value::Opaque(value))
    }

    #[inline]
    fn copy(value: &T) -> Option<T> {
        Some(value.clone())
    }
}

impl<T: 'static, C: Codec<T>> Codec<T> for Carried<C> {
    #[inline]
    fn encode<'a>(value: &'a T, encoder: &Encoder<'a>) -> Value<'a> {
        encoder.lend_one::<T, C>(value, true)
    }

    #[inline]
    fn decode(value: Value<'_>) -> Option<T> {
        lent_one(value).filter(|_| value.is_carried()).map_or_else(|| C::decode(value), C::copy)
    }

    #[inline]
    fn peek<'a>(_: &'a T, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    #[inline]
    fn copy(value: &T) -> Option<T> {
        C::copy(value)
    }
}

fn owner<T: 'static>(lender: &dyn Lender) -> Option<&T> {
    lender.owner()?.downcast_ref()
}

/// Adds the items of a `piece` of a list. Those that are still the user's are copied without a detour.
fn append_piece<T: 'static, C: Codec<T>>(items: &mut Vec<T>, piece: Value<'_>) -> Option<()> {
    if let Some((lender, range)) = piece.borrowed_items()
        && let Some(own) = owner::<Vec<T>>(lender)
    {
        let own = &own[range.start as usize..range.end as usize];
        return own.iter().try_for_each(|item| C::copy(item).map(|item| items.push(item)));
    }
    piece.look_through(&mut |slice| {
        let mut last: Option<(&dyn Lender, Option<&Vec<T>>)> = None;
        for item in slice {
            if let Value::Lent(lender, index) = *item {
                if !last.is_some_and(|(known, _)| ptr::eq(known, lender)) {
                    last = Some((lender, owner(lender).filter(|_| !lender.is_carried())));
                }
                if let Some((_, Some(own))) = last {
                    items.push(C::copy(&own[index as usize])?);
                    continue;
                }
            }
            items.push(C::decode(*item)?);
        }
        Some(())
    })
}

impl<T: 'static, C: Codec<T>> Codec<Vec<T>> for List<C> {
    const CAN_APPEND: bool = true;

    #[inline]
    fn encode<'a>(items: &'a Vec<T>, encoder: &Encoder<'a>) -> Value<'a> {
        encoder.lend::<T, C>(items, Some(items))
    }

    fn decode(value: Value<'_>) -> Option<Vec<T>> {
        let mut items = Vec::with_capacity(value.len());
        Self::append(&mut items, value).map(|()| items)
    }

    fn append(items: &mut Vec<T>, value: Value<'_>) -> Option<()> {
        items.reserve(value.len());
        with_room_for::<T, _>(|| {
            value.settled().pieces().try_for_each(|piece| append_piece::<T, C>(items, piece))
        })
    }

    #[inline]
    fn peek<'a>(_: &'a Vec<T>, _: &[Step]) -> Option<Value<'a>> {
        None
    }

    fn copy(items: &Vec<T>) -> Option<Vec<T>> {
        let mut copies = Vec::with_capacity(items.len());
        with_room_for::<T, _>(|| {
            items.iter().try_for_each(|item| C::copy(item).map(|copy| copies.push(copy)))
        })?;
        Some(copies)
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Vec<T>>>
    where
        Vec<T>: 'c,
    {
        super::list_change::of_list::<C, T>(old, new)
    }
}

impl<T, C: Codec<T>> Codec<Option<T>> for Maybe<C> {
    fn encode<'a>(option: &'a Option<T>, encoder: &Encoder<'a>) -> Value<'a> {
        option.as_ref().map_or(Value::NONE, |value| encoder.data(1, [C::encode(value, encoder)]))
    }

    fn decode(value: Value<'_>) -> Option<Option<T>> {
        value.option().map_or(Some(None), |value| C::decode(value).map(Some))
    }

    #[inline]
    fn peek<'a>(option: &'a Option<T>, path: &[Step]) -> Option<Value<'a>> {
        match (option, path) {
            (None, []) => Some(Value::NONE),
            (Some(value), [Step::Field(1, 0), path @ ..]) => C::peek(value, path),
            _ => None,
        }
    }

    #[inline]
    fn copy(option: &Option<T>) -> Option<Option<T>> {
        option.as_ref().map_or(Some(None), |value| C::copy(value).map(Some))
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Option<T>>>
    where
        Option<T>: 'c,
    {
        let Some((old, content)) = old.option().zip(new.option()) else { return Change::whole::<Self>(new) };
        let mut change = between::<C, T>(old, content)?;
        Some(Change::new(move |option: &mut Option<T>, side| {
            option.iter_mut().for_each(|value| change.play(value, side))
        }))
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

    fn peek<'a>(result: &'a Result<T, E>, path: &[Step]) -> Option<Value<'a>> {
        match (result, path) {
            (Ok(value), [Step::Field(0, 0), path @ ..]) => C::peek(value, path),
            (Err(error), [Step::Field(1, 0), path @ ..]) => D::peek(error, path),
            _ => None,
        }
    }

    fn copy(result: &Result<T, E>) -> Option<Result<T, E>> {
        result.as_ref().map_or_else(|error| D::copy(error).map(Err), |value| C::copy(value).map(Ok))
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Result<T, E>>>
    where
        Result<T, E>: 'c,
    {
        let (mut ok, mut error) = match (old.data()?, new.data()?) {
            ((0, &[old]), (0, &[new])) => (between::<C, T>(old, new)?, Change::NONE),
            ((1, &[old]), (1, &[new])) => (Change::NONE, between::<D, E>(old, new)?),
            _ => return Change::whole::<Self>(new),
        };
        Some(Change::new(move |result: &mut Result<T, E>, side| match result {
            Ok(value) => ok.play(value, side),
            Err(value) => error.play(value, side),
        }))
    }
}

impl<T, C: Codec<T>> Codec<Box<T>> for Boxed<C> {
    fn encode<'a>(boxed: &'a Box<T>, encoder: &Encoder<'a>) -> Value<'a> {
        C::encode(boxed, encoder)
    }

    fn decode(value: Value<'_>) -> Option<Box<T>> {
        with_room_for::<T, _>(|| C::decode(value).map(Box::new))
    }

    fn peek<'a>(boxed: &'a Box<T>, path: &[Step]) -> Option<Value<'a>> {
        C::peek(boxed, path)
    }

    fn copy(boxed: &Box<T>) -> Option<Box<T>> {
        with_room_for::<T, _>(|| C::copy(boxed).map(Box::new))
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Box<T>>>
    where
        Box<T>: 'c,
    {
        let mut change = C::change(old, new)?;
        Some(Change::new(move |boxed: &mut Box<T>, side| change.play(boxed, side)))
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

            #[inline]
            #[allow(unused, reason = "a tuple may be empty")]
            fn peek<'a>(($($field,)*): &'a ($($item,)*), path: &[Step]) -> Option<Value<'a>> {
                let ([Step::Field(0, index), path @ ..], mut indices) = (path, 0..) else { return None };
                $(if indices.next() == Some(*index) { return $codec::peek($field, path); })*
                None
            }

            #[inline]
            fn copy(($($field,)*): &($($item,)*)) -> Option<($($item,)*)> {
                Some(($($codec::copy($field)?,)*))
            }

            #[allow(non_snake_case, unused, reason = "each codec lends its name to its change, and a tuple may be empty")]
            fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, ($($item,)*)>>
            where
                ($($item,)*): 'c,
            {
                let mut pairs = old.fields().iter().zip(new.fields());
                $(let mut $codec = pairs.next().and_then(|(old, new)| between::<$codec, $item>(*old, *new))?;)*
                Some(Change::new(move |($($field,)*): &mut ($($item,)*), side| { $($codec.play($field, side);)* }))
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
