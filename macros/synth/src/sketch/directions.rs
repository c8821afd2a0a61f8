//! Which parameters are bidirectional: all but those that depend on constants alone, such as a counter.

use std::collections::BTreeMap;

use super::Sketch;
use crate::core_lang::{ExprKind, FunctionId, VarId};

/// For each function of one recursion, which parameters are unidirectional.
pub(super) type Directions = BTreeMap<FunctionId, Vec<bool>>;

impl Sketch<'_, '_> {
    /// The directions throughout the recursion that starts with `root`, called with such `arguments`.
    pub(super) fn directions(&self, root: FunctionId, arguments: Vec<bool>) -> Directions {
        let mut directions = Directions::from([(root, arguments)]);
        let mut pending = vec![root];
        while let Some(caller) = pending.pop() {
            for (callee, arguments) in self.recursive_calls(caller, &directions[&caller]) {
                let known = directions.get(&callee);
                let joined = known.map_or(arguments.clone(), |known| {
                    known.iter().zip(&arguments).map(|(a, b)| a & b).collect()
                });
                if known != Some(&joined) {
                    directions.insert(callee, joined);
                    pending.push(callee);
                }
            }
        }
        directions
    }

    fn recursive_calls(&self, caller: FunctionId, fixed: &[bool]) -> Vec<(FunctionId, Vec<bool>)> {
        let function = self.function(caller);
        let mut editable: Vec<VarId> = function
            .params
            .iter()
            .zip(fixed)
            .filter(|(_, fixed)| !**fixed)
            .map(|(param, _)| param.id)
            .collect();
        let mut calls = Vec::new();
        function.body.each(|expr| {
            let is_editable = |expr: &crate::core_lang::Expr| expr.mentions(|id| editable.contains(&id));
            match &expr.kind {
                ExprKind::Let(variable, bound, _) | ExprKind::Traverse(_, bound, variable, _)
                    if is_editable(bound) =>
                {
                    editable.push(variable.id);
                }
                ExprKind::Match(scrutinee, arms) if is_editable(scrutinee) => {
                    editable.extend(
                        arms.iter().flat_map(|arm| arm.pattern.variables()).map(|variable| variable.id),
                    );
                }
                ExprKind::Call(callee, arguments) if self.graph.are_mutual(caller, *callee) => {
                    calls.push((*callee, arguments.iter().map(|argument| !is_editable(argument)).collect()));
                }
                _ => {}
            }
        });
        calls
    }
}
