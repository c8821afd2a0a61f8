//! Every limit on the input. `docs/errors.md` states them.

/// Brackets inside brackets.
pub const NESTING: usize = 128;
/// Tokens in one chain of operators or calls, with those of the chains around it.
pub const CHAIN: usize = 4096;
/// Tokens in a block with its examples, and again in each included file.
pub const TOKENS: usize = 200_000;
/// Bytes in an included file.
pub const FILE_BYTES: u64 = 1 << 20;
/// Statements in one `{ .. }`.
pub const STATEMENTS: usize = 512;
/// Expressions in one function or example, and steps in lowering one lens.
pub const EXPRESSIONS: usize = 1 << 20;
/// Specialized functions behind one lens.
pub const INSTANCES: usize = 512;
/// Parts of one type, and characters in its name.
pub const TYPE_SIZE: usize = 2048;
/// Alternatives that the `|`s of one pattern multiply out to.
pub const ALTERNATIVES: usize = 256;
/// Fields of a tuple in a source or a view.
pub const TUPLE: usize = 12;
/// Errors shown for one function or example.
pub const ERRORS: usize = 32;
/// How often one function may copy the code after a branch into its arms before branches are joined instead.
pub const COPIES: usize = 8;

/// Runs `work` on a stack that fits any input within the limits. Only the pages that it touches are paid for.
pub fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    synbit_runtime::with_room(512 << 20, work)
}
