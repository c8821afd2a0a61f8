//! The lenses that are lifted into HOBiT: a term over lists, text or numbers goes in, and runs on the core.

mod absent;
pub mod access;
mod adapters;
mod check;
mod descent;
mod diff;
mod editing;
mod evaluator;
mod fresh;
pub mod handlers;
mod hidden;
pub(crate) mod maps;
mod origins;
mod preview;
pub mod primitives;
mod solving;
mod state;
mod stubs;
mod switching;
pub mod terms;
mod tolerance;
pub mod traversals;
pub mod upkeep;
pub(crate) mod views;

pub(crate) use diff::Retyping;
pub use evaluator::Evaluator;
pub use preview::{UsualEdit, usual_edits};
pub use stubs::closing_mark;

use self::primitives::Operation;
use self::terms::{Case, Expr, Lifted, Machine};
use crate::core::value::{At, Value};
use crate::core::{self, Calls, IMPOSSIBLE, Library, Outcome, Switch, Want};

type Mark<'a> = core::Mark<'a, Lifted<'a>>;

impl<'a> Library<'a> for Lifted<'a> {
    type Extras = terms::Extras<'a>;
    type State = state::State<'a>;

    #[inline]
    fn get(&'a self, machine: &mut Machine<'a>) -> Outcome<Value<'a>> {
        match *self {
            Self::Apply(apply) => (apply.primitive.evaluate)(machine, apply),
            Self::Traverse(traverse) => traversals::get_traversal(machine, traverse, false),
            Self::Lazy(term) => traversals::get_lazily(machine, term),
            Self::And(left, right) => get_unless(machine, left, false, right),
            Self::Or(left, right) => get_unless(machine, left, true, right),
            _ => self.reads_as().map_or(Ok(Value::NONE), |term| machine.get(term)),
        }
    }

    #[inline]
    fn put(&'a self, machine: &mut Machine<'a>, want: &Want<'a>) -> Outcome {
        match *self {
            Self::Apply(apply) => Operation::put(machine, apply, want),
            Self::Traverse(traverse) => traversals::put_traversal(machine, traverse, want),
            Self::Lazy(term) => machine.put(term, want),
            Self::And(..) | Self::Or(..) => check(machine, self, want),
            Self::ReadOnly(read_only) => {
                linked(machine, machine.program.library.parts.read_only)?(machine, read_only, want)
            }
            Self::Solved(handler, ..)
            | Self::Keyed(handler, _)
            | Self::Wrapped(handler, _)
            | Self::Step(handler, ..)
            | Self::Stateful(handler, ..) => (handler.0)(machine, self, want),
        }
    }

    #[inline]
    fn calls(machine: &mut Machine<'a>) -> Option<&'a Calls<'a, Self>> {
        machine.program.library.parts.calls.map(|calls| calls(machine))
    }

    #[inline]
    fn reads_as(&'a self) -> Option<&'a Expr<'a>> {
        match *self {
            Self::ReadOnly(read_only) => Some(&read_only.term),
            Self::Solved(.., term) => Some(term),
            _ => self.shaped_as(),
        }
    }

    #[inline]
    fn shaped_as(&'a self) -> Option<&'a Expr<'a>> {
        match *self {
            Self::Keyed(_, keyed) => Some(&keyed.view),
            Self::Wrapped(_, term) | Self::Step(.., term) | Self::Stateful(.., term) => Some(term),
            _ => None,
        }
    }

    #[inline]
    fn puts_as(&'a self, machine: &Machine<'a>) -> Option<&'a Expr<'a>> {
        match *self {
            Self::Step(.., body) if !machine.library.moves.is_second_run() => Some(body),
            _ => None,
        }
    }

    #[inline]
    fn switch(machine: &mut Machine<'a>, case: &'a Case<'a>, switch: Switch, want: &Want<'a>) -> Outcome {
        switching::switch(machine, case, switch, tolerance::for_another_arm(machine, want))
    }

    #[inline]
    fn confirm(machine: &mut Machine<'a>, case: &'a Case<'a>, arm: usize, want: &Want<'a>) -> Outcome {
        switching::confirm(machine, case, arm, None, want)
    }

    fn excuses(machine: &Machine<'a>, at: At<'a>) -> bool {
        machine.library.tolerance.covers(at, machine.program)
    }
}

/// The value of `right`, unless that of `left` is `decisive`.
#[inline(never)]
fn get_unless<'a>(
    machine: &mut Machine<'a>,
    left: &'a Expr<'a>,
    decisive: bool,
    right: &'a Expr<'a>,
) -> Outcome<Value<'a>> {
    let value = machine.get(left)?;
    if machine.inspect(value).is_true() == decisive { Ok(value) } else { machine.get(right) }
}

#[cold]
fn check<'a>(machine: &mut Machine<'a>, term: &Lifted<'a>, want: &Want<'a>) -> Outcome {
    machine.check(machine.arena.alloc(Expr::Lift(*term)), want, IMPOSSIBLE)
}

/// A part without which a term cannot run.
#[inline]
fn linked<F>(machine: &mut Machine<'_>, part: Option<F>) -> Outcome<F> {
    part.ok_or_else(|| machine.panicked("the program lacks a part of the library"))
}
