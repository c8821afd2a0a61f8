//! The things that get checked: a definition, a rule, a std method, and an example.

use std::rc::Rc;

use proc_macro2::{Ident, Span};
use quote::ToTokens;
use syn::{Expr, FnArg};

use super::references::parameter_references;
use super::tree::{Closure, Local, Node, Pattern};
use super::{Checker, Generics, Mode, Tables, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::mentions;
use crate::limits;
use crate::methods::{Method, Part};
use crate::scope::{DefinitionId, Head, Syntax, Written};

/// The types at which a function is used.
pub struct Usage<'u> {
    pub generics: &'u Generics,
    pub parameters: &'u [Ty],
    pub output: Ty,
}

impl Tables<'_> {
    pub fn check_definition(&mut self, id: DefinitionId, usage: &Usage<'_>) -> Result<Closure> {
        let (definition, signature) = (self.scope.definition(id), self.scope.signature(id));

        let mut checker = Checker::new(self, Mode::Item, Some(definition.space));
        (checker.self_type, checker.is_provided) = (signature.self_type.clone(), definition.is_provided);
        if checker.scope.has_inner_glob(definition.space) {
            checker.tables.guesses.assume();
        }
        if let Syntax::Function(_, body) = definition.syntax
            && mentions(body.to_token_stream(), &|word| word == "while")
        {
            checker.later = Some(Vec::new());
        }
        let span = definition.ident.span();
        match definition.syntax {
            Syntax::Constant(_, value) => {
                checker.function([], &[], usage, |checker| checker.expr(value, usage.output))
            }
            Syntax::Function(syntax, _) if syntax.asyncness.is_some() => {
                Err(Diagnostic::unsupported(span, "an `async` function", "remove `async`"))
            }
            Syntax::Function(syntax, body) if !signature.mutable_borrows.is_empty() => {
                checker.function_with_outputs(id, (syntax, body), usage)
            }
            Syntax::Function(syntax, body) => {
                checker.function(&syntax.inputs, &signature.parameters, usage, |checker| {
                    checker.statements(body, usage.output)
                })
            }
        }
    }

    /// Checks an expression in an attribute of the function `lens`, as a function of these variables.
    pub fn check_rule(
        &mut self,
        lens: DefinitionId,
        variables: &[&Ident],
        expr: &Expr,
        usage: &Usage<'_>,
    ) -> Result<Closure> {
        let inputs: Vec<FnArg> = variables.iter().map(|name| syn::parse_quote!(#name: _)).collect();
        let (root, self_type) = (self.scope.root(), self.scope.signature(lens).self_type.clone());
        let mut checker = Checker::new(self, Mode::Hole, Some(root));
        checker.self_type = self_type;
        checker.function(&inputs, &[], usage, |checker| checker.expr(expr, usage.output))
    }

    pub fn check_method(
        &mut self,
        method: &Rc<Method>,
        part: Part,
        usage: &Usage<'_>,
        call: Span,
    ) -> Result<Closure> {
        let inputs = method.syntax.sig.inputs.iter().skip(usize::from(part == Part::Appends));
        let mut checker = Checker::new(self, Mode::Std(method.clone(), call), None);
        let checked = checker.function(inputs, &[], usage, |checker| match method.body(part) {
            Some(body) => checker.expr(body, usage.output),
            None => Ok(checker.unit(call)),
        });
        checked.map_err(|_| {
            let types: Vec<_> = usage.parameters.iter().map(|&ty| self.display(ty)).collect();
            let (name, output) = (method.name.trim_start_matches('_'), self.display(usage.output));
            let construct = format!("`{name}` from `{}` to `{output}`", types.join("`, `"));
            Diagnostic::unsupported(call, construct, "see the list of methods in synbit's documentation")
        })
    }

    /// Checks the values of one example together, since they share the type arguments of a generic function.
    pub fn check_example(
        &mut self,
        values: &[(&Expr, &Written)],
    ) -> std::result::Result<Vec<Node>, Vec<Diagnostic>> {
        let root = self.scope.root();
        let mut checker = Checker::new(self, Mode::Example, Some(root));
        let (mut generics, mut nodes) = (Vec::new(), Vec::new());
        for (value, written) in values {
            let expected = checker.instantiate(written, &mut generics, Span::call_site());
            match checker.expr(value, expected) {
                Ok(node) => nodes.push(node),
                Err(error) => checker.errors.push(error),
            }
            checker.names.clear();
        }
        let mut errors = std::mem::take(&mut checker.errors);
        errors.extend(checker.solve_all().err());
        errors.extend(checker.integers.iter().filter_map(|literal| checker.check_range(literal).err()));
        errors.truncate(limits::ERRORS);
        if errors.is_empty() { Ok(nodes) } else { Err(errors) }
    }

    /// The type for a part of a lens's signature, where each type parameter stands for itself.
    pub fn rigid(&mut self, written: &Written) -> Ty {
        self.types.instantiate(written, &mut |types, part| match part {
            Written::Generic(name) => types.make(Head::Parameter(name.as_str().into()), &[]),
            _ => types.make(Head::Tuple, &[]),
        })
    }
}

impl Checker<'_, '_> {
    pub(super) fn function<'i>(
        &mut self,
        inputs: impl IntoIterator<Item = &'i FnArg>,
        written: &[Written],
        usage: &Usage<'_>,
        body: impl FnOnce(&mut Self) -> Result<Node>,
    ) -> Result<Closure> {
        self.generics = usage.generics.to_vec();
        self.frame.returns = usage.output;
        self.frame.first = Local(self.tables.locals.len());
        let mut parameters = Vec::new();
        for (index, (input, &ty)) in inputs.into_iter().zip(usage.parameters).enumerate() {
            let references = written.get(index).and_then(|written| parameter_references(input, written));
            let pattern = match input {
                FnArg::Receiver(receiver) => {
                    let local =
                        self.declare("self", receiver.self_token.span, ty, receiver.mutability.is_some());
                    self.tables.locals[local.0].references = references;
                    Pattern::bind(local)
                }
                FnArg::Typed(input) => self.pattern_around(&input.pat, ty, references)?,
            };
            if let Some(local) = pattern.as_variable() {
                self.tables.locals[local.0].written = written.get(index).cloned();
            }
            parameters.push((pattern, ty));
        }
        let body = body(self)?;
        self.refuse_stray_borrows()?;
        self.solve_all()?;
        self.integers.iter().try_for_each(|literal| self.check_range(literal))?;
        Ok(self.close_over(parameters, body))
    }
}
