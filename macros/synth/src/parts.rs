//! Which optional steps of `put` a finished program calls for.

use std::ptr;

use synbit_runtime::primitives::Shows;
use synbit_runtime::program::{
    Case, Editing, Expr, Filling, Hole, Lifted, Parts, Place, Program, Resize, Rewrite, Step, Traverse, Type,
    Variant,
};
use synbit_runtime::traversals::FILTER_MAP;

pub fn needed_parts(program: &Program<'_>) -> Parts {
    let mut parts = Parts::NONE;
    if program.functions.len() > 1 || program.functions[0].is_recursive {
        parts = parts.calls();
    }
    if program.fillings.iter().any(|filling| matches!(filling, Filling::Seeds(_))) {
        parts = parts.seeds();
    }
    for ty in program.types {
        let has_fields = |variant: &&Variant<'_>| !variant.1.is_empty();
        parts = match ty {
            Type::Opaque(_) => parts.opaque_types(),
            Type::Data(_, _, variants) if variants.iter().filter(has_fields).count() > 1 => parts.variants(),
            _ => parts,
        };
    }
    if !writes_only_what_it_shows(program, program.functions[0].body) {
        parts = parts.check();
    }
    if !only_copies(program, program.functions[0].body)
        || program.library.access.is_some()
        || program.library.upkeep.is_some()
    {
        parts = parts.blame();
    }
    if program.library.editing != Editing::Never {
        parts = parts.editor().check();
    }
    let mut pending: Vec<_> = program.functions.iter().map(|function| function.body).collect();
    while let Some(term) = pending.pop() {
        match *term {
            Expr::Constant(_) | Expr::Place(_) | Expr::Panic(_) => {}
            Expr::Construct(_, terms, _) | Expr::Call(_, terms) => pending.extend(terms),
            Expr::List(items, rest) => pending.extend(items.iter().chain(rest)),
            Expr::Let(binding) => pending.extend([&binding.bound, &binding.body]),
            Expr::Case(case) => {
                parts = parts.switches().renewal();
                pending.extend(branches(case));
            }
            Expr::Shared(_, term) => pending.push(term),
            Expr::Lift(Lifted::Apply(apply)) => {
                parts = parts.records();
                pending.extend(apply.operands);
            }
            Expr::Lift(Lifted::Traverse(traverse)) => {
                if matches!(resize(program, traverse), Resize::Revive | Resize::Toggle) {
                    parts = parts.revival();
                }
                if traverse.start.is_some() {
                    parts = parts.scans();
                }
                if !has_plain_items(program, traverse) {
                    parts = parts.records();
                }
                match traverse.body {
                    Expr::Case(case) if is_plain_filter(program, traverse, case) => {
                        pending.extend(branches(case))
                    }
                    _ => pending.push(&traverse.body),
                }
                pending.push(&traverse.list);
            }
            Expr::Lift(Lifted::Keyed(_, keyed)) => {
                parts = parts.moves();
                pending.push(&keyed.view);
            }
            Expr::Lift(Lifted::ReadOnly(read_only)) => {
                parts = parts.read_only();
                pending.extend(read_only.ways_back);
            }
            Expr::Lift(Lifted::And(..) | Lifted::Or(..)) => {}
            Expr::Lift(
                Lifted::Lazy(term)
                | Lifted::Solved(.., term)
                | Lifted::Wrapped(_, term)
                | Lifted::Step(.., term)
                | Lifted::Stateful(.., term),
            ) => pending.push(term),
        }
    }
    parts
}

/// Whether `put` can do nothing to `term` but write the places that it shows, and add or remove the items of a plain
/// filter. It then has no way to lose hidden data.
fn writes_only_what_it_shows(program: &Program<'_>, term: &Expr<'_>) -> bool {
    match *term {
        Expr::Constant(_) | Expr::Place(_) => true,
        Expr::Construct(_, fields, _) => fields.iter().all(|field| writes_only_what_it_shows(program, field)),
        Expr::List(items, None) => items.iter().all(|item| writes_only_what_it_shows(program, item)),
        Expr::Shared(_, term) | Expr::Lift(Lifted::Solved(.., term)) => {
            writes_only_what_it_shows(program, term)
        }
        Expr::Lift(Lifted::ReadOnly(read_only)) => {
            way(program, read_only.rewrite) != Some(Rewrite::Replace as u32)
                && read_only
                    .ways_back
                    .iter()
                    .chain([&read_only.term])
                    .all(|own| writes_only_what_it_shows(program, own))
        }
        Expr::Lift(Lifted::Apply(apply)) => {
            let is_at_a_fixed_index = apply.primitive.shows == Shows::ItemAt
                && matches!(apply.operands, [Expr::Place(_), Expr::Constant(_)])
                && matches!(program.ty(apply.ty), Type::Int(_))
                && way(program, apply.way) == Some(0);
            (apply.primitive.shows == Shows::All || is_at_a_fixed_index)
                && apply.operands.iter().all(|operand| writes_only_what_it_shows(program, operand))
        }
        Expr::Lift(Lifted::Traverse(traverse)) => {
            let copies = |term| writes_only_what_it_shows(program, term);
            matches!(traverse.list, Expr::Place(_))
                && match traverse.body {
                    Expr::Case(case) => {
                        // A number that a filter lets through has no hidden part for a guard to change.
                        let filters_numbers =
                            matches!(program.ty(traverse.item_type), Type::Int(_) | Type::Float(_))
                                && ptr::eq(traverse.walk, &FILTER_MAP)
                                && resize(program, traverse) == Resize::Free;
                        filters_numbers && case.arms.iter().all(|arm| copies(&arm.body))
                            || is_plain_filter(program, traverse, case) && branches(case).all(copies)
                    }
                    _ => ptr::eq(traverse.walk, &FILTER_MAP) && copies(&traverse.body),
                }
        }
        _ => false,
    }
}

/// Whether `term` shows data as it is, under filters on hidden flags at most. Any value can then be stored in any field.
fn only_copies(program: &Program<'_>, term: &Expr<'_>) -> bool {
    let copies = |term| only_copies(program, term);
    match *term {
        Expr::Place(Place(slot, _)) => program.fixed.get(usize::from(slot)) != Some(&true),
        Expr::Construct(0, fields, _) => fields.iter().all(copies),
        Expr::Lift(Lifted::Traverse(traverse @ Traverse { body: Expr::Case(case), .. })) => {
            let copies_item = |term: &Expr<'_>| matches!(term, Expr::Construct(_, [] | [Expr::Place(_)], _));
            copies(&traverse.list)
                && is_plain_filter(program, traverse, case)
                && case.arms.iter().all(|arm| arm.guard.is_none() && copies_item(&arm.body))
        }
        _ => false,
    }
}

/// The terms of a `case` that can run backwards. A guard does if it tests a flag.
fn branches<'a>(case: &'a Case<'a>) -> impl Iterator<Item = &'a Expr<'a>> {
    case.arms.iter().flat_map(|arm| arm.guard.into_iter().chain([&arm.body]))
}

fn way(program: &Program<'_>, hole: Hole) -> Option<u32> {
    if let Filling::Way(way) = program.fillings[hole.0 as usize] { Some(way) } else { None }
}

fn resize(program: &Program<'_>, traverse: &Traverse<'_>) -> Resize {
    Resize::ALL[way(program, traverse.resize).unwrap_or(0) as usize]
}

/// Whether the items of the result have no parts by which they could be recognized.
fn has_plain_items(program: &Program<'_>, traverse: &Traverse<'_>) -> bool {
    let item = program.ty(program.part_type(traverse.ty, Step::Item(0)));
    ptr::eq(traverse.walk, &FILTER_MAP)
        && traverse.separators.is_empty()
        && !matches!(item, Type::Data(..) | Type::Text | Type::List(_))
}

/// Whether only a new item ever switches between the arms of `case`, and changes nothing but itself in doing so.
fn is_plain_filter(program: &Program<'_>, traverse: &Traverse<'_>, case: &Case<'_>) -> bool {
    let tags =
        case.arms.iter().map(|arm| if let Expr::Construct(tag, ..) = arm.body { tag } else { u32::MAX });
    let mut places = case.uses.iter().map(|used| used.place).chain(case.tested.iter().map(|read| read.place));
    ptr::eq(traverse.walk, &FILTER_MAP)
        && resize(program, traverse) == Resize::Free
        && (tags.clone().eq([0, 1]) || tags.eq([1, 0]))
        && case.arms.iter().all(|arm| way(program, arm.by) == Some(0))
        && case.guarded.is_empty()
        && places.all(|place| place.0 == traverse.slot)
}
