//! The changes to a map. Adding one copies a path of a tree, and leaves the earlier versions as they were.

use super::Value;
use crate::memory::{Arena, with_stack};

#[derive(Clone, Copy)]
pub struct Overlay<'a> {
    /// The map without the changes.
    pub base: Value<'a>,
    root: Option<&'a Node<'a>>,
    count: usize,
}

#[derive(Clone, Copy)]
pub struct Patch<'a> {
    pub key: Value<'a>,
    pub value: Option<Value<'a>>,
    /// How many changes had been made when the key was added. `None` if it has been there all along.
    pub added_at: Option<usize>,
    made_at: usize,
}

/// At each level, the next bit of a key's digest picks the child.
#[derive(Clone, Copy)]
struct Node<'a> {
    patch: Patch<'a>,
    children: [Option<&'a Self>; 2],
}

impl<'a> Overlay<'a> {
    pub fn on(base: Value<'a>) -> Self {
        Self { base, root: None, count: 0 }
    }

    pub fn patch(&self, key: Value<'_>) -> Option<Patch<'a>> {
        let (mut node, mut digest) = (self.root?, key.digest());
        while !node.patch.key.equals(key) {
            (node, digest) = (node.children[digest as usize & 1]?, digest.rotate_right(1));
        }
        Some(node.patch)
    }

    /// `is_new` says that the map lacks the key so far.
    pub fn with(self, key: Value<'a>, value: Option<Value<'a>>, is_new: bool, arena: &'a Arena) -> Self {
        let patch = Patch { key, value, added_at: is_new.then_some(self.count), made_at: self.count };
        Self { root: Some(inserted(self.root, patch, key.digest(), arena)), count: self.count + 1, ..self }
    }

    /// The last change of each key. Those of added keys come last, in the order of their adding.
    pub fn patches(&self) -> Vec<Patch<'a>> {
        let (mut pending, mut patches) = (Vec::from_iter(self.root), Vec::new());
        while let Some(node) = pending.pop() {
            patches.push(node.patch);
            pending.extend(node.children.iter().flatten());
        }
        patches.sort_unstable_by_key(|patch| (patch.added_at, patch.made_at));
        patches
    }
}

fn inserted<'a>(node: Option<&'a Node<'a>>, patch: Patch<'a>, digest: u64, arena: &'a Arena) -> &'a Node<'a> {
    let Some(&(mut node)) = node else { return arena.alloc(Node { patch, children: [None; 2] }) };
    if node.patch.key.equals(patch.key) {
        node.patch = Patch { added_at: patch.added_at.or(node.patch.added_at), ..patch };
    } else {
        let child = &mut node.children[digest as usize & 1];
        *child = Some(with_stack(|| inserted(*child, patch, digest.rotate_right(1), arena)));
    }
    arena.alloc(node)
}
