//! When a lens edits at the origins of its view. The search runs without that, so it is settled afterwards.

use synbit_runtime::primitives::{Entry, Shows};
use synbit_runtime::program::{Editing, Program};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Evaluator, Limits};

use crate::core_lang::{Expr, ExprKind, Literal, Pattern, Traversal, Type, TypeId};
use crate::examples::Edit;
use crate::fillings::Fillings;
use crate::limits::EXAMPLE;
use crate::sketch::Sketch;

const MOST_LITERALS: usize = 64;
const LONGEST_LITERAL: usize = 64;

/// The boldest way that the function can profit from, and that changes the result of no example.
pub fn boldest<'a>(sketch: &Sketch<'_, 'a>, fillings: &Fillings<'a>, examples: &[Edit<'a>]) -> Editing {
    // A lens that has been taught to refuse must not find a way around that.
    if examples.iter().any(|edit| edit.updated.is_none()) {
        return Editing::Never;
    }
    let (useful, arena) = (useful(sketch), Arena::new());
    if useful <= Editing::Fallback {
        return useful;
    }
    let program = *fillings.applied(&sketch.program(), sketch.arena);
    let results = |editing| {
        examples.iter().map(|edit| put(sketch, &program, editing, edit, &arena)).collect::<Vec<_>>()
    };
    let own = results(Editing::Never);
    let agrees = |editing: &Editing| {
        results(*editing).iter().zip(&own).all(|(a, b)| a.zip(*b).is_none_or(|(a, b)| a.equals(b)))
    };
    [Editing::Eager, Editing::Mending]
        .into_iter()
        .filter(|way| *way <= useful)
        .find(agrees)
        .unwrap_or(Editing::Fallback)
}

/// A way that meets the examples with the default fillings, and its line in `HOBIT`.
pub fn taught<'a>(sketch: &Sketch<'_, 'a>, examples: &[Edit<'a>]) -> Option<(Editing, &'static str)> {
    let (program, arena) = (sketch.program(), Arena::new());
    let meets = |(editing, _): &(Editing, _)| {
        examples.iter().all(|edit| match (put(sketch, &program, *editing, edit, &arena), edit.updated) {
            (Some(own), Some(updated)) => own.equals(updated),
            (own, updated) => own.is_none() && updated.is_none(),
        })
    };
    let ways = [
        (Editing::First, "where edits: are written at their origins\n"),
        (
            Editing::WithComments,
            "where edits: are written at their origins, and an item owns the comment above it\n",
        ),
    ];
    ways.into_iter().filter(|_| useful(sketch) != Editing::Never).find(meets)
}

fn put<'s, 'a: 's>(
    sketch: &Sketch<'_, 'a>,
    program: &Program<'a>,
    editing: Editing,
    edit: &Edit<'a>,
    arena: &'s Arena,
) -> Option<Value<'s>> {
    let mut program = *program;
    (program.library.editing, program.library.literals) = (editing, literals(sketch));
    let limits = Limits { depth: EXAMPLE.depth, memory: EXAMPLE.memory, ..Limits::for_size(edit.steps) };
    let mut evaluator = Evaluator::new(arena.alloc(program), sketch.stand_ins.supplies, arena, limits);
    let updated = evaluator.put_lens(&edit.fixed, edit.source, edit.view).ok()?;
    evaluator.close(&edit.fixed, updated, edit.view).ok().map(|()| updated)
}

fn bodies<'s>(sketch: &'s Sketch<'_, '_>) -> impl Iterator<Item = &'s Expr> {
    sketch.instances[..sketch.own_instances].iter().map(|instance| &instance.function.body)
}

/// A binary links the editor only for a function whose own way back may well fall short.
fn useful(sketch: &Sketch<'_, '_>) -> Editing {
    let has = |test: &dyn Fn(&Expr) -> bool| bodies(sketch).any(|body| body.any(&mut |expr| test(expr)));
    let cuts = |expr: &Expr| {
        let ExprKind::Primitive(name, operands) = &expr.kind else { return false };
        let is_bytes = sketch.types.item(operands[0].ty).is_some_and(|item| sketch.types.name(item) == "u8");
        match Entry::named(name).map(|entry| entry.primitive.shows) {
            Some(Shows::Slice | Shows::Cut | Shows::Pieces) => !name.starts_with("trim"),
            Some(Shows::Front | Shows::Window) => is_bytes,
            _ => false,
        }
    };
    let recursions =
        || sketch.instances[..sketch.own_instances].iter().filter(|own| own.compiled.is_recursive);
    let has_state = recursions().next().is_some()
        || has(&|expr| matches!(expr.kind, ExprKind::Traverse(Traversal::Scan, ..)));
    let is_written = |expr: &Expr| matches!(&expr.kind, ExprKind::Match(_, arms) if arms.iter().any(|arm| arm.with.is_some() || arm.by.is_some()));
    let is_read_only =
        |expr: &Expr| matches!(expr.kind, ExprKind::ReadOnly(_) | ExprKind::Primitive("call", _));
    let are_chars = |ty: TypeId| sketch.types.item(ty).is_some_and(|item| sketch.types[item] == Type::Char);
    let scans_chars = |expr: &Expr| matches!(&expr.kind, ExprKind::Traverse(Traversal::Scan, pair, ..) if are_chars(sketch.types.variants(pair.ty)[0].fields[0].ty));
    let walks_chars = recursions().any(|own| own.function.params.iter().any(|param| are_chars(param.ty)))
        || has(&scans_chars);
    let useful = if walks_chars && has(&|expr| matches!(expr.kind, ExprKind::Primitive("chars", _))) {
        Editing::Eager
    } else if has(&cuts) {
        Editing::Mending
    } else if has_state || has(&is_read_only) {
        Editing::Fallback
    } else {
        Editing::Never
    };
    // The user's own way back comes first.
    if has(&is_written) { useful.min(Editing::Fallback) } else { useful }
}

/// The texts and the characters that the function spells out, in its order.
pub fn literals<'a>(sketch: &Sketch<'_, 'a>) -> &'a [&'a str] {
    let mut found = Vec::new();
    for body in bodies(sketch) {
        body.each(|expr| match &expr.kind {
            ExprKind::Literal(literal) => found.extend(text_of(sketch, literal, expr.ty)),
            ExprKind::Primitive("lines", _) => found.push("\n".into()),
            ExprKind::Match(subject, arms) => {
                arms.iter().for_each(|arm| add_patterns(sketch, &arm.pattern, subject.ty, &mut found))
            }
            _ => {}
        });
    }
    let mut distinct = Vec::new();
    for text in found.iter().filter(|text| (1..=LONGEST_LITERAL).contains(&text.len())) {
        if distinct.len() < MOST_LITERALS && !distinct.contains(&text.as_str()) {
            distinct.push(sketch.arena.alloc_str(text));
        }
    }
    sketch.arena.alloc_slice_copy(&distinct)
}

fn text_of(sketch: &Sketch<'_, '_>, literal: &Literal, ty: TypeId) -> Option<String> {
    match (literal, &sketch.types[ty]) {
        (Literal::Text(text), _) => Some(text.clone()),
        (Literal::Int(code), Type::Char) => Some(char::from_u32(u32::try_from(*code).ok()?)?.into()),
        _ => None,
    }
}

fn add_patterns(sketch: &Sketch<'_, '_>, pattern: &Pattern, ty: TypeId, found: &mut Vec<String>) {
    match pattern {
        Pattern::Literal(literal) => found.extend(text_of(sketch, literal, ty)),
        Pattern::Bind(_, inner) => add_patterns(sketch, inner, ty, found),
        Pattern::Construct(tag, parts) => {
            let fields = &sketch.types.variants(ty)[*tag as usize].fields;
            parts.iter().zip(fields).for_each(|(part, field)| add_patterns(sketch, part, field.ty, found));
        }
        Pattern::List { front, back, .. } => {
            let item = sketch.types.item(ty).unwrap_or(ty);
            front.iter().chain(back).for_each(|part| add_patterns(sketch, part, item, found));
        }
        Pattern::Any | Pattern::Range(..) => {}
    }
}
