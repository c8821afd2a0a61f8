//! Visits the records that an edit has touched, and their neighbours, each with its surroundings.

use super::fate::{Formers, Paired, paired};
use crate::core::Outcome;
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::hidden::is_new;
use crate::library::terms::{Expr, Fate, Step, Type, TypeId};
use crate::memory::with_stack;

/// A record in its place.
pub struct Situation<'p, 'a> {
    pub ty: TypeId,
    pub fate: Fate,
    /// The record, its old self, its index, the item before it, the greatest of each number in its list so far,
    /// the record around it and that one's old self, the count of new items in the record's lists, that of the
    /// new items before it, and whether its list has no other yet. A record that does not exist is its type's zero.
    pub frame: [Value<'a>; 10],
    pub path: &'p [Step],
    /// `put` has changed something in it, and has not only moved it.
    pub is_changed: bool,
    /// A record is visited before the records in it, which may read it, and finally after them.
    pub is_final: bool,
}

/// Says what becomes of records.
pub trait Keeper<'a> {
    fn keeps(&self, record: TypeId, fate: Fate) -> bool;
    fn reads_lists(&self, record: TypeId) -> bool;
    /// The record to store. `evaluate` gives the value of a term in a frame, if it has one.
    fn keep(&mut self, situation: &Situation<'_, 'a>, evaluate: Evaluate<'_, 'a>) -> Value<'a>;
}

pub type Evaluate<'e, 'a> = &'e mut dyn FnMut(&'a Expr<'a>, &[Value<'a>]) -> Option<Value<'a>>;

/// Where a record stands in a list.
#[derive(Clone, Copy, Default)]
struct Seat<'a> {
    old: Option<Value<'a>>,
    index: usize,
    previous: Option<Value<'a>>,
    greatest: Option<Value<'a>>,
    added_before: usize,
    is_alone: bool,
    /// The new items within it.
    added: usize,
    is_changed: bool,
}

struct Walker<'w, 'a> {
    machine: &'w mut Machine<'a>,
    keeper: &'w mut dyn Keeper<'a>,
    /// For each type, whether it holds a record that is kept, and if it is one, the type of its parent.
    holders: Vec<bool>,
    parents: Vec<Option<TypeId>>,
    ancestors: Vec<(TypeId, [Option<Value<'a>>; 2])>,
    path: Vec<Step>,
    formers: Formers<'a>,
}

/// The `new` source, with what `keeper` makes of its records.
pub(crate) fn walk<'a>(
    machine: &mut Machine<'a>,
    keeper: &mut dyn Keeper<'a>,
    ty: TypeId,
    [old, new]: [Value<'a>; 2],
) -> Outcome<Value<'a>> {
    if old.equals(new) {
        return Ok(new);
    }
    let (program, ids) = (machine.program, (0..machine.program.types.len() as u32).map(TypeId));
    let is_kept = |id| [Fate::New, Fate::Edited, Fate::Same].into_iter().any(|fate| keeper.keeps(id, fate));
    let holders = program.holders(&ids.clone().map(is_kept).collect::<Vec<_>>());
    let parents = ids.map(|id| is_kept(id).then(|| parent_of(program.types, id, ty)).flatten()).collect();
    let formers = Formers::new(old, ty, program.library.key);
    let mut walker =
        Walker { machine, keeper, holders, parents, ancestors: Vec::new(), path: Vec::new(), formers };
    walker.value(Paired { new, old: Some(old), fate: Fate::Edited }, ty, Seat::default())
}

impl<'a> Walker<'_, 'a> {
    fn value(&mut self, mut pair: Paired<'a>, ty: TypeId, mut seat: Seat<'a>) -> Outcome<Value<'a>> {
        self.machine.reserve(0)?;
        let (shape, before) = (self.machine.program.ty(ty), pair.new);
        if let Type::List(item) = shape {
            return with_stack(|| self.list(pair, item));
        }
        if pair.old.is_none() && pair.fate != Fate::New {
            pair.old = self.formers.find(pair.new, ty, self.machine);
        }
        seat.old = pair.old.or((pair.fate != Fate::New).then_some(pair.new));
        seat.is_changed = pair.fate == Fate::Edited && seat.old.is_some_and(|old| !old.equals(pair.new));
        let is_kept = self.keeper.keeps(ty, pair.fate);
        if is_kept && pair.fate != Fate::Same && self.keeper.reads_lists(ty) {
            let fields = self.machine.unfolded(pair.new).fields().iter();
            seat.added = fields.flat_map(|field| field.iter()).filter(|item| is_new(*item)).count();
        }
        if is_kept {
            pair.new = self.keep(pair, ty, seat, false)?;
        }
        if pair.fate == Fate::Same && pair.new.is(before, 0) {
            return if is_kept { self.keep(pair, ty, seat, true) } else { Ok(before) };
        }
        let whole = self.machine.unfolded(pair.new);
        let Some((tag, fields)) = whole.data() else { return Ok(pair.new) };
        self.ancestors.push((ty, [Some(whole), pair.old]));
        for (index, (&field, &(_, field_type))) in (0..).zip(fields.iter().zip(shape.fields(tag))) {
            if self.holders[field_type.0 as usize] {
                let (step, arena) = (Step::Field(tag, index), self.machine.arena);
                let part = Paired::of(field, pair.old.and_then(|old| old.part(step, arena)));
                let kept = self.part(step, part, field_type, Seat::default())?;
                if !kept.is(field, 0) {
                    pair.new = self.machine.unfolded(pair.new).with_part(step, kept, arena);
                }
            }
        }
        self.ancestors.pop();
        if is_kept { self.keep(pair, ty, seat, true) } else { Ok(pair.new) }
    }

    fn part(&mut self, step: Step, pair: Paired<'a>, ty: TypeId, seat: Seat<'a>) -> Outcome<Value<'a>> {
        self.path.push(step);
        let kept = with_stack(|| self.value(pair, ty, seat));
        self.path.pop();
        kept
    }

    fn list(&mut self, Paired { new, old, .. }: Paired<'a>, ty: TypeId) -> Outcome<Value<'a>> {
        if !self.holders[ty.0 as usize] {
            return Ok(new);
        }
        self.machine.reserve_items(new.len())?;
        let key = self
            .machine
            .program
            .ty(ty)
            .fields(0)
            .iter()
            .position(|field| field.0 == self.machine.program.library.key);
        let items = paired(old.unwrap_or(Value::EMPTY), self.machine.unfolded(new), key, self.machine.arena);
        let mut greatest = self.keeper.reads_lists(ty).then(|| self.machine.zero(ty));
        for item in items.iter().filter(|item| item.fate != Fate::New) {
            greatest = greatest.map(|greatest| self.raised(greatest, item.new));
        }
        let are_all_new = items.iter().all(|item| item.fate == Fate::New);
        let (mut kept, mut has_changed, mut added_before) = (Vec::with_capacity(items.len()), false, 0);
        for (index, item) in items.into_iter().enumerate() {
            let seat = Seat {
                index,
                previous: kept.last().copied(),
                greatest,
                added_before,
                is_alone: index == 0 && are_all_new,
                ..Seat::default()
            };
            added_before += usize::from(item.fate == Fate::New);
            let value = self.part(Step::Item(index as u32), item, ty, seat)?;
            if item.fate != Fate::Same {
                greatest = greatest.map(|greatest| self.raised(greatest, value));
            }
            has_changed |= !value.is(item.new, 0);
            kept.push(value);
        }
        Ok(if has_changed { Value::list(&kept, self.machine.arena) } else { new })
    }

    /// `greatest`, with each number of `record` that is greater.
    fn raised(&self, mut greatest: Value<'a>, record: Value<'a>) -> Value<'a> {
        for (index, known) in (0..).zip(greatest.fields()).filter(|(_, known)| known.int().is_some()) {
            let (step, arena) = (Step::Field(0, index), self.machine.arena);
            if let Some(own) =
                record.part(step, arena).filter(|own| own.compare(*known).is_some_and(|order| order.is_gt()))
            {
                greatest = greatest.with_part(step, own.settled(), arena);
            }
        }
        greatest
    }

    fn keep(&mut self, pair: Paired<'a>, ty: TypeId, seat: Seat<'a>, is_final: bool) -> Outcome<Value<'a>> {
        let [parent, old_parent] = self.parents[ty.0 as usize].map_or([Value::NONE; 2], |parent| {
            let nearest = self.ancestors.iter().rfind(|(own, _)| *own == parent);
            nearest
                .map_or([None; 2], |(_, values)| *values)
                .map(|value| value.unwrap_or_else(|| self.machine.zero(parent)))
        });
        let [old, previous, greatest] = [seat.old, seat.previous, seat.greatest]
            .map(|value| value.unwrap_or_else(|| self.machine.zero(ty)));
        let [index, added, added_before] = [seat.index, seat.added, seat.added_before].map(Value::from_len);
        let frame = [
            self.machine.unfolded(pair.new),
            old,
            index,
            previous,
            greatest,
            parent,
            old_parent,
            added,
            added_before,
            Value::from_bool(seat.is_alone),
        ];
        let mut outcome = Ok(());
        let mut evaluate = |term, frame: &[Value<'a>]| {
            let value = self.machine.get_term(term, frame, Value::NONE);
            self.machine.optional(value).unwrap_or_else(|fail| {
                outcome = Err(fail);
                None
            })
        };
        let kept = self.keeper.keep(
            &Situation {
                ty,
                fate: pair.fate,
                frame,
                path: &self.path,
                is_changed: seat.is_changed,
                is_final,
            },
            &mut evaluate,
        );
        outcome.map(|()| if kept.is(frame[0], 0) { pair.new } else { kept })
    }
}

/// The type of the record around one of the type `record`: its own in a tree, and else the outermost that
/// holds it directly.
pub fn parent_of(types: &[Type<'_>], record: TypeId, source: TypeId) -> Option<TypeId> {
    let (mut pending, mut parents) = (vec![(source, None)], Vec::new());
    for next in 0.. {
        let Some(&(ty, around)) = pending.get(next) else { break };
        parents.extend(around.filter(|_| ty == record));
        let (parts, around): (Vec<_>, _) = match types[ty.0 as usize] {
            Type::List(item) => (vec![item], around),
            Type::Data(_, _, variants) => (
                variants.iter().flat_map(|variant| variant.1).map(|field| field.1).collect(),
                if variants.len() == 1 { Some(ty) } else { around },
            ),
            _ => continue,
        };
        for part in parts {
            if !pending.contains(&(part, around)) {
                pending.push((part, around));
            }
        }
    }
    parents.contains(&record).then_some(record).or(parents.first().copied())
}
