//! A differential test over generated `get`s, with any way at each hole and the closing check left out.

mod programs;
mod sources;

use fastrand::Rng;
use synbit_runtime::program::Program;
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Error, ErrorKind, Evaluator, Limits};

use crate::call_graph::CallGraph;
use crate::fillings::{Fill, Fillings};
use crate::print;
use crate::readings::{Prepared, Reading};
use crate::sketch::{HoleKind, Sketch};
use crate::values::{constant, show};

/// Seeds beyond the default ones that have each found a fault.
const KNOWN_SEEDS: [u64; 5] = [107_009, 122_572, 130_688, 156_544, 176_880];
const EDITS: usize = 16;
const LIMITS: Limits = Limits { depth: 60, calls: 5000, waste: 2000, memory: 64 << 20, steps: 20_000 };

/// How many of the edits that changed the view were tried, and how many `put` accepted.
#[derive(Default)]
struct Tally {
    tried: usize,
    accepted: usize,
}

fn get<'a>(program: &'a Program<'a>, source: Value<'a>, arena: &'a Arena) -> Result<Value<'a>, Error> {
    Evaluator::new(program, &[], arena, LIMITS).get_lens(&[], source)
}

/// The limits here are tight, and say nothing about the laws.
fn is_limit(error: &Error) -> bool {
    error.kind() == ErrorKind::Limit
}

fn random_fillings<'a>(sketch: &Sketch<'_, 'a>, rng: &mut Rng) -> Fillings<'a> {
    let mut fillings = Fillings::default();
    let one_in = rng.choice([usize::MAX, 8, 2]).unwrap();
    // Waivers draw apart from the rest, so that `KNOWN_SEEDS` keep their meaning.
    let mut waivers = Rng::with_seed(rng.get_seed());
    for (index, hole) in (0..).zip(&sketch.holes) {
        let rng = if let HoleKind::Waiver = hole.kind { &mut waivers } else { &mut *rng };
        if let Some((way, _)) = rng.choice(&hole.ways).filter(|_| rng.usize(..one_in) == 0) {
            fillings = fillings.with(synbit_runtime::program::Hole(index), Fill::Way(*way));
        }
    }
    fillings
}

fn check(seed: u64, tally: &mut Tally) -> Result<(), String> {
    let (mut rng, arena) = (Rng::with_seed(seed), Arena::new());
    let task = programs::task(&mut rng);
    let graph = CallGraph::new(&task.functions);
    let prepared = Prepared::new(&task, Reading::Usual);
    let mut plain = Sketch::new(&task, &graph, &[], &arena);
    let mut sketch = Sketch::new(&prepared.task, &prepared.graph, &prepared.simplified, &arena);
    plain.add_lens();
    sketch.add_lens();
    let fillings = random_fillings(&sketch, &mut rng);
    let (as_written, lens) = (&*arena.alloc(plain.program()), fillings.applied(&sketch.program(), &arena));
    let (source_type, view_type) = (task.source_type, task.functions[0].body.ty);
    let text = |value, ty| {
        constant(value, ty, &task.types).map_or(show(value, ty, &task), |expr| print::term(&expr, &task, &[]))
    };

    for _ in 0..EDITS {
        let source = sources::value(source_type, None, &task.types, &mut rng, &arena);
        let context = || {
            format!(
                "seed {seed}\n{}\nsource: {}",
                print::program(&sketch, &fillings),
                text(source, source_type)
            )
        };
        let own = get(as_written, source, &arena);
        let agrees = match (own.clone(), get(lens, source, &arena)) {
            (Ok(own), Ok(view)) => own.equals(view),
            (Err(error), _) | (_, Err(error)) if is_limit(&error) => continue,
            (own, view) => own.is_err() && view.is_err(),
        };
        if !agrees {
            return Err(format!("simplification changed `get`: {}", context()));
        }
        let Ok(own) = own else { continue };

        let put = |view| Evaluator::new(lens, &[], &arena, LIMITS).put_lens(&[], source, view);
        let same = put(own).map(|same| same.equals(source));
        if same != Ok(true) && !same.as_ref().is_err_and(is_limit) {
            return Err(format!("an unchanged view does not give the source: {}\n{same:?}", context()));
        }

        let model = rng.bool().then_some(source);
        let other = sources::value(source_type, model, &task.types, &mut rng, &arena);
        let edited = sources::value(view_type, Some(own), &task.types, &mut rng, &arena);
        for view in
            get(as_written, other, &arena).into_iter().chain([edited]).filter(|view| !view.equals(own))
        {
            tally.tried += 1;
            let Ok(updated) = put(view) else { continue };
            tally.accepted += 1;
            let back = get(as_written, updated, &arena);
            if !back.as_ref().map_or_else(is_limit, |back| back.equals(view)) {
                return Err(format!(
                    "the view does not come back: {}\nview: {}\nupdated: {}\nits view: {:?}",
                    context(),
                    text(view, view_type),
                    text(updated, source_type),
                    back.map(|back| text(back, view_type)),
                ));
            }
        }
    }
    Ok(())
}

/// `SYNBIT_SEEDS=start..end` runs other seeds.
#[test]
fn generated_lenses_keep_both_laws_without_the_closing_check() {
    let seeds = std::env::var("SYNBIT_SEEDS").unwrap_or_else(|_| "0..2000".into());
    let (start, end) = seeds.split_once("..").unwrap();
    let mut tally = Tally::default();
    let seeds = start.parse().unwrap()..end.parse().unwrap();
    let mut faults: Vec<_> =
        seeds.chain(KNOWN_SEEDS).filter_map(|seed| check(seed, &mut tally).err()).collect();
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} faults; the shortest:\n\n{}",
        faults.len(),
        faults[..faults.len().min(8)].join("\n\n")
    );
    // A `put` that refused everything would keep the laws too.
    assert!(
        tally.accepted * 3 > tally.tried,
        "only {} of {} edits were accepted",
        tally.accepted,
        tally.tried
    );
}
