//! `flat_map` and `flatten`, backwards. Each item of the source is a group that shows a stretch of the view.

use std::ops::Range;

use super::Job;
use super::place::{Spot, merge, spots};
use crate::machine::{FirstFailure, IMPOSSIBLE, Item, Machine, Origin, Outcome, Want};
use crate::program::{Expr, Placement, Traversal};
use crate::value::Value;

/// A new group may reach this far over old items, since a fixed piece can happen to contain them.
const LONGEST_PIECE: usize = 16;

struct Groups<'a> {
    job: Job<'a>,
    /// The old view, the group of each of its items, and the stretch of each group.
    views: Vec<Value<'a>>,
    owners: Vec<usize>,
    stretches: Vec<Range<usize>>,
    /// The edited view.
    items: Vec<Item<'a>>,
}

impl Groups<'_> {
    fn owner_of(&self, position: usize) -> Option<usize> {
        self.items[position].origin.index().map(|origin| self.owners[origin])
    }
}

impl<'a> Machine<'a> {
    #[inline(never)]
    pub(super) fn put_flat_map(&mut self, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
        let (mut views, mut owners, mut stretches) = (Vec::new(), Vec::new(), Vec::new());
        for (group, &item) in job.items.iter().enumerate() {
            let (start, list) = (views.len(), self.get_item(job.traverse, item));
            views.extend(self.optional(list)?.unwrap_or(Value::EMPTY).iter());
            owners.resize(views.len(), group);
            stretches.push(start..views.len());
        }
        let items = self.aligned_for(job, &views)?;
        let groups = Groups { job, views, owners, stretches, items };
        let mut first = FirstFailure::default();
        let mut result = None;
        if job.traverse.kind == Traversal::Flatten && !job.items.is_empty() {
            result = self.attempt(&mut first, |machine| machine.fill_groups(&groups))?;
        }
        if result.is_none() {
            result = self.attempt(&mut first, |machine| machine.regroup(&groups))?;
        }
        result
            .map(|items| self.edited(job, &items))
            .ok_or_else(|| self.give_up(&first, &job.want, IMPOSSIBLE))
    }

    /// The groups stay, and the surviving items fill the surviving places in them.
    fn fill_groups(&mut self, groups: &Groups<'a>) -> Outcome<Vec<Item<'a>>> {
        let origins: Vec<_> = groups.items.iter().map(|item| item.origin.index()).collect();
        let placement = self.choice(groups.job.traverse.placement, Placement::ALL);
        let owner = |spot| match spot {
            Spot::Start => 0,
            Spot::Before(place) | Spot::At(place) | Spot::After(place) => groups.owners[place],
            Spot::End => groups.stretches.len() - 1,
        };
        let owners: Vec<_> = spots(&origins, groups.views.len(), placement).into_iter().map(owner).collect();
        let mut sources = vec![None; groups.stretches.len()];
        let (mut result, mut start) = (Vec::new(), 0);
        for group in 0..groups.stretches.len() {
            let end = start + owners[start..].iter().take_while(|&&owner| owner == group).count();
            let mut items = Vec::new();
            for position in start..end {
                items.push(match groups.owner_of(position).filter(|&owner| owner != group) {
                    Some(owner) => self.moved(groups, position, owner, &mut sources[owner])?,
                    None => groups.items[position],
                });
            }
            result.push(self.put_group(groups, group, &items)?);
            start = end;
        }
        Ok(result)
    }

    /// The item at `position`, with what it was made from in the group that it leaves.
    fn moved(
        &mut self,
        groups: &Groups<'a>,
        position: usize,
        owner: usize,
        sources: &mut Option<Vec<Origin<'a>>>,
    ) -> Outcome<Item<'a>> {
        let (item, traverse) = (groups.items[position], groups.job.traverse);
        if sources.is_none() {
            self.assign(traverse.slot, groups.job.items[owner]);
            self.trace(&traverse.body, sources.insert(Vec::new()))?;
        }
        let index = item.origin.index().unwrap_or(0) - groups.stretches[owner].start;
        let origin = sources.iter().flatten().nth(index).copied().unwrap_or(Origin::New);
        Ok(Item { want: item.want.whole(groups.job.want.at(), self.arena), origin })
    }

    /// Adds, for each item of the list that `term` gives, the item that its last traversal made it from.
    fn trace(&mut self, term: &'a Expr<'a>, sources: &mut Vec<Origin<'a>>) -> Outcome {
        match term {
            Expr::Shared(_, term) => self.trace(term, sources),
            Expr::Let(binding) => {
                let value = self.get(&binding.bound)?;
                self.assign(binding.slot, value);
                self.trace(&binding.body, sources)
            }
            Expr::Case(case) => {
                self.select(case).and_then(|index| self.trace(&case.arms[index].body, sources))
            }
            Expr::Traverse(inner) if matches!(inner.kind, Traversal::FilterMap | Traversal::Flatten) => {
                for item in self.get(&inner.list)?.items(self.arena) {
                    if inner.kind == Traversal::Flatten {
                        self.assign(inner.slot, *item);
                        self.trace(&inner.body, sources)?;
                    } else if self.get_item(inner, *item)?.option().is_some() {
                        sources.push(Origin::Moved(inner.fresh, item));
                    }
                }
                Ok(())
            }
            _ => self.get(term).map(|list| sources.resize(sources.len() + list.len(), Origin::New)),
        }
    }

    /// An old group, changed to show `items`.
    fn put_group(&mut self, groups: &Groups<'a>, group: usize, items: &[Item<'a>]) -> Outcome<Item<'a>> {
        let (job, stretch) = (groups.job, groups.stretches[group].clone());
        let is_kept = |(item, place): (&Item<'a>, usize)| {
            item.origin.index() == Some(place) && item.want.value.equals(groups.views[place])
        };
        if items.len() == stretch.len() && items.iter().zip(stretch.clone()).all(is_kept) {
            return Ok(Item::untouched(group, job.items[group]));
        }
        let shown = self.stretch(job, items, stretch);
        let want = self.put_item(job, job.items[group], shown)?;
        Ok(Item { want, origin: Origin::Kept(group) })
    }

    fn stretch(&mut self, job: Job<'a>, items: &[Item<'a>], old: Range<usize>) -> Want<'a> {
        self.charge(items.len());
        let at =
            items.iter().find_map(|item| item.want.mask.at()).unwrap_or(job.want.at()).derived(self.arena);
        let items: Vec<_> = items.iter().map(|item| item.within(old.clone(), at, self.arena)).collect();
        Want::edit(&items, old.len(), at, self.arena)
    }

    /// Cuts the view into stretches from left to right; a group moves with the first of its items.
    fn regroup(&mut self, groups: &Groups<'a>) -> Outcome<Vec<Item<'a>>> {
        let mut claimed = vec![false; groups.stretches.len()];
        let (mut placed, mut position) = (Vec::new(), 0);
        while position < groups.items.len() {
            let (item, end) = self.next_group(groups, position, &claimed)?;
            item.origin.index().into_iter().for_each(|group| claimed[group] = true);
            placed.push(item);
            position = end;
        }
        let mut hidden = Vec::new();
        for group in (0..claimed.len()).filter(|&group| !claimed[group]) {
            // A group that cannot be empty goes with its items.
            let emptied =
                self.attempt(&mut FirstFailure::default(), |machine| machine.put_group(groups, group, &[]))?;
            hidden.extend(emptied.map(|item| (group, item)));
        }
        let origins: Vec<_> = placed.iter().map(|item| item.origin.index()).collect();
        let placement = self.choice(groups.job.traverse.placement, Placement::ALL);
        let everywhere: Vec<_> = (0..claimed.len()).collect();
        Ok(merge(
            spots(&origins, claimed.len(), placement).into_iter().zip(placed),
            &everywhere,
            hidden.into_iter(),
        ))
    }

    /// The group that shows the view from `start` on, and where its stretch ends.
    fn next_group(
        &mut self,
        groups: &Groups<'a>,
        start: usize,
        claimed: &[bool],
    ) -> Outcome<(Item<'a>, usize)> {
        let (job, len) = (groups.job, groups.items.len());
        let free_owner = |position: usize| groups.owner_of(position).filter(|&owner| !claimed[owner]);
        let survivor = (start..len).find(|&position| free_owner(position).is_some()).unwrap_or(len);
        let mut first = FirstFailure::default();
        if let Some(owner) = (survivor < len).then(|| free_owner(survivor)).flatten() {
            let limit =
                (survivor..len).find(|&at| free_owner(at).is_some_and(|other| other != owner)).unwrap_or(len);
            let own = (survivor..limit).filter(|&at| free_owner(at).is_some()).count();
            let is_whole = survivor == start && own == groups.stretches[owner].len();
            let take = |machine: &mut Self, end| machine.put_group(groups, owner, &groups.items[start..end]);
            if let Some(found) = self.longest(survivor + 1..limit + 1, &mut first, take)? {
                return Ok(found);
            }
            // A group whose hidden parts forbid the edit is not replaced by a new one.
            if is_whole && own > 1 {
                return Err(self.give_up(&first, &job.want, IMPOSSIBLE));
            }
        }
        for group in
            (0..claimed.len()).filter(|&group| !claimed[group] && groups.stretches[group].is_empty()).take(64)
        {
            let take = |machine: &mut Self, end| {
                let item = machine.put_group(groups, group, &groups.items[start..end])?;
                let fits = differ_in_lists_only(item.want.value, job.items[group]);
                if fits { Ok(item) } else { Err(machine.refuse(job.want.at(), IMPOSSIBLE)) }
            };
            if let Some(found) = self.longest(start + 1..survivor + 1, &mut FirstFailure::default(), take)? {
                return Ok(found);
            }
        }
        let take = |machine: &mut Self, end| {
            let want = machine.stretch(job, &groups.items[start..end], 0..0);
            machine.put_new_item(job, want, want)
        };
        let near = self.longest(start + 1..survivor + 1, &mut first, take)?;
        let found = match near {
            None => {
                self.longest(survivor.max(start) + 1..len.min(start + LONGEST_PIECE) + 1, &mut first, take)?
            }
            found => found,
        };
        found.ok_or_else(|| self.give_up(&first, &groups.items[start].want, IMPOSSIBLE))
    }

    /// The last of `ends` that `take` accepts. Beyond the first few, a refusal is taken to hold for longer ones.
    fn longest(
        &mut self,
        ends: Range<usize>,
        first: &mut FirstFailure<'a>,
        take: impl Fn(&mut Self, usize) -> Outcome<Item<'a>>,
    ) -> Outcome<Option<(Item<'a>, usize)>> {
        let mut accepts = |machine: &mut Self, end: usize| {
            let mark = machine.mark();
            let item = machine.attempt(first, |machine| take(machine, end))?;
            machine.undo(mark);
            Ok(item.is_some())
        };
        let near = ends.end.min(ends.start + LONGEST_PIECE);
        let mut best = None;
        for end in (ends.start..near).rev() {
            if accepts(self, end)? {
                best = Some(end);
                break;
            }
        }
        let Some(mut best) = best else { return Ok(None) };
        let (mut stride, mut grows) = (if best + 1 == near { LONGEST_PIECE } else { 0 }, true);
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
