//! Assignments.

use proc_macro2::Span;
use syn::Expr;

use super::call::Argument;
use super::tree::{Change, Kind, Node, Operation, Pattern, Place, Statement};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::methods::Part;
use crate::scope::Head;

impl Checker<'_, '_> {
    pub(super) fn assign(&mut self, assign: &syn::ExprAssign, expected: Ty, span: Span) -> Result<Node> {
        self.expect_shape(Head::Tuple, 0, expected, span)?;
        if matches!(*assign.left, Expr::Infer(_)) {
            let discarded = Statement::Run(self.infer(&assign.right)?);
            let unit = self.unit(span);
            return Ok(self.sequence(vec![discarded], unit));
        }
        let target = self.infer(&assign.left)?;
        let value = self.expr(&assign.right, target.ty)?;
        if value.has_effects && target.place().is_none() {
            return self
                .after_evaluating(value, |checker, value| checker.update(&target, Change::Set, value, span));
        }
        self.update(&target, Change::Set, value, span)
    }

    /// The right side of an assignment comes first, and may change what the left side reads.
    fn after_evaluating(
        &mut self,
        value: Node,
        assign: impl FnOnce(&mut Self, Node) -> Result<Node>,
    ) -> Result<Node> {
        let mut statements = Vec::new();
        let value = self.hold(value, &mut statements);
        let assignment = assign(self, value)?;
        Ok(self.sequence(statements, assignment))
    }

    pub(super) fn compound_assign(
        &mut self,
        primitive: &'static str,
        target: Node,
        operand: Node,
        expected: Ty,
        span: Span,
    ) -> Result<Node> {
        self.expect_shape(Head::Tuple, 0, expected, span)?;
        if operand.has_effects && (primitive != "add" || target.place().is_none()) {
            return self.after_evaluating(operand, |checker, operand| {
                checker.compound_assign(primitive, target, operand, expected, span)
            });
        } else if primitive == "add" {
            return self.update(&target, Change::Add, operand, span);
        }
        let value =
            self.apply(Operation::Primitive(primitive), vec![target.clone(), operand], target.ty, span);
        self.update(&target, Change::Set, value, span)
    }

    /// Changes what `target` reads.
    pub(super) fn update(&mut self, target: &Node, change: Change, value: Node, span: Span) -> Result<Node> {
        if let Some(place) = target.place() {
            self.check_own(&place, span)?;
            let unit = self.plain(Head::Tuple);
            return Ok(self.node(Kind::Update(place, change, Box::new(value)), unit, span));
        }
        match &target.kind {
            Kind::Apply(Operation::Std(method, Part::Value, _), operands)
                if method.name == "_index" && !target.has_effects =>
            {
                let value = match change {
                    Change::Set => value,
                    Change::Add => {
                        self.apply(Operation::Primitive("add"), vec![target.clone(), value], target.ty, span)
                    }
                };
                let arguments = vec![Argument::Checked(operands[1].clone()), Argument::Checked(value)];
                let list =
                    self.call_method(operands[0].clone(), "_replaced", arguments, operands[0].ty, span)?;
                self.update(&operands[0], Change::Set, list, span)
            }
            _ => {
                let help = "change a `let mut` variable or a field of one, or build a new value";
                Err(Diagnostic::unsupported(span, "changing this place", help))
            }
        }
    }

    fn check_own(&self, place: &Place, span: Span) -> Result<()> {
        if place.local >= self.frame.first {
            return Ok(());
        }
        let construct = format!("a closure that changes `{}`", self.tables.locals[place.local.0].name);
        Err(Diagnostic::unsupported(span, construct, "write a `for` loop"))
    }

    /// A variable for `value`, so that it can be read more than once or later than it is evaluated.
    pub(super) fn hold(&mut self, value: Node, statements: &mut Vec<Statement>) -> Node {
        let local = self.tables.temporary("value", value.ty);
        let read = self.read(local, value.span);
        statements.push(Statement::Let { pattern: Pattern::bind(local), value, otherwise: None });
        read
    }

    pub(super) fn sequence(&self, statements: Vec<Statement>, tail: Node) -> Node {
        if statements.is_empty() {
            return tail;
        }
        let (ty, span) = (tail.ty, tail.span);
        self.node(Kind::Block(statements, Box::new(tail)), ty, span)
    }
}
