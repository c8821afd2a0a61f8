//! The differences between the view that a source has and the one that it is to have.

use std::mem::discriminant;

use crate::core::value::Value;
use crate::library::origins::{has_bytes, is_bytes};
use crate::library::terms::{Type, TypeId};
use crate::library::views::Views;
use crate::memory::with_stack;

/// What lies deeper in a view is compared as a whole.
const DEEPEST: usize = 1000;

pub(super) struct Difference<'a> {
    /// The index of each field or item on the way to the part.
    pub path: Vec<usize>,
    pub ty: TypeId,
    pub old: Value<'a>,
    pub new: Value<'a>,
    pub kind: Kind<'a>,
}

/// All but the last are differences of a list, and index its old items.
pub(super) enum Kind<'a> {
    /// `is_last` says that no later item stays.
    Removed { index: usize, is_last: bool },
    /// Each place with the item that is to take it.
    Reordered(Vec<[usize; 2]>),
    /// An item, with the nearest one before it and the nearest after it that stay.
    Added(Value<'a>, [Option<usize>; 2]),
    /// Another leaf, or another variant.
    Replaced,
}

impl Difference<'_> {
    /// Mending a part that has been made roughly costs less than making it.
    pub fn cost(&self) -> usize {
        match &self.kind {
            Kind::Removed { .. } => 1,
            Kind::Reordered(moves) => moves.len(),
            Kind::Added(item, _) => 2 * size(*item),
            Kind::Replaced if self.new.fields().is_empty() => 1,
            Kind::Replaced => 2 * size(self.new),
        }
    }

    pub fn is_of_an_item(&self) -> bool {
        matches!(self.kind, Kind::Removed { .. } | Kind::Added(..))
    }

    /// Whether one sort of patch is likely to mend both.
    pub fn is_like(&self, other: &Self) -> bool {
        let tags = |own: &Self| [own.old, own.new].map(|side| side.data().map(|data| data.0));
        (self.ty, self.path.len(), discriminant(&self.kind), tags(self))
            == (other.ty, other.path.len(), discriminant(&other.kind), tags(other))
    }
}

fn size(value: Value<'_>) -> usize {
    let value = if value.is_carried() { Value::NONE } else { value };
    1 + with_stack(|| value.fields().iter().copied().chain(value.entries().iter()).map(size).sum::<usize>())
}

pub(super) fn total_cost(differences: &[Difference<'_>]) -> usize {
    differences.iter().map(Difference::cost).sum()
}

/// With `by_position`, an item stands for the one in its place, whatever they hold.
pub(super) fn differences<'a>(
    views: Views<'a>,
    sides: [Value<'a>; 2],
    ty: TypeId,
    by_position: bool,
) -> Vec<Difference<'a>> {
    let mut walk =
        Walk { views, has_bytes: has_bytes(views.program), by_position, path: Vec::new(), found: Vec::new() };
    walk.values(sides, ty);
    walk.found
}

struct Walk<'a> {
    views: Views<'a>,
    has_bytes: bool,
    by_position: bool,
    path: Vec<usize>,
    found: Vec<Difference<'a>>,
}

impl<'a> Walk<'a> {
    fn note(&mut self, [old, new]: [Value<'a>; 2], ty: TypeId, kind: Kind<'a>) {
        self.found.push(Difference { path: self.path.clone(), ty, old, new, kind });
    }

    fn part(&mut self, index: usize, sides: [Value<'a>; 2], ty: TypeId) {
        self.path.push(index);
        with_stack(|| self.values(sides, ty));
        self.path.pop();
    }

    fn values(&mut self, sides @ [old, new]: [Value<'a>; 2], ty: TypeId) {
        let (program, may_descend) = (self.views.program, self.path.len() < DEEPEST);
        match (program.ty(ty), old.data(), new.data()) {
            _ if old.equals(new) => {}
            (Type::List(item), ..) if may_descend && !(self.has_bytes && is_bytes(program, ty)) => {
                self.lists(sides, ty, item)
            }
            (data, Some((tag, olds)), Some((new_tag, news))) if may_descend && tag == new_tag => {
                for (index, field) in data.fields(tag).iter().enumerate() {
                    self.part(index, [olds[index], news[index]], field.1);
                }
            }
            _ => self.note(sides, ty, Kind::Replaced),
        }
    }

    fn lists(&mut self, sides: [Value<'a>; 2], ty: TypeId, item: TypeId) {
        let ([olds, news], is_map) = (sides.map(|list| self.views.rows(list)), self.views.is_map(ty));
        let mut origins = match self.by_position {
            true => (0..news.len()).map(|index| (index < olds.len()).then_some(index)).collect(),
            false => self.views.origins(sides, item),
        };
        let mut stays = vec![false; olds.len()];
        origins.iter().flatten().for_each(|&origin| stays[origin] = true);
        if is_map {
            rename([olds, news], &mut origins, &mut stays);
        }
        let places: Vec<_> = (0..olds.len()).filter(|&index| stays[index]).collect();
        for index in (0..olds.len()).filter(|&index| !stays[index]) {
            self.note(
                sides,
                ty,
                Kind::Removed { index, is_last: places.last().is_none_or(|&last| last < index) },
            );
        }
        let moves = places.iter().zip(origins.iter().flatten()).map(|(&place, &item)| [place, item]);
        let moves: Vec<_> = moves.filter(|[place, item]| place != item).collect();
        if !moves.is_empty() && !is_map {
            self.note(sides, ty, Kind::Reordered(moves));
        }
        let mut passed = 0_usize;
        for (new, origin) in news.iter().zip(origins) {
            match origin {
                Some(origin) => self.part(origin, [olds.at(origin), new], item),
                None => {
                    let neighbours = [passed.wrapping_sub(1), passed].map(|at| places.get(at).copied());
                    self.note(sides, ty, Kind::Added(new, neighbours));
                }
            }
            passed += usize::from(origin.is_some());
        }
    }
}

/// An entry of a map that has the value of a removed one, and is the only new one, is that entry under another key.
fn rename<'a>([olds, news]: [Value<'a>; 2], origins: &mut [Option<usize>], stays: &mut [bool]) {
    let mut added = (0..origins.len()).filter(|&index| origins[index].is_none());
    let (Some(new), None) = (added.next(), added.next()) else { return };
    origins[new] =
        (0..stays.len()).find(|&old| !stays[old] && olds.at(old).half(1).equals(news.at(new).half(1)));
    origins[new].into_iter().for_each(|old| stays[old] = true);
}
