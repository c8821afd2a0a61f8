//! The HOBiT evaluator behind synbit's lenses.
//!
//! Only [`Lens`], [`Then`], [`After`], [`Error`] and [`ErrorKind`] are stable, and `synbit` re-exports them. The rest
//! serves generated code and the search, and changes between any two versions.

// Each layer uses only those that are listed before it: `memory`, `error`, `core`, `library`, `lens`.
mod core;
mod error;
mod lens;
mod library;
mod memory;

pub use error::{Error, ErrorKind};
pub use lens::{After, Lens, Then};
#[doc(hidden)]
pub use lens::{Bound, InPlace, Review, Shape, applied, codec, helper, judge, spelling};
#[doc(hidden)]
pub use library::{Evaluator, UsualEdit, closing_mark, primitives, traversals, upkeep, usual_edits};
/// The names from which generated code builds its `static`.
#[doc(hidden)]
pub mod program {
    pub use crate::library::access::{Access, GUARD, Guard};
    pub use crate::library::handlers::*;
    pub use crate::library::terms::*;
    pub use crate::library::upkeep::PASS;
}
#[doc(hidden)]
pub use memory::{Arena, with_room, with_room_for, with_stack};

#[doc(hidden)]
pub use crate::core::{Birth, Limits, Observer, value};
