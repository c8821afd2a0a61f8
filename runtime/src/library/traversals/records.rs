//! Pairs the items of two lists by their parts: by a key, or by how many fields are equal.

use std::cmp::Reverse;

use super::columns::column;
use super::matching::{END, Matching, sort};
use crate::core::value::{Collector, Value};
use crate::library::Machine;
use crate::library::terms::{Align, Step, Traverse};
use crate::memory::Arena;

/// How many old items to each side are weighed, among those that share a field with a new one.
const NEIGHBOURS: usize = 4;

/// Items that are formatted text have the parts between the `maker`'s literals as their fields.
pub(crate) fn pair_records<'a>(
    machine: &mut Machine<'a>,
    matching: &mut Matching<'a>,
    align: Align,
    maker: Option<&Traverse<'_>>,
) {
    let (separators, counter) = maker.map_or((&[][..], None), |maker| (maker.separators, maker.counter));
    let (old, new, arena) = (matching.old, matching.new, machine.arena);
    if let Align::Key(field) = align {
        let [old, new] = [old, new].map(|list| keys(list, field, arena));
        if matching.pair_rising(old, new).is_none() {
            matching.pair_equal(old, new);
        }
        return;
    }
    matching.pair_equal(old, new);
    if !separators.is_empty() && matching.free_new().next().is_some() {
        let records = |texts: Value<'a>| {
            Value::collected(texts.iter().map(|text| cut_up(text.text(), separators, arena)), arena)
        };
        (matching.old, matching.new) = (records(old), records(new));
    }
    matching.pair_alike(counter.map(|field| field as usize));
}

/// This field of each item.
fn keys<'a>(list: Value<'a>, field: usize, arena: &'a Arena) -> Value<'a> {
    let path = [Step::Field(0, field as u32)];
    if let Some(keys) = column(list, &path, arena) {
        return keys;
    }
    let mut keys = Collector::new(list.len(), arena);
    list.look_through(&mut |items| {
        keys.extend(items.iter().map(|item| match item {
            Value::Data(_, fields) => *fields.get(field).unwrap_or(item),
            _ => item.peek(&path).or_else(|| item.fields().get(field).copied()).unwrap_or(*item),
        }));
        Some(())
    });
    keys.take()
}

impl<'a> Matching<'a> {
    /// Pairs items with equal keys in one pass, if the keys are numbers that rise in both lists, as ids tend to.
    fn pair_rising(&mut self, old: Value<'a>, new: Value<'a>) -> Option<()> {
        let rising = |list: Value<'a>| {
            let mut keys = Vec::with_capacity(list.len());
            list.look_through(&mut |slice| {
                slice.iter().try_for_each(|key| {
                    let Value::Int(key) = key else { return None };
                    let key =
                        i64::try_from(key.0).ok().filter(|key| keys.last().is_none_or(|last| last < key))?;
                    keys.push(key);
                    Some(())
                })
            })?;
            Some(keys)
        };
        let (news, olds, mut old) = (rising(new)?, rising(old)?, 0);
        for (new, key) in news.iter().enumerate() {
            old += olds[old..].iter().take_while(|own| *own < key).count();
            if olds.get(old) == Some(key) {
                self.pair(new, old);
            }
        }
        Some(())
    }

    /// Pairs records that have equal fields, those with the most first.
    fn pair_alike(&mut self, counter: Option<usize>) {
        if self.free_new().next().is_none() {
            return;
        }
        // Sorted, so that the old items with one value in one field lie together, in their order.
        let mut sharers = Vec::new();
        for old in self.free_old() {
            let fields = (0_u32..).zip(record(self.old.at(old)));
            sharers.extend(fields.map(|(field, value)| (value.digest(), field, old as u32)));
        }
        sort(&mut sharers);
        let (mut pairs, mut seen) = (Vec::new(), vec![0_u32; sharers.len()]);
        for new in self.free_new() {
            for (field, value) in record(self.new.at(new)).iter().enumerate() {
                let shared = (value.digest(), field as u32);
                let start = sharers.partition_point(|own| (own.0, own.1) < shared);
                let Some(seen) = seen.get_mut(start) else { continue };
                let olds = &sharers[start..sharers.len().min(start + *seen as usize + NEIGHBOURS)];
                let olds = &olds[..olds.partition_point(|own| (own.0, own.1) == shared)];
                if olds.is_empty() {
                    continue;
                }
                let near = &olds[(*seen as usize).min(olds.len()).saturating_sub(NEIGHBOURS)..];
                pairs.extend(near.iter().filter_map(|&(.., old)| {
                    let old = old as usize;
                    let likeness = likeness(self.old.at(old), self.new.at(new), field, counter)?;
                    Some((Reverse(likeness), old.abs_diff(new) as u32, new as u32, old as u32))
                }));
                *seen += 1;
            }
        }
        sort(&mut pairs);
        for (.., new, old) in pairs {
            if self.origins[new as usize] == END && !self.taken[old as usize] {
                self.pair(new as usize, old as usize);
            }
        }
    }
}

fn cut_up<'a>(mut text: &'a str, separators: &[&str], arena: &'a Arena) -> Value<'a> {
    let mut parts = Vec::new();
    for separator in separators {
        let (part, rest) = text.split_once(separator).unwrap_or((text, ""));
        parts.push(Value::Text(part));
        text = rest;
    }
    parts.push(Value::Text(text));
    // What every item has in common tells none from another.
    parts.retain(|part| !part.text().is_empty());
    Value::Data(0, arena.alloc_slice_copy(&parts))
}

/// The fields by which an item can be recognized.
fn record(item: Value<'_>) -> &[Value<'_>] {
    match item.fields() {
        [only] if !only.fields().is_empty() => only.fields(),
        fields => fields,
    }
}

/// How alike two records are: their equal fields, then how telling those are, then how early the first is.
/// It is `None` unless that first one is `field`, so that each pair is weighed once. The `counter`
/// tells the place and not the record, so it adds nothing.
fn likeness(
    old: Value<'_>,
    new: Value<'_>,
    field: usize,
    counter: Option<usize>,
) -> Option<(u16, u16, Reverse<u16>)> {
    if old.data()?.0 != new.data()?.0 {
        return None;
    }
    let fields = record(old).iter().zip(record(new)).enumerate();
    let mut equal = fields.filter(|(_, (old, new))| old.equals(**new)).peekable();
    equal.peek().filter(|(first, _)| *first == field)?;
    let weight = |value: Value<'_>| match value.settled() {
        Value::Data(_, []) | Value::List([]) | Value::Text("") => 0,
        Value::Int(_) | Value::Float(_) => 1,
        _ => 2,
    };
    let (count, telling) = equal
        .filter(|(index, _)| Some(*index) != counter)
        .fold((0, 0), |(count, sum), (_, (value, _))| (count + 1, sum + weight(*value)));
    Some((count, telling, Reverse(field as u16)))
}
