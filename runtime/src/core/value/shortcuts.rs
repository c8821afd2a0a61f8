//! When the evaluator takes its shortcuts through long lists. None of them changes a result.

/// In WebAssembly, the size of a module counts for more than its speed on long lists.
pub(crate) const TAKES_SHORTCUTS: bool = !cfg!(target_family = "wasm");

/// Whether a list of so many items is worth a shortcut that takes some setting up.
#[inline]
pub(crate) fn is_long(len: usize) -> bool {
    TAKES_SHORTCUTS && len >= 512
}
