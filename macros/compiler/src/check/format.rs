//! `format!`.

use proc_macro2::Span;
use syn::Expr;
use synbit_synth::core_lang::Literal;

use super::Checker;
use super::expr::anchor;
use super::macros::message;
use super::tree::{Kind, Node, Operation};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::last_name;
use crate::scope::{DataId, Head};

enum Piece {
    Text(String),
    /// What stands between `{` and `}`.
    Field(String),
}

/// A width or a precision.
#[derive(Clone, Copy)]
enum Count<'t> {
    Given(i128),
    /// By its name or its position; the next one if that is empty.
    Argument(&'t str),
}

/// What follows the `:` of a field.
struct Style<'t> {
    /// All but the two numbers.
    flags: String,
    width: Option<Count<'t>>,
    precision: Option<Count<'t>>,
}

impl<'t> Style<'t> {
    fn parse(style: &'t str) -> Option<Self> {
        let align = style.char_indices().take(2).filter(|(_, letter)| "<^>".contains(*letter)).last();
        let rest = &style[align.map_or(0, |(at, _)| at + 1)..];
        let rest = rest.trim_start_matches(['+', '-', '#']);
        let rest = rest.strip_prefix('0').filter(|rest| !rest.starts_with('$')).unwrap_or(rest);
        let numbers = rest.strip_suffix(['x', 'X', 'o', 'b']).unwrap_or(rest);
        let (width, precision) = numbers.split_once('.').unwrap_or((numbers, ""));
        let count = |text: &'t str| match text {
            "" => Some(None),
            "*" => Some(Some(Count::Argument(""))),
            _ => {
                text.strip_suffix('$').map(Count::Argument).or(text.parse().ok().map(Count::Given)).map(Some)
            }
        };
        let flags = [&style[..style.len() - rest.len()], &rest[numbers.len()..]].concat();
        Some(Self { flags, width: count(width)?, precision: count(precision)? })
    }
}

impl Checker<'_, '_> {
    /// `operands` are the template and its arguments.
    pub(super) fn format(&mut self, operands: &[Expr], span: Span) -> Result<Node> {
        let span = operands.first().map_or(span, anchor);
        let Some(template) = message(operands.first()) else {
            return Err(Diagnostic::unsupported(
                span,
                "a template that is not a string literal",
                "write it as one",
            ));
        };
        let pieces = split(&template)
            .ok_or_else(|| self.invalid(Diagnostic::new(span, "this template has an unmatched brace")))?;
        let (mut statements, mut arguments) = (Vec::new(), Vec::new());
        for operand in &operands[1..] {
            arguments.push(match operand {
                Expr::Assign(syn::ExprAssign { left, right, .. }) if let Expr::Path(name) = &**left => {
                    (last_name(&name.path), self.infer(right)?)
                }
                _ => (arguments.len().to_string(), self.infer(operand)?),
            });
        }
        if arguments.iter().any(|(_, value)| value.has_effects) {
            arguments = arguments
                .into_iter()
                .map(|(name, value)| (name, self.hold(value, &mut statements)))
                .collect();
        }

        let (text, mut parts, mut positions) = (self.plain(Head::Text), Vec::new(), 0..);
        for piece in pieces {
            let field = match piece {
                Piece::Text(literal) => {
                    parts.push(self.text(literal, span));
                    continue;
                }
                Piece::Field(field) => field,
            };
            let (name, style) = field.split_once(':').unwrap_or((&field, ""));
            let Some(style) = Style::parse(style.trim_end()) else {
                let help = "use `Display`, with any width, fill and precision, or `x`, `X`, `o` or `b`";
                return Err(Diagnostic::unsupported(span, format!("the format `{{{field}}}`"), help));
            };
            let mut argument = |checker: &mut Self, name: &str| {
                let index = if name.is_empty() { positions.next() } else { name.parse().ok() };
                let given = index.map_or_else(
                    || arguments.iter().find(|(known, _)| known == name),
                    |index: usize| arguments.get(index),
                );
                given.map_or_else(|| checker.captured(name, span), |(_, value)| Ok(value.clone()))
            };
            let size = self.plain(Head::USIZE);
            let mut count = |checker: &mut Self, count| match count {
                Count::Given(number) => Ok(checker.node(Kind::Literal(Literal::Int(number)), size, span)),
                Count::Argument(name) => argument(checker, name)
                    .and_then(|node| checker.expect(node.ty, size, span).map(|()| node)),
            };
            let width = count(self, style.width.unwrap_or(Count::Given(0)))?;
            let precision = style.precision.map(|precision| count(self, precision)).transpose()?;
            let value = argument(self, name.trim())?;
            let span = value.span;
            if style.flags.is_empty() && style.width.is_none() && precision.is_none() {
                self.read_as_text(&value);
                parts.push(self.apply(Operation::Show, vec![value], text, span));
                continue;
            }
            let option = self.tables.types.make(Head::Data(DataId::OPTION), &[size]);
            let precision = self.apply(
                Operation::Construct(precision.is_some().into()),
                Vec::from_iter(precision),
                option,
                span,
            );
            let operands = vec![value, self.text(style.flags, span), width, precision];
            parts.push(self.apply(Operation::Primitive("styled"), operands, text, span));
        }
        Ok(self.sequence(statements, self.apply(Operation::Primitive("format"), parts, text, span)))
    }

    /// The value of `{name}`.
    fn captured(&mut self, name: &str, span: Span) -> Result<Node> {
        if let Some(local) = self.resolve_local(name, span) {
            return Ok(self.read(local, span));
        }
        let Ok(mut ident) = syn::parse_str::<syn::Ident>(name) else {
            return Err(self.invalid(Diagnostic::new(span, "this template has more fields than arguments")));
        };
        ident.set_span(span);
        self.infer(&Expr::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path: ident.into() }))
    }
}

fn split(template: &str) -> Option<Vec<Piece>> {
    let (mut pieces, mut rest) = (Vec::new(), template);
    while let Some(at) = rest.find(['{', '}']) {
        let (brace, after) = rest[at..].split_at(1);
        pieces.push(Piece::Text(rest[..at].into()));
        rest = if let Some(after) = after.strip_prefix(brace) {
            pieces.push(Piece::Text(brace.into()));
            after
        } else {
            let (field, after) = after.split_once('}').filter(|_| brace == "{")?;
            pieces.push(Piece::Field(field.into()));
            after
        };
    }
    pieces.push(Piece::Text(rest.into()));
    Some(pieces)
}
