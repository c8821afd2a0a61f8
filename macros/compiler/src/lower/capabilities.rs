//! The evaluator compares and copies values by their structure, so it can stand in only for a derived
//! `PartialEq`, `Ord` or `Clone`.

use std::collections::BTreeSet;

use proc_macro2::Span;

use super::Lowerer;
use crate::check::Ty;
use crate::diagnostic::{Diagnostic, Result};
use crate::scope::{Data, DataId, Head, Origin};

#[derive(Clone, Copy, PartialEq)]
enum Comparison {
    Equality,
    Order,
}

impl Lowerer<'_> {
    pub(super) fn require_equality(&mut self, ty: Ty, span: Span) -> Result<()> {
        self.require(Comparison::Equality, ty, span).map(drop)
    }

    /// Gives `ty` and the types within it.
    pub(super) fn require_order(&mut self, ty: Ty, span: Span) -> Result<Vec<Ty>> {
        self.require(Comparison::Order, ty, span)
    }

    /// The evaluator tells the keys of a new map apart, and sorts them, by their structure.
    pub(super) fn require_key(&mut self, table: Ty, span: Span) -> Result<()> {
        let item = self.tables.types.arguments(table)[0];
        let key = if self.head(table) == Head::Map { self.tables.types.arguments(item)[0] } else { item };
        let scope = self.tables.scope;
        let parts = self.types_within(key, span)?.into_iter().map(|part| self.head(part));
        let is_plain = |head| match head {
            Head::Data(id) => scope.data(id).derives("Ord") && id != DataId::PATH,
            _ => !matches!(head, Head::Opaque(_) | Head::Parameter(_)),
        };
        if !{ parts }.all(is_plain) {
            self.tables.guesses.assume();
        }
        Ok(())
    }

    pub(super) fn assume_derived_clone(&mut self, ty: Ty, span: Span) -> Result<()> {
        if self.head(ty) == Head::Function {
            return Ok(());
        }
        let scope = self.tables.scope;
        for part in self.types_within(ty, span)? {
            let head @ Head::Data(id) = self.head(part) else { continue };
            let data = scope.data(id);
            if scope.implementation(&head, "Clone", "clone").is_some() && !data.derives("Copy") {
                let question = format!("what this does with the `Clone` of `{}`", data.name);
                self.tables.guesses.doubt(
                    span,
                    &question,
                    "call `clone` on each such value itself, or derive it",
                );
            } else if !data.derives("Clone") {
                self.tables.guesses.assume();
            }
        }
        Ok(())
    }

    fn require(&mut self, comparison: Comparison, ty: Ty, span: Span) -> Result<Vec<Ty>> {
        let (scope, parts) = (self.tables.scope, self.types_within(ty, span)?);
        for &part in &parts {
            let head @ Head::Data(id) = self.head(part) else {
                let error = self.tables.opaque_error(part, span, "put these values in order");
                let is_generic = matches!(self.head(part), Head::Parameter(_));
                error.filter(|_| is_generic && comparison == Comparison::Order).map_or(Ok(()), Err)?;
                continue;
            };
            if id == DataId::PATH {
                // Two paths with different texts can be equal.
                let help = "compare their texts, as with `to_string_lossy`";
                return Err(Diagnostic::unsupported(
                    span,
                    "comparing paths whose text the lens also reads",
                    help,
                ));
            }
            let data = scope.data(id);
            if let Some(help) = obstacle(data, comparison) {
                let verb = if comparison == Comparison::Order { "ordering" } else { "comparing" };
                let construct =
                    format!("{verb} values of `{}`, whose way to compare the macro cannot see,", data.name);
                return Err(Diagnostic::unsupported(span, construct, help));
            } else if comparison == Comparison::Order && scope.implementation(&head, "Ord", "cmp").is_some() {
                let question =
                    format!("whether this follows the `Ord` or the `PartialOrd` of `{}`", data.name);
                self.tables.guesses.doubt(span, &question, "derive both, or order by its fields");
            } else if !data.derives(if comparison == Comparison::Order { "Ord" } else { "PartialEq" }) {
                self.tables.guesses.assume();
            }
        }
        Ok(parts)
    }

    /// `ty`, and the types of its parts at any depth.
    fn types_within(&mut self, ty: Ty, span: Span) -> Result<Vec<Ty>> {
        let (scope, mut seen) = (self.tables.scope, BTreeSet::new());
        let (mut pending, mut found) = (vec![ty], Vec::new());
        while let Some(ty) = pending.pop() {
            if !seen.insert(self.type_id(ty, span)?) {
                continue;
            }
            found.push(ty);
            let parts = match self.head(ty) {
                Head::Opaque(_) => Vec::new(),
                Head::Data(id) => (0..scope.data(id).variants.len())
                    .flat_map(|tag| self.tables.types.fields(scope, ty, tag))
                    .collect(),
                _ => self.tables.types.arguments(ty).to_vec(),
            };
            pending.extend(parts.into_iter().rev());
        }
        Ok(found)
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
