//! Readers of real formats, written as they would be without a lens in mind, and the text that each edit should give.

mod bytes;
mod gaps;
mod lines;
mod mixed;
mod nested;
mod projects;
mod records;
mod sections;
mod spellings;
mod tools;

use std::fmt::Debug;

use fastrand::Rng;
use synbit::Lens;

/// An edit of the view, and the source that it should give.
type Wanted<'w, L> = (&'w dyn Fn(&mut <L as Lens>::View), <L as Lens>::Source);

trait Text: Clone + PartialEq + Debug + AsRef<[u8]> + TryFrom<Vec<u8>> {}

impl Text for String {}
impl Text for Vec<u8> {}

fn check<L: Lens<Source: Text, View: PartialEq + Debug>>(
    lens: L,
    source: L::Source,
    edits: &[Wanted<'_, L>],
) {
    let mut faults = String::new();
    for (number, (edit, wanted)) in edits.iter().enumerate() {
        let mut updated = source.clone();
        let outcome = lens.update(&mut updated, edit).map(|()| updated);
        if outcome.as_ref() != Ok(wanted) {
            faults += &format!("\nedit {number}\n  wanted {wanted:?}\n  got {outcome:?}");
        }
    }
    assert!(faults.is_empty(), "{faults}");
    let samples: Vec<_> = edits.iter().map(|(_, wanted)| wanted).chain([&source]).collect();
    keeps_the_laws(&lens, &samples);
}

/// Puts the view of one damaged sample into another. `SYNBIT_MUTATIONS` says how often.
fn keeps_the_laws<L: Lens<Source: Text, View: PartialEq + Debug>>(lens: &L, samples: &[&L::Source]) {
    let rounds = std::env::var("SYNBIT_MUTATIONS").map_or(8, |own| own.parse().unwrap());
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        let [Ok(source), Ok(other)] = [(); 2].map(|()| L::Source::try_from(damaged(samples, &mut rng)))
        else {
            continue;
        };
        let (Ok(own), Ok(view)) = (lens.get(&source), lens.get(&other)) else { continue };
        assert_eq!(lens.put(&source, &own).as_ref(), Ok(&source));
        if let Ok(updated) = lens.put(&source, &view) {
            assert_eq!(lens.get(&updated), Ok(view), "{source:?}");
        }
    }
}

fn damaged(samples: &[&impl Text], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = samples[rng.usize(..samples.len())].as_ref().to_vec();
    for _ in 0..rng.usize(..4) {
        let [(from, to), (start, end)] = [(); 2].map(|()| {
            let start = rng.usize(..=bytes.len());
            (start, bytes.len().min(start + rng.usize(..12)))
        });
        let piece = if rng.u8(..4) == 0 { "é\r\n\"(".into() } else { bytes[from..to].to_vec() };
        bytes.splice(start..end, piece);
    }
    bytes
}

/// `text` with its only `old` replaced.
fn with(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old:?}");
    text.replace(old, new)
}

fn pair(key: &str, value: &str) -> (String, String) {
    (key.into(), value.into())
}
