//! Programs with the library's terms in them.

/// For generated code, which can rely on no name in the user's scope.
pub use Option::{None, Some};

pub use super::parts::Parts;
use super::primitives::Primitive;
pub use super::ways::*;
pub use crate::core::program::{Constant, Demand, Hole, Param, Place, Test, Use};
pub use crate::core::types::*;
use crate::core::value::Value;
use crate::core::{Outcome, Want, program as core};

macro_rules! with_lifted_terms {
    ($($name:ident),*) => {$(pub type $name<'a> = core::$name<'a, Lifted<'a>>;)*};
}

with_lifted_terms!(Function, Expr, Let, Case, Arm, Read, Filling, Seed);

pub type Program<'a> = core::Program<'a, Lifted<'a>, Extras<'a>>;
pub(super) type Machine<'a> = crate::core::Machine<'a, Lifted<'a>>;

#[derive(Debug, Clone, Copy)]
pub enum Lifted<'a> {
    Apply(&'a Apply<'a>),
    Traverse(&'a Traverse<'a>),
    /// A traversal whose panic counts only if its consumer reads that far.
    Lazy(&'a Expr<'a>),
    And(&'a Expr<'a>, &'a Expr<'a>),
    Or(&'a Expr<'a>, &'a Expr<'a>),
    /// A unidirectional term: `put` checks that it comes out as the view says.
    ReadOnly(&'a ReadOnly<'a>),
    /// A term that rises or falls with the number of this type at this place. `put` solves for that number.
    Solved(&'static Handler, &'a Place<'a>, TypeId, &'a Expr<'a>),
    Keyed(&'static Handler, &'a Keyed<'a>),
    /// A `let` of an optional text, which may have to take in the text that it was not found in.
    Lodging(&'static Handler, &'a Expr<'a>),
    /// The body of an arm that takes the first item of a list of this type, whose new items the hole makes.
    Step(&'static Handler, Hole, TypeId, &'a Expr<'a>),
    /// The body of the function with this index, which walks a list with a state that its conditions read. The
    /// hole is a waiver for the items that it hides.
    Stateful(&'static Handler, u32, Hole, &'a Expr<'a>),
}

/// What the library has to know of a program as a whole.
#[derive(Debug, Clone, Copy)]
pub struct Extras<'a> {
    /// The types of records that have a key, each with the path to it.
    pub keys: &'a [Key<'a>],
    /// Whether an edit may replace the data that it brings into view itself.
    pub waiver: Hole,
    pub upkeep: Option<&'a Upkeep<'a>>,
    pub parts: &'a Parts,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Key<'a>(pub TypeId, pub &'a [Step]);

/// The way back of a rarer term.
pub struct Handler(pub(super) for<'a> fn(&mut Machine<'a>, &'a Lifted<'a>, &Want<'a>) -> Outcome);

/// The view of a record that can move, and takes its hidden fields along.
#[derive(Debug, Clone, Copy)]
pub struct Keyed<'a> {
    pub view: Expr<'a>,
    pub record: Place<'a>,
    pub ty: TypeId,
    /// The field of `view`, a constructor, that identifies the record. Otherwise all of it does.
    pub key: Option<u32>,
    /// The user has named that field as the key, so another key is another record.
    pub is_declared: bool,
    /// Any way but the first leaves hidden fields where they are.
    pub in_place: Hole,
}

#[derive(Debug, Clone, Copy)]
pub struct ReadOnly<'a> {
    pub term: Expr<'a>,
    pub reads: &'a [Read<'a>],
    /// A [`Rewrite`].
    pub rewrite: Hole,
    /// The same term in each form that runs backwards.
    pub ways_back: &'a [Expr<'a>],
    /// Completes "the view ..." when the term comes out differently.
    pub refusal: &'a str,
}

/// A primitive lens.
#[derive(Debug, Clone, Copy)]
pub struct Apply<'a> {
    pub primitive: &'static Primitive,
    pub operands: &'a [Expr<'a>],
    pub operand_types: &'a [TypeId],
    pub ty: TypeId,
    pub way: Hole,
    pub align: Hole,
    /// One for each new value that the primitive can call for.
    pub fresh: &'a [Hole],
}

#[derive(Debug, Clone, Copy)]
pub struct Traverse<'a> {
    pub walk: &'static Walk,
    /// The type of its result.
    pub ty: TypeId,
    pub list: Expr<'a>,
    pub list_type: TypeId,
    /// The type of the slot.
    pub item_type: TypeId,
    /// The first state of a scan.
    pub start: Option<&'a Expr<'a>>,
    /// The slot of the item.
    pub slot: u16,
    /// The list does not depend on the source.
    pub fixed: bool,
    pub body: Expr<'a>,
    /// The body can leave an item out.
    pub may_hide: bool,
    /// What the body reads from outside.
    pub captured: &'a [Read<'a>],
    /// The literals of the format in which it writes each item, if it does.
    pub separators: &'a [&'a str],
    /// A [`Align`].
    pub align: Hole,
    /// A [`Placement`].
    pub placement: Hole,
    /// A [`Resize`].
    pub resize: Hole,
    /// The seeds of a new item.
    pub fresh: Hole,
}

/// How a kind of traversal runs. Each is a `static` of its own, so a binary holds only those that it uses.
pub struct Walk {
    pub(crate) kind: Traversal,
    /// Takes the list, and whether an item may fail unnoticed.
    pub(super) get: for<'a> fn(&mut Machine<'a>, &'a Traverse<'a>, Value<'a>, bool) -> Outcome<Value<'a>>,
    pub(super) put: for<'a> fn(&mut Machine<'a>, &'a Traverse<'a>, &Want<'a>) -> Outcome,
}

impl<'a> Traverse<'a> {
    #[inline]
    pub fn kind(&self) -> Traversal {
        self.walk.kind
    }

    /// The scan whose pairs the body takes, if it does.
    #[inline]
    pub(crate) fn scan(&'a self) -> Option<&'a Self> {
        match self.list {
            _ if self.kind() == Traversal::Scan => Some(self),
            Expr::Lift(Lifted::Traverse(inner)) | Expr::Shared(_, &Expr::Lift(Lifted::Traverse(inner))) => {
                inner.start.map(|_| inner)
            }
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Traversal {
    FilterMap,
    /// The lists show nothing of their owners, so an item can move from one to another.
    Flatten,
    /// Each list speaks of its owner, so the owner moves with it.
    FlatMap,
    FindMap,
    TakeWhile,
    SkipWhile,
    SortByKey,
    /// Pairs each item with the state before it. The body takes that pair, and gives the next state or, to
    /// stop after this item, `None`. No edit writes to the state.
    Scan,
}

/// How hidden fields change with an edit.
#[derive(Debug, Clone, Copy)]
pub struct Upkeep<'a> {
    pub pass: &'static Pass,
    pub source: TypeId,
    /// The name of the field that identifies an item.
    pub key: &'a str,
    /// In the order in which they apply to one record.
    pub rules: &'a [Rule<'a>],
}

/// The value of one field of each record of a type. It never reads that field of the record itself.
#[derive(Debug, Clone, Copy)]
pub struct Rule<'a> {
    pub record: TypeId,
    pub field: u32,
    /// The records that it applies to.
    pub fates: &'a [Fate],
    /// A term over the record's surroundings, and then the fixed arguments.
    pub term: Expr<'a>,
    /// It reads `greatest` or `added`, which take a pass over a list.
    pub reads_lists: bool,
}

/// Runs the rules. It is a `static`, so that a binary holds it only if some lens has one.
pub struct Pass(pub(super) Keep);

type Keep = for<'a> fn(&mut Machine<'a>, &'a Upkeep<'a>, &[Value<'a>], [Value<'a>; 2]) -> Outcome<Value<'a>>;

/// What an edit has done to a record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    New,
    Edited,
    /// Only what lies around it has changed.
    Same,
}

impl<'a> Program<'a> {
    /// The parameters that make up `source`, with their types.
    pub(crate) fn source_parts(&self, source: Value<'a>) -> Vec<(Value<'a>, TypeId)> {
        let params = self.functions[0].params.iter().zip(self.fixed);
        match &params.filter(|(_, is_fixed)| !**is_fixed).map(|(param, _)| param.ty).collect::<Vec<_>>()[..] {
            [only] => vec![(source, *only)],
            types => source.fields().iter().copied().zip(types.iter().copied()).collect(),
        }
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
        let own = self.library.keys.iter().find(|key| key.0 == ty).map(|key| key.1.to_vec());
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
}
