//! A value that is switched on or off takes no list along that the view never showed.

use crate::{put, refusal, some, strings};

synbit::bx!(
    #[lens]
    fn open_tab(tabs: &[String], active: Option<usize>) -> Option<&String> {
        tabs.get(active?)
    }

    #[lens]
    fn only(names: &[String]) -> Option<&String> {
        match names {
            [only] => Some(only),
            _ => None,
        }
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Setting {
        Off,
        Number(u8),
        Word(String),
        Words(Vec<String>),
    }

    #[lens]
    fn word(setting: &Setting) -> Option<&String> {
        if let Setting::Word(word) = setting { Some(word) } else { None }
    }
);

#[test]
fn no_item_at_a_selected_index_clears_the_selection() {
    let tabs = || strings(["a", "b"]);
    assert_eq!(put(OpenTabLens::new(), (tabs(), Some(0)), None), (tabs(), None));
}

#[test]
fn a_list_that_a_pattern_passed_over_is_not_cut() {
    assert_eq!(put(OnlyLens::new(), vec![], some("x")), ["x"]);
    assert!(
        refusal(OnlyLens::new(), strings(["a", "b"]), some("x")).contains("would lose an item of `names`")
    );
}

#[test]
fn a_variant_gives_way_unless_it_holds_items() {
    for old in [Setting::Off, Setting::Number(3), Setting::Words(vec![])] {
        assert_eq!(put(WordLens::new(), old, some("x")), Setting::Word("x".into()));
    }
    assert!(refusal(WordLens::new(), Setting::Words(strings(["a"])), some("x")).contains("would lose"));
}
