//! The plain function, as the judge of what the evaluator computes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::codec::Encoder;
use crate::core::value::Value;
use crate::error::{Error, ErrorKind};
use crate::memory::{Arena, with_thread_stack};

pub struct Judge<F, S> {
    /// Calls the plain function on the fixed arguments and a source, and shows the result to the hearing.
    pub call: fn(&F, &S, Hearing<'_>) -> Option<()>,
    /// The macro has guessed at a name, so the evaluator may be running another function.
    pub is_needed: bool,
    /// The function can neither panic nor make much more than it is given, so it needs no trial run.
    pub is_tame: bool,
}

impl<F, S> Clone for Judge<F, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F, S> Copy for Judge<F, S> {}

/// Takes the result of the plain function, which may borrow from its arguments.
pub struct Hearing<'h>(&'h mut dyn FnMut(Value<'_>));

impl Hearing<'_> {
    pub fn show<R>(
        self,
        result: &R,
        encode: impl for<'a> FnOnce(&'a R, &Encoder<'a>) -> Value<'a>,
    ) -> Option<()> {
        let arena = Arena::new();
        (self.0)(encode(result, &Encoder::new(&arena)));
        Some(())
    }
}

impl<F, S> Judge<F, S> {
    /// What `read` makes of the function's view of `source`.
    pub(crate) fn ask<T>(&self, fixed: &F, source: &S, read: impl Fn(Value<'_>) -> T) -> Result<T, Error> {
        let mut answer = None;
        let call = || (self.call)(fixed, source, Hearing(&mut |view| answer = Some(read(view))));
        with_thread_stack(|| catch_unwind(AssertUnwindSafe(call)).ok())
            .and(answer)
            .ok_or_else(|| Error::new(ErrorKind::Panicked, None, "the function panicked".into()))
    }
}

pub(crate) fn misread() -> Error {
    let message = "the lens reads its function differently from rustc; look for a trait or a name from outside \
                   the `bx!` block that stands in for one of std";
    Error::new(ErrorKind::Refused, None, message.into())
}
