//! `json!`, and the other syntax that `serde_json::Value` has beyond its table of methods.

use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::{Expr, Ident, Token, token};
use synbit_synth::core_lang::Literal;

use super::call::Argument;
use super::macros::message;
use super::tree::{Kind, Node, Operation, Pattern};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::scope::{Context, DataId, Head, Reach};

/// What stands in `json!`.
enum Document {
    Null,
    Array(Vec<Self>),
    Object(Vec<(Expr, Self)>),
    Value(Box<Expr>),
}

impl Document {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let content;
        let ahead = input.fork();
        // More tokens make an expression of it, as in `[1, 2].len()`.
        let first: proc_macro2::TokenTree = ahead.parse()?;
        let is_whole = ahead.is_empty() || ahead.peek(Token![,]);
        Ok(if is_whole && input.peek(token::Bracket) {
            syn::bracketed!(content in input);
            Self::Array(content.parse_terminated(Self::parse, Token![,])?.into_iter().collect())
        } else if is_whole && input.peek(token::Brace) {
            syn::braced!(content in input);
            let member = |input: ParseStream<'_>| {
                Ok((input.parse()?, input.parse::<Token![:]>().and_then(|_| Self::parse(input))?))
            };
            Self::Object(content.parse_terminated(member, Token![,])?.into_iter().collect())
        } else if is_whole && first.to_string() == "null" {
            input.parse::<Ident>().map(|_| Self::Null)?
        } else {
            Self::Value(input.parse()?)
        })
    }
}

impl Checker<'_, '_> {
    pub(super) fn is_json(&self, ty: Ty) -> bool {
        self.head(ty) == Some(&Head::Data(DataId::JSON))
    }

    pub(super) fn reads_json(&self, node: &Node) -> bool {
        let mut reads = self.is_json(node.ty);
        if self.scope.opening.reach >= Reach::Paths {
            node.children(&mut |child, _| reads = reads || self.reads_json(child));
        }
        reads
    }

    /// Whether a `json!` makes a value that the lens looks into.
    pub(super) fn opens_json(&self, expected: Ty) -> bool {
        self.is_json(expected)
            || self.head(expected).is_none() && self.scope.reaches("json!", Context::default())
    }

    pub(super) fn json_macro(&mut self, call: &syn::Macro, span: Span) -> Result<Node> {
        self.document(&call.parse_body_with(Document::parse)?, span)
    }

    fn document(&mut self, document: &Document, span: Span) -> Result<Node> {
        let json = self.plain(Head::Data(DataId::JSON));
        let tag = |name| Operation::Construct(self.scope.data(DataId::JSON).tag_of(name).unwrap_or(0) as u32);
        let (null, array) = (tag("Null"), tag("Array"));
        match document {
            Document::Null => Ok(self.apply(null, Vec::new(), json, span)),
            Document::Value(value) => self.as_json(value, span),
            Document::Array(items) => {
                let items = items.iter().map(|item| self.document(item, span)).collect::<Result<_>>()?;
                let list = self.list_of(json);
                Ok(self.apply(array, vec![self.apply(Operation::List, items, list, span)], json, span))
            }
            Document::Object(members) => {
                let text = self.plain(Head::Text);
                let (pair, mut pairs) = (self.tables.types.make(Head::Tuple, &[text, json]), Vec::new());
                for (key, value) in members {
                    let halves = vec![self.expr(key, text)?, self.document(value, span)?];
                    pairs.push(self.apply(Operation::Construct(0), halves, pair, span));
                }
                let list = self.list_of(pair);
                let members = Argument::Checked(self.apply(Operation::List, pairs, list, span));
                self.call_associated(json, "_object", vec![members], json, span)
            }
        }
    }

    /// The `Value` for any `expr` that has one.
    fn as_json(&mut self, expr: &Expr, span: Span) -> Result<Node> {
        let (value, json) = (self.infer(expr)?, self.plain(Head::Data(DataId::JSON)));
        Ok(if self.is_json(value.ty) {
            value
        } else {
            self.apply(Operation::Convert, vec![value], json, span)
        })
    }

    /// `json == other`, where that may be a text, a number or a `bool`.
    pub(super) fn json_equals(&mut self, json: Node, other: &Expr, span: Span) -> Result<Node> {
        let (other, truth) = (self.infer(other)?, self.plain(Head::Bool));
        self.call_method(other, "_equals_json", vec![Argument::Checked(json)], truth, span)
    }

    /// The `content` in `member.as_str() == Some(content)`. As a `match`, that test can make the member for a new item.
    pub(super) fn sought_member(&self, member: &Node, other: &Node) -> Option<Node> {
        let Kind::Apply(Operation::Construct(1), content) = &other.kind else { return None };
        let is_option = self.head(member.ty) == Some(&Head::Data(DataId::OPTION)) && !self.in_table();
        content.first().filter(|_| is_option && self.reads_json(member)).cloned()
    }

    /// `json.pointer("/a/0")`, as the `get`s that it stands for.
    pub(super) fn json_pointer(
        &mut self,
        json: Node,
        path: Option<&Expr>,
        expected: Ty,
        span: Span,
    ) -> Result<Node> {
        let path = message(path).filter(|path| path.is_empty() || path.starts_with('/'));
        let path = path.ok_or_else(|| {
            Diagnostic::unsupported(
                span,
                "this pointer",
                "write it as a literal that starts with `/`, or use `get`",
            )
        })?;
        let option = self.tables.types.make(Head::Data(DataId::OPTION), &[json.ty]);
        self.expect(option, expected, span)?;
        let mut found = self.apply(Operation::Construct(1), vec![json], option, span);
        for step in path.split('/').skip(1) {
            let index = step.parse::<u32>().ok().filter(|index| index.to_string() == step);
            let (size, function) = (self.plain(Head::USIZE), self.fresh());
            let mut arguments = vec![self.text(step.replace("~1", "/").replace("~0", "~"), span)];
            arguments
                .extend(index.map(|index| self.node(Kind::Literal(Literal::Int(index.into())), size, span)));
            let next = self.closure_with(1, function, span, |checker, types, output| {
                let (json, arguments) = (
                    checker.plain(Head::Data(DataId::JSON)),
                    arguments.into_iter().map(Argument::Checked).collect(),
                );
                checker.expect(json, types[0], span)?;
                let local = checker.tables.temporary("value", json);
                let body = checker.call_method(
                    checker.read(local, span),
                    if index.is_some() { "_step" } else { "get" },
                    arguments,
                    output,
                    span,
                )?;
                Ok((vec![Pattern::bind(local)], body))
            })?;
            found = self.call_method(found, "and_then", vec![Argument::Checked(next)], option, span)?;
        }
        Ok(found)
    }
}
