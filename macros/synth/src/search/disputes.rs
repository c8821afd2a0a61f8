//! Finds a small edit on which two lenses disagree.

use synbit_runtime::value::Value;
use synbit_runtime::{Evaluator, with_stack};

use super::Search;
use crate::core_lang::{Type, TypeId, Types};
use crate::examples::Edit;
use crate::fillings::Fillings;
use crate::limits;
use crate::values::{each_part, parts, size};

/// The variations of one example's source or view that are tried.
const VARIATIONS: usize = 24;

impl<'a> Search<'_, 'a> {
    /// An edit, once as each of the two lenses would make it. Unless it `may_be_refused`, the second accepts it.
    pub fn dispute(&mut self, lenses: [&Fillings<'a>; 2], may_be_refused: bool) -> Option<[Edit<'a>; 2]> {
        let task = self.sketch.task;
        let view_type = task.examples.first()?.view_type;
        let (mut edits, mut numbers) = (Vec::new(), Vec::new());
        let examples =
            || self.examples.iter().filter(|edit| edit.source_type == self.examples[0].source_type);
        for edit in examples() {
            each_part(edit.view, view_type, self.sketch.types, |part, _| numbers.extend(part.int()));
        }
        numbers.sort_unstable();
        numbers.dedup();
        for edit in examples() {
            edits.extend(
                self.variations(edit.view, view_type, &numbers)
                    .into_iter()
                    .map(|view| Edit { view, ..edit.clone() }),
            );
            let sources = self.variations(edit.source, edit.source_type, &[]);
            edits.extend(sources.into_iter().map(|source| Edit { source, ..edit.clone() }));
        }
        edits.sort_by_key(|edit| size(edit.source) + size(edit.view));
        edits.extend(self.probes().iter().cloned());
        let arena = self.sketch.arena;
        let programs = lenses.map(|fillings| fillings.applied(self.program, arena));
        edits.into_iter().find_map(|edit| {
            let [ours, theirs] = programs.map(|program| {
                let mut run = Evaluator::new(program, self.opaques, arena, limits::for_trial(edit.steps));
                let updated = run.put_lens(&edit.fixed, edit.source, edit.view).ok()?;
                run.close(&edit.fixed, updated, edit.view).ok().map(|()| updated)
            });
            let agree = ours
                .zip(theirs)
                .map_or(ours.is_none() && theirs.is_none(), |(ours, theirs)| ours.equals(theirs));
            (!agree && (may_be_refused || theirs.is_some()))
                .then(|| [ours, theirs].map(|updated| Edit { updated, ..edit.clone() }))
        })
    }

    /// The value with one number, flag or text changed, or one list extended or reversed. A number moves halfway to its neighbours among `numbers`.
    fn variations(&self, value: Value<'a>, ty: TypeId, numbers: &[i128]) -> Vec<Value<'a>> {
        let (types, arena) = (self.sketch.types, self.sketch.arena);
        match (&types[ty], value.int()) {
            (Type::Int(int), Some(own)) => {
                let neighbours =
                    [numbers.iter().find(|&&other| other > own), numbers.iter().rfind(|&&other| other < own)];
                let halfway = neighbours.into_iter().flatten().map(|&other| own.midpoint(other));
                let others = halfway
                    .chain([own.saturating_add(3), 0])
                    .filter(|&other| other != own && int.holds(other));
                others.map(Value::from_int).collect()
            }
            (Type::Float(_), _) if let Value::Float(own) = value.settled() => vec![Value::Float(own + 1.0)],
            (Type::Text, _) => {
                let own = value.text();
                [format!("{own}x"), format!("X {own}")].map(|text| Value::Text(arena.alloc_str(&text))).into()
            }
            _ if ty == Types::BOOL => vec![Value::from_bool(!value.is_true())],
            _ => {
                let varied = |(step, part, ty)| {
                    let others = with_stack(|| self.variations(part, ty, numbers));
                    others.into_iter().map(move |other| value.with_part(step, other, arena))
                };
                let mut all: Vec<_> =
                    parts(value, ty, types).into_iter().rev().flat_map(varied).take(VARIATIONS).collect();
                if let Some((item, first)) = types.item(ty).zip(value.iter().next()) {
                    let fronts = with_stack(|| self.variations(first, item, numbers)).into_iter().take(2);
                    all.extend(
                        fronts.map(|front| Value::list(&[&[front], value.items(arena)].concat(), arena)),
                    );
                    all.push(Value::collected(value.items(arena).iter().rev().copied(), arena));
                }
                all
            }
        }
    }
}
