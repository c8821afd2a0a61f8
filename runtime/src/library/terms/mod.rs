//! Programs with the library's terms in them: the macro writes them as static data, and the evaluator reads them.

mod lifted;
mod parts;
mod program;
mod rules;
mod ways;

/// For generated code, which can rely on no name in the user's scope.
pub use Option::{None, Some};
pub use lifted::*;
pub use parts::Parts;
pub use program::*;
pub use rules::*;
pub use ways::*;

pub use crate::core::program::{Constant, Demand, Hole, Param, Place, Test, Use};
pub use crate::core::types::*;
