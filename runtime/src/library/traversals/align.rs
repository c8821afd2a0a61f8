//! Alignment: which item of an edited list continues which old one.

use crate::core::value::Value;
use crate::core::{Item, Origin, Want, WantedItems};
use crate::library::Machine;
use crate::library::diff::{self, Identity, NEW, known};
use crate::library::terms::{Align, Traverse};
use crate::memory::Arena;

/// A wanted list, and the old item that each of its items continues.
pub(crate) struct Aligned<'a> {
    want: Want<'a>,
    base: usize,
    origins: Vec<u32>,
    arena: &'a Arena,
}

impl<'a> Aligned<'a> {
    pub(super) fn len(&self) -> usize {
        self.origins.len()
    }

    /// The same alignment for `want`, which is its own but lives longer.
    pub(super) fn moved_to<'b>(self, want: Want<'b>, arena: &'b Arena) -> Aligned<'b> {
        Aligned { want, base: self.base, origins: self.origins, arena }
    }

    pub fn origins(&self) -> impl ExactSizeIterator<Item = Option<usize>> + Clone {
        self.origins.iter().map(|&origin| known(origin).map(|origin| origin as usize))
    }

    pub fn items(&self) -> impl Iterator<Item = Item<'a>> {
        AlignedItems { wanted: self.want.items(self.base, self.arena), origins: self.origins.iter() }
    }

    pub fn to_vec(&self) -> Vec<Item<'a>> {
        self.items().collect()
    }
}

/// What `zip` and `map` would make, but it passes over items without making them.
struct AlignedItems<'s, 'a> {
    wanted: WantedItems<'a>,
    origins: std::slice::Iter<'s, u32>,
}

impl<'a> Iterator for AlignedItems<'_, 'a> {
    type Item = Item<'a>;

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn next(&mut self) -> Option<Item<'a>> {
        self.nth(0)
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn nth(&mut self, passed: usize) -> Option<Item<'a>> {
        let (item, origin) = (self.wanted.nth(passed)?, known(*self.origins.nth(passed)?));
        Some(Item { origin: origin.map_or(item.origin, |index| Origin::Kept(index as usize)), ..item })
    }
}

/// Finds the origins of `want`'s items in `old`. Those that a later step has found are kept.
/// The traversal that made them, if one did, knows what their fields are.
pub(crate) fn aligned<'a>(
    machine: &mut Machine<'a>,
    want: Want<'a>,
    old: Value<'a>,
    align: Align,
    maker: Option<&Traverse<'_>>,
) -> Aligned<'a> {
    let identity = maker.map_or(Identity::by(align), |maker| Identity::of(maker, align));
    aligned_by(machine, want, old, |machine| diff::origins(machine, [old, want.value], identity))
}

/// The same, with another way to ask the diff.
#[inline]
pub(crate) fn aligned_by<'a>(
    machine: &mut Machine<'a>,
    want: Want<'a>,
    old: Value<'a>,
    origins: impl FnOnce(&mut Machine<'a>) -> Vec<u32>,
) -> Aligned<'a> {
    machine.charge(want.value.len());
    let origins = match want.edit_of(old.len()) {
        Some(edit) => {
            edit.entries().map(|(_, origin)| origin.index().map_or(NEW, |index| index as u32)).collect()
        }
        None if old.is_empty() => vec![NEW; want.value.len()],
        None => origins(machine),
    };
    Aligned { want, base: old.len(), origins, arena: machine.arena }
}
