//! Builds the traversals that stand for a loop.

use super::additions::{self, Growth, MapSteps};
use super::settings::Setting;
use super::{Gathered, Loop};
use crate::core_lang::{
    Arm, Expr, ExprKind, FunctionId, Pattern, Traversal, Type, TypeId, Types, VarId, Variable,
};

/// The variable of a pair. Its body takes it apart at once, so an inner loop can hide it.
const PAIR: VarId = VarId(usize::MAX / 4);
const UNUSED: VarId = VarId(PAIR.0 + 1);

/// The parts of the result that have traversals of their own.
type Parts<'p> = (&'p [Gathered], &'p [Setting]);

impl Loop<'_> {
    /// The whole result, with a traversal for each accumulator. The rest comes from the loop as it was.
    pub(super) fn result(
        &self,
        parts @ (gathered, _): Parts<'_>,
        rerun: FunctionId,
        types: &mut Types,
    ) -> Expr {
        let ty = self.function.body.ty;
        let call = ExprKind::Call(rerun, self.function.params.iter().map(Variable::expr).collect()).typed(ty);
        if !self.can_return {
            return self.assembled(call, &mut Vec::new(), parts, types);
        }
        let truth = |tag| Expr::tag(tag, Types::BOOL);
        let variable = Variable { id: PAIR, name: "state".into(), ty: self.done.ty };
        let ok = |content| Pattern::Construct(0, vec![content]);
        let on_call = |arms: [Arm; 2], ty| ExprKind::Match(Box::new(call.clone()), arms.into()).typed(ty);
        let ends = on_call(
            [Arm::plain(ok(Pattern::Any), None, truth(1)), Arm::plain(Pattern::Any, None, truth(0))],
            Types::BOOL,
        );
        let never = ExprKind::Panic("reached unreachable code".into()).typed(variable.ty);
        let state = on_call(
            [Arm::plain(ok(named(&variable)), None, variable.expr()), Arm::plain(Pattern::Any, None, never)],
            variable.ty,
        );
        let done =
            ExprKind::Construct(0, vec![self.assembled(state, &mut Vec::new(), parts, types)]).typed(ty);
        if gathered.is_empty() {
            return self.search(done, types);
        }
        let arms = vec![Arm::plain(Pattern::Any, Some(ends), done), Arm::plain(Pattern::Any, None, call)];
        ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), arms).typed(ty)
    }

    /// The part of the result at `path`, which the loop as it was computes as `plain`.
    fn assembled(
        &self,
        plain: Expr,
        path: &mut Vec<usize>,
        parts @ (gathered, settings): Parts<'_>,
        types: &mut Types,
    ) -> Expr {
        let ty = plain.ty;
        let setting = settings.iter().find(|own| own.place.in_result.starts_with(path));
        if let Some(setting) = setting.filter(|own| own.place.in_result == *path) {
            return self.last_written(setting, gathered, types);
        }
        match gathered.iter().find(|own| own.accumulator.in_result.starts_with(path)) {
            Some(own) if own.accumulator.in_result == *path => {
                let (before, items) = (own.accumulator.before.clone(), self.gather(own, gathered, types));
                match own.growth {
                    Growth::Back => Expr::apply("concat", [before, items], ty),
                    Growth::Front => Expr::apply("concat", [Expr::apply("rev", [items], ty), before], ty),
                    Growth::Entries(MapSteps { entries, collect, list }) => {
                        let all = Expr::apply("concat", [Expr::apply(entries, [before], list), items], list);
                        Expr::apply(collect, [all], ty)
                    }
                    Growth::Text => {
                        Expr::apply("format", [before, Expr::apply("join", [items, Expr::text("")], ty)], ty)
                    }
                }
            }
            inner if inner.is_some() || setting.is_some() => {
                let fields = types.variants(ty)[0].fields.clone();
                let field = |(index, field): (usize, crate::core_lang::Field)| {
                    path.push(index);
                    let part = self.assembled(
                        ExprKind::Field(Box::new(plain.clone()), index).typed(field.ty),
                        path,
                        parts,
                        types,
                    );
                    path.pop();
                    part
                };
                ExprKind::Construct(0, fields.into_iter().enumerate().map(field).collect()).typed(ty)
            }
            // A count follows from the lists, and changing it alone would cut them.
            _ if matches!(types[ty], Type::Int(_) | Type::Float(_)) => {
                ExprKind::ReadOnly(Box::new(plain)).typed(ty)
            }
            _ => plain,
        }
    }

    /// The value of a setting after the loop.
    fn last_written(&self, setting: &Setting, gathered: &[Gathered], types: &mut Types) -> Expr {
        let (before, body) = (setting.place.before.clone(), setting.written.clone());
        let walk = (Traversal::FilterMap, types.intern(Type::List(before.ty)));
        let all = if setting.reads_state {
            self.traversal(walk, body, gathered, types)
        } else {
            self.stateless(walk, body)
        };
        let value = Variable { id: PAIR, name: "value".into(), ty: before.ty };
        let arms = vec![
            Arm::plain(Pattern::Construct(1, vec![named(&value)]), None, value.expr()),
            Arm::plain(Pattern::Construct(0, Vec::new()), None, before),
        ];
        ExprKind::Match(Box::new(Expr::apply("last", [all], setting.written.ty)), arms).typed(value.ty)
    }

    /// The list of all that the loop adds to one accumulator.
    fn gather(&self, own: &Gathered, gathered: &[Gathered], types: &mut Types) -> Expr {
        let item = types.item(own.added.ty).unwrap_or(Types::TEXT);
        let (option, list) = (types.option(item), types.intern(Type::List(item)));
        if !own.adds_one() {
            return self.traversal((Traversal::FlatMap, list), own.added.clone(), gathered, types);
        }
        let body = own.added.clone().map_tails(option, &mut |end| match end.kind {
            _ if own.count(&end) == Some(0) => Expr::tag(0, option),
            ExprKind::List(one) => ExprKind::Construct(1, one).typed(option),
            _ => ExprKind::Construct(1, vec![end]).typed(option),
        });
        self.traversal((Traversal::FilterMap, list), body, gathered, types)
    }

    /// The result of a loop that only looks for an item to `return` from. `done` is that of one that finds none.
    fn search(&self, done: Expr, types: &mut Types) -> Expr {
        let (ty, returned) = (done.ty, types.variants(done.ty)[1].fields[0].ty);
        let exits =
            || self.pass.tails().into_iter().filter(|end| matches!(end.kind, ExprKind::Construct(1, _)));
        // With `return Some(x)`, the loop finds `x`, as `find_map` would.
        let content =
            types.variants(returned).get(1).and_then(|some| some.fields.first()).map(|field| field.ty);
        let is_some = |exit: &Expr| matches!(exit.children()[0].kind, ExprKind::Construct(1, _));
        let content = content.filter(|&content| types.option(content) == returned && exits().all(is_some));
        let found = Variable { id: PAIR, name: "found".into(), ty: content.unwrap_or(returned) };
        let option = types.option(found.ty);
        let body = self.pass.clone().map_tails(option, &mut |end| match end.kind {
            ExprKind::Construct(1, mut value) if content.is_some() => value.remove(0),
            ExprKind::Construct(1, value) => ExprKind::Construct(1, value).typed(option),
            _ => Expr::tag(0, option),
        });
        let value = if content.is_some() {
            ExprKind::Construct(1, vec![found.expr()]).typed(returned)
        } else {
            found.expr()
        };
        let arms = vec![
            Arm::plain(
                Pattern::Construct(1, vec![named(&found)]),
                None,
                ExprKind::Construct(1, vec![value]).typed(ty),
            ),
            Arm::plain(Pattern::Construct(0, Vec::new()), None, done),
        ];
        ExprKind::Match(Box::new(self.traversal((Traversal::FindMap, option), body, &[], types)), arms)
            .typed(ty)
    }

    /// A traversal whose `body` sees only the item.
    fn stateless(&self, (kind, ty): (Traversal, TypeId), body: Expr) -> Expr {
        let list = self.function.params[0].expr();
        ExprKind::Traverse(kind, Box::new(list), self.item.clone(), Box::new(body)).typed(ty)
    }

    /// A traversal whose `body` sees the item and the state before it.
    fn traversal(
        &self,
        (kind, ty): (Traversal, TypeId),
        body: Expr,
        gathered: &[Gathered],
        types: &mut Types,
    ) -> Expr {
        let (params, slots) = (&self.function.params, self.state_slots(&body, gathered, types));
        if slots.is_empty() && !self.can_stop() {
            return self.stateless((kind, ty), body);
        }
        let start = packed(slots.iter().map(|&slot| params[slot].expr()).collect(), types);
        let pair = Variable { id: PAIR, name: "pass".into(), ty: types.tuple(&[start.ty, self.item.ty]) };
        let state = match slots[..] {
            [slot] => named(&params[slot]),
            _ => Pattern::Construct(0, slots.iter().map(|&slot| named(&params[slot])).collect()),
        };
        let unpaired = |body: Expr| {
            let (pattern, ty) = (Pattern::Construct(0, vec![state.clone(), named(self.item)]), body.ty);
            Box::new(ExprKind::Match(Box::new(pair.expr()), vec![Arm::plain(pattern, None, body)]).typed(ty))
        };
        let step = unpaired(self.step(&slots, gathered, types));
        let operands = packed(vec![params[0].expr(), start], types);
        let scan = ExprKind::Traverse(Traversal::Scan, Box::new(operands), pair.clone(), step)
            .typed(types.intern(Type::List(pair.ty)));
        ExprKind::Traverse(kind, Box::new(scan), pair.clone(), unpaired(body)).typed(ty)
    }

    /// The parameters that make up the state: all that change, but for accumulators that nothing reads.
    fn state_slots(&self, body: &Expr, gathered: &[Gathered], types: &mut Types) -> Vec<usize> {
        let params = &self.function.params;
        let changing: Vec<_> = (1..params.len()).filter(|&slot| self.changes(slot)).collect();
        let is_accumulator =
            |slot: usize| gathered.iter().any(|own| own.accumulator.before == params[slot].expr());
        let mut slots: Vec<_> = changing.iter().copied().filter(|&slot| !is_accumulator(slot)).collect();
        loop {
            let step = (!slots.is_empty() || self.can_stop()).then(|| self.step(&slots, gathered, types));
            let is_read =
                |slot: usize| step.iter().chain([body]).any(|expr| expr.mentions(|id| id == params[slot].id));
            let Some(more) = changing.iter().find(|&&slot| !slots.contains(&slot) && is_read(slot)) else {
                return slots;
            };
            slots.push(*more);
        }
    }

    /// What a `break` leaves in the variables other than the accumulators, as far as computing it can panic.
    fn last_state<'e>(&self, end: &'e Expr, gathered: &[Gathered]) -> Vec<&'e Expr> {
        let mut pending =
            vec![(Vec::new(), if self.can_return { end.children().first().copied() } else { Some(end) })];
        let mut values = Vec::new();
        while let Some((path, Some(part))) = pending.pop() {
            match (gathered.iter().find(|own| own.accumulator.in_result.starts_with(&path)), &part.kind) {
                (Some(own), ExprKind::Construct(_, fields)) if own.accumulator.in_result != path => {
                    let fields = fields.iter().enumerate().rev();
                    pending
                        .extend(fields.map(|(index, field)| ([&path[..], &[index]].concat(), Some(field))));
                }
                (None, _) if !part.is_total() => values.push(part),
                _ => {}
            }
        }
        values
    }

    /// The next values of these parameters, or `None` where the loop stops.
    fn step(&self, slots: &[usize], gathered: &[Gathered], types: &mut Types) -> Expr {
        let state = packed(slots.iter().map(|&slot| self.function.params[slot].expr()).collect(), types).ty;
        let option = types.option(state);
        let step = self.pass.clone().map_tails(option, &mut |end| match &end.kind {
            ExprKind::Call(callee, arguments) if *callee == self.id => {
                let next = packed(slots.iter().map(|&slot| arguments[slot].clone()).collect(), types);
                ExprKind::Construct(1, vec![next]).typed(option)
            }
            ExprKind::Construct(1, _) if self.can_return => Expr::tag(0, option),
            _ => {
                self.last_state(&end, gathered).into_iter().rev().fold(Expr::tag(0, option), |rest, value| {
                    let unused = Variable { id: UNUSED, name: "_".into(), ty: value.ty };
                    ExprKind::Let(unused, Box::new(value.clone()), Box::new(rest)).typed(option)
                })
            }
        });
        let relays: Vec<_> = gathered.iter().flat_map(|own| &own.relays).copied().collect();
        additions::without_unused(step, &relays)
    }
}

fn named(variable: &Variable) -> Pattern {
    Pattern::Bind(variable.clone(), Box::new(Pattern::Any))
}

/// A tuple of the values, unless there is just one.
fn packed(mut values: Vec<Expr>, types: &mut Types) -> Expr {
    if values.len() == 1 {
        return values.remove(0);
    }
    let ty = types.tuple(&values.iter().map(|value| value.ty).collect::<Vec<_>>());
    ExprKind::Construct(0, values).typed(ty)
}
