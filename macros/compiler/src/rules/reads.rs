//! Finds what the expression of a rule reads, and gives each such place a variable of its own.
//!
//! So compiled code gets only the fields that it names. A new record may have no value for the others yet.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

use crate::input::tokens::{field_in, is_variable, name_of};

/// A name in scope, or a field of one.
pub struct Read {
    pub name: String,
    pub field: Option<String>,
    /// What the expression says in its place.
    pub variable: Ident,
}

pub struct Reads<'r> {
    /// The names in scope, each with whether it is a record.
    pub scope: &'r [(String, bool)],
    pub found: Vec<Read>,
}

impl Reads<'_> {
    /// `tokens`, with a variable for each field of a record.
    pub fn rewritten(&mut self, tokens: TokenStream) -> TokenStream {
        let (tokens, mut output, mut next) = (Vec::from_iter(tokens), TokenStream::new(), 0);
        while let Some(token) = tokens.get(next) {
            let (before, after) = (&tokens[..next], &tokens[next + 1..]);
            next += 1;
            output.extend([match token {
                TokenTree::Group(group) => {
                    let mut rewritten = Group::new(group.delimiter(), self.rewritten(group.stream()));
                    rewritten.set_span(group.span());
                    rewritten.into()
                }
                TokenTree::Ident(name) if is_variable(before, after) => match field_in(after) {
                    Some(field) if self.scope.contains(&(name_of(name), true)) => {
                        next += 2;
                        let span = field.span().resolved_at(name.span());
                        self.note(&name_of(name), Some(field.to_string().replace("r#", "")), span).into()
                    }
                    _ => {
                        self.note_whole(&name_of(name), name.span());
                        token.clone()
                    }
                },
                TokenTree::Literal(literal) => {
                    // `format!("{now}")` names a variable.
                    for hole in literal.to_string().split('{').skip(1) {
                        self.note_whole(hole.split(['}', ':']).next().unwrap_or_default(), literal.span());
                    }
                    token.clone()
                }
                _ => token.clone(),
            }]);
        }
        output
    }

    fn note_whole(&mut self, name: &str, span: Span) {
        if self.scope.iter().any(|(own, _)| own == name) {
            self.note(name, None, span);
        }
    }

    fn note(&mut self, name: &str, field: Option<String>, span: Span) -> Ident {
        let variable = match &field {
            Some(field) => Ident::new(&format!("{name}_dot_{field}"), span),
            None => Ident::new_raw(name, span),
        };
        if self.found.iter().all(|known| (known.name.as_str(), &known.field) != (name, &field)) {
            self.found.push(Read { name: name.into(), field, variable: variable.clone() });
        }
        variable
    }
}
