//! Paths into a JSON document repeat their first steps, as `v["a"]["kind"]` and `v["a"]["size"]` do. Within the arm
//! that has found a member, a second look for it becomes that member, so `put` edits one copy of it.

use synbit_runtime::with_stack;

use crate::core_lang::{Arm, Expr, ExprKind, Pattern, TypeId, Types, VarId, Variable};

pub fn remove(body: &mut Expr, types: &Types) {
    let mut has_hole = |expr: &Expr| matches!(&expr.kind, ExprKind::Match(_, arms) if arms.iter().any(Arm::has_written_hole));
    if (0..types.all().len() as u32).any(|id| is_document(TypeId(id), types)) && !body.any(&mut has_hole) {
        Walk { types, found: Vec::new(), renamed: Vec::new() }.visit(body);
    }
}

/// Whether it is the `Value` of `serde_json`.
fn is_document(ty: TypeId, types: &Types) -> bool {
    types.name(ty) == "Value" && types.variants(ty).first().is_some_and(|first| first.name == "Absent")
}

struct Walk<'t> {
    types: &'t Types,
    /// Each scrutinee around this point, with the tag of its arm and the variable for its content.
    found: Vec<(Expr, u32, Variable)>,
    renamed: Vec<(VarId, Variable)>,
}

fn variable(pattern: &Pattern) -> Option<&Variable> {
    if let Pattern::Bind(variable, inner) = pattern {
        (**inner == Pattern::Any).then_some(variable)
    } else {
        None
    }
}

impl Walk<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Var(id) if let Some((_, first)) = self.renamed.iter().find(|(own, _)| own == id) => {
                *id = first.id
            }
            ExprKind::Match(scrutinee, arms) => {
                self.visit(scrutinee);
                if let Some(decided) = self.decided(scrutinee, arms, expr.ty) {
                    *expr = decided;
                    return with_stack(|| self.visit(expr));
                }
                arms.iter_mut().for_each(|arm| with_stack(|| self.visit_arm(scrutinee, arm)));
            }
            _ => expr.parts_mut(true).into_iter().for_each(|child| with_stack(|| self.visit(child))),
        }
    }

    fn visit_arm(&mut self, scrutinee: &Expr, arm: &mut Arm) {
        let depth = self.found.len();
        if let Pattern::Construct(tag, fields) = &arm.pattern
            && let [content] = &fields[..]
            && let Some(content) = variable(content)
            && [scrutinee.ty, content.ty].iter().any(|&ty| is_document(ty, self.types))
        {
            self.found.push((scrutinee.clone(), *tag, content.clone()));
        }
        arm.guard.iter_mut().chain([&mut arm.body]).for_each(|part| self.visit(part));
        self.found.truncate(depth);
    }

    /// The `match` as one on the content, if its constructor is known.
    fn decided(&mut self, scrutinee: &Expr, arms: &[Arm], ty: TypeId) -> Option<Expr> {
        let (_, tag, content) = self.found.iter().find(|(known, ..)| known == scrutinee)?;
        let possible =
            arms.iter().filter(|arm| !matches!(arm.pattern, Pattern::Construct(other, _) if other != *tag));
        let narrowed = |arm: &Arm| match &arm.pattern {
            Pattern::Construct(_, fields) => Some(Arm { pattern: fields.first()?.clone(), ..arm.clone() }),
            Pattern::Any => Some(arm.clone()),
            _ => None,
        };
        let mut arms = possible.map(narrowed).collect::<Option<Vec<_>>>()?;
        let first = arms.first()?;
        if first.guard.is_some() || first.pattern != Pattern::Any && variable(&first.pattern).is_none() {
            return Some(ExprKind::Match(Box::new(content.expr()), arms).typed(ty));
        }
        self.renamed.extend(variable(&first.pattern).map(|own| (own.id, content.clone())));
        Some(arms.swap_remove(0).body)
    }
}
