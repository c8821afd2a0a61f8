//! Finds the number of a row in its view. It tells the place of an item, and so is no help in recognizing one.

use crate::core_lang::{Expr, ExprKind, Pattern, Traversal, Type, Types, VarId, Variable};

/// The field of the view, or the part of its format, that only numbers the items of an `enumerate` or a counting loop.
pub(super) fn counter(list: &Expr, item: &Variable, body: &Expr, types: &Types) -> Option<u32> {
    let pairs = if let ExprKind::Primitive("rev", inner) = &list.kind { &inner[0] } else { list };
    let is_numbered =
        matches!(pairs.kind, ExprKind::Primitive("enumerate", _) | ExprKind::Traverse(Traversal::Scan, ..))
            && matches!(types[types.variants(item.ty).first()?.fields.first()?.ty], Type::Int(_));
    let mut numbers = Vec::new();
    body.each(|expr| match &expr.kind {
        ExprKind::Match(pair, arms) if **pair == item.expr() => {
            if let Pattern::Construct(_, parts) = &arms[0].pattern {
                numbers.extend(parts.iter().take(1).flat_map(Pattern::variables).map(|own| own.id));
            }
        }
        ExprKind::Let(variable, bound, _) if is_number(bound, item, &numbers) => numbers.push(variable.id),
        _ => {}
    });
    let view = body.yielded().next().filter(|_| is_numbered)?;
    let fields: Vec<_> = match &view.kind {
        ExprKind::Construct(_, fields) => fields.iter().collect(),
        ExprKind::Primitive("format", parts) => {
            parts.iter().filter(|part| part.as_text().is_none()).collect()
        }
        _ => return None,
    };
    fields.iter().position(|field| is_number(field, item, &numbers)).map(|index| index as u32)
}

/// Whether `expr` reads nothing but the first field of `pair`, or the variables that stand for that.
fn is_number(expr: &Expr, pair: &Variable, numbers: &[VarId]) -> bool {
    let (mut own, mut all) = (0, 0);
    expr.each(|part| match &part.kind {
        ExprKind::Field(whole, 0) if **whole == pair.expr() => own += 1,
        ExprKind::Var(id) => (own, all) = (own + usize::from(numbers.contains(id)), all + 1),
        _ => {}
    });
    all > 0 && own == all
}
