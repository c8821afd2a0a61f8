//! Which stretch of a document each item of a list owns.

use std::ops::Range;
use std::rc::Rc;

use super::draft::Draft;
use super::syntax::{Text, is_space, is_word, words};
use crate::library::origins::Span;
use crate::library::terms::{Editing, Type};
use crate::memory::HashMap;

/// The items of a list, as they stand in the source.
pub(super) struct Listing {
    /// For each item, the least stretch that holds what is its own.
    pub cores: Vec<Option<Span>>,
    /// The items that have one, in the order of those, and the place of each item in that order.
    pub order: Vec<usize>,
    ranks: Vec<usize>,
    /// Its items go on over several lines.
    pub has_groups: bool,
}

/// The text of an item, without what parts it from the next.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub span: Span,
    pub is_lines: bool,
    /// Where the comment right above it begins.
    pub top: usize,
}

impl Listing {
    /// The items before and after this one in its document.
    pub fn neighbours(&self, index: usize) -> [Option<usize>; 2] {
        let document = |index: usize| self.cores[index].map(|core| core.document);
        let ranks = [self.ranks[index].wrapping_sub(1), self.ranks[index] + 1];
        ranks.map(|rank| self.order.get(rank).copied().filter(|&other| document(other) == document(index)))
    }
}

impl Draft<'_, '_> {
    pub fn listing(&self, list: usize) -> Rc<Listing> {
        self.listings.borrow_mut().entry(list).or_insert_with(|| Rc::new(self.list_items(list))).clone()
    }

    fn list_items(&self, list: usize) -> Listing {
        let items = self.outline.nodes[list].parts.clone();
        // A leaf that several items show, such as the name of their section, is the own of none.
        let mut readers = HashMap::<Span, Option<usize>>::default();
        for (item, span) in
            items.clone().flat_map(|item| self.outline.spans(item).iter().map(move |span| (item, *span)))
        {
            readers.entry(span).and_modify(|own| *own = own.filter(|&own| own == item)).or_insert(Some(item));
        }
        let mut cores: Vec<_> =
            items.clone().map(|item| self.core(item, |span| readers[span].is_some())).collect();
        let mut order: Vec<_> = (0..cores.len()).filter(|&index| cores[index].is_some()).collect();
        order.sort_by_key(|&index| cores[index]);
        self.add_frames(items.start, &order, &mut cores);
        let mut ranks = vec![0; cores.len()];
        order.iter().enumerate().for_each(|(rank, &index)| ranks[index] = rank);
        let has_lines = |core: &Span| {
            let text = self.text(*core);
            text.0.is_text && text.gaps(core.range()).into_iter().any(|gap| text.has_newline(gap))
        };
        let are_headings = items
            .clone()
            .all(|item| self.members(item).is_some_and(|own| self.outline.nodes[own].parts.is_empty()));
        Listing { has_groups: are_headings || cores.iter().flatten().any(has_lines), cores, order, ranks }
    }

    /// The list among the fields of an item.
    pub fn members(&self, item: usize) -> Option<usize> {
        let is_list =
            |node: &usize| matches!(self.views.program.ty(self.outline.nodes[*node].ty), Type::List(_));
        Some(item).filter(is_list).or_else(|| self.outline.nodes[item].parts.clone().rfind(is_list))
    }

    fn core(&self, item: usize, is_own: impl Fn(&Span) -> bool) -> Option<Span> {
        let node = Some(&self.outline.nodes[item]).filter(|node| !node.is_record)?;
        let mut spans: Vec<_> = self.outline.spans(item).iter().copied().filter(is_own).collect();
        let owner = node.owner.map(|owner| owner.at(self.text(owner).trimmed(owner.range())));
        // A loop may add an item only once it has met the next.
        let owner = owner.filter(|owner| {
            let mut leaves = self.text(*owner).leaves_in(owner.range()).iter();
            leaves.next().is_none()
                || self.outline.spans(item).iter().any(|span| node.owner.is_some_and(|own| own.holds(*span)))
        });
        if let Some(owner) = owner.filter(|_| self.members(item).is_none()) {
            let is_heading = |span: &Span| {
                let text = self.text(*span);
                let line = text.get(text.trimmed(text.lines(span.range())));
                span.end < owner.start
                    && ["[", "# ", "##"].iter().any(|mark| line.starts_with(mark.as_bytes()))
            };
            spans.retain(|span| !is_heading(span));
        }
        let core = Span::around(spans.into_iter().chain(owner))
            .or_else(|| self.near(item).map(|own| own.at(own.start..own.start)))?;
        // A length that stands right before the item is its first part.
        const LONGEST_GAP: usize = 2;
        let measures = &self.outline.measures
            [self.outline.measures.partition_point(|own| own.span < core.at(core.start..core.start))..];
        let is_head = |own: &Span| (own.end..=own.end + LONGEST_GAP).contains(&core.start);
        let is_leaf = |span: &Span| self.outline.spans(item).first().is_some_and(|own| span == own);
        let length =
            measures.iter().take_while(|own| core.holds(own.span)).take(1).filter(|own| is_leaf(&own.span));
        Span::around([core].into_iter().chain(length.map(|own| own.length.span).filter(is_head)))
    }

    /// The stretches that may be the item's, the likeliest first. There are none if another's leaves lie among its own.
    pub fn bodies(&self, list: usize, index: usize) -> Vec<Body> {
        let (listing, item) = (self.listing(list), self.outline.nodes[list].parts.start + index);
        let Some(core) = listing.cores[index].filter(|core| self.has_only_own_leaves(item, *core)) else {
            return Vec::new();
        };
        let (text, inline) = (self.text(core), |range: Range<usize>| Body {
            top: range.start,
            span: core.at(range),
            is_lines: false,
        });
        if !text.0.is_text {
            return vec![inline(core.range())];
        }
        let [before, after] = listing.neighbours(index).map(|other| listing.cores[other?]);
        let room = text.room(core.range());
        let room = before.map_or(room.start, |own| own.end.clamp(room.start, core.start))
            ..after.map_or(room.end, |own| own.start.clamp(core.end, room.end));
        let owner = self.outline.nodes[item].owner.filter(|owner| owner.holds(core));
        let mut ranges = vec![if owner.is_some() {
            text.bracketed(core.range(), &room)
        } else {
            text.balanced(core.range(), &room)
        }];
        while let Some(wider) = text.enclosed(ranges[0].clone(), &room).filter(|_| owner.is_none()) {
            ranges.insert(0, wider);
        }
        // The outermost brackets around an only item are those of its list.
        let (is_alone, is_enclosed) = (before.or(after).is_none(), ranges.len() > 1);
        ranges.rotate_left(usize::from(is_alone));
        let own = ranges[0].clone();
        let lines = text.lines_within(own.clone(), room.clone());
        ranges.extend(self.keyword_before(text, lines.start..own.start).map(|start| start..own.end));
        let mut bodies: Vec<_> = ranges.into_iter().map(inline).collect();
        // To a function that knows no lines, the other words on an item's line are not that item's.
        let rest =
            [lines.start..own.start, own.end..text.comment_in(own.end..lines.end).unwrap_or(lines.end)];
        let owns_line = self.literals.iter().any(|own| own.contains('\n'))
            || rest.into_iter().all(|part| self.has_only_keywords(core.at(part)));
        if !owns_line || !text.starts_line(lines.start) || !b"\r\n".contains(&text.byte(lines.end)) {
            return bodies;
        }
        let is_piece = owner.is_some_and(|owner| {
            !owner.holds(core.at(text.trimmed(lines.clone()))) && !text.has_newline(owner.start..core.start)
        });
        let ends_in_comma = |end: usize| {
            text.byte(text.forward(end, text.len(), |byte| byte == b'"' || byte == b'}')) == b','
        };
        let lacks_comma =
            after.is_none() && before.is_some_and(|own| ends_in_comma(own.end)) && !ends_in_comma(own.end);
        let last = text.lines_within(own.end..own.end, lines.clone());
        let is_closed = last.start > lines.start && text.leaves_in(last).is_empty();
        let extents =
            [group_end(text, &lines, room.end).filter(|_| listing.has_groups && !is_closed), Some(lines.end)];
        let has_comment = listing.has_groups || self.views.program.library.editing == Editing::WithComments;
        let top = if has_comment { comment_above(text, lines.start) } else { lines.start };
        let whole_lines = extents.into_iter().flatten().map(|end| Body {
            span: core.at(lines.start..end),
            is_lines: true,
            top,
        });
        let place = usize::from(is_alone && (is_enclosed || is_piece) || lacks_comma);
        bodies.splice(place..place, whole_lines);
        bodies
    }

    /// The start of a literal that announces what follows the `front` of a line, as `-I` does a folder.
    fn keyword_before(&self, text: Text<'_>, front: Range<usize>) -> Option<usize> {
        let end = text.backward(front.end, front.start, is_space);
        let start = text.backward(end, front.start, |byte| !is_space(byte));
        let is_literal = self.literals.iter().any(|own| own.as_bytes() == text.get(start..end));
        (is_literal && words(text.get(start..end)).next().is_some()).then_some(start)
    }

    fn has_only_own_leaves(&self, item: usize, core: Span) -> bool {
        let mut own = self.outline.spans(item).to_vec();
        own.sort_unstable();
        self.text(core)
            .leaves_in(core.range())
            .iter()
            .all(|leaf| own.binary_search(&core.at(leaf.clone())).is_ok())
    }
}

/// Where the comment begins that stands right above the line at `start`.
fn comment_above(text: Text<'_>, start: usize) -> usize {
    let lines = std::iter::successors(text.previous_line(start), |line| text.previous_line(line.start));
    let mark = first_token(text, &text.lines(start..start));
    lines
        .take_while(|line| text.is_comment(line) && first_token(text, line) != mark)
        .last()
        .map_or(start, |line| line.start)
}

/// The word or the run of one mark that a line begins with.
fn first_token<'d>(text: Text<'d>, line: &Range<usize>) -> &'d [u8] {
    let start = text.forward(line.start, line.end, is_space);
    let first = text.byte(start);
    text.get(start..text.forward(start, line.end, |byte| byte == first || is_word(first) && is_word(byte)))
}

/// The end of the hidden lines that follow the shown `lines` of a group. They reach up to the next heading, shown or
/// not, less the comment right above that.
fn group_end(text: Text<'_>, lines: &Range<usize>, limit: usize) -> Option<usize> {
    let (heading, last) = (text.lines(lines.start..lines.start), text.lines(lines.end..lines.end));
    let (mark, indent) = (first_token(text, &heading), text.indent(&heading));
    let has_mark =
        text.leaves_in(heading.clone()).first().is_none_or(|leaf| leaf.start > heading.start + indent);
    let is_own = |line: &Range<usize>| {
        let token = first_token(text, line);
        let is_heading = has_mark
            && (token.eq_ignore_ascii_case(mark)
                || mark.len() > 1 && !token.is_empty() && mark.starts_with(token) && !is_word(mark[0]));
        match text.is_blank(line) {
            true => has_mark || text.indent(&last) > indent,
            false if is_heading || line.end > limit || text.closing(line.clone()).is_some() => false,
            false => {
                text.is_comment(line)
                    || text.indent(line) >= indent + usize::from(text.indent(&last) > indent)
            }
        }
    };
    let later = std::iter::successors(text.next_line(lines.end), |line| text.next_line(line.end));
    let end = later.take_while(is_own).last()?.end;
    let end = text
        .next_line(end)
        .filter(|next| !text.is_blank(next))
        .map_or(end, |next| comment_above(text, next.start));
    let end = text.backward(end, lines.end, |byte| byte.is_ascii_whitespace());
    (end > lines.end).then(|| text.lines(end..end).end)
}
