//! The parts by which an item can be recognized.

use crate::core::value::Value;
use crate::memory::Arena;

/// An item is looked into no further than this.
const DEPTH: usize = 4;
pub(super) const MOST_LEAVES: usize = 64;

/// A part of an item.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    /// Stands for the path to it. All members of a list have one place.
    pub place: u32,
    pub value: Value<'a>,
    pub is_field: bool,
    /// It lies in a list, and so may have come from another item.
    pub is_member: bool,
}

/// The fields of `item` but for its `counter`, and the leaves within those. A text is its own one leaf.
pub(super) fn parts(item: Value<'_>, counter: Option<u32>) -> Vec<Part<'_>> {
    let fields = (0..).zip(fields(item)).map(|(place, &value)| Part {
        place,
        value,
        is_field: true,
        is_member: false,
    });
    let mut parts: Vec<_> = fields.filter(|field| Some(field.place) != counter).collect();
    match item.settled() {
        Value::Data(..) => (0..parts.len()).for_each(|index| add_leaves(parts[index], DEPTH, &mut parts)),
        value @ Value::Text(_) => parts.push(Part { place: 0, value, is_field: false, is_member: false }),
        value => add_leaves(Part { place: 0, value, is_field: false, is_member: false }, DEPTH, &mut parts),
    }
    parts
}

fn add_leaves<'a>(whole: Part<'a>, depth: usize, parts: &mut Vec<Part<'a>>) {
    if depth == 0 || whole.value.is_carried() {
        return;
    }
    // A number in a list is a cell or a byte, which no one would know the list by.
    let members = whole.value.iter().take_while(|member| member.int().is_none()).map(|member| (0, member));
    for (index, value) in (0_u32..).zip(whole.value.fields().iter().copied()).chain(members) {
        if parts.len() >= MOST_LEAVES {
            return;
        }
        let place = whole.place.wrapping_add(1).wrapping_mul(0x9e37_79b1).wrapping_add(index);
        let part =
            Part { place, value, is_field: false, is_member: whole.is_member || whole.value.is_list() };
        match value.data().is_some() || value.is_list() {
            true => add_leaves(part, depth - 1, parts),
            false => parts.push(part),
        }
    }
}

/// A formatted text as the record of its parts.
pub(super) fn cut_up<'a>(mut text: &'a str, separators: &[&str], arena: &'a Arena) -> Value<'a> {
    let mut parts = Vec::new();
    for separator in separators {
        let (part, rest) = text.split_once(separator).unwrap_or((text, ""));
        parts.push(Value::Text(part));
        text = rest;
    }
    parts.push(Value::Text(text));
    // What every item has in common tells none from another.
    parts.retain(|part| !part.text().is_empty());
    Value::Data(0, arena.alloc_slice_copy(&parts))
}

/// The fields of an item, or of the record that it wraps.
pub(super) fn fields(item: Value<'_>) -> &[Value<'_>] {
    match item.fields() {
        [only] if !only.fields().is_empty() => only.fields(),
        fields => fields,
    }
}
