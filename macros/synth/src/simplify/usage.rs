//! What can be said of an expression without running it.

use synbit_runtime::primitives::Primitive;
use synbit_runtime::with_stack;

use crate::core_lang::{Expr, ExprKind, VarId};

/// How a variable is used.
#[derive(Default)]
pub(super) struct Usage {
    pub count: usize,
    /// One use is evaluated whenever the whole is.
    pub is_certain: bool,
    /// One use is in the body of a traversal.
    pub is_repeated: bool,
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
    pub(super) fn is_total(&self) -> bool {
        !self.any(&mut |expr| match &expr.kind {
            ExprKind::Call(..) | ExprKind::Panic(_) => true,
            ExprKind::Primitive(name, _) => {
                Primitive::named(name).is_none_or(|primitive| primitive.is_partial)
            }
            _ => false,
        })
    }

    /// Small, and does nothing item by item, so that each use can have a copy.
    pub(super) fn is_cheap(&self) -> bool {
        const MOST_NODES: usize = 12;
        let mut nodes = 0;
        !self.any(&mut |expr| {
            nodes += 1;
            let is_costly = match &expr.kind {
                ExprKind::Primitive(name, _) => !matches!(
                    *name,
                    "add"
                        | "sub"
                        | "mul"
                        | "div"
                        | "rem"
                        | "neg"
                        | "not"
                        | "eq"
                        | "ne"
                        | "lt"
                        | "le"
                        | "gt"
                        | "ge"
                        | "len"
                        | "is_empty"
                        | "text_len"
                        | "text_is_empty"
                        | "starts_with"
                        | "ends_with"
                        | "widen"
                        | "cast"
                ),
                kind => matches!(kind, ExprKind::Call(..) | ExprKind::Traverse(..)),
            };
            is_costly || nodes > MOST_NODES
        })
    }

    pub(super) fn usage(&self, variable: VarId) -> Usage {
        let mut usage = Usage::default();
        self.note_uses(variable, true, false, &mut usage);
        usage
    }

    fn note_uses(&self, variable: VarId, certain: bool, repeated: bool, usage: &mut Usage) {
        let (certain_children, repeats) = match self.kind {
            ExprKind::Var(id) if id == variable => {
                usage.count += 1;
                usage.is_certain |= certain;
                usage.is_repeated |= repeated;
                return;
            }
            ExprKind::Traverse(..) => (1, true),
            ExprKind::Match(_, ref arms) if arms.len() == 1 => (2, false),
            ExprKind::Match(..) | ExprKind::And(..) | ExprKind::Or(..) => (1, false),
            ExprKind::Lazy(_) => (0, false),
            _ => (usize::MAX, false),
        };
        for (index, child) in self.children().into_iter().enumerate() {
            let (certain, repeated) =
                (certain && index < certain_children, repeated || (repeats && index > 0));
            with_stack(|| child.note_uses(variable, certain, repeated, usage));
        }
    }
}
