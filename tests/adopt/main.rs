//! Lenses in code that was not written for them: its bounds, its files, its loops and its macros.

mod bounds;
mod files;
mod guest;
mod helpers;
mod loops;
mod outside;
