//! The masks and origins of an edit's items, in little memory.

use std::ops::Range;
use std::slice::Iter;

use super::Mask;
use crate::core::program::Hole;
use crate::core::value::Value;
use crate::memory::Arena;

/// The runs move to the arena in blocks of this many, so that they are never held twice.
const RUNS_PER_BLOCK: usize = 1024;

/// Where an item of an edited list comes from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    New,
    /// The old item with this index.
    Kept(usize),
    /// Another list of a flattening, where the traversal with this `fresh` hole made it from this item.
    Moved(Hole, &'a Value<'a>),
}

impl Origin<'_> {
    pub fn index(self) -> Option<usize> {
        if let Self::Kept(index) = self { Some(index) } else { None }
    }
}

#[derive(Clone, Copy)]
pub enum Run<'a> {
    /// So many old items from this index on, of which nothing matters.
    Untouched(usize, usize),
    One(Mask<'a>, Origin<'a>),
}

impl Run<'_> {
    pub fn len(&self) -> usize {
        if let Self::Untouched(_, len) = self { *len } else { 1 }
    }
}

/// One item, and how many of the old items after it follow it untouched.
#[derive(Clone, Copy)]
pub(super) struct Stored<'a>(Mask<'a>, Origin<'a>, usize);

#[derive(Default)]
pub(super) struct Recorder<'a> {
    blocks: Vec<&'a [Stored<'a>]>,
    last: Vec<Stored<'a>>,
}

impl<'a> Recorder<'a> {
    /// Adds an item, and so many untouched `followers`.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub fn add(&mut self, mask: Mask<'a>, origin: Origin<'a>, followers: usize, arena: &'a Arena) {
        match (self.last.last_mut(), mask, origin) {
            (Some(Stored(_, Origin::Kept(first), more)), Mask::Nothing, Origin::Kept(next))
                if *first + *more + 1 == next =>
            {
                *more += 1 + followers
            }
            _ => {
                if self.last.len() == RUNS_PER_BLOCK {
                    self.close_block(arena);
                }
                self.last.push(Stored(mask, origin, followers));
            }
        }
    }

    fn close_block(&mut self, arena: &'a Arena) {
        self.blocks.push(arena.alloc_slice_copy(&self.last));
        self.last.clear();
    }

    pub fn finish(mut self, arena: &'a Arena) -> &'a [&'a [Stored<'a>]] {
        self.close_block(arena);
        arena.alloc_slice_copy(&self.blocks)
    }
}

pub(super) struct Runs<'a> {
    blocks: Iter<'a, &'a [Stored<'a>]>,
    block: Iter<'a, Stored<'a>>,
    /// The followers of the item before.
    untouched: Range<usize>,
}

impl<'a> Runs<'a> {
    pub fn of(blocks: &'a [&'a [Stored<'a>]]) -> Self {
        Self { blocks: blocks.iter(), block: [].iter(), untouched: 0..0 }
    }

    /// Passes over so many items.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn pass(&mut self, mut count: usize) {
        while count > 0 && self.next_entry().is_some() {
            let followers = self.untouched.len().min(count - 1);
            self.untouched.start += followers;
            count -= 1 + followers;
        }
    }

    /// The mask and the origin of the next item.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn next_entry(&mut self) -> Option<(Mask<'a>, Origin<'a>)> {
        if let Some(index) = self.untouched.next() {
            return Some((Mask::Nothing, Origin::Kept(index)));
        }
        // Only the last block can be empty.
        if self.block.len() == 0 {
            self.block = self.blocks.next()?.iter();
        }
        let Stored(mask, origin, followers) = *self.block.next()?;
        self.untouched = origin.index().map_or(0..0, |index| index + 1..index + 1 + followers);
        Some((mask, origin))
    }
}

impl<'a> Iterator for Runs<'a> {
    type Item = Run<'a>;

    fn next(&mut self) -> Option<Run<'a>> {
        Some(match self.next_entry()? {
            (Mask::Nothing, Origin::Kept(first)) => {
                Run::Untouched(first, 1 + std::mem::take(&mut self.untouched).len())
            }
            (mask, origin) => Run::One(mask, origin),
        })
    }
}
