//! `into`, `as`, `to_string` and `default`, whose meaning depends on the types.

use std::rc::Rc;

use proc_macro2::Span;
use quote::quote_spanned;
use synbit_synth::core_lang::{Expr, ExprKind, Literal, Pattern, TypeId, Types};

use super::env::Operand;
use super::{Lowerer, build};
use crate::check::tree::Node;
use crate::check::{Ty, written_references};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::DISPLAY;
use crate::limits;
use crate::methods::Part;
use crate::scope::{DataId, DefinitionId, Head, Holder, Origin};

impl Lowerer<'_> {
    pub(super) fn convert(&mut self, value: Expr, from: &Node, to: &Node) -> Result<Expr> {
        let (ty, source, target) = (self.type_of(to)?, self.head(from.ty), self.head(to.ty));
        let is_same = value.ty == ty && (source == Head::ParseError) == (target == Head::ParseError);
        let written = self.written_conversion(from, to, is_same);
        if is_same && written.is_none() {
            // Two opaque types of one name may be two types.
            if self.tables.types.contains(to.ty, |head| matches!(head, Head::Opaque(_))) {
                self.tables.guesses.assume();
            }
            return Ok(value);
        }
        if let Some(id) = written {
            return self.call(
                id,
                &Rc::default(),
                to,
                std::slice::from_ref(from),
                vec![Operand::Value(value)],
            );
        }
        Ok(match (source, target) {
            (Head::Int(_) | Head::Float(_) | Head::Char, Head::Int(_) | Head::Float(_) | Head::Char) => {
                build::primitive("widen", vec![value], ty)
            }
            (Head::Bool, Head::Int(_)) => numbered(value, [1, 0].map(|tag| (tag, tag.into())), ty),
            (Head::Char, Head::Text) => build::primitive("show", vec![value], ty),
            (Head::List, Head::Map | Head::Set) => {
                self.require_key(to.ty, to.span)?;
                self.collected(value, ty)
            }
            (Head::Text, Head::Data(DataId::PATH)) => {
                let original = build::construct(0, Vec::new(), self.types.variants(ty)[0].fields[1].ty);
                build::construct(0, vec![value, original], ty)
            }
            (Head::Int(_), Head::Data(DataId::JSON_NUMBER)) => {
                let whole = self.types.variants(ty)[0].fields[0].ty;
                build::construct(0, vec![build::primitive("widen", vec![value], whole)], ty)
            }
            (_, Head::Data(DataId::JSON)) if let Some(method) = self.tables.function("_json") => {
                let operands = vec![Operand::Value(value)];
                return self
                    .inline_std(
                        &method,
                        Part::Value,
                        &Rc::default(),
                        to,
                        std::slice::from_ref(from),
                        operands,
                    )
                    .map_err(|_| {
                        let construct = format!("making JSON of a `{}`", self.tables.display(from.ty));
                        Diagnostic::unsupported(to.span, construct, "write its fields out in `json!`")
                    });
            }
            (Head::Text, Head::List) => build::primitive("bytes", vec![value], ty),
            (_, Head::Data(DataId::OPTION)) if ty == self.types.option(value.ty) => {
                build::construct(1, vec![value], ty)
            }
            _ => {
                let attempt = format!(
                    "convert `{}` into `{}`",
                    self.tables.display(from.ty),
                    self.tables.display(to.ty)
                );
                let opaque =
                    [from, to].iter().find_map(|side| self.tables.opaque_error(side.ty, to.span, &attempt));
                let error = Diagnostic::new(
                    to.span,
                    format!("cannot {attempt}: the macro sees no `impl From` for it"),
                );
                return Err(opaque.unwrap_or_else(|| {
                    error
                        .help("put `#[synbit::share(Name)]` on the `impl`, which has no type parameters, and add `#[lens(uses(Name))]` to the lens")
                        .or_compile_it()
                }));
            }
        })
    }

    /// The `impl From` of the block for a conversion. `From<&T>` and `From<T>` are two.
    fn written_conversion(&mut self, from: &Node, to: &Node, has_identity: bool) -> Option<DefinitionId> {
        let (scope, found) = (self.tables.scope, self.written_impls("From", "from", &[from.ty], to.ty));
        let fits =
            |id: &DefinitionId| written_references(&scope.signature(*id).parameters[0]) == from.references;
        let is_clear =
            found.len() + usize::from(has_identity) < 2 || has_identity && from.references == Some(0);
        let chosen = found.iter().copied().find(fits);
        if chosen.is_none() && !is_clear {
            let help = "convert a variable whose type is written out, so that its references show";
            self.tables.guesses.doubt(to.span, "which `impl From` this is", help);
        }
        chosen.or(found.first().copied().filter(|_| !has_identity))
    }

    /// `==` or `!=`, if the block has an `impl PartialEq` for the operands.
    pub(super) fn written_equality(
        &mut self,
        name: &str,
        values: &[Expr],
        node: &Node,
        operands: &[Node],
    ) -> Option<Result<Expr>> {
        let types = [operands[0].ty, operands[1].ty];
        if !matches!(self.head(types[0]), Head::Data(id) if !self.tables.scope.data(id).derives("PartialEq"))
        {
            return None;
        }
        let own = self.written_impls("PartialEq", name, &types, node.ty).pop();
        let id = own.or_else(|| self.written_impls("PartialEq", "eq", &types, node.ty).pop())?;
        let call = self.call(
            id,
            &Rc::default(),
            node,
            operands,
            values.iter().cloned().map(Operand::Value).collect(),
        );
        Some(
            call.map(
                |call| if own.is_some() { call } else { build::primitive("not", vec![call], Types::BOOL) },
            ),
        )
    }

    /// The `Option` that `parsed` stands for, if the block has an `impl FromStr` for its content.
    pub(super) fn written_parse(&mut self, value: &Expr, text: &Node, parsed: &Node) -> Option<Result<Expr>> {
        let (scope, target) = (self.tables.scope, self.tables.types.arguments(parsed.ty)[0]);
        let id = scope.implementation(&self.head(target), "FromStr", "from_str")?;
        scope.signature(id).generics.is_empty().then_some(())?;
        let call = Node { ty: self.tables.rigid(&scope.signature(id).output), ..parsed.clone() };
        let result = self.call(
            id,
            &Rc::default(),
            &call,
            std::slice::from_ref(text),
            vec![Operand::Value(value.clone())],
        );
        Some(result.and_then(|result| {
            let (ty, content) = (self.type_of(parsed)?, self.types.variants(result.ty)[0].fields[0].ty);
            let content = self.fresh("value", false, content);
            let arms = vec![
                build::arm(
                    Pattern::Construct(0, vec![self.binding(&content)]),
                    build::construct(1, vec![content], ty),
                ),
                build::arm(Pattern::Any, build::construct(0, Vec::new(), ty)),
            ];
            Ok(build::choice(result, arms, ty))
        }))
    }

    /// The functions of a trait that the block implements at these types, references aside.
    fn written_impls(
        &mut self,
        trait_name: &str,
        name: &str,
        parameters: &[Ty],
        output: Ty,
    ) -> Vec<DefinitionId> {
        let scope = self.tables.scope;
        let fits = |&id: &DefinitionId| {
            let definition = scope.definition(id);
            if definition.name != name || definition.trait_name().as_deref() != Some(trait_name) {
                return false;
            }
            let signature = scope.signature(id);
            let mut pairs = signature.parameters.iter().zip(parameters).chain([(&signature.output, &output)]);
            signature.generics.is_empty()
                && signature.parameters.len() == parameters.len()
                && pairs.all(|(written, &ty)| {
                    let declared = self.tables.rigid(written);
                    self.tables.types.unify(declared, ty)
                })
        };
        scope.definition_ids().filter(fits).collect()
    }

    pub(super) fn cast(&mut self, value: Expr, from: &Node, to: &Node) -> Result<Expr> {
        let ty = self.type_of(to)?;
        let discriminants = match (self.head(from.ty), self.head(to.ty)) {
            _ if value.ty == ty => return Ok(value),
            (Head::Int(_), Head::Char) => return Ok(build::primitive("widen", vec![value], ty)),
            (Head::Int(_) | Head::Float(_) | Head::Char, Head::Int(_) | Head::Float(_)) => {
                return Ok(build::primitive("cast", vec![value], ty));
            }
            (Head::Bool, Head::Int(_)) => Some(vec![(1, 1), (0, 0)]),
            (Head::Data(id), Head::Int(int)) if self.tables.scope.data(id).fields().next().is_none() => {
                let variants = (0..).zip(&self.tables.scope.data(id).variants);
                variants
                    .map(|(tag, variant)| {
                        Some((tag, variant.discriminant.filter(|&number| int.holds(number))?))
                    })
                    .collect()
            }
            _ => None,
        };
        discriminants.map(|numbers| numbered(value, numbers, ty)).ok_or_else(|| {
            let construct =
                format!("casting `{}` to `{}`", self.tables.display(from.ty), self.tables.display(to.ty));
            let opaque = [from, to]
                .iter()
                .find_map(|side| self.tables.opaque_error(side.ty, to.span, "cast this value"));
            opaque.unwrap_or_else(|| Diagnostic::unsupported(to.span, construct, "write a `match`"))
        })
    }

    pub(super) fn show(&mut self, value: Expr, node: &Node, text: &Node) -> Result<Expr> {
        let scope = self.tables.scope;
        match self.head(node.ty) {
            head @ Head::Data(_) if let Some(id) = scope.implementation(&head, "Display", DISPLAY) && scope.signature(id).generics.is_empty() => {
                self.call(id, &Rc::default(), text, std::slice::from_ref(node), vec![Operand::Value(value)])
            }
            Head::Text => Ok(value),
            Head::Char
                if let ExprKind::Literal(Literal::Int(code)) = value.kind
                    && let Some(letter) = char::from_u32(code as u32) =>
            {
                Ok(build::text(&letter.to_string()))
            }
            Head::Int(_) | Head::Float(_) | Head::Bool | Head::Char => {
                Ok(build::primitive("show", vec![value], Types::TEXT))
            }
            // The iterator of `char::to_uppercase` prints as its characters.
            Head::List if self.head(self.tables.types.arguments(node.ty)[0]) == Head::Char => {
                Ok(build::primitive("from_chars", vec![value], Types::TEXT))
            }
            _ if let Some(text) = self.spelling(value.clone(), node.ty, Types::TEXT, false) => Ok(text),
_ => Err(self.tables.opaque_error(node.ty, node.span, "print this value").unwrap_or_else(|| {
                let construct = format!("printing a `{}`", self.tables.display(node.ty));
                Diagnostic::unsupported(
                    node.span,
                    construct,
                    "put `#[synbit::share(Name)]` on its `impl Display`, which has no type parameters, and add `#[lens(uses(Name))]` to the lens",
                )
            })),
        }
    }

    pub(super) fn array_length(&self, ty: Ty, span: Span) -> Result<usize> {
        let Some(Holder::Array(Some(length))) = self.tables.types.holder(ty) else {
            let help = "write its type out, with a number for the length, as in `let bytes: [u8; 4] = ..`";
            return Err(Diagnostic::unsupported(span, "an array whose length the macro cannot see", help));
        };
        Ok(length)
    }

    pub(super) fn default(&mut self, ty: Ty, span: Span, depth: usize) -> Result<Expr> {
        self.step(span)?;
        let (id, scope) = (self.type_id(ty, span)?, self.tables.scope);
        let tag = match self.head(ty) {
            Head::Int(_) | Head::Char => return Ok(build::literal(Literal::Int(0), id)),
            Head::Float(_) => return Ok(build::literal(Literal::Float(0.0), id)),
            Head::Text => return Ok(build::text("")),
            Head::List if matches!(self.tables.types.holder(ty), Some(Holder::Array(_))) => {
                let length = build::literal(Literal::Int(self.array_length(ty, span)? as i128), Types::USIZE);
                return Ok(build::repeat(
                    self.default(self.tables.types.arguments(ty)[0], span, depth + 1)?,
                    length,
                    id,
                ));
            }
            Head::List | Head::Map | Head::Set => return Ok(build::list(Vec::new(), id)),
            Head::Opaque(_) => {
                return self.opaque(quote_spanned!(span=> ::core::default::Default::default()), ty, span);
            }
            Head::Bool | Head::Tuple => Some(0),
            Head::Data(data) => {
                if let Some(written) = self.written_impls("Default", "default", &[], ty).pop() {
                    let function = self.instance(written, &Rc::default(), &[], ty, span)?;
                    return Ok(Expr { kind: ExprKind::Call(function, Vec::new()), ty: id });
                }
                // A derive is not shown its neighbours, so the plain function has to confirm this one.
                let data = scope.data(data);
                let is_assumed = !data.is_enum && matches!(data.origin, Origin::Listed(_));
                if is_assumed {
                    let help = "write the value out";
                    self.tables.guesses.doubt(
                        span,
                        &format!("whether `{}` derives `Default`", data.name),
                        help,
                    );
                }
                let derives = data.is_enum || is_assumed || data.derives("Default");
                data.variants
                    .iter()
                    .position(|variant| variant.is_default && derives && depth < limits::NESTING)
            }
            _ => None,
        };
        let Some(tag) = tag else {
            let message = format!("cannot see how `{}` implements `Default`", self.tables.display(ty));
            let error = Diagnostic::new(span, message)
                .help("write the value out, or put `#[synbit::share(Name)]` on its `impl Default` and add `#[lens(uses(Name))]` to the lens")
                .or_compile_it();
            return Err(self.tables.opaque_error(ty, span, "make a default value").unwrap_or(error));
        };
        let fields = self
            .tables
            .types
            .fields(scope, ty, tag)
            .into_iter()
            .map(|field| self.default(field, span, depth + 1));
        Ok(build::construct(tag as u32, fields.collect::<Result<_>>()?, id))
    }
}

/// A `match` from each tag to its number.
fn numbered(value: Expr, numbers: impl IntoIterator<Item = (u32, i128)>, ty: TypeId) -> Expr {
    let arm = |(tag, number)| {
        build::arm(Pattern::Construct(tag, Vec::new()), build::literal(Literal::Int(number), ty))
    };
    build::choice(value, numbers.into_iter().map(arm).collect(), ty)
}
