//! HOBiT programs, as data that can stand in a `static`.

mod expr;
mod holes;
mod types;

/// For generated code, which can rely on no name in the user's scope.
pub use Option::{None, Some};
pub use expr::*;
pub use holes::*;
pub use types::*;

/// A sketch, and a filling for each of its holes.
#[derive(Debug, Clone, Copy)]
pub struct Program<'a> {
    pub types: &'a [Type<'a>],
    /// The first is the lens.
    pub functions: &'a [Function<'a>],
    /// Which of its parameters are `#[fixed]`; the others make up the source.
    pub fixed: &'a [bool],
    /// For each opaque constant, its index among the values that the generated code supplies.
    pub opaques: &'a [u32],
    pub fillings: &'a [Filling<'a>],
}

#[derive(Debug, Clone, Copy)]
pub struct Function<'a> {
    pub params: &'a [Param],
    pub result: TypeId,
    /// The size of its frame, parameters included.
    pub slots: u16,
    pub body: &'a Expr<'a>,
}

#[derive(Debug, Clone, Copy)]
pub struct Param {
    pub ty: TypeId,
    /// Any way but the first makes the parameter unidirectional.
    pub direction: Hole,
}

impl<'a> Program<'a> {
    pub fn ty(&self, id: TypeId) -> Type<'a> {
        self.types[id.0 as usize]
    }

    /// The type of the part that `step` leads to.
    pub fn part_type(&self, whole: TypeId, step: Step) -> TypeId {
        match (self.ty(whole), step) {
            (Type::List(item), Step::Item(_) | Step::ItemFromEnd(_)) => item,
            (ty, Step::Field(tag, index)) => {
                ty.fields(tag).get(index as usize).map_or(whole, |field| field.1)
            }
            _ => whole,
        }
    }
}
