//! Looks for other rules that meet the examples. A simpler one replaces a rule that rests on an example's value,
//! and one that is about as simple raises a doubt.

use std::rc::Rc;

use synbit_runtime::Arena;
use synbit_runtime::program::Hole;

use super::Search;
use super::enumerate::{EXAMPLE_VALUE, PLAIN_LITERAL, Reach};
use super::replacements::is_memorized;
use super::seeds::Group;
use crate::core_lang::{Expr, ExprKind, Literal};
use crate::examples::Edit;
use crate::fillings::{Fill, Fillings, Seed, Term};

/// A term of the fit that the examples may not settle.
pub struct Doubt<'a> {
    pub hole: Hole,
    pub term: Rc<Term<'a>>,
    /// Other fits, each with the term that it has in place of that one.
    pub rivals: Vec<(Fillings<'a>, Rc<Term<'a>>)>,
    /// The value of an example that a condition in it rests on.
    pub value: Option<Expr>,
}

impl<'a> Search<'_, 'a> {
    /// The simplest fit that is like `fit`, and the doubts about it.
    pub(super) fn review(
        &mut self,
        mut fit: Fillings<'a>,
        examples: &[Edit<'a>],
    ) -> (Fillings<'a>, Vec<Doubt<'a>>) {
        if examples.is_empty() || fit.terms().next().is_none() {
            return (fit, Vec::new());
        }
        fit = self.with_default_ways(&fit, examples).unwrap_or(fit);
        let mut doubts = self.doubts(&fit, examples);
        while let Some(simpler) = doubts.iter().find_map(|doubt| self.simpler(doubt, &fit)) {
            fit = simpler;
            doubts = self.doubts(&fit, examples);
        }
        (fit, doubts)
    }

    /// Rules for hidden fields in place of ways and seeds, if they are as short. Such a fit tends to take an edited
    /// item for a new one, or one that has moved for another.
    fn with_default_ways(&mut self, fit: &Fillings<'a>, examples: &[Edit<'a>]) -> Option<Fillings<'a>> {
        let ways =
            fit.holes().into_iter().filter(|&hole| matches!(fit.get(hole), Some(Fill::Way(_)))).count();
        (ways > 0 && fit.get(self.sketch.upkeep).is_none()).then_some(())?;
        let (defaults, arena) = (Fillings::default(), Arena::new());
        let trial = self.trial(&defaults, examples, &arena, false);
        self.reach = Reach { price: (fit.price() + ways).min(Reach::LONG.price), ..Reach::SHORT };
        let rival =
            self.deduce_upkeep(&defaults, &trial, examples, &arena, false).and_then(|mut all| all.pop());
        self.reach = Reach::SHORT;
        let is_general = |rival: &Fillings<'a>| {
            rival.terms().all(|term| self.literals.example_values(&term.core).is_empty())
        };
        rival
            .filter(is_general)
            .filter(|rival| rival.price() <= fit.price() + ways && self.meets(rival, examples))
    }

    fn simpler(&self, doubt: &Doubt<'a>, fit: &Fillings<'a>) -> Option<Fillings<'a>> {
        let rests_on_examples = |term: &Term<'a>| !self.literals.example_values(&term.core).is_empty();
        let is_better = |(rival, term): &&(Fillings<'a>, Rc<Term<'a>>)| {
            !rests_on_examples(term) && rival.price() < fit.price()
        };
        let is_memorized = doubt.term.core.mentions(|_| true) && rests_on_examples(&doubt.term);
        doubt.rivals.iter().filter(|_| is_memorized).find(is_better).map(|(rival, _)| rival.clone())
    }

    fn doubts(&mut self, fit: &Fillings<'a>, examples: &[Edit<'a>]) -> Vec<Doubt<'a>> {
        let (arena, mut doubts) = (Arena::new(), Vec::new());
        let trial = self.trial(fit, examples, &arena, false);
        for group in self.groups(&trial, &arena) {
            let Some(term) = fit.seed(group.hole, &group.target).filter(|term| !is_memorized(&term.core))
            else {
                continue;
            };
            let rivals = self.other_seeds(fit, &group, &term, examples, &arena);
            doubts.push(self.doubt(group.hole, term, rivals, fit, examples));
        }
        for hole in fit.holes() {
            let terms = match fit.get(hole) {
                Some(Fill::Upkeep(_, rules)) => rules.iter().map(|rule| rule.term.clone()).collect(),
                Some(Fill::Term(term)) if !self.literals.example_values(&term.core).is_empty() => {
                    vec![term.clone()]
                }
                _ => continue,
            };
            let base = fit.without(hole);
            let trial = self.trial(&base, examples, &arena, hole != self.sketch.upkeep);
            let rivals = match hole == self.sketch.upkeep {
                true => self.deduce_upkeep(&base, &trial, examples, &arena, true).unwrap_or_default(),
                false => self.exit_moves(&base, &trial, &arena),
            };
            for term in terms {
                let lacks_it = |rival: &&Fillings<'a>| rival.terms().all(|own| own.text != term.text);
                let rivals = rivals.iter().filter(lacks_it).cloned().collect();
                doubts.push(self.doubt(hole, term, rivals, fit, examples));
            }
        }
        doubts.retain(|doubt| !doubt.rivals.is_empty() || doubt.value.is_some());
        doubts
    }

    fn doubt(
        &mut self,
        hole: Hole,
        term: Rc<Term<'a>>,
        rivals: Vec<Fillings<'a>>,
        fit: &Fillings<'a>,
        examples: &[Edit<'a>],
    ) -> Doubt<'a> {
        let mut value = None;
        term.core.each(|part| {
            if matches!(part.kind, ExprKind::Primitive(name, _) if is_test(name)) {
                value = value.take().or(self.literals.example_values(part).first().copied().cloned());
            }
        });
        // A flag, a 0 or a 1 is as plain as a variable.
        let dearest = if value.is_some() { usize::MAX } else { term.price.max(PLAIN_LITERAL) };
        let mut kept = Vec::new();
        for rival in rivals {
            let own = rival
                .terms()
                .find(|own| fit.terms().all(|known| !Rc::ptr_eq(known, own) && known.text != own.text))
                .cloned();
            if let Some(own) = own.filter(|own| own.price <= dearest && self.meets(&rival, examples)) {
                kept.push((rival, own));
            }
        }
        Doubt { hole, term, rivals: kept, value }
    }

    /// The fit with other rules in place of the seed `term`.
    fn other_seeds<'s>(
        &mut self,
        fit: &Fillings<'a>,
        group: &Group<'s>,
        term: &Term<'a>,
        examples: &[Edit<'a>],
        arena: &'s Arena,
    ) -> Vec<Fillings<'a>>
    where
        'a: 's,
    {
        let ((asked, ty), is_constant) = (group.asked(), !term.core.mentions(|_| true));
        // Of the constants, only a number is often a coincidence.
        let is_plain = is_constant
            && !(matches!(term.core.kind, ExprKind::Literal(Literal::Int(_))) && term.price == EXAMPLE_VALUE);
        let Some(material) = self.material(group, arena).filter(|_| !is_plain) else { return Vec::new() };
        let reach = Reach::for_rivals_of(term.price, ty);
        let mut exprs = self.enumerate((&asked, ty), &material.atoms(), &material.table, reach);
        exprs.extend(self.constant_rule(&asked, ty).filter(|_| !group.is_replacing));
        let seeded = |expr| {
            fit.with_seed(
                group.hole,
                Seed { target: group.target.clone(), term: self.filling(expr, &material.table) },
            )
        };
        let mut rivals: Vec<_> = exprs.into_iter().map(seeded).collect();
        if !self.literals.example_values(&term.core).is_empty() {
            let base = fit.without_seed(group.hole, &group.target);
            let trial = self.trial(&base, examples, arena, false);
            rivals.extend(self.deduce_upkeep(&base, &trial, examples, arena, true).into_iter().flatten());
        }
        rivals
    }
}

fn is_test(primitive: &str) -> bool {
    matches!(
        primitive,
        "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "starts_with" | "ends_with" | "text_contains"
    )
}
