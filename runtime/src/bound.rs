//! What a generated lens calls.

use std::marker::PhantomData;

use crate::codec::{Codec, Encoder, between};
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

/// An edited view on its way into a source.
struct Edit<'a, F, S, FC, SC> {
    lens: &'a Bound<'a, F>,
    judge: Option<Judge<F, S>>,
    view: Value<'a>,
    /// The size of the view, for the limits.
    size: usize,
    codecs: PhantomData<(FC, SC)>,
}

impl<F> Bound<'_, F> {
    pub fn get<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &S,
        judge: Option<Judge<F, S>>,
    ) -> Result<V, Error> {
        let arena = Arena::new();
        let view = self.view(&self.inputs::<FC, SC, S>(source, 0, &arena), &arena)?;
        let decode = |view: Value<'_>| VC::decode(view).ok_or_else(unfit);
        with_room_for::<(S, V), _>(|| match judge {
            Some(judge) if judge.is_needed => judge.ask(self.fixed, source, decode)?,
            Some(judge)
                if cfg!(debug_assertions) && !judge.ask(self.fixed, source, |own| own.equals(view))? =>
            {
                Err(misread())
            }
            _ => decode(view),
        })
    }

    pub fn put<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &S,
        view: &V,
        judge: Option<Judge<F, S>>,
    ) -> Result<S, Error> {
        let arena = Arena::new();
        let edit = self.edit::<FC, SC, VC, S, V>(view, judge, &arena);
        with_room_for::<S, _>(|| {
            let updated = edit.solve(source, |_, new| SC::decode(new))?;
            if edit.is_upheld(&updated) {
                return Ok(updated);
            }
            edit.overruled(source).and_then(|()| SC::copy(source).ok_or_else(unfit))
        })
    }

    /// `put`, in place: it writes what has changed, and on an error nothing.
    pub fn store<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &mut S,
        view: &V,
        judge: Option<Judge<F, S>>,
    ) -> Result<(), Error> {
        let arena = Arena::new();
        let edit = self.edit::<FC, SC, VC, S, V>(view, judge, &arena);
        with_room_for::<S, _>(|| {
            let mut change = edit.solve(source, |old, new| between::<SC, S>(old, new))?;
            change.play(source);
            if edit.is_upheld(source) {
                return Ok(());
            }
            change.play(source);
            edit.overruled(source)
        })
    }

    fn edit<'a, FC, SC, VC: Codec<V>, S, V>(
        &'a self,
        view: &'a V,
        judge: Option<Judge<F, S>>,
        arena: &'a Arena,
    ) -> Edit<'a, F, S, FC, SC> {
        let encoder = Encoder::new(arena);
        let view = VC::encode(view, &encoder);
        Edit { lens: self, judge, view, size: encoder.size(), codecs: PhantomData }
    }

    fn inputs<'a, FC: Codec<F>, SC: Codec<S>, S>(
        &'a self,
        source: &'a S,
        view_size: usize,
        arena: &'a Arena,
    ) -> Inputs<'a> {
        let encoder = Encoder::new(arena);
        let (fixed, source) = (FC::encode(self.fixed, &encoder).fields(), SC::encode(source, &encoder));
        Inputs { fixed, source, limits: Limits::for_size(encoder.size() + view_size) }
    }

    fn view<'a>(&'a self, inputs: &Inputs<'a>, arena: &'a Arena) -> Result<Value<'a>, Error> {
        let mut machine = Machine::new(self.program, self.opaques, arena, inputs.limits);
        let view = machine.get_lens(inputs.fixed, inputs.source)?;
        if self.may_multiply { machine.weigh(view).map(|()| view) } else { Ok(view) }
    }
}

impl<F, S, FC: Codec<F>, SC: Codec<S>> Edit<'_, F, S, FC, SC> {
    /// What `finish` makes of the old source and the new one, which the judge has yet to uphold.
    fn solve<R>(
        &self,
        source: &S,
        finish: impl FnOnce(Value<'_>, Value<'_>) -> Option<R>,
    ) -> Result<R, Error> {
        let arena = Arena::new();
        let inputs = self.lens.inputs::<FC, SC, S>(source, self.size, &arena);
        let (is_needed, is_tame) =
            self.judge.as_ref().map_or((false, false), |judge| (judge.is_needed, judge.is_tame));
        // After a wrong guess, the evaluator would take an unchanged view for an edit.
        let updated = if (is_needed || self.judge.is_some() && cfg!(debug_assertions))
            && self.is_unchanged(source, &inputs)
            && self.reads_same(&inputs) != Ok(true)
        {
            inputs.source
        } else {
            // `get` can succeed where `put` passes a limit, and an unchanged view is never refused.
            let unless_unchanged =
                |error| self.is_unchanged(source, &inputs).then_some(inputs.source).ok_or(error);
            self.updated(&inputs, !is_tame, &arena).or_else(unless_unchanged)?
        };
        finish(inputs.source, updated).ok_or_else(unfit)
    }

    fn updated<'a>(
        &'a self,
        inputs: &Inputs<'a>,
        closes: bool,
        arena: &'a Arena,
    ) -> Result<Value<'a>, Error> {
        let mut machine = Machine::new(self.lens.program, self.lens.opaques, arena, inputs.limits);
        let updated = machine.put_lens(inputs.fixed, inputs.source, self.view)?;
        // No way back leads past an item that fails, so `put` may have gone round it for nothing.
        if machine.deferred.is_some() && self.reads_same(inputs) == Ok(true) {
            return Ok(inputs.source);
        }
        if closes { machine.close(inputs.fixed, updated, self.view) } else { machine.check_whole(updated) }
            .map(|()| updated)
    }

    /// Whether the plain function, if it can be asked, gives the view for `source`.
    fn is_upheld(&self, source: &S) -> bool {
        let agrees = |judge: &Judge<F, S>| judge.ask(self.lens.fixed, source, |own| own.equals(self.view));
        self.judge.as_ref().is_none_or(|judge| agrees(judge) == Ok(true))
    }

    /// The error for a new source that the judge has turned down, unless the old `source` will do.
    #[cold]
    fn overruled(&self, source: &S) -> Result<(), Error> {
        let arena = Arena::new();
        let inputs = self.lens.inputs::<FC, SC, S>(source, self.size, &arena);
        if self.is_unchanged(source, &inputs) {
            return Ok(());
        }
        // Only the evaluator can name the place.
        self.updated(&inputs, true, &arena).and(Err(misread()))
    }

    fn is_unchanged(&self, source: &S, inputs: &Inputs<'_>) -> bool {
        match &self.judge {
            Some(judge) => (judge.is_tame || self.reads_same(inputs).is_ok()) && self.is_upheld(source),
            None => self.reads_same(inputs) == Ok(true),
        }
    }

    /// Whether the evaluator gives the view for the old source, if it gives anything.
    fn reads_same(&self, inputs: &Inputs<'_>) -> Result<bool, Error> {
        self.lens.view(inputs, &Arena::new()).map(|own| own.equals(self.view))
    }
}

fn unfit() -> Error {
    Error::new(ErrorKind::Refused, None, "the result does not fit its type".into())
}
