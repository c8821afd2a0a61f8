//! Where a value comes from.

use std::cell::Cell;
use std::ops::Range;

use super::reading::Stretch;
use super::{Mark, Presence, Site};
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::diff::Identity;
use crate::library::primitives::Role;
use crate::library::terms::{Align, Step, TypeId};
use crate::memory::Arena;

#[derive(Clone, Copy)]
pub(super) struct Traced<'a> {
    pub value: Value<'a>,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    /// A constant, or data that has not changed.
    Nowhere,
    /// A copy of this place. A list may be a stretch of its items from this index on.
    Copy(&'a Site<'a>, usize),
    /// Its texts are slices, which their addresses locate, of the text at this place or of any variable.
    Slices(Option<&'a Site<'a>>),
    Fields(&'a [Traced<'a>]),
    /// The items that come from somewhere, each with its index plus this offset.
    Items(&'a [(usize, Traced<'a>)], usize),
    Joined(&'a [Traced<'a>; 2]),
    Computed(&'a Computed<'a>),
    /// A constant, which a test of this stretch has chosen. Only a close reading notes that.
    Near(&'a Stretch<'a>),
    /// It is a row, or a part of one.
    Owned(&'a (&'a Row<'a>, Origin<'a>)),
}

pub(super) struct Computed<'a> {
    pub value: Value<'a>,
    pub operands: &'a [Traced<'a>],
    pub role: Role,
    /// It tells only how many items its operand has.
    pub is_count: bool,
    /// Whether it has been marked for a part of the view that the edit has left alone, and for one that it has changed.
    pub is_marked: [Cell<bool>; 2],
}

/// What a function makes of one item or record, which is its owner.
pub(crate) struct Row<'a> {
    pub(super) owner: Traced<'a>,
    pub value: Value<'a>,
    pub ty: TypeId,
    pub identity: Identity<'a>,
    pub kind: RowKind,
    /// The term that has made it.
    pub maker: *const (),
    /// It has been entered with its owner, or a row that was made of it has.
    pub(super) is_entered: Cell<bool>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RowKind {
    Item,
    /// The record can move to any other place for its type.
    Record,
    /// A list of further rows, which says something of the owner itself or does not.
    Group {
        shows_owner: bool,
    },
}

impl<'a> Row<'a> {
    /// Whether hidden data follows it, and does not stay in its place.
    pub fn is_followed(&self) -> bool {
        !matches!(self.identity.align, Align::Position | Align::Seat)
    }

    /// Whether a row that differs from it can still be the same item's.
    pub fn may_be_renamed(&self) -> bool {
        self.identity.key().is_none() && self.identity.align != Align::Identity
    }

    pub fn has_name_of(&self, other: &Self) -> bool {
        let scratch = Arena::new();
        self.identity.name_of(self.value, &scratch).equals(other.identity.name_of(other.value, &scratch))
    }

    /// Its key, or else all of it.
    pub fn name(&self, arena: &'a Arena) -> Value<'a> {
        self.identity.name_of(self.value, arena)
    }
}

impl<'a> Traced<'a> {
    pub fn untraced(value: Value<'a>) -> Self {
        Self { value, origin: Origin::Nowhere }
    }

    pub fn has_origin(&self) -> bool {
        !matches!(self.origin, Origin::Nowhere)
    }

    pub fn data(tag: u32, fields: &[Self], arena: &'a Arena) -> Self {
        let value = Value::Data(tag, arena.alloc_slice_fill_iter(fields.iter().map(|field| field.value)));
        match fields.iter().any(Self::has_origin) {
            true => Self { value, origin: Origin::Fields(arena.alloc_slice_copy(fields)) },
            false => Self::untraced(value),
        }
    }

    /// The list `value`, with those of its `items` that may have an origin, in any order.
    pub fn list(value: Value<'a>, mut items: Vec<(usize, Self)>, arena: &'a Arena) -> Self {
        items.retain(|(_, item)| item.has_origin());
        items.sort_unstable_by_key(|(index, _)| *index);
        Self {
            value,
            origin: if items.is_empty() {
                Origin::Nowhere
            } else {
                Origin::Items(arena.alloc_slice_copy(&items), 0)
            },
        }
    }

    #[inline(never)]
    pub fn join(self, right: Self, arena: &'a Arena) -> Self {
        let value = self.value.join(right.value, arena);
        match self.has_origin() || right.has_origin() {
            true => Self { value, origin: Origin::Joined(arena.alloc([self, right])) },
            false => Self::untraced(value),
        }
    }

    pub fn computed(value: Value<'a>, operands: &[Self], is_count: bool, arena: &'a Arena) -> Self {
        Self::computed_by(Role::Other, value, operands, is_count, arena)
    }

    pub fn computed_by(
        role: Role,
        value: Value<'a>,
        operands: &[Self],
        is_count: bool,
        arena: &'a Arena,
    ) -> Self {
        if !operands.iter().any(Self::has_origin) {
            return Self::untraced(value);
        }
        let computed = Computed {
            value,
            operands: arena.alloc_slice_copy(operands),
            role,
            is_count,
            is_marked: Default::default(),
        };
        Self { value, origin: Origin::Computed(arena.alloc(computed)) }
    }

    pub fn owned_by(self, row: &'a Row<'a>, arena: &'a Arena) -> Self {
        Self { origin: Origin::Owned(arena.alloc((row, self.origin))), ..self }
    }

    /// The same value, with what lies under the rows that it is a part of.
    pub fn unowned(mut self) -> Self {
        while let Origin::Owned((_, inner)) = self.origin {
            self.origin = *inner;
        }
        self
    }

    /// The place that it is a copy or a slice of.
    pub fn site(self) -> Option<&'a Site<'a>> {
        match self.unowned().origin {
            Origin::Copy(site, _) => Some(site),
            Origin::Slices(site) => site,
            _ => None,
        }
    }
}

/// Takes traced values apart.
#[derive(Clone, Copy)]
pub(super) struct Splitter<'s, 'a> {
    pub other: &'s Presence<'a>,
    pub machine: &'s Machine<'a>,
    /// An empty stretch of a list has a place too.
    pub is_close: bool,
}

impl<'a> Splitter<'_, 'a> {
    /// The field of `whole` with this index, whose value is known.
    pub fn field(self, whole: Traced<'a>, index: usize, value: Value<'a>) -> Traced<'a> {
        let origin = match whole.origin {
            Origin::Copy(site, _) => {
                self.parts(site).get(index).map_or(Origin::Nowhere, |field| Origin::Copy(field, 0))
            }
            Origin::Fields(fields) => fields[index].origin,
            Origin::Owned(&(row, origin)) => {
                return self
                    .field(Traced { origin, ..whole }, index, value)
                    .owned_by(row, self.machine.arena);
            }
            origin => origin,
        };
        Traced { value, origin }
    }

    /// The part at `step`, whose value is known.
    pub fn part(self, whole: Traced<'a>, step: Step, value: Value<'a>) -> Traced<'a> {
        match step {
            _ if !whole.has_origin() => Traced::untraced(value),
            Step::Field(_, index) => self.field(whole, index as usize, value),
            Step::Item(index) => self.item(whole, index as usize, value),
            Step::ItemFromEnd(index) => self.item(whole, whole.value.len() - 1 - index as usize, value),
            Step::Between(front, _) => self.window(whole, front as usize, value),
        }
    }

    pub fn item(self, mut list: Traced<'a>, mut index: usize, value: Value<'a>) -> Traced<'a> {
        while let Origin::Joined([left, right]) = list.origin {
            (list, index) =
                if index < left.value.len() { (*left, index) } else { (*right, index - left.value.len()) };
        }
        let origin = match list.origin {
            Origin::Copy(site, start) => self
                .sites(site, start + index..start + index + 1)
                .first()
                .map_or(Origin::Nowhere, |item| Origin::Copy(item, 0)),
            Origin::Items(items, offset) => items
                .binary_search_by_key(&(index + offset), |item| item.0)
                .map_or(Origin::Nowhere, |found| items[found].1.origin),
            Origin::Owned(&(row, origin)) => {
                return self.item(Traced { origin, ..list }, index, value).owned_by(row, self.machine.arena);
            }
            origin => origin,
        };
        Traced { value, origin }
    }

    /// The stretch of `list` from `start` on, whose value is known.
    pub fn window(self, list: Traced<'a>, start: usize, value: Value<'a>) -> Traced<'a> {
        let end = start + value.len();
        let origin = match list.origin {
            Origin::Copy(site, offset)
                if !self.is_close && self.sites(site, offset + start..offset + end).is_empty() =>
            {
                Origin::Nowhere
            }
            Origin::Copy(site, offset) => Origin::Copy(site, offset + start),
            Origin::Items(items, offset) => {
                let [from, to] =
                    [start, end].map(|index| items.partition_point(|item| item.0 < offset + index));
                if from == to { Origin::Nowhere } else { Origin::Items(&items[from..to], offset + start) }
            }
            Origin::Joined([left, _]) if start == 0 && end == left.value.len() => left.origin,
            Origin::Joined([left, right]) if start == left.value.len() && end == list.value.len() => {
                right.origin
            }
            Origin::Joined(_) => {
                return self.window(
                    Traced::list(list.value, self.items(list), self.machine.arena),
                    start,
                    value,
                );
            }
            Origin::Owned(&(row, origin)) => {
                return self
                    .window(Traced { origin, ..list }, start, value)
                    .owned_by(row, self.machine.arena);
            }
            origin => origin,
        };
        Traced { value, origin }
    }

    /// The items of `list` that have an origin, with their indices in rising order.
    pub fn items(self, list: Traced<'a>) -> Vec<(usize, Traced<'a>)> {
        let (mut items, mut pending) = (Vec::new(), vec![(0, list)]);
        while let Some((first, list @ Traced { value, origin })) = pending.pop() {
            match origin {
                Origin::Nowhere => {}
                Origin::Copy(site, start) => {
                    let item = |item: &'a Site<'a>| {
                        (
                            first + item.index() - start,
                            Traced { value: item.value, origin: Origin::Copy(item, 0) },
                        )
                    };
                    items.extend(self.sites(site, start..start + value.len()).iter().map(item));
                }
                Origin::Items(own, offset) => {
                    items.extend(own.iter().map(|&(at, item)| (first + at - offset, item)))
                }
                Origin::Joined(&[left, right]) => {
                    pending.extend([(first + left.value.len(), right), (first, left)])
                }
                Origin::Owned(&(row, origin)) => {
                    let owned = |(at, item): (usize, Traced<'a>)| {
                        (first + at, item.owned_by(row, self.machine.arena))
                    };
                    items.extend(self.items(Traced { origin, ..list }).into_iter().map(owned));
                }
                _ => items.extend((first..).zip(value.iter().map(|value| Traced { value, origin }))),
            }
        }
        items
    }

    pub fn parts(self, site: &'a Site<'a>) -> &'a [Site<'a>] {
        site.mark(Mark::Opened);
        site.parts(self.other, self.machine)
    }

    /// The changed items of a list of the source whose indices lie in `range`.
    pub fn sites(self, list: &'a Site<'a>, range: Range<usize>) -> &'a [Site<'a>] {
        let items = self.parts(list);
        let [from, to] =
            [range.start, range.end].map(|index| items.partition_point(|item| item.index() < index));
        &items[from..to]
    }
}
