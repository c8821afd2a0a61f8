//! Writes the Rust code of a lens, and that of `#[derive(Data)]`.

mod codecs;
mod derive;
mod fields;
mod judge;
mod lens;
mod program;
mod supplies;
mod types;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub use codecs::Codecs;
pub use derive::derive_data;
pub use lens::{LensWriter, Trust};

fn runtime_path(facade: &TokenStream) -> TokenStream {
    quote!(#facade::__private::runtime)
}

/// A variable of generated code, which the user's expressions cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Generated code holds the user's types and expressions, so lints would otherwise reach it.
fn allow_lints() -> TokenStream {
    quote!(#[allow(dead_code, unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery)])
}
