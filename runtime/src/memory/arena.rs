//! The memory of one `get` or `put`. Nothing in it is freed before the end.

use std::cell::{Cell, OnceCell, RefCell};

use bumpalo::Bump;

use super::kept::Kept;

/// Up to this size the first bump doubles as it likes, and is kept for the thread's next call.
const SMALL: usize = 64 << 10;
/// Each later bump adds an eighth to the whole, so that little is allocated and never used.
/// This many reach beyond any machine's memory; the last one would double again.
const LATER: usize = 128;

/// One call has so many arenas at once: for the view, the source, the judge and a copy.
const SPARES: usize = 4;

thread_local!(static SPARE: RefCell<Vec<Bump>> = const { RefCell::new(Vec::new()) });

pub struct Arena {
    first: Bump,
    later: OnceCell<Box<[OnceCell<Bump>; LATER]>>,
    /// The index of the later bump in use, and the bytes of all before it.
    current: Cell<usize>,
    earlier_bytes: Cell<usize>,
    uncounted_bytes: Cell<usize>,
    kept: OnceCell<Box<Kept>>,
}

impl Default for Arena {
    fn default() -> Self {
        Self::new()
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        if self.first.allocated_bytes() <= SMALL {
            let mut spare = std::mem::take(&mut self.first);
            spare.reset();
            // It fails only while the thread ends.
            let _ = SPARE.try_with(|spares| {
                let mut spares = spares.borrow_mut();
                if spares.len() < SPARES {
                    spares.push(spare);
                }
            });
        }
    }
}

#[allow(clippy::mut_from_ref, reason = "each call gives memory that nothing else refers to")]
impl Arena {
    pub fn new() -> Self {
        let first = SPARE.try_with(|spares| spares.borrow_mut().pop()).ok().flatten().unwrap_or_default();
        Self {
            first,
            later: OnceCell::new(),
            current: Cell::new(0),
            earlier_bytes: Cell::new(0),
            uncounted_bytes: Cell::new(0),
            kept: OnceCell::new(),
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    fn bump(&self) -> &Bump {
        self.later.get().and_then(|later| later[self.current.get()].get()).unwrap_or(&self.first)
    }

    /// A bump with room for so many `bytes`.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    #[cfg_attr(target_family = "wasm", inline(never))]
    fn with_room(&self, bytes: usize) -> &Bump {
        let bump = self.bump();
        if bytes <= bump.chunk_capacity() { bump } else { self.grow(bytes) }
    }

    #[cold]
    fn grow(&self, bytes: usize) -> &Bump {
        let (total, next) = (self.allocated_bytes(), self.later.get().map_or(0, |_| self.current.get() + 1));
        if total + bytes < SMALL || next == LATER {
            return self.bump();
        }
        self.earlier_bytes.set(total);
        self.current.set(next);
        let later = self.later.get_or_init(|| Box::new([const { OnceCell::new() }; LATER]));
        later[next].get_or_init(|| Bump::with_capacity(bytes.max(total / 8).max(SMALL)))
    }

    pub(crate) fn is_small(&self) -> bool {
        self.later.get().is_none()
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn allocated_bytes(&self) -> usize {
        self.earlier_bytes.get() + self.bump().allocated_bytes()
    }

    pub fn used_bytes(&self) -> usize {
        self.allocated_bytes() - self.bump().chunk_capacity()
    }

    /// Runs `work`, whose memory the limits have made no allowance for.
    pub(crate) fn uncounted<T>(&self, work: impl FnOnce() -> T) -> T {
        let (before, result) = (self.counted_bytes(), work());
        self.uncounted_bytes.set(self.allocated_bytes() - before);
        result
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(crate) fn counted_bytes(&self) -> usize {
        self.allocated_bytes() - self.uncounted_bytes.get()
    }

    /// Holds a value that has to be dropped, which those of the `alloc` methods never are.
    pub(crate) fn keep<T: 'static>(&self, value: T) -> Option<&T> {
        self.kept.get_or_init(Box::default).add(Box::new(value)).downcast_ref()
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    #[cfg_attr(target_family = "wasm", inline(never))]
    pub fn alloc<T>(&self, value: T) -> &mut T {
        self.with_room(bytes_for::<T>(1)).alloc(value)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn alloc_str(&self, text: &str) -> &str {
        self.with_room(bytes_for::<u8>(text.len())).alloc_str(text)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn alloc_slice_copy<T: Copy>(&self, items: &[T]) -> &mut [T] {
        self.with_room(bytes_for::<T>(items.len())).alloc_slice_copy(items)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn alloc_slice_fill_with<T>(&self, len: usize, item: impl FnMut(usize) -> T) -> &mut [T] {
        self.with_room(bytes_for::<T>(len)).alloc_slice_fill_with(len, item)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn alloc_slice_fill_copy<T: Copy>(&self, len: usize, item: T) -> &mut [T] {
        self.alloc_slice_fill_with(len, |_| item)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn alloc_slice_fill_iter<T>(&self, items: impl ExactSizeIterator<Item = T>) -> &mut [T] {
        self.with_room(bytes_for::<T>(items.len())).alloc_slice_fill_iter(items)
    }
}

#[inline]
fn bytes_for<T>(len: usize) -> usize {
    len.saturating_mul(size_of::<T>()).saturating_add(align_of::<T>())
}
