//! What an arm hides of the pieces of a cut. When a switch removes the pattern, the cut keeps that.

use crate::core::Outcome;
use crate::core::value::Value;
use crate::library::origins::{TextMarks, shown_texts, span};
use crate::library::terms::{Arm, Case};
use crate::library::{Machine, Mark};

/// A cut lies only so many switches below those that have read its pieces.
const NESTED_SWITCHES: usize = 8;

/// What the view hides of some pieces of text.
#[derive(Clone, Copy)]
pub(crate) struct Remains<'a> {
    /// The longest piece that it shows nothing of.
    pub text: &'a str,
    /// It hides nothing else but white space.
    pub is_all: bool,
}

impl<'a> Remains<'a> {
    const NONE: Self = Self { text: "", is_all: true };

    fn and(self, other: Self) -> Self {
        let [long, short] =
            if self.text.trim().len() < other.text.trim().len() { [other, self] } else { [self, other] };
        let is_within = short.text.trim().is_empty() || span(long.text).contains(&span(short.text).start);
        Self { text: long.text, is_all: long.is_all && short.is_all && is_within }
    }

    fn of(piece: &'a str, marks: &TextMarks<'a>) -> Self {
        if !marks.shows_some_of(piece) {
            return Self { text: piece, is_all: true };
        }
        let unseen =
            TextMarks::within(&marks.cut, piece, |own| own).iter().filter(|own| !marks.shows_some_of(own));
        let remains = unseen.map(|&text| Self { text, is_all: true }).fold(Self::NONE, Self::and);
        Self {
            is_all: remains.is_all
                && !marks.picks_from(piece)
                && marks.hidden(piece, &[remains.text]).is_empty(),
            ..remains
        }
    }
}

fn pieces<'a>(option: Value<'a>) -> impl Iterator<Item = &'a str> {
    let content = option.option().unwrap_or(Value::NONE);
    std::iter::once(content)
        .chain(content.fields().iter().copied())
        .map(Value::text)
        .filter(|text| !text.is_empty())
}

/// An `Option` of text may stem from a cut. Notes what the arm that a switch has left since `mark` showed of it.
#[inline(never)]
pub(crate) fn note_shown_pieces<'a>(
    machine: &mut Machine<'a>,
    case: &'a Case<'a>,
    arm: &'a Arm<'a>,
    mark: Mark<'a>,
) -> Outcome {
    for read in case.tested.iter().filter(|read| machine.program.is_optional_text(read.ty)) {
        let (Some(old), Ok(new)) = (machine.read_at(mark, read.place), machine.read(read.place)) else {
            continue;
        };
        if old.is_open() || old.option().is_some() == new.option().is_some() {
            continue;
        }
        let marks = shown_texts(machine, &machine.frame_at(mark), &arm.body)?;
        marks.shown.iter().for_each(|text| machine.library.texts.note_shown(text));
        let remains = pieces(old).map(|piece| Remains::of(piece, &marks)).fold(Remains::NONE, Remains::and);
        machine.library.texts.removed.extend(old.option().map(|_| (old, remains)));
    }
    Ok(())
}

/// What the view hides of `result`, which a cut has made of `text`, if a switch is removing it.
pub(crate) fn remains_of<'a>(machine: &Machine<'a>, text: &str, result: Value<'a>) -> Option<Remains<'a>> {
    let is_of_text = |old: Value<'a>| {
        old.equals(result) || pieces(old).next().is_some_and(|piece| span(text).contains(&span(piece).start))
    };
    let notes = machine.library.texts.removed.iter().rev().take(NESTED_SWITCHES);
    notes.filter(|note| is_of_text(note.0)).map(|note| note.1).reduce(Remains::and)
}
