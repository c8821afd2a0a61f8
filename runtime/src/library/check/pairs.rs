//! Which changed item of a new list continues which of the old one. Where the views leave a doubt, `put` is right.

use std::ptr;

use super::Check;
use super::hidden_data::{has_same_fields, hidden_data};
use super::owners::{Unpaired, followed_row};
use crate::core::value::Value;
use crate::library::diff::{Identity, Pairing, is_telling};
use crate::library::hidden::is_made_up;
use crate::library::maps::Keys;
use crate::library::origins::{Mark, Row, Site, Trace};
use crate::library::terms::Align;

type Pair<'a> = [&'a Site<'a>; 2];

impl<'a> Check<'_, 'a> {
    /// Takes the items that continue each other out of `items`.
    pub(super) fn pair_items(&self, lists: Pair<'a>, items: &mut Unpaired<'a>) -> Vec<Pair<'a>> {
        let arena = self.machine.arena;
        let mut pairs = items.pair_off(
            |item| Some(self.row(item)?.name(arena)).filter(|name| is_telling(*name)),
            Pairing::by_sole_equality,
            arena,
        );
        if lists.iter().any(|list| list.has(Mark::Map)) {
            pairs.extend(items.pair_off(|entry| Some(entry.value.half(0)), Pairing::by_equality, arena));
        }
        if items.0.iter().any(Vec::is_empty) {
            return pairs;
        }
        let hidden = |item: &'a Site<'a>| {
            edited(item).map(|_| hidden_data(item, self.trace_of(item, lists), self.machine))
        };
        let is_intact =
            |&[old, new]: &Pair<'a>| hidden(old).zip(hidden(new)).is_some_and(|(old, new)| old.equals(new));
        let by_likeness =
            |pairing: &mut Pairing<'a>| pairing.by_likeness(Identity::by(Align::Likeness), arena);
        pairs.extend(items.pair_off(hidden, Pairing::by_sole_equality, arena));
        let row = |item: &'a Site<'a>| edited(item).and(Some(self.row(item)?.value));
        let alike = items.clone().pair_off(row, by_likeness, arena);
        pairs.extend(items.take_out(alike, is_intact));
        let alike = items.clone().pair_off(edited, by_likeness, arena);
        pairs.extend(items.take_out(alike, |pair @ &[old, new]| match self.row(old).and(self.row(new)) {
            Some(_) => false,
            None => is_intact(pair) || !old.is_in_view() && has_same_fields(old.value, new.value),
        }));
        // Whichever of these is which, they have kept their hidden data.
        items.pair_off(hidden, Pairing::by_equality, arena);

        let is_of_this_list = |&[_, new]: &Pair<'a>| {
            hidden(new).is_some_and(|own| !is_telling(own) || self.hidden_data_of_rows().find(own).is_none())
        };
        // Along a recursion without a key, an item may be made anew in the place of one that has been removed.
        let is_followed = |item: &Site<'a>| !lists[0].has(Mark::Recursed) || item.record.get().is_some();
        let related = items.clone().pair_off(
            |item| hidden(item).filter(|_| is_followed(item)),
            Pairing::by_rare_parts,
            arena,
        );
        pairs.extend(items.take_out(related, is_of_this_list));
        let in_place = self.in_place(lists, items);
        pairs.extend(items.take_out(in_place, is_of_this_list));
        pairs.extend(items.pair_off(|item| self.shown_key(item, lists), Pairing::by_sole_equality, arena));
        // `put` has made a group anew that the view has only changed.
        let rebuilt =
            items.clone().pair_off(|item| self.shown_data(item, lists), Pairing::by_rare_parts, arena);
        pairs.extend(items.take_out(rebuilt, |&[old, new]| is_made_up(new.value) && may_be_one(old, new)));
        // An item that is out of view on either side has no row to go by.
        let alike = items.clone().pair_off(edited, by_likeness, arena);
        pairs.extend(items.take_out(alike, |pair| !pair.iter().all(|item| item.is_in_view())));
        for side in lists {
            let is_fit =
                |item: &Site<'a>| !(item.parent.is_some_and(|list| ptr::eq(list, side)) && item.is_in_view());
            pairs.extend(items.pair_off(
                |item| edited(item).filter(|_| is_fit(item)),
                |pairing| {
                    by_likeness(pairing);
                    pairing.by_order();
                },
                arena,
            ));
        }
        pairs
    }

    fn row(&self, item: &Site<'a>) -> Option<&'a Row<'a>> {
        followed_row(item).filter(|_| !self.old.is_positional && !self.new.is_positional)
    }

    /// The items that have one index in two lists of one length, between the same neighbours.
    fn in_place(&self, [old, new]: Pair<'a>, Unpaired([olds, news]): &Unpaired<'a>) -> Vec<Pair<'a>> {
        if old.value.len() != new.value.len() || self.old.is_sorted || old.has(Mark::Map) {
            return Vec::new();
        }
        let [old_parts, new_parts] = self.parts(old, new);
        let at = |items: &[&'a Site<'a>], index| {
            items.binary_search_by_key(&index, |item| item.index()).ok().map(|at| items[at])
        };
        let is_changed = |parts: &[Site<'a>], index| parts.binary_search_by_key(&index, Site::index).is_ok();
        let is_steady = |index: usize| match old.value.item(index) {
            Some(own) => {
                is_changed(old_parts, index) && is_changed(new_parts, index)
                    || own.equals(new.value.at(index))
            }
            None => true,
        };
        let pair = |&old: &&'a Site<'a>| {
            let new = at(news, old.index()).filter(|new| !is_made_up(new.value) && may_be_one(old, new))?;
            let is_between = is_steady(old.index().wrapping_sub(1)) && is_steady(old.index() + 1);
            (is_between && self.twins.may_continue(old, new)).then_some([old, new])
        };
        olds.iter().filter_map(pair).collect()
    }

    /// The trace of the one of `lists` that has `item`.
    fn trace_of(&self, item: &Site<'a>, [old, _]: Pair<'a>) -> &Trace<'_, 'a> {
        if item.parent.is_some_and(|list| ptr::eq(list, old)) { self.old } else { self.new }
    }

    /// The `id` of a record, if the view shows it, even in a row that does not know it for a key.
    fn shown_key(&self, item: &'a Site<'a>, lists: Pair<'a>) -> Option<Value<'a>> {
        let trace = self.trace_of(item, lists);
        let key = item.parts(trace.other, self.machine).iter().find(|field| field.name == Some("id"))?;
        (key.has(Mark::Shown) && is_telling(key.value) && !trace.is_positional).then_some(key.value)
    }

    /// The fields of a group that its rows show.
    fn shown_data(&self, item: &'a Site<'a>, lists: Pair<'a>) -> Option<Value<'a>> {
        item.has(Mark::Heading).then_some(())?;
        let trace = self.trace_of(item, lists);
        let fields = item.parts(trace.other, self.machine).iter();
        let shown = fields.map(|field| {
            if field.has(Mark::Shown) && !field.value.is_list() { field.value } else { Value::NONE }
        });
        Some(Value::Data(0, self.machine.arena.alloc_slice_fill_iter(shown))).filter(|_| !trace.is_positional)
    }

    /// That of all changed items that had a row, in whichever list.
    fn hidden_data_of_rows(&self) -> &Keys<'a> {
        self.hidden_data_of_rows.get_or_init(|| {
            let mut keys = Keys::default();
            self.old.items.iter().for_each(|item| _ = keys.number(hidden_data(item, self.old, self.machine)));
            keys
        })
    }
}

/// The value of an item, unless `put` has made it anew.
fn edited<'a>(item: &Site<'a>) -> Option<Value<'a>> {
    (!is_made_up(item.value)).then_some(item.value)
}

/// Whether the rows of two items, or the arms that take them, allow that they are one.
fn may_be_one<'a>(old: &Site<'a>, new: &Site<'a>) -> bool {
    let (Some(old), Some(new)) = (old.row.get(), new.row.get()) else {
        return old.arm.get().zip(new.arm.get()).is_none_or(|(old, new)| old == new);
    };
    old.has_name_of(new) || old.may_be_renamed()
}
