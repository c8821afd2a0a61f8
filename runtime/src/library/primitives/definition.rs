//! What a primitive is, and how a table defines one.

use super::forward::{Evaluate, Pull, get_adapter, get_apply};
use super::operands::{Fault, Operands};
use super::operation::{Operation, READ_ONLY};
use crate::core::value::Value;
use crate::core::{Outcome, Want};

pub(super) type Get = for<'a> fn(&Operands<'_, 'a>) -> Result<Value<'a>, Fault>;
pub(super) type Put = for<'a> fn(&mut Operation<'_, 'a>, Want<'a>) -> Outcome;

/// A function and its way back.
#[derive(Clone, Copy)]
pub struct Primitive {
    /// Evaluates the operands and then calls `get`. All share it, and a program without primitives does not link it.
    pub(crate) evaluate: Evaluate,
    /// An adapter does the same with operands whose items may fail unnoticed.
    pub(crate) adapt: Option<Evaluate>,
    pub(super) get: Get,
    pub(super) put: Put,
    pub is_read_only: bool,
    pub shows: Shows,
    pub(crate) pull: Pull,
    pub(crate) role: Role,
}

/// What other ways back look for. Comparing a primitive with a `static` would link that into every binary.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Other,
    Equality,
    FlagTest,
    Format,
    Sum,
    Product,
    Range,
    Compiled,
    /// The rest rearrange the parts of their operands, which a close reading follows.
    Letters,
    Chunks,
    Collect,
    WithEntry,
    Group,
    Nest,
}

/// What only the macro has to know of a primitive.
#[derive(Clone, Copy)]
pub struct Entry {
    /// The name of its `static`.
    pub name: &'static str,
    pub primitive: &'static Primitive,
    pub facts: Facts,
}

#[derive(Clone, Copy)]
pub struct Facts {
    /// What each filling of its `way` hole does. The first is the default.
    pub ways: &'static [&'static str],
    /// The new values that it can call for.
    pub fresh: &'static [&'static str],
    /// It pairs the items of its old and new results.
    pub aligns: bool,
    /// `get` can fail.
    pub is_partial: bool,
}

/// Where the result of a primitive comes from. Most speak of its first operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shows {
    /// It is computed from all operands.
    All,
    /// The same, though some of the first does not count.
    Part,
    /// It is the operand.
    First,
    /// It tells how many items there are.
    Count,
    /// It tells something about a text, and shows none of its words.
    Test,
    /// A slice of a text, which hides the rest.
    Slice,
    /// Slices of a text, with only padding and separators around them.
    Pieces,
    /// The same, or nothing if it is `None`. Its `way` is a waiver.
    Cut,
    /// The first items, or those from the index on that the second operand gives.
    Front,
    Window,
    /// The item at that index, an `Option` of that or of the first item, and an `Option` of the last.
    ItemAt,
    Item,
    LastItem,
    /// The items of two lists in a row, or side by side.
    Both,
    Zipped,
    Reversed,
    Numbered,
    /// An `Option` of the value under the key that the second operand gives, or all entries in some order.
    Entry,
    Entries,
}

impl Shows {
    /// Whether the result leaves out some of what a user would call the content of its operand.
    pub fn leaves_out_a_part(self) -> bool {
        !matches!(
            self,
            Self::All
                | Self::Test
                | Self::First
                | Self::Pieces
                | Self::Both
                | Self::Reversed
                | Self::Numbered
                | Self::Entries
        )
    }
}

#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub primitive: Primitive,
    pub facts: Facts,
}

pub(super) const fn reading(get: Get) -> Definition {
    Definition {
        primitive: Primitive {
            evaluate: get_apply,
            adapt: None,
            get,
            put: |op, _| op.check(READ_ONLY),
            is_read_only: true,
            shows: Shows::All,
            pull: Pull::All,
            role: Role::Other,
        },
        facts: Facts { ways: &[], fresh: &[], aligns: false, is_partial: false },
    }
}

pub(super) const fn lens(get: Get, put: Put) -> Definition {
    let mut definition = reading(get);
    (definition.primitive.put, definition.primitive.is_read_only) = (put, false);
    definition
}

impl Definition {
    pub const fn ways(mut self, ways: &'static [&'static str]) -> Self {
        self.facts.ways = ways;
        self
    }

    pub const fn fresh(mut self, fresh: &'static [&'static str]) -> Self {
        self.facts.fresh = fresh;
        self
    }

    pub const fn aligning(mut self) -> Self {
        self.facts.aligns = true;
        self
    }

    pub const fn partial(mut self) -> Self {
        self.facts.is_partial = true;
        self
    }

    pub const fn showing(mut self, shows: Shows) -> Self {
        self.primitive.shows = shows;
        self
    }

    pub const fn acting(mut self, role: Role) -> Self {
        self.primitive.role = role;
        self
    }

    pub const fn pulling(mut self, pull: Pull) -> Self {
        self.primitive.pull = pull;
        if matches!(pull, Pull::Passes | Pull::Skips | Pull::Stops) {
            self.primitive.adapt = Some(get_adapter);
        }
        self
    }
}

/// Makes each primitive a `static` of its own, so that a binary holds only those that its lenses use.
macro_rules! table {
    ($table:ident: $($(#[$doc:meta])* $name:ident = $definition:expr;)*) => {
        struct Defined;

        impl Defined {
            $(const $name: $crate::library::primitives::definition::Definition = $definition;)*
        }

        $($(#[$doc])* pub static $name: $crate::library::primitives::Primitive = Defined::$name.primitive;)*

        pub(super) static $table: &[$crate::library::primitives::Entry] = &[$(
            $crate::library::primitives::Entry { name: stringify!($name), primitive: &$name, facts: Defined::$name.facts }
        ),*];
    };
}
pub(super) use table;
