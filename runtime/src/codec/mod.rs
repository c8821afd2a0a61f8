//! Conversion between Rust values and the evaluator's.
//!
//! A codec is a marker type, built like the type that it converts: `List<(Plain, Sealed)>` converts a
//! `Vec<(u32, PathBuf)>`. So the lens decides which types are opaque, and a user's type needs no trait.

mod change;
mod containers;
mod scalars;

use std::cell::Cell;
use std::marker::PhantomData;

pub use change::{Change, between};

use crate::Arena;
use crate::value::Value;

/// Converts values of the type `T`.
pub trait Codec<T> {
    /// Borrows text and opaque values, and copies nothing else but numbers.
    fn encode<'a>(value: &'a T, encoder: &Encoder<'a>) -> Value<'a>;
    /// `None` if `value` is not a `T`.
    fn decode(value: Value<'_>) -> Option<T>;

    /// A copy of `value`, whose type need not be `Clone`.
    fn copy(value: &T) -> Option<T> {
        let arena = Arena::new();
        Self::decode(Self::encode(value, &Encoder::new(&arena)))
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
    /// As [`Codec::change`].
    fn change<'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, Self>>
    where
        Self: 'c;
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
