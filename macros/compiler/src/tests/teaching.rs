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
        false => Ok(texts(tokens).into_iter().find(|text| text.contains("leave open"))),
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
        let is_refused = |texts: Vec<String>| texts.iter().any(|text| text.starts_with("no candidate"));
        accepted.extend((!outcome(&format!("{examples} {lens}")).is_err_and(is_refused)).then_some(examples));
    }
    assert!(accepted.is_empty(), "{accepted:#?}");
}
