//! The place in the user's view that a value stems from, for errors.

use std::fmt::Write;

use crate::core::program::Program;
use crate::core::types::{Step, Type};
use crate::memory::{Arena, with_stack};

/// A place in the user's view.
#[derive(Clone, Copy)]
pub struct At<'a> {
    parent: Option<&'a At<'a>>,
    hop: Hop,
}

#[derive(Clone, Copy)]
enum Hop {
    /// The parent itself; a list whose item `i` is the parent's item `i + shift`.
    Shifted(i32),
    /// A value computed from the parent, whose parts are no places of the view.
    Derived,
    Field(u16, u16),
    Item(u32),
}

impl<'a> At<'a> {
    pub(crate) const VIEW: Self = Self { parent: None, hop: Hop::Shifted(0) };

    pub(crate) fn field(self, tag: u32, index: usize, arena: &'a Arena) -> Self {
        self.then(Hop::Field(tag as u16, index as u16), arena)
    }

    pub(crate) fn item(self, index: usize, arena: &'a Arena) -> Self {
        let Hop::Shifted(shift) = self.hop else { return self.then(Hop::Item(index as u32), arena) };
        Self { hop: u32::try_from(index as i64 + i64::from(shift)).map_or(Hop::Derived, Hop::Item), ..self }
    }

    pub(crate) fn shifted(self, by: isize, arena: &'a Arena) -> Self {
        match self.hop {
            Hop::Shifted(shift) => Self { hop: Hop::Shifted(shift.wrapping_add(by as i32)), ..self },
            _ => self.then(Hop::Shifted(by as i32), arena),
        }
    }

    pub(crate) fn derived(self, arena: &'a Arena) -> Self {
        self.then(Hop::Derived, arena)
    }

    /// The same place, for a view that itself stands at `base` in another.
    pub(crate) fn within<'b>(self, base: At<'b>, arena: &'b Arena) -> At<'b> {
        let parent = self.parent.map_or(base, |parent| with_stack(|| parent.within(base, arena)));
        parent.then(self.hop, arena)
    }

    /// The record that this place is a field of.
    pub(crate) fn enclosing(self) -> Self {
        match (self.hop, self.parent) {
            (Hop::Derived, Some(parent)) => parent.enclosing(),
            (Hop::Field(..), _) => Self { hop: Hop::Derived, ..self },
            _ => self,
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    fn then(self, hop: Hop, arena: &'a Arena) -> Self {
        match self.hop {
            Hop::Derived => self,
            Hop::Shifted(_) => Self { hop, ..self },
            _ => Self { parent: Some(arena.alloc(self)), hop },
        }
    }

    /// The way from the whole view to this place, with the name of each field.
    pub(crate) fn path<'p, L, X>(self, program: &Program<'p, L, X>) -> Vec<(Step, &'p str)> {
        let hops: Vec<Hop> = std::iter::successors(Some(&self), |at| at.parent).map(|at| at.hop).collect();
        let (mut path, mut ty) = (Vec::new(), program.functions[0].result);
        for hop in hops.into_iter().rev() {
            let (step, name) = match (hop, program.ty(ty)) {
                (Hop::Item(index), Type::List(_)) => (Step::Item(index), Some("")),
                (Hop::Field(tag, index), data @ Type::Data(..)) => {
                    (Step::Field(tag.into(), index.into()), data.field_name(tag.into(), index.into()))
                }
                _ => continue,
            };
            path.extend(name.map(|name| (step, name)));
            ty = program.part_type(ty, step);
        }
        path
    }

    /// The place as Rust would write it.
    pub(crate) fn describe<L, X>(self, program: &Program<'_, L, X>) -> String {
        let mut text = String::from("view");
        for (step, name) in self.path(program) {
            let _ = if let Step::Item(index) = step {
                write!(text, "[{index}]")
            } else {
                write!(text, ".{name}")
            };
        }
        text
    }
}
