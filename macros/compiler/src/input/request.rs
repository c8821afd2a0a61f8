//! An expansion in progress. A macro cannot see whether a `cfg` holds or what a type in `types(..)` looks like,
//! so it asks: it expands to code that calls it again, with the answer added to its input.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::Path;

#[derive(Default)]
pub struct Request {
    /// The path of the crate `synbit`, as the user's code sees it.
    pub facade: TokenStream,
    /// The options of `#[synbit::lens(..)]` on a module.
    pub options: TokenStream,
    pub items: TokenStream,
    /// For an item that is being shared, the head of its carrier. Empty for a block with lenses.
    pub carrier: TokenStream,
    /// Whether each `cfg` predicate asked about holds.
    pub answers: Vec<bool>,
    /// The declarations of the items asked about.
    pub definitions: Vec<TokenStream>,
}

impl Request {
    pub fn decode(tokens: TokenStream) -> Self {
        let (mut groups, mut answers) = (Vec::new(), Vec::new());
        for token in tokens {
            match token {
                TokenTree::Group(group) => groups.push(group.stream()),
                answer => answers.push(answer.to_string() == "true"),
            }
        }
        let mut groups = groups.into_iter();
        let mut next = || groups.next().unwrap_or_default();
        Self {
            facade: next(),
            options: next(),
            items: next(),
            carrier: next(),
            answers,
            definitions: groups.collect(),
        }
    }

    fn encode(&self) -> TokenStream {
        let Self { facade, options, items, carrier, answers, definitions } = self;
        quote!({ #facade } { #options } { #items } { #carrier } #(#answers)* #({ #definitions })*)
    }

    pub fn ask_condition(&self, predicate: &TokenStream) -> TokenStream {
        let (facade, state) = (&self.facade, self.encode());
        quote! {
            #[cfg(all(#predicate))]
            #facade::__private::resume! { #state true }
            #[cfg(not(all(#predicate)))]
            #facade::__private::resume! { #state false }
        }
    }

    /// `#[derive(Data)]` and `#[share]` leave a macro under each item's name, which adds its declaration and calls
    /// the next.
    pub fn ask_definitions(&self, paths: &[Path]) -> TokenStream {
        let (facade, state, first, others) =
            (&self.facade, self.encode(), paths.first(), paths.iter().skip(1));
        quote!(#first! { #({ #others })* { #facade::__private::resume } #state })
    }
}
