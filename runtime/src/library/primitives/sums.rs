//! The ways back of `+`.

use super::arithmetic::fit;
use super::bits::{SHL, constant_of};
use super::definition::Role;
use super::operation::{Operation, READ_ONLY};
use crate::core::value::Value;
use crate::core::{Outcome, Want};
use crate::library::Machine;
use crate::library::terms::{Expr, Lifted, Type};
use crate::library::traversals::bare;
use crate::memory::with_stack;

/// How many more splits of a sum are tried once neither operand can keep its value.
pub(super) const MOST_SPLITS: i128 = 64;

pub(super) fn put_add<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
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
pub(super) fn put_sum_of_variables(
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
    // In `a * 256 + b`, the parts are digits.
    let by_digits = (0..2)
        .find_map(|index| {
            let term = op.operand(index);
            let product = sum.checked_sub(sum.checked_rem_euclid(unit(op.machine, term)?)?)?;
            Some(if index == kept { product } else { sum - product })
        })
        .filter(|share| range.contains(share));
    let shares =
        by_digits.filter(|_| way == 3).into_iter().chain([own]).chain((other != own).then_some(other));
    let shares = shares.chain(further).chain(by_digits);
    op.split(UNREACHABLE, |op, candidate| {
        let share = shares.clone().nth(candidate)?;
        let mut parts = [share, sum - share];
        parts.swap(0, kept);
        Some((0..2).try_for_each(|index| op.put_value(index, Value::from_int(parts[index]))))
    })
}

/// The number that every value of `term` is a multiple of, if it is a product, a shift or a sum of those.
pub(super) fn unit<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>) -> Option<i128> {
    let Expr::Lift(Lifted::Apply(apply)) = bare(term) else { return None };
    match apply.primitive {
        own if own.role == Role::Product => {
            apply.operands.iter().rev().find_map(|operand| constant_of(machine, operand))
        }
        own if std::ptr::eq(own, &SHL) => {
            2_i128.checked_pow(constant_of(machine, &apply.operands[1])?.try_into().ok()?)
        }
        own if own.role == Role::Sum => {
            with_stack(|| Some(unit(machine, &apply.operands[0])?.min(unit(machine, &apply.operands[1])?)))
        }
        _ => None,
    }
}

pub(super) const UNREACHABLE: &str = "is not a number that the arithmetic can give";
