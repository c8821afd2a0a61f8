//! Runs a lens on a source of any type: the evaluator finds a result, and the plain function upholds it.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::codec::{Encoder, Side, size};
use super::helper::warily;
use super::judge::{Trust, ask, misread};
use super::source::{Source, Target};
use crate::core::Limits;
use crate::core::value::{Shortcut, Supply, Value};
use crate::error::{Error, ErrorKind};
use crate::library::terms::Program;
use crate::library::{Evaluator, Retyping};
use crate::memory::{Arena, with_stack};

/// A [`super::Bound`] without its types.
pub(super) struct Runner<'a> {
    pub program: &'a Program<'a>,
    pub fixed: &'a [Value<'a>],
    pub opaques: &'a [&'a dyn Supply],
    pub may_multiply: bool,
    pub has_own_order: bool,
    /// `None` if the plain function cannot be called.
    pub judge: Option<Trust>,
}

/// The arguments of one call, as the evaluator sees them.
pub(super) struct Inputs<'a> {
    pub source: Value<'a>,
    view: Value<'a>,
    size: &'a dyn Fn() -> usize,
}

/// Sees a source that is about to be kept, and whether it differs from the old one.
pub(super) type Inspect<'r> = &'r mut dyn FnMut(&dyn Source, bool) -> Result<(), Error>;

impl Runner<'_> {
    /// Gives `take` the view, in parts if those are `welcome`. It says whether that came from the plain function.
    pub fn get(
        &self,
        source: &dyn Source,
        are_parts_welcome: bool,
        take: &mut dyn FnMut(Value<'_>),
    ) -> Result<bool, Error> {
        let arena = Arena::new();
        let inputs = || self.inputs(source, Value::NONE, &arena);
        match self.judge {
            Some(judge) if judge.is_needed || judge.is_tame && Shortcut::PlainGet.is_taken() => {
                // The evaluator only shows that the function will not panic.
                if !judge.is_tame {
                    self.view(&inputs(), &arena)?;
                }
                return ask(source, take).map(|()| true);
            }
            _ if self.may_multiply || !are_parts_welcome => take(self.view(&inputs(), &arena)?),
            _ => {
                let inputs = inputs();
                self.run(&inputs, &arena).get_in_parts(self.fixed, inputs.source, take)?;
            }
        }
        Ok(false)
    }

    pub fn put_in_place(&self, target: &mut dyn Target, view: Value<'_>) -> Result<(), Error> {
        let outcome = self.store(target, view, &mut |_, _| Ok(())).flatten();
        outcome.map_err(|error| self.explained(error, target, view, false))
    }

    /// `put`, in place. The inner result is that of `inspect`.
    fn store(
        &self,
        target: &mut dyn Target,
        view: Value<'_>,
        inspect: Inspect<'_>,
    ) -> Result<Result<(), Error>, Error> {
        let mut has_changed = false;
        self.solve(target, view, &mut |old, new| target.prepare(old, new).map(|own| has_changed = own))?;
        let mut is_upheld = false;
        let outcome = commit(target, &mut |source| {
            is_upheld = self.is_upheld(source, view);
            if is_upheld { inspect(source, has_changed) } else { Err(misread()) }
        });
        if is_upheld { Ok(outcome) } else { self.overruled(target, view).map(|()| inspect(target, false)) }
    }

    /// Stores an edit in place, unless `inspect` objects to the source that comes of it.
    pub fn apply(&self, target: &mut dyn Target, view: Value<'_>, inspect: Inspect<'_>) -> Result<(), Error> {
        match self.store(target, view, inspect) {
            Err(error) if error.kind() != ErrorKind::Limit => self.tolerate(target, view, inspect),
            stored => stored.flatten(),
        }
    }

    /// Stores a view that `put` refuses.
    #[cold]
    fn tolerate(&self, target: &mut dyn Target, view: Value<'_>, inspect: Inspect<'_>) -> Result<(), Error> {
        let has_changed = {
            let arena = Arena::new();
            let inputs = self.inputs(target, view, &arena);
            let apply = &mut || self.run(&inputs, &arena).apply_lens(self.fixed, inputs.source, view);
            let explained = |error| self.explained(error, target, view, true);
            let [updated, _] = warily(self.opaques, apply).map_err(explained)?;
            let updated = if updated.is_exactly(inputs.source) { inputs.source } else { updated };
            target.prepare(inputs.source, updated).ok_or_else(|| explained(unfit()))?
        };
        commit(target, &mut |source| {
            if has_changed && self.judge.is_some_and(|judge| judge.is_needed) && !self.has_own_order {
                let arena = Arena::new();
                let promised = self.view(&self.inputs(source, view, &arena), &arena)?;
                self.is_upheld(source, promised).then_some(()).ok_or_else(misread)?;
            }
            inspect(source, has_changed)
        })
    }

    /// `error`, with one for each other field that is wrong.
    #[cold]
    pub fn explained(&self, error: Error, source: &dyn Source, view: Value<'_>, is_applying: bool) -> Error {
        let arena = Arena::new();
        let inputs = self.inputs(source, view, &arena);
        self.run(&inputs, &arena).with_all_errors(error, self.fixed, [inputs.source, view], &|view| {
            let arena = Arena::new();
            let (mut run, fixed) = (self.run(&inputs, &arena), self.fixed);
            match run.put_lens(fixed, inputs.source, view).and_then(|updated| run.close(fixed, updated, view))
            {
                Err(_) if is_applying => {
                    self.run(&inputs, &arena).apply_lens(fixed, inputs.source, view).map(drop)
                }
                outcome => outcome,
            }
        })
    }

    /// Gives `finish` the old source and the new one, which the judge has yet to uphold.
    pub fn solve(
        &self,
        source: &dyn Source,
        view: Value<'_>,
        finish: &mut dyn FnMut(Value<'_>, Value<'_>) -> Option<()>,
    ) -> Result<(), Error> {
        let arena = Arena::new();
        let (inputs, mut retyping) = (self.inputs(source, view, &arena), None);
        let is_tame = self.judge.is_some_and(|judge| judge.is_tame);
        let is_unchanged = if is_tame {
            let mut is_same = false;
            let _ = ask(source, &mut |old| {
                is_same = old.equals(view);
                let is_useful = Shortcut::Verbatim.is_taken()
                    && (self.program.library.parts.has_check() || cfg!(debug_assertions));
                retyping = (is_useful && !is_same).then(|| Retyping::between([old, view], &arena)).flatten();
            });
            is_same
        } else {
            self.judge.is_some_and(|judge| judge.is_needed || cfg!(debug_assertions))
                && self.is_unchanged(source, &inputs)
        };
        // After a wrong guess, the evaluator would take an unchanged view for an edit.
        let updated = if is_unchanged && self.reads_same(&inputs) != Ok(true) {
            inputs.source
        } else {
            // `get` can succeed where `put` passes a limit, and an unchanged view is never refused.
            warily(self.opaques, &mut || with_stack(|| self.updated(&inputs, retyping, !is_tame, &arena)))
                .or_else(|error| self.is_unchanged(source, &inputs).then_some(inputs.source).ok_or(error))?
        };
        finish(inputs.source, updated).ok_or_else(unfit)
    }

    fn updated<'a>(
        &'a self,
        inputs: &Inputs<'a>,
        retyping: Option<Retyping<'a>>,
        closes: bool,
        arena: &'a Arena,
    ) -> Result<Value<'a>, Error> {
        let mut run = self.run(inputs, arena);
        run.note_change_of_view(retyping);
        let updated = run.put_lens(self.fixed, inputs.source, inputs.view)?;
        // No way back leads past an item that fails, so `put` may have gone round it for nothing.
        if run.has_deferred() && self.reads_same(inputs) == Ok(true) {
            return Ok(inputs.source);
        }
        if closes { run.close(self.fixed, updated, inputs.view) } else { run.check_whole(updated) }
            .map(|()| updated)
    }

    /// Whether the plain function, if it can be asked, gives the `view` for `source`.
    pub fn is_upheld(&self, source: &dyn Source, view: Value<'_>) -> bool {
        if self.judge.is_none() {
            return !self.has_own_order
                || self.reads_same(&self.inputs(source, view, &Arena::new())) == Ok(true);
        }
        let mut agrees = false;
        ask(source, &mut |own| agrees = own.equals(view)).is_ok() && agrees
    }

    /// The error for a new source that the judge has turned down, unless the old `source` will do.
    #[cold]
    pub fn overruled(&self, source: &dyn Source, view: Value<'_>) -> Result<(), Error> {
        let arena = Arena::new();
        let inputs = self.inputs(source, view, &arena);
        if self.is_unchanged(source, &inputs) {
            return Ok(());
        }
        // Only the evaluator can name the place.
        self.updated(&inputs, None, true, &arena)?;
        Err(if self.has_own_order { reordered() } else { misread() })
    }

    fn is_unchanged(&self, source: &dyn Source, inputs: &Inputs<'_>) -> bool {
        match self.judge {
            Some(judge) => {
                (judge.is_tame || self.reads_same(inputs).is_ok()) && self.is_upheld(source, inputs.view)
            }
            None => self.reads_same(inputs) == Ok(true),
        }
    }

    /// Whether the evaluator gives the view for the old source, if it gives anything.
    fn reads_same(&self, inputs: &Inputs<'_>) -> Result<bool, Error> {
        self.view(inputs, &Arena::new()).map(|own| own.equals(inputs.view))
    }

    pub fn inputs<'a>(&'a self, source: &'a dyn Source, view: Value<'a>, arena: &'a Arena) -> Inputs<'a> {
        let source = source.encode(&Encoder::new(arena));
        let size =
            arena.alloc(move || [Value::Data(0, self.fixed), source, view].into_iter().map(size).sum());
        Inputs { source, view, size }
    }

    #[inline]
    pub fn run<'a>(&'a self, inputs: &Inputs<'a>, arena: &'a Arena) -> Evaluator<'a> {
        let mut run = Evaluator::new(self.program, self.opaques, arena, Limits::for_size(0));
        run.measure_by(inputs.size);
        run
    }

    fn view<'a>(&'a self, inputs: &Inputs<'a>, arena: &'a Arena) -> Result<Value<'a>, Error> {
        let mut run = self.run(inputs, arena);
        let view = run.get_lens(self.fixed, inputs.source)?;
        if self.may_multiply { run.weigh(view).map(|()| view) } else { Ok(view) }
    }
}

/// Plays the change, and keeps it if `review` passes the result. Both may run the user's `Clone` and `Hash`, and panic.
fn commit(
    target: &mut dyn Target,
    review: &mut dyn FnMut(&dyn Source) -> Result<(), Error>,
) -> Result<(), Error> {
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        target.play(Side::New);
        review(target).inspect_err(|_| target.play(Side::Old))
    }));
    outcome.unwrap_or_else(|panic| {
        target.play(Side::Old);
        resume_unwind(panic)
    })
}

fn reordered() -> Error {
    let message = "would not read back the same: it depends on the order of a map or a set, which the edit changes; \
                   sort the items in the function";
    Error::new(ErrorKind::Refused, Some("view".into()), message.into())
}

pub(super) fn unfit() -> Error {
    let message = "the result does not fit its type, as when an array would change its length, a reference its \
                   target, or a value that is not `Clone` its owner";
    Error::new(ErrorKind::Refused, None, message.into())
}
