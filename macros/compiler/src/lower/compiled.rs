//! What the macro leaves to compiled code: opaque expressions, helpers, outside constants and the order of
//! opaque types. The program names each by a literal.

use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use synbit_synth::core_lang::{Expr, Literal, TypeId};

use super::{CompiledRule, Lowerer, build};
use crate::check::tree::Node;
use crate::check::{Ty, untyped_constant};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::{compact, put_attribute};
use crate::scope::{DataId, DefinitionId, Head, Naming, OpaqueType, Written};

/// Something that the generated code supplies to the program.
pub struct Supply {
    pub what: Supplied,
    /// How `HOBIT` names it.
    pub text: String,
    type_id: TypeId,
}

pub enum Supplied {
    /// An expression that stands for its value.
    Value(TokenStream, Rc<OpaqueType>),
    Helper(DefinitionId),
    Constant(TokenStream, Written),
    Order(Rc<OpaqueType>),
    /// `to_string` and `parse` of a type whose `Display` and `FromStr` the macro does not see.
    Printed(Written),
    Parsed(Written),
    Rule(CompiledRule),
    /// What stands for an error that only the plain function can make.
    UnreadError,
}

impl Lowerer<'_> {
    fn supply(&mut self, what: Supplied, text: String, type_id: TypeId) -> usize {
        let known = self.supplies.iter().position(|known| {
            known.text == text && known.type_id == type_id && !matches!(known.what, Supplied::Rule(_))
        });
        known.unwrap_or_else(|| {
            self.supplies.push(Supply { what, text, type_id });
            self.supplies.len() - 1
        })
    }

    /// The literal that names a compiled function whose result is a `ty`.
    fn function(&mut self, what: Supplied, text: String, ty: TypeId) -> Expr {
        build::literal(Literal::Opaque(self.supply(what, text, ty)), self.types.compiled())
    }

    /// The same for one that its text does not tell from another.
    pub(super) fn unshared_function(&mut self, what: Supplied, text: String, type_id: TypeId) -> Expr {
        self.supplies.push(Supply { what, text, type_id });
        build::literal(Literal::Opaque(self.supplies.len() - 1), self.types.compiled())
    }

    pub(super) fn opaque(&mut self, tokens: TokenStream, ty: Ty, span: Span) -> Result<Expr> {
        let (Head::Opaque(opaque), type_id) = (self.head(ty), self.type_id(ty, span)?) else {
            unreachable!("only an expression of an opaque type is kept as tokens")
        };
        // The compiler breaks long lines as it prints tokens.
        let text = tokens.to_string().replace('\n', " ");
        Ok(build::literal(
            Literal::Opaque(self.supply(Supplied::Value(tokens, opaque), text, type_id)),
            type_id,
        ))
    }

    pub(super) fn outside_constant(&mut self, path: &TokenStream, node: &Node) -> Result<Expr> {
        if matches!(self.head(node.ty), Head::Opaque(_)) {
            return self.opaque(path.clone(), node.ty, node.span);
        }
        let is_unknown = |part: &Written| {
            matches!(part, Written::Known(Head::Map | Head::Set | Head::Parameter(_), _))
                || matches!(part, Written::Known(Head::Tuple, none) if none.is_empty())
        };
        let written = self.tables.types.written(node.ty).filter(|ty| !ty.contains(&mut { is_unknown }));
        let (written, ty) = (written.ok_or_else(|| untyped_constant(node.span))?, self.type_of(node)?);
        let constant = self.function(Supplied::Constant(path.clone(), written), compact(path), ty);
        Ok(build::primitive("call", vec![constant], ty))
    }

    pub(super) fn unread_error(&mut self, ty: TypeId) -> Expr {
        let function = self.function(Supplied::UnreadError, "error".into(), ty);
        build::primitive("call", vec![function], ty)
    }

    /// A call of a helper that has `#[read_only]` or `#[put]`.
    pub(super) fn call_compiled(
        &mut self,
        id: DefinitionId,
        mut arguments: Vec<Expr>,
        ty: TypeId,
    ) -> Result<Expr> {
        let (definition, signature) = (self.tables.scope.definition(id), self.tables.scope.signature(id));
        let (span, put) = (definition.ident.span(), put_attribute(definition.attributes));
        if !signature.generics.is_empty()
            || signature.parameters.iter().chain([&signature.output]).any(Written::is_open)
        {
            let error = Diagnostic::new(span, "a compiled helper cannot be generic");
            return Err(error.help("give it concrete types, and call any generic code from its body"));
        } else if let Some(put) = put.filter(|_| arguments.is_empty()) {
            let error = Diagnostic::over(put, "`#[put]` needs a parameter to write to");
            return Err(error.help("use `#[read_only]`"));
        }
        // Two `impl`s may give one name to one type.
        let is_namesake = |own: &Supply| matches!(own.what, Supplied::Helper(other) if other != id && self.name_of(other) == self.name_of(id));
        let text = if self.supplies.iter().any(is_namesake) {
            format!("{}_{}", self.name_of(id), id.0)
        } else {
            self.name_of(id)
        };
        arguments.insert(0, self.function(Supplied::Helper(id), text, ty));
        Ok(build::primitive(if put.is_some() { "call_and_put" } else { "call" }, arguments, ty))
    }

    /// `to_string` of `value`, or with `parses` the reverse, if compiled code can do that for the type `own`.
    pub(super) fn spelling(&mut self, value: Expr, own: Ty, result: TypeId, parses: bool) -> Option<Expr> {
        let is_fit = match self.head(own) {
            // A pointer is opened, and prints as its target.
            Head::Opaque(opaque) if ["Arc", "Box", "Cow", "Rc"].contains(&opaque.name.as_str()) => false,
            Head::Opaque(opaque) => !matches!(opaque.naming, Naming::Impossible),
            Head::Data(DataId::JSON | DataId::JSON_NUMBER) => true,
            Head::Data(id) => {
                let data = self.tables.scope.data(id);
                data.is_enum && data.syntax.is_some() && data.fields().next().is_none()
            }
            _ => false,
        };
        let written = self.tables.types.written(own).filter(|_| is_fit)?;
        self.tables.is_intricate = true;
        let (what, name) = if parses {
            (Supplied::Parsed(written), "from_str")
        } else {
            (Supplied::Printed(written), "to_string")
        };
        let function = self.function(what, format!("{}::{name}", self.tables.display(own)), result);
        Some(build::primitive("call_and_put", vec![function, value], result))
    }

    /// `value`, with the order of each opaque type that it holds.
    pub(super) fn ordered(&mut self, value: Expr, ty: Ty, span: Span) -> Result<Expr> {
        let mut operands = vec![value];
        for part in self.require_order(ty, span)? {
            let Head::Opaque(opaque) = self.head(part) else { continue };
            if matches!(opaque.naming, Naming::Impossible) {
                return self
                    .tables
                    .opaque_error(part, span, "put these values in order")
                    .map_or(Ok(build::unit()), Err);
            }
            let (text, id) =
                (format!("the order of {}", self.tables.display(part)), self.type_id(part, span)?);
            operands.push(self.function(Supplied::Order(opaque), text, id));
        }
        let ty = operands[0].ty;
        Ok(if operands.len() == 1 { operands.remove(0) } else { build::primitive("by_order", operands, ty) })
    }
}
