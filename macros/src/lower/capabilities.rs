//! The evaluator compares values by their structure, so it can stand in only for a derived `PartialEq` or `Ord`.

use std::collections::BTreeSet;

use proc_macro2::Span;
use synbit_synth::core_lang::TypeId;

use super::Lowerer;
use crate::check::Ty;
use crate::diagnostic::{Diagnostic, Result};
use crate::scope::{Data, Head, Origin};

#[derive(Clone, Copy, PartialEq)]
enum Comparison {
    Equality,
    Order,
}

impl Lowerer<'_> {
    pub(super) fn require_equality(&mut self, ty: Ty, span: Span) -> Result<()> {
        self.require(Comparison::Equality, ty, span, &mut BTreeSet::new())
    }

    pub(super) fn require_order(&mut self, ty: Ty, span: Span) -> Result<()> {
        self.require(Comparison::Order, ty, span, &mut BTreeSet::new())
    }

    fn require(
        &mut self,
        comparison: Comparison,
        ty: Ty,
        span: Span,
        seen: &mut BTreeSet<TypeId>,
    ) -> Result<()> {
        if !seen.insert(self.type_id(ty, span)?) {
            return Ok(());
        }
        let scope = self.tables.scope;
        let parts = match self.head(ty) {
            Head::Opaque(_) | Head::Parameter(_) => {
                let error = self.tables.opaque_error(ty, span, "put these values in order");
                return error.filter(|_| comparison == Comparison::Order).map_or(Ok(()), Err);
            }
            Head::Data(id) => {
                let data = scope.data(id);
                if let Some(help) = obstacle(data, comparison) {
                    let verb = if comparison == Comparison::Order { "ordering" } else { "comparing" };
                    let construct = format!(
                        "{verb} values of `{}`, whose way to compare the macro cannot see,",
                        data.name
                    );
                    return Err(Diagnostic::unsupported(span, construct, help));
                }
                (0..data.variants.len()).flat_map(|tag| self.tables.types.fields(scope, ty, tag)).collect()
            }
            _ => self.tables.types.arguments(ty).to_vec(),
        };
        parts.into_iter().try_for_each(|part| self.require(comparison, part, span, seen))
    }
}

/// What to do if the type's own comparison may differ from the structural one.
fn obstacle(data: &Data<'_>, comparison: Comparison) -> Option<&'static str> {
    let rises = data
        .variants
        .windows(2)
        .all(|pair| pair[0].discriminant.is_some() && pair[0].discriminant < pair[1].discriminant);
    match (comparison, matches!(data.origin, Origin::Listed(_))) {
        (Comparison::Equality, false) if !data.derives("PartialEq") => {
            Some("derive `PartialEq` for it, or compare its fields")
        }
        (Comparison::Order, false) if !data.derives("PartialOrd") => {
            Some("derive `PartialOrd` for it, or order by its fields")
        }
        (Comparison::Order, true) if data.fields().next().is_some() => Some("order by its fields"),
        (Comparison::Order, _) if !rises => {
            Some("give its variants rising literal discriminants, or order by a `match` on it")
        }
        _ => None,
    }
}
