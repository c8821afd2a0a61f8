//! Oracles for hidden data, on generated `get`s. `SYNBIT_SEEDS=start..end` runs other seeds.

mod boundaries;
mod edits;
mod faults;
mod histories;
mod markers;
mod readers;
mod records;
mod replay;
mod texts;
mod tickets;
mod values;

use std::collections::BTreeMap;

use fastrand::Rng;
use synbit_runtime::program::{Program, TypeId};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Error, Evaluator, Limits};

use self::values::{Names, Part, parts, sample, show};
use super::task_of;
use crate::limits;

/// How many sources each `get` is tried on.
const SOURCES: usize = 12;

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

/// The lens of a subject.
struct Lens<'a> {
    subject: Subject,
    program: &'a Program<'a>,
    source_type: TypeId,
    arena: &'a Arena,
}

impl<'a> Lens<'a> {
    fn of(subject: Subject, arena: &'a Arena) -> Self {
        let task = task_of(&subject.code);
        let solution = synbit_synth::synthesize(&task, arena)
            .result
            .unwrap_or_else(|_| panic!("no lens: {}", subject.code));
        Self { subject, program: arena.alloc(solution.program), source_type: task.source_type, arena }
    }

    fn any_source(&self, names: &mut Names) -> Value<'a> {
        match &self.subject.text {
            Some(text) => Value::Text(self.arena.alloc_str(&text(names))),
            None => sample(self.program, ("", self.source_type), 3, names, self.arena),
        }
    }

    fn parts(&self, source: Value<'a>) -> Vec<Part<'a>> {
        parts(self.program, source, self.source_type)
    }

    /// The numbers, texts and opaque values that the view of `source` has.
    fn shown_leaves(&self, source: Value<'a>) -> Vec<String> {
        let view = parts(self.program, self.get(source), self.program.functions[0].result);
        let leaves = view.iter().filter(|part| part.value.data().is_none() && !part.value.is_list());
        leaves.map(|part| show(part.value)).collect()
    }

    fn evaluator(&self) -> Evaluator<'a> {
        Evaluator::new(self.program, &[], self.arena, Limits::for_size(1000))
    }

    fn get(&self, source: Value<'a>) -> Value<'a> {
        self.evaluator().get_lens(&[], source).unwrap()
    }

    fn put(&self, source: Value<'a>, view: Value<'a>) -> Result<Value<'a>, Error> {
        let mut evaluator = self.evaluator();
        let updated = evaluator.put_lens(&[], source, view)?;
        evaluator.close(&[], updated, view).map(|()| updated)
    }

    fn apply(&self, source: Value<'a>, view: Value<'a>) -> Result<Value<'a>, Error> {
        self.evaluator().apply_lens(&[], source, view).map(|[updated, _]| updated)
    }

    fn fault(&self, what: &str, values: &[(&str, Value<'a>)]) -> String {
        let get = self.subject.code.split_once("#[lens").map_or("", |(_, get)| get);
        let values: String =
            values.iter().map(|(name, value)| format!("\n{name}: {}", show(*value))).collect();
        format!("{what}\n{get}{values}")
    }
}

/// For each kind of trial, how many were made and how many accepted.
type Tally = BTreeMap<&'static str, [usize; 2]>;

/// Runs `check` on the `subject` of each seed, and fails with the shortest faults.
fn for_seeds(
    usual: u64,
    subject: fn(u64, &mut Names) -> Subject,
    check: for<'a> fn(&Lens<'a>, &mut Names, &mut Tally) -> Result<(), String>,
) -> Tally {
    let seeds = std::env::var("SYNBIT_SEEDS").unwrap_or_else(|_| format!("0..{usual}"));
    let (start, end) = seeds.split_once("..").unwrap();
    let (seeds, mut tally) = (start.parse().unwrap()..end.parse().unwrap(), Tally::new());
    let run = |seed| {
        // No id is so small that a count could equal it.
        let (mut names, arena) = (Names { rng: Rng::with_seed(seed), last: 100 }, Arena::new());
        let lens = Lens::of(subject(seed, &mut names), &arena);
        let fault = (0..SOURCES).find_map(|_| check(&lens, &mut names, &mut tally).err())?;
        Some(format!("seed {seed}: {fault}"))
    };
    let mut faults: Vec<_> = limits::on_large_stack(|| seeds.filter_map(run).collect());
    faults.sort_by_key(String::len);
    println!("tried and accepted: {tally:?}");
    assert!(
        faults.is_empty(),
        "{} faults; the shortest:\n\n{}",
        faults.len(),
        faults[..faults.len().min(8)].join("\n\n")
    );
    tally
}

/// A `get` over records, or now and then over a text.
fn any_subject(seed: u64, names: &mut Names) -> Subject {
    if seed.is_multiple_of(4) { texts::subject(names) } else { record_subject(seed, names) }
}

fn record_subject(seed: u64, names: &mut Names) -> Subject {
    if seed.is_multiple_of(3) { tickets::subject(names) } else { records::subject(names) }
}
