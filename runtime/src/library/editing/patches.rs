//! Patches of the source, and the source that comes of them.

use std::collections::BTreeMap;

use super::leaves::spelled;
use crate::core::value::Value;
use crate::library::maps::with_entry;
use crate::library::origins::{Outline, Span};
use crate::library::terms::Step;
use crate::memory::{Arena, with_stack};

/// One way to mend a difference. It is taken whole or not at all.
#[derive(Clone, Default)]
pub(super) struct Patch<'a> {
    pub writes: Vec<(Box<[Step]>, Value<'a>)>,
    pub splices: Vec<Splice>,
    /// It keeps together what no way back of a single step sees as one: a group, or the digits of a number.
    pub knows_better: bool,
    /// Nothing in the source suggests it.
    pub is_guess: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Splice {
    pub span: Span,
    pub bytes: Vec<u8>,
    /// A length counts it if it counts all of this.
    pub within: Span,
    /// The old bytes may go though the view does not show them.
    pub is_due: bool,
}

impl Splice {
    pub fn new(span: Span, bytes: impl Into<Vec<u8>>) -> Self {
        Self { span, bytes: bytes.into(), within: span, is_due: true }
    }
}

impl From<Splice> for Patch<'_> {
    fn from(splice: Splice) -> Self {
        Self { splices: vec![splice], ..Self::default() }
    }
}

/// Patches that do not meet.
#[derive(Default)]
pub(super) struct Patches<'a> {
    writes: Vec<(Box<[Step]>, Value<'a>)>,
    /// Several may insert at one place.
    splices: BTreeMap<Span, Vec<Splice>>,
    pub knows_better: bool,
    pub has_guess: bool,
}

impl<'a> Patches<'a> {
    /// Adds `patch`, unless it meets another.
    pub fn add(&mut self, patch: &Patch<'a>) -> bool {
        if patch.splices.iter().any(|splice| self.meets(splice)) {
            return false;
        }
        self.writes.extend(patch.writes.iter().cloned());
        for splice in &patch.splices {
            let own = self.splices.entry(splice.span).or_default();
            own.extend(
                (own.is_empty() || splice.span.len() == 0 && (splice.is_due || own.last() != Some(splice)))
                    .then(|| splice.clone()),
            );
        }
        self.knows_better |= patch.knows_better;
        self.has_guess |= patch.is_guess;
        true
    }

    fn meets(&self, Splice { span, bytes, .. }: &Splice) -> bool {
        let last = self.splices.range(..span.at(span.end..span.end)).next_back();
        last.is_some_and(|(own, splices)| {
            own.document == span.document
                && own.end > span.start
                && (own != span || splices[0].bytes != *bytes)
        })
    }

    pub fn is_empty(&self) -> bool {
        self.writes.is_empty() && self.splices.is_empty()
    }

    pub fn splices(&self) -> impl Iterator<Item = &Splice> {
        self.splices.values().flatten()
    }

    /// Lets each length follow what it measures.
    pub fn adjust_lengths(&mut self, outline: &Outline<'a>) {
        let growth =
            |splice: &Splice| (splice.within, splice.bytes.len() as i128 - splice.span.len() as i128);
        let mut growths: Vec<_> = self.splices().map(growth).collect();
        growths.sort_unstable();
        for measure in &outline.measures {
            let first = growths
                .partition_point(|own| own.0 < measure.span.at(measure.span.start..measure.span.start));
            let inner = growths[first..]
                .iter()
                .take_while(|own| own.0 <= measure.span.at(measure.span.end..measure.span.end));
            let growth: i128 = inner.filter(|own| measure.span.holds(own.0)).map(|own| own.1).sum();
            let length = measure.length;
            if growth != 0
                && let Some(bytes) = growth
                    .checked_div(length.weight)
                    .and_then(|by| spelled(outline, length, length.value + by, false))
            {
                self.add(&Splice::new(length.span, bytes).into());
            }
        }
    }

    /// What the splices within `span` make of it.
    pub fn excerpt(&self, outline: &Outline<'a>, span: Span) -> Vec<u8> {
        let (mut bytes, mut next) = (Vec::with_capacity(span.len()), span.start);
        let inner = self.splices.range(span.at(span.start..span.start)..=span.at(span.end..span.end));
        for splice in inner.flat_map(|(_, splices)| splices).filter(|splice| span.holds(splice.span)) {
            bytes.extend(outline.bytes(span.at(next..splice.span.start)));
            bytes.extend(&splice.bytes);
            next = splice.span.end;
        }
        bytes.extend(outline.bytes(span.at(next..span.end)));
        bytes
    }

    /// The patched `arguments`, unless a text would no longer be UTF-8.
    pub fn applied<'s>(
        &self,
        outline: &Outline<'a>,
        arguments: &[Value<'s>],
        arena: &'s Arena,
    ) -> Option<Vec<Value<'s>>>
    where
        'a: 's,
    {
        let mut writes: Vec<(&[Step], Value<'s>)> =
            self.writes.iter().map(|(path, value)| (&**path, *value)).collect();
        let mut numbers: Vec<_> = self.splices.keys().map(|span| span.document).collect();
        numbers.dedup();
        for number in numbers {
            let document = &outline.documents[number];
            let bytes = self.excerpt(outline, Span { document: number, start: 0, end: document.bytes.len() });
            writes.push((
                &document.path,
                match document.is_string {
                    true => Value::Text(arena.alloc_str(str::from_utf8(&bytes).ok()?)),
                    false => {
                        Value::collected(bytes.into_iter().map(|byte| Value::from_int(byte.into())), arena)
                    }
                },
            ));
        }
        writes.sort_by(|a, b| a.0.iter().map(index).cmp(b.0.iter().map(index)));
        Some(written(Value::list(arguments, arena), &writes, 0, arena)?.iter().collect())
    }
}

fn index(step: &Step) -> usize {
    if let Step::Field(_, index) | Step::Item(index) = step { *index as usize } else { 0 }
}

/// `whole` after the sorted `writes`, whose first so many steps lead to it.
fn written<'a>(
    whole: Value<'a>,
    writes: &[(&[Step], Value<'a>)],
    depth: usize,
    arena: &'a Arena,
) -> Option<Value<'a>> {
    if writes[0].0.len() == depth {
        return Some(writes[0].1);
    }
    let (items, mut result, mut pieces, mut next) = (whole.entries(), whole, Vec::new(), 0);
    for writes in writes.chunk_by(|a, b| a.0[depth] == b.0[depth]) {
        let step = writes[0].0[depth];
        let old = if whole.is_list() { items } else { whole }.part(step, arena)?;
        let new = with_stack(|| written(old, writes, depth + 1, arena))?;
        if whole.table().is_some() {
            if !old.half(0).equals(new.half(0)) {
                result.find(new.half(0)).is_none().then_some(())?;
                result = with_entry(result.settled(), old.half(0), None, arena);
            }
            result = with_entry(result.settled(), new.half(0), Some(new.half(1)), arena);
        } else if whole.is_list() {
            pieces.extend([items.slice(next..index(&step), arena), Value::list(&[new], arena)]);
            next = index(&step) + 1;
        } else {
            result = result.with_part(step, new, arena);
        }
    }
    if pieces.is_empty() {
        return Some(result);
    }
    Some(Value::concatenated(&pieces, arena).join(items.slice(next..items.len(), arena), arena))
}
