//! An edit of a long flattening that only changes some items where they are. It costs its groups, not their items.

use super::body::get_item;
use super::job::{Job, put_item};
use crate::core::value::Shortcut;
use crate::core::{Editor, Item, Origin, Outcome, Run, Want};
use crate::library::Machine;
use crate::library::terms::{Placement, Traversal};

/// The index of each item that the job's edit touches and what it wants of it, if the edit is such a one.
pub(super) fn changes_in_place<'a>(machine: &Machine<'a>, job: Job<'a>) -> Option<Vec<(usize, Want<'a>)>> {
    let (traverse, list) = (job.traverse, job.want.value);
    let is_plain = Shortcut::LongList(list.len()).is_taken()
        && job.items.is_borrowed()
        && traverse.kind() == Traversal::Flatten
        && traverse.scan().is_none()
        && machine.choice(traverse.placement, Placement::ALL) != Placement::HiddenLast;
    let mut changes = Vec::new();
    for (place, run) in job.want.edit_of(list.len()).filter(|_| is_plain)?.placed_runs() {
        match run {
            Run::Untouched(first, _) if first == place => {}
            Run::One(mask, Origin::Kept(index)) if index == place => {
                changes.push((place, Want { value: list.at(place), mask }))
            }
            _ => return None,
        }
    }
    Some(changes)
}

/// The groups with those `changes`. `None` if they no longer show the list that was edited.
pub(super) fn put_in_place<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    mut changes: &[(usize, Want<'a>)],
) -> Outcome<Option<Editor<'a>>> {
    let lists = job.items.iter().map(|group| get_item(machine, job.traverse, group));
    let lists = lists.collect::<Outcome<Vec<_>>>()?;
    if lists.iter().map(|list| list.len()).sum::<usize>() != job.want.value.len() {
        return Ok(None);
    }
    let (mut groups, mut start, mut kept) = (Editor::new(machine.arena), 0, 0);
    for (group, list) in lists.into_iter().enumerate() {
        let own;
        (own, changes) = changes.split_at(changes.partition_point(|(place, _)| *place < start + list.len()));
        if own.iter().any(|(place, want)| !want.value.is_exactly(list.at(place - start))) {
            let (mut items, mut next) = (Editor::new(machine.arena), 0);
            for &(place, want) in own {
                items.keep_from(list, next..place - start);
                items.push(Item { want, origin: Origin::Kept(place - start) });
                next = place - start + 1;
            }
            items.keep_from(list, next..list.len());
            let at = own.iter().find_map(|(_, want)| want.mask.at()).unwrap_or(job.want.at());
            let shown = items.finish(list.len(), at.derived(machine.arena));
            groups.keep_from(job.items, kept..group);
            let want = put_item(machine, job, job.items.at(group), shown)?;
            groups.push(Item { want, origin: Origin::Kept(group) });
            kept = group + 1;
        }
        start += list.len();
    }
    groups.keep_from(job.items, kept..job.items.len());
    Ok(Some(groups))
}
