//! The lines that open and close each item of a list and show nothing of it, as `BEGIN:VEVENT` and `END:VEVENT` do.

use std::iter::successors;
use std::ops::Range;

use super::draft::Draft;
use super::syntax::words;
use crate::library::origins::Span;

impl Draft<'_, '_> {
    /// Widens the `cores` of the items, whose nodes start at `first`, over their frames. A line is part of a frame if
    /// the function knows all its words, and every item has it.
    pub fn add_frames(&self, first: usize, order: &[usize], cores: &mut [Option<Span>]) {
        let spans: Vec<_> = order.iter().filter_map(|&index| cores[index]).collect();
        let (Some(&front), Some(&back)) = (spans.first(), spans.last()) else { return };
        let text = self.text(front);
        if !text.0.is_text || front.document != back.document {
            return;
        }
        let content = |line: &Range<usize>| text.get(text.trimmed(line.clone()));
        let mut opening = self.known_lines(front, true).next();
        let mut closing = self.known_lines(back, false).next();
        if let [only] = order {
            // With no other to compare it with, it opens where the function has made it.
            let nodes = &self.outline.nodes;
            let is_birth = |line: &Range<usize>| {
                nodes[first + only]
                    .parts
                    .clone()
                    .any(|own| nodes[own].near.is_some_and(|near| line.contains(&near.start)))
            };
            opening = opening.filter(is_birth);
            let names: Vec<_> =
                opening.iter().map(content).flat_map(|line| words(line).map(|word| &line[word])).collect();
            closing =
                closing.filter(|line| words(content(line)).any(|word| names.contains(&&content(line)[word])));
        }
        for (model, is_above) in [(opening, true), (closing, false)] {
            let Some(model) = model else { continue };
            let own =
                |core: &Span| self.known_lines(*core, is_above).find(|line| content(line) == content(&model));
            let lines: Option<Vec<_>> = spans.iter().map(own).collect();
            for (&index, line) in order.iter().zip(lines.unwrap_or_default()) {
                cores[index] = Span::around(cores[index].into_iter().chain([front.at(text.trimmed(line))]));
            }
        }
    }

    /// The lines of keywords between `core` and the next leaf above or below it, the nearest first.
    fn known_lines(&self, core: Span, is_above: bool) -> impl Iterator<Item = Range<usize>> {
        let text = self.text(core);
        let room = text.room(core.range());
        let own = Some(text.lines_within(core.range(), room.clone()));
        let own = own.filter(|own| text.starts_line(own.start) && b"\r\n".contains(&text.byte(own.end)));
        let next = move |line: &Range<usize>| {
            if is_above { text.previous_line(line.start) } else { text.next_line(line.end) }
        };
        let lines = successors(own, next)
            .skip(1)
            .take_while(move |line| room.start <= line.start && line.end <= room.end);
        lines.filter(move |line| {
            words(text.get(line.clone())).next().is_some() && self.has_only_keywords(core.at(line.clone()))
        })
    }

    pub fn has_only_keywords(&self, span: Span) -> bool {
        let bytes = self.outline.bytes(span);
        words(bytes).all(|word| self.is_keyword(&bytes[word]))
    }
}
