//! The state that a loop carries from item to item. It is computed from the items, and never edited itself.

use super::body::get_content;
use super::forward::get_traversal;
use crate::core::value::{Collector, Value};
use crate::core::{Item, Origin, Outcome, Want};
use crate::library::Machine;
use crate::library::terms::Traverse;

pub(super) const STATE_CHANGES: &str =
    "would not read back the same, as the edit changes the state of the loop";

/// The pairs up to the one that stops the scan, and the state after them unless one does.
pub(super) fn scanned<'a>(
    machine: &mut Machine<'a>,
    scan: &'a Traverse<'a>,
    items: Value<'a>,
) -> Outcome<(Value<'a>, Option<Value<'a>>)> {
    let (mut pairs, mut state) =
        (Collector::new(items.len(), machine.arena), scan.start.map(|start| machine.get(start)).transpose()?);
    for item in items.iter() {
        let Some(before) = state else { break };
        machine.pull(item)?;
        let pair = Value::pair(before, item, machine.arena);
        pairs.push(pair);
        state = get_content(machine, scan, pair)?;
    }
    Ok((pairs.take(), state))
}

/// The pair with another state, if there is one. It stays the same object where that changes nothing.
pub(super) fn with_state<'a>(machine: &Machine<'a>, pair: Value<'a>, state: Option<Value<'a>>) -> Value<'a> {
    match (state, pair.fields()) {
        (Some(state), &[own, item]) if !own.equals(state) => Value::pair(state, item, machine.arena),
        _ => pair,
    }
}

/// The item of a pair.
pub(super) fn unpaired<'a>(
    machine: &Machine<'a>,
    Item { want, origin }: Item<'a>,
    whole: &Want<'a>,
) -> Item<'a> {
    let item = Want { value: machine.unfolded(want.value), ..want }.field(0, 1, machine.arena);
    match origin {
        Origin::Kept(_) => Item { want: item, origin },
        _ => Item::new(if item.is_idle() { whole.derive(item.value, machine.arena) } else { item }),
    }
}

/// Puts the items of the wanted pairs. The states that matter then have to come out as wanted.
#[inline(never)]
pub(super) fn put_scan<'a>(machine: &mut Machine<'a>, scan: &'a Traverse<'a>, want: &Want<'a>) -> Outcome {
    let list = machine.old(&scan.list, scan.list_type, want.at())?;
    let old = machine.unfolded(list);
    let reached = scanned(machine, scan, old);
    let reached = machine.optional(reached)?.map_or(old.len(), |(pairs, _)| pairs.len());
    let pairs = want.items(reached, machine.arena).collect::<Vec<_>>();
    let unreached = old.iter().enumerate().skip(reached).map(|(index, item)| Item::untouched(index, item));
    let items: Vec<_> = pairs.iter().map(|&pair| unpaired(machine, pair, want)).chain(unreached).collect();
    let edited = Want::edit(&items, old.len(), want.at().derived(machine.arena), machine.arena);
    machine.put(
        &scan.list,
        &if want.edit_of(reached).is_some() { edited } else { want.derive(edited.value, machine.arena) },
    )?;

    let actual = get_traversal(machine, scan, false);
    let Some(actual) = machine.optional(actual)?.filter(|actual| actual.len() == pairs.len()) else {
        return Err(machine.refuse(want.at(), STATE_CHANGES));
    };
    pairs
        .iter()
        .zip(actual.iter())
        .try_for_each(|(pair, actual)| machine.expect(pair.want, actual, STATE_CHANGES))
}
