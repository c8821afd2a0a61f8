//! Random values, and random edits of values.

use fastrand::Rng;
use synbit_runtime::Arena;
use synbit_runtime::value::Value;

use crate::core_lang::{Type, TypeId, Types};

const TEXTS: &[&str] = &["", "a", "b", "é", " a ", "a,b", "1", "07", "a=1", "a b", "a\nb\n", ",", "x\r\n"];

/// Any value of the type, or else one that mostly keeps to `model`.
pub fn value<'a>(
    ty: TypeId,
    model: Option<Value<'a>>,
    types: &Types,
    rng: &mut Rng,
    arena: &'a Arena,
) -> Value<'a> {
    let model = model.filter(|_| rng.usize(..6) > 0);
    match (&types[ty], model) {
        (Type::List(item), _) => {
            let mut models: Vec<_> = model.iter().flat_map(|list| list.iter()).map(Some).collect();
            models.retain(|_| rng.usize(..6) > 0);
            for _ in 0..rng.usize(..if model.is_some() { 2 } else { 5 }) {
                models.insert(rng.usize(..=models.len()), None);
            }
            if rng.usize(..6) == 0 {
                rng.shuffle(&mut models);
            }
            let items: Vec<_> =
                models.into_iter().map(|model| value(*item, model, types, rng, arena)).collect();
            Value::list(&items, arena)
        }
        (Type::Data(data), _) => {
            let (tag, models) =
                model.and_then(Value::data).unwrap_or((rng.u32(..data.variants.len() as u32), &[]));
            let fields = data.variants[tag as usize].fields.iter().enumerate();
            let fields: Vec<_> = fields
                .map(|(at, field)| value(field.ty, models.get(at).copied(), types, rng, arena))
                .collect();
            Value::Data(tag, arena.alloc_slice_copy(&fields))
        }
        (_, Some(model)) => model,
        (Type::Int(int), _) if int.max < 256 && rng.usize(..12) == 0 => {
            Value::from_int(rng.i128(int.min..=int.max))
        }
        (Type::Int(int), _) => Value::from_int(rng.i128(int.min.max(-3)..6)),
        _ => Value::Text(TEXTS[rng.usize(..TEXTS.len())]),
    }
}
