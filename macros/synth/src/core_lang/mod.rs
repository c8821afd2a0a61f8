//! The typed core: what comes out of lowering Rust, and goes into the search.
//!
//! It is monomorphic and first-order. References and boxes are gone, an iterator is a list, and a closure
//! is either inlined or the body of a traversal.

mod expr;
mod types;
mod walk;

pub use expr::{
    Arm, Expr, ExprKind, Function, FunctionId, Literal, Pattern, Role, Traversal, VarId, Variable,
    WrittenHole,
};
pub use synbit_runtime::program::{DataKind, FloatType, IntType, TypeId};
pub use types::{DataType, Field, Type, Types, Variant};
