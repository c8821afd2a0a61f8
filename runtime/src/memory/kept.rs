//! Values that compiled code has made, and that the evaluator borrows until its call ends.

use std::any::Any;
use std::cell::{Cell, OnceCell};

type Shelf = Box<[OnceCell<Box<dyn Any>>]>;

/// Each shelf is twice as long as the one before, so no value ever moves.
pub(super) struct Kept {
    shelves: [OnceCell<Shelf>; usize::BITS as usize],
    len: Cell<usize>,
}

impl Default for Kept {
    fn default() -> Self {
        Self { shelves: [const { OnceCell::new() }; usize::BITS as usize], len: Cell::new(0) }
    }
}

impl Kept {
    pub fn add(&self, value: Box<dyn Any>) -> &dyn Any {
        self.len.set(self.len.get() + 1);
        let number = self.len.get().ilog2();
        let shelf = self.shelves[number as usize]
            .get_or_init(|| (0..1_usize << number).map(|_| OnceCell::new()).collect());
        &**shelf[self.len.get() - (1 << number)].get_or_init(|| value)
    }
}
