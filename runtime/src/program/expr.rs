//! Terms. Each runs forwards; all but the constants and [`Expr::ReadOnly`] also run backwards.

use super::{Hole, TypeId};
use crate::primitives::Primitive;

#[derive(Debug, Clone, Copy)]
pub enum Expr<'a> {
    Constant(Constant<'a>),
    Place(Place<'a>),
    /// A tag, the fields, and the order in which `put` visits them.
    Construct(u32, &'a [Expr<'a>], &'a [u32]),
    /// These items, before another list if there is one.
    List(&'a [Expr<'a>], Option<&'a Expr<'a>>),
    Let(&'a Let<'a>),
    Case(&'a Case<'a>),
    Call(u32, &'a [Expr<'a>]),
    Apply(&'a Apply<'a>),
    Traverse(&'a Traverse<'a>),
    /// A lifted unidirectional term: `put` checks that it comes out as the view says.
    ReadOnly(&'a ReadOnly<'a>),
    /// A term whose parts meet in these places. If `put` changes one, it checks the whole term again.
    Shared(&'a [Place<'a>], &'a Expr<'a>),
    Keyed(&'a Keyed<'a>),
    And(&'a Expr<'a>, &'a Expr<'a>),
    Or(&'a Expr<'a>, &'a Expr<'a>),
    /// A traversal whose panic counts only if its consumer reads that far.
    Lazy(&'a Expr<'a>),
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
    /// An index into [`super::Program::opaques`].
    Opaque(u32),
}

/// A part of a variable: a slot of the frame, and a path into its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place<'a>(pub u16, pub &'a [Step]);

impl Place<'_> {
    /// The slot by which a filling reads the view.
    pub const VIEW: u16 = u16::MAX;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// A tag and the index of a field.
    Field(u32, u32),
    Item(u32),
    /// 0 is the last item.
    ItemFromEnd(u32),
    /// The list without this many items in front and this many at the end.
    Between(u32, u32),
}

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
pub struct Let<'a> {
    pub slot: u16,
    pub ty: TypeId,
    /// The bound value does not depend on the source.
    pub fixed: bool,
    pub bound: Expr<'a>,
    pub body: Expr<'a>,
}

/// A bidirectional `case`. Its patterns are compiled to tests on places.
#[derive(Debug, Clone, Copy)]
pub struct Case<'a> {
    /// A place, or a tuple of them.
    pub scrutinee: Expr<'a>,
    /// Those places hold the value of a term, and not a part of a parameter or an item.
    pub is_on_computed_value: bool,
    pub arms: &'a [Arm<'a>],
    /// The arms in the order that a switch tries them.
    pub order: &'a [u32],
    /// What the tests read; a switch may renew these to get past an earlier arm.
    pub tested: &'a [Read<'a>],
    /// What the guards read.
    pub guarded: &'a [Read<'a>],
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
pub struct Arm<'a> {
    /// A whole comes before its parts.
    pub tests: &'a [Test<'a>],
    pub guard: Option<&'a Expr<'a>>,
    pub body: Expr<'a>,
    /// The body calls a function, so it may recurse.
    pub calls: bool,
    /// It does recurse.
    pub recurses: bool,
    /// Its result shows nothing of the first item of the list that the arms take apart, and does not count it.
    pub hides_first: bool,
    /// The exit condition, beyond the shape of the body.
    pub with: Hole,
    /// The reconciler: a [`super::Reconcile`], or a term for the new scrutinee.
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
pub struct Read<'a> {
    pub place: Place<'a>,
    pub ty: TypeId,
    pub candidates: &'a [Expr<'a>],
    /// The seeds of the value, where a filling allows `put` to replace it.
    pub fresh: Hole,
}

#[derive(Debug, Clone, Copy)]
pub struct ReadOnly<'a> {
    pub term: Expr<'a>,
    pub reads: &'a [Read<'a>],
    /// Any way but the first lets `put` replace what the term reads.
    pub rewrite: Hole,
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
    pub kind: Traversal,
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
    /// A [`super::Align`].
    pub align: Hole,
    /// A [`super::Placement`].
    pub placement: Hole,
    /// A [`super::Resize`].
    pub resize: Hole,
    /// The seeds of a new item.
    pub fresh: Hole,
}

impl<'a> Traverse<'a> {
    /// The scan whose pairs the body takes, if it does.
    #[inline]
    pub(crate) fn scan(&'a self) -> Option<&'a Self> {
        match self.list {
            _ if self.kind == Traversal::Scan => Some(self),
            Expr::Traverse(inner) | Expr::Shared(_, &Expr::Traverse(inner)) => inner.start.map(|_| inner),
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
