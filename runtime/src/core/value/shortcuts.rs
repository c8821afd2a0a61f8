//! The one place that chooses between the general evaluator and its shortcuts. None of them changes a result.

use std::cell::Cell;

#[derive(Clone, Copy)]
pub enum Shortcut {
    /// `get` calls the plain function, which the macro has shown to be safe.
    PlainGet,
    /// The check of hidden data is left out where the program, or the change itself, shows that nothing is lost.
    Unchecked,
    /// A change that the source has taken over letter by letter is looked for. It needs no edit at the origins.
    Verbatim,
    /// Loops that are compiled for the user's types fetch and compare many items at once.
    Batches,
    /// Ways through a list of so many items that take some setting up.
    LongList(usize),
    /// Float arithmetic is solved from a linear estimate, and sort keys that are numbers are compared as such.
    Numeric,
}

thread_local!(static FORCED: Cell<Option<bool>> = const { Cell::new(None) });

impl Shortcut {
    #[inline]
    pub fn is_taken(self) -> bool {
        const SHORTEST_LONG_LIST: usize = 512;
        // In WebAssembly, the size of a module counts for more than its speed.
        const IS_NATIVE: bool = !cfg!(target_family = "wasm");
        if cfg!(debug_assertions)
            && let Some(is_forced_on) = FORCED.get()
        {
            return is_forced_on;
        }
        match self {
            // A debug build holds the evaluator to the plain function, and checks every `put`.
            Self::PlainGet | Self::Unchecked => !cfg!(debug_assertions),
            Self::Verbatim | Self::Batches | Self::Numeric => IS_NATIVE,
            Self::LongList(len) => IS_NATIVE && len >= SHORTEST_LONG_LIST,
        }
    }

    /// Runs `work` with every shortcut or with none, if debug assertions are on. It is for tests.
    pub fn forcing<T>(is_on: bool, work: impl FnOnce() -> T) -> T {
        let outer = FORCED.replace(Some(is_on));
        let result = work();
        FORCED.set(outer);
        result
    }
}
