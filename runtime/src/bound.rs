//! What a generated lens calls.

use crate::codec::{Codec, Encoder};
use crate::machine::{Limits, Machine};
use crate::program::Program;
use crate::value::{Opaque, Value};
use crate::{Arena, Error, ErrorKind};

/// A program with what it takes from outside.
pub struct Bound<'a, F> {
    pub program: &'a Program<'a>,
    /// The tuple of the `#[fixed]` arguments.
    pub fixed: &'a F,
    /// The values of the opaque expressions that the program names.
    pub opaques: &'a [&'a dyn Opaque],
}

impl<F> Bound<'_, F> {
    pub fn get<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(&self, source: &S) -> Result<V, Error> {
        let arena = Arena::new();
        let encoder = Encoder::new(&arena);
        let (fixed, source) = (FC::encode(self.fixed, &encoder), SC::encode(source, &encoder));
        let mut machine = Machine::new(self.program, self.opaques, &arena, Limits::for_size(encoder.size()));
        decode::<VC, V>(machine.get_lens(fixed.fields(), source)?)
    }

    pub fn put<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &S,
        view: &V,
    ) -> Result<S, Error> {
        let arena = Arena::new();
        let encoder = Encoder::new(&arena);
        let (fixed, source) = (FC::encode(self.fixed, &encoder), SC::encode(source, &encoder));
        let view = VC::encode(view, &encoder);
        let mut machine = Machine::new(self.program, self.opaques, &arena, Limits::for_size(encoder.size()));
        let updated = machine.put_lens(fixed.fields(), source, view);
        let updated =
            updated.and_then(|updated| machine.close(fixed.fields(), updated, view).map(|()| updated));
        // `get` can succeed where `put` passes a limit, and an unchanged view is never refused.
        let is_unchanged = || {
            let arena = Arena::new();
            let mut machine =
                Machine::new(self.program, self.opaques, &arena, Limits::for_size(encoder.size()));
            machine.get_lens(fixed.fields(), source).is_ok_and(|own| own.equals(view))
        };
        decode::<SC, S>(updated.or_else(|error| if is_unchanged() { Ok(source) } else { Err(error) })?)
    }
}

fn decode<C: Codec<T>, T>(value: Value<'_>) -> Result<T, Error> {
    C::decode(value)
        .ok_or_else(|| Error::new(ErrorKind::Refused, None, "the result does not fit its type".into()))
}
