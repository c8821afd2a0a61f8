//! What the plain function may do when it is compiled, which decides how far a lens can rely on calling it.

use std::collections::BTreeSet;

use synbit_runtime::primitives::Entry;
use synbit_runtime::with_stack;

use crate::bounds::{bounds, is_total};
use crate::call_graph::CallGraph;
use crate::core_lang::{Expr, ExprKind, FunctionId, Literal, Role, Traversal, Type, TypeId, Types, VarId};
use crate::opened::add_parts;
use crate::sketch::Sketch;
use crate::task::Task;

/// What a function, with all that it calls, may do on some input.
#[derive(Debug, Clone, Copy, Default)]
pub struct Conduct {
    /// It may panic.
    pub may_panic: bool,
    /// It may copy a value any number of times.
    pub may_multiply: bool,
}

impl Conduct {
    /// Whether the task's `get` may exhaust the stack or the memory where the evaluator does not, or have side effects.
    #[must_use]
    pub fn is_unsafe_to_call(task: &Task) -> bool {
        let (graph, types) = (CallGraph::new(&task.functions), &task.types);
        let mut is_unsafe = |expr: &Expr| match &expr.kind {
            ExprKind::Literal(Literal::Opaque(_)) => !types.is_compiled(expr.ty),
            ExprKind::Primitive("repeat", operands) => !is_small(operands[0].ty, types),
            _ => false,
        };
        let mut reached = (0..)
            .map(FunctionId)
            .zip(&task.functions)
            .filter(|(id, _)| *id == task.entry || graph.reaches(task.entry, *id));
        reached.any(|(id, function)| {
            graph.is_recursive(id) && function.role == Role::Written || function.body.any(&mut is_unsafe)
        })
    }

    /// It goes by the rewritten function, whose constants are in place and whose loops are mostly traversals.
    pub(crate) fn of(sketch: &Sketch<'_, '_>) -> Self {
        let mut conduct = Self::default();
        for instance in &sketch.instances[..sketch.own_instances] {
            conduct.may_multiply |= instance.compiled.is_recursive;
            instance.function.body.each(|expr| {
                conduct.may_panic |= may_panic(expr, sketch.types);
                conduct.may_multiply |= may_multiply(expr, sketch.types);
            });
        }
        conduct
    }
}

fn may_panic(expr: &Expr, types: &Types) -> bool {
    let is_short = |count: &Expr| match &count.kind {
        ExprKind::Construct(_, content) => content.first().is_none_or(|own| is_within(own, 0, types)),
        _ => is_within(count, 0, types),
    };
    match &expr.kind {
        ExprKind::Panic(_) => true,
        ExprKind::Primitive(name, _) if Entry::named(name).is_some_and(|entry| !entry.facts.is_partial) => {
            false
        }
        ExprKind::Primitive(
            "add" | "sub" | "mul" | "div" | "rem" | "neg" | "abs" | "pow" | "sum" | "product",
            _,
        ) if matches!(types[expr.ty], Type::Float(_)) => false,
        ExprKind::Primitive("styled", operands) => !operands[2..].iter().all(is_short),
        ExprKind::Primitive("chunks" | "whole_chunks", operands) => !is_within(&operands[1], 1, types),
        ExprKind::Primitive(name, operands) => !is_total(name, operands, types),
        // A comparator may unwrap the order of two floats.
        ExprKind::Traverse(Traversal::SortByKey, _, _, key) => !is_totally_ordered(key.ty, types),
        _ => false,
    }
}

/// Whether it is at least `least`, and a width that `format!` takes.
fn is_within(count: &Expr, least: i128, types: &Types) -> bool {
    bounds(count, types).is_some_and(|[low, high]| low >= least && high <= u16::MAX.into())
}

fn is_totally_ordered(ty: TypeId, types: &Types) -> bool {
    let mut parts = BTreeSet::new();
    add_parts(ty, types, &mut parts);
    !parts
        .into_iter()
        .any(|part| matches!(types[part], Type::Float(_) | Type::Opaque(_) | Type::Parameter(_)))
}

fn may_multiply(expr: &Expr, types: &Types) -> bool {
    match &expr.kind {
        ExprKind::Primitive("repeat", operands) => !is_small(operands[0].ty, types),
        // Each match, or each item, gets a copy of the last operand.
        ExprKind::Primitive("replace" | "join", operands) => {
            operands.last().is_some_and(|own| own.mentions(|_| true))
        }
        ExprKind::Traverse(Traversal::Scan, pair, ..) => {
            !is_small(types.variants(pair.ty)[0].fields[1].ty, types)
        }
        ExprKind::Traverse(_, _, item, body) => {
            let mut own = vec![item.id];
            body.each(|part| match &part.kind {
                ExprKind::Let(variable, ..) | ExprKind::Traverse(_, _, variable, _) => own.push(variable.id),
                ExprKind::Match(_, arms) => {
                    own.extend(
                        arms.iter().flat_map(|arm| arm.pattern.variables()).map(|variable| variable.id),
                    );
                }
                _ => {}
            });
            may_hold_another(body, &own, types)
        }
        _ => false,
    }
}

/// Whether the value of `expr` may hold a copy of a large variable that is not among its `own`.
fn may_hold_another(expr: &Expr, own: &[VarId], types: &Types) -> bool {
    !is_small(expr.ty, types)
        && match expr.kind {
            ExprKind::Var(id) => !own.contains(&id),
            _ => with_stack(|| expr.children().into_iter().any(|part| may_hold_another(part, own, types))),
        }
}

/// A number, a `char`, or an enum without fields.
fn is_small(ty: TypeId, types: &Types) -> bool {
    match &types[ty] {
        Type::Int(_) | Type::Float(_) | Type::Char => true,
        Type::Data(data) => data.variants.iter().all(|variant| variant.fields.is_empty()),
        _ => false,
    }
}
