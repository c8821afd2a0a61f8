//! The procedural macros of synbit. Depend on `synbit`, which re-exports and documents them.
//!
//! Data flows one way: `input` parses, `scope` resolves names, `check` infers types, `lower` makes the typed
//! core, `synthesis` runs the search, and `expand` and `emit` write the lens. `pipeline` drives them.

mod check;
mod diagnostic;
mod emit;
mod expand;
mod input;
mod limits;
mod lower;
mod methods;
mod opening;
mod pipeline;
mod scope;
mod synthesis;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// The body of `bx!`, which passes its `$crate` first.
#[doc(hidden)]
#[proc_macro]
pub fn block(tokens: TokenStream) -> TokenStream {
    limits::on_large_stack(|| pipeline::block(tokens.into())).into()
}

/// Goes on with an expansion once the compiler has answered its questions.
#[doc(hidden)]
#[proc_macro]
pub fn resume(tokens: TokenStream) -> TokenStream {
    limits::on_large_stack(|| pipeline::resume(tokens.into())).into()
}

// The facade documents these two; rustdoc would join its text to one here.
#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn lens(options: TokenStream, item: TokenStream) -> TokenStream {
    limits::on_large_stack(|| pipeline::attribute(input::facade_path(), options.into(), item.into())).into()
}

#[allow(missing_docs)]
#[proc_macro_derive(Data)]
pub fn data(item: TokenStream) -> TokenStream {
    limits::on_large_stack(|| expand::derive_data(&input::facade_path(), item.into())).into()
}
