//! Running a whole lens.

mod checks;
mod get;
mod ways_back;

use std::rc::Rc;

use super::Machine;
use super::access::Stored;
use super::diff::{Retyping, changes};
use super::preview::{Put, preview};
use super::terms::{Expr, Program, TypeId};
use super::tolerance::{Excuse, has_resized_rows};
use super::upkeep::{Keeper, walk};
use super::views::Attempt;
use crate::core::value::{At, Supply, Value};
use crate::core::{Fail, Limits, Observer, Want};
use crate::error::{Error, ErrorKind};
use crate::memory::Arena;

const UNLIKE: &str = "would not read back the same";

/// One `get`, or one `put` with its closing check.
pub struct Evaluator<'a> {
    machine: Machine<'a>,
    /// `put` has ended in comparing the view of the updated source with the edited one.
    is_checked: bool,
    /// The one change of the view, if that is known.
    retyping: Option<Retyping<'a>>,
}

impl<'a> Evaluator<'a> {
    #[inline]
    pub fn new(
        program: &'a Program<'a>,
        opaques: &'a [&'a dyn Supply],
        arena: &'a Arena,
        limits: Limits,
    ) -> Self {
        Self::on(Machine::new(program, opaques, arena, limits))
    }

    #[inline]
    fn on(machine: Machine<'a>) -> Self {
        Self { machine, is_checked: false, retyping: None }
    }

    pub(crate) fn note_change_of_view(&mut self, retyping: Option<Retyping<'a>>) {
        self.retyping = retyping;
    }

    /// Lets the limits grow to those for the `size` of the input, when they are first passed.
    #[inline]
    pub(crate) fn measure_by(&mut self, size: &'a dyn Fn() -> usize) {
        self.machine.measure_by(size);
    }

    pub fn report_to(&mut self, observer: Option<Rc<dyn Observer<'a> + 'a>>) {
        self.machine.observer = observer;
    }

    /// The steps taken so far.
    pub fn steps(&self) -> usize {
        self.machine.steps()
    }

    /// Whether `put` has failed because hidden data would have been lost.
    pub fn has_refused_a_loss(&self) -> bool {
        self.machine.failure.lost.is_some()
    }

    /// Whether some item of an iterator has failed.
    pub(crate) fn has_deferred(&self) -> bool {
        self.machine.deferred.is_some()
    }

    /// The updated source, which may have open parts. [`Self::close`] has yet to check it.
    pub fn put_lens(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        view: Value<'a>,
    ) -> Result<Value<'a>, Error> {
        let Some(access) = self.machine.program.library.access else {
            return self.put_changes(fixed, source, view, None);
        };
        let old = self.get_lens(fixed, source)?;
        let outcome = (access.guard.put)(self, access, fixed, [source, old, view]);
        self.is_checked = false;
        outcome.map(|stored| stored.source)
    }

    pub(super) fn machine(&mut self) -> &mut Machine<'a> {
        &mut self.machine
    }

    fn wanted(&self, view: Value<'a>, old: Option<Value<'a>>) -> Want<'a> {
        let all = Want::all(view, At::VIEW);
        old.map_or(all, |old| changes(all, old, &self.machine))
    }

    /// The source with what `view` changes of the old view, checked as far as `apply` promises, and its view.
    pub fn apply_lens(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        view: Value<'a>,
    ) -> Result<[Value<'a>; 2], Error> {
        let old = self.get_lens(fixed, source)?;
        self.machine.library.tolerance.is_on = true;
        let Stored { source: updated, edited, shown } = match self.machine.program.library.access {
            Some(access) => (access.guard.put)(self, access, fixed, [source, old, view])?,
            None => {
                let updated = self.put_changes(fixed, source, view, Some(old))?;
                self.check_whole(updated)?;
                Stored { source: updated, edited: view, shown: self.get_lens(fixed, updated)? }
            }
        };
        let want = self.wanted(edited, Some(old));
        let count = self.machine.library.tolerance.find(Excuse::Recounted);
        match count.filter(|_| has_resized_rows([old, edited, shown])) {
            Some(count) => Err(self.machine.refuse(count, "is not the number of the items")),
            None => self.machine.expect_again(want, shown, UNLIKE),
        }
        .map_err(|Fail| self.machine.error())?;
        Ok([updated, shown])
    }

    pub(super) fn put_changes(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        view: Value<'a>,
        old: Option<Value<'a>>,
    ) -> Result<Value<'a>, Error> {
        let updated = self.put_either_way(fixed, source, view, old)?;
        let Some(upkeep) = self.machine.program.library.upkeep else { return Ok(updated) };
        self.is_checked = false;
        upkeep.run(&mut self.machine, fixed, [source, updated]).map_err(|Fail| self.machine.error())
    }

    /// `error`, with one for each other part of the edited view that `attempt` refuses.
    pub(crate) fn with_all_errors(
        &mut self,
        error: Error,
        fixed: &[Value<'a>],
        [source, edited]: [Value<'a>; 2],
        attempt: Attempt<'_, 'a>,
    ) -> Error {
        let is_about_a_field = error.kind() != ErrorKind::Limit
            && error.place().is_some_and(|place| place != "view" || edited.fields().len() > 1);
        match self.machine.program.library.parts.blame.filter(|_| is_about_a_field) {
            Some(blame)
                if let Ok(old) =
                    self.get_lens(fixed, source).and_then(|old| self.weigh(old).map(|()| old)) =>
            {
                blame(&mut self.machine, error, [old, edited], attempt)
            }
            _ => error,
        }
    }

    /// What `put` makes of the usual edits of `view`, which is that of `source`.
    pub(crate) fn preview(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        view: Value<'a>,
        put: Put<'_, 'a>,
    ) -> String {
        let arguments = self.arguments(fixed, source);
        preview(&mut self.machine, arguments, view, put)
    }

    /// Shows the records of an old and an updated source to the search, as rules of upkeep would see them.
    pub fn show_records(
        &mut self,
        keeper: &mut dyn Keeper<'a>,
        ty: TypeId,
        sources: [Value<'a>; 2],
    ) -> Option<Value<'a>> {
        walk(&mut self.machine, keeper, ty, sources).ok()
    }

    /// The source that the arguments make up which are not fixed.
    fn source_among(&self, argument: &dyn Fn(usize) -> Value<'a>) -> Value<'a> {
        let fixed = self.machine.program.fixed;
        let mut slots = (0..fixed.len()).filter(|&slot| !fixed[slot]);
        let parts = self
            .machine
            .arena
            .alloc_slice_fill_with(slots.clone().count(), |_| slots.next().map_or(Value::NONE, argument));
        if let [only] = parts { *only } else { Value::Data(0, parts) }
    }

    /// The parameters of the lens, of which the source is one or a tuple of several.
    fn arguments(&self, fixed: &[Value<'a>], source: Value<'a>) -> &'a [Value<'a>] {
        let is_fixed = self.machine.program.fixed;
        let parts =
            if is_fixed.len() - fixed.len() == 1 { std::slice::from_ref(&source) } else { source.fields() };
        let arguments = self.machine.arena.alloc_slice_fill_copy(is_fixed.len(), Value::NONE);
        let mut rests = [parts, fixed];
        for (argument, &is_fixed) in arguments.iter_mut().zip(is_fixed) {
            *argument = rests[usize::from(is_fixed)].split_off_first().copied().unwrap_or(Value::NONE);
        }
        arguments
    }

    /// The value of a closed term, or of a filling in a frame that an observer has seen.
    pub fn get_term(
        &mut self,
        term: &'a Expr<'a>,
        frame: &[Value<'a>],
        view: Value<'a>,
    ) -> Result<Value<'a>, Error> {
        self.machine.get_term(term, frame, view).map_err(|Fail| self.machine.error())
    }

    /// The same, for one who has no use for the error.
    pub fn try_term(&mut self, term: &'a Expr<'a>, frame: &[Value<'a>]) -> Option<Value<'a>> {
        self.machine.get_term(term, frame, Value::NONE).ok()
    }

    pub fn zero(&mut self, ty: TypeId) -> Value<'a> {
        self.machine.zero(ty)
    }

    /// `new` with zeros for the fields that a switch from `old` would carry over anyway.
    pub fn less_carried(&mut self, old: Value<'a>, new: Value<'a>, ty: TypeId) -> Value<'a> {
        super::hidden::less_carried(&mut self.machine, old, new, ty)
    }
}
