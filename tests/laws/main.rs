//! Lenses against the plain functions that they are made from. Each module has the gets of one topic, checks
//! the laws on random values, and pins down the results that the laws leave open.

#[macro_use]
mod sample;
#[macro_use]
mod support;

mod after;
mod alignment;
mod applying;
mod bits;
mod choices;
mod codebase;
mod compiled;
mod documents;
mod encodings;
mod floats;
mod generalization;
mod idioms;
mod iterators;
mod long_lists;
mod loops;
mod maps;
mod mutation;
mod numbers;
mod optional_items;
mod options;
mod overloads;
mod parsing;
mod pointers;
mod programs;
mod recursion;
mod saved_text;
mod sequences;
mod sharing;
mod slices;
mod structs;
mod text;
mod traits;
