//! Turns a loop that builds a list into a traversal, whatever state it carries.
//!
//! As a recursion, such a loop would pair its items by position. Here each list that it only appends to becomes
//! a traversal of its own, over a scan that gives each item the state before it.

mod additions;

use synbit_runtime::primitives::{Primitive, Shows};

use self::additions::{Accumulator, Additions};
use crate::core_lang::{
    Arm, Expr, ExprKind, Function, FunctionId, Pattern, Role, Traversal, Type, Types, VarId, Variable,
};
use crate::showing::Showing;
use crate::task::Task;

/// The variable of a pair. Its body takes it apart at once, so an inner loop can hide it.
const PAIR: VarId = VarId(usize::MAX / 4);

/// The task with traversals for such loops, if it has any. `simplified` has the functions that the lens calls.
pub fn as_traversals(task: &Task, simplified: &[Option<Function>]) -> Option<Task> {
    let mut changed = None::<Task>;
    for (index, function) in simplified.iter().enumerate() {
        let Some(each) =
            function.as_ref().and_then(|function| Loop::new(FunctionId(index), function, &task.types))
        else {
            continue;
        };
        let gathered = each.gathered(&task.types);
        if gathered.is_empty()
            || each.hides_nothing(&gathered, &task.types)
            || each.shows_a_buffer(&gathered, simplified)
        {
            continue;
        }
        let Task { types, functions, .. } = changed.get_or_insert_with(|| task.clone());
        let rerun = FunctionId(functions.len());
        let body = each.function.body.clone().map_tails(each.function.body.ty, &mut |end| match end.kind {
            ExprKind::Call(callee, arguments) if callee == each.id => {
                ExprKind::Call(rerun, arguments).typed(end.ty)
            }
            _ => end,
        });
        functions.push(Function { body, role: Role::Rerun, ..each.function.clone() });
        functions[index] = Function {
            body: each.result(&gathered, rerun, types),
            role: Role::Written,
            ..each.function.clone()
        };
    }
    changed
}

/// A function of the form that the macro gives to a loop.
struct Loop<'f> {
    id: FunctionId,
    function: &'f Function,
    item: &'f Variable,
    /// One pass. It ends in a call for the next, or in the result.
    pass: &'f Expr,
    /// The variables that make up the result. If the loop can `return`, they are in an `Ok`.
    done: &'f Expr,
    can_return: bool,
}

/// An accumulator, and the list that one pass adds to it.
struct Gathered {
    accumulator: Accumulator,
    added: Expr,
    /// The variables of the pass that only hand the accumulator on.
    relays: Vec<VarId>,
}

impl<'f> Loop<'f> {
    fn new(id: FunctionId, function: &'f Function, types: &Types) -> Option<Self> {
        let (Role::Loop, ExprKind::Match(_, arms)) = (function.role, &function.body.kind) else {
            return None;
        };
        let [done, Arm { pattern: Pattern::List { front, .. }, body: pass, .. }] = &arms[..] else {
            return None;
        };
        let Pattern::Bind(item, _) = front.first()? else { return None };
        let mut calls = 0;
        pass.each(|expr| calls += usize::from(expr.callee() == Some(id)));
        let is_plain = calls == pass.tails().iter().filter(|end| end.callee() == Some(id)).count();
        let (done, can_return) = match &done.body.kind {
            ExprKind::Construct(_, ok) if types.variants(done.body.ty).len() > 1 => (ok.first()?, true),
            _ => (&done.body, false),
        };
        is_plain.then_some(Self { id, function, item, pass, done, can_return })
    }

    fn next_passes(&self) -> impl Iterator<Item = Vec<&'f Expr>> {
        self.pass.tails().into_iter().filter(|end| end.callee() == Some(self.id)).map(Expr::children)
    }

    fn can_stop(&self) -> bool {
        self.pass
            .tails()
            .iter()
            .any(|end| end.callee() != Some(self.id) && !matches!(end.kind, ExprKind::Panic(_)))
    }

    fn changes(&self, slot: usize) -> bool {
        self.next_passes().any(|arguments| *arguments[slot] != self.function.params[slot].expr())
    }

    /// The lists that the loop only appends to. One that it also reads is mere state, if there are others.
    fn gathered(&self, types: &Types) -> Vec<Gathered> {
        let gather = |accumulator: Accumulator| {
            let mut additions = Additions::new(self, &accumulator);
            let added = additions.of_pass(self.pass)?;
            let relays = additions.relays;
            let is_idle = added
                .tails()
                .iter()
                .all(|end| matches!(&end.kind, ExprKind::List(items) if items.is_empty()));
            (!is_idle).then_some(Gathered { accumulator, added, relays })
        };
        let mut all: Vec<_> = Accumulator::all_in(self, types).into_iter().filter_map(gather).collect();
        let is_unread = |gathered: &Gathered| {
            let own = self.function.params[gathered.accumulator.slot].id;
            !gathered.added.mentions(|id| id == own)
        };
        if all.iter().any(is_unread) {
            all.retain(is_unread);
        }
        all
    }

    /// Whether each item shows whole, so that pairing by position loses nothing.
    fn hides_nothing(&self, gathered: &[Gathered], types: &Types) -> bool {
        let is_scalar =
            !matches!(&types[self.item.ty], Type::List(_) | Type::Data(_)) || self.item.ty == Types::BOOL;
        let cuts = &mut |expr: &Expr| match expr.kind {
            ExprKind::Primitive(name, _) => {
                Primitive::named(name).is_some_and(|primitive| primitive.shows != Shows::All)
            }
            _ => false,
        };
        let always_adds = |gathered: &Gathered| {
            gathered
                .added
                .tails()
                .iter()
                .all(|end| matches!(&end.kind, ExprKind::List(items) if !items.is_empty()))
        };
        is_scalar && !self.can_stop() && !self.pass.any(cuts) && gathered.iter().all(always_adds)
    }

    /// Whether the view shows state that collects several items, such as the lines of a paragraph. An edit has to
    /// run back through that state.
    fn shows_a_buffer(&self, gathered: &[Gathered], simplified: &[Option<Function>]) -> bool {
        let showing = Showing::new(simplified);
        let is_buffer = |slot: &usize| {
            let param = &self.function.params[*slot];
            let grows = |expr: &Expr| matches!(expr.kind, ExprKind::Primitive("concat" | "format", _));
            let mut growths = Vec::new();
            self.pass.each(|expr| {
                growths.extend(
                    (grows(expr) && showing.shows(expr.children()[0], &[param.id])).then_some(expr.ty),
                )
            });
            self.changes(*slot)
                && growths
                    .iter()
                    .any(|&ty| gathered.iter().all(|own| own.accumulator.slot != *slot || own.added.ty != ty))
        };
        let buffers: Vec<_> = (1..self.function.params.len())
            .filter(is_buffer)
            .map(|slot| self.function.params[slot].id)
            .collect();
        gathered.iter().any(|own| showing.shows(&own.added, &buffers))
    }

    /// The whole result, with a traversal for each accumulator. The rest comes from the loop as it was.
    fn result(&self, gathered: &[Gathered], rerun: FunctionId, types: &mut Types) -> Expr {
        let ty = self.function.body.ty;
        let call = ExprKind::Call(rerun, self.function.params.iter().map(Variable::expr).collect()).typed(ty);
        if !self.can_return {
            return self.assembled(call, &mut Vec::new(), gathered, types);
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
            ExprKind::Construct(0, vec![self.assembled(state, &mut Vec::new(), gathered, types)]).typed(ty);
        let arms = vec![Arm::plain(Pattern::Any, Some(ends), done), Arm::plain(Pattern::Any, None, call)];
        ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), arms).typed(ty)
    }

    /// The part of the result at `path`, which the loop as it was computes as `plain`.
    fn assembled(
        &self,
        plain: Expr,
        path: &mut Vec<usize>,
        gathered: &[Gathered],
        types: &mut Types,
    ) -> Expr {
        let ty = plain.ty;
        match gathered.iter().find(|own| own.accumulator.in_result.starts_with(path)) {
            Some(own) if own.accumulator.in_result == *path => Expr::apply(
                "concat",
                [own.accumulator.before.clone(), self.traversal(own, gathered, types)],
                ty,
            ),
            Some(_) => {
                let fields = types.variants(ty)[0].fields.clone();
                let field = |(index, field): (usize, crate::core_lang::Field)| {
                    path.push(index);
                    let part = self.assembled(
                        ExprKind::Field(Box::new(plain.clone()), index).typed(field.ty),
                        path,
                        gathered,
                        types,
                    );
                    path.pop();
                    part
                };
                ExprKind::Construct(0, fields.into_iter().enumerate().map(field).collect()).typed(ty)
            }
            // A count follows from the lists, and changing it alone would cut them.
            None if matches!(types[ty], Type::Int(_) | Type::Float(_)) => {
                ExprKind::ReadOnly(Box::new(plain)).typed(ty)
            }
            None => plain,
        }
    }

    fn traversal(&self, own: &Gathered, gathered: &[Gathered], types: &mut Types) -> Expr {
        let (list_type, params) = (own.added.ty, &self.function.params);
        let adds_one = own.added.tails().iter().all(|end| match &end.kind {
            ExprKind::List(items) => items.len() <= 1,
            kind => matches!(kind, ExprKind::Panic(_)),
        });
        let (kind, body) = match types.item(list_type).filter(|_| adds_one).map(|item| types.option(item)) {
            Some(option) => {
                let as_option = &mut |end: Expr| {
                    let items: Vec<_> = end.children().into_iter().cloned().collect();
                    ExprKind::Construct(items.len() as u32, items).typed(option)
                };
                (Traversal::FilterMap, own.added.clone().map_tails(option, as_option))
            }
            None => (Traversal::FlatMap, own.added.clone()),
        };
        let slots = self.state_slots(own, gathered, types);
        if slots.is_empty() && !self.can_stop() {
            return ExprKind::Traverse(kind, Box::new(params[0].expr()), self.item.clone(), Box::new(body))
                .typed(list_type);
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
        ExprKind::Traverse(kind, Box::new(scan), pair.clone(), unpaired(body)).typed(list_type)
    }

    /// The parameters that make up the state: all that change, but for accumulators that nothing reads.
    fn state_slots(&self, own: &Gathered, gathered: &[Gathered], types: &mut Types) -> Vec<usize> {
        let params = &self.function.params;
        let changing: Vec<_> = (1..params.len()).filter(|&slot| self.changes(slot)).collect();
        let is_accumulator =
            |slot: usize| gathered.iter().any(|own| own.accumulator.before == params[slot].expr());
        let mut slots: Vec<_> = changing.iter().copied().filter(|&slot| !is_accumulator(slot)).collect();
        loop {
            let step = (!slots.is_empty() || self.can_stop()).then(|| self.step(&slots, gathered, types));
            let is_read = |slot: usize| {
                step.iter().chain([&own.added]).any(|expr| expr.mentions(|id| id == params[slot].id))
            };
            let Some(more) = changing.iter().find(|&&slot| !slots.contains(&slot) && is_read(slot)) else {
                return slots;
            };
            slots.push(*more);
        }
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
            _ => Expr::tag(0, option),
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
