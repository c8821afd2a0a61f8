//! Programs, as data that can stand in a `static`. `L` is the type of the library's terms.

use super::types::{Step, Type, TypeId};

/// A sketch, and a filling for each of its holes. `X` is what the library has to know of it as a whole.
#[derive(Debug, Clone, Copy)]
pub struct Program<'a, L, X> {
    pub types: &'a [Type<'a>],
    /// The first is the lens.
    pub functions: &'a [Function<'a, L>],
    /// Which of its parameters are `#[fixed]`; the others make up the source.
    pub fixed: &'a [bool],
    /// For each opaque constant, its index among the values that the generated code supplies.
    pub opaques: &'a [u32],
    pub fillings: &'a [Filling<'a, L>],
    pub library: X,
}

#[derive(Debug, Clone, Copy)]
pub struct Function<'a, L> {
    pub params: &'a [Param],
    pub result: TypeId,
    /// The size of its frame, parameters included.
    pub slots: u16,
    pub is_recursive: bool,
    pub body: &'a Expr<'a, L>,
}

#[derive(Debug, Clone, Copy)]
pub struct Param {
    pub ty: TypeId,
    /// Any way but the first makes the parameter unidirectional.
    pub direction: Hole,
}

impl<'a, L, X> Program<'a, L, X> {
    #[inline]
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

/// A term. Each runs forwards, and all but the constants also run backwards.
#[derive(Debug, Clone, Copy)]
pub enum Expr<'a, L> {
    Constant(Constant<'a>),
    Place(Place<'a>),
    /// A tag, the fields, and the order in which `put` visits them.
    Construct(u32, &'a [Self], &'a [u32]),
    /// These items, before another list if there is one.
    List(&'a [Self], Option<&'a Self>),
    Let(&'a Let<'a, L>),
    Case(&'a Case<'a, L>),
    Call(u32, &'a [Self]),
    /// A term whose parts meet in these places. If `put` changes one, it checks the whole term again.
    Shared(&'a [Place<'a>], &'a Self),
    Lift(L),
    Panic(&'a str),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Constant<'a> {
    Int(i128),
    Huge(u128),
    /// The ends of the types whose width the target decides, which may not be the macro's.
    UsizeMax,
    IsizeMin,
    IsizeMax,
    /// The bits of an `f64`.
    Float(u64),
    Text(&'a str),
    /// An index into the program's `opaques`.
    Opaque(u32),
}

/// A part of a variable: a slot of the frame, and a path into its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place<'a>(pub u16, pub &'a [Step]);

impl Place<'_> {
    /// The slot by which a filling reads the view.
    pub const VIEW: u16 = u16::MAX;
}

#[derive(Debug, Clone, Copy)]
pub struct Let<'a, L> {
    pub slot: u16,
    pub ty: TypeId,
    /// The bound value does not depend on the source.
    pub fixed: bool,
    pub bound: Expr<'a, L>,
    pub body: Expr<'a, L>,
}

/// A bidirectional `case`. Its patterns are compiled to tests on places.
#[derive(Debug, Clone, Copy)]
pub struct Case<'a, L> {
    /// A place, or a tuple of them.
    pub scrutinee: Expr<'a, L>,
    /// Those places hold the value of a term, and not a part of a parameter or an item.
    pub is_on_computed_value: bool,
    pub arms: &'a [Arm<'a, L>],
    /// The arms in the order that a switch tries them.
    pub order: &'a [u32],
    /// What the tests read; a switch may renew these to get past an earlier arm.
    pub tested: &'a [Read<'a, L>],
    /// What the guards read.
    pub guarded: &'a [Read<'a, L>],
    /// Completes "the view ..." when an edit would leave its arm.
    pub refusal: &'a str,
    /// All that a switch can change.
    pub uses: &'a [Use<'a>],
    /// Any way but the first lets a switch drop hidden data.
    pub waiver: Hole,
}

#[derive(Debug, Clone, Copy)]
pub struct Use<'a> {
    pub place: Place<'a>,
    pub ty: TypeId,
    pub name: &'a str,
}

#[derive(Debug, Clone, Copy)]
pub struct Arm<'a, L> {
    /// A whole comes before its parts.
    pub tests: &'a [Test<'a>],
    pub guard: Option<&'a Expr<'a, L>>,
    pub body: Expr<'a, L>,
    /// The body calls a function, so it may recurse.
    pub calls: bool,
    /// It does recurse.
    pub recurses: bool,
    /// Its result shows nothing of the first item of the list that the arms take apart, and does not count it.
    pub hides_first: bool,
    /// The exit condition, beyond the shape of the body.
    pub with: Hole,
    /// The reconciler: one of the library's ways, or a term for the new scrutinee.
    pub by: Hole,
}

#[derive(Debug, Clone, Copy)]
pub struct Test<'a> {
    pub place: Place<'a>,
    pub ty: TypeId,
    pub demand: Demand<'a>,
    /// The seeds of a value that is made to pass this test.
    pub fresh: Hole,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Demand<'a> {
    Tag(u32),
    Length(u32),
    MinLength(u32),
    Equal(Constant<'a>),
    Within(i128, i128),
}

/// A place that a condition reads, and what to try there if it is open and the condition fails.
#[derive(Debug, Clone, Copy)]
pub struct Read<'a, L> {
    pub place: Place<'a>,
    pub ty: TypeId,
    pub candidates: &'a [Expr<'a, L>],
    /// The seeds of the value, where a filling allows `put` to replace it.
    pub fresh: Hole,
}

/// An index into a program's fillings.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Hole(pub u32);

impl Hole {
    /// Stands where there is nothing to choose. Its filling is always the first way.
    pub const NONE: Self = Self(0);
    /// Its filling is always the second way.
    pub const SECOND: Self = Self(1);
    /// The way of a reconciler that lets no switch go to its arm.
    pub const NEVER: u32 = 5;
}

#[derive(Debug, Clone, Copy)]
pub enum Filling<'a, L> {
    /// One of a fixed list. Where a term or seeds could stand, `Way(0)` says that there are none.
    Way(u32),
    Term(&'a Expr<'a, L>),
    Seeds(&'a [Seed<'a, L>]),
}

/// A part of a new value that is not its type's zero. A seed that cannot be evaluated is passed over.
#[derive(Debug, Clone, Copy)]
pub struct Seed<'a, L> {
    /// The new value is a list, and the path starts at each of its items.
    pub in_each_item: bool,
    pub path: &'a [Step],
    pub term: Expr<'a, L>,
}
