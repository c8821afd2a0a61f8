//! Makers of core expressions. They fold away only what lowering itself would add.

use synbit_synth::core_lang::{Arm, Expr, ExprKind, Literal, Pattern, TypeId, Types};

pub fn construct(tag: u32, fields: Vec<Expr>, ty: TypeId) -> Expr {
    Expr { kind: ExprKind::Construct(tag, fields), ty }
}

pub fn unit() -> Expr {
    construct(0, Vec::new(), Types::UNIT)
}

pub fn list(items: Vec<Expr>, ty: TypeId) -> Expr {
    Expr { kind: ExprKind::List(items), ty }
}

pub fn literal(literal: Literal, ty: TypeId) -> Expr {
    Expr { kind: ExprKind::Literal(literal), ty }
}

pub fn text(text: &str) -> Expr {
    literal(Literal::Text(text.into()), Types::TEXT)
}

pub fn primitive(name: &'static str, operands: Vec<Expr>, ty: TypeId) -> Expr {
    Expr { kind: ExprKind::Primitive(name, operands), ty }
}

/// The value of code that follows a `panic!` or a `return`.
pub fn unreachable(ty: TypeId) -> Expr {
    Expr { kind: ExprKind::Panic("reached unreachable code".into()), ty }
}

pub fn arm(pattern: Pattern, body: Expr) -> Arm {
    Arm { pattern, guard: None, body, with: None, by: None, is_written: false }
}

/// Whether copying it costs nothing and cannot fail.
pub fn is_atom(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Var(_) | ExprKind::Literal(_) => true,
        ExprKind::Construct(_, parts) | ExprKind::List(parts) => parts.is_empty(),
        _ => false,
    }
}

/// Whether it only reads a variable or a field, and so can be evaluated later than it is written.
pub fn is_path(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Field(base, _) if is_path(base)) || is_atom(expr)
}

/// Whether it is `[]`, `""` or `0`.
pub fn is_nothing(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::List(items) => items.is_empty(),
        ExprKind::Literal(Literal::Text(text)) => text.is_empty(),
        ExprKind::Literal(Literal::Int(number)) => *number == 0,
        _ => false,
    }
}

pub fn concat(front: Expr, back: Expr) -> Expr {
    let ty = front.ty;
    match (front.kind, back.kind) {
        (ExprKind::List(front), ExprKind::List(back)) => list(front.into_iter().chain(back).collect(), ty),
        (ExprKind::List(none), kind) | (kind, ExprKind::List(none)) if none.is_empty() => Expr { kind, ty },
        (front, back) => primitive("concat", vec![Expr { kind: front, ty }, Expr { kind: back, ty }], ty),
    }
}

/// One flat `format` of the parts, with neighbouring literals joined.
pub fn format(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let open = |part: Expr| match part.kind {
        ExprKind::Primitive("format", inner) => inner,
        _ => vec![part],
    };
    let mut flat: Vec<Expr> = Vec::new();
    for part in parts.into_iter().flat_map(open).filter(|part| !is_nothing(part)) {
        match (flat.last_mut().map(|last| &mut last.kind), &part.kind) {
            (Some(ExprKind::Literal(Literal::Text(last))), ExprKind::Literal(Literal::Text(next))) => {
                last.push_str(next)
            }
            _ => flat.push(part),
        }
    }
    if flat.len() > 1 {
        primitive("format", flat, Types::TEXT)
    } else {
        flat.pop().unwrap_or_else(|| text(""))
    }
}

/// A `match`, less the wrapping and unwrapping that `parse().ok()` and `x?` in last place leave behind.
pub fn choice(mut scrutinee: Expr, mut arms: Vec<Arm>, ty: TypeId) -> Expr {
    if let ExprKind::Match(inner, wrapping) = &mut scrutinee.kind
        && matches!(inner.kind, ExprKind::Primitive("parse" | "narrow", _))
        && matches!(&wrapping[..], [some, none] if is_rewrap(some, 1, 0) && is_rewrap(none, 0, 1))
        && arms.iter().all(|arm| arm.by.is_none() && as_option(&arm.pattern).is_some())
    {
        arms.iter_mut().for_each(|arm| arm.pattern = as_option(&arm.pattern).unwrap_or(Pattern::Any));
        scrutinee = std::mem::replace(inner, unit());
    }
    let keeps = |arm: &Arm| matches!(arm.pattern, Pattern::Construct(tag, _) if is_rewrap(arm, tag, tag));
    if scrutinee.ty == ty && arms.len() == 2 && arms.iter().all(keeps) {
        return scrutinee;
    }
    Expr { kind: ExprKind::Match(Box::new(scrutinee), arms), ty }
}

/// Whether the arm is not the user's, and only moves the fields of the variant `from` into the variant `to`.
fn is_rewrap(arm: &Arm, from: u32, to: u32) -> bool {
    let (Pattern::Construct(tag, patterns), ExprKind::Construct(made, fields)) =
        (&arm.pattern, &arm.body.kind)
    else {
        return false;
    };
    let moves = |(pattern, field): (&Pattern, &Expr)| matches!(pattern, Pattern::Bind(variable, inner) if **inner == Pattern::Any && field.kind == ExprKind::Var(variable.id));
    let all_moved = patterns.len() == fields.len() && patterns.iter().zip(fields).all(moves);
    let makes_unit = patterns.is_empty() && from != to && matches!(&fields[..], [only] if *only == unit());
    (*tag, *made) == (from, to) && !arm.is_written && arm.guard.is_none() && (all_moved || makes_unit)
}

/// The pattern on an `Option` that does what this one does on a `Result<_, ()>`.
fn as_option(pattern: &Pattern) -> Option<Pattern> {
    match pattern {
        Pattern::Any => Some(Pattern::Any),
        Pattern::Construct(0, value) => Some(Pattern::Construct(1, value.clone())),
        Pattern::Construct(1, error) if error[..] == [Pattern::Any] => {
            Some(Pattern::Construct(0, Vec::new()))
        }
        _ => None,
    }
}

/// Whether every result of `expr`, past its `let`s and `match`es, passes `test` or is a panic.
pub fn all_results(expr: &Expr, test: &dyn Fn(&Expr) -> bool) -> bool {
    match &expr.kind {
        ExprKind::Let(_, _, body) => all_results(body, test),
        ExprKind::Match(_, arms) if has_no_holes(arms) => arms.iter().all(|arm| all_results(&arm.body, test)),
        ExprKind::Panic(_) => true,
        _ => test(expr),
    }
}

/// Replaces each of those results with one of the type `ty`.
pub fn map_results(expr: Expr, ty: TypeId, replace: &dyn Fn(Expr) -> Expr) -> Expr {
    let kind = match expr.kind {
        ExprKind::Let(variable, bound, body) => {
            ExprKind::Let(variable, bound, Box::new(map_results(*body, ty, replace)))
        }
        ExprKind::Match(scrutinee, arms) if has_no_holes(&arms) => {
            let arms = arms.into_iter().map(|arm| Arm { body: map_results(arm.body, ty, replace), ..arm });
            return choice(*scrutinee, arms.collect(), ty);
        }
        ExprKind::Panic(_) => expr.kind,
        _ => return replace(expr),
    };
    Expr { kind, ty }
}

/// A hand-written hole is typed by the results of its `match`, so those must stay as they are.
fn has_no_holes(arms: &[Arm]) -> bool {
    arms.iter().all(|arm| arm.with.is_none() && arm.by.is_none())
}

pub fn repeat(item: Expr, count: Expr, ty: TypeId) -> Expr {
    /// A longer list is left for the evaluator to build.
    const FOLDED: i128 = 64;
    match count.kind {
        ExprKind::Literal(Literal::Int(count @ 0..=FOLDED)) if is_atom(&item) => {
            list(vec![item; count as usize], ty)
        }
        _ => primitive("repeat", vec![item, count], ty),
    }
}
