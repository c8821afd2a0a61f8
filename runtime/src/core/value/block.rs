//! A stretch of a long list, with its numbers packed.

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
