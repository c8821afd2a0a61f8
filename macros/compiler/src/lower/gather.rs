//! A `for` loop that only adds to its variables, or returns, becomes traversals: the search can then keep
//! hidden data with its item, as it does for an iterator chain.

use synbit_synth::core_lang::{Expr, ExprKind, Literal, Pattern, Traversal, Type, TypeId};

use super::continuation::{Frame, Gathering, Next};
use super::env::{Env, Operand};
use super::{Lowerer, build};
use crate::check::Ty;
use crate::check::tree::{Change, Effects, Exit, Kind, Local, Loop, Node, Place};
use crate::diagnostic::Result;
use crate::scope::Head;

impl Frame<'_, '_> {
    /// The variable and the fields that an update of `place` really changes, unless another reading follows it.
    pub fn target<'p>(&self, place: &'p Place) -> Option<(Local, &'p [usize])> {
        match self.gathering {
            Some(Gathering { followed: Some((own, added)), .. }) if own == place => Some((*added, &[])),
            Some(gathering) if gathering.all.contains(place) => None,
            _ => Some((place.local, &place.fields)),
        }
    }
}

/// A loop on its way to traversals.
struct Sweep<'s> {
    each: &'s Loop,
    list: Expr,
    places: Vec<Place>,
}

impl<'a> Lowerer<'a> {
    pub(super) fn for_loop(
        &mut self,
        each: &Loop,
        list: Expr,
        env: Env,
        frame: Frame<'_, 'a>,
        next: Next<'_, 'a>,
    ) -> Result<Expr> {
        if each.is_endless {
            return self.recursion(each, list, env, frame, next);
        } else if let Some((shortened, list)) = self.before_break(each, &list, &env)? {
            return self.for_loop(&shortened, list, env, frame, next);
        }
        let (effects, reads) = (Effects::of([&each.body]), each.body.reads());
        let (mut places, mut accumulators) = (Vec::new(), Vec::new());
        for (place, change, ty) in effects.updates.iter().filter(|(place, ..)| env.get(place.local).is_some())
        {
            // Floats round, and signed numbers overflow, by the order in which they are added.
            if *change == Change::Set
                || reads.contains(&place.local)
                || matches!(self.head(*ty), Head::Float(_))
                || self.adds_unlike(&effects, place, *ty)
                || self.is_signed(*ty) && most_updates(&each.body, place) > 1
            {
                return self.recursion(each, list, env, frame, next);
            } else if !places.contains(place) {
                places.push(place.clone());
                accumulators.extend(frame.target(place).map(|_| (place.clone(), *ty)));
            }
        }
        let returns = effects.exits.contains(&Exit::Return);
        if effects.exits.contains(&Exit::Break) || accumulators.is_empty() && !returns {
            return self.recursion(each, list, env, frame, next);
        }
        let sweep = |lowerer: &mut Self, list| {
            let sweep = Sweep { each, list, places };
            let gather =
                |lowerer: &mut Self| lowerer.gather_each(&sweep, &accumulators, env.clone(), frame, next);
            if returns { lowerer.search(&sweep, &env, frame, gather) } else { gather(lowerer) }
        };
        if accumulators.len() + usize::from(returns) > 1 {
            self.share(list, "items", sweep)
        } else {
            sweep(self, list)
        }
    }

    /// A loop that starts with `if test { break }` runs the rest of its body over the items before that.
    fn before_break(&mut self, each: &Loop, list: &Expr, env: &Env) -> Result<Option<(Loop, Expr)>> {
        let Some((test, rest)) = leading_break(&each.body) else { return Ok(None) };
        let changes = Effects::of([&rest]).updates;
        if test.reads().iter().any(|read| changes.iter().any(|(place, ..)| place.local == *read)) {
            return Ok(None);
        }
        let (item, truth) = (self.item(each)?, self.type_of(test)?);
        let goes_on = self.destructure(
            &each.pattern,
            Operand::Value(item.clone()),
            env,
            None,
            truth,
            &|lowerer, env| Ok(build::primitive("not", vec![lowerer.value(test, &env)?], truth)),
        )?;
        let list = self.traversal(Traversal::TakeWhile, list.clone(), &item, goes_on, list.ty);
        Ok(Some((Loop { body: rest, ..each.clone() }, list)))
    }

    pub(super) fn item(&mut self, each: &Loop) -> Result<Expr> {
        let ty = self.type_id(each.item, each.list.span)?;
        Ok(self.fresh("item", false, ty))
    }

    /// One pass over `item`, in which falling off the end is a `continue`.
    pub(super) fn pass(&mut self, each: &Loop, item: &Expr, env: &Env, frame: Frame<'_, 'a>) -> Result<Expr> {
        let end = |lowerer: &mut Self, env, value| {
            lowerer.discard(value, |lowerer| (frame.leave)(lowerer, Exit::Continue, env, build::unit()))
        };
        let body = |lowerer: &mut Self, env| lowerer.flow(&each.body, env, frame, Next::small(&end));
        self.destructure(&each.pattern, Operand::Value(item.clone()), env, None, frame.answer, &body)
    }

    /// Returns from the first pass that would, or else goes on with `otherwise`.
    fn search(
        &mut self,
        sweep: &Sweep<'_>,
        env: &Env,
        frame: Frame<'_, 'a>,
        otherwise: impl FnOnce(&mut Self) -> Result<Expr>,
    ) -> Result<Expr> {
        let (item, answer) = (self.item(sweep.each)?, self.types.option(frame.returns));
        let leave = |_: &mut Self, exit, _, value| {
            Ok(if exit == Exit::Return {
                build::construct(1, vec![value], answer)
            } else {
                build::construct(0, Vec::new(), answer)
            })
        };
        let gathering = Gathering { followed: None, all: sweep.places.clone() };
        let mut body = self.pass(
            sweep.each,
            &item,
            env,
            Frame { answer, leave: &leave, gathering: Some(&gathering), ..frame },
        )?;

        // With `return Some(x)`, the loop finds `x`, as `find_map` would.
        let returned = |result: &Expr| {
            if let ExprKind::Construct(_, value) = &result.kind { value.first().cloned() } else { None }
        };
        let payload = self
            .types
            .variants(frame.returns)
            .get(1)
            .and_then(|some| some.fields.first())
            .map(|field| field.ty);
        let is_some = |result: &Expr| {
            returned(result).is_none_or(|value| matches!(value.kind, ExprKind::Construct(1, _)))
        };
        let payload = payload
            .filter(|&ty| self.types.option(ty) == frame.returns && build::all_results(&body, &is_some));
        if payload.is_some() {
            let none = build::construct(0, Vec::new(), frame.returns);
            body = build::map_results(body, frame.returns, &|result| {
                returned(&result).unwrap_or_else(|| none.clone())
            });
        }
        let found = self.fresh("found", false, payload.unwrap_or(frame.returns));
        let value = if payload.is_some() {
            build::construct(1, vec![found.clone()], frame.returns)
        } else {
            found.clone()
        };
        let arms = vec![
            build::arm(
                Pattern::Construct(1, vec![self.binding(&found)]),
                (frame.leave)(self, Exit::Return, env.clone(), value)?,
            ),
            build::arm(Pattern::Construct(0, Vec::new()), otherwise(self)?),
        ];
        let ty = body.ty;
        Ok(build::choice(
            self.traversal(Traversal::FindMap, sweep.list.clone(), &item, body, ty),
            arms,
            frame.answer,
        ))
    }

    fn gather_each(
        &mut self,
        sweep: &Sweep<'_>,
        accumulators: &[(Place, Ty)],
        env: Env,
        frame: Frame<'_, 'a>,
        next: Next<'_, 'a>,
    ) -> Result<Expr> {
        let Some(((place, ty), rest)) = accumulators.split_first() else {
            return (next.run)(self, env, build::unit());
        };
        let (mut change, mut total) = (Change::Add, self.gather(sweep, place, *ty, &env, frame)?);
        if self.is_signed(*ty)
            && let ExprKind::Primitive("sum", parts) = &total.kind
        {
            let whole = self.read(place.local, &env, sweep.each.list.span)?;
            let start = place.fields.iter().fold(whole, |whole, &index| {
                let ty = self.types.variants(whole.ty)[0].fields[index].ty;
                Expr { kind: ExprKind::Field(Box::new(whole), index), ty }
            });
            if !build::is_nothing(&start) {
                (change, total) =
                    (Change::Set, build::primitive("add_each", vec![start, parts[0].clone()], total.ty));
            }
        }
        self.update(place, change, total, &env, frame, &|lowerer, env| {
            lowerer.gather_each(sweep, rest, env, frame, next)
        })
    }

    /// Whether `place`, a map, gets both entries and items for its lists.
    fn adds_unlike(&self, effects: &Effects, place: &Place, ty: Ty) -> bool {
        let name = |ty| self.tables.types.display(self.tables.scope, ty, false);
        effects.updates.iter().any(|(own, _, added)| own == place && name(*added) != name(ty))
    }

    fn is_signed(&self, ty: Ty) -> bool {
        matches!(self.head(ty), Head::Int(int) if int.min < 0)
    }

    /// All that the loop adds to one accumulator.
    fn gather(
        &mut self,
        sweep: &Sweep<'_>,
        place: &Place,
        ty: Ty,
        env: &Env,
        frame: Frame<'_, 'a>,
    ) -> Result<Expr> {
        let span = sweep.each.list.span;
        let (item, answer, added) =
            (self.item(sweep.each)?, self.type_id(ty, span)?, self.tables.temporary("added", ty));
        let nothing = match self.types[answer] {
            Type::List(_) => build::list(Vec::new(), answer),
            Type::Text => build::text(""),
            _ => build::literal(Literal::Int(0), answer),
        };
        let gathering = Gathering { followed: Some((place.clone(), added)), all: sweep.places.clone() };
        let leave = |lowerer: &mut Self, _, env: Env, _| lowerer.read(added, &env, span);
        let frame = Frame { answer, leave: &leave, gathering: Some(&gathering), ..frame };
        let body = self.pass(sweep.each, &item, &env.with(added, Operand::Value(nothing)), frame)?;

        let adds_one = |result: &Expr| matches!(&result.kind, ExprKind::List(items) if items.len() <= 1);
        let part = self.types.item(answer);
        if part.is_some() && !build::all_results(&body, &adds_one) {
            return Ok(self.traversal(Traversal::FlatMap, sweep.list.clone(), &item, body, answer));
        }
        let parts = self.filter_map(sweep, &item, body, part.unwrap_or(answer), part.is_some());
        Ok(match self.types[answer] {
            Type::List(_) => parts,
            Type::Text => build::primitive("join", vec![parts, build::text("")], answer),
            _ => build::primitive("sum", vec![parts], answer),
        })
    }

    /// The list of what each pass adds, if it adds anything. With `listed`, that is the one item of a list.
    fn filter_map(&mut self, sweep: &Sweep<'_>, item: &Expr, body: Expr, part: TypeId, listed: bool) -> Expr {
        let (option, list) = (self.types.option(part), self.types.intern(Type::List(part)));
        let body = build::map_results(body, option, &|result| match result.kind {
            _ if build::is_nothing(&result) => build::construct(0, Vec::new(), option),
            ExprKind::List(one) if listed => build::construct(1, one, option),
            _ => build::construct(1, vec![result], option),
        });
        self.traversal(Traversal::FilterMap, sweep.list.clone(), item, body, list)
    }
}

/// How often one evaluation of `node` can update `place`; any number above 1 means many.
fn most_updates(node: &Node, place: &Place) -> usize {
    let (mut always, mut at_most) =
        (usize::from(matches!(&node.kind, Kind::Update(own, ..) if own == place)), 0);
    node.children(&mut |child, once| match most_updates(child, place) {
        count if once => always += count,
        count => at_most = at_most.max(count),
    });
    (always + at_most * if matches!(node.kind, Kind::For(_)) { 2 } else { 1 }).min(2)
}

/// The test of a first statement `if test { break }`, and the body without that statement.
fn leading_break(body: &Node) -> Option<(&Node, Node)> {
    use crate::check::tree::{Pattern, Statement};
    fn is_break(node: &Node) -> bool {
        match &node.kind {
            Kind::Block(statements, _) => {
                matches!(statements.first(), Some(Statement::Run(first)) if is_break(first))
            }
            kind => matches!(kind, Kind::Exit(Exit::Break, _)),
        }
    }
    let Kind::Block(statements, tail) = &body.kind else { return None };
    let (Statement::Run(Node { kind: Kind::Match(test, arms), .. }), rest) = statements.split_first()? else {
        return None;
    };
    let [yes, no] = &arms[..] else { return None };
    let is_if = matches!(&yes.pattern, Pattern::Construct(1, none) if none.is_empty())
        && yes.span.is_none()
        && yes.guard.is_none();
    let fits = is_if
        && matches!(no.pattern, Pattern::Construct(0, _))
        && !test.has_effects
        && is_break(&yes.body)
        && no.body.size == 1
        && !no.body.diverges;
    fits.then(|| (&**test, Node::new(Kind::Block(rest.to_vec(), tail.clone()), body.ty, body.span)))
}
