//! How many references stand around a value. Types do not say, yet `*` and the choice of a method depend on it.

use proc_macro2::Span;
use syn::{Expr, FnArg, Lit, ReceiverKind};

use super::call::{Argument, Call};
use super::tree::{Kind, Node, Operation};
use super::{Checker, Ty};
use crate::diagnostic::Result;
use crate::limits;
use crate::scope::{DefinitionId, Head, Written};

/// The references and boxes at the outside of a type, if it shows them.
pub fn written_references(ty: &Written) -> Option<u8> {
    match ty {
        Written::Borrowed(_, inner) => written_references(inner)?.checked_add(1),
        _ if let Some(target) = ty.target() => written_references(target)?.checked_add(1),
        Written::Alias(_, inner) => written_references(inner),
        Written::Known(..) | Written::Held(..) => Some(0),
        _ => None,
    }
}

/// The same for a parameter, whose type `ty` lacks the `&` of `&self`.
pub fn parameter_references(input: &FnArg, ty: &Written) -> Option<u8> {
    let is_lent = matches!(input, FnArg::Receiver(syn::Receiver { kind: ReceiverKind::Reference(..), .. }));
    written_references(ty)?.checked_add(is_lent.into())
}

impl Checker<'_, '_> {
    /// The references around the value of `expr`, which has been checked as `node`.
    pub(super) fn references(&self, expr: &Expr, node: &Node) -> Option<u8> {
        match (expr, &node.kind) {
            (
                Expr::Paren(_) | Expr::Group(_) | Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), .. }),
                _,
            ) => node.references,
            (Expr::Reference(_), _) => node.references?.checked_add(1),
            (Expr::Lit(syn::ExprLit { lit: Lit::Str(_) | Lit::ByteStr(_), .. }), _) => Some(1),
            (Expr::Struct(_) | Expr::Tuple(_) | Expr::Array(_) | Expr::Binary(_) | Expr::Cast(_), _) => {
                Some(0)
            }
            (Expr::Block(_) | Expr::Index(_), _) => None,
            (_, Kind::Local(local)) => self.tables.locals[local.0].references,
            (_, Kind::Apply(Operation::Call(..) | Operation::Field(_), _)) => {
                written_references(self.written_type(node)?)
            }
            (_, Kind::Apply(Operation::Std(method, ..), _)) => match method.name {
                // The copy of a box is a box, and types do not tell one from a reference.
                "clone" | "to_owned" => {
                    matches!(self.head(node.ty), Some(Head::Text | Head::List)).then_some(0)
                }
                "to_string" | "to_vec" | "collect" | "join" | "to_uppercase" | "to_lowercase" => Some(0),
                "as_str" | "as_slice" | "trim" | "trim_start" | "trim_end" => Some(1),
                _ => None,
            },
            (_, Kind::Literal(_) | Kind::Float(_)) => Some(0),
            (
                _,
                Kind::Apply(
                    Operation::Construct(_) | Operation::List | Operation::Primitive(_) | Operation::Cast,
                    _,
                ),
            ) => Some(0),
            _ => None,
        }
    }

    /// The references around the parameter of the closure that `method` takes on `chain`.
    pub(super) fn closure_references(&self, chain: &Node, method: &str) -> Option<u8> {
        match method {
            "map" | "filter_map" | "flat_map" | "map_while" | "find_map" | "any" | "all" | "position"
            | "rposition" => self.item_references(chain),
            "filter" | "find" | "take_while" | "skip_while" => self.item_references(chain)?.checked_add(1),
            _ => None,
        }
    }

    /// The references around the items that iterating over `node` gives.
    pub(super) fn item_references(&self, node: &Node) -> Option<u8> {
        let Kind::Apply(Operation::Std(method, ..), operands) = &node.kind else {
            return self.element_references(node)?.checked_add(node.references?.min(1));
        };
        match method.name {
            "iter" => self.element_references(&operands[0])?.checked_add(1),
            "cloned" | "copied" => self.item_references(&operands[0])?.checked_sub(1),
            "into_iter" | "filter" | "skip" | "take" | "rev" | "skip_while" | "take_while" => {
                self.item_references(&operands[0])
            }
            _ => None,
        }
    }

    /// The references around the elements of a collection whose type is written out.
    fn element_references(&self, collection: &Node) -> Option<u8> {
        let mut ty = self.written_type(collection)?;
        while let Written::Borrowed(_, inner)
        | Written::Boxed(inner)
        | Written::Held(_, inner)
        | Written::Alias(_, inner) = ty
        {
            ty = inner;
        }
        written_references(ty.parts().first().filter(|_| ty.head() != Some(&Head::Map))?)
    }

    fn written_type(&self, node: &Node) -> Option<&Written> {
        match &node.kind {
            Kind::Local(local) => self.tables.locals[local.0].written.as_ref(),
            Kind::Apply(Operation::Call(id, _), _) => Some(&self.scope.signature(*id).output),
            Kind::Apply(Operation::Field(index), operands) => match self.head(operands[0].ty)? {
                Head::Data(id) => Some(&self.scope.data(*id).variants[0].fields[*index].ty),
                _ => None,
            },
            _ => None,
        }
    }

    /// `*operand`: one reference less, or else the type's own `Deref`.
    pub(super) fn dereference(&mut self, operand: &Expr, expected: Ty, span: Span) -> Result<Node> {
        let has_impl = self.scope.definitions.iter().any(|own| own.trait_name().as_deref() == Some("Deref"));
        let node =
            if has_impl && !self.in_table() { self.infer(operand)? } else { self.expr(operand, expected)? };
        let head = self.head(node.ty).cloned();
        let own = head.as_ref().and_then(|head| self.scope.implementation(head, "Deref", "deref"));
        if own.is_some() && node.references.is_none() {
            let help = "name the field, or call a method of an `impl` in the `bx!` block";
            self.tables.guesses.doubt(span, "whether this `*` calls a `Deref` of the type's own", help);
        } else if own.is_none() && node.references == Some(0) && !self.in_table() {
            self.tables.guesses.assume();
        }
        let changes_type = self.head(expected).is_some_and(|wanted| Some(wanted) != head.as_ref());
        if let Some(id) = own.filter(|_| node.references.map_or(changes_type, |count| count == 0)) {
            let target = self.call_deref(id, node, expected, span)?;
            return Ok(Node {
                references: target.references.and_then(|count| count.checked_sub(1)),
                ..target
            });
        }
        self.expect(node.ty, expected, span)?;
        Ok(Node { references: node.references.and_then(|count| count.checked_sub(1)), ..node })
    }

    /// What the block's `impl Deref`s lead to from `value`, as far as the first type that `has` a member.
    pub(super) fn dereferenced_until(
        &mut self,
        mut value: Node,
        span: Span,
        has: impl Fn(&Self, &Head) -> bool,
    ) -> Result<Node> {
        for _ in 0..limits::NESTING {
            let head = self.head(value.ty).filter(|head| matches!(head, Head::Data(_)) && !self.in_table());
            let own = head.and_then(|head| {
                self.scope.implementation(head, "Deref", "deref").filter(|_| !has(self, head))
            });
            let Some(id) = own else { break };
            let target = self.fresh();
            value = self.call_deref(id, value, target, span)?;
        }
        Ok(value)
    }

    fn call_deref(&mut self, id: DefinitionId, value: Node, target: Ty, span: Span) -> Result<Node> {
        let owner = Some(value.ty);
        let call =
            self.call_definition(id, owner, Call::new(vec![Argument::Checked(value)], target, span))?;
        Ok(Node { references: written_references(&self.scope.signature(id).output), ..call })
    }
}
