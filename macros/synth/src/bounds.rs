//! The least and the greatest value that an integer expression can have, whatever its variables hold.

use synbit_runtime::with_stack;

use crate::core_lang::{Expr, ExprKind, IntType, Literal, Type, Types};

type Bounds = [i128; 2];

/// Whether the integer primitive `name` neither overflows nor divides by zero on these `operands`.
pub fn is_total(name: &str, operands: &[Expr], types: &Types) -> bool {
    let Some(Type::Int(int)) = operands.first().map(|first| &types[first.ty]) else { return false };
    // The lens may run on a target whose pointers are narrower than those here.
    let int = match int.name {
        "usize" => IntType::U32,
        "isize" => IntType::I32,
        _ => *int,
    };
    let width = int.max.abs_diff(int.min).count_ones();
    match (name, operands.get(1).and_then(|second| bounds(second, types))) {
        ("shl" | "shr", Some([low, high])) => low >= 0 && high < width.into(),
        ("div" | "rem", Some([low, high])) => low > 0 || high < -1,
        _ => result(name, operands, types).is_some_and(|[low, high]| int.min <= low && high <= int.max),
    }
}

/// `None` for a value that is no integer, or that an `i128` may not hold.
pub fn bounds(expr: &Expr, types: &Types) -> Option<Bounds> {
    let Type::Int(int) = &types[expr.ty] else { return None };
    let known = match &expr.kind {
        ExprKind::Literal(Literal::Int(number)) => Some([*number; 2]),
        ExprKind::Primitive(name, operands) => with_stack(|| result(name, operands, types)),
        ExprKind::ReadOnly(inner) => bounds(inner, types),
        _ => None,
    };
    let whole = (int.max < i128::MAX).then_some([int.min, int.max]);
    known.filter(|[low, high]| int.min <= *low && *high <= int.max).or(whole)
}

/// The bounds of the exact result, which may lie outside its type.
fn result(name: &str, operands: &[Expr], types: &Types) -> Option<Bounds> {
    let operand = |index: usize| bounds(operands.get(index)?, types);
    let corners = |combine: fn(i128, i128) -> Option<i128>| {
        let ([a, b], [c, d]) = (operand(0)?, operand(1)?);
        let all = [combine(a, c)?, combine(a, d)?, combine(b, c)?, combine(b, d)?];
        Some([all.into_iter().min()?, all.into_iter().max()?])
    };
    let is_positive = |index| operand(index).is_some_and(|[low, _]| low > 0);
    match name {
        "widen" => operand(0),
        // Only a value that fits every target's `usize` stays what it is.
        "cast" => operand(0).filter(|[low, high]| *low >= 0 && *high <= i32::MAX.into()),
        "add" => corners(i128::checked_add),
        "sub" => corners(i128::checked_sub),
        "mul" => corners(i128::checked_mul),
        "neg" => operand(0).map(|[low, high]| [-high, -low]),
        "div" if is_positive(1) => corners(i128::checked_div),
        "rem" => {
            let ([low, _], [least, most]) = (operand(0)?, operand(1)?);
            (least > 0).then_some([if low < 0 { 1 - most } else { 0 }, most - 1])
        }
        "shr" => corners(|number, by| number.checked_shr(by.try_into().ok()?)),
        "bit_and" => Some([0, (0..2).filter_map(operand).filter(|own| own[0] >= 0).map(|own| own[1]).min()?]),
        _ => None,
    }
}
