//! `map`, `filter` and `filter_map`, backwards.

use super::apart::put_scalar;
use super::comparison::{Comparison, compare};
use super::copies::Copies;
use super::job::{Job, edited, put_item, put_new_item};
use super::place::spots;
use super::sifted::{Sifted, some};
use super::weave::Weave;
use crate::core::value::Value;
use crate::core::{Item, Origin, Outcome, Want};
use crate::library::Machine;
use crate::library::terms::{Hole, Placement, Resize};

#[inline(never)]
pub(super) fn put_filter_map<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
    let copies = Copies::of(machine, job);
    let Comparison { mut sifted, aligned, revived, mut is_met } =
        compare(machine, job, copies.as_ref().and_then(|copies| copies.key))?;
    let copies = copies.filter(|_| revived.is_none());
    let copied = copies.map(|copies| copies.put(&aligned, &sifted.shown, &mut is_met, machine.arena));
    let mut copied = copied.iter().flatten();
    let placing = make_room(machine, job, aligned.origins(), &mut sifted)?;
    let spots =
        spots(aligned.origins(), sifted.shown.len(), machine.unobserved_choice(placing, Placement::ALL));
    let mut weave = Weave::new(job.items, sifted.hidden_ones(), machine.arena);
    let (mut items, mut passed, mut before) = (aligned.items(), 0, None);
    for ((spot, origin), is_met) in spots.zip(aligned.origins()).zip(is_met) {
        weave.add_hidden_before(spot.limit(&sifted.shown));
        let index = origin.map(|at| sifted.shown[at]);
        before = index.or(before);
        if let (true, Some(index)) = (is_met, index) {
            weave.keep(index as usize);
            passed += 1;
            continue;
        }
        let Some(item) = items.nth(std::mem::take(&mut passed)) else { break };
        if let Some(index) = index
            && let Some(&fields) = copied.next()
        {
            let want = item.want.derive(Value::Data(0, fields), machine.arena);
            weave.push(Item { want, origin: Origin::Kept(index as usize) });
            continue;
        }
        weave.push(match (item.origin, &revived, before) {
            (Origin::Kept(_), Some(revived), Some(own)) if revived.has(own) => {
                (revived.put)(machine, job, item, &sifted)
            }
            (Origin::New, _, Some(model))
                if machine.choice(job.traverse.resize, Resize::ALL) == Resize::Imitate =>
            {
                put_from(machine, job, job.items.at(model as usize), item.want)
            }
            _ => put_shown(machine, job, item, &sifted),
        }?);
    }
    // The search is told only now, as no other placement would have helped an item that failed.
    machine.way(placing);
    Ok(edited(machine, job, weave.finish()))
}

/// Hides the removed items if the lens does that, and gives the hole that says where new ones go.
pub(super) fn make_room<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    origins: impl ExactSizeIterator<Item = Option<usize>> + Clone,
    sifted: &mut Sifted<'a>,
) -> Outcome<Hole> {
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
    Ok(if has_choice { job.traverse.placement } else { Hole::NONE })
}

/// The item of the source for an item of the view.
#[inline(never)]
fn put_shown<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    Item { want, origin }: Item<'a>,
    sifted: &Sifted<'a>,
) -> Outcome<Item<'a>> {
    match origin {
        Origin::Kept(at) => {
            let index = sifted.shown[at] as usize;
            let item = job.items.at(index);
            let want = match put_scalar(machine, job, item, want) {
                Some(done) => done,
                None => {
                    put_item(machine, job, item, some(machine, Want { value: want.value.unlent(), ..want }))?
                }
            };
            Ok(Item { want, origin: Origin::Kept(index) })
        }
        Origin::Moved(maker, &item) if maker == job.traverse.fresh => put_from(machine, job, item, want),
        _ => put_new_item(machine, job, some(machine, want), want),
    }
}

/// An item that is new to this list, made by editing `start`.
fn put_from<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    start: Value<'a>,
    want: Want<'a>,
) -> Outcome<Item<'a>> {
    let whole = want.whole(job.want.at(), machine.arena);
    let item = put_item(machine, job, start, some(machine, whole))?;
    Ok(Item::new(whole.derive(item.value, machine.arena)))
}
