//! Refuses input too deep or too large for the recursive passes that follow.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::tokens::is_punct;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;

pub fn check_size(tokens: TokenStream) -> Result<()> {
    measure(tokens, 0, 0, &mut 0)
}

/// `outer` is the length of the chains around this group. A chain bounds the depth of its syntax tree.
fn measure(tokens: TokenStream, depth: usize, outer: usize, total: &mut usize) -> Result<()> {
    // Commas between `<..>` or `|..|` do not end a chain, so those signs count until the statement ends.
    let (mut chain, mut unclosed) = (0, 0_usize);
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        *total += 1;
        chain += 1;
        if *total > limits::TOKENS {
            let message = format!("the input passes the limit of {} tokens", limits::TOKENS);
            return Err(
                Diagnostic::new(token.span(), message).help("use smaller examples, or split the block")
            );
        }
        if outer + chain + unclosed > limits::CHAIN {
            let message = format!("this expression passes the limit of {} tokens in a chain", limits::CHAIN);
            return Err(Diagnostic::new(token.span(), message).help("name some of its parts with `let`"));
        }
        match &token {
            TokenTree::Group(group) if depth == limits::NESTING => {
                let message = format!("the nesting here passes the limit of {} levels", limits::NESTING);
                let help = "use a shallower value, or move a part of it into a function";
                return Err(Diagnostic::new(group.span_open(), message).help(help));
            }
            TokenTree::Group(group) => {
                measure(group.stream(), depth + 1, outer + chain + unclosed, total)?;
                let starts_anew =
                    matches!(tokens.peek(), Some(TokenTree::Ident(next)) if next != "else" && next != "as");
                if group.delimiter() == Delimiter::Brace && starts_anew {
                    chain = 0;
                }
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                ';' | '#' => (chain, unclosed) = (0, 0),
                '=' if is_punct(tokens.peek(), '>') => (chain, unclosed) = (0, 0),
                ',' => chain = 0,
                '<' | '|' => unclosed += 1,
                '>' => unclosed = unclosed.saturating_sub(1),
                _ => {}
            },
            _ => {}
        }
    }
    Ok(())
}
