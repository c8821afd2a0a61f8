//! What speaks against the result of the program's own way back, which keeps the laws but knows no layout.

use super::differences::{Difference, Kind, differences};
use super::syntax::{is_among, is_separator, occurrences, words};
use super::{Edited, Request};
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::origins::has_bytes;
use crate::library::terms::{Program, Type};
use crate::library::views::Views;
use crate::memory::{Arena, HashMap, HashSet, with_stack};

/// So many items of a list, and so many words of a text, speak for all.
const SAMPLE: usize = 16;

type Counts = HashMap<Vec<u8>, isize>;

pub(super) struct Doubts<'a> {
    arguments: &'a [Value<'a>],
    rival: &'a [Value<'a>],
    literals: &'a [&'a str],
    /// How much more often the edited view has each word than the old one.
    words: Counts,
    adds: bool,
    /// The edit does more than add items.
    alters: bool,
    /// It does more than add items, move them, and fill variants that were empty.
    removes: bool,
    reorders: bool,
    /// A new item has a neighbour to be laid out like.
    has_model: bool,
}

impl<'a> Doubts<'a> {
    /// `None` if there is no reason to look for another result than the `rival`.
    pub fn about(machine: &Machine<'a>, request: Request<'a>, rival: &'a [Value<'a>]) -> Option<Self> {
        let (arguments, program) = (request.arguments, machine.program);
        let texts = changed_texts([arguments, rival]);
        (!texts.is_empty() || has_bytes(program)).then_some(())?;
        let scratch = Arena::new();
        let mut own = machine.twin(program, &scratch);
        let (old, views) =
            (own.get_program(arguments).ok()?, Views { program: own.program, arena: &scratch });
        let all = differences(views, [old, request.edited], views.ty(), false);
        let (words, adds, alters, removes, reorders, has_model) = Default::default();
        let literals = program.library.literals;
        let mut doubts =
            Self { arguments, rival, literals, words, adds, alters, removes, reorders, has_model };
        all.iter().for_each(|difference| doubts.note(difference));
        let mut sorts = all.chunk_by(Difference::is_like).take(SAMPLE);
        let may_know_better = sorts.any(|sort| may_be_known_better(program, &sort[0], &texts));
        (may_know_better || doubts.has_model || doubts.flaws(rival) > 0).then_some(doubts)
    }

    fn note(&mut self, &Difference { old, new, ref kind, .. }: &Difference<'_>) {
        let mut count_all = |value: Value<'_>, by| {
            for leaf in leaves(value) {
                count(&mut self.words, leaf.text(), by);
                leaf.int().into_iter().for_each(|number| count(&mut self.words, &number.to_string(), by));
            }
        };
        self.alters |= !matches!(kind, Kind::Added(..));
        self.removes |= match kind {
            Kind::Replaced => !matches!(old.data(), Some((_, []))) || new.fields().is_empty(),
            _ => matches!(kind, Kind::Removed { .. }),
        };
        match *kind {
            Kind::Removed { index, .. } => count_all(old.entries().at(index), -1),
            Kind::Reordered(_) => self.reorders = true,
            Kind::Replaced => [(old, -1), (new, 1)].into_iter().for_each(|(side, by)| count_all(side, by)),
            Kind::Added(item, _) => {
                count_all(item, 1);
                self.has_model |= !old.is_empty();
                self.adds = true;
            }
        }
    }

    /// Whether the `other` result is the better one. In a tie, the rival stays.
    pub fn are_met_by(&self, other: &Edited<'a>) -> bool {
        let [own, rival] = [&other.arguments, self.rival].map(|side| {
            Vec::from_iter(changed_texts([self.arguments, side]).iter().flat_map(|own| own[1].bytes()))
        });
        let is_only_looser = own.len() > rival.len() && print(&own).eq(print(&rival));
        let is_tidier = other.knows_better && !is_only_looser
            || self.has_model && !other.has_guess && self.lacks_marks_of(&other.arguments);
        (self.flaws(&other.arguments), !is_tidier) < (self.flaws(self.rival), true)
    }

    /// Whether the rival lacks a quote, a bracket or a whole kind of mark that the `other` result has added. One more
    /// separator would only stand for a hidden column.
    fn lacks_marks_of(&self, other: &[Value<'a>]) -> bool {
        let [own, rival] =
            [other, self.rival].map(|side| added_marks(&changed_texts([self.arguments, side])));
        let is_lacking = |mark: u8| {
            let [own, rival] = [own, rival].map(|counts| counts[usize::from(mark)]);
            own > rival && (rival == 0 || !is_separator(mark))
        };
        own.iter().zip(&rival).all(|(own, rival)| own >= rival) && (0..=u8::MAX).any(is_lacking)
    }

    /// How much of the `result` the edit does not account for.
    fn flaws(&self, result: &[Value<'a>]) -> usize {
        let flaws = |texts @ [old, _]: [&str; 2]| {
            let changed = middle(texts);
            self.debris(changed, old)
                + self.stray_lines(changed)
                + usize::from(!self.alters && has_lost_a_line(changed))
                + usize::from(!self.removes && added_marks(&[changed]).iter().any(|count| *count < 0))
                + usize::from(!self.reorders && self.is_shuffled(changed))
        };
        changed_texts([self.arguments, result]).into_iter().map(flaws).sum()
    }

    /// The words of the `whole` old text that have been copied, or that the view has lost and the text has not.
    fn debris(&self, [old, new]: [&str; 2], whole: &str) -> usize {
        let mut surplus: Counts = self.words.iter().map(|(word, due)| (word.clone(), -due)).collect();
        count(&mut surplus, old, -1);
        count(&mut surplus, new, 1);
        let mut surplus: Vec<_> =
            surplus.into_iter().filter(|(word, count)| *count > 0 && self.is_data(word)).collect();
        surplus.sort_unstable();
        let is_old = |word: &[u8]| occurrences(whole.as_bytes(), word).next().is_some();
        surplus
            .iter()
            .take(SAMPLE)
            .filter(|(word, _)| is_old(word))
            .map(|(_, count)| count.unsigned_abs())
            .sum()
    }

    fn is_data(&self, word: &[u8]) -> bool {
        !word.iter().all(u8::is_ascii_digit) && !is_among(self.literals, word)
    }

    /// The lines that are new or changed, and have data, but nothing that the edit has brought.
    fn stray_lines(&self, [old, new]: [&str; 2]) -> usize {
        let known: HashSet<_> = old.lines().collect();
        let is_stray = |line: &&[u8]| {
            let is_brought =
                |word: &[u8]| self.words.get(&word.to_ascii_lowercase()).is_some_and(|due| *due > 0);
            words(line).any(|word| self.is_data(&line[word]))
                && !words(line).any(|word| is_brought(&line[word]))
        };
        new.lines().filter(|line| !known.contains(line)).map(str::as_bytes).filter(is_stray).count()
    }

    /// Whether the words that the edit has no part in have changed their order.
    fn is_shuffled(&self, texts: [&str; 2]) -> bool {
        let is_bystander = |word: &&[u8]| {
            (self.is_data(word) || !self.adds && !word[0].is_ascii_digit())
                && !self.words.contains_key(&word.to_ascii_lowercase())
        };
        let [old, new] = texts.map(|text| {
            let mut tokens = Vec::new();
            for line in text.split('\n').map(str::as_bytes) {
                // A blank line has its place too, unless a new item may have brought it.
                tokens.extend((!self.adds && line.trim_ascii().is_empty()).then_some(&b"\n"[..]));
                tokens.extend(words(line).map(|word| &line[word]).filter(is_bystander));
            }
            tokens
        });
        let (known, mut rest): (HashSet<_>, _) = (old.iter().collect(), old.iter());
        !new.iter().filter(|word| known.contains(word)).all(|word| rest.any(|own| own == word))
    }
}

/// Whether the difference may concern a group, a list that a numeral counts, or a number of several numerals.
fn may_be_known_better(program: &Program<'_>, difference: &Difference<'_>, texts: &[[&str; 2]]) -> bool {
    let has = |side: usize, number: String| {
        texts.iter().any(|own| {
            occurrences([own[0], middle(*own)[1]][side].as_bytes(), number.as_bytes()).next().is_some()
        })
    };
    let is_counted = || texts.is_empty() || has(0, difference.old.len().to_string());
    let are_lists = || Vec::from_iter(program.types.iter().map(|ty| matches!(ty, Type::List(_))));
    let has_groups = || matches!(program.ty(difference.ty), Type::List(item) if program.holders(&are_lists())[item.0 as usize]);
    match difference.kind {
        Kind::Replaced => {
            difference.new.int().is_some_and(|new| !texts.is_empty() && !has(1, new.to_string()))
        }
        Kind::Added(..) => is_counted(),
        Kind::Removed { .. } => has_groups() || is_counted(),
        Kind::Reordered(_) => true,
    }
}

fn has_lost_a_line([old, new]: [&str; 2]) -> bool {
    let kept: HashSet<_> = new.lines().collect();
    old.lines().any(|line| !line.trim().is_empty() && !kept.contains(line))
}

fn count(counts: &mut Counts, text: &str, by: isize) {
    words(text.as_bytes())
        .for_each(|word| *counts.entry(text.as_bytes()[word].to_ascii_lowercase()).or_default() += by);
}

fn print(text: &[u8]) -> impl Iterator<Item = u8> {
    text.iter().copied().filter(|own| !own.is_ascii_whitespace())
}

/// How many more of each punctuation mark the new texts have than the old ones.
fn added_marks(texts: &[[&str; 2]]) -> [isize; 256] {
    let mut counts = [0; 256];
    for (text, by) in texts.iter().flat_map(|&[old, new]| [(old, -1), (new, 1)]) {
        text.bytes().filter(u8::is_ascii_punctuation).for_each(|mark| counts[usize::from(mark)] += by);
    }
    counts
}

fn leaves(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    let mut pending = vec![value];
    std::iter::from_fn(move || {
        let own = pending.pop().map(|own| if own.is_carried() { Value::NONE } else { own })?;
        pending.extend(own.fields().iter().copied().chain(own.entries().iter()));
        Some(own)
    })
}

/// Two texts, less the lines that both begin and end with.
fn middle(texts: [&str; 2]) -> [&str; 2] {
    let [old, new] = texts.map(|text| text.trim_start_matches('\u{feff}'));
    let front = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let front = old.as_bytes()[..front].iter().rposition(|own| *own == b'\n').map_or(0, |at| at + 1);
    let back = old[front..].bytes().rev().zip(new[front..].bytes().rev()).take_while(|(a, b)| a == b).count();
    let back = old.as_bytes()[old.len() - back..].iter().skip_while(|own| **own != b'\n').skip(1).count();
    [old, new].map(|text| &text[front..text.len() - back])
}

/// Each text of the first source that the second has changed, and that is in no list.
fn changed_texts<'a>([old, new]: [&[Value<'a>]; 2]) -> Vec<[&'a str; 2]> {
    fn add<'a>(old: Value<'a>, new: Value<'a>, found: &mut Vec<[&'a str; 2]>) {
        if old.is(new.decided(), 0) || old.is_carried() {
            return;
        }
        match (old.settled(), new.settled()) {
            (Value::Text(old), Value::Text(new)) => found.extend((old != new).then_some([old, new])),
            (Value::Data(tag, olds), Value::Data(new_tag, news)) if tag == new_tag => {
                olds.iter().zip(news).for_each(|(old, new)| with_stack(|| add(*old, *new, found)));
            }
            _ => {}
        }
    }
    let mut found = Vec::new();
    old.iter().zip(new).for_each(|(old, new)| add(*old, *new, &mut found));
    found
}
