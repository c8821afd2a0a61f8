//! Lenses over Rust values: a user's source and view go in, become values, and come out again.

mod after;
mod bound;
pub mod codec;
mod contract;
pub mod helper;
mod in_place;
pub mod judge;
mod runner;
mod shape;
mod source;
pub mod spelling;
mod then;

pub use bound::Bound;
pub use contract::{After, Lens, Review, Then, applied};
pub use in_place::InPlace;
pub use shape::Shape;
