//! The source at hand with all that is known of it, and the patches that it offers for a difference.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::Request;
use super::differences::{Difference, Kind};
use super::layout::Listing;
use super::patches::Patch;
use super::syntax::{Text, is_among};
use crate::core::value::Value;
use crate::library::maps::Keys;
use crate::library::origins::{Document, Outline, Span};
use crate::library::terms::Step;
use crate::library::views::Views;
use crate::memory::HashMap;

pub(super) struct Draft<'d, 'a> {
    pub outline: Outline<'a>,
    pub views: Views<'a>,
    /// The texts that the function spells out, or has been given as fixed arguments.
    pub literals: Vec<&'a str>,
    differences: &'d [Difference<'a>],
    pub(super) listings: RefCell<HashMap<usize, Rc<Listing>>>,
    /// The items that leave their lists, each with its list and its index.
    leaving: OnceCell<(Keys<'a>, Vec<[usize; 2]>)>,
}

impl<'d, 'a> Draft<'d, 'a> {
    pub fn new(
        outline: Outline<'a>,
        views: Views<'a>,
        request: Request<'a>,
        differences: &'d [Difference<'a>],
    ) -> Self {
        let fixed = request.arguments.iter().zip(views.program.fixed).filter(|(_, is_fixed)| **is_fixed);
        let literals =
            fixed.map(|(value, _)| value.text()).chain(views.program.library.literals.iter().copied());
        let literals = literals.filter(|literal| !literal.is_empty()).collect();
        Self { outline, views, literals, differences, listings: RefCell::default(), leaving: OnceCell::new() }
    }

    /// Whether a patch for it is worth looking for. A text that the function only tests can stand for a flag, but holds
    /// no items.
    pub fn may_mend(&self, difference: &Difference<'a>) -> bool {
        let is_read = |own: &Document| {
            !own.leaves.is_empty() || own.path.iter().skip(1).all(|step| matches!(step, Step::Field(..)))
        };
        let is_copy = |node: usize| self.outline.nodes[node].place.is_some();
        matches!(difference.kind, Kind::Replaced) && difference.new.fields().is_empty()
            || self.node_at(0, &difference.path).is_some_and(is_copy)
            || self.outline.documents.iter().any(is_read)
    }

    /// The `most` likely patches for a difference of the whole view, the best first.
    pub fn patches(&self, difference: &Difference<'a>, most: usize) -> Vec<Patch<'a>> {
        self.patches_within(0, difference, most)
    }

    /// The same for a difference of the part at `root`.
    pub fn patches_within(&self, root: usize, difference: &Difference<'a>, most: usize) -> Vec<Patch<'a>> {
        let Some(node) = self.node_at(root, &difference.path) else { return Vec::new() };
        match (&self.outline.nodes[node], &difference.kind) {
            (own, _) if own.is_compiled => Vec::new(),
            (own, _) if let Some(place) = &own.place => {
                vec![Patch { writes: vec![(place.clone(), difference.new)], ..Patch::default() }]
            }
            _ if self.outline.documents.is_empty() => Vec::new(),
            (_, Kind::Replaced) => {
                let guesses = std::iter::once(()).flat_map(|()| self.switches(node, difference.new));
                self.rewritings(node, difference.new).into_iter().chain(guesses).take(most).collect()
            }
            (_, Kind::Reordered(moves)) => self.exchanges(node, moves),
            (_, &Kind::Removed { index, is_last }) => {
                self.counted(node, difference, self.removals(node, index, is_last))
            }
            (_, &Kind::Added(item, neighbours)) => {
                self.counted(node, difference, self.additions(node, item, neighbours).take(most).collect())
            }
        }
    }

    fn node_at(&self, root: usize, path: &[usize]) -> Option<usize> {
        path.iter().try_fold(root, |node, &index| self.outline.nodes[node].parts.clone().nth(index))
    }

    /// The list and the index of an item that equals `item`, and that the edit removes.
    pub fn leaving(&self, item: Value<'a>) -> Option<[usize; 2]> {
        let (keys, places) = self.leaving.get_or_init(|| {
            let (mut keys, mut places) = (Keys::default(), Vec::new());
            for own in self.differences {
                if let (Kind::Removed { index, .. }, Some(list)) = (&own.kind, self.node_at(0, &own.path))
                    && keys.number(own.old.entries().at(*index)) == places.len()
                {
                    places.push([list, *index]);
                }
            }
            (keys, places)
        });
        Some(places[keys.find(item)?])
    }

    pub fn text(&self, span: Span) -> Text<'_> {
        Text(&self.outline.documents[span.document])
    }

    /// Whether the function spells out this word.
    pub fn is_keyword(&self, word: &[u8]) -> bool {
        is_among(&self.literals, word)
    }

    /// The node itself, and then those that it lies in.
    pub fn outwards(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&own| self.outline.nodes[own].parent)
    }
}
