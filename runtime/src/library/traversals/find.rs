//! `find` and `find_map`, backwards.

use super::forward::{first_match, get_traversal};
use super::job::{Job, allow_resize, edited, put_item, put_new_item};
use crate::core::value::Value;
use crate::core::{Editor, FirstFailure, Item, Origin, Outcome, WOULD_PANIC, Want};
use crate::library::Machine;
use crate::library::switching::{let_go, reopen};
use crate::library::terms::{Placement, Resize};

#[inline(never)]
pub(super) fn put_find_map<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
    let found = next_match(machine, job, 0)?;
    let current = found.map_or(Value::NONE, |(_, current)| current);
    if job.want.is_met_exactly(current, machine.arena) && !machine.may_be_a_guess(current) {
        return Ok(None);
    }
    let resize = machine.choice(job.traverse.resize, Resize::ALL);
    let is_same_item =
        job.want.mismatch(current, machine.arena).is_none() && !machine.may_be_a_guess(current);
    if matches!(resize, Resize::Select | Resize::SelectOrEdit) && !is_same_item {
        if select_another(machine, job)? {
            return Ok(None);
        } else if resize == Resize::Select {
            return Err(machine.refuse(job.want.at(), "is not what any item of the list would show"));
        }
    }
    let (mut editor, mut rest) = (Editor::new(machine.arena), 0);
    match (job.want.option(machine.arena), found) {
        (Some(_), Some((index, _))) => {
            editor.keep_from(job.items, 0..index);
            editor.push(Item {
                want: put_item(machine, job, job.items.at(index), job.want)?,
                origin: Origin::Kept(index),
            });
            rest = index + 1;
        }
        (Some(content), None) => {
            allow_resize(machine, job, Some(content), false)?;
            let item = put_new_item(machine, job, job.want, content)?;
            if machine.choice(job.traverse.placement, Placement::ALL) != Placement::AfterPrevious {
                editor.keep(0, job.items);
                rest = job.items.len();
            }
            editor.push(item);
        }
        (None, mut next) => {
            allow_resize(machine, job, None, true)?;
            // Each further match cuts the list, which is slow in a deep rope.
            let job = Job { items: job.items.flat(machine.arena), ..job };
            while let Some((index, _)) = next {
                editor.keep_from(job.items, rest..index);
                if resize == Resize::Hide {
                    editor.push(Item {
                        want: put_item(machine, job, job.items.at(index), job.want)?,
                        origin: Origin::Kept(index),
                    });
                }
                rest = index + 1;
                next = next_match(machine, job, rest)?;
            }
        }
    }
    editor.keep_from(job.items, rest..job.items.len());
    Ok(edited(machine, job, editor))
}

/// The index of the next item that shows, and what the body gives for it.
fn next_match<'a>(
    machine: &mut Machine<'a>,
    job: Job<'a>,
    from: usize,
) -> Outcome<Option<(usize, Value<'a>)>> {
    let found = first_match(machine, job.traverse, job.items.slice(from..job.items.len(), machine.arena));
    let Some(found) = machine.optional(found)? else {
        return Err(machine.refuse(job.want.at(), WOULD_PANIC));
    };
    Ok(found.map(|(index, result)| (from + index, result)))
}

/// Changes what the body reads from outside, so that the first item that shows the view is found.
fn select_another<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<bool> {
    let traverse = job.traverse;
    for item in job.items.iter() {
        let select = |machine: &mut Machine<'a>| {
            let_go(machine, traverse.captured);
            reopen(machine, traverse.captured, &job.want)?;
            machine.bind(traverse.slot, item, true);
            machine.explore(&traverse.body, &job.want)?;
            let found = get_traversal(machine, traverse, false)?;
            machine.expect(job.want, found, "")
        };
        if machine.attempt(&mut FirstFailure::default(), select)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}
