//! Which variables can reach a result, as opposed to those that only conditions read.

use synbit_runtime::program::Step;
use synbit_runtime::with_stack;

use crate::core_lang::{
    Arm, Expr, ExprKind, Function, FunctionId, Pattern, Role, Traversal, TypeId, Types, VarId,
};
use crate::stated::holds;
use crate::task::Task;

/// For each function, which of its parameters its result can show.
pub struct Showing {
    params: Vec<Vec<bool>>,
    /// A field that counts as one of the variables wherever it is read.
    field: Option<(TypeId, usize)>,
}

impl Showing {
    /// Functions that are `None` count as showing all their parameters.
    pub fn new(functions: &[Option<Function>]) -> Self {
        let functions: Vec<_> =
            (0..functions.len()).map(|index| less_unused_results(FunctionId(index), functions)).collect();
        let unknown = |function: &Option<Function>| {
            vec![false; function.as_ref().map_or(0, |function| function.params.len())]
        };
        let mut showing = Self { params: functions.iter().map(unknown).collect(), field: None };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, function) in functions.iter().enumerate() {
                for (slot, param) in function.iter().flat_map(|function| &function.params).enumerate() {
                    let is_new = |function: &Function| {
                        !showing.params[index][slot] && showing.shows(&function.body, &[param.id])
                    };
                    if function.as_ref().is_some_and(is_new) {
                        (showing.params[index][slot], has_grown) = (true, true);
                    }
                }
            }
        }
        showing
    }

    fn shows_param(&self, function: FunctionId, slot: usize) -> bool {
        self.params.get(function.0).and_then(|params| params.get(slot)).is_none_or(|is_shown| *is_shown)
    }

    /// Whether the value of `expr` can show one of `variables`. Walking a list or a tree counts as showing it.
    pub fn shows(&self, expr: &Expr, variables: &[VarId]) -> bool {
        self.reaches(expr, &mut variables.to_vec())
    }

    fn reaches(&self, expr: &Expr, tainted: &mut Vec<VarId>) -> bool {
        with_stack(|| match &expr.kind {
            ExprKind::Var(id) => tainted.contains(id),
            ExprKind::Field(whole, index) if self.field == Some((whole.ty, *index)) => true,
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

/// Whether the view can show this field of a record, and does not only depend on it.
pub fn shows_field(task: &Task, simplified: &[Option<Function>], (record, step): (TypeId, Step)) -> bool {
    let Step::Field(tag, index) = step else { return false };
    let showing = Showing { field: Some((record, index as usize)), ..Showing::new(simplified) };
    let mut is_rebuilt = false;
    let shows = |function: &Function| {
        let mut variables = Vec::new();
        function.body.each(|expr| match &expr.kind {
            ExprKind::Construct(own, _) => is_rebuilt |= (expr.ty, *own) == (record, tag),
            ExprKind::Match(scrutinee, arms) => arms.iter().for_each(|arm| {
                add_binders(&arm.pattern, scrutinee.ty, (record, step), &task.types, &mut variables);
            }),
            _ => {}
        });
        showing.shows(&function.body, &variables)
    };
    simplified.iter().flatten().any(shows)
        || !is_rebuilt && holds(&task.types, task.functions[task.entry.0].body.ty, record)
}

/// Adds the variables that `pattern`, which is of the type `ty`, binds within `field`.
fn add_binders(pattern: &Pattern, ty: TypeId, field: (TypeId, Step), types: &Types, found: &mut Vec<VarId>) {
    match pattern {
        Pattern::Bind(_, inner) => add_binders(inner, ty, field, types, found),
        Pattern::Construct(tag, parts) => {
            for ((index, part), own) in (0..).zip(parts).zip(&types.variants(ty)[*tag as usize].fields) {
                match (ty, Step::Field(*tag, index)) == field {
                    true => found.extend(part.variables().iter().map(|variable| variable.id)),
                    false => add_binders(part, own.ty, field, types, found),
                }
            }
        }
        Pattern::List { front, back, .. } => {
            let item = types.item(ty).unwrap_or(ty);
            front.iter().chain(back).for_each(|part| add_binders(part, item, field, types, found));
        }
        Pattern::Any | Pattern::Literal(_) | Pattern::Range(..) => {}
    }
}

fn takes_list(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Bind(_, inner) => takes_list(inner),
        Pattern::Construct(_, fields) => fields.iter().any(takes_list),
        _ => matches!(pattern, Pattern::List { .. }),
    }
}

/// The function. A loop returns all its variables, so those that no caller reads are left out of its results.
fn less_unused_results(id: FunctionId, functions: &[Option<Function>]) -> Option<Function> {
    let mut function = functions[id.0].clone()?;
    if matches!(function.role, Role::Written | Role::While) {
        return Some(function);
    }
    let (mut calls, mut uses) = (0, Vec::new());
    for (_, caller) in functions.iter().enumerate().filter(|(index, _)| *index != id.0) {
        caller.iter().for_each(|caller| {
            caller.body.each(|expr| match &expr.kind {
                ExprKind::Match(result, arms) if result.callee() == Some(id) => uses.push(arms),
                _ => calls += usize::from(expr.callee() == Some(id)),
            });
        });
    }
    if calls == uses.len() {
        let arms: Vec<_> = uses.into_iter().flatten().map(|arm| (&arm.pattern, arm)).collect();
        let ty = function.body.ty;
        function.body = function
            .body
            .map_tails(ty, &mut |end| if end.callee().is_some() { end } else { read_by(end, &arms) });
    }
    Some(function)
}

/// `value`, with `()` for each part that none of the patterns gives to its arm.
fn read_by(value: Expr, patterns: &[(&Pattern, &Arm)]) -> Expr {
    let is_read = |&(pattern, arm): &(&Pattern, &Arm)| {
        let is_own = |id| pattern.variables().iter().any(|variable| variable.id == id);
        arm.guard.iter().chain([&arm.body]).any(|expr| expr.mentions(is_own))
    };
    let is_whole = |entry: &(&Pattern, &Arm)| matches!(entry.0, Pattern::Bind(..)) && is_read(entry);
    match value.kind {
        _ if !patterns.iter().any(is_read) => Expr::tag(0, Types::UNIT),
        ExprKind::Construct(tag, fields) if !patterns.iter().any(is_whole) => {
            let field = |(index, field): (usize, Expr)| {
                let inner = patterns.iter().filter_map(|&(pattern, arm)| match pattern {
                    Pattern::Construct(own, parts) if *own == tag => Some((&parts[index], arm)),
                    _ => None,
                });
                read_by(field, &inner.collect::<Vec<_>>())
            };
            ExprKind::Construct(tag, fields.into_iter().enumerate().map(field).collect()).typed(value.ty)
        }
        kind => kind.typed(value.ty),
    }
}
