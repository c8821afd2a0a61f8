//! Calls. A function is specialized for its types and its closures; a closure and a std method are inlined.

use std::rc::Rc;

use proc_macro2::Span;
use synbit_synth::core_lang::{Expr, ExprKind, Function, FunctionId, Role, TypeId};

use super::env::{Env, Operand};
use super::{Current, Lowerer, build};
use crate::check::tree::{Closure, Node, Pattern};
use crate::check::{Generics, Ty, Usage};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::methods::{Method, Part};
use crate::scope::{DefinitionId, Head};

/// What tells two specializations of a function apart.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Instance {
    definition: DefinitionId,
    types: Vec<TypeId>,
    closures: Vec<usize>,
}

impl Lowerer<'_> {
    /// The definitions that have been lowered.
    pub fn used(&self) -> impl Iterator<Item = DefinitionId> {
        self.instances.keys().map(|instance| instance.definition)
    }

    /// Lowers a definition at the types that it declares, with the type parameters of a lens standing for themselves.
    pub fn root(
        &mut self,
        id: DefinitionId,
        generics: &Generics,
        parameters: &[Ty],
        output: Ty,
    ) -> Result<FunctionId> {
        if let Some(&(_, span)) = self.tables.scope.signature(id).mutable_borrows.first() {
            return Err(crate::check::mutable_parameter(span));
        }
        let span = self.tables.scope.definition(id).ident.span();
        let placeholder = |&ty| Ok((ty, Operand::Value(build::unreachable(self.type_id(ty, span)?))));
        let arguments = parameters.iter().map(placeholder).collect::<Result<Vec<_>>>()?;
        self.instance(id, generics, &arguments, output, span)
    }

    pub(super) fn call(
        &mut self,
        id: DefinitionId,
        generics: &Generics,
        call: &Node,
        nodes: &[Node],
        operands: Vec<Operand>,
    ) -> Result<Expr> {
        let arguments: Vec<_> = nodes.iter().map(|node| node.ty).zip(operands).collect();
        let (mut values, ty) = (Vec::new(), self.type_of(call)?);
        arguments.iter().for_each(|(_, operand)| flatten(operand.clone(), &mut values));
        if self.tables.scope.definition(id).is_compiled() {
            return self.call_compiled(id, values, ty);
        }
        Ok(Expr {
            kind: ExprKind::Call(self.instance(id, generics, &arguments, call.ty, call.span)?, values),
            ty,
        })
    }

    pub(super) fn instance(
        &mut self,
        definition: DefinitionId,
        generics: &Generics,
        arguments: &[(Ty, Operand)],
        output: Ty,
        span: Span,
    ) -> Result<FunctionId> {
        let parameters: Vec<_> = arguments.iter().map(|(ty, _)| *ty).collect();
        let mut key = Instance { definition, types: vec![self.type_id(output, span)?], closures: Vec::new() };
        for ty in generics.iter().map(|(_, ty)| *ty).chain(parameters.iter().copied()) {
            if self.head(ty) != Head::Function {
                key.types.push(self.type_id(ty, span)?);
            }
        }
        arguments.iter().for_each(|(_, operand)| identify(operand, &mut key.closures));
        if let Some(&id) = self.instances.get(&key) {
            return Ok(id);
        }
        if key.closures.len() > limits::INSTANCES {
            return Err(too_many_instances(span));
        }

        let id = self.reserve(&self.name_of(definition), span)?;
        self.instances.insert(key, id);
        let mut variables = Vec::new();
        let operands = arguments
            .iter()
            .map(|(_, operand)| self.parameterize(operand, "value", &mut variables))
            .collect();
        if self.tables.scope.definition(definition).is_compiled() {
            let ty = self.type_id(output, span)?;
            let body = self.call_compiled(definition, variables.clone(), ty)?;
            self.define(id, &variables, body);
            return Ok(id);
        }
        let checked =
            self.tables.check_definition(definition, &Usage { generics, parameters: &parameters, output })?;
        let outer = std::mem::replace(
            &mut self.current,
            Current { name: self.functions[id.0].name.clone(), copies: 0 },
        );
        let body = self.enter(&checked, Env::default(), operands, false);
        self.current = outer;
        self.define(id, &variables, body?);
        Ok(id)
    }

    pub(super) fn name_of(&self, id: DefinitionId) -> String {
        let scope = self.tables.scope;
        match scope.signature(id).self_type.as_ref().and_then(|owner| owner.head()) {
            Some(&Head::Data(owner)) => format!("{}::{}", scope.data(owner).name, scope.definition(id).name),
            _ => scope.definition(id).name.clone(),
        }
    }

    /// An id for a function that [`Self::define`] completes, so that its body can call it.
    pub(super) fn reserve(&mut self, name: &str, span: Span) -> Result<FunctionId> {
        if self.functions.len() >= limits::INSTANCES {
            return Err(too_many_instances(span));
        }
        let candidates =
            (1..).map(|number| if number == 1 { name.into() } else { format!("{name}_{number}") });
        let name = candidates
            .into_iter()
            .find(|name| self.functions.iter().all(|known| known.name != *name))
            .unwrap_or_default();
        self.functions.push(Function { name, params: Vec::new(), body: build::unit(), role: Role::Written });
        Ok(FunctionId(self.functions.len() - 1))
    }

    pub(super) fn define(&mut self, id: FunctionId, parameters: &[Expr], body: Expr) {
        self.functions[id.0].params = parameters.iter().map(|parameter| self.binder(parameter)).collect();
        self.functions[id.0].body = body;
    }

    /// The operand as a function sees it, with a new parameter for each value that [`flatten`] gives.
    pub(super) fn parameterize(
        &mut self,
        operand: &Operand,
        name: &str,
        parameters: &mut Vec<Expr>,
    ) -> Operand {
        match operand {
            Operand::Value(value) => {
                let parameter = self.fresh(name, false, value.ty);
                parameters.push(parameter.clone());
                Operand::Value(parameter)
            }
            Operand::Closure(closure, env) => {
                let mut inner = Env::default();
                for (local, captured) in
                    closure.captures.iter().filter_map(|&local| Some((local, env.get(local)?)))
                {
                    let name = self.tables.locals[local.0].name.clone();
                    inner = inner.with(local, self.parameterize(captured, &name, parameters));
                }
                Operand::Closure(closure.clone(), inner)
            }
            Operand::Unset => Operand::Unset,
        }
    }

    pub(super) fn inline_std(
        &mut self,
        method: &Rc<Method>,
        part: Part,
        generics: &Generics,
        call: &Node,
        nodes: &[Node],
        mut operands: Vec<Operand>,
    ) -> Result<Expr> {
        if method.is_identity()
            && let Some(Operand::Value(value)) = operands.pop()
        {
            return Ok(value);
        }
        let parameters: Vec<_> = nodes.iter().map(|node| node.ty).collect();
        let usage = Usage { generics, parameters: &parameters, output: call.ty };
        let checked = self.tables.check_method(method, part, &usage, call.span)?;
        self.enter(&checked, Env::default(), operands, true)
    }

    pub(super) fn call_closure(
        &mut self,
        callee: &Operand,
        arguments: Vec<Operand>,
        span: Span,
    ) -> Result<Expr> {
        let Operand::Closure(closure, env) = callee else {
            return Err(Diagnostic::unsupported(
                span,
                "calling this value",
                "call a function or a closure by its name",
            ));
        };
        self.enter(closure, env.clone(), arguments, false)
    }

    /// The body with its parameters bound. With `substitute`, an argument that is read once needs no variable.
    pub(super) fn enter(
        &mut self,
        closure: &Closure,
        env: Env,
        mut arguments: Vec<Operand>,
        substitute: bool,
    ) -> Result<Expr> {
        arguments.reverse();
        self.bind_each(&closure.parameters, arguments, env, &closure.body, substitute)
    }

    fn bind_each(
        &mut self,
        parameters: &[(Pattern, Ty)],
        mut reversed: Vec<Operand>,
        env: Env,
        body: &Node,
        substitute: bool,
    ) -> Result<Expr> {
        let (Some(((pattern, _), rest)), Some(argument)) = (parameters.split_first(), reversed.pop()) else {
            return self.body(body, env);
        };
        if let Some(local) = pattern.as_variable().filter(|&local| substitute && body.reads_once(local)) {
            return self.bind_each(rest, reversed, env.with(local, argument), body, substitute);
        }
        let ty = self.type_of(body)?;
        self.destructure(pattern, argument, &env, None, ty, &|lowerer, env| {
            lowerer.bind_each(rest, reversed.clone(), env, body, substitute)
        })
    }
}

/// The values that an operand consists of: itself, or all that a closure captures.
pub fn flatten(operand: Operand, values: &mut Vec<Expr>) {
    match operand {
        Operand::Value(value) => values.push(value),
        Operand::Closure(closure, env) => {
            closure
                .captures
                .iter()
                .filter_map(|&local| env.get(local))
                .for_each(|captured| flatten(captured.clone(), values));
        }
        Operand::Unset => {}
    }
}

fn identify(operand: &Operand, closures: &mut Vec<usize>) {
    if let Operand::Closure(closure, env) = operand {
        closures.push(closure.id);
        closure
            .captures
            .iter()
            .filter_map(|&local| env.get(local))
            .for_each(|captured| identify(captured, closures));
    }
}

fn too_many_instances(span: Span) -> Diagnostic {
    Diagnostic::new(
        span,
        format!("this call passes the limit of {} specialized functions", limits::INSTANCES),
    )
    .help("let a recursive function pass on the closures and types that it was given, not new ones")
}
