//! Turns a loop that builds a list, or searches one, into a traversal, whatever state it carries.
//!
//! As a recursion, such a loop would pair its items by position. Here each list or text that it only appends to becomes
//! a traversal of its own, over a scan that gives each item the state before it.

mod additions;
mod settings;
mod traversals;

use self::additions::{Accumulator, Additions, Growth, MapSteps};
use crate::core_lang::{
    Arm, Expr, ExprKind, Function, FunctionId, Pattern, Role, Type, Types, VarId, Variable,
};
use crate::showing::Showing;
use crate::task::Task;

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
        let mut types = changed.as_ref().unwrap_or(task).types.clone();
        let settings = each.settings(&mut types);
        let is_better = match &gathered[..] {
            [] => each.is_search(&task.types) || !settings.is_empty(),
            _ => {
                !each.hides_nothing(&gathered, &task.types)
                    && !each.shows_a_buffer(&gathered, simplified, &task.types)
            }
        };
        if !is_better {
            continue;
        }
        let Task { types: all_types, functions, .. } = changed.get_or_insert_with(|| task.clone());
        *all_types = types;
        let rerun = FunctionId(functions.len());
        let body = each.function.body.clone().map_tails(each.function.body.ty, &mut |end| match end.kind {
            ExprKind::Call(callee, arguments) if callee == each.id => {
                ExprKind::Call(rerun, arguments).typed(end.ty)
            }
            _ => end,
        });
        functions.push(Function { body, role: Role::Rerun, ..each.function.clone() });
        functions[index] = Function {
            body: each.result((&gathered, &settings), rerun, all_types),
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

/// An accumulator, and what one pass adds to it.
struct Gathered {
    accumulator: Accumulator,
    growth: Growth,
    added: Expr,
    /// The variables of the pass that only hand the accumulator on.
    relays: Vec<VarId>,
}

impl Gathered {
    /// How many items this end of `added` adds, if that shows. A text counts as one.
    fn count(&self, end: &Expr) -> Option<usize> {
        match &end.kind {
            ExprKind::Panic(_) => None,
            ExprKind::List(items) => Some(items.len()),
            _ => (self.growth == Growth::Text).then(|| usize::from(end.as_text() != Some(""))),
        }
    }

    fn adds_one(&self) -> bool {
        self.added.tails().iter().all(|end| {
            matches!(end.kind, ExprKind::Panic(_)) || self.count(end).is_some_and(|count| count <= 1)
        })
    }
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
            let with = |growth| {
                let mut additions = Additions::new(self, &accumulator, growth);
                let added = additions.of_pass(self.pass)?;
                Some((growth, added, additions.relays))
            };
            let (growth, added, relays) = match accumulator.before.ty {
                // A text that is written `char` by `char` has no pieces to pair.
                Types::TEXT if types[self.item.ty] == Type::Char => None,
                Types::TEXT => with(Growth::Text),
                ty if let Some(steps) = MapSteps::within(self.pass, ty) => with(Growth::Entries(steps)),
                _ => with(Growth::Back).or_else(|| with(Growth::Front)),
            }?;
            let gathered = Gathered { accumulator, growth, added, relays };
            let is_idle = gathered.added.tails().iter().all(|end| gathered.count(end) == Some(0));
            let is_plain = gathered.adds_one() && !self.reads(&gathered);
            (!is_idle && (growth == Growth::Back || is_plain)).then_some(gathered)
        };
        let mut all: Vec<_> = Accumulator::all_in(self, types).into_iter().filter_map(gather).collect();
        let is_unread = |gathered: &Gathered| !self.reads(gathered);
        if all.iter().any(is_unread) {
            all.retain(is_unread);
        }
        all
    }

    fn reads(&self, gathered: &Gathered) -> bool {
        gathered.added.mentions(|id| id == self.function.params[gathered.accumulator.slot].id)
    }

    /// Whether the loop returns from an item that can hide something.
    fn is_search(&self, types: &Types) -> bool {
        let is_written_out = |end: &&Expr| {
            end.callee() == Some(self.id) || matches!(end.kind, ExprKind::Construct(..) | ExprKind::Panic(_))
        };
        let has_parts = matches!(types[self.item.ty], Type::Text | Type::List(_) | Type::Data(_));
        self.can_return
            && has_parts
            && self.pass.tails().iter().all(is_written_out)
            && !self.pass.has_written_hole()
    }

    /// Whether each item shows whole, so that pairing by position loses nothing.
    fn hides_nothing(&self, gathered: &[Gathered], types: &Types) -> bool {
        let is_scalar =
            !matches!(&types[self.item.ty], Type::List(_) | Type::Data(_)) || self.item.ty == Types::BOOL;
        let always_adds =
            |gathered: &Gathered| gathered.added.tails().iter().all(|end| gathered.count(end) > Some(0));
        is_scalar && !self.can_stop() && !self.pass.any(&mut Expr::is_cut) && gathered.iter().all(always_adds)
    }

    /// Whether the view shows state that collects several items, such as the lines of a paragraph. An edit has to
    /// run back through that state.
    fn shows_a_buffer(&self, gathered: &[Gathered], simplified: &[Option<Function>], types: &Types) -> bool {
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
            // A counter that a text shows does not grow with it.
            self.changes(*slot)
                && !matches!(types[param.ty], Type::Int(_))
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
}
