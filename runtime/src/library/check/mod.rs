//! The closing check of hidden data: an old and a new source go in, and the changes that have no cause come out.
//!
//! It traces both sources and walks them side by side. Of the `put` that it judges, it knows only the [`Overwrite`]s.

mod hidden_data;
mod items;
mod leaves;
mod licences;
mod owners;
mod pairs;
mod undo;
mod words;

use std::cell::OnceCell;

use self::licences::Licences;
use self::owners::{Twins, Unpaired};
use super::Machine;
use super::hidden::{Loss, Overwrite};
use super::maps::Keys;
use super::origins::{Mark, Presence, Rival, Site, Trace};
use super::terms::{Step, Type, TypeId};
use crate::core::value::{At, Value};
use crate::core::{Fail, Outcome};
use crate::memory::HashMap;

/// What a `put` has done.
pub(crate) struct Change<'c, 'a> {
    /// The arguments of the lens before and after.
    pub arguments: [&'a [Value<'a>]; 2],
    /// The edited view, if the new source may show another.
    pub edited: Option<Value<'a>>,
    pub overwrites: &'c [Overwrite<'a>],
}

struct Check<'c, 'a> {
    machine: &'c mut Machine<'a>,
    old: &'c Trace<'c, 'a>,
    new: &'c Trace<'c, 'a>,
    edited: Option<Value<'a>>,
    licences: Licences<'c, 'a>,
    twins: Twins<'a>,
    hidden_data_of_rows: OnceCell<Keys<'a>>,
    /// Places that continue each other, and have yet to be compared.
    pending: Vec<[&'a Site<'a>; 2]>,
    /// How often a change to each field has been undone.
    undone: HashMap<(TypeId, Option<Step>), usize>,
    /// The items that have left a list though the edited view has them, and those that have come to one unseen.
    strays: Unpaired<'a>,
    losses: Vec<Loss<'a>>,
}

/// It runs on a machine of its own, and fails only at a limit.
pub(crate) fn find_losses<'a>(machine: &mut Machine<'a>, change: &Change<'_, 'a>) -> Outcome<Vec<Loss<'a>>> {
    let [before, after] = change.arguments;
    if before.iter().zip(after).all(|(old, new)| old.is(*new, 0)) {
        return Ok(Vec::new());
    }
    let (mut own, arena) = (machine.twin(machine.program, machine.arena), machine.arena);
    let losses = arena.uncounted(|| {
        let in_new = Presence::of(after, None);
        let in_old = Presence::of(before, Some(&in_new));
        let mut old =
            Trace::of(&mut own, before, &in_new, change.edited.map(|view| Rival { view, is_partial: true }));
        own.failure = Default::default();
        let new = Trace::of(&mut own, after, &in_old, old.view.map(|view| Rival { view, is_partial: false }));
        // A source without a view is for the second law to refuse.
        if new.view.is_none() {
            return own.optional(Err(Fail)).map(Option::unwrap_or_default);
        }
        old.deny(&new, &own);
        Check::new(&mut own, &old, &new, change).run()
    });
    losses.inspect_err(|Fail| machine.failure = own.failure)
}

impl<'c, 'a> Check<'c, 'a> {
    fn new(
        machine: &'c mut Machine<'a>,
        old: &'c Trace<'c, 'a>,
        new: &'c Trace<'c, 'a>,
        change: &Change<'c, 'a>,
    ) -> Self {
        Self {
            twins: Twins::of(old, new, machine),
            machine,
            old,
            new,
            edited: change.edited,
            licences: Licences::new(change.overwrites),
            hidden_data_of_rows: OnceCell::new(),
            pending: Vec::new(),
            undone: HashMap::default(),
            strays: Unpaired::default(),
            losses: Vec::new(),
        }
    }

    fn run(mut self) -> Outcome<Vec<Loss<'a>>> {
        self.pending.extend(
            self.twins
                .pairs
                .iter()
                .rev()
                .filter(|[old, _]| old.parent.is_none_or(|list| !list.has(Mark::Shown))),
        );
        self.add_fields(self.old.roots, self.new.roots);
        while let Some([old, new]) = self.pending.pop() {
            self.compare(old, new)?;
        }
        self.account_for_strays();
        Ok(self.losses)
    }

    fn add_fields(&mut self, olds: &'a [Site<'a>], news: &'a [Site<'a>]) {
        let pairs = olds.iter().zip(news).rev().filter(|(old, new)| self.twins.may_continue(old, new));
        self.pending.extend(pairs.map(<[_; 2]>::from));
    }

    fn compare(&mut self, old: &'a Site<'a>, new: &'a Site<'a>) -> Outcome {
        if old.has(Mark::Shown)
            || old.value.is(new.value.decided(), 0)
            || old.value.is_carried() && old.value.equals(new.value)
        {
            return Ok(());
        }
        match (self.machine.program.ty(old.ty), old.value.data(), new.value.data()) {
            (Type::List(_), ..) => self.compare_lists(old, new),
            (_, Some((tag, _)), Some((new_tag, _))) if tag == new_tag => {
                let [olds, news] = self.parts(old, new);
                self.add_fields(olds, news);
                Ok(())
            }
            (_, Some(_), Some(_)) => self.compare_variants(old, new),
            _ if old.value.equals(new.value) => Ok(()),
            (Type::Text, ..) => self.compare_texts(old, new),
            _ => self.compare_leaves(old, new),
        }
    }

    fn parts(&self, old: &'a Site<'a>, new: &'a Site<'a>) -> [&'a [Site<'a>]; 2] {
        [old.parts(self.old.other, self.machine), new.parts(self.new.other, self.machine)]
    }

    /// Notes that `value`, which is the one at `site` or a piece of its text, is gone. `seen_at` is the part of the new
    /// view that has taken its place.
    fn lose(&mut self, site: &'a Site<'a>, value: Value<'a>, seen_at: Option<At<'a>>) {
        if site.shown_whole().is_none() && !self.licences.waive(site) {
            let culprit = self.licences.culprit(site, value);
            self.losses.push(Loss {
                value,
                name: site.name,
                is_item: site.is_item() || site.value.is_list(),
                seen_at,
                culprit,
            });
        }
    }
}

/// The part of the view that shows some of `site`.
fn seen_at<'a>(site: &Site<'a>) -> Option<At<'a>> {
    site.at.get().or_else(|| site.shown_whole()?.at.get())
}

/// Whether only parts of the view that the edit has left alone show `site`.
fn is_stale(site: &Site<'_>) -> bool {
    let mut showing = site.outwards().filter(|own| own.has(Mark::Shown));
    site.is_in_view() && !site.has(Mark::Edited) && !showing.any(|own| own.has(Mark::Edited))
}
