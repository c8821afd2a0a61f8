//! The neighbours of a candidate, cheapest first.

use std::collections::HashSet;

use synbit_runtime::Arena;
use synbit_runtime::program::{Filling, Hole, Reconcile};

use super::Search;
use super::enumerate::Reach;
use super::trial::Score;
use crate::examples::Edit;
use crate::fillings::{Fill, Fillings};
use crate::sketch::HoleKind;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    /// Another way at one hole, or the seeds that follow from the examples.
    Choices,
    /// Exit conditions, guessed seeds, and another direction for a parameter.
    Terms,
}

impl Tier {
    pub fn next(self) -> Option<Self> {
        (self == Self::Choices).then_some(Self::Terms)
    }
}

impl<'a> Search<'_, 'a> {
    pub(super) fn neighbours(
        &mut self,
        fillings: &Fillings<'a>,
        tier: Tier,
        examples: &[Edit<'a>],
    ) -> Vec<Fillings<'a>> {
        let arena = Arena::new();
        let trial = self.trial(fillings, examples, &arena, tier == Tier::Terms);
        let suspects = trial.suspects();
        let ways_of = |this: &Self, is_sought: fn(&HoleKind) -> bool| {
            let holes = suspects.iter().filter(|&&hole| is_sought(&this.sketch.info(hole).kind));
            holes.flat_map(|&hole| this.other_ways(fillings, hole)).collect::<Vec<_>>()
        };
        match tier {
            Tier::Choices => {
                let (deduced, is_stolen) = self.deduce_seeds(fillings, &trial, examples, &arena).unzip();
                let mut moves = ways_of(self, |kind| matches!(kind, HoleKind::Choice));
                moves.extend(ways_of(self, |kind| matches!(kind, HoleKind::Reconciler)));
                // A "new" value that the old source holds more likely belongs to an item that was not recognized.
                moves.extend(ways_of(self, |kind| matches!(kind, HoleKind::Waiver)));
                let position = if is_stolen == Some(true) { moves.len() } else { 0 };
                let mut deduced = Vec::from_iter(deduced);
                if self.reach == Reach::LONG {
                    deduced.extend(
                        self.deduce_upkeep(fillings, &trial, examples, &arena, false).into_iter().flatten(),
                    );
                    deduced.sort_by_key(Fillings::price);
                }
                moves.splice(position..position, deduced);
                moves.extend(suspects.iter().flat_map(|&hole| self.markings(fillings, hole, examples)));
                moves
            }
            Tier::Terms => {
                let mut moves = self.guess_seeds(fillings, &trial, examples);
                moves.extend(self.exit_moves(fillings, &trial, &arena));
                moves.extend(ways_of(self, |kind| matches!(kind, HoleKind::Direction)));
                moves
            }
        }
    }

    /// Holes that do not meet are filled apart: `base` with each of the `gains` over it that still helps after the others.
    pub(super) fn joined(
        &mut self,
        (base, mut score): (Fillings<'a>, Score),
        mut gains: Vec<(Score, Fillings<'a>)>,
        examples: &[Edit<'a>],
    ) -> Option<Fillings<'a>> {
        /// With fewer holes, the search itself tries more ways to join them.
        const FEWEST_HOLES: usize = 4;
        let new_holes = |gain: &Fillings<'a>| {
            gain.holes().into_iter().filter(|&hole| base.get(hole).is_none()).collect::<Vec<_>>()
        };
        let holes: HashSet<_> =
            gains.iter().flat_map(|(_, gain)| new_holes(gain).into_iter().take(1)).collect();
        (holes.len() >= FEWEST_HOLES).then_some(())?;
        gains.sort_by_key(|(score, _)| *score);
        let mut joined = base.clone();
        for (_, gain) in gains {
            let holes = new_holes(&gain);
            if holes.iter().any(|&hole| joined.get(hole).is_some()) {
                continue;
            }
            let fills = holes.into_iter().filter_map(|hole| Some((hole, gain.get(hole)?.clone())));
            let more = fills.fold(joined.clone(), |all, (hole, fill)| all.with(hole, fill));
            let own = self.trial(&more, examples, &Arena::new(), false).score();
            if own < score {
                (joined, score) = (more, own);
            }
        }
        Some(joined)
    }

    /// The candidate with each other way of a hole that is still at its default.
    pub(super) fn other_ways(&self, fillings: &Fillings<'a>, hole: Hole) -> Vec<Fillings<'a>> {
        let info = self.sketch.info(hole);
        let is_new = |way: u32| {
            fillings.get(hole).is_none() && !matches!(info.default, Filling::Way(default) if default == way)
        };
        // That way comes only together with its mark.
        let is_marking =
            |way: u32| matches!(info.kind, HoleKind::Reconciler) && way == Reconcile::Mark as u32;
        info.ways
            .iter()
            .filter(|(way, _)| !is_marking(*way))
            .filter(|(way, _)| is_new(*way) && (self.reach == Reach::LONG || info.last_resort != Some(*way)))
            .map(|(way, _)| fillings.with(hole, Fill::Way(*way)))
            .collect()
    }
}
