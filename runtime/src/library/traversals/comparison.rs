//! Compares the edited view of a filter with the old one, item by item.

use super::align::Aligned;
use super::columns::TAKES_SHORTCUTS;
use super::job::{Job, aligned_for};
use super::revival::Revived;
use super::sifted::{Sifted, sift};
use crate::core::value::Value;
use crate::core::{Item, Outcome, Want};
use crate::library::Machine;
use crate::memory::Arena;

/// From so many items on, the old views are worth an arena of their own.
const LONG: usize = 512;

pub(super) struct Comparison<'a> {
    /// It no longer has the old views.
    pub sifted: Sifted<'a>,
    pub aligned: Aligned<'a>,
    pub revived: Option<Revived<'a>>,
    /// For each wanted item, whether the old item that it continues can stay as it is.
    pub is_met: Vec<bool>,
}

pub(super) fn compare<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Comparison<'a>> {
    let apart = (TAKES_SHORTCUTS && job.items.len() >= LONG).then(|| compare_apart(machine, job));
    apart.flatten().map_or_else(|| compare_here(machine, job), Ok)
}

fn compare_here<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Comparison<'a>> {
    let mut sifted = sift(machine, job)?;
    let mut aligned = aligned_for(machine, job, sifted.views)?;
    let revived = match machine.program.library.parts.revival {
        Some(revive) if !sifted.hidden.is_empty() => revive(machine, job, &mut aligned, &mut sifted)?,
        _ => None,
    };
    let (views, mut is_met) =
        (std::mem::replace(&mut sifted.views, Value::EMPTY), vec![false; aligned.len()]);
    let is_revived = |at: usize| revived.as_ref().is_some_and(|revived| revived.has(sifted.shown[at]));
    for (position, Item { want, origin }) in aligned.items().enumerate() {
        let Some(at) = origin.index().filter(|&at| !is_revived(at)) else { continue };
        is_met[position] = want.is_idle() || {
            let view = views.at(at);
            want.value.is_exactly(view) && !machine.may_be_a_guess(view)
        };
    }
    Ok(Comparison { sifted, aligned, revived, is_met })
}

/// Compares in memory that is freed before any item is put. `None` if the machine itself has to do it, as it would
/// have to note something on the way: a call, a guess, an excuse or a failure.
#[inline(never)]
fn compare_apart<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Option<Comparison<'a>> {
    let parts = machine.program.library.parts;
    if parts.calls.is_some()
        || parts.revival.is_some()
        || machine.observer.is_some()
        || machine.library.tolerance.is_on
        || !machine.is_on_firm_ground()
    {
        return None;
    }
    let scratch = Arena::new();
    let mut twin = machine.twin(machine.program, &scratch);
    twin.copy_frame(machine.slots().map(|slot| -> Want<'_> { slot }));
    let Comparison { sifted: Sifted { shown, hidden, .. }, aligned, is_met, .. } =
        compare_here(&mut twin, job).ok().filter(|_| twin.is_on_firm_ground())?;
    machine.charge(twin.steps());
    Some(Comparison {
        sifted: Sifted { shown, hidden, views: Value::EMPTY, withdrawn: Vec::new() },
        aligned: aligned.moved_to(job.want, machine.arena),
        revived: None,
        is_met,
    })
}
