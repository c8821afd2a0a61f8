//! `map`, `filter` and `filter_map`, backwards.

use super::copies::Copies;
use super::job::{Job, aligned_for, edited, put_item, put_new_item};
use super::place::spots;
use super::sifted::{Sifted, sift, some};
use crate::core::value::Value;
use crate::core::{Editor, Item, Origin, Outcome, Want};
use crate::library::Machine;
use crate::library::terms::{Placement, Resize};

#[inline(never)]
pub(super) fn put_filter_map<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
    let mut sifted = sift(machine, job)?;
    let (mut aligned, mut touched) = (aligned_for(machine, job, sifted.views)?, Vec::new());
    let revived = match machine.program.library.parts.revival {
        Some(revive) if !sifted.hidden.is_empty() => revive(machine, job, &mut aligned, &mut sifted)?,
        _ => None,
    };
    let copies = job.items.is_borrowed().then(|| Copies::of(machine, job.traverse)).flatten();
    let mut before = None;
    for (position, item) in aligned.items().enumerate() {
        before = item.origin.index().or(before);
        let is_same = |view| item.want.value.is_exactly(view) && !machine.may_be_a_guess(view);
        if let (Some(revived), Some(at)) = (&revived, item.origin.index())
            && revived.indices.binary_search(&sifted.shown[at]).is_ok()
        {
            touched.push((position, (revived.put)(machine, job, item, &sifted)?));
        } else if let (Origin::New, Some(at)) = (item.origin, before)
            && machine.choice(job.traverse.resize, Resize::ALL) == Resize::Imitate
        {
            let model = job.items.at(sifted.shown[at] as usize);
            touched.push((position, put_from(machine, job, model, item.want)?));
        } else if item.origin.index().is_none_or(|at| !item.want.is_idle() && !is_same(sifted.views.at(at))) {
            touched.push((position, put_shown(machine, job, item, &sifted, copies.as_ref())?));
        }
    }
    let placement = make_room(machine, job, aligned.origins(), &mut sifted)?;
    let (mut touched, mut hidden, mut editor) =
        (&touched[..], sifted.hidden_ones(), Editor::new(machine.arena));
    let spots = spots(aligned.origins(), sifted.shown.len(), placement);
    for (position, (spot, origin)) in spots.zip(aligned.origins()).enumerate() {
        hidden.add_before(spot.limit(&sifted.shown), &job.items, &mut editor);
        if let Some((_, item)) = touched.first().filter(|(at, _)| *at == position) {
            editor.push(*item);
            touched = &touched[1..];
        } else if let Some(at) = origin {
            let index = sifted.shown[at] as usize;
            editor.push(Item::untouched(index, job.items.at(index)));
        }
    }
    hidden.add_before(usize::MAX, &job.items, &mut editor);
    Ok(edited(machine, job, editor))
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
