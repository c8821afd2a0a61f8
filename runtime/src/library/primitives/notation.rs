//! How a number, a `char` or a `bool` is written, and read again.

use super::operation::{NO_WAY_BACK, Operation};
use crate::core::value::Value;
use crate::core::{Outcome, Want};
use crate::library::terms::{FloatType, Type};

pub(super) fn show(value: Value<'_>, ty: Type<'_>) -> String {
    match (value.settled(), ty) {
        (Value::Int(_), Type::Char) => value.char().into_iter().collect(),
        (Value::Int(number), _) => { number.0 }.to_string(),
        (Value::Huge(number), _) => { number.0 }.to_string(),
        (Value::Float(number), Type::Float(FloatType::F32)) => (number as f32).to_string(),
        (Value::Float(number), _) => number.to_string(),
        (Value::Text(text), _) => text.to_owned(),
        _ => value.is_true().to_string(),
    }
}

pub(super) fn parse<'a>(text: &'a str, ty: Type<'_>) -> Option<Value<'a>> {
    match ty {
        Type::Int(int) if int.name == "u128" => text.parse().ok().map(Value::from_u128),
        Type::Int(int) if int.min == 0 && text.starts_with('-') => None,
        Type::Int(int) => text.parse().ok().filter(|&number| int.holds(number)).map(Value::from_int),
        Type::Float(FloatType::F32) => text.parse::<f32>().ok().map(|number| Value::Float(number.into())),
        Type::Float(FloatType::F64) => text.parse().ok().map(Value::Float),
        Type::Char => text.parse().ok().map(Value::from_char),
        Type::Text => Some(Value::Text(text)),
        _ => text.parse().ok().map(Value::from_bool),
    }
}

pub(super) fn parse_digits<'a>(text: &str, radix: u32, ty: Type<'_>) -> Option<Value<'a>> {
    match ty {
        _ if !(2..=36).contains(&radix) => None,
        Type::Int(int) if int.name == "u128" => u128::from_str_radix(text, radix).ok().map(Value::from_u128),
        Type::Int(int) if int.min < 0 || !text.starts_with('-') => {
            i128::from_str_radix(text, radix).ok().filter(|&number| int.holds(number)).map(Value::from_int)
        }
        _ => None,
    }
}

/// The new digits take the width and the case of the old ones.
pub(super) fn put_digits<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let Some(number) = want.value.option() else { return op.check(NO_WAY_BACK) };
    let (old, radix) = (op.old(0)?, op.read(1)?.int().map_or(10, |radix| radix.clamp(2, 36) as u32));
    match parse_digits(old.text(), radix, op.content_type()) {
        Some(own) if own.equals(number) => return op.keep(0, old),
        None if old.text().trim().contains('\n') => {
            return op.offer_or_lose([], "the text that is there", old);
        }
        None if !old.is_open() => op.machine.library.overwrites.let_go(old),
        _ => {}
    }
    let magnitude = number.unsigned().or(number.int().map(i128::unsigned_abs)).unwrap_or(0);
    let rests = std::iter::successors(Some(magnitude), |rest| {
        Some(rest / u128::from(radix)).filter(|rest| *rest > 0)
    });
    let backwards: Vec<_> =
        rests.filter_map(|rest| char::from_digit((rest % u128::from(radix)) as u32, radix)).collect();
    let mut digits: String = backwards.into_iter().rev().collect();
    if old.text().contains(|letter: char| letter.is_ascii_uppercase()) {
        digits.make_ascii_uppercase();
    }
    let sign = if number.int().is_some_and(|number| number < 0) { "-" } else { "" };
    let zeros = "0".repeat(old.text().trim_start_matches(['+', '-']).len().saturating_sub(digits.len()));
    op.put_value(0, op.string(&[sign, &zeros, &digits]))
}
