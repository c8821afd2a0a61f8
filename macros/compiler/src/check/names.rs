//! The variables in sight.

use proc_macro2::Span;
use syn::UseTree;

use super::tree::Local;
use super::{Checker, Ty, Variable};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{hygiene, name_of};
use crate::scope::Head;

impl Checker<'_, '_> {
    pub(super) fn declare(&mut self, name: &str, span: Span, ty: Ty, is_mutable: bool) -> Local {
        let is_written = !self.in_table();
        let shown = match self.head(ty) {
            _ if is_written || name != "self" => name,
            Some(Head::List) => "items",
            Some(Head::Text) => "text",
            _ => "value",
        };
        let depth = self.later.as_ref().map_or(0, Vec::len);
        self.tables.locals.push(Variable { is_written, is_mutable, span, depth, ..Variable::new(shown, ty) });
        let local = Local(self.tables.locals.len() - 1);
        self.names.push((name.into(), local));
        local
    }

    /// The innermost variable of this name.
    pub(super) fn lookup(&self, name: &str) -> Option<Local> {
        self.names.iter().rev().find(|(known, _)| known == name).map(|(_, local)| *local)
    }

    /// The variable that the name at `span` means: `macro_rules!` keeps its own names apart from its caller's.
    pub(super) fn resolve_local(&mut self, name: &str, span: Span) -> Option<Local> {
        let mut candidates =
            self.names.iter().rev().filter(|(known, _)| known == name).map(|(_, local)| *local);
        let innermost = candidates.next()?;
        let is_item = self.scope.value(self.space, name).is_some();
        let has_rival = is_item || candidates.clone().next().is_some();
        if !has_rival || self.in_table() || self.is_of_one_expansion(innermost, span) {
            return Some(innermost);
        }
        let found = candidates.find(|&local| self.is_of_one_expansion(local, span));
        self.tables.guesses.assume();
        found.or((!is_item).then_some(innermost))
    }

    pub(super) fn is_of_one_expansion(&self, local: Local, span: Span) -> bool {
        hygiene(self.tables.locals[local.0].span) == hygiene(span)
    }

    /// Refuses a `use` in an inner block that hides a name, since the scope does not hold it.
    pub(super) fn inner_import(&mut self, tree: &UseTree) -> Result<()> {
        let ident = match tree {
            UseTree::Path(step) => return self.inner_import(&step.tree),
            UseTree::Group(group) => return group.items.iter().try_for_each(|tree| self.inner_import(tree)),
            UseTree::Glob(_) => None,
            UseTree::Name(leaf) => Some(&leaf.ident),
            UseTree::Rename(leaf) => Some(&leaf.rename),
        };
        self.tables.guesses.assume();
        let hides = |name: String| self.lookup(&name).is_some() || self.scope.is_declared(self.space, &name);
        match ident.filter(|ident| hides(name_of(ident))) {
            Some(ident) => {
                let construct = format!("a `use` in an inner block that hides `{ident}`");
                Err(Diagnostic::unsupported(ident.span(), construct, "give one of the two another name"))
            }
            None => Ok(()),
        }
    }
}
