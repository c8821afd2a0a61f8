//! What a lens that compiles still has to tell its author.

use synbit_runtime::program::{Expr, Filling, Lifted, Program, Rewrite};
use synbit_runtime::with_stack;

use crate::core_lang::TypeId;
use crate::examples::Edit;
use crate::fillings::Fillings;
use crate::print;
use crate::search::{Doubt, Lack, Search, Unsettled};
use crate::sketch::{HoleKind, Sketch};
use crate::task::{Anchor, Problem, Task};
use crate::values::constant;

/// What the examples leave open about `fit`, with each rule that they do not settle as its attribute.
pub fn doubts<'a>(search: &mut Search<'_, 'a>, fit: &Fillings<'a>, doubts: &[Doubt<'a>]) -> Option<Problem> {
    let (task, (question, disputed)) = (search.sketch.task, question(search, fit, doubts).unzip());
    let unsettled = search.unsettled(fit, disputed.map(|doubt| &*doubt.term));
    let attributes: Vec<_> = unsettled
        .iter()
        .flat_map(|own| print::attributes(&own.rule, own.has_met_new_records, task))
        .collect();
    let Some(last) = attributes.last() else { return question };
    let (this, attributes) = (if attributes[0] == *last { "this" } else { "these" }, attributes.join("\n"));
    let notes = unsettled.iter().filter_map(|own| reason(own, task)).collect();
    let mut fields: Vec<_> = unsettled.iter().map(|own| format!("`{}`", field_name(own, task))).collect();
    fields.dedup();
    Some(match question {
        Some(question) => {
            let help = format!("{}\nor state what the lens does now:\n{attributes}", question.help);
            Problem { notes, help, ..question }
        }
        None => Problem {
            anchor: Anchor::Function,
            message: format!("the examples do not settle the rule for {}", fields.join(" and ")),
            notes,
            help: format!("add an example, or confirm what the lens does now with {this}:\n{attributes}"),
        },
    })
}

fn field_name<'t>(Unsettled { rule, .. }: &Unsettled<'_>, task: &'t Task) -> &'t str {
    &task.types.variants(rule.record)[0].fields[rule.field as usize].name
}

fn reason(unsettled: &Unsettled<'_>, task: &Task) -> Option<String> {
    let (Unsettled { rule, lack, edited, .. }, field) = (unsettled, field_name(unsettled, task));
    let reason = match lack {
        Lack::SecondExample => format!("only one example shows how `{field}` is set"),
        Lack::Variety(place) => {
            let name = place.variable.name.replacen("self.", "new.", 1);
            format!("`{field}` rests on `{name}`, which is the same in every example")
        }
        Lack::SomeVariant => format!("the examples give `{field}` a value for only some variants"),
        Lack::SecondTransition => {
            format!("`{field}` rests on its old value alone, with one example for each")
        }
        Lack::Edits(places) => format!(
            "no example edits only `{}`, to show what becomes of `{field}`",
            places.join("`, or only `")
        ),
        Lack::Decision => return None,
    };
    let narrower = print::condition(rule, edited, &task.types)
        .filter(|_| rule.trigger.is_none() && rule.term.reads.is_empty());
    Some(
        narrower.map_or(reason.clone(), |when| {
            format!("{reason}; any edit sets it, unless the rule has `{when}`")
        }),
    )
}

/// The first doubt that some edit bears out, as a question. Answering it may settle the others.
fn question<'d, 'a>(
    search: &mut Search<'_, 'a>,
    fit: &Fillings<'a>,
    doubts: &'d [Doubt<'a>],
) -> Option<(Problem, &'d Doubt<'a>)> {
    let task = search.sketch.task;
    doubts.iter().find_map(|doubt @ Doubt { hole, term, rivals, value }| {
        let subject = match search.sketch.info(*hole).label.as_str() {
            label if label.starts_with("new ") => format!("a hidden part of a {label}"),
            _ if *hole == search.sketch.upkeep => "a hidden field".into(),
            arm => format!("the condition for the arm `{arm}`"),
        };
        let is_condition = matches!(search.sketch.info(*hole).kind, HoleKind::Exit { .. });
        let value = value.as_ref().map(|value| print::brief(value, task, &[]));
        let problem = |message, help| (Problem { anchor: Anchor::Example(0), message, notes: Vec::new(), help }, doubt);
        if rivals.is_empty() {
            let message = format!("{subject} is `{}`, which rests on the examples' own `{}`", term.text, value?);
            let help = "if that is meant, add a function with this condition to the block; otherwise add an example that it gets wrong";
            return Some(problem(message, help.into()));
        }
        rivals.iter().find_map(|(rival, other)| {
            let [ours, theirs] = search.dispute([fit, rival], is_condition)?.map(|edit| as_example(&edit, task));
            let message = format!("the examples leave open whether {subject} is `{}` or `{}`", term.text, other.text);
            let help = format!("the lens takes the first; add the one of these that you mean:\n{}\n{}", ours?, theirs?);
            Some(problem(message, help))
        })
    })
}

fn as_example(edit: &Edit<'_>, task: &Task) -> Option<String> {
    let (example, entry) = (task.examples.first()?, &task.functions[task.entry.0]);
    let pair = |key: &str, value, ty: TypeId| {
        Some(format!("{key} = {}", print::rust(&constant(value, ty, &task.types)?, task)))
    };
    let names = entry.params.iter().zip(&task.fixed).filter(|(_, is_fixed)| **is_fixed);
    let fixed = names
        .zip(edit.fixed.iter().zip(&example.fixed))
        .map(|((param, _), (value, own))| pair(&param.name, *value, own.ty));
    let outcome =
        edit.updated.map_or(Some("rejected".into()), |updated| pair("updated", updated, edit.source_type));
    let others =
        [pair("source", edit.source, edit.source_type), pair("view", edit.view, example.view_type), outcome];
    Some(format!("#[example({})]", fixed.chain(others).collect::<Option<Vec<_>>>()?.join(", ")))
}

/// Says so if the lens surely refuses every edit. One with examples has been tried by its author.
pub fn no_edit(sketch: &Sketch<'_, '_>) -> Option<Problem> {
    let mut finder = Finder { sketch, program: sketch.program(), stuck: Vec::new(), culprit: None };
    if !sketch.task.examples.is_empty() || finder.may_change(finder.program.functions[0].body) {
        return None;
    }
    let part = finder.culprit.map_or("all of its view".into(), |text| text.to_owned());
    Some(Problem {
        anchor: Anchor::Function,
        message: format!("this lens accepts no edit, as {part} is read-only"),
        notes: Vec::new(),
        help: "move that into a helper with `#[put(|old, view| ..)]`, or add an example of an edit; \
               if it is meant to be read-only, put `#[allow(deprecated)]` on it"
            .into(),
    })
}

struct Finder<'f, 't, 'a> {
    sketch: &'f Sketch<'t, 'a>,
    program: Program<'a>,
    /// The slots whose values no edit can change.
    stuck: Vec<u16>,
    culprit: Option<&'f str>,
}

impl<'a> Finder<'_, '_, 'a> {
    fn may_change(&mut self, term: &'a Expr<'a>) -> bool {
        with_stack(|| match *term {
            Expr::Constant(_) | Expr::Panic(_) => false,
            Expr::Place(place) => !self.stuck.contains(&place.0),
            Expr::Construct(_, parts, _) | Expr::List(parts, None) => {
                parts.iter().any(|part| self.may_change(part))
            }
            Expr::Lift(Lifted::Apply(apply)) => apply.operands.iter().any(|part| self.may_change(part)),
            Expr::Shared(_, term) => self.may_change(term),
            Expr::Let(binding) => {
                let (depth, is_stuck) = (self.stuck.len(), !self.may_change(&binding.bound));
                self.stuck.extend(is_stuck.then_some(binding.slot));
                let may_change = self.may_change(&binding.body);
                self.stuck.truncate(depth);
                may_change
            }
            Expr::Case(case) => {
                case.tested.iter().chain(case.guarded).any(|read| !self.stuck.contains(&read.place.0))
                    || case.arms.iter().any(|arm| {
                        matches!(self.program.fillings[arm.by.0 as usize], Filling::Term(_))
                            || self.may_change(&arm.body)
                    })
            }
            Expr::Lift(Lifted::ReadOnly(read_only)) => {
                let way = self.program.fillings[read_only.rewrite.0 as usize];
                let text = self.sketch.read_only_texts.get(&std::ptr::from_ref(read_only));
                self.culprit =
                    self.culprit.or(text.map(String::as_str).filter(|_| !read_only.reads.is_empty()));
                !matches!(way, Filling::Way(way) if way == Rewrite::Never as u32)
            }
            _ => true,
        })
    }
}
