//! The ways to a new source, each tried until one keeps the hidden data.

use super::Evaluator;

use crate::core::value::{At, Value};
use crate::core::{Fail, Undo, Want};
use crate::error::{Error, ErrorKind};
use crate::library::editing::{Edited, Request};
use crate::library::hidden::Moves;
use crate::library::state::Point;
use crate::library::terms::{Editing, Expr, Place};
use crate::library::tolerance::tolerates;

/// How often `put` runs at most, each time without the switches that have lost hidden data before.
const MOST_RUNS: usize = 12;

impl<'a> Evaluator<'a> {
    /// The program's own way back, or else an edit at the origins, as its [`Editing`] says.
    pub(super) fn put_either_way(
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
            self.retyping.is_some_and(|own| own.is_text) && self.is_verbatim([source, updated])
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
}
