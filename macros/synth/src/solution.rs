//! The finished program, less what only the search needed.

use crate::core_lang::{ExprKind, Literal};
use crate::fillings::Fillings;
use crate::print;
use crate::sketch::Sketch;
use crate::task::Solution;

pub fn assemble<'a>(sketch: &Sketch<'_, 'a>, fillings: &Fillings<'a>) -> Solution<'a> {
    let mut program = *fillings.applied(&sketch.program(), sketch.arena);
    if !fillings.terms().any(|term| term.core.has_call()) {
        program.functions = &program.functions[..sketch.own_instances];
    }

    let bodies = sketch.instances[..program.functions.len()].iter().map(|instance| &instance.function.body);
    let mut opaques = Vec::new();
    for term in bodies.chain(fillings.terms().map(|term| &term.core)) {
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
    Solution { program, hobit: print::program(sketch, fillings), opaques }
}
