//! Deduces the hidden parts of new values. Where a result is open, the example says what belongs there.

use std::collections::BTreeSet;

use synbit_runtime::program::{Hole, Step};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Evaluator};

use super::Search;
use super::distance::Wish;
use super::enumerate::{Asked, FAR, NEAR};
use super::rules::Material;
use super::terms::{Row, Table, view_binding, with_parts};
use super::trial::{Run, Trial};
use crate::core_lang::{Expr, ExprKind, TypeId};
use crate::examples::Edit;
use crate::fillings::{Fillings, Seed, Target};
use crate::limits::EXAMPLE;
use crate::sketch::HoleKind;
use crate::values::{constant, each_part, parts};

/// All that the examples have at one part of the values born at one hole.
pub struct Group<'s> {
    pub hole: Hole,
    pub target: Target,
    pub rows: Vec<Row<'s>>,
    pub wishes: Vec<Wish<'s>>,
    /// The examples that the rows are from.
    pub examples: BTreeSet<usize>,
    /// The new values take the place of old ones that a condition reads.
    pub is_replacing: bool,
}

impl<'s> Group<'s> {
    pub fn asked(&self) -> (Asked<'s>, TypeId) {
        (self.wishes.iter().map(|wish| wish.value).enumerate().collect(), self.wishes[0].ty)
    }
}

impl<'a> Search<'_, 'a> {
    /// The candidate with a seed for each unmet wish that follows a rule, and whether the old source holds
    /// one of the wished values.
    pub(super) fn deduce_seeds<'s>(
        &mut self,
        fillings: &Fillings<'a>,
        trial: &Trial<'s>,
        examples: &[Edit<'a>],
        arena: &'s Arena,
    ) -> Option<(Fillings<'a>, bool)>
    where
        'a: 's,
    {
        let (mut deduced, mut is_stolen) = (None::<Fillings<'a>>, false);
        let mut pending = self.groups(trial, arena);
        while let Some(group) = pending.pop() {
            let Some(unmet) = group.wishes.iter().find(|wish| !wish.is_met) else { continue };
            let Some(material) = self.material(&group, arena) else { continue };
            let rule = self.rule(&group.asked().0, unmet.ty, &material, true);
            let Some(term) = rule.and_then(|rule| self.with_general_arms(rule, &group, &material.table))
            else {
                pending.extend(by_position(group));
                continue;
            };
            for edit in examples {
                each_part(edit.source, edit.source_type, self.sketch.types, |part, ty| {
                    is_stolen |= ty == unmet.ty && part.equals(unmet.value)
                });
            }
            let is_built =
                matches!(term.kind, ExprKind::Literal(_) | ExprKind::List(_) | ExprKind::Construct(..));
            // A value that several sources all turn into is the constant of a rule.
            let is_only_source =
                |old: &Value<'s>| group.wishes.iter().flat_map(|wish| wish.old).all(|own| own.equals(*old));
            let old = unmet.old.filter(|old| group.is_replacing && is_built && is_only_source(old));
            if old.is_none() && group.is_replacing && self.restates_old_items(&term, &group) {
                continue;
            }
            let seed = match old.and_then(|old| self.replacement(group.hole, &group.target, old, unmet.value))
            {
                Some(seed) => seed,
                None => Seed { target: group.target, term: self.filling(term, &material.table) },
            };
            deduced = Some(deduced.as_ref().unwrap_or(fillings).with_seed(group.hole, seed));
        }
        deduced.map(|deduced| (deduced, is_stolen))
    }

    /// The `rule`, unless one of its arms would put an example's data in place of the user's.
    fn with_general_arms(&self, rule: Expr, group: &Group<'_>, table: &Table<'_>) -> Option<Expr> {
        let (HoleKind::Seeds { old: Some(whole), .. }, ExprKind::Match(..), true) =
            (&self.sketch.info(group.hole).kind, &rule.kind, group.is_replacing)
        else {
            return Some(rule);
        };
        let place =
            group.target.path.iter().fold(whole.clone(), |place, &step| place.part(step, self.sketch.types));
        let own = table.atoms.iter().find(|atom| atom.is_at(&place)).map(|atom| atom.variable.expr());
        let changes: Vec<_> = group.wishes.iter().filter_map(|wish| Some([wish.old?, wish.value])).collect();
        self.without_example_data(rule, &changes, own.as_ref())
    }

    /// Whether `term` spells out a list with values that an example's source had before the edit.
    fn restates_old_items(&self, term: &Expr, group: &Group<'_>) -> bool {
        let (types, values) = (self.sketch.types, self.literals.example_values(term));
        let mut is_restated = false;
        for (old, ty) in group.wishes.iter().filter_map(|wish| Some((wish.old?, wish.ty))) {
            each_part(old, ty, types, |part, ty| {
                is_restated |= part.data().is_none()
                    && !part.is_list()
                    && constant(part, ty, types).is_some_and(|own| values.contains(&&own))
            });
        }
        is_restated && term.any(&mut |part| matches!(part.kind, ExprKind::List(_)))
    }

    /// The fit, with a seed that keeps the old value wherever all examples do. Otherwise a zero or a constant
    /// that happens to equal an example's old value would replace the user's.
    pub(super) fn keeping_old_values(&mut self, fit: Fillings<'a>, examples: &[Edit<'a>]) -> Fillings<'a> {
        if !self.has_met_old_values {
            return fit;
        }
        let (arena, mut keeping) = (Arena::new(), None::<Fillings<'a>>);
        let trial = self.trial(&fit, examples, &arena, false);
        for group in self.groups(&trial, &arena) {
            let HoleKind::Seeds { old: Some(old), .. } = &self.sketch.info(group.hole).kind else { continue };
            if !group.wishes.iter().all(|wish| wish.old.is_some_and(|old| old.equals(wish.value))) {
                continue;
            }
            let ((asked, ty), mut table) = (group.asked(), Table::new(group.rows, &arena));
            let near = table.add_atoms(with_parts(old, 2, self.sketch.types), NEAR);
            if let Some(column) = near.into_iter().find(|column| column.gives(&asked, ty)) {
                let seed = Seed { target: group.target, term: self.filling(column.expr, &table) };
                keeping = Some(keeping.as_ref().unwrap_or(&fit).with_seed(group.hole, seed));
            }
        }
        keeping.filter(|keeping| self.meets(keeping, examples)).unwrap_or(fit)
    }

    /// A wish for a value that replaces another, less the fields that a switch of variant carries over anyway.
    fn with_replaced<'s>(&self, wish: &Wish<'s>, run: &Run<'s>, arena: &'s Arena) -> Wish<'s>
    where
        'a: 's,
    {
        let replaced = run.log.replaced[wish.birth];
        let Some(old) =
            replaced.and_then(|old| wish.path.iter().try_fold(old, |old, &step| old.part(step, arena)))
        else {
            return wish.clone();
        };
        let value =
            Evaluator::new(self.program, self.opaques, arena, EXAMPLE).less_carried(old, wish.value, wish.ty);
        Wish { value, old: Some(old), ..wish.clone() }
    }

    pub(super) fn groups<'s>(&self, trial: &Trial<'s>, arena: &'s Arena) -> Vec<Group<'s>>
    where
        'a: 's,
    {
        let mut groups = Vec::new();
        for (example, run) in trial.runs.iter().enumerate().filter(|(_, run)| run.gap == 0) {
            let mut pending: Vec<_> =
                run.wishes.iter().map(|wish| self.with_replaced(wish, run, arena)).collect();
            while let Some(wish) = pending.pop() {
                if self.sketch.types.variants(wish.ty).len() == 1 {
                    pending.extend(
                        parts(wish.value, wish.ty, self.sketch.types)
                            .into_iter()
                            .zip(wish.fallback.fields())
                            .map(|((step, value, ty), &fallback)| Wish {
                                path: [&wish.path[..], &[step]].concat(),
                                ty,
                                value,
                                fallback,
                                is_met: value.equals(fallback),
                                old: wish.old.and_then(|old| old.part(step, arena)),
                                ..wish
                            }),
                    );
                    continue;
                }
                let birth = &run.log.births[wish.birth];
                let in_each_item = matches!(wish.path.first(), Some(Step::Item(_)));
                let target = Target { in_each_item, path: wish.path[usize::from(in_each_item)..].to_vec() };
                let row = Row { frame: birth.frame, view: birth.view };
                let hole = (birth.hole, run.log.replaced[wish.birth].is_some());
                file(&mut groups, hole, target, row, wish).examples.insert(example);
            }
        }
        groups
    }

    pub(super) fn material<'s>(&self, group: &Group<'s>, arena: &'s Arena) -> Option<Material<'s>> {
        let HoleKind::Seeds { context, old, .. } = &self.sketch.info(group.hole).kind else { return None };
        let (types, mut table) = (self.sketch.types, Table::new(group.rows.clone(), arena));
        let variables = |fixed| {
            context
                .scope
                .iter()
                .rev()
                .filter(move |variable| variable.fixed == fixed)
                .flat_map(|variable| with_parts(variable, 2, types))
        };
        let replaced = old.iter().filter(|_| !group.is_replacing).flat_map(|old| with_parts(old, 2, types));
        let near = table.add_atoms(
            variables(true).chain(with_parts(&view_binding(context.view), 4, types)).chain(replaced),
            NEAR,
        );
        // A list from the source is never copied into a new item.
        let far =
            table.add_atoms(variables(false).filter(|variable| types.item(variable.ty()).is_none()), FAR);
        Some(Material { table, near, far })
    }
}

fn file<'g, 's>(
    groups: &'g mut Vec<Group<'s>>,
    (hole, is_replacing): (Hole, bool),
    target: Target,
    row: Row<'s>,
    wish: Wish<'s>,
) -> &'g mut Group<'s> {
    let known = groups.iter().position(|group| group.hole == hole && group.target == target);
    let index = known.unwrap_or_else(|| {
        let (rows, wishes, examples) = Default::default();
        groups.push(Group { hole, target, rows, wishes, examples, is_replacing });
        groups.len() - 1
    });
    groups[index].rows.push(row);
    groups[index].wishes.push(wish);
    &mut groups[index]
}

/// A group over all items of a list, as one group an item, like the columns of a row. It is empty unless
/// they are few: a longer table of constants is no rule.
fn by_position(group: Group<'_>) -> Vec<Group<'_>> {
    const MOST_COLUMNS: usize = 4;
    let mut groups = Vec::new();
    for (row, wish) in group.rows.into_iter().zip(group.wishes).filter(|_| group.target.in_each_item) {
        file(
            &mut groups,
            (group.hole, group.is_replacing),
            Target { in_each_item: false, path: wish.path.clone() },
            row,
            wish,
        );
    }
    if groups.len() > MOST_COLUMNS { Vec::new() } else { groups }
}
