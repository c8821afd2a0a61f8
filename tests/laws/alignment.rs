//! How hidden data follows its item, where new items go, and what examples can select instead.

use crate::support::{edited, put, refusal, strings};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Part {
        code: u8,
        name: String,
        cost: u8,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Label {
        code: u8,
        name: String,
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Kit {
        id: u8,
        supplier: String,
        parts: Vec<Part>,
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Leaflet {
        id: u8,
        labels: Vec<Label>,
    }

    fn labels(parts: &[Part]) -> Vec<Label> {
        parts.iter().map(|part| Label { code: part.code, name: part.name.clone() }).collect()
    }

    #[lens]
    fn by_likeness(parts: &[Part]) -> Vec<Label> {
        labels(parts)
    }

    #[lens(key = code)]
    fn by_code(parts: &[Part]) -> Vec<Label> {
        labels(parts)
    }

    #[example(
        source = [Part { code: 1, name: "a", cost: 5 }, Part { code: 2, name: "b", cost: 6 }],
        view = [Label { code: 1, name: "b" }, Label { code: 2, name: "c" }],
        updated = [Part { code: 1, name: "b", cost: 6 }, Part { code: 2, name: "c", cost: 0 }],
    )]
    #[example(
        source = [Part { code: 1, name: "a", cost: 5 }],
        view = [Label { code: 1, name: "b" }],
        updated = [Part { code: 1, name: "b", cost: 0 }],
    )]
    fn by_name(parts: &[Part]) -> Vec<Label> {
        labels(parts)
    }

    #[example(
        source = [Part { code: 1, name: "a", cost: 5 }, Part { code: 2, name: "b", cost: 6 }],
        view = [Label { code: 2, name: "b" }],
        updated = [Part { code: 2, name: "b", cost: 5 }],
    )]
    fn by_position(parts: &[Part]) -> Vec<Label> {
        labels(parts)
    }

    #[example(source = [], view = [Label { code: 4, name: "a" }], updated = [Part { code: 4, name: "a", cost: 4 }])]
    #[example(source = [], view = [Label { code: 7, name: "a" }], updated = [Part { code: 7, name: "a", cost: 7 }])]
    fn cost_from_view(parts: &[Part]) -> Vec<Label> {
        labels(parts)
    }

    #[lens]
    pub fn leaflets(kits: &[Kit]) -> Vec<Leaflet> {
        kits.iter().map(|kit| Leaflet { id: kit.id, labels: labels(&kit.parts) }).collect()
    }

    #[lens(key = code)]
    fn all_labels(kits: &[Kit]) -> Vec<Label> {
        kits.iter().flat_map(|kit| labels(&kit.parts)).collect()
    }

    #[lens]
    fn names(parts: &[Part]) -> Vec<String> {
        parts.iter().map(|part| part.name.clone()).collect()
    }

    fn credits(entries: &[i8]) -> Vec<i8> {
        entries.iter().copied().filter(|&entry| entry > 0).collect()
    }

    #[lens]
    fn before_next(entries: &[i8]) -> Vec<i8> {
        credits(entries)
    }

    #[example(source = [1, -1, 2, -2], view = [1, 5, 2, 6], updated = [1, 5, -1, 2, 6, -2])]
    fn after_previous(entries: &[i8]) -> Vec<i8> {
        credits(entries)
    }

    #[example(source = [1, -1, 2, -2], view = [1, 5, 2, 6], updated = [1, -1, 5, 2, 6, -2])]
    fn among_shown(entries: &[i8]) -> Vec<i8> {
        credits(entries)
    }

    #[example(source = [1, 2], view = [1], rejected)]
    fn append_only(entries: &[i8]) -> Vec<i8> {
        credits(entries)
    }

    #[example(source = [1], view = [1, 2], rejected)]
    fn no_additions(entries: &[i8]) -> Vec<i8> {
        credits(entries)
    }

    #[example(source = [("a", false), ("b", false)], view = ["b"], updated = [("a", true), ("b", false)])]
    fn inbox(mails: &[(String, bool)]) -> Vec<String> {
        mails.iter().filter(|(_, archived)| !archived).map(|(subject, _)| subject.clone()).collect()
    }

    #[example(source = [3, 1], view = [1, 2, 3], updated = [1, 2, 3])]
    fn stored_sorted(mut numbers: Vec<u8>) -> Vec<u8> {
        numbers.sort_unstable();
        numbers
    }

    #[example(source = ([1, 2, 3], [4]), view = [5, 6, 7], updated = ([5, 6], [7]))]
    fn back_keeps_length(front: &[u8], back: &[u8]) -> Vec<u8> {
        [front, back].concat()
    }

    #[example(source = (["a", "b"], 0), view = "b", updated = (["a", "b"], 1))]
    fn chosen(options: &[String], index: usize) -> String {
        options[index].clone()
    }

    #[example(source = ([("a", 1), ("b", 2)], "a"), view = Some(2), updated = ([("a", 1), ("b", 2)], "b"))]
    fn selected(themes: &[(String, u8)], current: &str) -> Option<u8> {
        themes.iter().find(|theme| theme.0 == current).map(|theme| theme.1)
    }
);

sample!(Part: code, name, cost);
sample!(Label: code, name);
sample!(Kit: id, supplier, parts);
sample!(Leaflet: id, labels);

laws! {
    by_likeness: ByLikenessLens::new(), |s| by_likeness(s), reach(100);
    by_code: ByCodeLens::new(), |s| by_code(s), reach(100);
    by_name: ByNameLens::new(), |s| by_name(s), reach(100);
    by_position: ByPositionLens::new(), |s| by_position(s), reach(100);
    leaflets: LeafletsLens::new(), |s| leaflets(s), reach(100);
    all_labels: AllLabelsLens::new(), |s| all_labels(s), reach(100);
    after_previous: AfterPreviousLens::new(), |s| after_previous(s), reach(100);
    among_shown: AmongShownLens::new(), |s| among_shown(s), reach(100);
    inbox: InboxLens::new(), |s| inbox(s), reach(100);
    stored_sorted: StoredSortedLens::new(), |s| stored_sorted(s.clone()), reach(100);
    back_keeps_length: BackKeepsLengthLens::new(), |(front, back)| back_keeps_length(front, back), reach(100);
}

fn part(code: u8, name: &str, cost: u8) -> Part {
    Part { code, name: name.into(), cost }
}

fn stock() -> Vec<Part> {
    vec![part(1, "bolt", 10), part(2, "nut", 20), part(3, "pin", 30)]
}

fn kit(id: u8, supplier: &str, parts: &[Part]) -> Kit {
    Kit { id, supplier: supplier.into(), parts: parts.into() }
}

/// The hidden costs that the items of `view` end up with.
fn costs(lens: impl synbit::Lens<Source = Vec<Part>, View = Vec<Label>>, view: &[(u8, &str)]) -> Vec<u8> {
    let view = view.iter().map(|&(code, name)| Label { code, name: name.into() }).collect();
    put(lens, stock(), view).iter().map(|part| part.cost).collect()
}

#[test]
fn without_a_key_equal_items_match_then_alike_ones_then_those_in_the_same_gap() {
    let lens = ByLikenessLens::new();
    assert_eq!(costs(lens, &[(3, "pin"), (1, "bolt")]), [30, 10]);
    assert_eq!(costs(lens, &[(3, "peg"), (9, "bolt")]), [30, 10]);
    assert_eq!(costs(lens, &[(1, "bolt"), (8, "cog"), (3, "pin"), (9, "rod")]), [10, 20, 30, 0]);
}

#[test]
fn of_equal_items_the_one_still_in_its_place_wins() {
    let twins = vec![part(1, "a", 10), part(2, "a", 20)];
    assert_eq!(put(NamesLens::new(), twins, strings(["b", "a"])), [part(1, "b", 10), part(2, "a", 20)]);
}

#[test]
fn a_new_key_is_a_new_item() {
    assert_eq!(costs(ByCodeLens::new(), &[(9, "bolt"), (3, "nut")]), [0, 30]);
}

#[test]
fn examples_select_a_key_or_the_position() {
    assert_eq!(costs(ByNameLens::new(), &[(1, "pin"), (2, "cog")]), [30, 0]);
    assert_eq!(costs(ByPositionLens::new(), &[(3, "pin"), (1, "bolt")]), [10, 20]);
}

#[test]
fn examples_fill_a_hidden_field_from_the_view() {
    assert_eq!(
        costs(CostFromViewLens::new(), &[(1, "bolt"), (2, "nut"), (3, "pin"), (9, "cog")]),
        [10, 20, 30, 9]
    );
}

#[test]
fn items_match_at_every_depth() {
    let kits = vec![kit(1, "acme", &[]), kit(2, "zenith", &stock())];
    let updated = edited(LeafletsLens::new(), kits, |view| {
        view[1].labels.drain(..2);
        view[0].id = 7;
        view.reverse();
    });
    assert_eq!(updated, [kit(2, "zenith", &stock()[2..]), kit(7, "", &[])]);
}

#[test]
fn a_key_works_across_flat_map() {
    let kits = vec![kit(1, "acme", &stock()[..1]), kit(2, "zenith", &stock()[1..])];
    let updated = edited(AllLabelsLens::new(), kits, |view| {
        view.swap(0, 2);
        view[0].name = "peg".into();
    });
    let second = [part(2, "nut", 20), part(1, "bolt", 10)];
    assert_eq!(updated, [kit(1, "acme", &[part(3, "peg", 30)]), kit(2, "zenith", &second)]);
}

#[test]
fn survivors_fill_the_surviving_places_in_view_order() {
    assert_eq!(put(BeforeNextLens::new(), vec![1, -1, 2, -2, 3], vec![3, 1]), [3, -1, -2, 1]);
}

#[test]
fn examples_select_where_new_items_go() {
    let (source, view) = (vec![-1, 3, -2], vec![7, 3, 8]);
    assert_eq!(put(BeforeNextLens::new(), source.clone(), view.clone()), [-1, 7, 3, -2, 8]);
    assert_eq!(put(AfterPreviousLens::new(), source.clone(), view.clone()), [7, -1, 3, 8, -2]);
    assert_eq!(put(AmongShownLens::new(), source, view), [-1, 7, 3, 8, -2]);
    assert_eq!(put(StoredSortedLens::new(), vec![9, 4], vec![4, 5, 9]), [4, 5, 9]);
}

#[test]
fn rejected_examples_forbid_one_kind_of_edit() {
    assert_eq!(put(AppendOnlyLens::new(), vec![4], vec![5, 6]), [5, 6]);
    assert_eq!(put(NoAdditionsLens::new(), vec![4, 5], vec![5]), [5]);
    assert_eq!(
        refusal(AppendOnlyLens::new(), vec![4, 5, 6], Vec::clear),
        "view lacks an item, and this lens removes none"
    );
    assert_eq!(
        refusal(NoAdditionsLens::new(), vec![4, 5], |view| view.insert(1, 9)),
        "view[1] is new, and this lens adds no items"
    );
}

#[test]
fn an_example_turns_removal_into_hiding() {
    assert_eq!(put(InboxLens::new(), vec![("x".into(), false)], vec![]), [("x".into(), true)]);
}

#[test]
fn an_example_keeps_the_length_of_the_second_part() {
    assert_eq!(
        put(BackKeepsLengthLens::new(), (vec![1], vec![2, 3]), vec![6, 7, 8, 9]),
        (vec![6, 7], vec![8, 9])
    );
}

#[test]
fn an_example_turns_editing_into_selecting() {
    let options = strings(["x", "y", "z"]);
    assert_eq!(put(ChosenLens::new(), (options.clone(), 0), "z".into()), (options, 2));
    let themes = vec![("dark".into(), 1), ("light".into(), 9)];
    assert_eq!(put(SelectedLens::new(), (themes.clone(), "dark".into()), Some(9)), (themes, "light".into()));
}
