//! `let`: a variable is replaced by its value wherever that costs nothing and hides no panic.

use super::usage::Usage;
use super::{Simplifier, Then};
use crate::core_lang::{Arm, Expr, ExprKind, Role, Traversal, Variable};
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
                if self.is_iterator(&value) {
                    self.iterators.push(variable.id);
                }
                held.push((variable.clone(), value));
                variable.expr()
            }
        }
    }

    /// Whether `value` is a lazy iterator, or what remains of one.
    fn is_iterator(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Var(id) => self.iterators.contains(id),
            ExprKind::Primitive("skip" | "rev", operands) => self.is_iterator(&operands[0]),
            ExprKind::Traverse(Traversal::SkipWhile, list, ..) => self.is_iterator(list),
            kind => matches!(kind, ExprKind::Lazy(_)),
        }
    }

    /// Whether `value` asks a lazy iterator for items, which is when they can panic.
    fn reads_iterator(&self, value: &Expr) -> bool {
        !self.iterators.is_empty()
            && !self.is_iterator(value)
            && value.mentions(|id| self.iterators.contains(&id))
    }

    /// Whether `value` only repeats a loop, and so adds no panic.
    fn is_rerun(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Field(inner, _) | ExprKind::ReadOnly(inner) => self.is_rerun(inner),
            // It takes the state out of the `Ok` of a loop that is known not to return.
            ExprKind::Match(result, arms) => {
                let only_unwraps =
                    |arm: &Arm| arm.body.is_trivial() || matches!(arm.body.kind, ExprKind::Panic(_));
                self.is_rerun(result) && arms.iter().all(only_unwraps)
            }
            _ => value.callee().is_some_and(|callee| self.task.functions[callee.0].role == Role::Rerun),
        }
    }

    /// Wraps `body` in a `let` for each held value that has to keep one.
    pub(super) fn release(&mut self, held: Vec<Held>, body: Expr) -> Expr {
        held.into_iter().rfold(body, |body, (variable, value)| {
            let usage = body.usage(variable.id);
            let may_move = usage.is_certain || value.is_total() && !self.reads_iterator(&value);
            if usage.count == 0 && (may_move || self.is_rerun(&value)) {
                return body;
            }
            if !(may_move && self.may_grow() && is_worth_copying(&value, usage, &body)) {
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

/// `put` reaches a `let`'s value only after its whole body. In copies, a refusal lets it try another arm,
/// and the other uses of the same data see the edit.
fn is_worth_copying(value: &Expr, usage: Usage, body: &Expr) -> bool {
    if value.is_cheap() {
        return true;
    }
    let is_small = usage.count <= 1 || value.has_at_most(COPIED_NODES / usage.count);
    let shares_data = || !value.has_call() && value.mentions(|own| body.mentions(|id| id == own));
    is_small && !usage.is_repeated && (usage.most_per_run <= 1 || shares_data())
}
