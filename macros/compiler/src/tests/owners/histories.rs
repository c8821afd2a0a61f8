//! Edits that return to the first view do not pile up hidden items.

use synbit_runtime::value::Value;

use super::values::{MARK, Names, Part, show};
use super::{Lens, Tally, any_subject, edits, for_seeds};

const EDITS_PER_ROUND: usize = 3;
/// The first rounds may make what the function skips, such as a heading. A pile grows in each.
const ROUNDS: usize = 5;

/// The lines of all texts, and the items that hold neither a secret nor anything that the view shows.
fn size<'a>(lens: &Lens<'a>, source: Value<'a>) -> usize {
    let (parts, shown) = (lens.parts(source), lens.shown_leaves(source));
    let has_content = |part: &&Part<'a>| {
        part.value.text().contains(MARK) || part.field == "title" && shown.contains(&show(part.value))
    };
    let contents: Vec<_> = parts.iter().filter(has_content).collect();
    let blanks =
        parts.iter().filter(|part| part.is_item() && !contents.iter().any(|own| own.is_within(part)));
    blanks.count() + parts.iter().map(|part| part.value.text().matches('\n').count()).sum::<usize>()
}

fn check(lens: &Lens<'_>, names: &mut Names, tally: &mut Tally) -> Result<(), String> {
    let source = lens.any_source(names);
    let mut views = vec![lens.get(source)];
    for _ in 0..EDITS_PER_ROUND {
        views.push(edits::edited(lens, views[views.len() - 1], names));
    }
    views.rotate_left(1);
    let [tried, accepted] = tally.entry(lens.subject.family).or_default();
    *tried += 1;
    let round = |source| views.iter().try_fold(source, |source, view| lens.put(source, *view)).ok();
    let Some(mut after) = round(source) else { return Ok(()) };
    *accepted += 1;
    let mut before = source;
    for _ in 1..ROUNDS {
        let Some(next) = round(after).filter(|next| size(lens, *next) > size(lens, after)) else {
            return Ok(());
        };
        [before, after] = [after, next];
    }
    let views = views.iter().map(|view| ("view", *view));
    Err(lens.fault(
        "each round adds items",
        &[("before", before), ("after", after)].into_iter().chain(views).collect::<Vec<_>>(),
    ))
}

#[test]
fn a_round_of_edits_leaves_nothing_behind() {
    let tally = for_seeds(200, any_subject, check);
    let [tried, accepted] = [0, 1].map(|column| tally.values().map(|counts| counts[column]).sum::<usize>());
    assert!(2 * accepted > tried, "too few histories were accepted: {tally:?}");
}
