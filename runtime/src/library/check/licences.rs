//! Finds the overwrites that concern a place of the old source.

use std::cell::OnceCell;
use std::hash::Hasher;

use crate::core::value::Value;
use crate::library::hidden::{Licence, Overwrite};
use crate::library::origins::{Site, TextMarks, span};
use crate::library::terms::Step;
use crate::memory::{HashMap, new_hasher};

/// An overwritten value may be computed, as a tuple or the result of a `find` is. It stands for its parts so far down.
const DEPTH: usize = 3;
/// A list stands for the items that it has lost, and for so many more at its front.
const FRONT: usize = 8;

pub(super) struct Licences<'c, 'a> {
    overwrites: &'c [Overwrite<'a>],
    index: OnceCell<Index<'a>>,
}

#[derive(Default)]
struct Index<'a> {
    /// The overwrites of each value, each with whether the value is an item of what was overwritten.
    values: HashMap<u64, Vec<(usize, bool)>>,
    /// Each text, in the order of their addresses, with its overwrite and what has taken its place.
    texts: Vec<(&'a str, usize, Option<&'a str>)>,
}

impl<'c, 'a> Licences<'c, 'a> {
    pub fn new(overwrites: &'c [Overwrite<'a>]) -> Self {
        Self { overwrites, index: OnceCell::new() }
    }

    fn index(&self) -> &Index<'a> {
        self.index.get_or_init(|| {
            let mut index = Index::default();
            for (number, overwrite) in self.overwrites.iter().enumerate() {
                index.add((number, false), overwrite.old, overwrite.new, DEPTH);
            }
            index.texts.sort_by_key(|(text, ..)| text.as_ptr());
            index
        })
    }

    /// The overwrites of `site` and of what it lies in, each with whether a list lies between the two.
    fn covering(&self, site: &Site<'a>) -> impl Iterator<Item = (usize, bool)> {
        let sites = site.outwards().take(if self.overwrites.is_empty() { 0 } else { usize::MAX });
        let sites = sites.scan(false, |is_in_list, own| {
            Some((own, std::mem::replace(is_in_list, *is_in_list || matches!(own.step, Step::Item(_)))))
        });
        sites.flat_map(|(own, is_in_list)| {
            let own = self.index().values.get(&identity(own.value)).into_iter().flatten();
            own.map(move |&(number, is_item)| (number, is_in_list || is_item))
        })
    }

    /// Whether an example or the user's own code has let `site` go.
    pub fn waive(&self, site: &Site<'a>) -> bool {
        self.covering(site).any(|(number, _)| self.overwrites[number].licence == Licence::Waived)
    }

    /// Whether a switch with this licence has replaced `site`. The items of a list answer for themselves.
    pub fn have(&self, licence: Licence, site: &Site<'a>) -> bool {
        self.covering(site)
            .any(|(number, is_in_list)| !is_in_list && self.overwrites[number].licence == licence)
    }

    /// The overwritten pieces of `text`, each with its licence and what has taken its place.
    pub fn pieces(&self, text: &str) -> impl Iterator<Item = (&'a str, Licence, Option<&'a str>)> {
        let pieces = TextMarks::within(&self.index().texts, text, |piece| piece.0).iter();
        pieces.map(|&(piece, number, new)| (piece, self.overwrites[number].licence, new))
    }

    /// The innermost switch that has overwritten `lost`, which is the value at `site` or a piece of its text.
    pub fn culprit(&self, site: &Site<'a>, lost: Value<'a>) -> Option<usize> {
        let pieces = TextMarks::within(&self.index().texts, site.value.text(), |piece| piece.0).iter();
        let pieces =
            pieces.filter(|piece| span(piece.0).contains(&span(lost.text()).start)).map(|piece| piece.1);
        let all = pieces.chain(self.covering(site).map(|(number, _)| number));
        all.filter(|&number| self.overwrites[number].switch.is_some()).min()
    }
}

impl<'a> Index<'a> {
    fn add(&mut self, entry: (usize, bool), old: Value<'a>, new: Option<Value<'a>>, depth: usize) {
        if old.is_open() || new.is_some_and(|new| new.decided().is(old.decided(), 0)) {
            return;
        }
        self.values.entry(identity(old)).or_default().push(entry);
        if let Value::Text(text) = old.decided() {
            self.texts.push((text, entry.0, new.map(Value::text)));
        }
        if depth == 0 || old.is_carried() {
            return;
        }
        let heirs = new.filter(|new| new.data().map(|data| data.0) == old.data().map(|data| data.0));
        for (index, &field) in old.fields().iter().enumerate() {
            self.add(entry, field, heirs.and_then(|new| new.fields().get(index).copied()), depth - 1);
        }
        for item in old.iter().take(FRONT + old.len().saturating_sub(new.map_or(0, Value::len))) {
            self.add((entry.0, true), item, None, depth - 1);
        }
    }
}

/// The same for an item of the user's and for its converted form.
fn identity(value: Value<'_>) -> u64 {
    let mut hasher = new_hasher();
    value.decided().unlent().hash_identity(0, &mut hasher);
    hasher.finish()
}
