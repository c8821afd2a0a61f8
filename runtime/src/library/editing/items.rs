//! Patches that remove the items of a list, exchange them, and find the place for a new one.

use super::differences::{Difference, differences, total_cost};
use super::draft::Draft;
use super::layout::Body;
use super::leaves::spelled;
use super::patches::{Patch, Splice};
use super::syntax::{Text, is_separator, is_space, is_word, occurrences};
use crate::core::value::Value;
use crate::library::origins::{Notation, Numeral, Span};
use crate::library::terms::{Editing, Step};

/// So many items of a list are looked at as models for a new one.
const MOST_MODELS: usize = 16;

impl<'a> Draft<'_, 'a> {
    fn is_group(&self, list: usize, body: Body) -> bool {
        body.is_lines && self.listing(list).has_groups
    }

    /// `is_last` says that no later item of the view stays.
    pub fn removals(&self, list: usize, index: usize, is_last: bool) -> Vec<Patch<'a>> {
        let (listing, bodies) = (self.listing(list), self.bodies(list, index));
        if bodies.is_empty() {
            return Vec::from_iter(self.removal_of_members(self.outline.nodes[list].parts.start + index));
        }
        let [before, after] = listing.neighbours(index);
        let is_last = after.is_none()
            || is_last
                && before.is_none_or(|before| before < index)
                && !self.views.is_map(self.outline.nodes[list].ty);
        let removal = |body: Body| {
            let (text, Span { start, end, .. }) = (self.text(body.span), body.span);
            let ranges = if body.is_lines {
                let has_comment = self.views.program.library.editing == Editing::WithComments;
                let (start, mut next) = (if has_comment { body.top } else { start }, text.past_ending(end));
                if listing.has_groups || self.blank_lines(list, index) > 0 {
                    next = text
                        .lines_within(text.trimmed(next..text.len()).start..text.len(), next..text.len())
                        .start;
                }
                // A text that ended without a newline still does.
                let previous =
                    text.previous_line(start).filter(|_| end == text.len()).map_or(start, |line| line.end);
                vec![previous..next, start..next, start..end]
            } else {
                let beside =
                    |other: Option<usize>| self.bodies(list, other?).into_iter().find(|own| !own.is_lines);
                let room = text.room(body.span.range());
                let first = beside(before).map_or(room.start, |own| own.span.end.min(start));
                let last = beside(after).map_or(room.end, |own| own.span.start.max(end));
                let is_gap = |byte| is_separator(byte) || !text.0.is_text;
                let [front, back] =
                    [text.backward(start, first, is_gap)..end, start..text.forward(end, last, is_gap)];
                match (before.or(after), is_last && before.is_some()) {
                    (None, _) if [start.wrapping_sub(1), end].map(|at| text.byte(at)) == *b"  " => {
                        vec![start..end + 1, start..end]
                    }
                    (None, _) => vec![start..end, front, back],
                    (_, true) if !text.0.is_text => vec![start..end, front, back],
                    (_, true) => vec![front, back, start..end],
                    (_, false) if after.is_none() => vec![start..end, back],
                    (_, false) => vec![back, front, start..end],
                }
            };
            let patch = move |range| Patch {
                knows_better: self.is_group(list, body) || body.top < start,
                ..Splice { within: body.span, ..Splice::new(body.span.at(range), []) }.into()
            };
            ranges.into_iter().map(patch)
        };
        bodies.into_iter().flat_map(removal).collect()
    }

    /// A group whose members stand apart goes with them.
    fn removal_of_members(&self, group: usize) -> Option<Patch<'a>> {
        let (members, mut patch) = (self.members(group)?, Patch::default());
        for index in 0..self.outline.nodes[members].parts.len() {
            patch.splices.extend(self.removals(members, index, false).into_iter().next()?.splices);
        }
        patch.splices.is_sorted_by(|a, b| a.span.end <= b.span.start).then_some(patch)
    }

    /// How many blank lines part this item from its neighbours, if it is so with all the first ones.
    fn blank_lines(&self, list: usize, index: usize) -> usize {
        let listing = self.listing(list);
        let above = |&index: &usize| {
            let body = *self.bodies(list, index).iter().find(|own| own.is_lines)?;
            let text = self.text(body.span);
            let lines =
                std::iter::successors(text.previous_line(body.top), |line| text.previous_line(line.start));
            Some(lines.take_while(|line| text.is_blank(line)).count())
        };
        let [before, after] = listing.neighbours(index);
        let some = listing.order.iter().skip(1).take(if listing.has_groups { 0 } else { 3 });
        before
            .map(|_| index)
            .or(after)
            .iter()
            .chain(some)
            .map(|own| above(own).unwrap_or(0))
            .min()
            .unwrap_or(0)
    }

    pub fn exchanges(&self, list: usize, moves: &[[usize; 2]]) -> Vec<Patch<'a>> {
        let exchange = |choice: usize| {
            let mut patch = Patch::default();
            for indices in moves {
                let [place, item] = indices.map(|index| {
                    let bodies = self.bodies(list, index);
                    bodies.get(choice).or(bodies.last()).copied()
                });
                let (place, item) = place.zip(item)?;
                patch.knows_better |= self.is_group(list, item);
                let [place, item] =
                    [place, item].map(|own| own.span.at(self.top_in_a_move(own)..own.span.end));
                patch.splices.push(Splice { is_due: false, ..Splice::new(place, self.outline.bytes(item)) });
            }
            let mut spans: Vec<_> = patch.splices.iter().map(|own| own.span).collect();
            spans.sort_unstable();
            spans.is_sorted_by(|a, b| a.document < b.document || a.end <= b.start).then_some(patch)
        };
        (0..3).filter_map(exchange).collect()
    }

    /// A comment at the very top speaks of the whole file, unless an example says otherwise.
    fn top_in_a_move(&self, body: Body) -> usize {
        let is_taught = self.views.program.library.editing == Editing::WithComments;
        if is_taught || self.text(body.span).previous_line(body.top).is_some() {
            body.top
        } else {
            body.span.start
        }
    }

    pub fn additions(
        &self,
        list: usize,
        item: Value<'a>,
        neighbours: [Option<usize>; 2],
    ) -> impl Iterator<Item = Patch<'a>> {
        let listing = self.listing(list);
        let has_core = |index: &usize| listing.cores[*index].is_some();
        let is_map = self.views.is_map(self.outline.nodes[list].ty);
        let [before, after] = neighbours.map(|own| own.filter(has_core).filter(|_| !is_map));
        // The view may list the items in another order than the text does.
        let places = [
            (before, true),
            (after, false),
            (listing.order.last().copied(), true),
            (after, true),
            (before, false),
        ];
        let mut places: Vec<_> =
            places.into_iter().filter_map(|(index, is_behind)| Some((index?, is_behind))).collect();
        places.dedup();
        let beside = places.into_iter().flat_map(move |(index, is_behind)| {
            let bodies = self.bodies(list, index).into_iter().enumerate();
            bodies.flat_map(move |(choice, body)| {
                let copy = self.copy_for(item, list, Some(index), |bodies| {
                    bodies.get(choice).filter(|own| own.is_lines == body.is_lines).copied()
                });
                let top = if is_behind { body.span.end } else { self.top_in_a_move(body) };
                let model = self.outline.nodes[list].parts.start + index;
                let mut leaves = self.outline.nodes[model].parts.clone().chain([model]);
                let knows_better = leaves.any(|leaf| self.outline.nodes[leaf].numerals.len() > 1);
                let separators = self.separators(list, index, body).into_iter();
                separators.filter_map(move |separator| {
                    let parts = if is_behind {
                        [&separator[..], copy.as_ref()?]
                    } else {
                        [copy.as_ref()?, &separator[..]]
                    };
                    let splice =
                        Splice { within: body.span, ..Splice::new(body.span.at(top..top), parts.concat()) };
                    Some(Patch { knows_better, ..splice.into() })
                })
            })
        });
        let is_empty = self.outline.nodes[list].parts.is_empty();
        beside.chain(is_empty.then_some(()).into_iter().flat_map(move |()| self.first_items(list, item)))
    }

    /// The text for a new `item`: its own if it comes from another list, or else that of the most similar item.
    pub fn copy_for(
        &self,
        item: Value<'a>,
        list: usize,
        beside: Option<usize>,
        choose: impl Fn(&[Body]) -> Option<Body>,
    ) -> Option<Vec<u8>> {
        let (nodes, ty) = (&self.outline.nodes, self.outline.nodes[list].ty);
        let own = self.leaving(item).filter(|[other, _]| nodes[*other].ty == ty);
        if let Some(body) = own.and_then(|[other, index]| choose(&self.bodies(other, index))) {
            return Some(self.outline.bytes(body.span).to_vec());
        }
        let lists = [list]
            .into_iter()
            .chain((0..nodes.len()).filter(|&other| other != list && nodes[other].ty == ty));
        let models = lists.flat_map(|other| (0..nodes[other].parts.len()).map(move |index| (other, index)));
        let item_type = self.views.program.part_type(ty, Step::Item(0));
        let mut best = None::<(usize, usize, Body)>;
        for (other, index) in beside.map(|index| (list, index)).into_iter().chain(models).take(MOST_MODELS) {
            let model = nodes[other].parts.start + index;
            let mut unlike = differences(self.views, [nodes[model].value, item], item_type, true);
            unlike.retain(|own| {
                own.new.data().is_some()
                    || own.old.is_list() && (own.new.is_empty() || own.old.len() < own.new.len().min(2))
            });
            if best.is_none_or(|best| total_cost(&unlike) < best.0) {
                best = choose(&self.bodies(other, index))
                    .map(|body| (total_cost(&unlike), model, body))
                    .or(best);
            }
            if best.is_some_and(|best| best.0 == 0) {
                break;
            }
        }
        best.map(|(_, model, body)| self.copy(model, body, item))
    }

    /// What may part a new item from the one with this `body`.
    fn separators(&self, list: usize, index: usize, body: Body) -> Vec<Vec<u8>> {
        let text = self.text(body.span);
        if body.is_lines {
            let (ending, blanks) = (text.ending(body.span.end), self.blank_lines(list, index));
            return vec![ending.repeat(1 + blanks), ending.repeat(if blanks == 0 { 2 } else { 1 })];
        }
        let [before, after] = self.listing(list).neighbours(index);
        let inline = |other: Option<usize>| self.bodies(list, other?).into_iter().find(|own| !own.is_lines);
        let gap = inline(before)
            .map(|own| own.span.end..body.span.start)
            .or(inline(after).map(|own| body.span.end..own.span.start));
        let known = gap.map(|gap| {
            text.get(
                gap.start..text.forward(gap.start, gap.end, |byte| !text.0.is_text || is_separator(byte)),
            )
        });
        let marks = self
            .literals
            .iter()
            .filter(|own| own.bytes().all(is_separator))
            .map(|own| self.spaced(text, own));
        let usual = [" ", ""].map(Vec::from).into_iter().skip(usize::from(!text.0.is_text));
        known.map(Vec::from).into_iter().chain(marks.filter(|_| text.0.is_text)).chain(usual).collect()
    }

    /// `mark` with the spaces that it has where it first stands between words.
    pub fn spaced(&self, text: Text<'_>, mark: &str) -> Vec<u8> {
        const LONGEST_SEARCH: usize = 4096;
        let around =
            |at: usize| text.backward(at, 0, is_space)..text.forward(at + mark.len(), text.len(), is_space);
        let is_inner = |own: &std::ops::Range<usize>| {
            [own.start.wrapping_sub(1), own.end].iter().all(|&at| !text.byte(at).is_ascii_whitespace())
                && !text.is_comment(&text.lines(own.clone()))
        };
        let found = occurrences(text.get(0..text.len().min(LONGEST_SEARCH)), mark.as_bytes())
            .map(around)
            .find(is_inner);
        found.filter(|_| !mark.bytes().any(is_word)).map_or(mark.into(), |own| text.get(own).to_vec())
    }

    /// The `patches` of a list, and the same with a new value for a numeral that counts its items. That comes first if
    /// the function takes so many.
    pub fn counted(
        &self,
        list: usize,
        difference: &Difference<'a>,
        patches: Vec<Patch<'a>>,
    ) -> Vec<Patch<'a>> {
        let Some(place) = patches.first().and_then(|patch| patch.splices.first()).map(|splice| splice.span)
        else {
            return patches;
        };
        let (listing, count) = (self.listing(list), difference.old.len());
        let start = listing.order.first().and_then(|&first| listing.cores[first]).unwrap_or(place).start;
        let counts = &self.outline.counts
            [..self.outline.counts.partition_point(|own| own.span < place.at(start..usize::MAX))];
        let known = counts
            .last()
            .filter(|own| own.value == count as i128 && own.span.document == place.document)
            .copied();
        let numeral = known.or_else(|| self.numeral_before(place.at(start..start), count));
        let recount = numeral.and_then(|own| {
            Some(Splice::new(own.span, spelled(&self.outline, own, difference.new.len() as i128, false)?))
        });
        let Some(recount) = recount else { return patches };
        let both = |patch: Patch<'a>| {
            let mut counted = Patch { knows_better: patch.knows_better || known.is_some(), ..patch.clone() };
            counted.splices.extend(
                patch.splices.iter().all(|own| own.span.start >= recount.span.end).then(|| recount.clone()),
            );
            if known.is_some() { [counted, patch] } else { [patch, counted] }
        };
        patches.into_iter().flat_map(both).collect()
    }

    fn numeral_before(&self, place: Span, value: usize) -> Option<Numeral> {
        const REACH: usize = 16;
        let (text, start) = (self.text(place), place.start.saturating_sub(REACH));
        let (bytes, notation) = match text.0.is_text {
            true => (value.to_string().into_bytes(), Notation::Digits(10)),
            false => (vec![u8::try_from(value).ok()?], Notation::BigEndian),
        };
        let front = text.get(start..place.start);
        let at = if text.0.is_text {
            occurrences(front, &bytes).last()
        } else {
            front.iter().rposition(|own| *own == bytes[0])
        }?;
        Some(Numeral {
            span: place.at(start + at..start + at + bytes.len()),
            notation,
            value: value as i128,
            weight: 1,
        })
    }
}
