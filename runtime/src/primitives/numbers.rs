//! Arithmetic and comparisons. Integers run backwards exactly, or not at all.

use std::cmp::Ordering;

use super::operation::READ_ONLY;
use super::{Fault, Operands, Operation, Primitive, flag, table};
use crate::machine::{Outcome, Want};
use crate::program::{FloatType, Type};
use crate::value::Value;

const OVERFLOW: Fault = Fault::Panic("arithmetic overflow, or division by zero");
const UNREACHABLE: &str = "is not a number that the arithmetic can give";
const TWO_VARIABLES: &[&str] = &[
    "read-only, unless only one operand is free",
    "the first operand takes the change",
    "the second operand takes the change",
];
/// How many more splits of a sum are tried once neither operand can keep its value.
const MOST_SPLITS: i128 = 64;

table! { NUMBERS:
    ADD = Primitive::lens(|x| binary(x, i128::checked_add, |a, b| a + b), put_add)
        .ways(&["the first operand keeps its value", "the second operand keeps its value", "read-only"])
        .partial();
    SUB = Primitive::lens(
        |x| binary(x, i128::checked_sub, |a, b| a - b),
        |op, want| invert(op, want, true, |view, b| view.checked_add(b), |view, a| a.checked_sub(view)),
    ).ways(TWO_VARIABLES).partial();
    MUL = Primitive::lens(
        |x| binary(x, i128::checked_mul, |a, b| a * b),
        |op, want| invert(op, want, false, exact_quotient, exact_quotient),
    ).ways(TWO_VARIABLES).partial();
    DIV = Primitive::lens(|x| binary(x, i128::checked_div, |a, b| a / b), |op, want| solve(op, want, |view, old, by| {
        let (whole, rest) = (view.checked_mul(by)?, old.checked_rem(by)?);
        // The operand may be unable to take the old remainder, as in `c * 9 / 5`.
        let rests = [rest].into_iter().chain(0..by.saturating_abs().min(MOST_SPLITS));
        Some(rests.flat_map(move |rest| [whole.checked_add(rest), whole.checked_sub(rest)]).flatten())
    })).partial();
    REM = Primitive::lens(remainder, |op, want| solve(op, want, |view, old, by| {
        let whole = old - old.checked_rem(by)?;
        Some([whole.checked_add(view)?, view.checked_sub(whole)?, view])
    })).partial();
    NEG = Primitive::lens(|x| unary(x, i128::checked_neg, |a| -a), |op, want| match want.value.settled() {
        Value::Float(number) => op.put_value(0, Value::Float(-number)),
        _ => solve(op, want, |view, _, _| Some([view.checked_neg()?])),
    }).partial();
    ABS = Primitive::reading(|x| unary(x, i128::checked_abs, f64::abs)).partial();
    SATURATING_ADD = Primitive::lens(|x| saturating(x, i128::saturating_add), |op, want| shift_back(op, want, -1));
    SATURATING_SUB = Primitive::lens(|x| saturating(x, i128::saturating_sub), |op, want| shift_back(op, want, 1));
    CHECKED_ADD = Primitive::lens(|x| checked(x, i128::checked_add), |op, want| shift_back(op, want, -1));
    CHECKED_SUB = Primitive::lens(|x| checked(x, i128::checked_sub), |op, want| shift_back(op, want, 1));
    CHECKED_MUL = Primitive::lens(|x| checked(x, i128::checked_mul), |op, want| {
        solve(op, want, |view, _, by| Some([exact_quotient(view, by)?]))
    });
    ABS_DIFF = Primitive::reading(|x| binary(x, |a, b| a.checked_sub(b)?.checked_abs(), |a, b| (a - b).abs())).partial();
    MIN2 = Primitive::reading(|x| extreme(x, Ordering::Greater, f64::min));
    MAX2 = Primitive::reading(|x| extreme(x, Ordering::Less, f64::max));
    POW = Primitive::reading(|x| match (x.values[0], x.values[1].int()) {
        (Value::Float(base), Some(power)) if is_f32(x) => Ok(Value::Float((base as f32).powi(power as i32).into())),
        (Value::Float(base), Some(power)) => Ok(Value::Float(base.powi(power as i32))),
        _ => binary(x, |a, b| a.checked_pow(b.try_into().ok()?), f64::powf),
    }).partial();
    BIT_AND = Primitive::reading(|x| binary(x, |a, b| Some(a & b), f64::min));
    BIT_OR = Primitive::reading(|x| binary(x, |a, b| Some(a | b), f64::min));
    BIT_XOR = Primitive::reading(|x| binary(x, |a, b| Some(a ^ b), f64::min));
    SHL = Primitive::reading(|x| Ok(wrapped(x.result_type(), x.int(0)? << shift(x)?))).partial();
    SHR = Primitive::reading(|x| Ok(Value::from_int(x.int(0)? >> shift(x)?))).partial();
    ROUND = Primitive::reading(|x| unary(x, Some, f64::round));
    FLOOR = Primitive::reading(|x| unary(x, Some, f64::floor));
    CEIL = Primitive::reading(|x| unary(x, Some, f64::ceil));
    TRUNC = Primitive::reading(|x| unary(x, Some, f64::trunc));
    SQRT = Primitive::reading(|x| unary(x, Some, f64::sqrt));
    WIDEN = Primitive::lens(cast, put_cast);
    CAST = Primitive::lens(cast, put_cast);
    NARROW = Primitive::lens(
        |x| x.option(x.values[0].int().and_then(|number| fit(x.content_type(), number))),
        |op, want| solve(op, want, |view, _, _| Some([view])),
    );

    NOT = Primitive::lens(
        |x| flag(!x.values[0].is_true()),
        |op, want| op.put_value(0, Value::from_bool(!want.value.is_true())),
    );
    EQ = Primitive::reading(|x| flag(x.values[0].rust_equals(x.values[1])));
    NE = Primitive::reading(|x| flag(!x.values[0].rust_equals(x.values[1])));
    LT = Primitive::reading(|x| ordered(x, Ordering::is_lt));
    LE = Primitive::reading(|x| ordered(x, Ordering::is_le));
    GT = Primitive::reading(|x| ordered(x, Ordering::is_gt));
    GE = Primitive::reading(|x| ordered(x, Ordering::is_ge));
    /// A sort key whose order is turned around.
    DESCENDING = Primitive::lens(
        |x| Ok(Value::Data(Value::DESCENDING, x.arena.alloc([x.values[0]]))),
        |op, want| op.put_value(0, want.value.option().unwrap_or(want.value)),
    );
}

fn fit<'a>(ty: Type<'_>, number: i128) -> Option<Value<'a>> {
    matches!(ty, Type::Int(int) if int.holds(number)).then(|| Value::from_int(number))
}

fn is_f32(x: &Operands<'_, '_>) -> bool {
    matches!(x.result_type(), Type::Float(FloatType::F32))
}

/// An `f64` has over twice the digits of an `f32`, so rounding its result is exact for `+ - * /` and roots.
pub(super) fn float<'a>(x: &Operands<'_, 'a>, number: f64) -> Value<'a> {
    Value::Float(if is_f32(x) { f64::from(number as f32) } else { number })
}

pub(super) fn combine<'a>(
    x: &Operands<'_, 'a>,
    [a, b]: [Value<'a>; 2],
    on_ints: fn(i128, i128) -> Option<i128>,
    on_floats: fn(f64, f64) -> f64,
) -> Result<Value<'a>, Fault> {
    if let (Value::Float(a), Value::Float(b)) = (a.settled(), b.settled()) {
        return Ok(float(x, on_floats(a, b)));
    }
    a.int().zip(b.int()).and_then(|(a, b)| fit(x.result_type(), on_ints(a, b)?)).ok_or(OVERFLOW)
}

fn binary<'a>(
    x: &Operands<'_, 'a>,
    on_ints: fn(i128, i128) -> Option<i128>,
    on_floats: fn(f64, f64) -> f64,
) -> Result<Value<'a>, Fault> {
    combine(x, [x.values[0], x.values[1]], on_ints, on_floats)
}

fn unary<'a>(
    x: &Operands<'_, 'a>,
    on_int: fn(i128) -> Option<i128>,
    on_float: fn(f64) -> f64,
) -> Result<Value<'a>, Fault> {
    match x.values[0] {
        Value::Float(number) => Ok(float(x, on_float(number))),
        _ => on_int(x.int(0)?).and_then(|number| fit(x.result_type(), number)).ok_or(OVERFLOW),
    }
}

/// `MIN % -1` overflows in Rust, as `MIN / -1` does.
fn remainder<'a>(x: &Operands<'_, 'a>) -> Result<Value<'a>, Fault> {
    binary(x, i128::checked_div, |a, _| a).and_then(|_| binary(x, i128::checked_rem, |a, b| a % b))
}

fn saturating<'a>(x: &Operands<'_, 'a>, on_ints: fn(i128, i128) -> i128) -> Result<Value<'a>, Fault> {
    let Type::Int(int) = x.result_type() else { return Err(OVERFLOW) };
    Ok(Value::from_int(on_ints(x.int(0)?, x.int(1)?).clamp(int.min, int.max)))
}

fn checked<'a>(x: &Operands<'_, 'a>, on_ints: fn(i128, i128) -> Option<i128>) -> Result<Value<'a>, Fault> {
    x.option(on_ints(x.int(0)?, x.int(1)?).and_then(|number| fit(x.content_type(), number)))
}

fn ordered<'a>(x: &Operands<'_, 'a>, holds: fn(Ordering) -> bool) -> Result<Value<'a>, Fault> {
    flag(x.values[0].compare(x.values[1]).is_some_and(holds))
}

fn extreme<'a>(
    x: &Operands<'_, 'a>,
    loses: Ordering,
    on_floats: fn(f64, f64) -> f64,
) -> Result<Value<'a>, Fault> {
    Ok(match (x.values[0], x.values[1]) {
        (Value::Float(a), Value::Float(b)) => Value::Float(on_floats(a, b)),
        (a, b) if a.compare(b) == Some(loses) => b,
        (a, _) => a,
    })
}

fn bits(ty: Type<'_>) -> u32 {
    match ty {
        Type::Int(int) if int.max < i128::MAX => (int.max - int.min).count_ones(),
        _ => 128,
    }
}

fn shift(x: &Operands<'_, '_>) -> Result<u32, Fault> {
    u32::try_from(x.int(1)?).ok().filter(|&by| by < bits(x.result_type())).ok_or(OVERFLOW)
}

/// The low bits of `number`, as `as` keeps them.
fn wrapped<'a>(ty: Type<'_>, number: i128) -> Value<'a> {
    let spare = 128 - bits(ty);
    match ty {
        Type::Int(int) if int.min == 0 => Value::from_u128((number as u128) << spare >> spare),
        _ => Value::from_int(number << spare >> spare),
    }
}

fn cast<'a>(x: &Operands<'_, 'a>) -> Result<Value<'a>, Fault> {
    Ok(match (x.values[0], x.result_type()) {
        (Value::Float(number), Type::Int(int)) if int.name == "u128" => Value::from_u128(number as u128),
        (Value::Float(number), Type::Int(int)) => Value::from_int((number as i128).clamp(int.min, int.max)),
        (Value::Float(number), _) => float(x, number),
        (Value::Huge(number), Type::Float(_)) => float(x, number.0 as f64),
        (Value::Huge(number), ty) => wrapped(ty, number.0 as i128),
        (_, Type::Float(FloatType::F32)) => Value::Float((x.int(0)? as f32).into()),
        (_, Type::Float(_)) => Value::Float(x.int(0)? as f64),
        (_, ty) => wrapped(ty, x.int(0)?),
    })
}

fn put_cast<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let ((old, shown), view) = (op.old_and_result()?, want.value.settled());
    let converted = match (view, op.operand_type(0)) {
        (Value::Float(number), Type::Float(FloatType::F32)) => Some(Value::Float((number as f32).into())),
        (Value::Float(_), Type::Float(_)) => Some(view),
        (Value::Float(number), _) => Some(Value::from_int(number as i128)),
        (_, Type::Float(_)) => None,
        (Value::Huge(_), _) => None,
        _ => Some(view),
    };
    // A narrowing cast hides the high bits, and a change of sign shows them in another way.
    let with_high_bits =
        || old.int()?.checked_sub(shown.int()?)?.checked_add(view.int()?).map(Value::from_int);
    let rewrapped =
        view.int().map(|number| wrapped(op.operand_type(0), number)).filter(|_| converted.is_some());
    let is_float = matches!(old.settled(), Value::Float(_)) && matches!(view, Value::Float(_));
    let unchanged = (!is_float || shown.is_exactly(view)).then_some(old);
    op.offer(
        0,
        [unchanged, with_high_bits(), converted, rewrapped, Some(old)].into_iter().flatten(),
        "does not fit the type of the source",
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
        None => op.check(UNREACHABLE),
    }
}

fn put_add<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (Type::Int(int), Some(sum)) = (op.operand_type(0), want.value.int()) else {
        return op.check(UNREACHABLE);
    };
    if let Some(fixed) = (0..2).rev().find(|&index| op.is_fixed(index)) {
        let rest = op.read(fixed)?.int().and_then(|fixed| fit(Type::Int(int), sum.checked_sub(fixed)?));
        let Some(rest) = rest else { return op.refuse(UNREACHABLE) };
        return op.put_value(1 - fixed, rest);
    }
    put_sum_of_variables(
        op,
        sum,
        int.min.max(sum.saturating_sub(int.max))..=int.max.min(sum.saturating_sub(int.min)),
    )
}

/// `range` holds the values of one operand that leave the other within its type.
#[inline(never)]
fn put_sum_of_variables(
    op: &mut Operation<'_, '_>,
    sum: i128,
    range: std::ops::RangeInclusive<i128>,
) -> Outcome {
    let way = op.way();
    if way == 2 {
        return op.check(READ_ONLY);
    }
    let kept = usize::from(if op.is_decided(0) == op.is_decided(1) { way == 1 } else { op.is_decided(1) });
    let nearest = |number: i128| number.clamp(*range.start(), *range.end());
    let own = nearest(op.old(kept)?.int().unwrap_or(0));
    let other = nearest(sum.saturating_sub(op.old(1 - kept)?.int().unwrap_or(0)));
    let further = (1..=MOST_SPLITS).flat_map(|step| [own.saturating_sub(step), own.saturating_add(step)]);
    let further = further.filter(|share| *share != other && range.contains(share));
    let shares = std::iter::once(own).chain((other != own).then_some(other)).chain(further);
    op.split(UNREACHABLE, |op, candidate| {
        let share = shares.clone().nth(candidate)?;
        let mut parts = [share, sum - share];
        parts.swap(0, kept);
        Some((0..2).try_for_each(|index| op.put_value(index, Value::from_int(parts[index]))))
    })
}
