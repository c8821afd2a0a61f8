//! A `case` that adds a labelled item to a variable, or gives the variable as it is. The second arm takes any view,
//! and learns too late that the variable cannot have the item. So the first is tried first.

use super::switch::switch;
use crate::core::{FirstFailure, Leaving, Outcome, Switch, Want};
use crate::library::Machine;
use crate::library::terms::Expr;

/// `term` is that `case`, with the arm that adds at the head of its order.
pub(crate) fn put_extending<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>, want: &Want<'a>) -> Outcome {
    if let Expr::Case(case) = *term
        && let Some(old) =
            machine.current_arm(case)?.map(|arm| arm as u32).filter(|&arm| arm != case.order[0])
        && machine.may_enter(&case.arms[case.order[0] as usize], want)?
    {
        let to = Switch::To(case.order[0] as usize, Some(Leaving { arm: old, is_ruled_out: true }));
        let enters = |machine: &mut Machine<'a>, want: &Want<'a>| {
            let enter =
                |machine: &mut Machine<'a>| machine.as_switched(|machine| switch(machine, case, to, want));
            machine.attempt(&mut FirstFailure::default(), enter).map(|outcome| outcome.is_some())
        };
        // If the old view has such an item too, that came from the variable.
        let (mark, before) = (machine.mark(), machine.get(term));
        if let Some(before) = machine.optional(before)?
            && enters(machine, &want.derive(before, machine.arena))?
        {
            machine.undo(mark);
        } else if enters(machine, want)? {
            return Ok(());
        }
    }
    machine.put(term, want)
}
