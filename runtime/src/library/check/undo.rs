//! Undoes a change, to see whether the view needs it.

use super::{Check, seen_at};
use crate::core::Outcome;
use crate::core::value::{At, Value};
use crate::library::maps::with_entry;
use crate::library::origins::{Mark, Site, Trace};

/// Each try is a `get`. Once so many changes of one field have been needed, the others are taken to be.
const TRIES_PER_FIELD: usize = 16;

/// What comes of putting removed items back.
pub(super) enum Undone<'a> {
    /// This part of the view shows one of them.
    Shown(Option<At<'a>>),
    /// A condition reads them, and the view is another.
    Noticed,
    Unnoticed,
}

impl<'a> Check<'_, 'a> {
    /// Whether the view would be another if `new` had the value of `old`.
    pub(super) fn undo_breaks_view(&mut self, old: &Site<'a>, new: &'a Site<'a>) -> Outcome<bool> {
        let field =
            (new.parent.map_or(new.ty, |record| record.ty), Some(new.step).filter(|_| !new.is_item()));
        if self.undone.get(&field).is_some_and(|&count| count >= TRIES_PER_FIELD) {
            return Ok(true);
        }
        let view = self.machine.get_program(&self.arguments_with(new, old.value));
        let breaks =
            self.machine.optional(view)?.zip(self.new.view).is_none_or(|(view, new)| !view.equals(new));
        *self.undone.entry(field).or_default() += usize::from(breaks);
        Ok(breaks)
    }

    /// Puts hidden `items` back into the new `list`: at their old places, or else at its end.
    pub(super) fn undo_removal(&mut self, items: &[&'a Site<'a>], list: &'a Site<'a>) -> Undone<'a> {
        match self.restore(items, list, Site::index) {
            Undone::Noticed if matches!(self.restore(items, list, |_| usize::MAX), Undone::Unnoticed) => {
                Undone::Unnoticed
            }
            undone => undone,
        }
    }

    fn restore(
        &mut self,
        items: &[&'a Site<'a>],
        list: &'a Site<'a>,
        place: fn(&Site<'a>) -> usize,
    ) -> Undone<'a> {
        let (mut restored, mut rest) = (Vec::new(), list.value.entries().iter());
        for item in items {
            restored.extend(rest.by_ref().take(place(item).saturating_sub(restored.len())));
            restored.push(item.value);
        }
        let arguments =
            self.arguments_with(list, Value::collected(restored.into_iter().chain(rest), self.machine.arena));
        let undone = Trace::of(self.machine, &arguments, self.old.other, None);
        let path: Vec<_> = list.outwards().collect();
        let mut site = Some(&undone.roots[path[path.len() - 1].index()]);
        for step in path.iter().rev().skip(1) {
            let is_same = |part: &&Site<'a>| match step.parent.is_some_and(|whole| whole.has(Mark::Map)) {
                true => part.value.half(0).equals(step.value.half(0)),
                false => part.step == step.step,
            };
            site = site.and_then(|whole| whole.parts(undone.other, self.machine).iter().find(is_same));
        }
        let restored = site.map_or(&[][..], |list| list.parts(undone.other, self.machine));
        let is_restored = |own: &&Site<'a>| items.iter().any(|item| item.value.is(own.value, 0));
        match restored.iter().filter(|own| own.is_in_view()).find(is_restored) {
            Some(shown) => Undone::Shown(seen_at(shown)),
            None if undone.view.zip(self.new.view).is_some_and(|(view, new)| view.equals(new)) => {
                Undone::Unnoticed
            }
            None => Undone::Noticed,
        }
    }

    /// The new arguments of the lens, with `value` at `site`.
    fn arguments_with(&self, mut site: &'a Site<'a>, mut value: Value<'a>) -> Vec<Value<'a>> {
        let arena = self.machine.arena;
        while let Some(whole) = site.parent {
            value = match whole.value.table() {
                Some(_) => with_entry(whole.value.settled(), value.half(0), Some(value.half(1)), arena),
                None => whole.value.with_part(site.step, value, arena),
            };
            site = whole;
        }
        self.new.roots.iter().map(|root| if root.step == site.step { value } else { root.value }).collect()
    }
}
