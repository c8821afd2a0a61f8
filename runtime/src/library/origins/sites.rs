//! The places of a source, as a tree that grows where a trace goes, and what the view makes of each.

use std::cell::{Cell, OnceCell};
use std::iter::successors;

use super::{Presence, Row};
use crate::core::value::{At, Value};
use crate::library::Machine;
use crate::library::terms::{Step, Type, TypeId};

#[derive(Clone, Copy)]
pub(crate) enum Mark {
    /// The view copies all of it, or is computed from it.
    Shown,
    /// The view shows some of it, or has a row for it, or counts it.
    InView,
    /// It is in a part of the view that the edit has changed.
    Edited,
    /// It is in view only for the members of its lists.
    Group,
    /// The rows of its members show fields of its own.
    Heading,
    /// The pattern of an arm that was taken says which variant or constant it is.
    Matched,
    /// The function looks into this list or text.
    Opened,
    /// The function passes over some items of this list.
    Sifted,
    /// A written recursion takes this list apart.
    Recursed,
    /// The list is a map.
    Map,
    /// The view has more than one row for it.
    Repeated,
}

/// A place of a source.
pub(crate) struct Site<'a> {
    pub value: Value<'a>,
    pub ty: TypeId,
    pub parent: Option<&'a Site<'a>>,
    /// The way from its parent. That of a parameter has its slot.
    pub step: Step,
    /// The innermost field around it that has a name.
    pub name: Option<&'a str>,
    parts: OnceCell<&'a [Site<'a>]>,
    marks: Cell<u16>,
    /// The first part of the view that it is in.
    pub at: Cell<Option<At<'a>>>,
    /// What the view shows of it as an item of its list, and as a record that can move.
    pub row: Cell<Option<&'a Row<'a>>>,
    pub record: Cell<Option<&'a Row<'a>>>,
    /// The arm of a recursion that has taken it.
    pub arm: Cell<Option<*const ()>>,
}

impl<'a> Site<'a> {
    pub fn new(
        value: Value<'a>,
        ty: TypeId,
        parent: Option<&'a Self>,
        step: Step,
        name: Option<&'a str>,
    ) -> Self {
        let (parts, marks, at, row, record, arm) = Default::default();
        Self { value, ty, parent, step, name, parts, marks, at, row, record, arm }
    }

    /// Its fields, or those of its items that the `other` source lacks.
    pub fn parts(&'a self, other: &Presence<'a>, machine: &Machine<'a>) -> &'a [Self] {
        self.parts.get_or_init(|| match (machine.program.ty(self.ty), self.value.data()) {
            (Type::List(ty), _) => {
                let items = other.changed(self.value, |key, value| Value::pair(key, value, machine.arena));
                let item =
                    |(index, item)| Self::new(item, ty, Some(self), Step::Item(index as u32), self.name);
                machine.arena.alloc_slice_fill_iter(items.into_iter().map(item))
            }
            (ty, Some((tag, fields))) => {
                let field = |(index, (&field, &(name, ty))): (usize, (&Value<'a>, &(&'a str, TypeId)))| {
                    let name = if name.starts_with(|letter: char| letter.is_ascii_digit()) {
                        self.name
                    } else {
                        Some(name)
                    };
                    Self::new(field, ty, Some(self), Step::Field(tag, index as u32), name)
                };
                machine.arena.alloc_slice_fill_iter(fields.iter().zip(ty.fields(tag)).enumerate().map(field))
            }
            _ => &[],
        })
    }

    pub fn is_item(&self) -> bool {
        self.parent.is_some() && matches!(self.step, Step::Item(_))
    }

    pub fn index(&self) -> usize {
        match self.step {
            Step::Item(index) | Step::Field(_, index) => index as usize,
            _ => 0,
        }
    }

    pub fn has(&self, mark: Mark) -> bool {
        self.marks.get() & 1 << mark as u16 != 0
    }

    pub fn mark(&self, mark: Mark) {
        self.marks.set(self.marks.get() | 1 << mark as u16);
    }

    /// Marks it and all that it lies in.
    pub(super) fn mark_outwards(&self, mark: Mark) {
        self.outwards().take_while(|site| !site.has(mark)).for_each(|site| site.mark(mark));
    }

    /// The site itself, and then those that it lies in.
    pub fn outwards(&self) -> impl Iterator<Item = &Self> {
        successors(Some(self), |site| site.parent)
    }

    /// The site, or the one around it, that the view shows whole.
    pub fn shown_whole(&self) -> Option<&Self> {
        self.outwards().find(|site| site.has(Mark::Shown))
    }

    pub fn is_in_view(&self) -> bool {
        self.has(Mark::InView) || self.shown_whole().is_some()
    }
}
