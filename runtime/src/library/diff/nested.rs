//! Lists of lists. A member that moves does not take its list along, and does not remove it.

use super::Pairing;
use crate::core::value::Value;
use crate::library::maps::Keys;

impl Pairing<'_> {
    pub(super) fn keep_inner_lists(&mut self) {
        if !self.old.item(0).is_some_and(Value::is_list) {
            return;
        }
        if self.old.len() == self.new.len() && self.have_only_members_moved() {
            self.by_position();
        } else if self.free_new().next().is_some() && self.free_old().next().is_some() {
            self.pair_vacated_lists();
        }
    }

    fn have_only_members_moved(&self) -> bool {
        self.origins().enumerate().all(|(new, origin)| {
            origin.is_none_or(|old| {
                old == new || is_passed_on(self.old.at(old), [self.old.at(new), self.new.at(new)])
            })
        })
    }

    /// An old list whose members have gone to others continues as one of those that seem new.
    fn pair_vacated_lists(&mut self) {
        let members = keys(self.new.iter().flat_map(Value::iter));
        let vacated = self.free_old().filter(|&old| count_among(self.old.at(old), &members) > 0);
        let pairs: Vec<_> = self.free_new().zip(vacated).collect();
        pairs.into_iter().for_each(|(new, old)| self.pair(new, old));
    }
}

/// Whether a list that seems to have come to another place has only given members to the one that was there.
fn is_passed_on<'a>(list: Value<'a>, [before, after]: [Value<'a>; 2]) -> bool {
    match list.len() {
        0 => true,
        1 => can_move(list.at(0)) && (before.is_empty() || after.len() > 1),
        _ if list.equals(after) => false,
        _ => {
            let members = keys(after.iter());
            count_among(before, &members) >= count_among(list, &members).max(1)
        }
    }
}

fn keys<'a>(members: impl Iterator<Item = Value<'a>>) -> Keys<'a> {
    let mut keys = Keys::default();
    members.filter(|member| can_move(*member)).for_each(|member| _ = keys.number(member));
    keys
}

fn count_among<'a>(list: Value<'a>, members: &Keys<'a>) -> usize {
    list.iter().filter(|member| members.find(*member).is_some()).count()
}

/// Numbers recur by chance.
fn can_move(member: Value<'_>) -> bool {
    member.int().is_none()
}

/// Whether a view says which item it is of. A list with at most one member does not: that may have moved alone.
pub(crate) fn is_telling(view: Value<'_>) -> bool {
    !view.is_list() || view.len() > 1
}
