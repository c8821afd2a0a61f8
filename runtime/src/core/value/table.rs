//! Maps and sets. Each is a list of pairs with different keys, whose order does not count when it is compared.

use super::compare::Sameness;
use super::lent::Table;
use super::{Loan, Value};
use crate::memory::Arena;

impl<'a> Value<'a> {
    pub(crate) fn from_table(table: impl Table + 'a, len: usize, arena: &'a Arena) -> Self {
        match u32::try_from(len) {
            Ok(0) => Self::EMPTY,
            Ok(len) => Self::Stretch(arena.alloc(Loan::Table(arena.alloc(table))), 0, len),
            Err(_) => arena.alloc(table).entries(),
        }
    }

    pub(crate) fn table(self) -> Option<&'a dyn Table> {
        if let Self::Stretch(&Loan::Table(table), ..) = self.settled() { Some(table) } else { None }
    }

    /// The pairs of a map, as a plain list.
    pub(crate) fn entries(self) -> Self {
        self.table().map_or(self.settled(), Table::entries)
    }

    /// The first or the second half of a pair.
    pub(crate) fn half(self, index: u32) -> Self {
        let step = crate::core::types::Step::Field(0, index);
        self.peek(&[step]).or_else(|| self.fields().get(index as usize).copied()).unwrap_or(Self::NONE)
    }

    /// The value under `key` in a map.
    pub(crate) fn find(self, key: Value<'_>) -> Option<Self> {
        match self.table() {
            Some(table) => table.find(key),
            None => self.iter().find(|entry| entry.half(0).equals(key)).map(|entry| entry.half(1)),
        }
    }

    /// Compares this table with a map of its length.
    pub(super) fn equal_entries(self, other: Self, sameness: Sameness) -> bool {
        // A patch is made only for a change.
        let is_patched =
            |map: Self| map.table().and_then(Table::overlay).is_some_and(|own| own.base.is_borrowed());
        let is_same =
            |entry: Self| self.find(entry.half(0)).is_some_and(|own| own.equal_part(entry.half(1), sameness));
        !(sameness == Sameness::Exact && (is_patched(self) || is_patched(other))) && other.iter().all(is_same)
    }
}
