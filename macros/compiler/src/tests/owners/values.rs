//! Generated values, and their parts.

use fastrand::Rng;
use synbit_runtime::Arena;
use synbit_runtime::program::{Program, Step, Type, TypeId};
use synbit_runtime::value::Value;

pub const MARK: char = '§';

/// An opaque value that has `==` and no hash.
#[derive(PartialEq)]
struct Day(u32);

/// Hands out numbers that occur once.
pub struct Names {
    pub rng: Rng,
    pub last: u32,
}

impl Names {
    pub fn number(&mut self) -> u32 {
        self.last += 1;
        self.last
    }

    pub fn marker(&mut self) -> String {
        format!("{MARK}{}{MARK}", self.number())
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }
}

/// A value whose ids and texts are all new. Each field `secret` holds a marker.
pub fn sample<'a>(
    program: &Program<'a>,
    (field, ty): (&str, TypeId),
    depth: usize,
    names: &mut Names,
    arena: &'a Arena,
) -> Value<'a> {
    match program.ty(ty) {
        Type::Text if field == "secret" => Value::Text(arena.alloc_str(&names.marker())),
        Type::Text => Value::Text(arena.alloc_str(&format!("t{}", names.number()))),
        Type::List(item) => {
            let len = names.rng.usize(..=2 * depth.min(3));
            let mut items: Vec<_> =
                (0..len).map(|_| sample(program, ("", item), depth - 1, names, arena)).collect();
            // It may be a map, whose keys differ.
            if program
                .ty(item)
                .fields(0)
                .first()
                .is_some_and(|key| key.0 == "0" && matches!(program.ty(key.1), Type::Data(..)))
            {
                items.truncate(1);
            }
            Value::list(&items, arena)
        }
        Type::Data(_, _, variants) => {
            // Most flags are set, so that filters and breaks leave something to edit.
            let tag = names.rng.usize(..variants.len() + 2).min(variants.len() - 1);
            let fields = variants[tag].1.iter().map(|&field| sample(program, field, depth, names, arena));
            Value::Data(tag as u32, arena.alloc_slice_copy(&fields.collect::<Vec<_>>()))
        }
        Type::Opaque(_) => Value::Opaque(arena.alloc(Day(names.number()))),
        _ => Value::from_int(names.number().into()),
    }
}

pub fn show(value: Value<'_>) -> String {
    let all = |parts: &mut dyn Iterator<Item = Value<'_>>| parts.map(show).collect::<Vec<_>>().join(", ");
    match value.settled() {
        Value::Text(text) => format!("{text:?}"),
        Value::Data(tag, fields) => format!("{tag}({})", all(&mut fields.iter().copied())),
        Value::Opaque(day) => {
            format!("Day({})", day.as_any().downcast_ref().map_or(0, |Day(day)| *day))
        }
        other => {
            other.int().map_or_else(|| format!("[{}]", all(&mut other.iter())), |number| number.to_string())
        }
    }
}

#[derive(Clone)]
pub struct Part<'a> {
    pub path: Vec<Step>,
    /// It is empty for an item.
    pub field: &'a str,
    pub ty: TypeId,
    pub value: Value<'a>,
}

impl Part<'_> {
    pub fn is_item(&self) -> bool {
        matches!(self.path.last(), Some(Step::Item(_)))
    }

    pub fn is_within(&self, whole: &Self) -> bool {
        self.path.starts_with(&whole.path)
    }

    /// The path to the list or the record that has it.
    pub fn above(&self) -> &[Step] {
        &self.path[..self.path.len().saturating_sub(1)]
    }
}

/// All parts of `value`, level by level.
pub fn parts<'a>(program: &Program<'a>, value: Value<'a>, ty: TypeId) -> Vec<Part<'a>> {
    let (mut parts, mut next) = (vec![Part { path: Vec::new(), field: "", ty, value }], 0);
    while let Some(whole) = parts.get(next).cloned() {
        let part = |step, field, value| Part {
            path: [&whole.path[..], &[step]].concat(),
            field,
            ty: program.part_type(whole.ty, step),
            value,
        };
        parts.extend((0..).zip(whole.value.iter()).map(|(index, item)| part(Step::Item(index), "", item)));
        if let Some((tag, values)) = whole.value.data() {
            let fields = (0..).zip(program.ty(whole.ty).fields(tag)).zip(values);
            parts
                .extend(fields.map(|((index, field), value)| part(Step::Field(tag, index), field.0, *value)));
        }
        next += 1;
    }
    parts
}

pub fn with_part<'a>(whole: Value<'a>, path: &[Step], part: Value<'a>, arena: &'a Arena) -> Value<'a> {
    let Some((&step, rest)) = path.split_first() else { return part };
    whole.with_part(step, with_part(whole.part(step, arena).unwrap(), rest, part, arena), arena)
}

pub fn without_item<'a>(whole: Value<'a>, item: &Part<'a>, arena: &'a Arena) -> Value<'a> {
    let list = item.above().iter().fold(whole, |whole, &step| whole.part(step, arena).unwrap());
    let others = (0..).zip(list.iter()).filter(|(index, _)| item.path.last() != Some(&Step::Item(*index)));
    with_part(whole, item.above(), Value::collected(others.map(|(_, other)| other), arena), arena)
}

/// `whole` with `item` somewhere in its `list`.
pub fn with_item<'a>(
    whole: Value<'a>,
    list: &Part<'a>,
    item: Value<'a>,
    rng: &mut Rng,
    arena: &'a Arena,
) -> Value<'a> {
    let mut items: Vec<_> = list.value.iter().collect();
    items.insert(rng.usize(..=items.len()), item);
    with_part(whole, &list.path, Value::list(&items, arena), arena)
}
