//! Values and places as Rust writes them. The types of the program stand in for `Debug`.

use crate::core::value::Value;
use crate::library::primitives::by_keys;
use crate::library::terms::{DataKind, FloatType, Program, Type, TypeId};
use crate::memory::Arena;

/// What lies deeper, or later in a list, is left out.
const DEPTH: usize = 8;
const ITEMS: usize = 8;

pub(super) fn shown(program: &Program<'_>, value: Value<'_>, ty: TypeId) -> String {
    abridged(program, value, ty, DEPTH)
}

fn abridged(program: &Program<'_>, value: Value<'_>, ty: TypeId, depth: usize) -> String {
    match (program.ty(ty), value.settled()) {
        _ if depth == 0 => "..".into(),
        (Type::Char, _) => {
            format!("{:?}", value.int().and_then(|code| char::from_u32(code as u32)).unwrap_or_default())
        }
        (_, Value::Int(number)) => { number.0 }.to_string(),
        (_, Value::Huge(number)) => { number.0 }.to_string(),
        (Type::Float(FloatType::F32), Value::Float(number)) => format!("{:?}", number as f32),
        (_, Value::Float(number)) => format!("{number:?}"),
        (_, Value::Text(text)) => format!("{text:?}"),
        (Type::List(item), list) => {
            let arena = Arena::new();
            let items = if list.table().is_some() { by_keys(list.entries(), &arena) } else { list };
            let front = items.iter().take(ITEMS).map(|own| abridged(program, own, item, depth - 1));
            format!(
                "[{}]",
                front.chain((list.len() > ITEMS).then(|| "..".into())).collect::<Vec<_>>().join(", ")
            )
        }
        (Type::Data(kind, _, variants), Value::Data(tag, fields)) => {
            let (variant, name) =
                (variants[tag as usize], if kind == DataKind::Tuple { "" } else { variants[tag as usize].0 });
            let is_named = variant.1.first().is_some_and(|field| field.0 != "0");
            let field = |(own, &(name, ty)): (&Value<'_>, &(&str, TypeId))| {
                let text = abridged(program, *own, ty, depth - 1);
                if is_named { format!("{name}: {text}") } else { text }
            };
            let parts = fields.iter().zip(variant.1).map(field).collect::<Vec<_>>().join(", ");
            match (is_named, fields.is_empty() && kind != DataKind::Tuple) {
                (true, _) => format!("{name} {{ {parts} }}"),
                (_, true) => name.into(),
                _ => format!("{name}({parts})"),
            }
        }
        (Type::Opaque(name), _) => format!("<{name}>"),
        _ => "..".into(),
    }
}
