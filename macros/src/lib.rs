//! The procedural macros of synbit. Depend on `synbit`, which re-exports and documents them.

use proc_macro::TokenStream;

#[doc(hidden)]
#[proc_macro]
pub fn block(tokens: TokenStream) -> TokenStream {
    synbit_compiler::block(tokens.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn resume(tokens: TokenStream) -> TokenStream {
    synbit_compiler::resume(tokens.into()).into()
}

// The facade documents these three; rustdoc would join its text to one here.
#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn lens(options: TokenStream, item: TokenStream) -> TokenStream {
    synbit_compiler::lens(options.into(), item.into()).into()
}

#[allow(missing_docs)]
#[proc_macro_derive(Data, attributes(synbit))]
pub fn data(item: TokenStream) -> TokenStream {
    synbit_compiler::data(item.into()).into()
}

#[allow(missing_docs)]
#[proc_macro_attribute]
pub fn share(options: TokenStream, item: TokenStream) -> TokenStream {
    synbit_compiler::share(options.into(), item.into()).into()
}
