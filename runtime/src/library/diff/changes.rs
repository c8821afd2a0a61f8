//! Which parts of a view an edit has changed.

use crate::core::value::Value;
use crate::core::{Mask, Want};
use crate::memory::{Arena, with_stack};

/// `want`, less the parts that are as in the `old` view.
pub(crate) fn changes<'a>(want: Want<'a>, old: Value<'a>, arena: &'a Arena) -> Want<'a> {
    let mask = match (want.value.data(), old.data()) {
        _ if want.is_idle() || want.value.is_open() || old.is_open() => want.mask,
        (Some((tag, _)), Some((old_tag, olds))) if tag == old_tag => {
            let field =
                |(index, old): (usize, &Value<'a>)| changes(want.field(tag, index, arena), *old, arena).mask;
            let masks = &*with_stack(|| arena.alloc_slice_fill_iter(olds.iter().enumerate().map(field)));
            if masks.iter().all(|mask| matches!(mask, Mask::Nothing)) {
                Mask::Nothing
            } else {
                Mask::Fields(masks)
            }
        }
        _ if want.value.is_exactly(old) => Mask::Nothing,
        _ => want.mask,
    };
    Want { mask, ..want }
}
