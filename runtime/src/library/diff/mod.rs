//! The diff: an old and a new value go in, and which item continues which, or which parts have changed, comes out.
//!
//! Nothing else decides which item is which. Items pair by their key if they have one. Others pair with an equal item,
//! then by their parts, and last by the gap that they lie in.

mod changes;
mod equals;
mod gaps;
mod keys;
mod likeness;
mod moved;
mod nested;
mod parts;
#[cfg(test)]
mod tests;
mod verbatim;

pub(crate) use changes::changes;
pub(crate) use moved::unmoved;
pub(crate) use nested::is_telling;
pub(crate) use verbatim::Retyping;

use super::Machine;
use super::terms::{Align, Step, Traverse};
use crate::core::value::Value;
use crate::memory::Arena;

/// How the items of a list are recognized.
#[derive(Clone, Copy)]
pub(crate) struct Identity<'t> {
    pub align: Align,
    /// The path to a key that lies deeper than a field of the item. It stands in for likeness.
    pub nested_key: &'t [Step],
    /// Items that are formatted text have the parts between these literals as their fields.
    pub separators: &'t [&'t str],
    /// The field that tells the place of an item, and so says nothing of which it is.
    pub counter: Option<u32>,
}

impl<'t> Identity<'t> {
    pub fn by(align: Align) -> Self {
        Self { align, nested_key: &[], separators: &[], counter: None }
    }

    /// That of the items which `maker` gives.
    pub fn of(maker: &Traverse<'t>, align: Align) -> Self {
        Self { align, nested_key: maker.nested_key, separators: maker.separators, counter: maker.counter }
    }

    /// The key of `item`, or else all of it.
    pub fn name_of<'a>(&self, item: Value<'a>, arena: &'a Arena) -> Value<'a> {
        self.key().map_or(item, |path| keys::key(item, &path, arena))
    }

    /// The path to the key, if the items go by one.
    pub fn key(&self) -> Option<Vec<Step>> {
        match self.align {
            Align::Key(field) => Some(vec![Step::Field(0, field as u32)]),
            Align::Likeness if !self.nested_key.is_empty() => Some(self.nested_key.to_vec()),
            _ => None,
        }
    }
}

/// Two lists, and the items that have been found to continue each other.
pub(crate) struct Pairing<'a> {
    old: Value<'a>,
    new: Value<'a>,
    /// For each new item, the index of its old self.
    origins: Vec<u32>,
    taken: Vec<bool>,
}

/// The origin of a new item.
pub(crate) const NEW: u32 = u32::MAX;

pub(crate) fn known(origin: u32) -> Option<u32> {
    (origin != NEW).then_some(origin)
}

/// For each item of `new`, the index of the one of `old` that it continues, or [`NEW`].
#[inline(never)]
pub(crate) fn origins<'a>(
    machine: &mut Machine<'a>,
    lists: [Value<'a>; 2],
    identity: Identity<'_>,
) -> Vec<u32> {
    origins_after(machine, Pairing::new(lists, machine.arena), identity)
}

/// The same for the members of groups, each of which comes with the key of its group. Of equal members, the one that
/// stays in its group comes first.
pub(crate) fn origins_in_groups<'a>(
    machine: &mut Machine<'a>,
    lists: [Value<'a>; 2],
    identity: Identity<'_>,
) -> Vec<u32> {
    let arena = machine.arena;
    let mut pairing =
        Pairing::new(lists.map(|list| Value::collected(list.iter().map(|pair| pair.half(1)), arena)), arena);
    if identity.align != Align::Position {
        let named = |pair: Value<'a>| Value::pair(pair.half(0), identity.name_of(pair.half(1), arena), arena);
        let [old, new] = lists.map(|list| Value::collected(list.iter().map(named), arena));
        pairing.by_equal_keys(old, new);
    }
    origins_after(machine, pairing, identity)
}

/// The same for groups whose members are paired on their own. A group goes by its heading first.
pub(crate) fn origins_by_headings<'a>(
    machine: &mut Machine<'a>,
    lists: [Value<'a>; 2],
    heading: impl Fn(Value<'a>) -> Value<'a>,
    identity: Identity<'_>,
) -> Vec<u32> {
    let arena = machine.arena;
    let mut pairing =
        Pairing::new(lists.map(|list| Value::collected(list.iter().map(&heading), arena)), arena);
    if identity.align == Align::Likeness {
        pairing.by_sole_equality();
    }
    [pairing.old, pairing.new] = lists.map(|list| list.flat(arena));
    origins_after(machine, pairing, identity)
}

fn origins_after<'a>(
    machine: &mut Machine<'a>,
    mut pairing: Pairing<'a>,
    identity: Identity<'_>,
) -> Vec<u32> {
    match (identity.align, machine.program.library.parts.records) {
        (Align::Position, _) => pairing.by_position(),
        (Align::Seat, _) if pairing.old.len() == pairing.new.len() => pairing.by_position(),
        (Align::Identity, _) => pairing.by_equality(),
        (_, Some(pair_records)) => pair_records(machine, &mut pairing, identity),
        // No list of this program has items with parts.
        (_, None) => {
            pairing.by_equality();
            pairing.by_gaps();
        }
    }
    pairing.origins
}

pub(crate) fn pair_records<'a>(machine: &mut Machine<'a>, pairing: &mut Pairing<'a>, identity: Identity<'_>) {
    pairing.in_full(identity, machine.arena);
}

impl<'a> Pairing<'a> {
    pub fn new([old, new]: [Value<'a>; 2], arena: &'a Arena) -> Self {
        let (old, new) = (old.flat(arena), new.flat(arena));
        Self { old, new, origins: vec![NEW; new.len()], taken: vec![false; old.len()] }
    }

    /// The index of the old item that each new one continues.
    pub fn origins(&self) -> impl Iterator<Item = Option<usize>> {
        self.origins.iter().map(|&origin| known(origin).map(|origin| origin as usize))
    }

    /// Pairs items that have parts, by all the evidence that there is.
    pub fn in_full(&mut self, identity: Identity<'_>, arena: &'a Arena) {
        if let Some(key) = identity.key() {
            return self.by_key(&key, arena);
        }
        self.by_equality();
        self.by_likeness(identity, arena);
        self.by_gaps();
        self.keep_inner_lists();
    }

    fn by_position(&mut self) {
        (0..self.old.len().min(self.new.len())).for_each(|index| self.pair(index, index));
    }

    /// Pairs the items that are left, in their order.
    pub fn by_order(&mut self) {
        let pairs: Vec<_> = self.free_new().zip(self.free_old()).collect();
        pairs.into_iter().for_each(|(new, old)| self.pair(new, old));
    }

    fn pair(&mut self, new: usize, old: usize) {
        self.origins[new] = old as u32;
        self.taken[old] = true;
    }

    fn are_free(&self, new: usize, old: usize) -> bool {
        self.origins[new] == NEW && !self.taken[old]
    }

    fn free_old(&self) -> impl Iterator<Item = usize> {
        (0..self.old.len()).filter(|&index| !self.taken[index])
    }

    fn free_new(&self) -> impl Iterator<Item = usize> {
        (0..self.new.len()).filter(|&index| self.origins[index] == NEW)
    }
}
