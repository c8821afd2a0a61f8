//! Edits at the origins of a text of 1 MB and of 10 MB, with the memory that each allocates.

use divan::{AllocProfiler, Bencher};
use synbit::bx;

#[global_allocator]
static ALLOCATOR: AllocProfiler = AllocProfiler::system();

const MEGABYTES: [usize; 2] = [1, 10];

#[derive(Clone, synbit::Data)]
struct Section {
    name: String,
    jobs: Vec<(bool, String)>,
}

bx!(
    #[lens(types(Section))]
    fn sections(text: &str) -> Vec<Section> {
        let mut all: Vec<Section> = Vec::new();
        for line in text.lines() {
            if let Some(name) = line.strip_prefix("## ") {
                all.push(Section { name: name.to_string(), jobs: Vec::new() });
            } else if let (Some(rest), Some(last)) = (line.strip_prefix("- ["), all.last_mut()) {
                last.jobs.push((rest.starts_with("x] "), rest[3..].to_string()));
            }
        }
        all
    }
);

fn run(bencher: Bencher<'_, '_>, megabytes: usize, edit: fn(&mut Vec<Section>)) {
    let section = |number| {
        format!(
            "## room {number}\nA note that the view hides.\n- [x] sweep the floor {number}\n- [ ] wash the windows\n\n"
        )
    };
    let text: String = (0..megabytes * 10_500).map(section).collect();
    let mut view = sections(&text);
    edit(&mut view);
    bencher.bench(|| SectionsLens::new().put(&text, &view).expect("the edit is accepted"));
}

macro_rules! edits {
    ($($name:ident: $edit:expr;)*) => {$(
        #[divan::bench(args = MEGABYTES, sample_count = 1)]
        fn $name(bencher: Bencher<'_, '_>, megabytes: usize) {
            run(bencher, megabytes, $edit);
        }
    )*};
}

edits! {
    one_name: |all| all[7].name = "hall".into();
    every_name: |all| all.iter_mut().for_each(|own| own.name.push('b'));
    one_box: |all| all[7].jobs[1].0 = true;
    every_box: |all| all.iter_mut().for_each(|own| own.jobs[1].0 = true);
    every_other_section_removed: |all| all.retain(|own| own.name.ends_with(['0', '2', '4', '6', '8']));
    all_sections_reversed: |all| all.reverse();
}

fn main() {
    divan::main();
}
