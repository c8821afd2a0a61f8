//! Which parts of a view an edit has changed.

use crate::core::value::Value;
use crate::core::{Mask, Want};
use crate::library::Machine;
use crate::library::access::is_read_only;
use crate::memory::with_stack;

/// `want`, less the parts that are as in the `old` view.
pub(crate) fn changes<'a>(want: Want<'a>, old: Value<'a>, machine: &Machine<'a>) -> Want<'a> {
    let arena = machine.arena;
    let mask = match (want.value.data(), old.data()) {
        _ if want.is_idle() || want.value.is_open() || old.is_open() => want.mask,
        (Some((tag, _)), Some((old_tag, olds))) if tag == old_tag => {
            let field = |(index, old): (usize, &Value<'a>)| {
                changes(want.field(tag, index, arena), *old, machine).mask
            };
            let masks = with_stack(|| arena.alloc_slice_fill_iter(olds.iter().enumerate().map(field)));
            if masks.iter().all(|mask| matches!(mask, Mask::Nothing)) {
                Mask::Nothing
            } else {
                for (index, mask) in
                    masks.iter_mut().enumerate().filter(|_| machine.program.library.access.is_some())
                {
                    let field = want.field(tag, index, arena);
                    *mask = if is_read_only(machine, field.at()) { field.mask } else { *mask };
                }
                Mask::Fields(masks)
            }
        }
        _ if want.value.equals(old) => Mask::Nothing,
        _ => want.mask,
    };
    Want { mask, ..want }
}
