//! One index into several lists, as in `(0..users.len()).map(|i| (users[i].name, scores[i]))`, becomes a `zip`.
//! By position, a record would keep its hidden fields while another's shown ones move in.

use crate::core_lang::{Arm, Expr, ExprKind, Function, Pattern, Traversal, Type, Types, Variable};
use crate::simplify::indexed_list;
use crate::task::Task;

/// The task with such traversals zipped, if the `simplified` functions have any.
pub fn zipped(task: &Task, simplified: &[Option<Function>]) -> Option<Task> {
    let mut changed = None::<Task>;
    for (index, function) in simplified.iter().enumerate() {
        let has_one =
            |function: &&Function| function.body.any(&mut |expr| lists(expr, &task.types).is_some());
        let Some(mut function) = function.as_ref().filter(has_one).cloned() else { continue };
        let Task { types, functions, .. } = changed.get_or_insert_with(|| task.clone());
        function.body.rewrite(&mut |expr| Some(zip(expr, &lists(expr, types)?, types)));
        functions[index] = function;
    }
    changed
}

/// The lists that a traversal indexes, first the one whose length it runs to, if the index does nothing else and
/// some list has records.
fn lists(expr: &Expr, types: &Types) -> Option<Vec<Expr>> {
    let ExprKind::Traverse(Traversal::FilterMap, indices, index, body) = &expr.kind else { return None };
    let (mut lists, mut other_uses, mut inner) = (vec![indexed_list(indices)?.clone()], 0, Vec::new());
    body.each(|part| match &part.kind {
        ExprKind::Var(id) if *id == index.id => other_uses += 1,
        ExprKind::Primitive("index", operands) if operands[0].is_place() && operands[1] == index.expr() => {
            other_uses -= 1;
            if !lists.contains(&operands[0]) {
                lists.push(operands[0].clone());
            }
        }
        ExprKind::Let(variable, ..) | ExprKind::Traverse(_, _, variable, _) => inner.push(variable.id),
        ExprKind::Match(_, arms) => {
            inner.extend(arms.iter().flat_map(|arm| arm.pattern.variables()).map(|own| own.id))
        }
        _ => {}
    });
    let has_records = |list: &Expr| {
        types
            .item(list.ty)
            .is_some_and(|item| types.variants(item).iter().any(|variant| variant.fields.len() > 1))
    };
    let is_outside = |list: &Expr| !list.mentions(|id| inner.contains(&id));
    (other_uses == 0
        && !body.has_written_hole()
        && lists.len() > 1
        && lists.iter().all(is_outside)
        && lists.iter().any(has_records))
    .then_some(lists)
}

/// The traversal over the zipped `lists`. One that is too short gives what the indices would.
fn zip(expr: &Expr, lists: &[Expr], types: &mut Types) -> Expr {
    let ExprKind::Traverse(kind, _, index, body) = &expr.kind else { return expr.clone() };
    let item_of = |list: &Expr, types: &Types| types.item(list.ty).unwrap_or(list.ty);
    let pairs = lists[1..].iter().fold(lists[0].clone(), |zipped, list| {
        let pair = types.tuple(&[item_of(&zipped, types), item_of(list, types)]);
        Expr::apply("zip", [zipped, list.clone()], types.intern(Type::List(pair)))
    });
    let items = Variable { id: index.id, name: "items".into(), ty: item_of(&pairs, types) };
    let field = |pair: Expr, at: usize| {
        let ty = types.variants(pair.ty)[0].fields[at].ty;
        ExprKind::Field(Box::new(pair), at).typed(ty)
    };
    let mut body = body.clone();
    body.substitute(&mut |part| {
        let ExprKind::Primitive("index", operands) = &part.kind else { return None };
        let at =
            lists.iter().position(|list| *list == operands[0]).filter(|_| operands[1] == index.expr())?;
        let pair = (at + 1..lists.len()).fold(items.expr(), |pair, _| field(pair, 0));
        Some(if at == 0 { pair } else { field(pair, 1) })
    });
    let len = |list: &Expr| Expr::apply("len", [list.clone()], Types::USIZE);
    let short = lists[1..].iter().map(|list| {
        let is_short = Expr::apply("lt", [len(list), len(&lists[0])], Types::BOOL);
        Arm::plain(Pattern::Any, Some(is_short), ExprKind::ReadOnly(Box::new(expr.clone())).typed(expr.ty))
    });
    let whole = ExprKind::Traverse(*kind, Box::new(pairs), items.clone(), body).typed(expr.ty);
    let arms = short.chain([Arm::plain(Pattern::Any, None, whole)]).collect();
    ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), arms).typed(expr.ty)
}
