//! Rules that only a change of certain fields sets off.

use synbit_runtime::program::slots::{NEW, OLD};
use synbit_runtime::program::{Fate, Step};

use super::Search;
use super::enumerate::Reach;
use super::rules::{Material, is_partial};
use super::sightings::Sighting;
use super::upkeep::Lesson;
use crate::core_lang::{Arm, Expr, ExprKind, Pattern, Types};
use crate::fillings::{Rule, Term};

impl<'a> Search<'_, 'a> {
    /// The `plain` rules for these edited records, or those with a trigger if that explains the examples better.
    pub(super) fn or_triggered<'s>(
        &mut self,
        plain: Option<Vec<Rule<'a>>>,
        lesson: Lesson<'_, 's>,
        rows: &[&Sighting<'s>],
        material: &Material<'s>,
    ) -> Option<Vec<Rule<'a>>>
    where
        'a: 's,
    {
        let Some(mut plain) = plain else { return self.triggered(lesson, rows, material) };
        let term = plain[0].term.clone();
        let mut set = rows.iter().filter(|row| row.is_wrong(lesson.field)).map(|row| row.asked(lesson.field));
        let sets_one_value = set.next().is_some_and(|first| set.all(|own| own.equals(first)));
        let is_doubtful = is_partial(&term.core, self.sketch.types)
            || matches!(term.core.kind, ExprKind::Match(..))
                && !self.literals.example_values(&term.core).is_empty();
        if term.core.has_call() || term.reads.is_empty() || !(sets_one_value || is_doubtful) {
            return Some(plain);
        }
        let Some(triggered) = self.triggered(lesson, rows, material) else { return Some(plain) };
        let (fields, value) = triggered[0].trigger.as_ref()?;
        let reads = |slot, field| {
            term.reads.iter().any(|own| own.slot == slot && own.path.first() == Some(&Step::Field(0, field)))
        };
        if is_only_another_form(&term, fields, lesson.field.1) && value.reads.is_empty() && !is_doubtful {
            plain[0].trigger.clone_from(&triggered[0].trigger);
            return Some(plain);
        }
        // A short formula over what has changed is no less plain than a trigger.
        let is_formula = fields.iter().any(|&field| reads(NEW, field))
            && (!value.reads.is_empty()
                || term.price <= Reach::SHORT.price && !fields.iter().any(|&field| reads(OLD, field)));
        Some(if is_formula && !is_doubtful { plain } else { triggered })
    }

    /// Rules that leave the field as it is unless one other field has changed, or else one of several.
    fn triggered<'s>(
        &mut self,
        lesson: Lesson<'_, 's>,
        rows: &[&Sighting<'s>],
        material: &Material<'s>,
    ) -> Option<Vec<Rule<'a>>>
    where
        'a: 's,
    {
        let ((record, own), atoms) = (lesson.field, &material.table.atoms);
        let read = |slot, index| {
            let atom = atoms.iter().find(|atom| atom.slot == slot && atom.path == [Step::Field(0, index)]);
            atom.map(|atom| atom.variable.expr())
        };
        let test = |index| Some(Expr::apply("ne", [read(NEW, index)?, read(OLD, index)?], Types::BOOL));
        let readable = (0..self.sketch.types.variants(record)[0].fields.len() as u32)
            .filter(|&index| test(index).is_some());
        let (set, kept): (Vec<&Sighting<'s>>, Vec<_>) =
            rows.iter().partition(|row| row.is_wrong(lesson.field));
        let is_against = |row: &&Sighting<'s>| {
            set.iter().any(|own| !own.asked(lesson.field).equals(row.asked(lesson.field)))
        };
        let is_involved = |&index: &u32| {
            let has_changed = |row: &&Sighting<'s>| row.has_changed((record, index));
            set.iter().any(has_changed)
                && !kept.iter().copied().filter(has_changed).any(|row| is_against(&row))
        };
        let several: Vec<_> = readable.clone().filter(is_involved).collect();
        let mut triggers = readable.map(|index| vec![index]).chain((several.len() > 1).then_some(several));
        let old = read(OLD, own)?;
        triggers.find_map(|fields| {
            let is_set_off =
                |row: &Sighting<'s>| fields.iter().any(|&index| row.has_changed((record, index)));
            (set.iter().all(|row| is_set_off(row)) && kept.iter().any(|row| !is_set_off(row)))
                .then_some(())?;
            let either = |left, right| ExprKind::Or(Box::new(left), Box::new(right)).typed(Types::BOOL);
            let condition = fields.iter().filter_map(|&index| test(index)).reduce(either)?;
            let values = self.terms_for(lesson, rows, material, is_set_off)?;
            let rule = |value: Expr| {
                let arms = [(Some(condition.clone()), value.clone()), (None, old.clone())];
                let arms = arms.map(|(guard, body)| Arm::plain(Pattern::Any, guard, body));
                let guarded = ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), arms.into()).typed(old.ty);
                let trigger = Some((fields.clone(), self.filling(value, &material.table)));
                Rule {
                    record,
                    field: own,
                    fates: &[Fate::Edited],
                    term: self.filling(guarded, &material.table),
                    trigger,
                }
            };
            Some(values.into_iter().map(rule).collect())
        })
    }
}

/// Whether `term` reads just what a trigger would: the field's old value, and both values of each of the `fields`.
fn is_only_another_form(term: &Term<'_>, fields: &[u32], own: u32) -> bool {
    let mut places = fields.iter().flat_map(|&field| [(NEW, field), (OLD, field)]).chain([(OLD, own)]);
    let reads = |(slot, field)| {
        term.reads.iter().any(|read| read.slot == slot && read.path == [Step::Field(0, field)])
    };
    term.reads.len() == 2 * fields.len() + 1 && places.all(reads)
}
