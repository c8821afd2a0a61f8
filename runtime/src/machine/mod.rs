//! The evaluator.
//!
//! `get` is an ordinary interpreter. `put` walks the same term with the value that is wanted of it, and
//! threads the variables through: each use of a variable sees what the earlier uses wrote there.

mod backtrack;
mod branch;
mod calls;
mod confirm;
mod entry;
mod failure;
mod fresh;
mod get;
mod limits;
mod log;
mod memo;
mod places;
mod put;
mod reconcile;
mod repair;
mod shared;
mod switch;
mod want;

pub(crate) use backtrack::{FirstFailure, Mark};
pub use failure::At;
pub(crate) use failure::{Fail, Failure, Outcome};
pub use limits::Limits;
pub use log::{Birth, Log, Visit};
pub(crate) use put::{IMPOSSIBLE, WOULD_PANIC};
pub(crate) use want::{Item, Mask, Origin, Vacated, Want};

use crate::Arena;
use crate::hidden::{Moves, Texts};
use crate::program::{Filling, Hole, Program};
use crate::value::{Supply, Value};

pub struct Machine<'a> {
    pub(crate) program: &'a Program<'a>,
    opaques: &'a [&'a dyn Supply],
    pub(crate) arena: &'a Arena,
    /// The frames of all calls under way, and where the current one starts.
    values: Vec<Value<'a>>,
    base: usize,
    /// What `put` has written to each slot. Only the frames of `put` have masks, and they lie lowest.
    masks: Vec<Mask<'a>>,
    /// The view that a filling reads.
    view: Value<'a>,
    /// An open value was inspected, so what is being computed is only a guess.
    guessed: bool,
    /// The source at hand is not the user's own, but what a reconciler made of it.
    pub(crate) switched: bool,
    /// `put` has ended in comparing the view of the updated source with the edited one.
    is_checked: bool,
    pub(crate) failure: Failure<'a>,
    /// The failure of an iterator's item, once a mark stands for one.
    pub(crate) deferred: Option<&'a Failure<'a>>,
    meter: limits::Meter,
    choices: backtrack::Choices<'a>,
    memo: memo::Memo<'a>,
    zeros: Vec<Option<Value<'a>>>,
    pub(crate) moves: Moves<'a>,
    pub(crate) texts: Texts,
    /// The search sets this to learn which holes a run depended on.
    pub log: Option<Box<Log<'a>>>,
}

impl<'a> Machine<'a> {
    pub fn new(
        program: &'a Program<'a>,
        opaques: &'a [&'a dyn Supply],
        arena: &'a Arena,
        limits: Limits,
    ) -> Self {
        Self {
            program,
            opaques,
            arena,
            values: Vec::new(),
            base: 0,
            masks: Vec::new(),
            view: Value::NONE,
            guessed: false,
            switched: false,
            is_checked: false,
            failure: Failure::default(),
            deferred: None,
            meter: limits::Meter::new(limits),
            choices: backtrack::Choices::default(),
            memo: memo::Memo::default(),
            zeros: Vec::new(),
            moves: Moves::default(),
            texts: Texts::default(),
            log: None,
        }
    }

    #[inline]
    pub(crate) fn filling(&mut self, hole: Hole) -> Filling<'a> {
        if let Some(log) = &mut self.log {
            log.consult(hole);
        }
        self.program.fillings[hole.0 as usize]
    }

    #[inline]
    pub(crate) fn way(&mut self, hole: Hole) -> u32 {
        if let Filling::Way(way) = self.filling(hole) { way } else { 0 }
    }

    /// The filling of a hole that chooses among `ways`.
    pub(crate) fn choice<T: Copy>(&mut self, hole: Hole, ways: &[T]) -> T {
        ways[self.way(hole) as usize]
    }

    /// Looks into `value`, and notes if that is a guess.
    #[inline]
    pub(crate) fn inspect(&mut self, value: Value<'a>) -> Value<'a> {
        if let Value::Open(_) | Value::Lent(_) = value {
            self.guessed |= value.is_open();
            return value.settled();
        }
        value
    }

    /// The result of `work`, and whether it rests on an open value.
    pub(crate) fn watching_guesses<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let before = std::mem::take(&mut self.guessed);
        let result = work(self);
        let guessed = self.guessed;
        self.guessed |= before;
        (result, guessed)
    }

    /// Runs `work` on a source that a reconciler made.
    #[inline]
    pub(crate) fn as_switched<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.switched, true);
        let result = work(self);
        self.switched = before;
        result
    }
}
