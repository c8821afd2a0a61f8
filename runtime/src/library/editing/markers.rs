//! Patches for a value that is not written out, but that a marker stands for: they exchange, remove and insert the
//! texts that the function spells out.

use std::ops::Range;

use super::draft::Draft;
use super::leaves::printed;
use super::patches::{Patch, Splice};
use super::syntax::{is_separator, is_space, is_word, occurrences, words};
use crate::core::value::Value;
use crate::library::origins::Span;
use crate::library::terms::Type;

/// A marker is looked for so far from what is known of its place.
const REACH: usize = 400;
const OPPOSITES: &[[&str; 2]] =
    &[["true", "false"], ["yes", "no"], ["on", "off"], ["1", "0"], ["[x]", "[ ]"]];

pub(super) fn guess<'a>(span: Span, bytes: impl Into<Vec<u8>>) -> Patch<'a> {
    Patch { is_guess: true, ..Splice::new(span, bytes).into() }
}

impl<'a> Draft<'_, 'a> {
    pub fn switches(&self, node: usize, new: Value<'a>) -> impl Iterator<Item = Patch<'a>> {
        let (own, hull) = (&self.outline.nodes[node], Span::around(self.outline.spans(node).iter().copied()));
        let (line, is_variant) = (self.line_of(node), new.data().is_some());
        let mut patches = Vec::new();
        if self.text(line).0.is_text && (is_variant || hull.is_none()) {
            let leaves = self.leaves_of(new, own.ty);
            patches.extend(
                hull.filter(|_| leaves.is_empty())
                    .into_iter()
                    .flat_map(|hull| self.phrases(hull))
                    .map(|own| guess(own, [])),
            );
            patches.extend(
                own.value
                    .int()
                    .zip(new.int())
                    .into_iter()
                    .flat_map(|(old, new)| self.repetitions(line, old, new)),
            );
            let ty = self.views.program.ty(own.ty);
            if let Some((old, new)) = printed(own.value, ty).zip(printed(new, ty)) {
                let places = if old.is_empty() {
                    self.boundaries(line, line.start)
                } else {
                    self.marks(line, &old).collect()
                };
                patches.extend(places.into_iter().map(|span| guess(span, new.clone())));
            }
            if hull.is_some() || leaves.is_empty() || !is_variant {
                patches.extend(self.marker_changes(node, line, new));
            }
        }
        let assembled =
            is_variant.then_some(()).into_iter().flat_map(move |()| self.variants(node, hull, new));
        patches.into_iter().chain(assembled)
    }

    /// The stretch of the nearest record around `node` that has one.
    pub fn home(&self, node: usize) -> Option<Span> {
        let own = |node: usize| {
            Span::around(self.outline.spans(node).iter().copied().chain(self.outline.nodes[node].owner))
        };
        self.outwards(node).find_map(own)
    }

    /// What has decided `node`, or else one of its parts.
    pub fn near(&self, node: usize) -> Option<Span> {
        [node]
            .into_iter()
            .chain(self.outline.nodes[node].parts.clone())
            .find_map(|own| self.outline.nodes[own].near)
    }

    /// The line on which `node` is decided, as far as that is known.
    pub fn line_of(&self, node: usize) -> Span {
        let (home, near) = (self.home(node), self.near(node));
        // What the function has tested last may concern another item.
        let is_at_home = |near: &Span| {
            home.is_none_or(|home| {
                let (text, is_top) =
                    (self.text(home), self.outline.nodes[node].parent.is_none_or(|parent| parent == 0));
                is_top
                    || home.document == near.document
                        && text.room(home.range()).contains(&near.start)
                        && text.lines(near.start..near.start).start >= text.room(home.range()).start
            })
        };
        let place =
            near.filter(is_at_home).or(home).or(near).unwrap_or(Span { document: 0, start: 0, end: 0 });
        let text = self.text(place);
        place.at(text.lines_within(
            place.start..place.start,
            place.start.saturating_sub(REACH)..text.len().min(place.start + REACH),
        ))
    }

    /// Where `mark` stands in `line`, apart from the leaves.
    fn marks(&self, line: Span, mark: &[u8]) -> impl Iterator<Item = Span> {
        let text = self.text(line);
        text.gaps(line.range()).into_iter().flat_map(move |gap| {
            occurrences(text.get(gap.clone()), mark)
                .map(move |at| line.at(gap.start + at..gap.start + at + mark.len()))
        })
    }

    fn marker_changes(&self, node: usize, line: Span, new: Value<'a>) -> Vec<Patch<'a>> {
        let (text, near) = (self.text(line), self.near(node).filter(|near| line.holds(*near)));
        let is_marker = |own: &&str| !own.trim().is_empty();
        let literals: Vec<_> = self.literals.iter().copied().filter(is_marker).collect();
        let opposites = OPPOSITES.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
        let mut patches: Vec<_> = opposites
            .flat_map(|[old, new]| self.marks(line, old.as_bytes()).map(move |own| guess(own, new)))
            .collect();
        let mut marks: Vec<_> = literals.iter().flat_map(|own| self.marks(line, own.as_bytes())).collect();
        // What the function has compared may be none of its constants.
        let is_free = |own: &Span| {
            *own != line
                && text.leaves_in(own.range()).is_empty()
                && words(text.get(own.range())).count() <= 1
        };
        marks.extend(near.filter(is_free));
        marks.sort_by_key(|own| (near.is_none_or(|near| near != *own), std::cmp::Reverse(own.len())));
        let punctuation = |mark: &[u8]| Vec::from_iter(mark.iter().copied().filter(u8::is_ascii_punctuation));
        // Markers that differ only in their words, such as `[ ]` and `[x]`, stand for each other.
        let is_kin = |own: Span, new: &str| {
            let old = self.outline.bytes(own);
            let holds = |whole, part| occurrences(whole, part).next().is_some();
            !(holds(old, new.as_bytes()) || holds(new.as_bytes(), old) || punctuation(old).is_empty())
                && punctuation(old) == punctuation(new.as_bytes())
        };
        let exchanges = |are_kin: bool| {
            let pairs = marks.iter().flat_map(|&own| literals.iter().map(move |new| (own, *new)));
            pairs
                .filter(move |&(own, new)| {
                    is_kin(own, new) == are_kin && self.outline.bytes(own) != new.as_bytes()
                })
                .map(|(own, new)| guess(own, new))
        };
        patches.extend(exchanges(true));
        if text.leaves_in(line.range()).is_empty() && line.len() < text.len() {
            // A line without leaves is there for this value alone. It goes whole, or one of its words gives way.
            patches.extend(
                self.has_only_keywords(line)
                    .then(|| guess(line.at(line.start..text.past_ending(line.end)), [])),
            );
            // Any other word would give a `None` or a `false`.
            let is_choice = !matches!(
                (self.views.program.ty(self.outline.nodes[node].ty), new.data()),
                (Type::Data(_, _, [_, _]), Some((0, [])))
            );
            let values = literals.iter().filter(|own| is_choice && own.bytes().all(is_word));
            patches.extend(
                marks.first().into_iter().flat_map(|&own| values.clone().map(move |new| guess(own, *new))),
            );
            return patches;
        }
        patches.extend(marks.iter().flat_map(|own| self.with_spaces(*own)).map(|own| guess(own, [])));
        patches.extend(exchanges(false));
        for place in self.boundaries(line, line.start) {
            let spaced = |own: &str| {
                let is_bare = |at: usize, edge: Option<char>| {
                    !text.byte(at).is_ascii_whitespace() && edge.is_some_and(char::is_alphanumeric)
                };
                let pad = |is_due| if is_due { " " } else { "" };
                [
                    pad(is_bare(place.start.wrapping_sub(1), own.chars().next())),
                    own,
                    pad(is_bare(place.start, own.chars().last())),
                ]
                .concat()
            };
            patches.extend(
                literals
                    .iter()
                    .flat_map(|own| [spaced(own), format!("{own} "), format!(" {own}")])
                    .map(|own| guess(place, own)),
            );
        }
        patches
    }

    /// `span` with the spaces on one of its sides, and without any.
    fn with_spaces(&self, span: Span) -> [Span; 2] {
        let text = self.text(span);
        let [start, end] =
            [text.backward(span.start, 0, is_space), text.forward(span.end, text.len(), is_space)];
        let is_inner = end > span.end && (start < span.start || !is_word(text.byte(start.wrapping_sub(1))));
        let is_last = b"\r\n".contains(&text.byte(end));
        [
            span.at(if is_last {
                start..span.end
            } else if is_inner {
                span.start..end
            } else {
                span.range()
            }),
            span,
        ]
    }

    /// The places in `line` that lie in no word and no leaf, from `first` on and then before it.
    pub fn boundaries(&self, line: Span, first: usize) -> Vec<Span> {
        const MOST: usize = 12;
        let text = self.text(line);
        let leaves = text.leaves_in(line.range());
        let is_boundary = |&at: &usize| {
            let [before, after] = [text.byte(at.wrapping_sub(1)), text.byte(at)];
            let is_in_leaf = leaves.iter().any(|leaf| leaf.start < at && at < leaf.end);
            let is_in_word = is_word(before)
                && is_word(after)
                && leaves.iter().all(|leaf| leaf.start != at && leaf.end != at);
            let is_in_space =
                is_space(after) && (is_space(before) || at < line.start + text.indent(&line.range()));
            !(is_in_leaf || is_in_word || is_in_space)
        };
        let first = first.clamp(line.start, line.end);
        let places = (first..=line.end).chain((line.start..first).rev()).filter(is_boundary).take(MOST);
        places.map(|at| line.at(at..at)).collect()
    }

    /// The leaves in `hull` with the punctuation and the keywords around them, the widest first.
    pub fn phrases(&self, hull: Span) -> Vec<Span> {
        let text = self.text(hull);
        let room = text.room(hull.range());
        let line = text.lines_within(hull.range(), room.clone());
        let balanced = text.balanced(hull.range(), &room);
        let mut ranges = Vec::new();
        for own in text.enclosed(balanced.clone(), &line).into_iter().chain([balanced]) {
            let wider = |&start: &usize| {
                let word = text.backward(start, line.start, is_word);
                let past = if self.is_keyword(text.get(word..start)) { word } else { start };
                Some(text.backward(past, line.start, is_separator)).filter(|wider| *wider < start)
            };
            let starts: Vec<_> = std::iter::successors(Some(own.start), wider).collect();
            let end = text.forward(own.end, line.end, is_separator);
            let rest = own.end..text.comment_in(own.end..line.end).unwrap_or(line.end);
            if starts.last() == Some(&line.start)
                && text.lines(line.clone()) == line
                && words(text.get(rest)).next().is_none()
            {
                ranges.push(line.start..text.past_ending(line.end));
            }
            ranges.extend(starts.iter().rev().flat_map(|&start| [start..own.end, start..end]));
        }
        let is_known = |range: &Range<usize>| {
            let code = range.start..text.comment_in(hull.end..range.end).unwrap_or(range.end);
            text.gaps(code).into_iter().all(|gap| self.has_only_keywords(hull.at(gap)))
        };
        ranges.into_iter().filter(is_known).map(|range| hull.at(range)).collect()
    }

    /// A number may be the length of the run of marks or spaces that a line begins with.
    fn repetitions(&self, line: Span, old: i128, new: i128) -> Vec<Patch<'a>> {
        const LONGEST_RUN: usize = 1000;
        let (text, indent) = (self.text(line), self.text(line).indent(&line.range()));
        let marks = line.start + indent..text.forward(line.start + indent, line.end, |own| {
            own == text.byte(line.start + indent) && !is_word(own)
        });
        let runs = [marks, line.start..line.start + indent].into_iter();
        let resized = |run: Range<usize>| {
            let marks = text.get(run.clone()).first().map_or(b" \t".to_vec(), |mark| vec![*mark]);
            let units = [(run.len() as i128).checked_div(old).unwrap_or(1), 1, 2, 4];
            marks.into_iter().flat_map(move |mark| {
                let run = run.clone();
                units.into_iter().filter_map(move |unit| {
                    let len = usize::try_from(
                        new.checked_sub(old)?.checked_mul(unit)?.checked_add(run.len() as i128)?,
                    )
                    .ok()?;
                    (len <= LONGEST_RUN).then(|| guess(line.at(run.clone()), vec![mark; len]))
                })
            })
        };
        runs.flat_map(resized).collect()
    }
}
