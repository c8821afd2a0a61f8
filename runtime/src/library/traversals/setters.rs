//! A hidden item that sets the state of a loop, as a heading does, moves to where it is needed rather than be doubled.

use super::body::get_content;
use super::forward::next_state;
use super::job::Job;
use crate::core::value::Value;
use crate::core::{Item, Outcome};
use crate::library::Machine;

/// For each of the setters that have been `made`, takes an equal old one out of `items` that nothing depends on.
pub(super) fn reuse_idle_setters<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    start: Value<'a>,
    items: &mut Vec<Item<'a>>,
    made: &[Value<'a>],
) -> Outcome {
    let Some(scan) = job.traverse.scan() else { return Ok(()) };
    let (mut made, mut state, mut index) = (made.to_vec(), start, 0);
    // The state after an item, if that is hidden.
    let passed = |machine: &mut Machine<'a>, state, item: &Item<'a>| -> Outcome<Option<Value<'a>>> {
        let pair = Value::pair(state, item.want.value, machine.arena);
        let view = get_content(machine, job.traverse, pair);
        if matches!(machine.optional(view)?, Some(None)) { next_state(machine, scan, pair) } else { Ok(None) }
    };
    while let (false, Some([item, next])) = (made.is_empty(), items.get(index..index + 2)) {
        let Some(after) = next_state(machine, scan, Value::pair(state, item.want.value, machine.arena))?
        else {
            break;
        };
        let twin = made.iter().position(|own| item.want.is_idle() && own.equals(item.want.value));
        if let Some(twin) = twin
            && passed(machine, state, item)?.is_some()
            && let Some((with, without)) = passed(machine, after, next)?.zip(passed(machine, state, next)?)
            && with.equals(without)
            && !with.equals(after)
        {
            made.swap_remove(twin);
            machine.library.overwrites.let_go(items.remove(index).want.value);
        } else {
            (state, index) = (after, index + 1);
        }
    }
    Ok(())
}
