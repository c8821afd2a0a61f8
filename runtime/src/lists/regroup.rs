//! Cuts an edited view into the stretches of a `flat_map`, from left to right.
//! A group moves with the first of its items.

use std::ops::Range;

use super::flat_map::Groups;
use super::place::{merge, spots};
use crate::machine::{FirstFailure, IMPOSSIBLE, Item, Machine, Outcome};
use crate::program::Placement;
use crate::value::Value;

/// Up to this length, every length of a stretch is tried, as a piece of a fixed shape accepts just one.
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
        let mut hidden = Vec::new();
        for group in (0..count).filter(|&group| !claimed[group]) {
            // A group goes with its items, unless dropping parts of it is enough to empty it.
            let mark = self.mark();
            let emptied =
                self.attempt(&mut FirstFailure::default(), |machine| machine.put_group(groups, group, &[]))?;
            match emptied.filter(|item| is_pruning(item.want.value, groups.job.items[group])) {
                Some(item) => hidden.push((group, item)),
                None => self.undo(mark),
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
        if new.len() > LONGEST_PIECE
            && !self.accepts(first, |machine| {
                machine.put_group(groups, owner, &groups.items[new.start..=new.start])
            })?
        {
            return Ok(None);
        }
        let limit =
            (new.end..len).find(|&at| free_owner(at).is_some_and(|other| other != owner)).unwrap_or(len);
        let own = || (new.end..limit).filter(|&at| free_owner(at).is_some());
        let last = own().next_back().unwrap_or(new.end);
        if let found @ Some(_) = self.longest(last + 1..limit + 1, first, take)? {
            return Ok(found);
        }
        let found = self.longest(new.end + 1..last + 1, first, take)?;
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
            let mut first = FirstFailure::default();
            if self.accepts(&mut first, |machine| take(machine, new.start + 1))? {
                let taken = self.longest(new.start + 1..new.end + 1, &mut first, take);
                empty.remove(index);
                return taken;
            }
        }
        Ok(None)
    }

    /// It reaches over old items only if it must: a fixed piece can happen to contain one.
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
        match self.longest(new.start + 1..new.end + 1, first, take)? {
            None => {
                self.longest(new.end + 1..groups.items.len().min(new.start + LONGEST_PIECE) + 1, first, take)
            }
            found => Ok(found),
        }
    }

    /// Whether `take` succeeds. It is undone either way.
    fn accepts(
        &mut self,
        first: &mut FirstFailure<'a>,
        take: impl FnOnce(&mut Self) -> Outcome<Item<'a>>,
    ) -> Outcome<bool> {
        let mark = self.mark();
        let item = self.attempt(first, take)?;
        self.undo(mark);
        Ok(item.is_some())
    }

    /// The last of `ends` that `take` accepts. Beyond the first few, a refusal is taken to hold for longer ones.
    fn longest(
        &mut self,
        ends: Range<usize>,
        first: &mut FirstFailure<'a>,
        take: impl Fn(&mut Self, usize) -> Outcome<Item<'a>>,
    ) -> Outcome<Taken<'a>> {
        let near = ends.end.min(ends.start + LONGEST_PIECE);
        let mut accepts =
            |machine: &mut Self, end: usize| machine.accepts(first, |machine| take(machine, end));
        if near == ends.end || !accepts(self, near - 1)? {
            for end in (ends.start..near).rev() {
                if let Some(item) = self.attempt(first, |machine| take(machine, end))? {
                    return Ok(Some((item, end)));
                }
            }
            return Ok(None);
        }
        let (mut best, mut stride, mut grows) = (near - 1, LONGEST_PIECE, true);
        while stride > 0 {
            let accepted = best + stride < ends.end && accepts(self, best + stride)?;
            best += if accepted { stride } else { 0 };
            grows &= accepted;
            stride = if grows { stride * 2 } else { stride / 2 };
        }
        Ok(Some((take(self, best)?, best)))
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
