//! Where the core meets the library of lenses, and the search.

use super::program::{Case, Expr, Hole, Place};
use super::types::{Step, TypeId};
use super::value::{At, Value};
use super::{Machine, Mark, Outcome, Want};

/// The terms that are lifted into HOBiT, and the reconcilers that no user has to write.
pub trait Library<'a>: Copy + 'a {
    /// What the library notes during one run.
    type State: Undo + Default;

    fn get(&'a self, machine: &mut Machine<'a, Self>) -> Outcome<Value<'a>>;

    /// Changes the variables so that the term comes out as `want` says.
    fn put(&'a self, machine: &mut Machine<'a, Self>, want: &Want<'a>) -> Outcome;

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

    /// Fails if `term` has lost data since `mark`, when it changed what its parts share at `meetings`.
    fn audit(
        machine: &mut Machine<'a, Self>,
        meetings: &[Place<'a>],
        term: &'a Expr<'a, Self>,
        mark: Mark<'a, Self>,
        want: &Want<'a>,
    ) -> Outcome;

    /// Whether the view may read back differently at this place.
    fn excuses(machine: &Machine<'a, Self>, at: At<'a>) -> bool;
}

/// Notes that an attempt takes back when it fails.
pub trait Undo {
    type Point: Copy;

    fn point(&self) -> Self::Point;
    fn return_to(&mut self, point: Self::Point);
}

#[derive(Clone, Copy)]
pub enum Switch {
    /// To the arm with this index.
    To(usize, Option<Leaving>),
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

/// Learns what a run depended on. Only the search has one.
pub trait Observer<'a> {
    /// The filling of `hole` was read.
    fn consulted(&self, hole: Hole);
    /// `get` has taken, or `put` tries, the arm with this exit condition.
    fn visited(&self, with: Hole, view: Value<'a>, frame: &[Value<'a>]);
    /// A new value was made. The result is its trace.
    fn born(&self, birth: Birth<'a>) -> u32;
    /// The trace of a part of the new value with the trace `whole`.
    fn part(&self, whole: u32, step: Step) -> u32;
    /// The last new value takes the place of `old`.
    fn replaced(&self, old: Value<'a>);
    /// The filling of `hole` has let a hidden value go.
    fn waived(&self, hole: Hole, lost: Value<'a>);
}

/// The making of a new value.
pub struct Birth<'a> {
    pub hole: Hole,
    pub ty: TypeId,
    /// The value before any seed.
    pub blank: Value<'a>,
    pub view: Value<'a>,
    pub frame: &'a [Value<'a>],
}
