//! The std methods that a lens may call: a type and a name go in, and a definition comes out. One entry of a table adds
//! one.
//!
//! An entry is a small function in the subset. It is parsed when a lens first calls it, checked at the types of
//! each call, and inlined. In an entry:
//!
//! - a single capital is a type parameter, `Self` is the receiver's type, `Unsigned` its unsigned twin, `Bytes`
//!   the array of its bytes, and `Output` the result's type. A turbofish sets `T`, or else the result;
//! - `{ .. }` is its value; `becomes { .. }` is the receiver afterwards; `appends { .. }` is what it adds to it;
//! - `primitive::name(..)` is a primitive of the runtime, and `intrinsic::name(..)` one of
//!   `check::tree::Operation::intrinsic`;
//! - a name that starts with `_` is for other entries alone, which use it to choose by type;
//! - `name_where` stands in for `name` when its pattern is a closure, and `name_among` when it lists characters;
//! - `_store_name` is the receiver after a change to the mutable borrow that `name` gives.

/// Turns entries into a table of their text.
macro_rules! table {
    ($(
        $($name:ident)|+ ($($parameters:tt)*) $(-> $output:ty { $($value:tt)* })?
        $(becomes $becomes:tt)? $(appends $appends:tt)?;
    )*) => {
        &[$(crate::methods::Entry {
            names: &[$(stringify!($name)),+],
            source: concat!(
                "fn method(", stringify!($($parameters)*), ")", $("->", stringify!($output),)?
                "{ {", $(stringify!($($value)*),)? "}", $(stringify!($becomes),)? $(stringify!($appends),)? "}",
            ),
            has_value: table!(@any $({ $($value)* })?),
            effect: table!(@effect $(Becomes $becomes)? $(Appends $appends)?),
        }),*]
    };
    (@any) => { false };
    (@any $body:tt) => { true };
    (@effect) => { None };
    (@effect $part:ident $body:tt) => { Some(crate::methods::Part::$part) };
}

mod advice;
mod json;
mod lists;
mod options;
mod scalars;
mod tables;
mod text;
mod units;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

pub use advice::advice;

use crate::scope::{Context, DataId, Head, Scope, Signature, Syntax};

pub type Table = &'static [Entry];

pub struct Entry {
    names: &'static [&'static str],
    /// A function whose statements are the value's block and the effect's.
    pub source: &'static str,
    pub has_value: bool,
    pub effect: Option<Part>,
}

/// One of the bodies of an entry.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Part {
    Value,
    Becomes,
    Appends,
}

/// A parsed entry.
pub struct Method {
    pub name: &'static str,
    pub entry: &'static Entry,
    pub syntax: syn::ItemFn,
    pub signature: Signature,
}

impl Method {
    pub fn body(&self, part: Part) -> Option<&syn::Expr> {
        match self.syntax.block.stmts.get(usize::from(part != Part::Value))? {
            syn::Stmt::Expr(body, _) => Some(body),
            _ => None,
        }
    }

    /// Whether the entry's value is its one argument, as for `clone`: the most common case by far.
    pub fn is_identity(&self) -> bool {
        self.entry.source.ends_with("{ {self}}")
    }
}

/// Free functions, and the forms of syntax that are defined as calls.
pub const FUNCTIONS: &[Table] = &[scalars::FUNCTIONS];

/// The tables to search for a method of a type, in order. `None` is a type that is not known yet.
pub fn tables(head: Option<&Head>) -> &'static [Table] {
    use scalars::{ANY, NUMBER, TRANSPARENT};
    match head {
        Some(Head::List) => &[lists::ITERATOR, lists::VECTOR, json::LIST, TRANSPARENT, ANY],
        Some(Head::Map) => &[tables::MAP, tables::TABLE, json::MAP, TRANSPARENT, ANY],
        Some(Head::Set) => &[tables::SET, tables::TABLE, json::SET, TRANSPARENT, ANY],
        Some(&Head::Data(DataId::PATH)) => &[units::PATH, TRANSPARENT, ANY],
        Some(&Head::Data(DataId::DURATION)) => &[units::DURATION, TRANSPARENT, ANY],
        Some(&Head::Data(DataId::RANGE)) => &[units::RANGE, TRANSPARENT, ANY],
        Some(&Head::Data(DataId::NON_ZERO)) => &[units::NON_ZERO, TRANSPARENT, ANY],
        Some(Head::Text) => &[text::TEXT, json::TEXT, TRANSPARENT, ANY],
        Some(Head::Char) => &[text::CHAR, text::ASCII, json::CHAR, TRANSPARENT, ANY],
        Some(Head::Int(_)) => &[scalars::INT, NUMBER, text::ASCII, json::INT, TRANSPARENT, ANY],
        Some(Head::Float(_)) => &[scalars::FLOAT, NUMBER, json::FLOAT, TRANSPARENT, ANY],
        Some(Head::Bool) => &[scalars::BOOL, json::BOOL, TRANSPARENT, ANY],
        Some(&Head::Data(DataId::OPTION)) => &[options::OPTION, json::OPTION, TRANSPARENT, ANY],
        Some(&Head::Data(DataId::RESULT)) => &[options::RESULT, TRANSPARENT, ANY],
        Some(&Head::Data(DataId::ORDERING)) => &[scalars::ORDERING, TRANSPARENT, ANY],
        Some(&Head::Data(DataId::JSON)) => &[json::VALUE, TRANSPARENT, ANY],
        Some(&Head::Data(DataId::JSON_NUMBER)) => &[json::NUMBER, TRANSPARENT, ANY],
        Some(Head::Opaque(opaque)) if opaque.name == "PathBuf" => &[scalars::OPAQUE_PATH, ANY],
        Some(Head::Opaque(_) | Head::Parameter(_)) => &[ANY],
        _ => &[TRANSPARENT, ANY],
    }
}

/// Whether a std type has a method of this name itself, and not from a trait.
pub fn is_inherent(head: &Head, name: &str) -> bool {
    let tables = tables(Some(head));
    let own = &tables[usize::from(*head == Head::List)..tables.len().saturating_sub(2)];
    names(own).any(|known| known == name && name != "count") || *head == Head::List && name == "iter"
}

/// Whether the method of `str` with this name takes a pattern.
pub fn takes_pattern(name: &str) -> bool {
    let stems = [
        "split",
        "rsplit",
        "trim_",
        "strip_",
        "starts_with",
        "ends_with",
        "contains",
        "replace",
        "matches",
        "find",
        "rfind",
    ];
    let others = ["split_at", "split_whitespace", "split_ascii_whitespace", "trim_start", "trim_end"];
    stems.iter().any(|stem| name.starts_with(stem)) && !others.contains(&name) && !name.ends_with("_among")
}

/// The names in `tables` that a user may call.
pub fn names(tables: &[Table]) -> impl Iterator<Item = &'static str> {
    let names = tables.iter().flat_map(|table| table.iter()).flat_map(|entry| entry.names).copied();
    names.filter(|name| !name.starts_with('_') && !name.ends_with("_where") && !name.ends_with("_among"))
}

/// The entries parsed so far.
#[derive(Default)]
pub struct Methods(RefCell<BTreeMap<(*const Entry, &'static str), Rc<Method>>>);

impl Methods {
    /// The first entry of this name, with `arity` parameters if there is such a one.
    pub fn find(&self, scope: &Scope<'_>, tables: &[Table], name: &str, arity: usize) -> Option<Rc<Method>> {
        let mut first = None;
        for entry in tables.iter().copied().flatten() {
            let Some(&name) = entry.names.iter().find(|known| **known == name) else { continue };
            let method = self.parse(scope, entry, name)?;
            if method.signature.parameters.len() == arity {
                return Some(method);
            }
            first = first.or(Some(method));
        }
        first
    }

    fn parse(&self, scope: &Scope<'_>, entry: &'static Entry, name: &'static str) -> Option<Rc<Method>> {
        if let Some(method) = self.0.borrow().get(&(entry, name)) {
            return Some(method.clone());
        }
        let syntax: syn::ItemFn = syn::parse_str(entry.source).ok()?;
        let context = Context { in_table: true, in_body: true, ..Context::default() };
        let signature = scope.read_signature(Syntax::Function(&syntax.sig, &syntax.block), None, context);
        let method = Rc::new(Method { name, entry, syntax, signature });
        self.0.borrow_mut().insert((entry, name), method.clone());
        Some(method)
    }
}
