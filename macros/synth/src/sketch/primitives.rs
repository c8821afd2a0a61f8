//! Compiles uses of primitive lenses, each with holes of its own.

use synbit_runtime::primitives::{CONCAT_BY_ITEMS, Entry, Shows};
use synbit_runtime::program::{self as rt, Hole};

use super::uses::{Rank, Term};
use super::{HoleKind, Note, Sketch};
use crate::core_lang::{Expr, ExprKind};

impl<'a> Sketch<'_, 'a> {
    pub(super) fn primitive(&mut self, expr: &Expr, name: &str, operands: &[Expr]) -> Term<'a> {
        let Some(&Entry { primitive, facts, .. }) = Entry::named(name) else {
            return Term::constant(rt::Expr::Panic("there is no such primitive"));
        };
        let terms = self.terms(operands);
        let mut holes = Vec::new();
        let (mut way, mut align) = (Hole::NONE, Hole::NONE);
        // Arithmetic, concatenation and formatting leave a choice only between two editable operands.
        let divides = matches!(name, "add" | "sub" | "mul" | "concat" | "format");
        let is_open_to_choice = !divides || terms.iter().filter(|term| !term.uses.is_empty()).count() > 1;
        if primitive.shows == Shows::Cut {
            way = self.waiver(facts.ways);
            holes.push(way);
        } else if !facts.ways.is_empty() && is_open_to_choice {
            let hides_data = name == "concat" && operands.iter().any(has_traversal);
            way = self.choice(
                HoleKind::Choice,
                "way back",
                facts.ways,
                if hides_data { CONCAT_BY_ITEMS } else { 0 },
            );
            holes.push(way);
        }
        // What moves between groups is their members.
        let aligned = if name.starts_with("group") {
            self.types.item(operands[1].ty).map(|pair| self.types.variants(pair)[0].fields[1].ty)
        } else {
            self.types.item(expr.ty)
        };
        if let Some(item) = aligned.filter(|_| facts.aligns) {
            align = self.alignment(item, None);
            holes.push(align);
        }
        let context = self.context(expr.ty);
        let fresh: Vec<_> =
            facts.fresh.iter().map(|label| self.seeds(label, operands[0].ty, &context, None)).collect();
        holes.extend(&fresh);
        self.note(expr, Note::Holes(holes));
        let apply = rt::Apply {
            primitive,
            operands: self.exprs(&terms),
            operand_types: self.arena.alloc_slice_fill_iter(operands.iter().map(|operand| operand.ty)),
            ty: expr.ty,
            way,
            align,
            fresh: self.arena.alloc_slice_copy(&fresh),
        };
        let apply = self.aware_of_quotes(apply);
        let rank = if facts.aligns { Rank::Structure } else { Rank::Computation };
        self.combine(rt::Expr::Lift(rt::Lifted::Apply(self.arena.alloc(apply))), terms, rank, Vec::new())
    }
}

fn has_traversal(list: &Expr) -> bool {
    match &list.kind {
        ExprKind::Primitive("concat", parts) => parts.iter().any(has_traversal),
        kind => matches!(kind, ExprKind::Traverse(..)),
    }
}
