//! An `$expr` of `macro_rules!` stands in an invisible group, which rustc ignores once a procedural macro has
//! rebuilt the tokens around it. So one whose precedence matters gets parentheses.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::Expr;

use super::tokens::{is_group, is_punct};

pub fn parenthesized(tokens: TokenStream) -> TokenStream {
    if super::check_size(tokens.clone()).is_err() {
        return tokens;
    }
    changed(tokens.clone()).unwrap_or(tokens)
}

/// `None` if there is nothing to change: a group that is rebuilt loses the spans of its brackets.
fn changed(tokens: TokenStream) -> Option<TokenStream> {
    let (mut tokens, mut has_changed) = (Vec::from_iter(tokens), false);
    for index in 0..tokens.len() {
        let TokenTree::Group(group) = &tokens[index] else { continue };
        let is_torn = group.delimiter() == Delimiter::None
            && would_be_torn(group, &tokens[..index], &tokens[index + 1..]);
        let Some(content) = changed(group.stream()).or_else(|| is_torn.then(|| group.stream())) else {
            continue;
        };
        let mut rebuilt =
            Group::new(if is_torn { Delimiter::Parenthesis } else { group.delimiter() }, content);
        rebuilt.set_span(group.span());
        (tokens[index], has_changed) = (rebuilt.into(), true);
    }
    has_changed.then(|| tokens.into_iter().collect())
}

/// Whether a neighbour would take a part of the fragment for its operand.
fn would_be_torn(fragment: &Group, before: &[TokenTree], after: &[TokenTree]) -> bool {
    let is_one_of = |token, signs: &str| signs.chars().any(|sign| is_punct(token, sign));
    let (last, next) = (before.last(), after.first());
    let second_last = before.len().checked_sub(2).map(|at| &before[at]);
    let is_range = is_punct(next, '.') && is_punct(after.get(1), '.');
    let has_postfix = is_one_of(next, ".?") && !is_range
        || is_group(next, Delimiter::Parenthesis)
        || is_group(next, Delimiter::Bracket);
    let is_word =
        |token: Option<&TokenTree>, word| matches!(token, Some(TokenTree::Ident(own)) if own == word);
    let follows_operator = match last {
        _ if is_punct(last, '=') => is_one_of(second_last, "=!<>."),
        _ if is_punct(last, '>') => !is_one_of(second_last, "=-"),
        _ => is_one_of(last, "+-*/%^&|<!.") || is_word(last, "mut"),
    };
    let precedes_operator = is_one_of(next, "+-*/%^&|<>!.")
        || is_punct(next, '=') && is_punct(after.get(1), '=')
        || is_word(next, "as");
    if !(has_postfix || follows_operator || precedes_operator) {
        return false;
    }
    let Ok(mut expr) = syn::parse2::<Expr>(fragment.stream()) else { return false };
    while let Expr::Group(inner) = expr {
        expr = *inner.expr;
    }
    match expr {
        Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) => true,
        Expr::Closure(_) | Expr::If(_) | Expr::Match(_) | Expr::Block(_) => has_postfix || precedes_operator,
        Expr::Unary(_) | Expr::Reference(_) => has_postfix,
        Expr::Field(_) => is_group(next, Delimiter::Parenthesis),
        _ => false,
    }
}
