//! Lenses against the plain functions that they are made from. Each module has the gets of one topic, checks
//! the laws on random values, and pins down the results that the laws leave open.

#[macro_use]
mod sample;
#[macro_use]
mod support;

mod alignment;
mod choices;
mod codebase;
mod documents;
mod generalization;
mod iterators;
mod loops;
mod numbers;
mod options;
mod parsing;
mod programs;
mod recursion;
mod saved_text;
mod sharing;
mod structs;
mod text;
