//! The items of a list, told into those that a filter shows and those that it hides.

use super::body::get_content;
use super::columns::views;
use super::job::Job;
use crate::core::value::{Collector, Value};
use crate::core::{Item, Mask, Outcome, Want};
use crate::library::Machine;
use crate::library::terms::Expr;

/// The old items, by whether they show.
pub(crate) struct Sifted<'a> {
    /// The indices of those that do, and their views.
    pub shown: Vec<u32>,
    pub views: Value<'a>,
    /// The indices of the others, in rising order.
    pub hidden: Vec<u32>,
    /// The items that `put` has changed so that they no longer show, with their indices.
    pub withdrawn: Vec<(usize, Item<'a>)>,
}

impl<'a> Sifted<'a> {
    pub fn hides_any(&self) -> bool {
        !self.hidden.is_empty() || !self.withdrawn.is_empty()
    }

    pub fn hidden_ones(&self) -> Hidden<'_, 'a> {
        Hidden { untouched: &self.hidden, withdrawn: &self.withdrawn }
    }
}

/// The items that do not show, and that an edit has yet to take.
pub(crate) struct Hidden<'s, 'a> {
    untouched: &'s [u32],
    withdrawn: &'s [(usize, Item<'a>)],
}

impl<'s, 'a> Hidden<'s, 'a> {
    /// The index of the next one, if that is under `limit`, and the item if `put` has changed it.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn next_before(&mut self, limit: usize) -> Option<(usize, Option<&'s Item<'a>>)> {
        let next = self.untouched.first().map_or(usize::MAX, |&index| index as usize);
        if self.withdrawn.first().is_some_and(|(index, _)| *index < next.min(limit)) {
            return self.withdrawn.split_off_first().map(|(index, item)| (*index, Some(item)));
        }
        (next < limit).then(|| {
            self.untouched = &self.untouched[1..];
            (next, None)
        })
    }
}

/// Sifts the user's own list in batches, if that can be done. With a term for a `part` of the view, it has only those.
pub(super) fn sift_in_batches<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    part: Option<&'a Expr<'a>>,
) -> Outcome<Option<Sifted<'a>>> {
    let (mut shown, mut hidden, mut next) = (Vec::new(), Vec::new(), 0);
    let passed = |index| {
        hidden.extend(std::mem::replace(&mut next, index + 1)..index);
        shown.push(index);
    };
    Ok(views(machine, job.traverse, part, job.items, passed)?.map(|views| {
        hidden.extend(next..job.items.len() as u32);
        Sifted { shown, views, hidden, withdrawn: Vec::new() }
    }))
}

pub(super) fn sift<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Sifted<'a>> {
    if let Some(sifted) = sift_in_batches(machine, job, None)? {
        return Ok(sifted);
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

/// Wants `Some` of `content`, for the sake of the content's place.
pub(super) fn some<'a>(machine: &Machine<'a>, content: Want<'a>) -> Want<'a> {
    Want {
        value: Value::from_option(Some(content.value), machine.arena),
        mask: Mask::Fields(machine.arena.alloc([content.mask])),
    }
}
