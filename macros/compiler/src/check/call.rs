//! Calls of paths and closures, and paths as values.

use std::rc::Rc;

use proc_macro2::Span;
use syn::Expr;

use super::path::{Qualified, Target};
use super::tree::{Kind, Node, Operation, Pattern};
use super::{Checker, Generics, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::peeled;
use crate::scope::{DefinitionId, Head, Signature, Syntax};

pub enum Argument<'e> {
    Written(&'e Expr),
    Checked(Node),
}

/// What a call gives to a function.
pub struct Call<'e> {
    pub arguments: Vec<Argument<'e>>,
    /// The types in its turbofish.
    pub explicit: Vec<Ty>,
    pub expected: Ty,
    pub span: Span,
}

impl<'e> Call<'e> {
    pub fn new(arguments: Vec<Argument<'e>>, expected: Ty, span: Span) -> Self {
        Self { arguments, explicit: Vec::new(), expected, span }
    }
}

impl Checker<'_, '_> {
    pub(super) fn call(&mut self, call: &syn::ExprCall, expected: Ty, span: Span) -> Result<Node> {
        let mut given = Call::new(call.args.iter().map(Argument::Written).collect(), expected, span);
        let Expr::Path(path) = peeled(&call.func) else {
            let callee = self.infer(&call.func)?;
            return self.call_closure(callee, given);
        };
        let target = self.target(Qualified(path.qself.as_ref(), &path.path), expected, span)?;
        given.explicit = self.turbofish(path.path.segments.last().map(|last| &last.arguments), span);
        self.call_target(target, given)
    }

    pub(super) fn turbofish(&mut self, arguments: Option<&syn::PathArguments>, span: Span) -> Vec<Ty> {
        let Some(arguments) = arguments.filter(|arguments| !arguments.is_none()) else { return Vec::new() };
        let written = self.with_context(|context| self.scope.arguments(arguments, context));
        written.iter().map(|written| self.own_type(written, span)).collect()
    }

    /// A path that is not called: a variable, a constant, or a function to pass on.
    pub(super) fn path_value(&mut self, path: &syn::ExprPath, expected: Ty, span: Span) -> Result<Node> {
        if let Some(constant) = self.outside_constant(path, expected, span) {
            return Ok(constant);
        }
        let parts = self.tables.types.arguments(expected);
        let as_function = parts.last().filter(|_| self.head(expected) == Some(&Head::Function));
        let target =
            self.target(Qualified(path.qself.as_ref(), &path.path), *as_function.unwrap_or(&expected), span)?;
        let arity = match &target {
            Target::Local(local) => {
                let node = self.read(*local, span);
                return self.expect(node.ty, expected, span).map(|()| node);
            }
            Target::Constant(literal, ty) => {
                self.expect(*ty, expected, span)?;
                return Ok(self.node(Kind::Literal(literal.clone()), expected, span));
            }
            Target::Definition(id, _) => matches!(self.scope.definition(*id).syntax, Syntax::Function(..))
                .then(|| self.scope.signature(*id).parameters.len()),
            Target::Constructor(ty, tag) => {
                Some(self.tables.types.fields(self.scope, *ty, *tag).len()).filter(|&count| count > 0)
            }
            _ => Some(as_function.map_or(1, |_| parts.len() - 1)),
        };
        let Some(arity) = arity else {
            return self.call_target(target, Call::new(Vec::new(), expected, span));
        };
        if as_function.is_none() && matches!(target, Target::Associated(..)) && self.head(expected).is_some()
        {
            // Finds the better error: most likely this names a constant that the macro does not know.
            self.call_target(target, Call::new(Vec::new(), expected, span))?;
            return Err(Diagnostic::new(span, "this function is not called").help("add `()`"));
        }
        let explicit = self.turbofish(path.path.segments.last().map(|last| &last.arguments), span);
        let references = self.next_parameter.take();
        self.closure_with(arity, expected, span, |checker, types, output| {
            let locals: Vec<_> = types.iter().map(|&ty| checker.tables.temporary("item", ty)).collect();
            let arguments = locals
                .iter()
                .map(|&local| Argument::Checked(Node { references, ..checker.read(local, span) }))
                .collect();
            let body =
                checker.call_target(target, Call { explicit, ..Call::new(arguments, output, span) })?;
            Ok((locals.into_iter().map(Pattern::bind).collect(), body))
        })
    }

    pub(super) fn call_target(&mut self, target: Target, call: Call<'_>) -> Result<Node> {
        let Call { expected, span, .. } = call;
        match target {
            Target::Local(local) => self.call_closure(self.read(local, span), call),
            Target::Definition(id, owner) => self.call_definition(id, owner, call),
            Target::Associated(owner, name, route) => self.call_member(owner, &name, &route, call),
            Target::Function(method) => self.call_std(&method, None, call),
            Target::Constructor(ty, tag) => {
                self.expect(ty, expected, span)?;
                let types = self.tables.types.fields(self.scope, ty, tag);
                let fields = self.arguments(call.arguments, &types, span)?;
                Ok(self.apply(Operation::Construct(tag as u32), fields, expected, span))
            }
            Target::Intrinsic(operation) => {
                let passes_through = matches!(operation, Operation::ReadOnly | Operation::Lazy);
                let types: Vec<_> = call
                    .arguments
                    .iter()
                    .map(|_| if passes_through { expected } else { self.fresh() })
                    .collect();
                let operands = self.arguments(call.arguments, &types, span)?;
                Ok(self.apply(operation, operands, expected, span))
            }
            Target::Constant(..) => Err(self.invalid(Diagnostic::new(span, "a constant cannot be called"))),
        }
    }

    /// Calls an entry of [`crate::methods::FUNCTIONS`].
    pub(super) fn call_function(
        &mut self,
        name: &str,
        arguments: Vec<Argument<'_>>,
        expected: Ty,
        span: Span,
    ) -> Result<Node> {
        let target = self.function_target(name, span)?;
        self.call_target(target, Call::new(arguments, expected, span))
    }

    fn call_closure(&mut self, callee: Node, call: Call<'_>) -> Result<Node> {
        let Call { arguments, expected, span, .. } = call;
        let count = arguments.len();
        let types = self.expect_shape(Head::Function, count + 1, callee.ty, span)?;
        self.expect(types[count], expected, span)?;
        let mut operands = self.arguments(arguments, &types[..count], span)?;
        operands.insert(0, callee);
        Ok(self.apply(Operation::CallClosure, operands, expected, span))
    }

    pub(super) fn call_definition(
        &mut self,
        id: DefinitionId,
        owner: Option<Ty>,
        call: Call<'_>,
    ) -> Result<Node> {
        let Call { expected, span, .. } = call;
        let signature = self.scope.signature(id);

        let mut generics: Vec<_> =
            signature.generics.iter().map(|name| (name.clone(), self.fresh())).collect();
        for ((_, generic), &explicit) in generics[signature.inherited..].iter().zip(&call.explicit) {
            self.expect(explicit, *generic, span)?;
        }
        if let (Some(owner), Some(self_type)) = (owner, &signature.self_type) {
            let self_type = self.instantiate(self_type, &mut generics, span);
            self.expect(owner, self_type, span)?;
        }
        let (generics, operands) = self.invoke(signature, generics, call)?;
        if !signature.mutable_borrows.is_empty() {
            return self.call_with_outputs(id, generics, operands, expected, span);
        }
        let operands = self.lazy_arguments(id, operands);
        Ok(self.apply(Operation::Call(id, generics), operands, expected, span))
    }

    /// Checks a call against a signature.
    pub(super) fn invoke(
        &mut self,
        signature: &Signature,
        mut generics: Vec<(String, Ty)>,
        call: Call<'_>,
    ) -> Result<(Generics, Vec<Node>)> {
        let Call { arguments, expected, span, .. } = call;
        for (name, bound) in &signature.bounds {
            let bound = self.instantiate(bound, &mut generics, span);
            if let Some(&(_, generic)) = generics.iter().find(|(known, _)| known == name) {
                self.expect(generic, bound, span)?;
            }
        }
        let types: Vec<_> =
            signature.parameters.iter().map(|ty| self.instantiate(ty, &mut generics, span)).collect();
        if let (Some(Argument::Checked(receiver)), Some(&ty)) = (arguments.first(), types.first()) {
            self.expect(receiver.ty, ty, span)?;
        }
        // The result goes first, so that what is expected of it reaches the arguments.
        let output = self.instantiate(&signature.output, &mut generics, span);
        self.expect(output, expected, span)?;
        let operands = self.arguments(arguments, &types, span)?;
        self.solve_latest()?;
        Ok((Rc::new(generics), operands))
    }

    fn arguments(&mut self, arguments: Vec<Argument<'_>>, types: &[Ty], span: Span) -> Result<Vec<Node>> {
        if arguments.len() != types.len() {
            let message = format!("this takes {} arguments, but is given {}", types.len(), arguments.len());
            let error = Diagnostic::new(span, message);
            return Err(if self.has_called_std { error } else { self.invalid(error) });
        }
        let (mut checked, mut closures) = (Vec::new(), Vec::new());
        for (index, (argument, &ty)) in arguments.into_iter().zip(types).enumerate() {
            match argument {
                Argument::Written(expr) if self.head(ty) == Some(&Head::Function) => {
                    closures.push((index, expr, ty))
                }
                Argument::Written(expr) => checked.push(self.expr(expr, ty)?),
                Argument::Checked(node) => checked.push(self.expect(node.ty, ty, node.span).map(|()| node)?),
            }
        }
        // As in rustc, closures come last: the other arguments tell the types of their parameters.
        for (index, expr, ty) in closures {
            self.solve_latest()?;
            checked.insert(index, self.expr(expr, ty)?);
        }
        Ok(checked)
    }
}
