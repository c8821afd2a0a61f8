//! HOBiT: a program and values go in, and a view or an updated source comes out.
//!
//! The core knows variables, constructors, calls and `case`. Every other term is of a type that implements
//! [`Library`], which is all that it asks of the layer above.

mod machine;
mod observer;
pub mod program;
pub mod types;
pub mod value;
mod want;

pub use machine::{
    Calls, Fail, Failure, FirstFailure, IMPOSSIBLE, Leaving, Library, Limits, Machine, Mark, Outcome, Switch,
    Undo, WOULD_PANIC,
};
pub use observer::{Birth, Observer};
pub use want::{Editor, Item, Mask, Origin, Run, Want, WantedItems};
