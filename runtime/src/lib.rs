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

/// Runs `work`, on a new stack segment if this one is nearly full.
#[doc(hidden)]
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 8 << 20, work)
}
