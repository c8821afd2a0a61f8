//! The opaque error of a lens that returns a `Result`. Where the macro cannot read how one is made, it reads none:
//! the evaluator knows only that there is an error, and `get` takes that from the plain function.

use proc_macro2::Span;
use quote::ToTokens;
use syn::{Expr, Pat};

use super::call::Argument;
use super::expr::{anchor, steers};
use super::tree::{Exit, Kind, Node, Operation, Pattern};
use super::{Checker, Mode, Ty};
use crate::diagnostic::Result;
use crate::input::tokens::{last_name, mentions};
use crate::scope::{DataId, Head};

impl Checker<'_, '_> {
    pub(super) fn is_unread_error(&self, ty: Ty) -> bool {
        matches!(self.mode, Mode::Item)
            && self.tables.unread_error.is_some()
            && self.head(ty) == self.tables.unread_error.as_ref()
    }

    pub(super) fn unread_error(&mut self, ty: Ty, span: Span) -> Node {
        let help = "make it in a helper with `#[read_only]`, or give its type `synbit::Data`";
        self.tables.guesses.doubt(span, "which error this is", help);
        self.apply(Operation::UnreadError, Vec::new(), ty, span)
    }

    /// What stands for `expr`, if that is such an error or a function that makes one.
    pub(super) fn as_unread_error(&mut self, expr: &Expr, expected: Ty, span: Span) -> Option<Result<Node>> {
        let parts = self.tables.types.arguments(expected);
        if self.is_unread_error(expected) && !steers(expr, false) {
            return Some(Ok(self.unread_error(expected, span)));
        }
        if let (Some(&Head::Data(DataId::RESULT)), Expr::MethodCall(call)) = (self.head(expected), expr)
            && self.is_unread_error(parts[1])
            && (call.method == "parse" || call.method == "try_into")
        {
            let (own, error) = (self.fresh(), Argument::Checked(self.unread_error(parts[1], span)));
            let result = self.tables.types.make(Head::Data(DataId::RESULT), &[parts[0], own]);
            return Some(
                self.expr(expr, result)
                    .and_then(|result| self.call_method(result, "_or_error", vec![error], expected, span)),
            );
        }
        let is_maker = self.head(expected) == Some(&Head::Function) && self.is_unread_error(*parts.last()?);
        (is_maker && matches!(expr, Expr::Path(_))).then(|| {
            self.closure_with(parts.len() - 1, expected, span, |checker, types, output| {
                Ok((vec![Pattern::Any; types.len()], checker.unread_error(output, span)))
            })
        })
    }

    /// The error type of the function at hand, if it returns a `Result`.
    fn returned_error(&self) -> Option<Ty> {
        let is_result = self.head(self.frame.returns) == Some(&Head::Data(DataId::RESULT));
        is_result.then(|| self.tables.types.arguments(self.frame.returns)[1])
    }

    /// The operand of a `?`. Where it makes an error that becomes an opaque one, that conversion is left to rustc.
    pub(super) fn tried(&mut self, operand: &Expr, content: Ty) -> Result<Node> {
        let (Expr::MethodCall(call), Some(error)) = (operand, self.returned_error()) else {
            return self.infer(operand);
        };
        let result = self.tables.types.make(Head::Data(DataId::RESULT), &[content, error]);
        let makes_one = ["ok_or", "ok_or_else", "map_err", "context", "with_context"]
            .iter()
            .any(|name| call.method == name);
        match self.with_converted_error(call, error) {
            _ if makes_one && self.is_unread_error(error) => self.expr(operand, result),
            Some(converted) => self.expr(&converted, result),
            None => self.infer(operand),
        }
    }

    fn with_converted_error(&self, call: &syn::ExprMethodCall, target: Ty) -> Option<Expr> {
        let target = self.head(target)?;
        (matches!(target, Head::Opaque(_)) && self.scope.associated(target, "from").is_empty())
            .then_some(())?;
        let mut call = call.clone();
        let error = match (call.method.to_string().as_str(), call.args.first_mut()?) {
            ("ok_or", error) => error,
            ("ok_or_else" | "map_err", Expr::Closure(closure))
                if closure.inputs.iter().all(|input| matches!(input, Pat::Wild(_))) =>
            {
                &mut *closure.body
            }
            _ => return None,
        };
        let is_constant =
            matches!(&*error, Expr::Path(path) if !last_name(&path.path).contains(char::is_lowercase));
        let tokens = error.to_token_stream();
        if is_constant
            || self.depends_on_place(tokens.clone())
            || mentions(tokens, &|name| self.scope.value(self.space, name).is_some())
        {
            return None;
        }
        *error = syn::parse_quote_spanned!(anchor(error)=> ::core::convert::From::from(#error));
        Some(Expr::MethodCall(call))
    }

    /// `context` and `with_context`, as error crates have them on an `Option` and a `Result`.
    pub(super) fn in_context(
        &mut self,
        receiver: &Node,
        name: &str,
        expected: Ty,
        span: Span,
    ) -> Option<Result<Node>> {
        let error = self
            .returned_error()
            .filter(|&error| self.is_unread_error(error) && matches!(name, "context" | "with_context"))?;
        let method = match self.head(receiver.ty)? {
            Head::Data(DataId::OPTION) => "ok_or",
            Head::Data(DataId::RESULT) => "_or_error",
            _ => return None,
        };
        let error = Argument::Checked(self.unread_error(error, span));
        Some(self.call_method(receiver.clone(), method, vec![error], expected, span))
    }

    /// Whether `bail!` and `ensure!` return such an error here.
    pub(super) fn may_bail(&self) -> bool {
        self.returned_error().is_some_and(|error| self.is_unread_error(error))
    }

    pub(super) fn bail(&mut self, ty: Ty, span: Span) -> Node {
        let (returns, error) = (self.frame.returns, self.tables.types.arguments(self.frame.returns)[1]);
        let error = self.unread_error(error, span);
        let failed = self.with_outputs(self.apply(Operation::Construct(1), vec![error], returns, span));
        self.node(Kind::Exit(Exit::Return, Box::new(failed)), ty, span)
    }
}
