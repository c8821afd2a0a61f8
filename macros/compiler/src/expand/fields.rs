//! The bodies that convert a struct or an enum, field by field.

use proc_macro2::TokenStream;
use quote::quote;

use super::local;
use crate::scope::{Data, Field, Head, Holder, Written};

pub struct Conversion {
    /// Reads `value` and `encoder`.
    pub encode: TokenStream,
    /// Reads `value`.
    pub decode: TokenStream,
    /// Reads `value` and `path`.
    pub peek: TokenStream,
    /// Reads `value`.
    pub copy: TokenStream,
    /// Reads `old` and `value`.
    pub change: TokenStream,
}

/// `path` names the type in a pattern; `codecs` has one codec a field, over all variants; `decode` is the path
/// of the function that will hold [`Conversion::decode`].
pub fn conversion(
    data: &Data<'_>,
    path: &TokenStream,
    codecs: &[TokenStream],
    runtime: &TokenStream,
    decode: &TokenStream,
) -> Conversion {
    let (old, steps, mut changes, mut peeks, mut copies) =
        (local("old"), local("path"), Vec::new(), Vec::new(), Vec::new());
    let (value, encoder, side) = (local("value"), local("encoder"), local("side"));
    let (mut codecs, mut encodings, mut decodings) = (codecs.iter(), Vec::new(), Vec::new());
    for (tag, variant) in (0_u32..).zip(&data.variants) {
        let ident = variant.ident.iter();
        let constructor = quote!(#path #(::#ident)*);
        let members: Vec<_> = variant.fields.iter().map(|field| &field.member).collect();
        let names: Vec<_> = (0..members.len()).map(|index| local(&format!("field_{index}"))).collect();
        let own: Vec<_> = codecs.by_ref().take(members.len()).collect();
        let codecs: Vec<_> = own.iter().map(|codec| quote!(<#codec as #runtime::codec::Codec<_>>)).collect();
        // A packed field cannot be changed through a reference.
        if !data.is_packed() && !members.is_empty() {
            let olds: Vec<_> = (0..members.len()).map(|index| local(&format!("old_{index}"))).collect();
            changes.push(quote! {
                ((#tag, &[#(#olds),*]), (#tag, &[#(#names),*])) => {
                    #(let mut #olds = #runtime::codec::between::<#own, _>(#olds, #names)?;)*
                    ::core::option::Option::Some(#runtime::codec::Change::new(move |#value, #side| {
                        if let #constructor { #(#members: #names),* } = #value { #(#olds.play(#names, #side);)* }
                    }))
                }
            });
        }
        if members.is_empty() {
            peeks.push(quote!((#constructor {}, []) => ::core::option::Option::Some(#runtime::value::Value::Data(#tag, &[])),));
        }
        for ((index, member), codec) in (0_u32..).zip(&members).zip(&codecs).filter(|_| !data.is_packed()) {
            peeks.push(quote! {
                (#constructor { #member: #value, .. }, [#runtime::codec::Step::Field(#tag, #index), #steps @ ..]) => #codec::peek(#value, #steps),
            });
        }
        let ((modes, lent), copied): ((Vec<_>, Vec<_>), Vec<_>) = variant
            .fields
            .iter()
            .zip(&names)
            .map(|(field, name)| {
                if data.is_packed() && is_copied(data, field) {
                    ((None, quote!(#encoder.aligned(#name))), quote!(&#name))
                } else {
                    ((Some(quote!(ref)), quote!(#name)), quote!(#name))
                }
            })
            .unzip();
        encodings.push(quote! {
            #constructor { #(#members: #modes #names),* } => #encoder.data(#tag, [#(#codecs::encode(#lent, #encoder)),*]),
        });
        copies.push(quote! {
            #constructor { #(#members: #modes #names),* } => ::core::option::Option::Some(#constructor { #(#members: #codecs::copy(#copied)?),* }),
        });
        decodings.push(quote! {
            (#tag, &[#(#names),*]) => ::core::option::Option::Some(#constructor { #(#members: #codecs::decode(#names)?),* }),
        });
    }
    Conversion {
        encode: quote!(match *#value { #(#encodings)* }),
        peek: quote!(match (#value, #steps) { #(#peeks)* _ => ::core::option::Option::None }),
        copy: quote!(match *#value { #(#copies)* }),
        change: quote! {
            match (#runtime::codec::data(#old)?, #runtime::codec::data(#value)?) {
                #(#changes)*
                _ => #runtime::codec::Change::swapping(|| #decode(#value)),
            }
        },
        decode: quote! {
            match #runtime::codec::data(#value)? {
                #(#decodings)*
                _ => ::core::option::Option::None,
            }
        },
    }
}

/// Whether a field of a packed struct is `Copy`, as far as can be seen. Any other has to be aligned already.
fn is_copied(data: &Data<'_>, field: &Field<'_>) -> bool {
    let owns = |part: &Written| {
        matches!(part, Written::Known(Head::Text | Head::List, _) | Written::Boxed(_) | Written::Generic(_))
    };
    let ty = match &field.ty {
        Written::Held(array, items) if matches!(array.holder, Holder::Array(_)) => &items.parts()[0],
        ty => ty,
    };
    let is_plain = matches!(field.ty.head(), Some(Head::Int(_) | Head::Float(_) | Head::Char))
        || matches!(field.syntax, Some(syn::Type::Array(_) | syn::Type::Tuple(_)));
    // A derive on a packed struct copies each field too.
    !ty.contains(&mut { owns })
        && (is_plain || ["Clone", "PartialEq", "Debug"].iter().any(|name| data.derives(name)))
}

/// `(C0, (C1, ()))`, the form in which `Fields` takes its codecs.
pub fn nested(codecs: &[TokenStream]) -> TokenStream {
    codecs.iter().rfold(quote!(()), |rest, codec| quote!((#codec, #rest)))
}
