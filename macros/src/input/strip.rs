//! Takes synbit's attributes out of an item, so that rustc sees plain Rust.
//!
//! It works on tokens, and so on half-typed items too.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::tokens::{is_punct, without_fragments};
use crate::diagnostic::Diagnostic;

/// What the walk over the items finds on its way.
#[derive(Default)]
pub struct Findings {
    /// The predicate of each `#[cfg(..)]`, once.
    pub conditions: Vec<TokenStream>,
    /// Attributes that stand where they mean nothing.
    pub misplaced: Vec<Diagnostic>,
}

/// Where in an item the walk is.
#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    /// This many groups outside a function's own attributes, or inside it if negative.
    Function(isize),
    /// In an item that has no functions; its attributes are not synbit's.
    Elsewhere,
}

impl Findings {
    pub fn strip(&mut self, tokens: &[TokenTree], position: Position) -> TokenStream {
        self.changed(tokens, position).unwrap_or_else(|| tokens.iter().cloned().collect())
    }

    /// `None` if there is nothing to take out: a group that is rebuilt loses the spans of its brackets.
    fn changed(&mut self, tokens: &[TokenTree], position: Position) -> Option<TokenStream> {
        let inner = match position {
            Position::Function(level) => Position::Function(level - 1),
            Position::Elsewhere => position,
        };
        let (mut kept, mut changed) = (Vec::with_capacity(tokens.len()), false);
        for token in tokens {
            let TokenTree::Group(group) = token else {
                kept.push(token.clone());
                continue;
            };
            if group.delimiter() == Delimiter::Bracket && is_punct(kept.last(), '#') {
                if self.is_ours(group, tokens, position) {
                    kept.pop();
                    changed = true;
                } else {
                    kept.push(token.clone());
                }
                continue;
            }
            let position = if group.delimiter() == Delimiter::None { position } else { inner };
            match self.changed(&Vec::from_iter(group.stream()), position) {
                Some(stream) => {
                    let mut rebuilt = Group::new(group.delimiter(), stream);
                    rebuilt.set_span(group.span());
                    kept.push(rebuilt.into());
                    changed = true;
                }
                None => kept.push(token.clone()),
            }
        }
        changed.then(|| kept.into_iter().collect())
    }

    fn is_ours(&mut self, attribute: &Group, neighbours: &[TokenTree], position: Position) -> bool {
        let parts = without_fragments(attribute.stream());
        let path_length =
            parts.iter().take_while(|part| matches!(part, TokenTree::Ident(_)) || is_punct(Some(part), ':'));
        let (path, arguments) = parts.split_at(path_length.count());
        let name = path.last().map(ToString::to_string).unwrap_or_default();
        if let ("cfg", [TokenTree::Group(predicate)]) = (name.as_str(), arguments) {
            let text = predicate.stream().to_string();
            if self.conditions.iter().all(|known| known.to_string() != text) {
                self.conditions.push(predicate.stream());
            }
        }
        let Position::Function(level) = position else { return false };
        let is_arrow = |pair: &[TokenTree]| is_punct(pair.first(), '=') && is_punct(pair.last(), '>');
        let (fits, place) = match name.as_str() {
            "lens" | "example" => (level == 0, "a function that is not inside another"),
            "fixed" => (level == -1, "a parameter of a function that has a lens"),
            "with" | "by" => (neighbours.windows(2).any(is_arrow), "an arm of a `match`"),
            _ => return false,
        };
        if !fits {
            let error = Diagnostic::new(attribute.span(), format!("`#[{name}]` means nothing here"));
            self.misplaced.push(error.help(format!("put it on {place}")));
        }
        true
    }
}
