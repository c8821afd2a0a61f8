//! Writes the codec of a type, and a marker type for each struct and enum.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::fields::{Conversion, conversion, nested};
use super::types::{opaque_bounds, parameter, predicates};
use super::{local, runtime_path};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::LensDeclaration;
use crate::limits;
use crate::lower::OpenedFields;
use crate::scope::{DataId, Head, Holder, Origin, Scope, Written};

pub(super) struct Writer<'w> {
    pub scope: &'w Scope<'w>,
    pub runtime: TokenStream,
    /// The lens's name, for errors that have no better place.
    span: Span,
}

impl<'w> Writer<'w> {
    pub fn new(facade: &TokenStream, scope: &'w Scope<'w>, lens: &LensDeclaration<'_>) -> Self {
        Self { scope, runtime: runtime_path(facade), span: lens.name.span() }
    }

    /// The declared types that converting `types` leads to.
    pub fn reachable<'t>(&'t self, types: impl IntoIterator<Item = &'t Written>) -> BTreeSet<DataId> {
        let (mut pending, mut found): (Vec<_>, _) = (types.into_iter().collect(), BTreeSet::new());
        while let Some(ty) = pending.pop() {
            match ty {
                Written::Known(
                    Head::Opaque(_) | Head::Data(DataId::PATH | DataId::DURATION | DataId::NON_ZERO),
                    _,
                ) => continue,
                Written::Known(Head::Data(id), _) if *id > DataId::RESULT && found.insert(*id) => {
                    pending.extend(self.scope.data(*id).fields().map(|field| &field.ty));
                }
                _ => {}
            }
            pending.extend(ty.parts());
        }
        found
    }

    pub fn has_recursive_type<'t>(&'t self, types: impl IntoIterator<Item = &'t Written>) -> bool {
        self.reachable(types).into_iter().any(|id| self.is_recursive(id))
    }

    fn is_recursive(&self, id: DataId) -> bool {
        self.reachable(self.scope.data(id).fields().map(|field| &field.ty)).contains(&id)
    }

    /// `parameters` are those of the declaration that `ty` stands in. Any other is the lens's, and so opaque.
    pub fn codec(&self, ty: &Written, parameters: &[String]) -> Result<TokenStream> {
        let runtime = &self.runtime;
        match ty {
            Written::Known(Head::Opaque(_), _) => return Ok(quote!(#runtime::codec::Sealed)),
            Written::Held(container, content) => {
                return self.container_codec(container.holder, content, parameters);
            }
            _ => {}
        }
        let parts = ty.parts().iter().map(|part| self.codec(part, parameters)).collect::<Result<Vec<_>>>()?;
        Ok(match ty {
            Written::Known(Head::Int(_) | Head::Float(_) | Head::Bool | Head::Char | Head::Text, _) => {
                quote!(#runtime::codec::Plain)
            }
            Written::Known(Head::List, _) => quote!(#runtime::codec::List<#(#parts)*>),
            Written::Known(Head::Data(DataId::OPTION), _) => quote!(#runtime::codec::Maybe<#(#parts)*>),
            Written::Known(Head::Data(DataId::RESULT), _) => quote!(#runtime::codec::Either<#(#parts),*>),
            Written::Known(Head::Data(DataId::PATH), _) => quote!(#runtime::codec::PathText),
            Written::Known(Head::Data(DataId::DURATION), _) => quote!(#runtime::codec::Span),
            Written::Known(Head::Data(DataId::NON_ZERO), _) => quote!(#runtime::codec::NotZero),
            Written::Known(Head::Data(id), _) => {
                let marker = marker_name(*id);
                quote!(#marker<#(#parts),*>)
            }
            Written::Known(Head::Tuple, _) if parts.len() <= limits::TUPLE => quote!((#(#parts,)*)),
            Written::Known(Head::Tuple, _) => {
                let message = format!(
                    "this lens has a tuple or a parameter list past the limit of {} parts",
                    limits::TUPLE
                );
                return Err(Diagnostic::new(self.span, message).help("group the parts in a struct"));
            }
            Written::Boxed(_) => quote!(#runtime::codec::Boxed<#(#parts)*>),
            Written::Alias(..) => quote!(#(#parts)*),
            Written::Generic(name) => {
                match parameters.iter().position(|known| known == name).map(codec_parameter) {
                    Some(codec) => quote!(#codec),
                    None => quote!(#runtime::codec::Sealed),
                }
            }
            Written::Borrowed(span, _) => {
                let help = "let the field own its data, as a `String` or a `Vec`: `put` has to make new values of it";
                let message = "a reference in a field of the source or the view is not supported in a lens";
                return Err(Diagnostic::new(*span, message).help(help));
            }
            _ => {
                let help = "give each field a concrete type, with all its type arguments";
                let message =
                    "a field of the source or the view without a plain type is not supported in a lens";
                return Err(Diagnostic::new(self.span, message).help(help));
            }
        })
    }

    fn container_codec(
        &self,
        holder: Holder,
        content: &Written,
        parameters: &[String],
    ) -> Result<TokenStream> {
        let (name, held) = match (holder, content) {
            (Holder::Pointer, _) => ("Pointer", std::slice::from_ref(content)),
            (Holder::WidePointer, Written::Known(Head::Text, _)) => ("TextPointer", &[][..]),
            (Holder::WidePointer, _) => ("SlicePointer", content.parts()),
            (Holder::Array(_), _) => ("Array", content.parts()),
            (Holder::Deque, _) => ("Deque", content.parts()),
            (Holder::Table, Written::Known(Head::Map, parts)) => ("Map", parts[0].parts()),
            (Holder::Table, _) => ("Set", &content.parts()[..1]),
            (Holder::Foreign, Written::Known(Head::Map, parts)) => ("ForeignMap", parts[0].parts()),
            (Holder::Foreign, Written::Known(Head::Set, parts)) => ("ForeignSet", &parts[..1]),
            (Holder::Foreign, _) => ("Foreign", content.parts()),
        };
        if held.iter().any(|part| matches!(part, Written::Inferred)) {
            let error =
                Diagnostic::new(self.span, "the macro cannot see what a container of this lens holds");
            return Err(error.help("say so where you list it, as in `types(Tags as HashSet<String>)`"));
        }
        let codecs = held.iter().map(|part| self.codec(part, parameters)).collect::<Result<Vec<_>>>()?;
        let (runtime, name) = (&self.runtime, format_ident!("{name}"));
        Ok(quote!(#runtime::codec::#name<#(#codecs),*>))
    }

    /// One codec a field, over all variants.
    fn field_codecs(&self, id: DataId, opened: &OpenedFields) -> Result<Vec<TokenStream>> {
        let (data, runtime, mut codecs) = (self.scope.data(id), &self.runtime, Vec::new());
        for (tag, variant) in data.variants.iter().enumerate() {
            for (index, field) in variant.fields.iter().enumerate() {
                let codec = self.codec(&field.ty, &data.parameters)?;
                let is_carried = is_worth_carrying(&field.ty) && !opened.contains(&(id, tag, index));
                codecs.push(if is_carried { quote!(#runtime::codec::Carried<#codec>) } else { codec });
            }
        }
        Ok(codecs)
    }

    pub fn marker(&self, id: DataId, opened: &OpenedFields) -> Result<TokenStream> {
        let (data, runtime, marker) = (self.scope.data(id), &self.runtime, marker_name(id));
        let (path, value, encoder) = (&data.path, local("value"), local("encoder"));
        let (old, steps) = (local("old"), local("path"));
        let generics = data.syntax.map(|syntax| syntax.generics);
        let fields = self.field_codecs(id, opened)?;
        if let Some(other) = generics.and_then(|generics| {
            generics.params.iter().find(|generic| !matches!(generic, syn::GenericParam::Type(_)))
        }) {
            let message = format!(
                "`{}` has a lifetime or a const parameter, which a source or a view cannot have",
                data.name
            );
            return Err(Diagnostic::over(other, message).help("use an owned type, with a `Vec` for an array"));
        }
        let Conversion { mut encode, mut decode, peek, mut copy, mut change } = match data.origin {
            Origin::Listed(_) => {
                let fields = nested(&fields);
                Conversion {
                    encode: quote!(#runtime::codec::Fields::<#fields>::encode(#value, #encoder)),
                    decode: quote!(#runtime::codec::Fields::<#fields>::decode(#value)),
                    peek: quote!(#runtime::codec::Fields::<#fields>::peek(#value, #steps)),
                    copy: quote!(#runtime::codec::Fields::<#fields>::copy(#value)),
                    change: quote!(#runtime::codec::Fields::<#fields>::change(#old, #value)),
                }
            }
            _ => conversion(data, path, &fields, runtime, &quote!(Self::decode)),
        };
        if self.is_recursive(id) {
            [encode, decode, copy] =
                [encode, decode, copy].map(|body| quote!(#runtime::with_stack(|| #body)));
            // A change would nest as deep as the value, and be dropped without room on the stack.
            change = quote!(#runtime::codec::Change::whole::<Self>(#value));
        }

        let types: Vec<_> = data.parameters.iter().map(|name| parameter(name)).collect();
        let codecs: Vec<_> = (0..types.len()).map(codec_parameter).collect();
        let seals_a_parameter = |ty: &Written| {
            matches!(ty, Written::Known(Head::Opaque(opaque), _)
                if crate::input::tokens::mentions(opaque.tokens.clone(), &|name| data.parameters.iter().any(|known| known == name)))
        };
        let extra = if data.fields().any(|field| field.ty.contains(&mut { seals_a_parameter })) {
            opaque_bounds()
        } else {
            TokenStream::new()
        };
        let clauses =
            generics.iter().flat_map(|generics| &generics.where_clause).flat_map(|clause| &clause.predicates);
        let bounds = predicates(generics.iter().flat_map(|generics| generics.type_params()), clauses, &extra);
        Ok(quote! {
            struct #marker<#(#codecs),*>(::core::marker::PhantomData<(#(#codecs,)*)>);

            impl<#(#types: 'static,)* #(#codecs: #runtime::codec::Codec<#types>),*> #runtime::codec::Codec<#path<#(#types),*>>
                for #marker<#(#codecs),*>
            where #bounds
            {
                #[inline]
                fn encode<'a>(#value: &'a #path<#(#types),*>, #encoder: &#runtime::codec::Encoder<'a>) -> #runtime::value::Value<'a> {
                    #encode
                }

                #[inline]
                fn decode(#value: #runtime::value::Value<'_>) -> ::core::option::Option<#path<#(#types),*>> {
                    #decode
                }

                #[inline]
                fn peek<'a>(#value: &'a #path<#(#types),*>, #steps: &[#runtime::codec::Step]) -> ::core::option::Option<#runtime::value::Value<'a>> {
                    #peek
                }

                #[inline]
                fn copy(#value: &#path<#(#types),*>) -> ::core::option::Option<#path<#(#types),*>> {
                    #copy
                }

                #[inline]
                fn change<'c>(#old: #runtime::value::Value<'_>, #value: #runtime::value::Value<'_>) -> ::core::option::Option<#runtime::codec::Change<'c, #path<#(#types),*>>>
                where #path<#(#types),*>: 'c
                {
                    #change
                }
            }
        })
    }
}

/// Whether converting a value takes more than a few words. Only a `'static` type can be carried.
pub(super) fn is_worth_carrying(ty: &Written) -> bool {
    let is_large = |part: &Written| {
        matches!(part, Written::Known(Head::List | Head::Map | Head::Set, _))
            || matches!(part, Written::Known(Head::Data(id), _) if *id > DataId::LAST_OF_STD)
    };
    !matches!(ty.head(), Some(Head::Opaque(_)))
        && ty.contains(&mut { is_large })
        && !ty.contains(&mut |part| matches!(part, Written::Generic(_)))
}

pub(super) fn marker_name(id: DataId) -> Ident {
    format_ident!("__SynbitCodec{}", id.0)
}

pub(super) fn codec_parameter(index: usize) -> Ident {
    format_ident!("__C{index}")
}
