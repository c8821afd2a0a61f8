//! Constants, constructors and patterns, as Rust writes them.

use super::{Printer, WIDTH, indent};
use crate::core_lang::{Arm, DataKind, Literal, Pattern, Type, TypeId, Types};

/// The items between brackets: on one line if they fit, and else one a line.
pub(super) fn bracketed(open: &str, items: &[String], close: &str) -> String {
    let line = format!("{open}{}{close}", items.join(", "));
    if line.len() <= WIDTH && !line.contains('\n') || items.is_empty() {
        return line;
    }
    format!("{}\n{}\n{}", open.trim_end(), indent(&items.join(",\n")), close.trim_start())
}

impl Printer<'_, '_, '_> {
    pub(super) fn literal(&self, literal: &Literal, ty: TypeId) -> String {
        match (literal, &self.task.types[ty]) {
            (Literal::Int(code), Type::Char) => {
                format!("{:?}", char::from_u32(*code as u32).unwrap_or_default())
            }
            (Literal::Int(number), _) => number.to_string(),
            (Literal::Huge(number), _) => number.to_string(),
            (Literal::Float(number), Type::Float(crate::core_lang::FloatType::F32)) => {
                format!("{:?}", *number as f32)
            }
            (Literal::Float(number), _) => format!("{number:?}"),
            (Literal::Text(text), _) => format!("{text:?}"),
            (Literal::Opaque(index), _) => self.task.opaques[*index].clone(),
        }
    }

    pub(super) fn constructor(&self, ty: TypeId, tag: u32, mut fields: Vec<String>) -> String {
        let Type::Data(data) = &self.task.types[ty] else { return bracketed("(", &fields, ")") };
        let variant = &data.variants[tag as usize];
        let owner =
            data.name.split('<').next().filter(|owner| !matches!(*owner, "bool" | "Option" | "Result"));
        let name = match owner.filter(|_| self.is_rust && data.kind == DataKind::Enum) {
            Some(owner) => format!("{owner}::{}", variant.name),
            None => variant.name.clone(),
        };
        match (data.kind, variant.fields.first()) {
            (DataKind::Tuple, _) => bracketed("(", &fields, if fields.len() == 1 { ",)" } else { ")" }),
            (_, None) => name,
            (_, Some(first)) if first.name == "0" => bracketed(&format!("{name}("), &fields, ")"),
            _ => {
                for (text, field) in
                    fields.iter_mut().zip(&variant.fields).filter(|(text, field)| **text != field.name)
                {
                    *text = format!("{}: {text}", field.name);
                }
                bracketed(&format!("{name} {{ "), &fields, " }")
            }
        }
    }

    /// Brings the arm's variables into scope.
    pub(super) fn arm_head(&mut self, arm: &Arm, ty: TypeId) -> String {
        let pattern = self.pattern(&arm.pattern, ty);
        match (&arm.guard, ty == Types::UNIT) {
            (Some(guard), true) => self.expr(guard),
            (Some(guard), false) => format!("{pattern} if {}", self.expr(guard)),
            (None, true) => "otherwise".into(),
            (None, false) => pattern,
        }
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern, ty: TypeId) -> String {
        let types = &self.task.types;
        match pattern {
            Pattern::Any => "_".into(),
            Pattern::Bind(variable, inner) if **inner == Pattern::Any => self.declare(variable),
            Pattern::Bind(variable, inner) => {
                format!("{} @ {}", self.declare(variable), self.pattern(inner, ty))
            }
            Pattern::Literal(literal) => self.literal(literal, ty),
            Pattern::Range(low, high) => {
                [low, high].map(|end| self.literal(&Literal::Int(*end), ty)).join("..=")
            }
            Pattern::Construct(tag, fields) => {
                let typed = fields.iter().zip(&types.variants(ty)[*tag as usize].fields);
                let fields = typed.map(|(pattern, field)| self.pattern(pattern, field.ty)).collect();
                self.constructor(ty, *tag, fields)
            }
            Pattern::List { front, rest, back } => {
                let item = types.item(ty).unwrap_or(ty);
                let mut items: Vec<_> = front.iter().map(|pattern| self.pattern(pattern, item)).collect();
                items.extend(rest.as_deref().map(|rest| match rest {
                    Pattern::Any => "..".into(),
                    rest => format!("{} @ ..", self.pattern(rest, ty)),
                }));
                items.extend(back.iter().map(|pattern| self.pattern(pattern, item)));
                bracketed("[", &items, "]")
            }
        }
    }
}
