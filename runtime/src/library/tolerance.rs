//! What `apply` accepts beyond `put`. It wants only the parts of the view that the user changed, and a step that
//! stores such a part in another form excuses its place from the later checks.

use super::Machine;
use super::terms::Program;
use crate::core::value::{At, Value};
use crate::core::{Mask, Want};
use crate::memory::with_stack;

#[derive(Default)]
pub struct Tolerance<'a> {
    pub(crate) is_on: bool,
    /// `put` is making a new item.
    pub(crate) is_adding: bool,
    /// An attempt that is undone takes its own back.
    pub(super) excuses: Vec<(At<'a>, Excuse)>,
    /// The places that are `write_only`.
    pub(crate) unread: Vec<At<'a>>,
}

/// Why a place may read back differently.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Excuse {
    /// It is stored in its normal form.
    Normalized,
    /// An item has left its list there.
    Left,
    /// It is a count, for which items have come or gone. It is the lists that may differ then, and not the count.
    Recounted,
}

impl<'a> Tolerance<'a> {
    pub(super) fn covers(&self, at: At<'a>, program: &Program<'a>) -> bool {
        let excused = self.excuses.iter().rev().filter(|own| own.1 != Excuse::Recounted).map(|own| &own.0);
        self.is_on && is_within(at, excused.chain(&self.unread), program)
    }

    pub(crate) fn is_unread(&self, at: At<'a>, program: &Program<'a>) -> bool {
        is_within(at, self.unread.iter(), program)
    }

    /// The first place with this excuse.
    pub(crate) fn find(&self, excuse: Excuse) -> Option<At<'a>> {
        self.excuses.iter().find(|own| own.1 == excuse).map(|own| own.0)
    }
}

fn is_within<'w, 'a: 'w>(
    at: At<'a>,
    mut wholes: impl Iterator<Item = &'w At<'a>>,
    program: &Program<'a>,
) -> bool {
    let path = at.path(program);
    wholes.any(|whole| path.starts_with(&whole.path(program)))
}

/// Whether the view may read back differently at `at`. In `apply` it may from now on.
#[inline]
pub(crate) fn tolerates<'a>(machine: &mut Machine<'a>, at: At<'a>) -> bool {
    excuse(machine, at, Excuse::Normalized)
}

#[inline]
pub(crate) fn excuse<'a>(machine: &mut Machine<'a>, at: At<'a>, excuse: Excuse) -> bool {
    let tolerance = &mut machine.library.tolerance;
    tolerance.excuses.extend(tolerance.is_on.then_some((at, excuse)));
    tolerance.is_on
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
