//! Operators, casts, ranges and indexing.

use heck::ToUpperCamelCase;
use proc_macro2::Span;
use syn::{BinOp, Expr, Lit, RangeLimits, UnOp};
use synbit_synth::core_lang::{IntType, Literal};

use super::call::{Argument, Call};
use super::dispatch::Route;
use super::tree::{Kind, Node, Operation};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{name_of, peeled};
use crate::scope::{DataId, Head};

/// The primitive behind an arithmetic operator, and whether the operator assigns.
fn arithmetic(operator: &BinOp) -> Option<(&'static str, bool)> {
    macro_rules! operators {
        ($($plain:ident $assigning:ident $name:literal,)*) => {
            match operator {
                $(BinOp::$plain(_) => Some(($name, false)), BinOp::$assigning(_) => Some(($name, true)),)*
                _ => None,
            }
        };
    }
    operators! {
        Add AddAssign "add", Sub SubAssign "sub", Mul MulAssign "mul", Div DivAssign "div", Rem RemAssign "rem",
        BitAnd BitAndAssign "bit_and", BitOr BitOrAssign "bit_or", BitXor BitXorAssign "bit_xor",
        Shl ShlAssign "shl", Shr ShrAssign "shr",
    }
}

impl Checker<'_, '_> {
    pub(super) fn unary(&mut self, unary: &syn::ExprUnary, expected: Ty, span: Span) -> Result<Node> {
        let name = match (&unary.op, peeled(&unary.expr)) {
            (UnOp::Neg(_), Expr::Lit(syn::ExprLit { lit: number @ (Lit::Int(_) | Lit::Float(_)), .. })) => {
                return self.literal(number, true, expected);
            }
            (UnOp::Neg(_), _) => "neg",
            (UnOp::Not(_), _) => "not",
            _ => return self.dereference(&unary.expr, expected, span),
        };
        let operand = self.expr(&unary.expr, expected)?;
        if let Some((method, route)) = self.overload(operand.ty, name) {
            return self.call_member(
                operand.ty,
                &method,
                &route,
                Call::new(vec![Argument::Checked(operand)], expected, span),
            );
        }
        Ok(self.apply(Operation::Primitive(name), vec![operand], expected, span))
    }

    /// The method that an `impl` in the block gives a type of the user's for the operator of this name.
    fn overload(&self, ty: Ty, name: &str) -> Option<(String, Route)> {
        let (head, method, of_trait) = (self.head(ty)?, name.replace('_', ""), name.to_upper_camel_case());
        self.scope.implementation(head, &of_trait, &method).filter(|_| matches!(head, Head::Data(_)))?;
        Some((method, Route::Trait(of_trait)))
    }

    pub(super) fn binary(&mut self, binary: &syn::ExprBinary, expected: Ty, span: Span) -> Result<Node> {
        if let Some((name, assigns)) = arithmetic(&binary.op) {
            let left = self.infer(&binary.left)?;
            if let Some(error) = self.tables.opaque_error(left.ty, span, "compute with this value") {
                return Err(error);
            }
            if !assigns && let Some((method, route)) = self.overload(left.ty, name) {
                let (owner, arguments) =
                    (left.ty, vec![Argument::Checked(left), Argument::Written(&binary.right)]);
                return self.call_member(owner, &method, &route, Call::new(arguments, expected, span));
            } else if !assigns
                && self.head(left.ty) == Some(&Head::Data(DataId::DURATION))
                && matches!(name, "add" | "sub" | "mul" | "div")
            {
                return self.call_method(
                    left,
                    &format!("_{name}"),
                    vec![Argument::Written(&binary.right)],
                    expected,
                    span,
                );
            } else if !assigns {
                self.expect(left.ty, expected, span)?;
            }
            let right = if name.starts_with("sh") {
                self.infer(&binary.right)?
            } else {
                self.expr(&binary.right, left.ty)?
            };
            if assigns {
                return self.compound_assign(name, left, right, expected, span);
            }
            return Ok(self.apply(Operation::Primitive(name), vec![left, right], expected, span));
        }
        self.expect_shape(Head::Bool, 0, expected, span)?;
        let name = match binary.op {
            BinOp::And(_) | BinOp::Or(_) => {
                let (left, right) = (self.expr(&binary.left, expected)?, self.expr(&binary.right, expected)?);
                return Ok(self.short_circuit(matches!(binary.op, BinOp::And(_)), left, right, span));
            }
            BinOp::Eq(_) => "eq",
            BinOp::Ne(_) => "ne",
            BinOp::Lt(_) => "lt",
            BinOp::Le(_) => "le",
            BinOp::Gt(_) => "gt",
            _ => "ge",
        };
        let left = self.infer(&binary.left)?;
        if matches!(name, "eq" | "ne") && self.is_json(left.ty) && !self.in_table() {
            let is_equal = self.json_equals(left, &binary.right, span)?;
            return Ok(if name == "eq" {
                is_equal
            } else {
                self.apply(Operation::Primitive("not"), vec![is_equal], expected, span)
            });
        }
        let right = self.expr(&binary.right, left.ty)?;
        if name == "eq"
            && let Some(content) = self.sought_member(&left, &right)
        {
            return self.call_method(left, "_holds", vec![Argument::Checked(content)], expected, span);
        }
        Ok(self.apply(Operation::Primitive(name), vec![left, right], expected, span))
    }

    pub(super) fn short_circuit(&mut self, is_and: bool, left: Node, right: Node, span: Span) -> Node {
        let ty = left.ty;
        // A test of a JSON member is a `match`, which can make that member for a new item only outside a guard.
        if !(right.has_effects || is_and && (self.reads_json(&left) || self.reads_json(&right))) {
            return self.apply(
                if is_and { Operation::And } else { Operation::Or },
                vec![left, right],
                ty,
                span,
            );
        }
        let decided = self.boolean(!is_and, span);
        if is_and { self.branch(left, right, decided, span) } else { self.branch(left, decided, right, span) }
    }

    pub(super) fn cast(&mut self, cast: &syn::ExprCast, expected: Ty, span: Span) -> Result<Node> {
        let target = self.annotation(&cast.ty, span);
        self.expect(target, expected, span)?;
        let operand = self.infer(&cast.expr)?;
        // As in rustc, a literal takes its type from the cast where it can.
        if matches!(operand.kind, Kind::Literal(_) | Kind::Float(_) | Kind::Apply(Operation::List, _)) {
            let hint = if self.head(target) == Some(&Head::Char) {
                self.plain(Head::Int(IntType::U8))
            } else {
                target
            };
            self.tables.types.unify(operand.ty, hint);
        }
        Ok(self.apply(Operation::Cast, vec![operand], expected, span))
    }

    pub(super) fn range(&mut self, range: &syn::ExprRange, expected: Ty, span: Span) -> Result<Node> {
        let (Some(start), Some(end)) = (&range.start, &range.end) else {
            return Err(Diagnostic::unsupported(
                span,
                "a range without an end",
                "give it both ends, or use `enumerate`",
            ));
        };
        if self.head(expected) == Some(&Head::Data(DataId::RANGE)) && !is_inclusive(range) {
            let item = self.tables.types.arguments(expected)[0];
            let ends = vec![self.expr(start, item)?, self.expr(end, item)?];
            return Ok(self.apply(Operation::Construct(0), ends, expected, span));
        }
        let name = if is_inclusive(range) { "_range_through" } else { "_range" };
        self.call_function(name, vec![Argument::Written(start), Argument::Written(end)], expected, span)
    }

    pub(super) fn index(&mut self, index: &syn::ExprIndex, expected: Ty, span: Span) -> Result<Node> {
        let list = self.infer(&index.expr)?;
        let range = match peeled(&index.index) {
            Expr::Range(syn::ExprRange { start: None, end: None, .. }) => {
                self.expect(list.ty, expected, span)?;
                return Ok(list);
            }
            Expr::Range(range) => Some(range),
            _ => None,
        };
        let head = self.known_value(&list, span)?;
        if let Some((method, route)) = self.overload(list.ty, "index").filter(|_| range.is_none()) {
            let (owner, arguments) =
                (list.ty, vec![Argument::Checked(list), Argument::Written(&index.index)]);
            return self.call_member(owner, &method, &route, Call::new(arguments, expected, span));
        } else if matches!(head, Head::List | Head::Text)
            && let Some(range) = self.range_value(&index.index)?
        {
            return self.call_method(range, "_of", vec![Argument::Checked(list)], expected, span);
        } else if !matches!(
            (head, range),
            (Head::List, _) | (Head::Text, Some(_)) | (Head::Map | Head::Data(DataId::JSON), None)
        ) {
            let construct = format!("this index into a `{}`", self.tables.display(list.ty));
            let error = Diagnostic::unsupported(
                span,
                construct,
                "write its range in the brackets, as in `text[from..to]`",
            );
            return Err(self.tables.opaque_error(list.ty, span, "index this value").unwrap_or(error));
        }
        let Some(range) = range else {
            return self.call_method(list, "_index", vec![Argument::Written(&index.index)], expected, span);
        };
        self.slice_by(list, "_slice", range, expected, span)
    }

    /// The `Range` in a variable or a field, if `expr` is one or its clone.
    fn range_value(&mut self, expr: &Expr) -> Result<Option<Node>> {
        fn root(expr: &Expr) -> Option<&syn::Ident> {
            match peeled(expr) {
                Expr::Field(field) => root(&field.base),
                Expr::MethodCall(call) if call.method == "clone" => root(&call.receiver),
                Expr::Path(path) => path.path.get_ident(),
                _ => None,
            }
        }
        let has_ranges = self.scope.opening.met.borrow().contains("Range");
        if !has_ranges || root(expr).is_none_or(|name| self.lookup(&name_of(name)).is_none()) {
            return Ok(None);
        }
        self.infer(expr).map(|node| (self.head(node.ty) == Some(&Head::Data(DataId::RANGE))).then_some(node))
    }

    /// Calls the method `name` with both ends of `range`, or `name_from` with its start.
    pub(super) fn slice_by(
        &mut self,
        list: Node,
        name: &str,
        range: &syn::ExprRange,
        expected: Ty,
        span: Span,
    ) -> Result<Node> {
        let size = self.plain(Head::USIZE);
        let constant = |checker: &Self, value| checker.node(Kind::Literal(Literal::Int(value)), size, span);
        let mut bounds =
            vec![range.start.as_ref().map_or(Ok(constant(self, 0)), |start| self.expr(start, size))?];
        if let Some(end) = &range.end {
            let end = self.expr(end, size)?;
            bounds.push(match is_inclusive(range) {
                true => self.apply(Operation::Primitive("add"), vec![end, constant(self, 1)], size, span),
                false => end,
            });
        }
        let name = if range.end.is_some() { name.into() } else { format!("{name}_from") };
        self.call_method(list, &name, bounds.into_iter().map(Argument::Checked).collect(), expected, span)
    }
}

pub fn is_inclusive(range: &syn::ExprRange) -> bool {
    matches!(range.limits, RangeLimits::Closed(_))
}
