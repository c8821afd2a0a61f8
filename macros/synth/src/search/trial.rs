//! Runs one candidate on the examples.

use std::hash::{DefaultHasher, Hash, Hasher};

use synbit_runtime::program::Hole;
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Error, ErrorKind, Evaluator, Limits};

use super::Search;
use super::distance::{Comparison, Wish};
use super::log::{Log, Visit};
use super::replacements::are_waivers_asked;
use crate::examples::Edit;
use crate::fillings::Fillings;
use crate::limits::{self, EXAMPLE};
use crate::values::size;

/// What a `put` that should have been refused counts as.
const WRONGLY_ACCEPTED: usize = 8;

pub struct Trial<'s> {
    pub runs: Vec<Run<'s>>,
}

/// One `put`.
pub struct Run<'s> {
    pub result: Result<Value<'s>, Error>,
    pub log: Log<'s>,
    /// How far the result is from the example's, if its open parts could be anything.
    pub gap: usize,
    /// What the example has at each of those.
    pub wishes: Vec<Wish<'s>>,
}

/// Lower is closer to the examples.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    gap: usize,
    unmet_wishes: usize,
}

impl Score {
    pub fn is_perfect(self) -> bool {
        self == Self::default()
    }
}

impl Run<'_> {
    pub fn has_unmet_wish(&self) -> bool {
        self.wishes.iter().any(|wish| !wish.is_met)
    }

    pub fn is_met(&self) -> bool {
        self.gap == 0 && !self.has_unmet_wish()
    }
}

impl<'s> Trial<'s> {
    pub fn score(&self) -> Score {
        let unmet_wishes = self.runs.iter().flat_map(|run| &run.wishes).filter(|wish| !wish.is_met).count();
        Score { gap: self.runs.iter().map(|run| run.gap).sum(), unmet_wishes }
    }

    pub fn failing(&self) -> impl Iterator<Item = &Run<'s>> {
        self.runs.iter().filter(|run| !run.is_met())
    }

    /// The holes that the failing runs depend on; no other can mend them.
    pub fn suspects(&self) -> Vec<Hole> {
        let mut seen = std::collections::HashSet::new();
        self.failing().flat_map(|run| &run.log.consulted).copied().filter(|hole| seen.insert(*hole)).collect()
    }

    /// Equal for two candidates that the examples cannot tell apart.
    pub fn behaviour(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        for run in &self.runs {
            let result =
                run.result.as_ref().map(|source| (source.digest(), size(*source))).map_err(Error::to_string);
            (result, run.gap, run.wishes.iter().filter(|wish| !wish.is_met).count()).hash(&mut hasher);
        }
        self.suspects().hash(&mut hasher);
        hasher.finish()
    }
}

impl<'a> Search<'_, 'a> {
    /// With `traced`, each run logs the arms that it tries.
    pub fn trial<'s>(
        &mut self,
        fillings: &Fillings<'a>,
        edits: &[Edit<'a>],
        arena: &'s Arena,
        traced: bool,
    ) -> Trial<'s>
    where
        'a: 's,
    {
        let program = fillings.applied(self.program, arena);
        let run = |edit: &Edit<'a>| {
            let mut evaluator = Evaluator::new(program, self.opaques, arena, limits::for_trial(edit.steps));
            let (mut result, log) = Log::of(&mut evaluator, traced, arena, |run| {
                run.put_lens(&edit.fixed, edit.source, edit.view)
            });
            result = result.map(|result| self.with_untried_rules(result, edit, &mut evaluator, arena));
            let mut comparison = Comparison { log: &log, wishes: Vec::new() };
            let gap = result
                .as_ref()
                .ok()
                .zip(edit.updated)
                .map(|(result, updated)| comparison.distance(*result, updated));
            if gap.unwrap_or(0) == 0 && comparison.wishes.iter().all(|wish| wish.is_met) {
                result = result
                    .and_then(|updated| evaluator.close(&edit.fixed, updated, edit.view).map(|()| updated));
            }
            self.steps += evaluator.steps() + edit.steps / 4;
            self.has_met_old_values |=
                comparison.wishes.iter().any(|wish| wish.old.or(log.replaced[wish.birth]).is_some());
            let gap = match (&result, edit.updated) {
                (Ok(_), Some(updated)) if !are_waivers_asked(&log.waived, edit) => {
                    comparison.wishes.clear();
                    2 * (size(updated) + size(edit.source) + WRONGLY_ACCEPTED)
                }
                (Ok(_), Some(_)) => gap.unwrap_or(0),
                (Err(_), Some(updated)) => size(updated) + size(edit.source) + WRONGLY_ACCEPTED,
                (Err(error), None) if error.kind() != ErrorKind::Limit => 0,
                (_, None) => WRONGLY_ACCEPTED,
            };
            Run { result, wishes: comparison.wishes, log, gap }
        };
        Trial { runs: edits.iter().map(run).collect() }
    }

    /// Whether the `rejected` examples still fail when `put` may try as long as it will in the user's program.
    pub(super) fn rejects_for_real(&mut self, fillings: &Fillings<'a>, examples: &[Edit<'a>]) -> bool {
        examples.iter().filter(|edit| edit.updated.is_none()).all(|edit| {
            let arena = Arena::new();
            let limits = Limits { depth: EXAMPLE.depth, ..Limits::for_size(edit.steps) };
            let mut evaluator =
                Evaluator::new(fillings.applied(self.program, &arena), self.opaques, &arena, limits);
            let result = evaluator.put_lens(&edit.fixed, edit.source, edit.view);
            let result = result.and_then(|updated| evaluator.close(&edit.fixed, updated, edit.view));
            self.steps += evaluator.steps();
            result.is_err_and(|error| error.kind() != ErrorKind::Limit)
        })
    }

    /// The arms that `get` takes on `source`, each after those within it.
    pub fn branch_trace<'s>(&self, fixed: &[Value<'s>], source: Value<'s>, arena: &'s Arena) -> Vec<Visit<'s>>
    where
        'a: 's,
    {
        let mut evaluator = Evaluator::new(self.program, self.opaques, arena, EXAMPLE);
        let (view, log) = Log::of(&mut evaluator, true, arena, |run| run.get_lens(fixed, source));
        view.ok().and(log.visits).unwrap_or_default()
    }
}
