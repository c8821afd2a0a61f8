//! What a path in an expression or a pattern stands for.

use std::rc::Rc;

use proc_macro2::Span;
use synbit_synth::core_lang::{IntType, Literal};

use super::dispatch::{Route, STD_TRAITS};
use super::literal::associated_constant;
use super::tree::{Local, Operation};
use super::unseen::{how_to_share, how_to_show};
use super::{Checker, Mode, Ty};
use crate::diagnostic::{Diagnostic, Result, listed};
use crate::input::tokens::segments;
use crate::methods::{self, Method};
use crate::scope::{Data, DataId, DefinitionId, Head, Origin, Written};

pub enum Target {
    Local(Local),
    /// With the type whose `impl` holds it.
    Definition(DefinitionId, Option<Ty>),
    /// A struct or a variant: its type and its tag.
    Constructor(Ty, usize),
    /// A function of this type, which is not one of the block's or not known yet.
    Associated(Ty, String, Route),
    Function(Rc<Method>),
    Constant(Literal, Ty),
    Intrinsic(Operation),
}

/// A path, with its `<Type>::` if it has one.
#[derive(Clone, Copy)]
pub struct Qualified<'p>(pub Option<&'p syn::QSelf>, pub &'p syn::Path);

impl Checker<'_, '_> {
    /// `expected` is the type that a constructor of this name would make.
    pub(super) fn target(&mut self, path: Qualified<'_>, expected: Ty, span: Span) -> Result<Target> {
        let Qualified(qself, syntax) = path;
        let written = segments(syntax);
        let (Some(qself), Some(name)) = (qself, written.last()) else {
            return self
                .unqualified(&written, syntax, expected, span)
                .inspect(|target| self.note_path(syntax, target));
        };
        let owner = self.annotation(&qself.ty, span);
        let named = qself.position.checked_sub(1).map(|last| Route::Trait(written[last].clone()));
        self.member(owner, name, named.unwrap_or(Route::Type), span)
    }

    fn unqualified(
        &mut self,
        written: &[String],
        syntax: &syn::Path,
        expected: Ty,
        span: Span,
    ) -> Result<Target> {
        if let [name] = written
            && let Some(local) = self.resolve_local(name, span)
        {
            return Ok(Target::Local(local));
        }
        let path = self.scope.expand_import(self.space, written);
        let Some((name, prefix)) = path.split_last() else { return Err(self.unknown("", expected, span)) };
        if prefix.is_empty()
            && let Some(id) = self.scope.value(self.space, name)
        {
            return Ok(Target::Definition(id, None));
        }
        if !self.in_table()
            && let Some(id) = self.scope.value_at(&path, self.space)
        {
            // Only rustc knows where a path leads.
            self.tables.guesses.assume();
            return Ok(Target::Definition(id, None));
        }
        if let Some(intrinsic) = self.intrinsic(prefix, name) {
            return Ok(Target::Intrinsic(intrinsic));
        }
        let arguments =
            |back: usize| syntax.segments.iter().rev().nth(back).map(|segment| &segment.arguments);
        if let Some(written) = self.type_named(written, arguments(0))
            && let Some(&Head::Data(id)) = written.head()
            && !self.scope.data(id).is_enum
            && (self.scope.data(id).origin != Origin::Std
                || matches!(id, DataId::WRAPPING | DataId::RANGE)
                || self.in_table())
        {
            return Ok(Target::Constructor(self.own_type(&written, span), 0));
        }
        if prefix.is_empty() {
            return self.bare(name, arguments(0), expected, span);
        }
        // The prefix as written is expanded once more when it is resolved as a type.
        let prefix = if written.len() > 1 { &written[..written.len() - 1] } else { prefix };
        match self.type_named(prefix, arguments(1).or(arguments(0))) {
            Some(pointer)
                if pointer.target().is_some()
                    && matches!(name.as_str(), "new" | "from" | "clone" | "Borrowed" | "Owned") =>
            {
                self.function_target("_box", span)
            }
            Some(owner) => {
                let owner = self.own_type(&owner, span);
                self.member(owner, name, Route::Type, span)
            }
            None => self.outside(&path, expected, span),
        }
    }

    fn type_named(&self, path: &[String], arguments: Option<&syn::PathArguments>) -> Option<Written> {
        self.with_context(|context| {
            let arguments =
                arguments.map(|list| self.scope.arguments(list, context)).filter(|list| !list.is_empty());
            self.scope.named(path, arguments, None, context)
        })
    }

    fn intrinsic(&self, prefix: &[String], name: &str) -> Option<Operation> {
        let (Mode::Std(method, _), [module]) = (&self.mode, prefix) else { return None };
        let source = method.entry.source;
        match module.as_str() {
            "intrinsic" => Operation::intrinsic(name),
            // The core wants a name that lives for ever, and the entry's own text has it.
            "primitive" => source.find(name).map(|at| Operation::Primitive(&source[at..at + name.len()])),
            _ => None,
        }
    }

    /// `Owner::name`.
    pub(super) fn member(&mut self, owner: Ty, name: &str, route: Route, span: Span) -> Result<Target> {
        let Some(head) = self.head(owner).cloned() else {
            return Ok(Target::Associated(owner, name.into(), route));
        };
        if let Some(constant) = associated_constant(&head, name) {
            // A module in sight may be named as the type is.
            if matches!(self.mode, Mode::Item) {
                self.tables.guesses.assume();
            }
            return Ok(Target::Constant(
                constant,
                if name == "BITS" { self.plain(Head::Int(IntType::U32)) } else { owner },
            ));
        }
        if let Head::Data(id) = head
            && let Some(tag) = self.scope.data(id).tag_of(name)
        {
            return Ok(Target::Constructor(owner, tag));
        }
        if let Some(id) = self.own_method(owner, name, &route, span)? {
            return Ok(Target::Definition(id, Some(owner)));
        }
        match head {
            Head::Data(id) if self.scope.data(id).is_enum && name.starts_with(char::is_uppercase) => {
                Err(unknown_variant(self.scope.data(id), name, span))
            }
            _ => Ok(Target::Associated(owner, name.into(), route)),
        }
    }

    /// A lone name that is no variable, function or struct.
    fn bare(
        &mut self,
        name: &str,
        arguments: Option<&syn::PathArguments>,
        expected: Ty,
        span: Span,
    ) -> Result<Target> {
        let has_it = |id: &DataId| self.scope.data(*id).tag_of(name).is_some();
        let data_of = |head: Option<&Head>| if let Some(&Head::Data(id)) = head { Some(id) } else { None };
        let imported = |path: &Vec<String>| data_of(self.type_named(path, None)?.head());
        let globbed = self.scope.globs(self.space).filter_map(imported).find(has_it);
        // A variant may be imported outside the block, and an example needs no import at all.
        let declared = (0..self.scope.data.len())
            .map(DataId)
            .filter(|id| !matches!(*id, DataId::ORDERING | DataId::JSON | DataId::JSON_NUMBER));
        let candidates: Vec<_> = declared.filter(has_it).collect();
        let from_std = candidates.first().filter(|&&id| self.scope.data(id).origin == Origin::Std);
        let only = candidates.first().filter(|_| candidates.len() == 1);
        let Some(id) = data_of(self.head(expected)).filter(has_it).or(globbed).or(from_std.or(only).copied())
        else {
            return match name {
                "Reverse" | "once" | "repeat_n" => {
                    self.tables.guesses.assume();
                    self.function_target(name, span)
                }
                _ => Err(self.unknown(name, expected, span)),
            };
        };
        if globbed != Some(id) && self.scope.data(id).origin != Origin::Std && matches!(self.mode, Mode::Item)
        {
            self.tables.guesses.assume();
        }
        let given = arguments.map(|list| self.with_context(|context| self.scope.arguments(list, context)));
        let parts = given.into_iter().flatten().chain(std::iter::repeat(Written::Inferred));
        let owner =
            Written::Known(Head::Data(id), parts.take(self.scope.data(id).parameters.len()).collect());
        let owner = self.own_type(&owner, span);
        self.member(owner, name, Route::Type, span)
    }

    /// A path through a module, a trait or a type that the macro was not shown.
    fn outside(&mut self, path: &[String], expected: Ty, span: Span) -> Result<Target> {
        let [.., owner, name] = path else { return Err(self.unknown(&path.join("::"), expected, span)) };
        if let Some(constant) = self.float_constant(path) {
            return Ok(constant);
        }
        let is_implemented =
            self.scope.definitions.iter().any(|own| own.trait_name().as_ref() == Some(owner));
        if STD_TRAITS.contains(&owner.as_str()) || is_implemented {
            return Ok(Target::Associated(self.fresh(), name.clone(), Route::Trait(owner.clone())));
        } else if (if name == "from_fn" {
            owner == "array"
        } else {
            ["iter", "cmp", "convert"].contains(&owner.as_str())
        }) && methods::names(methods::FUNCTIONS).any(|known| known == name)
        {
            if !matches!(path[0].as_str(), "std" | "core") {
                self.tables.guesses.assume();
            }
            return self.function_target(name, span);
        } else if owner == "str" && name == "from_utf8" {
            self.tables.guesses.assume();
            return Ok(Target::Associated(self.plain(Head::Text), name.clone(), Route::Type));
        } else if owner == "consts" || !owner.starts_with(char::is_uppercase) {
            return Err(self.unknown(&path.join("::"), expected, span));
        }
        let error = Diagnostic::new(
            span,
            format!("cannot use `{owner}::{name}`: the macro was not shown the type `{owner}`"),
        );
        let known = self.scope.data.iter().map(|data| data.name.as_str());
        Err(error.suggest(owner, known, how_to_show(owner)).or_compile_it())
    }

    pub(super) fn function_target(&self, name: &str, span: Span) -> Result<Target> {
        let method = self.tables.function(name);
        method.map(Target::Function).ok_or_else(|| Diagnostic::new(span, format!("cannot find `{name}`")))
    }

    fn unknown(&self, name: &str, expected: Ty, span: Span) -> Diagnostic {
        if let Some(&Head::Data(id)) = self.head(expected)
            && self.scope.data(id).is_enum
            && name.starts_with(char::is_uppercase)
            && name.contains(char::is_lowercase)
        {
            return unknown_variant(self.scope.data(id), name, span);
        }
        let variants =
            self.scope.data.iter().flat_map(|data| &data.variants).map(|variant| variant.name.as_str());
        let locals = self.names.iter().map(|(name, _)| name.as_str());
        let known = locals.chain(self.scope.value_names(self.space)).chain(variants);
        let help = match self.head(expected) {
            Some(Head::Opaque(opaque)) if name.starts_with(char::is_uppercase) => how_to_show(&opaque.name),
            _ => how_to_share(name, self.scope.is_shared(self.space)),
        };
        let message = format!(
            "cannot find `{name}`: the macro sees only its own block, and the shared items that are listed"
        );
        let error = Diagnostic::new(span, message);
        if matches!(self.mode, Mode::Example) {
            error.suggest(name, known, help)
        } else {
            error.suggest_and(name, known, help).or_compile_it()
        }
    }
}

fn unknown_variant(data: &Data<'_>, name: &str, span: Span) -> Diagnostic {
    let names = || data.variants.iter().map(|variant| variant.name.as_str());
    let error = Diagnostic::new(span, format!("`{}` has no variant `{name}`", data.name));
    error.suggest(name, names(), format!("its variants are {}", listed(names())))
}
