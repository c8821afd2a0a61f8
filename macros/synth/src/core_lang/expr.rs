//! Functions, expressions and patterns.

use super::TypeId;

/// An index into the task's functions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub usize);

/// A variable's identity. A binder hides an outer binder of the same id, so expressions can be copied.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub usize);

/// A variable, where it is bound.
#[derive(Debug, Clone, PartialEq)]
pub struct Variable {
    /// Its identity.
    pub id: VarId,
    /// The name that `HOBIT` shows.
    pub name: String,
    /// Its type.
    pub ty: TypeId,
}

/// One instance of a function; a `const` is a function without parameters.
#[derive(Debug, Clone, PartialEq)]
pub struct Function {
    /// The name that `HOBIT` shows.
    pub name: String,
    /// Its parameters.
    pub params: Vec<Variable>,
    /// Its body.
    pub body: Expr,
    /// Where it comes from.
    pub role: Role,
}

/// Where a function comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The user wrote it, or it is derived from what they wrote.
    Written,
    /// A `for` loop or a `fold`. Its first parameter is the list, and the others are the loop's variables.
    Loop,
    /// A loop without a list of its own. Its parameters are the loop's variables.
    While,
    /// A loop that also runs as a traversal, which panics wherever this does.
    Rerun,
}

/// A typed expression.
#[derive(Debug, Clone, PartialEq)]
pub struct Expr {
    /// What it does.
    pub kind: ExprKind,
    /// The type of its value.
    pub ty: TypeId,
}

/// The forms of an expression.
#[derive(Debug, Clone, PartialEq)]
pub enum ExprKind {
    /// A constant without parts.
    Literal(Literal),
    /// A variable.
    Var(VarId),
    /// A field of a tuple or a struct.
    Field(Box<Expr>, usize),
    /// A constructor, by its tag, with all its fields.
    Construct(u32, Vec<Expr>),
    /// A list of these items.
    List(Vec<Expr>),
    /// `let variable = bound; body`.
    Let(Variable, Box<Expr>, Box<Expr>),
    /// `match`, and so also `if`, `if let`, `let else`, `?` and a destructuring `let`.
    Match(Box<Expr>, Vec<Arm>),
    /// A call.
    Call(FunctionId, Vec<Expr>),
    /// An entry of [`synbit_runtime::primitives`], by its name.
    Primitive(&'static str, Vec<Expr>),
    /// A traversal of a list (first), which binds each item to the variable in a body (second).
    Traverse(Traversal, Box<Expr>, Variable, Box<Expr>),
    /// `a && b`.
    And(Box<Expr>, Box<Expr>),
    /// `a || b`.
    Or(Box<Expr>, Box<Expr>),
    /// A value that `put` checks and does not run backwards.
    ReadOnly(Box<Expr>),
    /// An iterator whose consumer may stop early: an item past that point may panic unnoticed.
    Lazy(Box<Expr>),
    /// `panic!`, with its message.
    Panic(String),
}

/// What a traversal does with the values of its body.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Traversal {
    /// The body is an `Option`; the result lists what is in each `Some`. This is `map` and `filter` too.
    FilterMap,
    /// The body is a list; the result is all of them in a row.
    FlatMap,
    /// The body is an `Option`; the result is the first `Some`.
    FindMap,
    /// The body is a `bool`; the result is the items before the first `false`.
    TakeWhile,
    /// The body is a `bool`; the result is the items from the first `false` on.
    SkipWhile,
    /// The body is a key; the result is the items in its order, ties as they were.
    SortByKey,
    /// The operand is a pair of a list and a first state, and the variable a pair of a state and an item. The
    /// body is the next state, or `None` to stop after this item. The result lists those pairs.
    Scan,
}

/// A constant without parts. A `bool` is a constructor.
#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    /// An integer, or a `char` by its code point.
    Int(i128),
    /// A `u128` above `i128::MAX`.
    Huge(u128),
    /// A float; an `f32` is rounded to that type first.
    Float(f64),
    /// A string.
    Text(String),
    /// An index into the task's opaque expressions.
    Opaque(usize),
}

/// An arm of a `match`.
#[derive(Debug, Clone, PartialEq)]
pub struct Arm {
    /// What the scrutinee has to look like.
    pub pattern: Pattern,
    /// What else has to hold.
    pub guard: Option<Expr>,
    /// The result.
    pub body: Expr,
    /// `#[with(|view| ..)]`.
    pub with: Option<WrittenHole>,
    /// `#[by(|source, view| ..)]`.
    pub by: Option<WrittenHole>,
    /// The user wrote it, and it does not stem from a std method.
    pub is_written: bool,
}

/// A hand-written closure on an arm. It sees the variables around the `match`, and not the arm's.
#[derive(Debug, Clone, PartialEq)]
pub struct WrittenHole {
    /// Tells it from the others of the task.
    pub id: usize,
    /// `[view]` or `[source, view]`.
    pub params: Vec<Variable>,
    /// A `bool`, or a new scrutinee.
    pub body: Expr,
}

/// A pattern. The macro expands an or-pattern into one arm an alternative.
#[derive(Debug, Clone, PartialEq)]
pub enum Pattern {
    /// `_`.
    Any,
    /// `name @ pattern`; a plain `name` has [`Pattern::Any`] there.
    Bind(Variable, Box<Pattern>),
    /// A constant.
    Literal(Literal),
    /// Integers or `char`s, with both ends included.
    Range(i128, i128),
    /// A constructor, by its tag, with all its fields.
    Construct(u32, Vec<Pattern>),
    /// `[front.., rest @ .., back..]`. Without a `rest`, `back` is empty.
    List {
        /// The first items.
        front: Vec<Pattern>,
        /// The items between, as a list.
        rest: Option<Box<Pattern>>,
        /// The last items.
        back: Vec<Pattern>,
    },
}
