//! The causes for which a hidden number, flag, text or variant may change.

use super::{Check, is_stale, seen_at};
use crate::core::Outcome;
use crate::core::value::Value;
use crate::library::hidden::{Licence, is_blank, shared_fields};
use crate::library::origins::{Mark, Site};
use crate::library::terms::Step;
use crate::memory::with_stack;

impl<'a> Check<'_, 'a> {
    pub(super) fn compare_leaves(&mut self, old: &'a Site<'a>, new: &'a Site<'a>) -> Outcome {
        let is_shown = new.shown_whole().is_some();
        let has_cause = is_shown && self.is_switched_on(old)
            || self.licences.waive(old)
            || (!is_shown || old.has(Mark::Matched)) && self.undo_breaks_view(old, new)?;
        if !has_cause {
            self.lose(old, old.value, seen_at(new).filter(|_| is_shown));
        }
        Ok(())
    }

    /// Whether the edit has brought `site` into view to state its value, as one from `None` to `Some(x)` does.
    fn is_switched_on(&self, site: &Site<'a>) -> bool {
        self.old.view.is_none() || self.licences.have(Licence::Stated, site)
    }

    /// A value that held nothing may be filled, unless that copies what the view showed of other data.
    fn compare_blank(&mut self, old: &'a Site<'a>, new: &'a Site<'a>) {
        if is_stale(new) && !old.has(Mark::InView) && !self.is_switched_on(old) {
            self.lose(old, old.value, seen_at(new));
        }
    }

    pub(super) fn compare_texts(&mut self, old: &'a Site<'a>, new: &'a Site<'a>) -> Outcome {
        let (before, after) = (old.value.text(), new.value.text());
        if before.trim().is_empty() {
            self.compare_blank(old, new);
            return Ok(());
        }
        let is_label = !old.has(Mark::Opened);
        let lost = match is_label {
            true => (!after.contains(before.trim())).then_some(before),
            false => self.lost_word(before, after),
        };
        let Some(lost) = lost else { return Ok(()) };
        let is_shown = new.shown_whole().is_some() || self.new.texts.shows_some_of(after);
        let is_stated =
            new.shown_whole().is_some() || new.has(Mark::Matched) || self.new.texts.shows_all_of(after);
        let may_give_way =
            is_label && (!is_shown || old.has(Mark::Matched)) && !self.licences.have(Licence::Unasked, old);
        let has_cause = is_stated && self.is_switched_on(old)
            || self.licences.waive(old)
            || may_give_way && self.undo_breaks_view(old, new)?;
        if !has_cause {
            self.lose(old, Value::Text(lost), seen_at(new).filter(|_| is_shown));
        }
        Ok(())
    }

    pub(super) fn compare_variants(&mut self, old: &'a Site<'a>, new: &'a Site<'a>) -> Outcome {
        let [olds, news] = self.parts(old, new);
        match (olds, news) {
            ([], []) => return self.compare_leaves(old, new),
            ([], _) => self.compare_blank(old, new),
            _ if !old.has(Mark::InView) && !new.is_in_view() => self.compare_leaves(old, new)?,
            _ => {}
        }
        let [from, to] = [old, new].map(|site| site.value.data().map_or(0, |data| data.0));
        let shared = shared_fields(self.machine.program, old.ty, from, to);
        for field in &shared {
            let heirs = self.follow(old, &field.from, true).zip(self.follow(new, &field.to, false));
            self.pending
                .extend(heirs.filter(|(old, new)| self.twins.may_continue(old, new)).map(<[_; 2]>::from));
        }
        // The fields go with their variant if the view has shown that, or a condition asks for another.
        let is_passed_over = !old.has(Mark::Matched) && !old.has(Mark::InView) && new.is_in_view();
        let is_asked =
            !self.licences.have(Licence::Unasked, old) && (!is_passed_over || self.is_switched_on(old));
        for field in olds.iter().filter(|field| shared.iter().all(|own| own.from[0] != field.step)) {
            if (!is_asked || is_passed_over && has_items(field.value))
                && let Some(hidden) = self.hidden_part(field)
            {
                self.lose(hidden, hidden.value, seen_at(new).filter(|_| is_passed_over));
            }
        }
        Ok(())
    }

    fn follow(&self, site: &'a Site<'a>, path: &[Step], is_old: bool) -> Option<&'a Site<'a>> {
        let other = if is_old { self.old.other } else { self.new.other };
        path.iter().try_fold(site, |whole, step| {
            whole.parts(other, self.machine).iter().find(|part| part.step == *step)
        })
    }

    /// A part of an old `site` that holds data which the view does not show.
    pub(super) fn hidden_part(&self, site: &'a Site<'a>) -> Option<&'a Site<'a>> {
        if site.has(Mark::Shown) || is_blank(site.value) || self.twins.has(site) {
            return None;
        }
        let parts = || site.parts(self.old.other, self.machine).iter();
        match site.value.settled() {
            Value::Data(..) => with_stack(|| parts().find_map(|field| self.hidden_part(field))),
            Value::Text(text) => (!self.old.texts.hidden(text, &[]).is_empty()).then_some(site),
            list if list.is_list() && site.has(Mark::Opened) => parts().find(|item| !item.has(Mark::InView)),
            _ => (!site.has(Mark::Matched)).then_some(site),
        }
    }
}

fn has_items(value: Value<'_>) -> bool {
    !value.is_empty() || with_stack(|| value.fields().iter().copied().any(has_items))
}
