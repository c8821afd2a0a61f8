//! Learns how hidden fields change with an edit, from those in which a result differs from its example.

use synbit_runtime::program::{Fate, Place, Step};
use synbit_runtime::upkeep::{Evaluate, Keeper, Situation};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Evaluator, with_stack};

use super::Search;
use super::enumerate::{Asked, EXAMPLE_VALUE, FAR, NEAR, Reach};
use super::replacements::is_example_data;
use super::rules::Material;
use super::terms::{Row, Table, with_parts};
use super::trial::Trial;
use crate::core_lang::{Expr, ExprKind, Type, TypeId, Types, VarId, Variable};
use crate::examples::Edit;
use crate::fillings::{Fill, Fillings, Rule};
use crate::limits::EXAMPLE;
use crate::sketch::Binding;
use crate::values::parts;

/// More fields than this are not kept up, but wrong.
const MOST_FIELDS: usize = 6;
/// The names of the slots of [`Situation::frame`].
const SURROUNDINGS: [&str; 6] = ["self", "old", "index", "previous", "greatest", "parent"];
const GREATEST: u16 = 4;

/// A field of a type of records.
type Field = (TypeId, u32);

/// One record of one example.
struct Sighting<'s> {
    ty: TypeId,
    fate: Fate,
    /// Its surroundings, as the example has them.
    frame: &'s [Value<'s>],
    /// What `put` has made of it.
    given: Value<'s>,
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

    fn reads_greatest(&self, record: TypeId) -> bool {
        self.keeps(record, Fate::New)
    }

    fn keep(&mut self, situation: &Situation<'_, 's>, _: Evaluate<'_, 's>) -> Value<'s> {
        let (&Situation { ty, fate, mut frame, path, is_final }, arena) = (situation, self.arena);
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
            self.sightings.push(Sighting { ty, fate, frame, given });
        }
        frame[0]
    }
}

impl<'a> Search<'_, 'a> {
    /// The candidate with a rule for each field that its results get wrong; `with_rivals`, also with each runner-up.
    pub(super) fn deduce_upkeep<'s>(
        &mut self,
        fillings: &Fillings<'a>,
        trial: &Trial<'s>,
        examples: &[Edit<'a>],
        arena: &'s Arena,
        with_rivals: bool,
    ) -> Option<Vec<Fillings<'a>>>
    where
        'a: 's,
    {
        let (source, hole) = (self.sketch.task.source_type, self.sketch.upkeep);
        if fillings.get(hole).is_some() || examples.iter().any(|edit| edit.source_type != source) {
            return None;
        }
        let (mut fields, mut results, mut sightings) = (Vec::new(), Vec::new(), Vec::new());
        for (run, edit) in trial.runs.iter().zip(examples) {
            let Some(updated) = edit.updated else { continue };
            let result = *run.result.as_ref().ok()?;
            blame([result, updated], source, None, self.sketch.types, &mut fields)?;
            results.push((edit, result));
        }
        (1..=MOST_FIELDS).contains(&fields.len()).then_some(())?;
        for (edit, result) in results {
            let mut onlooker = Onlooker { fields: &fields, edit, result, arena, sightings: &mut sightings };
            let mut evaluator = Evaluator::new(self.program, self.opaques, arena, EXAMPLE);
            evaluator.show_records(&mut onlooker, source, [edit.source, result]).then_some(())?;
        }
        let (mut rules, mut rivals) = (Vec::new(), Vec::new());
        // One field may follow from another, which then has to come first.
        while !fields.is_empty() {
            let (field, found) = (fields.iter()).find_map(|&field| {
                Some((field, self.rules_for(field, &fields, &sightings, arena, with_rivals)?))
            })?;
            fields.retain(|other| *other != field);
            for mut alternatives in found {
                rules.push(alternatives.remove(0));
                rivals.extend(alternatives.into_iter().map(|rival| (rules.len() - 1, rival)));
            }
        }
        let with_rival = |(index, rival)| {
            let mut rules = rules.clone();
            rules[index] = rival;
            rules
        };
        let all = std::iter::once(rules.clone()).chain(rivals.into_iter().map(with_rival));
        Some(all.map(|rules| fillings.with(hole, Fill::Upkeep(source, rules))).collect())
    }

    /// The rules that together give `field` in every sighting, each with its rivals. None reads an `unknown` field.
    fn rules_for<'s>(
        &mut self,
        field: Field,
        unknown: &[Field],
        sightings: &[Sighting<'s>],
        arena: &'s Arena,
        with_rivals: bool,
    ) -> Option<Vec<Vec<Rule<'a>>>>
    where
        'a: 's,
    {
        use Fate::{Edited, New, Same};
        let own: Vec<_> = sightings.iter().filter(|sighting| sighting.ty == field.0).collect();
        let is_wrong = |sighting: &&&Sighting<'s>| {
            !sighting.given.fields()[field.1 as usize].equals(sighting.asked(field))
        };
        let needs = |fate: Fate| own.iter().filter(is_wrong).any(|sighting| sighting.fate == fate);
        // What an edit does to a record it most likely does to a new one too, but not the other way round.
        let plans: &[&[&'static [Fate]]] = match (needs(New), needs(Edited), needs(Same)) {
            (_, false, false) => &[&[&[New]]],
            (false, true, false) => &[&[&[New, Edited]], &[&[Edited]]],
            (true, true, false) => &[&[&[New, Edited]], &[&[New], &[Edited]]],
            (_, _, true) => &[&[&[New, Edited, Same]]],
        };
        let changed: Vec<_> = own.iter().filter(is_wrong).filter(|sighting| sighting.fate != New).collect();
        let ty = self.sketch.types.variants(field.0)[0].fields[field.1 as usize].ty;
        let mut rule = |fates: &'static [Fate]| {
            let rows: Vec<_> =
                own.iter().copied().filter(|sighting| fates.contains(&sighting.fate)).collect();
            let asked: Asked<'s> = rows.iter().map(|sighting| sighting.asked(field)).enumerate().collect();
            let material = self.surroundings(field.0, unknown, &rows, arena);
            let constant = self.constant_rule(asked.first().map(|_| &asked)?, ty);
            let flag = constant
                .clone()
                .filter(|value| matches!(&value.kind, ExprKind::Construct(_, parts) if parts.is_empty()));
            // One changed number or text is more likely a slip in the example than a rule.
            let is_slip = fates != [New] && changed.len() < 2;
            let best =
                flag.or_else(|| if is_slip { None } else { self.rule(&asked, ty, &material, true) })?;
            let is_data = |sighting: &&&Sighting<'s>| {
                is_example_data(sighting.given.fields()[field.1 as usize], sighting.asked(field))
            };
            if Some(&best) == constant.as_ref() && changed.iter().any(is_data) {
                return None;
            }
            let mut exprs = vec![best];
            let price = self.literals.price(&exprs[0], Some(&material.table));
            if with_rivals && (exprs[0].mentions(|_| true) || fates == [New]) {
                let reach = if price > EXAMPLE_VALUE { Reach::LONG } else { Reach { price, ..Reach::SHORT } };
                // A new record that has a number in common with its neighbour is no news.
                let mut atoms = material.atoms();
                atoms.retain(|atom| constant.is_none() || !atom.gives(&asked, ty) || ty == Types::USIZE);
                let rivals = self.enumerate((&asked, ty), &atoms, &material.table, reach);
                exprs.extend(rivals.into_iter().filter(|rival| *rival != exprs[0]).collect::<Vec<_>>());
            }
            let rule = |expr: Expr| {
                let reads_greatest = expr.mentions(|id| material.table.atoms[id.0].slot == GREATEST);
                Rule {
                    record: field.0,
                    field: field.1,
                    fates,
                    reads_greatest,
                    term: self.filling(expr, &material.table),
                }
            };
            Some(exprs.into_iter().map(rule).collect())
        };
        plans.iter().find_map(|plan| plan.iter().map(|fates| rule(fates)).collect())
    }

    fn surroundings<'s>(
        &self,
        record: TypeId,
        unknown: &[Field],
        rows: &[&Sighting<'s>],
        arena: &'s Arena,
    ) -> Material<'s> {
        let (task, types) = (self.sketch.task, self.sketch.types);
        let parent = self.program.parent_of(record, task.source_type).unwrap_or(Types::UNIT);
        let slots = SURROUNDINGS.into_iter().zip([record, record, Types::USIZE, record, record, parent]);
        let params =
            task.functions[task.entry.0].params.iter().zip(&task.fixed).filter(|(_, is_fixed)| **is_fixed);
        let slots = slots.chain(params.map(|(param, _)| (param.name.as_str(), param.ty)));
        let bind = |(slot, (name, ty)): (u16, (&str, _))| {
            Binding::new(&Variable { id: VarId(0), name: name.into(), ty }, slot, false)
        };
        let variables: Vec<_> = (0..Place::VIEW).zip(slots).map(bind).collect();
        let is_known = |place: &Binding| match (place.slot, place.path.first()) {
            (0, Some(&Step::Field(_, index))) => !unknown.contains(&(record, index)),
            (0 | 1 | 3 | 4 | 5, None) => false,
            _ => !place.path.iter().any(|step| matches!(step, Step::Item(_))),
        };
        let places = |slots: Vec<usize>, depth| {
            slots
                .into_iter()
                .flat_map(|slot| with_parts(&variables[slot], depth, types))
                .filter(is_known)
                .collect::<Vec<_>>()
        };
        let is_new = rows.iter().all(|sighting| sighting.fate == Fate::New);
        let near = [0].into_iter().chain(SURROUNDINGS.len()..variables.len()).chain((!is_new).then_some(1));
        let is_in_list = rows.iter().any(|sighting| sighting.ty != task.source_type || parent == record);
        let mut far = places(if is_in_list { vec![4, 2, 3, 5] } else { Vec::new() }, 1);
        far.retain(|place| place.slot != GREATEST || matches!(types[place.ty()], Type::Int(_)));
        let mut table =
            Table::new(rows.iter().map(|row| Row { frame: row.frame, view: Value::NONE }).collect(), arena);
        Material {
            near: table.add_atoms(places(near.collect(), 2), NEAR),
            far: table.add_atoms(far, FAR),
            table,
        }
    }
}

impl<'s> Sighting<'s> {
    fn asked(&self, field: Field) -> Value<'s> {
        self.frame[0].fields()[field.1 as usize]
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
