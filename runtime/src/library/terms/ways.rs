//! The ways that can fill the library's holes.

use crate::core::program::Hole;

macro_rules! ways {
    ($(#[$doc:meta])* $name:ident { $($(#[$way_doc:meta])* $way:ident),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($(#[$way_doc])* $way),* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$way),*];
        }
    };
}

ways! {
    /// How a switch makes the scrutinee fit its new arm.
    Reconcile {
        /// Changes only what fails a test. A list that would be emptied keeps the items that add nothing.
        Keep,
        /// Puts new items in front of the list.
        Insert,
        /// Replaces the first items of a list, or else the whole value.
        Replace,
        /// As `Keep`, but a list that is emptied loses every item.
        Cut,
        /// As `Keep`, and replaces what the guards read if they stand in the way.
        Rewrite,
        /// No switch goes to this arm.
        Never,
        /// First adds a mark to a text that the guards read, and then goes on as `Keep`.
        Mark,
    }
}

const _: () = assert!(Reconcile::Never as u32 == Hole::NEVER);

ways! {
    /// Where new items go among the hidden ones.
    Placement {
        /// Just before the next surviving item, or at the very end. Under a sort: last.
        BeforeNext,
        /// Just after the previous surviving item, or at the very start. Under a sort: first.
        AfterPrevious,
        /// Just before the next surviving item, or just after the last one shown. Under a sort: view order.
        AmongShown,
        /// Shown items fill the shown places in order, whichever were removed.
        Compact,
        /// Once items are added, removed or reordered, the hidden ones come after all that show.
        HiddenLast,
        /// As `BeforeNext`, and an item that has moved goes where a new one would. Under a sort: items exchange keys.
        Dragged,
    }
}

ways! {
    /// What adding and removing items of the view does.
    Resize {
        Free,
        NoRemoval,
        NoAddition,
        Neither,
        /// A removed item stays in the source, changed so that it is not shown.
        Hide,
        /// `find` only: changes what the condition reads from outside, so that it finds another item.
        Select,
        /// `find` only: as `Select`, and edits the found item if no other fits.
        SelectOrEdit,
        /// A new item with the key of a hidden one is that item, changed so that it shows.
        Revive,
        /// Both `Hide` and `Revive`.
        Toggle,
        /// A new text is made by editing a copy of the one before it, whose layout it so inherits.
        Imitate,
    }
}

ways! {
    /// What an edit of a computed value does.
    Rewrite {
        Never,
        /// Replaces what the term reads by a value that an example shows.
        Replace,
        Solve,
        /// Takes the other of two ways back.
        SolveOtherwise,
    }
}

/// When `put` writes an edit at the origins of the view, and not by the program's own way back.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Editing {
    Never,
    /// Where the own way fails.
    Fallback,
    /// Also where it leaves a text untidy.
    Mending,
    /// The same, and first wherever that takes no guess. The own way through a loop over characters is a long search.
    Eager,
    /// Wherever that succeeds.
    First,
    /// The same, and an item owns the comment right above it.
    WithComments,
}

/// How the items of an edited list find their old selves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Likeness,
    Position,
    /// By the field with this index.
    Key(usize),
    /// By the whole item: one that differs at all is new.
    Identity,
    /// By position while the length stays, and else by likeness.
    Seat,
}

impl Align {
    pub fn from_way(way: u32) -> Self {
        match way {
            0 => Self::Likeness,
            1 => Self::Position,
            2 => Self::Identity,
            u32::MAX => Self::Seat,
            _ => Self::Key(way as usize - 3),
        }
    }

    pub fn way(self) -> u32 {
        match self {
            Self::Likeness => 0,
            Self::Position => 1,
            Self::Identity => 2,
            Self::Seat => u32::MAX,
            Self::Key(field) => field as u32 + 3,
        }
    }
}
