//! The usual edits of a view: each field of its first row, each other variant, and each list.

use super::text::shown;
use crate::core::value::Value;
use crate::library::maps::indexed;
use crate::library::primitives::by_keys;
use crate::library::terms::{Program, Step, Type, TypeId};
use crate::library::views::field_place;
use crate::memory::Arena;

/// A recursive view is edited only so far down.
const DEPTH: usize = 8;
const KEY: &str = "id";

pub struct UsualEdit<'a> {
    pub name: String,
    pub view: Value<'a>,
    /// It changes one field, and neither adds, removes nor moves an item.
    pub is_of_a_field: bool,
}

struct Editor<'e, 'a> {
    program: &'e Program<'a>,
    arena: &'a Arena,
}

pub fn usual_edits<'a>(program: &Program<'a>, view: Value<'a>, arena: &'a Arena) -> Vec<UsualEdit<'a>> {
    Editor { program, arena }.edits(view, program.functions[0].result, "view", DEPTH)
}

impl<'a> Editor<'_, 'a> {
    /// Each has the edited `value` for its view.
    fn edits(&self, value: Value<'a>, ty: TypeId, place: &str, depth: usize) -> Vec<UsualEdit<'a>> {
        let assignment = |view| UsualEdit {
            name: format!("{place} = {}", shown(self.program, view, ty)),
            view,
            is_of_a_field: true,
        };
        match (self.program.ty(ty), value.data()) {
            _ if depth == 0 => Vec::new(),
            (Type::List(item), _) if value.table().is_some() => self.of_map(value, item, place, depth),
            (Type::List(item), _) => self.of_list(value, item, place, depth),
            (own @ Type::Data(_, _, variants), Some((tag, fields))) => {
                let mut edits = Vec::new();
                for ((index, field), &(name, field_type)) in (0..).zip(fields).zip(own.fields(tag)) {
                    // Another key is another row, which the edits of the list show.
                    if name != KEY || !place.ends_with(']') {
                        let inner =
                            self.edits(*field, field_type, &field_place(place, own, tag, index), depth - 1);
                        let whole = |part| value.with_part(Step::Field(tag, index), part, self.arena);
                        edits.extend(
                            inner.into_iter().map(|edit| UsualEdit { view: whole(edit.view), ..edit }),
                        );
                    }
                }
                let others = (0..variants.len() as u32).filter(|&other| other != tag);
                edits.extend(others.filter_map(|other| self.variant(ty, other, DEPTH)).map(assignment));
                edits
            }
            _ => Vec::from_iter(self.changed(value, ty).map(assignment)),
        }
    }

    fn of_list(&self, list: Value<'a>, ty: TypeId, place: &str, depth: usize) -> Vec<UsualEdit<'a>> {
        let (arena, len) = (self.arena, list.len());
        let edit = |name, view| UsualEdit { name, view, is_of_a_field: false };
        let with_front = |front: &[Value<'a>], replaced| {
            Value::list(front, arena).join(list.slice(replaced..len, arena), arena)
        };
        let mut edits = Vec::new();
        if let Some(first) = list.item(0) {
            let inner = self.edits(first, ty, &format!("{place}[0]"), depth - 1).into_iter();
            edits.extend(inner.map(|own| UsualEdit { view: with_front(&[own.view], 1), ..own }));
            edits.push(edit(format!("remove {place}[0]"), with_front(&[], 1)));
        }
        edits.extend(self.new_item(list, ty).map(|item| {
            let name = format!("add {place}[{len}] = {}", shown(self.program, item, ty));
            edit(name, list.join(Value::list(&[item], arena), arena))
        }));
        if len > 1 && !list.at(0).equals(list.at(1)) {
            edits.push(edit(
                format!("swap {place}[0] and {place}[1]"),
                with_front(&[list.at(1), list.at(0)], 2),
            ));
        }
        edits
    }

    /// Its first entry is the one with the least key, so that each run edits the same.
    fn of_map(&self, map: Value<'a>, entry_type: TypeId, place: &str, depth: usize) -> Vec<UsualEdit<'a>> {
        let (arena, entries) = (self.arena, by_keys(map.entries(), self.arena));
        let [key_type, value_type] =
            [0, 1].map(|half| self.program.part_type(entry_type, Step::Field(0, half)));
        let at = |entry: Value<'a>| format!("{place}[{}]", shown(self.program, entry.half(0), key_type));
        let with = |key: Value<'a>, value: Option<Value<'a>>| {
            let replaced = |own: Value<'a>| {
                if own.half(0).equals(key) { Some(Value::pair(key, value?, arena)) } else { Some(own) }
            };
            let added = value.filter(|_| map.find(key).is_none()).map(|value| Value::pair(key, value, arena));
            indexed(Value::collected(map.entries().iter().filter_map(replaced).chain(added), arena), arena)
        };
        let mut edits = Vec::new();
        if let Some(first) = entries.item(0) {
            let inner = self.edits(first.half(1), value_type, &at(first), depth - 1).into_iter();
            edits.extend(inner.map(|own| UsualEdit { view: with(first.half(0), Some(own.view)), ..own }));
            edits.push(UsualEdit {
                name: format!("remove {}", at(first)),
                view: with(first.half(0), None),
                is_of_a_field: false,
            });
        }
        let column = |half| Value::collected(entries.iter().map(|entry| entry.half(half)), arena);
        let new = self
            .new_item(column(0), key_type)
            .filter(|key| map.find(*key).is_none())
            .zip(self.new_item(column(1), value_type));
        edits.extend(new.map(|(key, value)| UsualEdit {
            name: format!(
                "add {} = {}",
                at(Value::pair(key, value, arena)),
                shown(self.program, value, value_type)
            ),
            view: with(key, Some(value)),
            is_of_a_field: false,
        }));
        edits
    }

    /// A text that ends in a digit may have to stay a number.
    fn changed(&self, leaf: Value<'a>, ty: TypeId) -> Option<Value<'a>> {
        Some(match (self.program.ty(ty), leaf.settled()) {
            (Type::Int(int), _) => {
                Value::from_int(leaf.int().map(|own| if own < int.max { own + 1 } else { own - 1 })?)
            }
            (Type::Char, _) => Value::from_char(if leaf.equals(Value::from_char('x')) { 'y' } else { 'x' }),
            (_, Value::Float(number)) => Value::Float(number + 1.0),
            (_, Value::Text(text)) => Value::Text(self.arena.alloc_str(&match text.as_bytes().last() {
                Some(digit @ b'0'..=b'9') => format!(
                    "{}{}",
                    &text[..text.len() - 1],
                    if *digit == b'9' { 8 } else { digit - b'0' + 1 }
                ),
                _ => format!("{text}!"),
            })),
            _ => return None,
        })
    }

    /// An item like the last of `list`, with a key and texts of its own.
    fn new_item(&self, list: Value<'a>, ty: TypeId) -> Option<Value<'a>> {
        let Some(last) = list.last() else { return self.sample(ty, DEPTH) };
        let greatest = |part: &dyn Fn(Value<'a>) -> Option<Value<'a>>| {
            list.iter().filter_map(|item| part(item)?.int()).max()
        };
        let renewed = |own: Value<'a>, ty| match own.settled() {
            Value::Text(text) if !text.ends_with(|letter: char| letter.is_ascii_digit()) => {
                Some(Value::Text("new"))
            }
            Value::Text(_) => self.changed(own, ty),
            _ => Some(own),
        };
        let Some((tag, fields)) = last.data() else {
            return greatest(&Some)
                .map_or_else(|| renewed(last, ty), |most| self.changed(Value::from_int(most), ty));
        };
        let field =
            |((index, own), &(name, ty)): ((u32, &Value<'a>), &(&str, TypeId))| match greatest(&|item| {
                item.part(Step::Field(tag, index), self.arena)
            })
            .filter(|_| name == KEY)
            {
                Some(most) => self.changed(Value::from_int(most), ty),
                None if own.is_list() && own.table().is_none() => Some(Value::EMPTY),
                None => renewed(*own, ty),
            };
        let fields =
            (0..).zip(fields).zip(self.program.ty(ty).fields(tag)).map(field).collect::<Option<Vec<_>>>()?;
        Some(Value::Data(tag, self.arena.alloc_slice_copy(&fields)))
    }

    /// A value where there is none to go by. An opaque type has none.
    fn sample(&self, ty: TypeId, depth: usize) -> Option<Value<'a>> {
        match self.program.ty(ty) {
            Type::Int(_) => Some(Value::from_int(1)),
            Type::Float(_) => Some(Value::Float(1.0)),
            Type::Char => Some(Value::from_char('x')),
            Type::Text => Some(Value::Text("new")),
            Type::List(_) => Some(Value::EMPTY),
            Type::Data(_, zero, _) => self.variant(ty, zero, depth.checked_sub(1)?),
            Type::Opaque(_) => None,
        }
    }

    fn variant(&self, ty: TypeId, tag: u32, depth: usize) -> Option<Value<'a>> {
        let fields = self.program.ty(ty).fields(tag).iter().map(|field| self.sample(field.1, depth));
        Some(Value::Data(tag, self.arena.alloc_slice_copy(&fields.collect::<Option<Vec<_>>>()?)))
    }
}
