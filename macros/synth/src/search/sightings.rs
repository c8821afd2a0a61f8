//! The fields in which a candidate's results differ from the examples, and each record that has such a field.

use synbit_runtime::program::{Fate, Step};
use synbit_runtime::upkeep::{Evaluate, Keeper, Situation};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Evaluator, with_stack};

use super::Search;
use super::terms::Row;
use super::trial::Trial;
use crate::core_lang::{TypeId, Types};
use crate::examples::Edit;
use crate::limits::EXAMPLE;
use crate::values::parts;

/// More fields than this are not kept up, but wrong.
const MOST_FIELDS: usize = 6;

/// A field of a type of records.
pub type Field = (TypeId, u32);

/// One record of one example.
pub struct Sighting<'s> {
    pub example: usize,
    pub ty: TypeId,
    pub fate: Fate,
    /// Its surroundings, as the example has them.
    pub frame: &'s [Value<'s>],
    /// What `put` has made of it.
    pub given: Value<'s>,
}

/// Notes each record, and goes on with the example's values for its `fields`.
struct Onlooker<'o, 's> {
    fields: &'o [Field],
    edit: &'o Edit<'s>,
    result: Value<'s>,
    arena: &'s Arena,
    sightings: &'o mut Vec<Sighting<'s>>,
}

impl<'s> Keeper<'s> for Onlooker<'_, 's> {
    fn keeps(&self, record: TypeId, _: Fate) -> bool {
        self.fields.iter().any(|field| field.0 == record)
    }

    fn reads_lists(&self, record: TypeId) -> bool {
        self.keeps(record, Fate::New)
    }

    fn keep(&mut self, situation: &Situation<'_, 's>, _: Evaluate<'_, 's>) -> Value<'s> {
        let (&Situation { ty, fate, mut frame, path, is_final, .. }, arena) = (situation, self.arena);
        let here = |whole: Value<'s>| path.iter().try_fold(whole, |value, &step| value.part(step, arena));
        let Some((expected, given)) = self.edit.updated.and_then(here).zip(here(self.result)) else {
            return frame[0];
        };
        for &(_, index) in self.fields.iter().filter(|field| field.0 == ty) {
            let value = expected.fields()[index as usize];
            if is_final || !given.fields()[index as usize].equals(value) {
                frame[0] = frame[0].with_part(Step::Field(0, index), value, arena);
            }
        }
        if is_final {
            let frame = arena.alloc_slice_copy(&[&frame[..], &self.edit.fixed].concat());
            self.sightings.push(Sighting { example: self.edit.index, ty, fate, frame, given });
        }
        frame[0]
    }
}

impl<'s> Sighting<'s> {
    pub fn asked(&self, field: Field) -> Value<'s> {
        self.frame[0].fields()[field.1 as usize]
    }

    pub fn is_wrong(&self, field: Field) -> bool {
        !self.given.fields()[field.1 as usize].equals(self.asked(field))
    }

    pub fn row(&self) -> Row<'s> {
        Row { frame: self.frame, view: Value::NONE }
    }

    /// The fields in which `put` has changed the record.
    pub fn edited_fields(&self) -> Vec<usize> {
        let olds = self.frame[1].fields();
        (0..olds.len()).filter(|&index| !olds[index].equals(self.given.fields()[index])).collect()
    }

    pub fn has_changed(&self, field: Field) -> bool {
        !self.frame[1].fields()[field.1 as usize].equals(self.asked(field))
    }
}

impl<'a> Search<'_, 'a> {
    pub(super) fn sightings<'s>(
        &self,
        trial: &Trial<'s>,
        examples: &[Edit<'a>],
        arena: &'s Arena,
    ) -> Option<(Vec<Field>, Vec<Sighting<'s>>)>
    where
        'a: 's,
    {
        let source = self.sketch.task.source_type;
        let (mut fields, mut results, mut sightings) = (Vec::new(), Vec::new(), Vec::new());
        for (run, edit) in trial.runs.iter().zip(examples) {
            let Some(updated) = edit.updated else { continue };
            let result = *run.result.as_ref().ok().filter(|_| edit.source_type == source)?;
            blame([result, updated], source, None, self.sketch.types, &mut fields)?;
            results.push((edit, result));
        }
        let is_stated = |&(record, index): &Field| {
            let (task, field) = (self.sketch.task, (record, Step::Field(0, index)));
            task.rules
                .iter()
                .any(|rule| rule.fields.iter().any(|(path, _)| rule.target(path, &task.types).0 == field))
        };
        ((1..=MOST_FIELDS).contains(&fields.len()) && !fields.iter().any(is_stated)).then_some(())?;
        for (edit, result) in results {
            sightings.extend(self.sightings_in(edit, result, &fields, arena)?);
        }
        Some((fields, sightings))
    }

    /// The records with one of the `fields` that `put` has touched in making `result`.
    pub(super) fn sightings_in<'s>(
        &self,
        edit: &Edit<'s>,
        result: Value<'s>,
        fields: &[Field],
        arena: &'s Arena,
    ) -> Option<Vec<Sighting<'s>>>
    where
        'a: 's,
    {
        let (task, mut sightings) = (self.sketch.task, Vec::new());
        let mut onlooker = Onlooker { fields, edit, result, arena, sightings: &mut sightings };
        let mut evaluator = Evaluator::new(self.program, self.opaques, arena, EXAMPLE);
        evaluator.show_records(&mut onlooker, task.source_type, [edit.source, result])?;
        Some(sightings)
    }
}

/// Adds the innermost field around each place where the two values differ. Fails if there is one outside any record.
fn blame<'s>(
    [given, asked]: [Value<'s>; 2],
    ty: TypeId,
    around: Option<Field>,
    types: &Types,
    fields: &mut Vec<Field>,
) -> Option<()> {
    if given.equals(asked) {
        return Some(());
    }
    let [these, those] = [given, asked].map(|value| parts(value, ty, types));
    if these.is_empty() || !these.iter().map(|part| part.0).eq(those.iter().map(|part| part.0)) {
        return around.map(|field| fields.extend((!fields.contains(&field)).then_some(field)));
    }
    (0..).zip(these.into_iter().zip(those)).try_for_each(|(index, ((_, this, part), (_, that, _)))| {
        let around = if types.variants(ty).len() == 1 { Some((ty, index)) } else { around };
        with_stack(|| blame([this, that], part, around, types, fields))
    })
}
