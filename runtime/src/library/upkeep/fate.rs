//! What an edit has done to a record.

use crate::core::value::Value;
use crate::library::diff::{Identity, Pairing};
use crate::library::hidden::is_made_up;
use crate::library::terms::{Align, Fate, Step};
use crate::memory::Arena;

/// A value of the new source, with the one that it continues.
#[derive(Clone, Copy)]
pub(super) struct Paired<'a> {
    pub new: Value<'a>,
    pub old: Option<Value<'a>>,
    pub fate: Fate,
}

impl<'a> Paired<'a> {
    pub fn of(new: Value<'a>, old: Option<Value<'a>>) -> Self {
        let fate = match old {
            Some(old) if old.equals(new) => Fate::Same,
            _ if is_made_up(new) => Fate::New,
            _ => Fate::Edited,
        };
        Self { new, old: old.filter(|_| fate != Fate::New), fate }
    }
}

/// The items of `new`. `key` is the field that identifies one. An item that `put` has not made up is an old one, also
/// if the edit has left nothing of it.
pub(super) fn paired<'a>(
    old: Value<'a>,
    new: Value<'a>,
    key: Option<usize>,
    arena: &'a Arena,
) -> Vec<Paired<'a>> {
    let (old, edited) =
        (old.flat(arena), Value::collected(new.iter().filter(|item| !is_made_up(*item)), arena));
    let mut pairing = Pairing::new([old, edited], arena);
    pairing.by_equality();
    if let Some(key) = key {
        pairing.by_key(&[Step::Field(0, key as u32)], arena);
    }
    pairing.by_likeness(Identity::by(Align::Likeness), arena);
    pairing.by_order();
    let mut olds = pairing.origins().map(|origin| origin.map(|index| old.at(index)));
    new.iter()
        .map(|item| Paired::of(item, if is_made_up(item) { None } else { olds.next().flatten() }))
        .collect()
}
