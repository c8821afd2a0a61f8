//! `let`: a variable is replaced by its value wherever that costs nothing and hides no panic.

use super::{Simplifier, Then};
use crate::core_lang::{Expr, ExprKind, Variable};
use crate::limits::COPIED_NODES;

/// A value that has a variable until its uses are known.
type Held = (Variable, Expr);

impl<'t> Simplifier<'t> {
    /// Runs `then` with `variable` standing for `value`, which is simplified already.
    pub(super) fn bind(&mut self, variable: &Variable, value: Expr, then: Then<'_, 't>) -> Expr {
        self.bind_all(vec![(variable, value)], then)
    }

    pub(super) fn bind_all(&mut self, bindings: Vec<(&Variable, Expr)>, then: Then<'_, 't>) -> Expr {
        let mut held = Vec::new();
        let body = self.scoped(|this| {
            for (variable, value) in bindings {
                let meaning = this.hold(&variable.name, value, &mut held);
                this.meanings.push((variable.id, meaning));
            }
            then(this)
        });
        self.release(held, body)
    }

    /// `value` as constructors around trivial parts; the other parts get variables.
    pub(super) fn hold(&mut self, name: &str, value: Expr, held: &mut Vec<Held>) -> Expr {
        let ty = value.ty;
        match value.kind {
            _ if value.is_trivial() => value,
            ExprKind::Let(variable, bound, body) => {
                held.push((variable, *bound));
                self.hold(name, *body, held)
            }
            ExprKind::Construct(tag, fields) if self.may_grow() => {
                let declared = &self.types.variants(ty)[tag as usize].fields;
                let hold = |(field, declared): (Expr, &crate::core_lang::Field)| {
                    self.hold(
                        if declared.name.parse::<usize>().is_ok() { name } else { &declared.name },
                        field,
                        held,
                    )
                };
                ExprKind::Construct(tag, fields.into_iter().zip(declared).map(hold).collect()).typed(ty)
            }
            ExprKind::List(items) if self.may_grow() => {
                ExprKind::List(items.into_iter().map(|item| self.hold(name, item, held)).collect()).typed(ty)
            }
            _ => {
                let variable = self.variable(name, ty);
                held.push((variable.clone(), value));
                variable.expr()
            }
        }
    }

    /// Wraps `body` in a `let` for each held value that has to keep one.
    pub(super) fn release(&mut self, held: Vec<Held>, body: Expr) -> Expr {
        held.into_iter().rfold(body, |body, (variable, value)| {
            let usage = body.usage(variable.id);
            let may_move = usage.is_certain || value.is_total();
            if usage.count == 0 && may_move {
                return body;
            }
            // A copy in each arm lets `put` try another arm when the value cannot take what one asks of it.
            let is_used_once = usage.most_per_run <= 1
                && (usage.count <= 1 || value.has_at_most(COPIED_NODES / usage.count));
            let may_copy = is_used_once || value.is_cheap();
            if !(may_move && may_copy && self.may_grow()) {
                let ty = body.ty;
                return ExprKind::Let(variable, Box::new(value), Box::new(body)).typed(ty);
            }
            let outer = std::mem::replace(&mut self.meanings, vec![(variable.id, value)]);
            let body = self.expr(&body);
            self.meanings = outer;
            body
        })
    }
}
