//! Compiles `match` to a bidirectional `case`, with an exit condition and a reconciler for each arm.

use std::rc::Rc;

use synbit_runtime::program::{self as rt, Demand, Filling, Hole, Place, Reconcile, Step};

use super::reads::Hints;
use super::uses::{Binding, Rank, Term, unite};
use super::{ArmHoles, Context, HoleKind, Note, Sketch};
use crate::core_lang::{Arm, DataKind, Expr, ExprKind, Literal, Pattern, Type, Types, WrittenHole};
use crate::print::{arm_head, quoted};

/// The names of [`Reconcile`].
const RECONCILERS: [&str; 7] = [
    "keep what fits",
    "insert in front",
    "replace",
    "keep what fits, and cut the list",
    "keep what fits, and replace what the guards read",
    "never",
    "mark what the guards read, and keep what fits",
];

/// A test before it has a hole.
type Check<'a> = (Binding, Demand<'a>);

/// What all arms of a `case` have read so far.
#[derive(Default)]
struct Reading {
    tested: Vec<Binding>,
    guarded: Vec<Binding>,
    hints: Vec<Hints>,
    condition: Option<String>,
}

impl<'a> Sketch<'_, 'a> {
    pub(super) fn case(&mut self, expr: &Expr, scrutinee: &Expr, arms: &[Arm]) -> Term<'a> {
        let is_tuple = matches!(&self.types[scrutinee.ty], Type::Data(data) if data.kind == DataKind::Tuple);
        match &scrutinee.kind {
            ExprKind::Construct(_, parts)
                if is_tuple && !arms.iter().any(|arm| matches!(arm.pattern, Pattern::Bind(..))) =>
            {
                self.locate_each(parts, Vec::new(), &mut |this, subjects| {
                    this.case_on(expr, scrutinee, &subjects, true, arms)
                })
            }
            _ => self.located(scrutinee, "value", &mut |this, subject| {
                this.case_on(expr, scrutinee, &[subject], false, arms)
            }),
        }
    }

    fn locate_each(
        &mut self,
        exprs: &[Expr],
        done: Vec<Binding>,
        then: &mut dyn FnMut(&mut Self, Vec<Binding>) -> Term<'a>,
    ) -> Term<'a> {
        let Some((next, later)) = exprs.split_first() else { return then(self, done) };
        self.located(next, "value", &mut |this, binding| {
            this.locate_each(later, [done.clone(), vec![binding]].concat(), then)
        })
    }

    fn case_on(
        &mut self,
        expr: &Expr,
        scrutinee: &Expr,
        subjects: &[Binding],
        is_tuple: bool,
        arms: &[Arm],
    ) -> Term<'a> {
        let places: Vec<_> = subjects.iter().map(|subject| self.place_term(subject.clone())).collect();
        let order = self.arena.alloc_slice_fill_with(places.len(), |index| index as u32);
        let subject =
            if is_tuple { rt::Expr::Construct(0, self.exprs(&places), order) } else { places[0].expr };
        let context = self.context(expr.ty);
        // An exit condition is learnt from `get`, whose scrutinee is the updated one, so it may not read that.
        let is_apart =
            |variable: &&Binding| variable.fixed || !subjects.iter().any(|subject| subject.is_at(variable));
        let scope = context.scope.iter().filter(is_apart).cloned().collect();
        let exits = self.exit_holes(scrutinee, arms, &Rc::new(Context { scope, view: expr.ty }));
        let (mut reading, mut whole) = (Reading::default(), Term::constant(subject));
        let (mut compiled, mut notes) = (Vec::new(), Vec::new());
        for (arm, &with) in arms.iter().zip(&exits) {
            let (checks, guard, body) = self.scoped(|this| {
                let mut checks = Vec::new();
                match &arm.pattern {
                    Pattern::Construct(_, parts) if is_tuple => parts
                        .iter()
                        .zip(subjects)
                        .for_each(|(part, subject)| this.pattern(part, subject, &mut checks)),
                    _ if is_tuple => {}
                    pattern => this.pattern(pattern, &subjects[0], &mut checks),
                }
                let guard = this.guard(arm, &mut checks, &mut reading);
                (checks, guard, this.term(&arm.body))
            });
            let by = match &arm.by {
                Some(written) => self.written_hole(written, Some((scrutinee, subject))),
                None if with == Hole::NONE => Hole::NONE,
                None => self.reconciler(arm, arms, &checks),
            };
            let tests = self.tests(checks, &context, &mut reading);
            notes.push(ArmHoles { with, by, fresh: tests.iter().map(|test| test.fresh).collect() });
            let (calls, recurses) = (arm.body.has_call(), self.recurses(&arm.body));
            let hides_first = self.hides_first(arm, scrutinee, recurses);
            let own = rt::Arm { tests, guard, body: body.expr, calls, recurses, hides_first, with, by };
            compiled.push(rt::Arm { body: self.step(&own), ..own });
            whole.rank = whole.rank.max(body.rank);
            unite(&mut whole.uses, body.uses);
            if let [rt::Arm { tests: [], guard: None, .. }] = compiled[..] {
                self.note(expr, Note::Arms(notes));
                return Term { expr: body.expr, ..whole };
            }
        }
        if !self.frame.plain {
            let can_switch = !reading.tested.is_empty() || !reading.guarded.is_empty();
            let written =
                arms.iter().flat_map(|arm| arm.with.iter().chain(arm.by.iter().filter(|_| can_switch)));
            self.heeded.extend(written.map(|hole| hole.id));
        }
        unite(&mut whole.uses, reading.tested.iter().chain(&reading.guarded).cloned());
        let mut case = self.assemble(subject, &compiled, arms, &reading, expr);
        (case.uses, case.waiver) =
            (self.outermost(&whole.uses), self.waiver(&["is kept", "may be dropped by a switch"]));
        if self.frame.filtering && !self.frame.plain {
            for read in case.tested.iter().chain(case.guarded) {
                let is_read =
                    |place: &&Binding| (place.slot, &place.path[..]) == (read.place.0, read.place.1);
                let place = reading.tested.iter().chain(&reading.guarded).find(is_read);
                self.frame.decisive.extend(place.map(|place| (place.clone(), *read)));
            }
        }
        let texts = case.guarded.iter().filter(|read| read.ty == Types::TEXT).map(|read| read.fresh);
        for arm in compiled.iter().filter(|arm| arm.by != Hole::NONE) {
            let by = &mut self.holes[arm.by.0 as usize];
            by.guarded_texts.extend(texts.clone().filter(|_| matches!(by.kind, HoleKind::Reconciler)));
        }
        let renewals = case.tested.iter().chain(case.guarded).map(|read| read.fresh).chain([case.waiver]);
        notes.last_mut().into_iter().for_each(|last| last.fresh.extend(renewals.clone()));
        self.note(expr, Note::Arms(notes));
        Term {
            expr: self.with_preferred_arm(case, scrutinee, arms),
            rank: whole.rank.max(Rank::Computation),
            ..whole
        }
    }

    fn assemble(
        &mut self,
        scrutinee: rt::Expr<'a>,
        compiled: &[rt::Arm<'a>],
        arms: &[Arm],
        reading: &Reading,
        expr: &Expr,
    ) -> rt::Case<'a> {
        let mut order: Vec<u32> =
            (0..arms.len() as u32).filter(|&index| is_live(&arms[index as usize])).collect();
        order.sort_by_key(|&index| {
            let is_indefinite = !self.has_definite_shape(&arms[index as usize].body);
            (is_indefinite, is_indefinite && compiled[index as usize].calls)
        });
        let refusal = match &reading.condition {
            _ if self.frame.filtering
                && expr.tails().iter().any(|end| matches!(end.kind, ExprKind::Construct(0, _))) =>
            {
                "would no longer pass the filter".into()
            }
            Some(condition) => {
                format!("would need {condition} to change, and `put` does not alter what a condition reads")
            }
            None => "would be taken by another arm of the `match`, and read back as something else".into(),
        };
        rt::Case {
            scrutinee,
            is_on_computed_value: order.len() > 1 && reading.tested.iter().any(|place| place.is_computed),
            arms: self.arena.alloc_slice_copy(compiled),
            order: self.arena.alloc_slice_copy(&order),
            tested: self.reads(&reading.tested, &reading.hints, expr.ty),
            guarded: self.reads(&reading.guarded, &reading.hints, expr.ty),
            refusal: self.arena.alloc_str(&refusal),
            uses: &[],
            waiver: Hole::NONE,
        }
    }

    fn has_definite_shape(&self, body: &Expr) -> bool {
        body.tails().iter().all(|end| match &end.kind {
            ExprKind::Construct(_, fields) if self.types.variants(end.ty).len() == 1 => {
                fields.iter().any(|field| self.has_definite_shape(field))
            }
            ExprKind::Primitive("concat" | "add" | "format", parts) => {
                parts.iter().any(|part| self.has_definite_shape(part))
            }
            ExprKind::Construct(..) | ExprKind::List(_) | ExprKind::Literal(_) | ExprKind::Panic(_) => true,
            _ => false,
        })
    }

    /// A `case` with one arm that can return has nothing to choose, and so no holes.
    fn exit_holes(&mut self, scrutinee: &Expr, arms: &[Arm], context: &Rc<Context>) -> Vec<Hole> {
        let has_choice = arms.iter().filter(|arm| is_live(arm)).count() > 1;
        let exit = |arm: &Arm| match &arm.with {
            Some(written) => self.written_hole(written, None),
            None if has_choice && is_live(arm) => self.hole(
                HoleKind::Settled,
                &arm_head(arm, scrutinee, self.task, &self.frame.scope),
                Filling::Way(0),
                Vec::new(),
            ),
            None => Hole::NONE,
        };
        let exits: Vec<_> = arms.iter().map(exit).collect();
        let siblings: Rc<[Hole]> = exits.iter().copied().filter(|&hole| hole != Hole::NONE).collect();
        for (arm, &hole) in
            arms.iter().zip(&exits).filter(|(arm, hole)| **hole != Hole::NONE && arm.with.is_none())
        {
            let is_known = |id| context.scope.iter().any(|own| own.variable.id == id);
            let is_plain = arm.body.is_place() || matches!(arm.body.kind, ExprKind::Literal(_));
            let special = (is_plain && !arm.body.mentions(|id| !is_known(id))).then(|| arm.body.clone());
            self.holes[hole.0 as usize].kind =
                HoleKind::Exit { context: context.clone(), siblings: siblings.clone(), special };
        }
        exits
    }

    /// `scrutinee` is given for a reconciler, whose first parameter stands for it.
    fn written_hole(&mut self, written: &WrittenHole, scrutinee: Option<(&Expr, rt::Expr<'a>)>) -> Hole {
        let term = self.with_slot(|this, slot| {
            let slots = [slot, Place::VIEW];
            let bindings = written.params.iter().rev().zip(slots.into_iter().rev());
            this.frame.scope.extend(bindings.map(|(param, slot)| Binding::new(param, slot, true)));
            let body = this.plain(&written.body).expr;
            scrutinee.map_or(body, |(expr, bound)| {
                rt::Expr::Let(this.arena.alloc(rt::Let { slot, ty: expr.ty, fixed: true, bound, body }))
            })
        });
        self.hole(HoleKind::Settled, "", Filling::Term(self.arena.alloc(term)), Vec::new())
    }

    fn reconciler(&mut self, arm: &Arm, arms: &[Arm], checks: &[Check<'a>]) -> Hole {
        let demands = |sought: fn(&Demand<'a>) -> bool| checks.iter().any(|(_, demand)| sought(demand));
        let applies = |way: Reconcile| match way {
            Reconcile::Insert => demands(|demand| matches!(demand, Demand::MinLength(_))),
            Reconcile::Replace => !checks.is_empty(),
            Reconcile::Cut => checks.is_empty() || demands(|demand| matches!(demand, Demand::Length(0))),
            Reconcile::Rewrite | Reconcile::Mark => arms.iter().any(|arm| arm.guard.is_some()),
            Reconcile::Keep | Reconcile::Never => true,
        };
        let names: Vec<_> = Reconcile::ALL
            .iter()
            .zip(RECONCILERS)
            .map(|(way, name)| if applies(*way) { name } else { "" })
            .collect();
        // An arm that only moves on shows nothing, so a switch to it would turn shown data into hidden junk.
        let own = self.instances.get(self.frame.instance).map(|instance| instance.id);
        let is_idle = matches!(&arm.body.kind, ExprKind::Call(callee, arguments) if Some(*callee) == own && arguments.iter().all(is_part));
        self.choice(
            HoleKind::Reconciler,
            "by",
            &names,
            if is_idle { Reconcile::Never } else { Reconcile::Keep } as u32,
        )
    }

    fn tests(
        &mut self,
        checks: Vec<Check<'a>>,
        context: &Rc<Context>,
        reading: &mut Reading,
    ) -> &'a [rt::Test<'a>] {
        let test = |(subject, demand): Check<'a>| {
            let ty = subject.ty();
            let constants = match demand {
                Demand::Equal(rt::Constant::Int(number)) => vec![Expr::int(number, ty)],
                Demand::Within(low, high) => vec![Expr::int(high, ty), Expr::int(low, ty)],
                _ => Vec::new(),
            };
            reading.hints.extend((!constants.is_empty()).then(|| Hints {
                read: vec![subject.clone()],
                exprs: constants,
                scope: Vec::new(),
            }));
            let is_whole = matches!(demand, Demand::Equal(_) | Demand::Length(0))
                || matches!(demand, Demand::Tag(tag) if self.types.variants(ty)[tag as usize].fields.is_empty());
            let old = matches!(demand, Demand::Tag(_)).then(|| subject.clone());
            let fresh = if is_whole {
                Hole::NONE
            } else {
                self.seeds(&format!("new {}", subject.variable.name), ty, context, old)
            };
            let place = self.place(&subject);
            unite(&mut reading.tested, (!subject.fixed).then_some(subject));
            rt::Test { place, ty, demand, fresh }
        };
        let tests: Vec<_> = checks.into_iter().map(test).collect();
        self.arena.alloc_slice_copy(&tests)
    }

    /// Brings the pattern's variables into scope, as parts of `subject`, and adds what it demands.
    pub(super) fn pattern(&mut self, pattern: &Pattern, subject: &Binding, checks: &mut Vec<Check<'a>>) {
        let mut parts = Vec::new();
        let demand = match pattern {
            Pattern::Any => None,
            Pattern::Bind(variable, inner) => {
                let binding = Binding { variable: variable.clone(), ..subject.clone() };
                self.frame.scope.push(binding.clone());
                return self.pattern(inner, &binding, checks);
            }
            Pattern::Literal(literal) => Some(Demand::Equal(self.constant(literal, subject.variable.ty))),
            Pattern::Range(low, high) => Some(Demand::Within(*low, *high)),
            Pattern::Construct(tag, fields) => {
                parts.extend((0..).map(|index| Step::Field(*tag, index)).zip(fields));
                (self.types.variants(subject.ty()).len() > 1).then_some(Demand::Tag(*tag))
            }
            Pattern::List { front, rest, back } => {
                let (before, after) = (front.len() as u32, back.len() as u32);
                parts.extend((0..).map(Step::Item).zip(front));
                parts.extend(rest.as_deref().map(|rest| (Step::Between(before, after), rest)));
                parts.extend((0..after).rev().map(Step::ItemFromEnd).zip(back));
                Some(if rest.is_some() { Demand::MinLength(before + after) } else { Demand::Length(before) })
            }
        };
        checks.extend(
            demand.filter(|demand| *demand != Demand::MinLength(0)).map(|demand| (subject.clone(), demand)),
        );
        for (step, pattern) in parts.into_iter().filter(|(_, pattern)| **pattern != Pattern::Any) {
            self.pattern(pattern, &subject.part(step, self.types), checks);
        }
    }

    /// Turns the clauses that are really patterns, such as `tag == "title"`, into checks, and compiles the rest.
    fn guard(
        &mut self,
        arm: &Arm,
        checks: &mut Vec<Check<'a>>,
        reading: &mut Reading,
    ) -> Option<&'a rt::Expr<'a>> {
        let mut clauses = Vec::new();
        split_clauses(arm.guard.as_ref()?, &mut clauses);
        let bound: Vec<_> = arm.pattern.variables().iter().map(|variable| variable.id).collect();
        let is_alone = clauses.len() == 1;
        while let Some((place, pattern)) = clauses.first().and_then(|clause| as_pattern(clause))
            && (is_alone || place.mentions(|id| bound.contains(&id)))
            && let Some(subject) = self.locate(place)
        {
            self.pattern(&pattern, &subject, checks);
            clauses.remove(0);
        }
        let both = |left: Expr, right: Expr| {
            ExprKind::And(Box::new(left), Box::new(right)).typed(crate::core_lang::Types::BOOL)
        };
        let rest = clauses.into_iter().cloned().reduce(both)?;
        let term = self.plain(&rest);
        if !self.frame.plain {
            reading.hints.extend(self.hints(&rest));
            reading.condition.get_or_insert_with(|| {
                quoted(&rest, self.task, &self.frame.scope).unwrap_or("a condition".into())
            });
        }
        unite(&mut reading.guarded, term.uses);
        Some(self.arena.alloc(term.expr))
    }
}

fn is_live(arm: &Arm) -> bool {
    !matches!(arm.body.kind, ExprKind::Panic(_))
}

fn is_part(expr: &Expr) -> bool {
    expr.is_place()
        || matches!(&expr.kind, ExprKind::Primitive("slice_from", operands) if operands[0].is_place())
}

fn split_clauses<'e>(condition: &'e Expr, clauses: &mut Vec<&'e Expr>) {
    match &condition.kind {
        ExprKind::And(left, right) => {
            [left, right].into_iter().for_each(|clause| split_clauses(clause, clauses))
        }
        _ => clauses.push(condition),
    }
}

/// The expression that the clause is about, and the pattern that it says it matches.
fn as_pattern(clause: &Expr) -> Option<(&Expr, Pattern)> {
    let flag = |tag| Pattern::Construct(tag, Vec::new());
    let list = |len: usize| Pattern::List { front: vec![Pattern::Any; len], rest: None, back: Vec::new() };
    let ExprKind::Primitive(name, operands) = &clause.kind else { return Some((clause, flag(1))) };
    match (*name, &operands[..]) {
        ("not", [operand]) => Some((operand, flag(0))),
        ("is_empty", [operand]) => Some((operand, list(0))),
        ("text_is_empty", [operand]) => Some((operand, Pattern::Literal(Literal::Text(String::new())))),
        (
            "eq",
            [
                Expr { kind: ExprKind::Primitive("len", of), .. },
                Expr { kind: ExprKind::Literal(Literal::Int(len @ 0..8)), .. },
            ],
        ) => Some((&of[0], list(*len as usize))),
        ("eq", [left, right]) => {
            right.as_pattern().map(|pattern| (left, pattern)).or_else(|| Some((right, left.as_pattern()?)))
        }
        _ => None,
    }
}
