//! Guesses what compiled helpers give in the examples, where their results steer the function and are not shown. A
//! generated test then tries the examples on the real helpers.

use std::collections::BTreeSet;

use synbit_runtime::value::Value;
use synbit_runtime::{Arena, with_stack};

use crate::core_lang::{Expr, ExprKind, Literal, Pattern, Type, TypeId, Types};
use crate::stand_ins::{Guesses, PENDING, Token};

/// How many combinations of results are tried.
const MOST_TRIES: usize = 1500;
/// How many results one call may have.
const MOST_RESULTS: usize = 24;

/// The values that the function and its examples have at hand, with their types.
#[derive(Default)]
pub struct Pool<'a>(Vec<(TypeId, Value<'a>)>);

impl<'a> Pool<'a> {
    pub fn add_literals(&mut self, body: &Expr, arena: &'a Arena) {
        let value = |literal: &Literal| match literal {
            Literal::Int(number) => Value::from_int(*number),
            Literal::Huge(number) => Value::from_u128(*number),
            Literal::Float(number) => Value::Float(*number),
            Literal::Text(text) => Value::Text(arena.alloc_str(text)),
            Literal::Opaque(index) => Value::Opaque(arena.alloc(Token(*index))),
        };
        body.each(|expr| match &expr.kind {
            ExprKind::Literal(literal) => self.0.push((expr.ty, value(literal))),
            ExprKind::Match(scrutinee, arms) => {
                self.0.extend(arms.iter().filter_map(|arm| match &arm.pattern {
                    Pattern::Literal(literal) => Some((scrutinee.ty, value(literal))),
                    _ => None,
                }))
            }
            _ => {}
        });
    }

    pub fn add_parts(&mut self, value: Value<'a>, ty: TypeId, types: &Types) {
        self.0.push((ty, value));
        let variant = value.data().and_then(|(tag, _)| types.variants(ty).get(tag as usize));
        let fields = variant.into_iter().flat_map(|variant| &variant.fields).map(|field| field.ty);
        let parts = value
            .fields()
            .iter()
            .copied()
            .zip(fields)
            .chain(value.iter().zip(types.item(ty).into_iter().cycle()));
        with_stack(|| parts.for_each(|(part, ty)| self.add_parts(part, ty, types)));
    }

    /// The results to try for a call of the type `ty`. There is at least one.
    pub fn results(&self, ty: TypeId, types: &Types, arena: &'a Arena, depth: usize) -> Vec<Value<'a>> {
        let mut found: Vec<_> =
            self.0.iter().filter(|(own, _)| *own == ty).map(|(_, value)| *value).collect();
        match &types[ty] {
            Type::Int(int) => {
                let near = found
                    .iter()
                    .filter_map(|value| value.int())
                    .flat_map(|number| [number.saturating_add(1), number.saturating_sub(1)]);
                found.extend(
                    (0..8)
                        .chain(near)
                        .filter(|number| int.holds(*number))
                        .map(Value::from_int)
                        .collect::<Vec<_>>(),
                );
            }
            Type::Float(_) => found.extend([0.0, 1.0, 2.0, 3.0].map(Value::Float)),
            Type::Char => found.extend(['a', 'b', 'c', 'd'].map(Value::from_char)),
            Type::Text => found.extend(["", "a", "b", "c"].map(Value::Text)),
            Type::List(_) => found.push(Value::EMPTY),
            Type::Data(data) if depth > 0 => {
                for (tag, variant) in (0..).zip(&data.variants) {
                    let fields: Vec<_> = variant
                        .fields
                        .iter()
                        .map(|field| self.results(field.ty, types, arena, depth - 1))
                        .collect();
                    let nth = |index: usize| {
                        Value::Data(
                            tag,
                            arena.alloc_slice_fill_iter(fields.iter().map(|own| own[index % own.len()])),
                        )
                    };
                    found.extend((0..fields.iter().map(Vec::len).max().unwrap_or(1)).map(nth));
                }
            }
            _ => found.push(Value::Opaque(&usize::MAX)),
        }
        let mut results: Vec<Value<'a>> = Vec::new();
        for value in found {
            if results.len() < MOST_RESULTS && results.iter().all(|known| !known.equals(value)) {
                results.push(value);
            }
        }
        results.extend(results.is_empty().then_some(Value::NONE));
        results
    }
}

/// How far `view` is from the `wanted` one. A result that is not known yet fits any part.
pub fn misfit(view: Value<'_>, wanted: Value<'_>) -> usize {
    match (view.data(), wanted.data()) {
        (Some((PENDING, _)), _) => 0,
        (Some((tag, these)), Some((other, those))) if tag == other => {
            with_stack(|| these.iter().zip(those).map(|(this, that)| misfit(*this, *that)).sum())
        }
        _ if view.is_list() => with_stack(|| {
            let strays =
                view.iter().filter(|&item| wanted.iter().all(|other| misfit(item, other) > 0)).count();
            let missing =
                wanted.iter().filter(|&other| view.iter().all(|item| misfit(item, other) > 0)).count();
            let in_place: usize =
                view.iter().zip(wanted.iter()).map(|(item, other)| misfit(item, other)).sum();
            (view.len() + wanted.len()) * (strays + missing) + view.len().abs_diff(wanted.len()) + in_place
        }),
        _ => usize::from(!view.equals(wanted)),
    }
}

/// Finds results for which `judge` sees no misfit, and among those one with a high second figure. Says whether there
/// are any.
pub fn settle(guesses: &Guesses, judge: &dyn Fn() -> (usize, usize)) -> bool {
    let score = |choices: &[usize]| {
        guesses.choose(choices);
        let (misfit, merit) = judge();
        (misfit, std::cmp::Reverse(merit))
    };
    let mut best = (score(&[]), Vec::new());
    let (mut pending, mut tried) = (BTreeSet::from([best.clone()]), BTreeSet::new());
    while let Some((own, choices)) = pending.pop_first() {
        // Once the examples hold, only better neighbours are followed.
        if best.0.0 == 0 && own > best.0 {
            break;
        }
        for (call, count) in guesses.counts().into_iter().enumerate() {
            for choice in 0..count {
                let mut next = choices.clone();
                next.resize(next.len().max(call + 1), 0);
                next[call] = choice;
                while next.pop_if(|last| *last == 0).is_some() {}
                if tried.len() < MOST_TRIES && tried.insert(next.clone()) {
                    let scored = (score(&next), next);
                    if scored.0 < best.0 {
                        best = scored.clone();
                    } else if best.0.0 == 0 {
                        continue;
                    }
                    pending.insert(scored);
                }
            }
        }
    }
    score(&best.1).0 == 0
}
