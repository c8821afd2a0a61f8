//! Pairs the items of two lists by their keys.

use super::Pairing;
use crate::core::value::{Collector, Value};
use crate::library::terms::Step;
use crate::library::traversals::column;
use crate::memory::Arena;

impl<'a> Pairing<'a> {
    pub fn by_key(&mut self, path: &[Step], arena: &'a Arena) {
        let [old, new] = [self.old, self.new].map(|list| keys(list, path, arena));
        if self.by_rising_keys(old, new).is_none() {
            self.by_equal_keys(old, new);
        }
    }

    /// Pairs items with equal keys in one pass, if the keys are numbers that rise in both lists, as ids tend to.
    fn by_rising_keys(&mut self, old: Value<'a>, new: Value<'a>) -> Option<()> {
        let rising = |list: Value<'a>| {
            let mut keys = Vec::with_capacity(list.len());
            list.look_through(&mut |slice| {
                slice.iter().try_for_each(|key| {
                    let Value::Int(key) = key else { return None };
                    let key =
                        i64::try_from(key.0).ok().filter(|key| keys.last().is_none_or(|last| last < key))?;
                    keys.push(key);
                    Some(())
                })
            })?;
            Some(keys)
        };
        let (news, olds, mut old) = (rising(new)?, rising(old)?, 0);
        for (new, key) in news.iter().enumerate() {
            old += olds[old..].iter().take_while(|own| *own < key).count();
            if olds.get(old) == Some(key) && self.are_free(new, old) {
                self.pair(new, old);
            }
        }
        Some(())
    }
}

/// The part of `item` at `path`, in whichever variant it is. An item without one is its own key.
#[inline]
pub(super) fn key<'a>(item: Value<'a>, path: &[Step], arena: &'a Arena) -> Value<'a> {
    let part = |whole: Value<'a>, step: &Step| match *step {
        Step::Field(_, index) => {
            whole.part(*step, arena).or_else(|| whole.fields().get(index as usize).copied())
        }
        step => whole.part(step, arena),
    };
    path.iter().try_fold(item, part).unwrap_or(item)
}

fn keys<'a>(list: Value<'a>, path: &[Step], arena: &'a Arena) -> Value<'a> {
    if let Some(keys) = column(list, path, arena) {
        return keys;
    }
    let mut keys = Collector::new(list.len(), arena);
    list.look_through(&mut |items| {
        keys.extend(items.iter().map(|item| key(*item, path, arena)));
        Some(())
    });
    keys.take()
}
