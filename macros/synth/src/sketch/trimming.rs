//! Steps of trimming that only make sense together: both ends of a quoted value, and the pieces of a split.

use synbit_runtime::primitives::{
    CHARS, FROM_CHARS, Primitive, REV, SPLIT, SPLIT_SPACED, TRIM_END_MATCHES, TRIM_MATCHES,
    TRIM_START_MATCHES, TRIMMED_BY_CHARS,
};
use synbit_runtime::program as rt;

use super::Sketch;
use crate::core_lang::{Expr, ExprKind, Types, Variable};

impl<'a> Sketch<'_, 'a> {
    /// `apply`, as one step if it is the second of two such trims.
    pub(super) fn aware_of_quotes(&self, apply: rt::Apply<'a>) -> rt::Apply<'a> {
        let Some(text) = trimmed_by_chars(&apply).filter(|_| !self.frame.plain) else {
            return self.trimming_both_ends(apply);
        };
        let operands = self.arena.alloc([rt::Expr::Lift(rt::Lifted::Apply(self.arena.alloc(apply))), text]);
        rt::Apply { primitive: &TRIMMED_BY_CHARS, operands, operand_types: &[Types::TEXT; 2], ..apply }
    }

    /// The `list` of a traversal, which knows if it is a split whose pieces `body` reads only once they are trimmed.
    pub(super) fn aware_of_spaces(&self, list: rt::Expr<'a>, item: &Variable, body: &Expr) -> rt::Expr<'a> {
        let rt::Expr::Lift(rt::Lifted::Apply(split)) = list else { return list };
        let (mut uses, mut trims) = (0, 0);
        if is(split, &SPLIT) {
            body.each(|expr| match &expr.kind {
                ExprKind::Var(id) => uses += usize::from(*id == item.id),
                ExprKind::Primitive("trim" | "trim_start", text) => {
                    trims += usize::from(text[0].kind == ExprKind::Var(item.id))
                }
                _ => {}
            });
        }
        let spaced = || {
            rt::Expr::Lift(rt::Lifted::Apply(
                self.arena.alloc(rt::Apply { primitive: &SPLIT_SPACED, ..*split }),
            ))
        };
        if uses > 0 && uses == trims { spaced() } else { list }
    }

    fn trimming_both_ends(&self, outer: rt::Apply<'a>) -> rt::Apply<'a> {
        let &[rt::Expr::Lift(rt::Lifted::Apply(inner)), rt::Expr::Constant(pattern)] = outer.operands else {
            return outer;
        };
        let [start, end] = if is(inner, &TRIM_START_MATCHES) { [inner, &outer] } else { [&outer, inner] };
        let is_pair = is(start, &TRIM_START_MATCHES) && is(end, &TRIM_END_MATCHES);
        // A longer pattern can overlap itself, and then the order of the two matters.
        let is_one_letter = !matches!(pattern, rt::Constant::Text(text) if text.chars().count() != 1);
        if !is_pair
            || !is_one_letter
            || !matches!(inner.operands[1], rt::Expr::Constant(own) if own == pattern)
        {
            return outer;
        }
        rt::Apply {
            primitive: &TRIM_MATCHES,
            fresh: self.arena.alloc([start.fresh[0], end.fresh[1]]),
            ..*inner
        }
    }
}

fn is(apply: &rt::Apply<'_>, primitive: &Primitive) -> bool {
    std::ptr::eq(apply.primitive, primitive)
}

/// The text, if `apply` is what `trim_matches` with a closure makes of it.
fn trimmed_by_chars<'a>(apply: &rt::Apply<'a>) -> Option<rt::Expr<'a>> {
    // From the outside in; `None` is a `skip_while`.
    let steps = [Some(&REV), None, Some(&REV), Some(&CHARS), Some(&FROM_CHARS), None, Some(&CHARS)];
    let outermost = *apply.operands.first().filter(|_| is(apply, &FROM_CHARS))?;
    steps.into_iter().try_fold(outermost, |term, step| match (term, step) {
        (rt::Expr::Lift(rt::Lifted::Apply(inner)), Some(primitive)) if is(inner, primitive) => {
            Some(inner.operands[0])
        }
        (rt::Expr::Lift(rt::Lifted::Traverse(inner)), None) if inner.kind() == rt::Traversal::SkipWhile => {
            Some(inner.list)
        }
        _ => None,
    })
}
