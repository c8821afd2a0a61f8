//! Editing at the origins: a way back that needs nothing of the function but its `get`.
//!
//! It finds where each part of the view is written in the source, and proposes patches there for each difference from
//! the edited view. A patch stays only if `get` then comes closer to that view, so a wrong guess costs nothing but time.

mod assembly;
mod copies;
mod descent;
mod differences;
mod doubts;
mod draft;
mod frames;
mod items;
mod layout;
mod leaves;
mod markers;
mod patches;
mod syntax;

use self::descent::Descent;
use self::doubts::Doubts;
use super::Machine;
use crate::core::value::Value;

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub arguments: &'a [Value<'a>],
    pub edited: Value<'a>,
    /// Only the parts that the edit has changed have to read back, as in `apply`.
    pub is_partial: bool,
    /// It may write what nothing in the source suggests.
    pub may_guess: bool,
    /// What the program's own way back has made of the arguments, if it has succeeded.
    pub rival: Option<&'a [Value<'a>]>,
}

#[derive(Default)]
pub(crate) struct Edited<'a> {
    pub arguments: Vec<Value<'a>>,
    /// The pieces of the old source that have gone with their item, or have had to give way.
    pub released: Vec<Value<'a>>,
    /// Whether that can be said of one of its patches.
    knows_better: bool,
    has_guess: bool,
}

/// The arguments that give the edited view. `None` if there are none, or those of the rival are as good.
pub(crate) fn put_at_origins<'a>(machine: &mut Machine<'a>, request: Request<'a>) -> Option<Edited<'a>> {
    let doubts = match request.rival {
        Some(rival) => Some(Doubts::about(machine, request, rival)?),
        None => None,
    };
    let edited = Descent::new(machine, request)?.run()?;
    doubts.is_none_or(|doubts| doubts.are_met_by(&edited)).then_some(edited)
}
