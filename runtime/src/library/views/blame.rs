//! Which fields of an edited view are at fault. It is found by trying the edit with some of its changes undone.

use super::Views;
use crate::core::value::Value;
use crate::error::{Error, ErrorKind};
use crate::library::Machine;
use crate::library::terms::{Step, Type, TypeId};
use crate::memory::with_stack;

/// Each of these takes a run of the lens.
const MOST_TRIES: usize = 32;

pub(crate) type Attempt<'t, 'a> = &'t dyn Fn(Value<'a>) -> Result<(), Error>;

/// A part of one view that a place names.
struct Found<'a> {
    steps: Vec<Step>,
    /// Its counterpart in another view, and the place of that.
    other: Option<(Value<'a>, String)>,
}

/// `first`, which `attempt` gives for the edited one of the `views`, with the errors that it hides.
pub(crate) fn with_all_errors<'a>(
    machine: &mut Machine<'a>,
    first: Error,
    views: [Value<'a>; 2],
    attempt: Attempt<'_, 'a>,
) -> Error {
    Views { program: machine.program, arena: machine.arena }.with_all_errors(first, views, attempt)
}

impl<'a> Views<'a> {
    fn with_all_errors(
        &self,
        first: Error,
        [old, edited]: [Value<'a>; 2],
        attempt: Attempt<'_, 'a>,
    ) -> Error {
        if first.place() == Some("view") {
            // A record that is refused as a whole may have a sound change beside a wrong one.
            let changes = self.single_changes([old, edited], self.ty(), "view");
            let is_mixed = changes.len() > 1 && changes.iter().any(|(_, view)| attempt(*view).is_ok());
            return if is_mixed { self.blamed_on_changes(first, [old, edited], attempt) } else { first };
        }
        let (mut undoings, mut errors, mut next) = (Vec::new(), Vec::new(), Some(first.clone()));
        let undone = |undoings: &[(Vec<Step>, Value<'a>)], kept: Option<usize>| {
            let others = undoings.iter().enumerate().filter(|(index, _)| Some(*index) != kept);
            others.fold(edited, |view, (_, (steps, old))| self.with_part(view, steps, *old))
        };
        while let Some(error) = next.take_if(|_| errors.len() < MOST_TRIES) {
            let view = undone(&undoings, None);
            let found = error.place().and_then(|place| self.find(place, [view, old], true));
            let Some(undoing) = found.and_then(|found| Some((found.steps, found.other?.0))) else {
                errors.push(error);
                return self.in_order(errors, edited).unwrap_or(first);
            };
            // An unchanged part is only stale, and one that holds an undone part may be wrong only because of that.
            if undoings.iter().any(|own: &(Vec<Step>, _)| own.0.starts_with(&undoing.0))
                || self.with_part(view, &undoing.0, undoing.1).equals(view)
            {
                return self.in_order(errors, edited).unwrap_or(first);
            }
            undoings.push(undoing);
            errors.push(error);
            next = attempt(undone(&undoings, None)).err().filter(|error| error.kind() != ErrorKind::Limit);
        }
        // One fault can make a sound field fail before it.
        if next.is_none() && errors.len() > 1 {
            let mut is_wrong =
                (0..errors.len()).map(|index| attempt(undone(&undoings, Some(index))).is_err());
            errors.retain(|_| is_wrong.next().unwrap_or(true));
        }
        self.in_order(errors, edited).unwrap_or(first)
    }

    fn in_order(&self, errors: Vec<Error>, view: Value<'a>) -> Option<Error> {
        let rank = |error: &Error| {
            let steps = self.find(error.place()?, [view; 2], false)?.steps.into_iter();
            Some(Vec::from_iter(steps.map(|step| match step {
                Step::Field(_, index) | Step::Item(index) => index,
                _ => 0,
            })))
        };
        let mut all = errors.clone();
        all.sort_by_cached_key(rank);
        Some(errors.into_iter().next()?.among(all))
    }

    /// `error`, which is about the first of the `views`, with the places that its parts have in the second.
    pub fn relocated(&self, error: Error, views: [Value<'a>; 2]) -> Error {
        error.with_places(|place| {
            let wholes = place.match_indices(['.', '[']).map(|(at, _)| &place[..at]).rev();
            let mut found =
                std::iter::once(place).chain(wholes).filter_map(|own| self.find(own, views, false)?.other);
            found.next().map_or("view".into(), |(_, place)| place)
        })
    }

    /// `error`, which names no part of this view, at each change that `attempt` refuses on its own.
    pub fn blamed_on_changes(&self, error: Error, views: [Value<'a>; 2], attempt: Attempt<'_, 'a>) -> Error {
        let changes = self.single_changes(views, self.ty(), "view").into_iter();
        let errors = changes.filter_map(|(place, view)| Some(attempt(view).err()?.at(place))).collect();
        Error::of_all(errors).unwrap_or_else(|| error.at("view"))
    }

    /// For each changed part, its place, and `old` with that change alone.
    fn single_changes(
        &self,
        [old, edited]: [Value<'a>; 2],
        ty: TypeId,
        place: &str,
    ) -> Vec<(String, Value<'a>)> {
        let mut changes = Vec::new();
        let mut add = |step, sides, ty, place: &str| {
            if changes.len() < MOST_TRIES {
                let inner = with_stack(|| self.single_changes(sides, ty, place)).into_iter();
                changes.extend(inner.map(|(place, part)| (place, old.with_part(step, part, self.arena))));
            }
        };
        match (self.program.ty(ty), old.data(), edited.data()) {
            _ if old.equals(edited) => {}
            (Type::List(row), ..) if old.table().is_none() => {
                let (origins, mut whole) = (self.origins([old, edited], row), Vec::new());
                for (index, origin) in origins.iter().enumerate() {
                    let (own, place) = (edited.at(index), format!("{place}[{index}]"));
                    match *origin {
                        Some(origin) => add(Step::Item(origin as u32), [old.at(origin), own], row, &place),
                        None => whole.push((place, old.join(Value::list(&[own], self.arena), self.arena))),
                    }
                }
                let survivors: Vec<_> = origins.into_iter().flatten().collect();
                if survivors.len() < old.len() || !survivors.is_sorted() {
                    let rows = Value::collected(survivors.iter().map(|&origin| old.at(origin)), self.arena);
                    whole.push((place.into(), rows));
                }
                changes.extend(whole);
            }
            (_, Some((tag, olds)), Some((new_tag, news))) if tag == new_tag => {
                for (at, (step, ty, place)) in self.fields(ty, tag, place).into_iter().enumerate() {
                    add(step, [olds[at], news[at]], ty, &place);
                }
            }
            _ => changes.push((place.into(), edited)),
        }
        changes.truncate(MOST_TRIES);
        changes
    }

    /// The part of the first view at `place`. With `borrows`, any row of the second stands in for a new row's old self.
    fn find(&self, place: &str, [mut own, other]: [Value<'a>; 2], borrows: bool) -> Option<Found<'a>> {
        let (mut ty, mut here) = (self.ty(), String::from("view"));
        let mut found = Found { steps: Vec::new(), other: Some((other, here.clone())) };
        while here != place {
            let rest = place.strip_prefix(here.as_str())?;
            let (step, other) = if let Type::List(row) = self.program.ty(ty) {
                own.table().is_none().then_some(())?;
                let index: usize = rest.strip_prefix('[')?.split(']').next()?.parse().ok()?;
                here = format!("{here}[{index}]");
                let other = found.other.and_then(|(list, place)| {
                    let origin = self.origins([list, own], row).get(index)?.or(borrows.then_some(0))?;
                    Some((list.item(origin)?, format!("{place}[{origin}]")))
                });
                (Step::Item(index as u32), other)
            } else {
                let leads_there = |(_, (.., own)): &(usize, (Step, TypeId, String))| {
                    place
                        .strip_prefix(own.as_str())
                        .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
                };
                let tag = own.data()?.0;
                let (at, (step, _, inner)) =
                    self.fields(ty, tag, &here).into_iter().enumerate().find(leads_there)?;
                here = inner;
                let other = found.other.and_then(|(whole, place)| {
                    Some((whole.part(step, self.arena)?, self.fields(ty, tag, &place).swap_remove(at).2))
                });
                (step, other)
            };
            (own, ty, found.other) = (own.part(step, self.arena)?, self.program.part_type(ty, step), other);
            found.steps.push(step);
        }
        Some(found)
    }

    fn with_part(&self, whole: Value<'a>, steps: &[Step], part: Value<'a>) -> Value<'a> {
        let Some((&step, rest)) = steps.split_first() else { return part };
        let inner = whole.part(step, self.arena).map(|own| with_stack(|| self.with_part(own, rest, part)));
        inner.map_or(whole, |inner| whole.with_part(step, inner, self.arena))
    }
}
