//! The body of a traversal, forwards and for one item.

use crate::core::Outcome;
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::terms::{Expr, Traverse};

#[inline]
pub(super) fn enter_item<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    item: Value<'a>,
) -> Outcome {
    machine.pull(item)?;
    machine.assign(traverse.slot, item);
    Ok(())
}

/// The traversal's body, for one item.
#[inline]
pub(crate) fn get_item<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    item: Value<'a>,
) -> Outcome<Value<'a>> {
    enter_item(machine, traverse, item)?;
    let value = machine.get(&traverse.body)?;
    Ok(machine.inspect(value))
}

/// What is in the `Option` that the body gives for one item. The `Some` itself is never made.
#[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
pub(super) fn get_content<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    item: Value<'a>,
) -> Outcome<Option<Value<'a>>> {
    enter_item(machine, traverse, item)?;
    machine.charge(1);
    match machine.tail(&traverse.body)? {
        Expr::Construct(_, [content], _) => machine.get(content).map(Some),
        Expr::Construct(_, [], _) => Ok(None),
        other => machine.get(other).map(|option| machine.inspect(option).option()),
    }
}
