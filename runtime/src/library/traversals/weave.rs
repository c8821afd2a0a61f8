//! Makes the new list of a filter: the items that show, with the hidden ones between them.

use std::ops::Range;

use super::sifted::Hidden;
use crate::core::value::Value;
use crate::core::{Editor, Item};
use crate::memory::Arena;

pub(super) struct Weave<'s, 'a> {
    old: Value<'a>,
    hidden: Hidden<'s, 'a>,
    editor: Editor<'a>,
    /// The last old items that stay as they are. They go to the editor in one piece.
    kept: Range<usize>,
}

impl<'s, 'a> Weave<'s, 'a> {
    pub fn new(old: Value<'a>, hidden: Hidden<'s, 'a>, arena: &'a Arena) -> Self {
        Self { old, hidden, editor: Editor::new(arena), kept: 0..0 }
    }

    /// Adds the old item with this index as it is.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn keep(&mut self, index: usize) {
        if index != self.kept.end {
            self.flush(index);
        }
        self.kept.end += 1;
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn push(&mut self, item: Item<'a>) {
        self.flush(0);
        self.editor.push(item);
    }

    /// Adds the hidden items whose indices are under `limit`.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn add_hidden_before(&mut self, limit: usize) {
        while let Some((index, withdrawn)) = self.hidden.next_before(limit) {
            match withdrawn {
                Some(item) => self.push(*item),
                None => self.keep(index),
            }
        }
    }

    pub fn finish(mut self) -> Editor<'a> {
        self.add_hidden_before(usize::MAX);
        self.flush(0);
        self.editor
    }

    /// Hands over the kept items, and expects the `next` ones from this index on.
    fn flush(&mut self, next: usize) {
        self.editor.keep_from(self.old, std::mem::replace(&mut self.kept, next..next));
    }
}
