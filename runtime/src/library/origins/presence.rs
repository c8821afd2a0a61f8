//! Which items a source holds, by their addresses. One that is in both the old and the new source has not changed, so
//! no one has to trace it.

use std::ops::Range;
use std::ptr;

use crate::core::value::{Table, Value};
use crate::library::maps::Keys;
use crate::memory::{HashMap, HashSet};

type Address = *const ();

#[derive(Default)]
pub(crate) struct Presence<'a> {
    /// The indices of the items of each lender, in rising order.
    lent: HashMap<Address, Vec<Range<u32>>>,
    others: HashSet<(Address, usize)>,
    /// The user's maps, each with the keys under which a patch lies on it.
    maps: HashMap<Address, Vec<Value<'a>>>,
}

impl<'a> Presence<'a> {
    /// That of a new source, which holds nothing old inside the parts that it borrows, or that of the old one, given
    /// the `new`.
    pub fn of(parts: &[Value<'a>], new: Option<&Self>) -> Self {
        let (mut presence, mut pending) = (Self::default(), parts.to_vec());
        while let Some(value) = pending.pop().map(Value::decided) {
            if let Value::Lent(..) = value {
                presence.add(value);
                if value.is_carried() || new.is_none_or(|new| new.has(value)) {
                    continue;
                }
            }
            let (base, patched) = patches(value);
            if let Some(map) = base.table().filter(|map| map.is_borrowed()) {
                pending.extend(patched.iter().filter_map(|key| value.find(*key)));
                presence.maps.entry(ptr::from_ref(map).cast()).or_default().extend(patched);
                if new.is_none_or(|new| new.patched_keys(value).is_some()) {
                    let keys = new.and_then(|new| new.patched_keys(value));
                    pending.extend(keys.iter().flatten().filter_map(|key| value.find(*key)));
                    continue;
                }
            }
            pending.extend(value.fields());
            for piece in value.entries().pieces().filter(|piece| piece.is_list()) {
                match piece.borrowed_items() {
                    Some((lender, all)) => {
                        presence.lent.entry(ptr::from_ref(lender).cast()).or_default().push(all)
                    }
                    None => piece.iter().for_each(|item| presence.add(item)),
                }
                match new {
                    Some(new) => pending.extend(new.lacking(piece).into_iter().map(|(_, item)| item)),
                    None if !piece.is_borrowed() => {
                        pending.extend(piece.iter().filter(|item| !item.is_borrowed()))
                    }
                    None => {}
                }
            }
        }
        presence.lent.values_mut().for_each(merge);
        presence
    }

    fn add(&mut self, item: Value<'a>) {
        match item.decided() {
            Value::Lent(lender, index) => {
                self.lent.entry(ptr::from_ref(lender).cast()).or_default().push(index..index + 1)
            }
            item => self.others.extend(address(item)),
        }
    }

    fn ranges(&self, lender: Address) -> &[Range<u32>] {
        self.lent.get(&lender).map_or(&[], Vec::as_slice)
    }

    fn has(&self, item: Value<'a>) -> bool {
        let Value::Lent(lender, index) = item.decided() else {
            return address(item.decided()).is_some_and(|address| self.others.contains(&address));
        };
        let ranges = self.ranges(ptr::from_ref(lender).cast());
        ranges
            .get(ranges.partition_point(|range| range.end <= index))
            .is_some_and(|range| range.start <= index)
    }

    /// The keys under which `map` may differ from its other self, if that is known without a look at the others.
    fn patched_keys(&self, map: Value<'a>) -> Option<Vec<Value<'a>>> {
        let (base, mut keys) = patches(map);
        keys.extend(self.maps.get(&ptr::from_ref(base.table()?).cast())?);
        let mut seen = Keys::default();
        keys.retain(|key| seen.len() == seen.number(*key));
        Some(keys)
    }

    /// The items of `list` that are not here, with their indices. Those of a map may be out of order.
    pub fn changed(
        &self,
        list: Value<'a>,
        pair: impl Fn(Value<'a>, Value<'a>) -> Value<'a>,
    ) -> Vec<(usize, Value<'a>)> {
        match self.patched_keys(list) {
            Some(keys) => {
                keys.into_iter().filter_map(|key| Some(pair(key, list.find(key)?))).enumerate().collect()
            }
            None => self.lacking(list.entries()),
        }
    }

    fn lacking(&self, list: Value<'a>) -> Vec<(usize, Value<'a>)> {
        let (mut items, mut start) = (Vec::new(), 0);
        for piece in list.pieces() {
            if let Some((lender, all)) = piece.borrowed_items() {
                let (ranges, mut next) = (self.ranges(ptr::from_ref(lender).cast()), all.start);
                let ranges = ranges[ranges.partition_point(|range| range.end <= all.start)..].iter().cloned();
                for range in ranges.take_while(|range| range.start < all.end).chain(Some(all.end..all.end)) {
                    let item = |index: u32| (start + (index - all.start) as usize, lender.item(index));
                    items.extend((next..range.start).map(item));
                    next = range.end;
                }
            } else {
                items.extend((start..).zip(piece.iter()).filter(|(_, item)| !self.has(*item)));
            }
            start += piece.len();
        }
        items
    }
}

/// The map under all the patches of `map`, and their keys.
fn patches(map: Value<'_>) -> (Value<'_>, Vec<Value<'_>>) {
    match map.table().and_then(Table::overlay) {
        Some(overlay) => (overlay.base, overlay.patches().iter().map(|patch| patch.key).collect()),
        None => (map, Vec::new()),
    }
}

fn address(item: Value<'_>) -> Option<(Address, usize)> {
    match item {
        Value::Text(text) if !text.is_empty() => Some((text.as_ptr().cast(), text.len())),
        Value::Data(_, parts @ [_, ..]) | Value::List(parts @ [_, ..]) => {
            Some((parts.as_ptr().cast(), parts.len()))
        }
        _ => None,
    }
}

fn merge(ranges: &mut Vec<Range<u32>>) {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let touches = next.start <= last.end;
        last.end = if touches { last.end.max(next.end) } else { last.end };
        touches
    });
}
