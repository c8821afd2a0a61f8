//! `#[example(..)]`. Its keys depend on the function, since each fixed parameter is one.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Token};

use super::tokens::{field_in, is_variable, member_name, mentions, name_of, peeled};
use crate::diagnostic::{Diagnostic, Result, listed};

const FORM: &str =
    "write `#[example(source = .., view = .., updated = ..)]`, or `rejected` in place of `updated = ..`";

pub struct Example<'a> {
    pub attribute: &'a Attribute,
    /// The values of the fixed parameters, in their order.
    pub fixed: Vec<Expr>,
    pub source: Expr,
    /// `None` if it is left to the function.
    pub view: Option<Expr>,
    /// `None` if the edit is `rejected`.
    pub updated: Option<Expr>,
}

struct Entry {
    key: Ident,
    value: Option<Expr>,
}

impl Parse for Entry {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let key = input.call(Ident::parse_any)?;
        let value = input.parse::<Option<Token![=]>>()?.map(|_| input.parse()).transpose()?;
        Ok(Self { key, value })
    }
}

impl<'a> Example<'a> {
    pub fn parse(attribute: &'a Attribute, fixed: &[String]) -> Result<Self> {
        let entries = attribute
            .parse_args_with(Punctuated::<Entry, Token![,]>::parse_terminated)
            .map_err(|error| Diagnostic::from(error).help(FORM))?;
        let mut keys = vec!["source", "view", "updated", "rejected"];
        keys.extend(fixed.iter().map(String::as_str));
        let mut given: Vec<(String, Option<Expr>)> = Vec::new();
        for Entry { key, value } in entries {
            let name = name_of(&key);
            let fail = |message: String| Diagnostic::new(key.span(), message);
            if !keys.contains(&name.as_str()) {
                let all = format!("its keys are {}", listed(&keys));
                return Err(fail(format!("an example has no key `{name}`")).suggest(&name, keys, all));
            } else if given.iter().any(|(known, _)| *known == name) {
                return Err(
                    fail(format!("`{name}` is given twice")).help("write one `#[example]` for each edit")
                );
            } else if value.is_some() == (name == "rejected") {
                let fault = if value.is_some() { "takes no value" } else { "needs a value" };
                return Err(fail(format!("`{name}` {fault}")).help(FORM));
            }
            given.push((name, value));
        }

        let rejected = given.iter().any(|(name, _)| name == "rejected");
        let mut take = |key: &str, help: &str| {
            let value = given.iter_mut().find(|(name, _)| name == key).and_then(|(_, value)| value.take());
            value.ok_or_else(|| Diagnostic::over(attribute, format!("this example lacks `{key}`")).help(help))
        };
        let source = take("source", FORM)?;
        let view = match take("view", "an edit that is `rejected` has no `updated` to take its view from") {
            Err(_) if !rejected => None,
            view => Some(with_source(view?, &source)?),
        };
        let updated = match take("updated", FORM) {
            Ok(updated) if rejected => {
                return Err(Diagnostic::over(updated, "an example cannot be both `updated` and `rejected`")
                    .help(FORM));
            }
            Err(_) if rejected => None,
            updated => Some(with_source(updated?, &source)?),
        };
        let value_of =
            |name: &String| take(name, &format!("give each `#[fixed]` parameter a value: `{name} = ..`"));
        Ok(Self {
            attribute,
            fixed: fixed.iter().map(value_of).collect::<Result<_>>()?,
            source,
            view,
            updated,
        })
    }
}

/// `value`, with the example's `source` in place of that name.
fn with_source(value: Expr, source: &Expr) -> Result<Expr> {
    let tokens = value.to_token_stream();
    if !mentions(tokens.clone(), &|name| name == "source") {
        return Ok(value);
    }
    Ok(syn::parse2(substituted(tokens, source))?)
}

fn substituted(tokens: TokenStream, source: &Expr) -> TokenStream {
    let (tokens, mut output, mut next) = (Vec::from_iter(tokens), TokenStream::new(), 0);
    while let Some(token) = tokens.get(next) {
        next += 1;
        let (delimiter, content) = match token {
            TokenTree::Group(group) => (group.delimiter(), substituted(group.stream(), source)),
            TokenTree::Ident(name)
                if name == "source" && is_variable(&tokens[..next - 1], &tokens[next..]) =>
            {
                // An opaque part is taken as it is written, since the macro cannot run it.
                let mut part = source;
                while let Some((inner, len)) = written_part(part, &tokens[next..]) {
                    (part, next) = (inner, next + len);
                }
                (Delimiter::Parenthesis, part.to_token_stream())
            }
            _ => {
                output.extend([token.clone()]);
                continue;
            }
        };
        let mut group = Group::new(delimiter, content);
        group.set_span(token.span());
        output.extend([TokenTree::Group(group)]);
    }
    output
}

/// The field or the item of a literal that `tokens` begin by taking, and how many of them say so.
fn written_part<'e>(whole: &'e Expr, tokens: &[TokenTree]) -> Option<(&'e Expr, usize)> {
    match (peeled(whole), tokens.first()?) {
        (Expr::Array(array), TokenTree::Group(index)) if index.delimiter() == Delimiter::Bracket => {
            Some((array.elems.get(index.stream().to_string().parse().ok()?)?, 1))
        }
        (Expr::Struct(record), _) => {
            let name = field_in(tokens)?.to_string().replace("r#", "");
            Some((&record.fields.iter().find(|field| member_name(&field.member) == name)?.expr, 2))
        }
        _ => None,
    }
}
