//! Room on the stack, which grows on the heap.

const STACK_MARGIN: usize = 256 << 10;
const STACK_SEGMENT: usize = 8 << 20;

/// Runs `work`, on a new stack segment if this one is nearly full.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_MARGIN, STACK_SEGMENT, work)
}

/// Runs `work`, which passes values of the type `T` around, with stack to spare if those are large.
#[inline]
pub fn with_room_for<T, R>(work: impl FnOnce() -> R) -> R {
    /// A debug build keeps a copy for each move.
    const COPIES: usize = 32;
    const SMALL: usize = 1 << 10;
    if size_of::<T>() <= SMALL {
        return work();
    }
    let margin = size_of::<T>().saturating_mul(COPIES).saturating_add(STACK_MARGIN);
    stacker::maybe_grow(margin, margin.saturating_add(STACK_SEGMENT), || apart(work))
}

/// Keeps the frame of `work` out of its caller's, which has yet to find the room.
#[inline(never)]
fn apart<R>(work: impl FnOnce() -> R) -> R {
    work()
}
