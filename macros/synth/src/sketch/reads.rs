//! Conditions and read-only values: what they read, and what to try there for a new item.

use synbit_runtime::closing_mark;
use synbit_runtime::program::{self as rt, Place, Step};

use super::inverses::WaysBack;
use super::types::{blank, zero};
use super::uses::{Binding, Rank, Term};
use super::{HoleKind, Note, Sketch};
use crate::core_lang::{Expr, ExprKind, Literal, Type, TypeId, Types, VarId, Variable};
use crate::print::quoted;

const MOST_CANDIDATES: usize = 14;

/// Some expressions that a condition reads a place together with, and the variables that they can name.
pub(super) struct Hints {
    pub read: Vec<Binding>,
    pub exprs: Vec<Expr>,
    pub scope: Vec<Binding>,
}

impl<'a> Sketch<'_, 'a> {
    /// A term that `put` only checks.
    pub(super) fn read_only(&mut self, expr: &Expr, refusal: Option<&str>) -> Term<'a> {
        self.computed(expr, refusal, WaysBack::default())
    }

    /// The same, unless it has a way back and no example says otherwise.
    pub(super) fn computed(
        &mut self,
        expr: &Expr,
        refusal: Option<&str>,
        WaysBack { forms, is_usual: is_solved }: WaysBack<'a>,
    ) -> Term<'a> {
        let term = self.plain(expr);
        let (hints, text) = (self.hints(expr), quoted(expr, self.task, &self.frame.scope));
        let reads = self.reads(&term.uses, &hints, expr.ty);
        let (mut rewrite, mut holes) = (rt::Hole::NONE, Vec::new());
        if !reads.is_empty() && refusal.is_none() {
            let usual = if is_solved { rt::Rewrite::Solve } else { rt::Rewrite::Never };
            let names: Vec<_> = ["read-only", "replaces what it reads"]
                .into_iter()
                .chain(forms.iter().map(|form| form.1))
                .collect();
            rewrite = self.choice(HoleKind::Choice, "way back", &names, usual as u32);
            holes.push(rewrite);
        }
        holes.extend(reads.iter().map(|read| read.fresh));
        self.note(expr, Note::Holes(holes));
        let refusal = match (refusal, &text, reads.is_empty()) {
            (Some(refusal), ..) => refusal.into(),
            (_, Some(text), true) => format!("has to be {text}, which the lens cannot change"),
            (_, None, true) => "differs from a value that the lens cannot change".into(),
            (_, Some(text), false) => format!("no longer agrees with {text}, which cannot run backwards"),
            (_, None, false) => {
                "is computed in a way that cannot run backwards, and no longer agrees with the data".into()
            }
        };
        let ways_back = self.arena.alloc_slice_fill_iter(forms.iter().map(|form| form.0));
        let read_only = rt::ReadOnly {
            term: term.expr,
            reads,
            rewrite,
            ways_back,
            refusal: self.arena.alloc_str(&refusal),
        };
        let rank = match (reads, is_solved) {
            ([], _) => Rank::Constant,
            (_, true) => Rank::Computation,
            _ => Rank::ReadOnly,
        };
        let read_only = &*self.arena.alloc(read_only);
        let name =
            if let ExprKind::Primitive(name, _) = expr.kind { Some(format!("the `{name}`")) } else { None };
        self.read_only_texts.extend(text.or(name).map(|text| (std::ptr::from_ref(read_only), text)));
        Term { expr: rt::Expr::Lift(rt::Lifted::ReadOnly(read_only)), rank, ..term }
    }

    /// For each clause of the condition, its parts that can be evaluated here.
    pub(super) fn hints(&mut self, condition: &Expr) -> Vec<Hints> {
        if let ExprKind::And(left, right) | ExprKind::Or(left, right) = &condition.kind {
            return [left, right].into_iter().flat_map(|clause| self.hints(clause)).collect();
        }
        let (mut read, mut exprs) = (Vec::new(), Vec::new());
        let scope = self.scoped(|this| {
            condition.each(|part| {
                read.extend(this.locate(part));
                let is_simple = part.is_place() || part.children().is_empty() || this.is_fixed(part);
                let is_in_scope = !part.mentions(|id| this.lookup(id).is_none());
                if is_simple && is_in_scope && !matches!(part.kind, ExprKind::Panic(_)) {
                    exprs.push(part.clone());
                }
                let ExprKind::Match(scrutinee, arms) = &part.kind else { return };
                let mut literals = Vec::new();
                for arm in arms {
                    arm.pattern.literals(scrutinee.ty, this.types, &mut literals);
                    if let Some(subject) = this.locate(scrutinee) {
                        this.pattern(&arm.pattern, &subject, &mut Vec::new());
                    }
                }
                exprs.extend(literals.into_iter().map(|(literal, ty)| ExprKind::Literal(literal).typed(ty)));
            });
            this.frame.scope.clone()
        });
        vec![Hints { read, exprs, scope }]
    }

    /// `places`, each with the values to try: a fixed or shown value first, then a constant of the code.
    pub(super) fn reads(&mut self, places: &[Binding], hints: &[Hints], view: TypeId) -> &'a [rt::Read<'a>] {
        if self.frame.plain {
            return &[];
        }
        let context = self.context(view);
        let read = |place: &Binding| {
            let mut candidates = Vec::new();
            let own = || hints.iter().filter(|hints| hints.read.iter().any(|read| read.is_at(place)));
            let is_variable = |expr: &&Expr| expr.mentions(|_| true);
            for hints in own() {
                self.add_candidates(
                    place,
                    hints.exprs.iter().filter(is_variable),
                    &hints.scope,
                    &mut candidates,
                );
            }
            let shown = self.view_parts(view);
            self.add_candidates(
                place,
                shown
                    .iter()
                    .map(|part| part.variable.expr())
                    .collect::<Vec<_>>()
                    .iter()
                    .filter(|part| part.ty == place.ty()),
                &shown,
                &mut candidates,
            );
            for hints in own() {
                self.add_candidates(
                    place,
                    hints.exprs.iter().filter(|expr| !is_variable(expr)),
                    &[],
                    &mut candidates,
                );
            }
            let generic = self.other_values(place.ty());
            candidates.truncate(MOST_CANDIDATES);
            candidates.extend(generic.iter().map(|expr| *self.plain_term(expr, &[], 0).0));
            if place.ty() == Types::TEXT {
                self.add_joined_texts(place, &own().collect::<Vec<_>>(), &mut candidates);
            }
            let fresh = self.seeds(
                &format!("new {}", place.variable.name),
                place.ty(),
                &context,
                Some(place.clone()),
            );
            rt::Read {
                place: self.place(place),
                ty: place.ty(),
                candidates: self.arena.alloc_slice_copy(&candidates),
                fresh,
            }
        };
        let reads: Vec<_> = places.iter().map(read).collect();
        self.arena.alloc_slice_copy(&reads)
    }

    /// The literals of a condition in one text, and around a fixed text that it reads, as in `[section]`.
    fn add_joined_texts(&mut self, place: &Binding, hints: &[&Hints], candidates: &mut Vec<rt::Expr<'a>>) {
        let exprs = || hints.iter().flat_map(|hints| &hints.exprs);
        let literals: Vec<_> = exprs().filter_map(|expr| expr.literal_text(self.types)).collect();
        let (Some(first), Some(last)) = (literals.first(), literals.last()) else { return };
        let mut joined = Vec::from_iter((literals.len() > 1).then(|| Expr::text(&literals.concat())));
        let is_name = |own: &Binding| own.fixed && own.ty() == Types::TEXT;
        let read = exprs().find(|expr| self.locate(expr).as_ref().is_some_and(is_name)).cloned();
        let closing = closing_mark(first);
        let named = hints[0]
            .scope
            .iter()
            .find(|own| is_name(own) && closing.is_some())
            .map(|own| own.variable.expr());
        if let Some(name) = read.or(named) {
            let between = |(front, back): (&str, &str)| {
                Expr::apply("format", [Expr::text(front), name.clone(), Expr::text(back)], Types::TEXT)
            };
            joined.extend([(first.as_str(), closing.unwrap_or(last)), ("", last)].map(between));
        }
        self.add_candidates(place, joined.iter(), &hints[0].scope, candidates);
    }

    /// The view and its fields, as variables. The view of a traversal's body is an `Option` of these.
    fn view_parts(&self, view: TypeId) -> Vec<Binding> {
        let mut parts =
            vec![Binding::new(&Variable { id: VarId(0), name: "view".into(), ty: view }, Place::VIEW, true)];
        for index in 0..2 {
            let Some(whole) = parts.get(index).cloned() else { break };
            let variants = self.types.variants(whole.ty());
            let Some(last) =
                variants.last().filter(|_| variants.len() <= 2 && (index == 0 || parts.len() == 2))
            else {
                break;
            };
            let tag = variants.len() as u32 - 1;
            parts.extend(
                (0..last.fields.len() as u32).map(|field| whole.part(Step::Field(tag, field), self.types)),
            );
        }
        parts.iter_mut().enumerate().for_each(|(index, part)| part.variable.id = VarId(index));
        parts
    }

    fn add_candidates<'e>(
        &mut self,
        place: &Binding,
        hints: impl Iterator<Item = &'e Expr>,
        scope: &[Binding],
        candidates: &mut Vec<rt::Expr<'a>>,
    ) {
        let is_the_place = |hint: &Expr| {
            let root = |id| scope.iter().rfind(|binding: &&Binding| binding.variable.id == id);
            locate_in(hint, &root)
                .is_some_and(|(slot, path)| slot == place.slot && place.path.starts_with(&path))
        };
        for hint in hints.filter(|hint| !is_the_place(hint)) {
            for candidate in self.made_from(hint, place.ty()) {
                let (term, slots) = self.plain_term(&candidate, scope, self.frame.next_slot);
                self.frame.slots = self.frame.slots.max(slots);
                candidates.push(*term);
            }
        }
    }

    /// Values of the type `ty` that are `hint`, lie next to it, or hold it.
    fn made_from(&self, hint: &Expr, ty: TypeId) -> Vec<Expr> {
        let one = Expr::int(1, ty);
        match (&self.types[ty], &hint.kind) {
            (Type::Int(int), ExprKind::Literal(Literal::Int(number)))
                if matches!(self.types[hint.ty], Type::Int(_)) =>
            {
                let near = [*number, number.saturating_add(1), number.saturating_sub(1)];
                near.into_iter()
                    .filter(|&number| int.holds(number))
                    .map(|number| Expr::int(number, ty))
                    .collect()
            }
            (Type::Float(_), ExprKind::Literal(Literal::Float(number))) if hint.ty == ty => {
                [*number, number + 1.0, number - 1.0]
                    .map(|number| ExprKind::Literal(Literal::Float(number as f32 as f64)).typed(ty))
                    .into_iter()
                    .chain([hint.clone()])
                    .collect()
            }
            (Type::Int(_), _) if hint.ty == ty => {
                vec![
                    hint.clone(),
                    Expr::apply("add", [hint.clone(), one.clone()], ty),
                    Expr::apply("sub", [hint.clone(), one], ty),
                ]
            }
            _ if hint.ty == ty => vec![hint.clone()],
            (Type::Text, _) if self.types[hint.ty] == Type::Char => {
                vec![Expr::apply("show", [hint.clone()], ty)]
            }
            (Type::List(item), _) => self
                .made_from(hint, *item)
                .into_iter()
                .take(2)
                .map(|item| ExprKind::List(vec![item]).typed(ty))
                .collect(),
            (Type::Data(data), _) => {
                let holders = (0..)
                    .zip(&data.variants)
                    .filter(|(_, variant)| variant.fields.len() == 1 && variant.fields[0].ty == hint.ty);
                let held = |(tag, _)| {
                    self.made_from(hint, hint.ty)
                        .into_iter()
                        .map(move |inner| ExprKind::Construct(tag, vec![inner]).typed(ty))
                };
                holders.flat_map(held).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The simplest values of a type other than its zero.
    fn other_values(&self, ty: TypeId) -> Vec<Expr> {
        match &self.types[ty] {
            Type::Int(int) => [1, -1]
                .into_iter()
                .filter(|&number| int.holds(number))
                .map(|number| Expr::int(number, ty))
                .collect(),
            Type::List(item) => zero(self.runtime_types, *item)
                .map(|item| ExprKind::List(vec![item]).typed(ty))
                .into_iter()
                .collect(),
            Type::Data(data) if data.variants.len() > 1 => {
                (0..data.variants.len() as u32).filter_map(|tag| blank(self.runtime_types, ty, tag)).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn locate_in<'b>(expr: &Expr, root: &impl Fn(VarId) -> Option<&'b Binding>) -> Option<(u16, Vec<Step>)> {
    match &expr.kind {
        ExprKind::Var(id) => root(*id).map(|binding| (binding.slot, binding.path.clone())),
        ExprKind::Field(whole, index) => locate_in(whole, root)
            .map(|(slot, path)| (slot, [path, vec![Step::Field(0, *index as u32)]].concat())),
        _ => None,
    }
}
