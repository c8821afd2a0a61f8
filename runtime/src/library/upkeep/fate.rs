//! What an edit has done to a record.

use crate::core::value::Value;
use crate::library::Machine;
use crate::library::diff::{Identity, Pairing};
use crate::library::hidden::each_part;
use crate::library::hidden::is_new;
use crate::library::maps::Keys;
use crate::library::terms::{Align, Fate, Step, TypeId};
use crate::memory::{Arena, HashMap};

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
            _ if is_new(new) => Fate::New,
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
    let (old, edited) = (old.flat(arena), Value::collected(new.iter().filter(|item| !is_new(*item)), arena));
    let mut pairing = Pairing::new([old, edited], arena);
    pairing.by_equality();
    if let Some(key) = key {
        pairing.by_key(&[Step::Field(0, key as u32)], arena);
    }
    pairing.by_likeness(Identity::by(Align::Likeness), arena);
    pairing.by_order();
    let mut olds = pairing.origins().map(|origin| origin.map(|index| old.at(index)));
    new.iter().map(|item| Paired::of(item, if is_new(item) { None } else { olds.next().flatten() })).collect()
}

/// Finds the old self of a record that has come from another list.
pub(super) struct Formers<'a> {
    source: (Value<'a>, TypeId),
    key: String,
    /// For each type that was asked for, the keys of its old records and the first record with each.
    indices: HashMap<TypeId, (Keys<'a>, Vec<Value<'a>>)>,
}

impl<'a> Formers<'a> {
    pub fn new(source: Value<'a>, ty: TypeId, key: &str) -> Self {
        Self { source: (source, ty), key: key.into(), indices: HashMap::default() }
    }

    /// Only one with a key can both move and change.
    pub fn find(&mut self, record: Value<'a>, ty: TypeId, machine: &mut Machine<'a>) -> Option<Value<'a>> {
        let (program, (source, source_type)) = (machine.program, self.source);
        let key = |record: Value<'a>| {
            let (tag, fields) = record.data()?;
            program
                .ty(ty)
                .fields(tag)
                .iter()
                .zip(fields)
                .find(|(field, _)| field.0 == self.key)
                .map(|(_, key)| *key)
        };
        let own = key(record)?;
        let (keys, records) = self.indices.entry(ty).or_insert_with(|| {
            let is_sought: Vec<_> = (0..program.types.len() as u32).map(|id| TypeId(id) == ty).collect();
            let (mut keys, mut records) = (Keys::default(), Vec::new());
            each_part(machine, source, source_type, &program.holders(&is_sought), |part, part_type| {
                if let Some(key) = key(part).filter(|_| part_type == ty)
                    && keys.number(key) == records.len()
                {
                    records.push(part);
                }
            });
            (keys, records)
        });
        keys.find(own).map(|number| records[number])
    }
}
