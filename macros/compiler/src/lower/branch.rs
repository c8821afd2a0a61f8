//! A `match` with code after it. That code moves into the arms where that is cheap, since the search likes to
//! see what an arm leads to. Otherwise the arms are joined first, so that the program cannot grow exponentially.

use std::rc::Rc;

use proc_macro2::Span;
use synbit_synth::core_lang::{self as core, Expr, TypeId, WrittenHole};

use super::continuation::{Frame, Next};
use super::env::{Env, Operand};
use super::pattern::Within;
use super::{Lowerer, build};
use crate::check::tree::{Arm, Closure, Effects, Local, Node, Pattern};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;

impl<'a> Lowerer<'a> {
    pub(super) fn branch(
        &mut self,
        node: &Node,
        scrutinee: Expr,
        arms: &[Arm],
        env: Env,
        frame: Frame<'_, 'a>,
        next: Next<'_, 'a>,
    ) -> Result<Expr> {
        let mut ways_on = 0;
        for arm in arms {
            let count = count_alternatives(&arm.pattern);
            if count > limits::ALTERNATIVES {
                let message =
                    format!("this pattern passes the limit of {} alternatives", limits::ALTERNATIVES);
                return Err(Diagnostic::new(arm.span.unwrap_or(node.span), message)
                    .help("test some of its parts in a guard"));
            }
            ways_on += if arm.body.diverges { 0 } else { count };
        }
        let effects = Effects::of(arms.iter().map(|arm| &*arm.body));
        let may_copy = !effects.exits.is_empty() && self.current.copies + ways_on <= limits::COPIES;
        if ways_on <= 1 || next.is_small || may_copy {
            self.current.copies += if next.is_small { 0 } else { ways_on.saturating_sub(1) };
            return self.arms(node, scrutinee, arms, &env, frame, next);
        }

        let state = changed(&effects, &env, frame);
        let value_type = Some(self.type_of(node)?).filter(|&ty| ty != core::Types::UNIT);
        let packed_type = self.packed_type(value_type, &state, node.span)?;
        let answer =
            if effects.exits.is_empty() { packed_type } else { self.types.result(packed_type, frame.answer) };
        let pack = |lowerer: &mut Self, env: Env, value: Expr| {
            let finish = |lowerer: &mut Self, value| {
                let packed = lowerer.pack(value, &state, &env, packed_type, node.span)?;
                Ok(if answer == packed_type { packed } else { build::construct(0, vec![packed], answer) })
            };
            if value_type.is_some() {
                finish(lowerer, Some(value))
            } else {
                lowerer.discard(value, |lowerer| finish(lowerer, None))
            }
        };
        let leave = |lowerer: &mut Self, exit, env, value| {
            Ok(build::construct(1, vec![(frame.leave)(lowerer, exit, env, value)?], answer))
        };
        let joined = self.arms(
            node,
            scrutinee,
            arms,
            &env,
            Frame { answer, leave: &leave, ..frame },
            Next::small(&pack),
        )?;
        let go_on =
            |lowerer: &mut Self, packed| lowerer.unpack(packed, value_type, &state, &env, frame.answer, next);
        if answer == packed_type {
            go_on(self, joined)
        } else {
            self.unless_left(joined, frame.answer, go_on, |_, left| Ok(left))
        }
    }

    fn arms(
        &mut self,
        node: &Node,
        scrutinee: Expr,
        arms: &[Arm],
        env: &Env,
        frame: Frame<'_, 'a>,
        next: Next<'_, 'a>,
    ) -> Result<Expr> {
        let mut lowered = Vec::new();
        for arm in arms {
            if (arm.with.is_some() || arm.by.is_some()) && self.type_of(node)? != frame.answer {
                let message = "`#[with]` or `#[by]` in a `match` that assigns, returns early or is a statement is not supported in a lens";
                let error = Diagnostic::new(arm.span.unwrap_or(node.span), message);
                return Err(error.help("move the `match` into a function of its own"));
            }
            let is_written = arm.span.is_some();
            let (with, by) = (self.hole(arm.with.as_ref(), env)?, self.hole(arm.by.as_ref(), env)?);
            for (pattern, env) in self.alternatives(&arm.pattern, env)? {
                let guard = arm.guard.as_ref().map(|guard| self.value(guard, &env)).transpose()?;
                let body = self.flow(&arm.body, env, frame, next)?;
                lowered.push(core::Arm {
                    pattern,
                    guard,
                    body,
                    with: with.clone(),
                    by: by.clone(),
                    is_written,
                });
            }
        }
        Ok(build::choice(scrutinee, lowered, frame.answer))
    }

    fn hole(&mut self, closure: Option<&Rc<Closure>>, env: &Env) -> Result<Option<WrittenHole>> {
        let Some(closure) = closure else { return Ok(None) };
        let mut parameters = Vec::new();
        for ((_, ty), name) in
            closure.parameters.iter().zip(&["source", "view"][2 - closure.parameters.len()..])
        {
            let ty = self.type_id(*ty, closure.body.span)?;
            parameters.push(self.fresh(name, false, ty));
        }
        let body = self.enter(
            closure,
            env.clone(),
            parameters.iter().cloned().map(Operand::Value).collect(),
            false,
        )?;
        self.holes.push(closure.body.span);
        Ok(Some(WrittenHole {
            id: self.holes.len() - 1,
            params: parameters.iter().map(|parameter| self.binder(parameter)).collect(),
            body,
        }))
    }

    /// The type of a value together with the variables of `state`: a tuple, unless there is just one.
    pub(super) fn packed_type(
        &mut self,
        value: Option<TypeId>,
        state: &[Local],
        span: Span,
    ) -> Result<TypeId> {
        let mut types = Vec::from_iter(value);
        for local in state {
            types.push(self.type_id(self.tables.locals[local.0].ty, span)?);
        }
        Ok(if let [only] = types[..] { only } else { self.types.tuple(&types) })
    }

    pub(super) fn pack(
        &mut self,
        value: Option<Expr>,
        state: &[Local],
        env: &Env,
        ty: TypeId,
        span: Span,
    ) -> Result<Expr> {
        let mut parts = Vec::from_iter(value);
        for &local in state {
            parts.push(self.read(local, env, span)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { build::construct(0, parts, ty) })
    }

    /// Binds what [`Self::pack`] made, and goes on.
    pub(super) fn unpack(
        &mut self,
        packed: Expr,
        value: Option<TypeId>,
        state: &[Local],
        env: &Env,
        answer: TypeId,
        next: Next<'_, 'a>,
    ) -> Result<Expr> {
        if value.is_some() && state.is_empty() {
            return (next.run)(self, env.clone(), packed);
        }
        let value = value.map(|ty| self.fresh("value", false, ty));
        let within: Within<'_, 'a> =
            &|lowerer, env| (next.run)(lowerer, env, value.clone().unwrap_or_else(build::unit));
        match (&value, state) {
            (None, []) => self.discard(packed, |lowerer| within(lowerer, env.clone())),
            (None, [only]) => self.bind(*only, packed, env, within),
            _ => {
                let (mut env, mut reads) = (env.clone(), Vec::from_iter(value.clone()));
                for &local in state {
                    let ty = self.types.variants(packed.ty)[0].fields[reads.len()].ty;
                    let read = self.fresh(&self.tables.locals[local.0].name.clone(), true, ty);
                    env = env.with(local, Operand::Value(read.clone()));
                    reads.push(read);
                }
                let body = within(self, env)?;
                let pattern =
                    core::Pattern::Construct(0, reads.iter().map(|read| self.binding(read)).collect());
                Ok(build::choice(packed, vec![build::arm(pattern, body)], answer))
            }
        }
    }

    /// Takes apart a `Result` whose `Ok` goes on, and whose `Err` has left by an exit.
    pub(super) fn unless_left(
        &mut self,
        result: Expr,
        answer: TypeId,
        stayed: impl FnOnce(&mut Self, Expr) -> Result<Expr>,
        left: impl FnOnce(&mut Self, Expr) -> Result<Expr>,
    ) -> Result<Expr> {
        let [state, exit] =
            [0, 1].map(|tag| self.fresh("value", false, self.types.variants(result.ty)[tag].fields[0].ty));
        let bodies = [stayed(self, state.clone())?, left(self, exit.clone())?];
        let arm =
            |(tag, (read, body))| build::arm(core::Pattern::Construct(tag, vec![self.binding(&read)]), body);
        Ok(build::choice(result, (0..).zip([state, exit].into_iter().zip(bodies)).map(arm).collect(), answer))
    }
}

/// The variables from outside that these effects change.
pub fn changed(effects: &Effects, env: &Env, frame: Frame<'_, '_>) -> Vec<Local> {
    let targets = effects.updates.iter().filter_map(|(place, ..)| Some(frame.target(place)?.0));
    let mut state: Vec<_> = targets.filter(|&local| env.get(local).is_some()).collect();
    state.sort();
    state.dedup();
    state
}

fn count_alternatives(pattern: &Pattern) -> usize {
    let product = |parts: &[Pattern]| parts.iter().map(count_alternatives).fold(1, usize::saturating_mul);
    match pattern {
        Pattern::Or(cases) => cases.iter().map(count_alternatives).fold(0, usize::saturating_add),
        Pattern::Bind(_, inner) => count_alternatives(inner),
        Pattern::Construct(_, fields) => product(fields),
        Pattern::List { front, back, .. } => product(front).saturating_mul(product(back)),
        Pattern::Any | Pattern::Constant(_) | Pattern::Range { .. } => 1,
    }
}
