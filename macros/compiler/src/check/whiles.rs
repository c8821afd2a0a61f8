//! `while` and `loop`. One that walks over an iterator or counts an index is the `for` loop that does the same, so
//! hidden data stays with its item. Any other repeats its body until that leaves it.

use proc_macro2::Span;
use quote::{ToTokens, quote, quote_spanned};
use syn::{BinOp, Expr, Pat, Stmt, parse_quote_spanned};

use super::call::Argument;
use super::tree::{Arm, Change, Effects, Exit, Kind, Local, Loop, Node, Operation, Pattern, Statement};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{last_name, mentions, name_of, peeled};
use crate::scope::{DataId, Head};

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
        if let Some(node) = self.walking(each, ty, span)? {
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
        let first = Local(self.tables.locals.len());
        let body = self.pass(label.map(|label| label.name.ident.to_string()), None, |checker| {
            checker.frame.loops.last_mut().into_iter().for_each(|pass| pass.is_endless = true);
            body(checker)
        })?;
        // Such a loop runs by the size of a number, and the evaluator's limits go by the size of its data.
        let updated = Effects::of([&body]).updates.into_iter().map(|(place, ..)| place.local);
        let is_scalar = |local: Local| {
            matches!(
                self.tables.types.likely_head(self.tables.locals[local.0].ty),
                Some(Head::Int(_) | Head::Float(_) | Head::Bool | Head::Char)
            )
        };
        if self.tables.errors.is_empty()
            && body.reads().into_iter().chain(updated).filter(|&local| local < first).all(is_scalar)
        {
            return Err(Diagnostic::unsupported(
                span,
                "a `while` or a `loop` over numbers alone",
                "write a `for` loop over a range",
            ));
        }
        let list = self.unit(span);
        let ty = list.ty;
        Ok(self.node(
            Kind::For(Box::new(Loop { pattern: Pattern::Any, item: ty, list, body, is_endless: true })),
            ty,
            span,
        ))
    }

    /// `items.next()` or `items.peek()` in a loop that walks `items` by hand, as a `match` on the list. `put` then takes
    /// the rest for hidden data, where `first` would cut it off.
    pub(super) fn stepped(
        &mut self,
        items: &Node,
        name: &str,
        expected: Ty,
        span: Span,
    ) -> Result<Option<Node>> {
        let is_lent = items.place().is_some_and(|place| self.tables.locals[place.local.0].is_lent);
        let is_walked = is_lent || self.frame.loops.iter().any(|pass| pass.is_endless);
        if !is_walked
            || !matches!(name, "next" | "pop_front" | "peek")
            || items.place().is_none()
            || !self.is_changeable(items)
        {
            return Ok(None);
        }
        let item = self.tables.types.arguments(items.ty)[0];
        let option = self.tables.types.make(Head::Data(DataId::OPTION), &[item]);
        self.expect(option, expected, span)?;
        let (first, rest) = (self.tables.temporary("item", item), self.tables.temporary("rest", items.ty));
        let mut statements = Vec::new();
        if name != "peek" {
            statements.push(Statement::Run(self.update(items, Change::Set, self.read(rest, span), span)?));
        }
        let found = self.sequence(
            statements,
            self.apply(Operation::Construct(1), vec![self.read(first, span)], option, span),
        );
        let list = |front, rest| Pattern::List { front, rest, back: Vec::new() };
        let arms = vec![
            Arm::new(list(Vec::new(), None), self.apply(Operation::Construct(0), Vec::new(), option, span)),
            Arm::new(list(vec![Pattern::bind(first)], Some(Box::new(Pattern::bind(rest)))), found),
        ];
        Ok(Some(self.node(Kind::Match(Box::new(items.clone()), arms), option, span)))
    }

    /// Whether code after the loop at hand may read this variable. Only the rest of the block that declares both is
    /// searched.
    fn is_read_later(&self, name: &syn::Ident) -> bool {
        let Some((local, later)) = self.lookup(&name_of(name)).zip(self.later.as_ref()) else { return true };
        let variable = &self.tables.locals[local.0];
        let outlives = variable.is_lent
            || variable.alias.is_some()
            || self.frame.loops.last().is_some_and(|outer| local < outer.first);
        outlives
            || variable.depth != later.len()
            || later.last().is_none_or(|code| mentions(code.clone(), &|word| name == word))
    }

    /// The loop for `while let Some(item) = items.next()`, if that is the condition.
    fn walking(&mut self, each: &syn::ExprWhile, ty: Ty, span: Span) -> Result<Option<Node>> {
        let Expr::Let(binding) = &*each.cond else { return Ok(None) };
        let (Pat::TupleStruct(some), Expr::MethodCall(call)) = (&*binding.pat, peeled(&binding.expr)) else {
            return Ok(None);
        };
        let (Some(name), Some(item)) = (variable(&call.receiver), some.elems.first()) else {
            return Ok(None);
        };
        let is_list = self
            .lookup(&name_of(name))
            .is_some_and(|local| self.head(self.tables.locals[local.0].ty) == Some(&Head::List));
        let (label, body) = (&each.label, &each.body);
        let items: Expr = match call.method.to_string().as_str() {
            _ if !is_list || last_name(&some.path) != "Some" => return Ok(None),
            "next" | "pop_front" => parse_quote_spanned!(span=> #name.iter()),
            "next_back" | "pop" | "pop_back" => parse_quote_spanned!(span=> #name.iter().rev()),
            _ => return Ok(None),
        };
        let stops = !is_irrefutable(item)
            || has_word(body, "break")
            || self.frame.outputs.is_some() && may_return(body);
        if mentions(body.to_token_stream(), &|word| name == word) || stops && self.is_read_later(name) {
            return Ok(None);
        }
        let list = self.infer(&call.receiver)?;
        self.read_in_part(&list);
        // The items are not borrowed, whatever `iter` says.
        self.tables.guesses.assume();
        let walk = match is_irrefutable(item) {
            true => parse_quote_spanned!(span=> #label for #item in #items #body),
            false => {
                parse_quote_spanned!(span=> #label for __item in #items { let #item = __item else { break }; #body })
            }
        };
        let walk = self.for_loop(&walk, ty, span)?;
        let emptied =
            self.update(&list, Change::Set, self.apply(Operation::List, Vec::new(), list.ty, span), span)?;
        Ok(Some(self.sequence(vec![Statement::Run(walk)], emptied)))
    }

    /// The loop for `while index < end { ..; index += 1; .. }` or its reverse, if nothing else changes either.
    fn counting(&mut self, each: &syn::ExprWhile, ty: Ty, span: Span) -> Result<Option<Node>> {
        let Some(count) = Count::of(each).filter(|_| self.frame.loops.len() < DEEPEST_COUNT) else {
            return Ok(None);
        };
        let (Count { index, end, .. }, label) = (count, &each.label);
        let (before, after) = (&each.body.stmts[..count.step], &each.body.stmts[count.step + 1..]);
        let stops = has_word(&each.body, "break") || may_return(&each.body);

        let is_shadowed = before.iter().any(|own| matches!(own, Stmt::Local(local) if mentions(local.pat.to_token_stream(), &|word| index == word)));
        let is_cut_short = has_word(&each.body, "break") || stops && self.frame.outputs.is_some();
        if is_shadowed
            || has_word(&quote!(#(#before)*), "continue")
            || is_cut_short && self.is_read_later(index)
            || count.kind == Counting::Until && stops
        {
            return Ok(None);
        }
        let reads = |statements: &[Stmt]| {
            quote!(#(#statements)*)
                .to_string()
                .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
                .any(|word| index == word)
        };
        let next = reads(after).then(|| quote_spanned!(span=> let mut #index = #index + 1;));
        let (range, body) = match count.kind {
            Counting::Down if reads(before) => return Ok(None),
            Counting::Down => (quote_spanned!(span=> ((#end)..#index).rev()), quote!(#(#before)* #(#after)*)),
            Counting::Through => {
                (quote_spanned!(span=> #index..=(#end)), quote!(#(#before)* #next #(#after)*))
            }
            Counting::Below | Counting::Until => {
                (quote_spanned!(span=> #index..(#end)), quote!(#(#before)* #next #(#after)*))
            }
        };
        let (errors, borrows) = (self.tables.errors.len(), self.borrows.clone());
        let counter = self.infer(&parse_quote_spanned!(span=> #index))?;
        let limit = self.expr(end, counter.ty)?;
        let mut statements = Vec::new();
        if count.kind == Counting::Until {
            statements.push(Statement::Run(self.expr(&parse_quote_spanned!(span=> ::core::assert!(#index <= (#end), "an index has passed its end")), ty)?));
        }
        let walk =
            self.for_loop(&parse_quote_spanned!(span=> #label for mut #index in #range { #body }), ty, span)?;
        let (reads, locals) = (limit.reads(), &self.tables.locals);
        let is_disturbed = Effects::of([&walk])
            .updates
            .iter()
            .any(|(place, ..)| reads.contains(&place.local) || *index == locals[place.local.0].name);
        if is_disturbed || limit.has_effects {
            self.tables.errors.truncate(errors);
            self.borrows = borrows;
            return Ok(None);
        }
        statements.push(Statement::Run(walk));
        let last = match count.kind {
            _ if is_cut_short => counter.clone(),
            Counting::Down => {
                self.call_method(counter.clone(), "min", vec![Argument::Checked(limit)], counter.ty, span)?
            }
            Counting::Through => self.expr(
                &parse_quote_spanned!(span=> if #index <= (#end) { (#end) + 1 } else { #index }),
                counter.ty,
            )?,
            Counting::Below | Counting::Until => {
                self.call_method(counter.clone(), "max", vec![Argument::Checked(limit)], counter.ty, span)?
            }
        };
        let counted = self.update(&counter, Change::Set, last, span)?;
        Ok(Some(self.sequence(statements, counted)))
    }
}

/// A loop that moves an index by one in each pass.
#[derive(Clone, Copy)]
struct Count<'e> {
    index: &'e syn::Ident,
    end: &'e Expr,
    kind: Counting,
    /// Which statement of the body moves it.
    step: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Counting {
    Below,
    Through,
    Until,
    Down,
}

impl<'e> Count<'e> {
    fn of(each: &'e syn::ExprWhile) -> Option<Self> {
        let Expr::Binary(test) = peeled(&each.cond) else { return None };
        let (index, end) = (variable(&test.left)?, &*test.right);
        let (kind, sign) = match test.op {
            BinOp::Lt(_) => (Counting::Below, '+'),
            BinOp::Le(_) => (Counting::Through, '+'),
            BinOp::Ne(_) => (Counting::Until, '+'),
            BinOp::Gt(_) => (Counting::Down, '-'),
            _ => return None,
        };
        let spellings = [format!("{index}{sign}=1"), format!("{index}={index}{sign}1")];
        let is_step = |statement: &Stmt| matches!(statement, Stmt::Expr(step @ (Expr::Binary(_) | Expr::Assign(_)), _) if spellings.contains(&step.to_token_stream().to_string().replace(' ', "")));
        let step = each.body.stmts.iter().position(is_step)?;
        (!mentions(end.to_token_stream(), &|word| index == word)).then_some(Self { index, end, kind, step })
    }
}

fn has_word(code: &impl ToTokens, word: &str) -> bool {
    mentions(code.to_token_stream(), &|own| own == word)
}

fn may_return(body: &syn::Block) -> bool {
    has_word(body, "return") || body.to_token_stream().to_string().contains('?')
}
