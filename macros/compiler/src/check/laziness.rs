//! Marks the iterators that may not be read to their end, so that an item past that point cannot fail `get`.

use std::rc::Rc;

use quote::ToTokens;
use syn::{ReturnType, Type};

use super::Checker;
use super::tree::{Closure, Kind, Local, Node, Operation, Statement};
use crate::input::tokens::mentions;
use crate::scope::{DataId, DefinitionId, Head, Syntax};

/// Methods that may leave a part of an iterator unread.
const STOPPING: [&str; 17] = [
    "take",
    "take_while",
    "map_while",
    "find",
    "find_map",
    "rfind",
    "rposition",
    "next",
    "next_back",
    "peek",
    "nth",
    "any",
    "all",
    "position",
    "zip",
    "_zip_from",
    "len",
];
/// Adapters that call a closure for each item that they are asked for.
const CALLING: [&str; 9] = [
    "map",
    "filter",
    "filter_map",
    "flat_map",
    "take_while",
    "skip_while",
    "map_while",
    "step_by",
    "_zip_from",
];
const PASSING: [&str; 11] =
    ["cloned", "copied", "enumerate", "skip", "take", "flatten", "chain", "zip", "rev", "peekable", "fuse"];

pub fn stops_early(method: &str) -> bool {
    STOPPING.contains(&method)
}

impl Checker<'_, '_> {
    /// A call of a std method, with lazy operands if it may stop early.
    pub(super) fn consumer(&mut self, call: Node) -> Node {
        let Kind::Apply(Operation::Std(method, ..), _) = &call.kind else { return call };
        let gives_up = matches!(self.head(call.ty), Some(&Head::Data(DataId::OPTION | DataId::RESULT)));
        if stops_early(method.name) || method.name == "collect" && gives_up {
            self.with_lazy_operands(call)
        } else {
            call
        }
    }

    fn with_lazy_operands(&mut self, call: Node) -> Node {
        let Kind::Apply(operation, operands) = call.kind else { return call };
        let mut held = Vec::new();
        let operands = operands.into_iter().map(|operand| self.lazy(operand, &mut held)).collect();
        self.sequence(held, self.apply(operation, operands, call.ty, call.span))
    }

    /// Makes lazy what each `let` gives to a variable that has turned out to be read in part, or not at all.
    pub(super) fn defer_variables(&mut self, statements: &mut [Statement], tail: Option<&Node>) {
        for index in (0..statements.len()).rev() {
            let Some((Statement::Let { pattern, value, .. }, later)) = statements[index..].split_first_mut()
            else {
                continue;
            };
            let Some(local) = pattern.as_variable() else { continue };
            let is_skipped = || {
                let later = later.iter().filter_map(|statement| match statement {
                    Statement::Let { value: node, .. } | Statement::Run(node) => Some(node),
                    Statement::Declare(_) => None,
                });
                !later.chain(tail).any(|node| always_reads(node, local))
            };
            if self.tables.locals[local.0].is_read_in_part || self.calls_closures(value) && is_skipped() {
                *value = self.lazy_apart(value.clone());
            }
        }
    }

    /// The arguments for a function of the block, lazy if that may stop early.
    pub(super) fn lazy_arguments(&mut self, id: DefinitionId, arguments: Vec<Node>) -> Vec<Node> {
        let Syntax::Function(signature, body) = self.scope.definition(id).syntax else { return arguments };
        let takes_iterator = || mentions(signature.to_token_stream(), &|word| word.ends_with("Iterator"));
        let stops = || {
            mentions(body.to_token_stream(), &|word| stops_early(word) || word == "break" || word == "return")
        };
        if !(arguments.iter().any(|node| self.head(node.ty) == Some(&Head::List))
            && takes_iterator()
            && stops())
        {
            return arguments;
        }
        arguments.into_iter().map(|argument| self.lazy_apart(argument)).collect()
    }

    /// Notes that the variable at the start of `chain`, if there is one, may be read in part.
    pub(super) fn read_in_part(&mut self, chain: &Node) {
        match &chain.kind {
            Kind::Local(local) => self.tables.locals[local.0].is_read_in_part = true,
            _ => inputs(chain).iter().for_each(|input| self.read_in_part(input)),
        }
    }

    /// The list of a variable or a loop. A second `Lazy` keeps it a step of its own in `HOBIT`, as it is written.
    pub(super) fn lazy_apart(&mut self, chain: Node) -> Node {
        let mut held = Vec::new();
        let mut chain = self.lazy(chain, &mut held);
        if matches!(chain.kind, Kind::Apply(Operation::Lazy, _)) {
            let (ty, span) = (chain.ty, chain.span);
            chain = self.apply(Operation::Lazy, vec![chain], ty, span);
        }
        self.sequence(held, chain)
    }

    fn lazy(&mut self, chain: Node, held: &mut Vec<Statement>) -> Node {
        self.read_in_part(&chain);
        if self.head(chain.ty) != Some(&Head::List) || !self.calls_closures(&chain) {
            return chain;
        }
        let (ty, span) = (chain.ty, chain.span);
        let chain = if chain.has_effects { chain } else { self.without_sources(chain, held) };
        self.apply(Operation::Lazy, vec![chain], ty, span)
    }

    /// Moves the collections that feed a chain into variables: Rust has computed those whole.
    fn without_sources(&mut self, chain: Node, held: &mut Vec<Statement>) -> Node {
        let (ty, span) = (chain.ty, chain.span);
        if inputs(&chain).is_empty() {
            let is_apart =
                self.head(ty) == Some(&Head::List) && runs_code(&chain) && !self.calls_closures(&chain);
            return if is_apart { self.hold(chain, held) } else { chain };
        }
        match chain.kind {
            Kind::Block(statements, tail) => {
                held.extend(statements);
                self.without_sources(*tail, held)
            }
            Kind::Apply(operation @ Operation::Std(..), operands) => {
                let flattens = matches!(&operation, Operation::Std(method, ..) if method.name == "flat_map");
                let operand = |operand: Node| match &operand.kind {
                    Kind::Closure(closure) if flattens => self.with_lazy_result(closure, &operand),
                    _ => self.without_sources(operand, held),
                };
                let operands = operands.into_iter().map(operand).collect();
                self.apply(operation, operands, ty, span)
            }
            _ => chain,
        }
    }

    fn with_lazy_result(&mut self, closure: &Closure, node: &Node) -> Node {
        let (parameters, captures) = (closure.parameters.clone(), closure.captures.clone());
        let closure =
            Closure { id: closure.id, parameters, captures, body: self.lazy_apart(closure.body.clone()) };
        self.node(Kind::Closure(Rc::new(closure)), node.ty, node.span)
    }

    /// Whether a chain calls closures, and only as its items are asked for.
    fn calls_closures(&self, chain: &Node) -> bool {
        match &chain.kind {
            // An array has a `map` of its own, which is eager.
            Kind::Apply(Operation::Std(method, ..), operands) if CALLING.contains(&method.name) => {
                !matches!(operands[0].kind, Kind::Apply(Operation::List | Operation::Repeat, _))
            }
            Kind::Apply(Operation::Call(id, _), _) => matches!(self.scope.definition(*id).syntax,
                Syntax::Function(syn::Signature { output: ReturnType::Type(_, ty), .. }, _) if matches!(**ty, Type::ImplTrait(_))),
            _ => inputs(chain).iter().any(|input| self.calls_closures(input)),
        }
    }
}

/// The operands of an adapter; other nodes have none.
fn inputs(chain: &Node) -> &[Node] {
    match &chain.kind {
        Kind::Apply(Operation::Std(method, ..), operands)
            if CALLING.contains(&method.name) || PASSING.contains(&method.name) =>
        {
            operands
        }
        Kind::Apply(Operation::Lazy, operands) => operands,
        Kind::Block(_, tail) if !inputs(tail).is_empty() => std::slice::from_ref(tail),
        _ => &[],
    }
}

fn always_reads(node: &Node, local: Local) -> bool {
    let mut reads = match &node.kind {
        Kind::Local(read) => *read == local,
        Kind::Match(_, arms) => arms.iter().all(|arm| always_reads(&arm.body, local)),
        _ => false,
    };
    node.children(&mut |child, once| reads = reads || once && always_reads(child, local));
    reads
}

fn runs_code(node: &Node) -> bool {
    let mut runs =
        matches!(node.kind, Kind::Closure(_) | Kind::Apply(Operation::Call(..) | Operation::CallClosure, _));
    node.children(&mut |child, _| runs = runs || runs_code(child));
    runs
}
