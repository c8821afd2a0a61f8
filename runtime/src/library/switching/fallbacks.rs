//! A `case` that looks for a value under one key, and else under another. A first value goes under the first key.

use super::switch::switch;
use crate::core::value::Value;
use crate::core::{FirstFailure, Leaving, Outcome, Switch, Want};
use crate::library::Machine;
use crate::library::terms::{Expr, Lifted};
use crate::library::traversals::bare;
use crate::memory::with_stack;

/// `term` is that `case`. One of its two arms has the first key's value.
pub(crate) fn put_preferring<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>, want: &Want<'a>) -> Outcome {
    if let Expr::Case(case) = *term
        && let Ok(Value::Data(0, [])) = machine.get(&case.scrutinee).map(Value::settled)
        && let Ok(arm) = machine.select(case)
        && finds_nothing(machine, &case.arms[arm].body)
        && machine.check(term, want, "").is_err()
        && machine.may_enter(&case.arms[1 - arm], want)?
    {
        let to = Switch::To(1 - arm, Some(Leaving { arm: arm as u32, is_ruled_out: true }));
        let enter =
            |machine: &mut Machine<'a>| machine.as_switched(|machine| switch(machine, case, to, want));
        if machine.attempt(&mut FirstFailure::default(), enter)?.is_some() {
            return Ok(());
        }
    }
    machine.put(term, want)
}

/// Whether the other keys have no value either, so that `term` gives `None` or a constant.
fn finds_nothing<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>) -> bool {
    if let Expr::Lift(Lifted::ReadOnly(read_only)) = term {
        return read_only.reads.is_empty();
    }
    with_stack(|| match *bare(term) {
        Expr::Constant(_) => true,
        Expr::Let(binding) => {
            let Ok(none @ Value::Data(0, [])) = machine.get(&binding.bound).map(Value::settled) else {
                return false;
            };
            machine.assign(binding.slot, none);
            finds_nothing(machine, &binding.body)
        }
        Expr::Case(case) => {
            machine.select(case).is_ok_and(|arm| finds_nothing(machine, &case.arms[arm].body))
        }
        _ => matches!(machine.get(term).map(Value::settled), Ok(Value::Data(0, []))),
    })
}
