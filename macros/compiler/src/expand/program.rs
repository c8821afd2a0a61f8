//! A HOBiT program as a constant expression.

use std::collections::HashMap;
use std::fmt::Write;

use proc_macro2::TokenStream;
use quote::quote;
use synbit_runtime::primitives::Primitive;
use synbit_runtime::program::*;
use synbit_runtime::traversals::Walk;
use synbit_runtime::upkeep::Pass;

/// A part with more text than this gets a `static` of its own. rustc checks many small ones far faster
/// than one large one, and equal parts are written once.
const LONGEST_INLINE: usize = 300;

/// An expression of the type `Program<'static>`. `runtime` is the path of the runtime crate.
pub fn constant(program: &Program<'_>, runtime: &TokenStream) -> TokenStream {
    let mut out = Output::default();
    program.emit(&mut out);
    // One call to the compiler's lexer costs far less than one for each token.
    let body: TokenStream = (out.statics + &out.text).parse().unwrap_or_default();
    quote!({
        use #runtime::{primitives as __primitives, program as __p, traversals as __walks};
        #body
    })
}

#[derive(Default)]
struct Output {
    text: String,
    statics: String,
    /// The number of the `static` with this type and value.
    numbers: HashMap<String, usize>,
}

impl Output {
    fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn delimited(&mut self, open: &str, parts: &[(&str, &dyn Emit)], close: &str) {
        self.push(open);
        for (label, part) in parts {
            self.push(label);
            synbit_runtime::with_stack(|| part.emit(self));
            self.push(",");
        }
        self.push(close);
    }

    /// Writes a reference to what `write` writes. Without a type, that stays in place.
    fn reference(&mut self, ty: Option<String>, write: impl FnOnce(&mut Self)) {
        self.push("&");
        let start = self.text.len();
        write(self);
        let Some(ty) = ty.filter(|_| self.text.len() - start > LONGEST_INLINE) else { return };
        let next = self.numbers.len();
        let number = *self
            .numbers
            .entry(format!("{ty} = {}", self.text.split_off(start)))
            .or_insert_with_key(|item| {
                let _ = write!(self.statics, "static __PART{next}: {item};");
                next
            });
        self.push(&format!("__PART{number}"));
    }
}

/// Writes a value as the Rust that builds it.
trait Emit {
    fn emit(&self, out: &mut Output);

    /// The path of the type, if it is one of the program's.
    fn path() -> Option<&'static str>
    where
        Self: Sized,
    {
        None
    }
}

macro_rules! as_debug {
    ($($prefix:literal $ty:ty),*) => {$(
        impl Emit for $ty {
            fn emit(&self, out: &mut Output) {
                out.push(&format!(concat!($prefix, "{:?}"), self));
            }
        }
    )*};
}

as_debug!("" bool, "" u16, "" u32, "" u64, "" u128, "" i128, "" str, "__p::" TypeId, "__p::" Hole);
as_debug!("__p::Step::" Step, "__p::DataKind::" DataKind, "__p::FloatType::" FloatType);
as_debug!("__primitives::" Primitive, "__walks::" Walk, "__p::" Pass, "__p::" Guard, "__p::" Handler, "__p::" Parts, "__p::Fate::" Fate, "__p::Editing::" Editing);

impl Emit for IntType {
    fn emit(&self, out: &mut Output) {
        out.push(&format!("__p::IntType::{}", self.name.to_uppercase()));
    }
}

impl Emit for &str {
    fn emit(&self, out: &mut Output) {
        (**self).emit(out);
    }
}

impl<T: Emit> Emit for &T {
    fn emit(&self, out: &mut Output) {
        out.reference(T::path().map(String::from), |out| (**self).emit(out));
    }
}

impl<T: Emit> Emit for &[T] {
    fn emit(&self, out: &mut Output) {
        let items: Vec<_> = self.iter().map(|item| ("", item as &dyn Emit)).collect();
        out.reference(T::path().map(|path| format!("[{path}; {}]", items.len())), |out| {
            out.delimited("[", &items, "]")
        });
    }
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self, out: &mut Output) {
        match self {
            Some(content) => out.delimited("__p::Some(", &[("", content)], ")"),
            None => out.push("__p::None"),
        }
    }
}

impl Emit for (&str, TypeId) {
    fn emit(&self, out: &mut Output) {
        out.delimited("(", &[("", &self.0), ("", &self.1)], ")");
    }
}

macro_rules! structs {
    ($($name:ident $(<$life:lifetime>)? { $($field:ident),* })*) => {$(
        impl Emit for $name $(<$life>)? {
            fn path() -> Option<&'static str> {
                Some(concat!("__p::", stringify!($name), $("<", stringify!($life), ">")?))
            }

            fn emit(&self, out: &mut Output) {
                let Self { $($field),* } = self;
                out.delimited(concat!("__p::", stringify!($name), "{"), &[$((concat!(stringify!($field), ":"), $field)),*], "}");
            }
        }
    )*};
}

structs! {
    Program<'_> { types, functions, fixed, opaques, fillings, library }
    Extras<'_> { key, keys, waiver, upkeep, access, editing, literals, parts }
    Access<'_> { guard, read_only, write_only, local, is_confined }
    Upkeep<'_> { pass, source, stated, rules }
    Stated<'_> { record, variant, is_for_new, when, fields, reads, is_late }
    Assignment<'_> { name, path, term }
    Rule<'_> { record, field, fates, term, reads_lists, is_late }
    Function<'_> { params, result, slots, is_recursive, body }
    Param { ty, direction }
    Keyed<'_> { view, record, ty, key, is_declared, in_place }
    Use<'_> { place, ty, name }
    Let<'_> { slot, ty, fixed, bound, body }
    Case<'_> { scrutinee, is_on_computed_value, arms, order, tested, guarded, refusal, uses, waiver }
    Arm<'_> { tests, guard, body, calls, recurses, hides_first, with, by }
    Test<'_> { place, ty, demand, fresh }
    Read<'_> { place, ty, candidates, fresh }
    ReadOnly<'_> { term, reads, rewrite, ways_back, refusal }
    Apply<'_> { primitive, operands, operand_types, ty, way, align, fresh }
    Traverse<'_> { walk, ty, list, list_type, item_type, start, slot, fixed, body, may_hide, captured, separators, counter, nested_key, align, placement, resize, fresh }
    Seed<'_> { in_each_item, path, term }
}

macro_rules! constructors {
    ($($name:ident { $($($path:ident)::+ $(($($field:ident),*))?),* })*) => {$(
        impl Emit for $name<'_> {
            fn path() -> Option<&'static str> {
                Some(concat!("__p::", stringify!($name), "<'_>"))
            }

            fn emit(&self, out: &mut Output) {
                match self {$(
                    $($path)::+ $(($($field),*))? => {
                        out.push(concat!("__p", $("::", stringify!($path)),+));
                        $(out.delimited("(", &[$(("", $field)),*], ")");)?
                    }
                )*}
            }
        }
    )*};
}

constructors! {
    Place { Place(slot, path) }
    Key { Key(ty, path) }
    Variant { Variant(name, fields) }
    Type { Type::Int(a), Type::Float(a), Type::Char, Type::Text, Type::List(a), Type::Data(a, b, c), Type::Opaque(a) }
    Constant {
        Constant::Int(a), Constant::Huge(a), Constant::UsizeMax, Constant::IsizeMin, Constant::IsizeMax,
        Constant::Float(a), Constant::Text(a), Constant::Opaque(a)
    }
    Demand { Demand::Tag(a), Demand::Length(a), Demand::MinLength(a), Demand::Equal(a), Demand::Within(a, b) }
    Filling { Filling::Way(a), Filling::Term(a), Filling::Seeds(a) }
    Expr {
        Expr::Constant(a), Expr::Place(a), Expr::Construct(a, b, c), Expr::List(a, b), Expr::Let(a), Expr::Case(a),
        Expr::Call(a, b), Expr::Shared(a, b), Expr::Lift(a), Expr::Panic(a)
    }
    Lifted {
        Lifted::Apply(a), Lifted::Traverse(a), Lifted::Lazy(a), Lifted::And(a, b), Lifted::Or(a, b), Lifted::ReadOnly(a),
        Lifted::Solved(a, b, c, d), Lifted::Keyed(a, b), Lifted::Wrapped(a, b), Lifted::Step(a, b, c, d),
        Lifted::Stateful(a, b, c)
    }
}
