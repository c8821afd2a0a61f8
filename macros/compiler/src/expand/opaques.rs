//! The codec of an opaque type, which asks no more of it than the function does.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use synbit_synth::Need;

use super::judge::has_lifetime;
use super::markers::{Within, Writer};
use super::types::{at_static, made_static, opaque_bounds, without_self};
use crate::check::Inference;
use crate::diagnostic::Result;
use crate::input::tokens::{fingerprint, last_name, mentions, name_of};
use crate::scope::{Container, Data, DataId, Field, Head, Naming, OpaqueType, Order, Origin, Written};

impl Writer<'_> {
    fn need(&self, ty: &Written) -> Need {
        let (mut types, mut is_generic) = (Inference::default(), false);
        let inferred = types.instantiate(ty, &mut |types, _| {
            is_generic = true;
            types.make(Head::Tuple, &[])
        });
        match ty.head() {
            Some(Head::Opaque(opaque)) if is_generic => self.need_of_any(opaque),
            _ => self
                .reading
                .needs
                .get(&types.display(self.scope, inferred, false))
                .copied()
                .unwrap_or(Need::Nothing),
        }
    }

    /// The most that is needed of the type at any type arguments.
    fn need_of_any(&self, opaque: &OpaqueType) -> Need {
        let is_it = |name: &str| {
            name.strip_prefix(&opaque.name).is_some_and(|rest| rest.is_empty() || rest.starts_with('<'))
        };
        let needs = self.reading.needs.iter().filter(|(name, _)| is_it(name));
        needs.map(|(_, need)| *need).max().unwrap_or(Need::Nothing)
    }

    pub fn is_only_carried(&self, ty: &Written) -> bool {
        self.need(ty) == Need::Nothing
    }

    pub fn opaque_codec(&self, ty: &Written, opaque: &OpaqueType, within: Within<'_>) -> Result<TokenStream> {
        let (runtime, need) = (&self.runtime, self.need(ty));
        if need == Need::Nothing && opaque.name == "PhantomData" {
            Ok(quote!(#runtime::codec::Phantom))
        } else if self.is_loose(ty, within.data) {
            (need == Need::Nothing)
                .then(|| quote!(#runtime::codec::Fixture))
                .ok_or_else(|| self.not_in_place())
        } else {
            Ok(self.probed(opaque, need, within).unwrap_or_else(|| quote!(#runtime::codec::Sealed)))
        }
    }

    /// The codec that holds an expression of this type, unless the type is known to be `Clone + PartialEq`.
    pub fn probed_expression(&self, opaque: &OpaqueType) -> Option<TokenStream> {
        let need = self.need_of_any(opaque);
        self.probed(opaque, if need == Need::Copy { Need::Nothing } else { need }, Within::default())
    }

    /// What copies a map with its order. One in a field may hold values that are not `Clone`.
    pub fn twin(&self, container: &Container, content: &Written, within: Within<'_>) -> TokenStream {
        let (runtime, tokens) = (&self.runtime, container.syntax.to_token_stream());
        if matches!(content.parts().last().and_then(Written::head), Some(Head::Order(Order::Sorted))) {
            return quote!(());
        }
        let is_spelt_out = |data: &&Data<'_>| {
            let has_it =
                |field: &Field<'_>| field.syntax.to_token_stream().to_string().contains(&tokens.to_string());
            !tokens.is_empty() && !depends_on_arguments(&tokens, data) && data.fields().any(has_it)
        };
        let probed = within.data.filter(is_spelt_out).and_then(|data| {
            let naming =
                if matches!(data.origin, Origin::Listed(_)) { Naming::Impossible } else { Naming::Direct };
            self.probed(
                &OpaqueType { name: String::new(), tokens: tokens.clone(), naming },
                Need::Nothing,
                within,
            )
        });
        probed.unwrap_or_else(|| quote!(#runtime::codec::Cloned))
    }

    /// Whether a field's type needs the type parameters of its declaration to be `Clone + PartialEq`.
    pub fn bounds_parameters(&self, ty: &Written, data: &Data<'_>) -> bool {
        matches!(ty, Written::Known(Head::Opaque(opaque), _) if depends_on_arguments(&opaque.tokens, data) && (!is_handle(&opaque.tokens) || !self.is_only_carried(ty)))
    }

    /// The opaque type that a generic alias stands for, by the name of the alias.
    pub fn aliased(&self, tokens: &TokenStream, target: &Written, within: Within<'_>) -> Option<OpaqueType> {
        let Written::Known(Head::Opaque(opaque), _) = target else { return None };
        let is_generic = target.contains(&mut |part| matches!(part, Written::Generic(_)));
        let naming = if is_generic { Naming::Impossible } else { Naming::Direct };
        let is_listed = within.data.is_some_and(|data| matches!(data.origin, Origin::Listed(_)));
        (!within.is_aliased && !is_listed).then(|| OpaqueType {
            name: opaque.name.clone(),
            tokens: tokens.clone(),
            naming,
        })
    }

    /// The type that mentions those of the fields of `owner`, which derives `Data`.
    pub fn declaration(&self, owner: &TokenStream) -> TokenStream {
        let runtime = &self.runtime;
        quote!(<#owner as #runtime::codec::Declared>::Declaration)
    }

    fn probed(&self, opaque: &OpaqueType, need: Need, within: Within<'_>) -> Option<TokenStream> {
        let usage = match need {
            Need::Nothing => quote!(AsHidden),
            Need::Error => quote!(AsError),
            Need::Copy => quote!(AsArgument),
            Need::Equality => return None,
        };
        let (runtime, key, tokens) = (&self.runtime, fingerprint(&opaque.tokens.to_string()), &opaque.tokens);
        let owner = match (&opaque.naming, within.data) {
            (Naming::Impossible, _) if within.is_aliased => return None,
            (Naming::Through(_) | Naming::Impossible, Some(data))
                if matches!(data.origin, Origin::Listed(_)) =>
            {
                let this = self.own_type(data);
                if depends_on_arguments(tokens, data) { this } else { self.declaration(&this) }
            }
            (Naming::Through(owner), None) if self.is_named(owner) => self.declaration(owner),
            (Naming::Through(_), _) => return None,
            (_, Some(data)) if depends_on_arguments(tokens, data) => {
                let this = self.own_type(data);
                let owner = quote!(__SynbitMentioner<#this>);
                self.note(mention(runtime, data, tokens, &owner));
                owner
            }
            (_, Some(data)) => {
                self.note(mention(runtime, data, tokens, &quote!(__SynbitMentioner<()>)));
                quote!(__SynbitMentioner<()>)
            }
            (Naming::Direct, None) if !is_elided(opaque) => {
                let ty = made_static(tokens.clone());
                self.note(quote!(impl #runtime::codec::Mentions<#key, #ty> for __SynbitMentioner<()> { #runtime::abilities!(#ty); }));
                quote!(__SynbitMentioner<()>)
            }
            _ => return None,
        };
        Some(quote!(#runtime::codec::Probed<#owner, #key, #runtime::codec::#usage>))
    }

    /// The type of a declaration, as the `impl` of its marker names it.
    fn own_type(&self, data: &Data<'_>) -> TokenStream {
        let id = self.scope.data.iter().position(|own| std::ptr::eq(own, data));
        if id.is_some_and(|id| self.is_anonymous(DataId(id))) {
            return quote!(__T);
        }
        let (path, Some(syntax)) = (&data.path, data.syntax) else { return data.path.clone() };
        let (_, arguments, _) = syntax.generics.split_for_impl();
        if self.unbounded.is_some() {
            quote!(#path #arguments)
        } else {
            at_static(quote!(#path #arguments), syntax.generics)
        }
    }

    /// Whether the path of a listed type works beside the lens.
    pub fn is_named(&self, owner: &TokenStream) -> bool {
        self.scope.data.iter().any(|data| data.is_nameable && data.path.to_string() == owner.to_string())
    }

    pub fn note(&self, implementation: TokenStream) {
        let text = implementation.to_string().replace(char::is_whitespace, "");
        self.mentions.borrow_mut().entry(text).or_insert(implementation);
    }

    /// The items behind the codecs of opaque types that have been written so far.
    pub fn mention_items(&self) -> TokenStream {
        let (runtime, mentions) = (&self.runtime, self.mentions.borrow());
        let mentioner = mentions.keys().any(|text| text.contains("__SynbitMentioner")).then(|| {
            quote!(
                struct __SynbitMentioner<T>(::core::marker::PhantomData<T>);
            )
        });
        let mentions = mentions.values();
        quote! {
            #[allow(unused_imports)]
            use #runtime::codec::Fallible as __SynbitFallible;
            #mentioner
            #(#mentions)*
        }
    }
}

/// Whether it is a type of std whose `Clone` does not depend on what it holds.
fn is_handle(ty: &TokenStream) -> bool {
    const HANDLES: [&str; 10] = [
        "Arc",
        "JoinHandle",
        "Mutex",
        "PhantomData",
        "Rc",
        "Receiver",
        "RwLock",
        "Sender",
        "SyncSender",
        "Weak",
    ];
    syn::parse2::<syn::TypePath>(ty.clone()).is_ok_and(|ty| HANDLES.contains(&last_name(&ty.path).as_str()))
}

/// Whether a part of the type is left out, which the head of an `impl` does not allow.
fn is_elided(opaque: &OpaqueType) -> bool {
    let text = opaque.tokens.to_string();
    mentions(opaque.tokens.clone(), &|word| word == "_" || word == "for")
        || text.contains('&')
        || opaque.name == "Cow" && !has_lifetime(opaque.tokens.clone())
}

/// Whether a type in the declaration of `data` differs with its type arguments.
pub fn depends_on_arguments(ty: &TokenStream, data: &Data<'_>) -> bool {
    let generics = data.syntax.into_iter().flat_map(|syntax| &syntax.generics.params);
    let names = generics.filter_map(|generic| match generic {
        syn::GenericParam::Type(own) => Some(name_of(&own.ident)),
        syn::GenericParam::Const(own) => Some(name_of(&own.ident)),
        syn::GenericParam::Lifetime(_) => None,
    });
    let names: Vec<_> = names.collect();
    !names.is_empty() && mentions(ty.clone(), &|word| word == "Self" || names.iter().any(|name| name == word))
}

/// The `impl` by which `owner` mentions a type in the declaration of `data`.
pub fn mention(runtime: &TokenStream, data: &Data<'_>, ty: &TokenStream, owner: &TokenStream) -> TokenStream {
    let (key, path, Some(syntax)) = (fingerprint(&ty.to_string()), &data.path, data.syntax) else {
        return TokenStream::new();
    };
    let mut generics =
        if depends_on_arguments(ty, data) { syntax.generics.clone() } else { syn::Generics::default() };
    generics.params =
        generics.params.into_iter().filter(|own| !matches!(own, syn::GenericParam::Lifetime(_))).collect();
    let bounds = if is_handle(ty) { quote!('static) } else { opaque_bounds() };
    let bounded: Vec<syn::WherePredicate> = generics
        .type_params()
        .map(|syn::TypeParam { ident, .. }| syn::parse_quote!(#ident: #bounds))
        .collect();
    generics.make_where_clause().predicates.extend(bounded);
    let ((parameters, _, clause), (_, arguments, _)) =
        (generics.split_for_impl(), syntax.generics.split_for_impl());
    let this = quote!(#path #arguments);
    let (ty, clause) = (without_self(ty.clone(), &this), without_self(clause.to_token_stream(), &this));
    let code = quote!(impl #parameters #runtime::codec::Mentions<#key, #ty> for #owner #clause { #runtime::abilities!(#ty); });
    at_static(code, syntax.generics)
}
