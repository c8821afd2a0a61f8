//! Views of one stretch of a list.

use super::Job;
use crate::Arena;
use crate::machine::{IMPOSSIBLE, Item, Machine, Origin, Outcome, Want};
use crate::program::Traversal;
use crate::value::Value;

/// Wants `before`, then `want`, then `after`, where the stretch between had `old_len` items.
pub(crate) fn surrounded<'a>(
    before: Value<'a>,
    want: Want<'a>,
    old_len: usize,
    after: Value<'a>,
    arena: &'a Arena,
) -> Want<'a> {
    let (start, at) = (before.len(), want.at().shifted(-(before.len() as isize), arena));
    if want.edit_of(old_len).is_none() {
        return Want::all(before.join(want.value.join(after, arena), arena), at);
    }
    let untouched = |from: usize, list: Value<'a>| {
        list.iter().enumerate().map(move |(at, item)| Item::untouched(from + at, item))
    };
    let shifted = want.items(old_len, arena).into_iter().map(|item| match item.origin {
        Origin::Kept(index) => Item { origin: Origin::Kept(start + index), ..item },
        _ => item,
    });
    let items: Vec<_> =
        untouched(0, before).chain(shifted).chain(untouched(start + old_len, after)).collect();
    Want::edit(&items, start + old_len + after.len(), at, arena)
}

impl<'a> Machine<'a> {
    /// `take_while` and `skip_while`, backwards.
    #[inline(never)]
    pub(super) fn put_while(&mut self, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
        let (front, back) = job.items.split_at(self.leading(job.traverse, job.items)?);
        let takes = job.traverse.kind == Traversal::TakeWhile;
        let (before, old, after) = if takes { (&[][..], front, back) } else { (front, back, &[][..]) };
        let mut items = self.aligned_for(job, old)?;
        let tested = if takes { items.len() } else { 1 };
        for item in items.iter_mut().take(tested) {
            let verdict =
                item.want.whole(job.want.at(), self.arena).derive(Value::from_bool(takes), self.arena);
            let repaired = self.put_item(job, item.want.value, verdict)?;
            if !repaired.is_idle() {
                self.expect(item.want, repaired.value, IMPOSSIBLE)?;
                item.want = verdict.derive(repaired.value, self.arena);
            }
        }
        let want = Want::edit(&items, old.len(), job.want.at(), self.arena);
        Ok(Some(surrounded(Value::List(before), want, old.len(), Value::List(after), self.arena)))
    }
}
