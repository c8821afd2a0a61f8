//! A filter and a map over the user's own list, a term at a time.
//!
//! Fetching one field of many items is a loop that rustc has compiled for the user's type, and applying one primitive
//! to many operands is a loop with no term to look at. So the evaluator's dispatch is paid once for a batch of items.

use std::ops::Range;

use super::body::get_content;
use super::selection::{Selection, bare};
use crate::core::Outcome;
use crate::core::value::{Collector, Lender, Shortcut, Value};
use crate::library::Machine;
use crate::library::primitives::apply_to_rows;
use crate::library::terms::{Expr, Lifted, Place, Step, Traverse};
use crate::memory::{Arena, with_stack};

/// So many items are fetched at once.
pub(super) const BATCH: u32 = 256;

/// The views of the items that show, or only the `part` of each that a term gives. `passed` is told their indices in
/// `list`. It is `None` if the list or the body is of another kind, or an item fails, which only a walk in order can
/// deal with.
pub(super) fn views<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    part: Option<&'a Expr<'a>>,
    list: Value<'a>,
    mut passed: impl FnMut(u32),
) -> Outcome<Option<Value<'a>>> {
    let has_batches =
        Shortcut::Batches.is_taken() && list.pieces().any(|piece| piece.borrowed_items().is_some());
    let Some(selection) = has_batches.then(|| Selection::of(traverse)).flatten() else { return Ok(None) };
    let Expr::Construct(1, [content], _) = bare(selection.shown) else { return Ok(None) };
    let (mut views, mut cells, mut start) = (Collector::new(list.len(), machine.arena), Vec::new(), 0);
    // A flag is no rarity, so seeking it would only stop at every other item.
    let sought = selection.sought(machine).filter(|(_, value)| !matches!(value, Value::Data(..)));
    let mut add_piece = |machine: &mut Machine<'a>, piece: Value<'a>, start: u32| {
        let Some((lender, all)) = piece.borrowed_items() else {
            for (item, index) in piece.iter().zip(start..) {
                views.extend(get_content(machine, traverse, item)?.inspect(|_| passed(index)));
            }
            return Ok(());
        };
        let mut batch = Batch { slot: selection.slot, lender, items: Vec::new() };
        for items in batches(all.clone()) {
            batch.fill(items.clone(), sought);
            machine.charge(items.len());
            batch.select(machine, selection, items, &mut cells)?;
            batch.column(machine, part.unwrap_or(content), &mut cells)?;
            batch.items.iter().for_each(|index| passed(start + (index - all.start)));
            views.append(&cells);
        }
        Ok(())
    };
    for piece in list.pieces() {
        let outcome = with_stack(|| add_piece(machine, piece, start));
        if machine.optional(outcome)?.is_none() {
            return Ok(None);
        }
        start = start.wrapping_add(piece.len() as u32);
    }
    Ok(Some(views.take()))
}

/// The part at `path` of each item, if the list is the user's own and that takes no memory.
pub(crate) fn column<'a>(list: Value<'a>, path: &[Step], arena: &'a Arena) -> Option<Value<'a>> {
    let (lender, all) = list.borrowed_items().filter(|_| Shortcut::Batches.is_taken())?;
    let (mut parts, mut items, mut cells) = (Collector::new(all.len(), arena), Vec::new(), Vec::new());
    for batch in batches(all) {
        items.clear();
        items.extend(batch);
        cells.resize(items.len(), Value::NONE);
        lender.column(&items, path, &mut cells, 1)?;
        parts.append(&cells);
    }
    Some(parts.take())
}

/// Writes this field of each item of `list` with one of the `indices` to every `stride`th place of `out`.
pub(super) fn fetch_parts<'a>(
    list: Value<'a>,
    indices: &[u32],
    field: Step,
    (out, stride): (&mut [Value<'a>], usize),
    arena: &'a Arena,
) {
    let whole = list.borrowed_items().filter(|(_, all)| all.start == 0);
    if whole.and_then(|(lender, _)| lender.column(indices, &[field], out, stride)).is_some() {
        return;
    }
    for (row, &index) in indices.iter().enumerate() {
        out[row * stride] = list.at(index as usize).part(field, arena).unwrap_or(Value::NONE);
    }
}

fn batches(all: Range<u32>) -> impl Iterator<Item = Range<u32>> {
    all.clone().step_by(BATCH as usize).map(move |start| start..all.end.min(start + BATCH))
}

/// Some of the lender's items, each of which stands in `slot` in its turn.
struct Batch<'a> {
    slot: u16,
    lender: &'a dyn Lender,
    items: Vec<u32>,
}

impl<'a> Batch<'a> {
    /// Takes the items in `range`, or those that may have what is `sought` at a path.
    fn fill(&mut self, mut range: Range<u32>, sought: Option<(&[Step], Value<'a>)>) {
        self.items.clear();
        let Some((path, sought)) = sought else { return self.items.extend(range) };
        while !range.is_empty() {
            range.start = self.lender.seek(range.start as usize..range.end as usize, path, sought) as u32;
            self.items.extend(range.next());
        }
    }

    /// Keeps the items that show. It has been filled from `range`.
    fn select(
        &mut self,
        machine: &mut Machine<'a>,
        selection: Selection<'a>,
        range: Range<u32>,
        cells: &mut Vec<Value<'a>>,
    ) -> Outcome {
        let Some(arm) = selection.arm else { return Ok(()) };
        for test in arm.tests {
            cells.resize(self.items.len(), Value::NONE);
            self.fetch(machine, test.place, (cells, 1))?;
            self.retain(cells, |cell| machine.meets(*cell, &test.demand))?;
        }
        if let Some(guard) = arm.guard {
            self.require(machine, guard, cells)?;
        }
        if selection.is_negated {
            let mut is_shown = [true; BATCH as usize];
            self.items.drain(..).for_each(|index| is_shown[(index - range.start) as usize] = false);
            self.items.extend(range.zip(&is_shown).filter(|item| *item.1).map(|item| item.0));
        }
        Ok(())
    }

    /// Keeps the items for which `condition` holds.
    fn require(
        &mut self,
        machine: &mut Machine<'a>,
        condition: &'a Expr<'a>,
        cells: &mut Vec<Value<'a>>,
    ) -> Outcome {
        if let Expr::Lift(Lifted::And(left, right)) = bare(condition) {
            return [left, right]
                .iter()
                .try_for_each(|side| with_stack(|| self.require(machine, side, cells)));
        }
        self.column(machine, condition, cells)?;
        self.retain(cells, |cell| Ok(machine.inspect(*cell).is_true()))
    }

    /// Keeps the items whose cells pass.
    fn retain(
        &mut self,
        cells: &[Value<'a>],
        mut passes: impl FnMut(&Value<'a>) -> Outcome<bool>,
    ) -> Outcome {
        let (items, mut kept) = (&mut self.items[..], 0);
        for (row, cell) in cells.iter().enumerate() {
            items[kept] = items[row];
            kept += usize::from(passes(cell)?);
        }
        self.items.truncate(kept);
        Ok(())
    }

    /// Leaves in `cells` the value of `term` for each item.
    fn column(&self, machine: &mut Machine<'a>, term: &'a Expr<'a>, cells: &mut Vec<Value<'a>>) -> Outcome {
        cells.resize(self.items.len(), Value::NONE);
        if cells.is_empty() { Ok(()) } else { self.evaluate(machine, term, (cells, 1)) }
    }

    /// Writes the value of `term` for each item to every `stride`th place of `out`.
    fn evaluate(
        &self,
        machine: &mut Machine<'a>,
        term: &'a Expr<'a>,
        (out, stride): (&mut [Value<'a>], usize),
    ) -> Outcome {
        machine.charge(self.items.len());
        match *bare(term) {
            Expr::Place(place) => return self.fetch(machine, place, (out, stride)),
            Expr::Constant(_) => {
                let constant = machine.get(term)?;
                out.iter_mut().step_by(stride).for_each(|cell| *cell = constant);
            }
            Expr::Construct(tag, fields @ [_, ..], _) => {
                let table = machine.arena.alloc_slice_fill_copy(self.items.len() * fields.len(), Value::NONE);
                self.tabulate(machine, fields, table)?;
                let rows = out.iter_mut().step_by(stride).zip(table.chunks(fields.len()));
                rows.for_each(|(cell, row)| *cell = Value::Data(tag, row));
            }
            Expr::Lift(Lifted::Apply(apply)) if !apply.operands.is_empty() => {
                let mut table = vec![Value::NONE; self.items.len() * apply.operands.len()];
                self.tabulate(machine, apply.operands, &mut table)?;
                apply_to_rows(machine, apply, &mut table, (out, stride))?;
            }
            _ => {
                for (row, &index) in self.items.iter().enumerate() {
                    machine.assign(self.slot, self.lender.item(index));
                    out[row * stride] = machine.get(term)?;
                }
            }
        }
        Ok(())
    }

    /// Fills `table` with a row for each item, and a column for each of the `terms`.
    fn tabulate(&self, machine: &mut Machine<'a>, terms: &'a [Expr<'a>], table: &mut [Value<'a>]) -> Outcome {
        let column = |(index, term)| self.evaluate(machine, term, (&mut table[index..], terms.len()));
        with_stack(|| terms.iter().enumerate().try_for_each(column))
    }

    fn fetch(
        &self,
        machine: &mut Machine<'a>,
        place @ Place(slot, path): Place<'a>,
        (out, stride): (&mut [Value<'a>], usize),
    ) -> Outcome {
        if slot == self.slot && self.lender.column(&self.items, path, out, stride).is_some() {
            return Ok(());
        }
        for (row, &index) in self.items.iter().enumerate() {
            if slot == self.slot {
                machine.assign(slot, self.lender.item(index));
            }
            out[row * stride] = machine.read(place)?;
        }
        Ok(())
    }
}
