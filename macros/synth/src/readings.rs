//! The forms of a function that sketches are made from. The usual one comes first, and an example can call for another.

use std::borrow::Cow;

use crate::call_graph::CallGraph;
use crate::core_lang::{Function, Role};
use crate::sketch::Sketch;
use crate::task::Task;
use crate::{accumulators, indices, loops, simplify, summaries};

/// The summaries, and the fields for a key, that are tried one by one.
const MOST_TRIED: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Usual,
    /// Only a recursion can edit the state of a loop.
    LoopsAsRecursions,
    /// A summary such as `sum` or `any` runs backwards: the one of this number, or else each.
    EditableSummary(Option<usize>),
    /// The items of a written recursion go by this field of their view, or by all of it.
    KeyedRecursion(u32),
    /// What all items of a list are scaled by stays, and the items take an edit.
    ScaledItems,
}

/// A task in one of those forms, with the simplified functions that the lens calls.
pub struct Prepared<'t> {
    pub reading: Reading,
    pub task: Cow<'t, Task>,
    pub graph: CallGraph,
    pub simplified: Vec<Option<Function>>,
}

impl<'t> Prepared<'t> {
    pub fn new(task: &'t Task, reading: Reading) -> Self {
        let mut this = Self::of(Cow::Borrowed(task), reading);
        // An outer loop can follow only once the inner one is a traversal.
        while reading != Reading::LoopsAsRecursions
            && let Some(changed) = loops::as_traversals(&this.task, &this.simplified)
        {
            this = Self::of(Cow::Owned(changed), reading);
        }
        if let Some(changed) = accumulators::eliminate(&this.task, &this.simplified, &this.graph) {
            this = Self::of(Cow::Owned(changed), reading);
        }
        if let Some(changed) = indices::as_items(&this.task, &this.simplified) {
            this = Self::of(Cow::Owned(changed), reading);
        }
        if let Reading::EditableSummary(chosen) = reading {
            let (changed, _) = summaries::rewritten(&this.task, &this.simplified, |own| {
                chosen.is_none_or(|chosen| chosen == own)
            });
            this = Self::of(Cow::Owned(changed), reading);
        }
        this
    }

    fn of(task: Cow<'t, Task>, reading: Reading) -> Self {
        let graph = CallGraph::new(&task.functions);
        Self { reading, simplified: simplify::simplify(&task, &graph), task, graph }
    }

    /// What else to try, once the usual reading has given this `sketch`, and no fit or a poor one.
    pub fn other_readings(&self, sketch: &Sketch<'_, '_>, has_failed: bool) -> Vec<Reading> {
        let has_loop = self.task.functions.iter().any(|function| function.role == Role::Rerun);
        let summaries = summaries::count(&self.task, &self.simplified);
        let chosen = (0..summaries.min(MOST_TRIED)).map(Some).chain((summaries > 1).then_some(None));
        ((has_loop && has_failed).then_some(Reading::LoopsAsRecursions).into_iter())
            .chain(sketch.has_scaled_items.then_some(Reading::ScaledItems))
            .chain(chosen.map(Reading::EditableSummary))
            .chain((0..sketch.unkeyed_fields.min(MOST_TRIED) as u32).map(Reading::KeyedRecursion))
            .collect()
    }
}
