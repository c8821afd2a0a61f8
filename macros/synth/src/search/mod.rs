//! From a sketch and its examples to the fillings of its holes. It starts from the defaults, and changes only holes
//! that a failing example depends on.

mod disputes;
mod distance;
mod enumerate;
mod exits;
mod generalize;
mod guesses;
mod log;
mod marks;
mod moves;
mod predicates;
mod probes;
mod replacements;
mod rivals;
mod rules;
mod seeds;
mod settling;
mod sightings;
mod special_arms;
mod surroundings;
mod terms;
mod trial;
mod triggers;
mod untried;
mod upkeep;

use std::collections::HashSet;
use std::rc::Rc;

use synbit_runtime::Arena;
use synbit_runtime::program::Program;
use synbit_runtime::value::Supply;

use self::enumerate::{Literals, Reach};
use self::moves::Tier;
pub use self::rivals::Doubt;
pub use self::settling::{Lack, Unsettled};
use self::trial::Score;
use crate::examples::Edit;
use crate::fillings::Fillings;
use crate::limits::{CANDIDATES_PER_RUN, DEFAULT_BUDGET, FIRST_ROUND, STEPS_PER_CANDIDATE};
use crate::sketch::Sketch;

pub struct Search<'t, 'a> {
    pub sketch: Sketch<'t, 'a>,
    /// The sketch with its default fillings.
    program: &'a Program<'a>,
    opaques: &'a [&'a dyn Supply],
    pub examples: Vec<Edit<'a>>,
    /// Edits that no example shows, and the branch traces of `get`. Both are made on first use.
    probes: Option<Rc<[Edit<'a>]>>,
    traces: Option<Rc<exits::Traces<'a>>>,
    literals: Literals,
    reach: Reach,
    pub candidates: u64,
    steps: usize,
    /// Some run has made a new value in place of an old one.
    has_met_old_values: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum StopReason {
    /// Every candidate that behaves differently was tried.
    Exhausted,
    OutOfBudget(u64),
}

pub struct Failure<'a> {
    pub closest: Fillings<'a>,
    pub reason: StopReason,
    /// The examples that could not be met together.
    pub examples: Vec<Edit<'a>>,
}

/// A candidate whose neighbours of one tier have yet to be tried.
struct Node<'a> {
    fillings: Fillings<'a>,
    score: Score,
    tier: Tier,
}

impl<'t, 'a> Search<'t, 'a> {
    pub fn new(sketch: Sketch<'t, 'a>, examples: &[Edit<'a>]) -> Self {
        let (program, opaques) = (&*sketch.arena.alloc(sketch.program()), sketch.stand_ins.supplies);
        Self {
            literals: Literals::of(&sketch),
            reach: Reach::SHORT,
            sketch,
            program,
            opaques,
            examples: examples.to_vec(),
            probes: None,
            traces: None,
            candidates: 0,
            steps: 0,
            has_met_old_values: false,
        }
    }

    /// The fit, and what is in doubt about it. Unless it `is_thorough`, the search gives up after a first round.
    pub fn solve(&mut self, is_thorough: bool) -> Result<(Fillings<'a>, Vec<Doubt<'a>>), Failure<'a>> {
        let (examples, budget) = (self.examples.clone(), self.budget());
        let fit =
            self.fit_by_any_rule(&examples, if is_thorough { budget } else { budget.min(FIRST_ROUND) })?;
        let fit = self.most_general(fit, &examples);
        let fit = self.keeping_old_values(fit, &examples);
        Ok(self.review(fit, &examples))
    }

    /// Nearly every fit is found early and has short terms. Only if there is none do longer ones get their turn.
    fn fit_by_any_rule(&mut self, examples: &[Edit<'a>], budget: u64) -> Result<Fillings<'a>, Failure<'a>> {
        let short = self.fit(examples, budget.min(FIRST_ROUND), None);
        if short.as_ref().is_ok_and(|fit| !is_memorized(fit)) {
            return short;
        }
        self.reach = Reach::LONG;
        let long = self.fit(examples, budget.min(FIRST_ROUND), None);
        self.reach = Reach::SHORT;
        match (short, long) {
            (_, Ok(fit)) if !is_memorized(&fit) => Ok(fit),
            (Err(failure), Err(_)) if failure.reason != StopReason::Exhausted && budget > FIRST_ROUND => {
                self.fit(examples, budget, None)
            }
            (short, long) => short.or_else(|failure| long.map_err(|_| failure)),
        }
    }

    /// The one example without which the others agree on a rule, and that fit. Of several, it is the simplest.
    pub fn odd_one_out(&mut self, failure: &Failure<'a>) -> Option<(Edit<'a>, Fillings<'a>)> {
        const MOST_EXAMPLES: usize = 8;
        let (all, budget) = (&failure.examples, self.budget().min(FIRST_ROUND));
        let unmet = self.trial(&failure.closest, all, &Arena::new(), false).failing().count();
        ((3..=MOST_EXAMPLES).contains(&all.len()) && unmet > 1).then_some(())?;
        let without = |odd: &Edit<'a>| {
            let rest: Vec<_> = all.iter().filter(|edit| edit.index != odd.index).cloned().collect();
            let fit = self.fit_by_any_rule(&rest, budget).ok().filter(|fit| !is_memorized(fit))?;
            Some((odd.clone(), fit))
        };
        let mut fits: Vec<_> = all.iter().filter_map(without).collect();
        fits.sort_by_key(|(_, fit)| fit.price());
        let is_tie = fits.get(1).is_some_and(|(_, second)| second.price() == fits[0].1.price());
        fits.into_iter().next().filter(|_| !is_tie)
    }

    /// The same failure, for a smallest set of examples that still has no candidate.
    pub fn narrow(&mut self, mut failure: Failure<'a>) -> Failure<'a> {
        let (all, budget) = (failure.examples.clone(), self.budget());
        let arena = Arena::new();
        let runs = self.trial(&failure.closest, &all, &arena, false).runs;
        let (unmet, met): (Vec<_>, Vec<_>) = all.iter().zip(&runs).partition(|(_, run)| !run.is_met());
        for (dropped, _) in met.iter().chain(unmet.iter().rev()) {
            let rest: Vec<_> =
                failure.examples.iter().filter(|edit| edit.index != dropped.index).cloned().collect();
            if !rest.iter().any(|edit| unmet.iter().any(|(other, _)| other.index == edit.index)) {
                continue;
            }
            match self.fit_by_any_rule(&rest, budget.div_ceil(all.len() as u64)) {
                Err(smaller) if smaller.reason == StopReason::Exhausted => failure = smaller,
                // Running out of this smaller budget counts only if the whole search ran out too.
                Err(smaller) if failure.reason != StopReason::Exhausted => {
                    failure = Failure { reason: failure.reason, ..smaller }
                }
                _ => {}
            }
        }
        failure
    }

    fn budget(&self) -> u64 {
        self.sketch.task.budget.unwrap_or(DEFAULT_BUDGET)
    }

    /// Best first: mostly from the candidate closest to the examples, and now and then from the cheapest.
    /// `rival` is the number of probes that an earlier fit refuses, which this one has to beat.
    fn fit(
        &mut self,
        examples: &[Edit<'a>],
        budget: u64,
        rival: Option<usize>,
    ) -> Result<Fillings<'a>, Failure<'a>> {
        let last_candidate = self.candidates.saturating_add(budget);
        let steps_each =
            STEPS_PER_CANDIDATE + examples.iter().map(|edit| edit.steps).sum::<usize>() / CANDIDATES_PER_RUN;
        let last_step = (budget as usize).saturating_mul(steps_each).saturating_add(self.steps);
        let (mut frontier, mut seen) = (Vec::<Node<'a>>::new(), HashSet::new());
        let (mut neighbours, mut closest) = (vec![Fillings::default()], None::<(Score, Fillings<'a>)>);
        let (mut reason, mut expanded) = (StopReason::Exhausted, None::<(Fillings<'a>, Score)>);
        'search: for round in 1.. {
            let (mut pending, mut gains) = (neighbours.into_iter(), Vec::new());
            while let Some(fillings) =
                pending.next().or_else(|| self.joined(expanded.take()?, std::mem::take(&mut gains), examples))
            {
                if closest.is_some() && (self.candidates >= last_candidate || self.steps >= last_step) {
                    reason = StopReason::OutOfBudget(budget);
                    break 'search;
                }
                self.candidates += 1;
                let arena = Arena::new();
                let trial = self.trial(&fillings, examples, &arena, false);
                let score = trial.score();
                if score.is_perfect()
                    && self.rejects_for_real(&fillings, examples)
                    && rival.is_none_or(|rival| self.beats(&fillings, rival))
                {
                    return Ok(self.without_needless_changes(fillings, examples, rival));
                }
                if expanded.as_ref().is_some_and(|(_, before)| score < *before) {
                    gains.push((score, fillings.clone()));
                }
                if closest.as_ref().is_none_or(|(best, _)| score < *best) {
                    closest = Some((score, fillings.clone()));
                }
                if seen.insert(trial.behaviour()) {
                    frontier.push(Node { fillings, score, tier: Tier::Choices });
                }
            }
            let priority =
                |node: &Node<'a>| ((round % 4 != 0).then_some(node.score), node.fillings.cost(), node.tier);
            let Some(next) = (0..frontier.len()).min_by_key(|&index| priority(&frontier[index])) else {
                break;
            };
            let node = frontier.remove(next);
            neighbours = self.neighbours(&node.fillings, node.tier, examples);
            expanded = Some((node.fillings.clone(), node.score));
            frontier.extend(node.tier.next().map(|tier| Node { tier, ..node }));
        }
        Err(Failure { closest: closest.unwrap_or_default().1, reason, examples: examples.to_vec() })
    }

    fn meets(&mut self, fillings: &Fillings<'a>, examples: &[Edit<'a>]) -> bool {
        self.candidates += 1;
        self.trial(fillings, examples, &Arena::new(), false).score().is_perfect()
            && self.rejects_for_real(fillings, examples)
    }

    /// A greedy path can pick up a change that a later one makes needless.
    fn without_needless_changes(
        &mut self,
        mut fit: Fillings<'a>,
        examples: &[Edit<'a>],
        rival: Option<usize>,
    ) -> Fillings<'a> {
        const MOST_TRIED: usize = 8;
        let mut holes = fit.holes();
        holes.pop();
        holes.truncate(MOST_TRIED);
        for hole in holes {
            let simpler = fit.without(hole);
            if self.meets(&simpler, examples) && rival.is_none_or(|rival| self.beats(&simpler, rival)) {
                fit = simpler;
            }
        }
        fit
    }
}

/// Whether the fit knows some edit only for an example's own source.
pub fn is_memorized(fit: &Fillings<'_>) -> bool {
    fit.terms().any(|term| replacements::is_memorized(&term.core))
}
