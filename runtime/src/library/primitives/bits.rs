//! Bits and bytes. A mask or a shift owns some bits of a number, and the way back leaves the others as they are.

use std::ptr;

use super::arithmetic::{binary, bits, on_ints, shifted, wrapped};
use super::definition::{Primitive, Role, lens, reading, table};
use super::numbers::{CAST, MUL, WIDEN};
use super::operands::{Fault, count, flag};
use super::operation::{Operation, READ_ONLY, is_closed};
use crate::core::value::Value;
use crate::core::{Outcome, Want};
use crate::library::Machine;
use crate::library::terms::{Expr, Lifted, Type};
use crate::library::traversals::bare;
use crate::memory::{Arena, with_stack};

const SPILLS: &str = "has bits that its mask or its shift cannot give";

table! { BITS:
    BIT_AND = lens(|x| binary(x, on_ints!(|a, b| Some(a & b)), f64::min), |op, want| {
        with_fixed(op, want, |old, view, mask| old & !mask | view)
    });
    BIT_OR = lens(|x| binary(x, on_ints!(|a, b| Some(a | b)), f64::min), put_or);
    BIT_XOR = lens(|x| binary(x, on_ints!(|a, b| Some(a ^ b)), f64::min), |op, want| {
        with_fixed(op, want, |_, view, mask| view ^ mask)
    });
    SHL = lens(|x| shifted(x, true), |op, want| {
        let kept = bits(op.operand_type(0));
        put_shifted(op, want, |old, view, by| old & !low_bits(kept - by) | view >> by & low_bits(kept - by))
    }).partial();
    SHR = lens(|x| shifted(x, false), |op, want| put_shifted(op, want, |old, view, by| view << by | old & low_bits(by))).partial();
    /// `==` and `!=` with a fixed value, where the first operand is a number under a mask.
    BITS_EQUAL = lens(|x| flag(x.values[0].equals(x.values[1])), |op, want| put_flag(op, want.value.is_true()))
        .acting(Role::FlagTest);
    BITS_DIFFER = lens(|x| flag(!x.values[0].equals(x.values[1])), |op, want| put_flag(op, !want.value.is_true()))
        .acting(Role::FlagTest);

    FROM_BE_BYTES = lens(|x| {
        let is_whole = x.values[0].len() == bits(x.result_type()) as usize / 8;
        let number = x.values[0].iter().fold(0, |number, byte| number << 8 | pattern_of(byte));
        is_whole.then(|| wrapped(x.result_type(), number)).ok_or(Fault::Panic("the bytes are not those of one number"))
    }, |op, want| op.put_value(0, be_bytes(want.value, op.result_type(), op.arena))).partial();
    TO_BE_BYTES = lens(|x| Ok(be_bytes(x.values[0], x.operand_type(0), x.arena)), |op, want| {
        let number = want.value.iter().fold(0, |number, byte| number << 8 | pattern_of(byte));
        op.offer(0, [wrapped(op.operand_type(0), number)], "is not the bytes of one number")
    });
    WRAPPING_ADD = lens(|x| Ok(wrapped(x.result_type(), pattern_of(x.values[0]).wrapping_add(pattern_of(x.values[1])))), |op, want| {
        with_fixed(op, want, |_, view, added| view.wrapping_sub(added))
    });
    LEADING_ZEROS = reading(|x| {
        let width = bits(x.operand_type(0));
        Ok(Value::from_int(((pattern_of(x.values[0]) & low_bits(width)).leading_zeros() + width - i128::BITS).into()))
    });
    COUNT_ONES = reading(|x| Ok(Value::from_int((pattern_of(x.values[0]) & low_bits(bits(x.operand_type(0)))).count_ones().into())));
}

/// The number in two's complement.
pub(super) fn pattern_of(number: Value<'_>) -> i128 {
    number.int().or(number.unsigned().map(|number| number as i128)).unwrap_or(0)
}

pub(super) fn low_bits(count: u32) -> i128 {
    (-1_i128).checked_shl(count).map_or(-1, |high| !high)
}

fn be_bytes<'a>(number: Value<'a>, ty: Type<'_>, arena: &'a Arena) -> Value<'a> {
    let bytes = pattern_of(number).to_be_bytes().map(|byte| Value::from_int(byte.into()));
    Value::list(&bytes[bytes.len() - bits(ty) as usize / 8..], arena)
}

fn offer_bits(op: &mut Operation<'_, '_>, index: usize, pattern: i128) -> Outcome {
    op.offer(index, [wrapped(op.operand_type(index), pattern)], SPILLS)
}

/// Solves for the operand that is not fixed, or else the first, from its old bits, the view's and the other's.
fn with_fixed<'a>(
    op: &mut Operation<'_, 'a>,
    want: Want<'a>,
    solve: fn(i128, i128, i128) -> i128,
) -> Outcome {
    let own = usize::from(op.is_fixed(0));
    let (old, other) = (op.old(own)?, op.read(1 - own)?);
    offer_bits(op, own, solve(pattern_of(old), pattern_of(want.value), pattern_of(other)))
}

fn put_shifted<'a>(
    op: &mut Operation<'_, 'a>,
    want: Want<'a>,
    solve: impl Fn(i128, i128, u32) -> i128,
) -> Outcome {
    if op.is_fixed(0) {
        let distances = (0..bits(op.operand_type(0))).map(|by| Value::from_int(by.into()));
        let old = op.old(1)?;
        return op.offer(1, std::iter::once(old).chain(distances), SPILLS);
    }
    let Some(by) = u32::try_from(count(op.read(1)?)).ok().filter(|&by| by < bits(op.operand_type(0))) else {
        return op.refuse(SPILLS);
    };
    let old = pattern_of(op.old(0)?);
    offer_bits(op, 0, solve(old, pattern_of(want.value), by))
}

/// Each changed bit goes to the operand that can have it. Where both can, the one with fewer bits takes it.
fn put_or<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    if op.is_fixed(0) || op.is_fixed(1) {
        return with_fixed(op, want, |old, view, set| view & !set | old & set);
    }
    let all = low_bits(bits(op.result_type()));
    let masks = [0, 1].map(|index| {
        let term = op.operand(index);
        possible_bits(op.machine, term) & all
    });
    if masks[0] == masks[1] {
        return op.check(READ_ONLY);
    }
    let (view, narrow) = (pattern_of(want.value), usize::from(masks[1].count_ones() < masks[0].count_ones()));
    let olds = [pattern_of(op.old(0)?), pattern_of(op.old(1)?)];
    let changed = view ^ (olds[0] | olds[1]);
    [(narrow, masks[narrow]), (1 - narrow, !masks[narrow])].into_iter().try_for_each(|(index, own)| {
        op.put_value(index, wrapped(op.result_type(), olds[index] & !changed | view & changed & own))
    })
}

/// The bits that some value of `term` may have.
fn possible_bits<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>) -> i128 {
    if let Some(number) = constant_of(machine, term) {
        return number;
    }
    let (program, by) = (
        machine.program,
        if let Expr::Lift(Lifted::Apply(apply)) = bare(term) { apply.operands.get(1) } else { None },
    );
    let by = by.and_then(|by| constant_of(machine, by));
    let mut of = |term| with_stack(|| possible_bits(machine, term));
    let apply = match bare(term) {
        Expr::Let(binding) => return of(&binding.body),
        Expr::Case(case) => return case.arms.iter().fold(0, |bits, arm| bits | of(&arm.body)),
        Expr::Panic(_) => return 0,
        Expr::Lift(Lifted::Apply(apply)) => apply,
        _ => return -1,
    };
    let is = |primitive: &Primitive| ptr::eq(apply.primitive, primitive);
    let first = match program.ty(apply.operand_types[0]) {
        Type::Int(int) if int.min == 0 && int.max < i128::MAX => of(&apply.operands[0]) & int.max,
        Type::Int(_) => of(&apply.operands[0]),
        _ => return -1,
    };
    match (&apply.operands[1..], by) {
        ([], _) if is(&WIDEN) || is(&CAST) => first,
        ([other], _) if is(&BIT_AND) => first & of(other),
        ([other], _) if is(&BIT_OR) => first | of(other),
        (_, Some(by @ 0..128)) if is(&SHL) => first << by,
        (_, Some(by @ 0..128)) if is(&SHR) => first >> by,
        (_, Some(factor)) if is(&MUL) && factor.count_ones() == 1 => first << factor.trailing_zeros(),
        _ => -1,
    }
}

/// The number that `term` is, if it reads no variable.
pub(super) fn constant_of<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>) -> Option<i128> {
    is_closed(term).then(|| machine.get(term).ok().map(pattern_of))?
}

/// A number that has to differ takes the opposite of every bit of the mask, so a flag is set or cleared whole.
fn put_flag(op: &mut Operation<'_, '_>, is_equal: bool) -> Outcome {
    let (old, other) = (op.old(0)?, op.read(1)?);
    let Expr::Lift(Lifted::Apply(masked)) = bare(op.operand(0)) else { return op.refuse(SPILLS) };
    if old.equals(other) == is_equal {
        return op.keep(0, old);
    }
    let mask = op.machine.get(&masked.operands[usize::from(!is_closed(&masked.operands[0]))])?;
    offer_bits(op, 0, pattern_of(other) ^ if is_equal { 0 } else { pattern_of(mask) })
}

/// Whether the condition tests bits that a switch may set or clear.
pub(crate) fn is_flag_test<'a>(condition: &'a Expr<'a>) -> bool {
    matches!(bare(condition), Expr::Lift(Lifted::Apply(apply)) if apply.primitive.role == Role::FlagTest)
}
