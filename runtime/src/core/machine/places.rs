//! Reading and writing parts of variables.

use super::{Fail, Machine, Outcome};
use crate::core::program::{Expr, Place};
use crate::core::types::Step;
use crate::core::value::{At, Value};
use crate::core::{Library, Mask, Want};
use crate::memory::with_stack;

impl<'a, L: Library<'a>> Machine<'a, L> {
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub fn read(&mut self, Place(slot, path): Place<'a>) -> Outcome<Value<'a>> {
        let whole = if slot == Place::VIEW { &self.view } else { &self.values[self.base + slot as usize] };
        match (whole, path) {
            (_, []) => Ok(*whole),
            (Value::Data(found, fields), [Step::Field(tag, index)]) if found == tag => {
                Ok(fields[*index as usize])
            }
            (Value::Lent(lender, index), _) if let Some(part) = lender.peek(*index as usize, path) => {
                Ok(part)
            }
            _ => self.read_deep(*whole, path),
        }
    }

    #[inline(never)]
    fn read_deep(&mut self, whole: Value<'a>, path: &[Step]) -> Outcome<Value<'a>> {
        self.follow(whole, path).ok_or_else(|| self.panicked("a part of a value is missing"))
    }

    pub fn follow(&self, mut value: Value<'a>, path: &[Step]) -> Option<Value<'a>> {
        for (depth, &step) in path.iter().enumerate() {
            if let Some(part) = value.peek(&path[depth..]) {
                return Some(part);
            }
            value = self.part(value, step)?;
        }
        Some(value)
    }

    /// Sets a slot for `get`.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn assign(&mut self, slot: u16, value: Value<'a>) {
        self.values[self.base + slot as usize] = value;
    }

    /// Sets a slot for `put`, with nothing written to it yet.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn bind(&mut self, slot: u16, value: Value<'a>, frozen: bool) {
        self.store(
            self.base + slot as usize,
            Want { value, mask: if frozen { Mask::Frozen } else { Mask::Nothing } },
        );
    }

    /// What `put` has made of a slot.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn slot(&self, slot: u16) -> Want<'a> {
        self.load(self.base + slot as usize)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(super) fn load(&self, index: usize) -> Want<'a> {
        Want { value: self.values[index], mask: self.masks[index] }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(super) fn store(&mut self, index: usize, state: Want<'a>) {
        (self.values[index], self.masks[index]) = (state.value, state.mask);
    }

    /// Sets a slot to a pair of a scan, whose state is unidirectional.
    pub fn bind_pair(&mut self, slot: u16, pair: Value<'a>) {
        let mask = Mask::Fields(&[Mask::Frozen, Mask::Nothing]);
        self.store(self.base + slot as usize, Want { value: pair, mask });
    }

    pub fn is_frozen(&self, Place(slot, path): Place<'a>) -> bool {
        matches!(
            (self.masks[self.base + slot as usize], path),
            (Mask::Frozen, _) | (Mask::Fields([Mask::Frozen, _]), [Step::Field(_, 0), ..])
        )
    }

    /// What `put` has written at `place`.
    pub fn written(&self, Place(slot, path): Place<'a>) -> Mask<'a> {
        path.iter().fold(self.slot(slot).mask, |mask, step| match (mask, step) {
            (Mask::Fields(masks), Step::Field(_, index)) => {
                masks.get(*index as usize).copied().unwrap_or(mask)
            }
            _ => mask,
        })
    }

    /// Whether `term` is a place that another part of the view has written. Items are not told apart.
    pub fn is_decided(&mut self, term: &Expr<'a, L>) -> bool {
        let Expr::Place(place) = *term else { return false };
        place.1.iter().all(|step| matches!(step, Step::Field(..)))
            && !matches!(self.written(place), Mask::Nothing | Mask::Frozen)
            && self.read(place).is_ok_and(|value| !value.is_open())
    }

    /// Writes the parts of `want` that matter. A unidirectional slot has to have them already.
    #[inline(never)]
    pub(super) fn write(&mut self, &place: &Place<'a>, &want: &Want<'a>) -> Outcome {
        if self.is_frozen(place) {
            let actual = self.read(place)?;
            return self.expect(want, actual, "differs from a value that the lens cannot change");
        }
        self.alter(place, want.at(), |machine, old| machine.merged(old, want))
    }

    /// Writes `want` whole, open parts included.
    pub fn replace(&mut self, place: Place<'a>, want: Want<'a>) -> Outcome {
        if self.is_frozen(place) {
            return Err(self.refuse(want.at(), "would need a change to a value that the lens cannot change"));
        }
        self.alter(place, want.at(), |_, _| want)
    }

    /// Fails with `reason` where `actual` is not what is wanted.
    pub fn expect(&mut self, want: Want<'a>, actual: Value<'a>, reason: &'a str) -> Outcome {
        want.mismatch(actual, self.arena).map_or(Ok(()), |at| Err(self.refuse(at, reason)))
    }

    /// The same, for a term that has already run backwards.
    pub fn expect_again(&mut self, want: Want<'a>, actual: Value<'a>, reason: &'a str) -> Outcome {
        want.mismatch_where(actual, &|at| !L::excuses(self, at), self.arena)
            .map_or(Ok(()), |at| Err(self.refuse(at, reason)))
    }

    pub fn alter(
        &mut self,
        Place(slot, path): Place<'a>,
        at: At<'a>,
        change: impl FnOnce(&Self, Want<'a>) -> Want<'a>,
    ) -> Outcome {
        let index = self.base + slot as usize;
        let Want { mut value, mut mask } = self.load(index);
        let mut change = Some(change);
        let mut change = |old| change.take().map_or(old, |change| change(self, old));
        if self.change_part((&mut value, &mut mask), path, at, &mut change).is_none() {
            return Err(self.clash(at, self.masks[index].at()));
        }
        self.remember(index);
        self.store(index, Want { value, mask });
        Ok(())
    }

    /// Refuses two parts of the view that ask different things of the same data.
    pub(super) fn clash(&mut self, at: At<'a>, rival: Option<At<'a>>) -> Fail {
        let rival = rival.filter(|&rival| rival.describe(self.program) != at.describe(self.program));
        let reason = match rival {
            Some(_) => "disagrees with",
            None => "would read back as something else, as the function uses its data more than once",
        };
        let fail = self.refuse(at, reason);
        self.failure.rival = rival;
        fail
    }

    /// Changes the part at `path`, and says whether the value is now another object.
    fn change_part(
        &self,
        (value, mask): (&mut Value<'a>, &mut Mask<'a>),
        path: &[Step],
        at: At<'a>,
        change: &mut dyn FnMut(Want<'a>) -> Want<'a>,
    ) -> Option<bool> {
        let Some((&step, path)) = path.split_first() else {
            let new = change(Want { value: *value, mask: *mask });
            *mask = new.mask;
            return Some(!std::mem::replace(value, new.value).is(new.value, 0));
        };
        let was_open = value.is_open();
        *value = self.unfolded(*value);
        let (mut part, has_changed);
        if let Step::Field(tag, index) = step {
            let fields = value.data().filter(|(found, _)| *found == tag)?.1;
            let masks = match *mask {
                Mask::Nothing => self.arena.alloc_slice_fill_copy(fields.len(), Mask::Nothing),
                Mask::Fields(masks) if masks.len() == fields.len() => self.arena.alloc_slice_copy(masks),
                _ => {
                    self.arena.alloc_slice_fill_with(fields.len(), |index| mask.field(tag, index, self.arena))
                }
            };
            part = *fields.get(index as usize)?;
            has_changed = self.change_part((&mut part, &mut masks[index as usize]), path, at, change)?;
            *mask = Mask::Fields(masks);
        } else {
            // Recursion pairs items by position, so there are no origins to keep: the whole list matters.
            part = value.part(step, self.arena)?;
            has_changed = self.change_part((&mut part, &mut Mask::Nothing), path, at, change)?;
            *mask = Mask::All(at.derived(self.arena));
        }
        if has_changed {
            *value = value.with_part(step, part, self.arena);
        }
        Some(has_changed || was_open)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn merged(&self, old: Want<'a>, want: Want<'a>) -> Want<'a> {
        if want.is_idle() {
            return old;
        }
        match (old.value, want.value, want.mask) {
            // An equal text is not copied, so that the value around it stays the same object.
            (Value::Text(own), Value::Text(text), _) if own == text => Want { value: old.value, ..want },
            // Nor is what a shared pointer holds.
            (Value::Lent(..), _, Mask::All(_))
                if old.value.is_exactly(want.value) && !self.may_be_a_guess(want.value) =>
            {
                Want { value: old.value, ..want }
            }
            (.., Mask::Fields(_) | Mask::Edit(_)) => self.merged_in_parts(old, want),
            _ => want,
        }
    }

    fn merged_in_parts(&self, old: Want<'a>, want: Want<'a>) -> Want<'a> {
        match (want.mask, want.value.data(), old.value.data()) {
            (Mask::Fields(_), Some((tag, fields)), Some((old_tag, _))) if tag == old_tag => {
                let old = Want { value: self.unfolded(old.value), ..old };
                let field = |at| self.merged(old.field(tag, at, self.arena), want.field(tag, at, self.arena));
                with_stack(|| Want::data(tag, fields.len(), field, self.arena))
            }
            (Mask::Edit(edit), ..) => match old.mask {
                Mask::Nothing if edit.base == old.value.len() => want,
                Mask::Edit(earlier) if edit.base == old.value.len() => edit.after(
                    want.value,
                    (earlier, old.value),
                    |old, want| self.merged(old, want),
                    self.arena,
                ),
                _ => Want::all(want.value, edit.at),
            },
            _ => want,
        }
    }
}
