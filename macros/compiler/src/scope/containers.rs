//! The std types that a lens opens only if it looks into them: maps, sets, arrays, pointers, paths and durations.
//! One that is only carried stays opaque, and so needs nothing of what it holds.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use syn::{Expr, GenericArgument, Lit, PathArguments, Type};
use synbit_synth::core_lang::IntType;

use super::written::{Container, Holder, Order};
use super::{Context, DataId, FieldId, Head, Scope, Syntax, Written};
use crate::input::ActsAs;
use crate::input::tokens::{last_name, peeled, segments};

const ARRAYS: &str = "[]";

/// How far names are followed. A lens takes the least that it needs, so what it can treat as opaque stays so.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Reach {
    #[default]
    Std,
    /// Also paths through `crate` and the block's modules, constant ranges, aliases of `Result`, errors that are
    /// left to the plain function, and `serde_json`.
    Paths,
    /// Also a bare `Value`, `Json` or `JsonValue`, which is taken for that of `serde_json`.
    Guesses,
}

/// Which containers one lens looks into.
#[derive(Clone, Default)]
pub struct Opening {
    pub all: bool,
    pub reach: Reach,
    /// The name of the lens's error type, which is taken for opaque though it is declared.
    pub unread: Option<String>,
    pub names: BTreeSet<String>,
    /// Fields whose containers stay opaque, whatever their names.
    pub sealed: BTreeSet<FieldId>,
    pub foreign: Vec<ActsAs>,
    /// The names that have been opened so far.
    pub met: RefCell<BTreeSet<String>>,
}

impl Scope<'_> {
    fn opens(&self, name: &str, context: Context<'_>) -> bool {
        let is_open = !context.is_sealed && (self.opening.all || self.opening.names.contains(name));
        if is_open && !context.in_table {
            self.opening.met.borrow_mut().insert(name.into());
        }
        is_open || context.in_table
    }

    /// [`Self::opens`], for what takes [`Reach::Paths`].
    pub fn reaches(&self, name: &str, context: Context<'_>) -> bool {
        self.opening.reach >= Reach::Paths && !context.in_table && self.opens(name, context)
    }

    pub(super) fn array(&self, syntax: &syn::TypeArray, context: Context<'_>) -> Option<Written> {
        let holder = Holder::Array(self.length(&syntax.len, context));
        (context.in_body || self.opens(ARRAYS, context)).then(|| {
            held(
                holder,
                Some(&Type::Array(syntax.clone())),
                Written::list(self.resolve(&syntax.elem, context)),
            )
        })
    }

    pub fn length(&self, length: &Expr, context: Context<'_>) -> Option<usize> {
        let length = match peeled(length) {
            Expr::Path(name) => {
                let id = self.value(context.space, &name.path.get_ident()?.to_string())?;
                if let Syntax::Constant(_, value) = self.definition(id).syntax { value } else { length }
            }
            _ => length,
        };
        let Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) = peeled(length) else { return None };
        number.base10_parse().ok()
    }

    /// The container of std with this name, if the lens opens it. `arguments` go on as `_` for ever.
    pub(super) fn std_container(
        &self,
        name: &str,
        mut arguments: impl Iterator<Item = Written>,
        syntax: Option<&Type>,
        context: Context<'_>,
    ) -> Option<Written> {
        let order = if name.starts_with("Hash") { Order::Hashed } else { Order::Sorted };
        let (holder, content) = match name {
            "Box" | "Rc" | "Arc" | "Cow" => return self.pointer(name, arguments.next()?, syntax, context),
            "Path" | "PathBuf" => {
                return self.opens("PathBuf", context).then(|| Written::plain(Head::Data(DataId::PATH)));
            }
            "Duration" => {
                return self.opens(name, context).then(|| Written::plain(Head::Data(DataId::DURATION)));
            }
            "Wrapping" | "Range" | "NonZero" => {
                let id = match name {
                    "Wrapping" => DataId::WRAPPING,
                    "Range" => DataId::RANGE,
                    _ => DataId::NON_ZERO,
                };
                // Many a program has a `Range` of its own, which has no parameter.
                let is_generic = syntax.is_none_or(|syntax| type_arguments(syntax).count() == 1);
                return (is_generic && self.opens(name, context))
                    .then(|| Written::Known(Head::Data(id), arguments.take(1).collect()));
            }
            _ if let Some(int) =
                name.strip_prefix("NonZero").and_then(|int| IntType::named(&int.to_lowercase())) =>
            {
                let number =
                    Written::Known(Head::Data(DataId::NON_ZERO), vec![Written::plain(Head::Int(int))]);
                return self.opens("NonZero", context).then_some(number);
            }
            "Map" if context.in_table => {
                let entry = Written::Known(Head::Tuple, arguments.by_ref().take(2).collect());
                return Some(Written::Known(Head::Map, vec![entry, arguments.next()?]));
            }
            "Set" if context.in_table => return Some(Written::Known(Head::Set, arguments.take(2).collect())),
            "VecDeque" => (Holder::Deque, content_of("Vec", arguments, order)),
            "HashMap" | "BTreeMap" | "HashSet" | "BTreeSet" => {
                (Holder::Table, content_of(name, arguments, order))
            }
            _ => return None,
        };
        self.opens(name, context).then(|| held(holder, syntax, content))
    }

    /// Each kind of target is opened on its own, since `Arc<str>` says nothing about an `Arc<Connection>`.
    fn pointer(
        &self,
        name: &str,
        target: Written,
        syntax: Option<&Type>,
        context: Context<'_>,
    ) -> Option<Written> {
        let (target_name, holder) = match syntax.and_then(|syntax| type_arguments(syntax).next()) {
            Some(Type::Slice(_)) => (ARRAYS.into(), Holder::WidePointer),
            Some(Type::Path(path)) if path.path.is_ident("str") => ("str".into(), Holder::WidePointer),
            // What has no size is one value with its box.
            Some(inner)
                if name == "Box"
                    && is_unsized(inner)
                    && let Some(Head::Opaque(opaque)) = target.head() =>
            {
                return Some(self.opaque_named(opaque.name.clone(), syntax?, Vec::new(), context));
            }
            _ if name == "Box" => return Some(Written::Boxed(Box::new(target))),
            Some(Type::Path(path)) if last_name(&path.path) == "Path" => return None,
            Some(Type::Path(path)) => (last_name(&path.path), Holder::Pointer),
            Some(Type::TraitObject(_)) => return None,
            _ => (String::new(), Holder::Pointer),
        };
        let is_open = syntax.is_none()
            || name == "Box" && context.in_body
            || self.opens(&format!("{name}<{target_name}>"), context);
        is_open.then(|| held(holder, syntax, target))
    }

    /// The type that `types(X as Y)` makes of `path`, if that is an `X`.
    pub(super) fn foreign_container(
        &self,
        path: &[String],
        arguments: impl Iterator<Item = Written>,
        syntax: Option<&Type>,
        context: Context<'_>,
    ) -> Option<Written> {
        let is_named =
            |own: &&ActsAs| self.expand_import(Some(self.root()), &segments(&own.path)).last() == path.last();
        let ActsAs { model, .. } =
            self.opening.foreign.iter().find(is_named).filter(|_| !context.in_table)?;
        let given =
            self.arguments(&model.arguments, Context { space: Some(self.root()), listed: None, ..context });
        // `SmallVec<[T; 4]>` names its items by the array that stores them.
        let stored = syntax.and_then(|syntax| match type_arguments(syntax).next()? {
            Type::Array(array) if model.ident == "Vec" => Some(self.resolve(&array.elem, context)),
            _ => None,
        });
        let shows_content = given.is_empty();
        let arguments = given.into_iter().chain(stored).chain(arguments);
        let container = Container { holder: Holder::Foreign, syntax: syntax.cloned(), shows_content };
        Some(Written::Held(
            Rc::new(container),
            Box::new(content_of(&model.ident.to_string(), arguments, Order::Listed)),
        ))
    }
}

fn is_unsized(ty: &Type) -> bool {
    matches!(ty, Type::TraitObject(_))
        || matches!(ty, Type::Path(path) if matches!(last_name(&path.path).as_str(), "Path" | "OsStr" | "CStr"))
}

fn held(holder: Holder, syntax: Option<&Type>, content: Written) -> Written {
    Written::Held(
        Rc::new(Container { holder, syntax: syntax.cloned(), shows_content: true }),
        Box::new(content),
    )
}

/// What the std container of this name holds.
fn content_of(name: &str, arguments: impl Iterator<Item = Written>, order: Order) -> Written {
    let (mut parts, order) = (arguments.take(2).collect::<Vec<_>>(), Written::plain(Head::Order(order)));
    if name.ends_with("Map") {
        Written::Known(Head::Map, vec![Written::Known(Head::Tuple, parts), order])
    } else if name.ends_with("Set") {
        Written::Known(Head::Set, vec![parts.remove(0), order])
    } else {
        Written::list(parts.remove(0))
    }
}

fn type_arguments(ty: &Type) -> impl Iterator<Item = &Type> {
    let last = if let Type::Path(path) = ty { path.path.segments.last() } else { None };
    let list = last.and_then(|last| match &last.arguments {
        PathArguments::AngleBracketed(list) => Some(&list.args),
        _ => None,
    });
    list.into_iter().flatten().filter_map(|argument| match argument {
        GenericArgument::Type(Type::Group(group)) => Some(&*group.elem),
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}
