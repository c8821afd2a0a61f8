//! Lenses in code that was not written for them: its bounds, its files, its loops and its macros.

#![allow(
    clippy::manual_split_once,
    clippy::type_complexity,
    clippy::while_let_on_iterator,
    reason = "these spellings are under test"
)]

mod bounds;
mod files;
mod guest;
mod helpers;
mod loops;
mod outside;
