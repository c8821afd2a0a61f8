//! `map`, `filter` and `filter_map`, backwards.

use super::columns::Selection;
use super::copies::Copies;
use super::forward::get_content;
use super::job::{Job, aligned_for, edited, put_item, put_new_item};
use super::place::{merge, spots};
use super::revival::{put_revived, revive};
use crate::core::value::{Collector, Value};
use crate::core::{Item, Mask, Origin, Outcome, Want};
use crate::library::Machine;
use crate::library::terms::{Placement, Resize};

/// The old items, by whether they show.
pub(super) struct Sifted<'a> {
    /// The indices of those that do, and their views.
    pub shown: Vec<u32>,
    pub views: Value<'a>,
    /// The indices of the others, in rising order.
    pub hidden: Vec<u32>,
    /// The items that `put` has changed so that they no longer show, with their indices.
    withdrawn: Vec<(usize, Item<'a>)>,
}

impl<'a> Sifted<'a> {
    fn hides_any(&self) -> bool {
        !self.hidden.is_empty() || !self.withdrawn.is_empty()
    }

    /// The items of `job` that do not show, each with its old index.
    pub fn hidden_items(&self, job: Job<'a>) -> impl Iterator<Item = (usize, Item<'a>)> {
        let untouched = move |&index: &u32| {
            (index as usize, Item::untouched(index as usize, job.items.at(index as usize)))
        };
        let (mut hidden, mut withdrawn) =
            (self.hidden.iter().map(untouched).peekable(), self.withdrawn.iter().copied().peekable());
        std::iter::from_fn(move || {
            withdrawn
                .next_if(|(index, _)| hidden.peek().is_none_or(|(next, _)| index < next))
                .or_else(|| hidden.next())
        })
    }
}

#[inline(never)]
pub(super) fn put_filter_map<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
    let mut sifted = sift(machine, job)?;
    let (mut aligned, mut touched) = (aligned_for(machine, job, sifted.views)?, Vec::new());
    let revived =
        if sifted.hidden.is_empty() { Vec::new() } else { revive(machine, job, &aligned, &mut sifted)? };
    if !revived.is_empty() {
        aligned = aligned_for(machine, job, sifted.views)?;
    }
    let copies = job.items.is_borrowed().then(|| Copies::of(machine, job.traverse)).flatten();
    for (position, item) in aligned.items().enumerate() {
        let is_same = |view| item.want.value.is_exactly(view) && !machine.may_be_a_guess(view);
        if item.origin.index().is_some_and(|at| revived.binary_search(&sifted.shown[at]).is_ok()) {
            let whole = Item { want: item.want.whole(job.want.at(), machine.arena), ..item };
            touched.push((position, put_revived(machine, job, whole, &sifted)?));
        } else if item.origin.index().is_none_or(|at| !item.want.is_idle() && !is_same(sifted.views.at(at))) {
            touched.push((position, put_shown(machine, job, item, &sifted, copies.as_ref())?));
        }
    }
    let placement = make_room(machine, job, aligned.origins(), &mut sifted)?;
    let mut touched = touched.into_iter().peekable();
    let items = aligned.origins().enumerate().filter_map(|(position, origin)| {
        match touched.next_if(|(at, _)| *at == position) {
            Some((_, item)) => Some(item),
            None => origin
                .map(|at| sifted.shown[at] as usize)
                .map(|index| Item::untouched(index, job.items.at(index))),
        }
    });
    let placed = spots(aligned.origins(), sifted.shown.len(), placement).zip(items);
    Ok(edited(machine, job, merge(placed, &sifted.shown, sifted.hidden_items(job), machine.arena)))
}

pub(super) fn sift<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Sifted<'a>> {
    let (mut shown, mut hidden, mut next) = (Vec::new(), Vec::new(), 0);
    let passed = |index| {
        hidden.extend(std::mem::replace(&mut next, index + 1)..index);
        shown.push(index);
    };
    if let Some(selection) = Selection::of(job.traverse)
        && let Some(views) = selection.views(machine, job.items, passed)?
    {
        hidden.extend(next..job.items.len() as u32);
        return Ok(Sifted { shown, views, hidden, withdrawn: Vec::new() });
    }
    let (mut shown, mut hidden, mut views) =
        (Vec::new(), Vec::new(), Collector::new(job.items.len(), machine.arena));
    for (item, index) in job.items.iter().zip(0..) {
        let view = get_content(machine, job.traverse, item);
        match machine.optional(view)? {
            Some(Some(view)) => {
                shown.push(index);
                views.push(view);
            }
            // An item that panics is a reconciler's leftover, or lies past the end of a lazy iterator.
            None if machine.is_switched() && job.state.is_none() => {}
            _ => hidden.push(index),
        }
    }
    Ok(Sifted { shown, views: views.take(), hidden, withdrawn: Vec::new() })
}

/// Hides the removed items if the lens does that, and says where new ones go.
pub(super) fn make_room<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    origins: impl ExactSizeIterator<Item = Option<usize>> + Clone,
    sifted: &mut Sifted<'a>,
) -> Outcome<Placement> {
    let (len, kept) = (origins.len(), origins.clone().flatten().count());
    let is_reordered = !origins.clone().flatten().is_sorted();
    if kept < sifted.shown.len()
        && matches!(machine.choice(job.traverse.resize, Resize::ALL), Resize::Hide | Resize::Toggle)
    {
        let mut removed: Vec<_> = sifted.shown.iter().map(|&index| Some(index as usize)).collect();
        origins.flatten().for_each(|origin| removed[origin] = None);
        for index in removed.into_iter().flatten() {
            let want =
                put_item(machine, job, job.items.at(index), job.want.derive(Value::NONE, machine.arena))?;
            sifted.withdrawn.push((index, Item { want, origin: Origin::Kept(index) }));
        }
    }
    let has_choice = (kept < sifted.shown.len() || kept < len || is_reordered)
        && (sifted.hides_any() || job.state.is_some());
    Ok(if has_choice {
        machine.choice(job.traverse.placement, Placement::ALL)
    } else {
        Placement::BeforeNext
    })
}

/// The item of the source for an item of the view.
#[inline(never)]
fn put_shown<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    Item { want, origin }: Item<'a>,
    sifted: &Sifted<'a>,
    copies: Option<&Copies>,
) -> Outcome<Item<'a>> {
    match origin {
        Origin::Kept(at) => {
            let index = sifted.shown[at] as usize;
            let want = match copies.and_then(|copies| copies.put(job.items.at(index), want, machine.arena)) {
                Some(copied) => copied,
                None => put_item(
                    machine,
                    job,
                    job.items.at(index),
                    some(machine, Want { value: want.value.unlent(), ..want }),
                )?,
            };
            Ok(Item { want, origin: Origin::Kept(index) })
        }
        Origin::Moved(maker, &item) if maker == job.traverse.fresh => {
            let whole = want.whole(job.want.at(), machine.arena);
            let item = put_item(machine, job, item, some(machine, whole))?;
            Ok(Item::new(whole.derive(item.value, machine.arena)))
        }
        _ => put_new_item(machine, job, some(machine, want), want),
    }
}

/// Wants `Some` of `content`, for the sake of the content's place.
pub(super) fn some<'a>(machine: &Machine<'a>, content: Want<'a>) -> Want<'a> {
    Want {
        value: Value::from_option(Some(content.value), machine.arena),
        mask: Mask::Fields(machine.arena.alloc([content.mask])),
    }
}
