//! Rewrites `sum`, `any`, `all` and `position` into forms with ways back, for when an example edits their result.

use synbit_runtime::with_stack;

use crate::core_lang::{Expr, ExprKind, Function, Pattern, Traversal, Type, Types};
use crate::task::Task;

/// How many of them can be rewritten, in the `simplified` functions that the lens calls.
pub fn count(task: &Task, simplified: &[Option<Function>]) -> usize {
    rewritten(task, simplified, |_| false).1
}

/// The task in which each one is rewritten whose number `is_chosen`, and how many there are.
pub fn rewritten(
    task: &Task,
    simplified: &[Option<Function>],
    is_chosen: impl Fn(usize) -> bool,
) -> (Task, usize) {
    let (mut task, mut count) = (task.clone(), 0);
    for (index, function) in simplified.iter().enumerate() {
        let Some(mut function) = function.clone() else { continue };
        rewrite(&mut function.body, &mut |expr| {
            let editable = editable(expr, &mut task.types)?;
            count += 1;
            is_chosen(count - 1).then_some(editable)
        });
        task.functions[index] = function;
    }
    (task, count)
}

fn rewrite(expr: &mut Expr, other: &mut impl FnMut(&Expr) -> Option<Expr>) {
    if let Some(other) = other(expr) {
        *expr = other;
    }
    let parts: Vec<&mut Expr> = match &mut expr.kind {
        ExprKind::Construct(_, parts)
        | ExprKind::List(parts)
        | ExprKind::Call(_, parts)
        | ExprKind::Primitive(_, parts) => parts.iter_mut().collect(),
        ExprKind::Let(_, first, second) | ExprKind::Traverse(_, first, _, second) => vec![first, second],
        ExprKind::Match(scrutinee, arms) => {
            std::iter::once(&mut **scrutinee).chain(arms.iter_mut().map(|arm| &mut arm.body)).collect()
        }
        _ => Vec::new(),
    };
    parts.into_iter().for_each(|part| with_stack(|| rewrite(part, other)));
}

fn editable(expr: &Expr, types: &mut Types) -> Option<Expr> {
    let inner = match &expr.kind {
        ExprKind::Primitive("sum", operands) => return Some(Expr::apply("total", operands.clone(), expr.ty)),
        ExprKind::ReadOnly(inner) => inner,
        _ => return None,
    };
    let not = |flag| Expr::apply("not", [flag], Types::BOOL);
    match &inner.kind {
        ExprKind::Match(search, arms) if expr.ty == Types::BOOL => {
            let any = Expr::apply("any_true", [flags(search, types)?], Types::BOOL);
            let when_found = arms.iter().find(|arm| !matches!(arm.pattern, Pattern::Construct(0, _)))?;
            let ExprKind::Construct(tag, _) = when_found.body.kind else { return None };
            Some(if tag == 1 { any } else { not(any) })
        }
        ExprKind::Traverse(_, list, ..) if matches!(list.kind, ExprKind::Primitive("enumerate", _)) => {
            let is_index = types.variants(expr.ty).get(1)?.fields.first()?.ty == Types::USIZE;
            is_index.then_some(Expr::apply("first_true", [flags(inner, types)?], expr.ty))
        }
        _ => None,
    }
}

/// For each item, whether this search would stop there.
fn flags(search: &Expr, types: &mut Types) -> Option<Expr> {
    let ExprKind::Traverse(Traversal::FindMap, list, item, body) = &search.kind else { return None };
    let (option, flags) = (types.option(Types::BOOL), types.intern(Type::List(Types::BOOL)));
    // The search stops early, and a later item may panic.
    if !body.is_total()
        || !list.is_total()
        || !body.tails().iter().all(|end| matches!(end.kind, ExprKind::Construct(..)))
    {
        return None;
    }
    let flag = body.clone().map_tails(Types::BOOL, &mut |end| {
        Expr::tag(u32::from(matches!(end.kind, ExprKind::Construct(1, _))), Types::BOOL)
    });
    let body = ExprKind::Construct(1, vec![flag]).typed(option);
    Some(ExprKind::Traverse(Traversal::FilterMap, list.clone(), item.clone(), Box::new(body)).typed(flags))
}
