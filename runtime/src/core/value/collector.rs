//! Builds a list item by item. A long one lies in blocks, so that it is never copied, and its numbers are packed.

use std::ops::Range;

use super::block::{BLOCK, Block};
use super::{Loan, Shortcut, Value};
use crate::memory::Arena;

pub struct Collector<'a> {
    arena: &'a Arena,
    blocks: Vec<Block<'a>>,
    last: Vec<Value<'a>>,
}

impl<'a> Collector<'a> {
    /// `expected` is a guess at the length.
    pub fn new(expected: usize, arena: &'a Arena) -> Self {
        Self { arena, blocks: Vec::new(), last: Vec::with_capacity(expected.min(BLOCK)) }
    }

    pub fn len(&self) -> usize {
        self.blocks.len() * BLOCK + self.last.len()
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub fn push(&mut self, item: Value<'a>) {
        if self.last.len() == BLOCK {
            self.close_block();
        }
        self.last.push(item);
    }

    pub fn append(&mut self, mut items: &[Value<'a>]) {
        while self.last.len() + items.len() > BLOCK {
            let (fitting, rest) = items.split_at(BLOCK - self.last.len());
            self.last.extend_from_slice(fitting);
            self.close_block();
            items = rest;
        }
        self.last.extend_from_slice(items);
    }

    /// Adds the items in `range` of `list`, which is no rope.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn append_from(&mut self, list: Value<'a>, range: Range<usize>) {
        match list.borrowed_items().filter(|_| Shortcut::Batches.is_taken()) {
            Some((lender, all)) if self.last.len() + range.len() <= BLOCK => {
                lender.add_items(all.start + range.start as u32..all.start + range.end as u32, &mut self.last)
            }
            _ => range.for_each(|index| self.push(list.at(index))),
        }
    }

    /// The list so far. The collector then starts anew.
    pub fn take(&mut self) -> Value<'a> {
        if self.blocks.is_empty() {
            let list = Value::list(&self.last, self.arena);
            self.last.clear();
            return list;
        }
        let len = self.len();
        self.close_block();
        let blocks = &*self.arena.alloc_slice_copy(&std::mem::take(&mut self.blocks));
        Value::in_loans(len, |part| Loan::Computed(&blocks[part.start / BLOCK..]), self.arena)
    }

    #[cold]
    fn close_block(&mut self) {
        let packed = self.packed().map(Block::Bytes).or_else(|| self.packed().map(Block::Words));
        let packed = packed.or_else(|| self.packed().map(Block::Numbers));
        self.blocks.push(packed.unwrap_or_else(|| Block::Values(self.arena.alloc_slice_copy(&self.last))));
        self.last.clear();
    }

    fn packed<N: TryFrom<i128> + Default>(&self) -> Option<&'a [N]> {
        let narrow =
            |item: &Value<'a>| if let Value::Int(number) = item { N::try_from(number.0).ok() } else { None };
        let numbers = self.last.iter().map(|item| narrow(item).unwrap_or_default());
        self.last
            .iter()
            .all(|item| narrow(item).is_some())
            .then(|| &*self.arena.alloc_slice_fill_iter(numbers))
    }
}

impl<'a> Extend<Value<'a>> for Collector<'a> {
    fn extend<I: IntoIterator<Item = Value<'a>>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}
