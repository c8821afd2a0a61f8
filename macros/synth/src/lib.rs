//! Sketches and hole filling for synbit. Nothing here is stable: depend on `synbit` instead.
//!
//! A [`Task`] in the typed core is simplified, compiled to a sketch, and its holes are filled from the
//! examples, by the same evaluator that the lens will run on.

mod accumulators;
mod call_graph;
mod conduct;
pub mod core_lang;
mod examples;
mod explain;
mod fillings;
mod limits;
mod loops;
mod opened;
mod print;
mod search;
mod showing;
mod simplify;
mod sketch;
mod solution;
mod stand_ins;
mod task;
#[cfg(test)]
mod tests;
mod values;

use std::borrow::Cow;

pub use conduct::Conduct;
pub use opened::Opened;
use synbit_runtime::Arena;
pub use task::{Anchor, Example, Outcome, Problem, Solution, Task};

use crate::call_graph::CallGraph;
use crate::core_lang::{Function, Role};
use crate::search::Search;
use crate::sketch::Sketch;

/// Finds the cheapest lens that meets the task's examples.
pub fn synthesize<'a>(task: &Task, arena: &'a Arena) -> Outcome<'a> {
    let prepared = prepare(task, Loops::Traversals);
    let outcome = solve(&prepared, arena);
    let has_traversed_loop = prepared.0.functions.iter().any(|function| function.role == Role::Rerun);
    if outcome.result.is_ok() || outcome.candidates == 0 || !has_traversed_loop {
        return outcome;
    }
    // The examples may ask for something that only a recursion can do, such as an edit of the loop's state.
    let Outcome { candidates, result } = solve(&prepare(task, Loops::Recursions), arena);
    Outcome { candidates: outcome.candidates + candidates, result: result.or(outcome.result) }
}

/// How the loops that carry state run backwards.
#[derive(Clone, Copy, PartialEq)]
enum Loops {
    Traversals,
    Recursions,
}

/// The task in the form that sketches are made from, with the simplified functions that the lens calls.
type Prepared<'t> = (Cow<'t, Task>, CallGraph, Vec<Option<Function>>);

fn solve<'a>((task, graph, simplified): &Prepared<'_>, arena: &'a Arena) -> Outcome<'a> {
    let mut sketch = Sketch::new(task, graph, simplified, arena);
    sketch.add_lens();
    let examples = explain::check_key(&sketch).and_then(|()| examples::evaluate(&sketch, graph));
    let examples = match examples {
        Ok(examples) => examples,
        Err(problems) => return Outcome { candidates: 0, result: Err(problems) },
    };
    let mut search = Search::new(sketch, &examples);
    let result = match search.solve() {
        Ok(fillings) => Ok(solution::assemble(&search.sketch, &fillings, &examples)),
        Err(failure) => Err(vec![explain::no_candidate(&mut search, failure)]),
    };
    Outcome { candidates: search.candidates, result }
}

fn prepare(task: &Task, loops: Loops) -> Prepared<'_> {
    let simplified = |task: &Task| {
        let graph = CallGraph::new(&task.functions);
        let functions = simplify::simplify(task, &graph);
        (graph, functions)
    };
    let (mut task, (mut graph, mut functions)) = (Cow::Borrowed(task), simplified(task));
    // An outer loop can follow only once the inner one is a traversal.
    while loops == Loops::Traversals
        && let Some(changed) = loops::as_traversals(&task, &functions)
    {
        (graph, functions) = simplified(&changed);
        task = Cow::Owned(changed);
    }
    if let Some(changed) = accumulators::eliminate(&task, &functions, &graph) {
        (graph, functions) = simplified(&changed);
        task = Cow::Owned(changed);
    }
    (task, graph, functions)
}
