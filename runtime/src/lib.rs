//! The HOBiT evaluator behind synbit's lenses.
//!
//! Only [`Lens`], [`Then`], [`Error`] and [`ErrorKind`] are stable, and `synbit` re-exports them. The rest
//! serves generated code and the search, and changes between any two versions.

mod arena;
mod bound;
#[doc(hidden)]
pub mod codec;
mod error;
mod hidden;
#[doc(hidden)]
pub mod judge;
mod lens;
mod lists;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod primitives;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod value;

#[doc(hidden)]
pub use arena::Arena;
#[doc(hidden)]
pub use bound::Bound;
pub use error::{Error, ErrorKind};
pub use lens::{Lens, Then};

const STACK_MARGIN: usize = 256 << 10;
const STACK_SEGMENT: usize = 8 << 20;

/// Runs `work`, on a new stack segment if this one is nearly full.
#[doc(hidden)]
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_MARGIN, STACK_SEGMENT, work)
}

/// Runs `work`, which passes values of the type `T` around, with stack to spare if those are large.
#[doc(hidden)]
#[inline]
pub fn with_room_for<T, R>(work: impl FnOnce() -> R) -> R {
    /// A debug build keeps a copy for each move.
    const COPIES: usize = 32;
    const SMALL: usize = 1 << 10;
    if size_of::<T>() <= SMALL {
        return work();
    }
    let margin = size_of::<T>().saturating_mul(COPIES).saturating_add(STACK_MARGIN);
    stacker::maybe_grow(margin, margin.saturating_add(STACK_SEGMENT), || apart(work))
}

/// Keeps the frame of `work` out of its caller's, which has yet to find the room.
#[inline(never)]
fn apart<R>(work: impl FnOnce() -> R) -> R {
    work()
}
