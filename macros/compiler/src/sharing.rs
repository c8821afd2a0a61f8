//! `#[synbit::share]`, and the macro under an item's name that carries its declaration to the lenses that list it.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Item, Path, Visibility};

use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{fingerprint, is_punct, last_name, segments};
use crate::input::{self, Block, Options, Request};

/// `#[synbit::share(options)] item`.
pub fn attribute(facade: TokenStream, options: TokenStream, item: TokenStream) -> TokenStream {
    let item = input::parenthesized(item);
    let block = Block::parse(item.clone());
    let attributes = match block.items.first() {
        Some(Item::Fn(syn::ItemFn { attrs, .. }) | Item::Impl(syn::ItemImpl { attrs, .. })) => &attrs[..],
        _ => &[],
    };
    // A `#[synbit::lens]` below this attribute needs the others still.
    let has_lens =
        attributes.iter().any(|own| last_name(own.path()) == "lens" && own.path().segments.len() > 1);
    let plain = if has_lens { &item } else { &block.plain };
    let carrier = match (&block.fault, &block.items[..]) {
        (Some(fault), _) => Err(fault.clone()),
        (_, items) => head(items.first(), options)
            .map(|(visibility, name, options)| share(facade, options, item.clone(), &visibility, &name)),
    };
    let carrier = carrier.unwrap_or_else(|error| error.into_token_stream());
    let misplaced = block.findings.misplaced.iter().filter(|_| !has_lens);
    quote!(#plain #carrier #(#misplaced)*)
}

/// Who can list the item, by which name, and the options after that name.
fn head(item: Option<&Item>, options: TokenStream) -> Result<(Visibility, Ident, TokenStream)> {
    let error = |message| Diagnostic::new(Span::call_site(), message);
    match item {
        Some(Item::Fn(item)) if item.sig.receiver().is_none() => {
            Ok((item.vis.clone(), item.sig.ident.clone(), options))
        }
        Some(
            Item::Const(syn::ItemConst { vis, ident, .. })
            | Item::Static(syn::ItemStatic { vis, ident, .. })
            | Item::Type(syn::ItemType { vis, ident, .. })
            | Item::Trait(syn::ItemTrait { vis, ident, .. }),
        ) if ident != "_" => Ok((vis.clone(), ident.clone(), options)),
        Some(Item::Impl(_)) => match &input::tokens::without_fragments(options)[..] {
            [TokenTree::Ident(name), rest @ ..] if rest.is_empty() || is_punct(rest.first(), ',') => {
                Ok((syn::parse_quote!(pub), name.clone(), rest.iter().skip(1).cloned().collect()))
            }
            _ => Err(error("a shared `impl` needs a name")
                .help("write `#[synbit::share(Name)]`, and `uses(Name)` on the lens")),
        },
        Some(Item::Struct(_) | Item::Enum(_)) => {
            Err(error("a struct or an enum is shared by a derive").help("write `#[derive(synbit::Data)]`"))
        }
        _ => Err(error(
            "`#[synbit::share]` goes on a free function, a constant, a type alias, a trait or an `impl`",
        )
        .help("for a method, put `#[synbit::share(Name)]` on its `impl`")),
    }
}

/// The carrier of `item`, or the first question on the way to it.
pub fn share(
    facade: TokenStream,
    options: TokenStream,
    item: TokenStream,
    visibility: &Visibility,
    name: &Ident,
) -> TokenStream {
    let id =
        format_ident!("__synbit_shared_{:x}", fingerprint(&format!("{name}{item}{}", position(name, &item))));
    let carrier = quote!(#visibility use #id as #name;);
    resume(&Request { facade, options, items: item, carrier, ..Request::default() })
}

pub fn resume(request: &Request) -> TokenStream {
    let Ok(syn::ItemUse {
        vis,
        tree: syn::UseTree::Rename(syn::UseRename { ident: id, rename: name, .. }),
        ..
    }) = syn::parse2(request.carrier.clone())
    else {
        return TokenStream::new();
    };
    // Features are those of the crate that declares the item.
    let mut block = Block::parse(request.items.clone());
    if let Some(predicate) = block.findings.conditions.get(request.answers.len()) {
        return request.ask_condition(predicate);
    }
    block.configure(&request.answers);
    input::rewrite_impls(&mut block.items);

    let mut errors = Vec::new();
    let mut options = read_options(request.options.clone(), &mut errors);
    // The item has itself at hand, and its macro does not exist yet.
    [&mut options.types.listed, &mut options.uses.0]
        .into_iter()
        .for_each(|paths| paths.retain(|path| segments(path) != [name.to_string()]));
    let relative: Vec<Path> = options.listed().filter(|path| !Options::is_absolute(path)).cloned().collect();
    if request.definitions.len() < relative.len() {
        return request.ask_definitions(&relative);
    }

    let (types, uses) = (&options.types.listed, &options.uses.0);
    let foreign = options.types.foreign.iter().map(|input::ActsAs { path, model }| quote!(#path as #model));
    let lists = from_anywhere(quote!(types(#(#types,)* #(#foreign,)*), uses(#(#uses),*)));
    let item = match block.items.first() {
        // The text of a field's type is the key by which a lens finds that type.
        Some(item @ (Item::Struct(_) | Item::Enum(_))) => item.to_token_stream(),
        item => from_anywhere(item.to_token_stream()),
    };
    let (home, text, brought) =
        (std::env::var("CARGO_CRATE_NAME").unwrap_or_default(), id.to_string(), &request.definitions);
    let (export, import) =
        (matches!(vis, Visibility::Public(_)).then(|| quote!(#[macro_export])), &request.carrier);
    quote! {
        #[doc(hidden)]
        #[allow(non_local_definitions, unused_macros)]
        #export
        macro_rules! #id {
            ({ $($next:tt)* } $($state:tt)*) => {
                $($next)*! { $($state)* { #home #text { #item } { #lists } #({ #brought })* } }
            };
        }

        #[doc(hidden)]
        #[allow(unused_imports)]
        #import

        #(#errors)*
    }
}

fn read_options(tokens: TokenStream, errors: &mut Vec<Diagnostic>) -> Options {
    let tokens = Vec::from_iter(tokens);
    let entries = tokens.split(|token| is_punct(Some(token), ',')).filter(|entry| !entry.is_empty());
    let (known, unknown): (Vec<_>, Vec<_>) = entries
        .partition(|entry| matches!(&entry[0], TokenTree::Ident(key) if key == "types" || key == "uses"));
    errors.extend(unknown.iter().map(|entry| {
        Diagnostic::new(entry[0].span(), "a shared item has no such option")
            .help("its options are `types(..)` and `uses(..)`")
    }));
    Options::parse(known.into_iter().map(|entry| entry.iter().cloned().collect()), errors)
}

/// The tokens for the body of a macro: `crate::` becomes `$crate::`. A macro that they define is left empty, as its
/// own `$`s would be misread.
fn from_anywhere(tokens: TokenStream) -> TokenStream {
    let (tokens, mut output) = (Vec::from_iter(tokens), TokenStream::new());
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Ident(word) if word == "crate" && is_punct(tokens.get(index + 1), ':') => {
                output.extend([Punct::new('$', Spacing::Alone).into(), token.clone()]);
            }
            TokenTree::Group(group) => {
                let is_rules = group.delimiter() != Delimiter::None
                    && matches!(&tokens[..index], [.., TokenTree::Ident(word), _, _] if word == "macro_rules");
                let mut rebuilt = Group::new(
                    group.delimiter(),
                    if is_rules { TokenStream::new() } else { from_anywhere(group.stream()) },
                );
                rebuilt.set_span(group.span());
                output.extend([TokenTree::Group(rebuilt)]);
            }
            _ => output.extend([token.clone()]),
        }
    }
    output
}

/// Exported macros share one namespace, so equal declarations in two modules are told apart by where they stand.
/// Only the end of the file's path is the same on every machine.
fn position(name: &Ident, item: &TokenStream) -> String {
    if !proc_macro::is_available() {
        return String::new();
    }
    let span = name.span().unwrap();
    let file = span.file();
    let steps: Vec<_> = file.rsplit(['/', '\\']).take(4).take_while(|step| *step != "src").collect();
    // All that one `macro_rules!` declares stands in one place, and differs only in its expansion.
    let is_written_out = item
        .clone()
        .into_iter()
        .all(|token| input::tokens::hygiene(token.span()).is_none_or(|mark| mark == "0"));
    let expansion =
        input::tokens::hygiene(Span::mixed_site()).filter(|_| !is_written_out).unwrap_or_default();
    format!("{}:{}:{}:{expansion}", steps.join("/"), span.line(), span.column())
}
