//! Splits a block into items and parses each, so that one half-typed item spoils no other.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::Item;

use super::strip::{Findings, Position};
use super::tokens::{is_group, is_punct, without_fragments};
use crate::diagnostic::Diagnostic;

/// The items of one macro call.
#[derive(Default)]
pub struct Block {
    pub items: Vec<Item>,
    /// The items as written, less synbit's attributes.
    pub plain: TokenStream,
    pub findings: Findings,
    /// Why the bodies of the functions cannot be trusted, if they cannot.
    pub fault: Option<Diagnostic>,
}

impl Block {
    pub fn parse(tokens: TokenStream) -> Self {
        let mut block = Self { fault: super::check_size(tokens.clone()).err(), ..Self::default() };
        let oversized = block.fault.is_some();
        let mut pending: Vec<_> = tokens.into_iter().collect();
        pending.reverse();
        while !pending.is_empty() {
            let (keyword, item) = take_item(&mut pending);
            block.add_plain(&keyword, &item);
            let parsed = if oversized { None } else { block.parse_item(&item) };
            block.items.extend(parsed.or_else(|| outline(&keyword, &item)));
        }
        block
    }

    fn add_plain(&mut self, keyword: &str, item: &[TokenTree]) {
        // An item may serve examples or the search alone, which rustc does not see.
        let (lint, position) = match keyword {
            "fn" => (Some(quote!(dead_code)), Position::Function(0)),
            "impl" | "trait" => (Some(quote!(dead_code)), Position::Function(1)),
            "const" | "static" | "struct" | "enum" | "type" => (Some(quote!(dead_code)), Position::Elsewhere),
            "use" => (Some(quote!(unused_imports)), Position::Elsewhere),
            "" => (None, Position::Function(0)),
            _ => (None, Position::Elsewhere),
        };
        self.plain.extend(lint.map(|lint| quote!(#[allow(#lint)])));
        self.plain.extend(self.findings.strip(item, position));
    }

    fn parse_item(&mut self, item: &[TokenTree]) -> Option<Item> {
        if is_inner_attribute(item) {
            return None;
        }
        let parsed = syn::parse2(item.iter().cloned().collect());
        parsed.map_err(|error| self.fault.get_or_insert(Diagnostic::from(error).yielding_to_rustc())).ok()
    }
}

fn is_inner_attribute(item: &[TokenTree]) -> bool {
    item.len() == 3 && is_punct(item.first(), '#') && is_punct(item.get(1), '!')
}

/// Takes one item, with the keyword that tells its kind, off the reversed tokens.
fn take_item(pending: &mut Vec<TokenTree>) -> (String, Vec<TokenTree>) {
    const KEYWORDS: [&str; 11] =
        ["fn", "impl", "const", "static", "struct", "enum", "type", "use", "mod", "trait", "macro_rules"];
    let (mut keyword, mut item) = (String::new(), Vec::new());
    while let Some(token) = pending.pop() {
        let ends_at_brace = !matches!(keyword.as_str(), "const" | "static" | "type" | "use");
        match &token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None && ends_at_brace => {
                let inside = without_fragments(group.stream());
                if is_group(inside.last(), Delimiter::Brace) || is_punct(inside.last(), ';') {
                    pending.extend(group.stream().into_iter().collect::<Vec<_>>().into_iter().rev());
                    continue;
                }
            }
            TokenTree::Ident(ident) if keyword.is_empty() && KEYWORDS.iter().any(|word| ident == word) => {
                keyword = ident.to_string();
            }
            TokenTree::Ident(ident)
                if keyword == "const"
                    && ident == "fn"
                    && !item.iter().any(|before| is_punct(Some(before), ':')) =>
            {
                keyword = "fn".into();
            }
            _ => {}
        }
        item.push(token);
        let is_argument = is_punct(pending.last(), '>') || is_punct(pending.last(), ',');
        let closes = ends_at_brace && is_group(item.last(), Delimiter::Brace) && !is_argument;
        if closes || is_punct(item.last(), ';') || is_inner_attribute(&item) {
            break;
        }
    }
    (keyword, item)
}

/// What can be saved of an item that is too large or does not parse: enough for a lens of the right types.
fn outline(keyword: &str, item: &[TokenTree]) -> Option<Item> {
    let mut kept = item.to_vec();
    if keyword == "fn" {
        kept.pop_if(|body| is_group(Some(body), Delimiter::Brace));
        kept.push(Group::new(Delimiter::Brace, TokenStream::new()).into());
        for token in &mut kept {
            if is_group(Some(token), Delimiter::Bracket) && super::check_size(token.clone().into()).is_err() {
                *token = Group::new(Delimiter::Bracket, quote!(lens)).into();
            }
        }
    }
    let tokens: TokenStream = kept.into_iter().collect();
    super::check_size(tokens.clone()).ok()?;
    syn::parse2(tokens).ok()
}
