//! A loop that carries state and adds at most one item a pass, backwards.
//!
//! The items of the view are put from left to right, each in the state that those before it leave. An item goes
//! to its usual place among the hidden ones, or else to the first place whose state suits it. If none does, a
//! hidden item is made to set that state, as a header does for its section.

use std::collections::VecDeque;

use super::Job;
use super::filter_map::Hidden;
use super::place::spots;
use super::scan::STATE_CHANGES;
use crate::machine::{FirstFailure, Item, Machine, Origin, Outcome, WOULD_PANIC, Want};
use crate::program::{Align, Step, Traversal, Traverse};
use crate::value::Value;

const AFTER_BREAK: &str = "would come after the item at which the loop stops";

/// The new list under way.
struct Walk<'a> {
    /// Its items are the old pairs.
    job: Job<'a>,
    scan: &'a Traverse<'a>,
    old: &'a [Value<'a>],
    done: Vec<Item<'a>>,
    /// The hidden items that are still to come, each with its old index.
    hidden: VecDeque<(usize, Item<'a>)>,
    /// The state now, and after each of the first few of those. It is empty once the loop has stopped.
    states: Vec<Value<'a>>,
}

impl<'a> Walk<'a> {
    /// How many hidden items lie before the old index `limit`.
    fn count_before(&self, limit: usize) -> usize {
        self.hidden.partition_point(|(index, _)| *index < limit)
    }

    fn job_in(&self, traverse: &'a Traverse<'a>, state: Value<'a>) -> Job<'a> {
        Job { traverse, state: Some(state), ..self.job }
    }
}

impl<'a> Machine<'a> {
    #[inline(never)]
    pub(super) fn put_stateful(
        &mut self,
        traverse: &'a Traverse<'a>,
        scan: &'a Traverse<'a>,
        want: &Want<'a>,
    ) -> Outcome {
        let list = self.old(&scan.list, scan.list_type, want.at())?;
        let old = self.unfolded(list).items(self.arena);
        let scanned = scan
            .start
            .map(|start| self.get(start))
            .transpose()
            .and_then(|start| Ok((start, self.scanned(scan, old)?.0)));
        let Some((start, pairs)) = self.optional(scanned)? else {
            return Err(self.refuse(want.at(), WOULD_PANIC));
        };
        let job = Job { traverse, items: self.arena.alloc_slice_copy(&pairs), want: *want, state: start };
        let (mut shown, views, mut hidden) = self.sift(job)?;
        let items = match traverse.kind {
            Traversal::FindMap => self.found_item(job, &mut shown, &mut hidden)?,
            _ => self.aligned_for(job, &views)?,
        };
        let origins: Vec<_> = items.iter().map(|item| item.origin.index()).collect();
        let placement = self.make_room(job, &origins, &shown, &mut hidden)?;
        let mut may_slide = origins.iter().flatten().count() < shown.len();

        let unreached = (pairs.len()..old.len()).map(|index| (index, Item::untouched(index, old[index])));
        let hidden =
            hidden.into_iter().map(|(index, pair)| (index, self.unpaired(pair, want))).chain(unreached);
        let mut walk = Walk {
            job,
            scan,
            old,
            done: Vec::new(),
            hidden: hidden.collect(),
            states: Vec::from_iter(start),
        };
        let limits: Vec<_> =
            spots(&origins, shown.len(), placement).iter().map(|spot| spot.limit(&shown)).collect();
        for (position, item) in items.iter().enumerate() {
            let mut item =
                Item { origin: origins[position].map_or(Origin::New, |at| Origin::Kept(shown[at])), ..*item };
            let follows_new = position > 0 && origins[position - 1].is_none() && origins[position].is_none();
            let mut usual = if follows_new { 0 } else { walk.count_before(limits[position]) };
            if may_slide && item.origin.index().is_none() {
                let slid = self.slide_in(&mut walk, item.want)?;
                may_slide = slid.is_some();
                (usual, item.origin) = slid.unwrap_or((usual, item.origin));
            }
            let next_survivor = || (position + 1..items.len()).find(|&at| origins[at].is_some());
            let latest = || next_survivor().map_or(usize::MAX, |at| limits[at]);
            let (passed, pair) = self.place_in_state(&mut walk, item, usual, latest)?;
            self.settle(&mut walk, passed, pair, position + 1 < items.len())?;
        }
        walk.done.extend(walk.hidden.iter().map(|(_, item)| *item));

        let edited = self.edited(Job { items: old, ..job }, &walk.done).unwrap_or(Want::unchanged(list));
        self.put_operand(&scan.list, &edited)?;
        let actual = self.get_traversal(traverse, false);
        let Some(actual) = self.optional(actual)? else { return Err(self.refuse(want.at(), WOULD_PANIC)) };
        self.expect(*want, actual, STATE_CHANGES)
    }

    /// The view of a search as a list. While it has an item, the later matches are hidden.
    fn found_item(
        &mut self,
        job: Job<'a>,
        shown: &mut Vec<usize>,
        hidden: &mut Hidden<'a>,
    ) -> Outcome<Vec<Item<'a>>> {
        let content = job.want.option(self.arena);
        self.allow_resize(job, content.filter(|_| shown.is_empty()), content.is_none() && !shown.is_empty())?;
        if content.is_some() && shown.len() > 1 {
            hidden.extend(shown.drain(1..).map(|index| (index, Item::untouched(index, job.items[index]))));
            hidden.sort_by_key(|(index, _)| *index);
        }
        let origin = if shown.is_empty() { Origin::New } else { Origin::Kept(0) };
        Ok(Vec::from_iter(content.map(|want| Item { want, origin })))
    }

    /// The state after the next `count` hidden items, if the loop gets past them and they stay hidden.
    fn state_after(&mut self, walk: &mut Walk<'a>, count: usize) -> Outcome<Option<Value<'a>>> {
        while walk.states.len() <= count {
            let Some((pair, None)) = self.next_hidden(walk)? else { return Ok(None) };
            let Some(state) = self.next_state(walk.scan, pair)? else { return Ok(None) };
            walk.states.push(state);
        }
        Ok(walk.states.get(count).copied())
    }

    /// The first hidden item whose next state is not known yet, as a pair, and what it would show.
    fn next_hidden(&mut self, walk: &Walk<'a>) -> Outcome<Option<(Value<'a>, Option<Value<'a>>)>> {
        let next =
            walk.states.last().and_then(|state| Some((*state, walk.hidden.get(walk.states.len() - 1)?.1)));
        let Some((state, item)) = next else { return Ok(None) };
        let pair = Value::pair(state, item.want.value, self.arena);
        let view = self.get_content(walk.job.traverse, pair);
        Ok(self.optional(view)?.map(|view| (pair, view)))
    }

    /// A removal can bring a hidden item into view. If `want` is that item, this takes it from the hidden ones.
    fn slide_in(&mut self, walk: &mut Walk<'a>, want: Want<'a>) -> Outcome<Option<(usize, Origin<'a>)>> {
        self.state_after(walk, walk.hidden.len())?;
        let Some((_, Some(view))) = self.next_hidden(walk)? else { return Ok(None) };
        let is_same = match Align::from_way(self.way(walk.job.traverse.align)) {
            Align::Key(field) => view.fields()[field].equals(want.value.fields()[field]),
            _ => want.mismatch(view, self.arena).is_none(),
        };
        let passed = walk.states.len() - 1;
        Ok(is_same.then(|| walk.hidden.remove(passed)).flatten().map(|(_, item)| (passed, item.origin)))
    }

    /// How many hidden items come before `item`, and its pair. `latest` is the old index that it should not pass.
    fn place_in_state(
        &mut self,
        walk: &mut Walk<'a>,
        item: Item<'a>,
        usual: usize,
        latest: impl Fn() -> usize,
    ) -> Outcome<(usize, Item<'a>)> {
        let (mut first, mut tried) = (FirstFailure::default(), None::<Value<'a>>);
        for (round, passed) in std::iter::once(usual).chain(0..=walk.hidden.len()).enumerate() {
            let Some(state) = self.state_after(walk, passed)? else {
                if round == 0 { continue } else { break }
            };
            if tried.replace(state).is_none_or(|tried| !tried.equals(state))
                && let Some(pair) =
                    self.attempt(&mut first, |machine| machine.put_in_state(walk, item, state))?
            {
                let has_neighbour = passed == 0 && !walk.done.is_empty();
                let is_displaced = round > 0 && item.origin.index().is_none() && !has_neighbour;
                return Ok((
                    if is_displaced { self.end_of_stretch(walk, passed, latest())? } else { passed },
                    pair,
                ));
            }
        }
        let usual = usual.min(walk.states.len().saturating_sub(1));
        // A new item's usual place is just before the next survivor, which is past that one's own setter.
        let earliest = if item.origin.index().is_none() && latest() != usize::MAX { 0 } else { usual };
        let set = |machine: &mut Self| machine.put_after_setter(walk, item, earliest, latest());
        match self.attempt(&mut FirstFailure::default(), set)? {
            Some(placed) => Ok(placed),
            None => Err(self.give_up(&first, &item.want, AFTER_BREAK)),
        }
    }

    /// From `start`, past the hidden items that leave the state as it is, but for blank lines at their end.
    fn end_of_stretch(&mut self, walk: &mut Walk<'a>, start: usize, latest: usize) -> Outcome<usize> {
        let (state, mut end) = (walk.states[start], start);
        for passed in start..walk.count_before(latest) {
            if !self.state_after(walk, passed + 1)?.is_some_and(|next| next.equals(state)) {
                break;
            }
            let is_blank =
                matches!(walk.hidden[passed].1.want.value, Value::Text(line) if line.trim().is_empty());
            end = if is_blank { end } else { passed + 1 };
        }
        Ok(end)
    }

    fn put_in_state(
        &mut self,
        walk: &Walk<'a>,
        Item { want, origin }: Item<'a>,
        state: Value<'a>,
    ) -> Outcome<Item<'a>> {
        let job = walk.job_in(walk.job.traverse, state);
        let Some(index) = origin.index() else { return self.put_new_item(job, self.some(want), want) };
        let pair = Value::pair(state, walk.old[index], self.arena);
        let want = if want.is_idle() { want.whole(job.want.at(), self.arena) } else { want };
        let view = self.get_content(job.traverse, pair);
        if self
            .optional(view)?
            .flatten()
            .is_some_and(|view| want.value.is_exactly(view) && !self.may_be_a_guess(view))
        {
            return Ok(Item::untouched(index, pair));
        }
        Ok(Item { want: self.put_item(job, pair, self.some(want))?, origin })
    }

    /// Makes a hidden item set the state that `item` needs: the one that set its old state, or else a new one.
    fn put_after_setter(
        &mut self,
        walk: &mut Walk<'a>,
        item: Item<'a>,
        usual: usize,
        latest: usize,
    ) -> Outcome<(usize, Item<'a>)> {
        let Some(&state) = walk.states.get(usual) else {
            return Err(self.refuse(item.want.at(), AFTER_BREAK));
        };
        let needed = self.needed_state(walk, item, state)?;
        let old_pair = item.origin.index().and_then(|index| walk.job.items.get(index));
        let own_setter = (0..usual).rfind(|&at| !walk.states[at].equals(state));
        let (at, passed) =
            match own_setter.filter(|_| old_pair.is_some_and(|pair| pair.fields()[0].equals(state))) {
                Some(at) => {
                    let (before, Item { want, origin }) = (walk.states[at], walk.hidden[at].1);
                    let pair = Value::pair(before, want.value, self.arena);
                    let pair = self.put_item(walk.job_in(walk.scan, before), pair, self.some(needed))?;
                    walk.hidden[at].1 = self.unpaired(Item { want: pair, origin }, &needed);
                    (at, usual)
                }
                None => {
                    // The hidden items that follow belong to the old state.
                    let end = walk.count_before(latest).min(walk.states.len() - 1);
                    let at =
                        (usual..end).find(|&at| !walk.states[at + 1].equals(state)).unwrap_or(end.max(usual));
                    let pair = self.put_new_item(walk.job_in(walk.scan, state), self.some(needed), needed)?;
                    let index = at.checked_sub(1).map_or(0, |before| walk.hidden[before].0);
                    walk.hidden.insert(at, (index, self.unpaired(pair, &needed)));
                    (at, at + 1)
                }
            };
        walk.states.truncate(at + 1);
        let Some(state) = self.state_after(walk, passed)? else {
            return Err(self.refuse(item.want.at(), STATE_CHANGES));
        };
        Ok((passed, self.put_in_state(walk, item, state)?))
    }

    /// What the body asks of the state, if that is left open and falls back on `state`.
    fn needed_state(&mut self, walk: &Walk<'a>, item: Item<'a>, state: Value<'a>) -> Outcome<Want<'a>> {
        let (job, mark) = (Job { state: None, ..walk.job }, self.mark());
        let blank = self.zero(job.traverse.item_type).fields()[1];
        let pair = Value::pair(state, item.origin.index().map_or(blank, |index| walk.old[index]), self.arena);
        let pair = self.guess(Some(pair), job.traverse.item_type, item.want.at());
        let whole = item.want.whole(job.want.at(), self.arena);
        let pair = self.as_switched(|machine| machine.put_item(job, pair, machine.some(whole)))?;
        self.undo(mark);
        Ok(whole.derive(self.unfolded(pair.value).fields()[0], self.arena))
    }

    /// Adds the hidden items that `pair` has passed, and then its item.
    fn settle(&mut self, walk: &mut Walk<'a>, passed: usize, mut pair: Item<'a>, has_more: bool) -> Outcome {
        let mut next = self.next_state(walk.scan, pair.want.value)?;
        if next.is_none() && has_more && pair.origin.index().is_none() {
            // A new item is not the one that stops the loop.
            let (state, at) = (pair.want.value.fields()[0], pair.want.at());
            let any_state =
                self.guess(None, self.program.part_type(walk.scan.item_type, Step::Field(0, 0)), at);
            let goes_on = pair.want.derive(Value::from_option(Some(any_state), self.arena), self.arena);
            let job = walk.job_in(walk.scan, state);
            pair.want.value =
                self.as_switched(|machine| machine.put_item(job, pair.want.value, goes_on))?.value;
            next = self.next_state(walk.scan, pair.want.value)?;
        }
        walk.done.extend(walk.hidden.drain(..passed).map(|(_, item)| item));
        walk.done.push(self.unpaired(pair, &walk.job.want));
        walk.states.clear();
        walk.states.extend(next);
        Ok(())
    }
}
