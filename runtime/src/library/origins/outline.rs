//! The outline of a view: each of its parts, with the stretches of the source that it is read from.

use std::ops::Range;

use super::origin::{Origin, Traced};
use super::reading::{Reading, all_items};
use super::stretches::{Locator, path};
use super::{Numeral, Presence, Trace};
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::terms::{IntType, Program, Step, Type, TypeId};
use crate::memory::{Arena, with_stack};

/// A text of the source, or a list of bytes.
pub(crate) struct Document {
    pub path: Vec<Step>,
    pub bytes: Vec<u8>,
    pub is_string: bool,
    /// It has lines and words, whatever its type.
    pub is_text: bool,
    /// Where the leaves of the view stand, in their order.
    pub leaves: Vec<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub document: usize,
    pub start: usize,
    pub end: usize,
}

/// A stretch whose length a numeral gives.
pub(crate) struct Measure {
    pub span: Span,
    pub length: Numeral,
}

pub(crate) struct Outline<'a> {
    /// The first is the whole view.
    pub nodes: Vec<Node<'a>>,
    pub documents: Vec<Document>,
    /// Both in the order of their places.
    pub measures: Vec<Measure>,
    pub counts: Vec<Numeral>,
    spans: Vec<Span>,
}

pub(crate) struct Node<'a> {
    pub value: Value<'a>,
    pub ty: TypeId,
    pub parent: Option<usize>,
    /// Its fields, its items or its entries.
    pub parts: Range<usize>,
    /// The place of the source that it is a copy of, unless that lies within a document.
    pub place: Option<Box<[Step]>>,
    /// The piece, such as a line, that a traversal has made it of.
    pub owner: Option<Span>,
    /// It is made of an item of a list of the source, or by compiled code.
    pub is_record: bool,
    pub is_compiled: bool,
    /// What has decided its value, if it is not written out anywhere.
    pub near: Option<Span>,
    pub numerals: Box<[Numeral]>,
    spans: Range<usize>,
}

impl Document {
    pub(super) fn new(path: Vec<Step>, bytes: Vec<u8>, is_string: bool) -> Self {
        let is_printed = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
        let is_text = is_string || bytes.iter().all(is_printed) && str::from_utf8(&bytes).is_ok();
        Self { path, bytes, is_string, is_text, leaves: Vec::new() }
    }
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn len(self) -> usize {
        self.end - self.start
    }

    /// Another range of the same document.
    pub fn at(self, Range { start, end }: Range<usize>) -> Self {
        Self { start, end, ..self }
    }

    pub fn holds(self, other: Self) -> bool {
        self.document == other.document && self.start <= other.start && other.end <= self.end
    }

    /// The least one around those of the `spans` that lie in the document of the first.
    pub fn around(spans: impl IntoIterator<Item = Self>) -> Option<Self> {
        spans.into_iter().reduce(|all, own| match own.document == all.document {
            true => all.at(all.start.min(own.start)..all.end.max(own.end)),
            false => all,
        })
    }
}

pub(crate) fn is_bytes(program: &Program<'_>, ty: TypeId) -> bool {
    matches!(program.ty(ty), Type::List(item) if matches!(program.ty(item), Type::Int(IntType::U8)))
}

/// Whether the source holds bytes. A list of bytes in the view is then a leaf, as a text is.
pub(crate) fn has_bytes(program: &Program<'_>) -> bool {
    let are_bytes: Vec<_> = (0..program.types.len()).map(|id| is_bytes(program, TypeId(id as u32))).collect();
    let holders = program.holders(&are_bytes);
    program.functions[0].params.iter().any(|param| holders[param.ty.0 as usize])
}

impl<'a> Node<'a> {
    fn new(value: Value<'a>, ty: TypeId, parent: Option<usize>) -> Self {
        let (parts, place, owner, is_record, is_compiled, near, numerals, spans) = Default::default();
        Self { value, ty, parent, parts, place, owner, is_record, is_compiled, near, numerals, spans }
    }
}

impl<'a> Outline<'a> {
    /// That of `view`, which the lens gives for these `arguments`. `None` at a limit.
    pub fn of(machine: &Machine<'a>, arguments: &[Value<'a>], view: Value<'a>) -> Option<Self> {
        let (scratch, nothing) = (Arena::new(), Presence::default());
        let mut own = machine.twin(machine.program, &scratch);
        let (mut trace, arguments) = Trace::start(&own, arguments, &nothing);
        trace.reading = Some(Reading::default());
        let traced = trace.call(&mut own, 0, &arguments).ok()?;
        let mut locator = Locator::new(trace.splitter(&own));
        let root = Node::new(view, machine.program.functions[0].result, None);
        let mut outline = Self {
            nodes: vec![root],
            documents: Vec::new(),
            measures: Vec::new(),
            counts: Vec::new(),
            spans: Vec::new(),
        };
        outline.add(0, traced, &mut locator, has_bytes(machine.program));
        let reading = trace.reading.as_ref()?;
        // A view without leaves still needs a text to add one to.
        let texts = arguments
            .iter()
            .filter(|own| matches!(own.value, Value::Text(_)))
            .filter_map(|own| own.stretch());
        texts.chain(reading.near.copied()).for_each(|own| _ = locator.span(own));
        reading.counts.iter().for_each(|own| _ = locator.numerals(*own, &mut outline.counts));
        outline.counts.sort_by_key(|own| own.span);
        for &(stretch, length) in &reading.measures {
            let mut numerals = Vec::new();
            locator.numerals(length, &mut numerals);
            let Some(span) = locator.span(stretch) else { continue };
            let length = numerals.into_iter().filter(|own| !span.holds(own.span)).max_by_key(|own| own.span);
            outline.measures.extend(length.map(|length| Measure { span, length }));
        }
        outline.measures.sort_by_key(|own| own.span);
        outline.measures.dedup_by_key(|own| own.length.span);
        outline.documents = locator.documents;
        outline.spans.iter().for_each(|span| outline.documents[span.document].leaves.push(span.range()));
        outline.documents.iter_mut().for_each(|own| own.leaves.sort_by_key(|leaf| (leaf.start, leaf.end)));
        Some(outline)
    }

    /// Where the leaves within a node stand, in the order of the view.
    pub fn spans(&self, node: usize) -> &[Span] {
        &self.spans[self.nodes[node].spans.clone()]
    }

    /// Whether `span` is a numeral that says how long what follows it is.
    pub fn is_length(&self, span: Span) -> bool {
        let next = self.measures.get(self.measures.partition_point(|own| own.span < span));
        next.is_some_and(|own| own.length.span == span)
            || self.counts.binary_search_by_key(&span, |own| own.span).is_ok()
    }

    pub fn bytes(&self, span: Span) -> &[u8] {
        &self.documents[span.document].bytes[span.range()]
    }

    fn add<'s>(&mut self, index: usize, traced: Traced<'s>, locator: &mut Locator<'_, 's>, has_bytes: bool)
    where
        'a: 's,
    {
        let (first, splitter, node) = (self.spans.len(), locator.splitter, &mut self.nodes[index]);
        let (owner, own, program) = (Locator::owner(traced), traced.unowned(), splitter.machine.program);
        node.is_record = matches!(owner.map(|own| own.origin), Some(Origin::Copy(site, _)) if site.is_item() && site.value.int().is_none());
        node.owner =
            owner.filter(|_| !node.is_record).and_then(Traced::stretch).and_then(|own| locator.span(own));
        match own.origin {
            Origin::Copy(site, _) if !is_bytes(program, site.ty) && own.value.len() == site.value.len() => {
                let is_in_document = site.parent.is_some_and(|list| is_bytes(program, list.ty));
                node.place = (!is_in_document).then(|| path(site).into());
            }
            Origin::Near(stretch) => node.near = locator.span(*stretch),
            _ => {}
        }
        let parts: Vec<_> = match (program.ty(node.ty), node.value.data()) {
            (Type::List(item), _) if !(has_bytes && is_bytes(program, node.ty)) => {
                let items = node.value.entries().iter().zip(all_items(splitter, own));
                items.map(|(value, traced)| (value, item, traced)).collect()
            }
            (ty, Some((tag, fields @ [_, ..]))) => {
                let field = |(at, field): (usize, &(&str, TypeId))| {
                    (fields[at], field.1, splitter.field(own, at, own.value.fields()[at]))
                };
                ty.fields(tag).iter().enumerate().map(field).collect()
            }
            _ if node.place.is_some() => Vec::new(),
            (ty, _) => {
                self.spans.extend(Self::locate(node, ty, own, locator));
                Vec::new()
            }
        };
        let start = self.nodes.len();
        self.nodes[index].parts = start..start + parts.len();
        self.nodes.extend(parts.iter().map(|&(value, ty, _)| Node::new(value, ty, Some(index))));
        for (at, (.., traced)) in parts.into_iter().enumerate() {
            with_stack(|| self.add(start + at, traced, locator, has_bytes));
        }
        self.nodes[index].spans = first..self.spans.len();
    }

    /// Where a leaf is written out.
    fn locate<'s>(
        leaf: &mut Node<'a>,
        ty: Type<'_>,
        traced: Traced<'s>,
        locator: &mut Locator<'_, 's>,
    ) -> Vec<Span> {
        if let Type::Int(_) = ty {
            let mut numerals = Vec::new();
            leaf.numerals =
                if locator.numerals(traced, &mut numerals) { numerals.into() } else { Box::default() };
            return leaf.numerals.iter().map(|own| own.span).collect();
        }
        let spans = locator.spans(traced);
        leaf.is_compiled = spans.is_none();
        let spans = spans.unwrap_or_default();
        let is_number = |span: &Span| {
            let text = str::from_utf8(&locator.documents[span.document].bytes[span.range()]);
            text.is_ok_and(|text| text.parse::<f64>().is_ok())
        };
        match (ty, &spans[..]) {
            // An empty buffer of a loop over characters stands behind the one that has cleared it.
            (Type::Text, []) if leaf.value.text().is_empty() => Vec::from_iter(
                leaf.near.filter(|near| near.len() == 1).map(|near| near.at(near.end..near.end)),
            ),
            (Type::Text, &[only]) if only.len() == 0 => {
                vec![within_quotes(only, &locator.documents[only.document].bytes)]
            }
            (Type::Text | Type::Char | Type::List(_), _) => spans,
            (Type::Float(_), [only]) if is_number(only) => spans,
            _ => {
                leaf.near = leaf.near.or(spans.last().copied());
                Vec::new()
            }
        }
    }
}

/// Trimming the quotes off `""` leaves an empty text beside them, whose place is between them.
fn within_quotes(empty: Span, bytes: &[u8]) -> Span {
    let is_between = |at: &usize| {
        matches!(bytes.get(at.wrapping_sub(1)..=*at), Some(b"\"\"" | b"''" | b"()" | b"[]" | b"{}" | b"<>"))
    };
    let places = [empty.start, empty.start.wrapping_sub(1), empty.start + 1];
    places.into_iter().find(is_between).map_or(empty, |at| empty.at(at..at))
}
