//! The plain function, as the judge of what the evaluator computes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::codec::Encoder;
use super::source::Source;
use crate::core::value::Value;
use crate::error::{Error, ErrorKind};
use crate::memory::{Arena, with_thread_stack};

/// Calls the plain function on the fixed arguments and a source, and shows the result to the hearing.
pub type Call<F, S> = fn(&F, &S, Hearing<'_>) -> Option<()>;

pub struct Judge<F, S> {
    pub call: Call<F, S>,
    pub trust: Trust,
}

#[derive(Clone, Copy)]
pub struct Trust {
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

/// Gives `read` the function's view of `source`.
pub(super) fn ask(source: &dyn Source, read: &mut dyn FnMut(Value<'_>)) -> Result<(), Error> {
    with_thread_stack(|| plainly(|| source.show(Hearing(read))))
}

/// The result of a `call` of the plain function. A tame one may still run the user's `Clone`, or a name that the macro
/// has guessed at.
#[inline]
pub fn plainly<V>(call: impl FnOnce() -> Option<V>) -> Result<V, Error> {
    match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Some(view)) => Ok(view),
        _ => Err(panicked()),
    }
}

#[cold]
fn panicked() -> Error {
    Error::new(ErrorKind::Panicked, None, "the function panicked".into())
}

pub(crate) fn misread() -> Error {
    let message = "the lens reads its function differently from rustc; look for a trait or a name from outside \
                   the `bx!` block that stands in for one of std";
    Error::new(ErrorKind::Refused, None, message.into())
}
