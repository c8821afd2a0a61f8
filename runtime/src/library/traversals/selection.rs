//! Recognizes a body that tests an item and then shows it.

use crate::core::Library;
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::primitives::Role;
use crate::library::terms::{Arm, Demand, Expr, Lifted, Place, Step, Traverse, Type};

/// A body that gives `Some(content)` or `None`, by whether the item passes one arm's tests and guard.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    pub slot: u16,
    pub arm: Option<&'a Arm<'a>>,
    /// The items that pass are the hidden ones.
    pub is_negated: bool,
    /// The `Some`, with all that wraps it.
    pub shown: &'a Expr<'a>,
}

impl<'a> Selection<'a> {
    pub fn of(traverse: &'a Traverse<'a>) -> Option<Self> {
        let Expr::Case(case) = bare(&traverse.body) else {
            return Some(Self { slot: traverse.slot, arm: None, is_negated: false, shown: &traverse.body });
        };
        let [first, second @ Arm { guard: None, .. }] = case.arms else { return None };
        let hides = |arm: &'a Arm<'a>| matches!(bare(&arm.body), Expr::Construct(0, [], _));
        let (is_negated, shown) = if hides(first) { (true, &second.body) } else { (false, &first.body) };
        (is_negated || hides(second)).then_some(Self {
            slot: traverse.slot,
            arm: Some(first),
            is_negated,
            shown,
        })
    }

    /// The path into the item, if `term` is one.
    pub fn path(self, term: &Expr<'a>) -> Option<&'a [Step]> {
        if let Expr::Place(Place(slot, path)) = *term { (slot == self.slot).then_some(path) } else { None }
    }

    /// A path into the item, and the value that has to stand there for the item to show.
    pub fn sought(self, machine: &mut Machine<'a>) -> Option<(&'a [Step], Value<'a>)> {
        let (arm, program) = (self.arm?, machine.program);
        if let Some(test) = arm.tests.first() {
            let is_only_flag = arm.tests.len() == 1
                && arm.guard.is_none()
                && matches!(program.ty(test.ty), Type::Data(_, _, [_, _]));
            let sought = match test.demand {
                Demand::Tag(tag) if self.is_negated => is_only_flag.then(|| Value::Data(1 - tag, &[]))?,
                Demand::Tag(tag) => Value::Data(tag, &[]),
                Demand::Equal(constant) if !self.is_negated => machine.constant(&constant),
                _ => return None,
            };
            return Some((self.path(&Expr::Place(test.place))?, sought));
        }
        let mut condition = arm.guard.filter(|_| !self.is_negated)?;
        while let Expr::Lift(Lifted::And(first, _)) = condition {
            condition = first;
        }
        let Expr::Lift(Lifted::Apply(apply)) = condition else { return None };
        let (path, other) = match apply.operands {
            _ if apply.primitive.role != Role::Equality => return None,
            [own, other] | [other, own] if let Some(path) = self.path(own) => (path, other),
            _ => return None,
        };
        let is_invariant = matches!(other, Expr::Constant(_) | Expr::Place(_)) && self.path(other).is_none();
        let sought = is_invariant.then(|| machine.get(other).ok())?.filter(|sought| !sought.is_open())?;
        Some((path, sought.settled()))
    }
}

/// The term without what wraps it for `put`.
pub(crate) fn bare<'a>(mut term: &'a Expr<'a>) -> &'a Expr<'a> {
    loop {
        term = match term {
            Expr::Shared(_, inner) => inner,
            Expr::Lift(lifted) if let Some(inner) = lifted.reads_as() => inner,
            _ => return term,
        };
    }
}
