//! Patches for a part that the source has no model of: its leaves in a row, between the texts that the function spells out.

use std::rc::Rc;

use super::draft::Draft;
use super::layout::Body;
use super::leaves::printed;
use super::markers::guess;
use super::patches::{Patch, Splice};
use super::syntax::{Text, is_separator, is_word};
use crate::core::value::Value;
use crate::library::origins::Span;
use crate::library::stubs::closing_mark;
use crate::library::terms::{Step, Type, TypeId};
use crate::memory::with_stack;

const MOST_LEAVES: usize = 8;
const MOST_ASSEMBLIES: usize = 300;
const MOST_PLACES: usize = 4;
/// A model is looked for among so many nodes on each side.
const REACH: usize = 2000;

/// Where a new text may go, with what stands before and after it there.
#[derive(Clone)]
struct Opening(Span, [Vec<u8>; 2]);

impl Opening {
    fn is_line(&self) -> bool {
        self.1.iter().any(|own| own.contains(&b'\n'))
    }

    fn around(&self, text: &[u8]) -> Vec<u8> {
        [&self.1[0], text, &self.1[1]].concat()
    }
}

impl<'a> Draft<'_, 'a> {
    /// The texts and the numbers in `value`, as they are written out.
    pub fn leaves_of(&self, value: Value<'a>, ty: TypeId) -> Vec<Vec<u8>> {
        let parts: Vec<_> = match (self.views.program.ty(ty), value.data()) {
            (Type::List(item), _) => value.entries().iter().map(|own| (own, item)).collect(),
            (data, Some((tag, fields))) => {
                fields.iter().zip(data.fields(tag)).map(|(own, field)| (*own, field.1)).collect()
            }
            (ty, None) => return Vec::from_iter(printed(value, ty)),
        };
        parts
            .into_iter()
            .flat_map(|(part, ty)| with_stack(|| self.leaves_of(part, ty)))
            .take(MOST_LEAVES + 1)
            .collect()
    }

    /// Another variant for `node`, in place of the `old` leaves if it has any.
    pub fn variants(
        &self,
        node: usize,
        old: Option<Span>,
        new: Value<'a>,
    ) -> impl Iterator<Item = Patch<'a>> {
        let (own, mut copies) = (&self.outline.nodes[node], Vec::new());
        if let Some(list) = own.parent.filter(|&list| self.outline.nodes[list].value.is_list()) {
            for body in self.bodies(list, node - self.outline.nodes[list].parts.start) {
                let copy = self.copy_for(new, list, None, |bodies| {
                    bodies.iter().find(|own| own.is_lines == body.is_lines).copied()
                });
                copies.extend(
                    copy.map(|copy| Patch::from(Splice { is_due: false, ..Splice::new(body.span, copy) })),
                );
            }
        }
        let openings = old.map_or_else(|| self.openings(node), |old| vec![Opening(old, Default::default())]);
        if old.is_none() {
            copies.extend(self.copies_of_peer(node, new, &openings));
        }
        let is_new = old.is_none();
        let assembled = self.assembled(openings, new, own.ty).map(move |mut patch| {
            patch.splices.iter_mut().for_each(|own| own.is_due = is_new);
            patch
        });
        copies.into_iter().chain(assembled)
    }

    /// The same field of another record may have the variant that `node` is to get.
    fn copies_of_peer(&self, node: usize, new: Value<'a>, openings: &[Opening]) -> Vec<Patch<'a>> {
        let nodes = &self.outline.nodes;
        let role =
            |own: usize| nodes[own].parent.map(|parent| (nodes[parent].ty, own - nodes[parent].parts.start));
        let tag = |value: Value<'a>| value.data().map(|data| data.0);
        let is_peer = |&own: &usize| {
            nodes[own].ty == nodes[node].ty && role(own) == role(node) && tag(nodes[own].value) == tag(new)
        };
        let hull = |own: usize| Span::around(self.outline.spans(own).iter().copied());
        let nearby = node.saturating_sub(REACH)..nodes.len().min(node + REACH);
        let peer = nearby.filter(is_peer).find_map(|own| Some((own, hull(own).or(self.near(own))?)));
        let Some((peer, hull)) = peer else { return Vec::new() };
        let copy = |span: Span| {
            let is_lines = self.outline.bytes(span).ends_with(b"\n");
            let copy = self.copy(peer, Body { span, is_lines, top: span.start }, new);
            let fitting = openings.iter().filter(move |own| own.is_line() == is_lines);
            fitting.map(move |own| Patch::from(Splice::new(own.0, own.around(&copy))))
        };
        // The marker of a flag is no leaf, and so could not be told from the rest of a line that has one.
        let is_flag = self.outline.spans(peer).is_empty();
        let phrases = self.phrases(hull).into_iter();
        phrases
            .filter(|own| !is_flag || self.text(*own).leaves_in(own.range()).is_empty() && own.len() > 0)
            .flat_map(copy)
            .collect()
    }

    /// The first item of a list, after the model of another list's if there is one.
    pub fn first_items(&self, list: usize, item: Value<'a>) -> impl Iterator<Item = Patch<'a>> {
        let openings = self.openings(list);
        let copy = |opening: &Opening| {
            let copy = self.copy_for(item, list, None, |bodies| {
                bodies.first().filter(|own| own.is_lines == opening.is_line()).copied()
            })?;
            Some(Patch::from(Splice::new(opening.0, opening.around(&copy))))
        };
        let copies: Vec<_> = openings.iter().filter_map(copy).collect();
        let ty = self.views.program.part_type(self.outline.nodes[list].ty, Step::Item(0));
        copies.into_iter().chain(self.assembled(openings, item, ty))
    }

    fn assembled(
        &self,
        openings: Vec<Opening>,
        value: Value<'a>,
        ty: TypeId,
    ) -> impl Iterator<Item = Patch<'a>> {
        let (leaves, openings) = (self.leaves_of(value, ty), Rc::<[Opening]>::from(openings));
        let text = openings.first().map(|own| self.text(own.0));
        let text = text.filter(|text| text.0.is_text && (1..=MOST_LEAVES).contains(&leaves.len()));
        text.into_iter().flat_map(move |text| self.assemblies(text, &leaves)).flat_map(move |assembly| {
            let openings = openings.clone();
            (0..openings.len()).map(move |at| {
                let Opening(place, _) = openings[at];
                let line = self.text(place).lines(place.range());
                let indent = if openings[at].is_line() { self.text(place).indent(&line) } else { 0 };
                let indent = self.outline.bytes(place.at(line.start..line.start + indent));
                guess(place, openings[at].around(&[indent, &assembly].concat()))
            })
        })
    }

    /// Where the text of `node` may go, which has none yet.
    fn openings(&self, node: usize) -> Vec<Opening> {
        let (line, home) = (self.line_of(node), self.home(node));
        let (text, nodes) = (self.text(line), &self.outline.nodes);
        let earlier = |own: usize| {
            (nodes[nodes[own].parent?].parts.start..own).rev().find_map(|own| self.outline.spans(own).last())
        };
        let is_field = |own: &usize| nodes[*own].parent.is_some_and(|parent| !nodes[parent].value.is_list());
        let previous = self
            .outwards(node)
            .take_while(is_field)
            .find_map(earlier)
            .copied()
            .filter(|own| own.document == line.document);
        let home = home.filter(|own| own.document == line.document);
        if !text.0.is_text {
            let end = previous.map_or(text.len(), |own| own.end);
            return (end..=text.len())
                .take(MOST_PLACES)
                .map(|at| Opening(line.at(at..at), Default::default()))
                .collect();
        }
        let after = |at: usize| {
            let (end, ending) = (text.lines(at..at).end, text.ending(at).to_vec());
            Opening(
                line.at(end..end),
                if text.is_empty() { [Vec::new(), ending] } else { [ending, Vec::new()] },
            )
        };
        let before = |at: usize| Opening(line.at(at..at), [Vec::new(), text.ending(at).to_vec()]);
        let mut lines: Vec<_> = previous.into_iter().chain(home).map(|own| after(own.end)).collect();
        lines.extend(home.map(|own| before(text.lines(own.range()).start)));
        lines.extend(block_ends(text).take(if home.is_none() { 2 * MOST_PLACES } else { 1 }).map(after));
        lines.dedup_by_key(|own| own.0);
        lines.retain(|_| self.literals.iter().any(|own| own.contains('\n')));
        let line = previous.map_or(line, |own| own.at(text.lines(own.end..own.end)));
        let places =
            self.boundaries(line, previous.map_or(line.start, |own| own.end)).into_iter().take(MOST_PLACES);
        let inline =
            places.flat_map(|place| ["", " "].map(|space| Opening(place, [space.into(), Vec::new()])));
        let is_inline =
            home.is_some_and(|own| !text.has_newline(own.range())) || !text.has_newline(0..text.len());
        let place = if is_inline { 0 } else { lines.len() };
        lines.splice(place..place, inline.take(if is_inline || home.is_some() { usize::MAX } else { 0 }));
        lines
    }

    /// The `leaves` with literals around them, those with the fewest and the earliest first.
    fn assemblies(&self, text: Text<'_>, leaves: &[Vec<u8>]) -> Vec<Vec<u8>> {
        let (words, marks): (Vec<&str>, Vec<_>) =
            self.literals.iter().partition(|own| own.bytes().last().is_some_and(is_word));
        let marks: Vec<_> =
            marks.iter().filter(|own| !own.contains('\n')).map(|own| self.spaced(text, own)).collect();
        let mut between: Vec<_> =
            [Vec::new(), b" ".to_vec()].into_iter().chain(marks.iter().cloned()).collect();
        // `name"a"` may be lawful, but no file has such lines.
        let is_apart = |mark: &&Vec<u8>| mark.first().is_none_or(|own| is_separator(*own));
        let keys = words.iter().flat_map(|word| {
            between[1..]
                .iter()
                .chain(&between[..1])
                .filter(is_apart)
                .map(move |mark| [word.as_bytes(), mark].concat())
        });
        let fronts: Vec<_> = [Vec::new()].into_iter().chain(marks.iter().cloned()).chain(keys).collect();
        between.extend(words.iter().map(|word| format!(" {word} ").into_bytes()));
        let backs: Vec<_> = [Vec::new()].into_iter().chain(marks).collect();
        let menus: Vec<_> =
            [&fronts].into_iter().chain(leaves[1..].iter().map(|_| &between)).chain([&backs]).collect();
        let mut all = Vec::new();
        // The same mark between all leaves is the commonest layout.
        let uniform =
            (0..between.len()).map(|pick| [vec![0], vec![pick; leaves.len() - 1], vec![0]].concat());
        let lens: Vec<_> = menus.iter().map(|menu| menu.len()).collect();
        for picks in
            uniform.chain((1..lens.iter().sum()).flat_map(|sum| picks(&lens, sum))).take(MOST_ASSEMBLIES)
        {
            let mut assembly = Vec::new();
            for (index, (menu, &pick)) in menus.iter().zip(&picks).enumerate() {
                assembly.extend(menu[pick].iter().chain(leaves.get(index).into_iter().flatten()));
            }
            let opened =
                str::from_utf8(&menus[leaves.len() - 1][picks[leaves.len() - 1]]).ok().and_then(closing_mark);
            assembly.extend(opened.filter(|_| picks[leaves.len()] == 0).unwrap_or("").bytes());
            all.push(assembly);
        }
        all.dedup();
        all
    }
}

/// The first ways to pick an index below each of `lens`, such that they add up to `sum`.
fn picks(lens: &[usize], sum: usize) -> Vec<Vec<usize>> {
    let [first, rest @ ..] = lens else { return if sum == 0 { vec![Vec::new()] } else { Vec::new() } };
    let with = |own: usize| picks(rest, sum - own).into_iter().map(move |rest| [vec![own], rest].concat());
    (0..=sum.min(first - 1)).rev().flat_map(with).take(MOST_ASSEMBLIES).collect()
}

/// The ends of the lines that come last before a blank line, a heading or the end, from the last to the first.
fn block_ends(text: Text<'_>) -> impl Iterator<Item = usize> {
    let last = text.trimmed(0..text.len()).end;
    let lines =
        std::iter::successors(Some(text.lines(last..last)), move |line| text.previous_line(line.start));
    let ends_block = move |line: &std::ops::Range<usize>| {
        text.next_line(line.end).is_none_or(|next| {
            !text.is_blank(line) && (text.is_blank(&next) || text.byte(next.start) == b'[')
        })
    };
    lines.filter(ends_block).map(|line| line.end)
}
