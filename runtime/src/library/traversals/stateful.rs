//! A loop that carries state and adds at most one item a pass, backwards.
//!
//! The items of the view are put from left to right, each in the state that those before it leave. An item goes
//! to its usual place among the hidden ones, or else to the first place whose state suits it. If none does, a
//! hidden item is made to set that state, as a header does for its section.

use std::collections::VecDeque;

use super::body::get_content;
use super::filter_map::make_room;
use super::forward::{get_traversal, next_state};
use super::job::{Edits, Job, aligned_for, allow_resize, edited, put_item, put_job, put_new_item};
use super::place::spots;
use super::scan::{STATE_CHANGES, scanned, unpaired};
use super::setters::reuse_idle_setters;
use super::sifted::{Sifted, sift, some};
use crate::core::value::Value;
use crate::core::{Editor, FirstFailure, Item, Origin, Outcome, WOULD_PANIC, Want};
use crate::library::Machine;
use crate::library::diff::changes;
use crate::library::maps::Keys;
use crate::library::terms::{Align, Placement, Resize, Step, Traversal, Traverse};
use crate::library::tolerance::tolerates;

const AFTER_BREAK: &str = "would come after the item at which the loop stops";
/// Trying every place for each of many items would be quadratic. After so many, only a promising item gets that.
const MOST_SEARCHES_IN_VAIN: usize = 16;

/// The new list under way.
struct Progress<'a> {
    /// Its items are the old pairs.
    job: Job<'a>,
    scan: &'a Traverse<'a>,
    old: Value<'a>,
    done: Vec<Item<'a>>,
    /// The hidden items that are still to come, each with its old index.
    hidden: VecDeque<(usize, Item<'a>)>,
    /// The state now, and after each of the first few of those. It is empty once the loop has stopped.
    states: Vec<Value<'a>>,
    /// The hidden items that have been made to set the state.
    setters: Vec<Value<'a>>,
    searches_in_vain: usize,
    /// The states that the old items have met, once they are asked for.
    old_states: Option<Keys<'a>>,
}

impl<'a> Progress<'a> {
    /// How many hidden items lie before the old index `limit`.
    fn count_before(&self, limit: usize) -> usize {
        self.hidden.partition_point(|(index, _)| *index < limit)
    }

    fn job_in(&self, traverse: &'a Traverse<'a>, state: Value<'a>) -> Job<'a> {
        Job { traverse, state: Some(state), ..self.job }
    }
}

#[inline(never)]
pub(super) fn put_stateful<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    want: &Want<'a>,
    stateless: Edits<'a>,
) -> Outcome {
    let selects =
        matches!(machine.choice(traverse.resize, Resize::ALL), Resize::Select | Resize::SelectOrEdit);
    let Some(scan) = traverse.scan().filter(|_| !selects) else {
        return put_job(machine, traverse, want, stateless);
    };
    let list = machine.old(&scan.list, scan.list_type, want.at())?;
    let old = machine.unfolded(list).flat(machine.arena);
    let scanned = scan
        .start
        .map(|start| machine.get(start))
        .transpose()
        .and_then(|start| Ok((start, scanned(machine, scan, old)?.0)));
    let Some((start, pairs)) = machine.optional(scanned)? else {
        return Err(machine.refuse(want.at(), WOULD_PANIC));
    };
    let job = Job { traverse, items: pairs, want: *want, state: start };
    let mut sifted = sift(machine, job)?;
    let items = match traverse.kind() {
        Traversal::FindMap => found_item(machine, job, &mut sifted)?,
        _ => aligned_for(machine, job, sifted.views)?.to_vec(),
    };
    let origins: Vec<_> = items.iter().map(|item| item.origin.index()).collect();
    let placing = make_room(machine, job, origins.iter().copied(), &mut sifted)?;
    let placement = machine.choice(placing, Placement::ALL);
    let shown = &sifted.shown;
    let mut may_slide = origins.iter().flatten().count() < shown.len();

    let unreached = (pairs.len()..old.len()).map(|index| (index, Item::untouched(index, old.at(index))));
    let mut hidden = sifted.hidden_ones();
    let hidden = std::iter::from_fn(|| hidden.next_before(usize::MAX))
        .map(|(index, pair)| (index, pair.copied().unwrap_or(Item::untouched(index, pairs.at(index)))))
        .map(|(index, pair)| (index, unpaired(machine, pair, want)))
        .chain(unreached);
    let mut progress = Progress {
        job,
        scan,
        old,
        done: Vec::new(),
        hidden: hidden.collect(),
        states: Vec::from_iter(start),
        setters: Vec::new(),
        searches_in_vain: 0,
        old_states: None,
    };
    let limits: Vec<_> =
        spots(origins.iter().copied(), shown.len(), placement).map(|spot| spot.limit(shown)).collect();
    for (position, item) in items.iter().enumerate() {
        let mut item = Item {
            origin: origins[position].map_or(Origin::New, |at| Origin::Kept(shown[at] as usize)),
            ..*item
        };
        // The state may have changed by now, so what is stale shows only beside the old pair.
        if let Some(index) = item.origin.index().filter(|_| machine.library.tolerance.is_on) {
            let old = get_content(machine, traverse, pairs.at(index));
            item.want =
                machine.optional(old)?.flatten().map_or(item.want, |old| changes(item.want, old, machine));
        }
        let follows_new = position > 0 && origins[position - 1].is_none() && origins[position].is_none();
        let mut usual = if follows_new { 0 } else { progress.count_before(limits[position]) };
        if may_slide && item.origin.index().is_none() {
            let slid = slide_in(machine, &mut progress, item.want)?;
            may_slide = slid.is_some();
            (usual, item.origin) = slid.unwrap_or((usual, item.origin));
        }
        let next_survivor = || (position + 1..items.len()).find(|&at| origins[at].is_some());
        let latest = || next_survivor().map_or(usize::MAX, |at| limits[at]);
        let (passed, pair) = place_in_state(machine, &mut progress, item, usual, latest)?;
        settle(machine, &mut progress, passed, pair, position + 1 < items.len())?;
    }
    progress.done.extend(progress.hidden.iter().map(|(_, item)| *item));
    if let Some(start) = start {
        reuse_idle_setters(machine, job, start, &mut progress.done, &progress.setters)?;
    }

    let edited = edited(machine, Job { items: old, ..job }, Editor::of(progress.done, machine.arena))
        .unwrap_or(Want::unchanged(list));
    machine.put_operand(&scan.list, &edited)?;
    let actual = get_traversal(machine, traverse, false);
    let Some(actual) = machine.optional(actual)? else { return Err(machine.refuse(want.at(), WOULD_PANIC)) };
    // In `apply`, each item has been checked on its own.
    if actual.len() == want.value.len() && want.value.is_list() && tolerates(machine, want.at()) {
        Ok(())
    } else {
        machine.expect(*want, actual, STATE_CHANGES)
    }
}

/// The view of a search as a list. While it has an item, the later matches are hidden.
fn found_item<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    Sifted { shown, hidden, .. }: &mut Sifted<'a>,
) -> Outcome<Vec<Item<'a>>> {
    let content = job.want.option(machine.arena);
    allow_resize(machine, job, content.filter(|_| shown.is_empty()), content.is_none() && !shown.is_empty())?;
    if content.is_some() && shown.len() > 1 {
        hidden.extend(shown.drain(1..));
        hidden.sort_unstable();
    }
    let origin = if shown.is_empty() { Origin::New } else { Origin::Kept(0) };
    Ok(Vec::from_iter(content.map(|want| Item { want, origin })))
}

/// The state after the next `count` hidden items, if the loop gets past them and they stay hidden.
fn state_after<'a>(
    machine: &mut Machine<'a>,
    progress: &mut Progress<'a>,
    count: usize,
) -> Outcome<Option<Value<'a>>> {
    while progress.states.len() <= count {
        let Some((pair, None)) = next_hidden(machine, progress)? else { return Ok(None) };
        let Some(state) = next_state(machine, progress.scan, pair)? else { return Ok(None) };
        progress.states.push(state);
    }
    Ok(progress.states.get(count).copied())
}

/// The first hidden item whose next state is not known yet, as a pair, and what it would show.
fn next_hidden<'a>(
    machine: &mut Machine<'a>,
    progress: &Progress<'a>,
) -> Outcome<Option<(Value<'a>, Option<Value<'a>>)>> {
    let next = progress
        .states
        .last()
        .and_then(|state| Some((*state, progress.hidden.get(progress.states.len() - 1)?.1)));
    let Some((state, item)) = next else { return Ok(None) };
    let pair = Value::pair(state, item.want.value, machine.arena);
    let view = get_content(machine, progress.job.traverse, pair);
    Ok(machine.optional(view)?.map(|view| (pair, view)))
}

/// A removal can bring a hidden item into view. If `want` is that item, this takes it from the hidden ones.
fn slide_in<'a>(
    machine: &mut Machine<'a>,
    progress: &mut Progress<'a>,
    want: Want<'a>,
) -> Outcome<Option<(usize, Origin<'a>)>> {
    state_after(machine, progress, progress.hidden.len())?;
    let Some((_, Some(view))) = next_hidden(machine, progress)? else { return Ok(None) };
    let is_same = match Align::from_way(machine.way(progress.job.traverse.align)) {
        Align::Key(field) => view.fields()[field].equals(want.value.fields()[field]),
        _ => want.mismatch(view, machine.arena).is_none(),
    };
    let passed = progress.states.len() - 1;
    Ok(is_same.then(|| progress.hidden.remove(passed)).flatten().map(|(_, item)| (passed, item.origin)))
}

/// How many hidden items come before `item`, and its pair. `latest` is the old index that it should not pass.
fn place_in_state<'a>(
    machine: &mut Machine<'a>,
    progress: &mut Progress<'a>,
    item: Item<'a>,
    usual: usize,
    latest: impl Fn() -> usize,
) -> Outcome<(usize, Item<'a>)> {
    let (mut first, mut tried) = (FirstFailure::default(), None::<Value<'a>>);
    for (round, passed) in std::iter::once(usual).chain(0..=progress.hidden.len()).enumerate() {
        if round == 1
            && progress.searches_in_vain > MOST_SEARCHES_IN_VAIN
            && !needs_an_old_state(machine, progress, item)?
        {
            break;
        }
        let Some(state) = state_after(machine, progress, passed)? else {
            if round == 0 { continue } else { break }
        };
        if tried.replace(state).is_none_or(|tried| !tried.equals(state))
            && let Some(pair) =
                machine.attempt(&mut first, |machine| put_in_state(machine, progress, item, state))?
        {
            let has_neighbour = passed == 0 && !progress.done.is_empty();
            let is_displaced = round > 0 && item.origin.index().is_none() && !has_neighbour;
            return Ok((
                if is_displaced { end_of_stretch(machine, progress, passed, latest())? } else { passed },
                pair,
            ));
        }
    }
    progress.searches_in_vain += 1;
    let usual = usual.min(progress.states.len().saturating_sub(1));
    // A new item's usual place is just before the next survivor, which is past that one's own setter.
    let earliest = if item.origin.index().is_none() && latest() != usize::MAX { 0 } else { usual };
    let set = |machine: &mut Machine<'a>| put_after_setter(machine, progress, item, earliest, latest());
    match machine.attempt(&mut FirstFailure::default(), set)? {
        Some(placed) => Ok(placed),
        None => Err(machine.give_up(&first, &item.want, AFTER_BREAK)),
    }
}

/// Whether the state that `item` asks for may be found further on.
fn needs_an_old_state<'a>(
    machine: &mut Machine<'a>,
    progress: &mut Progress<'a>,
    item: Item<'a>,
) -> Outcome<bool> {
    let Some(&state) = progress.states.first() else { return Ok(false) };
    let needed = machine
        .attempt(&mut FirstFailure::default(), |machine| needed_state(machine, progress, item, state))?;
    let pairs = progress.job.items;
    let old_states = progress.old_states.get_or_insert_with(|| {
        let mut states = Keys::default();
        pairs.iter().for_each(|pair| _ = states.number(pair.half(0)));
        states
    });
    Ok(needed.is_none_or(|needed| old_states.find(needed.value).is_some()))
}

/// From `start`, past the hidden items that leave the state as it is, but for blank lines at their end.
fn end_of_stretch<'a>(
    machine: &mut Machine<'a>,
    progress: &mut Progress<'a>,
    start: usize,
    latest: usize,
) -> Outcome<usize> {
    let (state, mut end) = (progress.states[start], start);
    for passed in start..progress.count_before(latest) {
        if !state_after(machine, progress, passed + 1)?.is_some_and(|next| next.equals(state)) {
            break;
        }
        let is_blank =
            matches!(progress.hidden[passed].1.want.value, Value::Text(line) if line.trim().is_empty());
        end = if is_blank { end } else { passed + 1 };
    }
    Ok(end)
}

fn put_in_state<'a>(
    machine: &mut Machine<'a>,
    progress: &Progress<'a>,
    Item { want, origin }: Item<'a>,
    state: Value<'a>,
) -> Outcome<Item<'a>> {
    let job = progress.job_in(progress.job.traverse, state);
    let Some(index) = origin.index() else { return put_new_item(machine, job, some(machine, want), want) };
    let pair = Value::pair(state, progress.old.at(index), machine.arena);
    // In `apply`, a row that the user has left alone shows whatever the new state makes of it.
    if want.is_idle() && machine.library.tolerance.is_on {
        return Ok(Item::untouched(index, pair));
    }
    let want = if want.is_idle() { want.whole(job.want.at(), machine.arena) } else { want };
    let view = get_content(machine, job.traverse, pair);
    if machine
        .optional(view)?
        .flatten()
        .is_some_and(|view| want.value.is_exactly(view) && !machine.may_be_a_guess(view))
    {
        return Ok(Item::untouched(index, pair));
    }
    Ok(Item { want: put_item(machine, job, pair, some(machine, want))?, origin })
}

/// Makes a hidden item set the state that `item` needs: the one that set its old state, or else a new one.
fn put_after_setter<'a>(
    machine: &mut Machine<'a>,
    progress: &mut Progress<'a>,
    item: Item<'a>,
    usual: usize,
    latest: usize,
) -> Outcome<(usize, Item<'a>)> {
    let Some(&state) = progress.states.get(usual) else {
        return Err(machine.refuse(item.want.at(), AFTER_BREAK));
    };
    let needed = needed_state(machine, progress, item, state)?;
    let old_pair = item.origin.index().and_then(|index| progress.job.items.item(index));
    let own_setter = (0..usual).rfind(|&at| !progress.states[at].equals(state));
    let (at, passed) = match own_setter
        .filter(|_| old_pair.is_some_and(|pair| pair.fields()[0].equals(state)))
    {
        Some(at) => {
            let (before, Item { want, origin }) = (progress.states[at], progress.hidden[at].1);
            let pair = Value::pair(before, want.value, machine.arena);
            let pair =
                put_item(machine, progress.job_in(progress.scan, before), pair, some(machine, needed))?;
            progress.hidden[at].1 = unpaired(machine, Item { want: pair, origin }, &needed);
            (at, usual)
        }
        None => {
            // The hidden items that follow belong to the old state.
            let end = progress.count_before(latest).min(progress.states.len() - 1);
            let at =
                (usual..end).find(|&at| !progress.states[at + 1].equals(state)).unwrap_or(end.max(usual));
            let pair =
                put_new_item(machine, progress.job_in(progress.scan, state), some(machine, needed), needed)?;
            let index = at.checked_sub(1).map_or(0, |before| progress.hidden[before].0);
            progress.hidden.insert(at, (index, unpaired(machine, pair, &needed)));
            progress.setters.push(progress.hidden[at].1.want.value);
            (at, at + 1)
        }
    };
    progress.states.truncate(at + 1);
    let Some(state) = state_after(machine, progress, passed)? else {
        return Err(machine.refuse(item.want.at(), STATE_CHANGES));
    };
    Ok((passed, put_in_state(machine, progress, item, state)?))
}

/// What the body asks of the state, if that is left open and falls back on `state`.
fn needed_state<'a>(
    machine: &mut Machine<'a>,
    progress: &Progress<'a>,
    item: Item<'a>,
    state: Value<'a>,
) -> Outcome<Want<'a>> {
    let (job, mark) = (Job { state: None, ..progress.job }, machine.mark());
    let blank = machine.zero(job.traverse.item_type).fields()[1];
    let pair =
        Value::pair(state, item.origin.index().map_or(blank, |index| progress.old.at(index)), machine.arena);
    let pair = machine.guess(Some(pair), job.traverse.item_type, item.want.at());
    let whole = item.want.whole(job.want.at(), machine.arena);
    let pair = machine.as_switched(|machine| put_item(machine, job, pair, some(machine, whole)))?;
    machine.undo(mark);
    Ok(whole.derive(machine.unfolded(pair.value).fields()[0], machine.arena))
}

/// Adds the hidden items that `pair` has passed, and then its item.
fn settle<'a>(
    machine: &mut Machine<'a>,
    progress: &mut Progress<'a>,
    passed: usize,
    mut pair: Item<'a>,
    has_more: bool,
) -> Outcome {
    let mut next = next_state(machine, progress.scan, pair.want.value)?;
    if next.is_none() && has_more && pair.origin.index().is_none() {
        // A new item is not the one that stops the loop.
        let (state, at) = (pair.want.value.fields()[0], pair.want.at());
        let any_state =
            machine.guess(None, machine.program.part_type(progress.scan.item_type, Step::Field(0, 0)), at);
        let goes_on = pair.want.derive(Value::from_option(Some(any_state), machine.arena), machine.arena);
        let job = progress.job_in(progress.scan, state);
        pair.want.value =
            machine.as_switched(|machine| put_item(machine, job, pair.want.value, goes_on))?.value;
        next = next_state(machine, progress.scan, pair.want.value)?;
    }
    progress.done.extend(progress.hidden.drain(..passed).map(|(_, item)| item));
    progress.done.push(unpaired(machine, pair, &progress.job.want));
    progress.states.clear();
    progress.states.extend(next);
    Ok(())
}
