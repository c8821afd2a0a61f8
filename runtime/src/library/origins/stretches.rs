//! Finds the stretches of the source that a value of a close reading is made of.

use std::ops::Range;
use std::ptr;
use std::rc::Rc;

use super::origin::{Computed, Origin, RowKind, Splitter, Traced};
use super::reading::{Stretch, offset_in};
use super::{Document, Site, Span, is_bytes};
use crate::core::value::Value;
use crate::library::primitives::Role;
use crate::library::terms::Step;
use crate::memory::{HashMap, HashSet, with_stack};

/// So many bytes of an escape may stand between two that match.
const LONGEST_ESCAPE: usize = 8;

pub(super) struct Locator<'s, 'a> {
    pub splitter: Splitter<'s, 'a>,
    pub documents: Vec<Document>,
    numbers: HashMap<*const Site<'a>, usize>,
    /// Those of the computed texts that the function has cut further.
    alignments: HashMap<*const Computed<'a>, Option<Rc<Alignment>>>,
}

impl<'s, 'a> Locator<'s, 'a> {
    pub fn new(splitter: Splitter<'s, 'a>) -> Self {
        Self { splitter, documents: Vec::new(), numbers: Default::default(), alignments: Default::default() }
    }

    /// The same stretch, if it is one of a text or of bytes.
    pub fn span(&mut self, Stretch { site, start, end }: Stretch<'a>) -> Option<Span> {
        let text = match site.value.settled() {
            Value::Text(text) => Some(text),
            _ => is_bytes(self.splitter.machine.program, site.ty).then_some(None)?,
        };
        let document = *self.numbers.entry(ptr::from_ref(site)).or_insert_with(|| {
            let bytes = || site.value.iter().filter_map(|byte| u8::try_from(byte.int()?).ok()).collect();
            let bytes = text.map_or_else(bytes, |text| text.as_bytes().to_vec());
            self.documents.push(Document::new(path(site), bytes, text.is_some()));
            self.documents.len() - 1
        });
        Some(Span { document, start, end })
    }

    /// The piece of a text that a traversal has made the `item` of.
    pub fn owner(item: Traced<'a>) -> Option<Traced<'a>> {
        let mut owner = None;
        while let Origin::Owned(&(row, inner)) = owner.unwrap_or(item).origin {
            owner = match row.kind {
                RowKind::Group { .. } if owner.is_none() => {
                    return Self::owner(Traced { origin: inner, ..item });
                }
                RowKind::Group { .. } => owner.map(|own| Traced { origin: inner, ..own }),
                _ => Some(row.owner),
            };
            // An item of `enumerate`.
            if let Some(Traced { origin: Origin::Fields([.., last]), .. }) = owner {
                owner = Some(*last);
            }
        }
        owner
    }

    /// All that `value` is made of, in its order. `None` if it has gone through compiled code.
    pub fn spans(&mut self, value: Traced<'a>) -> Option<Vec<Span>> {
        let (mut spans, mut pending, mut seen) = (Vec::<Span>::new(), vec![value], HashSet::default());
        while let Some(traced) = pending.pop().map(Traced::unowned) {
            let found = match (traced.stretch().and_then(|own| self.span(own)), traced.origin) {
                (Some(span), _) => Some(span),
                (_, Origin::Computed(computed)) if computed.role == Role::Compiled => return None,
                (_, Origin::Computed(computed)) if computed.is_count => None,
                (_, Origin::Computed(computed)) if let Some(range) = slice_of(computed, traced.value) => {
                    self.alignment(computed)?.written(range)
                }
                (_, Origin::Computed(computed)) => {
                    pending.extend(
                        computed.operands.iter().rev().filter(|_| !seen.contains(&ptr::from_ref(computed))),
                    );
                    seen.insert(ptr::from_ref(computed));
                    None
                }
                (_, Origin::Fields(fields)) => {
                    pending.extend(fields.iter().rev());
                    None
                }
                (_, Origin::Items(..) | Origin::Joined(_)) => {
                    pending.extend(self.splitter.items(traced).into_iter().rev().map(|(_, item)| item));
                    None
                }
                _ => None,
            };
            match (spans.last_mut(), found) {
                (Some(last), Some(span)) if last.document == span.document && last.end == span.start => {
                    last.end = span.end
                }
                (Some(last), Some(span)) if last.holds(span) => {}
                _ => spans.extend(found),
            }
        }
        Some(spans)
    }

    fn alignment(&mut self, computed: &'a Computed<'a>) -> Option<Rc<Alignment>> {
        if let Some(known) = self.alignments.get(&ptr::from_ref(computed)) {
            return known.clone();
        }
        let spans =
            with_stack(|| self.spans(Traced { value: computed.value, origin: Origin::Computed(computed) }));
        let alignment =
            spans.map(|spans| Rc::new(Alignment::of(text_of(computed).as_bytes(), &spans, &self.documents)));
        self.alignments.insert(computed, alignment.clone());
        alignment
    }
}

fn text_of<'a>(computed: &Computed<'a>) -> &'a str {
    computed.value.option().unwrap_or(computed.value).text()
}

/// The range of `value`, if it is a part of the text that has been `computed`.
fn slice_of<'a>(computed: &Computed<'a>, value: Value<'a>) -> Option<Range<usize>> {
    let Value::Text(part) = value.settled() else { return None };
    let whole = text_of(computed);
    offset_in(whole, part).filter(|_| part.len() < whole.len()).map(|start| start..start + part.len())
}

/// The way from the arguments of the lens to `site`.
pub(super) fn path(site: &Site<'_>) -> Vec<Step> {
    let mut path: Vec<_> = site.outwards().map(|own| own.step).collect();
    path.reverse();
    path
}

/// Where the bytes of a text stand in the stretches that it is made from, whatever their case and their escapes.
pub(crate) struct Alignment {
    /// Each run of matching bytes, with its offset in the text.
    runs: Vec<(usize, Span)>,
    len: usize,
    whole: Option<Span>,
}

impl Alignment {
    pub fn of(text: &[u8], spans: &[Span], documents: &[Document]) -> Self {
        let (mut runs, mut at) = (Vec::<(usize, Span)>::new(), 0);
        for span in spans.iter().filter(|span| span.document == spans[0].document) {
            let (written, mut next) = (&documents[span.document].bytes[..span.end], span.start);
            while at < text.len() && next < span.end {
                let skips = (0..=LONGEST_ESCAPE).flat_map(|sum| (0..=sum).map(move |own| (own, sum - own)));
                let matches = |&(own, other): &(usize, usize)| {
                    text.get(at + own)
                        .zip(written.get(next + other))
                        .is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
                };
                let Some((own, other)) = skips.into_iter().find(matches) else {
                    (at, next) = (at + 1, next + 1);
                    continue;
                };
                (at, next) = (at + own + 1, next + other + 1);
                match runs.last_mut() {
                    Some((start, run)) if *start + run.len() + 1 == at && run.end + 1 == next => {
                        run.end = next
                    }
                    _ => runs.push((at - 1, span.at(next - 1..next))),
                }
            }
        }
        Self { runs, len: text.len(), whole: Span::around(spans.iter().copied()) }
    }

    /// What stands for this range of the text. Its ends lie beside bytes that match, or at the ends of the whole.
    pub fn written(&self, Range { start, end }: Range<usize>) -> Option<Span> {
        let whole = self.whole?;
        let byte = |offset: usize| {
            let (from, run) = self.runs[..self.runs.partition_point(|run| run.0 <= offset)].last()?;
            Some(run.start + offset - from).filter(|own| *own < run.end)
        };
        let after =
            |offset: usize| offset.checked_sub(1).map_or(Some(whole.start), |last| Some(byte(last)? + 1));
        let before = |offset: usize| if offset == self.len { Some(whole.end) } else { byte(offset) };
        let from = before(start).filter(|_| start < end).or(after(start)).or(before(start))?;
        let to = if start == end { from } else { after(end).or(before(end))? };
        (from <= to).then(|| whole.at(from..to))
    }
}
