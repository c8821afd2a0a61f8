//! Work on a long list in memory of its own, which is freed as soon as the result is copied out.
//!
//! The machine that does it is thrown away too. So its result counts only if it has had nothing to note: no failure,
//! no guess, no call, and no write but to the item. Otherwise the first machine does the work again.

use super::job::{Job, put_item};
use super::sifted::some;
use crate::core::value::{At, Shortcut, Value};
use crate::core::{Mask, Want};
use crate::library::Machine;
use crate::memory::Arena;

pub(super) fn may_work_apart(machine: &Machine<'_>, job: &Job<'_>) -> bool {
    Shortcut::LongList(job.items.len()).is_taken()
        && machine.program.library.parts.calls.is_none()
        && machine.observer.is_none()
        && machine.deferred.is_none()
        && !machine.is_switched()
        && machine.library.is_blank()
}

/// What `work` gives on a machine that has the same frame and `scratch` for its arena.
pub(super) fn apart<'a: 's, 's, T>(
    machine: &mut Machine<'a>,
    scratch: &'s Arena,
    work: impl FnOnce(&mut Machine<'s>) -> Option<T>,
) -> Option<T> {
    let mut twin = machine.twin(machine.program, scratch);
    twin.copy_frame(machine);
    let mark = twin.mark();
    let (result, has_guessed) = twin.watching_guesses(work);
    let has_noted = has_guessed
        || twin.has_written_since(mark)
        || twin.may_lack_a_value()
        || twin.deferred.is_some()
        || !twin.library.is_blank();
    result.filter(|_| !has_noted).inspect(|_| machine.charge(twin.steps()))
}

/// What an `item` that is a number or a text has to become to show as `want` says.
#[inline(never)]
pub(super) fn put_scalar<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    item: Value<'a>,
    want: Want<'a>,
) -> Option<Want<'a>> {
    let (Value::Int(_) | Value::Float(_) | Value::Text(_), Mask::All(place)) = (item, want.mask) else {
        return None;
    };
    may_work_apart(machine, &job).then(|| machine.reserve(0).ok())??;
    let (scratch, arena) = (Arena::new(), machine.arena);
    let new = apart(machine, &scratch, |twin| {
        let want = some(twin, Want::all(want.value.glance(&scratch), At::VIEW));
        put_item(twin, job, item, want).ok()
    })?;
    let value = match new.value {
        _ if new.value.is(item, 0) => item,
        Value::Int(number) => Value::Int(number),
        Value::Float(number) => Value::Float(number),
        Value::Text(text) => Value::Text(arena.alloc_str(text)),
        _ => return None,
    };
    if let Mask::All(at) = new.mask { Some(Want::all(value, at.within(place, arena))) } else { None }
}
