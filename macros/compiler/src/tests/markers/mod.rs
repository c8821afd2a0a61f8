//! Hidden data survives: generated `get`s, with a marker in every hidden place of their sources.
//!
//! The edits remove nothing. So after any `put` or `apply` that succeeds, each marker is there once, and with its owner.

mod edits;
mod records;
mod texts;

use std::collections::BTreeMap;

use fastrand::Rng;
use synbit_runtime::program::{Program, Type, TypeId};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Error, Evaluator, Limits};

use super::task_of;
use crate::limits;

const SOURCES: usize = 12;
const MARK: char = '§';

type MakeText = Box<dyn Fn(&mut Names) -> String>;

/// A `get` with its types.
struct Subject {
    family: &'static str,
    code: String,
    /// Makes a source, if that is a text.
    text: Option<MakeText>,
    /// Items are known by their content alone, so an edit may not both change and move them.
    is_plain: bool,
}

/// Hands out numbers that occur once.
struct Names {
    rng: Rng,
    last: u32,
}

impl Names {
    fn number(&mut self) -> u32 {
        self.last += 1;
        self.last
    }

    fn marker(&mut self) -> String {
        format!("{MARK}{}{MARK}", self.number())
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }
}

/// A value whose ids and texts are all new. Each field `secret` holds a marker.
fn sample<'a>(
    program: &Program<'a>,
    (field, ty): (&str, TypeId),
    depth: usize,
    names: &mut Names,
    arena: &'a Arena,
) -> Value<'a> {
    match program.ty(ty) {
        Type::Text if field == "secret" => Value::Text(arena.alloc_str(&names.marker())),
        Type::Text => Value::Text(arena.alloc_str(&format!("t{}", names.number()))),
        Type::List(item) => {
            let len = names.rng.usize(..=2 * depth.min(3));
            let mut items: Vec<_> =
                (0..len).map(|_| sample(program, ("", item), depth - 1, names, arena)).collect();
            // It may be a map, whose keys differ.
            if program
                .ty(item)
                .fields(0)
                .first()
                .is_some_and(|key| key.0 == "0" && matches!(program.ty(key.1), Type::Data(..)))
            {
                items.truncate(1);
            }
            Value::list(&items, arena)
        }
        Type::Data(_, _, variants) => {
            // Most flags are set, so that filters and breaks leave something to edit.
            let tag = names.rng.usize(..variants.len() + 2).min(variants.len() - 1);
            let fields = variants[tag].1.iter().map(|&field| sample(program, field, depth, names, arena));
            Value::Data(tag as u32, arena.alloc_slice_copy(&fields.collect::<Vec<_>>()))
        }
        _ => Value::from_int(names.number().into()),
    }
}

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

fn show(value: Value<'_>) -> String {
    let all = |parts: &mut dyn Iterator<Item = Value<'_>>| parts.map(show).collect::<Vec<_>>().join(", ");
    match value.settled() {
        Value::Text(text) => format!("{text:?}"),
        Value::Data(tag, fields) => format!("{tag}({})", all(&mut fields.iter().copied())),
        other => {
            other.int().map_or_else(|| format!("[{}]", all(&mut other.iter())), |number| number.to_string())
        }
    }
}

fn put<'a>(
    program: &'a Program<'a>,
    source: Value<'a>,
    view: Value<'a>,
    arena: &'a Arena,
) -> Result<Value<'a>, Error> {
    let mut evaluator = Evaluator::new(program, &[], arena, Limits::for_size(1000));
    let updated = evaluator.put_lens(&[], source, view)?;
    evaluator.close(&[], updated, view).map(|()| updated)
}

fn apply<'a>(
    program: &'a Program<'a>,
    source: Value<'a>,
    view: Value<'a>,
    arena: &'a Arena,
) -> Result<Value<'a>, Error> {
    Evaluator::new(program, &[], arena, Limits::for_size(1000))
        .apply_lens(&[], source, view)
        .map(|[updated, _]| updated)
}

/// For each family of `get`s, how many edits were tried and how many accepted.
type Tally = BTreeMap<&'static str, [usize; 2]>;

fn check(seed: u64, tally: &mut Tally) -> Result<(), String> {
    let (mut names, arena) = (Names { rng: Rng::with_seed(seed), last: 0 }, Arena::new());
    let subject =
        if seed.is_multiple_of(4) { texts::subject(&mut names) } else { records::subject(&mut names) };
    let task = task_of(&subject.code);
    let solution = synbit_synth::synthesize(&task, &arena).result.unwrap();
    let (program, source_type) = (&*arena.alloc(solution.program), task.source_type);
    let markers = |source| {
        let mut found = BTreeMap::new();
        owners(program, source, source_type, &mut found);
        found
    };
    for _ in 0..SOURCES {
        let source = match &subject.text {
            Some(text) => Value::Text(arena.alloc_str(&text(&mut names))),
            None => sample(program, ("", source_type), 3, &mut names, &arena),
        };
        let own = Evaluator::new(program, &[], &arena, Limits::for_size(1000)).get_lens(&[], source).unwrap();
        let view = edits::edited(program, own, subject.is_plain, &mut names, &arena);
        let [tried, accepted] = tally.entry(subject.family).or_default();
        *tried += usize::from(!view.equals(own));
        let updated = put(program, source, view, &arena);
        let method = if updated.is_ok() { "put" } else { "apply" };
        let Ok(updated) = updated.or_else(|_| apply(program, source, view, &arena)) else { continue };
        *accepted += usize::from(!view.equals(own));
        let (before, after) = (markers(source), markers(updated));
        if let Some((marker, _)) = before.iter().find(|(marker, owner)| after.get(*marker) != Some(owner)) {
            let [source, own, view, updated] = [source, own, view, updated].map(show);
            let get = subject.code.split_once("#[lens").map_or("", |(_, get)| get);
            return Err(format!(
                "seed {seed}: {marker} has left its owner in `{method}`\n{get}\nsource: {source}\nits view: {own}\nedited: {view}\nupdated: {updated}"
            ));
        }
    }
    Ok(())
}

/// `SYNBIT_SEEDS=start..end` runs other seeds.
#[test]
fn every_marker_stays_with_its_owner() {
    let seeds = std::env::var("SYNBIT_SEEDS").unwrap_or_else(|_| "0..600".into());
    let (start, end) = seeds.split_once("..").unwrap();
    let (seeds, mut tally) = (start.parse().unwrap()..end.parse().unwrap(), Tally::new());
    let mut faults: Vec<_> =
        limits::on_large_stack(|| seeds.filter_map(|seed| check(seed, &mut tally).err()).collect());
    faults.sort_by_key(String::len);
    println!("tried and accepted: {tally:?}");
    assert!(
        faults.is_empty(),
        "{} faults; the shortest:\n\n{}",
        faults.len(),
        faults[..faults.len().min(8)].join("\n\n")
    );
    // A `put` that refused everything would lose nothing either.
    assert!(
        tally.values().all(|[tried, accepted]| 2 * accepted > *tried),
        "too few edits were accepted: {tally:?}"
    );
}
