//! The evaluator: a term and its variables go in, and a value, or the changed variables, come out.
//!
//! `get` is an ordinary interpreter. `put` walks the same term with the value that is wanted of it, and
//! threads the variables through: each use of a variable sees what the earlier uses wrote there.

mod backtrack;
mod calls;
mod case;
mod failure;
mod get;
mod guesses;
mod limits;
mod memo;
mod places;
mod put;

use std::rc::Rc;

pub use backtrack::{FirstFailure, Mark, Undo};
pub use calls::Calls;
pub use failure::{Fail, Failure, Outcome};
pub use limits::Limits;
pub use put::{IMPOSSIBLE, WOULD_PANIC};

use super::program::{Case, Expr, Filling, Hole, Program};
use super::value::{At, Supply, Value};
use super::{Mask, Observer, Want};
use crate::memory::Arena;

pub struct Machine<'a, L: Library<'a>> {
    pub program: &'a Program<'a, L, L::Extras>,
    pub opaques: &'a [&'a dyn Supply],
    pub arena: &'a Arena,
    /// The frames of all calls under way, and where the current one starts.
    values: Vec<Value<'a>>,
    base: usize,
    /// What `put` has written to each slot. Only the frames of `put` have masks, and they lie lowest.
    masks: Vec<Mask<'a>>,
    /// The view that a filling reads.
    view: Value<'a>,
    pub failure: Failure<'a>,
    /// The failure of an iterator's item, once a mark stands for one.
    pub deferred: Option<&'a Failure<'a>>,
    meter: limits::Meter<'a>,
    choices: backtrack::Choices<'a>,
    guesses: guesses::Guesses<'a>,
    /// Only `put` remembers calls.
    memo: Option<memo::Memo<'a>>,
    pub library: L::State,
    pub observer: Option<Rc<dyn Observer<'a> + 'a>>,
}

/// The terms that are lifted into HOBiT, and the reconcilers that no user has to write.
pub trait Library<'a>: Copy + 'a {
    /// What the library has to know of a program as a whole.
    type Extras;
    /// What the library notes during one run.
    type State: Undo + Default;

    fn get(&'a self, machine: &mut Machine<'a, Self>) -> Outcome<Value<'a>>;

    /// Changes the variables so that the term comes out as `want` says.
    fn put(&'a self, machine: &mut Machine<'a, Self>, want: &Want<'a>) -> Outcome;

    /// [`Calls::ALL`], unless the program calls no function, so that a binary need not hold them.
    fn calls(machine: &mut Machine<'a, Self>) -> Option<&'a Calls<'a, Self>>;

    /// The term that this one wraps, if it differs from that only in `put`.
    fn reads_as(&'a self) -> Option<&'a Expr<'a, Self>>;

    /// The term whose shape the results of this one have, if exit conditions can go by that.
    fn shaped_as(&'a self) -> Option<&'a Expr<'a, Self>>;

    /// The term that `put` goes on to, if it has nothing else to do here.
    fn puts_as(&'a self, machine: &Machine<'a, Self>) -> Option<&'a Expr<'a, Self>>;

    /// Makes the scrutinee fit another arm, and puts `want` into that arm.
    fn switch(
        machine: &mut Machine<'a, Self>,
        case: &'a Case<'a, Self>,
        switch: Switch,
        want: &Want<'a>,
    ) -> Outcome;

    /// Fails unless the source takes the arm with this index, which has just run backwards.
    fn confirm(
        machine: &mut Machine<'a, Self>,
        case: &'a Case<'a, Self>,
        arm: usize,
        want: &Want<'a>,
    ) -> Outcome;

    /// Whether the view may read back differently at this place.
    fn excuses(machine: &Machine<'a, Self>, at: At<'a>) -> bool;
}

#[derive(Clone, Copy)]
pub enum Switch {
    /// To the arm with this index.
    To(usize, Option<Leaving>),
    /// The same as a last resort: new values are made to meet the guards before the body is put.
    GuardsFirst(usize, Option<Leaving>),
    /// To the arm that the source takes already, and where `put` would have lost data.
    Again(usize),
}

/// The arm that a switch leaves.
#[derive(Clone, Copy)]
pub struct Leaving {
    pub arm: u32,
    /// Its exit condition fails, so `put` has not even tried it.
    pub is_ruled_out: bool,
}

impl<'a, L: Library<'a>> Machine<'a, L> {
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn new(
        program: &'a Program<'a, L, L::Extras>,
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
            failure: Failure::default(),
            deferred: None,
            meter: limits::Meter::new(limits),
            choices: backtrack::Choices::default(),
            guesses: guesses::Guesses::default(),
            memo: None,
            library: L::State::default(),
            observer: None,
        }
    }

    /// The result of the program's first function.
    pub fn get_program(&mut self, arguments: &[Value<'a>]) -> Outcome<Value<'a>> {
        self.start(arguments, None);
        self.call(0, 0)
    }

    /// Changes the arguments so that this function gives `view`.
    pub fn put_program(&mut self, arguments: &[Value<'a>], view: &Want<'a>) -> Outcome {
        self.start(arguments, Some(memo::Memo::default()));
        self.put_frame(0, 0, view)
    }

    /// What that has made of an argument.
    pub fn argument(&self, slot: usize) -> Value<'a> {
        self.values[slot]
    }

    /// The value of `term` in a frame of its own.
    pub fn get_term(
        &mut self,
        term: &'a Expr<'a, L>,
        frame: &[Value<'a>],
        view: Value<'a>,
    ) -> Outcome<Value<'a>> {
        self.start(frame, None);
        self.view = view;
        self.get(term)
    }

    /// Makes a frame for the first function, in which parts of its body can be evaluated.
    pub fn enter_program(&mut self, arguments: &[Value<'a>]) {
        self.start(arguments, None);
        self.values.resize(self.program.functions[0].slots.into(), Value::NONE);
    }

    /// Takes on the frame of `put` that the `other` machine is in.
    pub fn copy_frame<'o: 'a, M: Library<'o>>(&mut self, other: &Machine<'o, M>) {
        self.values = other.values[other.base..].to_vec();
        self.masks = other.masks[other.base..].to_vec();
    }

    fn start(&mut self, frame: &[Value<'a>], memo: Option<memo::Memo<'a>>) {
        self.memo = memo;
        self.masks.clear();
        self.values.clear();
        self.values.reserve(self.program.functions.first().map_or(0, |lens| usize::from(lens.slots)) + 4);
        self.values.extend_from_slice(frame);
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn filling(&self, hole: Hole) -> Filling<'a, L> {
        self.observe(|observer| observer.consulted(hole));
        self.program.fillings[hole.0 as usize]
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn way(&self, hole: Hole) -> u32 {
        if let Filling::Way(way) = self.filling(hole) { way } else { 0 }
    }

    /// The filling of a hole that chooses among `ways`.
    pub fn choice<T: Copy>(&self, hole: Hole, ways: &[T]) -> T {
        ways[self.way(hole) as usize]
    }

    /// The same, of which the observer learns nothing.
    pub fn unobserved_choice<T: Copy>(&self, hole: Hole, ways: &[T]) -> T {
        ways[if let Filling::Way(way) = self.program.fillings[hole.0 as usize] { way as usize } else { 0 }]
    }

    /// The value of a filling for this view, or `None` if it has none.
    pub fn get_filling(&mut self, term: &'a Expr<'a, L>, view: Value<'a>) -> Outcome<Option<Value<'a>>> {
        self.view = view;
        let value = self.get(term);
        self.optional(value)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn observe<T>(&self, tell: impl FnOnce(&dyn Observer<'a>) -> T) -> Option<T> {
        self.observer.as_deref().map(tell)
    }
}
