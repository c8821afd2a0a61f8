//! The paths in `types(..)`.

use syn::{Item, Path};

use super::Scope;
use crate::input::tokens::segments;

impl Scope<'_> {
    /// Whether `path` names an item of the block itself, which needs no listing.
    pub fn declares(&self, path: &Path) -> bool {
        matches!(&segments(path)[..], [name] if self.is_declared(Some(self.root()), name))
    }

    /// A path from the attribute on a module, as code inside the module can write it.
    pub fn seen_from_inside(items: &[Item], path: &Path) -> Path {
        let (scope, names) = (Scope::new(items, &[]), segments(path));
        let space = &scope.spaces[0];
        let imported = space.imports.iter().find(|(_, full)| full.ends_with(&names));
        let (Some(last), false) = (path.segments.last(), space.imports.contains_key(&names[0])) else {
            return path.clone();
        };
        match imported.and_then(|(name, _)| syn::parse_str::<syn::Ident>(name).ok()) {
            Some(mut ident) => {
                ident.set_span(last.ident.span());
                ident.into()
            }
            None if names.len() == 1 && space.globs.is_empty() && !scope.declares(path) => {
                syn::parse_quote!(super::#last)
            }
            None => path.clone(),
        }
    }
}
