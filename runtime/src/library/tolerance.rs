//! What `apply` accepts beyond `put`. It wants only the parts of the view that the user changed, and a step that
//! stores such a part in another form excuses its place from the later checks.

use super::Machine;
use crate::core::value::{At, Value};
use crate::core::{Mask, Want};
use crate::memory::with_stack;

#[derive(Default)]
pub struct Tolerance {
    pub(crate) is_on: bool,
    /// `put` is making a new item.
    pub(crate) is_adding: bool,
    /// The places that may read back differently, each with whether an item has left its list there.
    excused: Vec<(String, bool)>,
    /// The place of a count for which items have been added or removed.
    pub(crate) recounted: Option<String>,
    /// The places that are `write_only`.
    pub(crate) unread: Vec<String>,
}

impl Tolerance {
    pub(super) fn len(&self) -> usize {
        self.excused.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.excused.truncate(len);
    }

    pub(super) fn covers(&self, place: impl FnOnce() -> String) -> bool {
        self.is_on && is_within(&place(), self.excused.iter().rev().map(|(own, _)| own).chain(&self.unread))
    }

    pub(crate) fn is_unread(&self, place: impl FnOnce() -> String) -> bool {
        !self.unread.is_empty() && is_within(&place(), self.unread.iter())
    }

    /// An item that has left one list may have joined another, whose view knows nothing of that.
    pub(crate) fn has_let_an_item_leave(&self) -> bool {
        self.excused.iter().any(|(_, has_left)| *has_left)
    }
}

fn is_within<'p>(place: &str, wholes: impl Iterator<Item = &'p String>) -> bool {
    wholes
        .filter_map(|whole| place.strip_prefix(whole.as_str()))
        .any(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
}

/// Whether the view may read back differently at `at`. In `apply` it may from now on.
#[inline]
pub(crate) fn tolerates<'a>(machine: &mut Machine<'a>, at: At<'a>) -> bool {
    machine.library.tolerance.is_on && excuse(machine, at, false)
}

#[cold]
pub(crate) fn excuse<'a>(machine: &mut Machine<'a>, at: At<'a>, has_left: bool) -> bool {
    machine.library.tolerance.excused.push((at.describe(machine.program), has_left));
    true
}

/// What a switch has to give. The old arm's data is of no use to the new one, so unchanged parts count again.
#[inline]
pub(crate) fn for_another_arm<'w, 'a>(machine: &Machine<'a>, want: &'w Want<'a>) -> &'w Want<'a> {
    fn has_gaps(mask: Mask<'_>) -> bool {
        let Mask::Fields(masks) = mask else { return matches!(mask, Mask::Nothing) };
        with_stack(|| masks.iter().copied().any(has_gaps))
    }
    if machine.library.tolerance.is_on && has_gaps(want.mask) {
        machine.arena.alloc(want.whole(want.at(), machine.arena))
    } else {
        want
    }
}

/// Whether a value is what an interface puts into a new item for want of a better one.
pub(crate) fn is_placeholder(value: Value<'_>) -> bool {
    match value.settled() {
        Value::Int(_) => value.int() == Some(0),
        Value::Float(number) => number == 0.0,
        Value::Text(text) => text.is_empty(),
        Value::Data(tag, fields) => tag == 0 && with_stack(|| fields.iter().copied().all(is_placeholder)),
        list => list.is_list() && list.is_empty(),
    }
}

/// Whether a list that the edit has left alone has another length in the view that is `shown` afterwards.
pub(crate) fn has_resized_rows([old, edited, shown]: [Value<'_>; 3]) -> bool {
    let mut fields = old.fields().iter().zip(edited.fields()).zip(shown.fields());
    old.is_list() && old.len() != shown.len() && old.equals(edited)
        || with_stack(|| fields.any(|((old, edited), shown)| has_resized_rows([*old, *edited, *shown])))
}
