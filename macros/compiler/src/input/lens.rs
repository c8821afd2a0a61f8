//! Finds the functions that get a lens, and reads their attributes.

use heck::ToUpperCamelCase;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::{Attribute, FnArg, ImplItem, Item, Meta, Pat, Signature, TraitItem, Visibility};

use super::rule::RULES;
use super::tokens::{attributes, last_name, name_of, segments};
use super::{Example, Options, Rule};
use crate::diagnostic::{Diagnostic, Result};

/// A function with `#[lens]`, an example or a rule.
pub struct LensDeclaration<'a> {
    /// The name of the struct.
    pub name: Ident,
    pub attributes: &'a [Attribute],
    pub visibility: &'a Visibility,
    pub signature: &'a Signature,
    pub options: Options,
    /// The type that a trait is implemented for. It may lack `Data`, so it is listed only if the lens needs that.
    pub implementor: Option<syn::Path>,
    /// For each parameter, its name if it is `#[fixed]`.
    pub fixed: Vec<Option<Ident>>,
    /// Mistakes in the attributes, apart from the examples.
    pub errors: Vec<Diagnostic>,
}

pub fn declarations<'a>(
    items: &'a [Item],
    module: &Options,
    errors: &mut Vec<Diagnostic>,
) -> Vec<LensDeclaration<'a>> {
    let mut functions = Vec::new();
    for item in items {
        match item {
            Item::Fn(item) => functions.push((&item.attrs, &item.vis, &item.sig)),
            Item::Impl(block) => functions.extend(block.items.iter().filter_map(|item| match item {
                ImplItem::Fn(item) => Some((&item.attrs, &item.vis, &item.sig)),
                _ => None,
            })),
            Item::Trait(declared) => errors.extend(declared.items.iter().find_map(|item| {
                let TraitItem::Fn(item) = item else { return None };
                let attribute = item.attrs.iter().find(|attribute| makes_a_lens(attribute))?;
                let error = Diagnostic::over(attribute, "a method of a trait cannot have a lens");
                Some(error.help("give the lens to a function that calls the method on a concrete type"))
            })),
            _ => {}
        }
    }
    let mut lenses: Vec<LensDeclaration<'a>> = Vec::new();
    for (all, visibility, signature) in functions {
        if !has_lens(all) {
            errors.extend(signature.inputs.iter().find_map(fixed_attribute).map(|attribute| {
                Diagnostic::over(attribute, "`#[fixed]` means nothing on a function without a lens")
                    .help("add `#[lens]` to the function, or remove `#[fixed]`")
            }));
            continue;
        }
        let lens = LensDeclaration::read(all, visibility, signature, module);
        if lenses.iter().any(|other| other.name == lens.name) {
            let error = Diagnostic::new(lens.name.span(), format!("two lenses are named `{}`", lens.name));
            errors.push(error.help("name one of them with `#[lens(name = ..)]`"));
        } else {
            lenses.push(lens);
        }
    }
    lenses
}

/// The `impl` under `#[synbit::lens(options)]`. Each of its lenses gets those options, and looks into `Self`.
pub fn with_options(mut block: syn::ItemImpl, options: &TokenStream) -> TokenStream {
    let mut ty = &*block.self_ty;
    while let syn::Type::Group(syn::TypeGroup { elem, .. }) | syn::Type::Paren(syn::TypeParen { elem, .. }) =
        ty
    {
        ty = elem;
    }
    let mut own = if let syn::Type::Path(ty) = ty { Some(ty.path.clone()) } else { None };
    own.iter_mut()
        .flat_map(|path| &mut path.segments)
        .for_each(|step| step.arguments = syn::PathArguments::None);
    let listing: Attribute = match block.trait_ {
        Some(_) => syn::parse_quote!(#[implementor::lens(#own)]),
        None => syn::parse_quote!(#[inherited::lens(types(#own))]),
    };
    for item in &mut block.items {
        if let ImplItem::Fn(method) = item
            && method.attrs.iter().any(|own| makes_a_lens(own) || own.path().is_ident("cfg_attr"))
        {
            method.attrs.extend([listing.clone(), syn::parse_quote!(#[inherited::lens(#options)])]);
        }
    }
    block.into_token_stream()
}

/// Who has put a `#[lens]` on a function, if [`with_options`] has.
fn is_from(attribute: &Attribute, origin: &str) -> bool {
    segments(attribute.path())[0] == origin
}

fn has_lens(all: &[Attribute]) -> bool {
    all.iter().any(makes_a_lens)
}

fn makes_a_lens(attribute: &Attribute) -> bool {
    let name = last_name(attribute.path());
    let is_added = is_from(attribute, "inherited") || is_from(attribute, "implementor");
    name == "lens" && !is_added || name == "example" || RULES.contains(&name.as_str())
}

impl<'a> LensDeclaration<'a> {
    fn read(
        all: &'a [Attribute],
        visibility: &'a Visibility,
        signature: &'a Signature,
        module: &Options,
    ) -> Self {
        let mut errors = Vec::new();
        let arguments = |attribute: &Attribute| match &attribute.meta {
            Meta::Path(_) => TokenStream::new(),
            Meta::List(list) => list.tokens.clone(),
            Meta::NameValue(pair) => pair.value.to_token_stream(),
        };
        let (implementor, lists): (Vec<_>, Vec<_>) =
            attributes(all, "lens").partition(|own| is_from(own, "implementor"));
        let implementor = implementor.first().and_then(|own| own.parse_args().ok());
        let (inherited, own): (Vec<_>, _) = lists.into_iter().partition(|own| is_from(own, "inherited"));
        let mut options = Options::parse(own.into_iter().map(arguments), &mut errors);
        inherited
            .into_iter()
            .for_each(|outer| options.inherit(&Options::parse([arguments(outer)], &mut errors)));
        options.inherit(module);
        let fixed_name = |input| fixed_name(input).map_err(|error| errors.push(error)).ok().flatten();
        let fixed = signature.inputs.iter().map(fixed_name).collect();
        let name = options.name.clone().unwrap_or_else(|| default_name(&signature.ident));
        Self { name, attributes: all, visibility, signature, options, implementor, fixed, errors }
    }

    /// A macro can warn only by a deprecation, so that is the lint which the user allows.
    pub fn allows_warnings(&self) -> bool {
        let allows = |list: &syn::MetaList| {
            list.path.is_ident("allow") && list.tokens.to_string().contains("deprecated")
        };
        self.attributes.iter().any(|attribute| attribute.meta.require_list().is_ok_and(allows))
    }

    pub fn rules(&self) -> impl Iterator<Item = Result<Rule>> {
        let is_rule = |attribute: &&Attribute| RULES.contains(&last_name(attribute.path()).as_str());
        self.attributes.iter().filter(is_rule).map(Rule::parse)
    }

    pub fn examples(&self) -> impl Iterator<Item = Result<Example<'a>>> {
        let fixed: Vec<_> = self.fixed.iter().flatten().map(name_of).collect();
        attributes(self.attributes, "example").map(move |attribute| Example::parse(attribute, &fixed))
    }
}

fn fixed_attribute(input: &FnArg) -> Option<&Attribute> {
    match input {
        FnArg::Typed(input) => attributes(&input.attrs, "fixed").next(),
        FnArg::Receiver(input) => attributes(&input.attrs, "fixed").next(),
    }
}

fn fixed_name(input: &FnArg) -> Result<Option<Ident>> {
    if fixed_attribute(input).is_none() {
        return Ok(None);
    }
    if let FnArg::Typed(input) = input
        && let Pat::Ident(pattern) = &*input.pat
        && !["source", "view", "updated", "rejected"].iter().any(|key| pattern.ident == key)
    {
        return Ok(Some(pattern.ident.clone()));
    }
    Err(Diagnostic::over(input, "a `#[fixed]` parameter needs a name that an example can use as a key")
        .help("give it a plain name other than `source`, `view`, `updated` and `rejected`"))
}

fn default_name(function: &Ident) -> Ident {
    let name = format!("{}Lens", name_of(function).to_upper_camel_case());
    let prefix = if name.starts_with(char::is_alphabetic) { "" } else { "_" };
    Ident::new(&format!("{prefix}{name}"), function.span())
}
