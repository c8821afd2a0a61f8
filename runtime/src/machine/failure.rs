//! Failures. `put` meets many that it recovers from, so they cost nothing until one becomes an `Error`.

use std::fmt::Write;

use super::Machine;
use crate::program::{Step, Type};
use crate::value::Value;
use crate::{Arena, Error, ErrorKind};

/// Says that [`Machine::failure`] tells what went wrong.
#[derive(Debug)]
pub(crate) struct Fail;

pub(crate) type Outcome<T = ()> = Result<T, Fail>;

#[derive(Clone, Copy)]
pub(crate) struct Failure<'a> {
    pub kind: ErrorKind,
    pub at: Option<At<'a>>,
    pub reason: &'a str,
    /// A second place, which follows the reason.
    pub rival: Option<At<'a>>,
    /// The hidden value that the attempt would have lost.
    pub lost: Option<&'a Value<'a>>,
    /// No other attempt may follow.
    pub fatal: bool,
}

impl Default for Failure<'_> {
    fn default() -> Self {
        Self { kind: ErrorKind::Refused, at: None, reason: "", rival: None, lost: None, fatal: false }
    }
}

/// A place in the user's view.
#[derive(Clone, Copy)]
pub struct At<'a> {
    parent: Option<&'a At<'a>>,
    hop: Hop,
}

#[derive(Clone, Copy)]
enum Hop {
    /// The parent itself; a list whose item `i` is the parent's item `i + shift`.
    Shifted(i32),
    /// A value computed from the parent, whose parts are no places of the view.
    Derived,
    Field(u16, u16),
    Item(u32),
}

impl<'a> At<'a> {
    pub(crate) const VIEW: Self = Self { parent: None, hop: Hop::Shifted(0) };

    pub(crate) fn field(self, tag: u32, index: usize, arena: &'a Arena) -> Self {
        self.then(Hop::Field(tag as u16, index as u16), arena)
    }

    pub(crate) fn item(self, index: usize, arena: &'a Arena) -> Self {
        let Hop::Shifted(shift) = self.hop else { return self.then(Hop::Item(index as u32), arena) };
        Self { hop: u32::try_from(index as i64 + i64::from(shift)).map_or(Hop::Derived, Hop::Item), ..self }
    }

    pub(crate) fn shifted(self, by: isize, arena: &'a Arena) -> Self {
        match self.hop {
            Hop::Shifted(shift) => Self { hop: Hop::Shifted(shift.wrapping_add(by as i32)), ..self },
            _ => self.then(Hop::Shifted(by as i32), arena),
        }
    }

    pub(crate) fn derived(self, arena: &'a Arena) -> Self {
        self.then(Hop::Derived, arena)
    }

    /// The record that this place is a field of.
    pub(crate) fn enclosing(self) -> Self {
        match (self.hop, self.parent) {
            (Hop::Derived, Some(parent)) => parent.enclosing(),
            (Hop::Field(..), _) => Self { hop: Hop::Derived, ..self },
            _ => self,
        }
    }

    #[inline]
    fn then(self, hop: Hop, arena: &'a Arena) -> Self {
        match self.hop {
            Hop::Derived => self,
            Hop::Shifted(_) => Self { hop, ..self },
            _ => Self { parent: Some(arena.alloc(self)), hop },
        }
    }
}

impl<'a> Machine<'a> {
    /// Refuses the edit at `at`. The reason completes a sentence that starts with that place.
    #[cold]
    pub(crate) fn refuse(&mut self, at: At<'a>, reason: &'a str) -> Fail {
        self.failure = Failure { at: Some(at), reason, ..Failure::default() };
        Fail
    }

    #[cold]
    pub(crate) fn panicked(&mut self, message: &'a str) -> Fail {
        self.failure = Failure { kind: ErrorKind::Panicked, reason: message, ..Failure::default() };
        Fail
    }

    #[cold]
    pub(super) fn over_limit(&mut self, limit: usize, unit: &str) -> Fail {
        let reason = self.arena.alloc_str(&format!("the lens passed its limit of {limit} {unit}"));
        self.failure = Failure { kind: ErrorKind::Limit, reason, fatal: true, ..Failure::default() };
        Fail
    }

    /// Turns a failure that nothing can recover from into `Err`, and any other into `None`.
    #[inline]
    pub(crate) fn optional<T>(&self, outcome: Outcome<T>) -> Outcome<Option<T>> {
        match outcome {
            Err(Fail) if self.failure.fatal => Err(Fail),
            outcome => Ok(outcome.ok()),
        }
    }

    pub(super) fn error(&self) -> Error {
        let Failure { kind, at, reason, rival, .. } = self.failure;
        let message = match (kind, rival) {
            (ErrorKind::Panicked, _) => format!("the function panics: {reason}"),
            (_, Some(rival)) => format!("{reason} {}, which shows the same data", self.describe(rival)),
            _ => reason.to_owned(),
        };
        Error::new(kind, at.map(|at| self.describe(at)), message)
    }

    /// The place as Rust would write it. The content of a `Some` goes by the place of its `Option`.
    pub(super) fn describe(&self, at: At<'a>) -> String {
        let hops: Vec<Hop> = std::iter::successors(Some(&at), |at| at.parent).map(|at| at.hop).collect();
        let (mut text, mut ty) = (String::from("view"), self.program.functions[0].result);
        for hop in hops.into_iter().rev() {
            let step = match (hop, self.program.ty(ty)) {
                (Hop::Item(index), Type::List(_)) => {
                    let _ = write!(text, "[{index}]");
                    Step::Item(index)
                }
                (Hop::Field(tag, index), data @ Type::Data(_, _, variants)) => {
                    match data.fields(tag.into()) {
                        [("0", _)] if variants.len() > 1 => {}
                        fields => {
                            text.extend(fields.get(usize::from(index)).map(|field| format!(".{}", field.0)))
                        }
                    }
                    Step::Field(tag.into(), index.into())
                }
                _ => continue,
            };
            ty = self.program.part_type(ty, step);
        }
        text
    }
}
