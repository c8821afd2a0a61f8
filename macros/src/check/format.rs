//! `format!`.

use proc_macro2::Span;
use syn::Expr;

use super::Checker;
use super::expr::anchor;
use super::macros::message;
use super::tree::{Node, Operation};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::last_name;
use crate::scope::Head;

enum Piece {
    Text(String),
    /// What stands between `{` and `}`.
    Field(String),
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
            if !style.trim().is_empty() {
                let help = "use a plain `{}` or `{name}`, and add any padding with a function of your own";
                return Err(Diagnostic::unsupported(span, format!("the format `{{{field}}}`"), help));
            }
            let name = name.trim();
            let index = if name.is_empty() { positions.next() } else { name.parse().ok() };
            let given = index.map_or_else(
                || arguments.iter().find(|(known, _)| known == name),
                |index: usize| arguments.get(index),
            );
            let value = match given {
                Some((_, value)) => value.clone(),
                None => self.captured(name, span)?,
            };
            let span = value.span;
            parts.push(self.apply(Operation::Show, vec![value], text, span));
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
