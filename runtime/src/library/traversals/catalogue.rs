//! A filter over a list that no edit can resize, as in `FLAGS.iter().filter(|flag| bits & flag != 0)` or
//! `[home, work].into_iter().flatten()`. An edit that adds or removes an item switches the condition for it.

use std::ops::Range;

use super::align::aligned;
use super::filter_map::put_filter_map;
use super::forward::get_traversal;
use super::job::{Job, allow_resize, edited, put_item, put_job};
use super::sifted::{Sifted, sift, some};
use crate::core::value::Value;
use crate::core::{Editor, Fail, FirstFailure, Item, Origin, Outcome, Want};
use crate::library::Machine;
use crate::library::terms::{Align, Traverse};

const UNLISTED: &str = "is not in the list that the function picks from, or not in its place there";
const AMBIGUOUS: &str = "could stand for several items of the list that the function picks from";
const REORDERED: &str = "has another order than the list that the function picks from";
const ENTANGLED: &str = "would bring other items with it, or take some along";

/// Edits the items that show if that will do, and otherwise picks others.
pub(super) fn put_catalogue<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    want: &Want<'a>,
) -> Outcome {
    let mut first = FirstFailure::default();
    if machine.attempt(&mut first, |machine| put_job(machine, traverse, want, put_filter_map))?.is_some() {
        return Ok(());
    }
    let old = get_traversal(machine, traverse, false);
    let is_resized = machine.optional(old)?.is_some_and(|old| old.len() != want.value.len());
    let outcome = put_job(machine, traverse, want, pick).and_then(|()| {
        let actual = get_traversal(machine, traverse, false)?;
        machine.expect_again(*want, actual, ENTANGLED)
    });
    match machine.optional(outcome)? {
        Some(()) => Ok(()),
        None if is_resized => Err(Fail),
        None => Err(machine.give_up(&first, want, "")),
    }
}

fn pick<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
    let sifted = sift(machine, job)?;
    // An item that has moved would be made anew, without its hidden data.
    let align =
        if job.traverse.fixed { Align::Likeness } else { Align::from_way(machine.way(job.traverse.align)) };
    if !aligned(machine, job.want, sifted.views, align, Some(job.traverse)).origins().flatten().is_sorted() {
        return Err(machine.refuse(job.want.at(), REORDERED));
    }
    let wanted: Vec<_> = (0..job.want.value.len()).map(|at| job.want.item(at, machine.arena)).collect();
    let kept = unchanged(machine, &wanted, &sifted);
    let (mut changes, mut stays, mut start) = (Vec::new(), vec![false; job.items.len()], 0);
    for (at, &want) in wanted.iter().enumerate() {
        let index = if let Some(index) = kept[at] {
            index
        } else {
            let end = kept[at..].iter().flatten().next().copied().unwrap_or(job.items.len());
            let later = kept[at + 1..].iter().take_while(|kept| kept.is_none()).count();
            let range = start..end.saturating_sub(later);
            let is_hidden = |index: usize| sifted.shown.binary_search(&(index as u32)).is_err();
            // Of several empty fields, the first will do. Of several keys, none is likelier than another.
            let takes_first = !job.traverse.fixed && range.clone().all(is_hidden);
            let index = owner(machine, job, want, range, takes_first)?;
            allow_resize(machine, job, is_hidden(index).then_some(want), false)?;
            changes.push((index, some(machine, want)));
            index
        };
        (stays[index], start) = (true, index + 1);
    }
    for index in sifted.shown.iter().map(|&index| index as usize).filter(|&index| !stays[index]) {
        allow_resize(machine, job, None, true)?;
        changes.push((index, job.want.derive(Value::NONE, machine.arena)));
    }
    changed(machine, job, &changes)
}

/// For each wanted item, the index of the next old one that shows as that.
fn unchanged<'a>(machine: &mut Machine<'a>, wanted: &[Want<'a>], sifted: &Sifted<'a>) -> Vec<Option<usize>> {
    let (mut next, len) = (0, sifted.shown.len());
    let find = |want: &Want<'a>| {
        let found = (next..len).find(|&at| want.value.equals(sifted.views.at(at)));
        machine.charge(found.unwrap_or(len) - next);
        next = found? + 1;
        Some(sifted.shown[found?] as usize)
    };
    wanted.iter().map(find).collect()
}

/// The one item with an index in `range` that can give `want`, or the first such.
fn owner<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    want: Want<'a>,
    range: Range<usize>,
    takes_first: bool,
) -> Outcome<usize> {
    let mut found = None;
    for index in range {
        let mark = machine.mark();
        let give = |machine: &mut Machine<'a>| {
            let list = changed(machine, job, &[(index, some(machine, want))])?;
            list.map_or(Ok(()), |list| machine.put(&job.traverse.list, &list))
        };
        if machine.attempt(&mut FirstFailure::default(), give)?.is_some() {
            machine.undo(mark);
            if takes_first {
                return Ok(index);
            } else if found.replace(index).is_some() {
                return Err(machine.refuse(want.at(), AMBIGUOUS));
            }
        }
    }
    found.ok_or_else(|| machine.refuse(want.at(), UNLISTED))
}

/// The list in which each item of these indices gives what is wanted of it, unless that is the old one.
fn changed<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    changes: &[(usize, Want<'a>)],
) -> Outcome<Option<Want<'a>>> {
    let mut items = Vec::new();
    for &(index, want) in changes {
        let want = put_item(machine, job, job.items.at(index), want)?;
        items.push(Item { want, origin: Origin::Kept(index) });
    }
    if job.traverse.fixed {
        return Ok(None);
    }
    let item = |(index, old)| {
        items
            .iter()
            .find(|item| item.origin.index() == Some(index))
            .copied()
            .unwrap_or(Item::untouched(index, old))
    };
    Ok(edited(machine, job, Editor::of(job.items.iter().enumerate().map(item), machine.arena)))
}
