//! Guesses seeds that cannot be deduced, since the new value vanishes into a text or a sum.

use std::collections::HashSet;

use synbit_runtime::program::{Hole, Step};
use synbit_runtime::value::Value;

use super::Search;
use super::distance::differing_middles;
use super::enumerate::EXAMPLE_VALUE;
use super::trial::{Run, Trial};
use crate::core_lang::{Expr, ExprKind, Type, TypeId};
use crate::examples::Edit;
use crate::fillings::{Fillings, Seed, Target};
use crate::limits::GUESSES;
use crate::sketch::{HoleKind, blank, zero};
use crate::values::{constant, each_part, parts};

/// The guesses for one part of one new value.
const PER_TARGET: usize = 12;

impl<'a> Search<'_, 'a> {
    pub(super) fn guess_seeds(
        &mut self,
        fillings: &Fillings<'a>,
        trial: &Trial<'_>,
        examples: &[Edit<'a>],
    ) -> Vec<Fillings<'a>> {
        let Some((run, edit)) =
            trial.runs.iter().zip(examples).find(|(run, edit)| run.gap > 0 && edit.updated.is_some())
        else {
            return Vec::new();
        };
        let (fragments, mut guesses) = (self.fragments(run, edit), Vec::new());
        for (hole, target, ty) in self.vanished_parts(run) {
            for (rank, expr) in self.plausible(ty, &fragments, edit).into_iter().take(PER_TARGET).enumerate()
            {
                guesses.push((rank, hole, target.clone(), expr));
            }
        }
        guesses.sort_by_key(|(rank, ..)| *rank);
        let guess = |(_, hole, target, expr): (_, _, Target, Expr)| {
            let old = run
                .log
                .births
                .iter()
                .position(|birth| birth.hole == hole)
                .and_then(|birth| run.log.replaced[birth]);
            let texts = old.filter(|_| target.path.is_empty()).zip(expr.as_text());
            let seed = texts.and_then(|(old, new)| self.replacement(hole, &target, old, Value::Text(new)));
            fillings.with_seed(
                hole,
                seed.unwrap_or_else(|| Seed { target, term: self.filling_over(expr, &[], EXAMPLE_VALUE) }),
            )
        };
        guesses.into_iter().take(GUESSES).map(guess).collect()
    }

    /// The leaves of the run's new values, but for those that stand open in its result.
    fn vanished_parts(&self, run: &Run<'_>) -> Vec<(Hole, Target, TypeId)> {
        let (types, mut seen, mut found) = (self.sketch.types, HashSet::new(), Vec::new());
        for (index, birth) in run.log.births.iter().enumerate() {
            let mut pending = vec![(Vec::new(), birth.blank, birth.ty)];
            while let Some((path, value, ty)) = pending.pop() {
                let is_visible = run.wishes.iter().any(|wish| wish.birth == index && wish.path == path);
                let inside = if path.is_empty() || types.variants(ty).len() == 1 {
                    parts(value, ty, types)
                } else {
                    Vec::new()
                };
                if is_visible || !matches!(self.sketch.info(birth.hole).kind, HoleKind::Seeds { .. }) {
                    continue;
                }
                let mut targets = vec![Target { in_each_item: false, path: path.clone() }];
                if let [Step::Item(_), rest @ ..] = &path[..] {
                    targets.insert(0, Target { in_each_item: true, path: rest.to_vec() });
                }
                let is_new = |target: &Target| inside.is_empty() && seen.insert((birth.hole, target.clone()));
                found.extend(targets.into_iter().filter(is_new).map(|target| (birth.hole, target, ty)));
                pending.extend(
                    inside
                        .into_iter()
                        .rev()
                        .map(|(step, part, ty)| ([&path[..], &[step]].concat(), part, ty)),
                );
            }
            if found.len() > GUESSES {
                break;
            }
        }
        found
    }

    /// Pieces of the example's text around the first place where the run's result differs from it.
    fn fragments(&self, run: &Run<'_>, edit: &Edit<'a>) -> Vec<String> {
        let texts = |source: Value<'_>| {
            let mut texts = Vec::new();
            each_part(source, edit.source_type, self.sketch.types, |part, ty| {
                texts.extend((self.sketch.types[ty] == Type::Text).then(|| part.text().to_owned()))
            });
            texts
        };
        let (wanted, given) =
            (texts(edit.updated.unwrap_or(edit.source)), texts(*run.result.as_ref().unwrap_or(&edit.source)));
        let given = given.iter().map(String::as_str).chain(std::iter::repeat(""));
        let Some((wanted, given)) = wanted.iter().zip(given).find(|(wanted, given)| wanted != given) else {
            return Vec::new();
        };
        let (start, [missing, _]) = differing_middles(wanted, given);
        let class = |c: char| (c.is_alphanumeric(), c == ' ' || c == '\t');
        let rest = &wanted[start..];
        let ends = rest.char_indices().zip(rest.chars().skip(1).map(Some).chain([None]));
        let ends = ends.filter(|&((_, c), next)| {
            next.is_none_or(|next| class(next) != class(c) || class(c) == (false, false))
        });
        let ends: Vec<_> = ends.map(|((at, c), _)| start + at + c.len_utf8()).take(8).collect();
        // The difference may start in the middle of a word, or of a run of spaces.
        let same_class = |c: char| {
            rest.chars().next().is_some_and(|first| class(first) == class(c) && class(c) != (false, false))
        };
        let word_start = wanted[..start].trim_end_matches(same_class).len();
        let from_word = ends.iter().take(2).map(|&end| &wanted[word_start..end]);
        let words = rest.split(|c: char| !c.is_alphanumeric()).take(6);
        let pieces =
            from_word.chain([missing]).chain(ends.iter().map(|&end| &wanted[start..end])).chain(words);
        let mut seen = HashSet::new();
        pieces.filter(|piece| !piece.is_empty() && seen.insert(*piece)).map(str::to_owned).collect()
    }

    /// Constants of the type `ty` that the example suggests.
    fn plausible(&self, ty: TypeId, fragments: &[String], edit: &Edit<'a>) -> Vec<Expr> {
        let types = self.sketch.types;
        let mut exprs: Vec<_> = match &types[ty] {
            Type::Text => fragments.iter().map(|text| Expr::text(text)).collect(),
            Type::Int(int) => fragments
                .iter()
                .filter_map(|text| text.parse().ok())
                .filter(|&n| int.holds(n))
                .map(|n| Expr::int(n, ty))
                .collect(),
            Type::Data(data) => {
                (0..data.variants.len() as u32).filter_map(|tag| blank(self.program.types, ty, tag)).collect()
            }
            // A new list that starts with one item takes one in a split.
            Type::List(item) => zero(self.program.types, *item)
                .map(|item| ExprKind::List(vec![item]).typed(ty))
                .into_iter()
                .collect(),
            _ => Vec::new(),
        };
        if matches!(types[ty], Type::Int(_) | Type::Char | Type::Float(_)) {
            each_part(edit.updated.unwrap_or(edit.source), edit.source_type, types, |part, part_type| {
                let shown = (part_type == ty && exprs.len() < PER_TARGET)
                    .then(|| constant(part, ty, types))
                    .flatten();
                exprs.extend(shown.filter(|shown| !exprs.contains(shown)));
            });
        }
        exprs
    }
}
