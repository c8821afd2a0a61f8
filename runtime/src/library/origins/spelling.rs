//! Finds the numerals of the source that a number is the weighted sum of.

use super::Span;
use super::origin::{Origin, Traced};
use super::stretches::Locator;
use crate::core::value::Value;
use crate::library::primitives::Role;

/// A sum that is nested deeper is a running total, and no notation.
const DEEPEST_SUM: usize = 12;
const LONGEST_NUMERAL: usize = 40;

#[derive(Clone, Copy)]
pub(crate) struct Numeral {
    pub span: Span,
    pub notation: Notation,
    pub value: i128,
    pub weight: i128,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    Digits(u32),
    BigEndian,
    LittleEndian,
}

impl Notation {
    fn read(self, bytes: &[u8]) -> Option<i128> {
        let digit = |sum: i128, byte: &u8| sum.checked_mul(256).map(|sum| sum + i128::from(*byte));
        match self {
            Self::Digits(radix) => i128::from_str_radix(str::from_utf8(bytes).ok()?, radix).ok(),
            Self::BigEndian => bytes.iter().try_fold(0, digit),
            Self::LittleEndian => bytes.iter().rev().try_fold(0, digit),
        }
    }
}

impl<'a> Locator<'_, 'a> {
    /// Adds the numerals of `number`, and says whether it has no other part that stems from the source.
    pub fn numerals(&mut self, number: Traced<'a>, found: &mut Vec<Numeral>) -> bool {
        self.add_numerals(number, 1, DEEPEST_SUM, found)
    }

    fn add_numerals(
        &mut self,
        number: Traced<'a>,
        weight: i128,
        depth: usize,
        found: &mut Vec<Numeral>,
    ) -> bool {
        let is_constant =
            |own: &Traced<'a>| matches!(own.unowned().origin, Origin::Nowhere | Origin::Near(_));
        let Some(value) = number.value.int().filter(|_| depth > 0) else { return false };
        let (role, operands) = match number.unowned().origin {
            Origin::Computed(computed) => (computed.role, computed.operands),
            _ => (Role::Other, &[][..]),
        };
        let mut parts = Vec::new();
        let is_sum = match (role, operands) {
            _ if is_constant(&number) => return true,
            (Role::Sum, _) => {
                operands.iter().filter(|own| !self.add_numerals(**own, weight, depth - 1, &mut parts)).count()
                    == 0
            }
            (Role::Product, &[a, b]) if is_constant(&a) || is_constant(&b) => {
                let [own, factor] = if is_constant(&a) { [b, a] } else { [a, b] };
                let weight = factor.value.int().and_then(|factor| factor.checked_mul(weight));
                weight.is_some_and(|weight| self.add_numerals(own, weight, depth - 1, &mut parts))
            }
            (_, [only]) if only.value.equals(number.value) && !matches!(only.value, Value::Text(_)) => {
                self.add_numerals(*only, weight, depth - 1, &mut parts)
            }
            _ => {
                let numeral = self.spans(number).and_then(|spans| self.numeral(&spans, value, weight));
                found.extend(numeral);
                return numeral.is_some();
            }
        };
        // Digits that a loop adds up are one numeral, which can grow.
        let spans: Vec<_> = parts.iter().map(|own| own.span).collect();
        match self.numeral(&spans, value, weight).filter(|_| is_sum && parts.len() > 1) {
            Some(whole) => found.push(whole),
            None => found.extend(parts),
        }
        is_sum
    }

    fn numeral(&self, spans: &[Span], value: i128, weight: i128) -> Option<Numeral> {
        let span =
            Span::around(spans.iter().copied()).filter(|span| (1..=LONGEST_NUMERAL).contains(&span.len()))?;
        let document = &self.documents[span.document];
        let mut notations = [Notation::Digits(10), Notation::BigEndian, Notation::LittleEndian];
        // The bytes of a zero read the same both ways, but the function has taken them in one order.
        notations.swap(1, if spans.is_sorted() { 1 } else { 2 });
        let notations = notations.into_iter().take(if document.is_string { 1 } else { 3 });
        let mut notations = notations.chain([16, 8, 2].map(Notation::Digits));
        let notation = notations.find(|own| own.read(&document.bytes[span.range()]) == Some(value))?;
        Some(Numeral { span, notation, value, weight })
    }
}
