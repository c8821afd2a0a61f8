//! A recursion that carries state hides items according to that state.
//!
//! Each of its steps answers for its own item, but only in the state that it is given. An edit that changes the
//! state can bring a hidden item into view, where the next step would overwrite it. So such a recursion is also
//! checked as a whole.

use super::{Shown, is_blank};
use crate::machine::{Machine, Mark, Outcome, Want};
use crate::program::{Hole, Place};
use crate::value::Value;

impl<'a> Machine<'a> {
    /// Fails unless the first parameter that is a list still has each item that the old call hid. The current frame
    /// is that of the call, which began at `mark`.
    #[inline(never)]
    pub(crate) fn audit_recursion(
        &mut self,
        function: u32,
        waiver: Hole,
        mark: Mark,
        want: &Want<'a>,
    ) -> Outcome {
        let old = self.frame_at(mark);
        let params = self.program.functions[function as usize].params.len();
        let Some(slot) = old[..params].iter().position(|argument| argument.is_list()) else { return Ok(()) };
        let new = self.slot(slot as u16).value;
        if new.is(old[slot], 0) || self.has_waived_since(mark) {
            return Ok(());
        }
        let (hidden, mut news) = (self.hidden_items(function, old, slot)?, new.iter());
        match hidden.into_iter().find(|item| !is_blank(*item) && !news.any(|new| new.equals(*item))) {
            Some(lost) if !self.waives(waiver, lost) => {
                Err(self.refuse_loss(want.at(), "an item of a list", lost))
            }
            _ => Ok(()),
        }
    }

    /// Follows the recursion along the list in `slot`, for as long as each step passes on a shorter one.
    fn hidden_items(
        &mut self,
        index: u32,
        mut frame: Vec<Value<'a>>,
        slot: usize,
    ) -> Outcome<Vec<Value<'a>>> {
        let (function, mut hidden) = (&self.program.functions[index as usize], Vec::new());
        while !frame[slot].is_empty() {
            let (list, survey) = (frame[slot], self.survey(&frame, function.body, Shown::Whole, true)?);
            let shown = survey.at(Place(slot as u16, &[]));
            let next = survey
                .calls
                .into_iter()
                .find(|(callee, arguments)| *callee == index && arguments[slot].len() < list.len());
            let taken = list.len() - next.as_ref().map_or(0, |(_, arguments)| arguments[slot].len());
            let items = list.iter().take(taken).enumerate();
            hidden.extend(
                items.filter(|(at, _)| matches!(shown.item(*at), Shown::Nothing)).map(|(_, item)| item),
            );
            let Some((_, arguments)) = next else { break };
            frame[..arguments.len()].copy_from_slice(&arguments);
        }
        Ok(hidden)
    }
}
