//! Times whole expansions: the paper's 21 tasks, their growth with the examples and with a `match`, and the rules
//! of `tests/taught`, which the defaults do not give. Last, it times a user's first build.
//!
//! It writes a crate with one module a task, builds it with each profile for macros, and reads `SYNBIT_LOG`.

mod document;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use document::{Edit, guide};

const RUNS: usize = 5;
const SMALL_TASKS: &str = "add append append_constant double length length_tail map_fst map_not map_replicate \
                           professors replicate reverse snoc lexer parser";
const QUERIES: [(&str, &str, &[Edit]); 6] = [
    ("q1", "contents", &[Edit::Retitle, Edit::Label, Edit::AddTitledSection]),
    ("q2", "figure_list", &[Edit::ResizeFigure, Edit::DropLastFigure]),
    ("q3", "totals", &[Edit::DropLastFigure, Edit::AddEmptySection]),
    ("q4", "top_sections", &[Edit::AddEmptySection]),
    ("q5", "section_list", &[Edit::Retitle, Edit::AddFigure, Edit::DropLastFigure]),
    ("q6", "summary", &[Edit::Retitle, Edit::AddFigure, Edit::AddTitledSection]),
];

type Outcome<T> = Result<T, Box<dyn Error>>;

/// A name, and the items of a `bx!` with one lens.
type Task = (String, String);

#[derive(Clone, Copy)]
struct Expansion {
    ms: f64,
    candidates: u64,
}

fn items(name: &str) -> Outcome<String> {
    Ok(fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("benches/synthesis/tasks/{name}.in")),
    )?)
}

fn query(&(name, function, edits): &(&str, &str, &[Edit]), scale: usize) -> Outcome<Task> {
    let (source, updated) = (guide(scale, &[]), guide(scale, edits));
    let example =
        format!("#[example(source = {source}, view = {function}(&{updated}), updated = {updated})]");
    let label = if scale == 1 { name.into() } else { format!("{name}, document x{scale}") };
    Ok((label, format!("{}\n{example}\n{}", items("node")?, items(name)?)))
}

/// A recursion with an arm for each of so many variants, whose hidden fields the example shows.
fn wide_match(arms: usize) -> Task {
    let each = |piece: &dyn Fn(usize) -> String| (0..arms).map(piece).collect::<String>();
    let variants = each(&|n| format!("V{n}(u32, u32),"));
    let (view, updated) = (each(&|n| format!("({n}, 7),")), each(&|n| format!("V{n}(7, {}),", 100 + n)));
    let cases =
        each(&|n| format!("[Item::V{n}(x, _), rest @ ..] => [vec![({n}, *x)], tagged(rest)].concat(),"));
    let items = format!(
        "pub enum Item {{ {variants} }}
         #[example(source = [], view = [{view}], updated = [{updated}])]
         pub fn tagged(items: &[Item]) -> Vec<(u8, u32)> {{ match items {{ [] => vec![], {cases} }} }}"
    );
    (format!("match of {arms} arms"), items)
}

/// The block of each module in `tests/taught`.
fn taught_rules() -> Outcome<Vec<Task>> {
    let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/taught"))?;
    let mut tasks = Vec::new();
    for file in files {
        let block = |module: &str| {
            let (name, rest) = module.split_once(" {\n    synbit::bx! {\n")?;
            Some((name.into(), rest.split_once("\n    }\n")?.0.into()))
        };
        tasks.extend(fs::read_to_string(file?.path())?.split("\nmod ").filter_map(block));
    }
    tasks.sort();
    Ok(tasks)
}

/// A user's crate, whose macros are built at this level.
fn scratch_crate(opt_level: u8) -> Outcome<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("synthesis-{opt_level}"));
    fs::create_dir_all(folder.join("src"))?;
    let manifest = format!(
        "[package]\nname = \"tasks\"\nedition = \"2024\"\n[workspace]\n[dependencies]\nsynbit.path = {:?}\n\
         [profile.dev]\nincremental = false\n[profile.dev.build-override]\nopt-level = {opt_level}\n",
        env!("CARGO_MANIFEST_DIR")
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;
    Ok(folder)
}

fn build(folder: &Path, tasks: &[Task]) -> Outcome<Vec<Expansion>> {
    let module = |(index, (_, items)): (usize, &Task)| {
        format!("pub mod task{index} {{ synbit::bx! {{ {items} }} }}\n")
    };
    // Written anew, so that Cargo expands it again.
    fs::write(folder.join("src/lib.rs"), tasks.iter().enumerate().map(module).collect::<String>())?;
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo
        .args(["build", "--target-dir", "target"])
        .current_dir(folder)
        .env("SYNBIT_LOG", "1")
        .output()?;
    let log = String::from_utf8(output.stderr)?;
    let expansions: Vec<_> = log.lines().filter_map(parse).collect();
    if output.status.success() && expansions.len() == tasks.len() { Ok(expansions) } else { Err(log.into()) }
}

/// The fastest of several expansions of each task.
fn expand(tasks: &[Task], opt_level: u8) -> Outcome<Vec<Expansion>> {
    let folder = scratch_crate(opt_level)?;
    let mut best = build(&folder, tasks)?;
    for _ in 1..RUNS {
        let faster = best.iter_mut().zip(build(&folder, tasks)?).filter(|(best, new)| new.ms < best.ms);
        faster.for_each(|(best, new)| *best = new);
    }
    Ok(best)
}

/// The seconds to build a crate with one lens from nothing, with the dependencies already downloaded.
fn cold_build(task: &Task) -> Outcome<f64> {
    let folder = scratch_crate(0)?;
    fs::remove_dir_all(folder.join("target"))?;
    let start = Instant::now();
    build(&folder, std::slice::from_ref(task))?;
    Ok(start.elapsed().as_secs_f64())
}

/// Reads `synbit: AddLens: 1.84 ms, 212 candidates`.
fn parse(line: &str) -> Option<Expansion> {
    let ["synbit:", _, ms, "ms,", candidates, _] = line.split(' ').collect::<Vec<_>>()[..] else {
        return None;
    };
    Some(Expansion { ms: ms.parse().ok()?, candidates: candidates.parse().ok()? })
}

fn main() -> Outcome<()> {
    let small = SMALL_TASKS.split_whitespace().map(|name| Ok((name.into(), items(name)?)));
    let mut tasks = small.chain(QUERIES.iter().map(|task| query(task, 1))).collect::<Outcome<Vec<_>>>()?;
    let from_the_paper = 0..tasks.len();
    tasks.extend(taught_rules()?);
    let taught = from_the_paper.end..tasks.len();
    tasks.extend([query(&QUERIES[0], 10)?, query(&QUERIES[5], 10)?, wide_match(4), wide_match(40)]);
    let (default, optimized) = (expand(&tasks, 0)?, expand(&tasks, 3)?);

    println!("{:20} {:>12} {:>14} {:>11}", "task", "default, ms", "optimized, ms", "candidates");
    for (index, (name, _)) in tasks.iter().enumerate() {
        let (Expansion { ms, candidates }, fast) = (default[index], optimized[index].ms);
        println!("{name:20} {ms:12.1} {fast:14.1} {candidates:11}");
        if let Some(group) = [&from_the_paper, &taught].into_iter().find(|group| group.end == index + 1) {
            let total =
                |expansions: &[Expansion]| expansions[group.clone()].iter().map(|one| one.ms).sum::<f64>();
            println!(
                "{:20} {:12.1} {:14.1}\n",
                format!("all {}", group.len()),
                total(&default),
                total(&optimized)
            );
        }
    }
    println!("\ncold build of a crate with one lens: {:.0} s", cold_build(&tasks[0])?);
    Ok(())
}
