//! What can be said of an expression without running it.

use synbit_runtime::primitives::Entry;
use synbit_runtime::with_stack;

use crate::core_lang::{Expr, ExprKind, VarId};

/// How a variable is used.
#[derive(Default, Clone, Copy)]
pub(super) struct Usage {
    pub count: usize,
    /// The most uses that one evaluation can pass through.
    pub most_per_run: usize,
    /// A use is in the body of a traversal.
    pub is_repeated: bool,
    /// A use is evaluated whenever the whole is.
    pub is_certain: bool,
}

impl Usage {
    fn and(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            most_per_run: self.most_per_run + other.most_per_run,
            is_repeated: self.is_repeated || other.is_repeated,
            is_certain: self.is_certain || other.is_certain,
        }
    }

    fn or(self, other: Self) -> Self {
        let most_per_run = self.most_per_run.max(other.most_per_run);
        Self { most_per_run, is_certain: self.is_certain && other.is_certain, ..self.and(other) }
    }

    fn perhaps(self) -> Self {
        Self { is_certain: false, ..self }
    }
}

impl Expr {
    /// Costs nothing to copy or to evaluate.
    pub(super) fn is_trivial(&self) -> bool {
        match &self.kind {
            ExprKind::Literal(_) => true,
            ExprKind::Construct(_, parts) | ExprKind::List(parts) => parts.is_empty(),
            _ => self.is_place(),
        }
    }

    /// Never panics, and always ends.
    pub(crate) fn is_total(&self) -> bool {
        !self.any(&mut |expr| match &expr.kind {
            ExprKind::Call(..) | ExprKind::Panic(_) => true,
            ExprKind::Primitive(name, _) => Entry::named(name).is_none_or(|entry| entry.facts.is_partial),
            _ => false,
        })
    }

    /// Whether this is a primitive whose result leaves out a part of its operand.
    pub(crate) fn is_cut(&self) -> bool {
        let ExprKind::Primitive(name, _) = self.kind else { return false };
        Entry::named(name).is_some_and(|entry| entry.primitive.shows.leaves_out_a_part())
    }

    /// Small, and does nothing item by item, so that each use can have a copy.
    pub(super) fn is_cheap(&self) -> bool {
        const CHEAP: &[&str] = &[
            "add",
            "sub",
            "mul",
            "div",
            "rem",
            "neg",
            "widen",
            "cast",
            "not",
            "eq",
            "ne",
            "lt",
            "le",
            "gt",
            "ge",
            "len",
            "is_empty",
            "text_len",
            "text_is_empty",
            "starts_with",
            "ends_with",
        ];
        let is_costly = &mut |expr: &Self| match &expr.kind {
            ExprKind::Primitive(name, _) => !CHEAP.contains(name),
            kind => matches!(kind, ExprKind::Call(..) | ExprKind::Traverse(..)),
        };
        self.has_at_most(12) && !self.any(is_costly)
    }

    pub(super) fn has_at_most(&self, nodes: usize) -> bool {
        let mut seen = 0;
        !self.any(&mut |_| {
            seen += 1;
            seen > nodes
        })
    }

    pub(super) fn usage(&self, variable: VarId) -> Usage {
        let of = |expr: &Self| with_stack(|| expr.usage(variable));
        match &self.kind {
            ExprKind::Var(id) if *id == variable => {
                Usage { count: 1, most_per_run: 1, is_repeated: false, is_certain: true }
            }
            ExprKind::Traverse(_, list, _, body) => {
                let body = of(body).perhaps();
                of(list).and(Usage { is_repeated: body.count > 0, ..body })
            }
            ExprKind::Match(scrutinee, arms) => {
                let holes = arms.iter().flat_map(|arm| arm.with.iter().chain(&arm.by)).map(|hole| &hole.body);
                let heads =
                    arms.iter().flat_map(|arm| &arm.guard).chain(holes).map(|head| of(head).perhaps());
                let bodies = arms.iter().map(|arm| of(&arm.body)).reduce(Usage::or).unwrap_or_default();
                heads.fold(of(scrutinee).and(bodies), Usage::and)
            }
            ExprKind::And(left, right) | ExprKind::Or(left, right) => of(left).and(of(right).perhaps()),
            ExprKind::Lazy(inner) => of(inner).perhaps(),
            _ => self.children().into_iter().map(of).fold(Usage::default(), Usage::and),
        }
    }
}
