//! Indexing that only walks a list becomes a pattern or a traversal, which `put` runs in linear time.

use super::Simplifier;
use super::cases::branches;
use crate::core_lang::{Arm, Expr, ExprKind, Literal, Pattern, Traversal, TypeId, Types, Variable};

impl Simplifier<'_> {
    /// The variable that stands for this part of a list, or else the part as it is.
    pub(super) fn named_part(&self, part: Expr) -> Expr {
        self.parts.iter().find(|(known, _)| *known == part).map_or(part, |(_, variable)| variable.clone())
    }

    /// A traversal of `0..list.len()` that only ever reads `list[i]` is one of the list itself.
    pub(super) fn over_items(
        &mut self,
        kind: Traversal,
        list: &Expr,
        index: &Variable,
        body: &Expr,
        ty: TypeId,
    ) -> Option<Expr> {
        let item = self.variable("item", self.types.item(list.ty)?);
        let (index, body) = self.scoped(|this| {
            let index = this.rename(index);
            this.parts.push((Expr::apply("index", [list.clone(), index.expr()], item.ty), item.expr()));
            (index, this.expr(body))
        });
        self.parts.pop();
        let is_direct = !body.mentions(|id| id == index.id);
        is_direct.then(|| ExprKind::Traverse(kind, Box::new(list.clone()), item, Box::new(body)).typed(ty))
    }

    /// A test of `list.is_empty()` or `list.first()` before `list[1..]` is a match on `[first, rest @ ..]`.
    pub(super) fn head_and_tail(&mut self, scrutinee: &Expr, arms: &[Arm], ty: TypeId) -> Option<Expr> {
        let (list, head, empty, otherwise) = emptiness_test(scrutinee, arms)?;
        let slices =
            otherwise.any(&mut |expr| matches!(expr.kind, ExprKind::Primitive("slice" | "slice_from", _)));
        let item = self.types.item(list.ty).filter(|_| slices && list.is_place())?;
        let (first, rest) = (self.variable("first", item), self.variable("rest", list.ty));
        let empty = Arm::plain(
            Pattern::List { front: Vec::new(), rest: None, back: Vec::new() },
            None,
            self.expr(empty),
        );
        for (name, at, variable) in [("index", 0, &first), ("slice_from", 1, &rest)] {
            self.parts.push((
                Expr::apply(name, [list.clone(), Expr::int(at, Types::USIZE)], variable.ty),
                variable.expr(),
            ));
        }
        let (head, body) = self.scoped(|this| (this.pattern(head), this.expr(otherwise)));
        self.parts.truncate(self.parts.len() - 2);
        let head =
            if body.mentions(|id| id == first.id) { Pattern::Bind(first, Box::new(head)) } else { head };
        let rest = Some(Box::new(Pattern::Bind(rest, Box::new(Pattern::Any))));
        let cons = Arm::plain(Pattern::List { front: vec![head], rest, back: Vec::new() }, None, body);
        Some(ExprKind::Match(Box::new(list.clone()), vec![empty, cons]).typed(ty))
    }
}

/// The list that is tested, the pattern for its first item, and the bodies for an empty list and for others.
fn emptiness_test<'e>(
    scrutinee: &'e Expr,
    arms: &'e [Arm],
) -> Option<(&'e Expr, &'e Pattern, &'e Expr, &'e Expr)> {
    let ExprKind::Primitive(name, operands) = &scrutinee.kind else { return None };
    let list = match (*name, &operands[..], arms) {
        ("is_empty", [list], _) => list,
        ("eq", [Expr { kind: ExprKind::Primitive("len", list), .. }, zero], _)
            if zero.kind == ExprKind::Literal(Literal::Int(0)) =>
        {
            &list[0]
        }
        ("first", [list], [a, b]) if a.guard.is_none() && b.guard.is_none() => {
            let (some, none) = if matches!(a.pattern, Pattern::Construct(0, _)) { (b, a) } else { (a, b) };
            let Pattern::Construct(1, content) = &some.pattern else { return None };
            let takes_any = matches!(&content[0], Pattern::Bind(_, inner) if **inner == Pattern::Any);
            return (takes_any && none.pattern.variables().is_empty()).then_some((
                list,
                &content[0],
                &none.body,
                &some.body,
            ));
        }
        _ => return None,
    };
    let [empty, otherwise] = branches(scrutinee, arms)?;
    Some((list, &Pattern::Any, empty, otherwise))
}

/// `list`, if `indices` is `0..list.len()`.
pub(super) fn indexed_list(indices: &Expr) -> Option<&Expr> {
    let ExprKind::Primitive("range", ends) = &indices.kind else { return None };
    let ExprKind::Primitive("len", list) = &ends[1].kind else { return None };
    (ends[0].kind == ExprKind::Literal(Literal::Int(0)) && list[0].is_place()).then_some(&list[0])
}
