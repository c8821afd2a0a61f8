//! What follows the code that is being lowered, and what becomes of an exit from it.

use synbit_synth::core_lang::{Expr, TypeId};

use super::Lowerer;
use super::env::Env;
use crate::check::tree::{Effects, Exit, Local, Node, Place};
use crate::diagnostic::Result;

/// What an exit from the code being lowered turns into.
#[derive(Clone, Copy)]
pub struct Frame<'f, 'a> {
    /// The type of the whole result.
    pub answer: TypeId,
    /// The type of a value that `return` gives.
    pub returns: TypeId,
    pub leave: &'f dyn Fn(&mut Lowerer<'a>, Exit, Env, Expr) -> Result<Expr>,
    pub gathering: Option<&'f Gathering>,
}

/// Lowers what remains to be done with a `T`.
pub(super) type Then<'t, 'a, T> = &'t dyn Fn(&mut Lowerer<'a>, Env, T) -> Result<Expr>;

/// The code that follows an expression, given its value.
#[derive(Clone, Copy)]
pub struct Next<'n, 'a> {
    pub run: Then<'n, 'a, Expr>,
    /// Whether it may be copied into every arm of a branch.
    pub is_small: bool,
}

impl<'n, 'a> Next<'n, 'a> {
    pub fn large(run: Then<'n, 'a, Expr>) -> Self {
        Self { run, is_small: false }
    }

    pub fn small(run: Then<'n, 'a, Expr>) -> Self {
        Self { run, is_small: true }
    }
}

/// One reading of a loop's body, which follows at most one of its accumulators.
pub struct Gathering {
    /// The accumulator, and the variable that stands for what this pass adds to it.
    pub followed: Option<(Place, Local)>,
    /// Every place outside the loop that the body adds to.
    pub all: Vec<Place>,
}

impl Gathering {
    /// Whether a statement does nothing but add to accumulators that other readings follow.
    pub fn skips(&self, statement: &Node, env: &Env) -> bool {
        let Effects { updates, exits } = Effects::of([statement]);
        let mut outer = updates.iter().filter(|(place, ..)| env.get(place.local).is_some()).peekable();
        let is_skipped =
            |place| self.all.contains(place) && self.followed.as_ref().is_none_or(|(own, _)| own != place);
        exits.is_empty() && outer.peek().is_some() && outer.all(|(place, ..)| is_skipped(place))
    }
}
