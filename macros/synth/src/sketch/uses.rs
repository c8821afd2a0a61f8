//! Which places a term touches, and where two terms meet.

use synbit_runtime::program::{self as rt, Place, Step};

use super::Sketch;
use crate::core_lang::{TypeId, Types, VarId, Variable};

/// A variable, or a part of one, and where it lies in the frame.
#[derive(Clone)]
pub struct Binding {
    pub variable: Variable,
    pub slot: u16,
    pub slot_type: TypeId,
    pub path: Vec<Step>,
    /// It does not depend on the source.
    pub fixed: bool,
    /// The slot is a `let`'s.
    pub is_computed: bool,
    /// That `let` binds a `match`, as between the `if`s of a long row that each add to a list.
    pub is_chosen: bool,
}

/// A compiled expression.
pub(super) struct Term<'a> {
    pub expr: rt::Expr<'a>,
    /// The bidirectional places that it reads or writes.
    pub uses: Vec<Binding>,
    pub rank: Rank,
}

/// When `put` visits a term among others that share its data: those that say most about the source go first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Constant,
    Copy,
    Structure,
    Computation,
    ReadOnly,
}

impl Binding {
    pub fn new(variable: &Variable, slot: u16, fixed: bool) -> Self {
        Self {
            variable: variable.clone(),
            slot,
            slot_type: variable.ty,
            path: Vec::new(),
            fixed,
            is_computed: false,
            is_chosen: false,
        }
    }

    /// The part at `step`, named as Rust would. It is no variable of the program.
    pub fn part(&self, step: Step, types: &Types) -> Self {
        let (whole, ty) = (&self.variable.name, self.variable.ty);
        let item = types.item(ty).unwrap_or(ty);
        let (name, ty) = match step {
            Step::Field(tag, index) => {
                let (variants, variant) = (types.variants(ty), &types.variants(ty)[tag as usize]);
                let field = &variant.fields[index as usize];
                let owner =
                    if variants.len() > 1 { format!("({whole} as {})", variant.name) } else { whole.clone() };
                (format!("{owner}.{}", field.name), field.ty)
            }
            Step::Item(index) => (format!("{whole}[{index}]"), item),
            Step::ItemFromEnd(index) => (format!("{whole}[end - {}]", index + 1), item),
            Step::Between(front, 0) => (format!("{whole}[{front}..]"), ty),
            Step::Between(front, back) => (format!("{whole}[{front}..end - {back}]"), ty),
        };
        let variable = Variable { id: VarId(usize::MAX), name, ty };
        Self { variable, path: [&self.path[..], &[step]].concat(), ..*self }
    }

    pub fn ty(&self) -> TypeId {
        self.variable.ty
    }

    pub fn is_at(&self, other: &Self) -> bool {
        self.slot == other.slot && self.path == other.path
    }

    /// Whether the place is a part of `other`, and not all of it.
    pub fn is_inside(&self, other: &Self) -> bool {
        self.slot == other.slot && self.path.len() > other.path.len() && self.path.starts_with(&other.path)
    }

    /// The place that holds whatever the two have in common.
    fn overlap(&self, other: &Self) -> Option<Self> {
        if self.slot != other.slot {
            return None;
        }
        let Some(fork) = self.path.iter().zip(&other.path).position(|(a, b)| a != b) else {
            return Some(if self.path.len() > other.path.len() { self } else { other }.clone());
        };
        let are_apart = |a: Step, b: Step| match (a, b) {
            (Step::Field(tag, _), Step::Field(other, _)) => tag == other,
            (Step::Item(_), Step::Item(_)) | (Step::ItemFromEnd(_), Step::ItemFromEnd(_)) => true,
            (Step::Item(index), Step::Between(skipped, _))
            | (Step::ItemFromEnd(index), Step::Between(_, skipped)) => index < skipped,
            _ => false,
        };
        let (a, b) = (self.path[fork], other.path[fork]);
        let unknown = Variable { ty: Types::UNIT, ..self.variable.clone() };
        (!are_apart(a, b) && !are_apart(b, a)).then(|| Self {
            variable: unknown,
            path: self.path[..fork].to_vec(),
            ..*self
        })
    }
}

/// Adds each of `more` that `uses` lacks.
pub(super) fn unite(uses: &mut Vec<Binding>, more: impl IntoIterator<Item = Binding>) {
    for binding in more {
        if !uses.iter().any(|known| known.is_at(&binding)) {
            uses.push(binding);
        }
    }
}

impl<'a> Term<'a> {
    pub fn constant(expr: rt::Expr<'a>) -> Self {
        Self { expr, uses: Vec::new(), rank: Rank::Constant }
    }

    /// The term, seen from outside the scope of `slot`.
    pub fn without(mut self, slot: u16) -> Self {
        self.uses.retain(|used| used.slot < slot);
        self
    }
}

impl<'a> Sketch<'_, 'a> {
    pub(super) fn place(&self, binding: &Binding) -> Place<'a> {
        Place(binding.slot, self.arena.alloc_slice_copy(&binding.path))
    }

    pub(super) fn exprs(&self, terms: &[Term<'a>]) -> &'a [rt::Expr<'a>] {
        self.arena.alloc_slice_fill_iter(terms.iter().map(|term| term.expr))
    }

    /// `expr`, which is made of `parts`. `shared` has the places that a part touches more than once.
    pub(super) fn combine(
        &self,
        expr: rt::Expr<'a>,
        parts: Vec<Term<'a>>,
        rank: Rank,
        mut shared: Vec<Binding>,
    ) -> Term<'a> {
        let mut whole = Term { expr, uses: Vec::new(), rank };
        for part in parts {
            if !self.frame.plain {
                let overlaps =
                    |used| whole.uses.iter().filter_map(move |known: &Binding| known.overlap(used));
                unite(&mut shared, part.uses.iter().flat_map(overlaps));
            }
            unite(&mut whole.uses, part.uses);
            whole.rank = whole.rank.max(part.rank);
        }
        if !shared.is_empty() && !self.frame.plain {
            let meetings: Vec<_> = shared.iter().map(|binding| self.place(binding)).collect();
            whole.expr = rt::Expr::Shared(self.arena.alloc_slice_copy(&meetings), self.arena.alloc(expr));
        }
        whole
    }
}
