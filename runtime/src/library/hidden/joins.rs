//! A row that shows a part of another list, which it finds by a key or an index of its own.

use super::loss::{is_blank, refuse_loss};
use crate::core::{Outcome, Want};
use crate::library::Machine;
use crate::library::terms::Expr;

/// `lookup` finds that part. A new row may bring it into view, and then has to show it as it is.
pub(crate) fn put_joined<'a>(machine: &mut Machine<'a>, lookup: &'a Expr<'a>, want: &Want<'a>) -> Outcome {
    let (found, is_guessed) = machine.watching_guesses(|machine| machine.get(lookup));
    if let Some(old) = machine.optional(found)?.filter(|old| !is_blank(*old))
        && (is_guessed || machine.library.tolerance.is_adding)
        && let Some(at) = want.mismatch(old, machine.arena)
    {
        return Err(refuse_loss(machine, at, "a value that its key leads to", old));
    }
    machine.put(lookup, want)
}
