//! A stretch of a long list, with its numbers packed.

use std::ops::Range;

use super::Value;

pub(super) const BLOCK: usize = 1024;

#[derive(Clone, Copy)]
pub enum Block<'a> {
    Bytes(&'a [u8]),
    Words(&'a [u32]),
    Numbers(&'a [i64]),
    Values(&'a [Value<'a>]),
}

impl<'a> Block<'a> {
    /// The items in `range`, for which packed numbers take the room in `unpacked`.
    pub(super) fn items<'s>(&self, range: Range<usize>, unpacked: &'s mut Vec<Value<'a>>) -> &'s [Value<'a>] {
        if let Self::Values(values) = self {
            return &values[range];
        }
        unpacked.clear();
        unpacked.extend(range.map(|index| self.item(index)));
        unpacked
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub(super) fn item(&self, index: usize) -> Value<'a> {
        match *self {
            Self::Values(values) => values[index],
            Self::Bytes(numbers) => Value::from_int(numbers[index].into()),
            Self::Words(numbers) => Value::from_int(numbers[index].into()),
            Self::Numbers(numbers) => Value::from_int(numbers[index].into()),
        }
    }
}
