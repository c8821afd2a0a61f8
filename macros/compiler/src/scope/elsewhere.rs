//! Items that a path leads to: the shared ones, and those in the modules of the block.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Item;

use super::{Context, Data, DataId, DefinitionId, Origin, Reach, Scope, Space, SpaceId, TypeName};
use crate::input::Listed;
use crate::input::tokens::{is_punct, last_name, name_of, segments};

#[derive(Clone, Copy)]
enum Named<'a> {
    Value(DefinitionId),
    Type(TypeName<'a>),
}

pub(super) struct Located<'a> {
    path: Vec<String>,
    named: Named<'a>,
    is_shared: bool,
}

impl<'a> Space<'a> {
    fn bind(&mut self, name: String, named: Named<'a>) {
        match named {
            Named::Value(id) => _ = self.values.entry(name).or_insert(id),
            Named::Type(ty) => _ = self.types.entry(name).or_insert(ty),
        }
    }

    fn names(&self) -> Vec<(String, Named<'a>)> {
        let values = self.values.iter().map(|(name, id)| (name.clone(), Named::Value(*id)));
        values.chain(self.types.iter().map(|(name, ty)| (name.clone(), Named::Type(*ty)))).collect()
    }
}

/// The modules of a path from the innermost on, less those that only say where it starts.
pub(super) fn modules(path: &[String]) -> Vec<String> {
    let steps = path.iter().rev().skip(1);
    steps.filter(|step| !["crate", "super", "self", "$crate"].contains(&step.as_str())).cloned().collect()
}

impl<'a> Scope<'a> {
    fn new_space(&mut self, space: Space<'a>) -> SpaceId {
        self.spaces.push(space);
        SpaceId(self.spaces.len() - 1)
    }

    pub(super) fn add_modules(&mut self, items: &'a [Item], outer: SpaceId, path: &[&'a syn::Ident]) {
        for item in items {
            let Item::Mod(syn::ItemMod { ident, content: Some((_, items)), .. }) = item else { continue };
            if !self.reaches("mod", Context::default()) {
                return;
            }
            let (space, path) = (
                self.new_space(Space { parent: Some(outer), ..Space::default() }),
                [path, &[ident]].concat(),
            );
            let first = self.data.len();
            items.iter().for_each(|item| self.add(item, space));
            for data in &mut self.data[first..] {
                let own = &data.path;
                data.path = quote!(#(#path::)* #own);
            }
            for (name, named) in self.spaces[space.0].names() {
                let path = path.iter().map(|step| name_of(step)).chain([name]).collect();
                self.located.push(Located { path, named, is_shared: false });
            }
            self.add_modules(items, space, &path);
        }
    }

    pub(super) fn add_listed(&mut self, block: &'a [Item], listed: &[Listed<'a>]) {
        let mut added = Vec::new();
        for own in listed {
            let (space, root) = (self.new_space(Space { is_shared: true, ..Space::default() }), self.root());
            let path = self.expand_import(own.is_direct.then_some(root), &segments(own.path));
            let origin = Origin::Listed(path.clone());
            let written =
                (!own.is_nameable).then(|| written_path(quote!(#(#block)*), &last_name(own.path))).flatten();
            let tokens = written.unwrap_or_else(|| own.likely_path.to_token_stream());
            let named = if let Some(data) = Data::declared(own.item, origin.clone()) {
                let known = self.data.iter().position(|known| known.origin == origin && own.is_direct);
                let path = tokens;
                self.data.extend(known.is_none().then_some(Data {
                    path,
                    is_nameable: own.is_nameable,
                    space: Some(space),
                    ..data
                }));
                Some(Named::Type(TypeName::Data(DataId(known.unwrap_or(self.data.len() - 1)))))
            } else {
                self.add(own.item, space);
                if let Item::Impl(implementation) = own.item {
                    self.provide(implementation, listed.iter().map(|own| own.item).chain(block), space);
                }
                let named = self.spaces[space.0].names().pop().map(|(_, named)| named);
                if let Some(Named::Value(id)) = named {
                    self.definitions[id.0].path = Some(tokens);
                }
                self.located.extend(named.map(|named| Located { path, named, is_shared: true }));
                named
                    .filter(|_| own.is_direct)
                    .into_iter()
                    .for_each(|named| self.spaces[root.0].bind(last_name(own.path), named));
                named
            };
            added.push((space, named));
        }
        for (own, (space, _)) in listed.iter().zip(&added) {
            for (path, index) in &own.brings {
                added[*index]
                    .1
                    .into_iter()
                    .for_each(|named| self.spaces[space.0].bind(last_name(path), named));
            }
        }
    }

    /// What a bare name in a shared item means if that does not list it: the one shared item of that name.
    fn shared(&self, space: Option<SpaceId>, name: &str) -> Option<Named<'a>> {
        let mut namesakes = self
            .located
            .iter()
            .filter(|own| own.is_shared && own.path.last().is_some_and(|last| last == name));
        namesakes.next().filter(|_| self.is_shared(space) && namesakes.next().is_none()).map(|own| own.named)
    }

    pub(super) fn shared_value(&self, space: Option<SpaceId>, name: &str) -> Option<DefinitionId> {
        if let Named::Value(id) = self.shared(space, name)? { Some(id) } else { None }
    }

    /// The items that a path of several steps may mean, the likeliest first: a macro sees paths, not what they
    /// resolve to.
    fn at_path(&self, path: &[String], context: Context<'_>) -> Vec<Named<'a>> {
        let (Some(name), written) = (path.last().filter(|_| !context.in_table), modules(path)) else {
            return Vec::new();
        };
        let is_through_type = written.first().is_some_and(|owner| owner.starts_with(char::is_uppercase));
        if path.len() == 1 || is_through_type {
            return Vec::from_iter(self.shared(context.space, name).filter(|_| !is_through_type));
        }
        let agrees = |own: &&Located<'_>| {
            let known = modules(&own.path);
            own.path.last() == Some(name)
                && known.iter().zip(&written).all(|(one, other)| one == other)
                && (own.is_shared || !written.is_empty())
        };
        let mut found: Vec<_> = self.located.iter().filter(agrees).collect();
        found.sort_by_key(|own| modules(&own.path) != written);
        let mut found: Vec<_> = found.into_iter().map(|own| own.named).collect();
        // The block does not know the module that it stands in.
        let is_from_crate =
            ["crate", "super", "$crate"].contains(&path[0].as_str()) && self.opening.reach >= Reach::Paths;
        if found.is_empty()
            && is_from_crate
            && self.is_declared(Some(self.root()), name)
            && self.reaches(&path.join("::"), context)
        {
            found.extend(
                self.spaces[0].names().into_iter().filter(|(own, _)| own == name).map(|(_, named)| named),
            );
        }
        found
    }

    pub fn value_at(&self, path: &[String], space: Option<SpaceId>) -> Option<DefinitionId> {
        let context = Context { space, ..Context::default() };
        self.at_path(path, context)
            .into_iter()
            .find_map(|named| if let Named::Value(id) = named { Some(id) } else { None })
    }

    pub(super) fn type_at(&self, path: &[String], context: Context<'_>) -> Option<TypeName<'a>> {
        self.at_path(path, context)
            .into_iter()
            .find_map(|named| if let Named::Type(ty) = named { Some(ty) } else { None })
    }
}

/// The first path in the code of the block that ends in `name`. An example may leave out its modules.
fn written_path(tokens: TokenStream, name: &str) -> Option<TokenStream> {
    let tokens = Vec::from_iter(tokens);
    tokens.iter().enumerate().find_map(|(index, token)| match token {
        TokenTree::Group(_) if index > 0 && is_punct(tokens.get(index - 1), '#') => None,
        TokenTree::Group(group) => written_path(group.stream(), name),
        TokenTree::Ident(own) if own == name => {
            let mut start = index;
            while let [.., TokenTree::Ident(_), first, second] = &tokens[..start]
                && is_punct(Some(first), ':')
                && is_punct(Some(second), ':')
            {
                start -= 3;
            }
            let is_variant = start < index && tokens[index - 3].to_string().starts_with(char::is_uppercase);
            let is_member = start > 0 && is_punct(tokens.get(start - 1), '.');
            (!is_variant && !is_member).then(|| tokens[start..=index].iter().cloned().collect())
        }
        _ => None,
    })
}
