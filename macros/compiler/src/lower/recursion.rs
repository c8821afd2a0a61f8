//! Any other loop becomes a recursive function over its list, if it has one, with its variables as parameters.

use synbit_synth::core_lang::{Expr, ExprKind, Pattern, Role, Type};

use super::branch::changed;
use super::continuation::{Frame, Next};
use super::env::{Env, Operand};
use super::instance::flatten;
use super::{Lowerer, build};
use crate::check::tree::{Effects, Exit, Loop};
use crate::diagnostic::Result;

impl<'a> Lowerer<'a> {
    pub(super) fn recursion(
        &mut self,
        each: &Loop,
        list: Expr,
        env: Env,
        frame: Frame<'_, 'a>,
        next: Next<'_, 'a>,
    ) -> Result<Expr> {
        let (effects, span) = (Effects::of([&each.body]), each.list.span);
        let state = changed(&effects, &env, frame);
        let updated = effects.updates.iter().map(|(place, ..)| place.local);
        let mut seen: Vec<_> = each.body.reads().into_iter().chain(state.iter().copied()).collect();
        seen.retain(|&local| env.get(local).is_some());
        seen.sort();
        seen.dedup();
        let packed_type = self.packed_type(None, &state, span)?;
        let returns = effects.exits.contains(&Exit::Return);
        let answer = if returns { self.types.result(packed_type, frame.returns) } else { packed_type };

        let id = self.reserve(&format!("{}_loop", self.current.name), span)?;
        self.functions[id.0].role = if each.is_endless { Role::While } else { Role::Loop };
        let call = |lowerer: &mut Self, list: Expr, env: &Env| {
            let mut arguments = Vec::from_iter((!each.is_endless).then_some(list));
            for &local in &seen {
                match env.get(local) {
                    Some(closure @ Operand::Closure(..)) => flatten(closure.clone(), &mut arguments),
                    _ => arguments.push(lowerer.read(local, env, span)?),
                }
            }
            Ok(Expr { kind: ExprKind::Call(id, arguments), ty: answer })
        };
        let mut parameters = Vec::from_iter((!each.is_endless).then(|| self.fresh("items", false, list.ty)));
        // An accumulator that another reading follows is never read, but has to stay known as an outer variable.
        let mut inner = updated
            .filter(|&local| env.get(local).is_some())
            .fold(Env::default(), |inner, local| inner.with(local, Operand::Unset));
        for (local, operand) in seen.iter().filter_map(|&local| Some((local, env.get(local)?))) {
            let name = self.tables.locals[local.0].name.clone();
            inner = inner.with(local, self.parameterize(operand, &name, &mut parameters));
        }

        let (item, rest) = (self.item(each)?, self.fresh("rest", false, list.ty));
        let leave = |lowerer: &mut Self, exit, env: Env, value| match exit {
            Exit::Continue => call(lowerer, rest.clone(), &env),
            Exit::Return => Ok(build::construct(1, vec![value], answer)),
            Exit::Break => {
                let packed = lowerer.pack(None, &state, &env, packed_type, span)?;
                Ok(if returns { build::construct(0, vec![packed], answer) } else { packed })
            }
        };
        let done = leave(self, Exit::Break, inner.clone(), build::unit())?;
        let pass = self.pass(each, &item, &inner, Frame { answer, leave: &leave, ..frame })?;
        let starting = |front, rest| Pattern::List { front, rest, back: Vec::new() };
        let body = match parameters.first().filter(|_| !each.is_endless) {
            Some(items) => {
                let arms = vec![
                    build::arm(starting(Vec::new(), None), done),
                    build::arm(
                        starting(vec![self.binding(&item)], Some(Box::new(self.binding(&rest)))),
                        pass,
                    ),
                ];
                build::choice(items.clone(), arms, answer)
            }
            None => pass,
        };
        self.define(id, &parameters, body);

        let mut result = call(self, list, &env)?;
        if matches!(self.types[answer], Type::Float(_)) {
            result = Expr { kind: ExprKind::ReadOnly(Box::new(result)), ty: answer };
        }
        let go_on =
            |lowerer: &mut Self, packed| lowerer.unpack(packed, None, &state, &env, frame.answer, next);
        if !returns {
            return go_on(self, result);
        }
        self.unless_left(result, frame.answer, go_on, |lowerer, value| {
            (frame.leave)(lowerer, Exit::Return, env.clone(), value)
        })
    }
}
