//! What a term takes to describe. A variable is cheap, a literal of the code dearer, and a value that only an
//! example has dearest.

use synbit_runtime::value::Value;

use crate::core_lang::{Expr, ExprKind, Literal, TypeId};
use crate::search::terms::Table;
use crate::sketch::Sketch;

pub const NEAR: usize = 1;
pub const FAR: usize = 2;
pub const PLAIN_LITERAL: usize = 2;
const PUNCTUATION: usize = 3;
pub const EXAMPLE_VALUE: usize = 5;

/// The literals of the lens's own code, in the order that they stand there.
pub struct Literals(pub Vec<(Literal, TypeId)>);

impl Literals {
    pub fn of(sketch: &Sketch<'_, '_>) -> Self {
        let mut all = Vec::new();
        for instance in &sketch.instances[..sketch.own_instances] {
            instance.function.body.each(|expr| match &expr.kind {
                ExprKind::Literal(literal) => all.push((literal.clone(), expr.ty)),
                ExprKind::Match(scrutinee, arms) => {
                    arms.iter().for_each(|arm| arm.pattern.literals(scrutinee.ty, sketch.types, &mut all))
                }
                _ => {}
            });
        }
        Self(all)
    }

    fn price_of(&self, literal: &Literal) -> usize {
        match literal {
            Literal::Int(0 | 1) => PLAIN_LITERAL,
            Literal::Text(text) if text.is_empty() => PLAIN_LITERAL,
            _ if self.0.iter().any(|(own, _)| own == literal) => PLAIN_LITERAL,
            Literal::Text(text) if is_punctuation(text) => PUNCTUATION,
            _ => EXAMPLE_VALUE,
        }
    }

    /// The values in `expr` that only an example has.
    pub fn example_values<'e>(&self, expr: &'e Expr) -> Vec<&'e Expr> {
        let mut values = Vec::new();
        expr.each(|part| match &part.kind {
            ExprKind::Primitive("column" | "sum_of_products", operands) => {
                values.extend(operands[1..].iter().map(|index| (false, index)))
            }
            ExprKind::Primitive("eq" | "ne", operands) if is_parity(operands) => {
                values.extend(operands[0].children().pop().map(|two| (false, two)))
            }
            ExprKind::Literal(literal) if self.price_of(literal) == EXAMPLE_VALUE => {
                values.push((true, part))
            }
            _ => {}
        });
        let is_index =
            |value: &Expr| values.iter().any(|&(is_value, own)| !is_value && std::ptr::eq(own, value));
        values.iter().map(|(_, value)| *value).filter(|value| !is_index(value)).collect()
    }

    /// The variables of a template cost nothing, as it has no `table`.
    pub fn price(&self, expr: &Expr, table: Option<&Table<'_>>) -> usize {
        let mut parts = expr.children();
        let own = match &expr.kind {
            ExprKind::Var(id) => table.and_then(|table| table.prices.get(id.0).copied()).unwrap_or(0),
            ExprKind::Literal(literal) => self.price_of(literal),
            ExprKind::Call(..) | ExprKind::Construct(..) | ExprKind::List(_) if parts.is_empty() => {
                PLAIN_LITERAL
            }
            ExprKind::Primitive(name @ ("column" | "index" | "take" | "sum_of_products"), _) => {
                parts.truncate(1);
                usize::from(*name != "column") + usize::from(*name == "sum_of_products")
            }
            ExprKind::Primitive("replace", operands)
                if operands[1..].iter().all(|text| text.as_text().is_some_and(is_punctuation)) =>
            {
                parts.truncate(1);
                2
            }
            ExprKind::Primitive("format", _) => {
                parts.retain(|part| part.as_text() != Some(""));
                1
            }
            ExprKind::Primitive("split" | "chars", _) => 0,
            ExprKind::Primitive("text_len" | "split_whitespace" | "div" | "rem", _) | ExprKind::Match(..) => {
                2
            }
            _ => 1,
        };
        own + parts.into_iter().map(|part| self.price(part, table)).sum::<usize>()
    }
}

fn is_punctuation(text: &str) -> bool {
    text.len() <= 2 && !text.contains(char::is_alphanumeric)
}

/// Whether these are the sides of `n % 2 == 0`.
fn is_parity(sides: &[Expr]) -> bool {
    let is = |expr: &Expr, number| expr.kind == ExprKind::Literal(Literal::Int(number));
    is(&sides[1], 0) && matches!(&sides[0].kind, ExprKind::Primitive("rem", operands) if is(&operands[1], 2))
}

/// Roughly the bits that it takes to state a value, and so how unlikely it is that a term gives it by chance.
pub fn bits(value: Value<'_>) -> usize {
    match value.settled() {
        Value::Int(number) => ({ number.0 }.unsigned_abs() + 2).ilog2() as usize + 2,
        Value::Text(text) => 4 * text.len() + 1,
        Value::Data(_, fields) => 1 + fields.iter().map(|field| bits(*field)).sum::<usize>(),
        list if list.is_list() => 1 + list.iter().map(bits).sum::<usize>(),
        _ => 8,
    }
}
