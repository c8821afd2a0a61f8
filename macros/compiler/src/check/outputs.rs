//! `&mut` parameters. A function returns their last values with its result, and the caller stores those. Of one that it
//! only extends, it is given nothing and returns what it adds, so that its caller stays a plain gathering.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FnArg, Pat};

use super::tree::{Change, Closure, Kind, Local, Node, Operation, Pattern, Statement};
use super::{Checker, Generics, Ty, Usage, mutable_parameter};
use crate::diagnostic::Result;
use crate::input::tokens::{last_name, mentions, name_of};
use crate::scope::{DefinitionId, Head, Scope, Syntax, Written};

const EXTENDING: [&str; 5] = ["push", "push_back", "push_str", "extend", "extend_from_slice"];

/// What a function returns: its result unless that is `()`, and then these variables.
#[derive(Clone)]
pub struct Outputs {
    has_result: bool,
    variables: Vec<Local>,
    ty: Ty,
}

/// How a function uses its `&mut` parameters.
struct Passing {
    has_result: bool,
    /// The index of each, and whether it is only extended.
    parameters: Vec<(usize, bool)>,
}

impl Passing {
    fn of(scope: &Scope<'_>, id: DefinitionId) -> Result<Self> {
        let (definition, signature) = (scope.definition(id), scope.signature(id));
        let returns_borrow = matches!(definition.syntax, Syntax::Function(own, _) if mentions(own.output.to_token_stream(), &|word| word == "mut"));
        if let Some(&(_, span)) =
            signature.mutable_borrows.first().filter(|_| returns_borrow || definition.is_compiled())
        {
            return Err(mutable_parameter(span));
        }
        let parameters = signature
            .mutable_borrows
            .iter()
            .map(|&(index, _)| (index, only_extends(scope, (id, index), &mut Vec::new())));
        let has_result = !matches!(&signature.output, Written::Known(Head::Tuple, none) if none.is_empty());
        Ok(Self { has_result, parameters: parameters.collect() })
    }

    fn is_given(&self, index: usize) -> bool {
        !self.parameters.contains(&(index, true))
    }
}

impl Checker<'_, '_> {
    pub(super) fn function_with_outputs(
        &mut self,
        id: DefinitionId,
        (syntax, body): (&syn::Signature, &syn::Block),
        usage: &Usage<'_>,
    ) -> Result<Closure> {
        let (passing, signature, span) =
            (Passing::of(self.scope, id)?, self.scope.signature(id), syntax.ident.span());
        // Types do not tell a borrow from a copy of it.
        self.tables.guesses.assume();
        let count = usize::from(passing.has_result) + passing.parameters.len();
        let mut types = if count == 1 {
            vec![usage.output]
        } else {
            self.expect_shape(Head::Tuple, count, usage.output, span)?.to_vec()
        };
        let result = if passing.has_result { types.remove(0) } else { self.plain(Head::Tuple) };
        let given = syntax
            .inputs
            .iter()
            .zip(&signature.parameters)
            .enumerate()
            .filter(|(index, _)| passing.is_given(*index));
        let (inputs, written): (Vec<_>, Vec<_>) = given.map(|(_, (input, ty))| (input, ty.clone())).unzip();
        self.function(inputs, &written, usage, |checker| {
            let (mut statements, mut variables) = (Vec::new(), Vec::new());
            for (&(index, is_extended), ty) in passing.parameters.iter().zip(types) {
                let name = parameter_name(&syntax.inputs[index]).ok_or_else(|| mutable_parameter(span))?;
                if is_extended {
                    let pattern = Pattern::bind(checker.declare(&name_of(&name), name.span(), ty, true));
                    let value = checker.apply(Operation::Default, Vec::new(), ty, span);
                    statements.push(Statement::Let { pattern, value, otherwise: None });
                }
                let local = checker.lookup(&name_of(&name)).ok_or_else(|| mutable_parameter(span))?;
                let variable = &mut checker.tables.locals[local.0];
                (variable.is_mutable, variable.is_lent) = (true, true);
                variables.push(local);
            }
            checker.frame.returns = result;
            checker.frame.outputs =
                Some(Outputs { has_result: passing.has_result, variables, ty: usage.output });
            let body = checker.statements(body, result)?;
            let body = checker.with_outputs(body);
            Ok(checker.sequence(statements, body))
        })
    }

    /// What the function at hand returns for the result `value`.
    pub(super) fn with_outputs(&mut self, value: Node) -> Node {
        let Some(Outputs { has_result, variables, ty }) = self.frame.outputs.clone() else { return value };
        let (span, mut statements, mut parts) = (value.span, Vec::new(), Vec::new());
        if has_result {
            parts.push(self.hold(value, &mut statements));
        } else {
            statements.push(Statement::Run(value));
        }
        parts.extend(variables.iter().map(|&local| self.read(local, span)));
        let all = if parts.len() == 1 {
            parts.remove(0)
        } else {
            self.apply(Operation::Construct(0), parts, ty, span)
        };
        self.node(Kind::Block(statements, Box::new(all)), ty, span)
    }

    pub(super) fn call_with_outputs(
        &mut self,
        id: DefinitionId,
        generics: Generics,
        mut operands: Vec<Node>,
        expected: Ty,
        span: Span,
    ) -> Result<Node> {
        let (passing, mut statements) = (Passing::of(self.scope, id)?, Vec::new());
        self.tables.is_intricate = true;
        // A later argument may change what a borrow points to.
        let has_effects = operands.iter().any(|operand| operand.has_effects);
        for (index, operand) in operands.iter_mut().enumerate() {
            if passing.parameters.iter().any(|(own, _)| *own == index) {
                *operand = self.anchored(operand.clone(), &mut statements)?;
            } else if has_effects && self.head(operand.ty) != Some(&Head::Function) {
                *operand = self.hold(operand.clone(), &mut statements);
            }
        }
        let places: Vec<_> = passing
            .parameters
            .iter()
            .map(|&(index, is_extended)| (operands[index].clone(), is_extended))
            .collect();
        let types: Vec<_> = passing
            .has_result
            .then_some(expected)
            .into_iter()
            .chain(places.iter().map(|(place, _)| place.ty))
            .collect();
        let ty = if let [only] = types[..] { only } else { self.tables.types.make(Head::Tuple, &types) };
        let given = operands
            .into_iter()
            .enumerate()
            .filter(|(index, _)| passing.is_given(*index))
            .map(|(_, operand)| operand);
        let call = self.apply(Operation::Call(id, generics), given.collect(), ty, span);
        let mut parts = vec![call];
        if types.len() > 1 {
            let all = self.hold(parts.remove(0), &mut statements);
            parts = types
                .iter()
                .enumerate()
                .map(|(index, &ty)| self.apply(Operation::Field(index), vec![all.clone()], ty, span))
                .collect();
        }
        let result = if passing.has_result { parts.remove(0) } else { self.unit(span) };
        for ((place, is_extended), value) in places.into_iter().zip(parts) {
            let is_temporary = !self.is_changeable(&place) && place.place().is_none();
            let change = if is_extended { Change::Add } else { Change::Set };
            statements.push(Statement::Run(if is_temporary {
                value
            } else {
                self.update(&place, change, value, span)?
            }));
        }
        Ok(self.sequence(statements, result))
    }
}

fn parameter_name(input: &FnArg) -> Option<syn::Ident> {
    match input {
        FnArg::Receiver(receiver) => Some(receiver.self_token.into()),
        FnArg::Typed(input) if let Pat::Ident(pattern) = &*input.pat => Some(pattern.ident.clone()),
        FnArg::Typed(_) => None,
    }
}

/// Whether a function only adds to the list or the text in one parameter. Those in `assumed` are taken to.
fn only_extends(
    scope: &Scope<'_>,
    parameter: (DefinitionId, usize),
    assumed: &mut Vec<(DefinitionId, usize)>,
) -> bool {
    let (id, index) = parameter;
    let Syntax::Function(syntax, body) = scope.definition(id).syntax else { return false };
    let is_sequence = |ty: &Written| matches!(ty, Written::Borrowed(_, target) if matches!(**target, Written::Known(Head::List | Head::Text, _)));
    if assumed.contains(&parameter) {
        return true;
    }
    let name = syntax.inputs.get(index).and_then(parameter_name);
    let Some(name) = name.filter(|_| is_sequence(&scope.signature(id).parameters[index])) else {
        return false;
    };
    assumed.push(parameter);
    let mut extensions = Extensions { scope, name: &name, assumed, count: 0 };
    extensions.visit_block_mut(&mut body.clone());
    extensions.count == uses(body.to_token_stream(), &name)
}

/// How often `name` occurs, also in a template.
fn uses(tokens: TokenStream, name: &syn::Ident) -> usize {
    let count = |token| match token {
        TokenTree::Ident(own) => usize::from(own == *name),
        TokenTree::Group(group) => uses(group.stream(), name),
        TokenTree::Literal(text) => usize::from(text.to_string().contains(&format!("{{{name}"))),
        TokenTree::Punct(_) => 0,
    };
    tokens.into_iter().map(count).sum()
}

/// Counts the uses of a variable that only add to it.
struct Extensions<'e, 'a> {
    scope: &'e Scope<'a>,
    name: &'e syn::Ident,
    assumed: &'e mut Vec<(DefinitionId, usize)>,
    count: usize,
}

impl Extensions<'_, '_> {
    fn is_it(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Reference(syn::ExprReference { expr, .. }) | Expr::Unary(syn::ExprUnary { expr, .. }) => {
                self.is_it(expr)
            }
            _ => matches!(expr, Expr::Path(path) if path.path.is_ident(self.name)),
        }
    }

    /// Counts it among the `arguments` of a call, if every function of that name only extends it.
    fn passed<'x>(&mut self, function: &str, arguments: impl Iterator<Item = &'x Expr>) {
        for (index, argument) in arguments.enumerate() {
            let mut namesakes = self
                .scope
                .definition_ids()
                .filter(|&id| self.scope.definition(id).name == function)
                .peekable();
            let extends = self.is_it(argument)
                && namesakes.peek().is_some()
                && namesakes.all(|id| only_extends(self.scope, (id, index), self.assumed));
            self.count += usize::from(extends);
        }
    }
}

impl VisitMut for Extensions<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match &*expr {
            Expr::MethodCall(call) if self.is_it(&call.receiver) => {
                self.count += usize::from(EXTENDING.iter().any(|name| call.method == name))
            }
            Expr::MethodCall(call) => {
                self.passed(&name_of(&call.method), std::iter::once(&*call.receiver).chain(&call.args))
            }
            Expr::Call(call) if let Expr::Path(function) = &*call.func => {
                self.passed(&last_name(&function.path), call.args.iter())
            }
            Expr::Binary(syn::ExprBinary { left, op: syn::BinOp::AddAssign(_), .. }) => {
                self.count += usize::from(self.is_it(left))
            }
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let is_target = matches!(call.tokens.clone().into_iter().next(), Some(TokenTree::Ident(first)) if first == *self.name);
        self.count += usize::from(is_target && matches!(last_name(&call.path).as_str(), "write" | "writeln"));
    }
}
