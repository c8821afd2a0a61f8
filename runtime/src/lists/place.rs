//! Placement: where the items of an edited view go among the hidden ones.

use crate::machine::Item;
use crate::program::Placement;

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
    pub fn limit(self, shown: &[usize]) -> usize {
        match self {
            Self::Start => 0,
            Self::Before(place) | Self::At(place) | Self::After(place) => shown[place],
            Self::End => usize::MAX,
        }
    }
}

/// A spot for each item, in rising order. `origins` point into `shown` old items.
pub(super) fn spots(origins: &[Option<usize>], shown: usize, placement: Placement) -> Vec<Spot> {
    if placement == Placement::Compact {
        return (0..origins.len())
            .map(|index| if index < shown { Spot::At(index) } else { Spot::End })
            .collect();
    }
    let mut survives = vec![false; shown];
    origins.iter().flatten().for_each(|&origin| survives[origin] = true);
    let mut places = (0..shown).filter(|&place| survives[place]).peekable();
    let mut previous = None;
    let spot = |origin: &Option<usize>| match (origin, placement, places.peek()) {
        (Some(_), ..) => {
            previous = places.next();
            previous.map_or(Spot::End, Spot::At)
        }
        (None, Placement::AfterPrevious, _) => previous.map_or(Spot::Start, Spot::After),
        (None, _, Some(&next)) => Spot::Before(next),
        (None, Placement::AmongShown, None) => shown.checked_sub(1).map_or(Spot::End, Spot::After),
        (None, ..) => Spot::End,
    };
    origins.iter().map(spot).collect()
}

/// Merges `placed` with the items that stay `hidden`, by their indices. `shown` has the index of each
/// item that a spot can name.
pub(super) fn merge<'a>(
    placed: impl Iterator<Item = (Spot, Item<'a>)>,
    shown: &[usize],
    hidden: impl Iterator<Item = (usize, Item<'a>)>,
) -> Vec<Item<'a>> {
    let mut hidden = hidden.peekable();
    let mut items = Vec::with_capacity(placed.size_hint().0 + hidden.size_hint().1.unwrap_or(0));
    for (spot, item) in placed {
        let limit = spot.limit(shown);
        items
            .extend(std::iter::from_fn(|| hidden.next_if(|(index, _)| *index < limit)).map(|(_, item)| item));
        items.push(item);
    }
    items.extend(hidden.map(|(_, item)| item));
    items
}
