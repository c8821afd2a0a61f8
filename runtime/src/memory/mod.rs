//! Memory for one call: sizes go in, and room in an arena or on the stack comes out.

mod arena;
mod kept;
mod stack;

pub use arena::Arena;
pub use stack::{with_room_for, with_stack};
