//! Cuts an edited view into the stretches of a `flat_map`, from left to right.
//! A group moves with the first of its items.

use std::ops::Range;

use super::flat_map::Groups;
use super::place::{merge, spots};
use crate::hidden::Shown;
use crate::machine::{FirstFailure, IMPOSSIBLE, Item, Machine, Outcome};
use crate::program::{Place, Placement, Traversal};
use crate::value::Value;

/// How many lengths are tried for an old group's stretch: a piece of a fixed shape accepts just one.
const LONGEST_PIECE: usize = 16;
/// How many of the groups that show nothing are offered a new item.
const EMPTY_GROUPS: usize = 16;

/// A group, and where its stretch ends.
type Taken<'a> = Option<(Item<'a>, usize)>;

impl<'a> Machine<'a> {
    pub(super) fn regroup(&mut self, groups: &Groups<'a>) -> Outcome<Vec<Item<'a>>> {
        let (len, count) = (groups.items.len(), groups.stretches.len());
        let mut claimed = vec![false; count];
        let mut empty: Vec<_> = (0..count).filter(|&group| groups.stretches[group].is_empty()).collect();
        let (mut placed, mut start, mut survivor) = (Vec::new(), 0, 0);
        while start < len {
            let free_owner = |position: usize| groups.owner_of(position).filter(|&owner| !claimed[owner]);
            survivor = (survivor.max(start)..len).find(|&at| free_owner(at).is_some()).unwrap_or(len);
            let mut first = FirstFailure::default();
            let mut taken = self.own_group(groups, start..survivor, free_owner, &mut first)?;
            if taken.is_none() {
                taken = self.empty_group(groups, start..survivor, &mut empty)?;
            }
            if taken.is_none() {
                taken = self.new_group(groups, start..survivor, &mut first)?;
            }
            let Some((item, end)) = taken else {
                return Err(self.give_up(&first, &groups.items[start].want, IMPOSSIBLE));
            };
            item.origin.index().into_iter().for_each(|group| claimed[group] = true);
            placed.push(item);
            start = end;
        }
        let (mut hidden, mut has_survivor) = (Vec::new(), vec![false; count]);
        (0..len)
            .filter_map(|position| groups.owner_of(position))
            .for_each(|group| has_survivor[group] = true);
        for group in (0..count).filter(|&group| !claimed[group]) {
            // A group goes with its items, unless dropping parts of it is enough to empty it.
            let mark = self.mark();
            let emptied =
                self.attempt(&mut FirstFailure::default(), |machine| machine.put_group(groups, group, &[]))?;
            match emptied.filter(|item| is_pruning(item.want.value, groups.job.items[group])) {
                Some(item) => hidden.push((group, item)),
                None => {
                    self.undo(mark);
                    self.drop_group(groups, group, has_survivor[group])?;
                }
            }
        }
        let origins: Vec<_> = placed.iter().map(|item| item.origin.index()).collect();
        let placement = match self.choice(groups.job.traverse.placement, Placement::ALL) {
            Placement::Compact => Placement::AmongShown,
            placement => placement,
        };
        let everywhere: Vec<_> = (0..count).collect();
        Ok(merge(spots(&origins, count, placement).into_iter().zip(placed), &everywhere, hidden.into_iter()))
    }

    /// An item that only moves does not take its owner out of the view, so what the owner hides has to stay.
    fn drop_group(&mut self, groups: &Groups<'a>, group: usize, has_survivor: bool) -> Outcome {
        let (traverse, item) = (groups.job.traverse, groups.job.items[group]);
        if !has_survivor || traverse.kind != Traversal::Flatten {
            return Ok(());
        }
        self.assign(traverse.slot, item);
        let shown =
            self.survey(self.frame(), &traverse.body, Shown::Whole, false)?.at(Place(traverse.slot, &[]));
        if shown.accounts_for(item) {
            Ok(())
        } else {
            Err(self.refuse_loss(groups.job.want.at(), "the owner of an item", item))
        }
    }

    /// The group of the survivor that follows the `new` items, with those and as many more as it accepts.
    fn own_group(
        &mut self,
        groups: &Groups<'a>,
        new: Range<usize>,
        free_owner: impl Fn(usize) -> Option<usize>,
        first: &mut FirstFailure<'a>,
    ) -> Outcome<Taken<'a>> {
        let len = groups.items.len();
        let Some(owner) = (new.end < len).then(|| free_owner(new.end)).flatten() else { return Ok(None) };
        let take = |machine: &mut Self, end| machine.put_group(groups, owner, &groups.items[new.start..end]);
        if new.len() > LONGEST_PIECE {
            let mark = self.mark();
            let first_alone = self.attempt(first, |machine| take(machine, new.start + 1))?;
            self.undo(mark);
            if first_alone.is_none() {
                return Ok(None);
            }
        }
        let limit =
            (new.end..len).find(|&at| free_owner(at).is_some_and(|other| other != owner)).unwrap_or(len);
        let own = || (new.end..limit).filter(|&at| free_owner(at).is_some());
        let last = own().next_back().unwrap_or(new.end);
        if let found @ Some(_) =
            self.fitting(last + 1..limit.min(last + LONGEST_PIECE) + 1, limit, first, take)?
        {
            return Ok(found);
        }
        let found = self.fitting(new.end + 1..last.min(new.end + LONGEST_PIECE) + 1, last, first, take)?;
        // A group whose hidden parts forbid the edit is not replaced by a new one.
        if found.is_none()
            && new.is_empty()
            && last > new.end
            && own().count() == groups.stretches[owner].len()
        {
            return Err(self.give_up(first, &groups.job.want, IMPOSSIBLE));
        }
        Ok(found)
    }

    /// A group that showed nothing, if the first `new` items change nothing of it but its lists.
    fn empty_group(
        &mut self,
        groups: &Groups<'a>,
        new: Range<usize>,
        empty: &mut Vec<usize>,
    ) -> Outcome<Taken<'a>> {
        for (index, &group) in empty.iter().enumerate().take(if new.is_empty() { 0 } else { EMPTY_GROUPS }) {
            let take = |machine: &mut Self, end| {
                let item = machine.put_group(groups, group, &groups.items[new.start..end])?;
                let fits = differ_in_lists_only(item.want.value, groups.job.items[group]);
                if fits { Ok(item) } else { Err(machine.refuse(groups.job.want.at(), IMPOSSIBLE)) }
            };
            if let found @ Some(_) =
                self.fitting(new.start + 1..new.start + 2, new.end, &mut FirstFailure::default(), take)?
            {
                empty.remove(index);
                return Ok(found);
            }
        }
        Ok(None)
    }

    fn new_group(
        &mut self,
        groups: &Groups<'a>,
        new: Range<usize>,
        first: &mut FirstFailure<'a>,
    ) -> Outcome<Taken<'a>> {
        let take = |machine: &mut Self, end| {
            let want = machine.stretch(groups.job, &groups.items[new.start..end], 0..0);
            machine.put_new_item(groups.job, want, want)
        };
        // It reaches over old items only if it must: a piece can happen to contain one.
        self.fitting(new.start + 1..groups.items.len() + 1, new.end, first, take)
    }

    /// The first of `ends` that `take` accepts, moved on towards `furthest` while that only adds to the group.
    fn fitting(
        &mut self,
        mut ends: Range<usize>,
        furthest: usize,
        first: &mut FirstFailure<'a>,
        take: impl Fn(&mut Self, usize) -> Outcome<Item<'a>>,
    ) -> Outcome<Taken<'a>> {
        let mark = self.mark();
        let (mut group, mut end) = loop {
            let Some(end) = ends.next() else { return Ok(None) };
            if let Some(group) = self.attempt(first, |machine| take(machine, end))? {
                break (group, end);
            }
        };
        let (mut stride, mut grows, mut writes_outside) = (1, true, self.has_written_since(mark));
        while stride > 0 && end < furthest {
            self.undo(mark);
            let further = furthest.min(end + stride);
            let longer = self.attempt(&mut FirstFailure::default(), |machine| take(machine, further))?;
            let longer = longer.filter(|longer| is_pruning(group.want.value, longer.want.value));
            grows &= longer.is_some();
            writes_outside |= self.has_written_since(mark);
            (group, end) = longer.map_or((group, end), |longer| (longer, further));
            stride = if grows { stride * 2 } else { stride / 2 };
        }
        if writes_outside {
            self.undo(mark);
            group = take(self, end)?;
        }
        Ok(Some((group, end)))
    }
}

fn differ_in_lists_only(new: Value<'_>, old: Value<'_>) -> bool {
    match (new.data(), old.data()) {
        (Some((tag, new)), Some((old_tag, old))) if tag == old_tag => {
            crate::with_stack(|| new.iter().zip(old).all(|(new, old)| differ_in_lists_only(*new, *old)))
        }
        _ => new.is_list() || new.equals(old),
    }
}

/// Whether `new` is `old` with nothing but some parts left out.
fn is_pruning(new: Value<'_>, old: Value<'_>) -> bool {
    crate::with_stack(|| match (new.settled(), old.settled()) {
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
