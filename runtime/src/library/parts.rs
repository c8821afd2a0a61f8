//! The steps of `put` that only some programs call for. A program names its own, and a binary links no others.

use super::terms::{Case, Expr, Hole, Machine, Place, TypeId};
use super::traversals::{Aligned, Job, Sifted};
use super::{Mark, absent, hidden, switching, traversals};
use crate::core::value::Value;
use crate::core::{Leaving, Outcome, Want};

macro_rules! parts {
    ($($(#[$doc:meta])* $name:ident = $function:path: fn($($parameter:ty),*) -> $result:ty;)*) => {
        #[derive(Clone, Copy)]
        #[allow(clippy::type_complexity, reason = "each is the signature of one function")]
        pub struct Parts {
            $(pub(super) $name: Option<for<'a> fn(&mut Machine<'a>, $($parameter),*) -> $result>),*
        }

        impl Parts {
            pub const NONE: Self = Self { $($name: None),* };
            pub const ALL: Self = Self::NONE $(.$name())*;

            $($(#[$doc])* #[must_use] pub const fn $name(self) -> Self {
                Self { $name: Some($function), ..self }
            })*
        }

        /// Prints the Rust that makes it.
        impl std::fmt::Debug for Parts {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.write_str("Parts::NONE")?;
                $(self.$name.map_or(Ok(()), |_| write!(out, ".{}()", stringify!($name)))?;)*
                Ok(())
            }
        }
    };
}

parts! {
    /// For a `case` that can leave an arm which the user's own data has taken.
    switches = switching::switch_with_care: fn(&'a Case<'a>, Option<Leaving>, usize, &Want<'a>) -> Outcome;
    /// For an enum of which two variants have fields.
    variants = hidden::carried: fn(Value<'a>, Value<'a>, TypeId, Hole) -> Value<'a>;
    /// For a term whose parts share data.
    selectors = hidden::audit_selectors: fn(&[Place<'a>], &'a Expr<'a>, Mark<'a>, &Want<'a>) -> Outcome;
    /// For records that can move.
    moves = hidden::find_departures: fn(&[(Value<'a>, TypeId)], &[Value<'a>]) -> bool;
    /// For a filter that brings hidden items back.
    revival = traversals::revive: fn(Job<'a>, &Aligned<'a>, &mut Sifted<'a>) -> Outcome<Vec<u32>>;
    /// For types without a zero.
    opaque_types = absent::find_absent: fn(&[(Value<'a>, TypeId)]) -> Outcome;
}
