//! What the evaluator has to know of a `case` to switch it well, and to tell whether that loses hidden data.

use synbit_runtime::program as rt;

use super::{Binding, Sketch};
use crate::core_lang::{
    Arm, Expr, ExprKind, Function, FunctionId, Pattern, Traversal, Type, TypeId, Types, VarId,
};

impl<'a> Sketch<'_, 'a> {
    /// The `case` as a term. If one of two arms adds a labelled item to a variable that the other passes on, that
    /// arm goes first. So does one whose lookup the other falls back from.
    pub(super) fn with_preferred_arm(
        &mut self,
        mut case: rt::Case<'a>,
        scrutinee: &Expr,
        arms: &[Arm],
    ) -> rt::Expr<'a> {
        if !self.frame.plain && case.order.len() == 2 && arms.len() == 2 && falls_back(scrutinee, arms) {
            let term = self.arena.alloc(rt::Expr::Case(self.arena.alloc(case)));
            return rt::Expr::Lift(rt::Lifted::Wrapped(&rt::PREFERRING, term));
        }
        let passes_on = |arm: &Arm| {
            arm.body
                .tails()
                .iter()
                .filter_map(|end| self.locate(end))
                .any(|own| own.is_chosen && own.path.is_empty())
        };
        let adding = (0..2)
            .filter(|_| case.order.len() == 2 && arms.len() == 2)
            .find(|&index| adds_labelled_item(&arms[index].body) && passes_on(&arms[1 - index]));
        let Some(adding) = adding else { return rt::Expr::Case(self.arena.alloc(case)) };
        case.order = self.arena.alloc([adding as u32, 1 - adding as u32]);
        let term = self.arena.alloc(rt::Expr::Case(self.arena.alloc(case)));
        rt::Expr::Lift(rt::Lifted::Wrapped(&rt::EXTENDING, term))
    }

    pub(super) fn is_in_recursion(&self) -> bool {
        self.instances.get(self.frame.instance).is_some_and(|own| self.graph.is_recursive(own.id))
    }

    /// Whether `body` can call the function that it is in.
    pub(super) fn recurses(&self, body: &Expr) -> bool {
        let Some(own) = self.instances.get(self.frame.instance).filter(|_| !self.frame.plain) else {
            return false;
        };
        self.graph.is_recursive(own.id)
            && body.any(&mut |expr| expr.callee().is_some_and(|callee| self.graph.are_mutual(own.id, callee)))
    }

    /// Whether the arm passes over the first item of a list, or stops before it.
    pub(super) fn hides_first(&self, arm: &Arm, scrutinee: &Expr, recurses: bool) -> bool {
        let counts = if recurses {
            arm.body.callee().is_none()
        } else {
            matches!(arm.pattern, Pattern::List { rest: None, .. })
        };
        if self.frame.plain || !self.is_in_recursion() || counts {
            return false;
        }
        let mut variables = Vec::new();
        scrutinee
            .each(|expr| variables.extend(if let ExprKind::Var(id) = expr.kind { Some(id) } else { None }));
        all_but_rest(&arm.pattern, &mut variables);
        !self.showing.shows(&arm.body, &variables)
    }

    /// The `let` of a variable of the type `ty`, marked if that can be the pieces of a cut.
    pub(super) fn lodging(&self, binding: rt::Expr<'a>, ty: TypeId) -> rt::Expr<'a> {
        let holds_text = |ty| {
            ty == Types::TEXT
                || self
                    .types
                    .variants(ty)
                    .iter()
                    .flat_map(|variant| &variant.fields)
                    .any(|field| field.ty == Types::TEXT)
        };
        match self.types.variants(ty) {
            [none, some]
                if !self.frame.plain
                    && none.fields.is_empty()
                    && some.fields.first().is_some_and(|content| holds_text(content.ty)) =>
            {
                rt::Expr::Lift(rt::Lifted::Wrapped(&rt::LODGING, self.arena.alloc(binding)))
            }
            _ => binding,
        }
    }

    /// The body of `arm`, marked if it is a step of a recursion over a list whose records can move.
    pub(super) fn step(&self, arm: &rt::Arm<'a>) -> rt::Expr<'a> {
        let list = arm
            .tests
            .iter()
            .find(|test| matches!(test.demand, rt::Demand::Length(_) | rt::Demand::MinLength(_)));
        match list.filter(|test| arm.recurses && matches!(test.demand, rt::Demand::MinLength(_))) {
            Some(test) if self.keys.can_move => {
                rt::Expr::Lift(rt::Lifted::Step(&rt::STEP, test.fresh, test.ty, self.arena.alloc(arm.body)))
            }
            _ => arm.body,
        }
    }

    /// The places among `uses` that lie in no other.
    pub(super) fn outermost(&self, uses: &[Binding]) -> &'a [rt::Use<'a>] {
        let is_outermost =
            |used: &&Binding| !self.frame.plain && !uses.iter().any(|other| used.is_inside(other));
        let compiled = |used: &Binding| rt::Use {
            place: self.place(used),
            ty: used.ty(),
            name: self.arena.alloc_str(&used.variable.name),
        };
        self.arena.alloc_slice_copy(&uses.iter().filter(is_outermost).map(compiled).collect::<Vec<_>>())
    }
}

/// Whether the arm for `None` looks into the same data in the same way as the `scrutinee` has.
fn falls_back(scrutinee: &Expr, arms: &[Arm]) -> bool {
    let is_alike = |other: &Expr| match (&scrutinee.kind, &other.kind) {
        (ExprKind::Primitive("lookup", these), ExprKind::Primitive("lookup", those)) => these[0] == those[0],
        (
            ExprKind::Traverse(Traversal::FindMap, this, ..),
            ExprKind::Traverse(Traversal::FindMap, that, ..),
        ) => this == that,
        (ExprKind::Call(this, these), ExprKind::Call(that, those)) => {
            this == that && these.iter().zip(those).any(|(this, that)| this == that && this.is_place())
        }
        _ => false,
    };
    let is_for_none = |arm: &&Arm| !matches!(arm.pattern, Pattern::Construct(1, _));
    arms.iter()
        .filter(is_for_none)
        .any(|arm| arm.body.any(&mut |part| part.ty == scrutinee.ty && is_alike(part)))
}

/// Adds the pattern's variables, but for those that stand for the rest of a list.
fn all_but_rest(pattern: &Pattern, variables: &mut Vec<VarId>) {
    match pattern {
        Pattern::Construct(_, fields) => fields.iter().for_each(|field| all_but_rest(field, variables)),
        Pattern::List { front, back, .. } => {
            variables
                .extend(front.iter().chain(back).flat_map(Pattern::variables).map(|variable| variable.id));
        }
        _ => variables.extend(pattern.variables().iter().map(|variable| variable.id)),
    }
}

/// Whether the function builds something from a list while it carries a state that further conditions can read.
pub(super) fn carries_state(
    id: FunctionId,
    function: &Function,
    compiled: &rt::Expr<'_>,
    types: &Types,
) -> bool {
    let (rt::Expr::Case(_) | rt::Expr::Shared(_, &rt::Expr::Case(_))) = *compiled else { return false };
    let Some(list) = function.params.iter().position(|param| types.item(param.ty).is_some()) else {
        return false;
    };
    let (mut changes_state, mut matches, mut has_guard) = (false, 0, false);
    function.body.each(|expr| match &expr.kind {
        ExprKind::Call(callee, arguments) if *callee == id => {
            let mut others =
                arguments.iter().zip(&function.params).enumerate().filter(|(slot, _)| *slot != list);
            changes_state |= others.any(|(_, (argument, param))| *argument != param.expr());
        }
        ExprKind::Match(_, arms) => {
            matches += 1;
            has_guard |= arms.len() > 2 || arms.iter().any(|arm| arm.guard.is_some());
        }
        _ => {}
    });
    // A count may call for any number of items.
    let is_count = matches!(types[function.body.ty], Type::Int(_));
    changes_state && (matches > 1 || has_guard) && !is_count
}

/// Whether `expr` ends a list or a map with items that a constant tells from others.
fn adds_labelled_item(expr: &Expr) -> bool {
    fn is_labelled(expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Construct(_, parts) => parts.is_empty() || parts.iter().any(is_labelled),
            ExprKind::List(parts) | ExprKind::Primitive("format", parts) => parts.iter().any(is_labelled),
            kind => matches!(kind, ExprKind::Literal(_)),
        }
    }
    match &expr.kind {
        ExprKind::Primitive("concat", operands) => {
            matches!(&operands[..], [_, last @ Expr { kind: ExprKind::List(_), .. }] if is_labelled(last))
        }
        ExprKind::Primitive("collect_map" | "collect_as_listed", operands) => {
            adds_labelled_item(&operands[0])
        }
        _ => false,
    }
}
