//! Builds a scope from items.

use std::cell::OnceCell;

use proc_macro2::Ident;
use quote::ToTokens;
use syn::{ImplItem, Item, ItemImpl, Path, Stmt, UseTree};

use super::{
    Context, Data, DataId, Definition, DefinitionId, Origin, Scope, Space, SpaceId, Syntax, TypeName, Written,
};
use crate::input::tokens::{name_of, segments};

const ROOT: SpaceId = SpaceId(0);

impl<'a> Scope<'a> {
    /// `listed` holds the types of `types(..)`, each with the path that names it.
    pub fn new(items: &'a [Item], listed: &[(&Path, &'a Item)]) -> Self {
        let mut scope = Self {
            data: Data::from_std(),
            definitions: Vec::new(),
            spaces: vec![Space::default()],
            macros: Vec::new(),
        };
        items.iter().for_each(|item| scope.add(item, ROOT));
        for (path, item) in listed {
            let origin = Origin::Listed(scope.expand_import(Some(ROOT), &segments(path)));
            if scope.data.iter().all(|known| known.origin != origin) {
                scope.data.extend(
                    Data::declared(item, origin).map(|data| Data { path: path.to_token_stream(), ..data }),
                );
            }
        }
        (0..scope.data.len()).for_each(|index| scope.resolve_fields(DataId(index)));
        scope
    }

    pub fn root(&self) -> SpaceId {
        ROOT
    }

    fn add(&mut self, item: &'a Item, space: SpaceId) {
        match item {
            Item::Fn(item) => {
                self.define(&item.sig.ident, Syntax::Function(&item.sig, &item.block), None, space)
            }
            Item::Const(item) => {
                self.define(&item.ident, Syntax::Constant(&item.ty, &item.expr), None, space)
            }
            Item::Static(item) if matches!(item.mutability, syn::StaticMutability::None) => {
                self.define(&item.ident, Syntax::Constant(&item.ty, &item.expr), None, space);
            }
            Item::Impl(block) => {
                for item in &block.items {
                    let (ident, syntax) = match item {
                        ImplItem::Fn(item) => (&item.sig.ident, Syntax::Function(&item.sig, &item.block)),
                        ImplItem::Const(item) => (&item.ident, Syntax::Constant(&item.ty, &item.expr)),
                        _ => continue,
                    };
                    self.define(ident, syntax, Some(block), space);
                }
            }
            Item::Type(alias) => {
                self.spaces[space.0].types.insert(name_of(&alias.ident), TypeName::Alias(alias));
            }
            Item::Macro(item) => self.macros.extend(item.ident.iter().map(name_of)),
            Item::Use(import) => self.spaces[space.0].import(&import.tree, Vec::new()),
            _ => {
                if let Some(data) = Data::declared(item, Origin::Block(space)) {
                    self.spaces[space.0]
                        .types
                        .insert(data.name.clone(), TypeName::Data(DataId(self.data.len())));
                    self.data.push(data);
                }
            }
        }
    }

    fn define(&mut self, ident: &'a Ident, syntax: Syntax<'a>, owner: Option<&'a ItemImpl>, outer: SpaceId) {
        let name = name_of(ident);
        if owner.is_none() {
            self.spaces[outer.0].values.insert(name.clone(), DefinitionId(self.definitions.len()));
        }
        let space = SpaceId(self.spaces.len());
        self.spaces.push(Space { parent: Some(outer), ..Space::default() });
        let (nested, signature) = (outer != ROOT, OnceCell::new());
        self.definitions.push(Definition { ident, name, syntax, owner, space, nested, signature });
        if let Syntax::Function(_, body) = syntax {
            for statement in &body.stmts {
                if let Stmt::Item(item) = statement {
                    self.add(item, space);
                }
            }
        }
    }

    fn resolve_fields(&mut self, id: DataId) {
        let data = self.data(id);
        let own = Written::Known(
            super::Head::Data(id),
            data.parameters.iter().cloned().map(Written::Generic).collect(),
        );
        let space = if let Origin::Block(space) = data.origin { Some(space) } else { None };
        let listed = matches!(data.origin, Origin::Listed(_)).then_some(id);
        let context = Context {
            space,
            generics: &data.parameters,
            self_type: Some(&own),
            listed,
            ..Context::default()
        };
        let types: Vec<_> = data
            .fields()
            .map(|field| field.syntax.map_or_else(|| field.ty.clone(), |ty| self.resolve(ty, context)))
            .collect();
        let fields = self.data[id.0].variants.iter_mut().flat_map(|variant| &mut variant.fields);
        fields.zip(types).for_each(|(field, ty)| field.ty = ty);
    }
}

impl Space<'_> {
    fn import(&mut self, tree: &UseTree, mut path: Vec<String>) {
        let (ident, name) = match tree {
            UseTree::Path(step) => {
                if step.ident != "self" {
                    path.push(name_of(&step.ident));
                }
                return self.import(&step.tree, path);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(tree, path.clone()));
            }
            UseTree::Glob(_) => return self.globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(name_of(&leaf.rename))),
        };
        if ident != "self" {
            path.push(name_of(ident));
        }
        if let Some(name) = name.or_else(|| path.last().cloned()) {
            self.imports.insert(name, path);
        }
    }
}
