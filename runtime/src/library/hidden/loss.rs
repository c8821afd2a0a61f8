//! Letting hidden data go, and refusing to.

use crate::core::Fail;
use crate::core::value::{At, Value};
use crate::library::Machine;
use crate::library::terms::Hole;

/// Whether an example has said that `lost` may go.
pub(crate) fn waives<'a>(machine: &mut Machine<'a>, waiver: Hole, lost: Value<'a>) -> bool {
    if machine.way(waiver) == 0 {
        return false;
    }
    machine.library.overwrites.let_go(lost);
    machine.observe(|observer| observer.waived(waiver, lost));
    true
}

/// Refuses the edit at `at`. `what` names `lost`, whose content may be a secret and so is not printed.
#[cold]
pub(crate) fn refuse_loss<'a>(machine: &mut Machine<'a>, at: At<'a>, what: &str, lost: Value<'a>) -> Fail {
    let fail =
        machine.refuse(at, machine.arena.alloc_str(&format!("would lose {what}, which the view hides")));
    machine.failure.lost = Some(machine.arena.alloc(lost));
    fail
}

/// Whether the value holds nothing that could be lost.
pub(crate) fn is_blank(value: Value<'_>) -> bool {
    value.is_open() || matches!(value.settled(), Value::Text("") | Value::List([]) | Value::Data(_, []))
}

/// Only a new record has hidden fields that are still open.
pub(crate) fn is_made_up(record: Value<'_>) -> bool {
    is_new(record) || !record.is_borrowed() && record.fields().iter().any(|field| field.is_open())
}

/// Whether `put` has made the whole record. In an old one it may have switched a field.
pub(crate) fn is_new(record: Value<'_>) -> bool {
    /// A new record shows itself by its first hidden part, so a deep or long value is not searched to its end.
    const DEPTH: u8 = 3;
    const WIDTH: usize = 16;
    fn has_new_part(value: Value<'_>, depth: u8) -> bool {
        let below = |part| has_new_part(part, depth + 1);
        match value {
            Value::Open(open) if value.is_open() => open.depth >= depth,
            _ if depth == DEPTH || value.is_borrowed() => false,
            _ if value.is_list() => value.iter().take(WIDTH).any(below),
            _ => value.fields().iter().copied().any(below),
        }
    }
    record.is_open() || !record.is_list() && has_new_part(record, 0)
}
