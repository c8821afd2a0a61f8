//! The way back of a body that only copies fields, which needs no search.

use super::columns::TAKES_SHORTCUTS;
use super::selection::Selection;
use crate::core::value::{Sameness, Value};
use crate::core::{Mask, Want};
use crate::library::Machine;
use crate::library::terms::{Expr, Filling, Place, Step, Traverse, Type};
use crate::memory::Arena;

/// A body that copies fields of the item which its filter does not read.
pub(super) struct Copies {
    tag: u32,
    /// For each field of the view, the index of the item's field.
    fields: Vec<usize>,
    /// How many fields the item has.
    len: usize,
}

impl Copies {
    pub fn of<'a>(machine: &Machine<'a>, traverse: &'a Traverse<'a>) -> Option<Self> {
        let selection = Selection::of(traverse).filter(|_| TAKES_SHORTCUTS && !traverse.fixed)?;
        let &Expr::Construct(1, [Expr::Construct(tag, fields, _)], _) = selection.shown else { return None };
        let own = |term: &Expr<'a>| {
            if let [Step::Field(0, index)] = selection.path(term)? { Some(*index as usize) } else { None }
        };
        let fields: Vec<_> = fields.iter().map(own).collect::<Option<_>>()?;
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
        Some(Self { tag: *tag, fields, len: only.1.len() })
    }

    /// The user's `item` with the fields that `want`, a part of the user's view, shows.
    pub fn put<'a>(&self, item: Value<'a>, want: Want<'a>, arena: &'a Arena) -> Option<Want<'a>> {
        let (true, Value::Lent(source, own), Value::Lent(view, shown), Mask::All(at)) =
            (TAKES_SHORTCUTS, item, want.value, want.mask)
        else {
            return None;
        };
        let values = arena.alloc_slice_fill_copy(self.len, Value::NONE);
        if source.row(own as usize, 0, values).is_none() {
            values.copy_from_slice(item.fields());
        }
        for (index, &field) in (0..).zip(&self.fields) {
            let step = Step::Field(self.tag, index);
            // What is equal is not copied.
            if view.has_part(shown as usize, step, &values[field], Sameness::Exact) != Some(true) {
                values[field] = want.value.part(step, arena)?;
            }
        }
        Some(Want::all(Value::Data(0, values), at.derived(arena)))
    }
}
