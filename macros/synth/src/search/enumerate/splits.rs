//! A case on a condition, where no one term gives all that is asked.

use std::collections::HashMap;

use synbit_runtime::value::Value;

use super::bank::Bank;
use super::price::{EXAMPLE_VALUE, FAR};
use crate::core_lang::{Arm, Expr, ExprKind, Pattern, TypeId, Types};
use crate::values::constant;

/// The conditions that are tried, and those that are tried within a branch.
const CONDITIONS: [usize; 2] = [24, 200];

/// A set of rows, one bit each.
type Rows = u32;

#[derive(Clone)]
struct Leaf {
    gives: Rows,
    price: usize,
    expr: Expr,
    is_closed: bool,
}

/// The conditions that hold in the same rows, by their indices in the bank.
struct Condition {
    holds: Rows,
    price: usize,
    twins: Vec<usize>,
}

#[derive(Clone)]
enum Tree {
    Leaf(usize),
    Split(usize, Box<[Tree; 2]>),
}

#[derive(Clone)]
struct Solved {
    tree: Tree,
    price: usize,
    /// The rows that confirm it, beyond those that it takes to state it.
    support: isize,
}

struct Splitter<'p, 'b, 's> {
    bank: &'p Bank<'b, 's>,
    leaves: Vec<Leaf>,
    conditions: Vec<Condition>,
    known: HashMap<(Rows, usize), Option<Solved>>,
}

/// The cheapest case that the rows bear out, and then the same with other conditions that they cannot tell apart.
pub fn splits<'s>(bank: &Bank<'_, 's>, asked: &[Value<'s>], ty: TypeId, types: &Types) -> Vec<Expr> {
    let rows = |holds: &dyn Fn(usize) -> bool| {
        (0..asked.len()).fold(0, |set: Rows, row| set | Rows::from(holds(row)) << row)
    };
    let (mut leaves, mut conditions) = (Vec::<Leaf>::new(), Vec::<Condition>::new());
    for &value in asked {
        let gives = rows(&|row| asked[row].equals(value));
        if let Some(expr) =
            constant(value, ty, types).filter(|_| leaves.iter().all(|leaf| leaf.gives != gives))
        {
            leaves.push(Leaf { gives, price: EXAMPLE_VALUE, expr, is_closed: true });
        }
    }
    for (index, entry) in bank.entries.iter().enumerate() {
        if entry.ty == ty && !entry.is_twin {
            let gives = rows(&|row| entry.values[row].is_some_and(|own| own.equals(asked[row])));
            // A term that gives no more than a constant does is likely a coincidence.
            let is_constant = |leaf: &Leaf| leaf.is_closed && gives & !leaf.gives == 0;
            let is_plain = entry.is_closed || entry.price <= FAR && gives.count_ones() == 1;
            if gives != 0 && (is_plain || !leaves.iter().any(is_constant)) {
                leaves.push(Leaf {
                    gives,
                    price: entry.price,
                    expr: bank.expr(index),
                    is_closed: entry.is_closed,
                });
            }
        }
        if entry.ty == Types::BOOL && entry.values.iter().all(Option::is_some) {
            let holds = rows(&|row| entry.values[row].is_some_and(Value::is_true));
            match conditions.iter_mut().find(|known| known.holds == holds) {
                Some(known) => known.twins.push(index),
                None => conditions.push(Condition { holds, price: entry.price, twins: vec![index] }),
            }
        }
    }
    let mut splitter = Splitter { bank, leaves, conditions, known: HashMap::new() };
    let all = rows(&|_| true);
    let found =
        [1, 2].into_iter().find_map(|depth| splitter.solve(all, depth).filter(|solved| solved.support >= 0));
    let Some(Solved { tree: tree @ Tree::Split(first, _), .. }) = &found else { return Vec::new() };
    (0..splitter.conditions[*first].twins.len().min(4)).map(|twin| splitter.expr(tree, twin, ty)).collect()
}

impl Splitter<'_, '_, '_> {
    fn solve(&mut self, rows: Rows, depth: usize) -> Option<Solved> {
        if let Some(known) = self.known.get(&(rows, depth)) {
            return known.clone();
        }
        let fitting = (0..self.leaves.len()).filter(|&leaf| rows & !self.leaves[leaf].gives == 0);
        // One row is always some variable's value by chance, if it is a small number.
        let is_borne_out = |&leaf: &usize| {
            self.leaves[leaf].is_closed || self.leaves[leaf].price <= FAR || rows.count_ones() > 1
        };
        let mut best = fitting.filter(is_borne_out).min_by_key(|&leaf| self.leaves[leaf].price).map(|leaf| {
            let Leaf { price, is_closed, .. } = self.leaves[leaf];
            let spare = rows.count_ones() as isize - if is_closed || price <= FAR { 1 } else { 2 };
            Solved { tree: Tree::Leaf(leaf), price, support: spare * if is_closed { 1 } else { 2 } }
        });
        let most = if best.is_some() || depth == 0 { 0 } else { CONDITIONS[usize::from(depth == 1)] };
        for index in 0..self.conditions.len().min(most) {
            let Condition { holds, price, ref twins } = self.conditions[index];
            let (sides, doubt) = ([rows & holds, rows & !holds], isize::from(!self.bank.is_call(twins[0])));
            for depths in [[0, depth - 1], [depth - 1, 0]].into_iter().filter(|_| !sides.contains(&0)) {
                let Some(then) = self.solve(sides[0], depths[0]) else { continue };
                let Some(otherwise) = self.solve(sides[1], depths[1]) else { continue };
                let (price, support) =
                    (price + then.price + otherwise.price, then.support + otherwise.support - doubt);
                if best.as_ref().is_none_or(|best| (support < 0, price) < (best.support < 0, best.price)) {
                    best = Some(Solved {
                        tree: Tree::Split(index, Box::new([then.tree, otherwise.tree])),
                        price,
                        support,
                    });
                }
            }
        }
        self.known.insert((rows, depth), best.clone());
        best
    }

    /// The tree as a term, with the `twin` of this number for its first condition.
    fn expr(&self, tree: &Tree, twin: usize, ty: TypeId) -> Expr {
        let (condition, [then, otherwise]) = match tree {
            Tree::Leaf(leaf) => return self.leaves[*leaf].expr.clone(),
            Tree::Split(condition, sides) => {
                (self.bank.expr(self.conditions[*condition].twins[twin]), &**sides)
            }
        };
        let arms = [(Some(condition), then), (None, otherwise)];
        let arms = arms.map(|(guard, side)| Arm::plain(Pattern::Any, guard, self.expr(side, 0, ty)));
        ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), arms.into()).typed(ty)
    }
}
