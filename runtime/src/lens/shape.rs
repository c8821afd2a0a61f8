//! What a generated lens knows of the type of its view, for the methods of `Lens` that compare views.

use super::codec::{Codec, Encoder};
use crate::core::value::Value;
use crate::error::{Error, ErrorKind};
use crate::library::terms::Program;
use crate::library::views::Views;
use crate::memory::Arena;

pub struct Shape<V> {
    program: &'static Program<'static>,
    encode: for<'a> fn(&'a V, &Encoder<'a>) -> Value<'a>,
    decode: fn(Value<'_>) -> Option<V>,
}

impl<V> Shape<V> {
    #[inline]
    pub fn new<C: Codec<V>>(program: &'static Program<'static>) -> Self {
        Self { program, encode: C::encode, decode: C::decode }
    }

    fn encoded<'a, const N: usize>(
        &self,
        views: [&'a V; N],
        arena: &'a Arena,
    ) -> (Views<'a>, [Value<'a>; N]) {
        let encoder = Encoder::new(arena);
        (Views { program: self.program, arena }, views.map(|view| (self.encode)(view, &encoder)))
    }

    /// `shown`, with the local fields as they were `given`.
    pub(super) fn with_local(&self, shown: V, given: &V) -> V {
        let Some(access) = self.program.library.access.filter(|access| !access.local.is_empty()) else {
            return shown;
        };
        let arena = Arena::new();
        let (views, sides) = self.encoded([&shown, given], &arena);
        (self.decode)((access.guard.with_local)(views, access, sides)).unwrap_or(shown)
    }

    /// `current`, with what `edited` has changed since `base`.
    pub(super) fn merged(&self, base: &V, edited: &V, current: &V) -> Result<V, Error> {
        let arena = Arena::new();
        let (views, mut sides) = self.encoded([base, edited, current], &arena);
        // A screen's own state is no change to the data.
        if let Some(access) = self.program.library.access {
            sides = sides.map(|side| (access.guard.without_local)(views, access, side));
        }
        let reason = "cannot be merged, as an array would change its length";
        (self.decode)(views.merged(sides)?)
            .ok_or_else(|| Error::new(ErrorKind::Conflict, Some("view".into()), reason.into()))
    }

    /// `error`, which is about the view `from`, with the places that its parts have in `to`.
    pub(super) fn relocated(&self, error: Error, from: &V, to: &V) -> Error {
        let arena = Arena::new();
        let (views, sides) = self.encoded([from, to], &arena);
        views.relocated(error, sides)
    }

    /// `error`, at each change from `old` to `edited` that `attempt` refuses.
    pub(super) fn blamed(
        &self,
        error: Error,
        old: &V,
        edited: &V,
        attempt: &dyn Fn(&V) -> Result<(), Error>,
    ) -> Error {
        let arena = Arena::new();
        let (views, sides) = self.encoded([old, edited], &arena);
        views.blamed_on_changes(error, sides, &|view| {
            (self.decode)(view).map_or(Ok(()), |view| attempt(&view))
        })
    }
}
