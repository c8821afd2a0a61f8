//! The macros of std that a body or an example may call.

use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Expr, Lit, LitStr, Macro, Pat, Token};

use super::tree::{Arm, Change, Kind, Node, Operation, Pattern, Statement};
use super::{Checker, Mode, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{last_name, peeled};
use crate::scope::{DataId, Head};

const PANICS: [&str; 4] = ["panic", "unreachable", "todo", "unimplemented"];

/// Whether the macro is followed even where it stands for an opaque value.
pub fn is_followed(call: &Macro) -> bool {
    let name = last_name(&call.path);
    name == "include" || PANICS.contains(&name.as_str())
}

impl Checker<'_, '_> {
    pub(super) fn macro_call(&mut self, call: &Macro, expected: Ty) -> Result<Node> {
        let name = last_name(&call.path);
        let span = call.path.segments.last().map_or(call.bang_token.span, |last| last.ident.span());
        if self.scope.has_macro(&name) && call.path.segments.len() == 1 && !self.in_table() {
            let help = "write out what it expands to";
            return Err(Diagnostic::unsupported(span, format!("the block's own macro `{name}!`"), help));
        }
        // Any macro in sight may hide the one of std.
        let is_from_std =
            call.path.segments.first().is_some_and(|first| first.ident == "std" || first.ident == "core");
        if matches!(self.mode, Mode::Item) && !is_from_std && !PANICS.contains(&name.as_str()) {
            self.tables.guesses.assume();
        }
        let node = match name.strip_prefix("debug_").unwrap_or(&name) {
            "vec" => return self.vec(call, expected, span),
            "include" => return self.include(&self.parse(call, |input| input.parse())?, expected),
            "include_bytes" => {
                let bytes = self.tables.files.bytes(&self.parse(call, |input| input.parse())?)?;
                return self.bytes(&bytes, expected, span);
            }
            "include_str" => {
                let text = self.tables.files.text(&self.parse(call, |input| input.parse())?)?;
                self.text(text, span)
            }
            "json" if self.opens_json(expected) => self.json_macro(call, span)?,
            "bail" if self.may_bail() => self.bail(expected, span),
            "ensure"
                if self.may_bail()
                    && let Some(condition) = self.operands(call)?.first() =>
            {
                let (condition, unit) = (self.expr_of(condition, Head::Bool)?, self.unit(span));
                let failure = self.bail(unit.ty, span);
                self.branch(condition, unit, failure, span)
            }
            "concat" => self.concat(call, span)?,
            "format" => self.format(&self.operands(call)?, span)?,
            "write" | "writeln" => self.write(call, name == "writeln", span)?,
            "matches" => self.matches(call, span)?,
            assertion @ ("assert" | "assert_eq" | "assert_ne") => self.assert(call, assertion, span)?,
            _ if PANICS.contains(&name.as_str()) => {
                let message = message(self.operands(call)?.first()).unwrap_or(format!("reached `{name}!`"));
                self.node(Kind::Panic(message), expected, span)
            }
            _ => {
                let help = match name.as_str() {
                    "print" | "println" | "eprint" | "eprintln" | "dbg" => {
                        "remove it: a lens has no side effects"
                    }
                    _ => {
                        "write out what it expands to; a lens may use `vec!`, `format!`, `matches!`, `assert!` and `panic!`"
                    }
                };
                return Err(Diagnostic::unsupported(span, format!("the macro `{name}!`"), help));
            }
        };
        self.expect(node.ty, expected, span).map(|()| node)
    }

    fn parse<T>(&self, call: &Macro, parser: fn(ParseStream<'_>) -> syn::Result<T>) -> Result<T> {
        Ok(call.parse_body_with(parser)?)
    }

    fn operands(&self, call: &Macro) -> Result<Vec<Expr>> {
        Ok(self.parse(call, Punctuated::<Expr, Token![,]>::parse_terminated)?.into_iter().collect())
    }

    fn vec(&mut self, call: &Macro, expected: Ty, span: Span) -> Result<Node> {
        let (items, count) = self.parse(call, |input| {
            let mut items: Vec<Expr> = Vec::new();
            while !input.is_empty() {
                items.push(input.parse()?);
                if items.len() == 1 && input.parse::<Option<Token![;]>>()?.is_some() {
                    return Ok((items, Some(input.parse::<Expr>()?)));
                } else if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok((items, None))
        })?;
        match count {
            Some(count) => self.repeat(&items[0], &count, expected, span),
            None => self.list(&items, expected, span),
        }
    }

    fn include(&mut self, file: &LitStr, expected: Ty) -> Result<Node> {
        if self.including.is_some() {
            let error =
                Diagnostic::new(file.span(), "`include!` in an included file is not supported in a lens");
            return Err(error.help("write the value in one file"));
        }
        let expr = self.tables.files.expression(file)?;
        self.including = Some(file.clone());
        let earlier = self.errors.len();
        let checked = self.expr(&expr, expected);
        self.including = None;
        let locate = |error: Diagnostic| {
            error.moved_to(file.span()).note(format!("note: this is in `{}`", file.value()))
        };
        let found: Vec<_> = self.errors.drain(earlier..).map(locate).collect();
        self.errors.extend(found);
        checked.map_err(locate)
    }

    fn concat(&mut self, call: &Macro, span: Span) -> Result<Node> {
        let text = self.operands(call)?.iter().map(|part| message(Some(part))).collect::<Option<String>>();
        let text = text.ok_or_else(|| {
            Diagnostic::unsupported(span, "`concat!` of more than strings", "use `format!`")
        })?;
        Ok(self.text(text, span))
    }

    /// `write!` to a `String`, which appends and cannot fail.
    fn write(&mut self, call: &Macro, ends_line: bool, span: Span) -> Result<Node> {
        let operands = self.operands(call)?;
        let (target, rest) = match &operands[..] {
            [Expr::Reference(target), rest @ ..] => (&*target.expr, rest),
            [target, rest @ ..] => (target, rest),
            [] => return Err(self.invalid(Diagnostic::new(span, "this needs a `String` to write to"))),
        };
        let target = self.expr_of(target, Head::Text)?;
        let mut parts = if rest.is_empty() { Vec::new() } else { vec![self.format(rest, span)?] };
        parts.extend(ends_line.then(|| self.text("\n".into(), span)));
        let text = self.apply(Operation::Primitive("format"), parts, target.ty, span);
        let (update, unit) = (self.update(&target, Change::Add, text, span)?, self.unit(span));
        let result = self.tables.types.make(Head::Data(DataId::RESULT), &[unit.ty, unit.ty]);
        Ok(self.sequence(
            vec![Statement::Run(update)],
            self.apply(Operation::Construct(0), vec![unit], result, span),
        ))
    }

    fn matches(&mut self, call: &Macro, span: Span) -> Result<Node> {
        let (scrutinee, pattern, guard) = self.parse(call, |input| {
            let scrutinee: Expr = input.parse()?;
            input.parse::<Token![,]>()?;
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?;
            input.parse::<Option<Token![,]>>()?;
            Ok((scrutinee, pattern, guard))
        })?;
        let scrutinee = self.infer(&scrutinee)?;
        let yes =
            self.arm(&pattern, guard.as_ref(), scrutinee.ty, |checker, _| Ok(checker.boolean(true, span)))?;
        let no = self.boolean(false, span);
        let ty = no.ty;
        Ok(self.node(Kind::Match(Box::new(scrutinee), vec![yes, Arm::new(Pattern::Any, no)]), ty, span))
    }

    fn assert(&mut self, call: &Macro, name: &str, span: Span) -> Result<Node> {
        let (operands, truth) = (self.operands(call)?, self.plain(Head::Bool));
        let (condition, rest) = match (name, &operands[..]) {
            ("assert", [condition, rest @ ..]) => (self.expr(condition, truth)?, rest),
            (_, [left, right, rest @ ..]) => {
                let left = self.infer(left)?;
                let right = self.expr(right, left.ty)?;
                let comparison = Operation::Primitive(if name == "assert_eq" { "eq" } else { "ne" });
                (self.apply(comparison, vec![left, right], truth, span), rest)
            }
            _ => return Err(self.invalid(Diagnostic::new(span, "this assertion lacks an argument"))),
        };
        let unit = self.unit(span);
        let failure = self.node(
            Kind::Panic(message(rest.first()).unwrap_or("an assertion failed".into())),
            unit.ty,
            span,
        );
        Ok(self.branch(condition, unit, failure, span))
    }
}

/// The text of a string literal. A panic's message keeps its `{}`s.
pub fn message(expr: Option<&Expr>) -> Option<String> {
    match peeled(expr?) {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    }
}
