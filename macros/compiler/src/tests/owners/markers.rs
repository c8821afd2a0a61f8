//! Hidden data survives: each hidden place of a source has a marker.
//!
//! The edits remove nothing. So after any `put` or `apply` that succeeds, each marker is there once, and with its owner.

use std::collections::BTreeMap;

use synbit_runtime::program::{Program, Type, TypeId};
use synbit_runtime::value::Value;

use super::values::{MARK, Names};
use super::{Lens, Tally, any_subject, edits, for_seeds};

/// Each marker with its owners: the `id` of its record, or the key `k..` on its line.
fn owners(program: &Program<'_>, value: Value<'_>, ty: TypeId, found: &mut BTreeMap<String, Vec<String>>) {
    match (program.ty(ty), value.data()) {
        (Type::List(item), _) => value.iter().for_each(|part| owners(program, part, item, found)),
        (declared, Some((tag, fields))) => {
            let named = || declared.fields(tag).iter().zip(fields);
            let id = named().find(|(field, _)| field.0 == "id").and_then(|(_, id)| id.int());
            for (&(name, ty), part) in named() {
                match id.filter(|_| name == "secret" && part.text().contains(MARK)) {
                    Some(id) => found.entry(part.text().into()).or_default().push(id.to_string()),
                    None => owners(program, *part, ty, found),
                }
            }
        }
        _ => {
            for line in value.text().lines() {
                let key =
                    line.split(|letter: char| !letter.is_alphanumeric()).find(|word| word.starts_with('k'));
                for marker in line.split(MARK).skip(1).step_by(2) {
                    found.entry(marker.into()).or_default().push(key.unwrap_or_default().into());
                }
            }
        }
    }
}

fn check(lens: &Lens<'_>, names: &mut Names, tally: &mut Tally) -> Result<(), String> {
    let source = lens.any_source(names);
    let own = lens.get(source);
    let view = edits::edited(lens, own, names);
    let [tried, accepted] = tally.entry(lens.subject.family).or_default();
    *tried += usize::from(!view.equals(own));
    let updated = lens.put(source, view);
    let method = if updated.is_ok() { "put" } else { "apply" };
    let Ok(updated) = updated.or_else(|_| lens.apply(source, view)) else { return Ok(()) };
    *accepted += usize::from(!view.equals(own));
    let [before, after] = [source, updated].map(|source| {
        let mut found = BTreeMap::new();
        owners(lens.program, source, lens.source_type, &mut found);
        found
    });
    let Some((marker, _)) = before.iter().find(|(marker, owner)| after.get(*marker) != Some(owner)) else {
        return Ok(());
    };
    let values = [("source", source), ("its view", own), ("edited", view), ("updated", updated)];
    Err(lens.fault(&format!("{marker} has left its owner in `{method}`"), &values))
}

#[test]
fn every_marker_stays_with_its_owner() {
    let tally = for_seeds(600, any_subject, check);
    // A `put` that refused everything would lose nothing either.
    assert!(
        tally.values().all(|[tried, accepted]| 2 * accepted > *tried),
        "too few edits were accepted: {tally:?}"
    );
}
