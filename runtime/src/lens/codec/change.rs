//! The difference between an old source and a new one, as something to play onto the old one in place.

use std::cell::Cell;

use super::Codec;
use crate::core::value::Value;
use crate::memory::with_room_for;

/// Owns all that it needs, so it outlives the values that it was made from.
pub struct Change<'c, T>(Option<Play<'c, T>>);

type Play<'c, T> = Box<dyn FnMut(&mut T, Side) + 'c>;

/// Where a change is played to. Each step knows its own side, so a change that has stopped halfway can be undone.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Old,
    New,
}

impl<'c, T: 'c> Change<'c, T> {
    pub const NONE: Self = Self(None);

    /// A change that is made of others.
    pub fn new(play: impl FnMut(&mut T, Side) + 'c) -> Self {
        Self(Some(Box::new(play)))
    }

    /// One step, which is its own inverse. If it panics, it has done nothing.
    pub(super) fn step(mut toggle: impl FnMut(&mut T) + 'c) -> Self {
        let mut own = Side::Old;
        Self::new(move |value, side| {
            if own != side {
                toggle(value);
                own = side;
            }
        })
    }

    /// Swaps the whole value for `new`.
    pub fn whole<C: Codec<T> + ?Sized>(new: Value<'_>) -> Option<Self> {
        Self::swapping(|| C::decode(new))
    }

    /// The change to a value of a recursive type. One `in_parts` nests as deep as the edit, and is dropped without room on
    /// the stack, so it is only for a value that cannot be made whole.
    pub fn of_recursive<C: Codec<T> + ?Sized>(
        new: Value<'_>,
        in_parts: impl FnOnce() -> Option<Self>,
    ) -> Option<Self> {
        const DEEPEST: usize = 64;
        thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
        struct Restore(usize);
        impl Drop for Restore {
            fn drop(&mut self) {
                DEPTH.set(self.0);
            }
        }

        Self::whole::<C>(new).or_else(|| {
            let outer = Restore(DEPTH.replace(DEPTH.get() + 1));
            (outer.0 < DEEPEST).then(in_parts)?
        })
    }

    /// Swaps the whole value for the one that `make` gives.
    pub fn swapping(make: impl FnOnce() -> Option<T>) -> Option<Self> {
        let mut other = with_room_for::<T, _>(|| make().map(Box::new))?;
        Some(Self::step(move |value| std::mem::swap(value, &mut other)))
    }

    pub(crate) fn is_none(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub fn play(&mut self, value: &mut T, side: Side) {
        if let Some(play) = &mut self.0 {
            play(value, side);
        }
    }
}

/// The change from `old`, which is the encoding of a `T`, to `new`. `None` if that is no `T`.
#[inline]
pub fn between<'c, C: Codec<T>, T: 'c>(old: Value<'_>, new: Value<'_>) -> Option<Change<'c, T>> {
    if new.decided().is(old, 0) { Some(Change::NONE) } else { C::change(old, new) }
}
