//! The macros among other people's code: other crates, renamed imports, `cfg`, `macro_rules!` and lints.
#![deny(warnings, unused_qualifications, clippy::pedantic)]

mod hygiene;
mod outside_types;
