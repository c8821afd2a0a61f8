//! `to_string` and `parse` of a type that the macro cannot see into. Each is the other's way back, if the type has it.

use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use super::codec::{Codec, Maybe, Plain, are_same};
use super::helper::{Call, Stored};
use crate::core::value::Value;

pub struct Spelling<T>(PhantomData<T>);

type Parser<T> = fn(&str) -> Option<T>;
type Printer<T> = fn(&T) -> String;

/// Method resolution finds these before those of [`OneWay`], if their bounds hold.
pub trait BothWays<T> {
    fn parser(&self) -> Option<Parser<T>>;
    fn printer(&self) -> Option<Printer<T>>;
}

impl<T: FromStr + Display> BothWays<T> for Spelling<T> {
    fn parser(&self) -> Option<Parser<T>> {
        Some(|text| text.parse().ok())
    }

    fn printer(&self) -> Option<Printer<T>> {
        Some(T::to_string)
    }
}

pub trait OneWay<T> {
    fn parser(&self) -> Option<Parser<T>> {
        None
    }

    fn printer(&self) -> Option<Printer<T>> {
        None
    }
}

impl<T> OneWay<T> for &Spelling<T> {}

impl<T: 'static> Spelling<T> {
    /// The function names the type.
    pub fn of(_: fn(T) -> T) -> Self {
        Self(PhantomData)
    }

    pub fn print<'a, C: Codec<T>>(self, call: &Call<'_, 'a>) -> Option<Value<'a>>
    where
        T: Display,
    {
        call.result::<Plain, _>(call.argument::<C, T>(0)?.to_string())
    }

    pub fn store_printed<'a, C: Codec<T>>(
        self,
        call: &Call<'_, 'a>,
        view: Value<'a>,
        parse: Option<Parser<T>>,
    ) -> Option<Stored<Value<'a>>>
    where
        T: Display,
    {
        call.store::<C, Plain, T, String>(view, |old, text| {
            let parse = parse.ok_or("its type has no `FromStr`")?;
            if old.is_some_and(|old| parse(&old.to_string()).is_none_or(|read| !are_same::<C, T>(old, &read)))
            {
                return Err("the old value may hold more than its text shows".into());
            }
            Ok(parse(text).ok_or("it does not parse")?)
        })
    }

    pub fn parse<'a, C: Codec<T>>(self, call: &Call<'_, 'a>) -> Option<Value<'a>>
    where
        T: FromStr,
    {
        call.result::<Maybe<C>, _>(call.argument::<Plain, String>(0)?.parse::<T>().ok())
    }

    pub fn store_parsed<'a, C: Codec<T>>(
        self,
        call: &Call<'_, 'a>,
        view: Value<'a>,
        print: Option<Printer<T>>,
    ) -> Option<Stored<Value<'a>>>
    where
        T: FromStr,
    {
        call.store::<Plain, Maybe<C>, String, Option<T>>(view, |old, value| {
            if old.is_some_and(|old| !old.trim().is_empty() && old.parse::<T>().is_err()) {
                return Err("it would replace a text that does not parse".into());
            }
            Ok(print.ok_or("its type has no `Display`")?(
                value.as_ref().ok_or("no text is known that does not parse")?,
            ))
        })
    }
}
