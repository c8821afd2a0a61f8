//! The terms that the library adds to the core's.

use crate::core::program::{Hole, Place};
use crate::core::types::{Step, TypeId};
use crate::core::value::Value;
use crate::core::{Outcome, Want, program as core};
use crate::library::primitives::Primitive;

macro_rules! with_lifted_terms {
    ($($name:ident),*) => {$(pub type $name<'a> = core::$name<'a, Lifted<'a>>;)*};
}

with_lifted_terms!(Function, Expr, Let, Case, Arm, Read, Filling, Seed);

pub(in crate::library) type Machine<'a> = crate::core::Machine<'a, Lifted<'a>>;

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
    /// A term whose way back begins or ends with a step of the handler's.
    Wrapped(&'static Handler, &'a Expr<'a>),
    /// The body of an arm that takes the first item of a list of this type, whose new items the hole makes.
    Step(&'static Handler, Hole, TypeId, &'a Expr<'a>),
    /// The body of the function with this index, which walks a list with a state that its conditions read.
    Stateful(&'static Handler, u32, &'a Expr<'a>),
}

/// The way back of a rarer term.
pub struct Handler(pub(in crate::library) for<'a> fn(&mut Machine<'a>, &'a Lifted<'a>, &Want<'a>) -> Outcome);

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
    /// A [`super::Rewrite`].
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
    /// The field of each item, or the part between those literals, that only numbers it.
    pub counter: Option<u32>,
    /// The path to the key of each item, if that lies deeper than in a field of its own.
    pub nested_key: &'a [Step],
    /// An [`super::Align`].
    pub align: Hole,
    /// A [`super::Placement`].
    pub placement: Hole,
    /// A [`super::Resize`].
    pub resize: Hole,
    /// The seeds of a new item.
    pub fresh: Hole,
}

/// How a kind of traversal runs. Each is a `static` of its own, so a binary holds only those that it uses.
pub struct Walk {
    pub(crate) kind: Traversal,
    /// Takes the list, and whether an item may fail unnoticed.
    pub(in crate::library) get:
        for<'a> fn(&mut Machine<'a>, &'a Traverse<'a>, Value<'a>, bool) -> Outcome<Value<'a>>,
    pub(in crate::library) put: for<'a> fn(&mut Machine<'a>, &'a Traverse<'a>, &Want<'a>) -> Outcome,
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
