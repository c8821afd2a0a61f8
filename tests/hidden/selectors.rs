//! Views that show what selects their other parts.

use std::collections::BTreeMap;

use synbit::Lens;

use crate::{put, refusal, some, strings};

synbit::bx!(
    #[lens]
    fn searched(notes: &[(String, u8)], query: &str) -> (String, Vec<String>) {
        let found = notes.iter().filter(|note| note.0.contains(query));
        (query.into(), found.map(|note| note.0.clone()).collect())
    }

    #[lens]
    fn paged(notes: &[(String, u8)], page: usize) -> (usize, Vec<String>) {
        (page, notes.iter().skip(page).take(1).map(|note| note.0.clone()).collect())
    }

    #[lens]
    fn tab(notes: &[(String, u8)], place: usize) -> (usize, String) {
        (place, notes[place].0.clone())
    }

    #[lens]
    fn found(notes: &[(String, u8)], mark: u8) -> (u8, Option<String>) {
        (mark, notes.iter().find(|note| note.1 == mark).map(|note| note.0.clone()))
    }

    #[lens]
    fn toggled(notes: &[(String, u8)], all: bool) -> (bool, Vec<String>) {
        let shown =
            if all { notes.to_vec() } else { notes.iter().filter(|note| note.1 == 1).cloned().collect() };
        (all, shown.into_iter().map(|note| note.0).collect())
    }

    #[lens]
    fn translated(texts: &BTreeMap<u8, String>, language: u8) -> (u8, Option<String>) {
        (language, texts.get(&language).cloned())
    }

    #[lens]
    fn side(left: &str, right: &str, is_left: bool) -> (bool, String) {
        (is_left, if is_left { left.into() } else { right.into() })
    }

    #[lens]
    fn span(start: u32, end: u32) -> (u32, u32) {
        (start, end - start)
    }

    #[lens]
    fn in_units(metres: u32, is_small: bool) -> (bool, u32) {
        (is_small, if is_small { metres * 100 } else { metres })
    }

    #[example(source = (["a", "b"], 0), view = (1, "a"), updated = (["a", "a"], 1))]
    fn copied_over(names: &[String], place: usize) -> (usize, String) {
        (place, names[place].clone())
    }
);

fn notes() -> Vec<(String, u8)> {
    vec![("ab".into(), 1), ("cd".into(), 2)]
}

#[test]
fn a_stale_part_is_not_written_over_what_a_new_selection_shows() {
    let texts = BTreeMap::from([(1, "ab".into()), (2, "cd".into())]);
    for message in [
        refusal(SearchedLens::new(), (notes(), "a".into()), (String::new(), strings(["ab"]))),
        refusal(SearchedLens::new(), (notes(), "a".into()), (String::new(), strings(["abc"]))),
        refusal(PagedLens::new(), (notes(), 0), (1, strings(["ab"]))),
        refusal(TabLens::new(), (notes(), 0), (1, "ab".into())),
        refusal(TabLens::new(), (notes(), 0), (1, "new".into())),
        refusal(FoundLens::new(), (notes(), 1), (2, some("ab"))),
        refusal(ToggledLens::new(), (notes(), false), (true, strings(["ab"]))),
        refusal(TranslatedLens::new(), (texts, 1), (2, some("ab"))),
        refusal(SideLens::new(), ("l".into(), "r".into(), true), (false, "l".into())),
    ] {
        assert!(message.starts_with("view.1 would lose"), "{message}");
    }
}

#[test]
fn apply_changes_the_selection_alone() {
    let mut source = (notes(), 0);
    assert_eq!(TabLens::new().apply(&mut source, &(1, "ab".into())), Ok((1, "cd".into())));
    assert_eq!(source, (notes(), 1));
}

#[test]
fn a_selection_comes_with_its_own_data() {
    assert_eq!(
        put(SearchedLens::new(), (notes(), "a".into()), ("c".into(), strings(["cd"]))),
        (notes(), "c".into())
    );
}

#[test]
fn arithmetic_selects_nothing() {
    assert_eq!(put(SpanLens::new(), (1, 4), (2, 3)), (2, 5));
    assert_eq!(put(InUnitsLens::new(), (200, false), (true, 200)), (2, true));
}

#[test]
fn an_example_can_ask_for_it() {
    assert_eq!(
        put(CopiedOverLens::new(), (strings(["x", "y"]), 1), (0, "y".into())),
        (strings(["y", "y"]), 0)
    );
    assert!(
        CopiedOverLens::HOBIT.ends_with("where hidden data: may be replaced by the edit that selects it\n")
    );
}
