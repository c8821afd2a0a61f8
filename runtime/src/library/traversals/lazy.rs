//! Iterators. A list is computed whole, so an item that Rust would never have asked for must not fail it: a
//! mark stands in its place, and only reading the mark is the failure.

use super::forward::get_traversal;
use crate::core::Outcome;
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::primitives::apply_to_marks;
use crate::library::terms::{Expr, Lifted};
use crate::memory::with_stack;

/// The list of a chain of adapters, which may hold marks.
pub(crate) fn get_lazily<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>) -> Outcome<Value<'a>> {
    match machine.tail(term)? {
        Expr::Lift(Lifted::Traverse(traverse)) => get_traversal(machine, traverse, true),
        Expr::Lift(Lifted::Apply(apply)) if apply.primitive.pull.is_adapter() => {
            let operands = apply.operands.iter().map(|term| with_stack(|| get_lazily(machine, term)));
            let operands = operands.collect::<Outcome<Vec<_>>>()?;
            let operands: Vec<_> = operands.into_iter().map(|value| machine.inspect(value)).collect();
            apply_to_marks(machine, apply, &operands)
        }
        other => machine.get(other),
    }
}
