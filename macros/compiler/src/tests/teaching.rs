//! What the search makes of examples that settle too little, or follow no rule.

use proc_macro2::{TokenStream, TokenTree};

use super::expand;

/// The errors and warnings for a block, among its other texts.
fn texts(tokens: TokenStream) -> Vec<String> {
    let of_tree = |tree| match tree {
        TokenTree::Group(group) => texts(group.stream()),
        tree => syn::parse2(tree.into()).iter().map(syn::LitStr::value).collect(),
    };
    tokens.into_iter().flat_map(of_tree).collect()
}

/// The question about the lens in `code`, or else why there is no lens.
fn outcome(code: &str) -> Result<Option<String>, Vec<String>> {
    let tokens = expand(code.parse().unwrap());
    match tokens.to_string().contains("compile_error") {
        true => Err(texts(tokens)),
        false => Ok(texts(tokens).into_iter().find(|text| text.starts_with("the examples "))),
    }
}

#[test]
fn either_line_of_a_question_can_be_pasted() {
    let cases = [
        ("", "#[example(source = [], view = [1], updated = [(1, 1)])]
          fn f(rows: &[(u32, u32)]) -> Vec<u32> { rows.iter().map(|row| row.0).collect() }"),
        ("enum Kind { Plain, Sized { width: f64 }, Named(char) } struct Item { n: i8, copy: i8, kind: Kind }",
         "#[example(source = [Item { n: 5, copy: 0, kind: Kind::Sized { width: 1.0 } }, Item { n: 6, copy: 0, kind: Kind::Named('\\n') }], view = [5, 6, 1],
            updated = [Item { n: 5, copy: 0, kind: Kind::Sized { width: 1.0 } }, Item { n: 6, copy: 0, kind: Kind::Named('\\n') }, Item { n: 1, copy: 1, kind: Kind::Plain }])]
          fn f(items: &[Item]) -> Vec<i8> { items.iter().map(|item| item.n).collect() }"),
        ("", r#"#[example(least = 0, source = [], view = ["a \"b\"!"], updated = [("a \"b\"!", true)])]
          #[example(least = 0, source = [], view = ["go!", "x", "yes"], updated = [("go!", true), ("x", false), ("yes", false)])]
          fn f(rows: &[(String, bool)], #[fixed] least: usize) -> Vec<String> {
              rows.iter().filter(|row| row.0.len() >= least).map(|row| row.0.clone()).collect()
          }"#),
        ("use std::collections::{BTreeMap, BTreeSet};",
         r#"#[example(source = ([], [7]), view = [("a", 1)], updated = ([("a", (1, 1))], [7]))]
          fn f(map: &BTreeMap<String, (u8, u8)>, _seen: &BTreeSet<u8>) -> Vec<(String, u8)> {
              map.iter().map(|(key, value)| (key.clone(), value.0)).collect()
          }"#),
    ];
    for (types, lens) in cases {
        let question =
            outcome(&format!("{types} {lens}")).unwrap().unwrap_or_else(|| panic!("no question: {lens}"));
        let lines: Vec<_> = question.lines().filter(|line| line.starts_with("#[example(")).collect();
        assert!(lines.len() == 2 && lines[0] != lines[1], "{question:?}");
        for line in lines {
            let next = outcome(&format!("{types} {line} {lens}"))
                .unwrap_or_else(|problems| panic!("{line}: {problems:?}"));
            assert!(next.is_none_or(|next| next.lines().next() != question.lines().next()), "{line}");
        }
    }
}

#[test]
fn noise_is_not_taken_for_a_rule() {
    const ROUNDS: usize = 40;
    let mut random = fastrand::Rng::with_seed(16);
    let mut accepted = Vec::new();
    for round in 0..ROUNDS {
        let example = |_| {
            let [a, b, c, d, e] = [(); 5].map(|()| random.u32(2..100));
            match round % 2 {
                0 => format!("#[example(source = [], view = [({a}, {b})], updated = [({a}, {b}, {c})])]"),
                _ => format!(
                    "#[example(source = [({a}, {b}, {c})], view = [({a}, {d})], updated = [({a}, {d}, {e})])]"
                ),
            }
        };
        let examples: String = (0..3).map(example).collect();
        let lens = "fn f(rows: &[(u32, u32, u32)]) -> Vec<(u32, u32)> { rows.iter().map(|row| (row.0, row.1)).collect() }";
        let is_refused = |texts: Vec<String>| {
            texts
                .iter()
                .any(|text| text.starts_with("no candidate") || text.starts_with("the other examples agree"))
        };
        accepted.extend((!outcome(&format!("{examples} {lens}")).is_err_and(is_refused)).then_some(examples));
    }
    assert!(accepted.is_empty(), "{accepted:#?}");
}

#[test]
fn an_unsettled_rule_says_what_it_lacks_and_its_attribute_settles_it() {
    let cases = [
        ("struct Form { text: String, dirty: bool }",
         r#"#[example(source = Form { text: "a", dirty: false }, updated = Form { text: "b", dirty: true })]
          fn f(form: &Form) -> String { form.text.clone() }"#,
         "only one example shows how `dirty` is set"),
        ("struct Page { title: String, body: String, edits: u32 }",
         r#"#[example(source = Page { title: "a", body: "x", edits: 41 }, updated = Page { title: "b", edits: 42, ..source })]
          #[example(source = Page { title: "c", body: "y", edits: 7 }, updated = Page { title: "d", edits: 8, ..source })]
          fn f(page: &Page) -> (String, String) { (page.title.clone(), page.body.clone()) }"#,
         "no example edits only `view.1`"),
        ("enum Tier { Basic, Silver, Gold } struct Member { points: u32, tier: Tier }",
         "#[example(source = Member { points: 120, tier: Tier::Basic }, updated = Member { points: 1350, tier: Tier::Silver })]
          #[example(source = Member { points: 2400, tier: Tier::Silver }, updated = Member { points: 7100, tier: Tier::Gold })]
          #[example(source = Member { points: 5600, tier: Tier::Gold }, updated = Member { points: 480, tier: Tier::Basic })]
          fn f(member: &Member) -> u32 { member.points }",
         "`tier` rests on its old value alone"),
    ];
    for (types, lens, lack) in cases {
        let warning = outcome(&format!("{types} {lens}")).unwrap().unwrap_or_else(|| panic!("quiet: {lens}"));
        assert!(warning.contains(lack), "{warning}");
        let attributes: String = warning.lines().filter(|line| line.starts_with("#[on_")).collect();
        assert_eq!(outcome(&format!("{types} {attributes} {lens}")), Ok(None), "{attributes}");
    }
}

#[test]
fn a_settled_rule_and_a_constant_for_a_new_item_are_quiet() {
    for code in [
        r#"#[example(source = ("a", 41), updated = ("b", 42))] #[example(source = ("c", 7), updated = ("d", 8))]
           fn f(page: &(String, u32)) -> String { page.0.clone() }"#,
        r#"#[example(source = [], updated = [("a", true)])]
           fn f(rows: &[(String, bool)]) -> Vec<String> { rows.iter().map(|row| row.0.clone()).collect() }"#,
    ] {
        assert_eq!(outcome(code), Ok(None), "{code}");
    }
}

#[test]
fn the_example_that_disagrees_with_the_others_is_blamed() {
    let example = |count, total| format!("#[example(source = [], updated = [({count}, {total})])]");
    let examples = [example(13, 39), example(20, 61), example(7, 21), example(105, 315)].concat();
    let lens = "fn f(rows: &[(u32, u32)]) -> Vec<u32> { rows.iter().map(|row| row.0).collect() }";
    let problems = outcome(&format!("{examples} {lens}")).unwrap_err();
    let is_about_the_slip = |text: &String| text.contains("there it is `60`, and in the example `61`");
    assert!(problems.iter().any(is_about_the_slip), "{problems:?}");
}
