//! Learns how hidden fields change with an edit, from those in which a result differs from its example.

use synbit_runtime::Arena;
use synbit_runtime::program::slots::{ADDED, GREATEST, NAMES, NEW, OLD, PARENT};
use synbit_runtime::program::{Fate, Place, Step};
use synbit_runtime::upkeep::parent_of;
use synbit_runtime::value::Value;

use super::Search;
use super::enumerate::{Asked, EXAMPLE_VALUE, FAR, NEAR, Reach};
use super::replacements::is_example_data;
use super::rules::Material;
use super::sightings::{Field, Sighting};
use super::terms::{Row, Table, with_parts};
use super::trial::Trial;
use crate::core_lang::{Arm, Expr, ExprKind, Pattern, Type, Types, VarId, Variable};
use crate::examples::Edit;
use crate::fillings::{Fill, Fillings, Rule};
use crate::sketch::Binding;

/// What is known while the rule for one field is sought.
#[derive(Clone, Copy)]
struct Lesson<'l, 's> {
    field: Field,
    /// The fields that have no rule yet, and so cannot be read.
    unknown: &'l [Field],
    arena: &'s Arena,
    with_rivals: bool,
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
        let (task, hole) = (self.sketch.task, self.sketch.upkeep);
        fillings.get(hole).is_none().then_some(())?;
        let (mut fields, sightings) = self.sightings(trial, examples, arena)?;
        let (mut rules, mut rivals) = (Vec::new(), Vec::new());
        // One field may follow from another, which then has to come first.
        while !fields.is_empty() {
            let (field, found) = fields.iter().find_map(|&field| {
                Some((
                    field,
                    self.rules_for(Lesson { field, unknown: &fields, arena, with_rivals }, &sightings)?,
                ))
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
        let subject = (task.source_type, self.sketch.arena.alloc_str(task.key_name()));
        Some(all.map(|rules| fillings.with(hole, Fill::Upkeep(subject, rules))).collect())
    }

    /// The rules that together give the field in every sighting, each with its rivals.
    fn rules_for<'s>(
        &mut self,
        lesson: Lesson<'_, 's>,
        sightings: &[Sighting<'s>],
    ) -> Option<Vec<Vec<Rule<'a>>>>
    where
        'a: 's,
    {
        use Fate::{Edited, New, Same};
        let own = || sightings.iter().filter(|sighting| sighting.ty == lesson.field.0);
        let needs =
            |fate: Fate| own().any(|sighting| sighting.fate == fate && sighting.is_wrong(lesson.field));
        // What an edit does to a record it most likely does to a new one too, but not the other way round.
        let plans: &[&[&'static [Fate]]] = match (needs(New), needs(Edited), needs(Same)) {
            (_, false, false) => &[&[&[New]]],
            (false, true, false) => &[&[&[New, Edited]], &[&[Edited]]],
            (true, true, false) => &[&[&[New, Edited]], &[&[New], &[Edited]]],
            (_, _, true) => &[&[&[New, Edited, Same]]],
        };
        let mut rule = |fates: &'static [Fate]| {
            let rows: Vec<_> = own().filter(|sighting| fates.contains(&sighting.fate)).collect();
            let material = self.surroundings(lesson, &rows);
            let plain = self.terms_for(lesson, &rows, &material, |_| true);
            let exprs =
                plain.or_else(|| (fates == [Edited]).then(|| self.on_change(lesson, &rows, &material))?)?;
            let rule = |expr: Expr| {
                let reads_lists =
                    expr.mentions(|id| [GREATEST, ADDED].contains(&material.table.atoms[id.0].slot));
                let (record, field) = lesson.field;
                Rule { record, field, fates, reads_lists, term: self.filling(expr, &material.table) }
            };
            Some(exprs.into_iter().map(rule).collect())
        };
        plans.iter().find_map(|plan| plan.iter().map(|fates| rule(fates)).collect())
    }

    /// Terms that give the field in the `rows` that count, the best first.
    fn terms_for<'s>(
        &mut self,
        Lesson { field, with_rivals, .. }: Lesson<'_, 's>,
        rows: &[&Sighting<'s>],
        material: &Material<'s>,
        counts: impl Fn(&Sighting<'s>) -> bool,
    ) -> Option<Vec<Expr>>
    where
        'a: 's,
    {
        let ty = self.sketch.types.variants(field.0)[0].fields[field.1 as usize].ty;
        let counted = || rows.iter().enumerate().filter(|(_, row)| counts(row));
        let asked: Asked<'s> = counted().map(|(index, row)| (index, row.asked(field))).collect();
        let changed: Vec<_> = counted()
            .map(|(_, row)| row)
            .filter(|row| row.fate != Fate::New && row.is_wrong(field))
            .collect();
        let is_new = rows.iter().all(|row| row.fate == Fate::New);
        let constant = self.constant_rule(asked.first().map(|_| &asked)?, ty);
        let best = match &constant {
            Some(flag) if matches!(&flag.kind, ExprKind::Construct(_, parts) if parts.is_empty()) => {
                flag.clone()
            }
            // One changed number or text is more likely a slip in the example than a rule.
            _ if !is_new && changed.len() < 2 => return None,
            _ => {
                let rule = self.rule(&asked, ty, material, true)?;
                let is_relative =
                    is_new && rule.mentions(|id| material.table.prices[id.0] == FAR) && !rule.is_place();
                next_free(&asked, material)
                    .filter(|_| {
                        is_relative && !rule.mentions(|id| material.table.atoms[id.0].slot > GREATEST)
                    })
                    .unwrap_or(rule)
            }
        };
        let is_data =
            |row: &&&Sighting<'s>| is_example_data(row.given.fields()[field.1 as usize], row.asked(field));
        if Some(&best) == constant.as_ref() && changed.iter().any(is_data) {
            return None;
        }
        let mut rivals = Vec::new();
        if with_rivals && (best.mentions(|_| true) || is_new) {
            let reach = Reach::for_rivals_of(self.literals.price(&best, Some(&material.table)), ty);
            // A new record that has a number in common with its neighbour is no news.
            let mut atoms = material.atoms();
            atoms.retain(|atom| constant.is_none() || !atom.gives(&asked, ty) || ty == Types::USIZE);
            rivals = self.enumerate((&asked, ty), &atoms, &material.table, reach);
            rivals.retain(|rival| *rival != best);
        }
        Some([vec![best], rivals].concat())
    }

    /// Terms that leave the field as it is unless one other field has changed.
    fn on_change<'s>(
        &mut self,
        lesson: Lesson<'_, 's>,
        rows: &[&Sighting<'s>],
        material: &Material<'s>,
    ) -> Option<Vec<Expr>>
    where
        'a: 's,
    {
        let ((record, own), atoms) = (lesson.field, &material.table.atoms);
        let read = |slot, index| {
            let atom = atoms.iter().find(|atom| atom.slot == slot && atom.path == [Step::Field(0, index)]);
            atom.map(|atom| atom.variable.expr())
        };
        (0..self.sketch.types.variants(record)[0].fields.len() as u32).find_map(|index| {
            let has_changed = |row: &Sighting<'s>| row.has_changed((record, index));
            let test = Expr::apply("ne", [read(NEW, index)?, read(OLD, index)?], Types::BOOL);
            let (others, old) = (rows.iter().filter(|row| !has_changed(row)), read(OLD, own)?);
            (others.clone().count() > 0 && others.clone().all(|row| !row.is_wrong(lesson.field)))
                .then_some(())?;
            let guarded = |term: Expr| {
                let arms = [(Some(test.clone()), term), (None, old.clone())];
                let arms = arms.map(|(guard, body)| Arm::plain(Pattern::Any, guard, body));
                ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), arms.into()).typed(old.ty)
            };
            Some(self.terms_for(lesson, rows, material, has_changed)?.into_iter().map(guarded).collect())
        })
    }

    fn surroundings<'s>(
        &self,
        Lesson { field: (record, field), unknown, arena, .. }: Lesson<'_, 's>,
        rows: &[&Sighting<'s>],
    ) -> Material<'s> {
        let (task, types, count) = (self.sketch.task, self.sketch.types, Types::USIZE);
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
        let variables: Vec<_> = (0..Place::VIEW).zip(slots).map(bind).collect();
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
        let mut table =
            Table::new(rows.iter().map(|row| Row { frame: row.frame, view: Value::NONE }).collect(), arena);
        let (near, mut far) = (table.add_atoms(near.concat(), NEAR), table.add_atoms(far, FAR));
        // In short examples, many a flag is set on just the first item by chance.
        far.extend(table.add_atoms(places(if is_new { &["is_alone"] } else { &[] }, 0), EXAMPLE_VALUE));
        Material { near, far, table }
    }
}

/// The greatest so far plus one constant, if that gives what is asked. In a list that rises, the item before or the
/// index would do as well, but only this never gives a number twice.
fn next_free(asked: &Asked<'_>, material: &Material<'_>) -> Option<Expr> {
    let is_greatest = |id: VarId| material.table.atoms[id.0].slot == GREATEST;
    let greatest = material.far.iter().find(|column| column.expr.mentions(is_greatest))?;
    let mut steps = asked.iter().map(|&(row, value)| value.int()?.checked_sub(greatest.values[row]?.int()?));
    let (step, ty) = (steps.next()??, greatest.expr.ty);
    (step > 0 && steps.all(|own| own == Some(step)))
        .then(|| Expr::apply("add", [greatest.expr.clone(), Expr::int(step, ty)], ty))
}
