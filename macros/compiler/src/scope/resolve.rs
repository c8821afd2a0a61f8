//! Resolves the names in a type. It cannot fail: a type that it does not know is opaque.

use std::rc::Rc;

use quote::ToTokens;
use syn::{GenericArgument, PathArguments, ReturnType, Type, TypeParamBound};
use synbit_synth::core_lang::{FloatType, IntType};

use super::elsewhere::modules;
use super::{Bound, DataId, Head, Naming, OpaqueType, Origin, Scope, SpaceId, TypeName, Written};
use crate::input::tokens::{last_name, mentions, name_of, segments};

const STD_MODULES: [&str; 22] = [
    "std",
    "core",
    "alloc",
    "vec",
    "ops",
    "string",
    "option",
    "result",
    "boxed",
    "primitive",
    "cmp",
    "collections",
    "hash_map",
    "hash_set",
    "btree_map",
    "btree_set",
    "rc",
    "sync",
    "borrow",
    "path",
    "time",
    "num",
];

/// Where a type is written.
#[derive(Clone, Copy, Default)]
pub struct Context<'c> {
    pub space: Option<SpaceId>,
    pub generics: &'c [String],
    pub self_type: Option<&'c Written>,
    /// The listed type in whose declaration it stands.
    pub listed: Option<DataId>,
    /// Whether it is inside a body, and so never converted. There an array is always a list.
    pub in_body: bool,
    /// Whether it is in the type of a field, where what the macro cannot follow is carried as an opaque value.
    pub in_field: bool,
    /// Whether it is the type of a field whose containers stay opaque.
    pub is_sealed: bool,
    /// Whether it is in the table of std methods, where a single capital is a type parameter.
    pub in_table: bool,
    /// The aliases being expanded, to stop at one that contains itself.
    pub aliases: &'c [&'c str],
}

impl Scope<'_> {
    pub fn resolve(&self, ty: &Type, context: Context<'_>) -> Written {
        match ty {
            Type::Paren(inner) => self.resolve(&inner.elem, context),
            Type::Group(inner) => self.resolve(&inner.elem, context),
            Type::FnPtr(_)
            | Type::TraitObject(_)
            | Type::Never(_)
            | Type::Reference(syn::TypeReference { mutability: Some(_), .. })
                if context.in_field =>
            {
                self.opaque(ty, context)
            }
            Type::Reference(inner) => {
                Written::Borrowed(inner.and_token.span, Box::new(self.referent(&inner.elem, context)))
            }
            Type::Slice(slice) => Written::list(self.resolve(&slice.elem, context)),
            Type::Array(array) if let Some(list) = self.array(array, context) => list,
            Type::Tuple(tuple) => {
                Written::Known(Head::Tuple, tuple.elems.iter().map(|ty| self.resolve(ty, context)).collect())
            }
            Type::Infer(_) | Type::Never(_) => Written::Inferred,
            Type::FnPtr(function) => {
                self.function(function.inputs.iter().map(|input| &input.ty), &function.output, context)
            }
            Type::ImplTrait(bounds) => self.bounded(&bounds.bounds, context).unwrap_or(Written::Inferred),
            Type::TraitObject(bounds) => {
                self.bounded(&bounds.bounds, context).unwrap_or_else(|| self.opaque(ty, context))
            }
            Type::Path(path) if path.qself.is_none() => self.path_type(ty, &path.path, context),
            _ => self.opaque(ty, context),
        }
    }

    pub fn output(&self, output: &ReturnType, context: Context<'_>) -> Written {
        match output {
            ReturnType::Default => Written::plain(Head::Tuple),
            ReturnType::Type(_, ty) => self.resolve(ty, context),
        }
    }

    pub fn arguments(&self, arguments: &PathArguments, context: Context<'_>) -> Vec<Written> {
        let PathArguments::AngleBracketed(list) = arguments else { return Vec::new() };
        let argument = |argument: &GenericArgument| match argument {
            GenericArgument::Type(ty) | GenericArgument::AssocType(syn::AssocType { ty, .. }) => {
                Some(self.resolve(ty, context))
            }
            _ => None,
        };
        list.args.iter().filter_map(argument).collect()
    }

    /// What a list of trait bounds says that a type is, if it says anything.
    pub(super) fn bounded<'b>(
        &self,
        bounds: impl IntoIterator<Item = &'b TypeParamBound>,
        context: Context<'_>,
    ) -> Option<Written> {
        bounds.into_iter().find_map(|bound| {
            let TypeParamBound::Trait(bound) = bound else { return None };
            let segment = bound.path.segments.last()?;
            if let PathArguments::Parenthesized(call) = &segment.arguments {
                return Some(self.function(call.inputs.iter().map(|input| &input.ty), &call.output, context));
            }
            let argument = self.arguments(&segment.arguments, context).pop().unwrap_or(Written::Inferred);
            let bound = match segment.ident.to_string().as_str() {
                "Iterator" | "DoubleEndedIterator" | "ExactSizeIterator" => {
                    return Some(Written::list(argument));
                }
                "AsRef" | "Borrow" => return Some(argument),
                "IntoIterator" => Bound::IntoIterator,
                "FromIterator" => Bound::FromIterator,
                "From" => Bound::From,
                "Into" => Bound::Into,
                _ => return None,
            };
            Some(Written::Bounded(bound, Box::new(argument)))
        })
    }

    fn function<'t>(
        &self,
        inputs: impl Iterator<Item = &'t Type>,
        output: &ReturnType,
        context: Context<'_>,
    ) -> Written {
        let parts = inputs.map(|ty| self.resolve(ty, context)).chain([self.output(output, context)]);
        Written::Known(Head::Function, parts.collect())
    }

    fn path_type(&self, ty: &Type, path: &syn::Path, context: Context<'_>) -> Written {
        let names = segments(path);
        let arguments =
            path.segments.last().map(|last| self.arguments(&last.arguments, context)).unwrap_or_default();
        if names.len() > 1 && (names[0] == "Self" || context.generics.contains(&names[0])) {
            return if context.in_field { self.opaque(ty, context) } else { Written::Inferred };
        }
        let generic = !arguments.is_empty();
        match self.named(&names, Some(arguments), Some(ty), context) {
            Some(target) if generic && matches!(self.declared(&names, context), Some(TypeName::Alias(_))) => {
                Written::Alias(ty.to_token_stream(), Box::new(target))
            }
            Some(written) => written,
            None => self.result_alias(path, context).unwrap_or_else(|| self.opaque(ty, context)),
        }
    }

    /// A `Result<T>` from outside the block. Its error is the `Error` that the lens knows, or else opaque.
    fn result_alias(&self, path: &syn::Path, context: Context<'_>) -> Option<Written> {
        let last = path.segments.last().filter(|last| name_of(&last.ident).ends_with("Result"))?;
        let [content] = <[_; 1]>::try_from(self.arguments(&last.arguments, context)).ok()?;
        self.reaches("Result", context).then_some(())?;
        let (mut names, mut unit) = (segments(path), path.clone());
        *names.last_mut()? = name_of(&last.ident).replace("Result", "Error");
        unit.segments.last_mut()?.arguments = PathArguments::AngleBracketed(syn::parse_quote!(<()>));
        let error = self.named(&names, None, None, context).unwrap_or_else(|| {
            let error = syn::parse_quote!(<#unit as __SynbitFallible>::Error);
            self.opaque_named(names[names.len() - 1].clone(), &error, Vec::new(), context)
        });
        let result = Written::Known(Head::Data(DataId::RESULT), vec![content, error]);
        Some(Written::Alias(path.to_token_stream(), Box::new(result)))
    }

    /// The type behind a path. Without `arguments`, as in `Vec::new`, they are left to inference.
    pub fn named(
        &self,
        path: &[String],
        arguments: Option<Vec<Written>>,
        syntax: Option<&Type>,
        context: Context<'_>,
    ) -> Option<Written> {
        if let [name] = path {
            if name == "Self" && !context.in_table {
                return context.self_type.cloned();
            } else if context.generics.contains(name)
                || context.in_table
                    && (name.len() == 1 || ["Self", "Output", "Unsigned", "Bytes"].contains(&name.as_str()))
            {
                return Some(Written::Generic(name.clone()));
            }
        }
        if !context.in_table && self.opening.unread.is_some() && path.last() == self.opening.unread.as_ref() {
            return None;
        }
        let count = arguments.as_ref().map(Vec::len);
        let padded = |count| {
            arguments.iter().flatten().cloned().chain(std::iter::repeat(Written::Inferred)).take(count)
        };
        let data = |id| Written::Known(Head::Data(id), padded(self.data(id).parameters.len()).collect());
        match self.declared(path, context) {
            Some(TypeName::Data(id)) => return Some(data(id)),
            Some(TypeName::Alias(alias)) => {
                return self.alias(alias, padded(alias.generics.type_params().count()).collect(), context);
            }
            None => {}
        }
        let path = self.expand_import(context.space, path);
        if let Some(id) = self.listed(&path, context) {
            return Some(data(id));
        }
        if let Some(foreign) = self.foreign_container(&path, padded(usize::MAX), syntax, context) {
            return Some(foreign);
        }
        if let Some(json) = self.json_type(&path, count, syntax, context) {
            return Some(json);
        }
        let (name, modules) = path.split_last()?;
        if !modules.iter().all(|module| STD_MODULES.contains(&module.as_str())) {
            return None;
        } else if let Some(container) = self.std_container(name, padded(usize::MAX), syntax, context) {
            return Some(container);
        }
        Some(match (name.as_str(), count) {
            ("Vec", None | Some(1)) => Written::Known(Head::List, padded(1).collect()),
            ("Option", None | Some(1)) => data(DataId::OPTION),
            ("Result", None | Some(2)) => data(DataId::RESULT),
            ("Ordering", _) if context.in_body || !modules.is_empty() => data(DataId::ORDERING),
            ("ParseError", _) if context.in_table => Written::plain(Head::ParseError),
            ("String" | "str", _) => Written::plain(Head::Text),
            ("bool", _) => Written::plain(Head::Bool),
            ("char", _) => Written::plain(Head::Char),
            ("f32", _) => Written::plain(Head::Float(FloatType::F32)),
            ("f64", _) => Written::plain(Head::Float(FloatType::F64)),
            _ => Written::plain(Head::Int(IntType::named(name)?)),
        })
    }

    fn declared(&self, path: &[String], context: Context<'_>) -> Option<TypeName<'_>> {
        let path = self.expand_import(context.space, path);
        let own = self
            .spaces(context.space)
            .filter(|_| path.len() == 1)
            .find_map(|space| space.types.get(&path[0]).copied());
        own.or_else(|| self.listed(&path, context).is_none().then(|| self.type_at(&path, context))?)
    }

    fn alias(&self, alias: &syn::ItemType, arguments: Vec<Written>, context: Context<'_>) -> Option<Written> {
        let name = name_of(&alias.ident);
        if context.aliases.contains(&name.as_str()) {
            return None;
        }
        let generics: Vec<_> =
            alias.generics.type_params().map(|parameter| name_of(&parameter.ident)).collect();
        let aliases = [context.aliases, &[&name]].concat();
        let target = self
            .resolve(&alias.ty, Context { generics: &generics, aliases: &aliases, listed: None, ..context });
        Some(target.rewrite(&|part| match part {
            Written::Generic(name) => {
                arguments.get(generics.iter().position(|known| known == name)?).cloned()
            }
            _ => None,
        }))
    }

    /// The listed type that `path` most likely means: a macro sees paths, not what they resolve to.
    fn listed(&self, path: &[String], context: Context<'_>) -> Option<DataId> {
        let home = match context.listed.map(|id| &self.data(id).origin) {
            Some(Origin::Listed(owner)) => Some(modules(owner)),
            _ => None,
        };
        let (name, written) = (path.last()?, modules(path));
        // A variant may be named as a type is.
        if written.first().is_some_and(|owner| {
            self.data.iter().any(|data| data.name == *owner && data.tag_of(name).is_some())
        }) {
            return None;
        }
        let rank = |(index, data): (usize, &super::Data<'_>)| {
            let Origin::Listed(listed) = &data.origin else { return None };
            let by_listed_name = listed.last() == Some(name);
            let module = modules(listed);
            let agrees = module.iter().zip(&written).all(|(one, other)| one == other);
            // A declaration elsewhere knows a type by its own name, whatever the lens's module renames it to.
            let fits =
                agrees && (by_listed_name || data.name == *name && (home.is_some() || !written.is_empty()));
            let is_owner = context.listed == Some(DataId(index)) && written.is_empty();
            let rank = (
                is_owner,
                module == written && !written.is_empty(),
                home.as_ref() == Some(&module),
                module == written,
            );
            fits.then_some((rank, DataId(index)))
        };
        self.data.iter().enumerate().filter_map(rank).max().map(|(_, id)| id)
    }

    pub(super) fn opaque(&self, ty: &Type, context: Context<'_>) -> Written {
        let (name, arguments) = match ty {
            Type::Path(path) if path.qself.is_none() => {
                let arguments =
                    path.path.segments.last().map(|last| self.arguments(&last.arguments, context));
                (last_name(&path.path), arguments.unwrap_or_default())
            }
            _ => (ty.to_token_stream().to_string(), Vec::new()),
        };
        self.opaque_named(name, ty, arguments, context)
    }

    pub(super) fn opaque_named(
        &self,
        name: String,
        ty: &Type,
        arguments: Vec<Written>,
        context: Context<'_>,
    ) -> Written {
        let tokens = ty.to_token_stream();
        let is_local = |name: &str| {
            name == "Self"
                || context.generics.iter().any(|known| known == name)
                || self.is_nested_name(context.space, name)
        };
        let naming = match context.listed.map(|id| self.data(id)) {
            Some(owner) if owner.parameters.is_empty() => Naming::Through(owner.path.clone()),
            None if !mentions(tokens.clone(), &is_local) => Naming::Direct,
            _ => Naming::Impossible,
        };
        Written::Known(Head::Opaque(Rc::new(OpaqueType { name, tokens, naming })), arguments)
    }

    /// What a reference points to. A `&Path` is taken for std's, and owned as a `PathBuf`, unless its path says otherwise.
    fn referent(&self, ty: &Type, context: Context<'_>) -> Written {
        let written = self.resolve(ty, context);
        if let (Type::Path(path), Some(Head::Opaque(_))) = (ty, written.head())
            && let [modules @ .., name] = &self.expand_import(context.space, &segments(&path.path))[..]
            && name == "Path"
            && modules.last().is_none_or(|module| module == "path")
        {
            return self.opaque(&syn::parse_quote!(::std::path::PathBuf), context);
        }
        written
    }
}
