//! The user's source behind `dyn`, so that little code is compiled for its type.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::Deref;

use super::codec::{Change, Codec, Encoder, Side, between};
use super::judge::{Call, Hearing};
use crate::core::value::Value;

pub(super) trait Source {
    fn encode<'a>(&'a self, encoder: &Encoder<'a>) -> Value<'a>;
    /// Shows the result of the plain function to the `hearing`.
    fn show(&self, hearing: Hearing<'_>) -> Option<()>;
}

/// A source that is edited in place.
pub(super) trait Target: Source {
    /// Makes the change from `old`, its own value, to `new`, and says whether there is any.
    fn prepare(&self, old: Value<'_>, new: Value<'_>) -> Option<bool>;
    /// Plays the change that was prepared last.
    fn play(&mut self, side: Side);
}

/// `R` is a reference to an `S`, whose codec is `C`.
pub(super) struct Typed<'s, R, F, S, C> {
    source: R,
    fixed: &'s F,
    call: Option<Call<F, S>>,
    change: Cell<Change<'s, S>>,
    codec: PhantomData<C>,
}

impl<'s, R, F, S: 's, C> Typed<'s, R, F, S, C> {
    #[inline]
    pub fn new(source: R, fixed: &'s F, call: Option<Call<F, S>>) -> Self {
        Self { source, fixed, call, change: Cell::new(Change::NONE), codec: PhantomData }
    }
}

impl<R: Deref<Target = S>, F, S, C: Codec<S>> Source for Typed<'_, R, F, S, C> {
    fn encode<'a>(&'a self, encoder: &Encoder<'a>) -> Value<'a> {
        C::encode(&self.source, encoder)
    }

    fn show(&self, hearing: Hearing<'_>) -> Option<()> {
        self.call?(self.fixed, &self.source, hearing)
    }
}

impl<'s, F, S: 's, C: Codec<S>> Target for Typed<'s, &mut S, F, S, C> {
    fn prepare(&self, old: Value<'_>, new: Value<'_>) -> Option<bool> {
        let change = between::<C, S>(old, new)?;
        let has_changed = !change.is_none();
        self.change.set(change);
        Some(has_changed)
    }

    fn play(&mut self, side: Side) {
        self.change.get_mut().play(self.source, side);
    }
}
