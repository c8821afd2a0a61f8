//! Brings a hidden item back when the view adds one with its key, if an example has asked for that.

use super::align::Aligned;
use super::job::{Job, aligned_for, put_item, put_new_item};
use super::sifted::{Sifted, some};
use crate::core::value::Value;
use crate::core::{Item, Origin, Outcome};
use crate::library::Machine;
use crate::library::hidden::yielding;
use crate::library::terms::{Align, Resize};
use crate::memory::HashMap;

/// The items that come back.
pub(crate) struct Revived<'a> {
    /// Their indices, in rising order.
    indices: Vec<u32>,
    pub(super) put: fn(&mut Machine<'a>, Job<'a>, Item<'a>, &Sifted<'a>) -> Outcome<Item<'a>>,
}

impl Revived<'_> {
    pub(super) fn has(&self, index: u32) -> bool {
        self.indices.binary_search(&index).is_ok()
    }
}

/// Counts each such item among those that show, and aligns the lists anew.
pub(crate) fn revive<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    aligned: &mut Aligned<'a>,
    sifted: &mut Sifted<'a>,
) -> Outcome<Option<Revived<'a>>> {
    if aligned.origins().all(|origin| origin.is_some())
        || !matches!(machine.choice(job.traverse.resize, Resize::ALL), Resize::Revive | Resize::Toggle)
    {
        return Ok(None);
    }
    let (mut revived, mut by_field) = (Vec::new(), HashMap::<usize, HashMap<u64, Vec<u32>>>::default());
    let field_of = |index: u32, field: usize| job.items.at(index as usize).fields().get(field).copied();
    for Item { want, .. } in aligned.items().filter(|item| matches!(item.origin, Origin::New)) {
        let key = match (Align::from_way(machine.way(job.traverse.align)), want.value.fields()) {
            (Align::Key(field), fields) => fields.get(field).copied(),
            (_, fields) => fields.first().copied(),
        };
        // A new item shows in which of its fields the key lies.
        let (key, new) = (key.unwrap_or(want.value), put_new_item(machine, job, some(machine, want), want)?);
        let is_key = |own: &Value<'a>| !own.is_open() && own.equals(key);
        let Some(field) = new.want.value.fields().iter().position(is_key) else { continue };
        let hidden = by_field.entry(field).or_insert_with(|| {
            let mut hidden = HashMap::<_, Vec<_>>::default();
            for &index in sifted.hidden.iter().rev() {
                hidden.entry(field_of(index, field).map_or(0, Value::digest)).or_default().push(index);
            }
            hidden
        });
        let Some(alike) = hidden.get_mut(&key.digest()) else { continue };
        if let Some(found) =
            alike.iter().rposition(|&index| field_of(index, field).is_some_and(|own| is_key(&own)))
        {
            revived.push((alike.remove(found), want.value));
        }
    }
    let mut views = vec![None; job.items.len()];
    for (index, view) in sifted.shown.iter().copied().zip(sifted.views.iter()).chain(revived) {
        views[index as usize].get_or_insert(view);
    }
    let is_shown = |index: &u32| views[*index as usize].is_some();
    let indices: Vec<_> = sifted.hidden.iter().copied().filter(is_shown).collect();
    sifted.shown = (0..views.len() as u32).filter(is_shown).collect();
    sifted.views = Value::list(&views.into_iter().flatten().collect::<Vec<_>>(), machine.arena);
    sifted.hidden.retain(|index| indices.binary_search(index).is_err());
    if !indices.is_empty() {
        *aligned = aligned_for(machine, job, sifted.views)?;
    }
    Ok(Some(Revived { indices, put: put_revived }))
}

/// The hidden item, with what the filter reads of it changed as far as it takes to show it.
fn put_revived<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    Item { want, origin }: Item<'a>,
    sifted: &Sifted<'a>,
) -> Outcome<Item<'a>> {
    let want = want.whole(job.want.at(), machine.arena);
    let index = origin.index().map_or(0, |at| sifted.shown[at] as usize);
    machine.library.overwrites.let_go(job.items.at(index));
    let item = yielding(machine, job.items.at(index), job.traverse.item_type, &want);
    let shown = machine.as_switched(|machine| put_item(machine, job, item, some(machine, want)))?;
    Ok(Item { want: want.derive(shown.value, machine.arena), origin: Origin::Kept(index) })
}
