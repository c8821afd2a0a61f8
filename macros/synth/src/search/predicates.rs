//! The conditions that an exit can have, one for each truth table.

use std::collections::HashSet;

use synbit_runtime::value::Value;

use super::Search;
use super::enumerate::{FAR, NEAR, Purpose};
use super::terms::{Column, Table, view_binding, with_parts};
use crate::core_lang::{Arm, Expr, ExprKind, Pattern, Type, Types};
use crate::limits::TERMS;
use crate::sketch::{Binding, Context};
use crate::values::constant;

/// A set of rows, one bit each.
pub type Rows = u128;

pub struct Predicate {
    pub expr: Expr,
    pub holds: Rows,
}

impl<'a> Search<'_, 'a> {
    /// Comparisons of the view with what `put` knows, one for each truth table, the simplest first. The enumerator adds its own
    /// conditions if there is a `purpose`, and they come before those that name a value.
    pub(super) fn predicates<'s>(
        &mut self,
        context: &Context,
        table: &mut Table<'s>,
        purpose: Option<Purpose>,
    ) -> Vec<Predicate>
    where
        'a: 's,
    {
        let types = self.sketch.types;
        let mut shown = table.add_atoms(with_parts(&view_binding(context.view), 2, types), NEAR);
        let mut known =
            table.add_atoms(context.scope.iter().filter(|variable| variable.fixed).cloned(), NEAR);
        // Of the source, `put` sees the old value and `get` the new. Only sizes are likely to be the same in both.
        let lists = table.add_atoms(
            context.scope.iter().filter(|variable| types.item(variable.ty()).is_some()).cloned(),
            FAR,
        );
        let atoms = [&shown[..], &known].concat();
        let enumerated = purpose.map(|purpose| self.enumerate_conditions(&atoms, table, purpose));
        let calls = self.component_calls(&atoms, None, table);
        shown.extend(self.lengths(&shown));
        known.extend(self.lengths(&[&known[..], &lists].concat()));
        let (over_view, closed): (Vec<_>, Vec<_>) =
            calls.into_iter().partition(|call| !call.expr.children().is_empty());
        shown.extend(over_view);
        known.extend(closed);
        let is_number = |variable: &&Binding| matches!(types[variable.ty()], Type::Int(_));
        known.extend(table.add_atoms(context.scope.iter().filter(is_number).cloned(), FAR));

        let mut found = Found { predicates: Vec::new(), tables: HashSet::new() };
        shown
            .iter()
            .filter(|column| column.expr.ty == Types::BOOL)
            .for_each(|column| found.either_way(column));
        for list in shown.iter().filter(|column| types.item(column.expr.ty).is_some()) {
            let is_empty = || Expr::apply("is_empty", [list.expr.clone()], Types::BOOL);
            found.add(list, |value, _| value.is_empty(), is_empty);
            found.add(list, |value, _| !value.is_empty(), || Expr::apply("not", [is_empty()], Types::BOOL));
        }
        for (index, left) in shown.iter().enumerate() {
            known.iter().chain(&shown[..index]).for_each(|right| found.compare(left, right, types));
        }
        enumerated.iter().flatten().for_each(|column| found.either_way(column));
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

    fn either_way(&mut self, column: &Column<'_>) {
        self.add(column, |value, _| value.is_true(), || column.expr.clone());
        self.add(
            column,
            |value, _| !value.is_true(),
            || Expr::apply("not", [column.expr.clone()], Types::BOOL),
        );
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
