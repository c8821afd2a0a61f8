//! Stack segments of this crate's own. How much is left of any other stack is unknown, so work moves onto one at once.

use std::cell::Cell;

use corosensei::stack::{DefaultStack, Stack};

/// A larger segment is not kept for the thread's next call.
const LARGEST_SPARE: usize = 9 << 20;
/// A segment's lowest addresses are a guard, which is no larger than this.
const GUARD: usize = 64 << 10;

thread_local! {
    /// The lowest address and the length of the segment in use.
    static CURRENT: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

#[inline]
pub(super) fn has_room(bytes: usize) -> bool {
    let (here, (lowest, len)) = (0_u8, CURRENT.get());
    (bytes..len).contains(&(&raw const here).addr().wrapping_sub(lowest))
}

/// Runs `work` on a new segment of `size` bytes.
#[inline(never)]
pub(super) fn grow(size: usize, work: &mut dyn FnMut()) {
    struct Restore((usize, usize));

    impl Drop for Restore {
        fn drop(&mut self) {
            CURRENT.set(self.0);
        }
    }

    // Miri cannot switch stacks, and has no end of its own.
    if cfg!(miri) {
        return work();
    }
    let len = |segment: &DefaultStack| segment.base().get() - segment.limit().get();
    let spare = SPARE.try_with(Cell::take).ok().flatten().filter(|spare| len(spare) >= size);
    let Some(mut segment) = spare.or_else(|| DefaultStack::new(size).ok()) else { return work() };
    let _restore = Restore(CURRENT.replace((segment.limit().get() + GUARD, len(&segment) - GUARD)));
    corosensei::on_stack(&mut segment, work);
    if len(&segment) <= LARGEST_SPARE {
        // It fails only while the thread ends.
        let _ = SPARE.try_with(|spare| spare.set(Some(segment)));
    }
}
