//! Reading and writing parts of variables.

use super::{At, Fail, Item, Machine, Mask, Origin, Outcome, Want};
use crate::program::{Expr, Place, Step};
use crate::value::Value;
use crate::with_stack;

impl<'a> Machine<'a> {
    #[inline]
    pub(crate) fn read(&mut self, Place(slot, path): Place<'a>) -> Outcome<Value<'a>> {
        let whole = if slot == Place::VIEW { self.view } else { self.values[self.base + slot as usize] };
        match (whole, path) {
            (_, []) => Ok(whole),
            (Value::Data(found, fields), [Step::Field(tag, index)]) if found == *tag => {
                Ok(fields[*index as usize])
            }
            _ => self.follow(whole, path).ok_or_else(|| self.panicked("a part of a value is missing")),
        }
    }

    pub(crate) fn follow(&self, mut value: Value<'a>, path: &[Step]) -> Option<Value<'a>> {
        for &step in path {
            value = self.part(value, step)?;
        }
        Some(value)
    }

    /// Sets a slot for `get`.
    #[inline]
    pub(crate) fn assign(&mut self, slot: u16, value: Value<'a>) {
        self.values[self.base + slot as usize] = value;
    }

    /// Sets a slot for `put`, with nothing written to it yet.
    #[inline]
    pub(crate) fn bind(&mut self, slot: u16, value: Value<'a>, frozen: bool) {
        self.store(
            self.base + slot as usize,
            Want { value, mask: if frozen { Mask::Frozen } else { Mask::Nothing } },
        );
    }

    /// What `put` has made of a slot.
    #[inline]
    pub(crate) fn slot(&self, slot: u16) -> Want<'a> {
        self.load(self.base + slot as usize)
    }

    #[inline]
    pub(super) fn load(&self, index: usize) -> Want<'a> {
        Want { value: self.values[index], mask: self.masks[index] }
    }

    #[inline]
    pub(super) fn store(&mut self, index: usize, state: Want<'a>) {
        (self.values[index], self.masks[index]) = (state.value, state.mask);
    }

    /// Sets a slot to a pair of a scan, whose state is unidirectional.
    pub(crate) fn bind_pair(&mut self, slot: u16, pair: Value<'a>) {
        let mask = Mask::Fields(&[Mask::Frozen, Mask::Nothing]);
        self.store(self.base + slot as usize, Want { value: pair, mask });
    }

    pub(crate) fn is_frozen(&self, Place(slot, path): Place<'a>) -> bool {
        matches!(
            (self.masks[self.base + slot as usize], path),
            (Mask::Frozen, _) | (Mask::Fields([Mask::Frozen, _]), [Step::Field(_, 0), ..])
        )
    }

    /// What `put` has written at `place`.
    pub(crate) fn written(&self, Place(slot, path): Place<'a>) -> Mask<'a> {
        path.iter().fold(self.slot(slot).mask, |mask, step| match (mask, step) {
            (Mask::Fields(masks), Step::Field(_, index)) => {
                masks.get(*index as usize).copied().unwrap_or(mask)
            }
            _ => mask,
        })
    }

    /// Whether `term` is a place that another part of the view has written. Items are not told apart.
    pub(crate) fn is_decided(&mut self, term: &Expr<'a>) -> bool {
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
    pub(crate) fn replace(&mut self, place: Place<'a>, want: Want<'a>) -> Outcome {
        if self.is_frozen(place) {
            return Err(self.refuse(want.at(), "would need a change to a value that the lens cannot change"));
        }
        self.alter(place, want.at(), |_, _| want)
    }

    /// Fails with `reason` where `actual` is not what is wanted.
    pub(crate) fn expect(&mut self, want: Want<'a>, actual: Value<'a>, reason: &'a str) -> Outcome {
        want.mismatch(actual, self.arena).map_or(Ok(()), |at| Err(self.refuse(at, reason)))
    }

    pub(super) fn alter(
        &mut self,
        Place(slot, path): Place<'a>,
        at: At<'a>,
        change: impl FnOnce(&Self, Want<'a>) -> Want<'a>,
    ) -> Outcome {
        let index = self.base + slot as usize;
        let old = self.load(index);
        let Some(new) = self.altered(old, path, at, change) else {
            return Err(self.clash(at, old.mask.at()));
        };
        self.remember(index);
        self.store(index, new);
        Ok(())
    }

    /// Refuses two parts of the view that ask different things of the same data.
    pub(super) fn clash(&mut self, at: At<'a>, rival: Option<At<'a>>) -> Fail {
        let rival = rival.filter(|&rival| self.describe(rival) != self.describe(at));
        let reason = match rival {
            Some(_) => "disagrees with",
            None => "would read back as something else, as the function uses its data more than once",
        };
        let fail = self.refuse(at, reason);
        self.failure.rival = rival;
        fail
    }

    fn altered(
        &self,
        old: Want<'a>,
        path: &[Step],
        at: At<'a>,
        change: impl FnOnce(&Self, Want<'a>) -> Want<'a>,
    ) -> Option<Want<'a>> {
        let Some((&step, path)) = path.split_first() else { return Some(change(self, old)) };
        let whole = self.unfolded(old.value);
        let part = whole.part(step, self.arena)?;
        let (new, mask) = if let Step::Field(tag, index) = step {
            let len = whole.fields().len();
            let masks = match old.mask {
                Mask::Nothing => self.arena.alloc_slice_fill_copy(len, Mask::Nothing),
                Mask::Fields(masks) if masks.len() == len => self.arena.alloc_slice_copy(masks),
                mask => self.arena.alloc_slice_fill_with(len, |index| mask.field(tag, index, self.arena)),
            };
            let new = self.altered(Want { value: part, mask: masks[index as usize] }, path, at, change)?;
            masks[index as usize] = new.mask;
            (new, Mask::Fields(masks))
        } else {
            // Recursion pairs items by position, so there are no origins to keep: the whole list matters.
            (self.altered(Want::unchanged(part), path, at, change)?, Mask::All(at.derived(self.arena)))
        };
        let value = if new.value.is(part, 0) { whole } else { whole.with_part(step, new.value, self.arena) };
        Some(Want { value, mask })
    }

    pub(crate) fn merged(&self, old: Want<'a>, want: Want<'a>) -> Want<'a> {
        if want.is_idle() {
            return old;
        }
        match (want.mask, want.value.data(), old.value.data()) {
            (Mask::Fields(_), Some((tag, fields)), Some((old_tag, _))) if tag == old_tag => {
                let old = Want { value: self.unfolded(old.value), ..old };
                let field = |at| self.merged(old.field(tag, at, self.arena), want.field(tag, at, self.arena));
                Want::data(tag, &with_stack(|| (0..fields.len()).map(field).collect::<Vec<_>>()), self.arena)
            }
            (Mask::Edit(edit), ..) => match old.mask {
                Mask::Nothing if edit.base == old.value.len() => want,
                Mask::Edit(earlier) if edit.base == old.value.len() => {
                    let before = old.items(earlier.base, self.arena);
                    let after_both = |item: Item<'a>| match item.origin {
                        Origin::Kept(at) => {
                            Item { want: self.merged(before[at].want, item.want), ..before[at] }
                        }
                        _ => item,
                    };
                    let items: Vec<_> =
                        want.items(edit.base, self.arena).into_iter().map(after_both).collect();
                    Want::edit(&items, earlier.base, edit.at, self.arena)
                }
                _ => Want::all(want.value, edit.at),
            },
            // An equal scalar is not copied, so that the value around it stays the same object.
            _ if matches!((old.value, want.value), (Value::Text(a), Value::Text(b)) if a == b) => {
                Want { value: old.value, ..want }
            }
            _ => want,
        }
    }
}
