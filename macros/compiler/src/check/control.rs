//! Blocks, branches and early returns.

use std::rc::Rc;

use proc_macro2::Span;

use syn::spanned::Spanned;
use syn::{BinOp, Expr, Item, Pat, Stmt};

use super::call::Argument;
use super::tree::{Arm, Exit, Kind, Node, Operation, Pattern, Statement};
use super::{Checker, Ty, written_references};
use crate::diagnostic::{Diagnostic, Result};

use crate::limits;
use crate::scope::{DataId, Head};

/// The pattern of a `let` in a condition, and the statements that go before it.
type Binding = (Pattern, Vec<Statement>);

impl Checker<'_, '_> {
    pub(super) fn block(&mut self, block: &syn::Block, expected: Ty) -> Result<Node> {
        for statement in &block.stmts {
            match statement {
                Stmt::Item(Item::Use(import)) => self.inner_import(&import.tree)?,
                Stmt::Item(item) => {
                    let help = "move it to the top of the function, or beside the function";
                    return Err(Diagnostic::unsupported(item.span(), "an item in an inner block", help));
                }
                _ => {}
            }
        }
        self.statements(block, expected)
    }

    /// Skips items: the scope holds those of a function's outermost block.
    pub(super) fn statements(&mut self, block: &syn::Block, expected: Ty) -> Result<Node> {
        let span = block.brace_token.span.join();
        if block.stmts.len() > limits::STATEMENTS {
            let message = format!("this block passes the limit of {} statements", limits::STATEMENTS);
            return Err(Diagnostic::new(span, message).help("move a part of it into a function"));
        }
        let outer = self.names.len();
        let (mut statements, mut tail) = (Vec::new(), None);
        let depth = self.later.as_ref().map_or(0, Vec::len);
        for (index, statement) in block.stmts.iter().enumerate() {
            let is_last = index + 1 == block.stmts.len();
            let (ty, rest) = (self.fresh(), &block.stmts[index + 1..]);
            if let Some(later) = &mut self.later {
                later.truncate(depth); // Of a statement that is more than a `while`, the rest may follow a loop in it.
                let own = (!matches!(statement, Stmt::Expr(Expr::While(_), _))).then_some(statement);
                later.push(quote::quote!(#own #(#rest)*));
            }
            match statement {
                Stmt::Item(_) => {}
                Stmt::Local(local) => self.let_statement(local, &mut statements)?,
                Stmt::Expr(expr, None) if is_last => tail = Some(self.expr(expr, expected)?),
                Stmt::Macro(call) if is_last && call.semi_token.is_none() => {
                    tail = Some(self.macro_call(&call.mac, expected)?)
                }
                Stmt::Expr(expr, _) => {
                    self.discarded.push(ty);
                    let node = self.expr(expr, ty);
                    self.discarded.pop();
                    let node = self.subject(node?, &mut statements)?;
                    statements.push(Statement::Run(node));
                }
                Stmt::Macro(call) => statements.push(Statement::Run(self.macro_call(&call.mac, ty)?)),
            }
        }
        self.names.truncate(outer);
        self.later.iter_mut().for_each(|later| later.truncate(depth));
        self.defer_variables(&mut statements, tail.as_ref());
        if let Some(tail) = tail {
            // A block gives a copy, which is no place to change.
            if self.is_changeable(&tail) {
                return Ok(self.node(Kind::Block(statements, Box::new(tail)), expected, span));
            }
            return Ok(self.sequence(statements, tail));
        }
        let unit = self.unit(span);
        let unit_type = unit.ty;
        let node = self.sequence(statements, Node { ty: expected, ..unit });
        if !node.diverges {
            self.expect(unit_type, expected, span)?;
        }
        Ok(node)
    }

    fn let_statement(&mut self, local: &syn::Local, statements: &mut Vec<Statement>) -> Result<()> {
        let span = local.let_token.span;
        let (pattern, ty) = match &local.pat {
            Pat::Type(typed) => (&*typed.pat, self.annotation(&typed.ty, span)),
            pattern => (pattern, self.fresh()),
        };
        let Some(init) = &local.init else {
            let declared = self.pattern(pattern, ty)?.as_variable().ok_or_else(|| {
                Diagnostic::unsupported(span, "a pattern without a value", "give the `let` a value")
            })?;
            self.tables.locals[declared.0].is_deferred = true;
            statements.push(Statement::Declare(declared));
            return Ok(());
        };
        let value = self.expr(&init.expr, ty)?;
        let value = self.subject(value, statements)?;
        let otherwise = init.diverge.as_ref().map(|(_, otherwise)| self.infer(otherwise)).transpose()?;
        let references = match &local.pat {
            Pat::Type(typed) => {
                written_references(&self.with_context(|context| self.scope.resolve(&typed.ty, context)))
            }
            _ => value.references,
        };
        let pattern = self.pattern_around(pattern, ty, references)?;
        self.bind_aliases(&pattern, &value, &init.expr);
        statements.push(Statement::Let { pattern, value, otherwise });
        Ok(())
    }

    /// `if condition { yes } else { no }`.
    pub(super) fn branch(&self, condition: Node, yes: Node, no: impl Into<Rc<Node>>, span: Span) -> Node {
        let ty = yes.ty;
        let arms = vec![
            Arm::new(Pattern::Construct(1, Vec::new()), yes),
            Arm::new(Pattern::Construct(0, Vec::new()), no),
        ];
        self.node(Kind::Match(Box::new(condition), arms), ty, span)
    }

    pub(super) fn if_else(&mut self, branch: &syn::ExprIf, expected: Ty, span: Span) -> Result<Node> {
        if branch.else_branch.is_none() {
            self.expect_shape(Head::Tuple, 0, expected, span)?;
        }
        let outer = self.names.len();
        let mut steps = Vec::new();
        self.condition(&branch.cond, &mut steps)?;
        let mut result = self.block(&branch.then_branch, expected)?;
        self.names.truncate(outer);
        let otherwise = Rc::new(match &branch.else_branch {
            Some((_, otherwise)) => self.expr(otherwise, expected)?,
            None => self.unit(span),
        });
        let mut guard = None;
        for (pattern, value) in steps.into_iter().rev() {
            let Some((pattern, held)) = pattern else {
                guard = Some(match guard {
                    Some(later) => self.short_circuit(true, value, later, span),
                    None => value,
                });
                continue;
            };
            if let Some(test) = guard.take_if(|test| test.has_effects) {
                result = self.branch(test, result, otherwise.clone(), span);
            }
            let arms = vec![
                Arm { guard: guard.take(), ..Arm::new(pattern, result) },
                Arm::new(Pattern::Any, otherwise.clone()),
            ];
            result = self.sequence(held, self.node(Kind::Match(Box::new(value), arms), expected, span));
        }
        Ok(match guard {
            Some(test) => self.branch(test, result, otherwise, span),
            None => result,
        })
    }

    /// Splits a condition into its `let`s, each with a pattern, and the tests between them.
    fn condition(&mut self, condition: &Expr, steps: &mut Vec<(Option<Binding>, Node)>) -> Result<()> {
        fn binds(expr: &Expr) -> bool {
            match expr {
                Expr::Binary(both) => {
                    matches!(both.op, BinOp::And(_)) && (binds(&both.right) || binds(&both.left))
                }
                _ => matches!(expr, Expr::Let(_)),
            }
        }
        match condition {
            Expr::Let(binding) => {
                let (mut held, value) = (Vec::new(), self.infer(&binding.expr)?);
                let value = self.subject(value, &mut held)?;
                let pattern = self.pattern(&binding.pat, value.ty)?;
                self.bind_aliases(&pattern, &value, &binding.expr);
                steps.push((Some((pattern, held)), value));
            }
            Expr::Binary(both) if binds(condition) => {
                self.condition(&both.left, steps)?;
                self.condition(&both.right, steps)?;
            }
            test => steps.push((None, self.expr_of(test, Head::Bool)?)),
        }
        Ok(())
    }

    pub(super) fn match_arms(&mut self, choice: &syn::ExprMatch, expected: Ty, span: Span) -> Result<Node> {
        let (mut held, scrutinee) = (Vec::new(), self.infer(&choice.expr)?);
        let scrutinee = self.subject(scrutinee, &mut held)?;
        let mut arms = Vec::new();
        for arm in &choice.arms {
            let (pattern, guard) = match &arm.pat {
                Pat::Guard(guarded) => (&*guarded.pat, Some(&*guarded.guard)),
                pattern => (pattern, None),
            };
            let mut checked = self.arm(pattern, guard, scrutinee.ty, |checker, pattern| {
                checker.bind_aliases(pattern, &scrutinee, &choice.expr);
                checker.expr(&arm.body, expected)
            })?;
            checked.span = (!self.in_table()).then(|| self.blame(pattern.span()));
            arms.push(checked);
        }
        if arms.iter().rev().skip(1).any(|arm| arm.guard.is_none() && arm.pattern.as_variable().is_some()) {
            // A name that would leave later arms unreachable may be a constant from outside.
            self.tables.guesses.assume();
        }
        // The holes come last, when the types of their parameters are known.
        for (arm, checked) in choice.arms.iter().zip(&mut arms) {
            let truth = self.plain(Head::Bool);
            checked.with = self.hole(&arm.attrs, "with", &[expected, truth])?;
            checked.by = self.hole(&arm.attrs, "by", &[scrutinee.ty, expected, scrutinee.ty])?;
        }
        Ok(self.sequence(held, self.node(Kind::Match(Box::new(scrutinee), arms), expected, span)))
    }

    pub(super) fn arm(
        &mut self,
        pattern: &Pat,
        guard: Option<&Expr>,
        scrutinee: Ty,
        body: impl FnOnce(&mut Self, &Pattern) -> Result<Node>,
    ) -> Result<Arm> {
        let outer = self.names.len();
        let pattern = self.pattern(pattern, scrutinee)?;
        let guard = guard.map(|guard| self.expr_of(guard, Head::Bool)).transpose()?;
        if let Some(guard) = guard.as_ref().filter(|guard| guard.has_effects) {
            let help = "move the test into the arm, or into a function";
            return Err(Diagnostic::unsupported(guard.span, "a guard that assigns or returns", help));
        }
        let body = body(self, &pattern)?;
        let arm = Arm { guard, ..Arm::new(pattern, body) };
        self.names.truncate(outer);
        Ok(arm)
    }

    pub(super) fn early_return(&mut self, value: Option<&Expr>, ty: Ty, span: Span) -> Result<Node> {
        let value = match value {
            Some(value) => self.expr(value, self.frame.returns)?,
            None => self.unit(span),
        };
        self.expect(value.ty, self.frame.returns, span)?;
        let value = self.with_outputs(value);
        Ok(self.node(Kind::Exit(Exit::Return, Box::new(value)), ty, span))
    }

    pub(super) fn question_mark(&mut self, operand: &Expr, expected: Ty, span: Span) -> Result<Node> {
        let (mut held, returns) = (Vec::new(), self.frame.returns);
        let operand = self.tried(operand, expected)?;
        let operand = self.subject(operand, &mut held)?;
        let head = self.known(operand.ty, span)?;
        let Head::Data(id @ (DataId::OPTION | DataId::RESULT)) = head else {
            let error = Diagnostic::new(span, "`?` needs an `Option` or a `Result`");
            return Err(self.tables.opaque_error(operand.ty, span, "use `?` on this value").unwrap_or(error));
        };
        let parts = self.tables.types.arguments(operand.ty);
        let returned = self.expect_shape(head, parts.len(), returns, span)?;
        self.expect(parts[0], expected, span)?;
        let (mut bound, mut passed) = (Vec::new(), Vec::new());
        if let Some(&target) = returned.get(1).filter(|&&target| self.is_unread_error(target)) {
            bound.push(Pattern::Any);
            passed.push(self.unread_error(target, span));
        } else if let (Some(&own), Some(&target)) = (parts.get(1), returned.get(1)) {
            let error = self.tables.temporary("error", own);
            bound.push(Pattern::bind(error));
            passed.push(self.call_associated(
                target,
                "from",
                vec![Argument::Checked(self.read(error, span))],
                target,
                span,
            )?);
        }
        let (success, failure) = if id == DataId::OPTION { (1, 0) } else { (0, 1) };
        let failed = self.with_outputs(self.apply(Operation::Construct(failure), passed, returns, span));
        let value = self.tables.temporary("value", expected);
        let arms = vec![
            Arm::new(Pattern::Construct(success, vec![Pattern::bind(value)]), self.read(value, span)),
            Arm::new(
                Pattern::Construct(failure, bound),
                self.node(Kind::Exit(Exit::Return, Box::new(failed)), expected, span),
            ),
        ];
        let tried = self.node(Kind::Match(Box::new(operand.clone()), arms), expected, span);
        if operand.std_call().is_none() || !self.lends(&operand) {
            return Ok(tried);
        }
        held.push(Statement::Run(tried));
        let borrow = self.call_method(operand, "unwrap", Vec::new(), expected, span)?;
        Ok(self.sequence(held, borrow))
    }
}
