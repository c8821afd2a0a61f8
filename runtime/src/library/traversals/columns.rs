//! A filter and a map over the user's own list, a field at a time.
//!
//! Most bodies test some fields of the item and copy others. Fetching one field of many items is a loop that rustc
//! has compiled for the user's type, so the evaluator is left with the parts that compute something.

use std::ops::Range;

use crate::core::value::{Collector, Lender, Value};
use crate::core::{Library, Outcome};
use crate::library::Machine;
use crate::library::primitives::Role;
use crate::library::terms::{Arm, Demand, Expr, Lifted, Place, Step, Traverse, Type};

/// So many items are fetched at once.
const BATCH: u32 = 256;
/// In WebAssembly, the size of a module counts for more than its speed on long lists.
pub(super) const TAKES_SHORTCUTS: bool = !cfg!(target_family = "wasm");

/// A body that gives `Some(content)` or `None`, by whether the item passes one arm's tests and guard.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    slot: u16,
    arm: Option<&'a Arm<'a>>,
    /// The items that pass are the hidden ones.
    is_negated: bool,
    /// The `Some`, with all that wraps it.
    pub shown: &'a Expr<'a>,
}

impl<'a> Selection<'a> {
    pub fn of(traverse: &'a Traverse<'a>) -> Option<Self> {
        let Expr::Case(case) = bare(&traverse.body) else {
            return Some(Self { slot: traverse.slot, arm: None, is_negated: false, shown: &traverse.body });
        };
        let [first, second @ Arm { guard: None, .. }] = case.arms else { return None };
        let hides = |arm: &'a Arm<'a>| matches!(bare(&arm.body), Expr::Construct(0, [], _));
        let (is_negated, shown) = if hides(first) { (true, &second.body) } else { (false, &first.body) };
        (is_negated || hides(second)).then_some(Self {
            slot: traverse.slot,
            arm: Some(first),
            is_negated,
            shown,
        })
    }

    /// The path into the item, if `term` is one.
    pub fn path(self, term: &Expr<'a>) -> Option<&'a [Step]> {
        if let Expr::Place(Place(slot, path)) = *term { (slot == self.slot).then_some(path) } else { None }
    }

    /// A path into the item, and the value that has to stand there for the item to show.
    pub fn sought(self, machine: &mut Machine<'a>) -> Option<(&'a [Step], Value<'a>)> {
        let (arm, program) = (self.arm?, machine.program);
        if let Some(test) = arm.tests.first() {
            let is_only_flag = arm.tests.len() == 1
                && arm.guard.is_none()
                && matches!(program.ty(test.ty), Type::Data(_, _, [_, _]));
            let sought = match test.demand {
                Demand::Tag(tag) if self.is_negated => is_only_flag.then(|| Value::Data(1 - tag, &[]))?,
                Demand::Tag(tag) => Value::Data(tag, &[]),
                Demand::Equal(constant) if !self.is_negated => machine.constant(&constant),
                _ => return None,
            };
            return Some((self.path(&Expr::Place(test.place))?, sought));
        }
        let mut condition = arm.guard.filter(|_| !self.is_negated)?;
        while let Expr::Lift(Lifted::And(first, _)) = condition {
            condition = first;
        }
        let Expr::Lift(Lifted::Apply(apply)) = condition else { return None };
        let (path, other) = match apply.operands {
            _ if apply.primitive.role != Role::Equality => return None,
            [own, other] | [other, own] if let Some(path) = self.path(own) => (path, other),
            _ => return None,
        };
        let is_invariant = matches!(other, Expr::Constant(_) | Expr::Place(_)) && self.path(other).is_none();
        let sought = is_invariant.then(|| machine.get(other).ok())?.filter(|sought| !sought.is_open())?;
        Some((path, sought.settled()))
    }

    /// The views of the items that show. `passed` is told their indices in `list`, batch by batch. It is `None` if
    /// the list or the body is of another kind, or an item fails, which only a walk in order can deal with.
    pub fn views(
        self,
        machine: &mut Machine<'a>,
        list: Value<'a>,
        mut passed: impl FnMut(u32),
    ) -> Outcome<Option<Value<'a>>> {
        let (Some((lender, all)), Expr::Construct(1, [content], _)) =
            (list.borrowed_items().filter(|_| TAKES_SHORTCUTS), bare(self.shown))
        else {
            return Ok(None);
        };
        let (mut views, mut items, mut cells) =
            (Collector::new(all.len(), machine.arena), Vec::new(), Vec::new());
        for start in all.clone().step_by(BATCH as usize) {
            let batch =
                self.select(machine, lender, start..all.end.min(start + BATCH), (&mut items, &mut cells));
            let batch = batch.and_then(|()| self.show(machine, bare(content), lender, &items, &mut cells));
            if machine.optional(batch)?.is_none() {
                return Ok(None);
            }
            items.iter().for_each(|index| passed(index - all.start));
            views.extend(cells.iter().copied());
        }
        Ok(Some(views.take()))
    }

    /// Leaves in `items` those of `range` that show.
    fn select(
        self,
        machine: &mut Machine<'a>,
        lender: &'a dyn Lender,
        range: Range<u32>,
        (items, cells): (&mut Vec<u32>, &mut Vec<Value<'a>>),
    ) -> Outcome {
        machine.charge(range.len());
        items.clear();
        items.extend(range.clone());
        for test in self.arm.iter().flat_map(|arm| arm.tests) {
            cells.resize(items.len(), Value::NONE);
            self.fetch(machine, &Expr::Place(test.place), lender, items, (cells, 1))?;
            retain(items, cells, |cell| machine.meets(cell, &test.demand))?;
        }
        if let Some(guard) = self.arm.and_then(|arm| arm.guard) {
            cells.resize(items.len(), Value::NONE);
            self.evaluate(machine, guard, lender, items, (cells, 1))?;
            retain(items, cells, |cell| Ok(machine.inspect(cell).is_true()))?;
        }
        if self.is_negated {
            let mut hidden = std::mem::replace(items, Vec::with_capacity(range.len())).into_iter().peekable();
            items.extend(range.filter(|index| hidden.next_if_eq(index).is_none()));
        }
        Ok(())
    }

    /// Leaves in `cells` the `content` of each of the `items`.
    fn show(
        self,
        machine: &mut Machine<'a>,
        content: &'a Expr<'a>,
        lender: &'a dyn Lender,
        items: &[u32],
        cells: &mut Vec<Value<'a>>,
    ) -> Outcome {
        machine.charge(items.len());
        cells.clear();
        let &Expr::Construct(tag, fields @ [_, ..], _) = content else {
            cells.resize(items.len(), Value::NONE);
            return self.evaluate(machine, content, lender, items, (cells, 1));
        };
        let table = machine.arena.alloc_slice_fill_copy(items.len() * fields.len(), Value::NONE);
        for (index, field) in fields.iter().enumerate().filter(|_| !items.is_empty()) {
            self.evaluate(machine, field, lender, items, (&mut table[index..], fields.len()))?;
        }
        cells.extend(table.chunks(fields.len()).map(|row| Value::Data(tag, row)));
        Ok(())
    }

    /// Writes the value of `term` for each of the `items` to every `stride`th place of `out`.
    fn evaluate(
        self,
        machine: &mut Machine<'a>,
        term: &'a Expr<'a>,
        lender: &'a dyn Lender,
        items: &[u32],
        (out, stride): (&mut [Value<'a>], usize),
    ) -> Outcome {
        if let Expr::Place(_) = term {
            return self.fetch(machine, term, lender, items, (out, stride));
        }
        for (row, &index) in items.iter().enumerate() {
            machine.assign(self.slot, lender.item(index));
            out[row * stride] = machine.get(term)?;
        }
        Ok(())
    }

    fn fetch(
        self,
        machine: &mut Machine<'a>,
        term: &Expr<'a>,
        lender: &'a dyn Lender,
        items: &[u32],
        (out, stride): (&mut [Value<'a>], usize),
    ) -> Outcome {
        let (Expr::Place(place), None) =
            (term, self.path(term).and_then(|path| lender.column(items, path, out, stride)))
        else {
            return Ok(());
        };
        for (row, &index) in items.iter().enumerate() {
            machine.assign(self.slot, lender.item(index));
            out[row * stride] = machine.read(*place)?;
        }
        Ok(())
    }
}

/// Keeps the items whose cells pass.
fn retain<'a>(
    items: &mut Vec<u32>,
    cells: &[Value<'a>],
    mut passes: impl FnMut(Value<'a>) -> Outcome<bool>,
) -> Outcome {
    let mut kept = 0;
    for (row, &cell) in cells.iter().enumerate() {
        items[kept] = items[row];
        kept += usize::from(passes(cell)?);
    }
    items.truncate(kept);
    Ok(())
}

/// The term without what wraps it for `put`.
pub(crate) fn bare<'a>(mut term: &'a Expr<'a>) -> &'a Expr<'a> {
    loop {
        term = match term {
            Expr::Shared(_, inner) => inner,
            Expr::Lift(lifted) if let Some(inner) = lifted.reads_as() => inner,
            _ => return term,
        };
    }
}
