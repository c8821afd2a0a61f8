//! What one pass of a loop appends to a list.

use synbit_runtime::with_stack;

use super::Loop;
use crate::core_lang::{Arm, DataKind, Expr, ExprKind, Pattern, Type, TypeId, Types, VarId};

/// How an accumulator grows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Growth {
    Back,
    Front,
    Text,
    /// A map gains entries.
    Entries(MapSteps),
}

/// The primitives that list the entries of a map and make one of such a list, and the type of that list.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct MapSteps {
    pub entries: &'static str,
    pub collect: &'static str,
    pub list: TypeId,
}

impl MapSteps {
    /// Those by which `pass` adds to a map of that type.
    pub fn within(pass: &Expr, map: TypeId) -> Option<Self> {
        let mut found = None;
        pass.each(|expr| found = found.or(Self::of(expr).filter(|_| expr.ty == map).map(|(steps, _)| steps)));
        found
    }

    /// If `expr` adds entries to a map: the steps, with that map and those entries.
    fn of(expr: &Expr) -> Option<(Self, [&Expr; 2])> {
        let ExprKind::Primitive(collect @ ("collect_map" | "collect_as_listed"), all) = &expr.kind else {
            return None;
        };
        let ExprKind::Primitive("concat", parts) = &all[0].kind else { return None };
        let ExprKind::Primitive(entries @ ("entries" | "sorted_entries" | "entries_as_listed"), map) =
            &parts[0].kind
        else {
            return None;
        };
        Some((Self { entries, collect, list: all[0].ty }, [&map[0], &parts[1]]))
    }
}

/// A variable of a loop, or a field of one.
pub(super) struct Accumulator {
    /// The parameter that holds it, and the fields that lead to it there.
    pub slot: usize,
    pub in_param: Vec<usize>,
    /// The fields that lead to it in the loop's result.
    pub in_result: Vec<usize>,
    /// Its value before the loop.
    pub before: Expr,
}

impl Accumulator {
    /// The lists and the texts.
    pub fn all_in(each: &Loop<'_>, types: &Types) -> Vec<Self> {
        let mut parts = Self::parts_of_state(each, types);
        parts.retain(|part| matches!(types[part.before.ty], Type::List(_) | Type::Text));
        parts
    }

    /// All that are no struct or tuple.
    pub fn parts_of_state(each: &Loop<'_>, types: &Types) -> Vec<Self> {
        let variables = match &each.done.kind {
            ExprKind::Construct(_, parts) => {
                parts.iter().enumerate().map(|(index, part)| (vec![index], part)).collect()
            }
            _ => vec![(Vec::new(), each.done)],
        };
        let whole = |(in_result, before): (Vec<usize>, &Expr)| {
            let slot = each.function.params.iter().position(|param| param.expr() == *before)?;
            Some(Self { slot, in_param: Vec::new(), in_result, before: before.clone() })
        };
        let (mut pending, mut found): (Vec<_>, _) =
            (variables.into_iter().filter_map(whole).collect(), Vec::new());
        while let Some(part) = pending.pop() {
            match &types[part.before.ty] {
                Type::Data(data)
                    if data.kind != DataKind::Enum && part.in_param.len() < types.all().len() =>
                {
                    pending.extend(
                        data.variants[0]
                            .fields
                            .iter()
                            .enumerate()
                            .map(|(index, field)| part.field(index, field.ty)),
                    );
                }
                _ => found.push(part),
            }
        }
        found
    }

    fn field(&self, index: usize, ty: TypeId) -> Self {
        let [in_param, in_result] =
            [&self.in_param, &self.in_result].map(|path| [path, &[index][..]].concat());
        Self {
            slot: self.slot,
            in_param,
            in_result,
            before: ExprKind::Field(Box::new(self.before.clone()), index).typed(ty),
        }
    }
}

/// Follows one accumulator through a pass. Each method gives `None` if the pass does more than append to it.
pub(super) struct Additions<'f> {
    each: &'f Loop<'f>,
    accumulator: &'f Accumulator,
    growth: Growth,
    /// Each variable in scope that is a part of an expression, with the fields that lead to that part.
    meanings: Vec<(VarId, &'f Expr, Vec<usize>)>,
    /// The variables that the accumulator has passed through.
    pub relays: Vec<VarId>,
}

impl<'f> Additions<'f> {
    pub fn new(each: &'f Loop<'f>, accumulator: &'f Accumulator, growth: Growth) -> Self {
        Self { each, accumulator, growth, meanings: Vec::new(), relays: Vec::new() }
    }

    pub fn of_pass(&mut self, pass: &'f Expr) -> Option<Expr> {
        let added = self.at_ends(pass, &mut |this, end| match &end.kind {
            ExprKind::Call(callee, arguments) if *callee == this.each.id => {
                this.of(&arguments[this.accumulator.slot], &this.accumulator.in_param)
            }
            ExprKind::Construct(0, ok) if this.each.can_return => {
                this.of(&ok[0], &this.accumulator.in_result)
            }
            ExprKind::Construct(..) if this.each.can_return => Some(this.nothing()),
            _ if this.each.can_return => None,
            _ => this.of(end, &this.accumulator.in_result),
        })?;
        Some(without_unused(added, &self.relays))
    }

    fn nothing(&self) -> Expr {
        match self.growth {
            Growth::Text => Expr::text(""),
            _ => ExprKind::List(Vec::new()).typed(self.added_type()),
        }
    }

    fn added_type(&self) -> TypeId {
        if let Growth::Entries(steps) = self.growth { steps.list } else { self.accumulator.before.ty }
    }

    /// `expr`, with a list in place of each expression that it can end in.
    fn at_ends(
        &mut self,
        expr: &'f Expr,
        list: &mut dyn FnMut(&mut Self, &'f Expr) -> Option<Expr>,
    ) -> Option<Expr> {
        let kind = match &expr.kind {
            ExprKind::Let(variable, bound, body) => {
                self.meanings.push((variable.id, bound, Vec::new()));
                ExprKind::Let(
                    variable.clone(),
                    bound.clone(),
                    Box::new(with_stack(|| self.at_ends(body, list))?),
                )
            }
            ExprKind::Match(scrutinee, arms) if !arms.iter().any(Arm::has_written_hole) => {
                let arm = |arm: &'f Arm| {
                    if arms.len() == 1 {
                        self.name_parts(&arm.pattern, scrutinee, Vec::new());
                    }
                    Some(Arm { body: with_stack(|| self.at_ends(&arm.body, list))?, ..arm.clone() })
                };
                ExprKind::Match(scrutinee.clone(), arms.iter().map(arm).collect::<Option<_>>()?)
            }
            ExprKind::Match(..) => return None,
            ExprKind::Panic(_) => expr.kind.clone(),
            _ => return list(self, expr),
        };
        Some(kind.typed(self.added_type()))
    }

    fn name_parts(&mut self, pattern: &Pattern, whole: &'f Expr, path: Vec<usize>) {
        match pattern {
            Pattern::Bind(variable, _) => self.meanings.push((variable.id, whole, path)),
            Pattern::Construct(0, fields) => {
                for (index, field) in fields.iter().enumerate() {
                    self.name_parts(field, whole, [&path[..], &[index]].concat());
                }
            }
            _ => {}
        }
    }

    /// What the part of `expr` at `path` has beyond the accumulator.
    fn of(&mut self, expr: &'f Expr, path: &[usize]) -> Option<Expr> {
        self.at_ends(expr, &mut |this, end| match (&end.kind, path) {
            (ExprKind::Var(id), _) if *id == this.each.function.params[this.accumulator.slot].id => {
                (path == this.accumulator.in_param).then(|| this.nothing())
            }
            (ExprKind::Var(id), _) => {
                let (_, whole, inside) = this.meanings.iter().rfind(|(known, ..)| known == id)?.clone();
                this.relays.push(*id);
                this.of(whole, &[&inside[..], path].concat())
            }
            (ExprKind::Field(whole, index), _) => this.of(whole, &[&[*index], path].concat()),
            (ExprKind::Construct(0, fields), [index, path @ ..]) => this.of(fields.get(*index)?, path),
            _ if let Growth::Entries(steps) = this.growth => {
                let (_, [map, added]) =
                    MapSteps::of(end).filter(|(own, _)| *own == steps && path.is_empty())?;
                (this.of(map, &[])? == this.nothing()).then(|| added.clone())
            }
            (ExprKind::Primitive(name @ ("concat" | "format"), parts), []) => {
                let (own, mut parts) = (
                    if this.growth == Growth::Front { parts.len() - 1 } else { 0 },
                    parts.iter().collect::<Vec<_>>(),
                );
                let earlier = this.of(parts.remove(own), &[])?;
                let mut parts: Vec<_> = parts.into_iter().cloned().collect();
                if earlier != this.nothing() {
                    parts.insert(own, earlier);
                }
                Some(if parts.len() == 1 { parts.remove(0) } else { Expr::apply(name, parts, end.ty) })
            }
            _ => None,
        })
    }
}

/// `expr` without the `let`s of those `variables` that it no longer uses, and without idle choices.
pub(super) fn without_unused(expr: Expr, variables: &[VarId]) -> Expr {
    let inner = |expr: Expr| with_stack(|| without_unused(expr, variables));
    let kind = match expr.kind {
        ExprKind::Let(variable, bound, body) => match inner(*body) {
            body if variables.contains(&variable.id) && !body.mentions(|id| id == variable.id) => {
                return body;
            }
            body => ExprKind::Let(variable, bound, Box::new(body)),
        },
        ExprKind::Match(scrutinee, arms) => {
            let mut arms: Vec<_> = arms.into_iter().map(|arm| Arm { body: inner(arm.body), ..arm }).collect();
            let is_idle = |arm: &Arm| {
                let is_own = |id| arm.pattern.variables().iter().any(|variable| variable.id == id);
                arm.body == arms[0].body && arm.guard.iter().all(Expr::is_total) && !arm.body.mentions(is_own)
            };
            if !arms.is_empty() && scrutinee.is_total() && arms.iter().all(is_idle) {
                return arms.swap_remove(0).body;
            }
            ExprKind::Match(scrutinee, arms)
        }
        kind => kind,
    };
    kind.typed(expr.ty)
}
