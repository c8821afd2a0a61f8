//! `find` and `find_map`, backwards.

use super::Job;
use crate::machine::{FirstFailure, Item, Machine, Origin, Outcome, WOULD_PANIC, Want};
use crate::program::{Placement, Resize};

impl<'a> Machine<'a> {
    #[inline(never)]
    pub(super) fn put_find_map(&mut self, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
        let found = self.next_match(job, 0)?;
        let current = found
            .map_or(Ok(crate::value::Value::NONE), |index| self.get_item(job.traverse, job.items[index]))?;
        if job.want.is_met_exactly(current, self.arena) && !self.may_be_a_guess(current) {
            return Ok(None);
        }
        let resize = self.choice(job.traverse.resize, Resize::ALL);
        let is_same_item = job.want.mismatch(current, self.arena).is_none() && !self.may_be_a_guess(current);
        if matches!(resize, Resize::Select | Resize::SelectOrEdit) && !is_same_item {
            if self.select_another(job)? {
                return Ok(None);
            } else if resize == Resize::Select {
                return Err(self.refuse(job.want.at(), "is not what any item of the list would show"));
            }
        }
        let mut items: Vec<_> =
            job.items.iter().enumerate().map(|(index, &item)| Item::untouched(index, item)).collect();
        match (job.want.option(self.arena), found) {
            (Some(_), Some(index)) => items[index].want = self.put_item(job, job.items[index], job.want)?,
            (Some(content), None) => {
                self.allow_resize(job, Some(content), false)?;
                let item = self.put_new_item(job, job.want, content)?;
                let is_first =
                    self.choice(job.traverse.placement, Placement::ALL) == Placement::AfterPrevious;
                items.insert(if is_first { 0 } else { items.len() }, item);
            }
            (None, mut next) => {
                self.allow_resize(job, None, true)?;
                while let Some(index) = next {
                    match resize {
                        Resize::Hide => items[index].want = self.put_item(job, job.items[index], job.want)?,
                        _ => items[index].origin = Origin::New,
                    }
                    next = self.next_match(job, index + 1)?;
                }
                items.retain(|item| item.origin.index().is_some());
            }
        }
        Ok(self.edited(job, &items))
    }

    fn next_match(&mut self, job: Job<'a>, from: usize) -> Outcome<Option<usize>> {
        for index in from..job.items.len() {
            let result = self.get_item(job.traverse, job.items[index]);
            match self.optional(result)? {
                None => return Err(self.refuse(job.want.at(), WOULD_PANIC)),
                Some(result) if result.option().is_some() => return Ok(Some(index)),
                Some(_) => {}
            }
        }
        Ok(None)
    }

    /// Changes what the body reads from outside, so that the first item that shows the view is found.
    fn select_another(&mut self, job: Job<'a>) -> Outcome<bool> {
        let traverse = job.traverse;
        for &item in job.items {
            let select = |machine: &mut Self| {
                machine.reopen(traverse.captured, &job.want)?;
                machine.bind(traverse.slot, item, true);
                machine.explore(&traverse.body, &job.want)?;
                let found = machine.get_traversal(traverse, false)?;
                machine.expect(job.want, found, "")
            };
            if self.attempt(&mut FirstFailure::default(), select)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
