//! What a run tells the search.

use crate::program::{Hole, TypeId};
use crate::value::Value;

#[derive(Default)]
pub struct Log<'a> {
    /// The holes whose fillings were read, in the order of their first use.
    pub consulted: Vec<Hole>,
    seen: Vec<bool>,
    pub births: Vec<Birth<'a>>,
    /// The hidden values that a waiver has let go.
    pub waived: Vec<(Hole, Value<'a>)>,
    /// The branch trace, if it is asked for: the arms that `get` took, or those that `put` tried.
    pub visits: Option<Vec<Visit<'a>>>,
}

/// The making of a new value.
pub struct Birth<'a> {
    pub hole: Hole,
    pub ty: TypeId,
    /// The value before any seed.
    pub blank: Value<'a>,
    /// The old value that it takes the place of.
    pub replaced: Option<Value<'a>>,
    pub view: Value<'a>,
    pub frame: &'a [Value<'a>],
}

/// One pass through an arm.
#[derive(Clone, Copy)]
pub struct Visit<'a> {
    /// The arm, by its exit condition.
    pub with: Hole,
    pub view: Value<'a>,
    pub frame: &'a [Value<'a>],
}

impl Log<'_> {
    pub fn new(with_visits: bool) -> Self {
        Self { visits: with_visits.then(Vec::new), ..Self::default() }
    }

    pub(super) fn consult(&mut self, hole: Hole) {
        let index = hole.0 as usize;
        if self.seen.len() <= index {
            self.seen.resize(index + 1, false);
        }
        if !std::mem::replace(&mut self.seen[index], true) {
            self.consulted.push(hole);
        }
    }
}

impl<'a> super::Machine<'a> {
    pub(crate) fn frame(&self) -> &'a [Value<'a>] {
        self.arena.alloc_slice_copy(&self.values[self.base..])
    }

    #[inline(never)]
    pub(super) fn log_visit(&mut self, with: Hole, view: Value<'a>) {
        if self.log.as_ref().is_some_and(|log| log.visits.is_some()) {
            let visit = Visit { with, view, frame: self.frame() };
            self.log.iter_mut().flat_map(|log| &mut log.visits).for_each(|visits| visits.push(visit));
        }
    }
}
