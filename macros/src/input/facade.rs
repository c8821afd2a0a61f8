//! Finds the name under which the user's crate depends on `synbit`.

use std::path::Path;

use proc_macro_crate::FoundCrate;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub fn facade_path() -> TokenStream {
    if !has_its_own_name()
        && let Ok(FoundCrate::Name(name)) = proc_macro_crate::crate_name("synbit")
    {
        let name = format_ident!("{name}");
        return quote!(::#name);
    }
    quote!(::synbit)
}

/// The usual case, told apart cheaply: the full look-up starts a `cargo` process.
fn has_its_own_name() -> bool {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let manifest = std::fs::read_to_string(Path::new(&folder).join("Cargo.toml")).unwrap_or_default();
    manifest.lines().any(|line| line.split([' ', '=', '.']).next() == Some("synbit"))
}
