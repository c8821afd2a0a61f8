//! Keeps what the view hides.
//!
//! The laws cannot see loss: erasing a file and writing one line back is lawful. So wherever `put` replaces old
//! data instead of editing it, it asks what the old view showed of that data. The rest has to find a place in
//! the new source, or the attempt fails like any other. Only a waiver, which an example selects, lets it go.

mod audit;
mod moves;
mod orphans;
mod recursion;
mod seating;
mod survey;
mod variants;

pub(crate) use audit::Leaving;
pub(crate) use moves::{Moves, Site};
pub(crate) use orphans::Texts;
pub(crate) use survey::Shown;

use crate::machine::{At, Fail, Machine};
use crate::program::Hole;
use crate::value::Value;

impl<'a> Machine<'a> {
    /// Whether an example has said that `lost` may go.
    pub(crate) fn waives(&mut self, waiver: Hole, lost: Value<'a>) -> bool {
        if self.way(waiver) == 0 {
            return false;
        }
        self.count_waiver();
        self.log.iter_mut().for_each(|log| log.waived.push((waiver, lost)));
        true
    }

    /// Refuses the edit at `at`. `what` names `lost`, whose content may be a secret and so is not printed.
    #[cold]
    pub(crate) fn refuse_loss(&mut self, at: At<'a>, what: &str, lost: Value<'a>) -> Fail {
        let fail = self.refuse(at, self.arena.alloc_str(&format!("would lose {what}, which the view hides")));
        self.failure.lost = Some(self.arena.alloc(lost));
        fail
    }
}

/// Whether the value holds nothing that could be lost.
pub(crate) fn is_blank(value: Value<'_>) -> bool {
    value.is_open() || matches!(value.settled(), Value::Text("") | Value::List([]) | Value::Data(_, []))
}
