//! A learned rule as the attributes that state it.

use synbit_runtime::program::slots::{NAMES, OLD};
use synbit_runtime::program::{Fate, Step};

use super::exprs::operator;
use super::{Printer, one_line, variant_name};
use crate::core_lang::{Arm, Expr, ExprKind, Literal, Pattern, Types};
use crate::fillings::{Rule, Term};
use crate::sketch::{Binding, runtime_types, zero};
use crate::stated::parent_of;
use crate::task::Task;

struct Writer<'w> {
    task: &'w Task,
    reads: &'w [Binding],
    /// A new record has zeros for `old`.
    is_for_new: bool,
    /// The field of its parent that the record is, if the rule is stated for that parent.
    within: Option<&'w str>,
}

pub fn attributes(rule: &Rule<'_>, has_met_new_records: bool, task: &Task) -> Vec<String> {
    let (types, value) = (&task.types, rule.trigger.as_ref().map_or(&rule.term, |(_, value)| value));
    let fields = &types.variants(rule.record)[0].fields;
    // An edit that changes nothing in a record reaches it only through the one around it.
    let parent = parent_of(types, rule.record, task.source_type).filter(|_| rule.fates.contains(&Fate::Same));
    let holder = parent.and_then(|own| {
        Some((own, &types.variants(own)[0].fields.iter().find(|field| field.ty == rule.record)?.name))
    });
    let record = variant_name(holder.map_or(rule.record, |(parent, _)| parent), 0, types);
    let record = record.split('<').next().filter(|name| !name.starts_with('(')).unwrap_or(&record);
    let within = holder.map(|(_, name)| name.as_str());
    let target: Vec<_> = within.into_iter().chain([fields[rule.field as usize].name.as_str()]).collect();
    let assignment = |is_for_new, value: &Term<'_>| {
        let writer = Writer { task, reads: &value.reads, is_for_new, within };
        format!("{} = {}", target.join("."), writer.expr(&value.core))
    };
    let mut lines = Vec::new();
    let may_be_new = holder.map_or(rule.record, |(parent, _)| parent) != task.source_type;
    if rule.fates.contains(&Fate::New)
        && (has_met_new_records || may_be_new && value.reads.iter().all(|own| own.slot != OLD))
    {
        lines.push(format!("#[on_new({record}, {})]", assignment(true, value)));
    }
    if rule.fates.contains(&Fate::Edited) {
        let trigger = rule.trigger.iter().flat_map(|(fields, _)| fields).map(|&index| index as usize);
        let when =
            condition(rule, &trigger.collect::<Vec<_>>(), types).map(|text| text + ", ").unwrap_or_default();
        lines.push(format!("#[on_edit({record}, {when}{})]", assignment(false, value)));
    }
    lines
}

/// `when = ..`, for a change of one of the `fields` of the rule's record.
pub fn condition(rule: &Rule<'_>, fields: &[usize], types: &Types) -> Option<String> {
    let names = fields.iter().map(|&index| &types.variants(rule.record)[0].fields[index].name);
    let tests: Vec<_> = names.map(|name| format!("new.{name} != old.{name}")).collect();
    (!tests.is_empty()).then(|| format!("when = {}", tests.join(" || ")))
}

impl Writer<'_> {
    fn printer(&self) -> Printer<'_, '_, '_> {
        Printer { is_rust: true, ..Printer::within(self.task, &[]) }
    }

    fn expr(&self, expr: &Expr) -> String {
        let all = |parts: &[Expr]| parts.iter().map(|part| self.expr(part)).collect::<Vec<_>>();
        match &expr.kind {
            ExprKind::Var(id) if let Some(place) = self.reads.iter().find(|own| own.variable.id == *id) => {
                self.place(place)
            }
            ExprKind::Construct(tag, fields) => {
                one_line(&self.printer().constructor(expr.ty, *tag, all(fields)))
            }
            ExprKind::List(items) => format!("vec![{}]", all(items).join(", ")),
            ExprKind::Call(callee, arguments)
                if arguments.is_empty() && self.is_constant(&self.task.functions[callee.0].name) =>
            {
                self.task.functions[callee.0].name.clone()
            }
            ExprKind::Call(callee, arguments) => {
                format!("{}({})", self.task.functions[callee.0].name, all(arguments).join(", "))
            }
            ExprKind::And(left, right) => format!("{} && {}", self.operand(left), self.operand(right)),
            ExprKind::Or(left, right) => format!("{} || {}", self.operand(left), self.operand(right)),
            ExprKind::Match(subject, arms) => self.case(subject, arms),
            ExprKind::Primitive(name, operands) => self.primitive(expr, name, operands),
            _ => one_line(&self.printer().expr(expr)),
        }
    }

    fn is_constant(&self, name: &str) -> bool {
        !name.rsplit("::").next().unwrap_or(name).contains(char::is_lowercase)
    }

    fn operand(&self, expr: &Expr) -> String {
        let is_loose = match &expr.kind {
            ExprKind::Primitive(name, _) => {
                operator(name).is_some() && *name != "concat" || matches!(*name, "not" | "cast")
            }
            ExprKind::Literal(Literal::Int(number)) => *number < 0,
            kind => matches!(kind, ExprKind::Match(..) | ExprKind::And(..) | ExprKind::Or(..)),
        };
        if is_loose { format!("({})", self.expr(expr)) } else { self.expr(expr) }
    }

    fn place(&self, place: &Binding) -> String {
        let (task, types) = (self.task, &self.task.types);
        if self.is_for_new && place.slot == OLD {
            let zero = zero(runtime_types(types, &synbit_runtime::Arena::new()), place.ty());
            return zero.map_or("Default::default()".into(), |zero| self.expr(&zero));
        }
        let fixed =
            task.functions[task.entry.0].params.iter().zip(&task.fixed).filter(|(_, is_fixed)| **is_fixed);
        let mut names = NAMES.into_iter().chain(fixed.map(|(param, _)| param.name.as_str()));
        let mut text = match (names.nth(place.slot.into()).unwrap_or_default(), self.within) {
            (name @ ("new" | "old"), Some(field)) => format!("{name}.{field}"),
            ("parent", Some(_)) => "new".into(),
            ("old_parent", Some(_)) => "old".into(),
            (name, _) => name.into(),
        };
        let mut ty = place.slot_type;
        for &step in &place.path {
            let Step::Field(tag, index) = step else { continue };
            let field = &types.variants(ty)[tag as usize].fields[index as usize];
            text = match types.variants(ty) {
                [_] => format!("{text}.{}", field.name),
                [none, _] if none.name == "None" => format!("{text}.unwrap()"),
                _ => format!(
                    "(match {text} {{ {} {{ {}: value, .. }} => value, _ => panic!() }})",
                    variant_name(ty, tag, types),
                    field.name
                ),
            };
            ty = field.ty;
        }
        text
    }

    fn case(&self, subject: &Expr, arms: &[Arm]) -> String {
        if let [Arm { guard: Some(guard), body, .. }, otherwise] = arms {
            let other = self.expr(&otherwise.body);
            let other = if other.starts_with("if ") { other } else { format!("{{ {other} }}") };
            return format!("if {} {{ {} }} else {other}", self.expr(guard), self.expr(body));
        }
        let arm = |arm: &Arm| {
            format!(
                "{} => {}",
                one_line(&self.printer().pattern(&arm.pattern, subject.ty)),
                self.expr(&arm.body)
            )
        };
        let is_partial = arms.len() < self.task.types.variants(subject.ty).len()
            && arms.iter().all(|own| own.pattern != Pattern::Any);
        let arms: Vec<_> = arms.iter().map(arm).chain(is_partial.then(|| "_ => todo!()".into())).collect();
        format!("match {} {{ {} }}", self.expr(subject), arms.join(", "))
    }

    fn primitive(&self, expr: &Expr, name: &str, operands: &[Expr]) -> String {
        let inner = |name: &str| {
            matches!(operands[0].kind, ExprKind::Primitive(own, _) if own == name)
                .then(|| operands[0].children())
        };
        let call = |method: &str, arguments: &[Expr]| {
            let arguments: Vec<_> = arguments.iter().map(|argument| self.expr(argument)).collect();
            format!("{}.{method}({})", self.operand(&operands[0]), arguments.join(", "))
        };
        let items = || {
            if inner("column").is_some() { self.expr(&operands[0]) } else { call("iter", &[]) + ".copied()" }
        };
        let result = self.task.types.name(expr.ty);
        match (name, operands) {
            ("concat", [left, right]) => format!("[{}, {}].concat()", self.expr(left), self.expr(right)),
            (_, [left, right]) if let Some(sign) = operator(name) => {
                format!("{} {sign} {}", self.operand(left), self.operand(right))
            }
            ("not", [operand]) => format!("!{}", self.operand(operand)),
            ("cast", [operand]) => format!("{} as {result}", self.operand(operand)),
            ("format", _) => self.format(operands),
            ("column" | "sum_of_products", [list, indices @ ..]) => {
                let fields =
                    &self.task.types.variants(self.task.types.item(list.ty).unwrap_or(list.ty))[0].fields;
                let read = |index: &Expr| {
                    Some(format!("item.{}", fields[self.expr(index).parse::<usize>().ok()?].name))
                };
                let product = indices.iter().filter_map(read).collect::<Vec<_>>().join(" * ");
                let sum = if name == "column" { String::new() } else { format!(".sum::<{result}>()") };
                format!("{}.map(|item| {product}){sum}", call("iter", &[]))
            }
            ("sum", _) => format!("{}.sum::<{result}>()", items()),
            ("max_or_zero", _) => format!("{}.max().unwrap_or(0)", items()),
            ("count_true", _) => format!("{}.filter(|&flag| flag).count()", items()),
            ("any_true", _) => format!("{}.any(|flag| flag)", items()),
            ("len", _) if inner("split_whitespace").is_some() => call("count", &[]),
            ("index", _) if let Some(split) = inner("rev") => {
                format!("{}.last().unwrap_or_default()", self.expr(split[0]))
            }
            ("index", _) => call("next", &[]) + ".unwrap_or_default()",
            ("from_chars", _) => call("collect::<String>", &[]),
            ("show", _) => call("to_string", &[]),
            _ => call(name.trim_start_matches("text_").trim_end_matches('2'), &operands[1..]),
        }
    }

    fn format(&self, parts: &[Expr]) -> String {
        let piece = |part: &Expr| {
            part.as_text().map_or("{}".into(), |text| text.replace('{', "{{").replace('}', "}}"))
        };
        let arguments =
            parts.iter().filter(|part| part.as_text().is_none()).map(|part| format!(", {}", self.expr(part)));
        format!("format!({:?}{})", parts.iter().map(piece).collect::<String>(), arguments.collect::<String>())
    }
}
