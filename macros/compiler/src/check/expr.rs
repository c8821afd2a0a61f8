//! Sends each form of expression to its rule, and names those outside the subset.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Expr, Member};

use super::call::Argument;
use super::tree::{Exit, Kind, Node, Operation};
use super::{Checker, Mode, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{is_punct, name_of};
use crate::limits;
use crate::scope::{DataId, Head};

impl Checker<'_, '_> {
    pub(super) fn expr(&mut self, expr: &Expr, expected: Ty) -> Result<Node> {
        let names = self.names.len();
        let unread = self
            .tables
            .unread_error
            .is_some()
            .then(|| self.as_unread_error(expr, expected, anchor(expr)))
            .flatten();
        let checked = unread.unwrap_or_else(|| match self.as_opaque(expr, expected) {
            Some(tokens) => Ok(self.node(Kind::Opaque(tokens), expected, anchor(expr))),
            None => self.form(expr, expected),
        });
        match checked {
            Ok(node) if node.size > limits::EXPRESSIONS => Err(Diagnostic::too_large(node.span)),
            // An example is checked past a wrong value, so that one build shows them all.
            Err(error)
                if matches!(self.mode, Mode::Example)
                    && self.names.is_empty()
                    && self.head(expected).is_some() =>
            {
                self.errors.push(error);
                Ok(self.node(Kind::Panic(String::new()), expected, anchor(expr)))
            }
            Err(error) if matches!(self.mode, Mode::Item) && self.tables.errors.len() < limits::ERRORS => {
                self.tables.errors.push(error);
                self.names.truncate(names);
                Ok(self.node(Kind::Faulty, expected, anchor(expr)))
            }
            checked => checked.map(|node| Node { references: self.references(expr, &node), ..node }),
        }
    }

    /// Checks an expression whose type nothing foretells.
    pub(super) fn infer(&mut self, expr: &Expr) -> Result<Node> {
        let ty = self.fresh();
        self.expr(expr, ty)
    }

    pub(super) fn expr_of(&mut self, expr: &Expr, head: Head) -> Result<Node> {
        let ty = self.plain(head);
        self.expr(expr, ty)
    }

    fn form(&mut self, expr: &Expr, expected: Ty) -> Result<Node> {
        if let Some(rewritten) = self.with_ranges_written_out(expr) {
            return self.form(&rewritten, expected);
        }
        let span = anchor(expr);
        let refuse = |construct, help| Err(Diagnostic::unsupported(span, construct, help));
        self.tables.is_intricate |= matches!(expr, Expr::While(_) | Expr::Loop(_));
        match expr {
            Expr::Paren(inner) => self.expr(&inner.expr, expected),
            Expr::Group(inner) => self.expr(&inner.expr, expected),
            Expr::Reference(inner) if inner.mutability.is_none() => self.expr(&inner.expr, expected),
            Expr::Reference(inner) => self.mutable_borrow(&inner.expr, expected, span),
            Expr::Array(_) | Expr::Lit(_) if self.is_shorthand(expected) => {
                self.call_associated(expected, "from", vec![Argument::Written(expr)], expected, span)
            }
            Expr::Lit(literal) => self.literal(&literal.lit, false, expected),
            Expr::Path(path) => self.path_value(path, expected, span),
            Expr::Call(call) => self.call(call, expected, span),
            Expr::MethodCall(call) => self.method_call(call, expected),
            Expr::Macro(call) => self.macro_call(&call.mac, expected),
            Expr::Closure(closure) => self.closure(closure, expected, span),
            Expr::Struct(record) => self.record(record, expected, span),
            Expr::Field(field) => self.field(field, expected, span),
            Expr::Index(index) => self.index(index, expected, span),
            Expr::Array(array) => self.list(&array.elems, expected, span),
            Expr::Repeat(repeat) => self.repeat(&repeat.expr, &repeat.len, expected, span),
            Expr::Tuple(tuple) => {
                let types = self.expect_shape(Head::Tuple, tuple.elems.len(), expected, span)?;
                let items = tuple.elems.iter().zip(types.iter()).map(|(item, &ty)| self.expr(item, ty));
                let items = items.collect::<Result<_>>()?;
                Ok(self.apply(Operation::Construct(0), items, expected, span))
            }
            Expr::Range(range) => self.range(range, expected, span),
            Expr::Unary(unary) => self.unary(unary, expected, span),
            Expr::Binary(binary) => self.binary(binary, expected, span),
            Expr::Cast(cast) => self.cast(cast, expected, span),
            Expr::Assign(assign) => self.assign(assign, expected, span),
            Expr::Block(block) if block.label.is_none() => self.block(&block.block, expected),
            Expr::Block(_) => refuse("a labelled block", "move the block into a function, and use `return`"),
            Expr::Const(block) => self.block(&block.block, expected),
            Expr::If(branch) => self.if_else(branch, expected, span),
            Expr::Match(choice) => self.match_arms(choice, expected, span),
            Expr::ForLoop(each) => self.for_loop(each, expected, span),
            Expr::Try(attempt) => self.question_mark(&attempt.expr, expected, span),
            Expr::Return(exit) => self.early_return(exit.expr.as_deref(), expected, span),
            Expr::Break(exit) if exit.expr.is_some() => {
                refuse("`break` with a value", "move the loop into a function, and use `return`")
            }
            Expr::Break(exit) => self.leave_pass(Exit::Break, exit.label.as_ref(), expected, span),
            Expr::Continue(exit) => self.leave_pass(Exit::Continue, exit.label.as_ref(), expected, span),
            Expr::While(each) => self.while_loop(each, expected, span),
            Expr::Loop(each) => self.bare_loop(each, expected, span),
            Expr::Verbatim(number) if let Some(end) = self.range_end(number, expected) => end,
            Expr::Unsafe(_) => refuse("`unsafe`", "use safe code"),
            Expr::Async(_) | Expr::Await(_) => {
                refuse("`async` code", "await outside the lens, and pass the value in")
            }
            _ => refuse("this kind of expression", "see the subset in synbit's documentation"),
        }
    }

    /// Whether an example may write a literal where Rust would need a `from`.
    fn is_shorthand(&self, expected: Ty) -> bool {
        matches!(self.mode, Mode::Example)
            && matches!(self.head(expected), Some(Head::Map | Head::Set | &Head::Data(DataId::PATH)))
    }

    pub(super) fn list<'e>(
        &mut self,
        items: impl IntoIterator<Item = &'e Expr>,
        expected: Ty,
        span: Span,
    ) -> Result<Node> {
        let item = self.expect_shape(Head::List, 1, expected, span)?[0];
        let items = items.into_iter().map(|expr| self.expr(expr, item)).collect::<Result<_>>()?;
        Ok(self.apply(Operation::List, items, expected, span))
    }

    pub(super) fn repeat(&mut self, item: &Expr, count: &Expr, expected: Ty, span: Span) -> Result<Node> {
        let ty = self.expect_shape(Head::List, 1, expected, span)?[0];
        let operands = vec![self.expr(item, ty)?, self.expr_of(count, Head::USIZE)?];
        Ok(self.apply(Operation::Repeat, operands, expected, span))
    }

    /// The tokens of an expression that makes an opaque value, and means the same beside the lens as here.
    fn as_opaque(&self, expr: &Expr, expected: Ty) -> Option<TokenStream> {
        if !matches!(self.head(expected), Some(Head::Opaque(_))) || self.in_table() {
            return None;
        }
        (!steers(expr, matches!(self.mode, Mode::Example)))
            .then(|| expr.to_token_stream())
            .filter(|tokens| !self.depends_on_place(tokens.clone()))
    }

    pub(super) fn depends_on_place(&self, tokens: TokenStream) -> bool {
        let mut dots = 0;
        tokens.into_iter().any(|token| {
            let is_member = dots == 1;
            dots = if is_punct(Some(&token), '.') { dots + 1 } else { 0 };
            match token {
                TokenTree::Ident(ident) => {
                    let name = name_of(&ident);
                    !is_member && self.lookup(&name).is_some()
                        || name == "Self"
                        || self.generics.iter().any(|(generic, _)| *generic == name)
                        || self.scope.is_nested_name(self.space, &name)
                }
                TokenTree::Group(group) => self.depends_on_place(group.stream()),
                TokenTree::Literal(literal) => {
                    let text = literal.to_string();
                    self.names.iter().any(|(name, _)| text.contains(&format!("{{{name}")))
                }
                TokenTree::Punct(_) => false,
            }
        })
    }
}

/// Whether an expression decides where its value comes from, and so is followed even if that value is opaque.
pub(super) fn steers(expr: &Expr, is_in_example: bool) -> bool {
    match expr {
        Expr::Macro(call) => super::macros::is_followed(&call.mac),
        Expr::Reference(_) | Expr::Paren(_) | Expr::Group(_) | Expr::Try(_) => true,
        Expr::Block(_) | Expr::If(_) | Expr::Match(_) => !is_in_example,
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => true,
        _ => false,
    }
}

/// The one token to point at for an expression. Asking syn for a span would print the whole of it.
pub fn anchor(expr: &Expr) -> Span {
    let last = |path: &syn::Path| path.segments.last().map_or_else(Span::call_site, |last| last.ident.span());
    match expr {
        Expr::Array(array) => array.bracket_token.span.join(),
        Expr::Assign(assign) => assign.eq_token.span,
        Expr::Binary(binary) => binary.op.span(),
        Expr::Block(syn::ExprBlock { label: None, block, .. }) => block.brace_token.span.join(),
        Expr::Call(call) => anchor(&call.func),
        Expr::Cast(cast) => cast.as_token.span,
        Expr::Closure(closure) => closure.inputs_begin.span,
        Expr::Field(field) => member_span(&field.member),
        Expr::ForLoop(each) => each.for_token.span,
        Expr::Group(group) => anchor(&group.expr),
        Expr::If(branch) => branch.if_token.span,
        Expr::Index(index) => index.bracket_token.span.join(),
        Expr::Lit(literal) => literal.lit.span(),
        Expr::Macro(call) => last(&call.mac.path),
        Expr::Match(choice) => choice.match_token.span,
        Expr::MethodCall(call) => call.method.span(),
        Expr::Paren(inner) => inner.paren_token.span.join(),
        Expr::Path(path) => last(&path.path),
        Expr::Reference(reference) => reference.and_token.span,
        Expr::Return(exit) => exit.return_token.span,
        Expr::Struct(record) => last(&record.path),
        Expr::Try(attempt) => attempt.question_token.span,
        Expr::Tuple(tuple) => tuple.paren_token.span.join(),
        Expr::Unary(unary) => unary.op.span(),
        Expr::While(each) => each.while_token.span,
        Expr::Loop(each) => each.loop_token.span,
        _ => expr.span(),
    }
}

pub fn member_span(member: &Member) -> Span {
    match member {
        Member::Named(ident) => ident.span(),
        Member::Unnamed(index) => index.span,
    }
}
