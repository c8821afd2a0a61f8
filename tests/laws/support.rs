//! The check of the laws, and shorthands for exact results.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use synbit::__private::runtime::value::Shortcut;
use synbit::{ErrorKind, Lens};

use crate::sample::{Random, Sample};

const ROUNDS: usize = 300;

/// One test a line: `name: lens, plain function, reach(percent)`, then any other settings of [`Laws`].
macro_rules! laws {
    ($($name:ident: $lens:expr, $plain:expr $(, $setting:ident($value:expr))+;)*) => {
        mod laws {
            use super::*;
            $(#[test]
            fn $name() {
                // Brings back the function that this test's own name hides.
                #[allow(unused_imports)]
                use super::$name;
                $crate::support::Laws::new($lens, $plain)$(.$setting($value))+.check();
            })*
        }
    };
}

pub struct Laws<L: Lens> {
    lens: L,
    plain: fn(&L::Source) -> L::View,
    source: fn(&mut Random) -> L::Source,
    random: Random,
    reach: usize,
}

impl<L: Lens<Source: Sample, View: Sample>> Laws<L> {
    pub fn new(lens: L, plain: fn(&L::Source) -> L::View) -> Self {
        Self { lens, plain, source: Random::any, random: Random::new(), reach: 100 }
    }

    /// How often `put(a, get(b))` has to succeed. Under 100, it records a known gap of that lens.
    pub fn reach(self, percent: usize) -> Self {
        Self { reach: percent, ..self }
    }

    /// Makes every random string of these pieces.
    pub fn text(mut self, pieces: &'static [&'static str]) -> Self {
        self.random.pieces = pieces;
        self
    }

    pub fn sources(self, source: fn(&mut Random) -> L::Source) -> Self {
        Self { source, ..self }
    }

    pub fn check(mut self) {
        let (mut pairs, mut refusals) = (0, Vec::new());
        for _ in 0..ROUNDS {
            let [source, other] = [(); 2].map(|()| (self.source)(&mut self.random));
            let (Some(mut own), Some(foreign)) = (self.checked_get(&source), self.checked_get(&other)) else {
                continue;
            };
            assert_eq!(self.lens.put(&source, &own).as_ref(), Ok(&source), "put of the unchanged {own:?}");
            pairs += 1;
            refusals.extend(self.refusal(&source, &foreign));
            own.edit(&mut self.random);
            let arbitrary = self.random.any();
            // No source may have these views, so `put` is free to refuse them.
            self.refusal(&source, &own);
            self.refusal(&source, &arbitrary);
        }
        assert!(pairs >= ROUNDS / 10, "the function panics on nearly every source");
        let reach = 100 * (pairs - refusals.len()) / pairs;
        let shortest = refusals.iter().min_by_key(|refusal| refusal.len()).map_or("", String::as_str);
        assert!(reach >= self.reach, "a reach of {reach}% is under {}%: {shortest}", self.reach);
    }

    fn oracle(&self, source: &L::Source) -> Option<L::View> {
        catch_unwind(AssertUnwindSafe(|| (self.plain)(source))).ok()
    }

    fn checked_get(&self, source: &L::Source) -> Option<L::View> {
        let got = self.lens.get(source).map_err(|error| error.kind());
        // A panic of the plain function, which would end a program that aborts, gives another error than the evaluator.
        let [fast, general] = [true, false].map(|is_on| Shortcut::forcing(is_on, || self.lens.get(source)));
        assert_eq!(fast, general);
        // An optimized function wraps around where a lens reports the overflow.
        if cfg!(debug_assertions) || got.is_ok() {
            assert_eq!(got, self.oracle(source).ok_or(ErrorKind::Panicked), "get({source:?})");
        }
        got.ok()
    }

    /// `updated` is what `put` gives, if anything.
    fn check_apply(&self, source: &L::Source, view: &L::View, updated: Option<&L::Source>) {
        let (mut applied, call) = (source.clone(), || format!("apply({source:?}, {view:?})"));
        let Ok(shown) = self.lens.apply(&mut applied, view) else {
            return assert!(
                updated.is_none() && applied == *source,
                "{} failed, and left {applied:?}",
                call()
            );
        };
        assert!(updated.is_none_or(|updated| *updated == applied), "{} is not `put`", call());
        assert_eq!(self.oracle(&applied).as_ref(), Some(&shown), "{} stored {applied:?}", call());
        let mut again = applied.clone();
        assert_eq!((self.lens.apply(&mut again, &shown), again), (Ok(shown), applied), "after {}", call());
    }

    /// Checks the result of `put` if there is one. It takes no shortcut, and `update` takes them all.
    fn refusal(&self, source: &L::Source, view: &L::View) -> Option<String> {
        let call = || format!("put({source:?}, {view:?})");
        let (updated, mut in_place) =
            (Shortcut::forcing(false, || self.lens.put(source, view)), source.clone());
        let outcome = Shortcut::forcing(true, || self.lens.update(&mut in_place, |old| *old = view.clone()));
        assert_eq!(outcome.err().as_ref(), updated.as_ref().err(), "update and {}", call());
        assert_eq!(&in_place, updated.as_ref().unwrap_or(source), "update and {}", call());
        self.check_apply(source, view, updated.as_ref().ok());
        match updated {
            Ok(updated) => {
                assert_eq!(self.oracle(&updated).as_ref(), Some(view), "{} gave {updated:?}", call());
                None
            }
            Err(error) => Some(format!("{}: {error}", call())),
        }
    }
}

/// `source` after an edit of its view.
#[track_caller]
pub fn edited<L: Lens>(lens: L, mut source: L::Source, edit: impl FnOnce(&mut L::View)) -> L::Source {
    lens.update(&mut source, edit).expect("the edit is accepted");
    source
}

/// `source` with the view `view`.
#[track_caller]
pub fn put<L: Lens>(lens: L, source: L::Source, view: L::View) -> L::Source {
    edited(lens, source, |old| *old = view)
}

/// `source` after `apply` of an edit that `put` refuses.
#[track_caller]
pub fn applied<L: Lens>(lens: L, mut source: L::Source, edit: impl FnOnce(&mut L::View)) -> L::Source {
    let mut view = lens.get(&source).expect("the source has a view");
    edit(&mut view);
    assert!(lens.put(&source, &view).is_err(), "`put` accepts the edit");
    lens.apply(&mut source, &view).expect("the edit is accepted");
    source
}

/// Why `apply` refuses an edit.
#[track_caller]
pub fn declined<L: Lens<Source: Debug>>(
    lens: L,
    mut source: L::Source,
    edit: impl FnOnce(&mut L::View),
) -> String {
    let mut view = lens.get(&source).expect("the source has a view");
    edit(&mut view);
    let error = lens.apply(&mut source, &view).err();
    error.unwrap_or_else(|| panic!("the edit was accepted, and gave {source:?}")).to_string()
}

/// Why an edit is refused.
#[track_caller]
pub fn refusal<L: Lens<Source: Debug>>(
    lens: L,
    mut source: L::Source,
    edit: impl FnOnce(&mut L::View),
) -> String {
    match lens.update(&mut source, edit) {
        Ok(()) => panic!("the edit was accepted, and gave {source:?}"),
        Err(error) => error.to_string(),
    }
}

pub fn strings<const N: usize>(texts: [&str; N]) -> Vec<String> {
    texts.map(String::from).into()
}

/// A map or a list of pairs whose keys are texts.
pub fn keyed<C: FromIterator<(String, V)>, V>(
    entries: impl IntoIterator<Item = (&'static str, impl Into<V>)>,
) -> C {
    entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect()
}
