//! `for` loops, and the exits from one pass.

use proc_macro2::Span;
use syn::Pat;

use super::call::Argument;
use super::tree::{Change, Effects, Exit, Kind, Local, Loop, Node, Operation, Pattern, Statement};
use super::{Checker, Pass, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::scope::{Bound, Head};

/// A loop as it is written.
struct Written<'w, F> {
    pattern: &'w Pat,
    label: Option<String>,
    /// Checks the body.
    body: F,
    ty: Ty,
    span: Span,
}

impl Checker<'_, '_> {
    pub(super) fn for_loop(&mut self, each: &syn::ExprForLoop, expected: Ty, span: Span) -> Result<Node> {
        self.nesting_loop(each, expected, span).map_or_else(|| self.plain_loop(each, expected, span), Ok)
    }

    pub(super) fn plain_loop(&mut self, each: &syn::ExprForLoop, ty: Ty, span: Span) -> Result<Node> {
        let (iterable, label) =
            (self.infer(&each.expr)?, each.label.as_ref().map(|label| label.name.ident.to_string()));
        let body = |checker: &mut Self| checker.block(&each.body, ty);
        self.each(iterable, Written { pattern: &each.pat, label, body, ty, span })
    }

    /// `list.for_each(closure)`, as the loop that it is.
    pub(super) fn for_each(
        &mut self,
        list: Node,
        closure: &syn::ExprClosure,
        ty: Ty,
        span: Span,
    ) -> Result<Node> {
        let refusal = || Diagnostic::unsupported(span, "this `for_each`", "write a `for` loop");
        let body = |checker: &mut Self| {
            // A `return` would leave the closure alone.
            let body = checker.expr(&closure.body, ty)?;
            if Effects::of([&body]).exits.is_empty() { Ok(body) } else { Err(refusal()) }
        };
        self.each(
            list,
            Written { pattern: closure.inputs.first().ok_or_else(refusal)?, label: None, body, ty, span },
        )
    }

    fn each(
        &mut self,
        iterable: Node,
        written: Written<'_, impl FnOnce(&mut Self) -> Result<Node>>,
    ) -> Result<Node> {
        let Written { ty, span, .. } = written;
        self.expect_shape(Head::Tuple, 0, ty, span)?;
        self.known_value(&iterable, span)?;
        if self.lends(&iterable) {
            return self.each_mutably(iterable, written);
        }
        let item = self.fresh();
        self.require(Bound::IntoIterator, iterable.ty, item, iterable.span);
        self.solve()?;
        let (list_type, references) = (self.list_of(item), self.item_references(&iterable));
        let outer = self.names.len();
        let pattern = self.pattern_around(written.pattern, item, references)?;
        let body = self.pass(written.label, None, written.body)?;
        self.names.truncate(outer);
        let may_stop = Effects::of([&body]).exits.iter().any(|&exit| exit != Exit::Continue);
        let iterable = if may_stop { self.lazy_apart(iterable) } else { iterable };
        let list = self.call_method(iterable, "into_iter", Vec::new(), list_type, span)?;
        Ok(self.node(Kind::For(Box::new(Loop { pattern, item, list, body, is_endless: false })), ty, span))
    }

    /// A loop over mutable borrows lists each item as its pass leaves it, and stores that list at the end.
    fn each_mutably(
        &mut self,
        borrow: Node,
        written: Written<'_, impl FnOnce(&mut Self) -> Result<Node>>,
    ) -> Result<Node> {
        let Written { ty, span, .. } = written;
        let (mut statements, mut filters) = (Vec::new(), Vec::new());
        let mut list = self.anchored(borrow, &mut statements)?;
        while let Some(("filter", [inner, test])) = list.std_call() {
            filters.push(test.clone());
            list = inner.clone();
        }
        let (whole, is_on_values) = match list.std_call() {
            Some((name @ ("_mut" | "values_mut"), [whole])) => (Some(whole.clone()), name == "values_mut"),
            _ => (list.place().map(|_| list.clone()), false),
        };
        if let Some(whole) = whole {
            let items = self.fresh();
            list = self.call_method(whole, "iter_mut", Vec::new(), items, span)?;
        }
        let item = self.expect_shape(Head::List, 1, list.ty, span)?[0];
        let done = self.hold(self.apply(Operation::List, Vec::new(), list.ty, span), &mut statements);
        let slot = self.tables.temporary("item", item);
        let (mut subject, epilogue) = (self.read(slot, span), self.push(&done, self.read(slot, span), span)?);
        if is_on_values {
            subject =
                self.apply(Operation::Field(1), vec![subject], self.tables.types.arguments(item)[1], span);
        }
        let (outer, pattern) = (self.names.len(), self.pattern(written.pattern, subject.ty)?);
        self.alias_parts(&pattern, &subject, &[]);
        let body = self.pass(written.label, Some(epilogue.clone()), written.body)?;
        self.names.truncate(outer);
        let breaks = Effects::of([&body]).exits.contains(&Exit::Break);
        let mut body =
            self.sequence(vec![Statement::Let { pattern, value: subject.clone(), otherwise: None }], body);
        for test in filters {
            let (truth, nothing) = (self.plain(Head::Bool), self.unit(span));
            body = self.branch(
                self.apply(Operation::CallClosure, vec![test, subject.clone()], truth, span),
                body,
                nothing,
                span,
            );
        }
        let body = self.sequence(vec![Statement::Run(body)], epilogue);
        let each = Loop { pattern: Pattern::bind(slot), item, list: list.clone(), body, is_endless: false };
        statements.push(Statement::Run(self.node(Kind::For(Box::new(each)), ty, span)));
        let all = match breaks {
            true => self.call_method(
                list.clone(),
                "_starting_with",
                vec![Argument::Checked(done)],
                list.ty,
                span,
            )?,
            false => done,
        };
        let update = self.update(&list, Change::Set, all, span)?;
        Ok(self.sequence(statements, update))
    }

    pub(super) fn pass(
        &mut self,
        label: Option<String>,
        epilogue: Option<Node>,
        body: impl FnOnce(&mut Self) -> Result<Node>,
    ) -> Result<Node> {
        self.frame.loops.push(Pass {
            label,
            epilogue,
            is_endless: false,
            first: Local(self.tables.locals.len()),
        });
        let body = body(self);
        self.frame.loops.pop();
        body
    }

    pub(super) fn leave_pass(
        &mut self,
        exit: Exit,
        label: Option<&syn::Lifetime>,
        ty: Ty,
        span: Span,
    ) -> Result<Node> {
        let Some(innermost) = self.frame.loops.last() else {
            return Err(self.invalid(Diagnostic::new(span, "there is no loop around this")));
        };
        if label.is_some_and(|label| innermost.label.as_ref().is_none_or(|own| label.ident != own)) {
            let help = "move the inner loop into a function, and test its result";
            return Err(Diagnostic::unsupported(span, "leaving an outer loop", help));
        }
        let (epilogue, unit) = (innermost.epilogue.clone().map(Statement::Run), self.unit(span));
        Ok(self.sequence(Vec::from_iter(epilogue), self.node(Kind::Exit(exit, Box::new(unit)), ty, span)))
    }
}
