//! The fillings of holes, and the functions that hold them.

use synbit_runtime::program::{Fate, Filling, Hole, Step};

use super::patterns::bracketed;
use super::{Annotations, Printer, indent, one_line, variant_name};
use crate::core_lang::{Arm, Expr, ExprKind, Role, VarId, Variable, WrittenHole};
use crate::fillings::{Fill, Rule, Seed};
use crate::sketch::{Binding, HoleKind, Note};
use crate::task::{RuleTerm, StatedRule};

impl<'p, 'a> Printer<'p, '_, 'a> {
    fn note(&self, expr: &Expr) -> Option<&'p Note> {
        let program = self.program.as_ref()?;
        program.sketch.notes.get(&(program.instance, expr as *const Expr))
    }

    /// The instance that was named at this position.
    pub(super) fn function(&mut self, position: usize) -> Option<String> {
        let program = self.program.as_mut()?;
        program.instance = *program.called.get(position)?;
        let (instance, types) = (&program.sketch.instances[program.instance], &self.task.types);
        let (name, function) = (self.instance_name(position)?, instance.function);
        Some(self.scoped(|this| {
            let params = function.params.iter().zip(instance.compiled.params).map(|(param, compiled)| {
                let marker = if this.way(compiled.direction) == 0 { "bx " } else { "" };
                format!("{}: {marker}{}", this.declare(param), types.name(param.ty))
            });
            let head = bracketed(&format!("fn {name}("), &params.collect::<Vec<_>>(), ")");
            format!("{head} -> bx {} =\n{}", types.name(function.body.ty), indent(&this.expr(&function.body)))
        }))
    }

    /// Each further use of a function has holes of its own, and a prime more.
    fn instance_name(&self, position: usize) -> Option<String> {
        let program = self.program.as_ref()?;
        let name = |instance: &usize| &program.sketch.instances[*instance].function.name;
        let own = name(&program.called[position]);
        Some(format!(
            "{own}{}",
            "'".repeat(program.called[..position].iter().filter(|earlier| name(earlier) == own).count())
        ))
    }

    pub(super) fn callee(&mut self, call: &Expr) -> Option<String> {
        let &Note::Call(instance) = self.note(call)? else { return None };
        let called = &mut self.program.as_mut()?.called;
        let position = called.iter().position(|&known| known == instance).unwrap_or_else(|| {
            called.push(instance);
            called.len() - 1
        });
        self.instance_name(position)
    }

    fn fill(&self, hole: Hole) -> Option<&'p Fill<'a>> {
        self.program.as_ref()?.fillings.get(hole)
    }

    fn way(&self, hole: Hole) -> u32 {
        match (self.fill(hole), self.program.as_ref().map(|program| program.sketch.info(hole).default)) {
            (Some(&Fill::Way(way)), _) | (None, Some(Filling::Way(way))) => way,
            _ => 0,
        }
    }

    /// One line for each hole of a primitive, a traversal or a read-only value.
    pub(super) fn choices(&self, expr: &Expr) -> Vec<String> {
        let holes = if let Some(Note::Holes(holes)) = self.note(expr) { &holes[..] } else { &[] };
        let wrapper = self
            .program
            .as_ref()
            .and_then(|program| program.sketch.wrappers.get(&(program.instance, expr as *const Expr)));
        let shows_zero = matches!(expr.kind, ExprKind::Traverse(..));
        holes
            .iter()
            .chain(wrapper)
            .filter_map(|&hole| self.describe(hole, shows_zero))
            .map(|(label, text)| format!("where {label}: {text}"))
            .collect()
    }

    pub(super) fn describe(&self, hole: Hole, shows_zero: bool) -> Option<(&'p str, String)> {
        let info = self.program.as_ref()?.sketch.info(hole);
        let text = match (&info.kind, self.fill(hole)) {
            (HoleKind::Seeds { ty, .. }, Some(Fill::Seeds(seeds))) => {
                let whole = Binding::new(&Variable { id: VarId(0), name: String::new(), ty: *ty }, 0, false);
                let describe = |Seed { target, term }: &Seed<'a>| {
                    let path = target
                        .in_each_item
                        .then_some(Step::Item(0))
                        .into_iter()
                        .chain(target.path.iter().copied());
                    let mut place = path
                        .fold(whole.clone(), |part, step| part.part(step, &self.task.types))
                        .variable
                        .name;
                    if target.in_each_item {
                        place = place.replacen("[0]", "[..]", 1);
                    }
                    if place.is_empty() {
                        term.text.clone()
                    } else {
                        format!("{} = {}", place.replace("( as ", "(as "), term.text)
                    }
                };
                let mut parts: Vec<_> = seeds.iter().map(describe).collect();
                parts.sort();
                let seeded: Vec<_> = seeds.iter().map(|seed| &seed.target.path[..]).collect();
                if !seeded.iter().all(|path| path.is_empty()) {
                    parts.push(format!("else {}", self.zeros(hole, &seeded)));
                }
                parts.join(", ")
            }
            (HoleKind::Waiver, None) => return None,
            (HoleKind::Seeds { .. }, _) => shows_zero.then(|| self.zeros(hole, &[]))?,
            _ => info.ways.iter().find(|(way, _)| *way == self.way(hole))?.1.clone(),
        };
        Some((&info.label, text))
    }

    fn zeros(&self, hole: Hole, seeded: &[&[Step]]) -> String {
        match &self
            .program
            .as_ref()
            .map_or(Vec::new(), |program| program.sketch.chosen_for_filter(hole, seeded))[..]
        {
            [] => "zeros".into(),
            chosen => format!("zeros, but what passes the condition for {}", chosen.join(" and ")),
        }
    }

    /// One line for each rule by which a hidden field changes with an edit.
    pub(super) fn upkeep(&self) -> Vec<String> {
        let fill = self.program.as_ref().and_then(|program| self.fill(program.sketch.upkeep));
        let (Some(Fill::Upkeep(_, rules)), types) = (fill, &self.task.types) else { return Vec::new() };
        let line = |rule: &Rule<'a>| {
            let which = match rule.fates {
                [Fate::New] => "a new",
                [Fate::Edited] => "an edited",
                [_, _] => "a new or edited",
                _ => "each",
            };
            let field = &types.variants(rule.record)[0].fields[rule.field as usize].name;
            format!(
                "after an edit, in {which} {}: self.{field} = {}\n",
                types.name(rule.record),
                rule.term.text
            )
        };
        rules.iter().map(line).collect()
    }

    pub(super) fn stated_rule(&mut self, rule: &StatedRule) -> String {
        let types = &self.task.types;
        let when = rule.when.iter().map(|when| ("when".into(), when));
        let entries = when.chain(rule.fields.iter().map(|(path, term)| (rule.target(path, types).1, term)));
        let entries: Vec<_> =
            entries.map(|(name, term)| format!("{name} = {}", self.rule_term(term))).collect();
        let kind = if rule.is_for_new { "on_new" } else { "on_edit" };
        format!("#[{kind}({}, {})]\n", variant_name(rule.record, rule.variant, types), entries.join(", "))
    }

    fn rule_term(&mut self, term: &RuleTerm) -> String {
        let task = self.task;
        match &term.call.kind {
            ExprKind::Call(function, _) => self.scoped(|this| {
                task.functions[function.0].params.iter().for_each(|param| _ = this.declare(param));
                one_line(&this.expr(&task.functions[function.0].body))
            }),
            _ => self.expr(term.call.children()[0]),
        }
    }

    /// The functions that only run forwards: the components in the fillings, and the helpers of conditions.
    pub(super) fn plain_functions(&mut self) -> String {
        let Some(Annotations { sketch, fillings, called, .. }) = self.program.take() else {
            return String::new();
        };
        fillings.terms().for_each(|term| term.core.each(|expr| self.plain_calls.extend(expr.callee())));
        let mut printed: Vec<_> = called.iter().map(|&instance| sketch.instances[instance].id).collect();
        let (mut text, types) = (String::new(), &self.task.types);
        for position in 0.. {
            let Some(&id) = self.plain_calls.get(position) else { break };
            let function = sketch.function(id);
            // The rerun of a loop only panics where the loop does.
            if function.role == Role::Rerun || printed.contains(&id) {
                continue;
            }
            printed.push(id);
            text += &self.scoped(|this| {
                let params = function
                    .params
                    .iter()
                    .map(|param| format!("{}: {}", this.declare(param), types.name(param.ty)));
                let head = bracketed(&format!("fn {}(", function.name), &params.collect::<Vec<_>>(), ")");
                format!(
                    "\n{head} -> {} =\n{}\n",
                    types.name(function.body.ty),
                    indent(&this.expr(&function.body))
                )
            });
        }
        text
    }

    /// The exit condition, the reconciler and the seeds of an arm.
    pub(super) fn arm_choices(&mut self, case: &Expr, index: usize, arm: &Arm) -> Vec<String> {
        let Some(Note::Arms(arms)) = self.note(case) else { return Vec::new() };
        let Some(holes) = arms.get(index) else { return Vec::new() };
        let with = match (&arm.with, self.fill(holes.with)) {
            (Some(written), _) => Some(self.written(written)),
            (_, Some(Fill::Term(term))) => Some(format!("|view| {}", term.text)),
            _ => (holes.with != Hole::NONE).then(|| format!("view like {}", self.shape(&arm.body))),
        };
        let by = arm
            .by
            .as_ref()
            .map(|written| self.written(written))
            .or_else(|| Some(self.describe(holes.by, false)?.1));
        let seeds = holes
            .fresh
            .iter()
            .filter_map(|&hole| self.describe(hole, false))
            .map(|(label, text)| format!("where {label}: {text}"));
        with.map(|with| format!("with {with}"))
            .into_iter()
            .chain(by.map(|by| format!("by {by}")))
            .chain(seeds)
            .collect()
    }

    fn written(&mut self, hole: &WrittenHole) -> String {
        self.scoped(|this| {
            let params: Vec<_> = hole
                .params
                .iter()
                .map(|param| if param.name == "_" { "_".into() } else { this.declare(param) })
                .collect();
            format!("|{}| {}", params.join(", "), one_line(&this.expr(&hole.body)))
        })
    }

    /// A pattern for all that `body` can return.
    fn shape(&self, body: &Expr) -> String {
        let all = |exprs: &[Expr]| exprs.iter().map(|expr| self.shape(expr)).collect::<Vec<_>>();
        let mut ends = body.tails().into_iter().filter(|end| !matches!(end.kind, ExprKind::Panic(_)));
        let (Some(end), None) = (ends.next(), ends.next()) else { return "_".into() };
        one_line(&match &end.kind {
            ExprKind::Literal(literal) => self.literal(literal, end.ty),
            ExprKind::Construct(tag, fields) => match all(fields) {
                fields
                    if self.task.types.variants(end.ty).len() == 1
                        && fields.iter().all(|field| field == "_") =>
                {
                    "_".into()
                }
                fields => self.constructor(end.ty, *tag, fields),
            },
            ExprKind::List(items) => format!("[{}]", all(items).join(", ")),
            ExprKind::Primitive("concat", parts) => match &parts[0].kind {
                ExprKind::List(items) => format!("[{}, ..]", all(items).join(", ")),
                _ => "_".into(),
            },
            _ => "_".into(),
        })
    }
}
