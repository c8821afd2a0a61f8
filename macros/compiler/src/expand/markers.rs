//! Writes the codec of a type, and a marker type for each struct and enum.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::fields::{Conversion, conversion, nested};

use super::types::{at_static, opaque_bounds, parameter, predicates};
use super::{local, runtime_path};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::LensDeclaration;
use crate::limits;
use crate::lower::Reading;
use crate::scope::{Container, Data, DataId, Head, Holder, Origin, Scope, Written};

#[derive(Clone)]
pub(super) struct Writer<'w> {
    pub scope: &'w Scope<'w>,
    pub runtime: TokenStream,
    pub reading: Rc<Reading>,
    /// For the codecs that edit in place, the type parameters of which they ask nothing.
    pub unbounded: Option<BTreeSet<String>>,
    /// The items that the codecs so far need, such as `impl`s of `Mentions`, by their text.
    pub mentions: Rc<RefCell<BTreeMap<String, TokenStream>>>,
    /// The lens's name, for errors that have no better place.
    pub span: Span,
}

/// Where a type stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Within<'w> {
    /// The declaration of its field.
    pub data: Option<&'w Data<'w>>,
    /// It is a part of a generic alias, whose parameters its tokens may name.
    pub is_aliased: bool,
}

impl<'w> Writer<'w> {
    pub fn new(
        facade: &TokenStream,
        scope: &'w Scope<'w>,
        lens: &LensDeclaration<'_>,
        reading: Reading,
    ) -> Self {
        let (runtime, span) = (runtime_path(facade), lens.name.span());
        Self { scope, runtime, reading: Rc::new(reading), unbounded: None, mentions: Rc::default(), span }
    }

    /// The declared types that converting `types` leads to.
    pub fn reachable<'t>(&'t self, types: impl IntoIterator<Item = &'t Written>) -> BTreeSet<DataId> {
        let (mut pending, mut found): (Vec<_>, _) = (types.into_iter().collect(), BTreeSet::new());
        while let Some(ty) = pending.pop() {
            match ty {
                Written::Known(
                    Head::Opaque(_)
                    | Head::Data(
                        DataId::PATH
                        | DataId::DURATION
                        | DataId::NON_ZERO
                        | DataId::JSON
                        | DataId::JSON_NUMBER,
                    ),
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

    /// Whether the codec of a type is written without naming it. A recursive one would then need itself as a bound.
    pub fn is_anonymous(&self, id: DataId) -> bool {
        !self.scope.data(id).is_nameable && !self.is_recursive(id)
    }

    pub fn is_recursive(&self, id: DataId) -> bool {
        self.reachable(self.scope.data(id).fields().map(|field| &field.ty)).contains(&id)
    }

    pub fn codec(&self, ty: &Written) -> Result<TokenStream> {
        self.codec_within(ty, Within::default())
    }

    fn codec_within(&self, ty: &Written, within: Within<'_>) -> Result<TokenStream> {
        let (runtime, is_loose) = (&self.runtime, self.is_loose(ty, within.data));
        match ty {
            Written::Known(Head::Opaque(opaque), _) => return self.opaque_codec(ty, opaque, within),
            Written::Alias(tokens, target) => {
                return match self.aliased(tokens, target, within) {
                    Some(opaque) => self.opaque_codec(target, &opaque, within),
                    None => self.codec_within(target, Within { is_aliased: true, ..within }),
                };
            }
            Written::Borrowed(_, target) => return self.reference_codec(target, within),
            Written::Held(container, content) if is_loose => {
                return match (container.holder, content.head()) {
                    (Holder::WidePointer, Some(Head::Text)) => Ok(quote!(#runtime::codec::Text)),
                    _ => Err(self.not_in_place()),
                };
            }
            Written::Held(container, content) => {
                return self.container_codec(container, content, within);
            }
            _ => {}
        }
        let parts =
            ty.parts().iter().map(|part| self.codec_within(part, within)).collect::<Result<Vec<_>>>()?;
        Ok(match ty {
            Written::Known(Head::List, _) if is_loose => quote!(#runtime::codec::Unowned<#(#parts)*>),
            Written::Known(Head::Int(_) | Head::Float(_) | Head::Bool | Head::Char | Head::Text, _) => {
                quote!(#runtime::codec::Plain)
            }
            Written::Known(Head::List, _) => quote!(#runtime::codec::List<#(#parts)*>),
            Written::Known(Head::Data(DataId::OPTION), _) => quote!(#runtime::codec::Maybe<#(#parts)*>),
            Written::Known(Head::Data(DataId::RESULT), _) => quote!(#runtime::codec::Either<#(#parts),*>),
            Written::Known(Head::Data(DataId::PATH), _) => quote!(#runtime::codec::PathText),
            Written::Known(Head::Data(DataId::DURATION), _) => quote!(#runtime::codec::Span),
            Written::Known(Head::Data(DataId::NON_ZERO), _) => quote!(#runtime::codec::NotZero),
            Written::Known(Head::Data(id @ (DataId::JSON | DataId::JSON_NUMBER)), _) => {
                self.note(quote!(#runtime::json_codecs!(serde_json, __SynbitJson, __SynbitNumber);));
                if *id == DataId::JSON {
                    quote!(#runtime::codec::Shared<__SynbitJson>)
                } else {
                    quote!(__SynbitNumber)
                }
            }
            Written::Known(Head::Data(id), _) => {
                let marker = marker_name(*id, is_loose);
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
            Written::Generic(name) => match within
                .data
                .and_then(|data| data.parameters.iter().position(|known| known == name))
                .map(codec_parameter)
            {
                Some(codec) => quote!(#codec),
                None if is_loose => quote!(#runtime::codec::Fixture),
                None => quote!(#runtime::codec::Sealed),
            },
            _ => {
                let help = "give each field a concrete type, with all its type arguments";
                let message =
                    "a field of the source or the view without a plain type is not supported in a lens";
                return Err(Diagnostic::new(self.span, message).help(help));
            }
        })
    }

    /// A reference in a field can be read, and never changed.
    fn reference_codec(&self, target: &Written, within: Within<'_>) -> Result<TokenStream> {
        let runtime = &self.runtime;
        Ok(match target {
            Written::Known(Head::Text, _) => quote!(#runtime::codec::TextReference),
            Written::Known(Head::List, item) => {
                let item = self.codec_within(&item[0], within)?;
                quote!(#runtime::codec::SliceReference<#item>)
            }
            Written::Known(Head::Opaque(_), _) if self.is_only_carried(target) => {
                quote!(#runtime::codec::Reference)
            }
            _ => {
                let target = self.codec_within(target, within)?;
                quote!(#runtime::codec::Referent<#target>)
            }
        })
    }

    fn container_codec(
        &self,
        container: &Container,
        content: &Written,
        within: Within<'_>,
    ) -> Result<TokenStream> {
        let (name, held) = match (container.holder, content) {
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
        let mut codecs =
            held.iter().map(|part| self.codec_within(part, within)).collect::<Result<Vec<_>>>()?;
        codecs.extend((container.holder == Holder::Table).then(|| self.twin(container, content, within)));
        let (runtime, name) = (&self.runtime, format_ident!("{name}"));
        Ok(quote!(#runtime::codec::#name<#(#codecs),*>))
    }

    /// One codec a field, over all variants.
    fn field_codecs(&self, id: DataId) -> Result<Vec<TokenStream>> {
        let (data, runtime, mut codecs) = (self.scope.data(id), &self.runtime, Vec::new());
        for (tag, variant) in data.variants.iter().enumerate() {
            for (index, field) in variant.fields.iter().enumerate() {
                let codec = self.codec_within(&field.ty, Within { data: Some(data), is_aliased: false })?;
                let is_carried = is_worth_carrying(&field.ty)
                    && !self.is_loose(&field.ty, Some(data))
                    && !self.reading.fields.contains(&(id, tag, index));
                codecs.push(if is_carried { quote!(#runtime::codec::Carried<#codec>) } else { codec });
            }
        }
        Ok(codecs)
    }

    pub fn marker(&self, id: DataId) -> Result<TokenStream> {
        let is_loose = self.unbounded.is_some();
        let (data, runtime, marker) = (self.scope.data(id), &self.runtime, marker_name(id, is_loose));
        let (path, value, encoder) = (&data.path, local("value"), local("encoder"));
        let (old, steps) = (local("old"), local("path"));
        let generics = data.syntax.map(|syntax| syntax.generics);
        let fields = self.field_codecs(id)?;
        if let Some(constant) = generics.and_then(|generics| generics.const_params().next()) {
            let message =
                format!("`{}` has a const parameter, which a source or a view cannot have", data.name);
            return Err(Diagnostic::over(constant, message).help("use a `Vec` for an array"));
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

            change = quote!(#runtime::codec::Change::of_recursive::<Self>(#value, || #change));
        }

        let types: Vec<_> = data.parameters.iter().map(|name| parameter(name)).collect();
        let codecs: Vec<_> = (0..types.len()).map(codec_parameter).collect();
        // What an opaque type holds has no codec of its own.
        fn has_part(ty: &Written, test: &dyn Fn(&Written) -> bool) -> bool {
            test(ty)
                || !matches!(ty, Written::Known(Head::Opaque(_), _))
                    && ty.parts().iter().any(|part| has_part(part, test))
        }
        let extra = match is_loose {
            true => TokenStream::new(),
            false
                if data.fields().any(|field| has_part(&field.ty, &|ty| self.bounds_parameters(ty, data))) =>
            {
                opaque_bounds()
            }
            false => quote!('static),
        };
        let clauses =
            generics.iter().flat_map(|generics| &generics.where_clause).flat_map(|clause| &clause.predicates);
        let mut bounds =
            predicates(generics.iter().flat_map(|generics| generics.type_params()), clauses, &extra);
        let mut lifetimes: Vec<_> =
            generics.iter().flat_map(|generics| generics.lifetimes()).map(|own| &own.lifetime).collect();
        let mut this = quote!(#path<#(#lifetimes,)* #(#types),*>);
        if let Some(generics) = generics.filter(|_| !is_loose) {
            [this, bounds] = [this, bounds].map(|tokens| at_static(tokens, generics));
            lifetimes.clear();
        }
        let mut types = quote!(#(#lifetimes,)* #(#types,)*);
        let mut arguments: Vec<_> = data
            .parameters
            .iter()
            .map(|name| parameter(name))
            .zip(&codecs)
            .map(|(ty, codec)| quote!(#codec: #runtime::codec::Codec<#ty>))
            .collect();
        if self.is_anonymous(id) {
            let (fields, lifetime) = (nested(&fields), (!is_loose).then(|| quote!(+ 'static)));
            (types, this) = (quote!(__T,), quote!(__T));
            bounds = quote!(__T: #runtime::codec::Declared + #runtime::codec::Fields<#fields> #lifetime);
            arguments = codecs.iter().map(|codec| quote!(#codec: 'static)).collect();
        }
        if data.syntax.is_none() && !is_loose {
            let types = data.parameters.iter().map(|name| parameter(name));
            bounds = quote!(#(#types: 'static,)*);
        }
        Ok(quote! {
            struct #marker<#(#codecs),*>(::core::marker::PhantomData<(#(#codecs,)*)>);

            impl<#types #(#arguments),*> #runtime::codec::Codec<#this>
                for #marker<#(#codecs),*>
            where #bounds
            {
                #[inline]
                fn encode<'__a>(#value: &'__a #this, #encoder: &#runtime::codec::Encoder<'__a>) -> #runtime::value::Value<'__a> {
                    #encode
                }

                #[inline]
                fn decode(#value: #runtime::value::Value<'_>) -> ::core::option::Option<#this> {
                    #decode
                }

                #[inline]
                fn peek<'__a>(#value: &'__a #this, #steps: &[#runtime::codec::Step]) -> ::core::option::Option<#runtime::value::Value<'__a>> {
                    #peek
                }

                #[inline]
                fn copy(#value: &#this) -> ::core::option::Option<#this> {
                    #copy
                }

                #[inline]
                fn change<'__c>(#old: #runtime::value::Value<'_>, #value: #runtime::value::Value<'_>) -> ::core::option::Option<#runtime::codec::Change<'__c, #this>>
                where #this: '__c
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

fn marker_name(id: DataId, is_loose: bool) -> Ident {
    format_ident!("__Synbit{}Codec{}", if is_loose { "InPlace" } else { "" }, id.0)
}

pub(super) fn codec_parameter(index: usize) -> Ident {
    format_ident!("__C{index}")
}
