//! Keeps what the view hides: old data and its replacement go in, and a source with that data, or a refusal, comes out.
//!
//! The laws cannot see loss: erasing a file and writing one line back is lawful. So wherever `put` replaces old
//! data instead of editing it, it asks what the old view showed of that data. The rest has to find a place in
//! the new source, or the attempt fails like any other. Only a waiver, which an example selects, lets it go.

mod audit;
mod joins;
mod loss;
mod moves;
mod orphans;
mod recursion;
mod seating;
mod selectors;
mod survey;
mod variants;

pub(crate) use audit::{audit, brief_cuts};
pub(crate) use joins::put_joined;
pub(crate) use loss::{is_blank, refuse_loss, waives};
pub(crate) use moves::{Moves, at_site, find_departures, put_step, seat_record};
pub(crate) use orphans::{Texts, put_lodging};
pub(crate) use recursion::{Descent, put_stateful_call};
pub(crate) use seating::{Site, yielding};
pub(crate) use selectors::audit_selectors;
pub(crate) use survey::{Shown, survey};
pub(crate) use variants::{carried, carry_late, less_carried};
