//! What the plain function may do when it is compiled, which decides how far a lens can rely on calling it.

use synbit_runtime::primitives::Entry;

use crate::call_graph::CallGraph;
use crate::core_lang::{Expr, ExprKind, FunctionId, Literal, Role, Traversal, Type, TypeId, Types};
use crate::task::Task;

/// What a function, with all that it calls, may do on some input.
#[derive(Debug, Clone, Copy, Default)]
pub struct Conduct {
    /// It may panic.
    pub may_panic: bool,
    /// It may copy a value any number of times.
    pub may_multiply: bool,
    /// It may exhaust the stack or the memory where the evaluator does not, or have side effects.
    pub is_unsafe_to_call: bool,
}

impl Conduct {
    /// The conduct of the task's `get`.
    #[must_use]
    pub fn of(task: &Task) -> Self {
        let (graph, mut conduct) = (CallGraph::new(&task.functions), Self::default());
        for (id, function) in (0..).map(FunctionId).zip(&task.functions) {
            if id == task.entry || graph.reaches(task.entry, id) {
                conduct.may_multiply |= graph.is_recursive(id);
                conduct.is_unsafe_to_call |= graph.is_recursive(id) && function.role == Role::Written;
                function.body.each(|expr| conduct.add(expr, &task.types));
            }
        }
        conduct
    }

    fn add(&mut self, expr: &Expr, types: &Types) {
        match &expr.kind {
            ExprKind::Panic(_) => self.may_panic = true,
            ExprKind::Literal(Literal::Opaque(_)) => self.is_unsafe_to_call |= !types.is_compiled(expr.ty),
            ExprKind::Primitive(name, operands) => {
                self.may_panic |= Entry::named(name).is_none_or(|entry| entry.facts.is_partial);
                let repeats = *name == "repeat" && !is_small(operands[0].ty, types);
                self.may_multiply |= repeats;
                self.is_unsafe_to_call |= repeats;
            }
            ExprKind::Traverse(kind, _, item, body) => {
                // A comparator may unwrap the order of two floats.
                self.may_panic |= *kind == Traversal::SortByKey;
                let mut own = vec![item.id];
                body.each(|part| match &part.kind {
                    ExprKind::Let(variable, ..) | ExprKind::Traverse(_, _, variable, _) => {
                        own.push(variable.id)
                    }
                    ExprKind::Match(_, arms) => {
                        own.extend(
                            arms.iter().flat_map(|arm| arm.pattern.variables()).map(|variable| variable.id),
                        );
                    }
                    _ => {}
                });
                self.may_multiply |= body.any(&mut |part| {
                    matches!(part.kind, ExprKind::Var(id) if !own.contains(&id)) && !is_small(part.ty, types)
                });
            }
            _ => {}
        }
    }
}

fn is_small(ty: TypeId, types: &Types) -> bool {
    ty == Types::BOOL || matches!(types[ty], Type::Int(_) | Type::Float(_) | Type::Char)
}
