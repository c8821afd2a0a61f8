//! Which helpers are inlined.

use synbit_runtime::with_stack;

use crate::call_graph::CallGraph;
use crate::core_lang::FunctionId;
use crate::limits::COPIED_NODES;
use crate::task::Task;

/// For each function, whether its calls are inlined: it does not recurse, and is small or is called once.
pub(super) fn inlined(task: &Task, graph: &CallGraph) -> Vec<bool> {
    let mut calls = vec![0; task.functions.len()];
    for (index, function) in task.functions.iter().enumerate() {
        if index == task.entry.0 || graph.reaches(task.entry, FunctionId(index)) {
            function.body.each(|expr| expr.callee().into_iter().for_each(|callee| calls[callee.0] += 1));
        }
    }
    let mut sizes = Sizes { task, graph, calls, known: vec![None; task.functions.len()] };
    (0..task.functions.len())
        .map(|index| sizes.calls[index] > 0 && sizes.inlined_size(FunctionId(index)).is_some())
        .collect()
}

struct Sizes<'t> {
    task: &'t Task,
    graph: &'t CallGraph,
    calls: Vec<usize>,
    known: Vec<Option<Option<usize>>>,
}

impl Sizes<'_> {
    /// The nodes that a call of `function` turns into, if it is inlined.
    fn inlined_size(&mut self, function: FunctionId) -> Option<usize> {
        if self.graph.is_recursive(function) {
            return None;
        }
        if self.known[function.0].is_none() {
            let mut size = 0;
            self.task.functions[function.0].body.each(|expr| {
                size +=
                    expr.callee().and_then(|callee| with_stack(|| self.inlined_size(callee))).unwrap_or(1);
            });
            self.known[function.0] =
                Some((self.calls[function.0] == 1 || size <= COPIED_NODES / 2).then_some(size));
        }
        self.known[function.0]?
    }
}
