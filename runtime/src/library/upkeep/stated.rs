//! Which records a stated rule is for, and running it on one.

use super::{Evaluate, Situation};
use crate::core::value::Value;
use crate::library::terms::slots::{INDEX, NEW, OLD, OLD_PARENT, PARENT, PREVIOUS};
use crate::library::terms::{Fate, Place, Stated, Step};
use crate::memory::Arena;

impl<'a> Stated<'a> {
    pub(super) fn reads_any(&self, slots: &[u16]) -> bool {
        self.reads.iter().any(|place| slots.contains(&place.0))
    }

    pub(super) fn may_apply_to(&self, fate: Fate) -> bool {
        fate != Fate::Same || !self.is_for_new && self.reads_any(&[INDEX, PREVIOUS, PARENT])
    }

    /// A record's place counts as a part of it for a rule that reads that place.
    pub(super) fn applies_in(&self, situation: &Situation<'_, 'a>, arena: &'a Arena) -> bool {
        let slot = |slot: u16| situation.frame[usize::from(slot)];
        let [variant, old_variant] = [NEW, OLD].map(|own| slot(own).data().map(|data| data.0));
        let is_new = situation.fate == Fate::New || variant != old_variant;
        let has_other_parent = |&Place(own, path): &Place<'a>| {
            let read = |whole| path.iter().try_fold(slot(whole), |value, &step| value.part(step, arena));
            own == PARENT
                && (situation.fate == Fate::Edited
                    || read(PARENT).zip(read(OLD_PARENT)).is_none_or(|(new, old)| !new.equals(old)))
        };
        (self.record, Some(self.variant)) == (situation.ty, variant)
            && (self.is_late, self.is_for_new) == (situation.is_final, is_new)
            && (is_new
                || situation.is_changed
                || self.reads_any(&[INDEX, PREVIOUS])
                || self.reads.iter().any(has_other_parent))
    }

    /// Changes the record in `frame`, or names the field that gets no value.
    pub(super) fn run(
        &'a self,
        frame: &mut [Value<'a>],
        evaluate: Evaluate<'_, 'a>,
        arena: &'a Arena,
    ) -> Result<(), &'a str> {
        if let Some(when) = &self.when
            && !evaluate(when, frame).ok_or(self.fields[0].name)?.is_true()
        {
            return Ok(());
        }
        for field in self.fields {
            let value = evaluate(&field.term, frame).ok_or(field.name)?;
            frame[0] = with_part_at(frame[0], field.path, value.settled(), arena).ok_or(field.name)?;
        }
        Ok(())
    }
}

/// `whole` with `part` at the end of `path`.
pub fn with_part_at<'a>(
    whole: Value<'a>,
    path: &[Step],
    part: Value<'a>,
    arena: &'a Arena,
) -> Option<Value<'a>> {
    let Some((&step, rest)) = path.split_first() else { return Some(part) };
    let own = whole.part(step, arena)?;
    let new = with_part_at(own, rest, part, arena)?;
    Some(if !own.is_open() && own.is_exactly(new) { whole } else { whole.with_part(step, new, arena) })
}
