//! `read_only` and `confined` hold in the stored source, whatever the function and whatever a client sends.

use std::collections::BTreeMap;

use synbit_runtime::program::{Step, Type};
use synbit_runtime::value::Value;

use super::values::{Names, parts, show, with_part};
use super::{Lens, Subject, Tally, edits, for_seeds, records};

/// The families of lenses, each with the path to its rows.
const PATHS: &[(&str, &str)] = &[
    ("list", ""),
    ("chain", ""),
    ("switch", ""),
    ("flattened", ""),
    ("lookup", ""),
    ("lanes", "rows."),
    ("map", "rows."),
];

fn subject(_: u64, names: &mut Names) -> Subject {
    loop {
        let subject = records::subject(names);
        if let Some((_, path)) = PATHS.iter().find(|own| own.0 == subject.family && !subject.is_plain) {
            let options =
                names.pick(&["confined", "confined, read_only(@title)", "confined, read_only(@id)"]);
            let attribute = format!("#[lens({})]", options.replace('@', path));
            return Subject { code: subject.code.replace("#[lens]", &attribute), ..subject };
        }
    }
}

/// The records or the rows in `value`, which have a `title`, by their ids.
fn titled<'a>(lens: &Lens<'a>, value: Value<'a>, is_view: bool) -> BTreeMap<i128, Vec<(Value<'a>, String)>> {
    let ty = if is_view { lens.program.functions[0].result } else { lens.source_type };
    let mut found = BTreeMap::<_, Vec<_>>::new();
    for part in parts(lens.program, value, ty) {
        let Some((tag, fields)) = part.value.data() else { continue };
        let field =
            |name| Some(fields[lens.program.ty(part.ty).fields(tag).iter().position(|own| own.0 == name)?]);
        if let Some((id, title)) = field("id").and_then(Value::int).zip(field("title")) {
            found.entry(id).or_default().push((part.value, title.text().into()));
        }
    }
    found
}

/// An honest edit, which may then lose a row, and claim the id of any record.
fn request<'a>(lens: &Lens<'a>, source: Value<'a>, names: &mut Names) -> Value<'a> {
    let mut view = edits::edited(lens, lens.get(source), names);
    let all = |view| parts(lens.program, view, lens.program.functions[0].result);
    let mut lists = all(view);
    lists.retain(|part| matches!(lens.program.ty(part.ty), Type::List(_)) && !part.value.is_empty());
    if let Some(list) = names.rng.choice(lists).filter(|_| names.rng.u8(..4) == 0) {
        let rest = list.value.part(Step::Between(1, 0), lens.arena).unwrap();
        view = with_part(view, &list.path, rest, lens.arena);
    }
    let mut ids = all(view);
    ids.retain(|part| part.field == "id");
    let claimed = names.rng.choice(titled(lens, source, false).into_keys().chain([0]).collect::<Vec<_>>());
    match names.rng.choice(ids).zip(claimed).filter(|_| names.rng.bool()) {
        Some((id, claimed)) => with_part(view, &id.path, Value::from_int(claimed), lens.arena),
        None => view,
    }
}

fn check(lens: &Lens<'_>, names: &mut Names, tally: &mut Tally) -> Result<(), String> {
    let source = lens.any_source(names);
    let view = request(lens, source, names);
    let [tried, accepted] = tally.entry(lens.subject.family).or_default();
    *tried += 1;
    let Ok(updated) = lens.put(source, view).or_else(|_| lens.apply(source, view)) else { return Ok(()) };
    *accepted += 1;
    let [before, after] = [source, updated].map(|source| titled(lens, source, false));
    let [seen, shown] = [source, updated].map(|source| titled(lens, lens.get(source), true));
    let (sent, is_read_only) =
        (titled(lens, view, true), |name| lens.subject.code.contains(&format!("{name}))]")));
    let breach = |(id, records): (&i128, &Vec<(Value<'_>, String)>)| match (before.get(id), &records[..]) {
        // Each lane may count its keys anew.
        (_, [_, _, ..]) => {
            (!lens.subject.code.contains("struct Column")).then_some("is the key of two records")
        }
        // A loop may need a blank item before the first that shows.
        (None, [(_, title)]) if title.is_empty() && !sent.contains_key(id) && !shown.contains_key(id) => None,
        (None, _) if is_read_only("id") && *id != 0 => Some("was chosen by the client"),
        (None, [(_, title)]) if is_read_only("title") && !title.is_empty() => Some("has the client's title"),
        (Some(old), [(new, _)]) if !seen.contains_key(id) && show(old[0].0) != show(*new) => {
            Some("was hidden")
        }
        (Some(old), [(_, title)]) if is_read_only("title") && old[0].1 != *title => Some("has another title"),
        (Some(old), [(new, _)]) if show(old[0].0) == show(*new) => None,
        _ => (sent.contains_key(id) && !shown.contains_key(id)).then_some("is outside the view"),
    };
    let Some((id, fault)) = after.iter().find_map(|record| Some((record.0, breach(record)?))) else {
        return Ok(());
    };
    Err(lens.fault(&format!("{id} {fault}"), &[("source", source), ("sent", view), ("updated", updated)]))
}

#[test]
fn no_request_crosses_a_boundary() {
    let tally = for_seeds(200, subject, check);
    assert!(
        tally.values().all(|[tried, accepted]| 5 * accepted > *tried),
        "too few were accepted: {tally:?}"
    );
}
