//! Codecs: a Rust value goes in and the evaluator's comes out, or the other way round.
//!
//! A codec is a marker type, built like the type that it converts: `List<(Plain, Sealed)>` converts a
//! `Vec<(u32, PathBuf)>`. So the lens decides which types are opaque, and a user's type needs no trait.

mod abilities;
mod borrowing;
mod change;
mod containers;
mod json;
mod list_change;
mod loans;
mod pointers;
mod probed;
mod scalars;
mod sequences;
mod std_types;
mod tables;

use std::marker::PhantomData;

pub use abilities::{Abilities, Declared, Fallible, Lacking, Mentions, Probe};
pub use borrowing::{Fixture, Phantom, Reference, SliceReference, TextReference, Unowned};
pub use change::{Change, Side, between};
pub use json::members;
pub use loans::Referent;
pub(crate) use loans::size;
pub use pointers::{Pointer, Shared, SlicePointer, Text, TextPointer};
pub use probed::{AsArgument, AsError, AsHidden, Probed};
pub use sequences::{Array, Deque, Foreign};
pub use std_types::{NotZero, PathText, Span};
pub use tables::{Cloned, ForeignMap, ForeignSet, Map, Set};

pub use crate::core::types::Step;
use crate::core::value::Value;
use crate::memory::Arena;

/// Converts values of the type `T`.
pub trait Codec<T>: 'static {
    /// It has [`Self::append`].
    const CAN_APPEND: bool = false;

    /// Borrows text, lists and opaque values, and copies nothing else but numbers.
    fn encode<'a>(value: &'a T, encoder: &Encoder<'a>) -> Value<'a>;
    /// `None` if `value` is not a `T`.
    fn decode(value: Value<'_>) -> Option<T>;

    /// The part of `value` that `path` leads to, if converting that takes no memory.
    fn peek<'a>(value: &'a T, path: &[Step]) -> Option<Value<'a>>;
    /// A copy of `value`, whose type need not be `Clone`.
    fn copy(value: &T) -> Option<T>;

    /// Adds the items of `more` to a list. Other types have none.
    fn append(_list: &mut T, _more: Value<'_>) -> Option<()> {
        None
    }

    /// What turns the `T` that was encoded as `old` into `new`. Call it through [`between`].
    fn change<'c>(_old: Value<'_>, new: Value<'_>) -> Option<Change<'c, T>>
    where
        T: 'c,
    {
        Change::whole::<Self>(new)
    }
}

/// Implemented by `#[derive(Data)]`. `C` lists one codec a field, over all variants, as `(C0, (C1, ()))`.
pub trait Fields<C>: Sized {
    /// As [`Codec::encode`].
    fn encode<'a>(&'a self, encoder: &Encoder<'a>) -> Value<'a>;
    /// As [`Codec::decode`].
    fn decode(value: Value<'_>) -> Option<Self>;
    /// As [`Codec::peek`].
    fn peek<'a>(&'a self, path: &[Step]) -> Option<Value<'a>>;
    /// As [`Codec::copy`].
    fn copy(&self) -> Option<Self>;
    /// As [`Codec::change`].
    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Self>>
    where
        Self: 'c;
}

/// Holds what is encoded.
pub struct Encoder<'a> {
    arena: &'a Arena,
}

impl<'a> Encoder<'a> {
    #[inline]
    pub(crate) fn new(arena: &'a Arena) -> Self {
        Self { arena }
    }

    /// A tuple, a struct (both with the tag 0) or a variant.
    #[inline]
    pub fn data<const N: usize>(&self, tag: u32, fields: [Value<'a>; N]) -> Value<'a> {
        Value::Data(tag, self.arena.alloc(fields))
    }

    #[inline]
    pub fn text(&self, text: &'a str) -> Value<'a> {
        Value::Text(text)
    }

    #[inline]
    pub fn list<T>(&self, items: &'a [T], encode: impl FnMut(&'a T) -> Value<'a>) -> Value<'a> {
        Value::List(self.arena.alloc_slice_fill_iter(items.iter().map(encode)))
    }

    /// A place for the copy of a packed field, which cannot be borrowed.
    pub fn aligned<T: Copy>(&self, field: T) -> &'a T {
        self.arena.alloc(field)
    }
}

/// Whether two values are equal part by part, where a NaN equals itself.
pub fn are_same<C: Codec<T>, T>(this: &T, that: &T) -> bool {
    let arena = Arena::new();
    C::encode(this, &Encoder::new(&arena)).equals(C::encode(that, &Encoder::new(&arena)))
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
/// What `C` converts, in a field that the lens never opens.
pub struct Carried<C>(PhantomData<C>);
/// `Vec<T>`.
pub struct List<C>(PhantomData<C>);
/// `Option<T>`.
pub struct Maybe<C>(PhantomData<C>);
/// `Result<T, E>`.
pub struct Either<C, D>(PhantomData<(C, D)>);
/// `Box<T>`.
pub struct Boxed<C>(PhantomData<C>);
