//! From the core to an equal core whose shapes show.
//!
//! Helpers are inlined, `let`s and nested matches are resolved,
//! and chains of traversals are fused. No rewrite changes a result, or whether there is a panic.

mod bindings;
mod cases;
mod indexing;
mod inlining;
mod retests;
mod sequences;
mod usage;

use synbit_runtime::with_stack;

use crate::call_graph::CallGraph;
use crate::core_lang::{Expr, ExprKind, Function, FunctionId, Types, VarId, Variable};
use crate::limits::SIMPLIFIED_NODES;
use crate::task::Task;

/// The task's functions; those that the lens still calls are simplified.
pub fn simplify(task: &Task, graph: &CallGraph) -> Vec<Option<Function>> {
    let mut simplifier = Simplifier {
        task,
        types: &task.types,
        inlined: inlining::inlined(task, graph),
        meanings: Vec::new(),
        parts: Vec::new(),
        iterators: Vec::new(),
        next_id: usize::MAX / 2,
        nodes: 0,
    };
    let mut done = vec![None; task.functions.len()];
    let mut pending = vec![task.entry];
    while let Some(FunctionId(index)) = pending.pop() {
        if done[index].is_none() {
            let function = &task.functions[index];
            let params = function.params.iter().map(|param| simplifier.rename(param)).collect();
            let mut body = simplifier.expr(&function.body);
            retests::remove(&mut body, &task.types);
            simplifier.meanings.clear();
            body.each(|expr| pending.extend(expr.callee()));
            done[index] = Some(Function { name: function.name.clone(), params, body, role: function.role });
        }
    }
    done
}

/// Every binder that it writes has a new id, so no substitution can capture a variable.
struct Simplifier<'t> {
    task: &'t Task,
    types: &'t Types,
    inlined: Vec<bool>,
    /// What the variables of the input stand for, innermost last.
    meanings: Vec<(VarId, Expr)>,
    /// Each `list[i]` or `list[1..]` that a variable stands for, with that variable.
    parts: Vec<(Expr, Expr)>,
    /// The variables that hold lazy iterators.
    iterators: Vec<VarId>,
    next_id: usize,
    nodes: usize,
}

/// The rest of the work, within the scope of some binding.
type Then<'k, 't> = &'k mut dyn FnMut(&mut Simplifier<'t>) -> Expr;

impl Simplifier<'_> {
    fn may_grow(&self) -> bool {
        self.nodes < SIMPLIFIED_NODES
    }

    fn variable(&mut self, name: &str, ty: crate::core_lang::TypeId) -> Variable {
        self.next_id += 1;
        Variable { id: VarId(self.next_id), name: name.into(), ty }
    }

    /// A new variable, which `variable` stands for from here on.
    fn rename(&mut self, variable: &Variable) -> Variable {
        let renamed = self.variable(&variable.name, variable.ty);
        self.meanings.push((variable.id, renamed.expr()));
        renamed
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.meanings.len();
        let result = work(self);
        self.meanings.truncate(depth);
        result
    }

    fn all(&mut self, exprs: &[Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn boxed(&mut self, expr: &Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn expr(&mut self, expr: &Expr) -> Expr {
        self.nodes += 1;
        with_stack(|| self.rewrite(expr))
    }

    fn rewrite(&mut self, expr: &Expr) -> Expr {
        let kind = match &expr.kind {
            ExprKind::Var(id) => return self.meaning(*id).unwrap_or_else(|| expr.clone()),
            ExprKind::Literal(_) | ExprKind::Panic(_) => expr.kind.clone(),
            ExprKind::Field(whole, index) => return self.field(whole, *index, expr),
            ExprKind::Construct(tag, fields) => ExprKind::Construct(*tag, self.all(fields)),
            ExprKind::List(items) => ExprKind::List(self.all(items)),
            ExprKind::Let(variable, bound, body) => {
                let bound = self.expr(bound);
                return self.bind(variable, bound, &mut |this| this.expr(body));
            }
            ExprKind::Match(scrutinee, arms) => {
                let scrutinee = self.expr(scrutinee);
                return self.case(scrutinee, arms, expr.ty);
            }
            ExprKind::Call(callee, arguments) => {
                let (arguments, function) = (self.all(arguments), &self.task.functions[callee.0]);
                if self.inlined[callee.0] && self.may_grow() {
                    let bindings = function.params.iter().zip(arguments).collect();
                    return self.bind_all(bindings, &mut |this| this.expr(&function.body));
                }
                ExprKind::Call(*callee, arguments)
            }
            ExprKind::Primitive(name, operands) => {
                let operands = self.all(operands);
                return self.primitive(name, operands, expr.ty);
            }
            ExprKind::Traverse(kind, list, item, body) => {
                let list = self.expr(list);
                return self.traversal(*kind, list, item, body, expr.ty);
            }
            ExprKind::And(left, right) => ExprKind::And(self.boxed(left), self.boxed(right)),
            ExprKind::Or(left, right) => ExprKind::Or(self.boxed(left), self.boxed(right)),
            ExprKind::ReadOnly(inner) => ExprKind::ReadOnly(self.boxed(inner)),
            ExprKind::Lazy(inner) => match self.expr(inner) {
                inner if inner.is_total() => return inner,
                inner => ExprKind::Lazy(Box::new(inner)),
            },
        };
        kind.typed(expr.ty)
    }

    fn meaning(&mut self, id: VarId) -> Option<Expr> {
        let meaning = self.meanings.iter().rfind(|(known, _)| *known == id)?.1.clone();
        if meaning.is_trivial() {
            return Some(meaning);
        }
        // A copy needs binders of its own. Its free variables are final already.
        let outer = std::mem::take(&mut self.meanings);
        let copy = self.expr(&meaning);
        self.meanings = outer;
        Some(copy)
    }

    fn field(&mut self, whole: &Expr, index: usize, expr: &Expr) -> Expr {
        let whole = self.expr(whole);
        let variable = self.variable("value", whole.ty);
        match whole.kind {
            ExprKind::Construct(..) | ExprKind::Let(..) => {
                self.bind(&variable, whole, &mut |this| match this.expr(&variable.expr()) {
                    Expr { kind: ExprKind::Construct(_, mut fields), .. } => fields.swap_remove(index),
                    whole => ExprKind::Field(Box::new(whole), index).typed(expr.ty),
                })
            }
            _ => ExprKind::Field(Box::new(whole), index).typed(expr.ty),
        }
    }
}
