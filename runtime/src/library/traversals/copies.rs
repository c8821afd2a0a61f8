//! The way back of a body that only copies fields, which needs no search.

use super::align::Aligned;
use super::columns::{BATCH, fetch_parts};
use super::job::Job;
use super::selection::Selection;
use crate::core::Mask;
use crate::core::value::{Sameness, Shortcut, Value};
use crate::library::Machine;
use crate::library::terms::{Align, Expr, Filling, Place, Step, Type};
use crate::memory::Arena;

/// A body that copies fields of the item which its filter does not read, between two lists of the user's.
pub(super) struct Copies<'a> {
    source: Value<'a>,
    view: Value<'a>,
    tag: u32,
    /// For each field of the view, the index of the item's field.
    fields: Vec<usize>,
    /// How many fields the item has.
    len: usize,
    /// The term for the key, if the old views need not be made: nothing else is needed to align the lists, and
    /// the fields can be compared where they lie.
    pub key: Option<&'a Expr<'a>>,
}

impl<'a> Copies<'a> {
    pub fn of(machine: &mut Machine<'a>, Job { traverse, items: source, want, .. }: Job<'a>) -> Option<Self> {
        let (Some(_), Some(_), Mask::All(_)) =
            (source.borrowed_items(), want.value.borrowed_items(), want.mask)
        else {
            return None;
        };
        let selection =
            Selection::of(traverse).filter(|_| Shortcut::Batches.is_taken() && !traverse.fixed)?;
        let &Expr::Construct(1, [Expr::Construct(tag, terms @ [_, ..], _)], _) = selection.shown else {
            return None;
        };
        let own = |term: &Expr<'a>| {
            if let [Step::Field(0, index)] = selection.path(term)? { Some(*index as usize) } else { None }
        };
        let fields: Vec<_> = terms.iter().map(own).collect::<Option<_>>()?;
        if !matches!(traverse.body, Expr::Construct(..)) {
            // A body that uses a field twice is marked as shared, and so is no `case`.
            let Expr::Case(case) = traverse.body else { return None };
            let is_apart = |Place(slot, path): Place<'a>| {
                slot != traverse.slot
                    || matches!(path, [Step::Field(0, index), ..] if !fields.contains(&(*index as usize)))
            };
            let is_free = case.arms.iter().all(|arm| matches!(machine.filling(arm.with), Filling::Way(_)));
            (is_free && case.tested.iter().chain(case.guarded).all(|read| is_apart(read.place)))
                .then_some(())?;
        }
        let Type::Data(_, _, [only]) = machine.program.ty(traverse.item_type) else { return None };
        let is_plain = |&field: &usize| match machine.program.ty(only.1[field].1) {
            Type::Data(_, _, variants) => variants.iter().all(|variant| variant.1.is_empty()),
            ty => matches!(ty, Type::Int(_) | Type::Float(_) | Type::Char | Type::Text),
        };
        let key = match Align::from_way(machine.way(traverse.align)) {
            Align::Key(key) if fields.iter().all(is_plain) && !machine.is_decided(&traverse.list) => {
                terms.get(key)
            }
            _ => None,
        };
        Some(Self { source, view: want.value, tag: *tag, fields, len: only.1.len(), key })
    }

    /// The new form of each old item that the view changes, in the order of the view. `shown` has the indices of
    /// the items that show. An item that turns out to need no change is marked in `is_met`.
    pub fn put(
        &self,
        aligned: &Aligned<'a>,
        shown: &[u32],
        is_met: &mut [bool],
        arena: &'a Arena,
    ) -> Vec<&'a [Value<'a>]> {
        let (mut records, mut origins) = (Vec::new(), (0..).zip(aligned.origins()).peekable());
        let (mut places, mut indices, mut olds, mut news) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let width = self.fields.len();
        while origins.peek().is_some() {
            places.clear();
            indices.clear();
            for (place, origin) in origins.by_ref().take(BATCH as usize) {
                if let Some(at) = origin.filter(|_| !is_met[place as usize]) {
                    places.push(place);
                    indices.push(shown[at]);
                }
            }
            olds.resize(places.len() * width, Value::NONE);
            news.resize(places.len() * width, Value::NONE);
            for (column, &field) in self.fields.iter().enumerate().filter(|_| !places.is_empty()) {
                let [own, shown] = [Step::Field(0, field as u32), Step::Field(self.tag, column as u32)];
                fetch_parts(self.source, &indices, own, (&mut olds[column..], width), arena);
                fetch_parts(self.view, &places, shown, (&mut news[column..], width), arena);
            }
            let mut changed = 0;
            for (row, &place) in places.iter().enumerate() {
                let cells = row * width..(row + 1) * width;
                let is_same = cells.clone().all(|cell| olds[cell].equal_part(news[cell], Sameness::Exact));
                is_met[place as usize] = is_same;
                if !is_same {
                    indices[changed] = indices[row];
                    news.copy_within(cells, changed * width);
                    changed += 1;
                }
            }
            records.extend(self.records(&indices[..changed], &news, arena));
        }
        records
    }

    /// The fields of the items with these `indices`, each with its row of `news` written in.
    fn records(
        &self,
        indices: &[u32],
        news: &[Value<'a>],
        arena: &'a Arena,
    ) -> impl Iterator<Item = &'a [Value<'a>]> + use<'a> {
        let table = arena.alloc_slice_fill_copy(indices.len() * self.len, Value::NONE);
        for field in (0..self.len).filter(|_| !indices.is_empty()) {
            let step = Step::Field(0, field as u32);
            fetch_parts(self.source, indices, step, (&mut table[field..], self.len), arena);
        }
        for (record, news) in table.chunks_mut(self.len).zip(news.chunks(self.fields.len())) {
            for (&field, new) in self.fields.iter().zip(news) {
                // What is equal is not copied.
                if !record[field].equal_part(*new, Sameness::Exact) {
                    record[field] = *new;
                }
            }
        }
        table.chunks(self.len)
    }
}
