//! `#[derive(Data)]`: a way to convert the type's private fields, and a macro that carries its declaration.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Item;

use super::fields::{Conversion, conversion, nested};
use super::opaques::{depends_on_arguments, mention};
use super::{allow_lints, local, runtime_path};
use crate::diagnostic::Diagnostic;
use crate::input::tokens::fingerprint;
use crate::scope::{Data, DataSyntax, Head, Opening, Reach, Scope, Written};

pub fn derive_data(facade: &TokenStream, tokens: TokenStream) -> TokenStream {
    if let Err(error) = crate::input::check_size(tokens.clone()) {
        return error.into_token_stream();
    }
    let item = syn::parse2::<Item>(tokens.clone()).ok();
    let options: TokenStream = match &item {
        Some(Item::Struct(syn::ItemStruct { attrs, .. }) | Item::Enum(syn::ItemEnum { attrs, .. })) => {
            let lists = attrs.iter().filter(|own| own.path().is_ident("synbit"));
            lists
                .map(|own| {
                    own.meta
                        .require_list()
                        .map_or_else(|_| own.meta.to_token_stream(), |list| list.tokens.clone())
                })
                .map(|list| quote!(#list,))
                .collect()
        }
        _ => TokenStream::new(),
    };
    let items = Vec::from_iter(item.map(without_attributes));
    let scope = Scope::new(&items, &[]);
    let Some((data, syntax)) = scope.data.iter().find_map(|data| Some((data, data.syntax?))) else {
        let error = Diagnostic::new(
            proc_macro2::Span::call_site(),
            "`Data` can be derived for a struct or an enum only",
        );
        return error.help("leave a union opaque: do not list it in `types(..)`").into_token_stream();
    };
    let (allow, fields, mentions) =
        (allow_lints(), fields_impl(facade, data, syntax), mention_impls(facade, &items));
    let carrier = crate::sharing::share(
        facade.clone(),
        options,
        items[0].to_token_stream(),
        syntax.visibility,
        syntax.ident,
    );
    quote! {
        #allow
        const _: () = { #fields #mentions };
        #carrier
    }
}

/// Keeps only the attributes that a lens reads.
fn without_attributes(mut item: Item) -> Item {
    struct Remover;
    impl syn::visit_mut::VisitMut for Remover {
        fn visit_attributes_mut(&mut self, attributes: &mut Vec<syn::Attribute>) {
            attributes.retain(|attribute| {
                attribute.path().is_ident("default") || attribute.path().is_ident("repr")
            });
        }
    }
    syn::visit_mut::VisitMut::visit_item_mut(&mut Remover, &mut item);
    item
}

fn fields_impl(facade: &TokenStream, data: &Data<'_>, syntax: DataSyntax<'_>) -> TokenStream {
    let (runtime, ident, value, encoder) =
        (runtime_path(facade), syntax.ident, local("value"), local("encoder"));
    let mut generics = syntax.generics.clone();
    let mut codecs = Vec::new();
    for (index, ty) in data.fields().filter_map(|field| field.syntax).enumerate() {
        let codec = format_ident!("__C{index}");
        generics.params.push(syn::parse_quote!(#codec: #runtime::codec::Codec<#ty>));
        codecs.push(quote!(#codec));
    }
    let ((parameters, _, clause), (_, arguments, _)) =
        (generics.split_for_impl(), syntax.generics.split_for_impl());
    let (all, old, steps) = (nested(&codecs), local("old"), local("path"));
    let Conversion { encode, decode, peek, copy, change } = conversion(
        data,
        &quote!(Self),
        &codecs,
        &runtime,
        &quote!(<Self as #runtime::codec::Fields<#all>>::decode),
    );
    quote! {
        #[automatically_derived]
        impl #parameters #runtime::codec::Fields<#all> for #ident #arguments #clause {
            #[inline]
            fn encode<'__a>(&'__a self, #encoder: &#runtime::codec::Encoder<'__a>) -> #runtime::value::Value<'__a> {
                let #value = self;
                #encode
            }

            #[inline]
            fn decode(#value: #runtime::value::Value<'_>) -> ::core::option::Option<Self> {
                #decode
            }

            #[inline]
            fn peek<'__a>(&'__a self, #steps: &[#runtime::codec::Step]) -> ::core::option::Option<#runtime::value::Value<'__a>> {
                let #value = self;
                #peek
            }

            #[inline]
            fn copy(&self) -> ::core::option::Option<Self> {
                let #value = self;
                #copy
            }

            #[inline]
            fn change<'__c>(#old: #runtime::value::Value<'_>, #value: #runtime::value::Value<'_>) -> ::core::option::Option<#runtime::codec::Change<'__c, Self>>
            where Self: '__c
            {
                #change
            }
        }
    }
}

/// Lets a lens elsewhere name the types of the fields, whose own paths may not be in scope there.
fn mention_impls(facade: &TokenStream, items: &[Item]) -> TokenStream {
    let (runtime, mut impls) = (runtime_path(facade), BTreeMap::new());
    for (all, reach) in [(false, Reach::Std), (true, Reach::Std), (true, Reach::Paths)] {
        let scope = Scope::opening(items, &[], Opening { all, reach, ..Opening::default() });
        let Some((data, syntax)) = scope.data.iter().find_map(|data| Some((data, data.syntax?))) else {
            break;
        };
        let (ident, (parameters, arguments, clause)) = (syntax.ident, syntax.generics.split_for_impl());
        let this = quote!(#ident #arguments);
        impls.insert(
            0,
            quote! {
                #[allow(unused_imports)]
                use #runtime::codec::Fallible as __SynbitFallible;

                #[doc(hidden)]
                pub struct __SynbitDeclaration;

                #[automatically_derived]
                impl #parameters #runtime::codec::Declared for #this #clause {
                    type Declaration = __SynbitDeclaration;
                }
            },
        );
        let mut pending: Vec<_> = data.fields().map(|field| &field.ty).collect();
        while let Some(ty) = pending.pop() {
            match ty {
                Written::Known(Head::Opaque(opaque), parts) => {
                    let owner = if depends_on_arguments(&opaque.tokens, data) {
                        &this
                    } else {
                        &quote!(__SynbitDeclaration)
                    };
                    impls.insert(
                        fingerprint(&opaque.tokens.to_string()),
                        mention(&runtime, data, &opaque.tokens, owner),
                    );
                    pending.extend(parts.iter().filter(|part| !may_be_a_constant(part)));
                }
                _ => pending.extend(ty.parts()),
            }
        }
    }
    impls.into_values().collect()
}

fn may_be_a_constant(argument: &Written) -> bool {
    matches!(argument, Written::Known(Head::Opaque(opaque), none) if none.is_empty() && !opaque.name.contains(char::is_lowercase))
}
