//! What a generated lens calls. It is compiled for each lens, and so leaves all that it can to the [`Runner`].

use super::codec::{Codec, Encoder};
use super::contract::Review;
use super::judge::{Judge, misread};
use super::runner::{Runner, unfit};
use super::source::{Source, Typed};
use crate::core::value::{Supply, Value};
use crate::error::{Error, ErrorKind};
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

impl<F> Bound<'_, F> {
    pub fn get<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, S, V>(
        &self,
        source: &S,
        judge: Option<Judge<F, S>>,
    ) -> Result<V, Error> {
        let arena = Arena::new();
        let runner = self.runner::<FC, S>(judge, &arena);
        with_room_for::<(S, V), _>(|| view_of::<VC, V>(&runner, &self.typed::<_, SC, S>(source, judge)))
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
        let (runner, view) = (self.runner::<FC, S>(judge, &arena), VC::encode(view, &Encoder::new(&arena)));
        let old = self.typed::<_, SC, S>(source, judge);
        let explained = |error| runner.explained(error, &old, view, false);
        with_room_for::<S, _>(|| {
            let mut updated = None;
            match runner.solve(&old, view, &mut |_, new| SC::decode(new).map(|own| updated = Some(own))) {
                Err(error) if error == unfit() && SC::copy(source).is_none() => Err(uncopied()),
                outcome => outcome.map_err(explained),
            }?;
            match updated.filter(|own| runner.is_upheld(&self.typed::<_, SC, S>(own, judge), view)) {
                Some(updated) => Ok(updated),
                None => runner
                    .overruled(&old, view)
                    .map_err(explained)
                    .and_then(|()| SC::copy(source).ok_or_else(uncopied)),
            }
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
        let (runner, view) = (self.runner::<FC, S>(judge, &arena), VC::encode(view, &Encoder::new(&arena)));
        let mut target = self.typed::<_, SC, S>(source, judge);
        with_room_for::<S, _>(|| runner.put_in_place(&mut target, view))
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
        let (runner, encoder) = (self.runner::<FC, S>(judge, &arena), Encoder::new(&arena));
        let (mut target, mut view) = (self.typed::<_, SC, S>(source, judge), VC::encode(view, &encoder));
        with_room_for::<(S, V), _>(|| {
            if let Some(access) = self.program.library.access.filter(|access| !access.local.is_empty()) {
                let old = arena.keep(view_of::<VC, V>(&runner, &target)?).ok_or_else(unfit)?;
                let views = Views { program: self.program, arena: &arena };
                let blanked = (access.guard.without_local)(views, access, view);
                view = (access.guard.with_local)(views, access, [blanked, VC::encode(old, &encoder)]);
            }
            let mut shown = None;
            runner.apply(&mut target, view, &mut |source, has_changed| {
                review(shown.insert(view_of::<VC, V>(&runner, source)?), has_changed)
            })?;
            shown.ok_or_else(unfit)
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
        let (runner, encoder) = (self.runner::<FC, S>(judge, &arena), Encoder::new(&arena));
        let put = |edited: Value<'_>| match self.put::<FC, SC, VC, S, V>(source, &VC::decode(edited)?, judge)
        {
            Ok(updated) => Some(Ok(SC::encode(arena.keep(updated)?, &encoder))),
            Err(error) => Some(Err(error)),
        };
        let typed = self.typed::<_, SC, S>(source, judge);
        let inputs = runner.inputs(&typed, Value::NONE, &arena);
        runner.run(&inputs, &arena).preview(runner.fixed, inputs.source, VC::encode(&view, &encoder), &put)
    }

    #[inline]
    fn typed<'s, R, SC, S: 's>(&'s self, source: R, judge: Option<Judge<F, S>>) -> Typed<'s, R, F, S, SC> {
        Typed::new(source, self.fixed, judge.map(|judge| judge.call))
    }

    #[inline]
    fn runner<'a, FC: Codec<F>, S>(&'a self, judge: Option<Judge<F, S>>, arena: &'a Arena) -> Runner<'a> {
        let &Self { program, fixed, opaques, may_multiply, has_own_order } = self;
        let fixed = FC::encode(fixed, &Encoder::new(arena)).fields();
        Runner { program, fixed, opaques, may_multiply, has_own_order, judge: judge.map(|judge| judge.trust) }
    }
}

fn view_of<C: Codec<V>, V>(runner: &Runner<'_>, source: &dyn Source) -> Result<V, Error> {
    let (mut view, mut fits) = (None, true);
    let is_plain = runner.get(source, C::CAN_APPEND, &mut |part| {
        fits &= match &mut view {
            Some(front) => C::append(front, part).is_some(),
            None => C::decode(part).map(|own| view = Some(own)).is_some(),
        }
    })?;
    let view = view.filter(|_| fits).ok_or_else(unfit)?;
    let is_compared = cfg!(debug_assertions) && !is_plain && runner.judge.is_some();
    if is_compared && !runner.is_upheld(source, C::encode(&view, &Encoder::new(&Arena::new()))) {
        return Err(misread());
    }
    Ok(view)
}

fn uncopied() -> Error {
    let message = "the source holds a value that is not `Clone`; edit it in place, with `update` or `apply`";
    Error::new(ErrorKind::Refused, None, message.into())
}
