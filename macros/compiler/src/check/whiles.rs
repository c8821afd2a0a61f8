//! `while` and `loop`. One that walks over an iterator or counts an index up is the `for` loop that does the same, so
//! hidden data stays with its item. Any other repeats its body until that leaves it.

use proc_macro2::Span;
use quote::ToTokens;
use syn::{BinOp, Expr, Lit, Pat, Stmt, parse_quote_spanned};

use super::call::Argument;
use super::tree::{Change, Effects, Exit, Kind, Loop, Node, Operation, Pattern, Statement};
use super::{Checker, Pass, Ty};
use crate::diagnostic::Result;
use crate::input::tokens::{last_name, mentions, name_of, peeled};
use crate::scope::Head;

/// A counting loop may be checked twice, and so only this many are tried within each other.
const DEEPEST_COUNT: usize = 4;

fn variable(expr: &Expr) -> Option<&syn::Ident> {
    if let Expr::Path(path) = peeled(expr) { path.path.get_ident() } else { None }
}

fn is_irrefutable(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(binding) => {
            binding.subpat.is_none() && !name_of(&binding.ident).starts_with(char::is_uppercase)
        }
        Pat::Reference(inner) => is_irrefutable(&inner.pat),
        Pat::Tuple(tuple) => tuple.elems.iter().all(is_irrefutable),
        _ => matches!(pattern, Pat::Wild(_)),
    }
}

impl Checker<'_, '_> {
    pub(super) fn while_loop(&mut self, each: &syn::ExprWhile, ty: Ty, span: Span) -> Result<Node> {
        self.expect_shape(Head::Tuple, 0, ty, span)?;
        if let Some(node) = self.draining(each, ty, span)? {
            return Ok(node);
        } else if let Some(node) = self.counting(each, ty, span)? {
            return Ok(node);
        }
        let (condition, body) = (&each.cond, &each.body);
        let pass: syn::ExprIf = parse_quote_spanned!(span=> if true #body else { break });
        let pass = syn::ExprIf { cond: condition.clone(), ..pass };
        self.endless(each.label.as_ref(), span, |checker| checker.if_else(&pass, ty, span))
    }

    pub(super) fn bare_loop(&mut self, each: &syn::ExprLoop, ty: Ty, span: Span) -> Result<Node> {
        let unit = self.plain(Head::Tuple);
        let node = self.endless(each.label.as_ref(), span, |checker| checker.block(&each.body, unit))?;
        if matches!(&node.kind, Kind::For(own) if Effects::of([&own.body]).exits.contains(&Exit::Break)) {
            return self.expect(unit, ty, span).map(|()| node);
        }
        Ok(self.sequence(
            vec![Statement::Run(node)],
            self.node(Kind::Panic("a `loop` has ended".into()), ty, span),
        ))
    }

    fn endless(
        &mut self,
        label: Option<&syn::Label>,
        span: Span,
        body: impl FnOnce(&mut Self) -> Result<Node>,
    ) -> Result<Node> {
        let body =
            self.pass(Pass { label: label.map(|label| label.name.ident.to_string()), epilogue: None }, body)?;
        let list = self.unit(span);
        let ty = list.ty;
        Ok(self.node(
            Kind::For(Box::new(Loop { pattern: Pattern::Any, item: ty, list, body, is_endless: true })),
            ty,
            span,
        ))
    }

    /// `while let Some(item) = items.next()`, where the body leaves `items` alone and takes them all.
    fn draining(&mut self, each: &syn::ExprWhile, ty: Ty, span: Span) -> Result<Option<Node>> {
        let Expr::Let(binding) = &*each.cond else { return Ok(None) };
        let (Pat::TupleStruct(some), Expr::MethodCall(call)) = (&*binding.pat, peeled(&binding.expr)) else {
            return Ok(None);
        };
        let (Some(name), Some(item)) = (variable(&call.receiver), some.elems.first()) else {
            return Ok(None);
        };
        let local = self
            .lookup(&name_of(name))
            .filter(|local| self.head(self.tables.locals[local.0].ty) == Some(&Head::List));
        let is_plain = last_name(&some.path) == "Some"
            && is_irrefutable(item)
            && !mentions(each.body.to_token_stream(), &|word| name == word || word == "break");
        let (label, body) = (&each.label, &each.body);
        let items: Expr = match call.method.to_string().as_str() {
            _ if local.is_none() || !is_plain => return Ok(None),
            "next" | "pop_front" => parse_quote_spanned!(span=> #name.iter()),
            "next_back" | "pop" | "pop_back" => parse_quote_spanned!(span=> #name.iter().rev()),
            _ => return Ok(None),
        };
        let list = self.infer(&call.receiver)?;
        self.read_in_part(&list);
        // The items are not borrowed, whatever `iter` says.
        self.tables.guesses.assume();
        let walk = self.for_loop(&parse_quote_spanned!(span=> #label for #item in #items #body), ty, span)?;
        let emptied =
            self.update(&list, Change::Set, self.apply(Operation::List, Vec::new(), list.ty, span), span)?;
        Ok(Some(self.sequence(vec![Statement::Run(walk)], emptied)))
    }

    /// `while index < end { ..; index += 1; }`, where nothing else changes either.
    fn counting(&mut self, each: &syn::ExprWhile, ty: Ty, span: Span) -> Result<Option<Node>> {
        let (Expr::Binary(test), Some((Stmt::Expr(Expr::Binary(step), _), rest))) =
            (peeled(&each.cond), each.body.stmts.split_last())
        else {
            return Ok(None);
        };
        let is_one = matches!(peeled(&step.right), Expr::Lit(syn::ExprLit { lit: Lit::Int(one), .. }) if one.base10_digits() == "1");
        let counts = matches!((test.op, step.op), (BinOp::Lt(_), BinOp::AddAssign(_)))
            && is_one
            && self.frame.loops.len() < DEEPEST_COUNT;
        let Some(index) = variable(&test.left).filter(|index| counts && variable(&step.left) == Some(index))
        else {
            return Ok(None);
        };
        let (label, end, body) =
            (&each.label, &test.right, syn::Block { stmts: rest.to_vec(), ..each.body.clone() });
        if mentions(body.to_token_stream(), &|word| word == "break" || word == "continue")
            || mentions(end.to_token_stream(), &|word| index == word)
        {
            return Ok(None);
        }
        let (errors, borrows, counter) =
            (self.tables.errors.len(), self.borrows.clone(), self.infer(&test.left)?);
        let limit = self.expr(end, counter.ty)?;
        let walk = self.for_loop(
            &parse_quote_spanned!(span=> #label for mut #index in #index..(#end) #body),
            ty,
            span,
        )?;
        let (reads, locals) = (limit.reads(), &self.tables.locals);
        let is_disturbed = Effects::of([&walk])
            .updates
            .iter()
            .any(|(place, ..)| reads.contains(&place.local) || *index == locals[place.local.0].name);
        let is_shadowed = rest.iter().any(|own| matches!(own, Stmt::Local(local) if mentions(local.pat.to_token_stream(), &|word| index == word)));
        if is_disturbed || is_shadowed || limit.has_effects {
            self.tables.errors.truncate(errors);
            self.borrows = borrows;
            return Ok(None);
        }
        let last =
            self.call_method(counter.clone(), "max", vec![Argument::Checked(limit)], counter.ty, span)?;
        let counted = self.update(&counter, Change::Set, last, span)?;
        Ok(Some(self.sequence(vec![Statement::Run(walk)], counted)))
    }
}
