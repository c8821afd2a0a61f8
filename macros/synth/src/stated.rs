//! Stated rules: from the task's to the program's, and the faults that only the whole function can show.

use synbit_runtime::Arena;
use synbit_runtime::program::slots::{GREATEST, NEW, PARENT, PREVIOUS};
use synbit_runtime::program::{self as rt, Place, Step};

use crate::access::is_read_only;
use crate::call_graph::CallGraph;
use crate::core_lang::{ExprKind, Function, FunctionId, Literal, TypeId, Types, Variable};
use crate::showing::shows_field;
use crate::sketch::{Binding, Sketch, runtime_types};
use crate::stand_ins::is_compiled;
use crate::task::{Anchor, Problem, RuleTerm, StatedRule, Task};

/// A stated rule as it runs.
#[derive(Clone, Copy)]
pub struct Compiled<'a> {
    pub rule: rt::Stated<'a>,
    /// It needs compiled code, so the macro cannot try it on the examples.
    pub is_untried: bool,
}

/// The type of the `parent` of a record.
#[must_use]
pub fn parent_of(types: &Types, record: TypeId, source: TypeId) -> Option<TypeId> {
    synbit_runtime::upkeep::parent_of(runtime_types(types, &Arena::new()), record, source)
}

/// Whether running a function can take an opaque expression or compiled code.
#[must_use]
pub fn reaches_opaque(functions: &[Function], start: FunctionId) -> bool {
    let graph = CallGraph::new(functions);
    let mut reached =
        (0..).map(FunctionId).zip(functions).filter(|(id, _)| *id == start || graph.reaches(start, *id));
    reached.any(|(_, function)| {
        function.body.any(&mut |expr| matches!(expr.kind, ExprKind::Literal(Literal::Opaque(_))))
    })
}

impl StatedRule {
    pub(crate) fn terms(&self) -> impl Iterator<Item = &RuleTerm> {
        self.when.iter().chain(self.fields.iter().map(|(_, term)| term))
    }

    /// The record and the index of the field at the end of `path`, and the whole path as it is written.
    pub(crate) fn target(&self, path: &[Step], types: &Types) -> ((TypeId, Step), String) {
        let (mut ty, mut last, mut names) = (self.record, (self.record, path[0]), Vec::new());
        for &step in path {
            let Step::Field(tag, index) = step else { continue };
            let field = &types.variants(ty)[tag as usize].fields[index as usize];
            names.push(field.name.as_str());
            (last, ty) = ((ty, step), field.ty);
        }
        (last, names.join("."))
    }
}

pub fn compile<'a>(sketch: &mut Sketch<'_, 'a>) -> Vec<Compiled<'a>> {
    let (task, mut compiled) = (sketch.task, Vec::<Compiled<'a>>::new());
    let has_rules = |ty| task.rules.iter().any(|rule| holds(&task.types, ty, rule.record));
    for rule in &task.rules {
        // Without a condition, each field can run at its own time.
        for fields in rule.fields.chunks(if rule.when.is_some() { rule.fields.len() } else { 1 }) {
            let terms = || rule.when.iter().chain(fields.iter().map(|(_, term)| term));
            let reads = || terms().flat_map(|term| &term.reads);
            let reads_what_is_set_by = |is_chosen: fn(&Compiled<'a>) -> bool| {
                let earlier = compiled.iter().filter(|own| is_chosen(own) && own.rule.record == rule.record);
                earlier.flat_map(|own| own.rule.fields).any(|field| {
                    reads()
                        .any(|&(_, slot, step)| slot == NEW && step.is_none_or(|step| step == field.path[0]))
                })
            };
            let reads_records = |(variable, slot, step): &(Variable, u16, Option<Step>)| {
                let mut parts =
                    task.types.variants(rule.record).iter().flat_map(|own| &own.fields).map(|own| own.ty);
                *slot == NEW && if step.is_some() { has_rules(variable.ty) } else { parts.any(has_rules) }
            };
            let is_late = reads().any(reads_records) || reads_what_is_set_by(|own| own.rule.is_late);
            let is_untried =
                terms().any(|term| is_compiled(&term.call)) || reads_what_is_set_by(|own| own.is_untried);
            let arena = sketch.arena;
            let place = |&(_, slot, step): &(_, u16, Option<Step>)| {
                Place(slot, arena.alloc_slice_copy(step.as_slice()))
            };
            let assignment = |(path, term): &(Vec<Step>, RuleTerm)| rt::Assignment {
                name: arena.alloc_str(&rule.target(path, &task.types).1),
                path: arena.alloc_slice_copy(path),
                term: compile_term(sketch, term),
            };
            let fields: Vec<_> = fields.iter().map(assignment).collect();
            let rule = rt::Stated {
                record: rule.record,
                variant: rule.variant,
                is_for_new: rule.is_for_new,
                when: rule.when.as_ref().map(|when| compile_term(sketch, when)),
                fields: arena.alloc_slice_copy(&fields),
                reads: arena.alloc_slice_copy(&reads().map(place).collect::<Vec<_>>()),
                is_late,
            };
            compiled.push(Compiled { rule, is_untried });
        }
    }
    // What a neighbour or a parent holds may have come from compiled code.
    if compiled.iter().any(|own| own.is_untried) {
        for own in &mut compiled {
            own.is_untried |= own.rule.is_late
                || own.rule.reads.iter().any(|place| [PREVIOUS, GREATEST, PARENT].contains(&place.0));
        }
    }
    compiled
}

fn compile_term<'a>(sketch: &mut Sketch<'_, 'a>, term: &RuleTerm) -> rt::Expr<'a> {
    let bind = |(variable, slot, step): &(_, u16, Option<Step>)| Binding {
        path: Vec::from_iter(*step),
        ..Binding::new(variable, *slot, false)
    };
    *sketch.plain_term(&term.call, &term.reads.iter().map(bind).collect::<Vec<_>>(), 0).0
}

/// Whether a `whole` can be or hold a `part`.
pub fn holds(types: &Types, whole: TypeId, part: TypeId) -> bool {
    let mut found = vec![whole];
    for next in 0.. {
        let Some(&ty) = found.get(next) else { break };
        let fields = types.variants(ty).iter().flat_map(|variant| &variant.fields).map(|field| field.ty);
        for inner in fields.chain(types.item(ty)) {
            found.extend((!found.contains(&inner)).then_some(inner));
        }
    }
    found.contains(&part)
}

/// A rule may not set what the view shows, as the edit says what that is.
pub fn check_hidden(task: &Task, simplified: &[Option<Function>]) -> Result<(), Vec<Problem>> {
    let mut problems = Vec::new();
    for (index, rule) in task.rules.iter().enumerate() {
        for (position, (path, _)) in rule.fields.iter().enumerate() {
            let is_shown = |len| shows_field(task, simplified, rule.target(&path[..len], &task.types).0);
            let is_open_to_rules = rule.is_for_new && is_read_only(task, rule.target(path, &task.types).0);
            if (1..=path.len()).all(is_shown) && !is_open_to_rules {
                problems.push(Problem {
                    anchor: Anchor::RuleField(index, position),
                    message: format!("a rule cannot set `{}`, which the view shows", rule.target(path, &task.types).1),
                    notes: Vec::new(),
                    help: "the edited view says what that field is; remove the rule, leave the field out of the view, or for `on_new` name it in `#[lens(read_only(..))]`".into(),
                });
            }
        }
    }
    if problems.is_empty() { Ok(()) } else { Err(problems) }
}
