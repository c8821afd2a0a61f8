//! Which new record continues which old one, by what the two views show of them.

use std::ptr;

use super::hidden_data::hidden_data;
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::diff::{Pairing, is_telling};
use crate::library::maps::Keys;
use crate::library::origins::{Mark, Row, Site, Trace};
use crate::memory::{Arena, HashSet};

/// The records that can move, and that the views leave no doubt about.
#[derive(Default)]
pub(super) struct Twins<'a> {
    pub pairs: Vec<[&'a Site<'a>; 2]>,
    paired: HashSet<*const Site<'a>>,
    /// The records whose name the other view has too, wherever that is.
    surviving: HashSet<*const Site<'a>>,
}

impl<'a> Twins<'a> {
    pub fn of(old: &Trace<'_, 'a>, new: &Trace<'_, 'a>, machine: &Machine<'a>) -> Self {
        let arena = machine.arena;
        if old.is_positional || new.is_positional {
            return Self::default();
        }
        let name = |site: &Site<'a>| {
            let (row, record) = (site.row.get(), site.record.get()?);
            let named = row.filter(|row| row.identity.key().is_some()).unwrap_or(record);
            let name = Value::pair(Value::from_int(site.ty.0.into()), named.name(arena), arena);
            (row.is_none_or(Row::is_followed) && is_telling(named.value)).then_some(name)
        };
        let mut sides = Unpaired([old.records.clone(), new.records.clone()]);
        let mut pairs = sides.pair_off(name, Pairing::by_sole_equality, arena);
        // Of several records with one name, each may have taken the place of any other.
        let olds: HashSet<_> = sides.0[0].iter().map(|site| ptr::from_ref(*site)).collect();
        let with_hidden_data = |site: &'a Site<'a>| {
            let trace = if olds.contains(&ptr::from_ref(site)) { old } else { new };
            Some(Value::pair(name(site)?, hidden_data(site, trace, machine), arena))
        };
        pairs.extend(sides.pair_off(with_hidden_data, Pairing::by_sole_equality, arena));
        let doubles = sides.pair_off(with_hidden_data, Pairing::by_equality, arena);
        let paired = pairs.iter().chain(&doubles).flatten().map(|site| ptr::from_ref(*site)).collect();
        let mut surviving = HashSet::default();
        for (own, other) in [(&sides.0[0], &new.records), (&sides.0[1], &old.records)] {
            let mut names = Keys::default();
            other.iter().filter_map(|site| name(site)).for_each(|name| _ = names.number(name));
            let is_named = |site: &&&Site<'a>| name(site).is_some_and(|name| names.find(name).is_some());
            surviving.extend(own.iter().filter(is_named).map(|site| ptr::from_ref(*site)));
        }
        Self { paired, pairs, surviving }
    }

    pub fn has(&self, site: &Site<'a>) -> bool {
        self.paired.contains(&ptr::from_ref(site))
    }

    /// Whether two values in one place are to be compared. They are not if one has moved, or may have.
    pub fn may_continue(&self, old: &Site<'a>, new: &Site<'a>) -> bool {
        let is_same =
            || old.record.get().zip(new.record.get()).is_some_and(|(old, new)| old.has_name_of(new));
        let may_have_moved = |site| self.surviving.contains(&ptr::from_ref(site)) && !is_same();
        ![old, new].into_iter().any(|site| self.has(site) || may_have_moved(site))
    }
}

/// The row by which hidden data follows an item within its list.
pub(super) fn followed_row<'a>(item: &Site<'a>) -> Option<&'a Row<'a>> {
    // Of several columns, `put` goes by the first that it meets.
    item.row
        .get()
        .filter(|row| row.is_followed() && (!item.has(Mark::Repeated) || row.identity.key().is_some()))
}

/// Old and new sites that have yet to be paired.
#[derive(Clone, Default)]
pub(super) struct Unpaired<'a>(pub [Vec<&'a Site<'a>>; 2]);

impl<'a> Unpaired<'a> {
    /// Takes out the pairs that the diff finds among the `name`s of the sites. One without a name stays.
    pub fn pair_off(
        &mut self,
        name: impl Fn(&'a Site<'a>) -> Option<Value<'a>>,
        diff: impl FnOnce(&mut Pairing<'a>),
        arena: &'a Arena,
    ) -> Vec<[&'a Site<'a>; 2]> {
        if self.0.iter().any(Vec::is_empty) {
            return Vec::new();
        }
        let named = |sites: &Vec<&'a Site<'a>>| -> (Vec<_>, Vec<_>) {
            sites.iter().filter_map(|&site| Some((site, name(site)?))).unzip()
        };
        let [(olds, old_names), (news, new_names)] = self.0.each_ref().map(named);
        let mut pairing = Pairing::new([old_names, new_names].map(|names| Value::list(&names, arena)), arena);
        diff(&mut pairing);
        let pairs: Vec<_> =
            pairing.origins().zip(news).filter_map(|(old, new)| Some([olds[old?], new])).collect();
        self.take_out(pairs, |_| true)
    }

    /// Takes out those of the `pairs` that are `right`.
    pub fn take_out(
        &mut self,
        mut pairs: Vec<[&'a Site<'a>; 2]>,
        is_right: impl Fn(&[&'a Site<'a>; 2]) -> bool,
    ) -> Vec<[&'a Site<'a>; 2]> {
        pairs.retain(is_right);
        let paired: HashSet<_> = pairs.iter().flatten().map(|site| ptr::from_ref(*site)).collect();
        self.0.iter_mut().for_each(|sites| sites.retain(|site| !paired.contains(&ptr::from_ref(*site))));
        pairs
    }
}
