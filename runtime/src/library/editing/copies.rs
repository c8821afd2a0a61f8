//! The text of a new item, as a copy of another's punctuation and keywords around its own leaves.

use std::ops::Range;

use super::differences::differences;
use super::draft::Draft;
use super::layout::Body;
use super::patches::{Patch, Patches, Splice};
use super::syntax::{Text, is_space, words};
use crate::core::value::Value;
use crate::memory::with_stack;

impl<'a> Draft<'_, 'a> {
    /// What differs in more than its leaves and the lengths of its lists is left for a later patch.
    pub fn copy(&self, model: usize, body: Body, item: Value<'a>) -> Vec<u8> {
        let (node, text, mut patches) =
            (&self.outline.nodes[model], self.text(body.span), Patches::default());
        for difference in differences(self.views, [node.value, item], node.ty, true) {
            let first = with_stack(|| self.patches_within(model, &difference, 1)).into_iter().next();
            let is_sure =
                |own: &Patch<'a>| !own.is_guess && own.splices.iter().all(|own| body.span.holds(own.within));
            if let Some(mut patch) = first.filter(is_sure) {
                // The ending of the last line lies outside the body.
                for own in patch.splices.iter_mut().filter(|own| own.span.end > body.span.end) {
                    own.span.end = body.span.end;
                }
                patches.add(&patch);
            }
        }
        patches.adjust_lengths(&self.outline);
        if text.0.is_text {
            self.next_number(model, body).into_iter().for_each(|own| _ = patches.add(&own.into()));
            let hidden =
                text.gaps(body.span.range()).into_iter().flat_map(|gap| self.hidden_words(text, gap, body));
            hidden.for_each(|own| _ = patches.add(&Splice::new(body.span.at(own), []).into()));
        }
        let mut copy = patches.excerpt(&self.outline, body.span);
        while body.is_lines && copy.pop_if(|last| b"\r\n".contains(last)).is_some() {}
        copy
    }

    /// An item that begins with its number in the list is followed by one with the next that is free.
    fn next_number(&self, model: usize, body: Body) -> Option<Splice> {
        let (text, items) =
            (self.text(body.span), &self.outline.nodes[self.outline.nodes[model].parent?].parts);
        let front =
            text.gaps(body.span.range()).into_iter().next().filter(|gap| gap.start == body.span.start)?;
        let word = words(text.get(front.clone()))
            .next()
            .map(|word| front.start + word.start..front.start + word.end)?;
        let number: usize = str::from_utf8(text.get(word.clone())).ok()?.parse().ok()?;
        let is_counter =
            number == model - items.start + 1 && !self.outline.is_length(body.span.at(word.clone()));
        is_counter.then(|| Splice::new(body.span.at(word), (items.len() + 1).to_string()))
    }

    /// What a copy leaves out of a `gap` between leaves: the words that the function does not know, and with them the
    /// comment or the line that has no other.
    fn hidden_words(&self, text: Text<'_>, gap: Range<usize>, body: Body) -> Vec<Range<usize>> {
        let (mut dropped, mut next) = (Vec::<Range<usize>>::new(), gap.start);
        while next < gap.end {
            let mut line = text.lines_within(next..next, next..gap.end);
            let is_length = |word: &Range<usize>| self.outline.is_length(body.span.at(word.clone()));
            let code = line.start..text.comment_in(line.clone()).unwrap_or(line.end);
            let (known, hidden): (Vec<_>, Vec<_>) = words(text.get(code.clone()))
                .map(|word| code.start + word.start..code.start + word.end)
                .partition(|word| self.is_keyword(text.get(word.clone())) || is_length(word));
            let is_whole = line.start > gap.start && (line.end < gap.end || line.end == body.span.end);
            if is_whole && hidden.len() == 1 && heads_leaves(text, &line) {
                // It is part of the format, as `ports:` is above a list.
            } else if is_whole && (text.is_comment(&line) || known.is_empty() && !hidden.is_empty()) {
                let start = text.previous_line(line.start).map_or(line.start, |own| own.end);
                // A paragraph takes one of the blank lines around it along.
                let is_blank =
                    |own: &Range<usize>| text.is_blank(own) && gap.contains(&own.start) && own.end < gap.end;
                let first = dropped.last().filter(|own| own.end == start).map_or(start, |own| own.start);
                let after = text
                    .next_line(line.end)
                    .filter(|own| is_blank(own) && is_blank(&text.lines(first..first)));
                line.end = after.map_or(line.end, |own| own.end);
                dropped.push(start..line.end);
            } else {
                let is_last = |word: &Range<usize>| {
                    text.is_blank(&(word.end..code.end)) && line.end == text.lines(line.clone()).end
                };
                let with_space = |word: Range<usize>| {
                    if is_last(&word) {
                        text.backward(word.start, code.start, is_space)..word.end
                    } else {
                        word
                    }
                };
                dropped.extend(
                    hidden
                        .into_iter()
                        .map(with_space)
                        .chain((code.end < line.end).then_some(code.end..line.end)),
                );
            }
            next = text.past_ending(line.end).max(next + 1);
        }
        dropped
    }
}

/// Whether `line` is no comment, and the next one is indented under it and has a leaf.
fn heads_leaves(text: Text<'_>, line: &Range<usize>) -> bool {
    let is_under =
        |next: Range<usize>| text.indent(&next) > text.indent(line) && !text.leaves_in(next).is_empty();
    !text.is_comment(line) && text.next_line(line.end).is_some_and(is_under)
}
