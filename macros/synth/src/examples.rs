//! Evaluates the examples, and turns away those that no lawful lens could meet.

use std::cell::Cell;

use synbit_runtime::value::{Supply, Value};
use synbit_runtime::{Arena, Error, ErrorKind, Evaluator};

use crate::call_graph::CallGraph;
use crate::core_lang::{Expr, ExprKind, Literal, TypeId};
use crate::guessing::{Pool, misfit, settle};
use crate::limits::EXAMPLE;
use crate::sketch::Sketch;
use crate::stand_ins::{blind_spots, is_compiled};
use crate::task::{Anchor, Example, Problem};
use crate::values::{Difference, difference, size};

/// The values of an example.
#[derive(Clone)]
pub struct Edit<'a> {
    /// Its index among the task's examples.
    pub index: usize,
    pub fixed: Vec<Value<'a>>,
    pub source: Value<'a>,
    pub view: Value<'a>,
    pub updated: Option<Value<'a>>,
    pub source_type: TypeId,
    /// What `get` takes on it, plus its size: the measure for the limits on `put`.
    pub steps: usize,
}

pub fn evaluate<'a>(sketch: &Sketch<'_, 'a>, graph: &CallGraph) -> Result<Vec<Edit<'a>>, Vec<Problem>> {
    let mut checker = Checker {
        sketch,
        helpers: Sketch::new(sketch.task, graph, &[], sketch.arena),
        opaques: sketch.stand_ins.supplies,
        has_passed_a_limit: Cell::new(false),
    };
    checker.learn_helpers().map_err(|problem| vec![problem])?;
    let (mut edits, mut problems) = (Vec::new(), Vec::new());
    for (index, example) in sketch.task.examples.iter().enumerate() {
        match checker.edit(index, example).and_then(|edit| checker.check_against(edit, &edits)) {
            Ok(edit) => edits.push(edit),
            Err(problem) => problems.push(problem),
        }
        // A recursion that does not end is one mistake, however many examples run into it.
        if checker.has_passed_a_limit.get() {
            break;
        }
    }
    if problems.is_empty() { Ok(edits) } else { Err(problems) }
}

struct Checker<'s, 't, 'a> {
    sketch: &'s Sketch<'t, 'a>,
    /// Holds what the examples call, which the lens does not need.
    helpers: Sketch<'s, 'a>,
    opaques: &'a [&'a dyn Supply],
    has_passed_a_limit: Cell<bool>,
}

fn problem(anchor: Anchor, message: String, notes: impl IntoIterator<Item = String>, help: &str) -> Problem {
    Problem { anchor, message, notes: notes.into_iter().collect(), help: help.into() }
}

impl<'a> Checker<'_, '_, 'a> {
    fn name(&self) -> &str {
        &self.sketch.task.functions[self.sketch.task.entry.0].name
    }

    fn value(&mut self, expr: &Expr, anchor: Anchor) -> Result<Value<'a>, Problem> {
        let ((term, slots), arena) = (self.helpers.plain_term(expr, &[], 0), self.sketch.arena);
        let mut evaluator = Evaluator::new(arena.alloc(self.helpers.program()), self.opaques, arena, EXAMPLE);
        evaluator.get_term(term, &vec![Value::NONE; slots.into()], Value::NONE).map_err(|error| {
            problem(
                anchor,
                format!("this value cannot be computed: {error}"),
                [],
                "write a smaller or simpler value",
            )
        })
    }

    /// Takes each compiled helper to give what the examples need of it.
    fn learn_helpers(&mut self) -> Result<(), Problem> {
        let (sketch, task) = (self.sketch, self.sketch.task);
        let bodies = sketch.instances[..sketch.own_instances].iter().map(|instance| &instance.function.body);
        if task.examples.is_empty() || !bodies.clone().any(|body| body.any(&mut is_compiled)) {
            return Ok(());
        }
        let (mut blind, mut pool) = (Vec::new(), Pool::default());
        for body in bodies {
            blind_spots(body, true, &mut blind);
            pool.add_literals(body, sketch.arena);
        }
        if !blind.is_empty() {
            self.guess_helpers(&blind, pool)?;
        }
        // What an `updated` has to show comes first, as a source may hold the same arguments.
        for is_updated in [true, false] {
            for (index, example) in task.examples.iter().enumerate() {
                let Some(source) =
                    (if is_updated { example.updated.as_ref() } else { Some(&example.source) })
                else {
                    continue;
                };
                let anchor = Anchor::Example(index);
                let fixed = example
                    .fixed
                    .iter()
                    .map(|expr| self.value(expr, anchor))
                    .collect::<Result<Vec<_>, _>>()?;
                let Some(view) = &example.view else {
                    let message = "this example needs its `view`, as the macro cannot run the compiled code that makes it";
                    return Err(problem(anchor, message.into(), [], "add `view = ..`"));
                };
                let (source, view) = (self.value(source, anchor)?, self.value(view, anchor)?);
                let get = || self.view(&fixed, source, "source", anchor).ok().map(|(view, _)| view);
                sketch.stand_ins.learn(get, is_updated.then_some(view), sketch.arena);
            }
        }
        Ok(())
    }

    /// Takes the `blind` calls to give results with which the examples hold.
    fn guess_helpers(&mut self, blind: &[&Expr], mut pool: Pool<'a>) -> Result<(), Problem> {
        let (Sketch { task, stand_ins, arena, .. }, mut edits) = (self.sketch, Vec::new());
        let function =
            |call: &Expr| call.children().into_iter().rfind(|part| task.types.is_compiled(part.ty)).cloned();
        let unfollowed = |call: &Expr| {
            let name = function(call).map(|name| crate::print::brief(&name, task, &[])).unwrap_or_default();
            let message = format!(
                "the macro cannot run `{name}`, and finds no results for it with which the examples hold"
            );
            problem(
                Anchor::Example(0),
                message,
                [],
                "check each `view`, and use fewer items; or remove the examples, and state a rule",
            )
        };
        for (index, example) in task.examples.iter().enumerate() {
            let anchor = Anchor::Example(index);
            let (Some(view), source) = (&example.view, self.value(&example.source, anchor)?) else {
                continue;
            };
            let fixed =
                example.fixed.iter().map(|expr| self.value(expr, anchor)).collect::<Result<Vec<_>, _>>()?;
            let (view, updated) = (
                self.value(view, anchor)?,
                example.updated.as_ref().map(|expr| self.value(expr, anchor)).transpose()?,
            );
            fixed
                .iter()
                .zip(&example.fixed)
                .for_each(|(value, expr)| pool.add_parts(*value, expr.ty, &task.types));
            pool.add_parts(view, example.view_type, &task.types);
            edits.push((fixed, source, view, updated));
        }
        for call in blind {
            match (&call.kind, function(call).map(|name| name.kind)) {
                (
                    ExprKind::Primitive("call" | "call_and_put", _),
                    Some(ExprKind::Literal(Literal::Opaque(index))),
                ) => {
                    stand_ins.guess_among(
                        index,
                        arena.alloc_slice_copy(&pool.results(call.ty, &task.types, arena, 3)),
                    );
                }
                _ => return Err(unfollowed(call)),
            }
        }
        let program = &*arena.alloc(self.sketch.program());
        // What an edit removes or changes was most likely shown, so a larger view of `source` is the better guess.
        let judge = || {
            let scratch = Arena::new();
            edits.iter().fold((0, 0), |(misfits, shown), (fixed, source, view, updated)| {
                let get = |source| {
                    stand_ins.tentatively(|| {
                        Evaluator::new(program, self.opaques, &scratch, EXAMPLE).get_lens(fixed, source).ok()
                    })
                };
                let (new, old) = (updated.map_or(Some(*view), get), get(*source));
                let own = new.zip(old).map_or(usize::from(u16::MAX), |(new, _)| misfit(new, *view));
                (misfits + own, shown + old.map_or(0, |old| size(old) + usize::from(!old.equals(*view))))
            })
        };
        settle(stand_ins.guesses, &judge).then_some(()).ok_or_else(|| unfollowed(blind[0]))
    }

    /// The view of `source`, and the steps that it took.
    fn view(
        &self,
        fixed: &[Value<'a>],
        source: Value<'a>,
        key: &str,
        anchor: Anchor,
    ) -> Result<(Value<'a>, usize), Problem> {
        let arena = self.sketch.arena;
        let mut evaluator = Evaluator::new(arena.alloc(self.sketch.program()), self.opaques, arena, EXAMPLE);
        let view = evaluator.get_lens(fixed, source).map_err(|error: Error| {
            self.has_passed_a_limit.set(error.kind() == ErrorKind::Limit);
            let help = match error.kind() {
                ErrorKind::Limit => "make sure that the recursion ends on this value, or use a smaller one",
                _ => "an example needs sources on which the function returns",
            };
            problem(
                anchor,
                format!("`{}` has no result for this example's `{key}`: {error}", self.name()),
                [],
                help,
            )
        })?;
        Ok((view, evaluator.steps()))
    }

    fn edit(&mut self, index: usize, example: &Example) -> Result<Edit<'a>, Problem> {
        let fixed = example
            .fixed
            .iter()
            .map(|expr| self.value(expr, Anchor::Example(index)))
            .collect::<Result<Vec<_>, _>>()?;
        let source = self.value(&example.source, Anchor::Source(index))?;
        let written = example.view.as_ref().map(|expr| self.value(expr, Anchor::View(index))).transpose()?;
        let updated =
            example.updated.as_ref().map(|expr| self.value(expr, Anchor::Updated(index))).transpose()?;
        let (old_view, mut steps) = self.view(&fixed, source, "source", Anchor::Source(index))?;
        let (task, name) = (self.sketch.task, self.name());
        let result = updated
            .map(|updated| self.view(&fixed, updated, "updated", Anchor::Updated(index)))
            .transpose()?;
        let view = written.or(result.map(|(view, _)| view)).unwrap_or(old_view);
        if let Some((new_view, more)) = result {
            steps += more;
            if !new_view.equals(view) {
                let Difference { place, sides: [actual, asked] } =
                    difference("view", [new_view, view], example.view_type, task);
                let message =
                    format!("`{name}(updated)` is not this example's `view`: they differ at `{place}`");
                let notes =
                    [format!("in `{name}(updated)` it is {actual}"), format!("in `view` it is {asked}")];
                return Err(problem(
                    Anchor::View(index),
                    message,
                    notes,
                    "`updated` is the source after the edit, so the function has to give `view` for it",
                ));
            }
        }
        if old_view.equals(view) && updated.is_none_or(|updated| !updated.equals(source)) {
            let (outcome, note) = match updated
                .map(|updated| difference("source", [source, updated], example.source.ty, task))
            {
                Some(Difference { place, sides: [old, new] }) => {
                    ("its source changes", Some(format!("`{place}` goes from {old} to {new}")))
                }
                None => ("it is `rejected`", None),
            };
            let message = format!("this example's view is unchanged, yet {outcome}");
            let (view, remedy) = match written {
                Some(_) => ("`view`".into(), "edit the view"),
                None => (format!("`{name}(updated)`"), "change a part that the view shows too"),
            };
            let help = format!(
                "{view} is `{name}(source)`, and putting an unchanged view back always gives the same source; {remedy}"
            );
            return Err(problem(Anchor::Example(index), message, note, &help));
        }
        Ok(Edit {
            index,
            fixed,
            source,
            view,
            updated,
            source_type: example.source.ty,
            steps: steps + size(view) + size(source),
        })
    }

    fn check_against(&self, edit: Edit<'a>, earlier: &[Edit<'a>]) -> Result<Edit<'a>, Problem> {
        let is_same_edit = |other: &&Edit<'a>| {
            let inputs = other
                .fixed
                .iter()
                .zip(&edit.fixed)
                .chain([(&other.source, &edit.source), (&other.view, &edit.view)]);
            other.source_type == edit.source_type && inputs.into_iter().all(|(a, b)| a.equals(*b))
        };
        let Some(other) = earlier.iter().find(is_same_edit) else { return Ok(edit) };
        let number = other.index + 1;
        let note = match (edit.updated, other.updated) {
            (None, None) => return Ok(edit),
            (Some(this), Some(that)) if this.equals(that) => return Ok(edit),
            (Some(this), Some(that)) => {
                let Difference { place, sides: [here, there] } =
                    difference("updated", [this, that], edit.source_type, self.sketch.task);
                format!("`{place}` is {here} here, and {there} in example {number}")
            }
            _ => "one is `rejected`, and the other is not".into(),
        };
        let message = format!(
            "this example contradicts example {number}, which makes the same edit to the same source"
        );
        Err(problem(
            Anchor::Example(edit.index),
            message,
            [note],
            "one edit has one result; change or remove one of the two",
        ))
    }
}
