//! What becomes of hidden data, on edits whose wanted results were written down first. The generated test of the
//! same guarantee is in `macros/compiler/src/tests/owners`.

mod applications;
mod examples;
mod indices;
mod loops;
mod moves;
mod owners;
mod selectors;
mod settings;
mod stubs;
mod switches;
mod text;
mod unseen_lists;
mod values;

use std::fmt::Debug;

use synbit::{ErrorKind, Lens};

/// `source` with the view `view`.
#[track_caller]
fn put<L: Lens>(lens: L, source: impl Into<L::Source>, view: L::View) -> L::Source {
    lens.put(&source.into(), &view).expect("the edit is accepted")
}

/// `source` after an edit of its view.
#[track_caller]
fn edited<L: Lens>(lens: L, source: impl Into<L::Source>, edit: impl FnOnce(&mut L::View)) -> L::Source {
    let mut source = source.into();
    lens.update(&mut source, edit).expect("the edit is accepted");
    source
}

/// Why the view is refused.
#[track_caller]
fn refusal<L: Lens<Source: Debug>>(lens: L, source: impl Into<L::Source>, view: L::View) -> String {
    let error = lens.put(&source.into(), &view).expect_err("the edit is refused");
    assert_eq!(error.kind(), ErrorKind::Refused, "{error}");
    error.to_string()
}

fn some(text: &str) -> Option<String> {
    Some(text.into())
}

fn strings<const N: usize>(texts: [&str; N]) -> Vec<String> {
    texts.map(String::from).into()
}

fn pairs<const N: usize>(pairs: [(&str, &str); N]) -> Vec<(String, String)> {
    pairs.map(|(key, value)| (key.into(), value.into())).into()
}
