//! An example teaches a rule, never its data: its values must not take the place of what a user's source holds.

use synbit_runtime::program::Hole;
use synbit_runtime::value::Value;

use super::Search;
use super::distance::differing_middles;
use super::enumerate::EXAMPLE_VALUE;
use crate::core_lang::{Arm, Expr, ExprKind, Pattern, Types};
use crate::examples::Edit;
use crate::fillings::{Seed, Target};
use crate::sketch::HoleKind;
use crate::values::constant;

impl<'a> Search<'_, 'a> {
    /// The seed for a `new` value in place of an `old` one, unless a constant will do. It extends the old text if
    /// the example does. Otherwise it has a value only where the source is the example's, and `put` refuses
    /// any other.
    pub(super) fn replacement<'v>(
        &mut self,
        hole: Hole,
        target: &Target,
        old: Value<'v>,
        new: Value<'v>,
    ) -> Option<Seed<'a>> {
        let (HoleKind::Seeds { old: Some(whole), .. }, types) =
            (&self.sketch.info(hole).kind, self.sketch.types)
        else {
            return None;
        };
        if !is_example_data(old, new) {
            return None;
        }
        let place = target.path.iter().fold(whole.clone(), |place, &step| place.part(step, types));
        let (own, ty) = (place.variable.expr(), place.ty());
        let term = match with_other_ends(&own, old, new) {
            Some(term) => term,
            None => {
                let guard = Expr::apply("eq", [own, constant(old, ty, types)?], Types::BOOL);
                let arm = Arm::plain(Pattern::Any, Some(guard), constant(new, ty, types)?);
                ExprKind::Match(Box::new(Expr::tag(0, Types::UNIT)), vec![arm]).typed(ty)
            }
        };
        Some(Seed { target: target.clone(), term: self.filling_over(term, &[place], EXAMPLE_VALUE) })
    }

    /// The `rule` for a value that replaces another, where no arm gives an example's data. `changes` are the old
    /// and the new values of the examples, and `own` reads the old one.
    pub(super) fn without_example_data(
        &self,
        rule: Expr,
        changes: &[[Value<'_>; 2]],
        own: Option<&Expr>,
    ) -> Option<Expr> {
        let (ty, mut is_free) = (rule.ty, true);
        let rule = rule.map_tails(ty, &mut |end| {
            let mut own_changes = changes
                .iter()
                .filter(|[_, new]| constant(*new, ty, self.sketch.types).as_ref() == Some(&end));
            match own_changes.next() {
                // A value that several sources all turn into is the constant of a rule.
                Some(&[old, new])
                    if own_changes.all(|[other, _]| other.equals(old)) && is_example_data(old, new) =>
                {
                    let term = own.and_then(|own| with_other_ends(own, old, new));
                    is_free &= term.is_some();
                    term.unwrap_or(end)
                }
                _ => end,
            }
        });
        is_free.then_some(rule)
    }
}

/// The text `own`, with what makes `new` of `old`: an addition at its ends, or the removal of a mark at one.
fn with_other_ends<'v>(own: &Expr, old: Value<'v>, new: Value<'v>) -> Option<Expr> {
    let (old, new) = (old.text(), new.text());
    let apply = |name, operands: Vec<Expr>| Some(Expr::apply(name, operands, own.ty));
    if old.is_empty() || new.is_empty() {
        return None;
    } else if let Some((before, after)) = new.split_once(old) {
        return apply("format", vec![Expr::text(before), own.clone(), Expr::text(after)]);
    }
    let (name, mark) = match old.split_once(new)? {
        (mark, "") => ("trim_start_matches", mark),
        ("", mark) => ("trim_end_matches", mark),
        _ => return None,
    };
    apply(name, vec![own.clone(), Expr::text(mark)])
        .filter(|_| !mark.starts_with(char::is_alphanumeric) || !mark.ends_with(char::is_alphanumeric))
}

/// Whether the term has a value only where the source is an example's.
pub(super) fn is_memorized(term: &Expr) -> bool {
    matches!(&term.kind, ExprKind::Match(_, arms) if matches!(&arms[..], [only] if only.guard.is_some()))
}

/// Whether the example lets go of something at each waiver that a run has used. Otherwise the run has dropped
/// data that the example keeps, and could only bring it back as a constant.
pub(super) fn are_waivers_asked(waived: &[(Hole, Value<'_>)], edit: &Edit<'_>) -> bool {
    let Some(updated) = edit.updated else { return true };
    let is_dropped = |lost: Value<'_>| {
        let [before, after, shown] = [edit.source, updated, edit.view].map(|whole| occurrences(lost, whole));
        after < before || before == 0 || shown > 0
    };
    let mut holes: Vec<_> = waived.iter().map(|(hole, _)| *hole).collect();
    holes.sort_unstable();
    holes.dedup();
    holes.into_iter().all(|hole| waived.iter().any(|(own, lost)| *own == hole && is_dropped(*lost)))
}

fn occurrences<'v>(sought: Value<'v>, whole: Value<'v>) -> usize {
    let (mut count, mut pending) = (0, vec![whole]);
    while let Some(value) = pending.pop() {
        count += match (value.settled(), sought.settled()) {
            (Value::Text(text), Value::Text(sought)) => text.matches(sought).count(),
            _ => usize::from(value.equals(sought)),
        };
        pending.extend(value.fields().iter().copied().chain(value.iter()));
    }
    count
}

/// Whether `new`, as a constant in place of `old`, would be an example's data and not the constant of a rule.
/// A rule can set a flag, a number or a label, and it can clear. It cannot give a list, or most of a text.
pub(super) fn is_example_data<'v>(old: Value<'v>, new: Value<'v>) -> bool {
    match (old.settled(), new.settled()) {
        (Value::Text(old), Value::Text(new)) => {
            let common = old.len() - differing_middles(old, new).1[0].len();
            let has_old = !old.is_empty() && new.contains(old);
            has_old || new.contains('\n') || (common > 1 && 2 * common >= old.len().min(new.len()))
        }
        (Value::Data(tag, olds), Value::Data(new_tag, news)) if tag == new_tag => {
            olds.iter().zip(news).any(|(old, new)| is_example_data(*old, *new))
        }
        _ => !new.is_empty(),
    }
}
