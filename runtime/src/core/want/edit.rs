//! A wanted list as an edit of the old one. It takes time and memory for what has changed, not for the rest.

use std::ops::Range;

use super::runs::{Origin, Recorder, Run, Runs, Stored};
use super::{Mask, Want};
use crate::core::value::{At, Collector, Value};
use crate::memory::Arena;

/// An untouched stretch is copied if it is shorter than this, as the list would crumble otherwise.
const SHORTEST_PIECE: usize = 64;

pub struct Edit<'a> {
    runs: &'a [&'a [Stored<'a>]],
    /// The length of the list that the origins point into.
    pub base: usize,
    pub at: At<'a>,
}

/// One item of an edited list.
#[derive(Clone, Copy)]
pub struct Item<'a> {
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

/// Makes an edit from left to right.
pub struct Editor<'a> {
    arena: &'a Arena,
    runs: Recorder<'a>,
    /// The new list is these pieces, and then the items.
    pieces: Vec<Value<'a>>,
    items: Collector<'a>,
    /// How many items there are, as long as each is the old one of its place.
    unchanged: Option<usize>,
}

impl<'a> Editor<'a> {
    pub fn new(arena: &'a Arena) -> Self {
        Self {
            arena,
            runs: Recorder::default(),
            pieces: Vec::new(),
            items: Collector::new(0, arena),
            unchanged: Some(0),
        }
    }

    pub fn of(items: impl IntoIterator<Item = Item<'a>>, arena: &'a Arena) -> Self {
        let mut editor = Self::new(arena);
        items.into_iter().for_each(|item| editor.push(item));
        editor
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub fn push(&mut self, Item { want, origin }: Item<'a>) {
        self.unchanged =
            self.unchanged.filter(|&len| want.is_idle() && origin.index() == Some(len)).map(|len| len + 1);
        self.items.push(want.value);
        self.runs.add(want.mask, origin, 0, self.arena);
    }

    /// Adds the items of `list` as they are. They were the old ones from the index `first` on.
    pub fn keep(&mut self, first: usize, list: Value<'a>) {
        self.keep_part(first, list, 0..list.len());
    }

    /// Adds the items in `range` of the `old` list as they are.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn keep_from(&mut self, old: Value<'a>, range: Range<usize>) {
        self.keep_part(range.start, old, range);
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    fn keep_part(&mut self, first: usize, list: Value<'a>, range: Range<usize>) {
        let len = range.len();
        match (len, list) {
            (0, _) => return,
            (..SHORTEST_PIECE, Value::List(_) | Value::Stretch(..)) => self.items.append_from(list, range),
            (..SHORTEST_PIECE, _) => self.items.extend(list.slice(range, self.arena).iter()),
            _ => self.pieces.extend([self.items.take(), list.slice(range, self.arena)]),
        }
        self.unchanged = self.unchanged.filter(|&before| before == first).map(|before| before + len);
        self.runs.add(Mask::Nothing, Origin::Kept(first), len - 1, self.arena);
    }

    /// Whether it leaves a list of `base` items as it is.
    pub fn is_idle(&self, base: usize) -> bool {
        self.unchanged == Some(base)
    }

    /// The edit, whose origins point into a list of `base` items.
    pub fn finish(mut self, base: usize, at: At<'a>) -> Want<'a> {
        self.pieces.push(self.items.take());
        let edit = self.arena.alloc(Edit { runs: self.runs.finish(self.arena), base, at });
        Want { value: Value::concatenated(&self.pieces, self.arena), mask: Mask::Edit(edit) }
    }
}

impl<'a> Edit<'a> {
    pub(super) fn runs(&self) -> Runs<'a> {
        Runs::of(self.runs)
    }

    /// The mask and the origin of each item.
    pub fn entries(&self) -> impl Iterator<Item = (Mask<'a>, Origin<'a>)> + use<'a> {
        let mut runs = self.runs();
        std::iter::from_fn(move || runs.next_entry())
    }

    /// Each run with the index of its first item.
    pub fn placed_runs(&self) -> impl Iterator<Item = (usize, Run<'a>)> + use<'a> {
        self.runs()
            .scan(0, |start: &mut usize, run| Some((std::mem::replace(start, *start + run.len()), run)))
    }

    /// Adds the edit, whose list is `list`, with its origins `shift` further on.
    pub fn add_to(&self, editor: &mut Editor<'a>, list: Value<'a>, shift: usize) {
        for (start, run) in self.placed_runs() {
            match run {
                Run::Untouched(first, len) => {
                    editor.keep(first + shift, list.slice(start..start + len, editor.arena))
                }
                Run::One(mask, origin) => {
                    let origin = origin.index().map_or(origin, |index| Origin::Kept(index + shift));
                    editor.push(Item { want: Want { value: list.at(start), mask }, origin });
                }
            }
        }
    }

    /// This edit, whose list is `list`, made on top of an `earlier` one, whose list is `before`.
    pub fn after(
        &self,
        list: Value<'a>,
        (earlier, before): (&Self, Value<'a>),
        merged: impl Fn(Want<'a>, Want<'a>) -> Want<'a>,
        arena: &'a Arena,
    ) -> Want<'a> {
        let earlier_runs: Vec<_> = earlier.placed_runs().collect();
        let mut editor = Editor::new(arena);
        for (position, run) in self.placed_runs() {
            let (mut next, end, want) = match run {
                Run::Untouched(first, len) => (first, first + len, None),
                Run::One(mask, Origin::Kept(index)) => {
                    (index, index + 1, Some(Want { value: list.at(position), mask }))
                }
                Run::One(mask, origin) => {
                    editor.push(Item { want: Want { value: list.at(position), mask }, origin });
                    continue;
                }
            };
            while next < end {
                let (start, own) =
                    earlier_runs[earlier_runs.partition_point(|(start, _)| *start <= next) - 1];
                let stop = end.min(start + own.len());
                let (mask, origin) = match own {
                    Run::Untouched(first, _) => (Mask::Nothing, Origin::Kept(first + next - start)),
                    Run::One(mask, origin) => (mask, origin),
                };
                let old = Want { value: before.at(next), mask };
                match (want, mask, origin) {
                    (None, Mask::Nothing, Origin::Kept(first)) => {
                        editor.keep(first, before.slice(next..stop, arena))
                    }
                    _ => editor.push(Item { want: want.map_or(old, |want| merged(old, want)), origin }),
                }
                next = stop;
            }
        }
        editor.finish(earlier.base, self.at)
    }
}
