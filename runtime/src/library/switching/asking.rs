//! Whether the form of a view calls for a switch.

use crate::core::value::Value;
use crate::core::{Leaving, Library};
use crate::library::hidden::Licence;
use crate::library::primitives::Role;
use crate::library::terms::{Case, Constant, Expr, Lifted};

/// What a switch that no example has chosen may replace to give `view`.
pub(super) fn licence<'a>(case: &'a Case<'a>, from: Leaving, to: usize, view: Value<'a>) -> Licence {
    let is_asked = from.is_ruled_out
        || lacks_literals(&case.arms[from.arm as usize].body, view)
        || is_constant(&case.arms[to].body);
    if is_asked { Licence::Stated } else { Licence::Unasked }
}

/// Whether the term has one result, which shows no data.
fn is_constant(term: &Expr<'_>) -> bool {
    match *term {
        Expr::Construct(_, parts, _) | Expr::List(parts, None) => parts.iter().all(is_constant),
        Expr::Lift(Lifted::ReadOnly(read_only)) => read_only.reads.is_empty(),
        _ => matches!(term, Expr::Constant(_)),
    }
}

/// Whether the term writes a literal into a text that `view` does not have.
fn lacks_literals<'a>(term: &'a Expr<'a>, view: Value<'_>) -> bool {
    match *term {
        Expr::Lift(Lifted::Apply(apply)) if apply.primitive.role == Role::Format => {
            let lacks = |part: &Expr<'_>| matches!(part, Expr::Constant(Constant::Text(text)) if !view.text().contains(text));
            apply.operands.iter().any(lacks)
        }
        Expr::Construct(_, fields, _) => {
            fields.iter().zip(view.fields()).any(|(field, view)| lacks_literals(field, *view))
        }
        Expr::Shared(_, term) => lacks_literals(term, view),
        Expr::Let(binding) => lacks_literals(&binding.body, view),
        Expr::Lift(ref lifted) => lifted.shaped_as().is_some_and(|term| lacks_literals(term, view)),
        _ => false,
    }
}
