//! Types for the evaluator, and their zeros.

use synbit_runtime::{Arena, program as rt};

use crate::core_lang::{Expr, ExprKind, Literal, Type, TypeId, Types};

pub fn runtime_types<'a>(types: &Types, arena: &'a Arena) -> &'a [rt::Type<'a>] {
    let tags = zero_tags(types);
    arena.alloc_slice_fill_iter(types.all().iter().zip(tags).map(|(ty, tag)| match (ty, tag) {
        (Type::Int(int), _) => rt::Type::Int(*int),
        (Type::Float(float), _) => rt::Type::Float(*float),
        (Type::Char, _) => rt::Type::Char,
        (Type::Text, _) => rt::Type::Text,
        (Type::List(item), _) => rt::Type::List(*item),
        (Type::Data(data), Some(tag)) => {
            let variants = data.variants.iter().map(|variant| {
                let fields = variant.fields.iter().map(|field| (arena.alloc_str(&field.name), field.ty));
                rt::Variant(arena.alloc_str(&variant.name), arena.alloc_slice_fill_iter(fields))
            });
            rt::Type::Data(data.kind, tag, arena.alloc_slice_fill_iter(variants))
        }
        (Type::Data(data), None) => rt::Type::Opaque(arena.alloc_str(&data.name)),
        (Type::Opaque(name) | Type::Parameter(name), _) => rt::Type::Opaque(arena.alloc_str(name)),
    }))
}

/// For each type, the tag of its zero: the first variant that does not contain its own type.
/// A type with no finite value has none.
fn zero_tags(types: &Types) -> Vec<Option<u32>> {
    let mut tags: Vec<_> = types.all().iter().map(|ty| (!matches!(ty, Type::Data(_))).then_some(0)).collect();
    // Later variants are looked at only when no first one can be settled.
    let mut reach = 1;
    loop {
        let settle = |tags: &[Option<u32>], index: usize| {
            let mut variants = types.variants(TypeId(index as u32)).iter().take(reach);
            variants
                .position(|variant| variant.fields.iter().all(|field| tags[field.ty.0 as usize].is_some()))
        };
        let mut has_progressed = false;
        for index in 0..tags.len() {
            if let (None, Some(tag)) = (tags[index], settle(&tags, index)) {
                tags[index] = Some(tag as u32);
                has_progressed = true;
                if reach > 1 {
                    break;
                }
            }
        }
        reach = match (has_progressed, reach) {
            (true, _) => 1,
            (false, 1) => usize::MAX,
            (false, _) => return tags,
        };
    }
}

/// The zero of a type, unless it has an opaque part.
pub fn zero(program_types: &[rt::Type<'_>], ty: TypeId) -> Option<Expr> {
    let kind = match program_types[ty.0 as usize] {
        rt::Type::Int(_) | rt::Type::Char => ExprKind::Literal(Literal::Int(0)),
        rt::Type::Float(_) => ExprKind::Literal(Literal::Float(0.0)),
        rt::Type::Text => ExprKind::Literal(Literal::Text(String::new())),
        rt::Type::List(_) => ExprKind::List(Vec::new()),
        rt::Type::Data(_, tag, _) => return blank(program_types, ty, tag),
        rt::Type::Opaque(_) => return None,
    };
    Some(kind.typed(ty))
}

/// The constructor with this tag, and zeros for its fields.
pub fn blank(program_types: &[rt::Type<'_>], ty: TypeId, tag: u32) -> Option<Expr> {
    let fields = program_types[ty.0 as usize].fields(tag).iter().map(|field| zero(program_types, field.1));
    Some(ExprKind::Construct(tag, fields.collect::<Option<_>>()?).typed(ty))
}
