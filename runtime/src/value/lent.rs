//! A part of the source that the lens never opens, carried as one borrowed word.

use std::any::Any;

use super::Value;
use crate::Arena;

pub struct Lent<'a> {
    pub(crate) value: &'a dyn Any,
    pub(crate) encode: for<'v> fn(&'v dyn Any, &'v Arena) -> Value<'v>,
    pub(crate) arena: &'a Arena,
}

impl<'a> Lent<'a> {
    /// Converts it after all, as the check for lost data may have to.
    #[cold]
    pub(super) fn open(&self) -> Value<'a> {
        self.arena.uncounted(|| (self.encode)(self.value, self.arena))
    }

    pub(crate) fn address(&self) -> *const () {
        std::ptr::from_ref(self.value).cast()
    }
}
