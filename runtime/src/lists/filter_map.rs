//! `map`, `filter` and `filter_map`, backwards.

use super::Job;
use super::place::{merge, spots};
use crate::machine::{Item, Machine, Mask, Origin, Outcome, Want};
use crate::program::{Placement, Resize};
use crate::value::Value;

/// The items that do not show, each with its old index.
pub(super) type Hidden<'a> = Vec<(usize, Item<'a>)>;

impl<'a> Machine<'a> {
    #[inline(never)]
    pub(super) fn put_filter_map(&mut self, job: Job<'a>) -> Outcome<Option<Want<'a>>> {
        let (shown, views, mut hidden) = self.sift(job)?;
        let mut items = self.aligned_for(job, &views)?;
        let origins: Vec<_> = items.iter().map(|item| item.origin.index()).collect();
        for item in &mut items {
            *item = self.put_shown(job, *item, &shown, &views)?;
        }
        let placement = self.make_room(job, &origins, &shown, &mut hidden)?;
        if !hidden.is_empty() {
            items = merge(
                spots(&origins, shown.len(), placement).into_iter().zip(items),
                &shown,
                hidden.into_iter(),
            );
        }
        Ok(self.edited(job, &items))
    }

    /// The indices of the items that show, their views, and the other items.
    pub(super) fn sift(&mut self, job: Job<'a>) -> Outcome<(Vec<usize>, Vec<Value<'a>>, Hidden<'a>)> {
        let (mut shown, mut views, mut hidden) =
            (Vec::with_capacity(job.items.len()), Vec::with_capacity(job.items.len()), Vec::new());
        for (index, &item) in job.items.iter().enumerate() {
            let view = self.get_content(job.traverse, item);
            match self.optional(view)? {
                Some(Some(view)) => {
                    shown.push(index);
                    views.push(view);
                }
                // An item that panics is a reconciler's leftover, or lies past the end of a lazy iterator.
                None if self.switched && job.state.is_none() => {}
                _ => hidden.push((index, Item::untouched(index, item))),
            }
        }
        Ok((shown, views, hidden))
    }

    /// Hides the removed items if the lens does that, and says where new ones go.
    pub(super) fn make_room(
        &mut self,
        job: Job<'a>,
        origins: &[Option<usize>],
        shown: &[usize],
        hidden: &mut Hidden<'a>,
    ) -> Outcome<Placement> {
        let kept = origins.iter().flatten().count();
        if kept < shown.len() && self.choice(job.traverse.resize, Resize::ALL) == Resize::Hide {
            self.hide_removed(job, origins, shown, hidden)?;
        }
        let has_choice =
            (kept < shown.len() || kept < origins.len()) && (!hidden.is_empty() || job.state.is_some());
        Ok(if has_choice {
            self.choice(job.traverse.placement, Placement::ALL)
        } else {
            Placement::BeforeNext
        })
    }

    /// The item of the source for an item of the view.
    fn put_shown(
        &mut self,
        job: Job<'a>,
        Item { want, origin }: Item<'a>,
        shown: &[usize],
        views: &[Value<'a>],
    ) -> Outcome<Item<'a>> {
        match origin {
            Origin::Kept(at)
                if want.is_idle()
                    || (want.value.is_exactly(views[at]) && !self.may_be_a_guess(views[at])) =>
            {
                Ok(Item::untouched(shown[at], job.items[shown[at]]))
            }
            Origin::Kept(at) => {
                let want = self.put_item(job, job.items[shown[at]], self.some(want))?;
                Ok(Item { want, origin: Origin::Kept(shown[at]) })
            }
            Origin::Moved(maker, &item) if maker == job.traverse.fresh => {
                let whole = want.whole(job.want.at(), self.arena);
                let item = self.put_item(job, item, self.some(whole))?;
                Ok(Item::new(whole.derive(item.value, self.arena)))
            }
            _ => self.put_new_item(job, self.some(want), want),
        }
    }

    /// Wants `Some` of `content`, for the sake of the content's place.
    pub(super) fn some(&self, content: Want<'a>) -> Want<'a> {
        Want {
            value: Value::from_option(Some(content.value), self.arena),
            mask: Mask::Fields(self.arena.alloc([content.mask])),
        }
    }

    fn hide_removed(
        &mut self,
        job: Job<'a>,
        origins: &[Option<usize>],
        shown: &[usize],
        hidden: &mut Hidden<'a>,
    ) -> Outcome {
        let mut removed: Vec<_> = shown.iter().copied().map(Some).collect();
        origins.iter().flatten().for_each(|&origin| removed[origin] = None);
        for index in removed.into_iter().flatten() {
            let want = self.put_item(job, job.items[index], job.want.derive(Value::NONE, self.arena))?;
            hidden.push((index, Item { want, origin: Origin::Kept(index) }));
        }
        hidden.sort_by_key(|(index, _)| *index);
        Ok(())
    }
}
