//! From a sketch and its fillings to the text of `HOBIT`. Users keep snapshots of it, so its form is versioned.

mod attribute;
mod choices;
mod exprs;
mod patterns;

pub use self::attribute::{attributes, condition};
use crate::core_lang::{
    Arm, DataKind, Expr, ExprKind, FunctionId, Pattern, Type, TypeId, Types, VarId, Variable,
};
use crate::fillings::Fillings;
use crate::sketch::{Binding, Sketch};
use crate::task::Task;

const HEADER: &str = "// HOBiT, format 1";
const WIDTH: usize = 88;

struct Printer<'p, 't, 'a> {
    task: &'p Task,
    /// The variables in scope, with names that differ.
    names: Vec<(VarId, String)>,
    /// Absent where only the expression is printed.
    program: Option<Annotations<'p, 't, 'a>>,
    /// The functions that the text so far calls only forwards.
    plain_calls: Vec<FunctionId>,
    /// Variants are named with their enum, as in the user's code.
    is_rust: bool,
}

struct Annotations<'p, 't, 'a> {
    sketch: &'p Sketch<'t, 'a>,
    fillings: &'p Fillings<'a>,
    instance: usize,
    /// The instances that have been named, in that order.
    called: Vec<usize>,
}

/// Every function that runs backwards, with each choice that synthesis made.
pub fn program<'a>(sketch: &Sketch<'_, 'a>, fillings: &Fillings<'a>) -> String {
    let annotations = Annotations { sketch, fillings, instance: 0, called: vec![0] };
    let mut printer = Printer { program: Some(annotations), ..Printer::within(sketch.task, &[]) };
    let mut text = format!("{HEADER}\n");
    for position in 0.. {
        let Some(function) = printer.function(position) else { break };
        text += &format!("\n{function}\n");
    }
    text.extend(
        printer.describe(sketch.selection, false).map(|(label, way)| format!("where {label}: {way}\n")),
    );
    text.extend(crate::access::describe(&sketch.task.access));
    text.extend(sketch.task.rules.iter().map(|rule| printer.stated_rule(rule)));
    text.extend(printer.upkeep());
    text + &printer.plain_functions()
}

/// A constant, as an example can give it.
pub fn rust(expr: &Expr, task: &Task) -> String {
    one_line(&Printer { is_rust: true, ..Printer::within(task, &[]) }.expr(expr))
}

/// An expression over `scope`, on one line.
pub fn term(expr: &Expr, task: &Task, scope: &[Binding]) -> String {
    one_line(&Printer::within(task, scope).expr(expr))
}

/// As [`term`], and cut short if it is long.
pub fn brief(expr: &Expr, task: &Task, scope: &[Binding]) -> String {
    let text = term(expr, task, scope);
    text.char_indices().nth(WIDTH).map_or(text.clone(), |(end, _)| format!("{} ..", &text[..end]))
}

/// The expression in backquotes, if it still looks as the user wrote it.
pub fn quoted(expr: &Expr, task: &Task, scope: &[Binding]) -> Option<String> {
    let is_rewritten = expr.any(&mut |part| {
        matches!(part.kind, ExprKind::Let(..) | ExprKind::Match(..) | ExprKind::Traverse(..))
    });
    (!is_rewritten).then(|| format!("`{}`", brief(expr, task, scope)))
}

/// The pattern and the guard of an arm.
pub fn arm_head(arm: &Arm, scrutinee: &Expr, task: &Task, scope: &[Binding]) -> String {
    let head = Printer::within(task, scope).arm_head(arm, scrutinee.ty);
    if arm.pattern == Pattern::Any && arm.guard.is_none() { "_".into() } else { one_line(&head) }
}

fn one_line(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}

fn indent(text: &str) -> String {
    text.lines().map(|line| format!("    {line}")).collect::<Vec<_>>().join("\n")
}

/// `head`, then `body` on the same line if it fits there, and else below it.
fn hang(head: &str, body: &str) -> String {
    if body.contains('\n') || head.len() + body.len() > WIDTH {
        format!("{head}\n{}", indent(body))
    } else {
        format!("{head} {body}")
    }
}

impl<'p> Printer<'p, '_, '_> {
    fn within(task: &'p Task, scope: &[Binding]) -> Self {
        let names =
            scope.iter().map(|binding| (binding.variable.id, binding.variable.name.clone())).collect();
        Self { task, names, program: None, plain_calls: Vec::new(), is_rust: false }
    }

    /// Brings the variable into scope. Inlining can put two of one name side by side; primes tell them apart.
    fn declare(&mut self, variable: &Variable) -> String {
        let mut name = variable.name.clone();
        while self.names.iter().any(|(_, known)| *known == name) {
            name.push('\'');
        }
        self.names.push((variable.id, name.clone()));
        name
    }

    fn scoped(&mut self, work: impl FnOnce(&mut Self) -> String) -> String {
        let depth = self.names.len();
        let text = work(self);
        self.names.truncate(depth);
        text
    }
}

/// A struct by its name, and a variant with that of its enum.
pub fn variant_name(ty: TypeId, tag: u32, types: &Types) -> String {
    match &types[ty] {
        Type::Data(data) if data.kind == DataKind::Enum => {
            format!("{}::{}", types.name(ty), data.variants[tag as usize].name)
        }
        _ => types.name(ty),
    }
}
