//! Whether the examples settle the rules that the search has learned from them.

use std::collections::BTreeSet;

use synbit_runtime::program::slots::OLD;
use synbit_runtime::program::{Fate, Step};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Evaluator, usual_edits};

use super::Search;
use super::enumerate::Reach;
use super::rules::is_partial;
use super::sightings::{Field, Sighting};
use super::terms::Row;
use crate::core_lang::ExprKind;
use crate::examples::Edit;
use crate::fillings::{Fill, Fillings, Rule, Term};
use crate::limits;
use crate::sketch::Binding;
use crate::values::size;

/// A learned rule, and what the examples lack for it.
pub struct Unsettled<'a> {
    pub rule: Rule<'a>,
    pub lack: Lack,
    /// Whether an example has it set the field of a new record.
    pub has_met_new_records: bool,
    /// The fields that are edited wherever an example shows its effect, if others could be too.
    pub edited: Vec<usize>,
}

#[derive(Clone)]
pub enum Lack {
    SecondExample,
    /// Another value of this variable.
    Variety(Binding),
    SomeVariant,
    /// A second example for some arm of a table over the field's own old value.
    SecondTransition,
    /// An edit of these fields of the view alone.
    Edits(Vec<String>),
    /// One that tells it from a rival.
    Decision,
}

impl<'a> Search<'_, 'a> {
    /// The rules of `fit` that are not settled. `disputed` is a term that has a rival.
    pub fn unsettled(&mut self, fit: &Fillings<'a>, disputed: Option<&Term<'a>>) -> Vec<Unsettled<'a>> {
        let arena = Arena::new();
        let mut found = self.unsettled_seeds(fit, disputed, &arena);
        let Some(Fill::Upkeep(_, rules)) = fit.get(self.sketch.upkeep) else { return found };
        let (base, examples) = (fit.without(self.sketch.upkeep), self.examples.clone());
        let trial = self.trial(&base, &examples, &arena, false);
        let Some((_, sightings)) = self.sightings(&trial, &examples, &arena) else { return found };
        for rule in rules.iter().filter(|rule| rule.fates != [Fate::New] || !rule.term.reads.is_empty()) {
            let own: Vec<_> = sightings
                .iter()
                .filter(|row| row.ty == rule.record && rule.fates.contains(&row.fate))
                .collect();
            let shown = || own.iter().filter(|row| row.is_wrong((rule.record, rule.field)));
            let value = rule.trigger.as_ref().map_or(&rule.term, |(_, value)| value);
            let rows: Vec<_> = own.iter().map(|row| row.row()).collect();
            let untried = self.untried_edits(&base, rule, &own, &arena);
            let lack = self
                .lack_of_evidence(value, &rows, &shown().map(|row| row.example).collect(), &arena)
                .or_else(|| is_own_table(rule, value, shown().count()).then_some(Lack::SecondTransition))
                .or_else(|| disputed.filter(|term| term.text == rule.term.text).map(|_| Lack::Decision))
                .or(untried.clone());
            let mut edits = shown().filter(|row| row.fate == Fate::Edited).map(|row| row.edited_fields());
            let edited = edits
                .next()
                .filter(|first| untried.is_some() && edits.all(|own| own == *first))
                .unwrap_or_default();
            let has_met_new_records = shown().any(|row| row.fate == Fate::New);
            found.extend(lack.map(|lack| Unsettled {
                rule: rule.clone(),
                lack,
                has_met_new_records,
                edited,
            }));
        }
        found
    }

    /// A seed reads the view, so it is learned again as a rule for its record, which can be stated.
    fn unsettled_seeds(
        &mut self,
        fit: &Fillings<'a>,
        disputed: Option<&Term<'a>>,
        arena: &Arena,
    ) -> Vec<Unsettled<'a>> {
        let (examples, mut found) = (self.examples.clone(), Vec::new());
        if !fit.holes().into_iter().any(|hole| matches!(fit.get(hole), Some(Fill::Seeds(_)))) {
            return found;
        }
        let trial = self.trial(fit, &examples, arena, false);
        for group in self.groups(&trial, arena).into_iter().filter(|group| !group.is_replacing) {
            let Some(term) = fit.seed(group.hole, &group.target).filter(|term| !term.reads.is_empty()) else {
                continue;
            };
            let is_disputed = disputed.is_some_and(|own| own.text == term.text);
            let lack = self.lack_of_evidence(&term, &group.rows, &group.examples, arena);
            let Some(lack) = lack.or(is_disputed.then_some(Lack::Decision)) else { continue };
            let base = fit.without_seed(group.hole, &group.target).without(self.sketch.upkeep);
            let trial = self.trial(&base, &examples, arena, false);
            self.reach = Reach::LONG;
            let relearned =
                self.deduce_upkeep(&base, &trial, &examples, arena, false).and_then(|mut all| all.pop());
            self.reach = Reach::SHORT;
            let fields = |fillings: &Fillings<'a>| match fillings.get(self.sketch.upkeep) {
                Some(Fill::Upkeep(_, rules)) => rules.clone(),
                _ => Vec::new(),
            };
            let is_known = |rule: &Rule<'a>| {
                fields(fit).iter().any(|own| (own.record, own.field) == (rule.record, rule.field))
            };
            let rules = relearned.iter().flat_map(fields).filter(|rule| !is_known(rule));
            found.extend(rules.map(|rule| Unsettled {
                rule,
                lack: lack.clone(),
                has_met_new_records: true,
                edited: Vec::new(),
            }));
        }
        found
    }

    /// `examples` are those that show the effect of the rule whose `value` this is.
    fn lack_of_evidence<'s>(
        &self,
        value: &Term<'a>,
        rows: &[Row<'s>],
        examples: &BTreeSet<usize>,
        arena: &'s Arena,
    ) -> Option<Lack> {
        let is_same_in_all = |place: &&Binding| {
            let mut values = rows.iter().filter_map(|row| row.read(place, arena));
            values.next().is_some_and(|first| values.all(|own| own.equals(first)))
        };
        match value.reads.iter().find(is_same_in_all) {
            _ if examples.len() < 2 => Some(Lack::SecondExample),
            Some(place) => Some(Lack::Variety(place.clone())),
            None => is_partial(&value.core, self.sketch.types).then_some(Lack::SomeVariant),
        }
    }

    /// The fields of the view whose edit reaches the rule's record in a way that no example does.
    fn untried_edits<'s>(
        &self,
        base: &Fillings<'a>,
        rule: &Rule<'a>,
        seen: &[&Sighting<'s>],
        arena: &'s Arena,
    ) -> Option<Lack>
    where
        'a: 's,
    {
        rule.fates.contains(&Fate::Edited).then_some(())?;
        let (program, field): (_, Field) = (base.applied(self.program, arena), (rule.record, rule.field));
        let example = self.examples.iter().max_by_key(|edit| size(edit.source))?;
        let evaluator = || Evaluator::new(program, self.opaques, arena, limits::for_trial(example.steps));
        let fields = &self.sketch.types.variants(rule.record)[0].fields;
        let has_key =
            |edited: &[usize]| edited.iter().any(|&index| fields[index].name == self.sketch.task.key_name());
        let edited = |row: &Sighting<'s>| {
            Some(row.edited_fields()).filter(|own| row.fate == Fate::Edited && !has_key(own))
        };
        let is_untried = |view: Value<'s>| {
            let mut run = evaluator();
            let updated = run.put_lens(&example.fixed, example.source, view).ok()?;
            run.close(&example.fixed, updated, view).ok()?;
            let sightings = self.sightings_in(
                &Edit { updated: Some(updated), ..example.clone() },
                updated,
                &[field],
                arena,
            )?;
            Some(
                sightings
                    .iter()
                    .filter_map(edited)
                    .any(|own| seen.iter().all(|row| edited(row).as_ref() != Some(&own))),
            )
        };
        let edits = usual_edits(program, evaluator().get_lens(&example.fixed, example.source).ok()?, arena);
        let untried = edits.iter().filter(|edit| edit.is_of_a_field && is_untried(edit.view) == Some(true));
        let mut places: Vec<_> =
            untried.filter_map(|edit| Some(edit.name.split_once(" = ")?.0.to_string())).collect();
        places.dedup();
        (!places.is_empty()).then_some(Lack::Edits(places))
    }
}

/// Whether `value` only looks the field's old variant up, with an arm for each change. That fits any examples.
fn is_own_table(rule: &Rule<'_>, value: &Term<'_>, changes: usize) -> bool {
    let is_own = |read: &Binding| read.slot == OLD && read.path == [Step::Field(0, rule.field)];
    matches!(&value.core.kind, ExprKind::Match(_, arms) if arms.len() >= changes)
        && value.reads.iter().all(is_own)
}
