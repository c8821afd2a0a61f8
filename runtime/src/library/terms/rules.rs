//! The rules by which hidden fields change with an edit.

use super::lifted::{Expr, Machine};
use crate::core::Outcome;
use crate::core::program::Place;
use crate::core::types::{Step, TypeId};
use crate::core::value::Value;

/// All the rules of a program.
#[derive(Debug, Clone, Copy)]
pub struct Upkeep<'a> {
    pub pass: &'static Pass,
    pub source: TypeId,
    /// Each in the order in which they apply to one record. The stated ones go first.
    pub stated: &'a [Stated<'a>],
    pub rules: &'a [Rule<'a>],
}

/// An `#[on_new]` or an `#[on_edit]`. It runs at most once for a record, as it may have an effect.
#[derive(Debug, Clone, Copy)]
pub struct Stated<'a> {
    pub record: TypeId,
    pub variant: u32,
    pub is_for_new: bool,
    pub when: Option<Expr<'a>>,
    pub fields: &'a [Assignment<'a>],
    /// The slots of a record's surroundings that it reads, each with its field.
    pub reads: &'a [Place<'a>],
    /// It reads what rules for the records within may change, and so runs after those.
    pub is_late: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Assignment<'a> {
    pub name: &'a str,
    pub path: &'a [Step],
    pub term: Expr<'a>,
}

/// The slots of a record's surroundings. The fixed arguments follow them.
pub mod slots {
    pub const NEW: u16 = 0;
    pub const OLD: u16 = 1;
    pub const INDEX: u16 = 2;
    pub const PREVIOUS: u16 = 3;
    pub const GREATEST: u16 = 4;
    pub const PARENT: u16 = 5;
    pub const OLD_PARENT: u16 = 6;
    pub const ADDED: u16 = 7;
    pub const NAMES: [&str; 10] = [
        "new",
        "old",
        "index",
        "previous",
        "greatest",
        "parent",
        "old_parent",
        "added",
        "added_before",
        "is_alone",
    ];
}

/// A learned rule: the value of one field of each record of a type.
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
    /// It reads the whole record, and so may run only once.
    pub is_late: bool,
}

/// Runs the rules. It is a `static`, so that a binary holds it only if some lens has one.
pub struct Pass(pub(in crate::library) Keep);

type Keep = for<'a> fn(&mut Machine<'a>, &'a Upkeep<'a>, &[Value<'a>], [Value<'a>; 2]) -> Outcome<Value<'a>>;

/// What an edit has done to a record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    New,
    Edited,
    /// Only what lies around it has changed.
    Same,
}
