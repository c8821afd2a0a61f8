//! Types and bounds as generated code spells them.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericArgument, PathArguments, Type, TypeParamBound};
use synbit_synth::core_lang::FloatType;

use crate::input::tokens::is_punct;
use crate::scope::{Container, Head, Holder, Scope, Written};

/// A type of a lens's interface. What cannot be spelt has been refused, and is `()` in the stub.
pub fn spell(scope: &Scope<'_>, ty: &Written) -> TokenStream {
    spell_at(scope, ty, &quote!('static))
}

/// The same, with this `lifetime` for those of its structs and enums.
pub fn spell_at(scope: &Scope<'_>, ty: &Written, lifetime: &TokenStream) -> TokenStream {
    let parts = ty.parts().iter().map(|part| spell_at(scope, part, lifetime));
    let primitive = |name: &str| {
        let name = format_ident!("{name}");
        quote!(::core::primitive::#name)
    };
    match ty {
        Written::Known(Head::Int(int), _) => primitive(int.name),
        Written::Known(Head::Float(float), _) => {
            primitive(if *float == FloatType::F32 { "f32" } else { "f64" })
        }
        Written::Known(Head::Bool, _) => primitive("bool"),
        Written::Known(Head::Char, _) => primitive("char"),
        Written::Known(Head::Text, _) => quote!(::std::string::String),
        Written::Known(Head::List, _) => quote!(::std::vec::Vec<#(#parts)*>),
        Written::Known(Head::Tuple, _) => quote!((#(#parts,)*)),
        Written::Known(Head::Opaque(opaque), _) => made_static(opaque.tokens.clone()),
        Written::Known(Head::Data(id), _) => {
            let (data, path) = (scope.data(*id), &scope.data(*id).path);
            let lifetimes =
                data.syntax.iter().flat_map(|syntax| syntax.generics.lifetimes()).map(|_| lifetime.clone());
            let arguments: Vec<_> = lifetimes.chain(parts).collect();
            if arguments.is_empty() { path.clone() } else { quote!(#path<#(#arguments),*>) }
        }
        Written::Boxed(_) => quote!(::std::boxed::Box<#(#parts)*>),
        Written::Held(container, content) => spell_container(scope, container, content),
        Written::Alias(tokens, _) => made_static(tokens.clone()),
        Written::Generic(name) => parameter(name).into_token_stream(),
        _ => quote!(()),
    }
}

/// The container as it is written, but with the owned form of what it holds.
fn spell_container(scope: &Scope<'_>, container: &Container, content: &Written) -> TokenStream {
    let Some(mut syntax) = container.syntax.clone() else { return quote!(()) };
    let held = match (container.holder, content) {
        _ if !container.shows_content => &[],
        (Holder::Pointer, _) => std::slice::from_ref(content),
        (_, Written::Known(Head::Map, parts)) => parts[0].parts(),
        _ => content.parts().get(..1).unwrap_or_default(),
    };
    let mut held = held.iter().map(|part| Type::Verbatim(spell(scope, part)));
    let mut replace = |ty: &mut Type| {
        let slot = match ty {
            Type::Slice(syn::TypeSlice { elem, .. }) => &mut **elem,
            Type::Array(syn::TypeArray { elem, .. })
                if matches!(container.holder, Holder::Array(_) | Holder::Foreign) =>
            {
                &mut **elem
            }
            _ => ty,
        };
        held.next().into_iter().for_each(|owned| *slot = owned);
    };
    if let Type::Path(path) = &mut syntax
        && let Some(last) = path.path.segments.last_mut()
        && let PathArguments::AngleBracketed(list) = &mut last.arguments
    {
        if last.ident == "Cow" && list.args.len() == 1 {
            list.args.insert(0, syn::parse_quote!('static));
        }
        for argument in &mut list.args {
            if let GenericArgument::Type(ty) = argument {
                replace(ty);
            }
        }
    } else if matches!(syntax, Type::Array(_)) {
        replace(&mut syntax);
    }
    made_static(syntax.into_token_stream())
}

pub fn parameter(name: &str) -> Ident {
    syn::parse_str(name).unwrap_or_else(|_| format_ident!("r#{name}"))
}

/// The tokens with every lifetime replaced by `'static`, since a lens has no lifetimes.
pub fn made_static(tokens: TokenStream) -> TokenStream {
    with_lifetimes(tokens, &|_| true, "static")
}

/// The tokens with the lifetime of this `name` in place of each that passes `test`.
pub fn with_lifetimes(tokens: TokenStream, test: &dyn Fn(&Ident) -> bool, name: &str) -> TokenStream {
    let mut after_quote = false;
    let replace = |token: TokenTree| match (
        std::mem::replace(&mut after_quote, is_punct(Some(&token), '\'')),
        &token,
    ) {
        (true, TokenTree::Ident(own)) if test(own) => Ident::new(name, token.span()).into(),
        (_, TokenTree::Group(group)) => {
            let mut replaced = Group::new(group.delimiter(), with_lifetimes(group.stream(), test, name));
            replaced.set_span(group.span());
            replaced.into()
        }
        _ => token,
    };
    tokens.into_iter().map(replace).collect()
}

/// The tokens of a declaration with these `generics`, where its lifetimes are `'static`.
pub fn at_static(tokens: TokenStream, generics: &syn::Generics) -> TokenStream {
    with_lifetimes(tokens, &|name| generics.lifetimes().any(|own| own.lifetime.ident == *name), "static")
}

/// Tokens that are written inside an `impl` or a declaration, for a place outside it.
pub fn without_self(tokens: TokenStream, owner: &dyn ToTokens) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" => owner.to_token_stream(),
        TokenTree::Group(group) => {
            let mut replaced = Group::new(group.delimiter(), without_self(group.stream(), owner));
            replaced.set_span(group.span());
            replaced.into_token_stream()
        }
        token => token.into(),
    };
    tokens.into_iter().flat_map(replace).collect()
}

/// The bounds that are traits, each followed by `+`. Those that std keeps out of its prelude get a full path,
/// since a listed type's bounds are copied from another module.
pub fn trait_bounds<'b>(bounds: impl IntoIterator<Item = &'b TypeParamBound>) -> TokenStream {
    let spell = |bound: &TypeParamBound| match bound {
        TypeParamBound::Trait(bound) if bound.maybe.is_none() => {
            let (path, bound) = (&bound.path, bound.to_token_stream());
            match path.get_ident().map(Ident::to_string).as_deref() {
                Some("Debug" | "Display") => quote!(::core::fmt::#path +),
                Some("Hash") => quote!(::core::hash::#path +),
                _ => quote!(#bound +),
            }
        }
        _ => TokenStream::new(),
    };
    bounds.into_iter().map(spell).collect()
}

/// The predicates for a `where` clause, each followed by a comma.
pub fn predicates<'g>(
    generics: impl IntoIterator<Item = &'g syn::TypeParam>,
    clauses: impl IntoIterator<Item = &'g syn::WherePredicate>,
    extra: &TokenStream,
) -> TokenStream {
    let inline = generics.into_iter().map(|syn::TypeParam { ident, bounds, .. }| {
        let bounds = trait_bounds(bounds);
        quote!(#ident: #bounds #extra,)
    });
    let apart = clauses.into_iter().filter_map(|clause| match clause {
        syn::WherePredicate::Type(syn::PredicateType { lifetimes, bounded_ty, bounds, .. }) => {
            let bounds = trait_bounds(bounds);
            Some(quote!(#lifetimes #bounded_ty: #bounds,))
        }
        _ => None,
    });
    inline.chain(apart).collect()
}

/// What an opaque value has to implement.
pub fn opaque_bounds() -> TokenStream {
    quote!(::core::clone::Clone + ::core::cmp::PartialEq + 'static)
}
