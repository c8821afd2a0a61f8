//! Cuts an edited view into the stretches of a `flat_map`, from left to right.
//! A group moves with the first of its items.

use std::ops::Range;

use super::groups::{Groups, put_group, stretch};
use super::job::put_new_item;
use super::place::{merge, spots};
use crate::core::value::Value;
use crate::core::{Editor, FirstFailure, IMPOSSIBLE, Item, Outcome};
use crate::library::terms::Placement;
use crate::library::{Machine, Mark};
use crate::memory::with_stack;

/// How many lengths are tried for an old group's stretch: a piece of a fixed shape accepts just one.
const LONGEST_PIECE: usize = 16;
/// How many of the groups that show nothing are offered a new item.
const EMPTY_GROUPS: usize = 16;

/// A group, and where its stretch ends.
type Taken<'a> = Option<(Item<'a>, usize)>;

pub(super) fn regroup<'a>(machine: &mut Machine<'a>, groups: &Groups<'a>) -> Outcome<Editor<'a>> {
    let (len, count) = (groups.items.len(), groups.stretches.len());
    let mut claimed = vec![false; count];
    let mut empty: Vec<_> = (0..count).filter(|&group| groups.stretches[group].is_empty()).collect();
    let (mut placed, mut start, mut survivor) = (Vec::new(), 0, 0);
    while start < len {
        let free_owner = |position: usize| groups.owner_of(position).filter(|&owner| !claimed[owner]);
        survivor = (survivor.max(start)..len).find(|&at| free_owner(at).is_some()).unwrap_or(len);
        let mut first = FirstFailure::default();
        let mut taken = own_group(machine, groups, start..survivor, free_owner, &mut first)?;
        // A group whose hidden parts forbid the edit is not replaced by a new one.
        if taken.is_none() && start == survivor && first.is_loss() {
            return Err(machine.give_up(&first, &groups.items[start].want, IMPOSSIBLE));
        }
        if taken.is_none() {
            taken = empty_group(machine, groups, start..survivor, &mut empty, |_| true)?;
        }
        if taken.is_none() {
            taken = new_group(machine, groups, start..survivor, &mut first)?;
            // A blank group that an earlier edit has left behind is as good as a new one.
            if let Some((made, end)) = taken {
                let is_like = |group| differ_in_lists_only(made.want.value, group);
                taken = empty_group(machine, groups, start..end, &mut empty, is_like)?.or(taken);
            }
        }
        let Some((item, end)) = taken else {
            return Err(machine.give_up(&first, &groups.items[start].want, IMPOSSIBLE));
        };
        item.origin.index().into_iter().for_each(|group| claimed[group] = true);
        placed.push(item);
        start = end;
    }
    let mut hidden = Vec::new();
    for group in (0..count).filter(|&group| !claimed[group]) {
        // A group goes with its items, unless dropping parts of it is enough to empty it.
        let mark = machine.mark();
        let emptied = machine
            .attempt(&mut FirstFailure::default(), |machine| put_group(machine, groups, group, &[]))?;
        match emptied.filter(|item| is_pruning(item.want.value, groups.job.items.at(group))) {
            Some(item) => hidden.push((group, item)),
            None => machine.undo(mark),
        }
    }
    let origins = placed.iter().map(|item| item.origin.index());
    let placement = match machine.choice(groups.job.traverse.placement, Placement::ALL) {
        Placement::Compact => Placement::AmongShown,
        placement => placement,
    };
    let everywhere: Vec<_> = (0..count as u32).collect();
    Ok(merge(
        spots(origins, count, placement).zip(placed.iter().copied()),
        &everywhere,
        hidden.into_iter(),
        machine.arena,
    ))
}

/// The group of the survivor that follows the `new` items, with those and as many more as it accepts.
fn own_group<'a>(
    machine: &mut Machine<'a>,
    groups: &Groups<'a>,
    new: Range<usize>,
    free_owner: impl Fn(usize) -> Option<usize>,
    first: &mut FirstFailure<'a>,
) -> Outcome<Taken<'a>> {
    let len = groups.items.len();
    let Some(owner) = (new.end < len).then(|| free_owner(new.end)).flatten() else { return Ok(None) };
    let take =
        |machine: &mut Machine<'a>, end| put_group(machine, groups, owner, &groups.items[new.start..end]);
    if new.len() > LONGEST_PIECE {
        let mark = machine.mark();
        let first_alone = machine.attempt(first, |machine| take(machine, new.start + 1))?;
        machine.undo(mark);
        if first_alone.is_none() {
            return Ok(None);
        }
    }
    let limit = (new.end..len).find(|&at| free_owner(at).is_some_and(|other| other != owner)).unwrap_or(len);
    let own = || (new.end..limit).filter(|&at| free_owner(at).is_some());
    let last = own().next_back().unwrap_or(new.end);
    if let found @ Some(_) =
        fitting(machine, last + 1..limit.min(last + LONGEST_PIECE) + 1, limit, first, take)?
    {
        return Ok(found);
    }
    let mark = machine.mark();
    let found = fitting(machine, new.end + 1..last.min(new.end + LONGEST_PIECE) + 1, last, first, take)?;
    // Items that the edit has given another heading leave their group to those that it has left alone.
    let is_unchanged = |at: usize| {
        groups.items[at]
            .origin
            .index()
            .is_some_and(|old| groups.items[at].want.value.equals(groups.views[old]))
    };
    if let Some((group, end)) = found
        && !differ_in_lists_only(group.want.value, groups.job.items.at(owner))
        && own().any(|at| at >= end && is_unchanged(at))
    {
        machine.undo(mark);
        return Ok(None);
    }
    // A group whose hidden parts forbid the edit is not replaced by a new one.
    if found.is_none() && new.is_empty() && last > new.end && own().count() == groups.stretches[owner].len() {
        return Err(machine.give_up(first, &groups.job.want, IMPOSSIBLE));
    }
    Ok(found)
}

/// A fit group that showed nothing, if the first `new` items change nothing of it but its lists.
fn empty_group<'a>(
    machine: &mut Machine<'a>,
    groups: &Groups<'a>,
    new: Range<usize>,
    empty: &mut Vec<usize>,
    is_fit: impl Fn(Value<'a>) -> bool,
) -> Outcome<Taken<'a>> {
    let offered = empty.iter().enumerate().filter(|(_, group)| is_fit(groups.job.items.at(**group)));
    for (index, &group) in offered.take(if new.is_empty() { 0 } else { EMPTY_GROUPS }) {
        let take = |machine: &mut Machine<'a>, end| {
            let item = put_group(machine, groups, group, &groups.items[new.start..end])?;
            let fits = differ_in_lists_only(item.want.value, groups.job.items.at(group));
            if fits { Ok(item) } else { Err(machine.refuse(groups.job.want.at(), IMPOSSIBLE)) }
        };
        if let found @ Some(_) =
            fitting(machine, new.start + 1..new.start + 2, new.end, &mut FirstFailure::default(), take)?
        {
            empty.remove(index);
            return Ok(found);
        }
    }
    Ok(None)
}

fn new_group<'a>(
    machine: &mut Machine<'a>,
    groups: &Groups<'a>,
    new: Range<usize>,
    first: &mut FirstFailure<'a>,
) -> Outcome<Taken<'a>> {
    let take = |machine: &mut Machine<'a>, end| {
        let want = stretch(machine, groups.job, &groups.items[new.start..end], 0..0);
        put_new_item(machine, groups.job, want, want)
    };
    // It reaches over old items only if it must: a piece can happen to contain one.
    fitting(machine, new.start + 1..groups.items.len() + 1, new.end, first, take)
}

fn has_acted_since<'a>(machine: &Machine<'a>, mark: Mark<'a>) -> bool {
    machine.has_written_since(mark) || machine.library.has_moved_since(mark.library)
}

/// The first of `ends` that `take` accepts, moved on towards `furthest` while that only adds to the group.
fn fitting<'a>(
    machine: &mut Machine<'a>,
    mut ends: Range<usize>,
    furthest: usize,
    first: &mut FirstFailure<'a>,
    take: impl Fn(&mut Machine<'a>, usize) -> Outcome<Item<'a>>,
) -> Outcome<Taken<'a>> {
    let mark = machine.mark();
    let (mut group, mut end) = loop {
        let Some(end) = ends.next() else { return Ok(None) };
        if let Some(group) = machine.attempt(first, |machine| take(machine, end))? {
            break (group, end);
        }
    };
    let (mut stride, mut grows, mut writes_outside) = (1, true, has_acted_since(machine, mark));
    while stride > 0 && end < furthest {
        machine.undo(mark);
        let further = furthest.min(end + stride);
        let longer = machine.attempt(&mut FirstFailure::default(), |machine| take(machine, further))?;
        let longer = longer.filter(|longer| is_pruning(group.want.value, longer.want.value));
        grows &= longer.is_some();
        writes_outside |= has_acted_since(machine, mark);
        (group, end) = longer.map_or((group, end), |longer| (longer, further));
        stride = if grows { stride * 2 } else { stride / 2 };
    }
    if writes_outside {
        machine.undo(mark);
        group = take(machine, end)?;
    }
    Ok(Some((group, end)))
}

fn differ_in_lists_only(new: Value<'_>, old: Value<'_>) -> bool {
    match (new.data(), old.data()) {
        (Some((tag, new)), Some((old_tag, old))) if tag == old_tag => {
            with_stack(|| new.iter().zip(old).all(|(new, old)| differ_in_lists_only(*new, *old)))
        }
        _ => new.is_list() || new.equals(old),
    }
}

/// Whether `new` is `old` with nothing but some parts left out.
fn is_pruning(new: Value<'_>, old: Value<'_>) -> bool {
    with_stack(|| match (new.settled(), old.settled()) {
        _ if new.is(old, 0) => true,
        (Value::Data(0, []), Value::Data(1, [_])) => true,
        (Value::Data(tag, new), Value::Data(old_tag, old)) => {
            tag == old_tag && new.iter().zip(old).all(|(new, old)| is_pruning(*new, *old))
        }
        (Value::Text(new), Value::Text(old)) => new == old || new.len() < old.len(),
        _ if new.is_list() => {
            let mut olds = old.iter();
            new.iter().all(|new| olds.any(|old| is_pruning(new, old)))
        }
        _ => new.equals(old),
    })
}
