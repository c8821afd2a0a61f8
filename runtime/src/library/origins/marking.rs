//! Follows the origins of a view back, and marks the places that they lead to.

use super::origin::{Origin, RowKind, Splitter, Traced};
use super::{Mark, Row, Site, TextMarks};
use crate::core::value::{At, Value};
use crate::library::terms::Step;
use crate::memory::with_stack;

/// A view to compare the traced one with. They differ in the parts that the edit has changed.
#[derive(Clone, Copy)]
pub(crate) struct Rival<'a> {
    pub view: Value<'a>,
    /// The edit says nothing of the other parts, as in `apply`, so what only they show counts as hidden.
    pub is_partial: bool,
}

pub(super) struct Marker<'s, 'a> {
    pub splitter: Splitter<'s, 'a>,
    pub texts: &'s mut TextMarks<'a>,
    /// The items that have a row, and the records that can move.
    pub items: &'s mut Vec<&'a Site<'a>>,
    pub records: &'s mut Vec<&'a Site<'a>>,
    /// The part of the view at hand, and whether the edit has changed it.
    pub at: At<'a>,
    pub is_edited: bool,
}

impl<'a> Marker<'_, 'a> {
    /// Marks what `view` shows, field by field.
    pub fn show_view(&mut self, view: Traced<'a>, rival: Option<Rival<'a>>, at: At<'a>) {
        (self.at, self.is_edited) = (at, true);
        let (Origin::Fields(fields), Some((tag, _))) = (view.unowned().origin, view.value.data()) else {
            self.is_edited = rival.is_none_or(|rival| {
                !(rival.view.is_exactly(view.value) || !rival.is_partial && rival.view.equals(view.value))
            });
            if self.is_edited || rival.is_some_and(|rival| !rival.is_partial) {
                self.show(view);
            }
            return;
        };
        let mut origin = view.origin;
        while let Origin::Owned(&(row, inner)) = origin {
            self.enter(row);
            origin = inner;
        }
        let arena = self.splitter.machine.arena;
        for (index, field) in fields.iter().enumerate() {
            let part = |own: Rival<'a>| {
                Some(Rival { view: own.view.part(Step::Field(tag, index as u32), arena)?, ..own })
            };
            with_stack(|| self.show_view(*field, rival.and_then(part), at.field(tag, index, arena)));
        }
    }

    pub fn show(&mut self, shown: Traced<'a>) {
        let mut pending = vec![shown];
        while let Some(traced @ Traced { value, origin }) = pending.pop() {
            if traced.has_origin() && !matches!(origin, Origin::Owned(_)) {
                self.texts.shown.extend(if let Value::Text(text) = value.decided() {
                    Some(text)
                } else {
                    None
                });
            }
            match origin {
                Origin::Nowhere | Origin::Near(_) => {}
                Origin::Copy(site, _) if !value.is_list() || value.len() == site.value.len() => {
                    site.mark(Mark::Shown);
                    self.bring_into_view(site);
                }
                Origin::Slices(site) => {
                    site.into_iter().for_each(|site| self.bring_into_view(site));
                    pending.extend(inner_values(value).map(|value| Traced { value, origin }));
                }
                Origin::Fields(fields) => pending.extend(fields.iter().rev()),
                Origin::Joined(halves) => pending.extend(halves.iter().rev()),
                Origin::Copy(..) | Origin::Items(..) => {
                    pending.extend(self.splitter.items(traced).into_iter().rev().map(|(_, item)| item))
                }
                Origin::Computed(computed)
                    if computed.is_marked[usize::from(self.is_edited)].replace(true) => {}
                Origin::Computed(computed) if computed.is_count => self.dispense_with(computed.operands[0]),
                Origin::Computed(computed) => pending.extend(computed.operands),
                Origin::Owned(&(row, origin)) => {
                    self.enter(row);
                    pending.push(Traced { value, origin });
                }
            }
        }
    }

    fn bring_into_view(&self, site: &Site<'a>) {
        site.mark_outwards(Mark::InView);
        if self.is_edited {
            site.mark_outwards(Mark::Edited);
        }
        site.outwards()
            .take_while(|site| site.at.get().is_none())
            .for_each(|site| site.at.set(Some(self.at)));
    }

    /// Marks the items of `list` as in view, though nothing of them shows.
    pub fn dispense_with(&mut self, list: Traced<'a>) {
        for (_, item) in self.splitter.items(list) {
            self.claim(item, None);
        }
    }

    fn enter(&mut self, row: &'a Row<'a>) {
        let is_new = !row.is_entered.replace(true);
        if is_new || self.is_edited {
            self.claim_for(row.owner, Some(row), is_new);
        }
    }

    /// Brings the items that `owner` was made from into view.
    pub fn claim(&mut self, owner: Traced<'a>, row: Option<&'a Row<'a>>) {
        self.claim_for(owner, row, true);
    }

    fn claim_for(&mut self, owner: Traced<'a>, row: Option<&'a Row<'a>>, is_new: bool) {
        match owner.origin {
            Origin::Copy(site, _) => {
                self.bring_into_view(site);
                row.filter(|_| is_new).into_iter().for_each(|row| self.give_row(site, row));
            }
            Origin::Slices(site) => {
                site.into_iter().for_each(|site| self.bring_into_view(site));
                match (owner.value.decided(), row) {
                    (Value::Text(text), None) => self.texts.dispensable.push(text),
                    (Value::Text(text), _) if is_new => self.texts.rows.push((text, row)),
                    (value, _) => inner_values(value)
                        .for_each(|value| self.claim_for(Traced { value, ..owner }, row, is_new)),
                }
            }
            Origin::Fields(fields) => {
                with_stack(|| fields.iter().for_each(|field| self.claim_for(*field, row, is_new)))
            }
            // The last row that is made of an item speaks for it.
            Origin::Owned(&(earlier, _)) if earlier.kind == RowKind::Item => {
                earlier.is_entered.set(true);
                with_stack(|| self.claim_for(earlier.owner, row, is_new));
            }
            Origin::Owned(&(other, origin)) => {
                self.enter(other);
                self.claim_for(Traced { origin, ..owner }, row, is_new);
            }
            // Nothing says which of the items that it is computed from it stands for.
            Origin::Computed(_) => with_stack(|| self.show(owner)),
            Origin::Nowhere | Origin::Near(_) => {}
            Origin::Items(..) | Origin::Joined(_) => with_stack(|| self.dispense_with(owner)),
        }
    }

    fn give_row(&mut self, site: &'a Site<'a>, row: &'a Row<'a>) {
        match row.kind {
            RowKind::Item if site.row.get().is_some() => site.mark(Mark::Repeated),
            RowKind::Item if site.is_item() || !row.is_followed() => {
                site.row.set(Some(row));
                self.items.push(site);
            }
            // The items of a list that is written out, such as `[home, work]`, move between their fields.
            RowKind::Item | RowKind::Record if site.record.get().is_some() => {}
            RowKind::Item | RowKind::Record => {
                site.record.set(Some(row));
                self.records.push(site);
            }
            RowKind::Group { shows_owner: false } => site.mark(Mark::Group),
            RowKind::Group { shows_owner: true } => site.mark(Mark::Heading),
        }
    }
}

fn inner_values(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    let value = if value.is_carried() { Value::NONE } else { value };
    value.fields().iter().copied().chain(value.iter())
}
