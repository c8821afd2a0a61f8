//! What `put` wants of a term: a value, and a mask that says which parts of it matter. The want of a whole goes in,
//! and those of its parts, or the place where a value fails it, come out.

mod edit;
mod runs;

use std::ops::Range;

pub use edit::{Edit, Editor, Item};
pub use runs::{Origin, Run};

use self::runs::Runs;
use super::types::Step;
use super::value::{At, Items, Value};
use crate::memory::{Arena, with_stack};

#[derive(Clone, Copy)]
pub struct Want<'a> {
    pub value: Value<'a>,
    pub mask: Mask<'a>,
}

#[derive(Clone, Copy)]
pub enum Mask<'a> {
    /// Nothing matters: the value is what was there before.
    Nothing,
    /// The slot is unidirectional. No term is ever asked for this.
    Frozen,
    /// Everything matters, but for open parts. It stems from this place in the view.
    All(At<'a>),
    /// The tag matters, and these parts of the fields.
    Fields(&'a [Mask<'a>]),
    /// The list is an edit of the one that was there before.
    Edit(&'a Edit<'a>),
}

impl<'a> Mask<'a> {
    /// The place of the view that the first part that matters stems from.
    pub fn at(self) -> Option<At<'a>> {
        // Every write asks for this, so it must not walk a deep value.
        const DEPTH: usize = 6;
        self.at_within(DEPTH)
    }

    fn at_within(self, depth: usize) -> Option<At<'a>> {
        match self {
            Self::All(at) => Some(at),
            Self::Edit(edit) => Some(edit.at),
            Self::Fields(masks) if depth > 0 => masks.iter().find_map(|mask| mask.at_within(depth - 1)),
            _ => None,
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    #[cfg_attr(target_family = "wasm", inline(never))]
    pub fn field(self, tag: u32, index: usize, arena: &'a Arena) -> Self {
        match self {
            Self::All(at) => Self::All(at.field(tag, index, arena)),
            Self::Fields(masks) => masks.get(index).copied().unwrap_or(Self::Nothing),
            _ => Self::Nothing,
        }
    }
}

impl<'a> Want<'a> {
    pub fn all(value: Value<'a>, at: At<'a>) -> Self {
        Self { value, mask: Mask::All(at) }
    }

    pub fn unchanged(value: Value<'a>) -> Self {
        Self { value, mask: Mask::Nothing }
    }

    /// A list of `items`, whose origins point into a list of `base` items.
    pub fn edit(items: &[Item<'a>], base: usize, at: At<'a>, arena: &'a Arena) -> Self {
        Editor::of(items.iter().copied(), arena).finish(base, at)
    }

    /// A constructor of so many fields.
    pub fn data(tag: u32, len: usize, mut field: impl FnMut(usize) -> Self, arena: &'a Arena) -> Self {
        let values = arena.alloc_slice_fill_copy(len, Value::NONE);
        let masks = arena.alloc_slice_fill_copy(len, Mask::Nothing);
        for at in 0..len {
            Self { value: values[at], mask: masks[at] } = field(at);
        }
        Self { value: Value::Data(tag, values), mask: Mask::Fields(masks) }
    }

    /// Whether any value will do.
    #[inline]
    pub fn is_idle(self) -> bool {
        matches!(self.mask, Mask::Nothing | Mask::Frozen) || self.value.is_loose()
    }

    #[cfg_attr(target_family = "wasm", inline(never))]
    pub fn at(&self) -> At<'a> {
        self.mask.at().unwrap_or(At::VIEW)
    }

    /// Wants all of another value, for the sake of the same place in the view.
    #[cfg_attr(target_family = "wasm", inline(never))]
    pub fn derive(&self, value: Value<'a>, arena: &'a Arena) -> Self {
        Self::all(value, self.at().derived(arena))
    }

    /// Wants all of the value: it has moved, so what was there before says nothing about it.
    pub fn whole(&self, at: At<'a>, arena: &'a Arena) -> Self {
        match self.mask {
            Mask::All(_) => *self,
            Mask::Edit(edit) => Self::all(self.value, edit.at),
            mask => Self::all(self.value, mask.at().map_or(at, At::enclosing).derived(arena)),
        }
    }

    /// A field of the constructor, which has to have it.
    #[inline]
    pub fn field(&self, tag: u32, index: usize, arena: &'a Arena) -> Self {
        let value =
            self.value.peek(&[Step::Field(tag, index as u32)]).unwrap_or_else(|| self.value.fields()[index]);
        Self { value, mask: self.mask.field(tag, index, arena) }
    }

    /// The content of an `Option`.
    pub fn option(self, arena: &'a Arena) -> Option<Self> {
        self.value.option().map(|_| self.field(1, 0, arena))
    }

    /// The edit, if the list is one of a list of `base` items.
    pub fn edit_of(self, base: usize) -> Option<&'a Edit<'a>> {
        match self.mask {
            Mask::Edit(edit) if edit.base == base => Some(edit),
            _ => None,
        }
    }

    /// The items of a list, with their origins if it is an edit of a list of `base` items.
    pub fn items(self, base: usize, arena: &'a Arena) -> WantedItems<'a> {
        let (entries, at) = (self.edit_of(base).map(Edit::runs), self.at().shifted(0, arena));
        WantedItems { values: self.value.iter(), index: 0, entries, at, arena }
    }

    /// The item at `index`, which the list has to have, with no regard to its origin.
    pub fn item(&self, index: usize, arena: &'a Arena) -> Self {
        Self::all(self.value.at(index), self.at().item(index, arena))
    }

    /// The items in `range`, with no regard to their origins.
    pub fn slice(self, range: Range<usize>, arena: &'a Arena) -> Self {
        Self::all(self.value.slice(range.clone(), arena), self.at().shifted(range.start as isize, arena))
    }

    /// Whether `actual` is what is wanted, with nothing left to store.
    pub fn is_met_exactly(self, actual: Value<'a>, arena: &'a Arena) -> bool {
        match (self.value.data(), actual.data()) {
            _ if self.is_idle() => true,
            (Some((tag, _)), Some((found, fields))) if tag == found => with_stack(|| {
                (0..fields.len()).all(|at| self.field(tag, at, arena).is_met_exactly(fields[at], arena))
            }),
            _ => self.value.is_exactly(actual),
        }
    }

    /// The first place where `actual` is not what is wanted.
    pub fn mismatch(self, actual: Value<'a>, arena: &'a Arena) -> Option<At<'a>> {
        self.mismatch_where(actual, &|_| true, arena)
    }

    /// The same, among the places that `count`.
    pub fn mismatch_where(
        self,
        actual: Value<'a>,
        counts: &dyn Fn(At<'a>) -> bool,
        arena: &'a Arena,
    ) -> Option<At<'a>> {
        if self.is_idle() || self.value.equals(actual) {
            None
        } else {
            self.find_mismatch(actual, counts, arena)
        }
    }

    fn find_mismatch(
        self,
        actual: Value<'a>,
        counts: &dyn Fn(At<'a>) -> bool,
        arena: &'a Arena,
    ) -> Option<At<'a>> {
        if self.is_idle() || self.value.is(actual, 0) {
            return None;
        }
        with_stack(|| match (self.value.settled(), actual.settled()) {
            (Value::Data(tag, _), Value::Data(found, fields)) if tag == found => (0..fields.len())
                .find_map(|at| self.field(tag, at, arena).find_mismatch(fields[at], counts, arena)),
            (map, _) if map.table().or(actual.table()).is_some() && map.len() == actual.len() => {
                let differs = |entry: Value<'a>| {
                    actual
                        .find(entry.half(0))
                        .is_none_or(|own| Self::all(entry.half(1), At::VIEW).mismatch(own, arena).is_some())
                };
                map.iter().any(differs).then(|| self.at()).filter(|at| counts(*at))
            }
            (list, _) if list.is_list() && list.len() == actual.len() => {
                let base = if let Mask::Edit(edit) = self.mask { edit.base } else { 0 };
                let (mut items, mut actuals) = (self.items(base, arena), actual.iter());
                loop {
                    items.skip_shared(&mut actuals);
                    let (Item { want, .. }, actual) = (items.next()?, actuals.next()?);
                    // An untouched item was read by whatever let it through, so it matters too.
                    let want = if want.is_idle() { want.whole(self.at(), arena) } else { want };
                    if let at @ Some(_) = want.find_mismatch(actual, counts, arena) {
                        return at;
                    }
                }
            }
            (value, actual) => (!value.equals(actual)).then(|| self.at()).filter(|at| counts(*at)),
        })
    }

    /// Whether `actual` still has the parts that do not matter as they were. A condition may have read them.
    pub fn rest_is_kept(self, actual: Value<'a>) -> bool {
        match self.mask {
            Mask::All(_) => true,
            Mask::Fields(_) if self.value.data().map(|data| data.0) != actual.data().map(|data| data.0) => {
                false
            }
            Mask::Fields(masks) => with_stack(|| {
                let fields = self.value.fields().iter().zip(masks).zip(actual.fields());
                fields.into_iter().all(|((&value, &mask), &actual)| Self { value, mask }.rest_is_kept(actual))
            }),
            _ => self.value.equals(actual),
        }
    }
}

pub struct WantedItems<'a> {
    values: Items<'a>,
    index: usize,
    entries: Option<Runs<'a>>,
    at: At<'a>,
    arena: &'a Arena,
}

impl<'a> WantedItems<'a> {
    /// Passes the items that `others` has next too, as they are one stretch of a loan.
    fn skip_shared(&mut self, others: &mut Items<'a>) {
        while let shared @ 1.. = self.values.skip_shared(others) {
            self.pass(shared);
        }
    }

    /// Counts items that have been taken from the `values`.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    fn pass(&mut self, count: usize) {
        self.index += count;
        if let Some(runs) = &mut self.entries {
            runs.pass(count);
        }
    }
}

impl<'a> Iterator for WantedItems<'a> {
    type Item = Item<'a>;

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn next(&mut self) -> Option<Item<'a>> {
        self.nth(0)
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    fn nth(&mut self, passed: usize) -> Option<Item<'a>> {
        let value = self.values.nth(passed)?;
        self.pass(passed);
        self.index += 1;
        Some(match self.entries.as_mut().and_then(Runs::next_entry) {
            Some((mask, origin)) => Item { want: Want { value, mask }, origin },
            None => Item::new(Want::all(value, self.at.item(self.index - 1, self.arena))),
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.values.size_hint()
    }
}

impl ExactSizeIterator for WantedItems<'_> {}
