//! The options of `#[lens(..)]`.

use darling::FromMeta;
use darling::ast::NestedMeta;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Expr, Lit, Meta, Path, Token};

use super::tokens::{last_name, name_of, peeled};
use crate::diagnostic::{Diagnostic, listed};

const KEYS: [&str; 10] =
    ["name", "vis", "key", "types", "uses", "budget", "read_only", "write_only", "local", "confined"];

#[derive(Default, FromMeta)]
#[darling(default)]
pub struct Options {
    pub name: Option<Ident>,
    pub vis: Option<syn::Visibility>,
    pub key: Option<Key>,
    pub types: Types,
    pub uses: Uses,
    pub budget: Option<u64>,
    pub read_only: Paths,
    pub write_only: Paths,
    pub local: Paths,
    pub confined: bool,
}

/// Fields of the view, such as `lines.price`.
#[derive(Default)]
pub struct Paths(pub Vec<TokenStream>);

impl FromMeta for Paths {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        let tokens = Vec::from_iter(meta.require_list()?.tokens.clone());
        let paths = tokens.split(|token| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ','));
        Ok(Self(paths.filter(|path| !path.is_empty()).map(|path| path.iter().cloned().collect()).collect()))
    }
}

/// The shared functions, constants, aliases and `impl`s in `uses(..)`.
#[derive(Default)]
pub struct Uses(pub Vec<Path>);

impl FromMeta for Uses {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        let paths = meta.require_list()?.parse_args_with(|input: ParseStream<'_>| {
            input.parse_terminated(Path::parse_mod_style, Token![,])
        })?;
        Ok(Self(paths.into_iter().collect()))
    }
}

/// What `types(..)` holds.
#[derive(Default)]
pub struct Types {
    /// The types that derive `Data`.
    pub listed: Vec<Path>,
    pub foreign: Vec<ActsAs>,
}

/// `X as Vec`: a container from another crate, and the one of std that it acts as.
#[derive(Clone)]
pub struct ActsAs {
    pub path: Path,
    pub model: syn::PathSegment,
}

impl FromMeta for Types {
    fn from_meta(meta: &Meta) -> darling::Result<Self> {
        const MODELS: [&str; 6] = ["Vec", "VecDeque", "HashMap", "BTreeMap", "HashSet", "BTreeSet"];
        let entry = |input: ParseStream<'_>| {
            let path = input.parse::<Path>()?;
            let model = input.parse::<Option<Token![as]>>()?.map(|_| input.parse::<Path>()).transpose()?;
            Ok((path, model.and_then(|model| model.segments.last().cloned())))
        };
        let entries = meta
            .require_list()?
            .parse_args_with(|input: ParseStream<'_>| input.parse_terminated(entry, Token![,]))?;
        let mut types = Self::default();
        for (path, model) in entries {
            match model {
                Some(model) if MODELS.iter().any(|known| model.ident == known) => {
                    types.foreign.push(ActsAs { path, model })
                }
                Some(_) => {
                    return Err(darling::Error::custom("a type can act as `Vec`, `HashMap` or `HashSet`"));
                }
                None => types.listed.push(path),
            }
        }
        Ok(types)
    }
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

    /// The paths in `types(..)` and `uses(..)`, each of which leads to a declaration.
    pub fn listed(&self) -> impl Iterator<Item = &Path> {
        self.types.listed.iter().chain(&self.uses.0)
    }

    /// Those of `read_only`, of `write_only` and of `local`.
    pub fn paths(&self) -> [&[TokenStream]; 3] {
        [&self.read_only.0, &self.write_only.0, &self.local.0]
    }

    /// Adds what the module around the function asks for.
    pub fn inherit(&mut self, module: &Self) {
        self.key = self.key.take().or_else(|| module.key.clone());
        self.vis = self.vis.take().or_else(|| module.vis.clone());
        self.confined |= module.confined;
        self.read_only.0.extend_from_slice(&module.read_only.0);
        self.write_only.0.extend_from_slice(&module.write_only.0);
        self.local.0.extend_from_slice(&module.local.0);
        self.budget = self.budget.or(module.budget);
        self.types.listed.extend_from_slice(&module.types.listed);
        self.uses.0.extend_from_slice(&module.uses.0);
        self.types.foreign.extend_from_slice(&module.types.foreign);
    }
}
