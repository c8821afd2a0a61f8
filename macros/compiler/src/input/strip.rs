//! Takes synbit's attributes out of an item, so that rustc sees plain Rust.
//!
//! It works on tokens, and so on half-typed items too.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::tokens::{is_debug_assertion, is_punct, is_route, mentions, without_fragments};
use crate::diagnostic::Diagnostic;

/// The words in an attribute that the macro reads.
const MEANINGFUL: [&str; 9] =
    ["cfg", "Clone", "Copy", "Default", "default", "Ord", "PartialEq", "PartialOrd", "packed"];

/// What the walk over the items finds on its way.
#[derive(Default)]
pub struct Findings {
    /// The predicate of each `cfg` that matters, once.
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
                if is_punct(Some(token), '!')
                    && matches!(kept.last(), Some(TokenTree::Ident(name)) if is_debug_assertion(name))
                {
                    self.note(quote!(debug_assertions));
                }
                kept.push(token.clone());
                continue;
            };
            if let [.., TokenTree::Ident(name), bang] = &kept[..]
                && name == "cfg"
                && is_punct(Some(bang), '!')
            {
                self.note(group.stream());
            }
            if group.delimiter() == Delimiter::Bracket && is_punct(kept.last(), '#') {
                if self.is_ours(group, tokens, position) {
                    kept.pop();
                    // It may be there for a rule alone.
                    if position == Position::Function(-1) && mentions(group.stream(), &|name| name == "fixed")
                    {
                        kept.extend(quote!(#[allow(unused_variables)]));
                    }
                    // An example may have conditions of its own.
                    self.changed(&Vec::from_iter(group.stream()), Position::Elsewhere);
                    changed = true;
                } else if let Some(rest) = self.without_conditional(group, tokens, position) {
                    kept.push(rest.into());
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

    /// A `cfg_attr` less synbit's attributes, if it has any.
    fn without_conditional(
        &mut self,
        attribute: &Group,
        neighbours: &[TokenTree],
        position: Position,
    ) -> Option<Group> {
        let [TokenTree::Ident(name), TokenTree::Group(arguments)] =
            &without_fragments(attribute.stream())[..]
        else {
            return None;
        };
        let arguments = Vec::from_iter(arguments.stream().into_iter().filter(|_| name == "cfg_attr"));
        let mut parts = arguments
            .split(|token| is_punct(Some(token), ','))
            .map(|part| TokenStream::from_iter(part.to_vec()));
        let predicate = parts.next()?;
        let (ours, others): (Vec<_>, Vec<_>) = parts.partition(|part| {
            let mut inner = Group::new(Delimiter::Bracket, part.clone());
            inner.set_span(attribute.span());
            self.is_ours(&inner, neighbours, position)
        });
        (!ours.is_empty()).then(|| {
            self.note(predicate.clone());
            // Without an attribute, rustc would warn.
            Group::new(Delimiter::Bracket, quote!(cfg_attr(#predicate, allow(dead_code), #(#others),*)))
        })
    }

    /// Notes the predicates in an attribute that bear on what a function means.
    fn note_conditions(&mut self, attribute: &[TokenTree]) {
        let [TokenTree::Ident(name), TokenTree::Group(arguments)] = attribute else { return };
        if name == "cfg" {
            self.note(arguments.stream());
        } else if name == "cfg_attr" && mentions(arguments.stream(), &|word| MEANINGFUL.contains(&word)) {
            let arguments = without_fragments(arguments.stream());
            let mut parts = arguments.split(|token| is_punct(Some(token), ','));
            self.note(parts.next().unwrap_or_default().iter().cloned().collect());
            parts.for_each(|inner| self.note_conditions(inner));
        }
    }

    fn note(&mut self, predicate: TokenStream) {
        let text = predicate.to_string();
        if self.conditions.iter().all(|known| known.to_string() != text) {
            self.conditions.push(predicate);
        }
    }

    fn is_ours(&mut self, attribute: &Group, neighbours: &[TokenTree], position: Position) -> bool {
        let parts = without_fragments(attribute.stream());
        let path_length =
            parts.iter().take_while(|part| matches!(part, TokenTree::Ident(_)) || is_punct(Some(part), ':'));
        let path = &parts[..path_length.count()];
        let name = path.last().map(ToString::to_string).unwrap_or_default();
        self.note_conditions(&parts);
        let Position::Function(level) = position else { return false };
        let is_arrow = |pair: &[TokenTree]| is_punct(pair.first(), '=') && is_punct(pair.last(), '>');
        let (fits, place) = match name.as_str() {
            "lens" | "example" | "on_new" | "on_edit" => {
                (level == 0, "a function that is not inside another")
            }
            "put"
                if path.len() > 1
                    || matches!(parts.get(1), Some(TokenTree::Group(group)) if is_route(group.stream())) =>
            {
                return false;
            }
            "read_only" | "put" => (level == 0, "a function that is not inside another"),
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
