//! Builds a scope from items.

use std::cell::OnceCell;

use proc_macro2::Ident;
use syn::{Attribute, ImplItem, Item, ItemImpl, Stmt, TraitItem, UseTree};

use super::{
    Context, Data, DataId, Definition, DefinitionId, Opening, Origin, Scope, Space, SpaceId, Syntax,
    TypeName, Written,
};
use crate::input::Listed;
use crate::input::tokens::{name_of, segments};

const ROOT: SpaceId = SpaceId(0);

impl<'a> Scope<'a> {
    /// `listed` holds what `types(..)` and `uses(..)` lead to.
    pub fn new(items: &'a [Item], listed: &[Listed<'a>]) -> Self {
        Self::opening(items, listed, Opening::default())
    }

    /// The same, for a lens that looks into some containers.
    pub fn opening(items: &'a [Item], listed: &[Listed<'a>], opening: Opening) -> Self {
        let mut scope = Self {
            opening,
            data: Data::from_std(),
            definitions: Vec::new(),
            spaces: vec![Space::default()],
            macros: Vec::new(),
            located: Vec::new(),
        };
        items.iter().for_each(|item| scope.add(item, ROOT));
        for item in items {
            if let Item::Impl(block) = item {
                scope.provide(block, items.iter().chain(listed.iter().map(|own| own.item)), ROOT);
            }
        }
        scope.add_modules(items, ROOT, &[]);
        scope.add_listed(items, listed);
        (0..scope.data.len()).for_each(|index| scope.resolve_fields(DataId(index)));
        scope
    }

    pub fn root(&self) -> SpaceId {
        ROOT
    }

    pub(super) fn add(&mut self, item: &'a Item, space: SpaceId) {
        match item {
            Item::Fn(item) => self.define(
                &item.sig.ident,
                &item.attrs,
                Syntax::Function(&item.sig, &item.block),
                None,
                space,
            ),
            Item::Const(item) => {
                self.define(&item.ident, &[], Syntax::Constant(&item.ty, &item.expr), None, space)
            }
            Item::Static(item) if matches!(item.mutability, syn::StaticMutability::None) => {
                self.define(&item.ident, &[], Syntax::Constant(&item.ty, &item.expr), None, space);
            }
            Item::Impl(block) => {
                for (ident, attributes, syntax) in block.items.iter().filter_map(member) {
                    self.define(ident, attributes, syntax, Some(block), space);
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

    /// Adds the methods and constants that a trait of the block provides, and `block` does not replace.
    pub(super) fn provide(
        &mut self,
        block: &'a ItemImpl,
        mut items: impl Iterator<Item = &'a Item>,
        space: SpaceId,
    ) {
        let Some((path, _)) = &block.trait_ else { return };
        let path = self.expand_import(Some(space), &segments(path));
        let declared = items.find_map(|item| match item {
            Item::Trait(own)
                if path.last() == Some(&name_of(&own.ident))
                    && (path.len() == 1 || path[0].ends_with("crate")) =>
            {
                Some(own)
            }
            _ => None,
        });
        for item in declared.iter().flat_map(|declared| &declared.items) {
            let (ident, attributes, syntax) = match item {
                TraitItem::Fn(syn::TraitItemFn { sig, attrs, default: Some(body), .. }) => {
                    (&sig.ident, &attrs[..], Syntax::Function(sig, body))
                }
                TraitItem::Const(syn::TraitItemConst { ident, ty, default: Some((_, value)), .. }) => {
                    (ident, &[][..], Syntax::Constant(ty, value))
                }
                _ => continue,
            };
            if block.items.iter().filter_map(member).all(|(own, ..)| own != ident) {
                let index = self.definitions.len();
                self.define(ident, attributes, syntax, Some(block), space);
                self.definitions[index].is_provided = true;
            }
        }
    }

    fn define(
        &mut self,
        ident: &'a Ident,
        attributes: &'a [Attribute],
        syntax: Syntax<'a>,
        owner: Option<&'a ItemImpl>,
        outer: SpaceId,
    ) {
        let name = name_of(ident);
        if owner.is_none() {
            self.spaces[outer.0].values.insert(name.clone(), DefinitionId(self.definitions.len()));
        }
        let space = SpaceId(self.spaces.len());
        self.spaces.push(Space { parent: Some(outer), ..Space::default() });
        let (nested, signature) = (outer != ROOT, OnceCell::new());
        self.definitions.push(Definition {
            ident,
            name,
            syntax,
            owner,
            space,
            nested,
            is_provided: false,
            path: None,
            attributes,
            signature,
        });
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
        let space = if let Origin::Block(space) = data.origin { Some(space) } else { data.space };
        let listed = matches!(data.origin, Origin::Listed(_)).then_some(id);
        let context = Context {
            space,
            generics: &data.parameters,
            self_type: Some(&own),
            listed,
            in_field: true,
            ..Context::default()
        };
        let mut types = Vec::new();
        for (tag, variant) in data.variants.iter().enumerate() {
            for (index, field) in variant.fields.iter().enumerate() {
                let context =
                    Context { is_sealed: self.opening.sealed.contains(&(id, tag, index)), ..context };
                types.push(field.syntax.map_or_else(|| field.ty.clone(), |ty| self.resolve(ty, context)));
            }
        }
        let fields = self.data[id.0].variants.iter_mut().flat_map(|variant| &mut variant.fields);
        fields.zip(types).for_each(|(field, ty)| field.ty = ty);
    }
}

fn member(item: &ImplItem) -> Option<(&Ident, &[Attribute], Syntax<'_>)> {
    match item {
        ImplItem::Fn(item) => Some((&item.sig.ident, &item.attrs, Syntax::Function(&item.sig, &item.block))),
        ImplItem::Const(item) => Some((&item.ident, &[], Syntax::Constant(&item.ty, &item.expr))),
        _ => None,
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
