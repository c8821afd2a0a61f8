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

    /// A position from `find` at which a text is only sliced is a `split_once`.
    pub(super) fn halves(&mut self, scrutinee: &Expr, arms: &[Arm], ty: TypeId) -> Option<Expr> {
        let ExprKind::Primitive(name @ ("text_find" | "text_rfind"), operands) = &scrutinee.kind else {
            return None;
        };
        let ([text, pattern], [a, b]) = (&operands[..], arms) else { return None };
        let (found, other) = if matches!(a.pattern, Pattern::Construct(1, _)) { (a, b) } else { (b, a) };
        let Pattern::Construct(1, content) = &found.pattern else { return None };
        let is_plain = text.is_place()
            && pattern.is_trivial()
            && a.guard.is_none()
            && b.guard.is_none()
            && self.may_grow();
        let position = match (&content[0], &other.pattern) {
            (Pattern::Bind(position, inner), Pattern::Construct(0, _) | Pattern::Any)
                if is_plain && **inner == Pattern::Any =>
            {
                position
            }
            _ => return None,
        };
        let cut = (0..self.types.all().len() as u32)
            .map(TypeId)
            .find(|&id| self.types.name(id) == "Option<(String, String)>")?;
        let (before, after) = (self.variable("before", Types::TEXT), self.variable("after", Types::TEXT));
        let literal = pattern.literal_text(self.types);
        let depth = self.parts.len();
        let (position, body) =
            self.scoped(|this| {
                let position = this.rename(position);
                let from = |start: Expr| Expr::apply("text_slice_from", [text.clone(), start], Types::TEXT);
                let lens = literal.iter().map(|literal| Expr::int(literal.len() as i128, Types::USIZE));
                let lens = lens.chain([Expr::apply("text_len", [pattern.clone()], Types::USIZE)]);
                this.parts.extend(lens.map(|len| {
                    (from(Expr::apply("add", [position.expr(), len], Types::USIZE)), after.expr())
                }));
                let rest = literal
                    .as_deref()
                    .map(|literal| Expr::apply("format", [Expr::text(literal), after.expr()], Types::TEXT));
                this.parts.extend(rest.map(|rest| (from(position.expr()), rest)));
                let front = Expr::apply(
                    "text_slice",
                    [text.clone(), Expr::int(0, Types::USIZE), position.expr()],
                    Types::TEXT,
                );
                this.parts.push((front, before.expr()));
                (position, this.expr(&found.body))
            });
        self.parts.truncate(depth);
        (!body.mentions(|id| id == position.id)).then(|| {
            let pair = Pattern::Construct(
                0,
                [before, after].map(|half| Pattern::Bind(half, Box::new(Pattern::Any))).into(),
            );
            let arms = vec![
                Arm::plain(Pattern::Construct(1, vec![pair]), None, body),
                Arm::plain(Pattern::Construct(0, Vec::new()), None, self.expr(&other.body)),
            ];
            let split = Expr::apply(
                if *name == "text_find" { "split_once" } else { "rsplit_once" },
                operands.clone(),
                cut,
            );
            ExprKind::Match(Box::new(split), arms).typed(ty)
        })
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
