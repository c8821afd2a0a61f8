//! Lenses over Rust values: a user's source and view go in, become values, and come out again.

mod after;
mod bound;
pub mod codec;
mod contract;
pub mod helper;
pub mod judge;
mod shape;
mod then;

pub use bound::Bound;
pub use contract::{After, Lens, Review, Then, applied};
pub use shape::Shape;
