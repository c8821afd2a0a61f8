//! Arithmetic and comparisons, with their ways back. Integers run backwards exactly, or not at all.

use std::cmp::Ordering;

use super::arithmetic::{
    binary, cast, checked, distance, divided, extreme, fit, is_f32, narrow, of_floats, on_ints, ordered,
    saturating, transcendental, unary, wrapped,
};
use super::definition::{Role, lens, reading, table};
use super::operands::{OVERFLOW, flag};
use super::operation::{Operation, READ_ONLY};
use super::sums::{MOST_SPLITS, UNREACHABLE, put_add};
use crate::core::value::Value;
use crate::core::{Outcome, Want};
use crate::library::terms::{FloatType, Type};

const TWO_VARIABLES: &[&str] = &[
    "read-only, unless only one operand is free",
    "the first operand takes the change",
    "the second operand takes the change",
];

table! { NUMBERS:
    ADD = lens(|x| binary(x, on_ints!(|a, b| a.checked_add(b)), |a, b| a + b), put_add)
        .acting(Role::Sum)
        .ways(&["the first operand keeps its value", "the second operand keeps its value", "read-only", "the product takes all that it can"])
        .partial();
    SUB = lens(
        |x| binary(x, on_ints!(|a, b| a.checked_sub(b)), |a, b| a - b),
        |op, want| invert(op, want, true, |view, b| view.checked_add(b), |view, a| a.checked_sub(view)),
    ).ways(TWO_VARIABLES).partial();
    MUL = lens(
        |x| binary(x, on_ints!(|a, b| a.checked_mul(b)), |a, b| a * b),
        |op, want| invert(op, want, false, exact_quotient, exact_quotient),
    ).ways(TWO_VARIABLES).partial().acting(Role::Product);
    DIV = lens(|x| divided(x, false), |op, want| {
        let keeps_rest = op.way() == 0;
        solve(op, want, |view, old, by| {
            let (whole, rest) = (view.checked_mul(by)?, if keeps_rest { old.checked_rem(by)? } else { 0 });
            // The operand may be unable to take the old remainder, as in `c * 9 / 5`.
            let rests = [rest].into_iter().chain(0..by.saturating_abs().min(MOST_SPLITS));
            Some(rests.flat_map(move |rest| [whole.checked_add(rest), whole.checked_sub(rest)]).flatten())
        })
    }).ways(&["", "drops the remainder"]).partial();
    REM = lens(|x| divided(x, true), |op, want| solve(op, want, |view, old, by| {
        let whole = old - old.checked_rem(by)?;
        Some([whole.checked_add(view)?, view.checked_sub(whole)?, view])
    })).partial();
    NEG = lens(|x| unary(x, i128::checked_neg, |a| -a), |op, want| match want.value.settled() {
        Value::Float(number) => op.put_value(0, Value::Float(-number)),
        _ => solve(op, want, |view, _, _| Some([view.checked_neg()?])),
    }).partial();
    ABS = reading(|x| unary(x, i128::checked_abs, f64::abs)).partial();
    /// `abs` of an integer, where an example has shown that the sign stays.
    MAGNITUDE = lens(|x| (ABS.get)(x), |op, want| {
        solve(op, want, |view, old, _| Some([if old < 0 { view.checked_neg()? } else { view }]))
    }).partial();
    SATURATING_ADD = lens(|x| saturating(x, on_ints!(|a, b| Some(a.saturating_add(b)))), |op, want| shift_back(op, want, -1));
    SATURATING_SUB = lens(|x| saturating(x, on_ints!(|a, b| Some(a.saturating_sub(b)))), |op, want| shift_back(op, want, 1));
    CHECKED_ADD = lens(|x| checked(x, on_ints!(|a, b| a.checked_add(b))), |op, want| shift_back(op, want, -1));
    CHECKED_SUB = lens(|x| checked(x, on_ints!(|a, b| a.checked_sub(b))), |op, want| shift_back(op, want, 1));
    CHECKED_MUL = lens(|x| checked(x, on_ints!(|a, b| a.checked_mul(b))), |op, want| {
        solve(op, want, |view, _, by| Some([exact_quotient(view, by)?]))
    });
    ABS_DIFF = reading(distance).partial();
    ADD_MAGNITUDE = reading(|x| {
        fit(x.result_type(), x.int(0)?.saturating_add_unsigned(x.int(1)?.unsigned_abs())).ok_or(OVERFLOW)
    }).partial();
    MIN2 = reading(|x| extreme(x, Ordering::Greater, f64::min));
    MAX2 = reading(|x| extreme(x, Ordering::Less, f64::max));
    POW = reading(|x| match (x.values[0], x.values[1].int()) {
        (Value::Float(base), Some(power)) if is_f32(x) => Ok(Value::Float((base as f32).powi(power as i32).into())),
        (Value::Float(base), Some(power)) => Ok(Value::Float(base.powi(power as i32))),
        _ => binary(x, on_ints!(|a, b| a.checked_pow(b.try_into().ok()?)), f64::powf),
    }).partial();
    LN = reading(|x| transcendental(x, f32::ln, f64::ln));
    LOG2 = reading(|x| transcendental(x, f32::log2, f64::log2));
    LOG10 = reading(|x| transcendental(x, f32::log10, f64::log10));
    EXP = reading(|x| transcendental(x, f32::exp, f64::exp));
    POWF = reading(|x| of_floats(x, |[a, b, _]| a.powf(b), |[a, b, _]| a.powf(b)));
    SIN = reading(|x| transcendental(x, f32::sin, f64::sin));
    COS = reading(|x| transcendental(x, f32::cos, f64::cos));
    TAN = reading(|x| transcendental(x, f32::tan, f64::tan));
    ATAN2 = reading(|x| of_floats(x, |[a, b, _]| a.atan2(b), |[a, b, _]| a.atan2(b)));
    HYPOT = reading(|x| of_floats(x, |[a, b, _]| a.hypot(b), |[a, b, _]| a.hypot(b)));
    MUL_ADD = reading(|x| of_floats(x, |[a, b, c]| a.mul_add(b, c), |[a, b, c]| a.mul_add(b, c)));
    ROUND = reading(|x| unary(x, Some, f64::round));
    FLOOR = reading(|x| unary(x, Some, f64::floor));
    CEIL = reading(|x| unary(x, Some, f64::ceil));
    TRUNC = reading(|x| unary(x, Some, f64::trunc));
    SQRT = reading(|x| unary(x, Some, f64::sqrt));
    WIDEN = lens(cast, put_cast);
    CAST = lens(cast, put_cast);
    NARROW = lens(
        narrow,
        |op, want| solve(op, want, |view, _, _| Some([view])),
    );

    NOT = lens(
        |x| flag(!x.values[0].is_true()),
        |op, want| op.put_value(0, Value::from_bool(!want.value.is_true())),
    );
    EQ = reading(|x| flag(x.values[0].rust_equals(x.values[1]))).acting(Role::Equality);
    NE = reading(|x| flag(!x.values[0].rust_equals(x.values[1])));
    LT = reading(|x| ordered(x, Ordering::is_lt));
    LE = reading(|x| ordered(x, Ordering::is_le));
    GT = reading(|x| ordered(x, Ordering::is_gt));
    GE = reading(|x| ordered(x, Ordering::is_ge));
    /// A sort key whose order is turned around.
    DESCENDING = lens(
        |x| Ok(Value::Data(Value::DESCENDING, x.arena.alloc([x.values[0]]))),
        |op, want| op.put_value(0, want.value.option().unwrap_or(want.value)),
    );
    /// What is inside such a key.
    ASCENDING = lens(
        |x| Ok(x.values[0].option().unwrap_or(x.values[0])),
        |op, want| op.put_value(0, Value::Data(Value::DESCENDING, op.arena.alloc([want.value]))),
    );
}

fn put_cast<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let ((old, shown), view) = (op.old_and_result()?, want.value.settled());
    let converted = match (view, op.operand_type(0)) {
        (Value::Float(number), Type::Float(FloatType::F32)) => Some(Value::Float((number as f32).into())),
        (Value::Float(_), Type::Float(_)) => Some(view),
        (Value::Float(number), _) => Some(Value::from_int(number as i128)),
        (_, Type::Float(FloatType::F32)) => view.int().map(|number| Value::Float((number as f32).into())),
        (_, Type::Float(_)) => view.int().map(|number| Value::Float(number as f64)),
        (Value::Huge(_), _) => None,
        _ => Some(view),
    };
    // A narrowing cast hides the high bits, and a change of sign shows them in another way.
    let with_high_bits =
        || old.int()?.checked_sub(shown.int()?)?.checked_add(view.int()?).map(Value::from_int);
    let rewrapped = view
        .int()
        .map(|number| wrapped(op.operand_type(0), number))
        .filter(|_| converted.is_some_and(|own| own.int().is_some()));
    let is_float = matches!(old.settled(), Value::Float(_)) && matches!(view, Value::Float(_));
    let unchanged = (!is_float || shown.is_exactly(view)).then_some(old);
    let reason = match (view, op.operand_type(0)) {
        (Value::Float(number), Type::Int(_)) if number.fract() != 0.0 => {
            "is not a whole number, as the source has to be"
        }
        (_, Type::Float(_)) => "has more digits than the float in the source can hold",
        _ => "does not fit the type of the source",
    };
    let nearest = match (view, op.operand_type(0)) {
        (Value::Float(number), Type::Int(_)) => {
            number.is_finite().then(|| Value::from_int(number.round() as i128))
        }
        (Value::Float(_), _) => converted.filter(|own| matches!(own, Value::Float(own) if own.is_finite())),
        _ => None,
    };
    op.offer_or_nearest(
        0,
        [unchanged, with_high_bits(), converted, rewrapped, Some(old)].into_iter().flatten(),
        || nearest,
        reason,
    )
}

/// Offers the old first operand, then those that `candidates` makes of the view, the old one and the second.
fn solve<'a, N: IntoIterator<Item = i128>>(
    op: &mut Operation<'_, 'a>,
    want: Want<'a>,
    candidates: impl Fn(i128, i128, i128) -> Option<N>,
) -> Outcome {
    let old = op.old(0)?;
    let second = if op.arity() > 1 { op.read(1)?.int() } else { Some(0) };
    let view = want.value.option().unwrap_or(want.value).int();
    let numbers = || candidates(view?, old.int()?, second?);
    let ends = match (op.operand_type(0), view) {
        (Type::Int(int), None) => vec![int.min, int.max],
        _ => Vec::new(),
    };
    let numbers = numbers().into_iter().flatten().chain(ends);
    op.offer(0, std::iter::once(old).chain(numbers.map(Value::from_int)), UNREACHABLE)
}

fn shift_back<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>, sign: i128) -> Outcome {
    solve(op, want, |view, _, by| Some([view.checked_add(by.checked_mul(sign)?)?]))
}

fn exact_quotient(product: i128, factor: i128) -> Option<i128> {
    (product.checked_rem(factor)? == 0).then(|| product / factor)
}

/// Solves for one operand, given the view and the other. With two variables, the way says which.
fn invert<'a>(
    op: &mut Operation<'_, 'a>,
    want: Want<'a>,
    is_linear: bool,
    first: fn(i128, i128) -> Option<i128>,
    second: fn(i128, i128) -> Option<i128>,
) -> Outcome {
    let solved = match (op.is_fixed(0), op.is_fixed(1)) {
        (_, true) => 0,
        (true, _) => 1,
        _ => match op.way() {
            0 if op.old(1)?.is_open() => 1,
            0 if op.old(0)?.is_open() => 0,
            0 if is_linear && op.is_decided(0) != op.is_decided(1) => usize::from(op.is_decided(0)),
            0 => return op.check(READ_ONLY),
            way => way as usize - 1,
        },
    };
    let other = op.read(1 - solved)?.int();
    match want.value.int().zip(other).and_then(|(view, other)| [first, second][solved](view, other)) {
        Some(number) => op.offer(solved, [Value::from_int(number)], UNREACHABLE),
        None if !is_linear && let Some(nearest) = want.value.int().zip(other).and_then(nearest_quotient) => {
            let old = op.old(solved)?;
            op.offer_or_nearest(solved, [old], || Some(Value::from_int(nearest)), UNREACHABLE)
        }
        None => op.check(UNREACHABLE),
    }
}

fn nearest_quotient((product, factor): (i128, i128)) -> Option<i128> {
    product.checked_add(factor.checked_abs()? / 2 * product.signum())?.checked_div(factor)
}
