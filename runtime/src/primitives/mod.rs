//! Primitive lenses: HOBiT's `lift`. One entry holds a function and its ways back.

mod arithmetic;
mod characters;
mod cuts;
mod delimited;
mod formatting;
mod lists;
mod numbers;
mod operation;
mod sequences;
mod text;

pub use characters::*;
pub use cuts::*;
pub use delimited::*;
pub use formatting::*;
pub use lists::*;
pub use numbers::*;
pub use operation::Operation;
pub use sequences::*;
pub use text::*;

use crate::Arena;
use crate::machine::{Outcome, Want};
use crate::program::{Apply, Program, Type};
use crate::value::Value;

type Get = for<'a> fn(&Operands<'_, 'a>) -> Result<Value<'a>, Fault>;
type Put = for<'a> fn(&mut Operation<'_, 'a>, Want<'a>) -> Outcome;

pub struct Primitive {
    /// The name of its `static`.
    pub name: &'static str,
    pub(crate) get: Get,
    put: Option<Put>,
    /// What each filling of its `way` hole does. The first is the default.
    pub ways: &'static [&'static str],
    /// The new values that it can call for.
    pub fresh: &'static [&'static str],
    /// It pairs the items of its old and new results.
    pub aligns: bool,
    /// `get` can fail.
    pub is_partial: bool,
    pub shows: Shows,
    pub(crate) pull: Pull,
}

/// Which items a primitive asks an iterator for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pull {
    All,
    /// Those up to the one that it gives.
    Through,
    Last,
    /// None, as it only counts them.
    Length,
    /// The rest are adapters, which ask only when they are asked.
    Passes,
    Skips,
    Stops,
}

impl Pull {
    pub(crate) fn is_adapter(self) -> bool {
        matches!(self, Self::Passes | Self::Skips | Self::Stops)
    }
}

/// How much of its operands the result of a primitive shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shows {
    /// All that a user would call their content. Padding and separators do not count.
    All,
    Part,
    /// The pieces of a text, or nothing if it is `None`. Its `way` is a waiver.
    Pieces,
}

impl Primitive {
    const fn reading(get: Get) -> Self {
        Self {
            name: "",
            get,
            put: None,
            ways: &[],
            fresh: &[],
            aligns: false,
            is_partial: false,
            shows: Shows::All,
            pull: Pull::All,
        }
    }

    const fn lens(get: Get, put: Put) -> Self {
        Self { put: Some(put), ..Self::reading(get) }
    }

    const fn ways(self, ways: &'static [&'static str]) -> Self {
        Self { ways, ..self }
    }

    const fn fresh(self, fresh: &'static [&'static str]) -> Self {
        Self { fresh, ..self }
    }

    const fn aligning(self) -> Self {
        Self { aligns: true, ..self }
    }

    const fn partial(self) -> Self {
        Self { is_partial: true, ..self }
    }

    const fn showing(self, shows: Shows) -> Self {
        Self { shows, ..self }
    }

    const fn pulling(self, pull: Pull) -> Self {
        Self { pull, ..self }
    }

    pub fn is_read_only(&self) -> bool {
        self.put.is_none()
    }

    /// The entry of this name, in either case.
    pub fn named(name: &str) -> Option<&'static Self> {
        let tables = [NUMBERS, LISTS, SEQUENCES, TEXT, CUTS, DELIMITED, FORMATTING, CHARACTERS];
        tables.into_iter().flatten().copied().find(|entry| entry.name.eq_ignore_ascii_case(name))
    }
}

impl std::fmt::Debug for Primitive {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name)
    }
}

/// Makes each entry a `static` of its own, so that a binary holds only those that its lenses use.
macro_rules! table {
    ($table:ident: $($(#[$doc:meta])* $name:ident = $entry:expr;)*) => {
        $($(#[$doc])* pub static $name: Primitive = Primitive { name: stringify!($name), ..$entry };)*
        pub(super) static $table: &[&Primitive] = &[$(&$name),*];
    };
}
use table;

/// Why a primitive has no result.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Panic(&'static str),
    TooLarge,
    /// A range, from the first operand on, has more items than fit.
    LongRange,
}

/// What a primitive runs forwards on.
pub(crate) struct Operands<'o, 'a> {
    pub values: &'o [Value<'a>],
    pub apply: &'a Apply<'a>,
    pub program: &'a Program<'a>,
    pub arena: &'a Arena,
    /// The bytes that the result may take.
    pub room: usize,
}

impl<'a> Operands<'_, 'a> {
    fn result_type(&self) -> Type<'a> {
        self.program.ty(self.apply.ty)
    }

    fn operand_type(&self, index: usize) -> Type<'a> {
        self.program.ty(self.apply.operand_types[index])
    }

    fn content_type(&self) -> Type<'a> {
        content_type(self.program, self.apply)
    }

    fn int(&self, index: usize) -> Result<i128, Fault> {
        self.values[index].int().ok_or(arithmetic::OVERFLOW)
    }

    fn count(&self, index: usize) -> usize {
        count(self.values[index])
    }

    fn text(&self, index: usize) -> &'a str {
        self.values[index].text()
    }

    fn pattern(&self, index: usize) -> &'a str {
        pattern(self.values[index], self.arena)
    }

    fn items(&self, index: usize) -> Result<&'a [Value<'a>], Fault> {
        self.reserve(self.values[index].len(), size_of::<Value<'_>>())?;
        Ok(self.values[index].items(self.arena))
    }

    fn reserve(&self, count: usize, each: usize) -> Result<(), Fault> {
        if count.saturating_mul(each) < self.room { Ok(()) } else { Err(Fault::TooLarge) }
    }

    fn option(&self, content: Option<Value<'a>>) -> Result<Value<'a>, Fault> {
        Ok(Value::from_option(content, self.arena))
    }

    fn list(&self, items: impl Iterator<Item = Value<'a>>) -> Result<Value<'a>, Fault> {
        Ok(Value::list(&items.collect::<Vec<_>>(), self.arena))
    }

    fn string(&self, text: &str) -> Result<Value<'a>, Fault> {
        self.reserve(text.len(), 1)?;
        Ok(Value::Text(self.arena.alloc_str(text)))
    }
}

/// The type inside a result that is an `Option`.
fn content_type<'a>(program: &Program<'a>, apply: &Apply<'a>) -> Type<'a> {
    program.ty(program.part_type(apply.ty, crate::program::Step::Field(1, 0)))
}

pub(crate) fn count(value: Value<'_>) -> usize {
    value.int().and_then(|number| number.try_into().ok()).unwrap_or(usize::MAX)
}

/// A `char` or a string, as a string.
fn pattern<'a>(value: Value<'a>, arena: &'a Arena) -> &'a str {
    value.char().map_or(value.text(), |letter| arena.alloc_str(letter.encode_utf8(&mut [0; 4])))
}

fn flag<'a>(flag: bool) -> Result<Value<'a>, Fault> {
    Ok(Value::from_bool(flag))
}
