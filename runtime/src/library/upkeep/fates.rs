//! What an edit has done to each item of a list.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::core::value::Value;
use crate::library::terms::Fate;

/// An edited item looks for its old self among so many of the old ones that have gone.
const NEAREST: usize = 32;

/// A value of the new source, with the one that it continues.
#[derive(Clone, Copy)]
pub(super) struct Paired<'a> {
    pub new: Value<'a>,
    pub old: Option<Value<'a>>,
    pub fate: Fate,
}

impl<'a> Paired<'a> {
    pub fn of(new: Value<'a>, old: Option<Value<'a>>) -> Self {
        let fate = match old {
            Some(old) if old.equals(new) => Fate::Same,
            _ if is_made_up(new) => Fate::New,
            _ => Fate::Edited,
        };
        Self { new, old: old.filter(|_| fate != Fate::New), fate }
    }
}

/// Only a new record has hidden fields that are still open.
pub(super) fn is_made_up(record: Value<'_>) -> bool {
    record.is_open() || !record.is_borrowed() && record.fields().iter().any(|field| field.is_open())
}

/// The items of `new`. `key` is the field that identifies one.
pub(super) fn paired<'a>(old: Value<'a>, new: Value<'a>, key: Option<usize>) -> Vec<Paired<'a>> {
    let (olds, news): (Vec<_>, Vec<_>) = (old.iter().collect(), new.iter().collect());
    let is_same = |(old, new): &(&Value<'a>, &Value<'a>)| !is_made_up(**new) && old.equals(**new);
    let front = olds.iter().zip(&news).take_while(is_same).count();
    let back = olds[front..].iter().rev().zip(news[front..].iter().rev()).take_while(is_same).count();
    let mut items: Vec<_> =
        news.iter().map(|&new| Paired { new, old: Some(new), fate: Fate::Same }).collect();
    let (olds, middle) = (&olds[front..olds.len() - back], &mut items[front..news.len() - back]);

    let mut left: Vec<_> = olds.iter().copied().map(Some).collect();
    for (index, item) in middle.iter_mut().enumerate() {
        let fate = if is_made_up(item.new) { Fate::New } else { Fate::Edited };
        match left.get_mut(index).and_then(|old| old.take_if(|old| fate != Fate::New && old.equals(item.new)))
        {
            Some(_) => {}
            None => *item = Paired { old: None, fate, ..*item },
        }
    }
    pair_by(middle, &mut left, Some, Fate::Same);
    if let Some(key) = key {
        pair_by(middle, &mut left, |record| record.fields().get(key).copied(), Fate::Edited);
    }
    let mut left: VecDeque<_> = left.into_iter().flatten().collect();
    for item in middle.iter_mut().filter(|item| item.fate == Fate::Edited && item.old.is_none()) {
        let differences = |&index: &usize| {
            left[index].fields().iter().zip(item.new.fields()).filter(|(old, new)| !old.equals(**new)).count()
        };
        item.old = (0..left.len().min(NEAREST)).min_by_key(differences).and_then(|index| left.remove(index));
    }
    items
}

/// Gives each edited item that has no old self yet the first of those `left` with the same identity.
fn pair_by<'a>(
    items: &mut [Paired<'a>],
    left: &mut [Option<Value<'a>>],
    identity: impl Fn(Value<'a>) -> Option<Value<'a>>,
    fate: Fate,
) {
    let mut index = FxHashMap::<u64, Vec<_>>::default();
    for (place, own) in
        left.iter().enumerate().rev().filter_map(|(place, old)| Some((place, identity((*old)?)?)))
    {
        index.entry(own.digest()).or_default().push((place, own));
    }
    for item in items.iter_mut().filter(|item| item.fate == Fate::Edited && item.old.is_none()) {
        let Some(own) = identity(item.new) else { continue };
        let Some(alike) = index.get_mut(&own.digest()) else { continue };
        if let Some(found) = alike.iter().rposition(|(_, other)| other.equals(own)) {
            (item.old, item.fate) = (left[alike.remove(found).0].take(), fate);
        }
    }
}
