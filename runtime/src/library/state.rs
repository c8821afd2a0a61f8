//! What the library notes during one run.

use super::adapters::Adapters;
use super::hidden::{Descent, Moves, Shown, Texts};
use super::tolerance::Tolerance;
use crate::core::Undo;

#[derive(Default)]
pub struct State<'a> {
    pub(crate) moves: Moves<'a>,
    pub(crate) texts: Texts,
    pub(crate) tolerance: Tolerance,
    /// How often an example or a hand-written hole has let hidden data go.
    waivers: u32,
    /// For each `Some` that has become a `None`, what the view showed of it.
    pub(crate) vacated: Vec<Shown<'a>>,
    /// How often a map has put its entries in another order than they were given in.
    pub(crate) reorderings: u32,
    /// While a survey is asked for one, a digest of which items and slices it has passed.
    pub(crate) route: Option<u64>,
    /// The calls under way of recursions with state.
    pub(crate) stateful_calls: usize,
    pub(crate) descent: Option<Descent>,
    pub(crate) adapters: Adapters<'a>,
}

#[derive(Clone, Copy)]
pub struct Point {
    events: u32,
    excuses: u32,
    waivers: u32,
}

impl Undo for State<'_> {
    type Point = Point;

    #[inline]
    fn point(&self) -> Point {
        Point {
            events: self.moves.events.len() as u32,
            excuses: self.tolerance.len() as u32,
            waivers: self.waivers,
        }
    }

    fn return_to(&mut self, point: Point) {
        self.moves.events.truncate(point.events as usize);
        self.tolerance.truncate(point.excuses as usize);
        self.waivers = point.waivers;
    }
}

impl State<'_> {
    /// Whether it is as a run without `apply`'s tolerance starts with it.
    pub(crate) fn is_blank(&self) -> bool {
        let Self {
            moves,
            texts,
            tolerance,
            waivers,
            vacated,
            reorderings,
            route,
            stateful_calls,
            descent,
            adapters: _,
        } = self;
        moves.events.is_empty()
            && !moves.is_second_run()
            && texts.is_blank()
            && !(tolerance.is_on || tolerance.is_adding)
            && vacated.is_empty()
            && (*waivers, *reorderings, *stateful_calls) == (0, 0, 0)
            && route.is_none()
            && descent.is_none()
    }

    pub(crate) fn count_waiver(&mut self) {
        self.waivers = self.waivers.wrapping_add(1);
    }

    pub(crate) fn has_waived_since(&self, point: Point) -> bool {
        self.waivers != point.waivers
    }

    pub(crate) fn has_moved_since(&self, point: Point) -> bool {
        self.moves.events.len() > point.events as usize
    }
}
