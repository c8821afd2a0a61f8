//! The compiled code that a program calls: opaque expressions, helpers, outside constants and orders.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{FnArg, ReceiverKind};

use super::judge::{borrows, qualifier};
use super::local;
use super::markers::Writer;
use super::types::{spell, without_self};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{fingerprint, put_attribute};
use crate::lower::{CompiledRule, Supplied};
use crate::scope::{DataId, DefinitionId, Head, Holder, Naming, OpaqueType, Syntax, Written};

impl Writer<'_> {
    /// An expression whose type implements the runtime's `Supply`.
    pub fn supply(&self, facade: &TokenStream, what: &Supplied) -> Result<TokenStream> {
        let (runtime, call) = (&self.runtime, local("call"));
        let helper = |get: TokenStream, put: Option<TokenStream>| {
            let put = put.map_or(quote!(None), |put| quote!(Some(#put)));
            quote!(#runtime::helper::Helper::new(|#call| { #get }, ::core::option::Option::#put))
        };
        Ok(match what {
            Supplied::Value(tokens, ty) => {
                let value = self.typed(facade, tokens, ty);
                match self.probed_expression(ty) {
                    Some(codec) => quote!(<#codec>::deferred(|| #value)),
                    None => quote!(#runtime::value::Deferred::new(|| #value)),
                }
            }
            Supplied::Order(ty) => {
                let order = quote_spanned!(ty.tokens.span()=> #runtime::value::Order::of);
                let (value, typed) =
                    (local("value"), self.typed(facade, &local("value").into_token_stream(), ty));
                quote!(#runtime::value::Deferred::new(|| #order(|#value| #typed)))
            }
            Supplied::Constant(path, ty) => {
                let (codec, value) =
                    (self.codec(ty)?, self.constant(ty, quote_spanned!(path.span()=> &#path))?);
                helper(quote!(#call.result::<#codec, _>(#value)), None)
            }
            Supplied::Printed(ty) | Supplied::Parsed(ty) => {
                let (codec, value, view) = (self.codec(ty)?, local("value"), local("view"));
                let typed = match ty {
                    Written::Known(Head::Opaque(opaque), _) => {
                        self.typed(facade, &value.to_token_stream(), opaque)
                    }
                    _ => {
                        let ty = spell(self.scope, ty);
                        quote!(::core::convert::identity::<#ty>(#value))
                    }
                };
                let spelling = quote!(#runtime::spelling::Spelling::of(|#value| #typed));
                let traits =
                    quote!(#[allow(unused_imports)] use #runtime::spelling::{BothWays as _, OneWay as _};);
                let (get, put, back) = match what {
                    Supplied::Printed(_) => (quote!(print), quote!(store_printed), quote!(parser)),
                    _ => (quote!(parse), quote!(store_parsed), quote!(printer)),
                };
                let put = quote!(|#call, #view| { #traits #spelling.#put::<#codec>(#call, #view, (&#spelling).#back()) });
                helper(quote!(#spelling.#get::<#codec>(#call)), Some(put))
            }
            Supplied::UnreadError => helper(quote!(#call.unread_error()), None),
            Supplied::Rule(rule) => helper(self.rule(facade, rule)?, None),
            Supplied::Helper(id) => {
                let (get, put) = self.helper(*id)?;
                helper(get, put)
            }
        })
    }

    /// Code that shows the `result` of the plain function to a hearing, as `shown` encodes it. An error that cannot be
    /// copied is made once more by that function.
    pub fn hear(&self, result: &TokenStream, shown: &TokenStream) -> TokenStream {
        let [hearing, value, encoder, again] = ["hearing", "value", "encoder", "again"].map(local);
        if !self.reading.has_unread_errors {
            return quote!(#hearing.show(&#result, |#value, #encoder| #shown));
        }
        quote!(#hearing.show(&(#result, || #result.err()), |(#value, #again), #encoder| #encoder.repeatable(#shown, #again)))
    }

    /// `tokens`, as an expression of an opaque type.
    pub fn typed(
        &self,
        facade: &TokenStream,
        tokens: &TokenStream,
        ty: &std::rc::Rc<OpaqueType>,
    ) -> TokenStream {
        match &ty.naming {
            Naming::Direct => {
                let ty = spell(self.scope, &Written::plain(Head::Opaque(ty.clone())));
                quote!(::core::convert::identity::<#ty>(#tokens))
            }
            Naming::Through(owner) if self.is_named(owner) => {
                let (key, owner) = (fingerprint(&ty.tokens.to_string()), self.declaration(owner));
                quote!(#facade::__private::mentioned::<#owner, #key, _>(#tokens))
            }
            Naming::Through(_) | Naming::Impossible => quote!((#tokens)),
        }
    }

    /// An owned `ty` from a `reference` to a constant, which may itself hold references.
    fn constant(&self, ty: &Written, reference: TokenStream) -> Result<TokenStream> {
        let (runtime, item) = (&self.runtime, local("item"));
        Ok(match ty {
            Written::Known(Head::Text, _) => quote!(::std::string::ToString::to_string(#reference)),
            Written::Known(Head::List, parts) => {
                let owned = self.constant(&parts[0], quote!(#item))?;
                quote!((#reference).iter().map(|#item| ::core::option::Option::Some(#owned)).collect::<::core::option::Option<::std::vec::Vec<_>>>()?)
            }
            Written::Known(Head::Tuple, parts) => {
                let field = |(part, index)| self.constant(part, quote!(&(#reference).#index));
                let fields =
                    parts.iter().zip((0..).map(syn::Index::from)).map(field).collect::<Result<Vec<_>>>()?;
                quote!((#(#fields,)*))
            }
            _ => {
                let (codec, ty) = (self.codec(ty)?, spell(self.scope, ty));
                quote!(<#codec as #runtime::codec::Codec<#ty>>::copy(#reference)?)
            }
        })
    }

    /// The body of the call of a stated rule.
    fn rule(&self, facade: &TokenStream, rule: &CompiledRule) -> Result<TokenStream> {
        let (call, tokens, mut bindings) = (local("call"), &rule.tokens, Vec::new());
        let spelt = |ty: &Written| match ty {
            Written::Known(Head::Opaque(opaque), _) if !matches!(opaque.naming, Naming::Direct) => quote!(_),
            _ => spell(self.scope, ty),
        };
        let typed = |value: TokenStream, ty: &Written| match ty {
            Written::Known(Head::Opaque(opaque), _) => self.typed(facade, &value, opaque),
            _ => value,
        };
        for (index, (name, ty, is_borrowed)) in rule.inputs.iter().enumerate() {
            let (codec, spelt, borrow) = (self.codec(ty)?, spelt(ty), is_borrowed.then(|| quote!(&)));
            let argument = typed(quote!(#call.argument::<#codec, #spelt>(#index)?), ty);
            bindings.push(quote!(#[allow(unused_variables)] let #name = #borrow #argument;));
        }
        let (codec, spelt, value) =
            (self.codec(&rule.result)?, spelt(&rule.result), typed(tokens.clone(), &rule.result));
        let result = local("result");
        // In a closure, a `?` or a `return` of the user's cannot leave the call.
        let body = quote!(#(#bindings)* let #result = (|| -> #spelt { #value })(); #call.result::<#codec, _>(#result));
        Ok(self
            .scope
            .definition(rule.lens)
            .owner
            .map_or(body.clone(), |owner| without_self(body, &owner.self_ty)))
    }

    /// The body of the call, and the closure that runs the `#[put]`.
    fn helper(&self, id: DefinitionId) -> Result<(TokenStream, Option<TokenStream>)> {
        let (definition, signature) = (self.scope.definition(id), self.scope.signature(id));
        let Syntax::Function(syntax, _) = definition.syntax else {
            unreachable!("only a function is compiled")
        };
        let (call, view, name) = (local("call"), local("view"), definition.ident);
        let (mut bindings, mut arguments, mut named) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (input, ty)) in syntax.inputs.iter().zip(&signature.parameters).enumerate() {
            let (own, owned) = (local(&format!("argument_{index}")), ty.owned());
            let (codec, spelt) = (self.codec(&owned)?, spell(self.scope, &owned));
            let argument = lent(input, ty, &own)?;
            bindings.push(quote!(let #own = #call.argument::<#codec, #spelt>(#index)?;));
            if let FnArg::Typed(syn::PatType { pat, ty, .. }) = input
                && let syn::Pat::Ident(syn::PatIdent { ident, .. }) = &**pat
                && index > 0
            {
                named
                    .extend([bindings[index].clone(), quote!(let #ident: #ty = #argument; let _ = &#ident;)]);
            }
            arguments.push(argument);
        }
        // The names in a shared item may mean nothing beside the lens.
        let owner = definition.owner.map(|owner| {
            match (&signature.self_type, self.scope.is_shared(Some(definition.space))) {
                (Some(ty), true) => (spell(self.scope, ty), spell(self.scope, ty)),
                _ => (qualifier(owner), owner.self_ty.to_token_stream()),
            }
        });
        let function = match (&owner, &definition.path) {
            (Some((qualifier, _)), _) => quote!(<#qualifier>::#name),
            (None, Some(path)) => quote!(#path),
            (None, None) => quote!(#name),
        };
        let result = self.owned(&signature.output, quote!(#function(#(#arguments),*)), syntax)?;
        let output = signature.output.owned();
        let (codec, spelt) = (self.codec(&output)?, spell(self.scope, &output));
        let get = quote!(#(#bindings)* #call.result::<#codec, #spelt>(#result));
        let Some(attribute) = put_attribute(definition.attributes) else { return Ok((get, None)) };
        let closure: syn::Expr = attribute.parse_args().map_err(|_| {
            Diagnostic::over(attribute, "this `#[put]` is not well formed").help(
                "write `#[put(|old, view| ..)]`, which gives `Ok` with a new first argument, or an `Err`",
            )
        })?;
        let first = signature.parameters[0].owned();
        let (first_codec, first) = (self.codec(&first)?, spell(self.scope, &first));
        let put = quote!(|#call, #view| { #(#named)* #call.store::<#first_codec, #codec, #first, #spelt>(#view, #closure) });
        Ok((get, Some(owner.map_or(put.clone(), |(_, ty)| without_self(put, &ty)))))
    }

    /// The owned form of `value`, which is a `ty`.
    fn owned(&self, ty: &Written, value: TokenStream, syntax: &syn::Signature) -> Result<TokenStream> {
        let item = local("item");
        let inner = |ty| self.owned(ty, quote!(#item), syntax);
        Ok(match ty {
            _ if !borrows(ty) => value,
            Written::Borrowed(_, target) if !borrows(target) => {
                quote!(::std::borrow::ToOwned::to_owned(#value))
            }
            Written::Held(container, _) if container.holder == Holder::WidePointer => {
                quote!(::std::borrow::Cow::Owned(#value.into_owned()))
            }
            Written::Known(Head::Data(DataId::OPTION), parts) if let Ok(owned) = inner(&parts[0]) => {
                quote!(#value.map(|#item| #owned))
            }
            Written::Known(Head::List, parts) if let Ok(owned) = inner(&parts[0]) => {
                quote!(#value.into_iter().map(|#item| #owned).collect())
            }
            _ => {
                let error = Diagnostic::over(
                    &syntax.output,
                    "a compiled helper cannot return references in this form",
                );
                return Err(error.help("return owned values"));
            }
        })
    }
}

/// The argument for a parameter of the type `ty`, from the variable that owns its value.
fn lent(input: &FnArg, ty: &Written, owned: &proc_macro2::Ident) -> Result<TokenStream> {
    let is_plain = |ty: &Written| !ty.contains(&mut |part| matches!(part, Written::Borrowed(..)));
    Ok(match (input, ty) {
        (FnArg::Receiver(syn::Receiver { kind: ReceiverKind::Reference(..), .. }), _) => quote!(&#owned),
        _ if is_plain(ty) => quote!(#owned),
        (_, Written::Borrowed(_, target)) if is_plain(target) => quote!(&#owned),
        (_, Written::Known(Head::Data(DataId::OPTION), parts)) if matches!(&parts[0], Written::Borrowed(_, target) if is_plain(target)) =>
        {
            quote!(match &#owned { ::core::option::Option::Some(#owned) => ::core::option::Option::Some(#owned), _ => ::core::option::Option::None })
        }
        _ => {
            let error = Diagnostic::over(input, "a compiled helper cannot take references in this form");
            return Err(error.help("take an owned value, or one reference to it"));
        }
    })
}
