//! Chooses the primitive for an operator, and checks what each primitive asks of its operands' types.

use synbit_synth::core_lang::{Expr, ExprKind, Literal, Traversal, Type, Types};

use super::{Lowerer, build};
use crate::check::tree::Node;
use crate::diagnostic::{Diagnostic, Result};
use crate::scope::Head;

impl Lowerer<'_> {
    pub(super) fn primitive(
        &mut self,
        name: &'static str,
        mut values: Vec<Expr>,
        node: &Node,
        operands: &[Node],
    ) -> Result<Expr> {
        let (ty, span, head) = (self.type_of(node)?, node.span, self.head(node.ty));
        let refuse = |lowerer: &Self, ty, what: &str, help: &str| {
            let construct = format!("{what} `{}`", lowerer.tables.display(ty));
            Err(lowerer
                .tables
                .opaque_error(ty, span, "compute with this value")
                .unwrap_or_else(|| Diagnostic::unsupported(span, construct, help)))
        };
        match (name, &head) {
            ("format", _) | ("add", Head::Text) => return Ok(build::format(values)),
            ("concat" | "add", Head::List | Head::Map | Head::Set) => {
                return Ok(self.extended(values.remove(0), values.remove(0)));
            }
            ("entries", _) => return Ok(self.items_of(values.remove(0), ty)),
            ("collect_map", _) => {
                self.require_key(node.ty, span)?;
                return Ok(self.collected(values.remove(0), ty));
            }
            ("text_find" | "text_rfind", _) => {
                // A position at which the text is only sliced will turn into these halves.
                let halves = self.types.tuple(&[Types::TEXT; 2]);
                self.types.option(halves);
            }
            ("styled", _)
                if !matches!(
                    self.head(operands[0].ty),
                    Head::Int(_) | Head::Float(_) | Head::Text | Head::Char | Head::Bool
                ) =>
            {
                return refuse(self, operands[0].ty, "a format for a", "format a number or a text");
            }
            ("join", _)
                if let [Expr { kind: ExprKind::List(parts), .. }, separator] = &mut values[..]
                    && build::is_atom(separator) =>
            {
                let parts = parts.drain(..).flat_map(|part| [separator.clone(), part]);
                return Ok(build::format(parts.skip(1)));
            }
            ("slice", _)
                if let [list, from, to] = &values[..]
                    && is_whole(list, from, to) =>
            {
                return Ok(values.remove(0));
            }
            ("bit_xor", Head::Bool) => return Ok(build::primitive("ne", values, ty)),
            ("bit_and" | "bit_or", Head::Bool) => {
                let (left, right) = (Box::new(values.remove(0)), values.remove(0));
                let join = if name == "bit_and" { ExprKind::And } else { ExprKind::Or };
                return self
                    .share(right, "value", |_, right| Ok(Expr { kind: join(left, Box::new(right)), ty }));
            }
            ("not", Head::Int(int)) => {
                let ones = if int.name == "u128" {
                    Literal::Huge(u128::MAX)
                } else {
                    Literal::Int(if int.min == 0 { int.max } else { -1 })
                };
                values.push(build::literal(ones, ty));
                return Ok(build::primitive("bit_xor", values, ty));
            }
            ("not", Head::Bool) => {}
            (
                "add" | "sub" | "mul" | "div" | "rem" | "neg" | "sum" | "product",
                Head::Int(_) | Head::Float(_),
            )
            | ("bit_and" | "bit_or" | "bit_xor" | "shl" | "shr", Head::Int(_)) => {}
            ("add" | "sub" | "mul" | "div" | "rem" | "neg" | "sum" | "product" | "not", _)
            | ("bit_and" | "bit_or" | "bit_xor" | "shl" | "shr", _) => {
                return refuse(
                    self,
                    node.ty,
                    "arithmetic on",
                    "compute with numbers, such as the fields of this value",
                );
            }
            ("eq" | "ne", _) if let Some(call) = self.written_equality(name, &values, node, operands) => {
                return call;
            }
            ("eq" | "ne" | "contains" | "dedup" | "list_starts_with" | "list_ends_with", _) => {
                self.require_equality(operands[0].ty, span)?;
            }
            ("lt" | "le" | "gt" | "ge", _) => {
                values = values
                    .into_iter()
                    .map(|value| self.ordered(value, operands[0].ty, span))
                    .collect::<Result<_>>()?;
            }
            ("min" | "max", _) => {
                let item_type = self.tables.types.arguments(operands[0].ty)[0];
                let id = self.type_id(item_type, span)?;
                let item = self.fresh("item", false, id);
                let key = self.ordered(item.clone(), item_type, span)?;
                if key != item {
                    let list = values.remove(0);
                    let sorted = self.traversal(Traversal::SortByKey, list.clone(), &item, key, list.ty);
                    let end =
                        build::primitive(if name == "min" { "first" } else { "last" }, vec![sorted], ty);
                    return Ok(Expr { kind: ExprKind::ReadOnly(Box::new(end)), ty });
                }
            }
            ("range", _) if !matches!(self.head(operands[0].ty), Head::Int(_)) => {
                return refuse(self, operands[0].ty, "iterating over a range of", "use a range of integers");
            }
            ("narrow", _) if !matches!(self.head(operands[0].ty), Head::Int(_)) => {
                return refuse(self, operands[0].ty, "`try_from` on", "convert from an integer");
            }
            ("parse", _) => {
                let target = self.tables.types.arguments(node.ty)[0];
                if let Some(parsed) = self.written_parse(&values[0], &operands[0], node) {
                    return parsed;
                } else if let Some(parsed) = self.spelling(values[0].clone(), target, ty, true) {
                    return Ok(parsed);
                } else if self.head(target) == Head::Text {
                    return Ok(build::construct(1, values, ty));
                } else if !matches!(
                    self.head(target),
                    Head::Int(_) | Head::Float(_) | Head::Bool | Head::Char
                ) {
                    return refuse(
                        self,
                        target,
                        "parsing into",
                        "put `#[synbit::share(Name)]` on its `impl FromStr`, and add `#[lens(uses(Name))]` to the lens",
                    );
                }
            }
            _ if takes_pattern(name)
                && let Some(pattern) = operands.get(if name == "splitn" { 2 } else { 1 })
                && !matches!(self.head(pattern.ty), Head::Text | Head::Char) =>
            {
                return refuse(self, pattern.ty, "a pattern of the type", "pass one `char` or a string");
            }
            _ => {}
        }
        Ok(build::primitive(name, values, ty))
    }

    pub(super) fn add_magnitude(&self, number: Expr, other: Expr) -> Expr {
        let ty = number.ty;
        let is_safe = matches!((&self.types[ty], &other.kind), (Type::Int(int), _) if int.min == 0)
            || matches!(other.kind, ExprKind::Literal(Literal::Int(0..)));
        if is_safe {
            return build::primitive("add", vec![number, build::primitive("abs", vec![other], ty)], ty);
        }
        build::primitive("add_magnitude", vec![number, other], ty)
    }

    /// What `+=`, `push` and their kin make of `before`.
    pub(super) fn combine(&mut self, before: Expr, added: Expr) -> Expr {
        let ty = before.ty;
        match self.types[ty] {
            Type::List(_) => self.extended(before, added),
            Type::Text => build::format([before, added]),
            _ if build::is_nothing(&before) => added,
            _ => build::primitive("add", vec![before, added], ty),
        }
    }
}

fn is_whole(list: &Expr, from: &Expr, to: &Expr) -> bool {
    build::is_nothing(from) && matches!(&to.kind, ExprKind::Primitive("len", of) if of[0] == *list)
}

fn takes_pattern(name: &str) -> bool {
    ["split", "rsplit", "trim_", "strip_"].iter().any(|prefix| name.starts_with(prefix))
        && name != "split_among"
        || ["starts_with", "ends_with", "text_contains", "replace"].contains(&name)
}
