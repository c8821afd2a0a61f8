//! The rules by which hidden fields change with an edit.

use super::lifted::{Expr, Machine};
use crate::core::Outcome;
use crate::core::types::TypeId;
use crate::core::value::Value;

/// All the rules of a program.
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
