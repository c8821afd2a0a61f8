//! The codecs of std's containers, and of values that are not opened.

use std::any::Any;

use super::{Boxed, Carried, Change, Codec, Either, Encoder, List, Maybe, Sealed, between};
use crate::value::{Lent, Value};
use crate::with_room_for;

impl<T: Clone + PartialEq + 'static> Codec<T> for Sealed {
    fn encode<'a>(value: &'a T, _: &Encoder<'a>) -> Value<'a> {
        Value::Opaque(value)
    }

    fn decode(value: Value<'_>) -> Option<T> {
        let Value::Opaque(value) = value.settled() else { return None };
        (value as &dyn Any).downcast_ref().cloned()
    }
}

impl<T: 'static, C: Codec<T>> Codec<T> for Carried<C> {
    #[inline]
    fn encode<'a>(value: &'a T, encoder: &Encoder<'a>) -> Value<'a> {
        let encode: for<'v> fn(&'v dyn Any, &'v crate::Arena) -> Value<'v> = |value, arena| {
            value.downcast_ref().map_or(Value::NONE, |value| C::encode(value, &Encoder::new(arena)))
        };
        Value::Lent(encoder.arena.alloc(Lent { value, encode, arena: encoder.arena }))
    }

    #[inline]
    fn decode(value: Value<'_>) -> Option<T> {
        match value.decided() {
            Value::Lent(lent) if let Some(value) = lent.value.downcast_ref() => C::copy(value),
            _ => C::decode(value.settled()),
        }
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
        super::change::of_list::<C, T>(old, new)
    }
}

impl<T, C: Codec<T>> Codec<Option<T>> for Maybe<C> {
    fn encode<'a>(option: &'a Option<T>, encoder: &Encoder<'a>) -> Value<'a> {
        option.as_ref().map_or(Value::NONE, |value| encoder.data(1, [C::encode(value, encoder)]))
    }

    fn decode(value: Value<'_>) -> Option<Option<T>> {
        value.option().map_or(Some(None), |value| C::decode(value).map(Some))
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Option<T>>>
    where
        Option<T>: 'c,
    {
        let Some((old, content)) = old.option().zip(new.option()) else { return Change::whole::<Self>(new) };
        let mut change = between::<C, T>(old, content)?;
        Some(Change::new(move |option: &mut Option<T>| {
            option.iter_mut().for_each(|value| change.play(value))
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
}

impl<T, C: Codec<T>> Codec<Box<T>> for Boxed<C> {
    fn encode<'a>(boxed: &'a Box<T>, encoder: &Encoder<'a>) -> Value<'a> {
        C::encode(boxed, encoder)
    }

    fn decode(value: Value<'_>) -> Option<Box<T>> {
        with_room_for::<T, _>(|| C::decode(value).map(Box::new))
    }

    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Box<T>>>
    where
        Box<T>: 'c,
    {
        let mut change = C::change(old, new)?;
        Some(Change::new(move |boxed: &mut Box<T>| change.play(boxed)))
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

            #[allow(non_snake_case, unused, reason = "each codec lends its name to its change, and a tuple may be empty")]
            fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, ($($item,)*)>>
            where
                ($($item,)*): 'c,
            {
                let mut pairs = old.fields().iter().zip(new.fields());
                $(let mut $codec = pairs.next().and_then(|(old, new)| between::<$codec, $item>(*old, *new))?;)*
                Some(Change::new(move |($($field,)*): &mut ($($item,)*)| { $($codec.play($field);)* }))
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
