//! Patterns. References are erased, so binding modes need no thought.

use proc_macro2::Span;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, Pat, Token};

use super::operators::is_inclusive;
use super::path::{Qualified, Target};
use super::tree::{Kind, Local, Operation, Pattern};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{last_name, name_of};
use crate::scope::{Head, Syntax};

type Patterns = Punctuated<Pat, Token![,]>;

impl Checker<'_, '_> {
    /// Checks a pattern, and brings its variables into sight.
    pub(super) fn pattern(&mut self, pattern: &Pat, ty: Ty) -> Result<Pattern> {
        self.subpattern(pattern, ty, self.names.len())
    }

    /// The same, for a value with so many references around it.
    pub(super) fn pattern_around(
        &mut self,
        pattern: &Pat,
        ty: Ty,
        references: Option<u8>,
    ) -> Result<Pattern> {
        let checked = self.pattern(pattern, ty)?;
        let (pattern, references) = match pattern {
            Pat::Reference(inner) => (&*inner.pat, references.and_then(|count| count.checked_sub(1))),
            _ => (pattern, references),
        };
        if let (Pat::Ident(syn::PatIdent { by_ref: None, .. }), Some(local)) =
            (pattern, checked.as_variable())
        {
            self.tables.locals[local.0].references = references;
        }
        Ok(checked)
    }

    /// The names from `first` on belong to this pattern: its alternatives share them.
    fn subpattern(&mut self, pattern: &Pat, ty: Ty, first: usize) -> Result<Pattern> {
        if self.head(ty).is_none() {
            self.solve_latest()?;
        }
        match pattern {
            Pat::Wild(_) => Ok(Pattern::Any),
            Pat::Paren(inner) => self.subpattern(&inner.pat, ty, first),
            Pat::Reference(inner) => self.subpattern(&inner.pat, ty, first),
            Pat::Type(typed) => {
                let annotated = self.annotation(&typed.ty, typed.colon_token.span);
                self.expect(annotated, ty, typed.colon_token.span)?;
                self.subpattern(&typed.pat, ty, first)
            }
            Pat::Ident(binding) if self.names_a_constant(binding) => {
                let path =
                    syn::ExprPath { attrs: Vec::new(), qself: None, path: binding.ident.clone().into() };
                self.constant(&Expr::Path(path), ty)
            }
            Pat::Ident(binding) => {
                let local = self.binding(binding, ty, first)?;
                let inner = binding
                    .subpat
                    .as_ref()
                    .map(|(_, inner)| self.subpattern(inner, ty, first))
                    .transpose()?;
                Ok(Pattern::Bind(local, Box::new(inner.unwrap_or(Pattern::Any))))
            }
            Pat::Lit(literal) => self.constant(&Expr::Lit(literal.clone()), ty),
            Pat::Path(path) => self.constant(&Expr::Path(path.clone()), ty),
            Pat::Range(range) => {
                let mut bound = |end: &Option<Box<Expr>>| {
                    end.as_ref().map(|end| self.expr(end, ty).map(Box::new)).transpose()
                };
                Ok(Pattern::Range {
                    start: bound(&range.start)?,
                    end: bound(&range.end)?,
                    inclusive: is_inclusive(range),
                })
            }
            Pat::Or(choice) => Ok(Pattern::Or(
                choice.cases.iter().map(|case| self.subpattern(case, ty, first)).collect::<Result<_>>()?,
            )),
            Pat::Tuple(tuple) => {
                let span = tuple.paren_token.span.join();
                if tuple.elems.iter().any(|part| matches!(part, Pat::Rest(_)))
                    && self.known(ty, span)? == Head::Tuple
                {
                    return self.positional(&tuple.elems, ty, 0, first, span);
                }
                self.expect_shape(Head::Tuple, tuple.elems.len(), ty, span)?;
                self.positional(&tuple.elems, ty, 0, first, span)
            }
            Pat::TupleStruct(tuple) => {
                let span = tuple.path.span();
                if last_name(&tuple.path) == "Reverse"
                    && let Ok(Target::Function(_)) = self.target(Qualified(None, &tuple.path), ty, span)
                    && let Some(inner @ (Pat::Ident(_) | Pat::Wild(_))) = tuple.elems.first()
                    && let inner @ (Pattern::Bind(..) | Pattern::Any) = self.subpattern(inner, ty, first)?
                {
                    inner
                        .as_variable()
                        .iter()
                        .for_each(|local| self.tables.locals[local.0].is_reversed = true);
                    return Ok(inner);
                }
                let tag = self.constructor(Qualified(tuple.qself.as_ref(), &tuple.path), ty, span)?;
                self.positional(&tuple.elems, ty, tag, first, span)
            }
            Pat::Struct(record) => {
                let tag =
                    self.constructor(Qualified(record.qself.as_ref(), &record.path), ty, record.path.span())?;
                let types = self.tables.types.fields(self.scope, ty, tag);
                let mut fields = vec![Pattern::Any; types.len()];
                for field in &record.fields {
                    let index = self.field_index(ty, tag, &field.member)?;
                    fields[index] = self.subpattern(&field.pat, types[index], first)?;
                }
                Ok(Pattern::Construct(tag as u32, fields))
            }
            Pat::Slice(slice) => self.slice(&slice.elems, ty, first, slice.bracket_token.span.join()),
            _ => Err(Diagnostic::unsupported(
                pattern.span(),
                "this kind of pattern",
                "bind a name, and test it in a guard",
            )),
        }
    }

    /// A capital is taken for a constant even if the macro cannot see one, since binding it would match anything.
    fn names_a_constant(&self, binding: &syn::PatIdent) -> bool {
        let name = name_of(&binding.ident);
        let is_plain = binding.by_ref.is_none() && binding.mutability.is_none() && binding.subpat.is_none();
        let is_constant = |id| matches!(self.scope.definition(id).syntax, Syntax::Constant(..));
        is_plain
            && (name.starts_with(char::is_uppercase)
                || self.scope.value(self.space, &name).is_some_and(is_constant))
    }

    fn binding(&mut self, binding: &syn::PatIdent, ty: Ty, first: usize) -> Result<Local> {
        let (name, span) = (name_of(&binding.ident), binding.ident.span());
        if binding.by_ref.is_some() && binding.mutability.is_some() {
            return Err(Diagnostic::unsupported(span, "`ref mut`", "bind the value, and build a new one"));
        }
        let is_shared =
            |(known, local): &&(String, Local)| *known == name && self.is_of_one_expansion(*local, span);
        let Some(&(_, local)) = self.names[first..].iter().find(is_shared) else {
            return Ok(self.declare(&name, span, ty, binding.mutability.is_some()));
        };
        self.expect(ty, self.tables.locals[local.0].ty, span).map(|()| local)
    }

    fn constant(&mut self, expr: &Expr, ty: Ty) -> Result<Pattern> {
        let name = if let Expr::Path(path) = expr { last_name(&path.path) } else { "this literal".into() };
        if let Some(error) = self.tables.opaque_error(ty, expr.span(), &format!("match on `{name}`")) {
            return Err(error);
        }
        let node = self.expr(expr, ty)?;
        Ok(match node.kind {
            Kind::Apply(Operation::Construct(tag), _) => Pattern::Construct(tag, Vec::new()),
            _ => Pattern::Constant(Box::new(node)),
        })
    }

    fn positional(
        &mut self,
        parts: &Patterns,
        ty: Ty,
        tag: usize,
        first: usize,
        span: Span,
    ) -> Result<Pattern> {
        let types = self.tables.types.fields(self.scope, ty, tag);
        let rests = parts.iter().filter(|part| matches!(part, Pat::Rest(_))).count();
        let given = parts.len() - rests;
        if rests > 1 || given > types.len() || rests == 0 && given < types.len() {
            let message = format!("this pattern has {given} fields, but its type has {}", types.len());
            return Err(self.invalid(Diagnostic::new(span, message)));
        }
        let mut fields = Vec::new();
        for part in parts {
            match part {
                Pat::Rest(_) => fields.resize(fields.len() + types.len() - given, Pattern::Any),
                _ => fields.push(self.subpattern(part, types[fields.len()], first)?),
            }
        }
        Ok(Pattern::Construct(tag as u32, fields))
    }

    fn slice(&mut self, parts: &Patterns, ty: Ty, first: usize, span: Span) -> Result<Pattern> {
        let item = self.expect_shape(Head::List, 1, ty, span)?[0];
        let (mut front, mut rest, mut back) = (Vec::new(), None, Vec::new());
        for part in parts {
            match part {
                Pat::Rest(_) if rest.is_none() => rest = Some(Pattern::Any),
                Pat::Ident(binding @ syn::PatIdent { subpat: Some((_, inner)), .. })
                    if rest.is_none() && matches!(**inner, Pat::Rest(_)) =>
                {
                    rest = Some(Pattern::bind(self.binding(binding, ty, first)?));
                }
                _ => if rest.is_none() { &mut front } else { &mut back }
                    .push(self.subpattern(part, item, first)?),
            }
        }
        Ok(Pattern::List { front, rest: rest.map(Box::new), back })
    }
}
