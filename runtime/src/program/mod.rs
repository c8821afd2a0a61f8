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
    /// The types of records that have a key, each with the path to it.
    pub keys: &'a [Key<'a>],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Key<'a>(pub TypeId, pub &'a [Step]);

#[derive(Debug, Clone, Copy)]
pub struct Function<'a> {
    pub params: &'a [Param],
    pub result: TypeId,
    /// The size of its frame, parameters included.
    pub slots: u16,
    pub is_recursive: bool,
    /// It walks a list with a state that its conditions read. The hole is a waiver for the items that it hides.
    pub state_waiver: Option<Hole>,
    pub body: &'a Expr<'a>,
}

#[derive(Debug, Clone, Copy)]
pub struct Param {
    pub ty: TypeId,
    /// Any way but the first makes the parameter unidirectional.
    pub direction: Hole,
    /// The result can show it. Otherwise only conditions read it.
    pub is_shown: bool,
}

impl<'a> Program<'a> {
    pub fn ty(&self, id: TypeId) -> Type<'a> {
        self.types[id.0 as usize]
    }

    /// For each type, whether its values can hold one of a type that `is_sought`.
    pub(crate) fn holders(&self, is_sought: &[bool]) -> Vec<bool> {
        let mut holders = is_sought.to_vec();
        let is_new_holder = |holders: &[bool], index: usize| {
            let holds = |part: TypeId| holders[part.0 as usize];
            !holders[index]
                && match self.types[index] {
                    Type::List(item) => holds(item),
                    Type::Data(_, _, variants) => {
                        variants.iter().flat_map(|variant| variant.1).any(|field| holds(field.1))
                    }
                    _ => false,
                }
        };
        while let Some(index) = (0..holders.len()).find(|&index| is_new_holder(&holders, index)) {
            holders[index] = true;
        }
        holders
    }

    /// The path to the key of a record, or of the record in a tuple such as `enumerate` makes.
    pub(crate) fn key_path(&self, ty: TypeId) -> Option<Vec<Step>> {
        let own = self.keys.iter().find(|key| key.0 == ty).map(|key| key.1.to_vec());
        own.or_else(|| {
            let Type::Data(DataKind::Tuple, ..) = self.ty(ty) else { return None };
            let mut fields = (0..).zip(self.ty(ty).fields(0));
            fields.find_map(|(index, field)| {
                Some([vec![Step::Field(0, index)], self.key_path(field.1)?].concat())
            })
        })
    }

    /// Whether the type is that of the pieces which a cut makes of a text.
    pub(crate) fn is_optional_text(&self, ty: TypeId) -> bool {
        let is_text = |ty| matches!(self.ty(ty), Type::Text);
        match (self.ty(ty).fields(0), self.ty(ty).fields(1)) {
            ([], &[(_, content)]) => {
                is_text(content)
                    || matches!(self.ty(content).fields(0), &[(_, a), (_, b)] if is_text(a) && is_text(b))
            }
            _ => false,
        }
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
