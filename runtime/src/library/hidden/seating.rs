//! What stands in a place once a move has changed the record that belongs there.

use super::variants::carried;
use crate::core::value::{Hold, Open, Value};
use crate::core::{Outcome, Want};
use crate::library::Machine;
use crate::library::fresh::{fresh, fresh_from, padded};
use crate::library::terms::{Align, DataKind, Hole, Keyed, Type, TypeId};
use crate::memory::with_stack;

/// The `old` record, switched to the variant that stands in the place of `keyed`.
pub(super) fn in_variant_of<'a>(
    machine: &mut Machine<'a>,
    keyed: &Keyed<'a>,
    old: Value<'a>,
) -> Outcome<Value<'a>> {
    let tag = machine.read(keyed.record)?.data().map_or(0, |(tag, _)| tag);
    if old.data().is_none_or(|(own, _)| own == tag) {
        return Ok(old);
    }
    let blank = machine.blank(keyed.ty, tag);
    Ok(carried(machine, old, blank, keyed.ty, Hole::NONE))
}

/// The `old` record in its new place, whose filter may change the fields that it reads. Lists stay.
pub(crate) fn yielding<'a>(machine: &Machine<'a>, old: Value<'a>, ty: TypeId, want: &Want<'a>) -> Value<'a> {
    let Some((tag, fields)) = old.data() else { return old };
    let field = |(value, &(_, ty)): (&Value<'a>, &(_, TypeId))| yielding_field(machine, *value, ty, want);
    Value::Data(
        tag,
        machine.arena.alloc_slice_fill_iter(fields.iter().zip(machine.program.ty(ty).fields(tag)).map(field)),
    )
}

fn yielding_field<'a>(machine: &Machine<'a>, old: Value<'a>, ty: TypeId, want: &Want<'a>) -> Value<'a> {
    match machine.program.ty(ty) {
        Type::List(_) => old,
        Type::Data(DataKind::Struct | DataKind::Tuple, ..) => with_stack(|| yielding(machine, old, ty, want)),
        _ => {
            let open = Open { ty, fallback: old, hold: Hold::Moved, depth: 0, trace: None, at: want.at() };
            Value::Open(machine.arena.alloc(open))
        }
    }
}

/// A `new` record, with the `old` one's values wherever `put` has not written yet.
pub(super) fn filled_from<'a>(
    machine: &Machine<'a>,
    new: Value<'a>,
    old: Value<'a>,
    ty: TypeId,
    want: &Want<'a>,
) -> Value<'a> {
    let (Some((tag, news)), Some((old_tag, olds))) = (new.data(), old.data()) else { return new };
    if new.is_open() {
        return yielding(machine, old, ty, want);
    } else if tag != old_tag {
        return new;
    }
    let field = |((&new, &old), &(_, ty)): ((&Value<'a>, &Value<'a>), &(_, TypeId))| match new {
        _ if new.is_open() => yielding_field(machine, old, ty, want),
        // A pattern has padded it.
        _ if new.iter().any(Value::is_open) && old.len() >= new.len() => old,
        _ => with_stack(|| filled_from(machine, new, old, ty, want)),
    };
    let fields = news.iter().zip(olds).zip(machine.program.ty(ty).fields(tag));
    Value::Data(tag, machine.arena.alloc_slice_fill_iter(fields.map(field)))
}

/// A new record of the same variant as `record`, made as its list makes new items.
pub(super) fn stranger<'a>(
    machine: &mut Machine<'a>,
    record: Value<'a>,
    ty: TypeId,
    site: Option<&'a Site<'a>>,
    want: &Want<'a>,
) -> Outcome<Value<'a>> {
    let tag = record.data().map_or(0, |(tag, _)| tag);
    if let Some(site) = site {
        let new_item = |machine: &mut Machine<'a>| match site.align {
            Some(_) => fresh(machine, site.fresh, ty, site.shown),
            None => {
                let list = padded(machine, Value::EMPTY, 1, site.fresh, site.ty, site.shown)?;
                Ok(list.item(0).unwrap_or(record))
            }
        };
        let item = machine.in_frame(site.frame, new_item)?;
        if item.data().is_some_and(|(own, _)| own == tag) {
            return Ok(renewed(machine, item));
        }
    }
    let blank = machine.blank(ty, tag);
    fresh_from(machine, blank, Hole::NONE, ty, *want).map(|fresh| renewed(machine, fresh))
}

fn renewed<'a>(machine: &Machine<'a>, fresh: Value<'a>) -> Value<'a> {
    let Value::Open(open) = fresh else { return fresh };
    machine.unfolded(Value::Open(machine.arena.alloc(Open { hold: Hold::Renewed, ..*open })))
}

/// The innermost list whose item `put` is in, and how to make a new item for it.
pub(crate) struct Site<'a> {
    pub frame: &'a [Value<'a>],
    pub fresh: Hole,
    /// The type that the hole makes: an item for a traversal, and a list for a recursion.
    pub ty: TypeId,
    pub shown: Want<'a>,
    /// How a traversal pairs its items. A recursion has no such choice.
    pub align: Option<Align>,
}
