//! Origins: a source goes in, and its view comes out with marks on the places that it shows.
//!
//! The tracer is a `get` that pairs each value with where it comes from. It follows values, so a chain, a loop and a
//! recursion are all the same to it. Conditions run as in any `get`: what only they read stays hidden.

mod marking;
mod origin;
mod outline;
mod presence;
mod primitives;
mod reading;
mod sites;
mod spelling;
mod stretches;
mod texts;
mod tracer;
mod traversals;

pub(crate) use marking::Rival;
pub(crate) use origin::Row;
pub(crate) use outline::{Document, Outline, Span, has_bytes, is_bytes};
pub(crate) use presence::Presence;
pub(crate) use sites::{Mark, Site};
pub(crate) use spelling::{Notation, Numeral};
pub(crate) use stretches::Alignment;
pub(crate) use texts::{TextMarks, span};
pub(crate) use tracer::{Trace, shown_texts};
