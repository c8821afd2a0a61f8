//! Write a `get` function and a few examples; get a lawful lens at compile time.

pub use synbit_runtime::{Error, ErrorKind, Lens, Then};
