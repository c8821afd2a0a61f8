//! Expressions with effects. Each is lowered with the code that follows it in hand, so that an assignment can
//! become a `let` around that code, and an exit can leave it out.

use synbit_synth::core_lang::{Expr, ExprKind};

use super::continuation::{Frame, Next, Then};
use super::env::{Env, Operand};
use super::pattern::Within;
use super::{Lowerer, build};
use crate::check::tree::{Change, Kind, Node, Pattern, Place, Statement};
use crate::diagnostic::{Diagnostic, Result};
use crate::scope::Head;

impl<'a> Lowerer<'a> {
    /// The body of a function or a closure, or any expression whose effects stay inside it.
    pub(super) fn body(&mut self, node: &Node, env: Env) -> Result<Expr> {
        let ty = self.type_of(node)?;
        let frame = Frame { answer: ty, returns: ty, leave: &|_, _, _, value| Ok(value), gathering: None };
        self.follow(node, env, frame, Next::small(&|_, _, value| Ok(value)))
    }

    pub(super) fn flow(
        &mut self,
        node: &Node,
        env: Env,
        frame: Frame<'_, 'a>,
        next: Next<'_, 'a>,
    ) -> Result<Expr> {
        if node.has_effects || node.diverges {
            return self.follow(node, env, frame, next);
        }
        let value = self.value(node, &env)?;
        (next.run)(self, env, value)
    }

    fn follow(&mut self, node: &Node, env: Env, frame: Frame<'_, 'a>, next: Next<'_, 'a>) -> Result<Expr> {
        self.step(node.span)?;
        match &node.kind {
            Kind::Panic(message) => Ok(Expr { kind: ExprKind::Panic(message.clone()), ty: frame.answer }),
            Kind::Block(statements, tail) => self.statements(statements, tail, env, frame, next),
            Kind::Match(scrutinee, arms) => {
                let choose =
                    |lowerer: &mut Self, env, value| lowerer.branch(node, value, arms, env, frame, next);
                self.flow(scrutinee, env, frame, Next::large(&choose))
            }
            Kind::Apply(operation, nodes) if node.has_effects || node.diverges => {
                self.operands(nodes, Vec::new(), env, frame, &|lowerer, env, operands| {
                    let value = lowerer.operate(node, operation, nodes, operands)?;
                    (next.run)(lowerer, env, value)
                })
            }
            Kind::Update(place, change, value) => {
                if *change == Change::Add
                    && !matches!(self.head(value.ty), Head::List | Head::Text | Head::Int(_) | Head::Float(_))
                {
                    return Err(Diagnostic::unsupported(node.span, "`+=` on this type", "add to its fields"));
                }
                let store = |lowerer: &mut Self, env, value| {
                    lowerer.update(place, *change, value, &env, frame, &|lowerer, env| {
                        (next.run)(lowerer, env, build::unit())
                    })
                };
                self.flow(value, env, frame, Next { run: &store, ..next })
            }
            Kind::Exit(exit, value) => self.flow(
                value,
                env,
                frame,
                Next::small(&|lowerer, env, value| (frame.leave)(lowerer, *exit, env, value)),
            ),
            Kind::For(each) => {
                let run = |lowerer: &mut Self, env, list| lowerer.for_loop(each, list, env, frame, next);
                self.flow(&each.list, env, frame, Next::large(&run))
            }
            _ => {
                let value = self.value(node, &env)?;
                (next.run)(self, env, value)
            }
        }
    }

    fn statements(
        &mut self,
        statements: &[Statement],
        tail: &Node,
        env: Env,
        frame: Frame<'_, 'a>,
        next: Next<'_, 'a>,
    ) -> Result<Expr> {
        let Some((first, rest)) = statements.split_first() else { return self.flow(tail, env, frame, next) };
        let after = |lowerer: &mut Self, env| lowerer.statements(rest, tail, env, frame, next);
        match first {
            Statement::Declare(local) => after(self, env.with(*local, Operand::Unset)),
            Statement::Run(node) if frame.gathering.is_some_and(|gathering| gathering.skips(node, &env)) => {
                after(self, env)
            }
            Statement::Run(node) => {
                let run =
                    |lowerer: &mut Self, env, value| lowerer.discard(value, |lowerer| after(lowerer, env));
                let is_small = next.is_small && rest.is_empty() && tail.size == 1;
                self.follow(node, env, frame, Next { run: &run, is_small })
            }
            Statement::Let { pattern, value, .. }
                if self.head(value.ty) == Head::Function && !value.has_effects =>
            {
                let closure = self.operand(value, &env)?;
                self.destructure(pattern, closure, &env, None, frame.answer, &after)
            }
            Statement::Let { pattern, value, otherwise } => {
                let bind = |lowerer: &mut Self, env: Env, value| {
                    let never = |_: &mut Self, _, _| Ok(build::unreachable(frame.answer));
                    let otherwise = otherwise
                        .as_ref()
                        .map(|node| lowerer.flow(node, env.clone(), frame, Next::small(&never)))
                        .transpose()?;
                    lowerer.destructure(pattern, Operand::Value(value), &env, otherwise, frame.answer, &after)
                };
                let is_small =
                    next.is_small && rest.is_empty() && tail.size == 1 && matches!(pattern, Pattern::Any);
                self.flow(value, env, frame, Next { run: &bind, is_small })
            }
        }
    }

    /// Evaluates operands from left to right.
    fn operands(
        &mut self,
        nodes: &[Node],
        mut done: Vec<Operand>,
        env: Env,
        frame: Frame<'_, 'a>,
        finish: Then<'_, 'a, Vec<Operand>>,
    ) -> Result<Expr> {
        let pending = &nodes[done.len()..];
        if !pending.iter().any(|node| node.has_effects || node.diverges) {
            for node in pending {
                done.push(self.operand(node, &env)?);
            }
            return finish(self, env, done);
        }
        if self.head(pending[0].ty) == Head::Function {
            done.push(self.operand(&pending[0], &env)?);
            return self.operands(nodes, done, env, frame, finish);
        }
        let can_wait = !pending[1..].iter().any(|node| node.has_effects || node.diverges);
        let evaluated = |lowerer: &mut Self, env: Env, value: Expr| {
            let go_on = |lowerer: &mut Self, value| {
                lowerer.operands(nodes, [&done[..], &[Operand::Value(value)]].concat(), env, frame, finish)
            };
            if can_wait || build::is_path(&value) {
                go_on(lowerer, value)
            } else {
                lowerer.share(value, "value", go_on)
            }
        };
        self.flow(&pending[0], env, frame, Next::large(&evaluated))
    }

    pub(super) fn update(
        &mut self,
        place: &Place,
        change: Change,
        value: Expr,
        env: &Env,
        frame: Frame<'_, 'a>,
        within: Within<'_, 'a>,
    ) -> Result<Expr> {
        let span = proc_macro2::Span::call_site();
        let Some((local, fields)) = frame.target(place) else { return within(self, env.clone()) };
        if change == Change::Set && fields.is_empty() {
            return self.bind(local, value, env, within);
        }
        let before = self.read(local, env, span)?;
        let after = self.replace(before, fields, change, value);
        if local == place.local {
            return self.bind(local, after, env, within);
        }
        // What one pass of a loop adds stays in the open, for the loop to see its shape.
        within(self, env.with(local, Operand::Value(after)))
    }

    /// `whole`, with the field at `path` changed.
    fn replace(&mut self, whole: Expr, path: &[usize], change: Change, value: Expr) -> Expr {
        let Some((&index, path)) = path.split_first() else {
            return if change == Change::Add { self.combine(whole, value) } else { value };
        };
        let declared = self.types.variants(whole.ty)[0].fields.iter().enumerate();
        let mut fields: Vec<_> = declared
            .map(|(index, field)| Expr {
                kind: ExprKind::Field(Box::new(whole.clone()), index),
                ty: field.ty,
            })
            .collect();
        fields[index] = self.replace(fields[index].clone(), path, change, value);
        build::construct(0, fields, whole.ty)
    }
}
