//! Which variables can reach a result, as opposed to those that only conditions read.

use synbit_runtime::with_stack;

use crate::core_lang::{Arm, Expr, ExprKind, Function, FunctionId, Pattern, Traversal, VarId};

/// For each function, which of its parameters its result can show.
pub struct Showing(Vec<Vec<bool>>);

impl Showing {
    /// Functions that are `None` count as showing all their parameters.
    pub fn new(functions: &[Option<Function>]) -> Self {
        let unknown = |function: &Option<Function>| {
            vec![false; function.as_ref().map_or(0, |function| function.params.len())]
        };
        let mut showing = Self(functions.iter().map(unknown).collect());
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, function) in functions.iter().enumerate() {
                for (slot, param) in function.iter().flat_map(|function| &function.params).enumerate() {
                    let is_new = |function: &Function| {
                        !showing.0[index][slot] && showing.shows(&function.body, &[param.id])
                    };
                    if function.as_ref().is_some_and(is_new) {
                        (showing.0[index][slot], has_grown) = (true, true);
                    }
                }
            }
        }
        showing
    }

    pub fn shows_param(&self, function: FunctionId, slot: usize) -> bool {
        self.0.get(function.0).and_then(|params| params.get(slot)).is_none_or(|is_shown| *is_shown)
    }

    /// Whether the value of `expr` can show one of `variables`. Walking a list or a tree counts as showing it.
    pub fn shows(&self, expr: &Expr, variables: &[VarId]) -> bool {
        self.reaches(expr, &mut variables.to_vec())
    }

    fn reaches(&self, expr: &Expr, tainted: &mut Vec<VarId>) -> bool {
        with_stack(|| match &expr.kind {
            ExprKind::Var(id) => tainted.contains(id),
            ExprKind::Let(variable, bound, body) => {
                let is_tainted = self.reaches(bound, tainted);
                tainted.extend(is_tainted.then_some(variable.id));
                self.reaches(body, tainted)
            }
            ExprKind::Match(scrutinee, arms) => {
                if self.reaches(scrutinee, tainted) {
                    let has_subtree =
                        |arm: &Arm| arm.pattern.variables().iter().any(|part| part.ty == scrutinee.ty);
                    let walks = |arm: &Arm| takes_list(&arm.pattern) || has_subtree(arm);
                    if arms.iter().any(walks) {
                        return true;
                    }
                    tainted.extend(
                        arms.iter().flat_map(|arm| arm.pattern.variables()).map(|variable| variable.id),
                    );
                }
                arms.iter().any(|arm| self.reaches(&arm.body, tainted))
            }
            ExprKind::Call(callee, arguments) => {
                let mut passed =
                    arguments.iter().enumerate().filter(|(slot, _)| self.shows_param(*callee, *slot));
                passed.any(|(_, argument)| self.reaches(argument, tainted))
            }
            ExprKind::Traverse(kind, list, _, body) => {
                let is_condition =
                    matches!(kind, Traversal::TakeWhile | Traversal::SkipWhile | Traversal::SortByKey);
                self.reaches(list, tainted) || (!is_condition && self.reaches(body, tainted))
            }
            ExprKind::Primitive("eq" | "ne" | "lt" | "le" | "gt" | "ge", _)
            | ExprKind::And(..)
            | ExprKind::Or(..) => false,
            _ => expr.children().into_iter().any(|part| self.reaches(part, tainted)),
        })
    }
}

fn takes_list(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Bind(_, inner) => takes_list(inner),
        Pattern::Construct(_, fields) => fields.iter().any(takes_list),
        _ => matches!(pattern, Pattern::List { .. }),
    }
}
