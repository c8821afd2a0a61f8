//! A loop over lines that overwrites a variable or a field for each line that names it.
//!
//! As a recursion, it would learn only at its start that a missing line has no other value to give. Here each setting
//! is the last of the values that its lines give, so `put` can add a line.

use super::Loop;
use super::additions::Accumulator;
use crate::core_lang::{Expr, ExprKind, Type, Types};

/// A part of the loop's state, and the `Option` that one pass writes to it.
pub(super) struct Setting {
    pub place: Accumulator,
    pub written: Expr,
    pub reads_state: bool,
}

impl Loop<'_> {
    pub(super) fn settings(&self, types: &mut Types) -> Vec<Setting> {
        let is_line = match types.variants(self.item.ty) {
            [pair] => !pair.fields.is_empty() && pair.fields.iter().all(|field| field.ty == Types::TEXT),
            _ => self.item.ty == Types::TEXT,
        };
        // After a `return`, no setting is read.
        let is_return = |end: &Expr| self.can_return && matches!(end.kind, ExprKind::Construct(1, _));
        let is_break = |end: &&Expr| {
            !(end.callee() == Some(self.id) || is_return(end) || matches!(end.kind, ExprKind::Panic(_)))
        };
        if !is_line || self.pass.tails().iter().any(is_break) || self.pass.has_written_hole() {
            return Vec::new();
        }
        let params = &self.function.params;
        let state: Vec<_> =
            (1..params.len()).filter(|&slot| self.changes(slot)).map(|slot| &params[slot]).collect();
        let places = Accumulator::parts_of_state(self, types);
        let setting = |place: Accumulator| {
            let option = types.option(place.before.ty);
            let written = self.pass.clone().map_tails(option, &mut |call| {
                if is_return(&call) {
                    return Expr::tag(0, option);
                }
                let next = part(call.children()[place.slot].clone(), &place.in_param, types);
                next.map_tails(option, &mut |value| match value == place.before {
                    true => Expr::tag(0, option),
                    false => ExprKind::Construct(1, vec![value]).typed(option),
                })
            });
            // A constant only says that some line is there, and is no reason to remove that line.
            let is_data = written.yielded().any(|value| value.mentions(|_| true));
            let is_optional = written.tails().iter().any(|end| matches!(end.kind, ExprKind::Construct(0, _)));
            // It may lie in a section. One that depends on itself or on a number is a fold, such as a maximum.
            let read: Vec<_> = state.iter().filter(|own| written.mentions(|id| id == own.id)).collect();
            let is_fold = read.iter().any(|own| {
                own.id == params[place.slot].id
                    || matches!(types[own.ty], Type::Int(_) | Type::Float(_) | Type::List(_))
            });
            (is_data && is_optional && !is_fold).then_some(Setting {
                place,
                written,
                reads_state: !read.is_empty(),
            })
        };
        places.into_iter().filter_map(setting).collect()
    }
}

/// What these fields lead to in `whole`.
fn part(whole: Expr, path: &[usize], types: &Types) -> Expr {
    path.iter().fold(whole, |whole, &index| {
        let ty = types.variants(whole.ty)[0].fields[index].ty;
        whole.map_tails(ty, &mut |end| match end.kind {
            ExprKind::Construct(_, mut fields) => fields.swap_remove(index),
            _ => end.field(index, types),
        })
    })
}
