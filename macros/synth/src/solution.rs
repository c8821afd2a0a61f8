//! The finished program, less what only the search needed.

use std::cell::RefCell;

use synbit_runtime::program::{self as rt, Constant};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, with_stack};

use crate::core_lang::{ExprKind, Literal, Types};
use crate::editing;
use crate::examples::Edit;
use crate::fillings::Fillings;
use crate::parts::needed_parts;
use crate::print;
use crate::sketch::Sketch;
use crate::stand_ins::{Token, is_compiled};
use crate::task::{Problem, Solution, StatedRule};

/// The lens that meets the examples by editing at the origins, where no filling of the holes does.
pub fn at_origins<'a>(sketch: &Sketch<'_, 'a>, examples: &[Edit<'a>]) -> Option<Solution<'a>> {
    let mut solution = assemble(sketch, &Fillings::default(), examples, None);
    solution.program.library.parts = sketch.arena.alloc(solution.program.library.parts.editor().check());
    let (editing, line) = editing::taught(sketch, examples)?;
    solution.program.library.editing = editing;
    solution.program.library.literals = editing::literals(sketch);
    solution.hobit += line;
    Some(solution)
}

pub fn assemble<'a>(
    sketch: &Sketch<'_, 'a>,
    fillings: &Fillings<'a>,
    examples: &[Edit<'a>],
    warning: Option<Problem>,
) -> Solution<'a> {
    let mut program = sketch.program();
    program.library.upkeep = sketch.stated_upkeep(|_| true);
    program = *fillings.applied(&program, sketch.arena);
    if !fillings.terms().any(|term| term.core.has_call()) {
        program.functions = &program.functions[..sketch.own_instances];
    }
    program.library.editing = editing::boldest(sketch, fillings, examples);
    if program.library.editing != rt::Editing::Never {
        program.library.literals = editing::literals(sketch);
    }
    program.library.parts = sketch.arena.alloc(needed_parts(&program));

    let bodies = sketch.instances[..program.functions.len()].iter().map(|instance| &instance.function.body);
    let mut opaques = Vec::new();
    let stated = sketch.task.rules.iter().flat_map(StatedRule::terms).map(|term| &term.call);
    for term in bodies.chain(fillings.terms().map(|term| &term.core)).chain(stated) {
        term.each(|expr| {
            opaques.extend(if let ExprKind::Literal(Literal::Opaque(index)) = expr.kind {
                Some(index)
            } else {
                None
            })
        });
    }
    opaques.sort_unstable();
    opaques.dedup();
    let position = |index| opaques.binary_search(&index).unwrap_or(0) as u32;
    program.opaques = sketch.arena.alloc_slice_fill_with(opaques.last().map_or(0, |last| last + 1), position);
    let is_untried = !examples.is_empty()
        && (sketch.instances[..sketch.own_instances]
            .iter()
            .any(|own| own.function.body.any(&mut is_compiled))
            || sketch.stated.iter().any(|rule| rule.is_untried));
    let untried = is_untried.then(|| listing(sketch, examples));
    Solution {
        program,
        hobit: print::program(sketch, fillings),
        opaques,
        untried,
        heeded: sketch.heeded.clone(),
        conduct: crate::Conduct::of(sketch),
        warning,
    }
}

/// A program that gives the values of the examples.
fn listing<'a>(sketch: &Sketch<'_, 'a>, examples: &[Edit<'a>]) -> (rt::Program<'a>, Vec<usize>) {
    let arena = sketch.arena;
    let example = |edit: &Edit<'a>| {
        let fixed = Value::Data(0, arena.alloc_slice_copy(&edit.fixed));
        Value::Data(0, arena.alloc([fixed, edit.source, edit.view, Value::from_option(edit.updated, arena)]))
    };
    let opaques = RefCell::default();
    let body = arena.alloc(literal(Value::collected(examples.iter().map(example), arena), &opaques, arena));
    let function = rt::Function { params: &[], result: Types::UNIT, slots: 0, is_recursive: false, body };
    let (functions, places) =
        (arena.alloc([function]), arena.alloc_slice_fill_with(opaques.borrow().len(), |place| place as u32));
    (
        rt::Program {
            types: &[],
            functions,
            fixed: &[],
            opaques: places,
            fillings: &[],
            library: rt::Extras {
                key: "",
                keys: &[],
                waiver: rt::Hole::NONE,
                upkeep: None,
                access: None,
                editing: rt::Editing::Never,
                literals: &[],
                parts: &rt::Parts::NONE,
            },
        },
        opaques.take(),
    )
}

/// Adds the opaque expressions in `value` to `opaques`.
fn literal<'a>(value: Value<'a>, opaques: &RefCell<Vec<usize>>, arena: &'a Arena) -> rt::Expr<'a> {
    let all = |parts: &[Value<'a>]| {
        &*arena.alloc_slice_fill_iter(parts.iter().map(|part| literal(*part, opaques, arena)))
    };
    rt::Expr::Constant(match value.settled() {
        Value::Int(number) => Constant::Int(number.0),
        Value::Huge(number) => Constant::Huge(number.0),
        Value::Float(number) => Constant::Float(number.to_bits()),
        Value::Text(text) => Constant::Text(text),
        Value::Opaque(token) if let Some(Token(index)) = token.as_any().downcast_ref() => {
            opaques.borrow_mut().push(*index);
            Constant::Opaque(opaques.borrow().len() as u32 - 1)
        }
        Value::Data(tag, fields) => return rt::Expr::Construct(tag, with_stack(|| all(fields)), &[]),
        list => return rt::Expr::List(with_stack(|| all(list.items(arena))), None),
    })
}
