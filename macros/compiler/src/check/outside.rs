//! Constants from outside the block. Those of std are literals, and any other is read by compiled code.

use proc_macro2::Span;
use quote::ToTokens;
use synbit_synth::core_lang::{FloatType, Literal};

use super::path::{Qualified, Target};
use super::tree::{Kind, Node};
use super::{Checker, Mode, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{last_name, segments};
use crate::scope::Head;

impl Checker<'_, '_> {
    /// The constant that `path` names, if it looks like one and the macro knows nothing else of that name.
    pub(super) fn outside_constant(
        &mut self,
        path: &syn::ExprPath,
        expected: Ty,
        span: Span,
    ) -> Option<Node> {
        let (name, tokens) = (last_name(&path.path), path.to_token_stream());
        let looks_like_one = name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase);
        if !looks_like_one || !matches!(self.mode, Mode::Item | Mode::Hole) {
            return None;
        }
        let owner = match self.target(Qualified(path.qself.as_ref(), &path.path), expected, span) {
            Ok(Target::Associated(owner, ..)) => Some(owner),
            Ok(_) => return None,
            Err(_) => None,
        };
        let tokens = match (owner, &segments(&path.path)[..]) {
            (Some(owner), [this, _])
                if this == "Self"
                    && let Some(&Head::Data(id)) = self.head(owner) =>
            {
                let (owner, last) = (&self.scope.data(id).path, path.path.segments.last());
                quote::quote!(#owner::#last)
            }
            // The name would be looked up beside the lens, and not in its own file.
            (_, [first, ..])
                if self.scope.is_shared(self.space)
                    && !["$crate", "std", "core"].contains(&first.as_str()) =>
            {
                return None;
            }
            _ if self.depends_on_place(tokens.clone()) => return None,
            _ => tokens,
        };
        Some(self.node(Kind::Outside(tokens), expected, span))
    }

    /// Takes a constant whose type nothing else gives for a text, which is how a pattern or a `{}` reads it.
    pub(super) fn read_as_text(&mut self, node: &Node) {
        if matches!(node.kind, Kind::Outside(_)) && self.tables.types.likely_head(node.ty).is_none() {
            let text = self.plain(Head::Text);
            self.tables.types.unify(node.ty, text);
        }
    }

    /// The head of the type of `node`, which the code at `span` depends on.
    pub(super) fn known_value(&mut self, node: &Node, span: Span) -> Result<Head> {
        self.known(node.ty, span).map_err(|error| match &node.kind {
            Kind::Outside(_) => untyped_constant(node.span),
            _ => error,
        })
    }

    /// `std::f64::consts::PI` and its kin.
    pub(super) fn float_constant(&mut self, path: &[String]) -> Option<Target> {
        macro_rules! named {
            ($name:expr, $($constant:ident)*) => {
                match $name.as_str() {
                    $(stringify!($constant) => (std::f32::consts::$constant, std::f64::consts::$constant),)*
                    _ => return None,
                }
            };
        }
        let [.., float, module, name] = path else { return None };
        let (single, double) = named!(name, PI TAU E SQRT_2 LN_2 LN_10 LOG2_E LOG2_10 LOG10_E LOG10_2 FRAC_PI_2
            FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 FRAC_1_PI FRAC_2_PI FRAC_1_SQRT_2 FRAC_2_SQRT_PI);
        let (value, float) = match (float.as_str(), module.as_str()) {
            ("f32", "consts") => (single.into(), FloatType::F32),
            ("f64", "consts") => (double, FloatType::F64),
            _ => return None,
        };
        Some(Target::Constant(Literal::Float(value), self.plain(Head::Float(float))))
    }
}

pub fn untyped_constant(span: Span) -> Diagnostic {
    Diagnostic::new(span, "cannot see the type of this constant, which is declared outside the block")
        .help("give it one, as in `let limit: usize = LIMIT;`, or put `#[synbit::share]` on it and add `#[lens(uses(LIMIT))]` to the lens")
        .or_compile_it()
}
