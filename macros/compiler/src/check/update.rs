//! Assignments.

use proc_macro2::Span;
use syn::Expr;

use super::borrows::inserts;
use super::call::Argument;
use super::tree::{Arm, Change, Kind, Node, Operation, Pattern, Place, Statement};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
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
        if let Some(added) = self.add_member(target, change, &value, span)? {
            return Ok(added);
        } else if let Some(place) = target.place() {
            return self.update_place(place, change, value, span);
        } else if let Some(added) = self.add_to_group(target, &value, span)? {
            return Ok(added);
        }
        let refusal = || {
            let help = "change a `let mut` variable or a part of one, or build a new value";
            Err(Diagnostic::unsupported(span, "changing this place", help))
        };
        let (operation, operands) = match &target.kind {
            Kind::Block(statements, tail) if self.lends(tail) => {
                let update = self.update(tail, change, value, span)?;
                return Ok(self.sequence(statements.clone(), update));
            }
            Kind::Apply(operation, operands) if !operands.is_empty() => (operation, operands),
            _ => return refusal(),
        };
        if target.has_effects {
            let mut held = Vec::new();
            let target = self.anchored(target.clone(), &mut held)?;
            let update = if target.has_effects || value.has_effects {
                refusal()
            } else {
                self.update(&target, change, value, span)
            }?;
            return Ok(self.sequence(held, update));
        }
        self.account_for(target);
        let whole = &operands[0];
        if target.std_call().is_some_and(|(name, _)| name == "_mut") {
            return self.update(whole, change, value, span);
        }
        let value = match change {
            Change::Set => value,
            Change::Add => {
                self.apply(Operation::Primitive("add"), vec![target.clone(), value], target.ty, span)
            }
        };
        let stored = match (operation, target.std_call()) {
            (Operation::Field(index), _) => self.rebuilt(whole.clone(), &[(0, *index)], value),
            (_, Some((name, _)))
                if matches!(name, "_index" | "_slice" | "_slice_from") || self.lends(target) =>
            {
                let name = if inserts(name) || name == "expect" {
                    "_store_unwrap".into()
                } else {
                    format!("_store_{name}")
                };
                let keys = operands[1..].iter().filter(|_| name != "_store_unwrap").cloned();
                let arguments = keys.chain([value]).map(Argument::Checked).collect();
                self.call_method(whole.clone(), &name, arguments, whole.ty, span).or_else(|_| refusal())?
            }
            _ => return refusal(),
        };
        self.update(whole, Change::Set, stored, span)
    }

    fn update_place(&mut self, place: Place, change: Change, value: Node, span: Span) -> Result<Node> {
        let (local, variable) = (place.local, &self.tables.locals[place.local.0]);
        if local < self.frame.first {
            let construct = format!("a closure that changes `{}`", variable.name);
            return Err(Diagnostic::unsupported(span, construct, "write a `for` loop"));
        } else if variable.is_written
            && !variable.is_mutable
            && !variable.is_deferred
            && variable.alias.is_none()
        {
            let construct =
                format!("a change through `{}`, a borrow that the macro cannot trace,", variable.name);
            let help = "bind the borrow itself with `let`, `if let`, `match` or `for`, or build a new value";
            return Err(Diagnostic::unsupported(span, construct, help));
        }
        let (alias, unit) = (variable.alias.clone(), self.plain(Head::Tuple));
        let update = self.node(Kind::Update(place, change, Box::new(value)), unit, span);
        let Some(alias) = alias else { return Ok(update) };
        let whole = self.rebuilt(alias.base.clone(), &alias.path, self.read(local, span));
        let written_back = self.update(&alias.base, Change::Set, whole, span)?;
        Ok(self.sequence(vec![Statement::Run(update)], written_back))
    }

    /// `whole`, with `new` at the end of a `path` of tags and field indices.
    fn rebuilt(&mut self, whole: Node, path: &[(u32, usize)], new: Node) -> Node {
        let Some((&(tag, index), rest)) = path.split_first() else { return new };
        let (ty, span, types) =
            (whole.ty, new.span, self.tables.types.fields(self.scope, whole.ty, tag as usize));
        if types.len() == 1 && rest.is_empty() {
            return self.apply(Operation::Construct(tag), vec![new], ty, span);
        }
        let is_enum = matches!(self.head(ty), Some(&Head::Data(id)) if self.scope.data(id).is_enum);
        let locals: Vec<_> = types.iter().map(|&ty| self.tables.temporary("value", ty)).collect();
        let field = |at: usize| match is_enum {
            true => self.read(locals[at], span),
            false => self.apply(Operation::Field(at), vec![whole.clone()], types[at], span),
        };
        let mut fields: Vec<_> = (0..types.len()).map(field).collect();
        fields[index] = self.rebuilt(fields[index].clone(), rest, new);
        let built = self.apply(Operation::Construct(tag), fields, ty, span);
        if !is_enum {
            return built;
        }
        let pattern = Pattern::Construct(tag, locals.into_iter().map(Pattern::bind).collect());
        let arms = vec![Arm::new(pattern, built), Arm::new(Pattern::Any, whole.clone())];
        self.node(Kind::Match(Box::new(whole), arms), ty, span)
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
