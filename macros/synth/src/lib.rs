//! Sketches and hole filling for synbit. Nothing here is stable: depend on `synbit` instead.
//!
//! A [`Task`] in the typed core is simplified, compiled to a sketch, and its holes are filled from the
//! examples, by the same evaluator that the lens will run on.

mod accumulators;
mod call_graph;
pub mod core_lang;
mod examples;
mod explain;
mod fillings;
mod limits;
mod loops;
mod print;
mod search;
mod showing;
mod simplify;
mod sketch;
mod solution;
mod task;
#[cfg(test)]
mod tests;
mod values;

use std::borrow::Cow;

use synbit_runtime::Arena;
pub use task::{Anchor, Example, Outcome, Problem, Solution, Task};

use crate::call_graph::CallGraph;
use crate::core_lang::Function;
use crate::search::Search;
use crate::sketch::Sketch;

/// Finds the cheapest lens that meets the task's examples.
pub fn synthesize<'a>(task: &Task, arena: &'a Arena) -> Outcome<'a> {
    let (task, graph, simplified) = prepare(task);
    let mut sketch = Sketch::new(&task, &graph, &simplified, arena);
    sketch.add_lens();
    let examples = explain::check_key(&sketch).and_then(|()| examples::evaluate(&sketch, &graph));
    let examples = match examples {
        Ok(examples) => examples,
        Err(problems) => return Outcome { candidates: 0, result: Err(problems) },
    };
    let mut search = Search::new(sketch, &examples);
    let result = match search.solve() {
        Ok(fillings) => Ok(solution::assemble(&search.sketch, &fillings)),
        Err(failure) => Err(vec![explain::no_candidate(&mut search, failure)]),
    };
    Outcome { candidates: search.candidates, result }
}

/// The task in the form that sketches are made from, with the simplified functions that the lens calls.
fn prepare(task: &Task) -> (Cow<'_, Task>, CallGraph, Vec<Option<Function>>) {
    let simplified = |task: &Task| {
        let graph = CallGraph::new(&task.functions);
        let functions = simplify::simplify(task, &graph);
        (graph, functions)
    };
    let (mut task, (mut graph, mut functions)) = (Cow::Borrowed(task), simplified(task));
    // An outer loop can follow only once the inner one is a traversal.
    while let Some(changed) = loops::as_traversals(&task, &functions) {
        (graph, functions) = simplified(&changed);
        task = Cow::Owned(changed);
    }
    if let Some(changed) = accumulators::eliminate(&task, &functions, &graph) {
        (graph, functions) = simplified(&changed);
        task = Cow::Owned(changed);
    }
    (task, graph, functions)
}
