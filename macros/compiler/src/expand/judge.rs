//! The call of the plain function, by which a lens checks itself.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{FnArg, ReceiverKind, ReturnType, Type};

use super::local;
use super::markers::Writer;
use super::types::{spell, with_lifetimes};
use crate::input::LensDeclaration;
use crate::input::tokens::{last_name, mentions};
use crate::scope::{Bound, DataId, Head, Holder, Interface, Scope, Written};

/// Code that reads `fixed` and `source`, in a function that gives an `Option`.
#[derive(Clone)]
pub struct Call {
    /// Shows the result to `hearing`, and gives an `Option<()>`.
    pub shown: TokenStream,
    /// The result, if it has the type of the view.
    pub view: Option<TokenStream>,
    /// The function takes a list or a map by value, so each call copies that whole.
    pub copies_lists: bool,
}

/// `None` if the signature takes or gives a type that cannot be made from the owned ones of the lens.
pub fn call(writer: &Writer<'_>, lens: &LensDeclaration<'_>, interface: &Interface<'_>) -> Option<Call> {
    let (scope, syntax) = (writer.scope, lens.signature);
    let signature = scope.signature(interface.definition);
    // Copying or dropping a recursive value takes stack in proportion to its depth.
    let has_recursive_type = writer.has_recursive_type(interface.parameters.iter().chain([&interface.view]));
    if has_recursive_type || !signature.bounds.is_empty() || !is_plain(syntax.inputs.to_token_stream()) {
        return None;
    }
    let (mut fixed, mut parts) = (0.., 0..);
    let is_single = lens.fixed.iter().filter(|name| name.is_none()).count() == 1;
    let argument = |((input, ty), name): ((&FnArg, &Written), &Option<_>)| {
        let (owner, index) =
            if name.is_some() { ("fixed", fixed.next()?) } else { ("source", parts.next()?) };
        let (owner, index) = (local(owner), syn::Index::from(index));
        argument(
            writer,
            input,
            ty,
            if name.is_none() && is_single { quote!(#owner) } else { quote!(&#owner.#index) },
        )
    };
    let arguments = syntax.inputs.iter().zip(&signature.parameters).zip(&lens.fixed).map(argument);
    let (arguments, function) = (arguments.collect::<Option<Vec<_>>>()?, function(scope, lens, interface)?);
    let (mut result, mut output) = (quote!(#function(#(#arguments),*)), signature.output.clone());
    if let ReturnType::Type(_, ty) = &syntax.output
        && mentions(ty.to_token_stream(), &|word| word == "impl" || word == "dyn")
    {
        let item = iterated(ty, &output)?;
        (result, output) = (
            quote!(<::std::vec::Vec<_> as ::core::iter::FromIterator<_>>::from_iter(#result)),
            Written::list(item),
        );
    }
    let shown = writer.hear(&result, &shown(writer, &output)?);
    let parameters = syntax.inputs.iter().zip(&signature.parameters);
    let copied: Vec<_> =
        parameters.filter(|(input, ty)| referent(input, ty).is_none()).map(|(_, ty)| ty).collect();
    let fields = writer
        .reachable(copied.clone())
        .into_iter()
        .flat_map(|id| scope.data(id).fields())
        .map(|own| &own.ty);
    let is_list = |part: &Written| matches!(part, Written::Known(Head::List | Head::Map | Head::Set, _));
    let is_view = spell(scope, &output).to_string() == spell(scope, &interface.view).to_string();
    Some(Call {
        shown,
        view: (is_view && !borrows(&output)).then_some(result),
        copies_lists: fields.chain(copied).any(|ty| ty.contains(&mut { is_list })),
    })
}

fn is_plain(tokens: TokenStream) -> bool {
    !mentions(tokens, &|word| ["impl", "dyn", "static"].contains(&word))
}

pub(super) fn borrows(ty: &Written) -> bool {
    ty.contains(&mut |part| matches!(part, Written::Borrowed(..)) || is_cow(part))
}

fn is_cow(ty: &Written) -> bool {
    matches!(ty, Written::Held(container, _) if matches!(&container.syntax, Some(Type::Path(path)) if last_name(&path.path) == "Cow"))
}

/// The item of a result that is an `impl Iterator`.
fn iterated(syntax: &Type, ty: &Written) -> Option<Written> {
    let Type::ImplTrait(bounds) = syntax else { return None };
    let is_iterator = mentions(bounds.bounds.to_token_stream(), &|word| word.ends_with("Iterator"));
    let is_nested = mentions(bounds.bounds.to_token_stream(), &|word| word == "impl" || word == "dyn");
    let is_list = matches!(ty, Written::Known(Head::List, _) | Written::Bounded(Bound::IntoIterator, _));
    (is_iterator && is_list && !is_nested).then(|| ty.parts()[0].clone())
}

/// The path of the function, unless calling it takes more than the lens's own bounds.
fn function(scope: &Scope<'_>, lens: &LensDeclaration<'_>, interface: &Interface<'_>) -> Option<TokenStream> {
    let (syntax, owner) = (lens.signature, scope.definition(interface.definition).owner);
    let lists = || owner.map(|owner| &owner.generics).into_iter().chain([&syntax.generics]);
    let clauses = lists().flat_map(|list| &list.where_clause).flat_map(|clause| &clause.predicates).count();
    if matches!(syntax.safety, syn::Safety::Unsafe(_))
        || clauses != interface.clauses.len()
        || syntax.generics.lifetimes().any(|lifetime| !lifetime.bounds.is_empty())
    {
        return None;
    }
    let (name, types) = (&syntax.ident, syntax.generics.type_params().map(|parameter| &parameter.ident));
    let Some(owner) = owner else { return Some(quote!(#name::<#(#types),*>)) };
    let qualifier = with_lifetimes(qualifier(owner), &|name| name != "static", "_");
    let has_data =
        matches!(scope.signature(interface.definition).self_type, Some(Written::Known(Head::Data(_), _)));
    let lifetimes = if has_data { owner.generics.lifetimes().count() } else { 0 };
    let is_nameable = owner.generics.type_params().count() + lifetimes == owner.generics.params.len()
        && !mentions(qualifier.clone(), &|word| word == "Self");
    is_nameable.then(|| quote!(<#qualifier>::#name::<#(#types),*>))
}

/// What stands in the `<..>` before a function of this `impl`.
pub(super) fn qualifier(owner: &syn::ItemImpl) -> TokenStream {
    let (ty, implemented) = (&owner.self_ty, owner.trait_.iter().map(|(path, _)| path));
    quote!(#ty #(as #implemented)*)
}

/// What the parameter refers to, unless it is taken by value.
fn referent<'t>(input: &FnArg, ty: &'t Written) -> Option<&'t Written> {
    fn is_reference(ty: &Type) -> bool {
        if let Type::Group(group) = ty { is_reference(&group.elem) } else { matches!(ty, Type::Reference(_)) }
    }
    match (input, ty) {
        (FnArg::Receiver(syn::Receiver { kind: ReceiverKind::Reference(..), .. }), _) => Some(ty),
        (FnArg::Typed(input), Written::Borrowed(_, inner)) if is_reference(&input.ty) => Some(inner),
        _ => None,
    }
}

/// `owned` is a reference to the lens's own value for the parameter.
fn argument(writer: &Writer<'_>, input: &FnArg, ty: &Written, owned: TokenStream) -> Option<TokenStream> {
    let referent = referent(input, ty);
    if referent.unwrap_or(ty).contains(&mut |part| matches!(part, Written::Borrowed(..))) {
        return None;
    }
    let (runtime, codec) = (&writer.runtime, writer.codec(referent.unwrap_or(ty)).ok()?);
    if referent.is_none() && writer.is_loose(ty, None) {
        return None;
    }
    Some(if referent.is_some() {
        owned
    } else {
        quote!(<#codec as #runtime::codec::Codec<_>>::copy(#owned)?)
    })
}

/// Code that encodes `value`, a reference to a `ty`, which unlike the view may hold references.
fn shown(writer: &Writer<'_>, ty: &Written) -> Option<TokenStream> {
    let (runtime, value, encoder) = (&writer.runtime, local("value"), local("encoder"));
    let is_unfit = |part: &Written| match part {
        Written::Known(Head::Opaque(opaque), _) => has_lifetime(opaque.tokens.clone()),
        Written::Alias(tokens, _) => has_lifetime(tokens.clone()),
        Written::Known(Head::Data(id), _) => writer.scope.data(*id).has_lifetimes(),
        // A `&Path` is read as a `&PathBuf`.
        Written::Borrowed(_, inner) => {
            matches!(inner.head(), Some(Head::Opaque(opaque)) if opaque.name == "PathBuf")
                || inner.head() == Some(&Head::Data(DataId::PATH))
        }
        _ => false,
    };
    if ty.contains(&mut { is_unfit }) {
        return None;
    } else if !borrows(ty) {
        let codec = writer.codec(ty).ok()?;
        return Some(quote!(<#codec as #runtime::codec::Codec<_>>::encode(#value, #encoder)));
    }
    let unsized_form = match ty {
        Written::Borrowed(_, inner) if matches!(**inner, Written::Known(Head::Text | Head::List, _)) => inner,
        Written::Held(container, inner)
            if matches!(container.holder, Holder::Array(_) | Holder::WidePointer) =>
        {
            inner
        }
        _ => ty,
    };
    let parts = unsized_form.parts().iter().map(|part| shown(writer, part)).collect::<Option<Vec<_>>>()?;
    let (option, result) = (quote!(::core::option::Option), quote!(::core::result::Result));
    Some(match (unsized_form, &parts[..]) {
        (Written::Known(Head::Text, _), _) => quote!(#encoder.text(#value)),
        (Written::Known(Head::List, _), [item]) => quote!(#encoder.list(#value, |#value| #item)),
        (Written::Borrowed(..) | Written::Boxed(_), [inner]) => quote!({ let #value = &**#value; #inner }),
        (Written::Known(Head::Tuple, _), _) => {
            let indices = (0..parts.len()).map(syn::Index::from);
            quote!(#encoder.data(0, [#({ let #value = &#value.#indices; #parts }),*]))
        }
        (Written::Known(Head::Data(DataId::OPTION), _), [content]) => quote! {
            match #value { #option::Some(#value) => #encoder.data(1, [#content]), _ => #encoder.data(0, []) }
        },
        (Written::Known(Head::Data(DataId::RESULT), _), [ok, error]) => quote! {
            match #value { #result::Ok(#value) => #encoder.data(0, [#ok]), #result::Err(#value) => #encoder.data(1, [#error]) }
        },
        _ => return None,
    })
}

pub(super) fn has_lifetime(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Punct(sign) => matches!(sign.as_char(), '\'' | '&'),
        TokenTree::Group(group) => has_lifetime(group.stream()),
        _ => false,
    })
}
