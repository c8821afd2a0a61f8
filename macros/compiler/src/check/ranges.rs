//! A constant that is a range stands for the range as it is written, since that may have one end only.

use proc_macro2::TokenStream;
use syn::Expr;

use super::expr::anchor;
use super::tree::Node;
use super::{Checker, Ty};
use crate::diagnostic::Result;
use crate::input::tokens::{peeled, segments};
use crate::scope::{Context, DefinitionId, Syntax};

impl Checker<'_, '_> {
    /// `expr` with the range in place of each such constant that it directly uses, if there is one.
    pub(super) fn with_ranges_written_out(&mut self, expr: &Expr) -> Option<Expr> {
        if self.in_table()
            || !operands(expr).into_iter().any(|operand| self.range_constant(operand).is_some())
        {
            return None;
        }
        let mut expr = expr.clone();
        let operands = match &mut expr {
            Expr::Index(index) => vec![&mut *index.index],
            Expr::ForLoop(each) => vec![&mut *each.expr],
            Expr::Field(field) => vec![&mut *field.base],
            Expr::MethodCall(call) => std::iter::once(&mut *call.receiver).chain(&mut call.args).collect(),
            _ => Vec::new(),
        };
        for operand in operands {
            let Some((id, range)) = self.range_constant(operand) else { continue };
            // The ends are read where the constant stands.
            let end =
                |index: usize| Box::new(Expr::Verbatim(quote::quote_spanned!(anchor(operand)=> #index)));
            let (start, last) =
                (range.start.as_ref().map(|_| end(2 * id.0)), range.end.as_ref().map(|_| end(2 * id.0 + 1)));
            *operand = Expr::Range(syn::ExprRange { start, end: last, ..range });
        }
        Some(expr)
    }

    fn range_constant(&self, expr: &Expr) -> Option<(DefinitionId, syn::ExprRange)> {
        let Expr::Path(path) = peeled(expr) else { return None };
        let written = segments(&path.path);
        written.last().filter(|name| name.starts_with(char::is_uppercase))?;
        let path = self.scope.expand_import(self.space, &written);
        let id = match &path[..] {
            [name] => self.scope.value(self.space, name),
            [owner @ .., name] => self.scope.value_at(&path, self.space).or_else(|| {
                let owner = self.with_context(|context| self.scope.named(owner, None, None, context))?;
                self.scope.associated(owner.head()?, name).pop()
            }),
            [] => None,
        }?;
        let Syntax::Constant(_, value) = self.scope.definition(id).syntax else { return None };
        let Expr::Range(range) = peeled(value) else { return None };
        self.scope.reaches("..", Context::default()).then(|| (id, range.clone()))
    }

    /// One end of such a range, by the number that stands for it.
    pub(super) fn range_end(&mut self, number: &TokenStream, expected: Ty) -> Option<Result<Node>> {
        let number: usize = syn::parse2::<syn::LitInt>(number.clone()).ok()?.base10_parse().ok()?;
        let (id, definition) = (DefinitionId(number / 2), self.scope.definitions.get(number / 2)?);
        let Syntax::Constant(syn::Type::Path(ty), value) = definition.syntax else { return None };
        let Expr::Range(range) = peeled(value) else { return None };
        let end = [&range.start, &range.end][number % 2].as_ref()?;
        let outer =
            (self.space.replace(definition.space), std::mem::take(&mut self.names), self.self_type.take());
        self.self_type = self.scope.signature(id).self_type.clone();
        let item = self.turbofish(ty.path.segments.last().map(|last| &last.arguments), anchor(end)).pop();
        let checked = self
            .expect(item.unwrap_or(expected), expected, anchor(end))
            .and_then(|()| self.expr(end, expected));
        (self.space, self.names, self.self_type) = outer;
        Some(checked)
    }
}

/// The parts of `expr` that may be a range.
fn operands(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Index(index) => vec![&index.index],
        Expr::ForLoop(each) => vec![&each.expr],
        Expr::Field(field) => vec![&field.base],
        Expr::MethodCall(call) => std::iter::once(&*call.receiver).chain(&call.args).collect(),
        _ => Vec::new(),
    }
}
