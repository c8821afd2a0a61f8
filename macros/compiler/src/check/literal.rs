//! Literals, and the constants of the number types.

use proc_macro2::Span;
use syn::Lit;
use synbit_synth::core_lang::{FloatType, IntType, Literal};

use super::tree::{Kind, Node, Operation};
use super::{Checker, Family, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::scope::Head;

impl Checker<'_, '_> {
    pub(super) fn literal(&mut self, literal: &Lit, negated: bool, expected: Ty) -> Result<Node> {
        let span = literal.span();
        let signed = |digits: &str| match (negated, digits.strip_prefix('-')) {
            (false, _) => digits.into(),
            (true, Some(positive)) => positive.into(),
            (true, None) => format!("-{digits}"),
        };
        let (kind, head) = match literal {
            Lit::Int(number) => {
                return self.number(
                    signed(number.base10_digits()),
                    number.suffix(),
                    Family::Int,
                    expected,
                    span,
                );
            }
            Lit::Float(number) => {
                return self.number(
                    signed(number.base10_digits()),
                    number.suffix(),
                    Family::Float,
                    expected,
                    span,
                );
            }
            Lit::ByteStr(bytes) => return self.bytes(&bytes.value(), expected, span),
            Lit::Str(text) => (Kind::Literal(Literal::Text(text.value())), Head::Text),
            Lit::Char(letter) => (Kind::Literal(Literal::Int(u32::from(letter.value()).into())), Head::Char),
            Lit::Byte(byte) => (Kind::Literal(Literal::Int(byte.value().into())), Head::Int(IntType::U8)),
            Lit::Bool(truth) => {
                (Kind::Apply(Operation::Construct(truth.value.into()), Vec::new()), Head::Bool)
            }
            _ => {
                return Err(Diagnostic::unsupported(
                    span,
                    "this kind of literal",
                    "use a string or a byte string",
                ));
            }
        };
        self.expect_shape(head, 0, expected, span)?;
        Ok(self.node(kind, expected, span))
    }

    pub(super) fn text(&mut self, text: String, span: Span) -> Node {
        let ty = self.plain(Head::Text);
        self.node(Kind::Literal(Literal::Text(text)), ty, span)
    }

    pub(super) fn bytes(&mut self, bytes: &[u8], expected: Ty, span: Span) -> Result<Node> {
        let byte = self.plain(Head::Int(IntType::U8));
        let list = self.tables.types.make(Head::List, &[byte]);
        self.expect(list, expected, span)?;
        let items =
            bytes.iter().map(|&value| self.node(Kind::Literal(Literal::Int(value.into())), byte, span));
        Ok(self.apply(Operation::List, items.collect(), expected, span))
    }

    fn number(
        &mut self,
        digits: String,
        suffix: &str,
        family: Family,
        expected: Ty,
        span: Span,
    ) -> Result<Node> {
        let found = match (suffix, IntType::named(suffix)) {
            ("f32", _) => self.plain(Head::Float(FloatType::F32)),
            ("f64", _) => self.plain(Head::Float(FloatType::F64)),
            (_, Some(int)) if family == Family::Int => self.plain(Head::Int(int)),
            ("", _) => self.tables.types.unknown(family),
            _ => {
                return Err(
                    self.invalid(Diagnostic::new(span, format!("`{suffix}` is no suffix for this number")))
                );
            }
        };
        self.expect(found, expected, span)?;
        if family == Family::Float || suffix.starts_with('f') {
            return Ok(self.node(Kind::Float(digits), expected, span));
        }
        let value = digits.parse().map(Literal::Int).or_else(|_| digits.parse().map(Literal::Huge));
        let value = value.map_err(|_| {
            self.invalid(Diagnostic::new(span, "this number is too large for any integer type"))
        })?;
        let node = self.node(Kind::Literal(value), expected, span);
        self.integers.push(node.clone());
        Ok(node)
    }

    pub(super) fn check_range(&self, literal: &Node) -> Result<()> {
        let Some(Head::Int(int)) = self.head(literal.ty) else { return Ok(()) };
        let value = match literal.kind {
            Kind::Literal(Literal::Int(value)) if !int.holds(value) => value.to_string(),
            Kind::Literal(Literal::Huge(value)) if *int != IntType::U128 => value.to_string(),
            _ => return Ok(()),
        };
        let error = Diagnostic::new(literal.span, format!("`{value}` is out of range for `{}`", int.name));
        Err(error.help(format!("use a number from {} to {}", int.min, int.max)))
    }
}

/// An associated constant of a primitive type, as in `u32::MAX`.
pub fn associated_constant(head: &Head, name: &str) -> Option<Literal> {
    let float = |single: f32, double: f64| {
        Literal::Float(if *head == Head::Float(FloatType::F32) { single.into() } else { double })
    };
    Some(match (head, name) {
        (&Head::Int(IntType::U128), "MAX") => Literal::Huge(u128::MAX),
        (Head::Int(int), "MAX") => Literal::Int(int.max),
        (Head::Int(int), "MIN") => Literal::Int(int.min),
        (Head::Int(int), "BITS") => Literal::Int(int.name[1..].parse().ok()?),
        (Head::Char, "MAX") => Literal::Int(u32::from(char::MAX).into()),
        (Head::Float(_), "MAX") => float(f32::MAX, f64::MAX),
        (Head::Float(_), "MIN") => float(f32::MIN, f64::MIN),
        (Head::Float(_), "EPSILON") => float(f32::EPSILON, f64::EPSILON),
        (Head::Float(_), "INFINITY") => Literal::Float(f64::INFINITY),
        (Head::Float(_), "NEG_INFINITY") => Literal::Float(f64::NEG_INFINITY),
        (Head::Float(_), "NAN") => Literal::Float(f64::NAN),
        _ => return None,
    })
}
