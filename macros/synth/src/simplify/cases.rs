//! `match`: on a known constructor it is decided, on another `match` it moves into that one's arms, and
//! on a condition it becomes a guard.

use super::Simplifier;
use crate::core_lang::{Arm, Expr, ExprKind, Literal, Pattern, Type, TypeId, Types, Variable, WrittenHole};
use crate::limits::COPIED_NODES;

/// Whether a pattern matches a value, as far as constructors tell.
#[derive(PartialEq, PartialOrd, Eq, Ord)]
enum Verdict {
    Fails,
    Unknown,
    Matches,
}

impl Simplifier<'_> {
    /// `scrutinee` is simplified already, and the arms are not.
    pub(super) fn case(&mut self, scrutinee: Expr, arms: &[Arm], ty: TypeId) -> Expr {
        if arms.iter().any(Arm::has_written_hole) {
            return self.kept_case(scrutinee, arms.iter(), ty);
        }
        match scrutinee.kind {
            ExprKind::Panic(_) => scrutinee.kind.typed(ty),
            ExprKind::Let(variable, bound, body) => {
                let body = synbit_runtime::with_stack(|| self.case(*body, arms, ty));
                self.release(vec![(variable, *bound)], body)
            }
            ExprKind::Match(_, ref inner)
                if self.may_grow()
                    && !inner.iter().any(Arm::has_written_hole)
                    && (inner.len() == 1 || is_worth_entering(&scrutinee, arms)) =>
            {
                let ExprKind::Match(subject, inner) = scrutinee.kind else { return scrutinee };
                let enter = |arm: Arm| Arm {
                    body: synbit_runtime::with_stack(|| self.case(arm.body, arms, ty)),
                    ..arm
                };
                ExprKind::Match(subject, inner.into_iter().map(enter).collect()).typed(ty)
            }
            ExprKind::Construct(..) => self.known_case(scrutinee, arms, ty),
            _ if let Some(split) = self.halves(&scrutinee, arms, ty) => split,
            _ if let Some(split) = self.head_and_tail(&scrutinee, arms, ty) => split,
            _ => match branches(&scrutinee, arms) {
                Some([then, otherwise]) => self.conditional(scrutinee, then, otherwise, ty),
                None => self.kept_case(scrutinee, arms.iter(), ty),
            },
        }
    }

    fn known_case(&mut self, scrutinee: Expr, arms: &[Arm], ty: TypeId) -> Expr {
        let possible =
            || arms.iter().filter(|arm| verdict(&arm.pattern, &scrutinee, &mut Vec::new()) != Verdict::Fails);
        let decided = |arm: &&Arm| {
            arm.guard.is_none() && verdict(&arm.pattern, &scrutinee, &mut Vec::new()) == Verdict::Matches
        };
        let Some(arm) = possible().next().filter(decided).filter(|_| self.may_grow()) else {
            let possible: Vec<_> = possible().collect();
            return self.narrowed_case(scrutinee, &possible, ty);
        };
        let mut held = Vec::new();
        let name = arm.pattern.variables().first().map_or("value", |variable| &variable.name);
        let (value, mut bindings) = (self.hold(name, scrutinee, &mut held), Vec::new());
        verdict(&arm.pattern, &value, &mut bindings);
        let body = self.bind_all(bindings, &mut |this| this.expr(&arm.body));
        self.release(held, body)
    }

    /// A match on `Some(x)` that is still undecided is one on `x`.
    fn narrowed_case(&mut self, scrutinee: Expr, arms: &[&Arm], ty: TypeId) -> Expr {
        let inner = |arm: &&Arm| match &arm.pattern {
            Pattern::Construct(_, fields) if fields.len() == 1 => {
                Some(Arm { pattern: fields[0].clone(), ..(*arm).clone() })
            }
            Pattern::Any => Some((*arm).clone()),
            _ => None,
        };
        match scrutinee.kind {
            ExprKind::Construct(_, ref fields) if fields.len() == 1 => {
                match arms.iter().map(inner).collect::<Option<Vec<_>>>() {
                    Some(arms) => self.case(fields[0].clone(), &arms, ty),
                    None => self.kept_case(scrutinee, arms.iter().copied(), ty),
                }
            }
            _ => self.kept_case(scrutinee, arms.iter().copied(), ty),
        }
    }

    /// `if condition { then } else { otherwise }`, with the condition in its positive form.
    fn conditional(&mut self, condition: Expr, then: &Expr, otherwise: &Expr, ty: TypeId) -> Expr {
        if let Some(opposite) = self.positive_opposite(&condition) {
            let arms = [(1, otherwise), (0, then)]
                .map(|(tag, body)| Arm::plain(Pattern::Construct(tag, Vec::new()), None, body.clone()));
            return self.case(opposite, &arms, ty);
        }
        let (then, otherwise) = (self.expr(then), self.expr(otherwise));
        let arms =
            vec![Arm::plain(Pattern::Any, Some(condition), then), Arm::plain(Pattern::Any, None, otherwise)];
        ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), arms).typed(ty)
    }

    /// `c` for `!c`, and `a == b` for `a != b`. For an unsigned `n`, `n > 0` is `n != 0`.
    fn positive_opposite(&self, condition: &Expr) -> Option<Expr> {
        let ExprKind::Primitive(name, operands) = &condition.kind else { return None };
        let is_unsigned = matches!(self.types[operands[0].ty], Type::Int(int) if int.min == 0);
        let equal = |right: Expr| Expr::apply("eq", [operands[0].clone(), right], Types::BOOL);
        match (*name, operands.get(1).map(|right| &right.kind)) {
            ("not", _) => Some(operands[0].clone()),
            ("ne", _) => Some(equal(operands[1].clone())),
            ("gt", Some(ExprKind::Literal(Literal::Int(0))))
            | ("ge", Some(ExprKind::Literal(Literal::Int(1))))
                if is_unsigned =>
            {
                Some(equal(Expr::int(0, operands[0].ty)))
            }
            _ => None,
        }
    }

    fn kept_case<'a>(&mut self, scrutinee: Expr, arms: impl Iterator<Item = &'a Arm>, ty: TypeId) -> Expr {
        let arms = arms.map(|arm| {
            let [with, by] =
                [&arm.with, &arm.by].map(|hole| hole.as_ref().map(|hole| self.written_hole(hole)));
            self.scoped(|this| {
                let pattern = this.pattern(&arm.pattern);
                let guard = arm.guard.as_ref().map(|guard| this.expr(guard));
                Arm { pattern, guard, body: this.expr(&arm.body), with, by, is_written: arm.is_written }
            })
        });
        ExprKind::Match(Box::new(scrutinee), arms.collect()).typed(ty)
    }

    fn written_hole(&mut self, hole: &WrittenHole) -> WrittenHole {
        self.scoped(|this| {
            let params = hole.params.iter().map(|param| this.rename(param)).collect();
            WrittenHole { id: hole.id, params, body: this.expr(&hole.body) }
        })
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> Pattern {
        let all = |this: &mut Self, patterns: &[Pattern]| {
            patterns.iter().map(|pattern| this.pattern(pattern)).collect()
        };
        match pattern {
            Pattern::Bind(variable, inner) => {
                Pattern::Bind(self.rename(variable), Box::new(self.pattern(inner)))
            }
            Pattern::Construct(tag, fields) => Pattern::Construct(*tag, all(self, fields)),
            Pattern::List { front, rest, back } => Pattern::List {
                front: all(self, front),
                rest: rest.as_ref().map(|rest| Box::new(self.pattern(rest))),
                back: all(self, back),
            },
            _ => pattern.clone(),
        }
    }
}

/// Whether `arms` are better off at each end of `inner`: some end decides them, and no large arm is copied.
fn is_worth_entering(inner: &Expr, arms: &[Arm]) -> bool {
    let (ends, mut copies) = (inner.tails(), vec![0; arms.len()]);
    for end in ends.iter().filter(|end| !matches!(end.kind, ExprKind::Panic(_))) {
        for (arm, copies) in arms.iter().zip(&mut copies) {
            let verdict = verdict(&arm.pattern, end, &mut Vec::new());
            *copies += usize::from(verdict != Verdict::Fails);
            if verdict == Verdict::Matches && arm.guard.is_none() {
                break;
            }
        }
    }
    let is_affordable = |(arm, &copies): (&Arm, &usize)| {
        copies <= 1 || arm.body.is_trivial() || arm.body.has_at_most(COPIED_NODES / (copies - 1))
    };
    ends.iter().any(|end| matches!(end.kind, ExprKind::Construct(..) | ExprKind::Panic(_)))
        && arms.iter().zip(&copies).all(is_affordable)
}

/// The bodies for `true` and for `false`, if the match is an `if`.
pub(super) fn branches<'a>(scrutinee: &Expr, arms: &'a [Arm]) -> Option<[&'a Expr; 2]> {
    let [first @ Arm { pattern: Pattern::Construct(tag, _), guard: None, .. }, second] = arms else {
        return None;
    };
    let is_if =
        scrutinee.ty == Types::BOOL && second.guard.is_none() && second.pattern.variables().is_empty();
    is_if.then_some(if *tag == 1 { [&first.body, &second.body] } else { [&second.body, &first.body] })
}

fn verdict<'p>(pattern: &'p Pattern, value: &Expr, bindings: &mut Vec<(&'p Variable, Expr)>) -> Verdict {
    match (pattern, &value.kind) {
        (Pattern::Any, _) => Verdict::Matches,
        (Pattern::Bind(variable, inner), _) => {
            bindings.push((variable, value.clone()));
            verdict(inner, value, bindings)
        }
        (Pattern::Construct(tag, _), ExprKind::Construct(found, _)) if tag != found => Verdict::Fails,
        (Pattern::Construct(_, patterns), ExprKind::Construct(_, fields)) => {
            let each = patterns.iter().zip(fields).map(|(pattern, field)| verdict(pattern, field, bindings));
            each.min().unwrap_or(Verdict::Matches)
        }
        _ => Verdict::Unknown,
    }
}
