//! From a block's items, and the types that a lens lists, to what each name and each written type stands for.

mod collect;
mod containers;
mod data;
mod elsewhere;
mod interface;
mod json;
mod listed;
mod resolve;
mod signature;
mod written;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

pub use containers::{Opening, Reach};
pub use data::{Data, DataSyntax, Field, FieldId, Origin};
pub use interface::Interface;
use proc_macro2::Ident;
pub use resolve::Context;
pub use signature::Signature;
pub use written::{Bound, Container, DataId, Head, Holder, Naming, OpaqueType, Order, Written};

use crate::input::tokens::{attributes, last_name, put_attribute};

/// Everything that one lens can name.
pub struct Scope<'a> {
    pub data: Vec<Data<'a>>,
    pub definitions: Vec<Definition<'a>>,
    pub opening: Opening,
    spaces: Vec<Space<'a>>,
    /// The names of its `macro_rules!`.
    macros: Vec<String>,
    /// The items that have a path of their own: the shared ones, and those in the block's modules.
    located: Vec<elsewhere::Located<'a>>,
}

/// An index into a scope's definitions, the same for every lens of a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct DefinitionId(pub usize);

/// A function, a method or a constant.
pub struct Definition<'a> {
    pub ident: &'a Ident,
    pub name: String,
    pub syntax: Syntax<'a>,
    /// The `impl` around it.
    pub owner: Option<&'a syn::ItemImpl>,
    /// The names that its body sees.
    pub space: SpaceId,
    /// Whether it is declared inside a function.
    pub nested: bool,
    /// Whether a trait provides it for the `impl`.
    pub is_provided: bool,
    /// How code beside the lens names a shared function.
    pub path: Option<proc_macro2::TokenStream>,
    pub attributes: &'a [syn::Attribute],
    signature: OnceCell<Rc<Signature>>,
}

#[derive(Clone, Copy)]
pub enum Syntax<'a> {
    Function(&'a syn::Signature, &'a syn::Block),
    Constant(&'a syn::Type, &'a syn::Expr),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SpaceId(usize);

/// The names declared by the block, or by the body of one function.
#[derive(Default)]
struct Space<'a> {
    parent: Option<SpaceId>,
    /// It is that of an item from another file.
    is_shared: bool,
    types: BTreeMap<String, TypeName<'a>>,
    values: BTreeMap<String, DefinitionId>,
    /// The full path behind each name that a `use` brings in.
    imports: BTreeMap<String, Vec<String>>,
    globs: Vec<Vec<String>>,
}

#[derive(Clone, Copy)]
enum TypeName<'a> {
    Data(DataId),
    Alias(&'a syn::ItemType),
}

impl Definition<'_> {
    /// Whether it runs as compiled Rust, so that the macro never reads its body.
    pub fn is_compiled(&self) -> bool {
        attributes(self.attributes, "read_only").next().or(put_attribute(self.attributes)).is_some()
    }

    /// The name of the trait that its `impl` is for.
    pub fn trait_name(&self) -> Option<String> {
        let (path, _) = self.owner?.trait_.as_ref()?;
        Some(last_name(path))
    }
}

impl<'a> Scope<'a> {
    pub fn data(&self, id: DataId) -> &Data<'a> {
        &self.data[id.0]
    }

    pub fn definition(&self, id: DefinitionId) -> &Definition<'a> {
        &self.definitions[id.0]
    }

    pub fn definition_ids(&self) -> impl Iterator<Item = DefinitionId> + use<> {
        (0..self.definitions.len()).map(DefinitionId)
    }

    /// The definition of the function with this very signature.
    pub fn function_with(&self, signature: &syn::Signature) -> Option<DefinitionId> {
        self.definition_ids().find(|&id| {
            matches!(self.definition(id).syntax, Syntax::Function(own, _) if std::ptr::eq(own, signature))
        })
    }

    fn spaces(&self, innermost: Option<SpaceId>) -> impl Iterator<Item = &Space<'a>> {
        let space = |id: SpaceId| &self.spaces[id.0];
        std::iter::successors(innermost.map(space), move |inner| inner.parent.map(space))
    }

    /// The free function or constant of this name.
    pub fn value(&self, space: Option<SpaceId>, name: &str) -> Option<DefinitionId> {
        self.spaces(space)
            .find_map(|space| space.values.get(name).copied())
            .or_else(|| self.shared_value(space, name))
    }

    pub fn value_names(&self, space: Option<SpaceId>) -> impl Iterator<Item = &str> {
        self.spaces(space).flat_map(|space| space.values.keys().map(String::as_str))
    }

    /// The paths of the `use path::*` in sight.
    pub fn globs(&self, space: Option<SpaceId>) -> impl Iterator<Item = &Vec<String>> {
        self.spaces(space).flat_map(|space| &space.globs)
    }

    /// Whether a `use path::*` inside a function may hide a name of the block.
    pub fn has_inner_glob(&self, space: SpaceId) -> bool {
        self.spaces(Some(space)).any(|space| space.parent.is_some() && !space.globs.is_empty())
    }

    /// Whether the block has a function, a constant or a type of this name.
    pub fn is_declared(&self, space: Option<SpaceId>, name: &str) -> bool {
        self.spaces(space).any(|space| space.values.contains_key(name) || space.types.contains_key(name))
    }

    /// Whether this is the space of an item from another file, whose other names mean nothing beside the lens.
    pub fn is_shared(&self, space: Option<SpaceId>) -> bool {
        self.spaces(space).any(|space| space.is_shared)
    }

    pub fn has_macro(&self, name: &str) -> bool {
        self.macros.iter().any(|own| own == name)
    }

    /// Whether only code inside a function can use this name.
    pub fn is_nested_name(&self, space: Option<SpaceId>, name: &str) -> bool {
        self.spaces(space).filter(|space| space.parent.is_some()).any(|space| {
            space.values.contains_key(name)
                || space.types.contains_key(name)
                || space.imports.contains_key(name)
        })
    }

    /// The path with its first name replaced by what a `use` says that it is.
    pub fn expand_import(&self, space: Option<SpaceId>, path: &[String]) -> Vec<String> {
        let path = if path.len() > 1 && path[0] == "self" { &path[1..] } else { path };
        match path.first().and_then(|first| self.spaces(space).find_map(|space| space.imports.get(first))) {
            Some(full) => [full, &path[1..]].concat(),
            None => path.to_vec(),
        }
    }

    /// The functions of the block's `impl From`s between two kinds of type, apart from generic ones.
    pub fn conversions(&self, from: &Head, to: &Head) -> Vec<DefinitionId> {
        let mut found = self.associated(to, "from");
        found.retain(|&id| {
            let signature = self.signature(id);
            self.definition(id).trait_name().is_some()
                && signature.generics.is_empty()
                && matches!(&signature.parameters[..], [only] if only.head() == Some(from))
        });
        found
    }

    /// The methods and associated items of this name that the block's `impl`s give to a type.
    pub fn associated(&self, head: &Head, name: &str) -> Vec<DefinitionId> {
        let fits = |&id: &DefinitionId| {
            let definition = self.definition(id);
            definition.owner.is_some()
                && definition.name == name
                && self.signature(id).self_type.as_ref().and_then(Written::head) == Some(head)
        };
        self.definition_ids().filter(fits).collect()
    }

    /// The method of this name from an `impl` for every type that meets some bounds.
    pub fn blanket(&self, name: &str) -> Option<DefinitionId> {
        let fits = |&id: &DefinitionId| {
            self.definition(id).name == name
                && matches!(self.signature(id).self_type, Some(Written::Generic(_)))
        };
        self.definition_ids().find(fits)
    }

    /// The method `name` of the block's `impl` of a trait for a type.
    pub fn implementation(&self, head: &Head, of_trait: &str, name: &str) -> Option<DefinitionId> {
        self.associated(head, name)
            .into_iter()
            .find(|&id| self.definition(id).trait_name().as_deref() == Some(of_trait))
    }
}
