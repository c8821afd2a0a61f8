//! An opaque type has no zero, so a new part of the source can be left without a value.

use super::Machine;
use super::terms::Type;
use crate::core::value::{At, Value};
use crate::core::{Fail, Failure, Outcome};
use crate::error::ErrorKind;

/// Fails if a part of `source` lacks a value.
pub(super) fn find_absent<'a>(machine: &mut Machine<'a>, source: Value<'a>) -> Outcome {
    let mut pending: Vec<_> =
        machine.program.source_parts(source).into_iter().map(|(part, ty)| (part, ty, At::VIEW, "")).collect();
    while let Some((value, id, at, field)) = pending.pop() {
        match (value, machine.program.ty(id)) {
            (Value::Open(open), _) => pending.push((open.fallback, id, open.at, field)),
            (Value::Data(tag, fields), ty) => {
                for (&value, &(name, ty)) in fields.iter().zip(ty.fields(tag)).rev() {
                    pending.push((value, ty, at, if name.parse::<u32>().is_ok() { field } else { name }));
                }
            }
            _ if value.is_borrowed() => {}
            (Value::Absent(_), Type::Opaque(name)) if starts_empty(name) => {}
            (Value::Absent(_), ty) => return Err(missing(machine, ty, at, field)),
            (list, Type::List(ty)) => {
                let items = list.pieces().filter(|piece| !piece.is_borrowed()).flat_map(Value::iter);
                pending.extend(items.map(|item| (item, ty, at, field)));
            }
            _ => {}
        }
    }
    Ok(())
}

/// The containers of std are empty when they are new, also where a lens only carries them. Their codec makes one.
fn starts_empty(name: &str) -> bool {
    match name.split_once('<') {
        Some(("Cow" | "Box" | "Rc" | "Arc", target)) => target == "str>" || target.starts_with('['),
        Some(("HashMap" | "BTreeMap" | "HashSet" | "BTreeSet" | "VecDeque" | "PhantomData", _)) => true,
        _ => false,
    }
}

fn missing<'a>(machine: &mut Machine<'a>, ty: Type<'a>, at: At<'a>, field: &str) -> Fail {
    let name = if let Type::Opaque(name) = ty { name } else { "value" };
    let part = if field.is_empty() { "a hidden part".to_owned() } else { format!("the field `{field}`") };
    let reason = format!("needs a new `{name}` for {part}; add an example that shows which value it takes");
    let reason = machine.arena.alloc_str(&reason);
    machine.failure = Failure { kind: ErrorKind::MissingValue, at: Some(at), reason, ..Failure::default() };
    Fail
}
