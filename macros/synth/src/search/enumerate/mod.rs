//! The enumerator: the value that is asked for in each row goes in, and the cheapest terms that give them come out.

mod bank;
mod completions;
mod operators;
mod price;
mod splits;

use synbit_runtime::value::Value;

use self::bank::Bank;
use self::completions::{add_example_tests, completions, template};
pub use self::operators::Purpose;
use self::operators::replacements;
use self::price::bits;
pub use self::price::{EXAMPLE_VALUE, FAR, Literals, NEAR, PLAIN_LITERAL};
use super::Search;
use super::terms::{Column, Table};
use crate::core_lang::{Expr, ExprKind, Literal, TypeId, Types};
use crate::limits::ENUMERATED_ROWS;

/// The dearest condition that is made of the code's own parts.
const CONDITION_PRICE: usize = 5;
/// The terms up to this price are so few that two rows bear one out.
const OBVIOUS: usize = 2;

/// How far the enumerator goes.
#[derive(Clone, Copy, PartialEq)]
pub struct Reach {
    pub price: usize,
    pub terms: usize,
    pub may_split: bool,
}

impl Reach {
    pub const SHORT: Self = Self { price: 3, terms: 400, may_split: false };
    pub const LONG: Self = Self { price: 7, terms: 1200, may_split: true };

    pub fn for_rivals_of(price: usize, ty: TypeId) -> Self {
        if price > EXAMPLE_VALUE || ty == Types::BOOL && price > Self::SHORT.price {
            Self::LONG
        } else {
            Self { price: price.max(PLAIN_LITERAL), ..Self::SHORT }
        }
    }
}

/// The value that is asked for in each row, by the row's index.
pub type Asked<'s> = Vec<(usize, Value<'s>)>;

impl<'a> Search<'_, 'a> {
    /// Terms over `atoms` of the type `ty` that give what is asked: the cheapest, then those that cost about as much.
    pub(super) fn enumerate<'s>(
        &mut self,
        (asked, ty): (&Asked<'s>, TypeId),
        atoms: &[Column<'s>],
        table: &Table<'s>,
        reach: Reach,
    ) -> Vec<Expr>
    where
        'a: 's,
    {
        let (sample, sampled, values) = sample(asked, atoms, table);
        let purpose = if ty == Types::BOOL { Purpose::Conditions } else { Purpose::Values };
        let mut bank = Bank::new(self, &sample, &sampled, (ty, purpose), reach.terms);
        if ty == Types::TEXT {
            let given: Vec<_> =
                sampled.iter().flat_map(|atom| &atom.values).flatten().map(|value| value.text()).collect();
            let asked: Vec<_> = values.iter().map(|value| value.text()).collect();
            replacements(&given, &asked)
                .into_iter()
                .for_each(|operator| bank.add_operator(operator, &self.literals));
        }
        let most = if ty == Types::BOOL { reach.price.min(CONDITION_PRICE) } else { reach.price };
        let mut found = Vec::<(usize, Expr)>::new();
        let cheapest =
            |found: &[(usize, Expr)]| found.iter().map(|(price, _)| *price).min().unwrap_or(usize::MAX);
        while bank.level < most && bank.level < cheapest(&found).max(OBVIOUS) {
            let new = bank.grow(self);
            let mut exprs = self.hits(&bank, new, &values, ty);
            exprs.extend((ty == Types::TEXT).then(|| template(&bank, &values)).flatten());
            found.extend(exprs.into_iter().map(|expr| (self.literals.price(&expr, Some(table)), expr)));
        }
        let mut exprs: Vec<_> = {
            found.sort_by_key(|(price, _)| *price);
            found.into_iter().map(|(_, expr)| expr).collect()
        };
        if exprs.is_empty() && reach.may_split {
            exprs = self.split(&sample, &sampled, &values, ty, reach);
        }
        exprs.dedup();
        exprs.into_iter().filter(|expr| self.column(expr.clone(), table).gives(asked, ty)).take(5).collect()
    }

    /// Conditions over `atoms`, the cheapest first.
    pub(super) fn enumerate_conditions<'s>(
        &mut self,
        atoms: &[Column<'s>],
        table: &Table<'s>,
        purpose: Purpose,
    ) -> Vec<Column<'s>>
    where
        'a: 's,
    {
        let mut bank = Bank::new(self, table, atoms, (Types::BOOL, purpose), Reach::SHORT.terms);
        bank.grow_to(CONDITION_PRICE, self);
        let conditions =
            bank.entries.iter().enumerate().filter(|(_, entry)| entry.ty == Types::BOOL && !entry.is_twin);
        conditions
            .map(|(index, entry)| Column { expr: bank.expr(index), values: entry.values.clone() })
            .collect()
    }

    /// The `new` entries that give the `asked` values, or can be completed to, and not merely by chance.
    fn hits<'s>(
        &self,
        bank: &Bank<'_, 's>,
        new: std::ops::Range<usize>,
        asked: &[Value<'s>],
        ty: TypeId,
    ) -> Vec<Expr> {
        let evidence: usize = asked.iter().map(|value| bits(*value)).sum();
        let tried = bank.entries.iter().filter(|entry| entry.ty == ty && !entry.is_twin).count();
        let is_borne_out = |index: usize, expr: &Expr| {
            let stated = |value: &Expr| match &value.kind {
                ExprKind::Literal(Literal::Int(number)) => bits(Value::from_int(*number)),
                _ => 8,
            };
            let stated: usize = self.literals.example_values(expr).into_iter().map(stated).sum();
            let is_completed = *expr != bank.expr(index);
            let chance = match tried.max(1).ilog2() as usize {
                bits if ty == Types::BOOL => bits,
                // Long terms over small numbers crowd around the very values that examples have.
                bits => (bits + 4).max(3 * bank.level.saturating_sub(2)) + 2 * usize::from(is_completed),
            };
            bank.entries[index].price <= OBVIOUS
                || bank.is_call(index) && stated == 0
                || chance + stated <= evidence
        };
        let is_constant = asked.iter().all(|value| value.equals(asked[0]));
        let mut hits = Vec::new();
        for index in new {
            let exprs = match gives(bank, index, asked, ty) {
                true => vec![bank.expr(index)],
                false if is_constant => continue,
                false => completions(bank, index, asked, ty, self.sketch.types),
            };
            hits.extend(exprs.into_iter().filter(|expr| is_borne_out(index, expr)));
        }
        hits
    }

    /// A test against a value of the examples if a flag is asked for, and else a case.
    fn split<'s>(
        &mut self,
        table: &Table<'s>,
        atoms: &[Column<'s>],
        asked: &[Value<'s>],
        ty: TypeId,
        reach: Reach,
    ) -> Vec<Expr>
    where
        'a: 's,
    {
        let mut bank = Bank::new(self, table, atoms, (ty, Purpose::Conditions), reach.terms);
        bank.grow_to(CONDITION_PRICE, self);
        let start = bank.entries.len();
        add_example_tests(&mut bank, self.sketch.types);
        if ty != Types::BOOL {
            return splits::splits(&bank, asked, ty, self.sketch.types);
        }
        let tests =
            (start..bank.entries.len()).filter(|&index| asked.len() > 2 && gives(&bank, index, asked, ty));
        tests.map(|index| bank.expr(index)).collect()
    }
}

fn gives<'s>(bank: &Bank<'_, 's>, index: usize, asked: &[Value<'s>], ty: TypeId) -> bool {
    let entry = &bank.entries[index];
    entry.ty == ty
        && entry.values.iter().zip(asked).all(|(own, value)| own.is_some_and(|own| own.equals(*value)))
}

/// The table, the atoms and the asked values in the first rows that differ.
fn sample<'s>(
    asked: &Asked<'s>,
    atoms: &[Column<'s>],
    table: &Table<'s>,
) -> (Table<'s>, Vec<Column<'s>>, Vec<Value<'s>>) {
    let mut seen = std::collections::HashSet::new();
    let is_new = |&&(row, value): &&(usize, Value<'s>)| {
        seen.insert((
            value.digest(),
            atoms.iter().map(|atom| atom.values[row].map(Value::digest)).collect::<Vec<_>>(),
        ))
    };
    let (rows, values): (Vec<_>, Vec<_>) = asked.iter().filter(is_new).take(ENUMERATED_ROWS).copied().unzip();
    let column = |atom: &Column<'s>| Column {
        expr: atom.expr.clone(),
        values: rows.iter().map(|&row| atom.values[row]).collect(),
    };
    let sample = Table { rows: rows.iter().map(|&row| table.rows[row]).collect(), ..table.clone() };
    (sample, atoms.iter().map(column).collect(), values)
}
