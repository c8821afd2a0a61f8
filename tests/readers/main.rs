//! Readers of real formats, written as they would be without a lens in mind, and the text that each edit should give.

mod bytes;
mod lines;
mod nested;
mod sections;
mod spellings;

use std::fmt::Debug;

use synbit::Lens;

/// An edit of the view, and the source that it should give.
type Wanted<'w, L> = (&'w dyn Fn(&mut <L as Lens>::View), <L as Lens>::Source);

fn check<L: Lens<Source: Clone + PartialEq + Debug>>(lens: L, source: L::Source, edits: &[Wanted<'_, L>]) {
    let mut faults = String::new();
    for (number, (edit, wanted)) in edits.iter().enumerate() {
        let mut updated = source.clone();
        let outcome = lens.update(&mut updated, edit).map(|()| updated);
        if outcome.as_ref() != Ok(wanted) {
            faults += &format!("\nedit {number}\n  wanted {wanted:?}\n  got {outcome:?}");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

/// `text` with its only `old` replaced.
fn with(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old:?}");
    text.replace(old, new)
}

fn pair(key: &str, value: &str) -> (String, String) {
    (key.into(), value.into())
}
