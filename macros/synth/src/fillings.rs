//! A candidate: the holes whose fillings are not the default.

use std::rc::Rc;

use synbit_runtime::Arena;
use synbit_runtime::program::{self as rt, Filling, Hole, Program, Step};

use crate::core_lang::Expr;

#[derive(Clone, Default)]
pub struct Fillings<'a>(Vec<(Hole, Fill<'a>)>);

#[derive(Clone)]
pub enum Fill<'a> {
    Way(u32),
    Term(Rc<Term<'a>>),
    Seeds(Vec<Seed<'a>>),
}

/// A synthesized term, in each form that is needed of it.
pub struct Term<'a> {
    pub core: Expr,
    pub compiled: &'a rt::Expr<'a>,
    pub text: String,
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

    /// With one more seed, in place of any for the same target.
    pub fn with_seed(&self, hole: Hole, seed: Seed<'a>) -> Self {
        let mut seeds =
            if let Some(Fill::Seeds(seeds)) = self.get(hole) { seeds.clone() } else { Vec::new() };
        seeds.retain(|known| known.target != seed.target);
        seeds.push(seed);
        self.with(hole, Fill::Seeds(seeds))
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term<'a>> {
        self.0.iter().flat_map(|(_, fill)| match fill {
            Fill::Way(_) => Vec::new(),
            Fill::Term(term) => vec![&**term],
            Fill::Seeds(seeds) => seeds.iter().map(|seed| &*seed.term).collect(),
        })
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
        let fillings = arena.alloc_slice_copy(sketch.fillings);
        for (hole, fill) in &self.0 {
            fillings[hole.0 as usize] =
                match fill {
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
        arena.alloc(Program { fillings, ..*sketch })
    }
}
