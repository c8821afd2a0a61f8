//! `flat_map` and `flatten`, backwards. Each item of the source is a group that shows a stretch of the view.

use std::ops::Range;

use super::Job;
use super::place::{Spot, spots};
use crate::machine::{FirstFailure, IMPOSSIBLE, Item, Machine, Origin, Outcome, WOULD_PANIC, Want};
use crate::program::{Expr, Placement, Traversal};
use crate::value::Value;

pub(super) struct Groups<'a> {
    pub job: Job<'a>,
    /// The old view, the group of each of its items, and the stretch of each group.
    views: Vec<Value<'a>>,
    owners: Vec<usize>,
    pub stretches: Vec<Range<usize>>,
    /// The edited view.
    pub items: Vec<Item<'a>>,
}

impl Groups<'_> {
    pub fn owner_of(&self, position: usize) -> Option<usize> {
        self.items[position].origin.index().map(|origin| self.owners[origin])
    }
}

impl<'a> Machine<'a> {
    #[inline(never)]
    pub(super) fn put_flat_map(&mut self, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
        let (mut views, mut owners, mut stretches) = (Vec::new(), Vec::new(), Vec::new());
        for (group, &item) in job.items.iter().enumerate() {
            let (start, list) = (views.len(), self.get_item(job.traverse, item));
            let Some(list) = self.optional(list)? else {
                return Err(self.refuse(job.want.at(), WOULD_PANIC));
            };
            views.extend(list.iter());
            owners.resize(views.len(), group);
            stretches.push(start..views.len());
        }
        let items = self.aligned_for(job, &views)?;
        if items.len() == views.len() && items.iter().zip(0..).all(|(item, at)| is_kept(item, at, &views)) {
            return Ok(None);
        }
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
        let (mut result, mut start, mut state) = (Vec::new(), 0, None);
        for group in 0..groups.stretches.len() {
            let end = start + owners[start..].iter().take_while(|&&owner| owner == group).count();
            let mut items = Vec::new();
            for position in start..end {
                items.push(match groups.owner_of(position).filter(|&owner| owner != group) {
                    Some(owner) => self.moved(groups, position, owner, &mut sources[owner])?,
                    None => groups.items[position],
                });
            }
            let source = self.with_state(groups.job.items[group], state);
            let filled = self.put_group_from(source, groups, group, &items)?;
            if let Some(scan) = groups.job.traverse.scan() {
                state = self.next_state(scan, filled.want.value)?;
            }
            result.push(filled);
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
    pub(super) fn put_group(
        &mut self,
        groups: &Groups<'a>,
        group: usize,
        items: &[Item<'a>],
    ) -> Outcome<Item<'a>> {
        self.put_group_from(groups.job.items[group], groups, group, items)
    }

    /// `source` is the group, in the state that a scan has when it gets there.
    fn put_group_from(
        &mut self,
        source: Value<'a>,
        groups: &Groups<'a>,
        group: usize,
        items: &[Item<'a>],
    ) -> Outcome<Item<'a>> {
        let (job, stretch) = (groups.job, groups.stretches[group].clone());
        if items.len() == stretch.len()
            && source.is(job.items[group], 0)
            && items.iter().zip(stretch.clone()).all(|(item, at)| is_kept(item, at, &groups.views))
        {
            return Ok(Item::untouched(group, source));
        }
        let shown = self.stretch(job, items, stretch);
        Ok(Item { want: self.put_item(job, source, shown)?, origin: Origin::Kept(group) })
    }

    pub(super) fn stretch(&mut self, job: Job<'a>, items: &[Item<'a>], old: Range<usize>) -> Want<'a> {
        self.charge(items.len());
        let at =
            items.iter().find_map(|item| item.want.mask.at()).unwrap_or(job.want.at()).derived(self.arena);
        let items: Vec<_> = items.iter().map(|item| item.within(old.clone(), at, self.arena)).collect();
        Want::edit(&items, old.len(), at, self.arena)
    }
}

fn is_kept(item: &Item<'_>, place: usize, views: &[Value<'_>]) -> bool {
    item.origin.index() == Some(place) && item.want.value.is_exactly(views[place])
}
