//! The state that a loop carries from item to item. It is computed from the items, and never edited itself.

use super::Job;
use crate::machine::{Item, Machine, Origin, Outcome, Want};
use crate::program::{Traversal, Traverse};
use crate::value::Value;

pub(super) const STATE_CHANGES: &str =
    "would not read back the same, as the edit changes the state of the loop";

impl<'a> Machine<'a> {
    /// The pairs up to the one that stops the scan, and the state after them unless one does.
    pub(super) fn scanned(
        &mut self,
        scan: &'a Traverse<'a>,
        items: &[Value<'a>],
    ) -> Outcome<(Vec<Value<'a>>, Option<Value<'a>>)> {
        let (mut pairs, mut state) =
            (Vec::with_capacity(items.len()), scan.start.map(|start| self.get(start)).transpose()?);
        for &item in items {
            let Some(before) = state else { break };
            self.pull(item)?;
            let pair = Value::pair(before, item, self.arena);
            pairs.push(pair);
            state = self.get_content(scan, pair)?;
        }
        Ok((pairs, state))
    }

    /// The state after `pair`, unless the scan stops or panics there.
    pub(super) fn next_state(
        &mut self,
        scan: &'a Traverse<'a>,
        pair: Value<'a>,
    ) -> Outcome<Option<Value<'a>>> {
        let state = self.get_content(scan, pair);
        Ok(self.optional(state)?.flatten())
    }

    /// The pair with another state, if there is one. It stays the same object where that changes nothing.
    pub(super) fn with_state(&self, pair: Value<'a>, state: Option<Value<'a>>) -> Value<'a> {
        match (state, pair.fields()) {
            (Some(state), &[own, item]) if !own.equals(state) => Value::pair(state, item, self.arena),
            _ => pair,
        }
    }

    /// The item of a pair.
    pub(super) fn unpaired(&self, Item { want, origin }: Item<'a>, whole: &Want<'a>) -> Item<'a> {
        let item = Want { value: self.unfolded(want.value), ..want }.field(0, 1, self.arena);
        match origin {
            Origin::Kept(_) => Item { want: item, origin },
            _ => Item::new(if item.is_idle() { whole.derive(item.value, self.arena) } else { item }),
        }
    }

    /// For a traversal of a scan: the job with its state, and less the last pair if that only stops the scan.
    pub(super) fn before_break(&mut self, job: Job<'a>) -> Outcome<(Job<'a>, Value<'a>)> {
        let Some(scan) = job.traverse.scan() else { return Ok((job, Value::EMPTY)) };
        let Some((&last, front)) = job.items.split_last() else {
            let state = scan.start.map(|start| self.get(start)).transpose()?;
            return Ok((Job { state, ..job }, Value::EMPTY));
        };
        if let state @ Some(_) = self.next_state(scan, last)? {
            return Ok((Job { state, ..job }, Value::EMPTY));
        }
        let job = Job { state: Some(last.fields()[0]), ..job };
        let is_group = matches!(job.traverse.kind, Traversal::Flatten | Traversal::FlatMap);
        let view = self.get_item(job.traverse, last)?;
        Ok(match if is_group { view.is_empty() } else { view.option().is_none() } {
            true => (Job { items: front, ..job }, Value::List(&job.items[front.len()..])),
            false => (job, Value::EMPTY),
        })
    }

    /// Puts the items of the wanted pairs. The states that matter then have to come out as wanted.
    #[inline(never)]
    pub(super) fn put_scan(&mut self, scan: &'a Traverse<'a>, want: &Want<'a>) -> Outcome {
        let list = self.old(&scan.list, scan.list_type, want.at())?;
        let old = self.unfolded(list).items(self.arena);
        let reached = self.scanned(scan, old);
        let reached = self.optional(reached)?.map_or(old.len(), |(pairs, _)| pairs.len());
        let pairs = want.items(reached, self.arena);
        let unreached =
            old.iter().enumerate().skip(reached).map(|(index, &item)| Item::untouched(index, item));
        let items: Vec<_> = pairs.iter().map(|&pair| self.unpaired(pair, want)).chain(unreached).collect();
        let edited = Want::edit(&items, old.len(), want.at().derived(self.arena), self.arena);
        self.put(
            &scan.list,
            &if want.edit_of(reached).is_some() { edited } else { want.derive(edited.value, self.arena) },
        )?;

        let actual = self.get_traversal(scan, false);
        let Some(actual) = self.optional(actual)?.filter(|actual| actual.len() == pairs.len()) else {
            return Err(self.refuse(want.at(), STATE_CHANGES));
        };
        pairs
            .iter()
            .zip(actual.iter())
            .try_for_each(|(pair, actual)| self.expect(pair.want, actual, STATE_CHANGES))
    }
}
