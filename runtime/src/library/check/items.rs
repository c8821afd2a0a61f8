//! The causes for which a list may lose or gain an item.

use std::ptr;

use super::owners::{Unpaired, followed_row};
use super::undo::Undone;
use super::{Check, is_stale, seen_at};
use crate::core::Outcome;
use crate::core::value::Value;
use crate::library::diff::Pairing;
use crate::library::hidden::{Licence, is_blank, is_made_up};
use crate::library::origins::{Mark, Presence, Row, Site};
use crate::library::terms::{Type, TypeId};

impl<'a> Check<'_, 'a> {
    pub(super) fn compare_lists(&mut self, old: &'a Site<'a>, new: &'a Site<'a>) -> Outcome {
        // The items of a list that no one looks into could all be in another record's.
        let parts = match old.has(Mark::Opened) || new.has(Mark::Opened) {
            true => self.parts(old, new),
            false => [old, new].map(|list| list.parts(&Presence::default(), self.machine)),
        };
        let mut items =
            Unpaired(parts.map(|items| items.iter().filter(|item| !self.twins.has(item)).collect()));
        // Of equal items, it is the shown one that has gone.
        let is_hidden =
            |item: &Site<'a>| item.parent.is_some_and(|list| ptr::eq(list, new)) || !item.has(Mark::InView);
        items.pair_off(
            |item| is_hidden(item).then_some(item.value),
            Pairing::by_equality,
            self.machine.arena,
        );
        items.pair_off(|item| Some(item.value), Pairing::by_equality, self.machine.arena);
        // An edit of the items that a filter lets through is no reason to stop filtering.
        if old.has(Mark::Sifted) && self.licences.have(Licence::Unasked, old) {
            let changed = items.0[0].first().copied().or(parts[0].iter().find(|item| self.twins.has(item)));
            changed.into_iter().for_each(|item| self.lose(old, item.value, None));
        }
        let pairs = self.pair_items([old, new], &mut items);
        self.pending.extend(pairs.into_iter().rev());

        let Unpaired([removed, added]) = items;
        let is_new = |item: &Site<'a>| is_made_up(item.value) || new.value.len() > old.value.len();
        if let Some(item) = added.iter().find(|item| is_new(item) && is_stale(item))
            && !self.licences.have(Licence::Stated, old)
        {
            self.lose(old, old.value, seen_at(item));
        }
        let (shown, hidden): (Vec<_>, Vec<_>) = removed
            .into_iter()
            .filter(|item| !is_blank(item.value) && !self.licences.waive(item))
            .partition(|item| item.has(Mark::InView));
        // A recursion hides items by their position, and a shorter view ends its list.
        let is_cut = old.has(Mark::Recursed) && !self.old.has_state && !shown.is_empty();
        for item in shown {
            if self.is_left_by_members(item, !added.is_empty()) {
                self.lose(item, item.value, None);
            } else if self.is_still_wanted(item) {
                self.strays.0[0].push(item);
            }
        }
        self.strays.0[1].extend(added.iter().filter(|item| !item.is_in_view() && !is_made_up(item.value)));
        if let Some(first) = hidden.first() {
            match self.undo_removal(&hidden, new) {
                Undone::Shown(_) if is_cut => {}
                Undone::Shown(at) => self.lose(first, first.value, at),
                Undone::Unnoticed => self.lose(first, first.value, None),
                Undone::Noticed => {}
            }
        }
        Ok(())
    }

    /// `apply` may move a record to a list that does not show it, but may not drop it.
    pub(super) fn account_for_strays(&mut self) {
        let (program, arena) = (self.machine.program, self.machine.arena);
        let key = |item: &Site<'a>| {
            program.key_path(item.ty)?.iter().try_fold(item.value, |whole, &step| whole.part(step, arena))
        };
        self.strays.pair_off(key, Pairing::by_equality, arena);
        for item in std::mem::take(&mut self.strays.0[0]) {
            self.lose(item, item.value, None);
        }
    }

    /// Whether the edited view has a row that `apply` has left out, and it is that of `item`.
    fn is_still_wanted(&self, item: &Site<'a>) -> bool {
        let (Some(row), Some(edited), Some(shown)) = (followed_row(item), self.edited, self.new.view) else {
            return false;
        };
        self.count_rows(row, edited) > self.count_rows(row, shown)
    }

    fn count_rows(&self, row: &Row<'a>, view: Value<'a>) -> usize {
        let (program, arena) = (self.machine.program, self.machine.arena);
        let (name, mut count) = (row.name(arena), 0);
        let mut pending: Vec<(_, TypeId)> = vec![(view, program.functions[0].result)];
        while let Some((value, ty)) = pending.pop() {
            if let Type::List(item) = program.ty(ty) {
                let rows = value
                    .iter()
                    .filter(|own| item == row.ty && row.identity.name_of(*own, arena).equals(name));
                count += rows.count();
                pending.extend(value.iter().map(|own| (own, item)));
            } else if let Some((tag, fields)) = value.data() {
                pending.extend(
                    fields.iter().zip(program.ty(ty).fields(tag)).map(|(own, field)| (*own, field.1)),
                );
            }
        }
        count
    }

    /// A member that only moves does not take its group out of the view, so what the group hides has to stay.
    /// A view shows each list of a list of lists, and so may remove one, unless it has another in its stead.
    fn is_left_by_members(&self, group: &'a Site<'a>, is_replaced: bool) -> bool {
        let parts = |site: &'a Site<'a>| site.parts(self.old.other, self.machine);
        let has_moved_member = |list: &'a Site<'a>| {
            list.value.is_list()
                && (parts(list).len() < list.value.len() || parts(list).iter().any(|own| self.twins.has(own)))
        };
        (group.has(Mark::Group) && parts(group).iter().any(has_moved_member)
            || is_replaced && has_moved_member(group))
            && self.hidden_part(group).is_some()
    }
}
