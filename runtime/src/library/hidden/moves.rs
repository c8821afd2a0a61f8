//! A record keeps its hidden fields wherever it moves: to another list, field or level, or along a recursion.
//!
//! No one term sees both ends of a move. So `put` runs once, and notes each record that took a new identity.
//! If old records of those types are gone from the result, it runs again, and each arrival starts from the
//! record that left with its identity.

use std::ptr;

use super::seating::{Site, filled_from, in_variant_of, stranger, yielding};
use crate::core::value::{Hold, Value};
use crate::core::{Outcome, Want};
use crate::library::Machine;
use crate::library::diff::is_telling;
use crate::library::fresh::planted;
use crate::library::maps::Keys;
use crate::library::terms::{Align, Expr, Hole, Keyed, Place, Step, Type, TypeId};
use crate::library::traversals::bare;
use crate::memory::{HashMap, HashSet};

/// A record, by the address of its fields.
type Address<'a> = *const Value<'a>;
/// The type of a record, and the number of what identifies it.
type Identity = (TypeId, usize);
/// Records with their identities, by the digests of those.
type Index<'a> = HashMap<u64, Vec<(usize, Value<'a>)>>;

#[derive(Default)]
pub(crate) struct Moves<'a> {
    /// What has happened to records in this run. An attempt that is undone takes its part back.
    pub events: Vec<Event<'a>>,
    names: Keys<'a>,
    /// The identities that records took in the first run.
    arrivals: HashSet<Identity>,
    /// The old records of the types that arrived, those that have left first. Only the second run has any.
    records: Vec<Record<'a>>,
    /// For each term that identifies records, an index of those that have left, and one of all.
    indices: HashMap<(*const Expr<'a>, bool), Index<'a>>,
    site: Option<&'a Site<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Event<'a> {
    /// A record has taken another identity.
    Arrived(Identity),
    /// An old record was edited where it is. If it has lost this identity, it has left once that arrives elsewhere.
    Edited(Address<'a>, Option<Identity>),
    /// In the second run: the old record with this index has found its new place.
    Taken(usize),
}

struct Record<'a> {
    ty: TypeId,
    value: Value<'a>,
    has_left: bool,
    /// The index of the event that took it, unless that is undone.
    taken_at: usize,
}

impl<'a> Moves<'a> {
    pub fn has_arrivals(&self) -> bool {
        self.events.iter().any(|event| matches!(event, Event::Arrived(_)))
    }

    pub(crate) fn is_second_run(&self) -> bool {
        !self.records.is_empty()
    }

    /// Notes that `record`, which is new unless it has an identity of its `own`, stays or takes `another`.
    fn note(
        &mut self,
        keyed: &Keyed<'a>,
        record: Value<'a>,
        own: Option<Value<'a>>,
        another: Option<Value<'a>>,
    ) {
        let mut identity = |name| (keyed.ty, self.names.number(name));
        self.events.extend(another.map(&mut identity).map(Event::Arrived));
        if let Some(own) = own.filter(|_| another.is_none() || !keyed.is_declared) {
            self.events.push(Event::Edited(record.fields().as_ptr(), another.map(|_| identity(own))));
        }
    }

    fn has_arrived(&self, ty: TypeId, name: Value<'a>) -> bool {
        self.names.find(name).is_some_and(|name| self.arrivals.contains(&(ty, name)))
    }
}

/// Whether a record may have moved between `old` and `new`, which are the source before and after the first run.
pub(crate) fn find_departures<'a>(machine: &mut Machine<'a>, old: Value<'a>, new: Value<'a>) -> bool {
    let events = std::mem::take(&mut machine.library.moves.events);
    let arrival =
        |event: &Event<'a>| if let Event::Arrived(identity) = event { Some(*identity) } else { None };
    machine.library.moves.arrivals = events.iter().filter_map(arrival).collect();
    let mut is_sought = vec![false; machine.program.types.len()];
    machine.library.moves.arrivals.iter().for_each(|(ty, _)| is_sought[ty.0 as usize] = true);
    let holders = machine.program.holders(&is_sought);
    let stayer = |event: &Event<'a>| match *event {
        Event::Edited(address, lost)
            if lost.is_none_or(|lost| !machine.library.moves.arrivals.contains(&lost)) =>
        {
            Some(address)
        }
        _ => None,
    };
    let mut present: HashSet<_> = events.iter().filter_map(stayer).collect();
    let mut records = Vec::new();
    for ((old, ty), (new, _)) in
        machine.program.source_parts(old).into_iter().zip(machine.program.source_parts(new))
    {
        each_part(machine, new, ty, &holders, |value, ty| {
            present.extend(is_sought[ty.0 as usize].then(|| value.fields().as_ptr()));
        });
        each_part(machine, old, ty, &holders, |value, ty| {
            records.extend(is_sought[ty.0 as usize].then_some(Record {
                ty,
                value,
                has_left: false,
                taken_at: 0,
            }));
        });
    }
    for record in &mut records {
        record.has_left =
            !record.value.fields().is_empty() && !present.contains(&record.value.fields().as_ptr());
    }
    if records.iter().any(|record| record.has_left) {
        let (left, present): (Vec<_>, Vec<_>) = records.into_iter().partition(|record| record.has_left);
        machine.library.moves.records = left.into_iter().chain(present).collect();
    }
    machine.library.moves.is_second_run()
}

/// Visits the parts whose types are `holders`, in the order of the source.
pub(crate) fn each_part<'a>(
    machine: &mut Machine<'a>,
    value: Value<'a>,
    ty: TypeId,
    holders: &[bool],
    mut visit: impl FnMut(Value<'a>, TypeId),
) {
    let mut pending = vec![(value, ty)];
    while let Some((value, id)) = pending.pop() {
        machine.charge(1);
        visit(value, id);
        let start = pending.len();
        match (machine.program.ty(id), value.data()) {
            (Type::List(item), _) if holders[item.0 as usize] => {
                pending.extend(value.iter().map(|part| (part, item)))
            }
            (ty, Some((tag, fields))) => {
                let typed = fields.iter().zip(ty.fields(tag)).map(|(part, field)| (*part, field.1));
                pending.extend(typed.filter(|(part, ty)| holders[ty.0 as usize] && !part.is_carried()));
            }
            _ => {}
        }
        pending[start..].reverse();
    }
}

/// Runs `work` within an item of the list that `site` describes.
#[inline]
pub(crate) fn at_site<'a, T>(
    machine: &mut Machine<'a>,
    site: impl FnOnce(&mut Machine<'a>) -> Site<'a>,
    work: impl FnOnce(&mut Machine<'a>) -> T,
) -> T {
    let outer = machine.library.moves.site;
    if machine.library.moves.is_second_run() {
        enter_site(machine, site);
    }
    let result = work(machine);
    machine.library.moves.site = outer;
    result
}

/// Puts `want` into the `body` of an arm that takes the first item of a list.
pub(crate) fn put_step<'a>(
    machine: &mut Machine<'a>,
    fresh: Hole,
    ty: TypeId,
    body: &'a Expr<'a>,
    want: &Want<'a>,
) -> Outcome {
    let site =
        |machine: &mut Machine<'a>| Site { frame: machine.frame(), fresh, ty, shown: *want, align: None };
    at_site(machine, site, |machine| machine.put(body, want))
}

#[inline(never)]
fn enter_site<'a>(machine: &mut Machine<'a>, site: impl FnOnce(&mut Machine<'a>) -> Site<'a>) {
    machine.library.moves.site = Some(machine.arena.alloc(site(machine)));
}

/// Puts the right record under the view that is wanted of it.
#[inline(never)]
pub(crate) fn seat_record<'a>(machine: &mut Machine<'a>, keyed: &'a Keyed<'a>, want: &Want<'a>) -> Outcome {
    let (Ok(record), false) = (machine.read(keyed.record), machine.is_frozen(keyed.record)) else {
        return Ok(());
    };
    let site = machine.library.moves.site;
    let own_site = site.filter(|site| machine.program.part_type(site.ty, Step::Item(0)) == keyed.ty);
    let (field, wanted) = match (*bare(&keyed.view), own_site.and_then(|site| site.align), keyed.key) {
        (Expr::Construct(tag, ..), ..) if want.value.data().is_none_or(|(own, _)| own != tag) => {
            return Ok(());
        }
        (Expr::Construct(tag, fields, _), Some(Align::Key(field)), _) if field < fields.len() => {
            (&fields[field], want.field(tag, field, machine.arena))
        }
        (Expr::Construct(tag, fields, _), _, Some(field)) => {
            (&fields[field as usize], want.field(tag, field as usize, machine.arena))
        }
        _ => (&keyed.view, *want),
    };
    let is_carried = |field: &Value<'a>| matches!(field, Value::Open(open) if open.hold == Hold::Carried);
    let is_new = record.is_open()
        || (record.fields().iter().any(|field| field.is_open()) && !record.fields().iter().any(is_carried));
    let own = if is_new { None } else { identity(machine, field)? };
    let is_same = |own: Value<'a>| {
        !(is_telling(own) || is_telling(wanted.value)) || wanted.mismatch(own, machine.arena).is_none()
    };
    let is_staying = wanted.is_idle() || own.is_some_and(is_same);
    if !machine.library.moves.is_second_run() {
        machine.library.moves.note(keyed, record, own, (!is_staying).then_some(wanted.value));
        return Ok(());
    }
    if is_staying
        || site.is_some_and(|site| site.align == Some(Align::Position))
        || machine.way(keyed.in_place) != 0
    {
        return Ok(());
    }
    // Otherwise the edit only renames the record.
    let is_replaced = |own: Value<'a>, moves: &Moves<'a>| {
        let is_keyed_recursion = keyed.is_declared && own_site.is_some_and(|site| site.align.is_none());
        is_keyed_recursion || moves.has_arrived(keyed.ty, own)
    };
    let seated = match (take_record(machine, keyed, field, wanted.value)?, own) {
        (Some(old), None) => filled_from(machine, record, old, keyed.ty, want),
        (Some(old), Some(_)) => yielding(machine, old, keyed.ty, want),
        (None, Some(own)) if is_replaced(own, &machine.library.moves) => {
            stranger(machine, record, keyed.ty, own_site, want)?
        }
        (None, _) => return Ok(()),
    };
    machine.replace(keyed.record, want.derive(seated, machine.arena))
}

fn identity<'a>(machine: &mut Machine<'a>, term: &'a Expr<'a>) -> Outcome<Option<Value<'a>>> {
    let identity = machine.get(term);
    machine.optional(identity)
}

/// The identity that `term` gives to an old record.
fn identity_of<'a>(
    machine: &mut Machine<'a>,
    keyed: &Keyed<'a>,
    term: &'a Expr<'a>,
    record: usize,
) -> Outcome<Option<Value<'a>>> {
    let (Place(slot, path), value) =
        (keyed.record, in_variant_of(machine, keyed, machine.library.moves.records[record].value)?);
    let whole = machine.slot(slot).value;
    machine.assign(slot, planted(machine, whole, path, value).unwrap_or(whole));
    let identity = identity(machine, term);
    machine.assign(slot, whole);
    identity
}

/// The first old record with this identity that has left its place, and has not found another yet.
fn take_record<'a>(
    machine: &mut Machine<'a>,
    keyed: &Keyed<'a>,
    term: &'a Expr<'a>,
    identity: Value<'a>,
) -> Outcome<Option<Value<'a>>> {
    // The second run can displace a record that the first left alone, as when a moved one takes others along.
    let is_displaced = !machine.library.moves.has_arrived(keyed.ty, identity);
    let name = (ptr::from_ref(term), is_displaced);
    if !machine.library.moves.indices.contains_key(&name) {
        let mut index = Index::default();
        for record in 0..machine.library.moves.records.len() {
            let Record { ty, has_left, .. } = machine.library.moves.records[record];
            if ty == keyed.ty
                && (has_left || is_displaced)
                && let Some(identity) = identity_of(machine, keyed, term, record)?
            {
                index.entry(identity.digest()).or_default().push((record, identity));
            }
        }
        machine.library.moves.indices.insert(name, index);
    }
    let Moves { indices, records, events, .. } = &machine.library.moves;
    let alike = indices[&name].get(&identity.digest()).map_or(&[][..], Vec::as_slice);
    let is_taken =
        |(record, _): &(usize, _)| events.get(records[*record].taken_at) == Some(&Event::Taken(*record));
    // Equal records are taken in their order. Opaque identities can differ and share a digest.
    let is_uniform = alike.first().zip(alike.last()).is_some_and(|(first, last)| first.1.equals(last.1));
    let skipped = if is_uniform { alike.partition_point(is_taken) } else { 0 };
    let found = alike[skipped..].iter().find(|entry| !is_taken(entry) && entry.1.equals(identity));
    let Some(&(record, _)) = found else { return Ok(None) };
    machine.library.moves.records[record].taken_at = machine.library.moves.events.len();
    machine.library.moves.events.push(Event::Taken(record));
    in_variant_of(machine, keyed, machine.library.moves.records[record].value).map(Some)
}
