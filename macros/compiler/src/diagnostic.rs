//! Compile errors at the user's own tokens.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// One compile error.
#[derive(Debug, Clone)]
pub struct Diagnostic {
    start: Span,
    end: Span,
    message: String,
    kind: Kind,
    /// Further errors in the same function.
    others: Vec<Self>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Error,
    /// An error that an earlier one may have caused.
    Consequence,
    /// An error that shows only if rustc finds none of its own.
    Yielding,
    Warning,
}

/// The way out wherever the macro cannot follow the code.
pub const COMPILE_IT: &str =
    "move it into a helper with `#[read_only]` or `#[put(|old, view| ..)]`, which runs as compiled Rust";

impl Diagnostic {
    pub fn new(span: Span, message: impl Display) -> Self {
        Self { start: span, end: span, message: message.to_string(), kind: Kind::Error, others: Vec::new() }
    }

    /// An error that covers all of `tokens`.
    pub fn over(tokens: impl ToTokens, message: impl Display) -> Self {
        let mut spans = tokens.into_token_stream().into_iter().map(|token| token.span());
        let start = spans.next().unwrap_or_else(Span::call_site);
        Self { end: spans.last().unwrap_or(start), ..Self::new(start, message) }
    }

    /// Names a construct outside the subset, and the way to write it inside.
    pub fn unsupported(span: Span, construct: impl Display, help: impl Display) -> Self {
        Self::new(span, format!("{construct} is not supported in a lens")).help(help).or_compile_it()
    }

    pub fn too_large(span: Span) -> Self {
        let message = format!("this passes the limit of {} expressions", crate::limits::EXPRESSIONS);
        Self::new(span, message).help("move a part of it into a function")
    }

    pub fn note(mut self, note: impl Display) -> Self {
        let gap = if self.message.contains("\n\n") { "\n" } else { "\n\n" };
        self.message = format!("{}{gap}{note}", self.message);
        self
    }

    pub fn help(self, help: impl Display) -> Self {
        self.note(format_args!("help: {help}"))
    }

    /// Adds [`COMPILE_IT`] as a second help.
    pub fn or_compile_it(self) -> Self {
        self.help(format_args!("or {COMPILE_IT}"))
    }

    /// Suggests the nearest of `known` to `name`, or else gives the help `otherwise`.
    pub fn suggest<'k>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
        otherwise: impl Display,
    ) -> Self {
        let distance = |other: &str| strsim::damerau_levenshtein(&name.to_lowercase(), &other.to_lowercase());
        let near = |other: &&str| *other != name && distance(other) <= (name.chars().count() / 3).max(1);
        match known.into_iter().filter(near).min_by_key(|other| distance(other)) {
            Some(nearest) => self.help(format_args!("did you mean `{nearest}`?")),
            None => self.help(otherwise),
        }
    }

    /// The same, but gives `help` in any case.
    pub fn suggest_and<'k>(
        self,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
        help: impl Display,
    ) -> Self {
        let suggested = self.suggest(name, known, &help);
        if suggested.message.ends_with(&help.to_string()) { suggested } else { suggested.help(help) }
    }

    /// Marks a mistake that rustc should report too, and better.
    pub fn yielding_to_rustc(self) -> Self {
        Self { kind: Kind::Yielding, ..self }
    }

    /// Marks an error that is not worth showing after another.
    pub fn maybe_a_consequence(self) -> Self {
        Self { kind: Kind::Consequence, ..self }
    }

    /// Turns it into a warning, which fails no build.
    pub fn warning(self) -> Self {
        Self { kind: Kind::Warning, ..self }
    }

    /// All of `errors` as one, less those that the first may have caused.
    pub fn joined(mut errors: Vec<Self>) -> Option<Self> {
        let mut first = (!errors.is_empty()).then(|| errors.remove(0))?;
        first.others.extend(
            errors.into_iter().filter(|error| error.kind == Kind::Error).take(crate::limits::ERRORS - 1),
        );
        Some(first)
    }

    /// The errors that [`Self::joined`] has made one of.
    pub fn apart(mut self) -> impl Iterator<Item = Self> {
        let others = std::mem::take(&mut self.others);
        std::iter::once(self).chain(others)
    }

    pub fn moved_to(self, span: Span) -> Self {
        Self { start: span, end: span, ..self }
    }

    /// Whether both say the same of the same tokens, as when two lenses share a faulty helper.
    pub fn repeats(&self, other: &Self) -> bool {
        self.message == other.message && format!("{:?}", self.start) == format!("{:?}", other.start)
    }
}

impl From<syn::Error> for Diagnostic {
    fn from(error: syn::Error) -> Self {
        Self::new(error.span(), error)
    }
}

impl ToTokens for Diagnostic {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let message = &self.message;
        if self.kind == Kind::Warning {
            // Stable Rust has no other way for a macro to warn. The attribute keeps `-D warnings` from denying it.
            let used = quote_spanned!(self.start=> synbit);
            tokens.extend(quote::quote! {
                #[warn(warnings, deprecated)]
                const _: () = {
                    #[deprecated(note = #message)]
                    const fn #used() {}
                    #used()
                };
            });
        } else if self.kind == Kind::Yielding {
            // A constant in a generic function is evaluated for code generation, which any other error prevents.
            tokens.extend(quote_spanned! {self.start=>
                const _: () = {
                    fn fail<const N: ::core::primitive::usize>() {
                        const { ::core::assert!(N > 0, "{}", #message) }
                    }
                    #[used]
                    static FAIL: fn() = fail::<0>;
                };
            });
        } else {
            tokens.extend(quote_spanned!(self.start=> ::core::compile_error!));
            tokens.extend(quote_spanned!(self.end=> { #message }));
        }
    }
}

/// `` `a`, `b` and `c` ``.
pub fn listed<T: Display>(names: impl IntoIterator<Item = T>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    match names.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => "none".into(),
    }
}
