//! Marks, which stand in a lazy list for the items that cannot be computed.

use super::Value;
use crate::program::TypeId;

const FAILED: u32 = u32::MAX;
const CUT: u32 = u32::MAX - 1;

impl Value<'_> {
    /// Stands for an item whose closure panics.
    pub(crate) const FAILED: Self = Self::Absent(TypeId(FAILED));
    /// Stands for the rest of a range that is too long to hold.
    pub(crate) const CUT: Self = Self::Absent(TypeId(CUT));

    #[inline]
    pub(crate) fn is_mark(&self) -> bool {
        matches!(self, Self::Absent(TypeId(FAILED | CUT)))
    }

    pub(crate) fn is_cut(&self) -> bool {
        matches!(self, Self::Absent(TypeId(CUT)))
    }
}
