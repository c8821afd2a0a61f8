//! How far a candidate's result is from an example's. It steers the search, and decides nothing.

use synbit_runtime::program::Step;
use synbit_runtime::value::{Hold, Open, Value};
use synbit_runtime::with_stack;

use super::log::Log;
use crate::core_lang::TypeId;
use crate::values::size;

/// Texts whose differing middles are longer than this are compared by length alone.
const LONGEST_EDIT: usize = 160;

/// What an example has where a candidate's result is open.
#[derive(Clone)]
pub struct Wish<'s> {
    /// An index into the births of its run.
    pub birth: usize,
    pub path: Vec<Step>,
    pub ty: TypeId,
    pub value: Value<'s>,
    pub fallback: Value<'s>,
    pub is_met: bool,
    /// The old data that stands here, or that the new value has replaced.
    pub old: Option<Value<'s>>,
}

pub struct Comparison<'l, 's> {
    /// The log of the run that gave the result.
    pub log: &'l Log<'s>,
    pub wishes: Vec<Wish<'s>>,
}

impl<'s> Comparison<'_, 's> {
    /// Zero just when `result` is `expected`, but for its new open parts.
    pub fn distance(&mut self, result: Value<'s>, expected: Value<'s>) -> usize {
        if let Value::Open(open @ &Open { trace: Some(trace), ty, fallback, .. }) = result {
            let (birth, path) = self.log.origin(trace);
            self.wishes.push(Wish {
                birth,
                path,
                ty,
                value: expected,
                fallback,
                is_met: fallback.equals(expected),
                old: (open.hold == Hold::Carried).then_some(fallback),
            });
            return 0;
        }
        match (result, expected) {
            (Value::Open(open), _) => self.distance(open.fallback, expected),
            (Value::Text(a), Value::Text(b)) => text_distance(a, b),
            (Value::Data(a, these), Value::Data(b, those)) if a == b => {
                with_stack(|| self.in_pairs(these, those))
            }
            (a, b) if a.is_list() => {
                with_stack(|| self.of_lists(&a.iter().collect::<Vec<_>>(), &b.iter().collect::<Vec<_>>()))
            }
            (a, b) if a.equals(b) => 0,
            (a, b) => size(a).max(size(b)),
        }
    }

    fn in_pairs(&mut self, these: &[Value<'s>], those: &[Value<'s>]) -> usize {
        these.iter().zip(those).map(|(a, b)| self.distance(*a, *b)).sum()
    }

    /// The longer list's surplus is taken to lie just before their common end.
    fn of_lists(&mut self, these: &[Value<'s>], those: &[Value<'s>]) -> usize {
        if these.len() == those.len() {
            return self.in_pairs(these, those);
        }
        let common_end =
            these.iter().rev().zip(those.iter().rev()).take_while(|(a, b)| a.equals(**b)).count();
        let (these, those) = (&these[..these.len() - common_end], &those[..those.len() - common_end]);
        let paired = these.len().min(those.len());
        self.in_pairs(these, those)
            + these[paired..].iter().chain(&those[paired..]).map(|item| size(*item)).sum::<usize>()
    }
}

/// The two texts without their common start and end, and the length of that start.
pub fn differing_middles<'x>(a: &'x str, b: &'x str) -> (usize, [&'x str; 2]) {
    let common = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum::<usize>()
    };
    let start = common(&mut a.chars().zip(b.chars()));
    let end = common(&mut a[start..].chars().rev().zip(b[start..].chars().rev()));
    (start, [a, b].map(|text| &text[start..text.len() - end]))
}

fn text_distance(a: &str, b: &str) -> usize {
    if a == b {
        return 0;
    }
    match differing_middles(a, b).1 {
        [a, b] if a.len().max(b.len()) <= LONGEST_EDIT => strsim::levenshtein(a, b),
        [a, b] => a.len().max(b.len()),
    }
}
