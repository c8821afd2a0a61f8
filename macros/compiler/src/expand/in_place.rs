//! A lens over a source that it cannot copy: one with a lifetime, or with a type parameter that it never reads. Its
//! `get`, `update`, `apply` and `merge` are inherent methods, which ask less than its `impl Lens` does.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::codecs::CodecSet;
use super::judge::has_lifetime;
use super::local;
use super::markers::Writer;
use super::opaques::depends_on_arguments;
use super::types::at_static;
use crate::diagnostic::Diagnostic;
use crate::input::LensDeclaration;
use crate::input::tokens::{mentions, name_of};
use crate::scope::{Data, DataId, Head, Interface, Written};

impl Writer<'_> {
    /// The writer of the codecs that edit in place, if they ask less than these and can make the same edits.
    pub fn in_place(&self, lens: &LensDeclaration<'_>, interface: &Interface<'_>) -> Option<Self> {
        let owner = self.scope.definition(interface.definition).owner;
        let header = owner.map(|syn::ItemImpl { generics, self_ty, .. }| {
            let clause = &generics.where_clause;
            quote!(#generics #self_ty #clause)
        });
        let syn::Signature { generics, inputs, .. } = lens.signature;
        let clause = &generics.where_clause;
        if mentions(quote!(#header #generics #inputs #clause), &|word| word == "static") {
            return None;
        }
        let is_taught = lens.examples().next().is_some() || lens.rules().next().is_some();
        let is_free = |name: &String| {
            let alone = Self { unbounded: Some([name.clone()].into()), ..self.clone() };
            let is_used = |ty: &Written| alone.has_parameter(ty, None);
            !self.reading.needs.contains_key(name)
                && !interface.fixed.iter().chain([&interface.view]).any(is_used)
                && alone.containers(&interface.source, None) <= usize::from(!is_taught)
        };
        let unbounded: BTreeSet<_> =
            interface.generics.iter().map(|own| name_of(&own.ident)).filter(is_free).collect();
        let writer = Self { unbounded: Some(unbounded), ..self.clone() };
        let is_made = interface.fixed.iter().chain([&interface.view]).any(|ty| writer.is_loose(ty, None));
        (writer.is_loose(&interface.source, None) && !is_made).then_some(writer)
    }

    /// Whether these codecs take a type in the signature, or in the declaration of `data`, to be less than `'static`.
    pub fn is_loose(&self, ty: &Written, data: Option<&Data<'_>>) -> bool {
        let syntax = data.filter(|data| data.has_lifetimes()).and_then(|data| data.syntax);
        let borrows = |tokens: TokenStream| {
            syntax.is_some_and(|syntax| {
                has_lifetime(tokens.clone())
                    && at_static(tokens.clone(), syntax.generics).to_string() != tokens.to_string()
                    || mentions(tokens, &|word| word == "Self")
            })
        };
        let has_lifetime = |part: &Written| match part {
            Written::Known(Head::Data(id), _) => self.scope.data(*id).has_lifetimes(),
            Written::Known(Head::Opaque(opaque), _) => borrows(opaque.tokens.clone()),
            Written::Held(container, _) => borrows(container.syntax.to_token_stream()),
            Written::Alias(tokens, _) => borrows(tokens.clone()),
            Written::Borrowed(..) => syntax.is_some(),
            _ => false,
        };
        self.unbounded.is_some() && (self.has_parameter(ty, data) || ty.contains(&mut { has_lifetime }))
    }

    fn has_parameter(&self, ty: &Written, data: Option<&Data<'_>>) -> bool {
        let is_unbounded = |name: &str| self.unbounded.as_ref().is_some_and(|names| names.contains(name));
        ty.contains(&mut |part| match (part, data) {
            (Written::Generic(name), _) => data.is_some() || is_unbounded(name),
            (Written::Known(Head::Opaque(opaque), _), Some(data)) => {
                depends_on_arguments(&opaque.tokens, data)
            }
            (Written::Known(Head::Opaque(opaque), _), None) => mentions(opaque.tokens.clone(), &is_unbounded),
            _ => false,
        })
    }

    /// How many lists, options and variants that the function reads hold a value of an unbounded parameter. Such a
    /// value can move within one of them, but has to be copied on its way to another.
    fn containers(&self, ty: &Written, data: Option<&Data<'_>>) -> usize {
        let within = || ty.parts().iter().map(|part| self.containers(part, data)).sum::<usize>();
        match ty {
            _ if !self.has_parameter(ty, data) => 0,
            Written::Known(Head::Opaque(_), _) => 0,
            Written::Known(Head::List | Head::Data(DataId::OPTION), _) => 1 + within(),
            Written::Known(Head::Data(id), _) if self.scope.data(*id).is_enum || self.is_recursive(*id) => 2,
            Written::Known(Head::Data(id), _) => {
                let own = self.scope.data(*id);
                let read = own
                    .fields()
                    .enumerate()
                    .filter(|(index, _)| self.reading.fields.contains(&(*id, 0, *index)));
                read.map(|(_, field)| self.containers(&field.ty, Some(own))).sum::<usize>() + within()
            }
            _ => within(),
        }
    }

    /// Ends the attempt at such codecs. No user sees it.
    pub fn not_in_place(&self) -> Diagnostic {
        Diagnostic::new(self.span, "this type has to be `'static`")
    }
}

/// The inherent methods that edit in place.
pub(super) fn methods(
    facade: &TokenStream,
    codecs: &CodecSet<'_>,
    judge: &TokenStream,
    (source_type, view_type): (&TokenStream, &TokenStream),
) -> TokenStream {
    let [bound, source, edit, base, view] = ["bound", "source", "edit", "base", "view"].map(local);
    let (runtime, result) = (&codecs.writer.runtime, quote!(::core::result::Result));
    let through = |method: TokenStream, arguments: TokenStream| {
        let lens =
            quote!(#runtime::InPlace::<(#codecs), _, _, #view_type>::new(#bound, &__SYNBIT_PROGRAM, #judge));
        quote!(__synbit_bind(&self.fixed, |#bound| #facade::Lens::#method(&#lens, #source, #arguments)))
    };
    let (update, apply) = (through(quote!(update), quote!(#edit)), through(quote!(apply), quote!(#view)));
    let merge = through(quote!(merge), quote!(#base, #view));
    quote! {
        /// `Lens::update`, which here asks nothing of the parts that the function does not read.
        ///
        /// # Errors
        ///
        /// Those of `get` and `put`; `source` is then untouched.
        pub fn update(&self, #source: &mut #source_type, #edit: impl ::core::ops::FnOnce(&mut #view_type)) -> #result<(), #facade::Error> {
            #update
        }

        /// `Lens::apply`, which here asks nothing of the parts that the function does not read.
        ///
        /// # Errors
        ///
        /// If a changed part of the view cannot be stored; `source` is then untouched.
        pub fn apply(&self, #source: &mut #source_type, #view: &#view_type) -> #result<#view_type, #facade::Error> {
            #apply
        }

        /// `Lens::merge`, which here asks nothing of the parts that the function does not read.
        ///
        /// # Errors
        ///
        /// Those of `apply`, and a conflict; `source` is then untouched.
        pub fn merge(&self, #source: &mut #source_type, #base: &#view_type, #view: &#view_type) -> #result<#view_type, #facade::Error> {
            #merge
        }
    }
}
