//! An example that only inserts a mark into a text, as the `# ` of a comment, may teach a switch to do so.

use synbit_runtime::program::{Hole, Reconcile};

use super::Search;
use super::distance::differing_middles;
use super::enumerate::EXAMPLE_VALUE;
use crate::core_lang::{Expr, Types};
use crate::examples::Edit;
use crate::fillings::{Fill, Fillings, Seed, Target};
use crate::sketch::HoleKind;
use crate::values::each_part;

impl<'a> Search<'_, 'a> {
    /// The candidates in which the reconciler `by` puts the mark before or after a text that the guards read.
    pub(super) fn markings(
        &mut self,
        fillings: &Fillings<'a>,
        by: Hole,
        examples: &[Edit<'a>],
    ) -> Vec<Fillings<'a>> {
        let texts = self.sketch.info(by).guarded_texts.clone();
        let mark = examples.iter().filter(|_| !texts.is_empty()).find_map(|edit| self.inserted_mark(edit));
        let Some(mark) = mark.filter(|_| fillings.get(by).is_none()) else { return Vec::new() };
        let (marking, mut candidates) = (fillings.with(by, Fill::Way(Reconcile::Mark as u32)), Vec::new());
        for seeds in texts {
            let HoleKind::Seeds { old: Some(text), .. } = self.sketch.info(seeds).kind.clone() else {
                continue;
            };
            for (before, after) in [(mark.as_str(), ""), ("", mark.as_str())] {
                let parts = [Expr::text(before), text.variable.expr(), Expr::text(after)];
                let marked = Expr::apply("format", parts, Types::TEXT);
                let term = self.filling_over(marked, std::slice::from_ref(&text), EXAMPLE_VALUE);
                let target = Target { in_each_item: false, path: Vec::new() };
                candidates.push(marking.with_seed(seeds, Seed { target, term }));
            }
        }
        candidates
    }

    /// The punctuation that the example adds to the first text that it changes, if it changes nothing else there.
    fn inserted_mark(&self, edit: &Edit<'a>) -> Option<String> {
        let [olds, news] = [edit.source, edit.updated?].map(|source| {
            let mut texts = Vec::new();
            each_part(source, edit.source_type, self.sketch.types, |part, ty| {
                texts.extend((ty == Types::TEXT).then(|| part.text().to_owned()));
            });
            texts
        });
        let (old, new) = olds.iter().zip(&news).find(|(old, new)| old != new)?;
        let (_, [removed, added]) = differing_middles(old, new);
        let is_mark = !added.contains(|letter: char| letter.is_alphanumeric() || letter == '\n');
        (removed.is_empty() && is_mark).then(|| added.to_owned())
    }
}
