//! Expressions.

use synbit_runtime::with_stack;

use super::patterns::bracketed;
use super::{Printer, hang, indent};
use crate::core_lang::{Arm, Expr, ExprKind, Literal, Traversal, Types};

pub(super) fn operator(name: &str) -> Option<&'static str> {
    const OPERATORS: [(&str, &str); 17] = [
        ("add", "+"),
        ("sub", "-"),
        ("mul", "*"),
        ("div", "/"),
        ("rem", "%"),
        ("eq", "=="),
        ("ne", "!="),
        ("lt", "<"),
        ("le", "<="),
        ("gt", ">"),
        ("ge", ">="),
        ("bit_and", "&"),
        ("bit_or", "|"),
        ("bit_xor", "^"),
        ("shl", "<<"),
        ("shr", ">>"),
        ("concat", "++"),
    ];
    OPERATORS.iter().find(|(known, _)| *known == name).map(|(_, sign)| *sign)
}

impl Printer<'_, '_, '_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> String {
        let text = with_stack(|| self.bare(expr));
        match self.choices(expr) {
            choices if choices.is_empty() => text,
            choices => format!("{text}\n{}", indent(&choices.join("\n"))),
        }
    }

    fn all(&mut self, exprs: &[Expr]) -> Vec<String> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// The expression, in brackets unless it binds tighter than any operator.
    fn operand(&mut self, expr: &Expr) -> String {
        let text = self.expr(expr);
        let is_loose = match &expr.kind {
            ExprKind::Primitive(name, _) => {
                operator(name).is_some() || matches!(*name, "not" | "neg" | "cast" | "widen")
            }
            kind => {
                matches!(kind, ExprKind::Let(..) | ExprKind::Match(..) | ExprKind::And(..) | ExprKind::Or(..))
            }
        };
        if is_loose || !self.choices(expr).is_empty() { bracketed("(", &[text], ")") } else { text }
    }

    fn infix(&mut self, left: &Expr, sign: &str, right: &Expr) -> String {
        format!("{} {sign} {}", self.operand(left), self.operand(right))
    }

    fn bare(&mut self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, expr.ty),
            ExprKind::Var(id) => self
                .names
                .iter()
                .rfind(|(known, _)| known == id)
                .map_or("..".into(), |(_, name)| name.clone()),
            ExprKind::Field(whole, index) => format!(
                "{}.{}",
                self.operand(whole),
                self.task.types.variants(whole.ty)[0].fields[*index].name
            ),
            ExprKind::Construct(tag, fields) => {
                let fields = self.all(fields);
                self.constructor(expr.ty, *tag, fields)
            }
            ExprKind::List(items) => bracketed("[", &self.all(items), "]"),
            ExprKind::Let(variable, bound, body) => {
                let bound = self.expr(bound);
                self.scoped(|this| {
                    format!(
                        "{};\n{}",
                        hang(&format!("let {} =", this.declare(variable)), &bound),
                        this.expr(body)
                    )
                })
            }
            ExprKind::Match(scrutinee, arms) => self.case(expr, scrutinee, arms),
            ExprKind::Call(callee, arguments) => {
                let name = self.callee(expr).unwrap_or_else(|| {
                    self.plain_calls.push(*callee);
                    self.task.functions[callee.0].name.clone()
                });
                bracketed(&format!("{name}("), &self.all(arguments), ")")
            }
            ExprKind::Primitive(name, operands) => self.primitive(expr, name, operands),
            ExprKind::Traverse(kind, list, item, body) => {
                let method = match kind {
                    Traversal::FilterMap => "filter_map",
                    Traversal::FlatMap => "flat_map",
                    Traversal::FindMap => "find_map",
                    Traversal::TakeWhile => "take_while",
                    Traversal::SkipWhile => "skip_while",
                    Traversal::SortByKey => "sort_by_key",
                    Traversal::Scan => "scan",
                };
                let list = self.operand(list);
                self.scoped(|this| {
                    let head = format!("{list}.{method}(|{}|", this.declare(item));
                    let text = hang(&head, &this.expr(body));
                    format!("{text}{})", if text[head.len()..].contains('\n') { "\n" } else { "" })
                })
            }
            ExprKind::And(left, right) => self.infix(left, "&&", right),
            ExprKind::Or(left, right) => self.infix(left, "||", right),
            ExprKind::ReadOnly(inner) | ExprKind::Lazy(inner) => self.expr(inner),
            ExprKind::Panic(message) => format!("panic!({message:?})"),
        }
    }

    fn primitive(&mut self, expr: &Expr, name: &str, operands: &[Expr]) -> String {
        match (name, operator(name), operands) {
            (_, Some(sign), [left, right]) => self.infix(left, sign, right),
            ("not", _, [operand]) => format!("!{}", self.operand(operand)),
            ("neg", _, [operand]) => format!("-{}", self.operand(operand)),
            ("cast" | "widen", _, [operand]) => {
                format!("{} as {}", self.operand(operand), self.task.types.name(expr.ty))
            }
            ("call" | "call_and_put", _, [constant]) => self.expr(constant),
            ("call" | "call_and_put", _, [function, arguments @ ..]) => {
                bracketed(&format!("{}(", self.expr(function)), &self.all(arguments), ")")
            }
            ("column" | "sum_of_products", _, [list, indices @ ..]) => {
                let fields =
                    &self.task.types.variants(self.task.types.item(list.ty).unwrap_or(list.ty))[0].fields;
                let read = |index: &Expr| match index.kind {
                    ExprKind::Literal(Literal::Int(index)) => format!("item.{}", fields[index as usize].name),
                    _ => String::new(),
                };
                let product = indices.iter().map(read).collect::<Vec<_>>().join(" * ");
                format!(
                    "{}.map(|item| {product}){}",
                    self.operand(list),
                    if name == "column" { "" } else { ".sum()" }
                )
            }
            ("by_order", _, [value, ..]) => self.expr(value),
            ("index", _, [list, index]) => format!("{}[{}]", self.operand(list), self.expr(index)),
            ("format" | "range" | "repeat", ..) | (.., []) => {
                bracketed(&format!("{name}("), &self.all(operands), ")")
            }
            (.., [receiver, arguments @ ..]) => {
                let method = match name
                    .trim_start_matches("text_")
                    .trim_start_matches("list_")
                    .trim_end_matches('2')
                {
                    "show" => "to_string",
                    "total" => "sum",
                    method => method,
                };
                format!(
                    "{}{}",
                    self.operand(receiver),
                    bracketed(&format!(".{method}("), &self.all(arguments), ")")
                )
            }
        }
    }

    fn case(&mut self, expr: &Expr, scrutinee: &Expr, arms: &[Arm]) -> String {
        let subject = self.expr(scrutinee);
        if let [arm, failures @ ..] = arms
            && arm.guard.is_none()
            && !arm.has_written_hole()
            && failures.iter().all(|arm| matches!(arm.body.kind, ExprKind::Panic(_)))
        {
            return self.scoped(|this| {
                let binding = hang(&format!("let {} =", this.pattern(&arm.pattern, scrutinee.ty)), &subject);
                let otherwise =
                    failures.first().map(|arm| format!(" else {}", this.expr(&arm.body))).unwrap_or_default();
                let seeds = this
                    .arm_choices(expr, 0, arm)
                    .into_iter()
                    .map(|line| format!("\n    {line}"))
                    .collect::<String>();
                format!("{binding}{otherwise};{seeds}\n{}", this.expr(&arm.body))
            });
        }
        let mut text = match scrutinee.ty {
            Types::UNIT => "case".into(),
            _ if subject.contains('\n') => format!("case\n{}\nof", indent(&subject)),
            _ => format!("case {subject} of"),
        };
        for (index, arm) in arms.iter().enumerate() {
            let choices = self.arm_choices(expr, index, arm);
            let arm = self.scoped(|this| {
                hang(&format!("{} =>", this.arm_head(arm, scrutinee.ty)), &this.expr(&arm.body))
            });
            text += &format!("\n{}", indent(&arm));
            choices.iter().for_each(|line| text += &format!("\n      {line}"));
        }
        text
    }
}
