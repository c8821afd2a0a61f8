//! From a solved program to the Rust code of its lens, and from a type to that of `#[derive(Data)]`.

mod codecs;
mod derive;
mod fields;
mod in_place;
mod judge;
mod lens;
mod markers;
mod opaques;
mod program;
mod supplies;
mod types;

pub use codecs::Codecs;
pub use derive::derive_data;
pub use lens::{LensWriter, Trust};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// Code that never runs, and has the names in a lens's examples where the user wrote them. So an editor can follow
/// and rename them.
pub fn example_names(names: &[TokenStream]) -> TokenStream {
    let allow = allow_lints();
    let code = quote! {
        #allow
        #[allow(deprecated, unexpected_cfgs)]
        const _: () = { fn __synbit_names() { #(#names)* } };
    };
    if names.is_empty() { TokenStream::new() } else { code }
}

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
