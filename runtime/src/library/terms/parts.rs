//! The steps of `put` that only some programs call for. A program names its own, and a binary links no others.

use super::lifted::{Case, Lifted, Machine, Read, ReadOnly, Seed};
use crate::core::program::Hole;
use crate::core::types::TypeId;
use crate::core::value::Value;
use crate::core::{Calls, Outcome, Switch, Want};
use crate::error::Error;
use crate::library::check::{self, Change};
use crate::library::diff::{self, Identity, Pairing};
use crate::library::editing::{Edited, Request};
use crate::library::hidden::Loss;
use crate::library::traversals::{Aligned, Edits, Job, Revived, Sifted};
use crate::library::views::{self, Attempt};
use crate::library::{absent, editing, fresh, hidden, switching, traversals};

macro_rules! parts {
    ($($(#[$doc:meta])* $name:ident = $function:path: fn($($parameter:ty),*) $(-> $result:ty)?;)*) => {
        #[derive(Clone, Copy)]
        #[allow(clippy::type_complexity, reason = "each is the signature of one function")]
        pub struct Parts {
            $(pub(in crate::library) $name: Option<for<'a> fn(&mut Machine<'a>, $($parameter),*) $(-> $result)?>),*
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
    /// For a program that calls a function.
    calls = calls: fn() -> &'a Calls<'a, Lifted<'a>>;
    /// For a unidirectional term in the view.
    read_only = switching::put_read_only: fn(&'a ReadOnly<'a>, &Want<'a>) -> Outcome;
    /// For lists whose items can be recognized by their parts.
    records = diff::pair_records: fn(&mut Pairing<'a>, Identity<'_>);
    /// For a traversal of a scan.
    scans = traversals::edit_scanned: fn(&mut Job<'a>, Edits<'a>) -> Outcome<Option<Want<'a>>>;
    /// For a `case` that can leave an arm which the user's own data has taken.
    switches = switching::switch_with_care: fn(&'a Case<'a>, Switch, &Want<'a>) -> Outcome;
    /// For the same.
    renewal = switching::reopen: fn(&'a [Read<'a>], &Want<'a>) -> Outcome;
    /// For an enum of which two variants have fields.
    variants = hidden::carried: fn(Value<'a>, Value<'a>, TypeId, Hole) -> Value<'a>;
    /// For a program that may lose hidden data. A debug build checks any.
    check = check::find_losses: fn(&Change<'_, 'a>) -> Outcome<Vec<Loss<'a>>>;
    /// For a program that cuts texts or bytes, recurses, or has a unidirectional term.
    editor = editing::put_at_origins: fn(Request<'a>) -> Option<Edited<'a>>;
    /// For a program that can refuse one part of the view and accept another.
    blame = views::with_all_errors: fn(Error, [Value<'a>; 2], Attempt<'_, 'a>) -> Error;
    /// For records that can move.
    moves = hidden::find_departures: fn(Value<'a>, Value<'a>) -> bool;
    /// For a filter that brings hidden items back.
    revival = traversals::revive: fn(Job<'a>, &mut Aligned<'a>, &mut Sifted<'a>) -> Outcome<Option<Revived<'a>>>;
    /// For new values that do not start from zeros.
    seeds = fresh::sown: fn(Value<'a>, &'a [Seed<'a>], Value<'a>) -> Outcome<Value<'a>>;
    /// For types without a zero.
    opaque_types = absent::find_absent: fn(Value<'a>) -> Outcome;
}

fn calls<'a>(_: &mut Machine<'a>) -> &'a Calls<'a, Lifted<'a>> {
    &Calls::ALL
}

impl Parts {
    pub(crate) fn has_check(&self) -> bool {
        self.check.is_some()
    }
}
