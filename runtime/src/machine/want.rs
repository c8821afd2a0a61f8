//! What `put` wants of a term: a value, and a mask that says which parts of it matter.

use std::ops::Range;

use super::At;
use crate::Arena;
use crate::hidden::Shown;
use crate::program::Hole;
use crate::value::Value;

#[derive(Clone, Copy)]
pub(crate) struct Want<'a> {
    pub value: Value<'a>,
    pub mask: Mask<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Mask<'a> {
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
    /// The value is a `None` in place of a `Some`.
    Vacated(&'a Vacated<'a>),
}

pub(crate) struct Vacated<'a> {
    pub at: At<'a>,
    /// What the view showed of the `Some`.
    pub shown: Shown<'a>,
}

pub(crate) struct Edit<'a> {
    pub masks: &'a [Mask<'a>],
    pub origins: &'a [Origin<'a>],
    /// The length of the list that the origins point into.
    pub base: usize,
    pub at: At<'a>,
}

/// Where an item of an edited list comes from.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    New,
    /// The old item with this index.
    Kept(usize),
    /// Another list of a flattening, where the traversal with this `fresh` hole made it from this item.
    Moved(Hole, &'a Value<'a>),
}

impl Origin<'_> {
    pub fn index(self) -> Option<usize> {
        if let Self::Kept(index) = self { Some(index) } else { None }
    }
}

/// One item of an edited list.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub want: Want<'a>,
    pub origin: Origin<'a>,
}

impl<'a> Item<'a> {
    pub fn untouched(index: usize, value: Value<'a>) -> Self {
        Self { want: Want::unchanged(value), origin: Origin::Kept(index) }
    }

    pub fn new(want: Want<'a>) -> Self {
        Self { want, origin: Origin::New }
    }

    /// The item for a list whose old items are those in `range` of this item's.
    pub fn within(self, range: Range<usize>, at: At<'a>, arena: &'a Arena) -> Self {
        match self.origin {
            Origin::Kept(index) if range.contains(&index) => {
                Self { origin: Origin::Kept(index - range.start), ..self }
            }
            Origin::Kept(_) => Self::new(self.want.whole(at, arena)),
            _ => self,
        }
    }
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
            Self::Vacated(vacated) => Some(vacated.at),
            Self::Fields(masks) if depth > 0 => masks.iter().find_map(|mask| mask.at_within(depth - 1)),
            _ => None,
        }
    }

    #[inline]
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
        let masks = arena.alloc_slice_fill_iter(items.iter().map(|item| item.want.mask));
        let origins = arena.alloc_slice_fill_iter(items.iter().map(|item| item.origin));
        Self {
            value: Value::List(arena.alloc_slice_fill_iter(items.iter().map(|item| item.want.value))),
            mask: Mask::Edit(arena.alloc(Edit { masks, origins, base, at })),
        }
    }

    /// A constructor of these fields.
    pub fn data(tag: u32, fields: &[Self], arena: &'a Arena) -> Self {
        Self {
            value: Value::Data(tag, arena.alloc_slice_fill_iter(fields.iter().map(|field| field.value))),
            mask: Mask::Fields(arena.alloc_slice_fill_iter(fields.iter().map(|field| field.mask))),
        }
    }

    /// Whether any value will do.
    #[inline]
    pub fn is_idle(self) -> bool {
        matches!(self.mask, Mask::Nothing | Mask::Frozen) || self.value.is_loose()
    }

    pub fn at(self) -> At<'a> {
        self.mask.at().unwrap_or(At::VIEW)
    }

    /// Wants all of another value, for the sake of the same place in the view.
    pub fn derive(self, value: Value<'a>, arena: &'a Arena) -> Self {
        Self::all(value, self.at().derived(arena))
    }

    /// Wants all of the value: it has moved, so what was there before says nothing about it.
    pub fn whole(self, at: At<'a>, arena: &'a Arena) -> Self {
        match self.mask {
            Mask::All(_) => self,
            Mask::Edit(edit) => Self::all(self.value, edit.at),
            mask => Self::all(self.value, mask.at().map_or(at, At::enclosing).derived(arena)),
        }
    }

    /// A field of the constructor, which has to have it.
    #[inline]
    pub fn field(self, tag: u32, index: usize, arena: &'a Arena) -> Self {
        Self { value: self.value.fields()[index], mask: self.mask.field(tag, index, arena) }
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
    pub fn items(self, base: usize, arena: &'a Arena) -> Vec<Item<'a>> {
        let (edit, at) = (self.edit_of(base), self.at().shifted(0, arena));
        let item = |(index, value)| match edit {
            Some(edit) => Item { want: Self { value, mask: edit.masks[index] }, origin: edit.origins[index] },
            None => Item::new(Self::all(value, at.item(index, arena))),
        };
        let mut items = Vec::with_capacity(self.value.len());
        items.extend(self.value.iter().enumerate().map(item));
        items
    }

    /// The item at `index`, which the list has to have, with no regard to its origin.
    pub fn item(self, index: usize, arena: &'a Arena) -> Self {
        Self::all(self.value.item(index).unwrap_or(Value::NONE), self.at().item(index, arena))
    }

    /// The items in `range`, with no regard to their origins.
    pub fn slice(self, range: Range<usize>, arena: &'a Arena) -> Self {
        Self::all(self.value.slice(range.clone(), arena), self.at().shifted(range.start as isize, arena))
    }

    /// Whether `actual` is what is wanted, with nothing left to store.
    pub fn is_met_exactly(self, actual: Value<'a>, arena: &'a Arena) -> bool {
        match (self.value.data(), actual.data()) {
            _ if self.is_idle() => true,
            (Some((tag, _)), Some((found, fields))) if tag == found => crate::with_stack(|| {
                (0..fields.len()).all(|at| self.field(tag, at, arena).is_met_exactly(fields[at], arena))
            }),
            _ => self.value.is_exactly(actual),
        }
    }

    /// The first place where `actual` is not what is wanted.
    pub fn mismatch(self, actual: Value<'a>, arena: &'a Arena) -> Option<At<'a>> {
        if self.is_idle() || self.value.equals(actual) { None } else { self.find_mismatch(actual, arena) }
    }

    fn find_mismatch(self, actual: Value<'a>, arena: &'a Arena) -> Option<At<'a>> {
        if self.is_idle() {
            return None;
        }
        crate::with_stack(|| match (self.value.settled(), actual.settled()) {
            (Value::Data(tag, _), Value::Data(found, fields)) if tag == found => {
                (0..fields.len()).find_map(|at| self.field(tag, at, arena).find_mismatch(fields[at], arena))
            }
            (list, _) if list.is_list() && list.len() == actual.len() => {
                let base = if let Mask::Edit(edit) = self.mask { edit.base } else { 0 };
                let items = self.items(base, arena).into_iter();
                items.zip(actual.iter()).find_map(|(item, actual)| {
                    // An untouched item was read by whatever let it through, so it matters too.
                    let want =
                        if item.want.is_idle() { item.want.whole(self.at(), arena) } else { item.want };
                    want.find_mismatch(actual, arena)
                })
            }
            (value, actual) => (!value.equals(actual)).then(|| self.at()),
        })
    }

    /// Whether `actual` still has the parts that do not matter as they were. A condition may have read them.
    pub fn rest_is_kept(self, actual: Value<'a>) -> bool {
        match self.mask {
            Mask::All(_) => true,
            Mask::Fields(masks) => crate::with_stack(|| {
                let fields = self.value.fields().iter().zip(masks).zip(actual.fields());
                fields.into_iter().all(|((&value, &mask), &actual)| Self { value, mask }.rest_is_kept(actual))
            }),
            _ => self.value.equals(actual),
        }
    }
}
