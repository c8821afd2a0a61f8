//! What a generated lens calls.

use std::marker::PhantomData;

use super::codec::{Change, Codec, Encoder, are_same, between, size};
use super::contract::Review;
use super::helper::warily;
use super::judge::{Judge, misread};
use crate::core::Limits;
use crate::core::value::{Supply, Value};
use crate::error::{Error, ErrorKind};
use crate::library::Evaluator;
use crate::library::terms::Program;
use crate::library::views::Views;
use crate::memory::{Arena, with_room_for};

/// A program with what it takes from outside.
pub struct Bound<'a, F> {
    pub program: &'a Program<'a>,
    /// The tuple of the `#[fixed]` arguments.
    pub fixed: &'a F,
    /// The opaque expressions that the program names.
    pub opaques: &'a [&'a dyn Supply],
    /// The view can hold one value many times, and so be far larger in Rust than it is here.
    pub may_multiply: bool,
    /// Some type of the source has a say in what it stores, as a map has in its order. So `put` edits a copy, and
    /// it is that copy whose view is checked.
    pub has_own_order: bool,
}

/// The arguments of one call, as the evaluator sees them.
struct Inputs<'a> {
    fixed: &'a [Value<'a>],
    source: Value<'a>,
    size: &'a dyn Fn() -> usize,
}

/// An edited view on its way into a source.
struct Edit<'a, F, S, FC, SC> {
    lens: &'a Bound<'a, F>,
    judge: Option<Judge<F, S>>,
    view: Value<'a>,
    codecs: PhantomData<(FC, SC)>,
}

impl<F> Bound<'_, F> {
    pub fn get<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &S,
        judge: Option<Judge<F, S>>,
    ) -> Result<V, Error> {
        let arena = Arena::new();
        let (inputs, mut view) = (self.inputs::<FC, SC, S>(source, Value::NONE, &arena), Ok(None));
        with_room_for::<(S, V), _>(|| {
            if let Some(judge) = judge.filter(|judge| judge.is_needed) {
                // The evaluator only shows that the function will not panic.
                if !judge.is_tame {
                    self.view(&inputs, &arena)?;
                }
                return judge.ask(self.fixed, source, VC::decode)?.ok_or_else(unfit);
            }
            let mut take = |part: Value<'_>| {
                view = std::mem::replace(&mut view, Err(())).and_then(|front| match front {
                    Some(mut front) => VC::append(&mut front, part).map(|()| Some(front)).ok_or(()),
                    None => VC::decode(part).map(Some).ok_or(()),
                });
            };
            match self.may_multiply || !VC::CAN_APPEND {
                true => take(self.view(&inputs, &arena)?),
                false => self.run(&inputs, &arena).get_in_parts(inputs.fixed, inputs.source, &mut take)?,
            }
            let view = view.ok().flatten().ok_or_else(unfit)?;
            let agrees = |own: Value<'_>| own.equals(VC::encode(&view, &Encoder::new(&arena)));
            match judge {
                Some(judge) if cfg!(debug_assertions) && !judge.ask(self.fixed, source, agrees)? => {
                    Err(misread())
                }
                _ => Ok(view),
            }
        })
    }

    pub fn put<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &S,
        view: &V,
        judge: Option<Judge<F, S>>,
    ) -> Result<S, Error> {
        if self.has_own_order {
            return self.put_into_copy::<FC, SC, VC, S, V>(source, view, judge);
        }
        let arena = Arena::new();
        let edit = self.edit::<FC, SC, VC, S, V>(view, judge, &arena);
        with_room_for::<S, _>(|| {
            let updated = edit
                .solve(source, |_, new| SC::decode(new))
                .map_err(|error| edit.explained(error, source, false))
                .map_err(
                    |error| if error == unfit() && SC::copy(source).is_none() { uncopied() } else { error },
                )?;
            if edit.is_upheld(&updated) {
                return Ok(updated);
            }
            edit.overruled(source)
                .map_err(|error| edit.explained(error, source, false))
                .and_then(|()| SC::copy(source).ok_or_else(uncopied))
        })
    }

    /// `put`, for a source that cannot be made from its value alone.
    pub fn put_into_copy<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &S,
        view: &V,
        judge: Option<Judge<F, S>>,
    ) -> Result<S, Error> {
        with_room_for::<S, _>(|| {
            let mut copy = SC::copy(source).ok_or_else(uncopied)?;
            self.store::<FC, SC, VC, S, V>(&mut copy, view, judge).map(|()| copy)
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
            edit.store(source, &mut |_, _| Ok(()))
                .flatten()
                .map_err(|error| edit.explained(error, source, false))
        })
    }

    /// Stores an edit in place, unless `review` objects to the view that comes of it.
    pub fn apply<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V: 'static>(
        &self,
        source: &mut S,
        view: &V,
        judge: Option<Judge<F, S>>,
        review: Review<'_, V>,
    ) -> Result<V, Error> {
        let arena = Arena::new();
        let mut edit = self.edit::<FC, SC, VC, S, V>(view, judge, &arena);
        with_room_for::<(S, V), _>(|| {
            if let Some(access) = self.program.library.access.filter(|access| !access.local.is_empty()) {
                let (views, old) = (self.views(&arena), self.get::<FC, SC, VC, S, V>(source, judge)?);
                let old = VC::encode(arena.keep(old).ok_or_else(unfit)?, &Encoder::new(&arena));
                let blanked = (access.guard.without_local)(views, access, edit.view);
                edit.view = (access.guard.with_local)(views, access, [blanked, old]);
            }
            let mut reviewed = |source: &S, has_changed| {
                let shown = self.get::<FC, SC, VC, S, V>(source, judge)?;
                review(&shown, has_changed).map(|()| shown)
            };
            match edit.store(source, &mut reviewed) {
                Err(error) if error.kind() != ErrorKind::Limit => {
                    let (change, promised) = edit
                        .tolerated::<VC, V>(source)
                        .map_err(|error| edit.explained(error, source, true))?;
                    let has_changed = !change.is_none();
                    change.commit(source, |source| {
                        let shown = self.get::<FC, SC, VC, S, V>(source, judge)?;
                        if promised.is_some_and(|promised| !are_same::<VC, V>(&promised, &shown)) {
                            return Err(misread());
                        }
                        review(&shown, has_changed).map(|()| shown)
                    })
                }
                stored => stored.flatten(),
            }
        })
    }

    /// The usual edits of the view of `source`, each with what `put` makes of it.
    pub fn preview<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S: 'static, V>(
        &self,
        source: &S,
        judge: Option<Judge<F, S>>,
    ) -> String {
        let view = match self.get::<FC, SC, VC, S, V>(source, judge) {
            Ok(view) => view,
            Err(error) => return format!("the source has no view: {error}\n"),
        };
        let arena = Arena::new();
        let encoder = Encoder::new(&arena);
        let put = |edited: Value<'_>| match self.put::<FC, SC, VC, S, V>(source, &VC::decode(edited)?, judge)
        {
            Ok(updated) => Some(Ok(SC::encode(arena.keep(updated)?, &encoder))),
            Err(error) => Some(Err(error)),
        };
        let inputs = self.inputs::<FC, SC, S>(source, Value::NONE, &arena);
        self.run(&inputs, &arena).preview(inputs.fixed, inputs.source, VC::encode(&view, &encoder), &put)
    }

    fn views<'a>(&'a self, arena: &'a Arena) -> Views<'a> {
        Views { program: self.program, arena }
    }

    fn edit<'a, FC, SC, VC: Codec<V>, S, V>(
        &'a self,
        view: &'a V,
        judge: Option<Judge<F, S>>,
        arena: &'a Arena,
    ) -> Edit<'a, F, S, FC, SC> {
        Edit { lens: self, judge, view: VC::encode(view, &Encoder::new(arena)), codecs: PhantomData }
    }

    fn inputs<'a, FC: Codec<F>, SC: Codec<S>, S>(
        &'a self,
        source: &'a S,
        view: Value<'a>,
        arena: &'a Arena,
    ) -> Inputs<'a> {
        let encoder = Encoder::new(arena);
        let (fixed, source) = (FC::encode(self.fixed, &encoder).fields(), SC::encode(source, &encoder));
        let size = arena.alloc(move || [Value::Data(0, fixed), source, view].into_iter().map(size).sum());
        Inputs { fixed, source, size }
    }

    #[inline]
    fn run<'a>(&'a self, inputs: &Inputs<'a>, arena: &'a Arena) -> Evaluator<'a> {
        let mut run = Evaluator::new(self.program, self.opaques, arena, Limits::for_size(0));
        run.measure_by(inputs.size);
        run
    }

    fn view<'a>(&'a self, inputs: &Inputs<'a>, arena: &'a Arena) -> Result<Value<'a>, Error> {
        let mut run = self.run(inputs, arena);
        let view = run.get_lens(inputs.fixed, inputs.source)?;
        if self.may_multiply { run.weigh(view).map(|()| view) } else { Ok(view) }
    }
}

impl<F, S, FC: Codec<F>, SC: Codec<S>> Edit<'_, F, S, FC, SC> {
    /// `put`, in place. The inner result is that of `review`, which is told whether anything has changed.
    #[inline]
    fn store<R>(
        &self,
        source: &mut S,
        review: &mut dyn FnMut(&S, bool) -> Result<R, Error>,
    ) -> Result<Result<R, Error>, Error> {
        let change = self.solve(source, |old, new| between::<SC, S>(old, new))?;
        let has_changed = !change.is_none();
        let outcome = change.commit(source, |source| match self.is_upheld(source) {
            true => review(source, has_changed).map_err(Some),
            false => Err(None),
        });
        match outcome {
            Ok(result) => Ok(Ok(result)),
            Err(Some(objection)) => Ok(Err(objection)),
            Err(None) => self.overruled(source).map(|()| review(source, false)),
        }
    }

    /// The change that `apply` makes for a view that `put` refuses, and the view that the judge has to confirm.
    #[cold]
    fn tolerated<'c, VC: Codec<V>, V>(&self, source: &S) -> Result<(Change<'c, S>, Option<V>), Error>
    where
        S: 'c,
    {
        let arena = Arena::new();
        let inputs = self.lens.inputs::<FC, SC, S>(source, self.view, &arena);
        let [updated, shown] = warily(self.lens.opaques, &mut || {
            self.lens.run(&inputs, &arena).apply_lens(inputs.fixed, inputs.source, self.view)
        })?;
        if updated.is_exactly(inputs.source) {
            return Ok((Change::NONE, None));
        }
        let is_judged = self.judge.is_some_and(|judge| judge.is_needed) && !self.lens.has_own_order;
        let promised = is_judged.then(|| VC::decode(shown).ok_or_else(unfit)).transpose()?;
        Ok((between::<SC, S>(inputs.source, updated).ok_or_else(unfit)?, promised))
    }

    /// `error`, with one for each other field that is wrong.
    #[cold]
    fn explained(&self, error: Error, source: &S, is_applying: bool) -> Error {
        let arena = Arena::new();
        let inputs = self.lens.inputs::<FC, SC, S>(source, self.view, &arena);
        let is_about_a_field = error.kind() != ErrorKind::Limit
            && error.place().is_some_and(|place| place != "view" || self.view.fields().len() > 1);
        let Some(Ok(old)) = is_about_a_field.then(|| self.lens.view(&inputs, &arena)) else { return error };
        self.lens.views(&arena).with_all_errors(error, [old, self.view], &|view| {
            let arena = Arena::new();
            let (mut run, Inputs { fixed, source, .. }) = (self.lens.run(&inputs, &arena), &inputs);
            match run.put_lens(fixed, *source, view).and_then(|updated| run.close(fixed, updated, view)) {
                Err(_) if is_applying => {
                    self.lens.run(&inputs, &arena).apply_lens(fixed, *source, view).map(drop)
                }
                outcome => outcome,
            }
        })
    }

    /// What `finish` makes of the old source and the new one, which the judge has yet to uphold.
    fn solve<R>(
        &self,
        source: &S,
        finish: impl FnOnce(Value<'_>, Value<'_>) -> Option<R>,
    ) -> Result<R, Error> {
        let arena = Arena::new();
        let inputs = self.lens.inputs::<FC, SC, S>(source, self.view, &arena);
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
            warily(self.lens.opaques, &mut || self.updated(&inputs, !is_tame, &arena))
                .or_else(unless_unchanged)?
        };
        finish(inputs.source, updated).ok_or_else(unfit)
    }

    fn updated<'a>(
        &'a self,
        inputs: &Inputs<'a>,
        closes: bool,
        arena: &'a Arena,
    ) -> Result<Value<'a>, Error> {
        let mut run = self.lens.run(inputs, arena);
        let updated = run.put_lens(inputs.fixed, inputs.source, self.view)?;
        // No way back leads past an item that fails, so `put` may have gone round it for nothing.
        if run.has_deferred() && self.reads_same(inputs) == Ok(true) {
            return Ok(inputs.source);
        }
        if closes { run.close(inputs.fixed, updated, self.view) } else { run.check_whole(updated) }
            .map(|()| updated)
    }

    /// Whether the plain function, if it can be asked, gives the view for `source`.
    fn is_upheld(&self, source: &S) -> bool {
        let agrees = |judge: &Judge<F, S>| judge.ask(self.lens.fixed, source, |own| own.equals(self.view));
        if self.judge.is_none() && self.lens.has_own_order {
            return self.reads_same(&self.lens.inputs::<FC, SC, S>(source, self.view, &Arena::new()))
                == Ok(true);
        }
        self.judge.as_ref().is_none_or(|judge| agrees(judge) == Ok(true))
    }

    /// The error for a new source that the judge has turned down, unless the old `source` will do.
    #[cold]
    fn overruled(&self, source: &S) -> Result<(), Error> {
        let arena = Arena::new();
        let inputs = self.lens.inputs::<FC, SC, S>(source, self.view, &arena);
        if self.is_unchanged(source, &inputs) {
            return Ok(());
        }
        // Only the evaluator can name the place.
        self.updated(&inputs, true, &arena).and(Err(if self.lens.has_own_order {
            reordered()
        } else {
            misread()
        }))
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

fn reordered() -> Error {
    let message = "would not read back the same: it depends on the order of a map or a set, which the edit changes; \
                   sort the items in the function";
    Error::new(ErrorKind::Refused, Some("view".into()), message.into())
}

fn unfit() -> Error {
    let message = "the result does not fit its type, as when an array would change its length, a reference its \
                   target, or a value that is not `Clone` its owner";
    Error::new(ErrorKind::Refused, None, message.into())
}

fn uncopied() -> Error {
    let message = "the source holds a value that is not `Clone`; edit it in place, with `update` or `apply`";
    Error::new(ErrorKind::Refused, None, message.into())
}
