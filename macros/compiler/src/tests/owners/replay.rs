//! Replay: the source is changed, and the view of the result is put into the old source, which has to repeat the change.

use std::collections::BTreeSet;

use synbit_runtime::program::{Step, Type};
use synbit_runtime::value::Value;

use super::values::{MARK, Names, Part, sample, show, with_item, with_part, without_item};
use super::{Lens, Tally, for_seeds, record_subject};

struct Replay<'r, 'a> {
    lens: &'r Lens<'a>,
    source: Value<'a>,
    parts: Vec<Part<'a>>,
}

/// A changed source, and whether a result of `put` repeats the change.
type Change<'r, 'a> = (Value<'a>, Box<dyn Fn(Value<'a>) -> bool + 'r>);

impl<'a> Replay<'_, 'a> {
    fn change_leaf(&self, names: &mut Names) -> Option<Change<'_, 'a>> {
        let leaf = self.any_part(names, |part| ["title", "due"].contains(&part.field))?;
        let new = sample(self.lens.program, (leaf.field, leaf.ty), 0, names, self.lens.arena);
        let changed = with_part(self.source, &leaf.path, new, self.lens.arena);
        Some((changed, Box::new(move |updated| updated.equals(changed))))
    }

    fn remove(&self, names: &mut Names) -> Option<Change<'_, 'a>> {
        let record = self.any_part(names, |part| self.is_shown_record(part, self.source))?;
        let changed = without_item(self.source, &record, self.lens.arena);
        self.shows_the_same_of(changed, changed).then_some(())?;
        Some((changed, Box::new(move |updated| self.are_same(updated, changed))))
    }

    /// The view tells neither the hidden fields of a new record, nor its place among hidden ones.
    fn add(&self, names: &mut Names) -> Option<Change<'_, 'a>> {
        let Lens { program, arena, .. } = *self.lens;
        let list = self.any_part(names, |part| matches!(program.ty(part.ty), Type::List(_)))?;
        let ty = program.part_type(list.ty, Step::Item(0));
        let record = sample(program, ("", ty), 1, names, arena);
        let changed = with_item(self.source, &list, record, &mut names.rng, arena);
        let is_new = move |part: &Part<'a>| {
            part.ty == ty && own_leaves(part.value).iter().any(|leaf| own_leaves(record).contains(leaf))
        };
        let added = self.lens.parts(changed).into_iter().find(is_new)?;
        (self.is_shown_record(&added, changed) && self.shows_the_same_of(changed, self.source))
            .then_some(())?;
        let is_repeated = move |updated| {
            let added = self.lens.parts(updated).into_iter().find(|part| part.is_item() && is_new(part));
            let Some(rest) = added.map(|added| without_item(updated, &added, arena)) else { return false };
            self.are_same(rest, self.source)
        };
        Some((changed, Box::new(is_repeated)))
    }

    /// The view does not tell where a record goes among hidden ones, or which of two neighbours has moved.
    fn relocate(&self, names: &mut Names) -> Option<Change<'_, 'a>> {
        let Lens { program, arena, .. } = *self.lens;
        let record = self.any_part(names, |part| self.is_shown_record(part, self.source))?;
        let rest = without_item(self.source, &record, arena);
        let mut lists = self.lens.parts(rest);
        lists.retain(|list| matches!(program.ty(list.ty), Type::List(item) if item == record.ty));
        let changed = with_item(rest, &names.rng.choice(lists)?, record.value, &mut names.rng, arena);
        self.shows_the_same_of(changed, changed).then_some(())?;
        Some((changed, Box::new(move |updated| self.have_same_records(updated, changed))))
    }

    /// A sort and a written recursion fill the old places in order, so an item may pass one that keeps its index.
    fn are_same(&self, updated: Value<'a>, expected: Value<'a>) -> bool {
        let may_reorder = ["sort", "(rest)"].iter().any(|step| self.lens.subject.code.contains(step));
        updated.equals(expected)
            || (may_reorder || self.is_joined()) && self.have_same_records(updated, expected)
    }

    /// Joined lists may gain a blank one, or a blank record for the function to skip.
    fn have_same_records(&self, updated: Value<'a>, expected: Value<'a>) -> bool {
        let mut records = self.records(updated);
        records.retain(|record| {
            !self.is_joined() || record.split_once(']').is_some_and(|own| own.0.contains(MARK))
        });
        records == self.records(expected)
    }

    /// The view does not tell where one list ends, so a record may pass to the next, and meet its conditions.
    fn is_joined(&self) -> bool {
        ["chain", "flattened"].contains(&self.lens.subject.family)
    }

    fn any_part(&self, names: &mut Names, is_fit: impl Fn(&Part<'a>) -> bool) -> Option<Part<'a>> {
        names.rng.choice(self.parts.iter().filter(|part| is_fit(part)).collect::<Vec<_>>()).cloned()
    }

    fn is_shown_record(&self, part: &Part<'a>, source: Value<'a>) -> bool {
        let has_secret =
            |(tag, _)| self.lens.program.ty(part.ty).fields(tag).iter().any(|field| field.0 == "secret");
        part.is_item() && part.value.data().is_some_and(has_secret) && {
            let shown = self.lens.shown_leaves(source);
            own_leaves(part.value).iter().any(|leaf| shown.contains(leaf))
        }
    }

    /// Whether no leaf of `common` has come into view or left it, as one does at the edge of a window.
    fn shows_the_same_of(&self, changed: Value<'a>, common: Value<'a>) -> bool {
        let leaves: BTreeSet<_> =
            self.lens.parts(common).iter().flat_map(|part| own_leaves(part.value)).collect();
        let [before, after] = [self.source, changed].map(|source| {
            self.lens
                .shown_leaves(source)
                .into_iter()
                .filter(|leaf| leaves.contains(leaf))
                .collect::<BTreeSet<_>>()
        });
        before == after
    }

    /// Each record without its lists, and with the record that holds it if the view does not show it.
    fn records(&self, source: Value<'a>) -> Vec<String> {
        let (parts, shown) = (self.lens.parts(source), self.lens.shown_leaves(source));
        let describe = |record: &Part<'a>| {
            let fields: Vec<_> = record
                .value
                .fields()
                .iter()
                .filter(|field| {
                    !(field.is_list()
                        || self.is_joined() && field.data().is_some_and(|data| data.1.is_empty()))
                })
                .map(|field| show(*field))
                .collect();
            let holder = parts.iter().rfind(|whole| {
                record.above().starts_with(&whole.path) && !own_leaves(whole.value).is_empty()
            });
            let is_hidden = own_leaves(record.value).iter().all(|leaf| !shown.contains(leaf));
            format!("{fields:?} {:?}", holder.filter(|_| is_hidden).map(|holder| own_leaves(holder.value)))
        };
        let mut records: Vec<_> =
            parts.iter().filter(|part| part.value.fields().len() > 2).map(describe).collect();
        records.sort();
        records
    }
}

fn own_leaves(record: Value<'_>) -> Vec<String> {
    record
        .fields()
        .iter()
        .filter(|field| field.data().is_none() && !field.is_list())
        .map(|leaf| show(*leaf))
        .collect()
}

fn check(lens: &Lens<'_>, names: &mut Names, tally: &mut Tally) -> Result<(), String> {
    let source = lens.any_source(names);
    let replay = Replay { lens, source, parts: lens.parts(source) };
    let changes = [
        ("change", replay.change_leaf(names)),
        ("remove", replay.remove(names)),
        ("add", replay.add(names)),
        ("move", replay.relocate(names)),
    ];
    for (kind, change) in changes {
        let Some((changed, is_repeated)) = change else { continue };
        let view = lens.get(changed);
        if view.equals(lens.get(source)) {
            continue;
        }
        let [tried, accepted] = tally.entry(kind).or_default();
        *tried += 1;
        let Ok(updated) = lens.put(source, view) else { continue };
        *accepted += 1;
        // `apply` turns to its tolerant run only where `put` fails. That run may refuse more, but may not be wrong.
        let results = [("put", Some(updated)), ("apply", lens.apply(source, view).ok())];
        for (method, updated) in results {
            if let Some(updated) = updated.filter(|updated| !is_repeated(*updated)) {
                let values = [("source", source), ("changed", changed), ("its view", view)];
                return Err(lens.fault(&format!("{kind}: `{method}` gives {}", show(updated)), &values));
            }
        }
    }
    Ok(())
}

#[test]
fn put_repeats_a_change_of_the_source() {
    let tally = for_seeds(300, record_subject, check);
    assert_eq!(tally["change"][0], tally["change"][1], "a changed leaf was refused");
    assert!(
        tally.values().all(|[tried, accepted]| 100 * accepted >= 99 * tried),
        "too many refusals: {tally:?}"
    );
}
