//! Lists are ropes of slices: length, cons, concatenation and the tail take constant time.

use std::ops::Range;

use super::block::BLOCK;
use super::{Collector, Loan, Shortcut, Value};
use crate::memory::{Arena, with_stack};

/// Two lists in a row, neither empty.
pub struct Joined<'a> {
    pub(super) left: Value<'a>,
    pub(super) right: Value<'a>,
    len: usize,
}

/// A cut that lies deeper in a rope than this flattens it, so that the next cuts are cheap.
const DEEPEST_CUT: usize = 24;

impl<'a> Value<'a> {
    /// The number of items; a value that is no list has none.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn len(self) -> usize {
        match self.settled() {
            Self::List(items) => items.len(),
            Self::Joined(joined) => joined.len,
            Self::Stretch(_, _, len) => len as usize,
            _ => 0,
        }
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub fn is_list(self) -> bool {
        matches!(self.settled(), Self::List(_) | Self::Joined(_) | Self::Stretch(..))
    }

    pub fn list(items: &[Self], arena: &'a Arena) -> Self {
        Self::List(arena.alloc_slice_copy(items))
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub fn item(self, index: usize) -> Option<Self> {
        match self {
            Self::List(items) => items.get(index).copied(),
            Self::Stretch(loan, start, len) if index < len as usize => Some(loan.item(start + index as u32)),
            _ => self.item_of_rope(index),
        }
    }

    #[inline(never)]
    fn item_of_rope(self, mut index: usize) -> Option<Self> {
        let mut list = self.settled();
        while let Self::Joined(joined) = list {
            let left = joined.left.len();
            (list, index) = if index < left { (joined.left, index) } else { (joined.right, index - left) };
        }
        if index < list.len() { list.item(index) } else { None }
    }

    /// The item at `index`, which the list has to have.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    #[cfg_attr(target_family = "wasm", inline(never))]
    pub fn at(self, index: usize) -> Self {
        self.item(index).unwrap_or(Self::NONE)
    }

    pub fn last(self) -> Option<Self> {
        self.item(self.len().checked_sub(1)?)
    }

    pub fn join(self, right: Self, arena: &'a Arena) -> Self {
        let (left, right) = (self.settled(), right.settled());
        match (left.len(), right.len()) {
            (0, _) => right,
            (_, 0) => left,
            (a, b) => Self::Joined(arena.alloc(Joined { left, right, len: a.saturating_add(b) })),
        }
    }

    /// The `lists` in a row, as a rope that is as shallow as can be.
    pub fn concatenated(lists: &[Self], arena: &'a Arena) -> Self {
        match lists.split_at(lists.len() / 2) {
            ([], only) => only.first().copied().unwrap_or(Self::EMPTY),
            (left, right) => Self::concatenated(left, arena).join(Self::concatenated(right, arena), arena),
        }
    }

    /// The items in `range`, which has to lie within the list.
    pub fn slice(self, range: Range<usize>, arena: &'a Arena) -> Self {
        let list = self.settled();
        list.cut(range.clone(), DEEPEST_CUT, arena).unwrap_or_else(|| Self::List(&list.items(arena)[range]))
    }

    fn cut(self, range: Range<usize>, depth: usize, arena: &'a Arena) -> Option<Self> {
        let joined = match self {
            _ if range.is_empty() => return Some(Self::EMPTY),
            Self::List(items) => return Some(Self::List(&items[range])),
            Self::Stretch(Loan::Table(table), ..) => return table.entries().cut(range, depth, arena),
            Self::Stretch(loan, start, _) => {
                return Some(Self::Stretch(loan, start + range.start as u32, range.len() as u32));
            }
            Self::Joined(joined) if range.len() < joined.len => joined,
            _ => return Some(self),
        };
        let (middle, depth) = (joined.left.len(), depth.checked_sub(1)?);
        let left = joined.left.cut(range.start.min(middle)..range.end.min(middle), depth, arena)?;
        let rest = range.start.saturating_sub(middle)..range.end.saturating_sub(middle);
        Some(left.join(joined.right.cut(rest, depth, arena)?, arena))
    }

    /// The list with another item at `index`. Only one path of the rope is copied, however often this is done.
    pub fn with_item(self, index: usize, item: Self, arena: &'a Arena) -> Self {
        let (left, right) = match self.settled() {
            Self::Joined(joined) => (joined.left, joined.right),
            list if list.len() == 1 => return Self::list(&[item], arena),
            list => (list.slice(0..list.len() / 2, arena), list.slice(list.len() / 2..list.len(), arena)),
        };
        with_stack(|| match index.checked_sub(left.len()) {
            None => left.with_item(index, item, arena).join(right, arena),
            Some(index) => left.join(right.with_item(index, item, arena), arena),
        })
    }

    /// The list in a form that gives each item in constant time. Only a rope is copied.
    pub fn flat(self, arena: &'a Arena) -> Self {
        match self.settled() {
            Self::Joined(_) => Self::collected(self.iter(), arena),
            list => list,
        }
    }

    pub fn collected(items: impl Iterator<Item = Self>, arena: &'a Arena) -> Self {
        let mut list = Collector::new(items.size_hint().0, arena);
        list.extend(items);
        list.take()
    }

    /// The items in one slice.
    pub fn items(self, arena: &'a Arena) -> &'a [Self] {
        match self.settled() {
            Self::List(items) => items,
            list => {
                let mut items = list.iter();
                arena.alloc_slice_fill_with(list.len(), |_| items.next().unwrap_or(Self::NONE))
            }
        }
    }

    /// Shows `look` the items of a list that is no rope, in as few slices as they lie in, until it gives `None`.
    pub(crate) fn look_through(self, look: &mut dyn FnMut(&[Self]) -> Option<()>) -> Option<()> {
        let (mut index, len, mut unpacked) = (0, self.len(), Vec::new());
        while index < len {
            let next = match self {
                Self::List(items) => items,
                Self::Stretch(Loan::Computed(blocks), start, _) if Shortcut::Batches.is_taken() => {
                    let (block, at) = ((start as usize + index) / BLOCK, (start as usize + index) % BLOCK);
                    blocks[block].items(at..BLOCK.min(at + len - index), &mut unpacked)
                }
                _ => &[self.at(index)],
            };
            look(next)?;
            index += next.len();
        }
        Some(())
    }

    /// The parts of a rope in their order. Any other value is its own one piece.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn pieces(self) -> Pieces<'a> {
        Pieces { next: Some(self.decided()), later: Vec::new() }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn iter(self) -> Items<'a> {
        Items { piece: Self::EMPTY, next: 0, end: 0, pieces: self.settled().pieces(), later: self.len() }
    }
}

#[derive(Clone)]
pub struct Pieces<'a> {
    next: Option<Value<'a>>,
    /// The parts of the rope that follow, the next one last.
    later: Vec<Value<'a>>,
}

impl<'a> Iterator for Pieces<'a> {
    type Item = Value<'a>;

    #[cfg_attr(not(target_family = "wasm"), inline)]
    fn next(&mut self) -> Option<Value<'a>> {
        let mut piece = self.next.take().or_else(|| self.later.pop())?;
        while let Value::Joined(joined) = piece {
            self.later.push(joined.right);
            piece = joined.left;
        }
        Some(piece)
    }
}

#[derive(Clone)]
pub struct Items<'a> {
    /// The piece at hand, and the indices in it that are left.
    piece: Value<'a>,
    next: usize,
    end: usize,
    pieces: Pieces<'a>,
    /// How many items those have.
    later: usize,
}

impl Items<'_> {
    /// Passes the items that are next in both lists because they are one stretch of a loan, and counts them.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(crate) fn skip_shared(&mut self, other: &mut Self) -> usize {
        match (self.has_more() && other.has_more(), self.piece, other.piece) {
            (true, Value::Stretch(a, start, _), Value::Stretch(b, from, _))
                if std::ptr::eq(a, b) && start as usize + self.next == from as usize + other.next =>
            {
                let shared = (self.end - self.next).min(other.end - other.next);
                (self.next, other.next) = (self.next + shared, other.next + shared);
                shared
            }
            _ => 0,
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    fn has_more(&mut self) -> bool {
        self.next < self.end || (self.later > 0 && self.take_piece())
    }

    #[inline(never)]
    fn take_piece(&mut self) -> bool {
        self.piece = self.pieces.next().unwrap_or(Value::EMPTY);
        (self.next, self.end) = (0, self.piece.len());
        self.later -= self.end;
        self.end > 0
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Value<'a>;

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn next(&mut self) -> Option<Value<'a>> {
        if !self.has_more() {
            return None;
        }
        self.next += 1;
        self.piece.item(self.next - 1)
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn nth(&mut self, mut passed: usize) -> Option<Value<'a>> {
        while passed > 0 && self.has_more() {
            let here = passed.min(self.end - self.next);
            (self.next, passed) = (self.next + here, passed - here);
        }
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.end - self.next + self.later;
        (len, Some(len))
    }
}

impl ExactSizeIterator for Items<'_> {}
