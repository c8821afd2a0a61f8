//! Data that stays where it lies, so that a lens pays only for the parts that it touches.

use std::any::Any;
use std::ops::Range;

use super::block::{BLOCK, Block};
use super::compare::Sameness;
use super::shortcuts::Shortcut;
use super::{Overlay, Value};
use crate::core::types::Step;
use crate::memory::Arena;

pub(crate) const LONGEST_LOAN: usize = 1 << 31;

/// A row of the user's values, which are converted one by one. The provided methods are loops around `peek`, and
/// so are compiled for the user's type.
pub trait Lender {
    /// The part of an item that `path` leads to, if that takes no memory.
    fn peek(&self, index: usize, path: &[Step]) -> Option<Value<'_>>;
    /// The item itself if that takes no memory, and else a [`Value::Lent`].
    fn item(&self, index: u32) -> Value<'_>;
    /// The converted item, which is the same object each time.
    fn open(&self, index: usize) -> Value<'_>;
    /// The converted item, for one look.
    fn glance<'s>(&'s self, index: usize, scratch: &'s Arena) -> Value<'s>;

    /// The Rust value that holds the items.
    fn owner(&self) -> Option<&dyn Any> {
        None
    }

    /// The lender whose items this one has in reverse, if it is such a one.
    fn original(&self) -> Option<&dyn Lender> {
        None
    }

    /// Its one item is a field that the lens never opens.
    fn is_carried(&self) -> bool {
        false
    }

    /// Peeks into each of the `items`, and writes to every `stride`th place of `out`.
    fn column<'s>(
        &'s self,
        items: &[u32],
        path: &[Step],
        out: &mut [Value<'s>],
        stride: usize,
    ) -> Option<()> {
        Shortcut::Batches.is_taken().then_some(())?;
        for (row, &index) in items.iter().enumerate() {
            out[row * stride] = self.peek(index as usize, path)?;
        }
        Some(())
    }

    /// Adds the items in `range` to `out`.
    fn add_items<'s>(&'s self, range: Range<u32>, out: &mut Vec<Value<'s>>) {
        out.extend(range.map(|index| self.item(index)));
    }

    /// Whether the item is the constructor with this tag and these fields, if peeking can tell.
    fn has_fields(&self, index: usize, tag: u32, fields: &[Value<'_>], sameness: Sameness) -> Option<bool> {
        for (at, field) in fields.iter().enumerate() {
            let step = Step::Field(tag, at as u32);
            // What is peeked at stays in registers only as long as no call may get it.
            let is_same = match (self.peek(index, &[step])?, field) {
                (Value::Int(own), Value::Int(number)) => ({ own.0 } == { number.0 }),
                (Value::Text(own), Value::Text(text)) => own == *text,
                (Value::Data(own, []), Value::Data(tag, [])) => own == *tag,
                _ => has_part(self, index, step, field, sameness)?,
            };
            if !is_same {
                return Some(false);
            }
        }
        Some(true)
    }

    /// The first of the items in `range` whose part at `path` may be `sought`, or else the end of the range.
    fn seek(&self, range: Range<usize>, path: &[Step], sought: Value<'_>) -> usize {
        // A key is mostly a number or a text in a field, and these loops compile to little more than a hand-written one.
        if let (&[step], Value::Int(sought)) = (path, sought) {
            let differs = |index| matches!(self.peek(index, &[step]), Some(Value::Int(own)) if own.0 as u64 != sought.0 as u64);
            return range.clone().find(|&index| !differs(index)).unwrap_or(range.end);
        }
        if let (true, &[step], Value::Text(sought)) = (Shortcut::Batches.is_taken(), path, sought) {
            let differs =
                |index| matches!(self.peek(index, &[step]), Some(Value::Text(own)) if own != sought);
            return range.clone().find(|&index| !differs(index)).unwrap_or(range.end);
        }
        let may_be = |&index: &usize| {
            self.peek(index, path).is_none_or(|part| part.equal_part(sought, Sameness::Rust))
        };
        range.clone().find(may_be).unwrap_or(range.end)
    }
}

#[inline(never)]
fn has_part(
    lender: &(impl Lender + ?Sized),
    index: usize,
    step: Step,
    part: &Value<'_>,
    sameness: Sameness,
) -> Option<bool> {
    Some(lender.peek(index, &[step])?.equal_part(*part, sameness))
}

/// The items behind a [`Value::Stretch`].
pub enum Loan<'a> {
    Borrowed(&'a dyn Lender),
    Computed(&'a [Block<'a>]),
    Table(&'a dyn Table),
}

impl<'a> Loan<'a> {
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub(super) fn item(&self, index: u32) -> Value<'a> {
        match *self {
            Self::Borrowed(lender) => lender.item(index),
            Self::Computed(blocks) => blocks[index as usize / BLOCK].item(index as usize % BLOCK),
            Self::Table(table) => entry(table, index),
        }
    }
}

#[inline(never)]
fn entry(table: &dyn Table, index: u32) -> Value<'_> {
    table.entries().at(index as usize)
}

impl<'a> Value<'a> {
    /// A list of `len` items, which `lend` gives in parts that are short enough for one loan each.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(crate) fn in_loans(len: usize, lend: impl Fn(Range<usize>) -> Loan<'a>, arena: &'a Arena) -> Self {
        match len {
            0 => Self::EMPTY,
            1..=LONGEST_LOAN => Self::Stretch(arena.alloc(lend(0..len)), 0, len as u32),
            _ => Self::in_many_loans(len, &lend, arena),
        }
    }

    #[cold]
    fn in_many_loans(len: usize, lend: &dyn Fn(Range<usize>) -> Loan<'a>, arena: &'a Arena) -> Self {
        let part = |start: usize| {
            let len = (len - start).min(LONGEST_LOAN);
            Self::Stretch(arena.alloc(lend(start..start + len)), 0, len as u32)
        };
        (0..len).step_by(LONGEST_LOAN).fold(Self::EMPTY, |list, start| list.join(part(start), arena))
    }

    /// The lender of a stretch of the user's list, and its indices there.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(crate) fn borrowed_items(self) -> Option<(&'a dyn Lender, Range<u32>)> {
        if let Self::Stretch(&Loan::Borrowed(lender), start, len) = self {
            Some((lender, start..start + len))
        } else {
            None
        }
    }

    /// The part of a lent value that `path` leads to, if that can be had without converting the rest.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(crate) fn peek(self, path: &[Step]) -> Option<Self> {
        if let Self::Lent(lender, index) = self { lender.peek(index as usize, path) } else { None }
    }

    /// A lent item in its converted form, for one who will look into it often.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(crate) fn unlent(self) -> Self {
        if matches!(self, Self::Lent(..)) && !self.is_carried() { self.settled() } else { self }
    }

    /// As [`Self::settled`], but it keeps nothing that it converts.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(crate) fn glance(self, scratch: &'a Arena) -> Self {
        match self.decided() {
            Self::Lent(lender, index) => lender.glance(index as usize, scratch).glance(scratch),
            plain => plain,
        }
    }

    /// Whether all of the value lies in the user's data.
    pub(crate) fn is_borrowed(self) -> bool {
        match self.decided() {
            Self::Stretch(Loan::Table(table), ..) => table.is_borrowed(),
            plain => matches!(plain, Self::Lent(..) | Self::Stretch(Loan::Borrowed(_), ..)),
        }
    }

    pub(crate) fn is_carried(self) -> bool {
        matches!(self.decided(), Self::Lent(lender, _) if lender.is_carried())
    }
}

pub trait Table {
    /// The pairs as a plain list, in the order in which Rust would give them.
    fn entries(&self) -> Value<'_>;
    /// The value under `key`.
    fn find(&self, key: Value<'_>) -> Option<Value<'_>>;

    /// Whether all of it lies in the user's data.
    fn is_borrowed(&self) -> bool {
        false
    }

    /// Its changes, if it is made of another map.
    fn overlay(&self) -> Option<Overlay<'_>> {
        None
    }
}
