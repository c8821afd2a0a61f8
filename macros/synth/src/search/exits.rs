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
use super::log::Visit;
use super::terms::{Column, Row, Table, view_binding, with_parts};
use super::trial::Trial;
use crate::core_lang::{Arm, Expr, ExprKind, Pattern, Type, Types};
use crate::fillings::{Fill, Fillings};
use crate::limits::{EXITS, ROWS, TERMS};
use crate::sketch::{Binding, Context, HoleKind};
use crate::values::constant;

/// The arms that `get` takes.
pub struct Traces<'a> {
    /// On the examples' updated sources: `put` has to take the same.
    binding: Vec<Visit<'a>>,
    /// On other sources.
    others: Vec<Visit<'a>>,
}

/// A set of rows, one bit each.
type Rows = u128;

/// What is known of one arm's exit condition.
#[derive(Default)]
struct Constraints {
    must_hold: Rows,
    should_hold: Rows,
    should_fail: Rows,
    /// The views for which a failing `put` has tried the arm.
    tried: Rows,
}

struct Predicate {
    expr: Expr,
    holds: Rows,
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
            let HoleKind::Exit { context, siblings } = self.sketch.info(hole).kind.clone() else { continue };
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
        together.chain(alone.into_iter().map(|(_, fillings)| fillings)).collect()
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
        let mut table = Table::new(rows, arena);
        let mut predicates = self.predicates(context, &mut table);
        add_combinations(&mut predicates, &constraints);
        predicates.retain(|p| {
            p.holds & constraints.must_hold == constraints.must_hold && !p.holds & constraints.tried != 0
        });
        // Where no condition separates the arms, the errors say little, and the plainest comes first.
        predicates.sort_by_key(|predicate| match constraints.errors(predicate.holds) {
            errors if errors > 0 && is_emptiness(&predicate.expr) => 1,
            errors => 2 * errors,
        });
        let mut effects = HashSet::new();
        predicates.retain(|predicate| effects.insert(predicate.holds & constraints.tried));
        predicates
            .into_iter()
            .take(EXITS)
            .map(|predicate| Fill::Term(self.filling(predicate.expr, &table.atoms)))
            .collect()
    }

    /// Comparisons of the view with what `put` knows, one for each truth table, the simplest first.
    fn predicates<'s>(&mut self, context: &Context, table: &mut Table<'s>) -> Vec<Predicate>
    where
        'a: 's,
    {
        let types = self.sketch.types;
        let mut shown = table.add_atoms(with_parts(&view_binding(context.view), 2, types));
        let mut known = table.add_atoms(context.scope.iter().filter(|variable| variable.fixed).cloned());
        // Of the source, `put` sees the old value and `get` the new. Only sizes are likely to be the same in both.
        let lists = table
            .add_atoms(context.scope.iter().filter(|variable| types.item(variable.ty()).is_some()).cloned());
        let calls = self.component_calls(&[&shown[..], &known].concat(), None, table);
        shown.extend(self.lengths(&shown));
        known.extend(self.lengths(&[&known[..], &lists].concat()));
        let (over_view, closed): (Vec<_>, Vec<_>) =
            calls.into_iter().partition(|call| !call.expr.children().is_empty());
        shown.extend(over_view);
        known.extend(closed);
        let is_number = |variable: &&Binding| matches!(types[variable.ty()], Type::Int(_));
        known.extend(table.add_atoms(context.scope.iter().filter(is_number).cloned()));

        let mut found = Found { predicates: Vec::new(), tables: HashSet::new() };
        for column in shown.iter().filter(|column| column.expr.ty == Types::BOOL) {
            found.add(column, |value, _| value.is_true(), || column.expr.clone());
            found.add(
                column,
                |value, _| !value.is_true(),
                || Expr::apply("not", [column.expr.clone()], Types::BOOL),
            );
        }
        for list in shown.iter().filter(|column| types.item(column.expr.ty).is_some()) {
            let is_empty = || Expr::apply("is_empty", [list.expr.clone()], Types::BOOL);
            found.add(list, |value, _| value.is_empty(), is_empty);
            found.add(list, |value, _| !value.is_empty(), || Expr::apply("not", [is_empty()], Types::BOOL));
        }
        for (index, left) in shown.iter().enumerate() {
            known.iter().chain(&shown[..index]).for_each(|right| found.compare(left, right, types));
        }
        for column in &shown {
            found.variant_tests(column, types);
            self.constants_in(column).iter().for_each(|constant| found.compare(column, constant, types));
        }
        self.steps += found.predicates.len() * table.rows.len() / 4;
        found.predicates
    }

    /// The first few scalars that a column takes, each as a column.
    fn constants_in<'s>(&self, column: &Column<'s>) -> Vec<Column<'s>> {
        const MOST: usize = 10;
        let (types, mut values) = (self.sketch.types, Vec::<Value<'s>>::new());
        for value in column
            .values
            .iter()
            .flatten()
            .filter(|_| matches!(types[column.expr.ty], Type::Int(_) | Type::Char | Type::Text))
        {
            if values.len() < MOST && !values.iter().any(|known| known.equals(*value)) {
                values.push(*value);
            }
        }
        let as_column = |value| {
            Some(Column {
                expr: constant(value, column.expr.ty, types)?,
                values: vec![Some(value); column.values.len()],
            })
        };
        values.into_iter().filter_map(as_column).collect()
    }
}

impl Constraints {
    fn errors(&self, holds: Rows) -> u32 {
        (self.should_hold & !holds).count_ones() + (self.should_fail & holds).count_ones()
    }
}

struct Found {
    predicates: Vec<Predicate>,
    tables: HashSet<Rows>,
}

impl Found {
    fn add<'s>(
        &mut self,
        column: &Column<'s>,
        holds: impl Fn(Value<'s>, usize) -> bool,
        expr: impl FnOnce() -> Expr,
    ) {
        let rows = column
            .values
            .iter()
            .enumerate()
            .filter(|(row, value)| value.is_some_and(|value| holds(value, *row)));
        let holds = rows.fold(0, |set: Rows, (row, _)| set | 1 << row);
        if self.predicates.len() < TERMS && self.tables.insert(holds) {
            self.predicates.push(Predicate { expr: expr(), holds });
        }
    }

    fn compare<'s>(&mut self, left: &Column<'s>, right: &Column<'s>, types: &Types) {
        use std::cmp::Ordering::{Equal, Greater, Less};
        if left.expr.ty != right.expr.ty {
            return;
        }
        let is_ordered = matches!(types[left.expr.ty], Type::Int(_) | Type::Char);
        let order = |(a, b): (Value<'s>, Value<'s>)| {
            if is_ordered { a.compare(b) } else { Some(if a.equals(b) { Equal } else { Less }) }
        };
        let orders: Vec<_> = left.values.iter().zip(&right.values).map(|(a, b)| order(a.zip(*b)?)).collect();
        let [eq, ne] = [("eq", [Equal; 2]), ("ne", [Less, Greater])];
        let [le, ge, lt, gt] =
            [("le", [Less, Equal]), ("ge", [Greater, Equal]), ("lt", [Less; 2]), ("gt", [Greater; 2])];
        // Of two that agree on every row, the first is kept. A bound also holds beyond the rows, where an equation errs.
        let operators: &[_] = match right.expr.kind {
            _ if !is_ordered => &[eq, ne],
            ExprKind::Literal(_) => &[eq, ne, le, ge, lt, gt],
            _ => &[le, ge, lt, gt, ne, eq],
        };
        for &(name, outcomes) in operators {
            let holds =
                |_, row: usize| orders[row].is_some_and(|order| order == outcomes[0] || order == outcomes[1]);
            self.add(left, holds, || Expr::apply(name, [left.expr.clone(), right.expr.clone()], Types::BOOL));
        }
    }

    fn variant_tests(&mut self, column: &Column<'_>, types: &Types) {
        for (tag, variant) in (0..).zip(types.variants(column.expr.ty)).filter(|_| column.expr.is_place()) {
            for outcome in [1, 0] {
                let test = || {
                    let patterns = [
                        (Pattern::Construct(tag, vec![Pattern::Any; variant.fields.len()]), outcome),
                        (Pattern::Any, 1 - outcome),
                    ];
                    let arms = patterns
                        .map(|(pattern, result)| Arm::plain(pattern, None, Expr::tag(result, Types::BOOL)));
                    ExprKind::Match(Box::new(column.expr.clone()), arms.into()).typed(Types::BOOL)
                };
                self.add(
                    column,
                    |value, _| value.data().is_some_and(|(found, _)| found == tag) == (outcome == 1),
                    test,
                );
            }
        }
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
