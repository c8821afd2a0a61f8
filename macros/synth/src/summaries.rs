//! Rewrites summaries of a list, such as `sum`, `any` and `max`, into forms with ways back, for when an example edits
//! their result.

use crate::core_lang::{Arm, Expr, ExprKind, Function, Pattern, Traversal, Type, Types, VarId, Variable};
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
        function.body.rewrite(&mut |expr| {
            let editable = editable(expr, &mut task.types)?;
            count += 1;
            is_chosen(count - 1).then_some(editable)
        });
        task.functions[index] = function;
    }
    (task, count)
}

fn editable(expr: &Expr, types: &mut Types) -> Option<Expr> {
    let inner = match &expr.kind {
        ExprKind::Primitive("sum", operands) => return Some(Expr::apply("total", operands.clone(), expr.ty)),
        ExprKind::Primitive("contains", operands) => return membership(&operands[0], &operands[1], types),
        ExprKind::Primitive(name @ ("min" | "max"), operands) => {
            let (list, item) = (&operands[0], item_of(&operands[0], types)?);
            let sorted = ExprKind::Traverse(
                Traversal::SortByKey,
                Box::new(list.clone()),
                item.clone(),
                Box::new(item.expr()),
            );
            return Some(Expr::apply(
                if *name == "min" { "first" } else { "last" },
                [sorted.typed(list.ty)],
                expr.ty,
            ));
        }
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
        ExprKind::Primitive("first" | "last", list) if is_sorted(&list[0]) => Some((**inner).clone()),
        ExprKind::Traverse(_, list, ..) if matches!(list.kind, ExprKind::Primitive("enumerate", _)) => {
            let is_index = types.variants(expr.ty).get(1)?.fields.first()?.ty == Types::USIZE;
            is_index.then_some(Expr::apply("first_true", [flags(inner, types)?], expr.ty))
        }
        _ => None,
    }
}

fn is_sorted(list: &Expr) -> bool {
    match &list.kind {
        ExprKind::Lazy(list) => is_sorted(list),
        kind => matches!(kind, ExprKind::Traverse(Traversal::SortByKey, ..)),
    }
}

/// A variable for the items of `list`. Its scope holds no other summary, so one id will do for all.
fn item_of(list: &Expr, types: &Types) -> Option<Variable> {
    Some(Variable { id: VarId(usize::MAX - 2), name: "item".into(), ty: types.item(list.ty)? })
}

/// `list.contains(sought)`, as an `any`.
fn membership(list: &Expr, sought: &Expr, types: &mut Types) -> Option<Expr> {
    let item = item_of(list, types).filter(|_| sought.is_total())?;
    let test = Expr::apply("eq", [item.expr(), sought.clone()], Types::BOOL);
    let arms = [(Some(test), 1), (None, 0)]
        .map(|(guard, tag)| Arm::plain(Pattern::Any, guard, Expr::tag(tag, Types::BOOL)));
    let flag = ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), arms.into()).typed(Types::BOOL);
    Some(Expr::apply("any_true", [each_flag(list, &item, flag, types)], Types::BOOL))
}

fn each_flag(list: &Expr, item: &Variable, flag: Expr, types: &mut Types) -> Expr {
    let body = ExprKind::Construct(1, vec![flag]).typed(types.option(Types::BOOL));
    ExprKind::Traverse(Traversal::FilterMap, Box::new(list.clone()), item.clone(), Box::new(body))
        .typed(types.intern(Type::List(Types::BOOL)))
}

/// For each item, whether this search would stop there.
fn flags(search: &Expr, types: &mut Types) -> Option<Expr> {
    let ExprKind::Traverse(Traversal::FindMap, list, item, body) = &search.kind else { return None };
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
    Some(each_flag(list, item, flag, types))
}
