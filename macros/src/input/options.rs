//! The options of `#[lens(..)]`.

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::PathList;
use proc_macro2::{Ident, Span, TokenStream};
use syn::spanned::Spanned;
use syn::{Expr, Lit};

use super::tokens::{last_name, name_of, peeled};
use crate::diagnostic::{Diagnostic, listed};

const KEYS: [&str; 4] = ["name", "key", "types", "budget"];

#[derive(Default, FromMeta)]
#[darling(default)]
pub struct Options {
    pub name: Option<Ident>,
    pub key: Option<Key>,
    pub types: PathList,
    pub budget: Option<u64>,
}

/// The name or the number of a field.
#[derive(Clone)]
pub struct Key {
    pub field: String,
    pub span: Span,
}

impl FromMeta for Key {
    fn from_expr(expr: &Expr) -> darling::Result<Self> {
        let field = match peeled(expr) {
            Expr::Path(path) => path.path.get_ident().map(name_of),
            Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => Some(number.base10_digits().into()),
            Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        };
        let field = field.ok_or_else(|| darling::Error::custom("expected a field's name").with_span(expr))?;
        Ok(Self { field, span: expr.span() })
    }
}

impl Options {
    /// Reads the options of any number of attributes. Those that are right hold even if others are wrong.
    pub fn parse(lists: impl IntoIterator<Item = TokenStream>, errors: &mut Vec<Diagnostic>) -> Self {
        const HELP: &str =
            "write `#[lens(name = MyLens, key = field, types(A, B), budget = 100_000)]`, or a part of that";
        let (mut accepted, mut options) = (Vec::new(), Self::default());
        for list in lists {
            let items = NestedMeta::parse_meta_list(list).unwrap_or_else(|error| {
                errors.push(Diagnostic::from(error).help(HELP));
                Vec::new()
            });
            for item in items {
                if let NestedMeta::Meta(meta) = &item
                    && let name = last_name(meta.path())
                    && !KEYS.contains(&name.as_str())
                {
                    let error = Diagnostic::over(meta.path(), format!("`#[lens]` has no option `{name}`"));
                    errors.push(error.suggest(&name, KEYS, format!("its options are {}", listed(KEYS))));
                    continue;
                }
                accepted.push(item);
                match Self::from_list(&accepted) {
                    Ok(extended) => options = extended,
                    Err(error) => {
                        let message = format!("cannot read this option of `#[lens]`: {error}");
                        errors.push(Diagnostic::over(accepted.pop(), message).help(HELP));
                    }
                }
            }
        }
        options
    }

    /// Adds what the module around the function asks for.
    pub fn inherit(&mut self, module: &Self) {
        self.key = self.key.take().or_else(|| module.key.clone());
        self.budget = self.budget.or(module.budget);
        self.types = PathList::new(self.types.iter().chain(module.types.iter()).cloned().collect());
    }
}
