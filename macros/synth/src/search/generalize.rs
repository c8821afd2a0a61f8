//! Among the candidates that meet the examples, prefers the one that accepts most other edits.
//!
//! Only written recursion needs this: there, `put` can run past the right arm without ever failing.

use synbit_runtime::program::Reconcile;
use synbit_runtime::{Arena, Evaluator};

use super::Search;
use super::log::Log;
use super::trial::{Run, Trial};
use crate::core_lang::{Expr, ExprKind, Literal};
use crate::examples::Edit;
use crate::fillings::{Fill, Fillings};
use crate::limits::{self, GENERALIZATIONS, RIVALS};
use crate::sketch::HoleKind;

impl<'a> Search<'_, 'a> {
    pub(super) fn most_general(&mut self, fit: Fillings<'a>, examples: &[Edit<'a>]) -> Fillings<'a> {
        if !self
            .sketch
            .holes
            .iter()
            .any(|hole| hole.is_recursive && matches!(hole.kind, HoleKind::Exit { .. }))
        {
            return fit;
        }
        let (fit, refusals) = self.widened(fit, examples);
        // A `rejected` example asks for a narrower lens, and the narrowest reading of it would be a poor one.
        if refusals == 0 || fit.cost() == 0 || examples.iter().any(|edit| edit.updated.is_none()) {
            return fit;
        }
        match self.fit(examples, RIVALS, Some(refusals)) {
            Ok(rival) => self.widened(rival, examples).0,
            Err(_) => fit,
        }
    }

    /// Whether the candidate refuses fewer probes than a rival does. An exit condition that names a value,
    /// such as `view[0] != 3`, would win by hardly ever applying, so it does not count.
    pub(super) fn beats(&mut self, fillings: &Fillings<'a>, rival: usize) -> bool {
        let is_value = &mut |expr: &Expr| matches!(&expr.kind, ExprKind::Literal(literal) if *literal != Literal::Int(0));
        let names_a_value =
            |hole| matches!(fillings.get(hole), Some(Fill::Term(condition)) if condition.core.any(is_value));
        !fillings.holes().into_iter().any(names_a_value) && self.refusals(fillings) < rival
    }

    fn refusals(&mut self, fillings: &Fillings<'a>) -> usize {
        self.probes().iter().filter(|probe| self.refusal(fillings, probe, &Arena::new()).is_some()).count()
    }

    /// The fit with each further change that makes it refuse fewer probes, and how many it still refuses.
    fn widened(&mut self, mut fit: Fillings<'a>, examples: &[Edit<'a>]) -> (Fillings<'a>, usize) {
        let (probes, last_candidate) = (self.probes(), self.candidates + GENERALIZATIONS);
        let last_step = self.steps + limits::GENERALIZATION_STEPS;
        'rounds: loop {
            let arena = Arena::new();
            let (refused, runs): (Vec<_>, Vec<_>) = probes
                .iter()
                .filter_map(|probe| Some((probe.clone(), self.refusal(&fit, probe, &arena)?)))
                .unzip();
            let trial = Trial { runs };
            let only_loses = trial.runs.iter().all(|run| run.log.has_lost_data);
            for better in self.widenings(&fit, &trial, only_loses, &arena) {
                if self.candidates >= last_candidate || self.steps >= last_step {
                    break;
                }
                self.candidates += 1;
                let helps =
                    refused.iter().take(3).any(|probe| self.refusal(&better, probe, &Arena::new()).is_none());
                if helps
                    && self.refusals(&better) < refused.len()
                    && (!only_loses || self.keeps_results(&fit, &better))
                    && self.meets(&better, examples)
                {
                    fit = better;
                    continue 'rounds;
                }
            }
            return (fit, refused.len());
        }
    }

    /// Changes that can make `put` accept more, and cannot make it forget hidden data.
    fn widenings<'s>(
        &mut self,
        fit: &Fillings<'a>,
        trial: &Trial<'s>,
        only_loses: bool,
        arena: &'s Arena,
    ) -> Vec<Fillings<'a>>
    where
        'a: 's,
    {
        let mut moves = self.exit_moves(fit, trial, arena);
        // Outside a recursion, an exit condition would only make a switch that loses data look asked for.
        if only_loses {
            let is_apt = |hole| fit.get(hole).is_some() || self.sketch.info(hole).is_recursive;
            moves.retain(|better| better.holes().into_iter().all(is_apt));
        }
        for hole in trial
            .suspects()
            .into_iter()
            .filter(|&hole| matches!(self.sketch.info(hole).kind, HoleKind::Reconciler))
        {
            let inserts = |other: &Fillings<'a>| matches!(other.get(hole), Some(&Fill::Way(way)) if way == Reconcile::Insert as u32);
            moves.extend(self.other_ways(fit, hole).into_iter().filter(inserts));
        }
        moves
    }

    /// Whether `better` gives what `fit` gives for each probe that that accepts. A way around a loss must cost no other edit.
    fn keeps_results(&mut self, fit: &Fillings<'a>, better: &Fillings<'a>) -> bool {
        self.probes().iter().all(|probe| {
            let arena = Arena::new();
            let [before, after] = [fit, better].map(|fillings| {
                let mut evaluator = self.prober(fillings, probe, &arena);
                let result = evaluator.put_lens(&probe.fixed, probe.source, probe.view);
                self.steps += evaluator.steps();
                result.ok()
            });
            before.is_none_or(|before| after.is_some_and(|after| after.equals(before)))
        })
    }

    fn prober<'s>(&self, fillings: &Fillings<'a>, probe: &Edit<'a>, arena: &'s Arena) -> Evaluator<'s>
    where
        'a: 's,
    {
        Evaluator::new(
            fillings.applied(self.program, arena),
            self.opaques,
            arena,
            limits::for_trial(probe.steps / 2),
        )
    }

    /// The run, if the probe is refused.
    fn refusal<'s>(&mut self, fillings: &Fillings<'a>, probe: &Edit<'a>, arena: &'s Arena) -> Option<Run<'s>>
    where
        'a: 's,
    {
        let mut evaluator = self.prober(fillings, probe, arena);
        let (result, mut log) =
            Log::of(&mut evaluator, true, arena, |run| run.put_lens(&probe.fixed, probe.source, probe.view));
        self.steps += evaluator.steps();
        let error = result.err()?;
        log.has_lost_data = evaluator.has_refused_a_loss();
        Some(Run { result: Err(error), log, gap: 1, wishes: Vec::new() })
    }
}
