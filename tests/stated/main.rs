//! `#[on_new]` and `#[on_edit]`, on edits whose wanted results were written down first.

mod compiled;
mod preview;
mod records;
mod variants;

use synbit::Lens;

/// `source` after an edit of its view.
#[track_caller]
fn edited<L: Lens>(lens: L, source: impl Into<L::Source>, edit: impl FnOnce(&mut L::View)) -> L::Source {
    let mut source = source.into();
    lens.update(&mut source, edit).expect("the edit is accepted");
    source
}
