//! Numbers forwards, exactly as Rust computes them at each width.

use std::cmp::Ordering;

use super::operands::{Fault, OVERFLOW, Operands, flag};
use crate::core::value::Value;
use crate::library::terms::{FloatType, IntType, Type};

/// One operation on integers. An `i128` holds every type but `u128`.
#[derive(Clone, Copy)]
pub(super) struct OnInts(pub fn(i128, i128) -> Option<i128>, pub fn(u128, u128) -> Option<u128>);

/// The same closure at both widths.
macro_rules! on_ints {
    ($operation:expr) => {
        $crate::library::primitives::arithmetic::OnInts($operation, $operation)
    };
}
pub(super) use on_ints;

impl OnInts {
    /// The result, if it is a value of the type.
    #[inline]
    fn at<'a>(self, ty: Type<'_>, a: Value<'_>, b: Value<'_>) -> Option<Value<'a>> {
        if is_u128(ty) {
            return (self.1)(a.unsigned()?, b.unsigned()?).map(Value::from_u128);
        }
        fit(ty, (self.0)(a.int()?, b.int()?)?)
    }
}

#[inline]
fn is_u128(ty: Type<'_>) -> bool {
    matches!(ty, Type::Int(IntType { min: 0, max: i128::MAX, .. }))
}

pub(super) fn fit<'a>(ty: Type<'_>, number: i128) -> Option<Value<'a>> {
    matches!(ty, Type::Int(int) if int.holds(number)).then(|| Value::from_int(number))
}

pub(super) fn is_f32(x: &Operands<'_, '_>) -> bool {
    matches!(x.result_type(), Type::Float(FloatType::F32))
}

/// An `f64` has over twice the digits of an `f32`, so rounding its result is exact for `+ - * /` and roots.
pub(super) fn float<'a>(x: &Operands<'_, 'a>, number: f64) -> Value<'a> {
    Value::Float(if is_f32(x) { f64::from(number as f32) } else { number })
}

pub(super) fn combine<'a>(
    x: &Operands<'_, 'a>,
    [a, b]: [Value<'a>; 2],
    on_ints: OnInts,
    on_floats: fn(f64, f64) -> f64,
) -> Result<Value<'a>, Fault> {
    if let (Value::Float(a), Value::Float(b)) = (a.settled(), b.settled()) {
        return Ok(float(x, on_floats(a, b)));
    }
    on_ints.at(x.result_type(), a, b).ok_or(OVERFLOW)
}

pub(super) fn binary<'a>(
    x: &Operands<'_, 'a>,
    on_ints: OnInts,
    on_floats: fn(f64, f64) -> f64,
) -> Result<Value<'a>, Fault> {
    combine(x, [x.values[0], x.values[1]], on_ints, on_floats)
}

pub(super) fn unary<'a>(
    x: &Operands<'_, 'a>,
    on_int: fn(i128) -> Option<i128>,
    on_float: fn(f64) -> f64,
) -> Result<Value<'a>, Fault> {
    match x.values[0] {
        Value::Float(number) => Ok(float(x, on_float(number))),
        _ => on_int(x.int(0)?).and_then(|number| fit(x.result_type(), number)).ok_or(OVERFLOW),
    }
}

/// `/` or `%`. `MIN % -1` overflows in Rust, as `MIN / -1` does.
#[inline]
pub(super) fn divided<'a>(x: &Operands<'_, 'a>, is_remainder: bool) -> Result<Value<'a>, Fault> {
    // Dividing an `i128` takes many times as long.
    if let [Some(a), Some(b @ 1..)] = [0, 1].map(|index| u64::try_from(x.values[index].int()?).ok()) {
        return Ok(Value::from_int(if is_remainder { a % b } else { a / b }.into()));
    }
    let quotient = binary(x, on_ints!(|a, b| a.checked_div(b)), |a, b| a / b)?;
    if is_remainder { binary(x, on_ints!(|a, b| a.checked_rem(b)), |a, b| a % b) } else { Ok(quotient) }
}

pub(super) fn saturating<'a>(x: &Operands<'_, 'a>, on_ints: OnInts) -> Result<Value<'a>, Fault> {
    let ty @ Type::Int(int) = x.result_type() else { return Err(OVERFLOW) };
    if is_u128(ty) {
        return on_ints.at(ty, x.values[0], x.values[1]).ok_or(OVERFLOW);
    }
    Ok(Value::from_int((on_ints.0)(x.int(0)?, x.int(1)?).ok_or(OVERFLOW)?.clamp(int.min, int.max)))
}

pub(super) fn checked<'a>(x: &Operands<'_, 'a>, on_ints: OnInts) -> Result<Value<'a>, Fault> {
    x.option(on_ints.at(x.content_type(), x.values[0], x.values[1]))
}

pub(super) fn distance<'a>(x: &Operands<'_, 'a>) -> Result<Value<'a>, Fault> {
    let distance = match (x.values[0].unsigned(), x.values[1].unsigned()) {
        (Some(a), Some(b)) => a.abs_diff(b),
        _ => x.int(0)?.abs_diff(x.int(1)?),
    };
    Ok(Value::from_u128(distance))
}

pub(super) fn ordered<'a>(x: &Operands<'_, 'a>, holds: fn(Ordering) -> bool) -> Result<Value<'a>, Fault> {
    flag(x.values[0].compare(x.values[1]).is_some_and(holds))
}

pub(super) fn extreme<'a>(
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

pub(super) fn bits(ty: Type<'_>) -> u32 {
    match ty {
        Type::Int(int) if int.max < i128::MAX => (int.max - int.min).count_ones(),
        _ => 128,
    }
}

/// A shift, whose count may be of any integer type.
pub(super) fn shifted<'a>(x: &Operands<'_, 'a>, is_left: bool) -> Result<Value<'a>, Fault> {
    let ty = x.result_type();
    let by = u32::try_from(x.int(1)?).ok().filter(|&by| by < bits(ty)).ok_or(OVERFLOW)?;
    Ok(match x.values[0] {
        Value::Huge(number) => Value::from_u128(if is_left { number.0 << by } else { number.0 >> by }),
        _ if is_left => wrapped(ty, x.int(0)? << by),
        _ => Value::from_int(x.int(0)? >> by),
    })
}

/// The low bits of `number`, as `as` keeps them.
pub(super) fn wrapped<'a>(ty: Type<'_>, number: i128) -> Value<'a> {
    let spare = 128 - bits(ty);
    match ty {
        Type::Int(int) if int.min == 0 => Value::from_u128((number as u128) << spare >> spare),
        _ => Value::from_int(number << spare >> spare),
    }
}

pub(super) fn cast<'a>(x: &Operands<'_, 'a>) -> Result<Value<'a>, Fault> {
    Ok(match (x.values[0], x.result_type()) {
        (Value::Float(number), ty) if is_u128(ty) => Value::from_u128(number as u128),
        (Value::Float(number), Type::Int(int)) => Value::from_int((number as i128).clamp(int.min, int.max)),
        (Value::Float(number), _) => float(x, number),
        (Value::Huge(number), Type::Float(FloatType::F32)) => Value::Float((number.0 as f32).into()),
        (Value::Huge(number), Type::Float(_)) => Value::Float(number.0 as f64),
        (Value::Huge(number), ty) => wrapped(ty, number.0 as i128),
        (_, Type::Float(FloatType::F32)) => Value::Float((x.int(0)? as f32).into()),
        (_, Type::Float(_)) => Value::Float(x.int(0)? as f64),
        (_, ty) => wrapped(ty, x.int(0)?),
    })
}

/// `try_from`.
pub(super) fn narrow<'a>(x: &Operands<'_, 'a>) -> Result<Value<'a>, Fault> {
    x.option(match x.values[0] {
        huge @ Value::Huge(_) => is_u128(x.content_type()).then_some(huge),
        number => number.int().and_then(|number| fit(x.content_type(), number)),
    })
}

/// A function whose result at one width is not its rounded result at the other.
pub(super) fn transcendental<'a>(
    x: &Operands<'_, 'a>,
    single: fn(f32) -> f32,
    double: fn(f64) -> f64,
) -> Result<Value<'a>, Fault> {
    match x.values[0] {
        Value::Float(number) if is_f32(x) => Ok(Value::Float(single(number as f32).into())),
        _ => unary(x, Some, double),
    }
}

/// The same for up to three operands.
pub(super) fn of_floats<'a>(
    x: &Operands<'_, 'a>,
    single: fn([f32; 3]) -> f32,
    double: fn([f64; 3]) -> f64,
) -> Result<Value<'a>, Fault> {
    let numbers =
        std::array::from_fn(
            |index| if let Some(&Value::Float(number)) = x.values.get(index) { number } else { 0.0 },
        );
    Ok(Value::Float(if is_f32(x) {
        single(numbers.map(|number| number as f32)).into()
    } else {
        double(numbers)
    }))
}
