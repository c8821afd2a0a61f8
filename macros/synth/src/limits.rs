//! Every limit of synthesis. They count steps, so a task ends the same way on every machine.

use synbit_runtime::Limits;

/// The candidates that are tried unless `budget = ..` says otherwise.
pub const DEFAULT_BUDGET: u64 = 2000;
/// Those that are tried before longer terms, and other readings of the function, get their turn.
pub const FIRST_ROUND: u64 = 100;
/// The steps of evaluation that each candidate of the budget adds to what the search may take.
pub const STEPS_PER_CANDIDATE: usize = 200;
/// However large the examples, so many candidates also pay for one run of them.
pub const CANDIDATES_PER_RUN: usize = 40;

/// For an example's values, and for `get` on them.
pub const EXAMPLE: Limits =
    Limits { depth: 20_000, calls: 200_000, waste: 0, memory: 256 << 20, steps: 1_000_000 };

/// For one candidate's `put`, where `get` took `steps`. It is tight, as many candidates never end.
pub fn for_trial(steps: usize) -> Limits {
    let steps = 40 * steps + 3000;
    Limits { depth: steps / 32, calls: steps, waste: steps / 4, steps, ..EXAMPLE }
}

/// Past this many nodes, helpers are no longer inlined and arms no longer copied.
pub const SIMPLIFIED_NODES: usize = 30_000;
/// A helper or a value with several uses is copied to each, if the copies have at most this many nodes.
pub const COPIED_NODES: usize = 160;
/// Past this many functions, two uses of a recursive helper share their holes.
pub const INSTANCES: usize = 64;
/// The sources that are made up to judge how a lens does on edits that no example shows.
pub const PROBES: usize = 12;
/// The size of each, in nodes.
pub const PROBE_SIZE: usize = 40;
/// The candidates tried to improve on the first lens that fits.
pub const GENERALIZATIONS: u64 = 40;
/// The budget for finding another fit that refuses fewer of them.
pub const RIVALS: u64 = 200;
/// The steps of evaluation that the improvements may take.
pub const GENERALIZATION_STEPS: usize = 60_000;
/// The parts of the view, and of each variable, that a filling can name.
pub const ATOMS: usize = 48;
/// The terms that are enumerated for one hole.
pub const TERMS: usize = 400;
/// The visits of one `case` that its exit conditions are weighed on.
pub const ROWS: usize = 120;
/// The exit conditions that are tried for one arm.
pub const EXITS: usize = 6;
/// The seeds that are guessed in one step, where none can be deduced.
pub const GUESSES: usize = 240;
/// The rows that terms are enumerated on. A term is then checked on all.
pub const ENUMERATED_ROWS: usize = 16;
