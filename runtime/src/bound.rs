//! What a generated lens calls.

use crate::codec::{Codec, Encoder};
use crate::judge::{Judge, misread};
use crate::machine::{Limits, Machine};
use crate::program::Program;
use crate::value::{Supply, Value};
use crate::{Arena, Error, ErrorKind, with_room_for};

/// A program with what it takes from outside.
pub struct Bound<'a, F> {
    pub program: &'a Program<'a>,
    /// The tuple of the `#[fixed]` arguments.
    pub fixed: &'a F,
    /// The opaque expressions that the program names.
    pub opaques: &'a [&'a dyn Supply],
    /// The view can hold one value many times, and so be far larger in Rust than it is here.
    pub may_multiply: bool,
}

/// The arguments of one call, as the evaluator sees them.
struct Inputs<'a> {
    fixed: &'a [Value<'a>],
    source: Value<'a>,
    limits: Limits,
}

impl<F> Bound<'_, F> {
    pub fn get<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &S,
        judge: Option<Judge<F, S>>,
    ) -> Result<V, Error> {
        let arena = Arena::new();
        let encoder = Encoder::new(&arena);
        let (fixed, old) = (FC::encode(self.fixed, &encoder).fields(), SC::encode(source, &encoder));
        let view =
            self.view(&Inputs { fixed, source: old, limits: Limits::for_size(encoder.size()) }, &arena)?;
        with_room_for::<(S, V), _>(|| match judge {
            Some(judge) if judge.is_needed => judge.ask(self.fixed, source, decode::<VC, V>)?,
            Some(judge)
                if cfg!(debug_assertions) && !judge.ask(self.fixed, source, |own| own.equals(view))? =>
            {
                Err(misread())
            }
            _ => decode::<VC, V>(view),
        })
    }

    pub fn put<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &S,
        view: &V,
        judge: Option<Judge<F, S>>,
    ) -> Result<S, Error> {
        let arena = Arena::new();
        let encoder = Encoder::new(&arena);
        let (fixed, old) = (FC::encode(self.fixed, &encoder).fields(), SC::encode(source, &encoder));
        let view = VC::encode(view, &encoder);
        let inputs = Inputs { fixed, source: old, limits: Limits::for_size(encoder.size()) };
        // Whether the evaluator gives `view` for the old source, if it gives anything.
        let reads_same = || self.view(&inputs, &Arena::new()).map(|own| own.equals(view));
        let is_upheld =
            |judge: &Judge<F, S>| judge.ask(self.fixed, source, |own| own.equals(view)) == Ok(true);
        let is_unchanged = || match &judge {
            Some(judge) => (judge.is_tame || reads_same().is_ok()) && is_upheld(judge),
            None => reads_same() == Ok(true),
        };
        with_room_for::<(S, V), _>(|| {
            // After a wrong guess, the evaluator would take an unchanged view for an edit.
            if judge.as_ref().is_some_and(|judge| judge.is_needed)
                && is_unchanged()
                && reads_same() != Ok(true)
            {
                return decode::<SC, S>(old);
            }
            // `get` can succeed where `put` passes a limit, and an unchanged view is never refused.
            self.updated::<SC, S>(&inputs, view, judge.as_ref(), &arena)
                .or_else(|error| if is_unchanged() { decode::<SC, S>(old) } else { Err(error) })
        })
    }

    fn view<'a>(&'a self, inputs: &Inputs<'a>, arena: &'a Arena) -> Result<Value<'a>, Error> {
        let mut machine = Machine::new(self.program, self.opaques, arena, inputs.limits);
        let view = machine.get_lens(inputs.fixed, inputs.source)?;
        if self.may_multiply { machine.weigh(view).map(|()| view) } else { Ok(view) }
    }

    fn updated<'a, SC: Codec<S>, S>(
        &'a self,
        inputs: &Inputs<'a>,
        view: Value<'a>,
        judge: Option<&Judge<F, S>>,
        arena: &'a Arena,
    ) -> Result<S, Error> {
        let mut machine = Machine::new(self.program, self.opaques, arena, inputs.limits);
        let updated = machine.put_lens(inputs.fixed, inputs.source, view)?;
        // No way back leads past an item that fails, so `put` may have gone round it for nothing.
        if machine.deferred.is_some() && self.view(inputs, arena).is_ok_and(|own| own.equals(view)) {
            return decode::<SC, S>(inputs.source);
        }
        if judge.is_some_and(|judge| judge.is_tame) {
            machine.check_whole(updated)?;
        } else {
            machine.close(inputs.fixed, updated, view)?;
        }
        let source = decode::<SC, S>(updated)?;
        if judge.map_or(Ok(true), |judge| judge.ask(self.fixed, &source, |own| own.equals(view)))? {
            return Ok(source);
        }
        // Only the evaluator can name the place.
        machine.close(inputs.fixed, updated, view).and(Err(misread()))
    }
}

fn decode<C: Codec<T>, T>(value: Value<'_>) -> Result<T, Error> {
    C::decode(value)
        .ok_or_else(|| Error::new(ErrorKind::Refused, None, "the result does not fit its type".into()))
}
