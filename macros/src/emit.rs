//! A HOBiT program as a constant expression.

use proc_macro2::TokenStream;
use quote::quote;
use synbit_runtime::primitives::Primitive;
use synbit_runtime::program::*;

/// An expression of the type `Program<'static>`. `runtime` is the path of the runtime crate.
pub fn program(program: &Program<'_>, runtime: &TokenStream) -> TokenStream {
    let mut text = String::new();
    program.emit(&mut text);
    // One call to the compiler's lexer costs far less than one for each token.
    let program: TokenStream = text.parse().unwrap_or_default();
    quote!({
        use #runtime::{primitives as __primitives, program as __p};
        #program
    })
}

/// Writes a value as the Rust that builds it.
trait Emit {
    fn emit(&self, out: &mut String);
}

fn delimited(out: &mut String, open: &str, parts: &[(&str, &dyn Emit)], close: &str) {
    out.push_str(open);
    for (label, part) in parts {
        out.push_str(label);
        synbit_runtime::with_stack(|| part.emit(out));
        out.push(',');
    }
    out.push_str(close);
}

macro_rules! as_debug {
    ($($prefix:literal $ty:ty),*) => {$(
        impl Emit for $ty {
            fn emit(&self, out: &mut String) {
                out.push_str(&format!(concat!($prefix, "{:?}"), self));
            }
        }
    )*};
}

as_debug!("" bool, "" u16, "" u32, "" u64, "" u128, "" i128, "" str, "__p::" TypeId, "__p::" Hole);
as_debug!("__p::Step::" Step, "__p::DataKind::" DataKind, "__p::FloatType::" FloatType, "__p::Traversal::" Traversal);
as_debug!("__primitives::" Primitive);

impl Emit for IntType {
    fn emit(&self, out: &mut String) {
        out.push_str(&format!("__p::IntType::{}", self.name.to_uppercase()));
    }
}

impl Emit for &str {
    fn emit(&self, out: &mut String) {
        (**self).emit(out);
    }
}

macro_rules! by_reference {
    ($($ty:ty),*) => {$(
        impl Emit for &$ty {
            fn emit(&self, out: &mut String) {
                out.push('&');
                (**self).emit(out);
            }
        }
    )*};
}

by_reference!(Expr<'_>, Let<'_>, Case<'_>, Apply<'_>, Traverse<'_>, ReadOnly<'_>, Primitive);

impl<T: Emit> Emit for &[T] {
    fn emit(&self, out: &mut String) {
        delimited(out, "&[", &self.iter().map(|item| ("", item as &dyn Emit)).collect::<Vec<_>>(), "]");
    }
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self, out: &mut String) {
        match self {
            Some(content) => delimited(out, "__p::Some(", &[("", content)], ")"),
            None => out.push_str("__p::None"),
        }
    }
}

impl Emit for (&str, TypeId) {
    fn emit(&self, out: &mut String) {
        delimited(out, "(", &[("", &self.0), ("", &self.1)], ")");
    }
}

macro_rules! structs {
    ($($name:ident $(<$life:lifetime>)? { $($field:ident),* })*) => {$(
        impl Emit for $name $(<$life>)? {
            fn emit(&self, out: &mut String) {
                let Self { $($field),* } = self;
                delimited(out, concat!("__p::", stringify!($name), "{"), &[$((concat!(stringify!($field), ":"), $field)),*], "}");
            }
        }
    )*};
}

structs! {
    Program<'_> { types, functions, fixed, opaques, fillings }
    Function<'_> { params, result, slots, body }
    Param { ty, direction }
    Let<'_> { slot, ty, fixed, bound, body }
    Case<'_> { scrutinee, arms, order, tested, guarded, refusal }
    Arm<'_> { tests, guard, body, calls, with, by }
    Test<'_> { place, ty, demand, fresh }
    Read<'_> { place, ty, candidates, fresh }
    ReadOnly<'_> { term, reads, rewrite, refusal }
    Apply<'_> { primitive, operands, operand_types, ty, way, align, fresh }
    Traverse<'_> { kind, list, list_type, slot, fixed, body, captured, separators, align, placement, resize, fresh }
    Seed<'_> { in_each_item, path, term }
}

macro_rules! constructors {
    ($($name:ident { $($($path:ident)::+ $(($($field:ident),*))?),* })*) => {$(
        impl Emit for $name<'_> {
            fn emit(&self, out: &mut String) {
                match self {$(
                    $($path)::+ $(($($field),*))? => {
                        out.push_str(concat!("__p", $("::", stringify!($path)),+));
                        $(delimited(out, "(", &[$(("", $field)),*], ")");)?
                    }
                )*}
            }
        }
    )*};
}

constructors! {
    Place { Place(slot, path) }
    Variant { Variant(name, fields) }
    Type { Type::Int(a), Type::Float(a), Type::Char, Type::Text, Type::List(a), Type::Data(a, b, c), Type::Opaque(a) }
    Constant { Constant::Int(a), Constant::Huge(a), Constant::Float(a), Constant::Text(a), Constant::Opaque(a) }
    Demand { Demand::Tag(a), Demand::Length(a), Demand::MinLength(a), Demand::Equal(a), Demand::Within(a, b) }
    Filling { Filling::Way(a), Filling::Term(a), Filling::Seeds(a) }
    Expr {
        Expr::Constant(a), Expr::Place(a), Expr::Construct(a, b, c), Expr::List(a, b), Expr::Let(a), Expr::Case(a),
        Expr::Call(a, b), Expr::Apply(a), Expr::Traverse(a), Expr::ReadOnly(a), Expr::Shared(a, b), Expr::And(a, b),
        Expr::Or(a, b), Expr::Lazy(a), Expr::Panic(a)
    }
}
