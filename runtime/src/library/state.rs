//! What the library notes during one run.

use super::adapters::Adapters;
use super::descent::Descent;
use super::hidden::{Moves, Overwrites, Texts};
use super::tolerance::Tolerance;
use crate::core::Undo;

#[derive(Default)]
pub struct State<'a> {
    pub(crate) moves: Moves<'a>,
    pub(crate) texts: Texts<'a>,
    pub(crate) tolerance: Tolerance<'a>,
    pub(crate) overwrites: Overwrites<'a>,
    /// How often a map has put its entries in another order than they were given in.
    pub(crate) reorderings: u32,
    pub(crate) descent: Option<Descent>,
    pub(crate) adapters: Adapters<'a>,
}

#[derive(Clone, Copy, Default)]
pub struct Point {
    events: u32,
    excuses: u32,
    overwrites: u32,
    removed: u32,
}

impl Undo for State<'_> {
    type Point = Point;

    #[inline]
    fn point(&self) -> Point {
        Point {
            events: self.moves.events.len() as u32,
            excuses: self.tolerance.excuses.len() as u32,
            overwrites: self.overwrites.made.len() as u32,
            removed: self.texts.removed.len() as u32,
        }
    }

    fn return_to(&mut self, point: Point) {
        self.moves.events.truncate(point.events as usize);
        self.tolerance.excuses.truncate(point.excuses as usize);
        self.overwrites.made.truncate(point.overwrites as usize);
        self.texts.removed.truncate(point.removed as usize);
    }
}

impl State<'_> {
    /// Whether it is as a run without `apply`'s tolerance starts with it.
    pub(crate) fn is_blank(&self) -> bool {
        let Self { moves, texts, tolerance, overwrites, reorderings, descent, adapters: _ } = self;
        moves.events.is_empty()
            && !moves.is_second_run()
            && texts.is_blank()
            && !(tolerance.is_on || tolerance.is_adding)
            && overwrites.is_blank()
            && *reorderings == 0
            && descent.is_none()
    }

    pub(crate) fn has_moved_since(&self, point: Point) -> bool {
        self.moves.events.len() > point.events as usize
    }
}
