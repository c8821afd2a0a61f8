//! Patterns, and the binding of values to names.

use proc_macro2::Span;
use synbit_synth::core_lang::{self as core, Expr, ExprKind, Literal, Type, TypeId};

use super::env::{Env, Operand};
use super::{Lowerer, build};
use crate::check::tree::{Local, Node, Pattern};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;

/// Lowers the code that sees some new bindings.
pub type Within<'w, 'a> = &'w dyn Fn(&mut Lowerer<'a>, Env) -> Result<Expr>;

impl<'a> Lowerer<'a> {
    /// `let pattern = operand else { otherwise }; within`, which is of the type `ty`.
    pub(super) fn destructure(
        &mut self,
        pattern: &Pattern,
        operand: Operand,
        env: &Env,
        otherwise: Option<Expr>,
        ty: TypeId,
        within: Within<'_, 'a>,
    ) -> Result<Expr> {
        let value = match (pattern.as_variable(), operand) {
            (Some(local), Operand::Value(value)) => return self.bind(local, value, env, within),
            (Some(local), closure) => return within(self, env.with(local, closure)),
            (None, Operand::Value(value)) => value,
            (None, _) => return within(self, env.clone()),
        };
        if matches!(pattern, Pattern::Any) {
            return self.discard(value, |lowerer| within(lowerer, env.clone()));
        }
        let mut arms = Vec::new();
        for (pattern, env) in self.alternatives(pattern, env)? {
            arms.push(build::arm(pattern, within(self, env)?));
        }
        arms.extend(otherwise.map(|otherwise| build::arm(core::Pattern::Any, otherwise)));
        Ok(build::choice(value, arms, ty))
    }

    /// Gives `local` a value, by a `let` unless it is only another name for an atom.
    pub(super) fn bind(
        &mut self,
        local: Local,
        value: Expr,
        env: &Env,
        within: Within<'_, 'a>,
    ) -> Result<Expr> {
        let variable = &self.tables.locals[local.0];
        let (name, is_written) = (variable.name.clone(), variable.is_written);
        let names_a_constant = is_written && !variable.is_mutable && !matches!(value.kind, ExprKind::Var(_));
        if !build::is_atom(&value) || names_a_constant {
            let read = self.fresh(&name, is_written, value.ty);
            let body = within(self, env.with(local, Operand::Value(read.clone())))?;
            return Ok(self.let_in(&read, value, body));
        }
        if let ExprKind::Var(id) = value.kind
            && is_written
            && !self.names[id.0].1
        {
            self.names[id.0] = (name, true);
        }
        within(self, env.with(local, Operand::Value(value)))
    }

    /// Gives `within` an atom for `value`.
    pub(super) fn share(
        &mut self,
        value: Expr,
        name: &str,
        within: impl FnOnce(&mut Self, Expr) -> Result<Expr>,
    ) -> Result<Expr> {
        if build::is_atom(&value) {
            return within(self, value);
        }
        let read = self.fresh(name, false, value.ty);
        let body = within(self, read.clone())?;
        Ok(self.let_in(&read, value, body))
    }

    /// Evaluates `value` only for the panic that it may cause.
    pub(super) fn discard(
        &mut self,
        value: Expr,
        after: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        fn is_safe(value: &Expr) -> bool {
            match &value.kind {
                ExprKind::Construct(_, fields) => fields.iter().all(is_safe),
                // `Ok(()).unwrap()`, which `write!` leaves.
                ExprKind::Match(result, arms) if let ExprKind::Construct(tag, _) = result.kind => {
                    let taken = |arm: &core::Arm| {
                        matches!(&arm.pattern, core::Pattern::Construct(own, parts)
                        if *own == tag && arm.guard.is_none() && matches!(&parts[..], [core::Pattern::Bind(_, any)] if **any == core::Pattern::Any))
                    };
                    is_safe(result) && arms.first().is_some_and(|arm| taken(arm) && is_safe(&arm.body))
                }
                _ => build::is_path(value),
            }
        }
        if is_safe(&value) { after(self) } else { self.share(value, "_", |lowerer, _| after(lowerer)) }
    }

    fn let_in(&self, read: &Expr, value: Expr, body: Expr) -> Expr {
        if body.kind == read.kind {
            return value;
        }
        Expr { ty: body.ty, kind: ExprKind::Let(self.binder(read), Box::new(value), Box::new(body)) }
    }

    /// The pattern that binds what [`Self::fresh`] made.
    pub(super) fn binding(&self, read: &Expr) -> core::Pattern {
        core::Pattern::Bind(self.binder(read), Box::new(core::Pattern::Any))
    }

    /// One core pattern for each way through the `|`s, with the bindings that it makes.
    pub(super) fn alternatives(&mut self, pattern: &Pattern, env: &Env) -> Result<Vec<(core::Pattern, Env)>> {
        let single = |pattern| Ok(vec![(pattern, env.clone())]);
        match pattern {
            Pattern::Any => single(core::Pattern::Any),
            Pattern::Constant(node) => {
                let value = self.value(node, env)?;
                single(self.constant(&value, node.span, 0)?)
            }
            Pattern::Range { start, end, inclusive } => {
                let start = start.as_ref().map(|start| self.bound(start)).transpose()?;
                let end = end.as_ref().map(|end| self.bound(end)).transpose()?;
                let (lowest, highest) = start.or(end).map_or((i128::MIN, i128::MAX), |(_, limits)| limits);
                let last = end.map_or(highest, |(end, _)| end.saturating_sub((!inclusive).into()));
                let first = start.map_or(lowest, |(start, _)| start);
                if end.is_some() && (lowest, last) == (0, i128::MAX) {
                    // In the core, a range up to `i128::MAX` takes in every larger `u128`.
                    let cases =
                        [core::Pattern::Range(first, last - 1), core::Pattern::Literal(Literal::Int(last))];
                    return Ok(cases.map(|case| (case, env.clone())).into());
                }
                single(core::Pattern::Range(first, last))
            }
            Pattern::Bind(local, inner) => {
                let variable = &self.tables.locals[local.0];
                let (name, is_written, ty) = (variable.name.clone(), variable.is_written, variable.ty);
                let ty = self.type_id(ty, Span::call_site())?;
                let read = self.fresh(&name, is_written, ty);
                let inner = self.alternatives(inner, &env.with(*local, Operand::Value(read.clone())))?;
                Ok(inner
                    .into_iter()
                    .map(|(inner, env)| (core::Pattern::Bind(self.binder(&read), Box::new(inner)), env))
                    .collect())
            }
            Pattern::Or(cases) => Ok(cases
                .iter()
                .map(|case| self.alternatives(case, env))
                .collect::<Result<Vec<_>>>()?
                .concat()),
            Pattern::Construct(tag, fields) => {
                let rows = self.rows(fields, env)?;
                Ok(rows
                    .into_iter()
                    .map(|(fields, env)| (core::Pattern::Construct(*tag, fields), env))
                    .collect())
            }
            Pattern::List { front, rest, back } => {
                let rows = self.rows(front.iter().chain(rest.as_deref()).chain(back), env)?;
                let list = |(mut parts, env): (Vec<_>, _)| {
                    let back = parts.split_off(parts.len() - back.len());
                    let rest = rest.as_ref().and_then(|_| parts.pop()).map(Box::new);
                    (core::Pattern::List { front: parts, rest, back }, env)
                };
                Ok(rows.into_iter().map(list).collect())
            }
        }
    }

    fn rows<'p>(
        &mut self,
        patterns: impl IntoIterator<Item = &'p Pattern>,
        env: &Env,
    ) -> Result<Vec<(Vec<core::Pattern>, Env)>> {
        let mut rows = vec![(Vec::new(), env.clone())];
        for pattern in patterns {
            for (row, env) in std::mem::take(&mut rows) {
                for (next, env) in self.alternatives(pattern, &env)? {
                    rows.push(([&row[..], &[next]].concat(), env));
                }
            }
        }
        Ok(rows)
    }

    /// The pattern that a constant's value makes.
    fn constant(&self, value: &Expr, span: Span, depth: usize) -> Result<core::Pattern> {
        let all = |parts: &[Expr]| {
            parts.iter().map(|part| self.constant(part, span, depth + 1)).collect::<Result<_>>()
        };
        match &value.kind {
            _ if depth > limits::NESTING => {}
            ExprKind::Literal(Literal::Opaque(_)) => {}
            ExprKind::Literal(literal) => return Ok(core::Pattern::Literal(literal.clone())),
            ExprKind::Construct(tag, fields) => return Ok(core::Pattern::Construct(*tag, all(fields)?)),
            ExprKind::List(items) => {
                return Ok(core::Pattern::List { front: all(items)?, rest: None, back: Vec::new() });
            }
            ExprKind::Call(id, arguments) if arguments.is_empty() => {
                return self.constant(&self.functions[id.0].body, span, depth + 1);
            }
            _ => {}
        }
        Err(Diagnostic::unsupported(
            span,
            "a computed constant as a pattern",
            "compare with it in a guard: `x if x == CONSTANT`",
        ))
    }

    /// An end of a range, with the least and the greatest value of its type.
    fn bound(&mut self, node: &Node) -> Result<(i128, (i128, i128))> {
        let value = self.value(node, &Env::default())?;
        match (self.constant(&value, node.span, 0)?, &self.types[value.ty]) {
            (core::Pattern::Literal(Literal::Int(end)), Type::Int(int)) => Ok((end, (int.min, int.max))),
            (core::Pattern::Literal(Literal::Int(end)), _) => Ok((end, (0, u32::from(char::MAX).into()))),
            _ => Err(Diagnostic::unsupported(
                node.span,
                "a range pattern of this type",
                "compare in a guard: `x if x < 1.5`",
            )),
        }
    }
}
