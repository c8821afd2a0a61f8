//! Stack segments of this crate's own. How much is left of any other stack is unknown, so work moves onto one at once.

use std::cell::Cell;
use std::thread::LocalKey;

use corosensei::stack::{DefaultStack, Stack};

/// A thread keeps one segment for its next call, with the pages that were touched, and so only a small one.
const LARGEST_KEPT: usize = 2 << 20;
/// The address space for the user's compiled code, which expects a stack as large as its thread's.
const FOR_COMPILED_CODE: usize = 1 << 30;
/// A segment's lowest addresses are a guard, which is no larger than this.
const GUARD: usize = 64 << 10;

type Spare = LocalKey<Cell<Option<DefaultStack>>>;

thread_local! {
    /// The lowest address and the length of the segment in use.
    static CURRENT: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
    static SPARE_FOR_COMPILED_CODE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

#[inline]
pub(super) fn has_room(bytes: usize) -> bool {
    let (here, (lowest, len)) = (0_u8, CURRENT.get());
    (bytes..len).contains(&(&raw const here).addr().wrapping_sub(lowest))
}

/// Runs `work` on a new segment of `size` bytes.
#[inline(never)]
pub(super) fn grow(size: usize, work: &mut dyn FnMut()) {
    // Miri cannot switch stacks, and has no end of its own.
    if cfg!(miri) {
        return work();
    }
    let spare = take(&SPARE).filter(|spare| len(spare) >= size);
    let Some(mut segment) = spare.or_else(|| DefaultStack::new(size).ok()) else { return work() };
    run_on(&mut segment, work);
    // Within a call any segment is kept, as work may cross the end of this one many times.
    if len(&segment) <= LARGEST_KEPT || has_room(0) {
        keep(&SPARE, segment);
    } else {
        drop(take(&SPARE));
    }
}

/// Runs the user's code, with no less stack than it would have outside a lens.
#[inline]
pub(crate) fn with_thread_stack<T>(work: impl FnOnce() -> T) -> T {
    let (mut work, mut result) = (Some(work), None);
    run_compiled(&mut || result = work.take().map(|work| work()));
    result.unwrap_or_else(|| unreachable!("the work has run"))
}

#[inline(never)]
fn run_compiled(work: &mut dyn FnMut()) {
    if !has_room(0) || has_room(FOR_COMPILED_CODE / 2) {
        return work();
    }
    // The system may grant less.
    let reserve = || (0..8).find_map(|halvings| DefaultStack::new(FOR_COMPILED_CODE >> halvings).ok());
    let Some(mut segment) = take(&SPARE_FOR_COMPILED_CODE).or_else(reserve) else { return work() };
    run_on(&mut segment, work);
    keep(&SPARE_FOR_COMPILED_CODE, segment);
}

fn run_on(segment: &mut DefaultStack, work: &mut dyn FnMut()) {
    struct Restore((usize, usize));
    impl Drop for Restore {
        fn drop(&mut self) {
            CURRENT.set(self.0);
        }
    }

    let _restore = Restore(CURRENT.replace((segment.limit().get() + GUARD, len(segment) - GUARD)));
    corosensei::on_stack(segment, work);
}

fn len(segment: &DefaultStack) -> usize {
    segment.base().get() - segment.limit().get()
}

fn take(spare: &'static Spare) -> Option<DefaultStack> {
    spare.try_with(Cell::take).ok().flatten()
}

fn keep(spare: &'static Spare, segment: DefaultStack) {
    // It fails only while the thread ends.
    let _ = spare.try_with(|spare| spare.set(Some(segment)));
}
