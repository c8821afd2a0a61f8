//! `rev` and `enumerate` of a long list of the user's, which make no item until one is asked for.

use std::cell::RefCell;
use std::ops::Range;
use std::ptr;

use crate::core::types::Step;
use crate::core::value::{LONGEST_LOAN, Lender, Loan, Shortcut, Value};
use crate::memory::{Arena, Sparse};

/// The adapted form of a rope with more pieces is made at once.
const MOST_PIECES: usize = 16;
/// So many adapters are kept for another evaluation of their terms.
const MOST_KEPT: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Adapter {
    Reversed,
    /// With what is added to an item's index in its loan.
    Numbered(usize),
}

/// The latest adapters. Lists that are made by the same one are the same objects, which makes them quick to compare.
#[derive(Default)]
pub(crate) struct Adapters<'a>(RefCell<Vec<(&'a dyn Lender, Adapter, &'a Loan<'a>)>>);

/// Whether the list is long, and lies in a few pieces of which one is the user's own.
pub(crate) fn is_worth_adapting(list: Value<'_>) -> bool {
    Shortcut::LongList(list.len()).is_taken()
        && list.pieces().nth(MOST_PIECES).is_none()
        && list.pieces().any(|piece| piece.borrowed_items().is_some())
}

impl<'a> Adapters<'a> {
    /// A piece of a list from its end, if it is the user's own.
    pub fn reversed(&self, piece: Value<'a>, arena: &'a Arena) -> Option<Value<'a>> {
        let (lender, all) = piece.borrowed_items()?;
        let loan = self.loan(lender, Adapter::Reversed, arena);
        Some(Value::Stretch(loan, mirrored(all.end as usize - 1) as u32, all.len() as u32))
    }

    /// The same with a number for each item, from `first` on.
    pub fn numbered(&self, piece: Value<'a>, first: usize, arena: &'a Arena) -> Option<Value<'a>> {
        let (lender, all) = piece.borrowed_items()?;
        let loan = self.loan(lender, Adapter::Numbered(first.wrapping_sub(all.start as usize)), arena);
        Some(Value::Stretch(loan, all.start, all.len() as u32))
    }

    fn loan(&self, items: &'a dyn Lender, adapter: Adapter, arena: &'a Arena) -> &'a Loan<'a> {
        let mut kept = self.0.borrow_mut();
        if let Some(known) = kept.iter().find(|known| ptr::addr_eq(known.0, items) && known.1 == adapter) {
            return known.2;
        }
        let loan = arena.alloc(Loan::Borrowed(match adapter {
            // A recursion that reverses its list at each level must not pile up adapters.
            Adapter::Reversed => items.original().unwrap_or_else(|| arena.alloc(Reversed(items))),
            Adapter::Numbered(shift) => {
                arena.alloc(Numbered { items, shift, opened: Sparse::new(LONGEST_LOAN), arena })
            }
        }));
        kept.truncate(MOST_KEPT - 1);
        kept.insert(0, (items, adapter, loan));
        loan
    }
}

/// It does not depend on the length, so all parts of one list have the same mirror.
fn mirrored(index: usize) -> usize {
    LONGEST_LOAN - 1 - index
}

struct Reversed<'a>(&'a dyn Lender);

impl Lender for Reversed<'_> {
    fn peek(&self, index: usize, path: &[Step]) -> Option<Value<'_>> {
        self.0.peek(mirrored(index), path)
    }

    fn item(&self, index: u32) -> Value<'_> {
        self.0.item(mirrored(index as usize) as u32)
    }

    fn open(&self, index: usize) -> Value<'_> {
        self.0.open(mirrored(index))
    }

    fn glance<'s>(&'s self, index: usize, scratch: &'s Arena) -> Value<'s> {
        self.0.glance(mirrored(index), scratch)
    }

    fn original(&self) -> Option<&dyn Lender> {
        Some(self.0)
    }
}

struct Numbered<'a> {
    items: &'a dyn Lender,
    shift: usize,
    opened: Sparse<'a, Value<'a>>,
    arena: &'a Arena,
}

impl<'a> Numbered<'a> {
    fn halves(&self, index: usize) -> [Value<'a>; 2] {
        [Value::from_len(index.wrapping_add(self.shift)), self.items.item(index as u32)]
    }
}

impl Lender for Numbered<'_> {
    fn peek(&self, index: usize, path: &[Step]) -> Option<Value<'_>> {
        match *path {
            [Step::Field(0, half)] => Some(self.halves(index)[half as usize]),
            [Step::Field(0, 1), ref path @ ..] => self.items.peek(index, path),
            _ => None,
        }
    }

    fn item(&self, index: u32) -> Value<'_> {
        Value::Lent(self, index)
    }

    fn open(&self, index: usize) -> Value<'_> {
        self.opened.get_or_fill(index, &|| Value::Data(0, self.arena.alloc(self.halves(index))), self.arena)
    }

    fn glance<'s>(&'s self, index: usize, scratch: &'s Arena) -> Value<'s> {
        Value::Data(0, scratch.alloc(self.halves(index)))
    }

    fn seek(&self, range: Range<usize>, path: &[Step], sought: Value<'_>) -> usize {
        if let [Step::Field(0, 1), path @ ..] = path {
            self.items.seek(range, path, sought)
        } else {
            range.start
        }
    }
}
