//! Traversals of lists, and how hidden data follows its item through them.

mod align;
mod filter_map;
mod find;
mod flat_map;
mod forward;
mod lazy;
mod order;
mod place;
mod regroup;
mod scan;
mod stateful;
mod window;

pub(crate) use window::{Pulled, surrounded, with_pulled};

use crate::hidden::Site;
use crate::machine::{FirstFailure, Item, Machine, Outcome, WOULD_PANIC, Want};
use crate::program::{Align, Resize, Traversal, Traverse};
use crate::value::Value;

/// A traversal on its way back.
#[derive(Clone, Copy)]
struct Job<'a> {
    traverse: &'a Traverse<'a>,
    /// The items that it ran over.
    items: &'a [Value<'a>],
    want: Want<'a>,
    /// If they are the pairs of a scan, the state that a new item meets.
    state: Option<Value<'a>>,
}

impl<'a> Machine<'a> {
    #[inline(never)]
    pub(crate) fn put_traversal(&mut self, traverse: &'a Traverse<'a>, want: &Want<'a>) -> Outcome {
        if self.deferred.is_some() && want.value.iter().any(|item| item.is_mark()) {
            return Err(self.refuse(want.at(), "comes from an iterator that would panic on a later item"));
        }
        match (traverse.scan(), traverse.kind) {
            (Some(scan), Traversal::Scan) => return self.put_scan(scan, want),
            (Some(scan), Traversal::FilterMap | Traversal::FindMap)
                if !matches!(
                    self.choice(traverse.resize, Resize::ALL),
                    Resize::Select | Resize::SelectOrEdit
                ) =>
            {
                return self.put_stateful(traverse, scan, want);
            }
            _ => {}
        }
        let list = self.old(&traverse.list, traverse.list_type, want.at())?;
        let job = Job { traverse, items: self.unfolded(list).items(self.arena), want: *want, state: None };
        let (job, breaker) = self.before_break(job)?;
        let edited = match traverse.kind {
            Traversal::FilterMap => self.put_filter_map(job),
            Traversal::Flatten | Traversal::FlatMap => self.put_flat_map(job),
            Traversal::FindMap => self.put_find_map(job),
            Traversal::TakeWhile | Traversal::SkipWhile => self.put_while(job),
            Traversal::SortByKey => self.put_sort(job),
            Traversal::Scan => Ok(None),
        }?;
        let edited = match edited {
            Some(edited) if breaker.is_empty() => edited,
            Some(edited) => surrounded(Value::EMPTY, edited, job.items.len(), breaker, self.arena),
            None => Want::unchanged(list),
        };
        if !(edited.value.is_empty() && matches!(traverse.kind, Traversal::FilterMap | Traversal::FindMap))
            || edited.is_idle()
        {
            return self.put_traversed(job, edited);
        }
        // Some lists cannot be empty, such as the pieces of a text. An item that does not show will do.
        let mut first = FirstFailure::default();
        let with_hidden_item = |machine: &mut Self| {
            let nothing = want.derive(Value::NONE, machine.arena);
            let item = machine.put_new_item(job, nothing, nothing)?;
            machine.put_traversed(job, Want::edit(&[item], job.items.len(), want.at(), machine.arena))
        };
        let outcome = self.attempt(&mut first, |machine| machine.put_traversed(job, edited))?;
        if outcome.is_some() || self.attempt(&mut first, with_hidden_item)?.is_some() {
            return Ok(());
        }
        Err(self.give_up(&first, want, ""))
    }

    /// Puts the edited list into the traversal's operand.
    fn put_traversed(&mut self, Job { traverse, want, .. }: Job<'a>, edited: Want<'a>) -> Outcome {
        if self.put_operand(&traverse.list, &edited)? {
            return Ok(());
        }
        let actual = self.get_traversal(traverse, false);
        let Some(actual) = self.optional(actual)? else { return Err(self.refuse(want.at(), WOULD_PANIC)) };
        self.expect(want, actual, "would not read back the same, as the edit changes what a later step reads")
    }

    /// The new list for the traversal's operand, unless it is the old one.
    fn edited(&self, job: Job<'a>, items: &[Item<'a>]) -> Option<Want<'a>> {
        let is_untouched =
            |(index, item): (usize, &Item<'a>)| item.want.is_idle() && item.origin.index() == Some(index);
        let is_same = items.len() == job.items.len() && items.iter().enumerate().all(is_untouched);
        (!is_same).then(|| Want::edit(items, job.items.len(), job.want.at().derived(self.arena), self.arena))
    }

    /// The items of the wanted list, each with the one of `old` that it continues.
    fn aligned_for(&mut self, job: Job<'a>, old: &[Value<'a>]) -> Outcome<Vec<Item<'a>>> {
        // Another part of the view has already said which items there are. Under a filter, it may have shown others.
        let is_decided = self.is_decided(&job.traverse.list) && old.len() == job.want.value.len();
        let has_keys =
            |field: usize| old.iter().all(|view| view.fields().get(field).is_some_and(|key| !key.is_open()));
        let align = match Align::from_way(self.way(job.traverse.align)) {
            Align::Key(field) if is_decided && job.traverse.may_hide && has_keys(field) => Align::Key(field),
            _ if is_decided => Align::Position,
            align => align,
        };
        let items = self.aligned(job.want, old, align, job.traverse.separators);
        let kept = items.iter().filter(|item| item.origin.index().is_some()).count();
        let added = items.iter().find(|item| matches!(item.origin, crate::machine::Origin::New));
        self.allow_resize(job, added.map(|item| item.want), kept < old.len())?;
        Ok(items)
    }

    fn allow_resize(&mut self, job: Job<'a>, added: Option<Want<'a>>, removes: bool) -> Outcome {
        if added.is_none() && !removes {
            return Ok(());
        }
        match (self.choice(job.traverse.resize, Resize::ALL), added) {
            (Resize::NoAddition | Resize::Neither, Some(added)) => {
                Err(self.refuse(added.at(), "is new, and this lens adds no items"))
            }
            (Resize::NoRemoval | Resize::Neither, _) if removes => {
                Err(self.refuse(job.want.at(), "lacks an item, and this lens removes none"))
            }
            _ => Ok(()),
        }
    }

    /// What an item has to become for the traversal's body to give `want`.
    fn put_item(&mut self, job: Job<'a>, item: Value<'a>, want: Want<'a>) -> Outcome<Want<'a>> {
        let Traverse { slot, fixed, body, .. } = job.traverse;
        self.reserve(0)?;
        if job.state.is_some() && !fixed {
            self.bind_pair(*slot, item);
        } else {
            self.bind(*slot, item, *fixed);
        }
        let mark = self.mark();
        let site = |machine: &mut Self| {
            let Traverse { kind, fresh, item_type, align, .. } = *job.traverse;
            let is_optional = matches!(kind, Traversal::FilterMap | Traversal::FindMap);
            let shown = want.option(machine.arena).filter(|_| is_optional).unwrap_or(want);
            let align = Some(Align::from_way(machine.way(align)));
            Some(Site { frame: machine.frame(), fresh, ty: item_type, shown, align })
        };
        let outcome = self.at_site(site, |machine| machine.explore(body, &want));
        self.release(mark, *slot);
        outcome.map(|()| self.slot(*slot))
    }

    /// A new item for which the traversal's body gives `want`. Its seeds see `shown` as the view.
    fn put_new_item(&mut self, job: Job<'a>, want: Want<'a>, shown: Want<'a>) -> Outcome<Item<'a>> {
        let fresh = self.fresh(job.traverse.fresh, job.traverse.item_type, shown)?;
        let fresh =
            job.state.map_or(fresh, |state| Value::pair(state, self.unfolded(fresh).fields()[1], self.arena));
        let item = self.as_switched(|machine| machine.put_item(job, fresh, want))?;
        Ok(Item::new(if item.is_idle() || job.state.is_some() {
            shown.derive(item.value, self.arena)
        } else {
            item
        }))
    }
}
