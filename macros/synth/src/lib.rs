//! Sketches and hole filling for synbit. Nothing here is stable: depend on `synbit` instead.
//!
//! A [`Task`] in the typed core is simplified, compiled to a sketch, and its holes are filled from the
//! examples, by the same evaluator that the lens will run on.

mod access;
mod accumulators;
mod bounds;
mod call_graph;
mod conduct;
pub mod core_lang;
mod editing;
mod examples;
mod explain;
mod fillings;
mod guessing;
mod indices;
mod limits;
mod loops;
mod opened;
mod parts;
mod print;
mod readings;
mod search;
mod showing;
mod simplify;
mod sketch;
mod solution;
mod stand_ins;
mod stated;
mod summaries;
mod task;
#[cfg(test)]
mod tests;
mod values;
mod warnings;

pub use access::Access;
pub use conduct::Conduct;
pub use opened::{Need, Opened};
pub use stated::{parent_of, reaches_opaque};
use synbit_runtime::Arena;
pub use task::{Anchor, Example, Outcome, Problem, RuleTerm, Solution, StatedRule, Task};

use crate::fillings::Fillings;
use crate::readings::{Prepared, Reading};
use crate::search::{Doubt, Search};
use crate::sketch::Sketch;

/// Finds the cheapest lens that meets the task's examples.
pub fn synthesize<'a>(task: &Task, arena: &'a Arena) -> Outcome<'a> {
    let usual = Prepared::new(task, Reading::Usual);
    let mut search = match access::check_paths(task)
        .and_then(|()| stated::check_hidden(&usual.task, &usual.simplified))
        .and_then(|()| start(&usual, arena))
    {
        Ok(search) => search,
        Err(problems) => return Outcome { candidates: 0, result: Err(problems) },
    };
    let (found, mut candidates) = (search.solve(true), 0);
    let readings = match &found {
        Ok((fit, _)) if !search::is_memorized(fit) => {
            // Terms can make up, on the examples, for a way back that the usual reading lacks.
            Vec::from_iter(
                (search.sketch.has_scaled_items && fit.price() > 0).then_some(Reading::ScaledItems),
            )
        }
        _ => usual.other_readings(&search.sketch, found.is_err()),
    };
    let is_better = |fit: &Fillings<'a>| match &found {
        Ok((own, _)) => {
            !search::is_memorized(fit) && (search::is_memorized(own) || fit.price() < own.price())
        }
        Err(_) => true,
    };
    for reading in readings {
        let prepared = Prepared::new(task, reading);
        let Ok(mut other) = start(&prepared, arena) else { continue };
        let fit = other.solve(reading == Reading::LoopsAsRecursions).ok();
        candidates += other.candidates;
        if let Some((fit, doubts)) = fit.filter(|(fit, _)| is_better(fit)) {
            return Outcome {
                candidates: search.candidates + candidates,
                result: Ok(finish(&mut other, &fit, &doubts)),
            };
        }
    }
    let result = match found {
        Ok((fit, doubts)) => Ok(finish(&mut search, &fit, &doubts)),
        Err(failure) => solution::at_origins(&search.sketch, &search.examples)
            .ok_or_else(|| vec![explain::no_candidate(&mut search, failure)]),
    };
    Outcome { candidates: search.candidates + candidates, result }
}

fn start<'t, 'a>(prepared: &'t Prepared<'_>, arena: &'a Arena) -> Result<Search<'t, 'a>, Vec<Problem>> {
    let mut sketch = Sketch::new(&prepared.task, &prepared.graph, &prepared.simplified, arena);
    sketch.recursion_key =
        if let Reading::KeyedRecursion(field) = prepared.reading { Some(field) } else { None };
    sketch.solves_for_items = prepared.reading == Reading::ScaledItems;
    sketch.add_lens();
    explain::check_key(&sketch)?;
    let examples = examples::evaluate(&sketch, &prepared.graph)?;
    Ok(Search::new(sketch, &examples))
}

fn finish<'a>(search: &mut Search<'_, 'a>, fit: &Fillings<'a>, doubts: &[Doubt<'a>]) -> Solution<'a> {
    let warning = warnings::doubts(search, fit, doubts).or_else(|| warnings::no_edit(&search.sketch));
    solution::assemble(&search.sketch, fit, &search.examples, warning)
}
