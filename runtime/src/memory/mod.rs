//! Memory for one call: sizes go in, and room in an arena or on the stack comes out.

mod arena;
mod hashing;
mod kept;
#[cfg(all(unix, any(target_arch = "x86_64", target_arch = "aarch64")))]
mod segments;
mod sparse;
mod stack;

pub use arena::Arena;
pub(crate) use hashing::{HashMap, HashSet, SeededHasher, new_hasher};
pub(crate) use sparse::Sparse;
pub(crate) use stack::with_thread_stack;
pub use stack::{with_room, with_room_for, with_stack};
