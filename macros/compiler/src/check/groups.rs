//! Code that gathers items in groups, under a key or under the heading before them. It is read as a flat list
//! of additions, which `put` can follow item by item.

use proc_macro2::Span;
use syn::Expr;
use syn::visit_mut::{self, VisitMut};
use synbit_synth::core_lang::Literal;

use super::borrows::inserts;
use super::call::Argument;
use super::tree::{Change, Effects, Kind, Local, Node, Operation, Pattern, Statement};
use super::{Checker, Ty};
use crate::diagnostic::{Diagnostic, Result};
use crate::methods::Part;
use crate::scope::{DataId, Head};

/// A loop that starts groups with `push`, and adds to the last one through `last_mut`.
pub struct Nesting {
    groups: Node,
    /// Lists `Ok(group)` and `Err(member)`.
    events: Local,
    /// The last group as it was started.
    last: Local,
    /// The fields from `last` to the members, once one has been added.
    members: Option<Vec<usize>>,
}

/// Finds the receiver of the first `last_mut`.
struct LastMut(Option<Expr>);

impl VisitMut for LastMut {
    fn visit_expr_method_call_mut(&mut self, call: &mut syn::ExprMethodCall) {
        if call.method == "last_mut" {
            self.0.get_or_insert_with(|| (*call.receiver).clone());
        }
        visit_mut::visit_expr_method_call_mut(self, call);
    }
}

/// The item, if `added` is what a `push` adds.
fn pushed(added: &Node) -> Option<&Node> {
    match &added.kind {
        Kind::Apply(Operation::Std(method, Part::Appends, _), item) if method.name.starts_with("push") => {
            item.first()
        }
        _ => None,
    }
}

fn is_empty_list(node: &Node) -> bool {
    match &node.kind {
        Kind::Closure(closure) => is_empty_list(&closure.body),
        Kind::Apply(Operation::List, items) => items.is_empty(),
        _ => matches!(node.std_call(), Some(("new" | "default", []))),
    }
}

impl Checker<'_, '_> {
    /// `map.entry(key).or_default().push(item)`, as the addition of a pair.
    pub(super) fn add_to_group(&mut self, target: &Node, added: &Node, span: Span) -> Result<Option<Node>> {
        let (Some((name, [entry, first @ ..])), Some(item)) = (target.std_call(), pushed(added)) else {
            return Ok(None);
        };
        let is_list =
            self.head(target.ty) == Some(&Head::List) && inserts(name) && first.iter().all(is_empty_list);
        let Some(("entry", [map, key])) = entry.std_call().filter(|_| is_list) else { return Ok(None) };
        self.account_for(entry);
        let ty = self.tables.types.make(Head::Tuple, &[key.ty, item.ty]);
        let pair = self.apply(Operation::Construct(0), vec![key.clone(), item.clone()], ty, span);
        self.push(map, pair, span).map(Some)
    }

    pub(super) fn push(&mut self, list: &Node, item: Node, span: Span) -> Result<Node> {
        let ty = self.list_of(item.ty);
        self.update(list, Change::Add, self.apply(Operation::List, vec![item], ty, span), span)
    }

    /// The loop as a [`Nesting`], if it does nothing else with its groups.
    pub(super) fn nesting_loop(&mut self, each: &syn::ExprForLoop, expected: Ty, span: Span) -> Option<Node> {
        let mut found = LastMut(None);
        found.visit_block_mut(&mut each.body.clone());
        let receiver = found.0.filter(|_| self.nesting.is_none() && !self.in_table())?;
        let (errors, borrows, names) = (self.tables.errors.len(), self.borrows.clone(), self.names.len());
        let nested = self
            .nested(&receiver, each, expected, span)
            .ok()
            .flatten()
            .filter(|_| self.tables.errors.len() == errors);
        self.nesting = None;
        if nested.is_none() {
            self.tables.errors.truncate(errors);
            self.names.truncate(names);
            self.borrows = borrows;
        }
        nested
    }

    fn nested(
        &mut self,
        receiver: &Expr,
        each: &syn::ExprForLoop,
        expected: Ty,
        span: Span,
    ) -> Result<Option<Node>> {
        let groups = self.infer(receiver)?;
        let Some(place) = groups.place().filter(|_| self.head(groups.ty) == Some(&Head::List)) else {
            return Ok(None);
        };
        let mut statements = Vec::new();
        let mut variable = |checker: &mut Self, name: &str, method: &str| {
            let ty = checker.fresh();
            let value = checker.call_method(groups.clone(), method, Vec::new(), ty, span)?;
            let local = checker.tables.temporary(name, ty);
            statements.push(Statement::Let { pattern: Pattern::bind(local), value, otherwise: None });
            Ok::<_, Diagnostic>(local)
        };
        let (events, last) = (variable(self, "events", "_headings")?, variable(self, "last", "last")?);
        self.nesting = Some(Nesting { groups: groups.clone(), events, last, members: None });
        let pass = self.plain_loop(each, expected, span)?;
        let Some(Nesting { members: Some(members), .. }) = self.nesting.take() else { return Ok(None) };
        let group = self.tables.types.arguments(groups.ty)[0];
        let list =
            members.get(1).map_or(group, |&index| self.tables.types.fields(self.scope, group, 0)[index]);
        if pass.reads().contains(&place.local)
            || Effects::of([&pass]).updates.iter().any(|(own, ..)| own.local == place.local)
            || self.may_read_members(&pass, &self.tables.display(group), &self.tables.display(list))
        {
            return Ok(None);
        }
        let size = self.plain(Head::USIZE);
        let option = self.tables.types.make(Head::Data(DataId::OPTION), &[size]);
        let index = Vec::from_iter(
            members.get(1).map(|&index| self.node(Kind::Literal(Literal::Int(index as i128)), size, span)),
        );
        let field = self.apply(Operation::Construct(index.len() as u32), index, option, span);
        let nest =
            self.apply(Operation::Primitive("nest"), vec![self.read(events, span), field], groups.ty, span);
        statements.push(Statement::Run(pass));
        let update = self.update(&groups, Change::Set, nest, span)?;
        self.tables.guesses.assume();
        Ok(Some(self.sequence(statements, update)))
    }

    /// `last` lacks the members that have been added since. This goes by types, and so errs on the safe side.
    fn may_read_members(&self, node: &Node, group: &str, members: &str) -> bool {
        let is_of = |node: &Node, ty: &str| self.tables.display(node.ty) == ty;
        let mut reads = match &node.kind {
            Kind::Local(local) => self.tables.locals[local.0].is_written && is_of(node, members),
            Kind::Apply(Operation::Call(..) | Operation::Primitive(_), operands) => {
                operands.iter().any(|own| is_of(own, group))
            }
            Kind::Apply(Operation::Field(_), _) => is_of(node, members),
            _ => matches!(node.std_call(), Some(("unwrap" | "expect", _))) && is_of(node, members),
        };
        node.children(&mut |child, _| reads = reads || self.may_read_members(child, group, members));
        reads
    }

    /// A method of the list that a [`Nesting`] fills.
    pub(super) fn on_groups(
        &mut self,
        list: &Node,
        call: &syn::ExprMethodCall,
        name: &str,
        expected: Ty,
    ) -> Result<Option<Node>> {
        let Some(nesting) = self.nesting.as_ref().filter(|own| own.groups.place() == list.place()) else {
            return Ok(None);
        };
        let span = call.method.span();
        let (events, last) = (self.read(nesting.events, span), self.read(nesting.last, span));
        Ok(Some(match (name, call.args.first()) {
            ("last", None) => self.expect(last.ty, expected, span).map(|()| last)?,
            ("last_mut", None) => {
                self.call_function("_mut", vec![Argument::Checked(last)], expected, span)?
            }
            ("is_empty", None) => self.call_method(last, "is_none", Vec::new(), expected, span)?,
            ("push", Some(group)) => {
                self.expect_shape(Head::Tuple, 0, expected, span)?;
                let (mut statements, group) =
                    (Vec::new(), self.expr(group, self.tables.types.arguments(list.ty)[0])?);
                let (group, event) =
                    (self.hold(group, &mut statements), self.tables.types.arguments(events.ty)[0]);
                let heading = self.apply(Operation::Construct(0), vec![group.clone()], event, span);
                statements.push(Statement::Run(self.push(&events, heading, span)?));
                let started = self.apply(Operation::Construct(1), vec![group], last.ty, span);
                let update = self.update(&last, Change::Set, started, span)?;
                self.sequence(statements, update)
            }
            _ => return Ok(None),
        }))
    }

    /// A change to the last group of a [`Nesting`], which has to be a `push` to its members.
    pub(super) fn add_member(
        &mut self,
        target: &Node,
        change: Change,
        added: &Node,
        span: Span,
    ) -> Result<Option<Node>> {
        let Some(path) = self.path_from_last(target) else { return Ok(None) };
        let is_push =
            change == Change::Add && self.head(target.ty) == Some(&Head::List) && matches!(path.len(), 1 | 2);
        let nesting = self
            .nesting
            .as_mut()
            .filter(|own| is_push && own.members.as_ref().is_none_or(|known| *known == path));
        let (Some(nesting), Some(member)) = (nesting, pushed(added)) else {
            return Err(Diagnostic::new(span, "this is not the addition of a member"));
        };
        nesting.members = Some(path);
        let events = nesting.events;
        let (events, ty) = (self.read(events, span), self.tables.locals[events.0].ty);
        let event = self.tables.types.arguments(ty)[0];
        self.expect(member.ty, self.tables.types.arguments(event)[1], span)?;
        self.push(&events, self.apply(Operation::Construct(1), vec![member.clone()], event, span), span)
            .map(Some)
    }

    /// The fields that lead to `node` from a borrow of the last group's `Option`.
    fn path_from_last(&self, node: &Node) -> Option<Vec<usize>> {
        let last = self.nesting.as_ref()?.last;
        let (whole, steps) = match (&node.kind, node.std_call()) {
            (_, Some(("_mut", [place]))) if matches!(place.kind, Kind::Local(own) if own == last) => {
                return Some(Vec::new());
            }
            (_, Some(("unwrap" | "expect", [option, ..]))) => (option, vec![0]),
            (Kind::Apply(Operation::Field(index), whole), _) => (&whole[0], vec![*index]),
            (Kind::Local(local), _) => {
                let alias = self.tables.locals[local.0].alias.as_ref()?;
                (&alias.base, alias.path.iter().map(|(_, index)| *index).collect())
            }
            (_, Some((_, [whole, ..]))) if self.is_changeable(node) => (whole, vec![0; 3]),
            _ => return None,
        };
        Some([self.path_from_last(whole)?, steps].concat())
    }
}
