//! Values as the search handles them: as constants, as text, and by where they differ.

use synbit_runtime::program::Step;
use synbit_runtime::value::Value;

use crate::core_lang::{Expr, ExprKind, Literal, Type, TypeId, Types, VarId};
use crate::print;
use crate::stand_ins::Token;
use crate::task::Task;

/// The parts directly inside a value, each with its step and its type.
pub fn parts<'v>(value: Value<'v>, ty: TypeId, types: &Types) -> Vec<(Step, Value<'v>, TypeId)> {
    match (&types[ty], value.data()) {
        (Type::List(item), _) => {
            (0..).zip(value.iter()).map(|(index, part)| (Step::Item(index), part, *item)).collect()
        }
        (Type::Data(data), Some((tag, fields))) => {
            let typed = fields.iter().zip(&data.variants[tag as usize].fields);
            (0..)
                .zip(typed)
                .map(|(index, (part, field))| (Step::Field(tag, index), *part, field.ty))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Visits the value and every part of it, outermost first.
pub fn each_part<'v>(value: Value<'v>, ty: TypeId, types: &Types, mut visit: impl FnMut(Value<'v>, TypeId)) {
    let mut pending = vec![(value, ty)];
    while let Some((value, ty)) = pending.pop() {
        visit(value.settled(), ty);
        pending.extend(parts(value, ty, types).into_iter().rev().map(|(_, part, ty)| (part, ty)));
    }
}

pub fn size(value: Value<'_>) -> usize {
    let (mut size, mut pending) = (0, vec![value]);
    while let Some(value) = pending.pop() {
        size += 1 + value.text().len();
        pending.extend(value.fields());
        if value.is_list() {
            pending.extend(value.iter());
        }
    }
    size
}

/// The constant with this value. A type parameter has none, since the lens serves every type.
pub fn constant(value: Value<'_>, ty: TypeId, types: &Types) -> Option<Expr> {
    let mut room = 256;
    let expr = abridged(value, ty, types, &mut room);
    (!expr.mentions(|_| true)).then_some(expr)
}

/// The value as Rust, cut short if it is long.
pub fn show(value: Value<'_>, ty: TypeId, task: &Task) -> String {
    print::brief(&abridged(value, ty, &task.types, &mut 24), task, &[])
}

/// A variable that is not in scope, and so prints as `..`, stands for what is left out.
fn abridged(value: Value<'_>, ty: TypeId, types: &Types, room: &mut usize) -> Expr {
    let mut inside = |fit: usize| {
        parts(value, ty, types)
            .into_iter()
            .take(fit)
            .map(|(_, part, ty)| {
                *room = room.saturating_sub(1);
                if *room == 0 { ExprKind::Var(VarId(0)).typed(ty) } else { abridged(part, ty, types, room) }
            })
            .collect::<Vec<_>>()
    };
    let kind = match (value.settled(), &types[ty]) {
        (_, Type::Parameter(_)) | (Value::Absent(_), _) => ExprKind::Var(VarId(0)),
        (Value::Int(number), _) => ExprKind::Literal(Literal::Int(number.0)),
        (Value::Huge(number), _) => ExprKind::Literal(Literal::Huge(number.0)),
        (Value::Float(number), _) => ExprKind::Literal(Literal::Float(number)),
        (Value::Text(text), _) => ExprKind::Literal(Literal::Text(text.into())),
        (Value::Opaque(token), _) => match token.as_any().downcast_ref() {
            Some(Token(index)) => ExprKind::Literal(Literal::Opaque(*index)),
            None => ExprKind::Var(VarId(0)),
        },
        (Value::Data(tag, _), _) => ExprKind::Construct(tag, inside(usize::MAX)),
        _ => {
            let mut items = inside(257);
            let gap = items.iter().position(|item| matches!(item.kind, ExprKind::Var(_)));
            items.truncate(gap.map_or(usize::MAX, |gap| gap + 1));
            ExprKind::List(items)
        }
    };
    kind.typed(ty)
}

/// The first place where two values differ.
pub struct Difference {
    /// As in `view[1].age`.
    pub place: String,
    /// What each of the two has there, as Rust.
    pub sides: [String; 2],
}

pub fn difference(root: &str, mut pair: [Value<'_>; 2], mut ty: TypeId, task: &Task) -> Difference {
    let mut place = String::from(root);
    let sides = loop {
        let [these, those] = pair.map(|value| parts(value, ty, &task.types));
        let is_comparable = pair[0].data().map(|data| data.0) == pair[1].data().map(|data| data.0);
        let paired = these.len().min(those.len());
        match (these.iter().zip(&those).find(|(a, b)| is_comparable && !a.1.equals(b.1)), task.types.item(ty))
        {
            (Some((&(step, this, part_type), &(_, that, _))), _) => {
                place += &match step {
                    Step::Field(tag, index) => {
                        format!(".{}", task.types.variants(ty)[tag as usize].fields[index as usize].name)
                    }
                    _ => format!("[{}]", these.iter().take_while(|part| part.0 != step).count()),
                };
                (pair, ty) = ([this, that], part_type);
            }
            (None, Some(item_type)) if paired > 0 => {
                place += &format!("[{paired}]");
                let quoted = |item| format!("`{}`", show(item, item_type, task));
                break pair.map(|list| list.item(paired).map_or("missing".into(), quoted));
            }
            _ if task.types[ty] == Type::Text => break around_difference(pair.map(Value::text)),
            _ => break pair.map(|value| format!("`{}`", show(value, ty, task))),
        }
    };
    Difference { place, sides }
}

fn around_difference(texts: [&str; 2]) -> [String; 2] {
    const BEFORE: usize = 20;
    const SHOWN: usize = 60;
    let skipped =
        texts[0].chars().zip(texts[1].chars()).take_while(|(a, b)| a == b).count().saturating_sub(BEFORE);
    texts.map(|text| {
        let part: String = text.chars().skip(skipped).take(SHOWN).collect();
        let dots = |is_cut: bool| if is_cut { ".." } else { "" };
        format!("`{}{part:?}{}`", dots(skipped > 0), dots(text.chars().count() > skipped + SHOWN))
    })
}
