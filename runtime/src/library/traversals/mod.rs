//! Traversals of lists: a list and a body go in and a list or an item comes out. On the way back, hidden data
//! follows its item.

mod align;
mod apart;
mod body;
mod catalogue;
mod columns;
mod comparison;
mod copies;
mod filter_map;
mod find;
mod flat_map;
mod forward;
mod groups;
mod in_place;
mod job;
mod order;
mod place;
mod pulling;
mod regroup;
mod revival;
mod scan;
mod selection;
mod setters;
mod sifted;
mod sorting;
mod stateful;
mod weave;
mod window;

pub(crate) use align::{Aligned, aligned, aligned_by};
pub(crate) use body::get_item;
pub(crate) use columns::column;
pub(crate) use forward::{first_match, gather, get_lazily, get_traversal, reserve_walk};
pub(crate) use job::{Edits, Job, edit_scanned};
pub(crate) use pulling::{Pulled, pulled_in, surrounded, with_pulled};
pub(crate) use revival::{Revived, revive};
pub(crate) use selection::bare;
pub(crate) use sifted::Sifted;
pub(crate) use sorting::sort_order;

use self::catalogue::put_catalogue;
use self::filter_map::put_filter_map;
use self::find::put_find_map;
use self::flat_map::put_flat_map;
use self::forward::get_while;
use self::job::put_job;
use self::order::put_sort;
use self::scan::{put_scan, scanned};
use self::sorting::get_sorted;
use self::stateful::put_stateful;
use self::window::put_while;
use super::Machine;
pub use super::terms::Walk;
use super::terms::{Traversal, Traverse};
use crate::core::value::Value;
use crate::core::{Outcome, Want};

macro_rules! walks {
    ($($name:ident: $kind:ident, $get:expr, $put:ident($($edits:ident)?);)*) => {
        $(pub static $name: Walk = Walk {
            kind: Traversal::$kind,
            get: $get,
            put: |machine, traverse, want| $put(machine, traverse, want $(, $edits)?),
        };)*

        static WALKS: &[(&str, &Walk)] = &[$((stringify!($name), &$name)),*];
    };
}

walks! {
    FILTER_MAP: FilterMap, gather, put_job(put_filter_map);
    FLATTEN: Flatten, gather, put_job(put_flat_map);
    FLAT_MAP: FlatMap, gather, put_job(put_flat_map);
    FIND_MAP: FindMap, get_found, put_job(put_find_map);
    TAKE_WHILE: TakeWhile, get_while, put_job(put_while);
    SKIP_WHILE: SkipWhile, get_while, put_job(put_while);
    SORT_BY_KEY: SortByKey, get_sorted, put_job(put_sort);
    SCAN: Scan, |machine, scan, items, _| Ok(scanned(machine, scan, items)?.0), put_scan();
    CATALOGUE: FilterMap, gather, put_catalogue();
    FILTER_MAP_OF_SCAN: FilterMap, gather, put_stateful(put_filter_map);
    FIND_MAP_OF_SCAN: FindMap, get_found, put_stateful(put_find_map);
}

impl Walk {
    /// The walk for a traversal of this kind, whose list may be the pairs of a scan. It is the first of its kind in
    /// the table, or for a scan the last.
    pub fn of(kind: Traversal, is_of_scan: bool) -> &'static Self {
        let mut walks = WALKS.iter().map(|(_, walk)| *walk).filter(|walk| walk.kind == kind);
        if is_of_scan { walks.next_back() } else { walks.next() }.unwrap_or(&FILTER_MAP)
    }
}

impl std::fmt::Debug for Walk {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(WALKS.iter().find(|(_, walk)| std::ptr::eq(*walk, self)).map_or("", |(name, _)| name))
    }
}

fn get_found<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    items: Value<'a>,
    _: bool,
) -> Outcome<Value<'a>> {
    Ok(first_match(machine, traverse, items)?.map_or(Value::NONE, |(_, found)| found))
}

#[inline(never)]
pub(crate) fn put_traversal<'a>(
    machine: &mut Machine<'a>,
    traverse: &'a Traverse<'a>,
    want: &Want<'a>,
) -> Outcome {
    if machine.deferred.is_some() && want.value.iter().any(|item| item.is_mark()) {
        return Err(machine.refuse(want.at(), "comes from an iterator that would panic on a later item"));
    }
    (traverse.walk.put)(machine, traverse, want)
}
