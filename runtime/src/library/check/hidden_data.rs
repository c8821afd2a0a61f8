//! What the view hides of an item. A new item that has the hidden data of an old one stems from that.

use crate::core::value::Value;
use crate::library::Machine;
use crate::library::origins::{Mark, Site, Trace};
use crate::library::terms::Type;
use crate::memory::with_stack;

/// `item` with blanks for what the view shows.
pub(super) fn hidden_data<'a>(item: &'a Site<'a>, trace: &Trace<'_, 'a>, machine: &Machine<'a>) -> Value<'a> {
    let (arena, parts) = (machine.arena, || item.parts(trace.other, machine).iter());
    let blanked = |parts: &mut dyn Iterator<Item = &'a Site<'a>>| {
        with_stack(|| Value::collected(parts.map(|part| hidden_data(part, trace, machine)), arena))
    };
    match machine.program.ty(item.ty) {
        _ if item.has(Mark::Shown) => Value::NONE,
        _ if !item.has(Mark::Opened) => item.value,
        Type::Data(..) => {
            Value::Data(item.value.data().map_or(0, |data| data.0), blanked(&mut parts()).items(arena))
        }
        Type::List(_) => blanked(&mut parts().filter(|part| !part.has(Mark::InView))),
        Type::Text => {
            Value::collected(trace.texts.hidden(item.value.text(), &[]).into_iter().map(Value::Text), arena)
        }
        _ => item.value,
    }
}

/// Whether `new` differs from `old` only in its lists, as a group does that has got its first members.
pub(super) fn has_same_fields<'a>(old: Value<'a>, new: Value<'a>) -> bool {
    let fields = || old.fields().iter().zip(new.fields()).filter(|(old, _)| !old.is_list());
    fields().next().is_some() && fields().all(|(old, new)| old.equals(*new))
}
