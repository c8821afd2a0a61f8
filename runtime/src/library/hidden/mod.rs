//! Keeps what the view hides: old data and its replacement go in, and a source with that data, or a refusal, comes out.
//!
//! These are the ways back that carry hidden data along. Whether they have succeeded is for the closing check to say.

mod loss;
mod moves;
mod orphans;
mod overwrites;
mod remains;
mod seating;
mod variants;

pub(crate) use loss::{is_blank, is_made_up, is_new, refuse_loss, waives};
pub(crate) use moves::{Moves, at_site, each_part, find_departures, put_step, seat_record};
pub(crate) use orphans::{Texts, put_lodging};
pub(crate) use overwrites::{Licence, Loss, Overwrite, Overwrites, note_switch, refuse_change};
pub(crate) use remains::{note_shown_pieces, remains_of};
pub(crate) use seating::{Site, yielding};
pub(crate) use variants::{carried, carry_late, less_carried, shared_fields};
