//! Room on the stack, which grows on the heap.

cfg_select! {
    all(unix, any(target_arch = "x86_64", target_arch = "aarch64")) => {
        pub(crate) use super::segments::with_thread_stack;
        use super::segments::{grow, has_room};
    }
    _ => {
        fn has_room(bytes: usize) -> bool {
            stacker::remaining_stack().is_some_and(|left| left >= bytes)
        }

        fn grow(size: usize, work: &mut dyn FnMut()) {
            // A fiber of Windows commits all its memory at once, and not page by page.
            let most = if cfg!(windows) { 64 << 20 } else { usize::MAX };
            stacker::grow(size.min(most), work);
        }

        /// Here work stays on the thread's own stack until that is nearly full.
        #[inline]
        pub(crate) fn with_thread_stack<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
    }
}

const STACK_MARGIN: usize = 256 << 10;
const STACK_SEGMENT: usize = 1 << 20;

/// Runs `work`, on a new stack segment if this one is nearly full.
#[cfg_attr(not(target_family = "wasm"), inline)]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    maybe_grow(STACK_MARGIN, STACK_SEGMENT, work)
}

/// Runs `work` with so many `bytes` of stack.  Except on Windows, only the pages that it touches are paid for.
pub fn with_room<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    maybe_grow(bytes, bytes.saturating_add(STACK_SEGMENT), || apart(work))
}

/// Runs `work`, which passes values of the type `T` around, with stack to spare if those are large.
#[cfg_attr(not(target_family = "wasm"), inline)]
pub fn with_room_for<T, R>(work: impl FnOnce() -> R) -> R {
    /// A debug build keeps a copy for each move.
    const COPIES: usize = 32;
    const SMALL: usize = 1 << 10;
    if size_of::<T>() <= SMALL {
        return work();
    }
    with_room(size_of::<T>().saturating_mul(COPIES).saturating_add(STACK_MARGIN), work)
}

/// Runs `work` where `margin` bytes are left, if need be on a new segment of `size` bytes.
#[inline]
fn maybe_grow<T>(margin: usize, size: usize, work: impl FnOnce() -> T) -> T {
    // In WebAssembly, a second copy of `work` costs more than the detour does.
    if !cfg!(target_family = "wasm") && has_room(margin) {
        return work();
    }
    let (mut work, mut result) = (Some(work), None);
    run_with_room(margin, size, &mut || result = work.take().map(|work| work()));
    result.unwrap_or_else(|| unreachable!("the work has run"))
}

#[inline(never)]
fn run_with_room(margin: usize, size: usize, work: &mut dyn FnMut()) {
    if has_room(margin) { work() } else { grow(size, work) }
}

/// Keeps the frame of `work` out of its caller's, which has yet to find the room.
#[inline(never)]
fn apart<R>(work: impl FnOnce() -> R) -> R {
    work()
}
