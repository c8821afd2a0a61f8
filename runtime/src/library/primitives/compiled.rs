//! Functions that run as compiled Rust. The first operand names the function, and the others are its arguments.

use super::definition::{Shows, lens, reading, table};
use super::operands::{Fault, Operands};
use super::operation::{NO_WAY_BACK, Operation};
use crate::core::value::{Supply, Value};
use crate::core::{Outcome, Want};
use crate::library::Machine;
use crate::library::terms::{Constant, Expr};

table! { COMPILED:
    CALL = reading(call).partial();
    CALL_AND_PUT = lens(call, put_call).partial().showing(Shows::Part);
    /// A value, and the orders of the opaque types within it.
    BY_ORDER = reading(|x| Ok(Value::Data(Value::ORDERED, x.arena.alloc_slice_copy(x.values))));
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
    let shown = op.result_with(1, arguments[0])?.filter(|_| !arguments[0].is_open());
    if shown.is_some_and(|shown| want.mismatch(shown, op.arena).is_none()) {
        return op.put_value(1, arguments[0]);
    }
    match function.reverse(&arguments, want.value, op.arena) {
        Ok(value) => op.offer(1, [value], "does not come back from the value that the `#[put]` makes of it"),
        Err(reason) => op.refuse(op.arena.alloc_str(&format!("cannot be stored: {reason}"))),
    }
}
