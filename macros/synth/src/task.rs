//! What synthesis is asked, and what it answers.

use synbit_runtime::program::{Program, Step};

use crate::access::Access;
use crate::core_lang::{Expr, Function, FunctionId, TypeId, Types, Variable};

/// The field that identifies an item unless `key = ..` names another.
pub const DEFAULT_KEY: &str = "id";

/// One lens to synthesize.
#[derive(Debug, Clone)]
pub struct Task {
    /// The types that everything here refers to.
    pub types: Types,
    /// The `get`, what it and the examples call, and the components.
    pub functions: Vec<Function>,
    /// The `get`. Its parameters are in the order that the user wrote them.
    pub entry: FunctionId,
    /// For each of its parameters, whether it is `#[fixed]`.
    pub fixed: Vec<bool>,
    /// The one parameter that is not fixed, or else the tuple of them.
    pub source_type: TypeId,
    /// Constants and functions that the search may use in a hole.
    pub components: Vec<FunctionId>,
    /// The text of each opaque expression; equal texts are one entry.
    pub opaques: Vec<String>,
    /// The edits that the lens has to reproduce.
    pub examples: Vec<Example>,
    /// Each `#[on_new]` and `#[on_edit]`.
    pub rules: Vec<StatedRule>,
    /// What a client may write.
    pub access: Access,
    /// `key = ..`.
    pub key: Option<String>,
    /// `budget = ..`.
    pub budget: Option<u64>,
}

impl Task {
    /// The name of the field that identifies an item.
    pub(crate) fn key_name(&self) -> &str {
        self.key.as_deref().unwrap_or(DEFAULT_KEY)
    }
}

/// One `#[example]`. Under a generic `get`, each example has types of its own.
#[derive(Debug, Clone)]
pub struct Example {
    /// The values of the fixed parameters, in their order.
    pub fixed: Vec<Expr>,
    /// The source before the edit.
    pub source: Expr,
    /// The edited view; `None` if it is left to the function to give for `updated`.
    pub view: Option<Expr>,
    /// The type of that view.
    pub view_type: TypeId,
    /// The source after the edit; `None` if it is `rejected`.
    pub updated: Option<Expr>,
}

/// One `#[on_new]` or `#[on_edit]`.
#[derive(Debug, Clone)]
pub struct StatedRule {
    /// The type of the records that it is for.
    pub record: TypeId,
    /// Their variant; 0 for a struct.
    pub variant: u32,
    /// It is an `#[on_new]`.
    pub is_for_new: bool,
    /// `when = ..`.
    pub when: Option<RuleTerm>,
    /// What it sets, each by its path in the record.
    pub fields: Vec<(Vec<Step>, RuleTerm)>,
}

/// An expression in a stated rule.
#[derive(Debug, Clone)]
pub struct RuleTerm {
    /// A call of a function or of compiled code, with the variables of `reads` as its arguments.
    pub call: Expr,
    /// Each variable, with the slot of the record's surroundings and the field there that it stands for.
    pub reads: Vec<(Variable, u16, Option<Step>)>,
}

/// How synthesis ended.
#[derive(Debug)]
pub struct Outcome<'a> {
    /// How many fillings of holes were weighed.
    pub candidates: u64,
    /// The lens, or every reason that there is none.
    pub result: Result<Solution<'a>, Vec<Problem>>,
}

/// A synthesized lens.
#[derive(Debug)]
pub struct Solution<'a> {
    /// The program, with its holes filled.
    pub program: Program<'a>,
    /// The program as readable text.
    pub hobit: String,
    /// The task's opaque expressions that the program needs, in the order that it expects their values.
    pub opaques: Vec<usize>,
    /// If the examples reach compiled code, a program that gives their values, for a test to try them, and the
    /// opaque expressions that it needs.
    pub untried: Option<(Program<'a>, Vec<usize>)>,
    /// The ids of the hand-written holes that `put` can reach.
    pub heeded: Vec<usize>,
    /// What the plain function may do.
    pub conduct: crate::Conduct,
    /// What its author should know.
    pub warning: Option<Problem>,
}

/// A reason for the build to fail, or to warn.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    /// The tokens at fault.
    pub anchor: Anchor,
    /// One line that says what is wrong.
    pub message: String,
    /// Lines of detail.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: String,
}

/// The tokens that a problem points at. Examples go by their index.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    /// The name of the `get`.
    Function,
    /// The value of `key = ..`.
    Key,
    /// A path in one of the lists of [`Access::paths`].
    Path(usize, usize),
    /// A field that a stated rule sets.
    RuleField(usize, usize),
    /// A whole `#[example]`.
    Example(usize),
    /// An example's `source`.
    Source(usize),
    /// An example's `view`.
    View(usize),
    /// An example's `updated`.
    Updated(usize),
}
