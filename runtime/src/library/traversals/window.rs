//! Views of one stretch of a list.

use super::forward::leading;
use super::job::{Job, aligned_for, put_item};
use super::pulling::surrounded;
use crate::core::value::Value;
use crate::core::{FirstFailure, IMPOSSIBLE, Outcome, Want};
use crate::library::Machine;
use crate::library::terms::Traversal;
use crate::library::tolerance::{Excuse, excuse};

/// `take_while` and `skip_while`, backwards.
#[inline(never)]
pub(super) fn put_while<'a>(machine: &mut Machine<'a>, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
    let (cut, len) = (leading(machine, job.traverse, job.items)?, job.items.len());
    let [front, back] = [0..cut, cut..len].map(|range| job.items.slice(range, machine.arena));
    let takes = job.traverse.kind() == Traversal::TakeWhile;
    let (before, old, after) = if takes { (Value::EMPTY, front, back) } else { (front, back, Value::EMPTY) };
    let mut items = aligned_for(machine, job, old)?.to_vec();
    let tested = if takes { items.len() } else { 1 };
    for item in items.iter_mut().take(tested) {
        let verdict =
            item.want.whole(job.want.at(), machine.arena).derive(Value::from_bool(takes), machine.arena);
        let mut first = FirstFailure::default();
        let Some(repaired) =
            machine.attempt(&mut first, |machine| put_item(machine, job, item.want.value, verdict))?
        else {
            if excuse(machine, job.want.at(), Excuse::Left) {
                continue;
            }
            return Err(machine.give_up(&first, &verdict, IMPOSSIBLE));
        };
        if !repaired.is_idle() {
            machine.expect(item.want, repaired.value, IMPOSSIBLE)?;
            item.want = verdict.derive(repaired.value, machine.arena);
        }
    }
    let want = Want::edit(&items, old.len(), job.want.at(), machine.arena);
    Ok(Some(surrounded(before, want, old.len(), after, machine.arena)))
}
