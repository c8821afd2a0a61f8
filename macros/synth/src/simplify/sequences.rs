//! Traversals, concatenation and formatting, each in one normal form.

use super::Simplifier;
use super::indexing::indexed_list;
use crate::core_lang::{Arm, Expr, ExprKind, Literal, Pattern, Traversal, Type, TypeId, Types, Variable};

impl Simplifier<'_> {
    /// `list` is simplified already, and the body is not.
    pub(super) fn traversal(
        &mut self,
        kind: Traversal,
        list: Expr,
        item: &Variable,
        body: &Expr,
        ty: TypeId,
    ) -> Expr {
        if let Some(indexed) = indexed_list(&list)
            .filter(|_| matches!(kind, Traversal::FilterMap | Traversal::FlatMap | Traversal::FindMap))
            && let Some(direct) = self.over_items(kind, indexed, item, body, ty)
        {
            return direct;
        }
        let nothing = match kind {
            Traversal::FilterMap | Traversal::FindMap => Some(Expr::tag(0, body.ty)),
            Traversal::FlatMap => Some(ExprKind::List(Vec::new()).typed(body.ty)),
            _ => None,
        };
        let list = match nothing {
            None => list,
            Some(nothing) => match fusable(list, kind == Traversal::FindMap) {
                Err(list) => list,
                Ok((source, first_item, first_body)) => {
                    let some =
                        Pattern::Construct(1, vec![Pattern::Bind(item.clone(), Box::new(Pattern::Any))]);
                    let arms =
                        [Arm::plain(some, None, body.clone()), Arm::plain(Pattern::Any, None, nothing)];
                    let fused = self.case(first_body, &arms, body.ty);
                    return ExprKind::Traverse(kind, Box::new(source), first_item, Box::new(fused)).typed(ty);
                }
            },
        };
        let (item, body) = self.scoped(|this| (this.rename(item), this.expr(body)));
        match (&body.kind, kind) {
            (ExprKind::Construct(1, content), Traversal::FilterMap)
                if content[0].kind == ExprKind::Var(item.id) =>
            {
                list
            }
            _ => ExprKind::Traverse(kind, Box::new(list), item, Box::new(body)).typed(ty),
        }
    }

    pub(super) fn primitive(&mut self, name: &'static str, mut operands: Vec<Expr>, ty: TypeId) -> Expr {
        match (name, &operands[..]) {
            ("concat", [_, _]) => {
                let (right, left) = (operands.remove(1), operands.remove(0));
                concat(left, right)
            }
            ("index" | "slice_from" | "text_slice" | "text_slice_from", _) => {
                self.named_part(Expr::apply(name, operands, ty))
            }
            (
                "collect_map" | "collect_as_listed",
                [Expr { kind: ExprKind::Primitive("concat", parts), .. }],
            ) if let ExprKind::Primitive("entries" | "sorted_entries" | "entries_as_listed", map) =
                &parts[0].kind
                && let ExprKind::Primitive(inner, pairs) = &map[0].kind
                && *inner == name =>
            {
                Expr::apply(name, [concat(pairs[0].clone(), parts[1].clone())], ty)
            }
            ("format", _) => format(operands),
            ("join", [Expr { kind: ExprKind::List(items), .. }, separator])
                if separator.as_text().is_some() =>
            {
                format(items.iter().flat_map(|item| [separator.clone(), item.clone()]).skip(1).collect())
            }
            ("join", [list, separator]) if separator.as_text() == Some("") => match frame(list) {
                Some(frame) => Expr::apply("join_framed", [operands, frame.into()].concat(), ty),
                None => self.by_chars(list).unwrap_or_else(|| Expr::apply(name, operands, ty)),
            },
            ("slice", [list, _, Expr { kind: ExprKind::Primitive("len", of), .. }]) if of[0] == *list => {
                operands.pop();
                self.primitive("slice_from", operands, ty)
            }
            ("first", [_]) => match fusable(operands.remove(0), true) {
                Ok((list, item, body)) => {
                    ExprKind::Traverse(Traversal::FindMap, Box::new(list), item, Box::new(body)).typed(ty)
                }
                Err(list) => Expr::apply(name, [list], ty),
            },
            _ => Expr::apply(name, operands, ty),
        }
    }

    /// Text that is written `char` by `char`, as an escape is, has no separator to be cut at. As a
    /// `flat_map` it is cut where its pieces fit.
    fn by_chars(&self, texts: &Expr) -> Option<Expr> {
        let ExprKind::Traverse(Traversal::FilterMap, source, item, body) = &texts.kind else { return None };
        let is_plain =
            body.tails().iter().all(|end| matches!(end.kind, ExprKind::Construct(..) | ExprKind::Panic(_)));
        if self.types[item.ty] != Type::Char || !is_plain || body.has_written_hole() {
            return None;
        }
        let body = body.clone().map_tails(source.ty, &mut |end| match end.children().first() {
            Some(&text) => chars(text.clone(), item.ty, source.ty),
            None => ExprKind::List(Vec::new()).typed(source.ty),
        });
        let letters = ExprKind::Traverse(Traversal::FlatMap, source.clone(), item.clone(), Box::new(body));
        Some(Expr::apply("from_chars", [letters.typed(source.ty)], Types::TEXT))
    }
}

/// The `char`s of a text, as a list whose shape shows.
fn chars(text: Expr, letter: TypeId, ty: TypeId) -> Expr {
    text.map_tails(ty, &mut |text| match text.kind {
        ExprKind::Literal(Literal::Text(text)) => {
            ExprKind::List(text.chars().map(|c| Expr::int(u32::from(c).into(), letter)).collect()).typed(ty)
        }
        ExprKind::Primitive("show", shown) if shown[0].ty == letter => ExprKind::List(shown).typed(ty),
        ExprKind::Primitive("format", parts) => parts
            .into_iter()
            .rfold(ExprKind::List(Vec::new()).typed(ty), |rest, part| concat(chars(part, letter, ty), rest)),
        _ => Expr::apply("chars", [text], ty),
    })
}

/// The parts of a `FilterMap` whose body can run as part of the next step, or else the list again.
fn fusable(list: Expr, next_stops_early: bool) -> Result<(Expr, Variable, Expr), Expr> {
    let is_filter_map = |list: &Expr| matches!(list.kind, ExprKind::Traverse(Traversal::FilterMap, ..));
    match list.kind {
        ExprKind::Lazy(inner) if next_stops_early && is_filter_map(&inner) => {
            let (source, item, body) = fusable(*inner, false)?;
            let (ty, is_traversal) = (source.ty, matches!(source.kind, ExprKind::Traverse(..)));
            Ok((if is_traversal { ExprKind::Lazy(Box::new(source)).typed(ty) } else { source }, item, body))
        }
        ExprKind::Traverse(Traversal::FilterMap, source, item, body)
            if !next_stops_early || body.is_total() =>
        {
            Ok((*source, item, *body))
        }
        _ => Err(list),
    }
}

/// Nested to the right, with literal lists merged.
fn concat(left: Expr, right: Expr) -> Expr {
    let ty = left.ty;
    let pair = |left: Expr, right: Expr| Expr::apply("concat", [left, right], ty);
    // With the recursive call in each arm, an arm that adds nothing shows as one.
    let is_choice = |part: &Expr| {
        matches!(part.kind, ExprKind::Match(..))
            && !part.has_written_hole()
            && part.tails().iter().all(|end| matches!(end.kind, ExprKind::List(_) | ExprKind::Panic(_)))
    };
    let is_call = |part: &Expr| matches!(&part.kind, ExprKind::Call(_, arguments) if arguments.iter().all(Expr::is_cheap));
    if is_choice(&left) && is_call(&right) {
        return left.map_tails(ty, &mut |end| concat(end, right.clone()));
    } else if is_call(&left) && is_choice(&right) {
        return right.map_tails(ty, &mut |end| concat(left.clone(), end));
    }
    match (left.kind, right.kind) {
        (ExprKind::List(items), other) | (other, ExprKind::List(items)) if items.is_empty() => {
            other.typed(ty)
        }
        (ExprKind::List(front), ExprKind::List(back)) => ExprKind::List([front, back].concat()).typed(ty),
        (ExprKind::Primitive("concat", mut parts), right) => {
            let middle = parts.remove(1);
            concat(parts.remove(0), synbit_runtime::with_stack(|| concat(middle, right.typed(ty))))
        }
        (front @ ExprKind::List(_), ExprKind::Primitive("concat", mut parts))
            if matches!(parts[0].kind, ExprKind::List(_)) =>
        {
            let rest = parts.remove(1);
            pair(concat(front.typed(ty), parts.remove(0)), rest)
        }
        (left, right) => pair(left.typed(ty), right.typed(ty)),
    }
}

/// Flat, with neighbouring literals merged.
fn format(operands: Vec<Expr>) -> Expr {
    let flat = operands.into_iter().flat_map(|operand| match operand.kind {
        ExprKind::Primitive("format", parts) => parts,
        _ => vec![operand],
    });
    let mut parts: Vec<Expr> = Vec::new();
    for part in flat.filter(|part| part.as_text() != Some("")) {
        match parts
            .last()
            .and_then(Expr::as_text)
            .zip(part.as_text())
            .map(|(before, text)| Expr::text(&[before, text].concat()))
        {
            Some(merged) => parts.splice(parts.len() - 1.., [merged]).for_each(drop),
            None => parts.push(part),
        }
    }
    match parts.len() {
        0 => Expr::text(""),
        1 => parts.remove(0),
        _ => Expr::apply("format", parts, Types::TEXT),
    }
}

/// The literals that every item of a traversal starts and ends with, unless both are empty.
fn frame(list: &Expr) -> Option<[Expr; 2]> {
    let ExprKind::Traverse(Traversal::FilterMap, _, _, body) = &list.kind else { return None };
    let edges = |text: &'_ Expr| {
        let parts = if let ExprKind::Primitive("format", parts) = &text.kind {
            &parts[..]
        } else {
            std::slice::from_ref(text)
        };
        [parts.first(), parts.last()].map(|part| part.and_then(Expr::as_text).unwrap_or("").to_owned())
    };
    let [start, end] =
        body.yielded().map(edges).reduce(|[mut start, mut end], [other_start, other_end]| {
            while !other_start.starts_with(&start) {
                start.pop();
            }
            while !other_end.ends_with(&end) {
                end.remove(0);
            }
            [start, end]
        })?;
    (!start.is_empty() || !end.is_empty()).then(|| [Expr::text(&start), Expr::text(&end)])
}
