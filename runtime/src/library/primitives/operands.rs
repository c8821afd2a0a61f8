//! What a primitive runs forwards on.

use crate::core::value::Value;
use crate::library::Machine;
use crate::library::terms::{Apply, Program, Step, Type};
use crate::memory::Arena;

/// Why a primitive has no result.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Panic(&'static str),
    TooLarge,
    /// A range, from the first operand on, has more items than fit.
    LongRange,
}

pub(super) const OVERFLOW: Fault = Fault::Panic("arithmetic overflow, or division by zero");

pub(crate) struct Operands<'o, 'a> {
    pub values: &'o [Value<'a>],
    pub apply: &'a Apply<'a>,
    pub machine: &'o Machine<'a>,
    pub arena: &'a Arena,
}

impl<'a> Operands<'_, 'a> {
    pub fn result_type(&self) -> Type<'a> {
        self.machine.program.ty(self.apply.ty)
    }

    pub fn operand_type(&self, index: usize) -> Type<'a> {
        self.machine.program.ty(self.apply.operand_types[index])
    }

    pub fn content_type(&self) -> Type<'a> {
        content_type(self.machine.program, self.apply)
    }

    pub fn int(&self, index: usize) -> Result<i128, Fault> {
        self.values[index].int().ok_or(OVERFLOW)
    }

    pub fn count(&self, index: usize) -> usize {
        count(self.values[index])
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.values[index].text()
    }

    pub fn pattern(&self, index: usize) -> &'a str {
        pattern(self.values[index], self.arena)
    }

    /// A list that the primitive goes through. A rope can be far longer than the memory that it takes.
    pub fn walked(&self, index: usize) -> Result<Value<'a>, Fault> {
        self.reserve(self.values[index].len(), size_of::<Value<'_>>()).map(|()| self.values[index])
    }

    pub fn reserve(&self, count: usize, each: usize) -> Result<(), Fault> {
        if count.saturating_mul(each) < self.machine.room() { Ok(()) } else { Err(Fault::TooLarge) }
    }

    pub fn option(&self, content: Option<Value<'a>>) -> Result<Value<'a>, Fault> {
        Ok(Value::from_option(content, self.arena))
    }

    pub fn list(&self, items: impl Iterator<Item = Value<'a>>) -> Result<Value<'a>, Fault> {
        Ok(Value::collected(items, self.arena))
    }

    pub fn string(&self, text: &str) -> Result<Value<'a>, Fault> {
        self.reserve(text.len(), 1)?;
        Ok(Value::Text(self.arena.alloc_str(text)))
    }
}

/// The type inside a result that is an `Option`.
pub(super) fn content_type<'a>(program: &Program<'a>, apply: &Apply<'a>) -> Type<'a> {
    program.ty(program.part_type(apply.ty, Step::Field(1, 0)))
}

pub(crate) fn count(value: Value<'_>) -> usize {
    value.int().and_then(|number| number.try_into().ok()).unwrap_or(usize::MAX)
}

/// A `char` or a string, as a string.
pub(super) fn pattern<'a>(value: Value<'a>, arena: &'a Arena) -> &'a str {
    value.char().map_or(value.text(), |letter| arena.alloc_str(letter.encode_utf8(&mut [0; 4])))
}

pub(super) fn flag<'a>(flag: bool) -> Result<Value<'a>, Fault> {
    Ok(Value::from_bool(flag))
}
