//! Running a whole lens.

use std::rc::Rc;

use super::Machine;
use super::access::Stored;
use super::check::Change;
use super::diff::{Retyping, changes};
use super::editing::{Edited, Request};
use super::hidden::{Loss, Moves, refuse_change, waives};
use super::preview::{Put, preview};
use super::state::Point;
use super::terms::{Editing, Expr, Extras, Lifted, Parts, Place, Program, Traversal, TypeId};
use super::tolerance::{Excuse, has_resized_rows, tolerates};
use super::traversals::{bare, gather, reserve_walk};
use super::upkeep::{Keeper, walk};
use crate::core::value::{At, Shortcut, Supply, Value};
use crate::core::{Fail, Limits, Observer, Outcome, Undo, Want};
use crate::error::{Error, ErrorKind};
use crate::memory::{Arena, with_stack};

const UNLIKE: &str = "would not read back the same";
/// How often `put` runs at most, each time without the switches that have lost hidden data before.
const MOST_RUNS: usize = 12;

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

    /// Whether the one change from the first source to the second is that of the view, letter by letter.
    fn is_verbatim(&self, sources: [Value<'a>; 2]) -> bool {
        self.retyping.is_some_and(|shown| {
            Retyping::between(sources, self.machine.arena).is_some_and(|stored| stored.is_like(shown))
        })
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

    /// The view of `source`.
    pub fn get_lens(&mut self, fixed: &[Value<'a>], source: Value<'a>) -> Result<Value<'a>, Error> {
        let view = self.view(fixed, source).map_err(|Fail| self.machine.error())?;
        if self.has_deferred() { self.weigh(view).map(|()| view) } else { Ok(view) }
    }

    /// Gives `take` the view of `source`, in parts if it is a long list whose items do not depend on each other.
    /// Each part is then freed before the next is made.
    pub(crate) fn get_in_parts(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        take: &mut dyn FnMut(Value<'_>),
    ) -> Result<(), Error> {
        const ITEMS_PER_PART: usize = 256;
        let (program, arguments) = (self.machine.program, self.arguments(fixed, source));
        let traverse = match bare(program.functions[0].body) {
            Expr::Lift(Lifted::Traverse(traverse)) if traverse.kind() == Traversal::FilterMap => *traverse,
            _ => return self.get_lens(fixed, source).map(take),
        };
        self.machine.enter_program(arguments);
        let list = self
            .machine
            .get(&traverse.list)
            .and_then(|list| reserve_walk(&mut self.machine, list).map(|()| list));
        let (list, mut taken) =
            (list.map_err(|Fail| self.machine.error())?.flat(self.machine.arena), 0_usize);
        let take_part = |start| {
            let scratch = Arena::new();
            let mut part = Evaluator::on(self.machine.twin(program, &scratch));
            part.machine.enter_program(arguments);
            let items = list.slice(start..list.len().min(start + ITEMS_PER_PART), &scratch);
            let view =
                gather(&mut part.machine, traverse, items, false).map_err(|Fail| part.machine.error())?;
            if part.has_deferred() {
                part.weigh(view)?;
            }
            taken = taken.saturating_add(scratch.used_bytes());
            self.machine.reserve(taken).map_err(|Fail| self.machine.error())?;
            take(view);
            Ok(())
        };
        with_stack(|| (0..list.len().max(1)).step_by(ITEMS_PER_PART).try_for_each(take_part))
    }

    /// Fails unless every part of `view` exists, and all of them fit in memory once none is shared.
    pub(crate) fn weigh(&mut self, view: Value<'a>) -> Result<(), Error> {
        self.take_room(view, &mut 0).map_err(|Fail| self.machine.error())
    }

    fn take_room(&mut self, value: Value<'a>, taken: &mut usize) -> Outcome {
        const BYTES_PER_PART: usize = 16;
        self.machine.pull(value)?;
        let parts = value.fields().len().saturating_add(value.len());
        *taken =
            taken.saturating_add(parts.saturating_mul(BYTES_PER_PART)).saturating_add(value.text().len());
        while *taken > self.machine.memory_limit() {
            if !self.machine.widen_limits() {
                return Err(self.machine.out_of_memory());
            }
        }
        if parts == 0 {
            return Ok(());
        }
        with_stack(|| {
            value
                .fields()
                .iter()
                .copied()
                .chain(value.iter())
                .try_for_each(|part| self.take_room(part, taken))
        })
    }

    fn view(&mut self, fixed: &[Value<'a>], source: Value<'a>) -> Outcome<Value<'a>> {
        let view = self.machine.get_program(self.arguments(fixed, source))?;
        // A rope can be far longer than the memory that it takes.
        self.machine.reserve(if let Value::Joined(_) = view { view.len() } else { 0 })?;
        Ok(view)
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

    /// The program's own way back, or else an edit at the origins, as its [`Editing`] says.
    fn put_either_way(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        edited: Value<'a>,
        old: Option<Value<'a>>,
    ) -> Result<Value<'a>, Error> {
        let (editing, want) = (self.machine.program.library.editing, self.wanted(edited, old));
        if editing == Editing::Never {
            return self.put_with_causes(fixed, source, want);
        }
        let request = Request {
            arguments: self.arguments(fixed, source),
            edited,
            is_partial: old.is_some(),
            may_guess: true,
            rival: None,
        };
        if editing >= Editing::Eager
            && let Some(updated) =
                self.put_at_origins(fixed, Request { may_guess: editing > Editing::Eager, ..request })
        {
            return Ok(updated);
        }
        // The memory of a way that has run away is not held against the other.
        let own = self.machine.arena.uncounted(|| self.put_with_causes(fixed, source, want));
        let is_applying = self.machine.library.tolerance.is_on;
        let rival = own
            .as_ref()
            .ok()
            .filter(|&&updated| is_applying || self.check_view(fixed, updated, edited).is_ok());
        // Digits may have to carry over to another numeral, which only the origins show.
        let is_beyond_doubt = |&updated: &Value<'a>| {
            Shortcut::Verbatim.is_taken()
                && self.retyping.is_some_and(|own| own.is_text)
                && self.is_verbatim([source, updated])
        };
        if rival.is_some_and(|updated| editing == Editing::Fallback || is_beyond_doubt(updated)) {
            return own;
        }
        let rival = rival.map(|&updated| self.arguments(fixed, updated));
        self.put_at_origins(fixed, Request { rival, ..request }).map_or(own, Ok)
    }

    /// Its result has passed both closing checks.
    fn put_at_origins(&mut self, fixed: &[Value<'a>], request: Request<'a>) -> Option<Value<'a>> {
        let Edited { arguments, released, .. } =
            (self.machine.program.library.parts.editor?)(&mut self.machine, request)?;
        let sources = [request.arguments, &arguments].map(|own| self.source_among(&|slot| own[slot]));
        let own = std::mem::take(&mut self.machine.library.overwrites);
        released.into_iter().for_each(|piece| self.machine.library.overwrites.let_go(piece));
        let losses = self.losses(fixed, sources, request.is_partial.then_some(request.edited));
        self.machine.library.overwrites = own;
        losses.ok()?.is_empty().then_some(())?;
        self.machine.library.return_to(Point::default());
        tolerates(&mut self.machine, At::VIEW);
        self.is_checked = true;
        Some(sources[1])
    }

    /// A source in which every change has a cause. A switch that has made one without is banned from the next run.
    fn put_with_causes(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        view: Want<'a>,
    ) -> Result<Value<'a>, Error> {
        let mut refusal = None;
        for _ in 0..MOST_RUNS {
            let updated = match (self.put_with_moves(fixed, source, view), &refusal) {
                (Err(error), Some(_)) if error.kind() != ErrorKind::Limit => break,
                (updated, _) => updated?,
            };
            let edited = self.machine.library.tolerance.is_on.then_some(view.value);
            let losses = self.losses(fixed, [source, updated], edited)?;
            let Some(first) = losses.first() else { return Ok(updated) };
            refusal.get_or_insert_with(|| self.refusal(first));
            let overwrites = &mut self.machine.library.overwrites;
            if losses.iter().filter(|loss| overwrites.ban(loss)).count() == 0 {
                break;
            }
        }
        Err(refusal.unwrap_or_else(|| self.machine.error()))
    }

    /// Fails unless every change from the first source to the second has a cause in their views.
    pub fn check_change(&mut self, fixed: &[Value<'a>], sources: [Value<'a>; 2]) -> Result<(), Error> {
        self.losses(fixed, sources, None)?.first().map_or(Ok(()), |loss| Err(self.refusal(loss)))
    }

    fn losses(
        &mut self,
        fixed: &[Value<'a>],
        sources: [Value<'a>; 2],
        edited: Option<Value<'a>>,
    ) -> Result<Vec<Loss<'a>>, Error> {
        let Extras { waiver, parts, .. } = self.machine.program.library;
        let may_skip = Shortcut::Unchecked.is_taken();
        let check = if cfg!(debug_assertions) && !may_skip { &Parts::ALL } else { parts }.check;
        let Some(find_losses) = check.filter(|_| !(may_skip && self.is_verbatim(sources))) else {
            return Ok(Vec::new());
        };
        let overwrites = std::mem::take(&mut self.machine.library.overwrites.made);
        let change = Change {
            arguments: sources.map(|source| self.arguments(fixed, source)),
            edited,
            overwrites: &overwrites,
        };
        let losses = find_losses(&mut self.machine, &change);
        self.machine.library.overwrites.made = overwrites;
        let mut losses = losses.map_err(|Fail| self.machine.error())?;
        let is_selected = |loss: &Loss<'a>| loss.culprit.is_none() && loss.seen_at.is_some();
        losses.retain(|loss| !(is_selected(loss) && waives(&mut self.machine, waiver, loss.value)));
        Ok(losses)
    }

    fn refusal(&mut self, loss: &Loss<'a>) -> Error {
        let Fail = refuse_change(&mut self.machine, loss);
        self.machine.error()
    }

    /// A record that has moved takes a second run.
    fn put_with_moves(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        view: Want<'a>,
    ) -> Result<Value<'a>, Error> {
        self.machine.library.moves = Moves::default();
        let updated = self.put_once(fixed, source, view)?;
        if let Some(find_departures) = self.machine.program.library.parts.moves
            && self.machine.library.moves.has_arrivals()
            && find_departures(&mut self.machine, source, updated)
        {
            return self.put_once(fixed, source, view);
        }
        Ok(updated)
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

    fn put_once(
        &mut self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        view: Want<'a>,
    ) -> Result<Value<'a>, Error> {
        self.machine.library.return_to(Point::default());
        let (program, arguments) = (self.machine.program, self.arguments(fixed, source));
        self.machine.put_program(arguments, &view).map_err(|Fail| self.machine.error())?;
        // A change to the data that the outermost term shares has had that term checked.
        let has_changed = |&Place(slot, path): &Place<'a>| {
            let part = |whole: Value<'a>| self.machine.follow(whole, path);
            let old = arguments.get(usize::from(slot)).and_then(|old| part(*old));
            old.is_some_and(|old| {
                part(self.machine.argument(slot.into())).is_some_and(|new| !old.is_exactly(new))
            })
        };
        self.is_checked = matches!(program.functions[0].body, Expr::Shared(meetings, _) if meetings.iter().any(has_changed));
        Ok(self.source_among(&|slot| self.machine.argument(slot)))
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

    /// The closing check: `updated` lacks no value, and its view is `view`.
    pub fn close(&mut self, fixed: &[Value<'a>], updated: Value<'a>, view: Value<'a>) -> Result<(), Error> {
        self.check_whole(updated)?;
        self.check_view(fixed, updated, view)
    }

    fn check_view(&mut self, fixed: &[Value<'a>], updated: Value<'a>, view: Value<'a>) -> Result<(), Error> {
        if !self.is_checked {
            self.compare_view_apart(fixed, updated, view)?;
        }
        self.is_checked = true;
        Ok(())
    }

    fn compare_view_apart(
        &mut self,
        fixed: &[Value<'a>],
        updated: Value<'a>,
        view: Value<'a>,
    ) -> Result<(), Error> {
        if self.machine.arena.is_small() {
            return self.compare_view(fixed, updated, view);
        }
        // What the check of a large source computes is freed before the result is made.
        let scratch = Arena::new();
        let mut checker = Evaluator::on(self.machine.twin(self.machine.program, &scratch));
        let outcome = checker.compare_view(fixed, updated, view);
        self.machine.charge(checker.steps());
        outcome
    }

    /// Fails if `updated` lacks a value.
    pub(crate) fn check_whole(&mut self, updated: Value<'a>) -> Result<(), Error> {
        let find_absent = self.machine.program.library.parts.opaque_types;
        let Some(find_absent) = find_absent.filter(|_| self.machine.may_lack_a_value()) else {
            return Ok(());
        };
        find_absent(&mut self.machine, updated).map_err(|Fail| self.machine.error())
    }

    fn compare_view(&mut self, fixed: &[Value<'a>], source: Value<'a>, view: Value<'a>) -> Result<(), Error> {
        let actual = self.view(fixed, source);
        let outcome =
            actual.and_then(|actual| self.machine.expect(Want::all(view, At::VIEW), actual, UNLIKE));
        outcome.map_err(|Fail| self.machine.error())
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
