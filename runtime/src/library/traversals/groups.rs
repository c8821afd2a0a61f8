//! The groups that a `flat_map` joins, and putting one of them.

use std::ops::Range;

use super::job::{Job, put_item};
use crate::core::value::Value;
use crate::core::{Item, Origin, Outcome, Want};
use crate::library::Machine;

pub(super) struct Groups<'a> {
    pub job: Job<'a>,
    /// The old view, the group of each of its items, and the stretch of each group.
    pub views: Vec<Value<'a>>,
    pub owners: Vec<usize>,
    pub stretches: Vec<Range<usize>>,
    /// The edited view.
    pub items: Vec<Item<'a>>,
}

impl Groups<'_> {
    pub fn owner_of(&self, position: usize) -> Option<usize> {
        self.items[position].origin.index().map(|origin| self.owners[origin])
    }
}

/// An old group, changed to show `items`.
pub(super) fn put_group<'a>(
    machine: &mut Machine<'a>,
    groups: &Groups<'a>,
    group: usize,
    items: &[Item<'a>],
) -> Outcome<Item<'a>> {
    put_group_from(machine, groups.job.items.at(group), groups, group, items)
}

/// `source` is the group, in the state that a scan has when it gets there.
pub(super) fn put_group_from<'a>(
    machine: &mut Machine<'a>,
    source: Value<'a>,
    groups: &Groups<'a>,
    group: usize,
    items: &[Item<'a>],
) -> Outcome<Item<'a>> {
    let (job, stretch) = (groups.job, groups.stretches[group].clone());
    if items.len() == stretch.len()
        && source.is(job.items.at(group), 0)
        && items.iter().zip(stretch.clone()).all(|(item, at)| is_kept(item, at, &groups.views))
    {
        return Ok(Item::untouched(group, source));
    }
    let shown = self::stretch(machine, job, items, stretch);
    Ok(Item { want: put_item(machine, job, source, shown)?, origin: Origin::Kept(group) })
}

pub(super) fn stretch<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    items: &[Item<'a>],
    old: Range<usize>,
) -> Want<'a> {
    machine.charge(items.len());
    let at =
        items.iter().find_map(|item| item.want.mask.at()).unwrap_or(job.want.at()).derived(machine.arena);
    let items: Vec<_> = items.iter().map(|item| item.within(old.clone(), at, machine.arena)).collect();
    Want::edit(&items, old.len(), at, machine.arena)
}

pub(super) fn is_kept(item: &Item<'_>, place: usize, views: &[Value<'_>]) -> bool {
    item.origin.index() == Some(place) && item.want.value.is_exactly(views[place])
}
