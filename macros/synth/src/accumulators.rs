//! Takes accumulators out of recursions.
//!
//! With `go(rest, done ++ [x])`, `put` learns only at the deepest call whether the view has the right
//! length. Written as `[x] ++ go(rest)`, each call sees its own item. So a function that only ever extends a
//! parameter at one end is split into that parameter and a function for what it adds.
//! The same goes for an unsigned sum, which overflows or not in whatever order it is added up.

use synbit_runtime::with_stack;

use crate::call_graph::CallGraph;
use crate::core_lang::{Arm, DataKind, Expr, ExprKind, Function, FunctionId, Role, Type, VarId};
use crate::task::Task;

/// The task without such accumulators, if it has any. `simplified` has the functions that the lens calls.
pub fn eliminate(task: &Task, simplified: &[Option<Function>], graph: &CallGraph) -> Option<Task> {
    let mut changed = None;
    for (index, function) in simplified.iter().enumerate() {
        let (id, Some(function)) = (FunctionId(index), function) else { continue };
        let is_alone =
            (0..simplified.len()).all(|other| graph.are_mutual(id, FunctionId(other)) == (other == index));
        let mut added = Vec::new();
        let first_free = changed.as_ref().unwrap_or(task).functions.len();
        if let Some(body) = is_alone.then(|| split(task, id, function, first_free, &mut added)).flatten() {
            let functions = &mut changed.get_or_insert_with(|| task.clone()).functions;
            functions[index] = Function { body, ..function.clone() };
            functions.extend(added);
        }
    }
    changed
}

/// A body for `function` that calls those `added`, whose ids start at `first_free`.
fn split(
    task: &Task,
    id: FunctionId,
    function: &Function,
    first_free: usize,
    added: &mut Vec<Function>,
) -> Option<Expr> {
    let mut part = |field: Option<usize>, ty| {
        let grows = |param: usize| {
            let own = function.params[param].expr();
            let mut changes = |expr: &Expr| expr.callee() == Some(id) && *expr.children()[param] != own;
            own.ty == ty && function.body.any(&mut changes)
        };
        let extensions = (0..function.params.len()).filter(|&param| grows(param));
        let mut extensions = extensions.flat_map(|param| [true, false].map(|appends| (param, appends)));
        let (operator, nothing) = match task.types[ty] {
            Type::List(_) => ("concat", ExprKind::List(Vec::new()).typed(ty)),
            Type::Int(int) if int.min == 0 => ("add", Expr::int(0, ty)),
            _ => return None,
        };
        extensions.find_map(|(param, appends)| {
            let extension = Extension {
                function: id,
                rest: FunctionId(first_free + added.len()),
                param,
                field,
                appends,
                operator,
                nothing: nothing.clone(),
            };
            let body = extension.of(&function.body, function.params[param].id, true)?;
            let mut params = function.params.clone();
            let accumulator = params.remove(param).expr();
            let call =
                ExprKind::Call(extension.rest, params.iter().map(|param| param.expr()).collect()).typed(ty);
            added.push(Function { name: function.name.clone(), params, body, role: Role::Written });
            Some(extension.extend(accumulator, call))
        })
    };
    let ty = function.body.ty;
    let Type::Data(data) = &task.types[ty] else { return part(None, ty) };
    let fields = &data.variants.first().filter(|_| data.kind == DataKind::Tuple)?.fields;
    let parts: Vec<_> = fields.iter().enumerate().map(|(index, field)| part(Some(index), field.ty)).collect();
    parts.iter().flatten().next()?;
    // The other results still come from the function as it was written.
    let original = FunctionId(first_free + added.len());
    let body = function.body.clone().map_tails(ty, &mut |end| match end.kind {
        ExprKind::Call(callee, arguments) if callee == id => ExprKind::Call(original, arguments).typed(ty),
        _ => end,
    });
    added.push(Function { body, ..function.clone() });
    let whole =
        ExprKind::Call(original, function.params.iter().map(|param| param.expr()).collect()).typed(ty);
    let field = |(index, part): (usize, Option<Expr>)| {
        part.unwrap_or_else(|| ExprKind::Field(Box::new(whole.clone()), index).typed(fields[index].ty))
    };
    Some(ExprKind::Construct(0, parts.into_iter().enumerate().map(field).collect()).typed(ty))
}

/// The guess that `function` returns its parameter `param`, extended by what `rest` returns.
struct Extension {
    function: FunctionId,
    rest: FunctionId,
    param: usize,
    /// The accumulator is this field of the result.
    field: Option<usize>,
    /// It grows at its end, and not at its start.
    appends: bool,
    /// How it grows, and what adds nothing.
    operator: &'static str,
    nothing: Expr,
}

impl Extension {
    fn extend(&self, list: Expr, more: Expr) -> Expr {
        let ty = list.ty;
        if list == self.nothing {
            return more;
        }
        Expr::apply(self.operator, if self.appends { [list, more] } else { [more, list] }, ty)
    }

    /// What `expr` adds to the accumulator in `variable`, if it does nothing else with it.
    /// `is_result` says that `expr` is the function's whole result.
    fn of(&self, expr: &Expr, variable: VarId, is_result: bool) -> Option<Expr> {
        let is_apart = |expr: &Expr| {
            !expr.any(&mut |part| {
                part.kind == ExprKind::Var(variable)
                    || matches!(part.kind, ExprKind::Call(callee, _) if callee == self.function)
            })
        };
        let field = self.field.filter(|_| is_result);
        with_stack(|| match &expr.kind {
            ExprKind::Var(id) if *id == variable => Some(self.nothing.clone()),
            ExprKind::Primitive(name, parts) if *name == self.operator => {
                let (list, more) = (&parts[usize::from(!self.appends)], &parts[usize::from(self.appends)]);
                is_apart(more).then_some(self.extend(self.of(list, variable, false)?, more.clone()))
            }
            ExprKind::Construct(_, fields) => {
                let is_other_apart =
                    fields.iter().enumerate().all(|(index, other)| Some(index) == field || is_apart(other));
                is_other_apart.then_some(self.of(&fields[field?], variable, false)?)
            }
            ExprKind::Call(callee, arguments) if *callee == self.function && field == self.field => {
                let mut arguments = arguments.clone();
                let before = self.of(&arguments.remove(self.param), variable, false)?;
                let ty = before.ty;
                arguments
                    .iter()
                    .all(is_apart)
                    .then(|| self.extend(before, ExprKind::Call(self.rest, arguments).typed(ty)))
            }
            ExprKind::Let(other, bound, body) if is_apart(bound) => {
                let body = self.of(body, variable, is_result)?;
                let ty = body.ty;
                Some(ExprKind::Let(other.clone(), bound.clone(), Box::new(body)).typed(ty))
            }
            ExprKind::Let(longer, bound, body) if !body.mentions(|id| id == variable) => {
                Some(self.extend(self.of(bound, variable, false)?, self.of(body, longer.id, is_result)?))
            }
            ExprKind::Match(scrutinee, arms) if is_apart(scrutinee) => {
                let of_arm = |arm: &Arm| match arm.body.kind {
                    _ if arm.has_written_hole() || !arm.guard.iter().all(is_apart) => None,
                    ExprKind::Panic(_) => Some(arm.clone()),
                    _ => Some(Arm { body: self.of(&arm.body, variable, is_result)?, ..arm.clone() }),
                };
                let mut arms = arms.iter().map(of_arm).collect::<Option<Vec<_>>>()?;
                let ty = arms.iter().find(|arm| !matches!(arm.body.kind, ExprKind::Panic(_)))?.body.ty;
                arms.iter_mut().for_each(|arm| arm.body.ty = ty);
                Some(ExprKind::Match(scrutinee.clone(), arms).typed(ty))
            }
            _ => None,
        })
    }
}
