//! Compares the edited view of a filter with the old one, item by item.

use super::align::Aligned;
use super::apart::{apart, may_work_apart};
use super::job::{Job, aligned_for};
use super::revival::Revived;
use super::sifted::{Sifted, sift, sift_in_batches};
use crate::core::value::{Shortcut, Value};
use crate::core::{Item, Outcome};
use crate::library::Machine;
use crate::library::terms::Expr;
use crate::memory::Arena;

pub(super) struct Comparison<'a> {
    /// Its `views` are of no more use.
    pub sifted: Sifted<'a>,
    pub aligned: Aligned<'a>,
    pub revived: Option<Revived<'a>>,
    /// For each wanted item, whether the old item that it continues can stay as it is.
    pub is_met: Vec<bool>,
}

/// With a term for the `key`, it only aligns the lists, and leaves it open which items are met.
pub(super) fn compare<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    key: Option<&'a Expr<'a>>,
) -> Outcome<Comparison<'a>> {
    if machine.program.library.parts.revival.is_some() {
        return compare_here(machine, job);
    }
    if Shortcut::Batches.is_taken()
        && key.is_some()
        && let Some(sifted) = sift_in_batches(machine, job, key)?
    {
        let aligned = aligned_for(machine, job, sifted.views)?;
        return Ok(Comparison { is_met: vec![false; aligned.len()], sifted, aligned, revived: None });
    }
    let apart = may_work_apart(machine, &job).then(|| compare_apart(machine, job));
    apart.flatten().map_or_else(|| compare_here(machine, job), Ok)
}

fn compare_here<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Comparison<'a>> {
    let mut sifted = sift(machine, job)?;
    let mut aligned = aligned_for(machine, job, sifted.views)?;
    let revived = match machine.program.library.parts.revival {
        Some(revive) if !sifted.hidden.is_empty() => revive(machine, job, &mut aligned, &mut sifted)?,
        _ => None,
    };
    let mut is_met = vec![false; aligned.len()];
    let is_revived = |at: usize| revived.as_ref().is_some_and(|revived| revived.has(sifted.shown[at]));
    for (position, Item { want, origin }) in aligned.items().enumerate() {
        let Some(at) = origin.index().filter(|&at| !is_revived(at)) else { continue };
        is_met[position] = want.is_idle() || {
            let view = sifted.views.at(at);
            want.value.is_exactly(view) && !machine.may_be_a_guess(view)
        };
    }
    Ok(Comparison { sifted, aligned, revived, is_met })
}

/// The old views are freed before any item is put.
#[inline(never)]
fn compare_apart<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Option<Comparison<'a>> {
    let scratch = Arena::new();
    let Comparison { sifted: Sifted { shown, hidden, .. }, aligned, is_met, .. } =
        apart(machine, &scratch, |twin| compare_here(twin, job).ok())?;
    Some(Comparison {
        sifted: Sifted { shown, hidden, views: Value::EMPTY, withdrawn: Vec::new() },
        aligned: aligned.moved_to(job.want, machine.arena),
        revived: None,
        is_met,
    })
}
