//! The bidirectional `case`: which arm gives the view.

use super::limits::{LIFTED_FRAMES, SWITCH_FRAMES};
use super::{Fail, FirstFailure, IMPOSSIBLE, Machine, Outcome};
use crate::core::program::{Arm, Case, Constant, Expr, Filling, Hole, Let};
use crate::core::value::Value;
use crate::core::{Leaving, Library, Switch, Want};
use crate::memory::with_stack;

impl<'a, L: Library<'a>> Machine<'a, L> {
    #[inline(never)]
    pub(super) fn put_case(&mut self, case: &'a Case<'a, L>, want: &Want<'a>) -> Outcome {
        let mut first = FirstFailure::default();
        let current = self.current_arm(case)?;
        if case.is_on_computed_value {
            return self.weighing(LIFTED_FRAMES, |machine| machine.put_revisably(case, current, want));
        }
        if let Some(index) = current
            && self.stay(case, index, want, &mut first)?
        {
            return Ok(());
        }
        self.weighing(SWITCH_FRAMES, |machine| {
            machine.as_switched(|machine| machine.switch(case, current, want, &mut first))
        })
    }

    /// The arm that the source takes. A guess counts only if its arm is open to switches and ends there.
    #[inline(never)]
    pub fn current_arm(&mut self, case: &'a Case<'a, L>) -> Outcome<Option<usize>> {
        let (index, guessed) = self.watching_guesses(|machine| machine.select(case));
        let is_plain = |machine: &mut Self, index: usize| match machine.filling(case.arms[index].by) {
            Filling::Way(way) => way != Hole::NEVER && !case.arms[index].calls,
            _ => false,
        };
        Ok(self.optional(index)?.filter(|&index| !guessed || is_plain(self, index)))
    }

    /// Whether the arm that the source takes can give `want`, and then has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn stay(
        &mut self,
        case: &'a Case<'a, L>,
        index: usize,
        want: &Want<'a>,
        first: &mut FirstFailure<'a>,
    ) -> Outcome<bool> {
        if !self.exits_by(&case.arms[index], want, !self.is_switched())? {
            return Ok(false);
        }
        Ok(self.attempt(first, |machine| machine.put_arm(case, index, want))?.is_some())
    }

    /// The exit condition. It never narrows `get`: an arm may always return what it returned before.
    #[inline(never)]
    fn exits_by(&mut self, arm: &'a Arm<'a, L>, want: &Want<'a>, is_original: bool) -> Outcome<bool> {
        if !self.admits(&arm.body, want) {
            return Ok(false);
        }
        self.observe(|observer| observer.visited(arm.with, want.value, &self.values[self.base..]));
        let Filling::Term(condition) = self.filling(arm.with) else { return Ok(true) };
        if self.get_filling(condition, want.value)?.is_some_and(Value::is_true) {
            return Ok(true);
        }
        let unchanged = if is_original { self.check(&arm.body, want, "") } else { return Ok(false) };
        Ok(self.optional(unchanged)?.is_some())
    }

    #[inline(never)]
    fn switch(
        &mut self,
        case: &'a Case<'a, L>,
        current: Option<usize>,
        want: &Want<'a>,
        first: &mut FirstFailure<'a>,
    ) -> Outcome {
        let from = self.leaving(case, current, first.is_none(), want)?;
        if let Some(index) = current.filter(|_| first.is_loss())
            && self.attempt(first, |machine| L::switch(machine, case, Switch::Again(index), want))?.is_some()
        {
            return Ok(());
        }
        let has_new_value =
            case.guarded.iter().any(|read| self.read_at(self.mark(), read.place).is_some_and(Value::is_open));
        for guards_first in [false, true].into_iter().take(1 + usize::from(has_new_value)) {
            for index in case
                .order
                .iter()
                .map(|&index| index as usize)
                .filter(|&index| guards_first || current != Some(index))
            {
                let switch =
                    if guards_first { Switch::GuardsFirst(index, from) } else { Switch::To(index, from) };
                if self.may_enter(&case.arms[index], want)?
                    && self.attempt(first, |machine| L::switch(machine, case, switch, want))?.is_some()
                {
                    return Ok(());
                }
            }
        }
        Err(if first.is_none() { self.refuse_every_arm(case, want) } else { self.give_up(first, want, "") })
    }

    /// No arm has the shape of `want`. If each gives one text, the error lists those.
    #[cold]
    fn refuse_every_arm(&mut self, case: &'a Case<'a, L>, want: &Want<'a>) -> Fail {
        let mut misfits = case.arms.iter().filter_map(|arm| self.misfit(&arm.body, *want));
        if let (Some((inner, part)), None) = (misfits.next(), misfits.next()) {
            return with_stack(|| self.refuse_every_arm(inner, &part));
        }
        let mut texts = Vec::new();
        for arm in case.arms {
            match arm.body {
                Expr::Constant(Constant::Text(text)) if !texts.contains(&text) => texts.push(text),
                Expr::Constant(Constant::Text(_)) | Expr::Panic(_) => {}
                _ => return self.refuse(want.at(), IMPOSSIBLE),
            }
        }
        let reason = format!("is not one of \"{}\"", texts.join("\", \""));
        self.refuse(want.at(), self.arena.alloc_str(&reason))
    }

    /// The `case` within `term` that cannot give its part of `want`, if the rest may have the right shape.
    fn misfit(&self, term: &'a Expr<'a, L>, want: Want<'a>) -> Option<(&'a Case<'a, L>, Want<'a>)> {
        let inner = |term, want| with_stack(|| self.misfit(term, want));
        match term {
            Expr::Case(case) => (!self.admits(term, &want)).then_some((*case, want)),
            Expr::Construct(tag, fields, _) if want.value.data().is_some_and(|data| data.0 == *tag) => fields
                .iter()
                .enumerate()
                .find_map(|(at, field)| inner(field, want.field(*tag, at, self.arena))),
            Expr::Let(Let { body, .. }) | &Expr::Shared(_, body) => inner(body, want),
            Expr::Lift(lifted) => inner(lifted.shaped_as()?, want),
            _ => None,
        }
    }

    /// The term behind the scrutinee may yet refuse what an arm makes of it, so the arm is a split.
    #[inline(never)]
    fn put_revisably(&mut self, case: &'a Case<'a, L>, current: Option<usize>, want: &Want<'a>) -> Outcome {
        let mut arms = Vec::new();
        for index in current
            .into_iter()
            .chain(case.order.iter().map(|&index| index as usize).filter(|&index| current != Some(index)))
        {
            let arm = &case.arms[index];
            if if current == Some(index) {
                self.exits_by(arm, want, !self.is_switched())
            } else {
                self.may_enter(arm, want)
            }? {
                arms.push(index);
            }
        }
        if arms.is_empty() {
            return Err(self.refuse_every_arm(case, want));
        }
        let from = self.leaving(case, current, arms.first() != current.as_ref(), want)?;
        self.split(*want, IMPOSSIBLE, |machine, candidate| match *arms.get(candidate)? {
            index if current == Some(index) => Some(machine.put_arm(case, index, want)),
            index => {
                Some(machine.as_switched(|machine| L::switch(machine, case, Switch::To(index, from), want)))
            }
        })
    }

    /// The arm that a switch leaves. A guess counts too, as its arm may hide old data beside the new item.
    #[inline(never)]
    fn leaving(
        &mut self,
        case: &'a Case<'a, L>,
        current: Option<usize>,
        is_ruled_out: bool,
        want: &Want<'a>,
    ) -> Outcome<Option<Leaving>> {
        if let Some(arm) = current {
            return Ok(Some(Leaving { arm: arm as u32, is_ruled_out }));
        }
        let guess = self.select(case);
        Ok(self
            .optional(guess)?
            .map(|arm| Leaving { arm: arm as u32, is_ruled_out: !self.admits(&case.arms[arm].body, want) }))
    }

    pub fn may_enter(&mut self, arm: &'a Arm<'a, L>, want: &Want<'a>) -> Outcome<bool> {
        Ok(self.exits_by(arm, want, false)? && self.way(arm.by) != Hole::NEVER)
    }

    /// Puts `want` into an arm's body, and makes sure that the source then takes that arm.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_arm(&mut self, case: &'a Case<'a, L>, index: usize, want: &Want<'a>) -> Outcome {
        self.explore(&case.arms[index].body, want)?;
        L::confirm(self, case, index, want)
    }
}
