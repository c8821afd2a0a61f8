//! A close reading: the trace that an edit at the origins needs. It follows single characters, the entries of maps and
//! the members of groups, and notes where each constant was chosen and each length was read.

use super::origin::{Origin, Splitter, Traced};
use super::primitives::sliced;
use super::{Site, Trace, span};
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::maps::Keys;
use crate::library::primitives::{Role, Shows, count};
use crate::library::terms::Apply;
use crate::memory::Arena;

/// Some bytes of a text of the source, or some items of a list.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    pub site: &'a Site<'a>,
    pub start: usize,
    pub end: usize,
}

#[derive(Default)]
pub(super) struct Reading<'a> {
    /// What the function has tested last.
    pub near: Option<&'a Stretch<'a>>,
    /// Each slice that a number cuts off, with that number.
    pub measures: Vec<(Stretch<'a>, Traced<'a>)>,
    /// The numbers that say how many items to take of any other list.
    pub counts: Vec<Traced<'a>>,
}

impl<'a> Reading<'a> {
    /// Of several values, the one that has been read last is taken to decide.
    pub fn look_at(&mut self, tested: &[Traced<'a>], arena: &'a Arena) {
        let stretch = |own: &Traced<'a>| match own.unowned().origin {
            Origin::Computed(letter) if letter.role == Role::Letters => letter.operands[0].stretch(),
            _ => own.stretch(),
        };
        let last = tested.iter().filter_map(stretch).max_by_key(|own| own.start);
        self.near = last.map(|own| &*arena.alloc(own)).or(self.near);
    }
}

impl<'a> Traced<'a> {
    /// The stretch of the source that the value is a copy of.
    pub fn stretch(self) -> Option<Stretch<'a>> {
        match (self.unowned().origin, self.value.settled()) {
            (Origin::Copy(site, _) | Origin::Slices(Some(site)), Value::Text(text)) => {
                let start = offset_in(site.value.text(), text)?;
                Some(Stretch { site, start, end: start + text.len() })
            }
            (Origin::Copy(site, start), list) if list.is_list() => {
                Some(Stretch { site, start, end: start + list.len() })
            }
            (Origin::Copy(item, _), Value::Int(_)) if item.is_item() => {
                Some(Stretch { site: item.parent?, start: item.index(), end: item.index() + 1 })
            }
            _ => None,
        }
    }
}

/// Where `part` starts, if it is a slice of `whole`.
pub(super) fn offset_in(whole: &str, part: &str) -> Option<usize> {
    span(part).start.checked_sub(span(whole).start).filter(|_| span(part).end <= span(whole).end)
}

impl<'a> Trace<'_, 'a> {
    pub(super) fn constant(&self, value: Value<'a>) -> Traced<'a> {
        let near = self.reading.as_ref().and_then(|reading| reading.near);
        Traced { value, origin: near.map_or(Origin::Nowhere, Origin::Near) }
    }

    /// The result `value` of a primitive, where a close reading says more of it than any trace does.
    #[inline(never)]
    pub(super) fn read_closely(
        &mut self,
        machine: &Machine<'a>,
        apply: &'a Apply<'a>,
        operands: &[Traced<'a>],
        value: Value<'a>,
    ) -> Option<Traced<'a>> {
        let (first, arena, primitive) = (operands[0], machine.arena, apply.primitive);
        if matches!(primitive.shows, Shows::Test | Shows::Cut) || primitive.role == Role::Equality {
            self.reading.as_mut()?.look_at(&[first], arena);
        }
        self.note_measure(primitive.shows, operands, value);
        if primitive.role == Role::Range {
            self.reading.as_mut()?.counts.push(operands[1]);
        }
        let splitter = self.splitter(machine);
        let pairs = |list| all_items(splitter, list);
        Some(match (primitive.role, primitive.shows) {
            (Role::Letters, _) => letters(first, value, machine),
            (Role::Chunks, _) => {
                let size = count(operands[1].value);
                let chunk = |(at, chunk)| (at, splitter.window(first, at * size, chunk));
                Traced::list(value, value.iter().enumerate().map(chunk).collect(), arena)
            }
            (Role::Collect, _) | (_, Shows::Entries) => by_keys(value, pairs(first), arena),
            (Role::WithEntry, _) => {
                let content = operands[2].value.option().map(|own| splitter.field(operands[2], 0, own));
                let entry = content.map(|content| Traced::data(0, &[operands[1], content], arena));
                by_keys(value, pairs(first).into_iter().chain(entry).collect(), arena)
            }
            (_, Shows::Entry) => {
                let mut entries = splitter.items(first).into_iter().map(|(_, entry)| entry);
                match value.option().zip(entries.find(|entry| entry.value.half(0).equals(operands[1].value)))
                {
                    Some((content, entry)) => {
                        Traced::data(1, &[splitter.field(entry.unowned(), 1, content)], arena)
                    }
                    None => self.constant(value),
                }
            }
            (Role::Group, _) => grouped(splitter, first, pairs(operands[1]), value),
            (Role::Nest, _) => nested(splitter, pairs(first), operands[1].value.option().map(count), value),
            (_, Shows::Test) => self.constant(value),
            (role, Shows::All | Shows::Part) => Traced::computed_by(role, value, operands, false, arena),
            _ => return None,
        })
    }

    fn note_measure(&mut self, shows: Shows, operands: &[Traced<'a>], slice: Value<'a>) -> Option<()> {
        let (whole, start, length) = match (shows, operands) {
            (Shows::Front, &[whole, length]) => (whole, 0, length),
            (Shows::Window | Shows::Slice, &[whole, start, end]) => (whole, count(start.value), end),
            _ => return None,
        };
        matches!(length.unowned().origin, Origin::Computed(_) | Origin::Copy(..)).then_some(())?;
        let Some(whole) = whole.stretch() else {
            return self.reading.as_mut().map(|reading| reading.counts.push(length));
        };
        let (start, len) = (whole.start + start, slice.len() + slice.text().len());
        self.reading.as_mut()?.measures.push((Stretch { start, end: start + len, ..whole }, length));
        Some(())
    }
}

/// The items of a list or the entries of a map, also those without an origin.
pub(super) fn all_items<'a>(splitter: Splitter<'_, 'a>, list: Traced<'a>) -> Vec<Traced<'a>> {
    let mut all: Vec<_> = list.value.entries().iter().map(Traced::untraced).collect();
    splitter.items(list).into_iter().for_each(|(index, item)| all[index] = item);
    all
}

fn letters<'a>(whole: Traced<'a>, letters: Value<'a>, machine: &Machine<'a>) -> Traced<'a> {
    let (origin, arena) = (sliced(whole.unowned().origin, machine), machine.arena);
    let letter = |(letter, text)| {
        Traced::computed_by(
            Role::Letters,
            letter,
            &[Traced { value: Value::Text(text), origin }],
            false,
            arena,
        )
    };
    let texts = whole.value.text().split_inclusive(|_| true);
    Traced::list(letters, letters.iter().zip(texts).map(letter).enumerate().collect(), arena)
}

/// `map`, of which each entry stems from the last of the `pairs` with its key.
fn by_keys<'a>(map: Value<'a>, pairs: Vec<Traced<'a>>, arena: &'a Arena) -> Traced<'a> {
    let (mut keys, mut entries) = (Keys::default(), vec![None; map.len()]);
    map.entries().iter().for_each(|entry| _ = keys.number(entry.half(0)));
    for pair in pairs {
        keys.find(pair.value.half(0)).into_iter().for_each(|index| entries[index] = Some((index, pair)));
    }
    Traced::list(map, entries.into_iter().flatten().collect(), arena)
}

fn listed<'a>(items: Vec<Traced<'a>>, arena: &'a Arena) -> Traced<'a> {
    let value = Value::collected(items.iter().map(|item| item.value), arena);
    Traced::list(value, items.into_iter().enumerate().collect(), arena)
}

/// The field of `whole`, as the row that `whole` is.
fn field<'a>(splitter: Splitter<'_, 'a>, whole: Traced<'a>, index: usize) -> Traced<'a> {
    splitter.field(whole, index, whole.value.fields()[index])
}

fn grouped<'a>(
    splitter: Splitter<'_, 'a>,
    before: Traced<'a>,
    pairs: Vec<Traced<'a>>,
    map: Value<'a>,
) -> Traced<'a> {
    let (mut keys, mut groups, arena) = (Keys::default(), Vec::new(), splitter.machine.arena);
    for entry in all_items(splitter, before) {
        keys.number(entry.value.half(0));
        groups.push((field(splitter, entry, 0), all_items(splitter, field(splitter, entry, 1))));
    }
    for pair in pairs {
        let number = keys.number(pair.value.half(0));
        groups.extend((number == groups.len()).then(|| (field(splitter, pair, 0), Vec::new())));
        groups[number].1.push(field(splitter, pair, 1));
    }
    let entry = |(key, members)| Traced::data(0, &[key, listed(members, arena)], arena);
    by_keys(map, groups.into_iter().map(entry).collect(), arena)
}

/// `members` is the field of a heading that lists them, unless the heading is that list.
fn nested<'a>(
    splitter: Splitter<'_, 'a>,
    events: Vec<Traced<'a>>,
    members: Option<usize>,
    value: Value<'a>,
) -> Traced<'a> {
    let (arena, is_heading) = (splitter.machine.arena, |event: &Traced<'a>| !event.value.is_true());
    let group = |events: &[Traced<'a>]| {
        let heading = field(splitter, events[0], 0);
        let own = heading.unowned();
        let mut fields: Vec<_> =
            (0..own.value.fields().len()).map(|index| field(splitter, own, index)).collect();
        let mut list = all_items(splitter, members.map_or(own, |index| fields[index]));
        list.extend(events[1..].iter().map(|member| field(splitter, *member, 0)));
        let group = members.into_iter().fold(listed(list, arena), |list, index| {
            fields[index] = list;
            Traced::data(0, &fields, arena)
        });
        if let Origin::Owned(&(row, _)) = heading.origin { group.owned_by(row, arena) } else { group }
    };
    let groups = events.chunk_by(|_, next| !is_heading(next)).filter(|events| is_heading(&events[0]));
    Traced::list(value, groups.map(group).enumerate().collect(), arena)
}
