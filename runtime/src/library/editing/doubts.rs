//! What speaks against the result of the program's own way back, which keeps the laws but knows no layout.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Request;
use super::differences::{Difference, Kind, differences};
use super::syntax::{QUOTES, is_among, is_word, occurrences, words};
use crate::core::value::Value;
use crate::library::Machine;
use crate::library::origins::{has_bytes, span};
use crate::library::terms::Type;
use crate::library::views::Views;
use crate::memory::{Arena, with_stack};

pub(super) struct Doubts<'a> {
    arguments: &'a [Value<'a>],
    rival: &'a [Value<'a>],
    /// How much more often the edited view has each word than the old one.
    words: FxHashMap<Vec<u8>, isize>,
    /// A new item has neighbours in quotes.
    wants_quotes: bool,
    /// The edit moves no item, so the other words of the text have no reason to change their order.
    keeps_order: bool,
    literals: &'a [&'a str],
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
        let (mut words, mut wants_quotes, mut may_know_better) = (FxHashMap::default(), false, false);
        let holds_lists =
            program.holders(&program.types.iter().map(|ty| matches!(ty, Type::List(_))).collect::<Vec<_>>());
        let mut keeps_order = true;
        let mut counts = FxHashMap::default();
        let mut may_be_counted = |len: usize| {
            let has_numeral = |[text, _]: &[&str; 2]| {
                occurrences(text.as_bytes(), len.to_string().as_bytes()).next().is_some()
            };
            *counts.entry(len).or_insert_with(|| texts.is_empty() || texts.iter().any(has_numeral))
        };
        for difference @ Difference { old, new, ty, .. } in
            differences(views, [old, request.edited], views.ty(), false)
        {
            let has_groups = matches!(program.ty(ty), Type::List(item) if holds_lists[item.0 as usize]);
            let [gone, come] = match difference.kind {
                Kind::Removed { index, .. } => [old.entries().at(index), Value::NONE],
                Kind::Reordered(_) => {
                    keeps_order = false;
                    [Value::NONE; 2]
                }
                Kind::Added(item, _) => {
                    let is_quoted = |item| {
                        leaves(item)
                            .into_iter()
                            .any(|leaf| texts.iter().any(|[text, _]| is_quoted(leaf, text)))
                    };
                    wants_quotes |= !old.is_empty() && old.entries().iter().take(16).all(is_quoted);
                    [Value::NONE, item]
                }
                Kind::Replaced => [old, new],
            };
            may_know_better |= match difference.kind {
                Kind::Replaced => {
                    new.int().is_some_and(|new| {
                        !texts.iter().any(|own| middle(*own)[1].contains(&new.to_string()))
                    }) && !texts.is_empty()
                }
                Kind::Added(..) => may_be_counted(old.len()),
                _ => has_groups || may_be_counted(old.len()),
            };
            leaves(gone).into_iter().for_each(|leaf| count(&mut words, leaf, -1));
            leaves(come).into_iter().for_each(|leaf| count(&mut words, leaf, 1));
        }
        let doubts =
            Self { arguments, rival, words, wants_quotes, keeps_order, literals: program.library.literals };
        (may_know_better || wants_quotes || doubts.debris(rival) > 0).then_some(doubts)
    }

    /// Whether the `other` result is the better one.
    pub fn are_met_by(&self, other: &[Value<'a>], knows_better: bool) -> bool {
        let [own, rival] = [other, self.rival].map(|side| changed_texts([self.arguments, side]));
        let bytes = |texts: &[[&'a str; 2]]| Vec::from_iter(texts.iter().flat_map(|own| own[1].bytes()));
        let [own, rival] = [bytes(&own), bytes(&rival)];
        let [own_quotes, rival_quotes] =
            [&own, &rival].map(|text| text.iter().filter(|own| QUOTES.contains(own)).count());
        let [own_print, rival_print] =
            [&own, &rival].map(|text| text.iter().filter(|own| !own.is_ascii_whitespace()));
        let is_only_looser = own.len() > rival.len() && own_print.eq(rival_print);
        let [own_debris, rival_debris] = [other, self.rival].map(|side| self.debris(side));
        own_debris < rival_debris
            || own_debris == rival_debris
                && (knows_better && !is_only_looser || self.wants_quotes && own_quotes > rival_quotes)
    }

    /// How many words of the old text the `result` has more often than the edit accounts for: it has copied them, or has
    /// left them behind. One more if it has shuffled them.
    fn debris(&self, result: &[Value<'a>]) -> isize {
        const MOST_WORDS: usize = 8;
        let (texts, mut surplus) = (changed_texts([self.arguments, result]), FxHashMap::default());
        for [old, new] in texts.iter().map(|own| middle(*own)) {
            count(&mut surplus, old, -1);
            count(&mut surplus, new, 1);
        }
        self.words.iter().for_each(|(word, due)| *surplus.entry(word.clone()).or_default() -= due);
        let mut surplus: Vec<_> = surplus
            .into_iter()
            .filter(|(word, count)| *count > 0 && !word.iter().all(u8::is_ascii_digit))
            .collect();
        surplus.sort_unstable();
        let is_old =
            |word: &[u8]| texts.iter().any(|[old, _]| occurrences(old.as_bytes(), word).next().is_some());
        let copied: isize =
            surplus.iter().take(MOST_WORDS).filter(|(word, _)| is_old(word)).map(|(_, count)| count).sum();
        copied + isize::from(self.keeps_order && texts.iter().any(|own| self.is_shuffled(middle(*own))))
    }

    fn is_shuffled(&self, texts: [&str; 2]) -> bool {
        let is_bystander = |word: &&[u8]| {
            !(word.iter().all(u8::is_ascii_digit)
                || self.words.contains_key(&word.to_ascii_lowercase())
                || is_among(self.literals, word))
        };
        let [old, new] = texts.map(|text| {
            words(text.as_bytes()).map(|word| &text.as_bytes()[word]).filter(is_bystander).collect::<Vec<_>>()
        });
        let (known, mut rest): (FxHashSet<_>, _) = (old.iter().collect(), old.iter());
        !new.iter().filter(|word| known.contains(word)).all(|word| rest.any(|own| own == word))
    }
}

fn count(counts: &mut FxHashMap<Vec<u8>, isize>, text: &str, by: isize) {
    words(text.as_bytes())
        .for_each(|word| *counts.entry(text.as_bytes()[word].to_ascii_lowercase()).or_default() += by);
}

fn is_quoted(leaf: &str, text: &str) -> bool {
    let start = span(leaf).start.wrapping_sub(span(text).start);
    let [before, after] =
        [start.wrapping_sub(1), start.wrapping_add(leaf.len())].map(|at| text.as_bytes().get(at));
    before == after && before.is_some_and(|own| QUOTES.contains(own))
}

fn leaves(value: Value<'_>) -> Vec<&str> {
    let (mut texts, mut pending) = (Vec::new(), vec![value]);
    while let Some(own) = pending.pop().map(|own| if own.is_carried() { Value::NONE } else { own }) {
        texts.push(own.text());
        pending.extend(own.fields().iter().copied().chain(own.entries().iter()));
    }
    texts
}

/// Two texts, less the words that both begin and end with.
fn middle([old, new]: [&str; 2]) -> [&str; 2] {
    let front = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let front = old.as_bytes()[..front].iter().rposition(|own| !is_word(*own)).map_or(0, |at| at + 1);
    let back = old[front..].bytes().rev().zip(new[front..].bytes().rev()).take_while(|(a, b)| a == b).count();
    let back = old.as_bytes()[old.len() - back..].iter().skip_while(|own| is_word(**own)).count();
    [old, new].map(|text| &text[front..text.len() - back])
}

/// Each text of the first source that the second has changed in its place.
fn changed_texts<'a>([old, new]: [&[Value<'a>]; 2]) -> Vec<[&'a str; 2]> {
    fn add<'a>(old: Value<'a>, new: Value<'a>, found: &mut Vec<[&'a str; 2]>) {
        match (old.is(new.decided(), 0) || old.is_carried())
            .then_some(())
            .map_or((old.settled(), new.settled()), |()| (Value::NONE, Value::NONE))
        {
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
