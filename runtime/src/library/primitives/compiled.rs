//! Functions that run as compiled Rust. The first operand names the function, and the others are its arguments.

use super::definition::{Definition, Role, Shows, lens, reading, table};
use super::forward::apply_to;
use super::operands::{Fault, Operands};
use super::operation::{NO_WAY_BACK, Operation};
use crate::core::value::{Supply, Value};
use crate::core::{Outcome, Want};
use crate::library::Machine;
use crate::library::terms::{Apply, Constant, Expr};

table! { COMPILED:
    CALL = compiled(reading(call));
    CALL_AND_PUT = compiled(lens(call, put_call)).showing(Shows::Part);
    /// A value, and the orders of the opaque types within it.
    BY_ORDER = reading(|x| Ok(Value::Data(Value::ORDERED, x.arena.alloc_slice_copy(x.values))));
}

const fn compiled(mut definition: Definition) -> Definition {
    definition.primitive.evaluate = evaluate;
    definition.partial().acting(Role::Compiled)
}

/// Evaluates a call, unless the function shuns its arguments.
fn evaluate<'a>(machine: &mut Machine<'a>, apply: &'a Apply<'a>) -> Outcome<Value<'a>> {
    let values = machine.arena.alloc_slice_fill_copy(apply.operands.len(), Value::NONE);
    let (outcome, is_guessed) = machine.watching_guesses(|machine| {
        values
            .iter_mut()
            .zip(apply.operands)
            .try_for_each(|(value, term)| machine.get(term).map(|own| *value = machine.inspect(own)))
    });
    outcome?;
    let is_made_up = is_guessed || values.iter().any(|&value| machine.may_be_a_guess(value));
    if is_made_up && function(machine, &apply.operands[0]).is_some_and(Supply::shuns) {
        return Err(machine.panicked("a compiled helper lacks an argument"));
    }
    apply_to(machine, apply, values)
}

fn function<'a>(machine: &Machine<'a>, name: &Expr<'a>) -> Option<&'a dyn Supply> {
    if let Expr::Constant(Constant::Opaque(index)) = name { Some(machine.supply(*index)) } else { None }
}

fn call<'a>(x: &Operands<'_, 'a>) -> Result<Value<'a>, Fault> {
    let result =
        function(x.machine, &x.apply.operands[0]).and_then(|function| function.call(&x.values[1..], x.arena));
    result.ok_or(Fault::Panic("a compiled helper panicked, or lacks an argument"))
}

fn put_call<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let Some(function) = function(op.machine, op.operand(0)) else { return op.refuse(NO_WAY_BACK) };
    let mut arguments = vec![op.old(1)?];
    for index in 2..op.arity() {
        arguments.push(op.read(index)?);
    }
    let shown = if arguments[0].is_open() { None } else { op.result_with(1, arguments[0])? };
    if shown.is_some_and(|shown| want.mismatch(shown, op.arena).is_none()) {
        return op.put_value(1, arguments[0]);
    }
    match function.reverse(&arguments, want.value, op.arena) {
        Ok(value) => {
            let shown = if op.machine.library.tolerance.is_on { op.result_with(1, value)? } else { None };
            let is_unread = op.machine.library.tolerance.is_unread(want.at(), op.machine.program);
            let nearest = || shown.filter(|shown| is_unread || is_respelt(want.value, *shown)).map(|_| value);
            op.offer_or_nearest(
                1,
                [value],
                nearest,
                "does not come back from the value that the `#[put]` makes of it",
            )
        }
        Err(reason) => op.refuse(op.arena.alloc_str(&format!("cannot be stored: {reason}"))),
    }
}

/// Whether two texts differ only in case, signs, spaces and zeros. Nothing else tells a normal form from the result
/// of a wrong way back.
fn is_respelt(typed: Value<'_>, shown: Value<'_>) -> bool {
    let letters = |text: &str| {
        text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric() || letter == '0', "")
    };
    match (typed.settled(), shown.settled(), typed.option().zip(shown.option())) {
        (Value::Text(typed), Value::Text(shown), _) => letters(typed) == letters(shown),
        (.., contents) => contents.is_some_and(|(typed, shown)| is_respelt(typed, shown)),
    }
}
