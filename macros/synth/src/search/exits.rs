//! Exit conditions: one small Boolean problem an arm, set by branch traces and apart from the reconcilers.
//!
//! A condition has to hold wherever `get(updated)` takes the arm, and to fail on some view for which `put`
//! has tried the arm. Among those, the best tells the arm's results from those of the other arms.

use std::collections::HashSet;
use std::rc::Rc;

use synbit_runtime::Arena;
use synbit_runtime::program::Hole;
use synbit_runtime::value::Value;

use super::Search;
use super::enumerate::{Purpose, Reach};
use super::log::Visit;
use super::predicates::{Predicate, Rows};
use super::terms::{Row, Table};
use super::trial::Trial;
use crate::core_lang::{Expr, ExprKind, Types};
use crate::fillings::{Fill, Fillings};
use crate::limits::{EXITS, ROWS};
use crate::sketch::{Context, HoleKind};

/// The arms that `get` takes.
pub struct Traces<'a> {
    /// On the examples' updated sources: `put` has to take the same.
    binding: Vec<Visit<'a>>,
    /// On other sources.
    others: Vec<Visit<'a>>,
}

/// What is known of one arm's exit condition.
#[derive(Default)]
struct Constraints {
    must_hold: Rows,
    should_hold: Rows,
    should_fail: Rows,
    /// The views for which a failing `put` has tried the arm.
    tried: Rows,
}

impl<'a> Search<'_, 'a> {
    /// The candidate with conditions on all arms of a `case` at once, then with one on each.
    pub(super) fn exit_moves<'s>(
        &mut self,
        fillings: &Fillings<'a>,
        trial: &Trial<'s>,
        arena: &'s Arena,
    ) -> Vec<Fillings<'a>>
    where
        'a: 's,
    {
        let (mut together, mut alone) = (Vec::<(Hole, Fillings<'a>, usize)>::new(), Vec::new());
        for hole in trial.suspects().into_iter().filter(|&hole| fillings.get(hole).is_none()) {
            let HoleKind::Exit { context, siblings, .. } = self.sketch.info(hole).kind.clone() else {
                continue;
            };
            let conditions = self.conditions(hole, &siblings, &context, trial, arena);
            let Some(best) = conditions.first() else { continue };
            match together.iter_mut().find(|(case, ..)| *case == siblings[0]) {
                Some((_, combined, arms)) => {
                    (*combined, *arms) = (combined.with(hole, best.clone()), *arms + 1)
                }
                None => together.push((siblings[0], fillings.with(hole, best.clone()), 1)),
            }
            alone.extend(
                conditions.into_iter().enumerate().map(|(rank, fill)| (rank, fillings.with(hole, fill))),
            );
        }
        alone.sort_by_key(|(rank, _)| *rank);
        let together = together.into_iter().filter(|(.., arms)| *arms > 1).map(|(_, combined, _)| combined);
        let [first, last] = self.special_arms_first(fillings, trial);
        first
            .into_iter()
            .chain(together)
            .chain(alone.into_iter().map(|(_, fillings)| fillings))
            .chain(last)
            .collect()
    }

    fn traces(&mut self) -> Rc<Traces<'a>> {
        if let Some(traces) = &self.traces {
            return traces.clone();
        }
        let probes = self.probes();
        let trace = |fixed: &[Value<'a>], source| self.branch_trace(fixed, source, self.sketch.arena);
        let binding = self
            .examples
            .iter()
            .flat_map(|edit| edit.updated.map(|updated| trace(&edit.fixed, updated)))
            .flatten()
            .collect();
        let others =
            self.examples.iter().chain(&*probes).flat_map(|edit| trace(&edit.fixed, edit.source)).collect();
        self.traces.insert(Rc::new(Traces { binding, others })).clone()
    }

    fn conditions<'s>(
        &mut self,
        hole: Hole,
        siblings: &[Hole],
        context: &Context,
        trial: &Trial<'s>,
        arena: &'s Arena,
    ) -> Vec<Fill<'a>>
    where
        'a: 's,
    {
        let (traces, mut rows, mut constraints) = (self.traces(), Vec::new(), Constraints::default());
        let mut sample = |visits: &mut dyn Iterator<Item = &Visit<'s>>, is_own: bool| {
            let visits: Vec<_> = visits
                .filter(|visit| (visit.with == hole) == is_own && siblings.contains(&visit.with))
                .collect();
            let start = rows.len();
            let spread = visits.iter().step_by(visits.len().div_ceil(ROWS / 5).max(1));
            rows.extend(spread.map(|visit| Row { frame: visit.frame, view: visit.view }));
            (start..rows.len()).fold(0, |set: Rows, row| set | 1 << row)
        };
        constraints.tried =
            sample(&mut trial.failing().flat_map(|run| run.log.visits.iter().flatten().take(4 * ROWS)), true);
        constraints.must_hold = sample(&mut traces.binding.iter(), true);
        constraints.should_hold = sample(&mut traces.others.iter(), true);
        constraints.should_fail =
            sample(&mut traces.binding.iter(), false) | sample(&mut traces.others.iter(), false);
        if constraints.tried == 0 {
            return Vec::new();
        }
        let mut best = |purpose| {
            let mut table = Table::new(rows.clone(), arena);
            let predicates = constraints.ranked(self.predicates(context, &mut table, purpose));
            let fill = |predicate: Predicate| {
                let names_a_value = !self.literals.example_values(&predicate.expr).is_empty();
                (constraints.errors(predicate.holds), names_a_value, self.filling(predicate.expr, &table))
            };
            (predicates.into_iter().map(fill).collect::<Vec<_>>(), self.reach, self.examples.is_empty())
        };
        let (mut terms, reach, lacks_examples) = best(None);
        // Comparisons nearly always do, and the enumerator takes far longer.
        let (errors, names_a_value) =
            terms.first().map_or((1, true), |(errors, names_a_value, _)| (*errors, *names_a_value));
        if !lacks_examples && (names_a_value || errors > 0 && reach == Reach::LONG) {
            let others =
                best(Some(if reach == Reach::LONG { Purpose::Conditions } else { Purpose::TextTests })).0;
            terms.retain(|(.., term)| others.iter().all(|(.., other)| other.text != term.text));
            terms.splice(0..0, others);
        }
        terms.into_iter().map(|(.., term)| Fill::Term(term)).collect()
    }
}

impl Constraints {
    /// The best of the conditions that are allowed, each with another effect on the failing `put`.
    fn ranked(&self, mut predicates: Vec<Predicate>) -> Vec<Predicate> {
        add_combinations(&mut predicates, self);
        predicates.retain(|p| p.holds & self.must_hold == self.must_hold && !p.holds & self.tried != 0);
        // Where no condition separates the arms, the errors say little, and the plainest comes first.
        predicates.sort_by_key(|predicate| match self.errors(predicate.holds) {
            errors if errors > 0 && is_emptiness(&predicate.expr) => 1,
            errors => 2 * errors,
        });
        let mut effects = HashSet::new();
        predicates.retain(|predicate| effects.insert(predicate.holds & self.tried));
        predicates.truncate(EXITS);
        predicates
    }

    fn errors(&self, holds: Rows) -> u32 {
        (self.should_hold & !holds).count_ones() + (self.should_fail & holds).count_ones()
    }
}

fn is_emptiness(condition: &Expr) -> bool {
    match &condition.kind {
        ExprKind::Primitive("not", operands) => is_emptiness(&operands[0]),
        kind => matches!(kind, ExprKind::Primitive("is_empty", _)),
    }
}

/// Adds each `a && b` and `a || b` of the best predicates that does better than any alone.
fn add_combinations(predicates: &mut Vec<Predicate>, constraints: &Constraints) {
    const COMBINED: usize = 24;
    let errors = |holds: Rows| constraints.errors(holds) + (constraints.must_hold & !holds).count_ones();
    let is_allowed = |holds: Rows| constraints.must_hold & !holds == 0;
    let best =
        predicates.iter().filter(|p| is_allowed(p.holds)).map(|p| errors(p.holds)).min().unwrap_or(u32::MAX);
    let mut order: Vec<_> = (0..predicates.len()).collect();
    order.sort_by_key(|&index| errors(predicates[index].holds));
    order.truncate(if best == 0 { 0 } else { COMBINED });
    for (position, &a) in order.iter().enumerate() {
        for &b in &order[..position] {
            let (left, right) = (predicates[b].holds, predicates[a].holds);
            for (holds, join) in
                [(left & right, ExprKind::And as fn(_, _) -> _), (left | right, ExprKind::Or)]
            {
                if is_allowed(holds) && errors(holds) < best.div_ceil(2) {
                    let [left, right] = [b, a].map(|index| Box::new(predicates[index].expr.clone()));
                    predicates.push(Predicate { expr: join(left, right).typed(Types::BOOL), holds });
                }
            }
        }
    }
}
