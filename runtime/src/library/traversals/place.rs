//! Placement: where the items of an edited view go among the hidden ones.

use crate::core::{Editor, Item};
use crate::library::diff::unmoved;
use crate::library::terms::Placement;
use crate::memory::Arena;

/// A place relative to an old shown item, by that item's index.
#[derive(Clone, Copy)]
pub(super) enum Spot {
    Start,
    Before(usize),
    At(usize),
    After(usize),
    End,
}

impl Spot {
    /// The hidden items with indices under this come first. `shown` has the index of each shown one.
    pub fn limit(self, shown: &[u32]) -> usize {
        match self {
            Self::Start => 0,
            Self::Before(place) | Self::At(place) | Self::After(place) => shown[place] as usize,
            Self::End => usize::MAX,
        }
    }
}

/// A spot for each item, in rising order. `origins` point into `shown` old items.
pub(super) fn spots(
    origins: impl Iterator<Item = Option<usize>> + Clone,
    shown: usize,
    placement: Placement,
) -> impl Iterator<Item = Spot> {
    let mut survives = vec![false; shown];
    match placement {
        Placement::Dragged => {
            unmoved(origins.clone().flatten()).into_iter().for_each(|origin| survives[origin] = true)
        }
        _ => origins.clone().flatten().for_each(|origin| survives[origin] = true),
    }
    let mut places = (0..shown).filter(move |&place| survives[place]).peekable();
    let mut previous = None;
    origins.enumerate().map(move |(index, origin)| match (origin, placement, places.peek()) {
        (_, Placement::HiddenLast, _) => Spot::Start,
        (_, Placement::Compact, _) if index < shown => Spot::At(index),
        (_, Placement::Compact, _) => Spot::End,
        (Some(own), Placement::Dragged, Some(&next)) if own != next => Spot::Before(next),
        (Some(_), ..) => {
            previous = places.next();
            previous.map_or(Spot::End, Spot::At)
        }
        (None, Placement::AfterPrevious, _) => previous.map_or(Spot::Start, Spot::After),
        (None, _, Some(&next)) => Spot::Before(next),
        (None, Placement::AmongShown, None) => shown.checked_sub(1).map_or(Spot::End, Spot::After),
        (None, ..) => Spot::End,
    })
}

/// Merges `placed` with the items that stay `hidden`, by their indices. `shown` has the index of each
/// item that a spot can name.
pub(super) fn merge<'a>(
    placed: impl Iterator<Item = (Spot, Item<'a>)>,
    shown: &[u32],
    hidden: impl Iterator<Item = (usize, Item<'a>)>,
    arena: &'a Arena,
) -> Editor<'a> {
    let (mut hidden, mut editor) = (hidden.peekable(), Editor::new(arena));
    for (spot, item) in placed {
        let limit = spot.limit(shown);
        while let Some((_, earlier)) = hidden.next_if(|(index, _)| *index < limit) {
            editor.push(earlier);
        }
        editor.push(item);
    }
    hidden.for_each(|(_, item)| editor.push(item));
    editor
}
