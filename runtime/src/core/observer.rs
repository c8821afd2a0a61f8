//! What the search watches of a run.

use super::program::Hole;
use super::types::{Step, TypeId};
use super::value::Value;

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
