//! Sorts, backwards.

use std::cmp::Ordering;

use super::job::{Job, aligned_for, edited, put_item};
use super::sorting::{key, sort_order};
use crate::core::value::Value;
use crate::core::{Editor, FirstFailure, Item, Origin, Outcome, Want};
use crate::library::Machine;
use crate::library::terms::Placement;

const OUT_OF_ORDER: &str = "is out of order";

#[inline(never)]
pub(super) fn put_sort<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
    let order = sort_order(machine, job.traverse, job.items)?;
    let sorted = Value::collected(order.iter().map(|&index| job.items.at(index)), machine.arena);
    let mut items = aligned_for(machine, job, sorted)?.to_vec();
    if !items.iter().filter_map(|item| item.origin.index()).is_sorted()
        && machine.choice(job.traverse.placement, Placement::ALL) == Placement::Dragged
    {
        exchange_keys(machine, job, &mut items)?;
    }
    let keys = if machine.library.tolerance.is_on {
        edited_keys(machine, job, &items, sorted)
    } else {
        rising_keys(machine, job, &mut items)
    }?;
    for item in &mut items {
        item.origin = item.origin.index().map_or(Origin::New, |place| Origin::Kept(order[place]));
    }
    let is_same = items.len() == sorted.len()
        && items.iter().zip(sorted.iter()).all(|(item, old)| item.want.value.equals(old));
    let placement =
        if is_same { Placement::BeforeNext } else { machine.choice(job.traverse.placement, Placement::ALL) };
    Ok(in_ranks(machine, job, items, &keys, placement))
}

/// Deals the keys of the old items out again, so that they rise in the order of the view.
fn exchange_keys<'a>(machine: &mut Machine<'a>, job: Job<'a>, items: &mut [Item<'a>]) -> Outcome {
    let mut olds: Vec<_> = items.iter_mut().filter(|item| item.origin.index().is_some()).collect();
    let values = Value::collected(olds.iter().map(|item| item.want.value), machine.arena);
    for (position, index) in sort_order(machine, job.traverse, values)?.into_iter().enumerate() {
        if position == index {
            continue;
        }
        let [own, taken] = [position, index].map(|at| key(machine, job.traverse, values.at(at)));
        let item = &mut *olds[position];
        let wanted = item.want.whole(job.want.at(), machine.arena);
        let moved = put_item(machine, job, wanted.value, wanted.derive(taken?, machine.arena))?;
        machine.library.overwrites.let_go(own?);
        (item.want.value, item.want.mask) = (moved.value, wanted.mask);
    }
    Ok(())
}

/// The items in the order of the source.
fn in_ranks<'a>(
    machine: &Machine<'a>,
    job: Job<'a>,
    items: Vec<Item<'a>>,
    keys: &[Value<'a>],
    placement: Placement,
) -> Option<Want<'a>> {
    let rank = |(position, item): (usize, &Item<'a>)| match (item.origin.index(), placement) {
        (_, Placement::AmongShown | Placement::Compact) => (0, position),
        (Some(index), _) => (1, index),
        (None, Placement::AfterPrevious) => (0, position),
        (None, _) => (2, position),
    };
    let mut ranks: Vec<_> = items.iter().enumerate().map(rank).collect();
    // The sort is stable, so items with equal keys have to stand in the source as in the view.
    let mut start = 0;
    for ties in keys.chunk_by(|a, b| a.compare(*b) == Some(Ordering::Equal)) {
        ranks[start..start + ties.len()].sort_unstable();
        start += ties.len();
    }
    let mut ranked: Vec<_> = ranks.into_iter().zip(items).collect();
    ranked.sort_unstable_by_key(|(rank, _)| *rank);
    edited(machine, job, Editor::of(ranked.into_iter().map(|(_, item)| item), machine.arena))
}

/// The key of each item, in `apply`. An item with a new key finds its own place, but the order of the others
/// cannot be stored.
#[cold]
fn edited_keys<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    items: &[Item<'a>],
    old: Value<'a>,
) -> Outcome<Vec<Value<'a>>> {
    let (mut keys, mut floor) = (Vec::new(), None::<Value<'a>>);
    for item in items {
        let own = key(machine, job.traverse, item.want.value)?;
        let before = item.origin.index().map(|at| key(machine, job.traverse, old.at(at))).transpose()?;
        if before.is_some_and(|before| before.compare(own) == Some(Ordering::Equal))
            && floor.replace(own).is_some_and(|floor| floor.compare(own) == Some(Ordering::Greater))
        {
            return Err(machine.refuse(item.want.whole(job.want.at(), machine.arena).at(), OUT_OF_ORDER));
        }
        keys.push(own);
    }
    Ok(keys)
}

/// The key of each item. One that is still open takes a neighbour's, if its own is out of order.
fn rising_keys<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    items: &mut [Item<'a>],
) -> Outcome<Vec<Value<'a>>> {
    if items.len() < 2 {
        return Ok(Vec::new());
    }
    let mut keys = Vec::with_capacity(items.len());
    for item in items.iter() {
        let (key, guessed) = machine.watching_guesses(|machine| key(machine, job.traverse, item.want.value));
        let Some(key) = machine.optional(key)? else {
            return Err(machine.refuse(item.want.at(), "has no sort key"));
        };
        keys.push((key, guessed || key.fields().iter().any(|part| part.is_open())));
    }
    let rises = |a: Value<'a>, b: Value<'a>| a.compare(b).is_some_and(Ordering::is_le);
    let mut next_firm = 0;
    for (index, item) in items.iter_mut().enumerate() {
        next_firm = (next_firm.max(index + 1)..keys.len()).find(|&at| !keys[at].1).unwrap_or(keys.len());
        let ((key, guessed), floor) = (keys[index], index.checked_sub(1).map(|at| keys[at].0));
        let ceiling = keys.get(next_firm).map(|key| key.0).filter(|&ceiling| guessed && !rises(key, ceiling));
        let Some(bound) = floor.filter(|&floor| !rises(floor, key)).or(ceiling) else { continue };
        let whole = item.want.whole(job.want.at(), machine.arena);
        let take_bound = |machine: &mut Machine<'a>| {
            put_item(machine, job, whole.value, whole.derive(bound, machine.arena))
        };
        let moved = if guessed { machine.attempt(&mut FirstFailure::default(), take_bound)? } else { None };
        let Some(moved) = moved.filter(|moved| whole.mismatch(moved.value, machine.arena).is_none()) else {
            return Err(machine.refuse(whole.at(), OUT_OF_ORDER));
        };
        (item.want.value, item.want.mask, keys[index].0) = (moved.value, whole.mask, bound);
    }
    Ok(keys.into_iter().map(|(key, _)| key).collect())
}
