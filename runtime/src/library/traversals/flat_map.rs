//! `flat_map` and `flatten`, backwards. Each item of the source is a group that shows a stretch of the view.

use super::body::get_item;
use super::forward::next_state;
use super::groups::{Groups, is_kept, put_group_from};
use super::in_place::{changes_in_place, put_in_place};
use super::job::{Job, aligned_for, edited};
use super::place::{Spot, spots};
use super::regroup::regroup;
use super::scan::with_state;
use crate::core::value::Value;
use crate::core::{Editor, FirstFailure, IMPOSSIBLE, Item, Origin, Outcome, WOULD_PANIC, Want};
use crate::library::Machine;
use crate::library::terms::{Expr, Lifted, Placement, Traversal};

#[inline(never)]
pub(super) fn put_flat_map<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
    if let Some(changes) = changes_in_place(machine, job)
        && let Some(Some(groups)) =
            machine.attempt(&mut FirstFailure::default(), |machine| put_in_place(machine, job, &changes))?
    {
        return Ok(edited(machine, job, groups));
    }
    let (mut views, mut owners, mut stretches) = (Vec::new(), Vec::new(), Vec::new());
    for (group, item) in job.items.iter().enumerate() {
        let (start, list) = (views.len(), get_item(machine, job.traverse, item));
        let Some(list) = machine.optional(list)? else {
            return Err(machine.refuse(job.want.at(), WOULD_PANIC));
        };
        views.extend(list.iter());
        owners.resize(views.len(), group);
        stretches.push(start..views.len());
    }
    let items = aligned_for(machine, job, Value::list(&views, machine.arena))?.to_vec();
    if items.len() == views.len() && items.iter().zip(0..).all(|(item, at)| is_kept(item, at, &views)) {
        return Ok(None);
    }
    let groups = Groups { job, views, owners, stretches, items };
    let mut first = FirstFailure::default();
    let mut result = None;
    if job.traverse.kind() == Traversal::Flatten && !job.items.is_empty() {
        result = machine.attempt(&mut first, |machine| fill_groups(machine, &groups))?;
    }
    if result.is_none() {
        result = machine.attempt(&mut first, |machine| regroup(machine, &groups))?;
    }
    result
        .map(|items| edited(machine, job, items))
        .ok_or_else(|| machine.give_up(&first, &job.want, IMPOSSIBLE))
}

/// The groups stay, and the surviving items fill the surviving places in them.
fn fill_groups<'a>(machine: &mut Machine<'a>, groups: &Groups<'a>) -> Outcome<Editor<'a>> {
    let origins = groups.items.iter().map(|item| item.origin.index());
    let placement = machine.choice(groups.job.traverse.placement, Placement::ALL);
    let owner = |spot| match spot {
        Spot::Start => 0,
        Spot::Before(place) | Spot::At(place) | Spot::After(place) => groups.owners[place],
        Spot::End => groups.stretches.len() - 1,
    };
    let owners: Vec<_> = spots(origins, groups.views.len(), placement).map(owner).collect();
    let mut sources = vec![None; groups.stretches.len()];
    let (mut result, mut start, mut state) = (Editor::new(machine.arena), 0, None);
    for group in 0..groups.stretches.len() {
        let end = start + owners[start..].iter().take_while(|&&owner| owner == group).count();
        let mut items = Vec::new();
        for position in start..end {
            items.push(match groups.owner_of(position).filter(|&owner| owner != group) {
                Some(owner) => moved(machine, groups, position, owner, &mut sources[owner])?,
                None => groups.items[position],
            });
        }
        let source = with_state(machine, groups.job.items.at(group), state);
        let filled = put_group_from(machine, source, groups, group, &items)?;
        if let Some(scan) = groups.job.traverse.scan() {
            state = next_state(machine, scan, filled.want.value)?;
        }
        result.push(filled);
        start = end;
    }
    Ok(result)
}

/// The item at `position`, with what it was made from in the group that it leaves.
fn moved<'a>(
    machine: &mut Machine<'a>,
    groups: &Groups<'a>,
    position: usize,
    owner: usize,
    sources: &mut Option<Vec<Origin<'a>>>,
) -> Outcome<Item<'a>> {
    let (item, traverse) = (groups.items[position], groups.job.traverse);
    if sources.is_none() {
        machine.assign(traverse.slot, groups.job.items.at(owner));
        trace(machine, &traverse.body, sources.insert(Vec::new()))?;
    }
    let index = item.origin.index().unwrap_or(0) - groups.stretches[owner].start;
    let origin = sources.iter().flatten().nth(index).copied().unwrap_or(Origin::New);
    Ok(Item { want: item.want.whole(groups.job.want.at(), machine.arena), origin })
}

/// Adds, for each item of the list that `term` gives, the item that its last traversal made it from.
fn trace<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>, sources: &mut Vec<Origin<'a>>) -> Outcome {
    match term {
        Expr::Shared(_, term) => trace(machine, term, sources),
        Expr::Let(binding) => {
            let value = machine.get(&binding.bound)?;
            machine.assign(binding.slot, value);
            trace(machine, &binding.body, sources)
        }
        Expr::Case(case) => {
            machine.select(case).and_then(|index| trace(machine, &case.arms[index].body, sources))
        }
        Expr::Lift(Lifted::Traverse(inner))
            if matches!(inner.kind(), Traversal::FilterMap | Traversal::Flatten) =>
        {
            for item in machine.get(&inner.list)?.items(machine.arena) {
                if inner.kind() == Traversal::Flatten {
                    machine.assign(inner.slot, *item);
                    trace(machine, &inner.body, sources)?;
                } else if get_item(machine, inner, *item)?.option().is_some() {
                    sources.push(Origin::Moved(inner.fresh, item));
                }
            }
            Ok(())
        }
        _ => machine.get(term).map(|list| sources.resize(sources.len() + list.len(), Origin::New)),
    }
}
