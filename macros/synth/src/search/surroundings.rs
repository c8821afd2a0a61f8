//! What a learned rule for a record can read.

use synbit_runtime::program::slots::{ADDED, NAMES, NEW, OLD, PARENT};
use synbit_runtime::program::{Fate, Place, Step};
use synbit_runtime::upkeep::parent_of;
use synbit_runtime::value::Value;

use super::Search;
use super::enumerate::{EXAMPLE_VALUE, FAR, NEAR};
use super::rules::Material;
use super::sightings::Sighting;
use super::terms::{Row, Table, with_parts};
use super::upkeep::Lesson;
use crate::core_lang::{Type, TypeId, Types, VarId, Variable};
use crate::sketch::Binding;

impl Search<'_, '_> {
    /// One for each slot of its frame.
    pub(super) fn variables_around(&self, record: TypeId) -> Vec<Binding> {
        let (task, count) = (self.sketch.task, Types::USIZE);
        let parent = parent_of(self.program.types, record, task.source_type).unwrap_or(Types::UNIT);
        let slots = NAMES.into_iter().zip([
            record,
            record,
            count,
            record,
            record,
            parent,
            parent,
            count,
            count,
            Types::BOOL,
        ]);
        let params =
            task.functions[task.entry.0].params.iter().zip(&task.fixed).filter(|(_, is_fixed)| **is_fixed);
        let slots = slots.chain(params.map(|(param, _)| (param.name.as_str(), param.ty)));
        let bind = |(slot, (name, ty)): (u16, (&str, _))| {
            // Format 1 of `HOBIT` says `self` in a learned rule.
            let name = if slot == NEW { "self" } else { name };
            Binding::new(&Variable { id: VarId(0), name: name.into(), ty }, slot, false)
        };
        (0..Place::VIEW).zip(slots).map(bind).collect()
    }

    /// The records themselves, for a building block. Their fields that have no rule yet are as `put` has left them.
    pub(super) fn whole_records<'s>(&self, lesson: Lesson<'_, 's>, rows: &[&Sighting<'s>]) -> Material<'s> {
        let (Lesson { field: (record, _), unknown, arena, .. }, variables) =
            (lesson, self.variables_around(lesson.field.0));
        let row = |row: &&Sighting<'s>| {
            let frame = arena.alloc_slice_copy(row.frame);
            for &(_, index) in unknown.iter().filter(|field| field.0 == record) {
                frame[0] =
                    frame[0].with_part(Step::Field(0, index), row.given.fields()[index as usize], arena);
            }
            Row { frame, view: Value::NONE }
        };
        let mut table = Table::new(rows.iter().map(row).collect(), arena);
        let is_offered =
            |own: &Binding| [NEW, OLD, PARENT].contains(&own.slot) || usize::from(own.slot) >= NAMES.len();
        let near = table.add_atoms(variables.into_iter().filter(is_offered), NEAR);
        Material { near, far: Vec::new(), table }
    }

    /// The parts of those, and of its neighbours.
    pub(super) fn surroundings<'s>(
        &self,
        Lesson { field: (record, field), unknown, arena, .. }: Lesson<'_, 's>,
        rows: &[&Sighting<'s>],
    ) -> Material<'s> {
        let (task, types, count) = (self.sketch.task, self.sketch.types, Types::USIZE);
        let variables = self.variables_around(record);
        let parent = variables[usize::from(PARENT)].ty();
        let is_known =
            |place: &Binding| match (NAMES.get(usize::from(place.slot)).copied(), place.path.first()) {
                _ if place.path.iter().any(|step| matches!(step, Step::Item(_))) => false,
                (Some(_), None) => [count, Types::BOOL].contains(&place.ty()),
                (Some("new"), Some(&Step::Field(_, index))) => !unknown.contains(&(record, index)),
                (Some("greatest"), Some(&step)) => {
                    step == Step::Field(0, field) && matches!(types[place.ty()], Type::Int(_))
                }
                // Only where a rule changes the parent's field do its two values differ.
                (Some("old_parent"), Some(&Step::Field(_, index))) => {
                    let field =
                        |row: &Sighting<'s>, slot: u16| row.frame[usize::from(slot)].fields()[index as usize];
                    types.item(place.ty()).is_none()
                        && rows.iter().any(|row| !field(row, PARENT).equals(field(row, place.slot)))
                }
                _ => true,
            };
        let places = |names: &[&str], depth| {
            let named = names.iter().filter_map(|name| NAMES.iter().position(|own| own == name));
            named
                .flat_map(|slot| with_parts(&variables[slot], depth, types))
                .filter(is_known)
                .collect::<Vec<_>>()
        };
        let is_new = rows.iter().all(|sighting| sighting.fate == Fate::New);
        let fixed =
            variables[NAMES.len()..].iter().flat_map(|param| with_parts(param, 2, types)).filter(is_known);
        let near = [places(&["new"], 2), fixed.collect(), places(if is_new { &[] } else { &["old"] }, 2)];
        let mut far = Vec::new();
        if record != task.source_type || parent == record {
            far = places(&["index", "previous", "greatest", "parent", "old_parent"], 1);
        }
        // A count of new items is of use to a counter: one in the parent, or in the record itself.
        let has_counter = far.iter().any(|place| NAMES[usize::from(place.slot)] == "old_parent");
        let has_added = rows.iter().any(|row| row.frame[usize::from(ADDED)].int() != Some(0));
        far.extend(places(if has_counter { &["added_before"] } else { &[] }, 0));
        far.extend(places(if has_added { &["added"] } else { &[] }, 0));
        let mut table = Table::new(rows.iter().map(|row| row.row()).collect(), arena);
        let (near, mut far) = (table.add_atoms(near.concat(), NEAR), table.add_atoms(far, FAR));
        // In short examples, many a flag is set on just the first item by chance.
        far.extend(table.add_atoms(places(if is_new { &["is_alone"] } else { &[] }, 0), EXAMPLE_VALUE));
        Material { near, far, table }
    }
}
