//! Failures. `put` meets many that it recovers from, so they cost nothing until one becomes an `Error`.

use super::Machine;
use crate::core::Library;
use crate::core::value::{At, Value};
use crate::error::{Error, ErrorKind};

/// Says that [`Machine::failure`] tells what went wrong.
#[derive(Debug)]
pub struct Fail;

pub type Outcome<T = ()> = Result<T, Fail>;

#[derive(Clone, Copy)]
pub struct Failure<'a> {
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

impl<'a, L: Library<'a>> Machine<'a, L> {
    /// Refuses the edit at `at`. The reason completes a sentence that starts with that place.
    #[cold]
    #[inline(never)]
    pub fn refuse(&mut self, at: At<'a>, reason: &'a str) -> Fail {
        self.failure = Failure { at: Some(at), reason, ..Failure::default() };
        Fail
    }

    #[cold]
    #[inline(never)]
    pub fn panicked(&mut self, message: &'a str) -> Fail {
        self.failure = Failure { kind: ErrorKind::Panicked, reason: message, ..Failure::default() };
        Fail
    }

    #[cold]
    pub fn over_limit(&mut self, limit: usize, unit: &str) -> Fail {
        let reason = self.arena.alloc_str(&format!("the lens passed its limit of {limit} {unit}"));
        self.failure = Failure { kind: ErrorKind::Limit, reason, fatal: true, ..Failure::default() };
        Fail
    }

    /// Turns a failure that nothing can recover from into `Err`, and any other into `None`.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn optional<T>(&self, outcome: Outcome<T>) -> Outcome<Option<T>> {
        match outcome {
            Err(Fail) if self.failure.fatal => Err(Fail),
            outcome => Ok(outcome.ok()),
        }
    }

    pub fn error(&self) -> Error {
        let Failure { kind, at, reason, rival, .. } = self.failure;
        let message = match (kind, rival) {
            (ErrorKind::Panicked, _) => format!("the function panics: {reason}"),
            (_, Some(rival)) => {
                format!("{reason} {}, which shows the same data", rival.describe(self.program))
            }
            _ => reason.to_owned(),
        };
        Error::new(kind, at.map(|at| at.describe(self.program)), message)
    }

    /// Puts off the failure at hand, unless it is a limit. Only reading the mark that this gives is the failure.
    pub fn defer(&mut self) -> Outcome<Value<'a>> {
        if self.failure.fatal {
            return Err(Fail);
        }
        self.deferred = Some(self.arena.alloc(self.failure));
        Ok(Value::FAILED)
    }

    /// Fails as the item would have, if `item` is a mark.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn pull(&mut self, item: Value<'a>) -> Outcome {
        if item.is_mark() { Err(self.resume(item)) } else { Ok(()) }
    }

    /// Reads the first `count` items of `list`.
    pub fn pull_items(&mut self, list: Value<'a>, count: usize) -> Outcome {
        list.iter().take(count).try_for_each(|item| self.pull(item))
    }

    #[cold]
    fn resume(&mut self, mark: Value<'a>) -> Fail {
        let Some(failure) = self.deferred.filter(|_| !mark.is_cut()) else { return self.out_of_memory() };
        self.failure = *failure;
        Fail
    }
}
