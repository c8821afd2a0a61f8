//! Mutable borrows. A borrow is read as a copy, and each change to it is written back at once to where it came from.

use std::rc::Rc;

use proc_macro2::Span;
use syn::{Expr, UnOp};

use super::call::Argument;
use super::tree::{Arm, Change, Kind, Node, Operation, Pattern, Statement};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::input::tokens::peeled;
use crate::scope::Head;

/// Methods that give a borrow of one value, if their receiver holds one.
const NARROWING: [&str; 2] = ["unwrap", "expect"];
/// Adapters that hand on the borrows of an iterator.
const ADAPTING: [&str; 5] = ["filter", "enumerate", "rev", "skip", "take"];

/// Where a variable that is a mutable borrow points to.
pub struct Alias {
    pub base: Node,
    /// The tag and the index of each field on the way from there.
    pub path: Vec<(u32, usize)>,
}

fn starts_a_borrow(name: &str) -> bool {
    name.ends_with("_mut") || name == "entry" || name.starts_with("get_or_insert")
}

/// Whether the method fills an empty place, even if nothing else is done with it.
pub fn inserts(name: &str) -> bool {
    name == "or_default" || name.contains("or_insert")
}

fn is_iterator(node: &Node) -> bool {
    node.std_call()
        .is_some_and(|(name, _)| ADAPTING.contains(&name) || matches!(name, "iter_mut" | "values_mut"))
}

impl Checker<'_, '_> {
    pub(super) fn mutable_borrow(&mut self, place: &Expr, expected: Ty, span: Span) -> Result<Node> {
        let place = self.expr(place, expected)?;
        if !self.is_changeable(&place) {
            return Ok(place);
        }
        let borrow = self.call_function("_mut", vec![Argument::Checked(place)], expected, span)?;
        self.note_borrow(&borrow);
        Ok(borrow)
    }

    pub(super) fn note_borrow(&mut self, node: &Node) {
        if !self.in_table() && node.std_call().is_some_and(|(name, _)| starts_a_borrow(name)) {
            // Types do not tell a borrow from a copy of it, so the plain function has the last word.
            self.tables.guesses.assume();
            self.borrows.push(node.clone());
        }
    }

    /// Notes that what is done with this borrow has been followed.
    pub(super) fn account_for(&mut self, node: &Node) {
        let identity = |node: &Node| match &node.kind {
            Kind::Apply(Operation::Std(_, _, generics), _) => Some(Rc::as_ptr(generics)),
            _ => None,
        };
        self.borrows.retain(|borrow| identity(borrow) != identity(node));
    }

    pub(super) fn refuse_stray_borrows(&mut self) -> Result<()> {
        let help = "change it at once, bind it with `let`, `if let`, `match` or `for`, or build a new value";
        match self.borrows.first().filter(|_| self.tables.errors.is_empty()) {
            Some(borrow) => Err(Diagnostic::unsupported(borrow.span, "passing on a mutable borrow", help)),
            None => Ok(()),
        }
    }

    /// Whether `node` is a mutable borrow, or an `Option` or an iterator of some.
    pub(super) fn lends(&self, node: &Node) -> bool {
        match (&node.kind, node.std_call()) {
            (Kind::Local(local), _) => {
                self.tables.locals[local.0].alias.is_some() || self.tables.locals[local.0].is_lent
            }
            (Kind::Block(_, tail), _) => self.lends(tail),
            (_, Some((name, [receiver, ..]))) => {
                let hands_on = NARROWING.contains(&name)
                    || inserts(name)
                    || ADAPTING.contains(&name) && is_iterator(receiver);
                starts_a_borrow(name) || hands_on && self.lends(receiver)
            }
            _ => false,
        }
    }

    /// Whether later code could see a change to this value, as opposed to a temporary.
    pub(super) fn is_changeable(&self, node: &Node) -> bool {
        match (&node.kind, node.std_call()) {
            (Kind::Apply(Operation::Field(_), whole), _) => self.is_changeable(&whole[0]),
            (_, Some(("_index" | "_slice" | "_slice_from", operands))) => self.is_changeable(&operands[0]),
            (Kind::Local(local), _) if self.tables.locals[local.0].is_mutable => true,
            _ => self.lends(node) && !is_iterator(node),
        }
    }

    /// The value for a pattern to take apart. The keys and indices of its borrows go into `held`, so that they are
    /// computed once.
    pub(super) fn subject(&mut self, node: Node, held: &mut Vec<Statement>) -> Result<Node> {
        match &node.kind {
            Kind::Apply(Operation::Construct(0), parts) if parts.iter().any(|part| self.lends(part)) => {
                let parts =
                    parts.iter().map(|part| self.subject(part.clone(), held)).collect::<Result<_>>()?;
                Ok(self.apply(Operation::Construct(0), parts, node.ty, node.span))
            }
            _ if self.lends(&node) && !is_iterator(&node) => self.anchored(node, held),
            _ => Ok(node),
        }
    }

    pub(super) fn anchored(&mut self, node: Node, held: &mut Vec<Statement>) -> Result<Node> {
        self.account_for(&node);
        let is_insertion = node.std_call().is_some_and(|(name, _)| inserts(name));
        let Node { kind, ty, span, .. } = node.clone();
        match kind {
            Kind::Block(statements, tail) => {
                held.extend(statements);
                self.anchored(*tail, held)
            }
            Kind::Apply(operation @ (Operation::Std(..) | Operation::Field(_)), mut operands)
                if !operands.is_empty() =>
            {
                let mut settled = vec![self.anchored(operands.remove(0), held)?];
                settled.extend(operands.into_iter().map(|operand| self.hold(operand, held)));
                let borrow = self.apply(operation, settled, ty, span);
                if is_insertion {
                    held.push(Statement::Run(self.update(&borrow, Change::Set, borrow.clone(), span)?));
                }
                Ok(borrow)
            }
            _ => Ok(node),
        }
    }

    /// Makes each variable that `pattern` binds to a borrowed part of `subject` an alias of that part.
    pub(super) fn bind_aliases(&mut self, pattern: &Pattern, subject: &Node, syntax: &Expr) {
        match (pattern, &subject.kind, peeled(syntax)) {
            (_, _, Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), .. })) => {}
            (
                Pattern::Construct(_, patterns),
                Kind::Apply(Operation::Construct(_), parts),
                Expr::Tuple(tuple),
            ) => {
                for ((pattern, part), syntax) in patterns.iter().zip(parts).zip(&tuple.elems) {
                    self.bind_aliases(pattern, part, syntax);
                }
            }
            _ if self.lends(subject) && !is_iterator(subject) => self.alias_parts(pattern, subject, &[]),
            _ => {}
        }
    }

    pub(super) fn alias_parts(&mut self, pattern: &Pattern, base: &Node, path: &[(u32, usize)]) {
        match pattern {
            Pattern::Bind(local, _) => {
                // Inside a borrowed value, `mut` binds a copy.
                let is_parameter = path.is_empty()
                    && matches!(base.kind, Kind::Local(own) if self.tables.locals[own.0].is_lent);
                let is_copy = self.tables.locals[local.0].is_mutable
                    && !is_parameter
                    && (path.len() > 1 || base.std_call().is_none());
                self.tables.locals[local.0].alias =
                    (!is_copy).then(|| Rc::new(Alias { base: base.clone(), path: path.into() }));
            }
            Pattern::Construct(tag, fields) => {
                for (index, field) in fields.iter().enumerate() {
                    self.alias_parts(field, base, &[path, &[(*tag, index)]].concat());
                }
            }
            _ => {}
        }
    }

    /// The methods of a borrow that take a closure.
    pub(super) fn on_borrow(
        &mut self,
        borrow: &Node,
        call: &syn::ExprMethodCall,
        name: &str,
        expected: Ty,
    ) -> Result<Option<Node>> {
        let (Some(argument), Some((top, operands)), span) =
            (call.args.first(), borrow.std_call(), call.method.span())
        else {
            return Ok(None);
        };
        let mut held = Vec::new();
        let found = match (top, name) {
            // The item is found once, since a change may make it fail the test.
            ("iter_mut", "find") if self.head(operands[0].ty) == Some(&Head::List) => {
                self.account_for(borrow);
                let size = self.plain(Head::USIZE);
                let index = self.call_method(
                    operands[0].clone(),
                    "_place_of",
                    vec![Argument::Written(argument)],
                    size,
                    span,
                )?;
                let index = Argument::Checked(self.hold(index, &mut held));
                self.call_method(operands[0].clone(), "get_mut", vec![index], expected, span)?
            }
            ("entry", "and_modify") if let Expr::Closure(closure) = peeled(argument) => {
                self.expect(borrow.ty, expected, span)?;
                let (entry, unit) = (self.anchored(borrow.clone(), &mut held)?, self.plain(Head::Tuple));
                let (outer, content) = (self.names.len(), self.tables.types.arguments(entry.ty)[0]);
                let patterns = closure.inputs.iter().map(|input| self.pattern(input, content));
                let pattern = Pattern::Construct(1, patterns.collect::<Result<_>>()?);
                self.alias_parts(&pattern, &entry, &[]);
                let arms = vec![
                    Arm::new(pattern, self.expr(&closure.body, unit)?),
                    Arm::new(Pattern::Any, self.unit(span)),
                ];
                self.names.truncate(outer);
                held.push(Statement::Run(self.node(Kind::Match(Box::new(entry.clone()), arms), unit, span)));
                entry
            }
            _ => return Ok(None),
        };
        self.tables.guesses.assume();
        Ok(Some(self.sequence(held, found)))
    }
}
