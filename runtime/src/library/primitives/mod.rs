//! Primitive lenses, for HOBiT's `lift`: operands go in and a result comes out, or the other way round.

mod arithmetic;
mod bits;
mod characters;
mod compiled;
mod cuts;
mod definition;
mod delimited;
mod encodings;
mod formatting;
mod forward;
mod groups;
mod itemwise;
mod lists;
mod notation;
mod numbers;
mod operands;
mod operation;
mod paths;
mod sequences;
mod slices;
mod styles;
mod summaries;
mod sums;
mod tables;
mod text;

pub use bits::*;
pub use characters::*;
pub use compiled::*;
pub use cuts::*;
pub(crate) use definition::Role;
pub use definition::{Entry, Primitive, Shows};
pub use delimited::*;
pub use encodings::*;
pub use formatting::*;
pub(crate) use forward::{apply_to, apply_to_rows};
pub use groups::*;
pub use itemwise::*;
pub use lists::*;
pub use numbers::*;
pub(crate) use operands::count;
pub(crate) use operation::Operation;
pub use paths::*;
pub use sequences::*;
pub use slices::*;
pub use styles::*;
pub use summaries::*;
pub use tables::*;
pub use text::*;

fn entries() -> impl Iterator<Item = &'static Entry> {
    let others = [CHARACTERS, BITS, TABLES, GROUPS, SLICES, STYLES, COMPILED, SUMMARIES, PATHS, ENCODINGS];
    [NUMBERS, LISTS, SEQUENCES, ITEMWISE, TEXT, CUTS, DELIMITED, FORMATTING]
        .into_iter()
        .chain(others)
        .flatten()
}

impl Entry {
    /// The entry of this name, in either case.
    pub fn named(name: &str) -> Option<&'static Self> {
        entries().find(|entry| entry.name.eq_ignore_ascii_case(name))
    }
}

impl std::fmt::Debug for Primitive {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(
            entries().find(|entry| std::ptr::eq(entry.primitive, self)).map_or("", |entry| entry.name),
        )
    }
}
