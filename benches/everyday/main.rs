//! Twenty everyday lenses, each on one small edit, beside the code that a person would write. An argument picks those
//! whose names contain it.

mod lists;
mod records;
mod texts;

use std::hint::black_box;
use std::time::Instant;

use synbit::Lens;

/// How many times slower than hand-written code each `get` and each `update` has been.
#[derive(Default)]
struct Mix {
    wanted: Option<String>,
    gets: Vec<f64>,
    updates: Vec<f64>,
}

impl Mix {
    /// `edit` has to change the view each time, and to undo that the next time.
    fn add<L: Lens<Source: Clone + PartialEq>>(
        &mut self,
        (name, lens): (&str, L),
        mut source: L::Source,
        get: impl Fn(&L::Source) -> L::View,
        edit: impl Fn(&mut L::View),
        set: impl Fn(&mut L::Source, &L::View),
    ) {
        if self.wanted.as_ref().is_some_and(|part| !name.contains(part)) {
            return;
        }
        let by_lens = |source: &mut L::Source| lens.update(source, &edit).expect("the edit is accepted");
        let by_hand = |source: &mut L::Source| {
            let mut view = get(source);
            edit(&mut view);
            set(source, &view);
        };
        let [mut own, mut expected] = [source.clone(), source.clone()];
        by_lens(&mut own);
        by_hand(&mut expected);
        assert!(own == expected && own != source, "{name}: the setter does something else than the lens");

        let mut time = |run: &dyn Fn(&mut L::Source)| seconds(&mut || run(black_box(&mut source)));
        let read = time(&|source| drop(black_box(lens.get(source))));
        let plain = time(&|source| drop(black_box(get(source))));
        let (written, set) = (time(&by_lens), time(&by_hand));
        let [read_micros, written_micros] = [read, written].map(|own| own * 1e6);
        let (read, written) = (read / plain, written / set);
        println!(
            "{name:14} get {read_micros:8.3} µs ×{read:<6.1} update {written_micros:8.3} µs ×{written:.1}"
        );
        self.gets.push(read);
        self.updates.push(written);
    }
}

/// The time of one call, in the fastest of nine batches of about 5 ms.
fn seconds(run: &mut dyn FnMut()) -> f64 {
    let mut each = |calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| run());
        start.elapsed().as_secs_f64() / f64::from(calls)
    };
    let calls = (0.005 / each(20).max(1e-9)) as u32 + 1;
    (0..9).map(|_| each(calls)).fold(f64::INFINITY, f64::min)
}

fn flip(text: &mut String) {
    match text.strip_suffix('!') {
        Some(rest) => text.truncate(rest.len()),
        None => text.push('!'),
    }
}

fn main() {
    let mut mix = Mix { wanted: std::env::args().skip(1).find(|own| own != "--bench"), ..Mix::default() };
    records::add_to(&mut mix);
    lists::add_to(&mut mix);
    texts::add_to(&mut mix);
    for (name, mut ratios) in [("get", mix.gets), ("update", mix.updates)] {
        ratios.sort_by(f64::total_cmp);
        let (Some(median), Some(worst)) = (ratios.get(ratios.len() / 2), ratios.last()) else { return };
        let mean = (ratios.iter().map(|own| own.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!("{name}: median ×{median:.1}, geometric mean ×{mean:.1}, worst ×{worst:.1}");
    }
}
