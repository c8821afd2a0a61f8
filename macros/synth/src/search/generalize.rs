//! Among the candidates that meet the examples, prefers the one that accepts most other edits.
//!
//! Only written recursion needs this: there, `put` can run past the right arm without ever failing.

use synbit_runtime::Arena;
use synbit_runtime::machine::{Log, Machine};
use synbit_runtime::program::Reconcile;

use super::Search;
use super::trial::{Run, Trial};
use crate::examples::Edit;
use crate::fillings::{Fill, Fillings};
use crate::limits::{self, GENERALIZATIONS};
use crate::sketch::HoleKind;

impl<'a> Search<'_, 'a> {
    pub(super) fn generalize(&mut self, mut fit: Fillings<'a>, examples: &[Edit<'a>]) -> Fillings<'a> {
        if !self
            .sketch
            .holes
            .iter()
            .any(|hole| hole.is_recursive && matches!(hole.kind, HoleKind::Exit { .. }))
        {
            return fit;
        }
        let (probes, last_candidate) = (self.probes(), self.candidates + GENERALIZATIONS);
        let last_step = self.steps + limits::GENERALIZATION_STEPS;
        'rounds: loop {
            let arena = Arena::new();
            let (refused, runs): (Vec<_>, Vec<_>) = probes
                .iter()
                .filter_map(|probe| Some((probe.clone(), self.refusal(&fit, probe, &arena)?)))
                .unzip();
            let trial = Trial { runs };
            for better in self.widenings(&fit, &trial, &arena) {
                if self.candidates >= last_candidate || self.steps >= last_step {
                    break;
                }
                self.candidates += 1;
                let arena = Arena::new();
                let mut is_refused = |probe: &&Edit<'a>| self.refusal(&better, probe, &arena).is_some();
                let helps = !refused.iter().take(3).all(|probe| is_refused(&probe));
                if helps
                    && probes.iter().filter(is_refused).count() < refused.len()
                    && self.meets(&better, examples)
                {
                    fit = better;
                    continue 'rounds;
                }
            }
            return fit;
        }
    }

    /// Changes that can make `put` accept more, and cannot make it forget hidden data.
    fn widenings<'s>(&mut self, fit: &Fillings<'a>, trial: &Trial<'s>, arena: &'s Arena) -> Vec<Fillings<'a>>
    where
        'a: 's,
    {
        let mut moves = self.exit_moves(fit, trial, arena);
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

    /// The run, if the probe is refused.
    fn refusal<'s>(&mut self, fillings: &Fillings<'a>, probe: &Edit<'a>, arena: &'s Arena) -> Option<Run<'s>>
    where
        'a: 's,
    {
        let mut machine = Machine::new(
            fillings.applied(self.program, arena),
            self.opaques,
            arena,
            limits::for_trial(probe.steps / 2),
        );
        machine.log = Some(Box::new(Log::new(true)));
        let result = machine.put_lens(&probe.fixed, probe.source, probe.view);
        self.steps += machine.steps();
        let error = result.err()?;
        Some(Run { result: Err(error), log: *machine.log?, gap: 1, wishes: Vec::new() })
    }
}
