//! The traced `get` of primitives, by what each [`Shows`].

use std::ptr;

use super::origin::{Origin, Splitter, Traced};
use super::{Mark, Trace, span};
use crate::core::Outcome;
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::maps::Keys;
use crate::library::primitives::{Shows, apply_to, count};
use crate::library::terms::{Align, Apply};
use crate::memory::Arena;

impl<'a> Trace<'_, 'a> {
    #[inline(never)]
    pub(super) fn apply(&mut self, machine: &mut Machine<'a>, apply: &'a Apply<'a>) -> Outcome<Traced<'a>> {
        let operands = self.trace_all(machine, apply.operands)?;
        let values: Vec<_> = operands.iter().map(|operand| operand.value.settled()).collect();
        let (value, arena, shows) =
            (apply_to(machine, apply, &values)?, machine.arena, apply.primitive.shows);
        if matches!(shows, Shows::Item | Shows::LastItem | Shows::Entry) && value.option().is_none() {
            self.absences.insert(ptr::from_ref(apply).cast());
        }
        operands.first().and_then(|first| first.site()).into_iter().for_each(|site| site.mark(Mark::Opened));
        if !operands.iter().any(Traced::has_origin) {
            return Ok(Traced::untraced(value));
        }
        if self.reading.is_some()
            && let Some(result) = self.read_closely(machine, apply, &operands, value)
        {
            return Ok(result);
        }
        self.is_positional |=
            matches!(Align::from_way(machine.way(apply.align)), Align::Position | Align::Seat);
        let (first, splitter) = (Traced { value: values[0], ..operands[0] }, self.splitter(machine));
        let (len, index) = (first.value.len(), values.get(1).map_or(0, |index| count(*index)));
        let listed = |items: &mut dyn Iterator<Item = (usize, Traced<'a>)>| {
            Traced::list(value, items.collect(), arena)
        };
        Ok(match shows {
            Shows::All | Shows::Part => Traced::computed(value, &operands, false, arena),
            Shows::First => Traced { value, ..first },
            Shows::Count => Traced::computed(value, &[first], true, arena),
            Shows::Test => {
                let none_of_it = Traced { value: Value::Text(""), origin: sliced(first.origin, machine) };
                Traced::computed(value, &[&[none_of_it], &operands[1..]].concat(), false, arena)
            }
            Shows::Slice | Shows::Pieces | Shows::Cut => self.slices(machine, first, value, shows),
            Shows::Front | Shows::Window => {
                first.site().into_iter().for_each(|list| list.mark(Mark::Sifted));
                splitter.window(first, if shows == Shows::Front { 0 } else { index.min(len) }, value)
            }
            Shows::Both => Traced { value, ..first.join(operands[1], arena) },
            Shows::Reversed => {
                listed(&mut splitter.items(first).into_iter().map(|(at, item)| (len - 1 - at, item)))
            }
            Shows::Numbered => {
                let numbered =
                    |(at, item)| (at, Traced::data(0, &[Traced::untraced(Value::from_len(at)), item], arena));
                listed(&mut splitter.items(first).into_iter().map(numbered))
            }
            Shows::Zipped => {
                let mut places: Vec<_> =
                    operands.iter().flat_map(|list| splitter.items(*list)).map(|item| item.0).collect();
                places.sort_unstable();
                places.dedup();
                let pair = |at: usize| {
                    let halves =
                        [0, 1].map(|half| splitter.item(operands[half], at, value.at(at).half(half as u32)));
                    (at, Traced::data(0, &halves, arena))
                };
                listed(&mut places.into_iter().filter(|&at| at < value.len()).map(pair))
            }
            Shows::ItemAt => self.item(machine, first, index, value),
            Shows::Item | Shows::LastItem => {
                let Some(content) = value.option() else { return Ok(Traced::untraced(value)) };
                let item =
                    self.item(machine, first, if shows == Shows::Item { index } else { len - 1 }, content);
                if item.has_origin() {
                    let later =
                        self.splitter(machine).items(first).into_iter().filter(|(at, _)| *at >= index);
                    self.deniable.extend(later.map(|(_, item)| (ptr::from_ref(apply).cast(), item)));
                }
                Traced::data(1, &[item], arena)
            }
            Shows::Entry | Shows::Entries => {
                self.entries(machine, apply, (first, values.get(1).copied()), value)
            }
        })
    }

    fn item(
        &mut self,
        machine: &Machine<'a>,
        list: Traced<'a>,
        index: usize,
        value: Value<'a>,
    ) -> Traced<'a> {
        let item = self.splitter(machine).item(list, index, value);
        self.take_by_position(item);
        item
    }

    /// The `result` of a lookup of a `key` in `map`, or else of a listing of its entries.
    fn entries(
        &mut self,
        machine: &Machine<'a>,
        apply: &'a Apply<'a>,
        (map, key): (Traced<'a>, Option<Value<'a>>),
        result: Value<'a>,
    ) -> Traced<'a> {
        let (splitter, arena) =
            (Splitter { other: self.other, machine, is_close: self.reading.is_some() }, machine.arena);
        let Origin::Copy(site, _) = map.unowned().origin else {
            return Traced::computed(result, &[map], false, arena);
        };
        site.mark(Mark::Map);
        let (keys, changed) = self.changed_entries.entry(ptr::from_ref(site)).or_insert_with(|| {
            let changed: Vec<_> = splitter.items(map.unowned()).into_iter().map(|(_, entry)| entry).collect();
            (Keys::of_entries(changed.iter().map(|entry| entry.value)), changed)
        });
        let entry_under = |key| Some(owned_like(changed[keys.find(key)?], map.origin, arena));
        let Some(key) = key else {
            let places = result.iter().enumerate().take(if changed.is_empty() { 0 } else { usize::MAX });
            let entries = places.filter_map(|(at, entry)| Some((at, entry_under(entry.half(0))?)));
            return Traced::list(result, entries.collect(), arena);
        };
        let Some((entry, value)) = entry_under(key).zip(result.option()) else {
            return Traced::untraced(result);
        };
        let content = splitter.field(entry, 1, value);
        self.deniable.push((ptr::from_ref(apply).cast(), entry));
        Traced::data(1, &[content], arena)
    }

    /// A `result` whose texts are slices of `text`.
    fn slices(
        &mut self,
        machine: &Machine<'a>,
        text: Traced<'a>,
        result: Value<'a>,
        shows: Shows,
    ) -> Traced<'a> {
        let content = result.option().unwrap_or(result);
        let pieces = std::iter::once(content).chain(content.fields().iter().copied()).chain(content.iter());
        let pieces: Vec<_> = pieces
            .filter_map(|piece| if let Value::Text(text) = piece { Some(text) } else { None })
            .collect();
        let whole = text.value.text();
        if shows != Shows::Slice && (shows != Shows::Cut || !pieces.is_empty()) {
            let mut next = 0;
            for piece in pieces.iter().map(|piece| span(piece)).chain(Some(span(whole).end..span(whole).end))
            {
                let Some(start) = piece.start.checked_sub(span(whole).start) else { continue };
                self.texts.syntax.extend(whole.get(next..start).filter(|gap| !gap.trim().is_empty()));
                next = start + piece.len();
            }
        }
        if shows == Shows::Cut {
            self.texts.cut.extend(pieces);
        }
        Traced { value: result, origin: sliced(text.origin, machine) }
    }
}

pub(super) fn sliced<'a>(origin: Origin<'a>, machine: &Machine<'a>) -> Origin<'a> {
    match origin {
        Origin::Copy(site, _) => Origin::Slices(Some(site)),
        Origin::Owned(&(row, inner)) => Origin::Owned(machine.arena.alloc((row, sliced(inner, machine)))),
        origin => origin,
    }
}

/// `part`, in the rows that own the `whole`.
fn owned_like<'a>(part: Traced<'a>, whole: Origin<'a>, arena: &'a Arena) -> Traced<'a> {
    let Origin::Owned(&(row, inner)) = whole else { return part };
    owned_like(part, inner, arena).owned_by(row, arena)
}
