//! The one change between two values, as the letters that it replaces.
//!
//! If a source and its view have the same one, the source has lost just what the user has struck out.

use crate::core::value::Value;
use crate::memory::Arena;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Retyping<'a> {
    /// The bytes before and after. A flag has none.
    letters: [&'a [u8]; 2],
    /// The leaf is a text, and no number or flag.
    pub is_text: bool,
}

impl<'a> Retyping<'a> {
    /// `None` unless the values differ in just one text, integer or flag.
    pub fn between(sides: [Value<'_>; 2], arena: &'a Arena) -> Option<Self> {
        let scratch = Arena::new();
        let (letters, is_text) = match sole_change(sides, &scratch)? {
            [Value::Text(old), Value::Text(new)] => (middles([old, new], arena), true),
            [Value::Int(old), Value::Int(new)] => {
                (middles([&{ old.0 }.to_string(), &{ new.0 }.to_string()], arena), false)
            }
            [Value::Data(_, []), Value::Data(_, [])] => {
                return Some(Self { letters: [&[]; 2], is_text: false });
            }
            _ => return None,
        };
        (letters[0] != letters[1]).then_some(Self { letters, is_text })
    }

    pub fn is_like(self, other: Self) -> bool {
        self.letters == other.letters
    }
}

/// The texts, less what both begin and end with.
fn middles<'a>(texts: [&str; 2], arena: &'a Arena) -> [&'a [u8]; 2] {
    let [old, new] = texts.map(str::as_bytes);
    let front = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let back = old[front..].iter().rev().zip(new[front..].iter().rev()).take_while(|(a, b)| a == b).count();
    [old, new].map(|text| &*arena.alloc_slice_copy(&text[front..text.len() - back]))
}

/// The smallest parts that hold every difference.
fn sole_change<'a>(mut sides: [Value<'a>; 2], arena: &'a Arena) -> Option<[Value<'a>; 2]> {
    loop {
        let [old, new] = sides.map(Value::settled);
        sides = match (old, new) {
            (Value::Data(tag, olds @ [_, ..]), Value::Data(new_tag, news)) if tag == new_tag => {
                only_unequal(olds.iter().zip(news).map(|(old, new)| Some([*old, *new])))?
            }
            _ if !old.is_list() => return Some([old, new]),
            _ if old.len() != new.len() || old.is_empty() => return None,
            _ => match (old.table(), new.table().and_then(|table| table.overlay())) {
                (_, Some(overlay)) if overlay.base.is(old, 0) => only_unequal(
                    overlay.patches().into_iter().map(|own| Some([old.find(own.key)?, own.value?])),
                )?,
                (Some(_), _) => {
                    only_unequal(new.iter().map(|own| Some([old.find(own.half(0))?, own.half(1)])))?
                }
                (None, _) => changed_items([old, new], arena)?,
            },
        };
    }
}

/// A `None` among the `pairs` stands for a part that only one side has.
fn only_unequal<'a>(pairs: impl Iterator<Item = Option<[Value<'a>; 2]>>) -> Option<[Value<'a>; 2]> {
    let mut unequal = pairs.filter(|pair| pair.is_none_or(|[old, new]| !old.equals(new)));
    unequal.next()?.filter(|_| unequal.next().is_none())
}

/// It halves the lists, as whole stretches are quick to compare.
fn changed_items<'a>([old, new]: [Value<'a>; 2], arena: &'a Arena) -> Option<[Value<'a>; 2]> {
    let is_same = |start, end| old.slice(start..end, arena).equals(new.slice(start..end, arena));
    let (mut start, mut end) = (0, old.len());
    while end - start > 1 {
        let middle = start.midpoint(end);
        if is_same(start, middle) {
            start = middle;
        } else {
            end = is_same(middle, end).then_some(middle)?;
        }
    }
    only_unequal(std::iter::once(Some([old.at(start), new.at(start)])))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_numeral_in_a_text_is_retyped_like_its_number() {
        let arena = Arena::new();
        let between = |sides| Retyping::between(sides, &arena).unwrap();
        let shown = between([80, 443].map(Value::from_int));
        assert!(shown.is_like(between(["port = 80 # web", "port = 443 # web"].map(Value::Text))));
        assert!(!shown.is_like(between(["port = 80 # web", "port = 443"].map(Value::Text))));
    }

    #[test]
    fn only_one_changed_item_counts() {
        let arena = Arena::new();
        let list = |changed: &[usize]| {
            Value::collected((0..7).map(|at| Value::from_bool(changed.contains(&at))), &arena)
        };
        for (first, second) in (0..7).flat_map(|first| (0..7).map(move |second| (first, second))) {
            assert_eq!(
                Retyping::between([list(&[]), list(&[first, second])], &arena).is_some(),
                first == second
            );
        }
        assert!(Retyping::between([list(&[3]), list(&[3])], &arena).is_none());
    }
}
