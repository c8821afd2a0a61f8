//! Lends the user's lists and unopened fields to the evaluator.

use std::any::Any;
use std::marker::PhantomData;

use super::{Codec, Encoder};
use crate::core::types::Step;
use crate::core::value::{Lender, Loan, Value};
use crate::memory::{Arena, Sparse, with_stack};

struct Borrowed<'a, T, C> {
    items: &'a [T],
    owner: Option<&'a dyn Any>,
    is_carried: bool,
    arena: &'a Arena,
    /// The items that have been converted.
    opened: Sparse<'a, Value<'a>>,
    codec: PhantomData<C>,
}

impl<'a, T, C> Borrowed<'a, T, C> {
    #[inline]
    fn new(items: &'a [T], owner: Option<&'a dyn Any>, arena: &'a Arena) -> Self {
        Self { items, owner, is_carried: false, arena, opened: Sparse::new(items.len()), codec: PhantomData }
    }
}

impl<T, C: Codec<T>> Lender for Borrowed<'_, T, C> {
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn peek(&self, index: usize, path: &[Step]) -> Option<Value<'_>> {
        C::peek(&self.items[index], path)
    }

    fn item(&self, index: u32) -> Value<'_> {
        self.peek(index as usize, &[]).unwrap_or(Value::Lent(self, index))
    }

    fn open(&self, index: usize) -> Value<'_> {
        let encode = || C::encode(&self.items[index], &Encoder::new(self.arena));
        self.opened.get_or_fill(index, &encode, self.arena)
    }

    fn glance<'s>(&'s self, index: usize, scratch: &'s Arena) -> Value<'s> {
        // An edit of the item shares its lists with the converted form, which makes them quick to compare.
        self.opened.get(index).unwrap_or_else(|| C::encode(&self.items[index], &Encoder::new(scratch)))
    }

    fn owner(&self) -> Option<&dyn Any> {
        self.owner
    }

    fn is_carried(&self) -> bool {
        self.is_carried
    }
}

impl<'a> Encoder<'a> {
    /// The list of `items`. An `owner` is the `Vec` of them all.
    #[inline]
    pub(super) fn lend<T, C: Codec<T>>(&self, items: &'a [T], owner: Option<&'a dyn Any>) -> Value<'a> {
        let lend = |part: std::ops::Range<usize>| {
            let owner = owner.filter(|_| part.start == 0);
            Loan::Borrowed(self.arena.alloc(Borrowed::<T, C>::new(&items[part], owner, self.arena)))
        };
        Value::in_loans(items.len(), lend, self.arena)
    }

    /// The list of the items that an iterator lends.
    pub(super) fn lend_each<T: Copy + 'a, C: Codec<T>>(&self, items: impl Iterator<Item = T>) -> Value<'a> {
        self.lend::<T, C>(
            self.arena.uncounted(|| self.arena.alloc_slice_copy(&items.collect::<Vec<_>>())),
            None,
        )
    }

    /// One value, which `C` converts if something looks into it.
    #[inline]
    pub(super) fn lend_one<T: 'static, C: Codec<T>>(&self, value: &'a T, is_carried: bool) -> Value<'a> {
        let lender = Borrowed::<T, C>::new(std::slice::from_ref(value), Some(value), self.arena);
        Value::Lent(self.arena.alloc(Borrowed { is_carried, ..lender }), 0)
    }
}

/// The Rust value that [`Encoder::lend_one`] has made `value` of.
#[inline]
pub(super) fn lent_one<T: 'static>(value: Value<'_>) -> Option<&T> {
    if let Value::Lent(lender, _) = value.decided() { lender.owner()?.downcast_ref() } else { None }
}

/// Reads what `C` converts through a reference, which no value can be turned back into.
pub struct Referent<C>(PhantomData<C>);

impl<'r, T, C: Codec<T>> Codec<&'r T> for Referent<C> {
    fn encode<'a>(value: &'a &'r T, encoder: &Encoder<'a>) -> Value<'a> {
        C::encode(value, encoder)
    }

    fn decode(_: Value<'_>) -> Option<&'r T> {
        None
    }

    #[inline]
    fn peek<'a>(value: &'a &'r T, path: &[Step]) -> Option<Value<'a>> {
        C::peek(value, path)
    }

    fn copy(value: &&'r T) -> Option<&'r T> {
        Some(value)
    }
}

/// The fields, items and bytes of text in `value`, but for those that are only carried.
pub(crate) fn size(value: Value<'_>) -> usize {
    match value {
        _ if value.is_carried() => 0,
        Value::Text(text) => text.len(),
        Value::Lent(..) => size(value.glance(&Arena::new())),
        Value::Int(_) | Value::Float(_) => 0,
        _ => {
            with_stack(|| value.fields().iter().copied().chain(value.iter()).map(|part| 1 + size(part)).sum())
        }
    }
}
