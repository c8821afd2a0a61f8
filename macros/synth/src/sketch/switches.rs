//! What the evaluator has to know of a `case` to tell whether a switch loses hidden data.

use synbit_runtime::program as rt;

use super::{Binding, Sketch};
use crate::core_lang::{Arm, Expr, ExprKind, Pattern, VarId};

impl<'a> Sketch<'_, 'a> {
    /// Whether `body` can call the function that it is in.
    pub(super) fn recurses(&self, body: &Expr) -> bool {
        let Some(own) = self.instances.get(self.frame.instance).filter(|_| !self.frame.plain) else {
            return false;
        };
        self.graph.is_recursive(own.id)
            && body.any(&mut |expr| expr.callee().is_some_and(|callee| self.graph.are_mutual(own.id, callee)))
    }

    /// Whether the arm passes over the first item of a list, or stops before it.
    pub(super) fn hides_first(&self, arm: &Arm, scrutinee: &Expr, recurses: bool) -> bool {
        let is_in_recursion =
            self.instances.get(self.frame.instance).is_some_and(|own| self.graph.is_recursive(own.id));
        let counts = if recurses {
            arm.body.callee().is_none()
        } else {
            matches!(arm.pattern, Pattern::List { rest: None, .. })
        };
        if self.frame.plain || !is_in_recursion || counts {
            return false;
        }
        let mut variables = Vec::new();
        scrutinee
            .each(|expr| variables.extend(if let ExprKind::Var(id) = expr.kind { Some(id) } else { None }));
        all_but_rest(&arm.pattern, &mut variables);
        !self.showing.shows(&arm.body, &variables)
    }

    /// The places among `uses` that lie in no other.
    pub(super) fn outermost(&self, uses: &[Binding]) -> &'a [rt::Use<'a>] {
        let is_outermost =
            |used: &&Binding| !self.frame.plain && !uses.iter().any(|other| used.is_inside(other));
        let compiled = |used: &Binding| rt::Use {
            place: self.place(used),
            ty: used.ty(),
            name: self.arena.alloc_str(&used.variable.name),
        };
        self.arena.alloc_slice_copy(&uses.iter().filter(is_outermost).map(compiled).collect::<Vec<_>>())
    }
}

/// Adds the pattern's variables, but for those that stand for the rest of a list.
fn all_but_rest(pattern: &Pattern, variables: &mut Vec<VarId>) {
    match pattern {
        Pattern::Construct(_, fields) => fields.iter().for_each(|field| all_but_rest(field, variables)),
        Pattern::List { front, back, .. } => {
            variables
                .extend(front.iter().chain(back).flat_map(Pattern::variables).map(|variable| variable.id));
        }
        _ => variables.extend(pattern.variables().iter().map(|variable| variable.id)),
    }
}
