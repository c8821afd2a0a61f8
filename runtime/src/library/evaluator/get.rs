//! The view of a source.

use super::Evaluator;

use crate::core::value::Value;
use crate::core::{Fail, Outcome};
use crate::error::Error;
use crate::library::terms::{Expr, Lifted, Traversal};
use crate::library::traversals::{bare, gather, reserve_walk};
use crate::memory::{Arena, with_stack};

impl<'a> Evaluator<'a> {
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

    pub(super) fn view(&mut self, fixed: &[Value<'a>], source: Value<'a>) -> Outcome<Value<'a>> {
        let view = self.machine.get_program(self.arguments(fixed, source))?;
        // A rope can be far longer than the memory that it takes.
        self.machine.reserve(if let Value::Joined(_) = view { view.len() } else { 0 })?;
        Ok(view)
    }
}
