//! A candidate: the holes whose fillings are not the default.

use std::rc::Rc;

use synbit_runtime::Arena;
use synbit_runtime::program::slots::{ADDED, GREATEST, NEW};
use synbit_runtime::program::{self as rt, Filling, Hole, Program, Step};
use synbit_runtime::upkeep::PASS;

use crate::core_lang::{Expr, TypeId};
use crate::sketch::Binding;

#[derive(Clone, Default)]
pub struct Fillings<'a>(Vec<(Hole, Fill<'a>)>);

#[derive(Clone)]
pub enum Fill<'a> {
    Way(u32),
    Term(Rc<Term<'a>>),
    Seeds(Vec<Seed<'a>>),
    /// For a source of this type, whose items go by the field of this name.
    Upkeep(TypeId, Vec<Rule<'a>>),
}

/// How one hidden field changes with an edit.
#[derive(Clone)]
pub struct Rule<'a> {
    pub record: TypeId,
    pub field: u32,
    pub fates: &'static [rt::Fate],
    pub term: Rc<Term<'a>>,
    /// The same as a value and the fields whose change sets it off, if it has those.
    pub trigger: Option<(Vec<u32>, Rc<Term<'a>>)>,
}

impl<'a> Rule<'a> {
    fn compiled(&self) -> rt::Rule<'a> {
        let (&Self { record, field, fates, .. }, reads) = (self, || self.term.reads.iter());
        let reads_lists = reads().any(|place| [GREATEST, ADDED].contains(&place.slot));
        let is_late = reads().any(|place| place.slot == NEW && place.path.is_empty());
        rt::Rule { record, field, fates, term: *self.term.compiled, reads_lists, is_late }
    }
}

/// A synthesized term, in each form that is needed of it.
pub struct Term<'a> {
    pub core: Expr,
    pub compiled: &'a rt::Expr<'a>,
    pub text: String,
    /// The variables in it.
    pub reads: Vec<Binding>,
    pub price: usize,
}

#[derive(Clone)]
pub struct Seed<'a> {
    pub target: Target,
    pub term: Rc<Term<'a>>,
}

/// A part of a new value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Target {
    pub in_each_item: bool,
    pub path: Vec<Step>,
}

impl<'a> Fillings<'a> {
    pub fn get(&self, hole: Hole) -> Option<&Fill<'a>> {
        self.0.iter().find(|(known, _)| *known == hole).map(|(_, fill)| fill)
    }

    pub fn holes(&self) -> Vec<Hole> {
        self.0.iter().map(|(hole, _)| *hole).collect()
    }

    pub fn without(&self, hole: Hole) -> Self {
        Self(self.0.iter().filter(|(known, _)| *known != hole).cloned().collect())
    }

    pub fn with(&self, hole: Hole, fill: Fill<'a>) -> Self {
        let mut changed = self.without(hole);
        changed.0.push((hole, fill));
        changed
    }

    pub fn seed(&self, hole: Hole, target: &Target) -> Option<Rc<Term<'a>>> {
        let Fill::Seeds(seeds) = self.get(hole)? else { return None };
        seeds.iter().find(|seed| seed.target == *target).map(|seed| seed.term.clone())
    }

    fn other_seeds(&self, hole: Hole, target: &Target) -> Vec<Seed<'a>> {
        let Some(Fill::Seeds(seeds)) = self.get(hole) else { return Vec::new() };
        seeds.iter().filter(|seed| seed.target != *target).cloned().collect()
    }

    /// With one more seed, in place of any for the same target.
    pub fn with_seed(&self, hole: Hole, seed: Seed<'a>) -> Self {
        self.with(hole, Fill::Seeds([self.other_seeds(hole, &seed.target), vec![seed]].concat()))
    }

    pub fn without_seed(&self, hole: Hole, target: &Target) -> Self {
        match self.other_seeds(hole, target) {
            seeds if seeds.is_empty() => self.without(hole),
            seeds => self.with(hole, Fill::Seeds(seeds)),
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = &Rc<Term<'a>>> {
        self.0.iter().flat_map(|(_, fill)| match fill {
            Fill::Way(_) => Vec::new(),
            Fill::Term(term) => vec![term],
            Fill::Seeds(seeds) => seeds.iter().map(|seed| &seed.term).collect(),
            Fill::Upkeep(_, rules) => rules.iter().map(|rule| &rule.term).collect(),
        })
    }

    /// What its terms take to describe.
    pub fn price(&self) -> usize {
        self.terms().map(|term| term.price).sum()
    }

    /// How far the candidate is from the defaults.
    pub fn cost(&self) -> usize {
        self.0.len() + self.terms().count()
    }

    /// The `sketch` with these fillings.
    pub fn applied<'s>(&self, sketch: &Program<'s>, arena: &'s Arena) -> &'s Program<'s>
    where
        'a: 's,
    {
        let (fillings, mut upkeep) = (arena.alloc_slice_copy(sketch.fillings), sketch.library.upkeep);
        for (hole, fill) in &self.0 {
            fillings[hole.0 as usize] =
                match fill {
                    &Fill::Upkeep(source, ref rules) => {
                        let rules = arena.alloc_slice_fill_iter(rules.iter().map(Rule::compiled));
                        let stated = upkeep.map_or(&[][..], |upkeep| upkeep.stated);
                        upkeep = Some(&*arena.alloc(rt::Upkeep { pass: &PASS, source, stated, rules }));
                        continue;
                    }
                    Fill::Way(way) => Filling::Way(*way),
                    Fill::Term(term) => Filling::Term(term.compiled),
                    Fill::Seeds(seeds) => Filling::Seeds(arena.alloc_slice_fill_iter(seeds.iter().map(
                        |Seed { target, term }| rt::Seed {
                            in_each_item: target.in_each_item,
                            path: arena.alloc_slice_copy(&target.path),
                            term: *term.compiled,
                        },
                    ))),
                };
        }
        arena.alloc(Program { fillings, library: rt::Extras { upkeep, ..sketch.library }, ..*sketch })
    }
}
