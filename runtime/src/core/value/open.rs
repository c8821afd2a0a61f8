//! Values that `put` has made up, and can still change.

use super::{At, Value};
use crate::core::types::TypeId;
use crate::memory::with_stack;

/// A new part of the source that the view has not decided yet. It reads as its fallback.
#[derive(Clone, Copy)]
pub struct Open<'a> {
    pub ty: TypeId,
    pub fallback: Value<'a>,
    pub hold: Hold,
    /// How many of the values around it were made with it. None were if it replaces a part of old data.
    pub depth: u8,
    /// What an observer of the run knows it by.
    pub trace: Option<u32>,
    /// The part of the view that called for it.
    pub at: At<'a>,
}

/// What binds an open value to its fallback.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hold {
    Loose,
    /// Nothing relies on it, but it has to be stored, as it stands in place of another record's data.
    Renewed,
    /// A condition relies on it.
    Pinned,
    /// It is old data, from a field of the variant before. Only the search tells it from a closed value.
    Carried,
    /// It is old data, from a record that has moved. It gives way only to a condition of the new place.
    Moved,
}

impl Value<'_> {
    /// The value itself, or its fallback if it is open.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    #[cfg_attr(target_family = "wasm", inline(never))]
    pub(crate) fn decided(mut self) -> Self {
        while let Self::Open(open) = self {
            self = open.fallback;
        }
        self
    }

    /// Whether the value is a guess, and none of the user's data.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn is_open(self) -> bool {
        matches!(self, Self::Open(Open { hold: Hold::Loose | Hold::Renewed | Hold::Pinned, .. }))
    }

    pub(crate) fn has_open_part(self) -> bool {
        let is_open_within =
            |part: Self| part.fields().iter().copied().chain(part.iter()).any(Self::has_open_part);
        self.is_open()
            || with_stack(|| self.pieces().any(|piece| !piece.is_borrowed() && is_open_within(piece)))
    }

    /// Whether any other value would do as well.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn is_loose(self) -> bool {
        matches!(self, Self::Open(Open { hold: Hold::Loose, .. }))
    }
}
