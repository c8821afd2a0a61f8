//! A long row of which few places are ever filled. It is a tree, so that the others cost nothing.

use std::cell::Cell;

use super::arena::Arena;

/// The bits of an index that each level takes.
const LEVEL: u32 = 4;

#[derive(Clone, Copy)]
enum Node<'a, T: Copy> {
    Empty,
    Filled(T),
    Branch(&'a [Cell<Self>]),
}

pub(crate) struct Sparse<'a, T: Copy> {
    root: Cell<Node<'a, T>>,
    len: usize,
}

impl<'a, T: Copy> Sparse<'a, T> {
    #[inline]
    pub fn new(len: usize) -> Self {
        Self { root: Cell::new(Node::Empty), len }
    }

    fn levels(&self) -> u32 {
        (usize::BITS - (self.len - 1).leading_zeros()).div_ceil(LEVEL)
    }

    pub fn get(&self, index: usize) -> Option<T> {
        let mut node = self.root.get();
        for level in (0..self.levels()).rev() {
            let Node::Branch(parts) = node else { return None };
            node = parts[(index >> (level * LEVEL)) % (1 << LEVEL)].get();
        }
        if let Node::Filled(value) = node { Some(value) } else { None }
    }

    /// The value at `index`, which `make` gives the first time. The limits do not count the memory for it.
    pub fn get_or_fill(&self, index: usize, make: &dyn Fn() -> T, arena: &'a Arena) -> T {
        let (mut node, mut levels) = (&self.root, self.levels());
        loop {
            match node.get() {
                Node::Filled(value) => return value,
                Node::Branch(parts) => {
                    levels -= 1;
                    node = &parts[(index >> (levels * LEVEL)) % (1 << LEVEL)];
                }
                Node::Empty => node.set(arena.uncounted(|| match levels {
                    0 => Node::Filled(make()),
                    _ => Node::Branch(
                        arena.alloc_slice_fill_with(self.len.min(1 << LEVEL), |_| Cell::new(Node::Empty)),
                    ),
                })),
            }
        }
    }
}
