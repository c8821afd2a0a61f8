//! Says why there is no lens.

use synbit_runtime::Arena;
use synbit_runtime::value::Value;

use crate::examples::Edit;
use crate::search::{Failure, Search, StopReason};
use crate::sketch::Sketch;
use crate::task::{Anchor, Problem};
use crate::values::{Difference, difference, show};

/// `key = ..` has to name a field of some list's items.
pub fn check_key(sketch: &Sketch<'_, '_>) -> Result<(), Vec<Problem>> {
    let Some(key) = sketch.task.key.as_ref().filter(|_| !sketch.has_key) else { return Ok(()) };
    let nearest = sketch.key_fields.iter().min_by_key(|field| strsim::damerau_levenshtein(field, key));
    let help = match nearest {
        Some(field) => format!("did you mean `{field}`?"),
        None => "a key pairs the items of an iterator chain or a `for` loop, and this function has none over structs or tuples; remove it".into(),
    };
    let message = format!("no list in the view has items with a field `{key}`");
    Err(vec![Problem { anchor: Anchor::Key, message, notes: Vec::new(), help }])
}

pub fn no_candidate<'a>(search: &mut Search<'_, 'a>, failure: Failure<'a>) -> Problem {
    let odd = search.odd_one_out(&failure);
    let is_odd = odd.is_some();
    let Failure { closest, reason, examples } = match odd {
        Some((edit, closest)) => Failure { closest, examples: vec![edit], ..failure },
        None => search.narrow(failure),
    };
    let arena = Arena::new();
    let trial = search.trial(&closest, &examples, &arena, false);
    let (edit, run) = examples
        .iter()
        .zip(&trial.runs)
        .rfind(|(_, run)| !run.is_met())
        .unwrap_or((&examples[0], &trial.runs[0]));

    let others: Vec<_> = examples
        .iter()
        .filter(|other| other.index != edit.index)
        .map(|other| (other.index + 1).to_string())
        .collect();
    let message = match &others[..] {
        [] if is_odd => "the other examples agree on a `put` that does not meet this one".into(),
        [] => "no candidate for `put` meets this example".into(),
        [other] => format!("no candidate for `put` meets both this example and example {other}"),
        _ => {
            format!("no candidate for `put` meets this example together with examples {}", others.join(", "))
        }
    };
    let task = search.sketch.task;
    let mut notes = vec![match (&run.result, edit.updated) {
        (Ok(result), Some(updated)) => {
            let Difference { place, sides: [given, asked] } =
                difference("updated", [*result, updated], edit.source_type, task);
            format!(
                "the closest candidate differs at `{place}`: there it is {given}, and in the example {asked}"
            )
        }
        (Ok(result), None) => format!(
            "the closest candidate accepts the edit, and gives `{}`",
            show(*result, edit.source_type, task)
        ),
        (Err(error), _) => format!("the closest candidate refuses the edit: {error}"),
    }];
    notes.extend(run.result.as_ref().ok().and_then(|result| diverging_arm(search, edit, *result, &arena)));
    notes.push(match reason {
        StopReason::Exhausted => {
            "none exists among the ways back that this function's structure allows".into()
        }
        StopReason::OutOfBudget(budget) => {
            format!("the search ran out of budget (`budget = {budget}`), so one may still exist")
        }
    });
    Problem {
        anchor: Anchor::Example(edit.index),
        message,
        notes,
        help: help(
            search,
            reason,
            run.has_unmet_wish(),
            run.result.is_ok() && edit.updated.is_some() && run.gap > 0,
        ),
    }
}

/// The outermost arm in which `result` and the example's own source part ways.
fn diverging_arm<'s, 'a: 's>(
    search: &Search<'_, 'a>,
    edit: &Edit<'a>,
    result: Value<'s>,
    arena: &'s Arena,
) -> Option<String> {
    let [taken, needed] =
        [result, edit.updated?].map(|source| search.branch_trace(&edit.fixed, source, arena));
    let (taken, needed) = taken.iter().rev().zip(needed.iter().rev()).find(|(a, b)| a.with != b.with)?;
    let [taken, needed] = [taken, needed].map(|visit| &search.sketch.info(visit.with).label);
    (!taken.is_empty() && !needed.is_empty())
        .then(|| format!("it takes the arm `{taken}` where the example needs `{needed}`"))
}

fn help(search: &Search<'_, '_>, reason: StopReason, lacks_a_rule: bool, differs: bool) -> String {
    let has_hole = |label: &str| search.sketch.holes.iter().any(|hole| hole.label == label);
    let remedies = [
        (
            lacks_a_rule,
            "if a hidden value follows from the view, state it with `#[on_new(Type, field = ..)]`",
        ),
        (
            differs,
            "if edits are meant to change a hidden field, state how with `#[on_edit(Type, field = ..)]`",
        ),
        (
            differs && !search.sketch.task.rules.is_empty(),
            "correct the stated rule, if it has one for that field",
        ),
        (
            has_hole("by"),
            "write an arm's way back by hand with `#[by(|source, view| ..)]` or `#[with(|view| ..)]`",
        ),
        (has_hole("items match"), "name the field that identifies an item with `#[lens(key = ..)]`"),
        (matches!(reason, StopReason::OutOfBudget(_)), "allow a longer search with `#[lens(budget = ..)]`"),
    ];
    let mut help = String::from("`put` leaves alone what the view does not show, so check the example first");
    remedies
        .iter()
        .filter(|(applies, _)| *applies)
        .for_each(|(_, remedy)| help += &format!(";\n      or {remedy}"));
    help
}
