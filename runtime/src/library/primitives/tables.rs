//! Maps and sets. A set is a map whose values are `()`.

use std::cmp::Ordering;

use super::definition::{Role, Shows, lens, reading, table};
use super::lists::put_items;
use super::operation::{NO_WAY_BACK, Operation};
use crate::core::value::Value;
use crate::core::{Item, Mask, Outcome, Want};
use crate::library::maps::{Keys, indexed, sort_by_keys, with_entry};
use crate::memory::Arena;

const CLASH: &str = "has the key of another entry";

table! { TABLES:
    LOOKUP = lens(|x| x.option(x.values[0].find(x.values[1])), put_lookup).showing(Shows::Entry);
    /// The map with another value under a key, or with none.
    WITH_ENTRY = reading(|x| Ok(with_entry(x.values[0], x.values[1], x.values[2].option(), x.arena))).acting(Role::WithEntry);
    ENTRIES = lens(|x| Ok(x.values[0].entries()), |op, want| put_entries(op, want, Sorting::IfSorted)).showing(Shows::Entries);
    ENTRIES_AS_LISTED = lens(|x| Ok(x.values[0].entries()), |op, want| put_entries(op, want, Sorting::Never)).showing(Shows::Entries);
    SORTED_ENTRIES = lens(|x| {
        let map = x.values[0];
        Ok(if map.is_borrowed() { map.entries() } else { by_keys(map.entries(), x.arena) })
    }, |op, want| put_entries(op, want, Sorting::Always)).showing(Shows::Entries);
    COLLECT_MAP = lens(|x| Ok(indexed(by_keys(distinct(x.walked(0)?, x.arena), x.arena), x.arena)), |op, want| put_collected(op, want, false))
        .acting(Role::Collect);
    COLLECT_AS_LISTED = lens(|x| Ok(indexed(distinct(x.walked(0)?, x.arena), x.arena)), |op, want| put_collected(op, want, true))
        .acting(Role::Collect);
}

/// Whether a map puts its entries in the order of their keys. The macro's own hash maps are in that order.
#[derive(PartialEq)]
enum Sorting {
    Always,
    IfSorted,
    Never,
}

fn by_key<'a>(a: Value<'a>, b: Value<'a>) -> Option<Ordering> {
    a.half(0).compare(b.half(0))
}

fn is_sorted(entries: Value<'_>) -> bool {
    entries.iter().is_sorted_by(|a, b| by_key(*a, *b).is_some_and(Ordering::is_le))
}

pub(crate) fn by_keys<'a>(entries: Value<'a>, arena: &'a Arena) -> Value<'a> {
    if is_sorted(entries) {
        return entries;
    }
    let mut entries: Vec<_> = entries.iter().collect();
    sort_by_keys(&mut entries, |entry| *entry);
    Value::list(&entries, arena)
}

/// As in Rust, a key keeps its first place and takes its last value.
fn distinct<'a>(pairs: Value<'a>, arena: &'a Arena) -> Value<'a> {
    let (mut keys, mut entries) = (Keys::default(), Vec::new());
    for pair in pairs.iter() {
        match keys.number(pair.half(0)) {
            number if number < entries.len() => entries[number] = pair,
            _ => entries.push(pair),
        }
    }
    Value::list(&entries, arena)
}

fn put_lookup<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (map, key) = (op.old(0)?, op.read(1)?);
    let store =
        |op: &mut Operation<'_, 'a>, value| op.put_value(0, with_entry(map.settled(), key, value, op.arena));
    match (want.option(op.arena), map.find(key)) {
        (None, None) => op.keep(0, map),
        (None, Some(_)) => store(op, None),
        (Some(content), None) => store(op, Some(content.value)),
        (Some(content), Some(old)) => match op.machine.merged(Want::unchanged(old), content).value {
            new if new.is(old, 0) && !map.is_open() => Ok(()),
            // The view only asks that the text be of no use, and no entry at all is the plainest way to say so.
            new if new.is_open()
                && matches!((old.settled(), want.mask), (Value::Text(_), Mask::Fields(_))) =>
            {
                op.split(NO_WAY_BACK, |op, candidate| {
                    [None, Some(new)].get(candidate).map(|value| store(op, *value))
                })
            }
            new => store(op, Some(new)),
        },
    }
}

fn put_entries<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>, sorting: Sorting) -> Outcome {
    let old = op.old_and_result()?.1;
    let mut items: Vec<_> = want.items(old.len(), op.arena).collect();
    let (mut keys, mut is_taken) = (Keys::of_entries(old.iter()), vec![false; old.len() + items.len()]);
    // An entry that the edit has left alone is not the one to blame.
    let (kept, edited): (Vec<&Item<'a>>, Vec<_>) = items.iter().partition(|item| item.want.is_idle());
    for item in kept.into_iter().chain(edited) {
        if std::mem::replace(&mut is_taken[keys.number(item.want.value.half(0))], true) {
            return Err(op.machine.refuse(item.want.mask.at().unwrap_or(want.at()), CLASH));
        }
    }
    if sorting == Sorting::Always || (sorting == Sorting::IfSorted && is_sorted(old)) {
        sort_by_keys(&mut items, |item| item.want.value);
        op.machine.library.reorderings += u32::from(!is_sorted(want.value));
    }
    let sorted = Value::collected(items.iter().map(|item| item.want.value), op.arena);
    // In `apply`, an entry with a new key finds its own place.
    let has_new_key = is_taken[..old.len()].contains(&false) || items.len() > old.len();
    if sorting == Sorting::Always
        && (want.edit_of(old.len()).is_none() || op.machine.library.tolerance.is_on && !is_sorted(want.value))
        && !(op.machine.library.tolerance.is_on && has_new_key && op.tolerates())
    {
        op.machine.expect(want, sorted, "is out of order, as the map sorts its keys")?;
    }
    op.put_value(0, sorted)
}

/// The pairs keep their order, unless the map has one of its own. Those that a later one hides go with their key.
fn put_collected<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>, has_order: bool) -> Outcome {
    let (old, arena) = (op.old(0)?.flat(op.arena), op.arena);
    let wanted =
        if has_order { want.value.entries() } else { by_keys(want.value.entries(), arena) }.flat(arena);
    let (mut keys, len) = (Keys::default(), wanted.len());
    wanted.iter().for_each(|entry| _ = keys.number(entry.half(0)));
    let numbers: Vec<_> = old.iter().map(|pair| keys.number(pair.half(0))).collect();
    let mut last = vec![None; len];
    numbers
        .iter()
        .enumerate()
        .filter(|(_, number)| **number < len)
        .for_each(|(index, &number)| last[number] = Some(index));
    let edited = |number: usize| Want::all(wanted.at(number), want.at().derived(arena));
    let kept = numbers.iter().enumerate().filter(|(_, number)| **number < len).map(|(index, &number)| {
        let is_same = last[number] != Some(index)
            || (old.at(index).is_exactly(wanted.at(number)) && !op.machine.is_switched());
        let item = Item::untouched(index, old.at(index));
        (number, if is_same { item } else { Item { want: edited(number), ..item } })
    });
    let added =
        (0..len).filter(|&number| last[number].is_none()).map(|number| (number, Item::new(edited(number))));
    let mut items: Vec<_> = kept.chain(added).collect();
    let mut next = 0;
    let is_in_order = items.iter().all(|&(number, _)| {
        let is_next = number <= next;
        next = next.max(number + 1);
        is_next
    });
    if has_order && !is_in_order {
        items.sort_by_key(|(number, _)| *number);
    }
    let (items, added) = (
        items.into_iter().map(|(_, item)| item).collect::<Vec<_>>(),
        last.iter().filter(|at| at.is_none()).count(),
    );
    // New pairs go last, unless the last ones are written out in the function.
    op.split(NO_WAY_BACK, |op, candidate| {
        let mut items = items.clone();
        items.rotate_right(*[0, added].get(candidate).filter(|&&by| candidate == 0 || by > 0 && !has_order)?);
        Some(put_items(op, &items, old.len(), want))
    })
}
