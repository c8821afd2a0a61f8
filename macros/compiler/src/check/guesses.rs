//! What the macro has to assume about names that only rustc can resolve.

use proc_macro2::Span;

use crate::diagnostic::Diagnostic;

/// A lens that rests on a guess has the compiled function judge every `get` and `put`.
#[derive(Clone, Default)]
pub struct Guesses {
    pub are_made: bool,
    /// The error for the first guess that may well be wrong, should the function not be able to judge.
    pub doubt: Option<Diagnostic>,
}

impl Guesses {
    /// A guess that only unusual code can make wrong.
    pub fn assume(&mut self) {
        self.are_made = true;
    }

    pub fn doubt(&mut self, span: Span, question: &str, help: &str) {
        self.are_made = true;
        self.doubt.get_or_insert_with(|| {
            Diagnostic::new(span, format!("the macro cannot tell {question}")).help(help)
        });
    }
}
