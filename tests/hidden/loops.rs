//! Loops and folds that carry state.

use crate::{edited, pairs, put, refusal, some, strings};

synbit::bx!(
    #[lens]
    fn entries(text: &str) -> Vec<(String, String, String)> {
        let mut section = String::new();
        let mut all = Vec::new();
        for line in text.lines() {
            if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                section = name.to_string();
            } else if let Some((key, value)) = line.split_once('=') {
                all.push((section.clone(), key.to_string(), value.to_string()));
            }
        }
        all
    }

    #[lens]
    fn dependencies(manifest: &str) -> Vec<(String, String)> {
        let mut inside = false;
        let mut found = Vec::new();
        for line in manifest.lines() {
            if line.starts_with('[') {
                inside = line == "[dependencies]";
                continue;
            }
            if inside && let Some((name, version)) = line.split_once(" = ") {
                found.push((name.to_string(), version.to_string()));
            }
        }
        found
    }

    #[lens]
    fn code(page: &str) -> Vec<String> {
        let (mut is_fenced, mut lines) = (false, Vec::new());
        for line in page.lines() {
            if line.starts_with("```") {
                is_fenced = !is_fenced;
            } else if is_fenced {
                lines.push(line.to_string());
            }
        }
        lines
    }

    #[lens]
    fn headers(mail: &str) -> Option<Vec<(String, String)>> {
        let mut headers = Vec::new();
        for line in mail.lines() {
            let Some((name, value)) = line.split_once(": ") else { break };
            if name.is_empty() {
                return None;
            }
            headers.push((name.to_string(), value.to_string()));
        }
        Some(headers)
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Payment {
        id: u32,
        cents: i32,
        note: String,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Balance {
        id: u32,
        cents: i32,
    }

    #[lens]
    fn balances(payments: &[Payment]) -> Vec<Balance> {
        let add = |(mut rows, total): (Vec<Balance>, i32), payment: &Payment| {
            rows.push(Balance { id: payment.id, cents: total + payment.cents });
            (rows, total + payment.cents)
        };
        payments.iter().fold((Vec::new(), 0), add).0
    }

    #[lens]
    fn first_two(payments: &[Payment]) -> Vec<Balance> {
        let mut rows = Vec::new();
        for payment in payments {
            rows.push(Balance { id: payment.id, cents: payment.cents });
            if rows.len() == 2 {
                break;
            }
        }
        rows
    }

    #[lens]
    fn distinct(payments: &[Payment]) -> Vec<i32> {
        let (mut seen, mut amounts) = (Vec::new(), Vec::new());
        for payment in payments {
            if !seen.contains(&payment.id) {
                seen.push(payment.id);
                amounts.push(payment.cents);
            }
        }
        amounts
    }

    #[lens]
    fn numbered(months: &[Vec<Payment>]) -> Vec<(usize, Balance)> {
        let (mut number, mut rows) = (0, Vec::new());
        for month in months {
            for payment in month {
                number += 1;
                rows.push((number, Balance { id: payment.id, cents: payment.cents }));
            }
        }
        rows
    }

    #[lens]
    fn value(text: &str, #[fixed] section: &str, #[fixed] key: &str) -> Option<String> {
        let mut current = "";
        for line in text.lines() {
            if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                current = name;
            } else if let Some((name, value)) = line.split_once('=')
                && current == section
                && name == key
            {
                return Some(value.to_string());
            }
        }
        None
    }

    #[lens]
    fn fenced(page: &str) -> String {
        let (mut is_inside, mut text) = (false, String::new());
        for line in page.lines() {
            if line == "---" {
                is_inside = !is_inside;
            } else if is_inside {
                text.push_str(line);
                text.push('\n');
            }
        }
        text
    }

    #[lens]
    fn latest_first(payments: &[Payment]) -> Vec<i32> {
        let mut amounts = Vec::new();
        for payment in payments {
            amounts.insert(0, payment.cents);
        }
        amounts
    }

    #[lens]
    fn paragraphs(text: &str) -> Vec<Vec<String>> {
        let (mut all, mut current) = (Vec::new(), Vec::new());
        for line in text.lines() {
            if line.is_empty() {
                all.push(current);
                current = Vec::new();
            } else {
                current.push(line.to_string());
            }
        }
        all
    }
);

const FILE: &str = "[a]\nx=1\n; why\n\n[b]\ny=2\n";

fn entry(section: &str, key: &str, value: &str) -> (String, String, String) {
    (section.into(), key.into(), value.into())
}

fn payment(id: u32, cents: i32) -> Payment {
    Payment { id, cents, note: format!("note {id}") }
}

#[test]
fn an_entry_goes_to_the_section_that_it_names() {
    let add = |at, new| edited(EntriesLens::new(), FILE, |all| all.insert(at, new));
    assert_eq!(add(1, entry("a", "z", "3")), "[a]\nx=1\nz=3\n; why\n\n[b]\ny=2\n");
    assert_eq!(add(1, entry("b", "z", "3")), "[a]\nx=1\n; why\n\n[b]\nz=3\ny=2\n");
    assert_eq!(add(1, entry("c", "z", "3")), "[a]\nx=1\n; why\n\n[c]\nz=3\n[b]\ny=2\n");
    assert_eq!(add(2, entry("c", "z", "3")), "[a]\nx=1\n; why\n\n[b]\ny=2\n[c]\nz=3\n");
}

#[test]
fn a_section_is_renamed_at_its_header() {
    assert_eq!(edited(EntriesLens::new(), FILE, |all| all[0].0 = "c".into()), FILE.replace("[a]", "[c]"));
}

#[test]
fn a_flag_keeps_new_lines_inside_its_stretch() {
    let manifest = "[dependencies]\n\n[features]\na = []\n";
    assert_eq!(
        put(DependenciesLens::new(), manifest, pairs([("b", "1")])),
        "[dependencies]\nb = 1\n\n[features]\na = []\n"
    );
    assert_eq!(
        put(DependenciesLens::new(), "[features]\n", pairs([("b", "1")])),
        "[features]\n[dependencies]\nb = 1\n"
    );
    assert_eq!(put(CodeLens::new(), "a\n```\nb\n```\nc\n", strings(["b", "d"])), "a\n```\nb\nd\n```\nc\n");
    assert_eq!(put(CodeLens::new(), "a\n```\nb\n```\nc\n", vec![]), "a\n```\n```\nc\n");
}

#[test]
fn what_follows_a_break_stays() {
    let view = Some(pairs([("To", "b"), ("Cc", "c")]));
    assert_eq!(put(HeadersLens::new(), "From: a\nTo: b\n\nPS: hi\n", view), "To: b\nCc: c\n\nPS: hi\n");
}

#[test]
fn each_item_meets_the_state_that_the_edit_leaves() {
    let payments = [payment(1, 5), payment(2, 7), payment(3, 1)];
    let updated = edited(BalancesLens::new(), payments, |rows| {
        rows.remove(0);
    });
    assert_eq!(updated, [payment(2, 12), payment(3, 1)]);
}

#[test]
fn a_hidden_item_comes_into_view_only_if_the_view_has_it() {
    let payments = [payment(1, 5), payment(2, 7), payment(3, 1)];
    let row = |id, cents| Balance { id, cents };
    assert_eq!(put(FirstTwoLens::new(), payments.clone(), vec![row(2, 7), row(3, 1)]), payments[1..]);
    refusal(FirstTwoLens::new(), payments, vec![row(2, 7)]);

    let twice = [payment(1, 5), payment(1, 6), payment(2, 7)];
    assert_eq!(put(DistinctLens::new(), twice.clone(), vec![5]), twice[..2]);
    refusal(DistinctLens::new(), twice, vec![7]);
}

#[test]
fn state_runs_through_nested_loops() {
    let months = [vec![payment(1, 5), payment(2, 7)], vec![payment(3, 1)]];
    let view = vec![(1, Balance { id: 2, cents: 7 }), (2, Balance { id: 3, cents: 4 })];
    assert_eq!(put(NumberedLens::new(), months, view), [vec![payment(2, 7)], vec![payment(3, 4)]]);
}

#[test]
fn state_that_collects_items_runs_backwards() {
    assert_eq!(
        edited(ParagraphsLens::new(), "a\nb\n\nc\n\nrest\n", |all| all[0][1] = "x".into()),
        "a\nx\n\nc\n\nrest\n"
    );
}

#[test]
fn a_search_with_state_edits_adds_and_removes_in_its_section() {
    let set = |section: &str, key: &str, value| put(ValueLens::new(section.into(), key.into()), FILE, value);
    assert_eq!(set("b", "y", some("3")), FILE.replace("y=2", "y=3"));
    assert_eq!(set("a", "y", some("3")), "[a]\nx=1\n; why\ny=3\n\n[b]\ny=2\n");
    assert_eq!(set("c", "y", some("3")), format!("{FILE}[c]\ny=3\n"));
    assert_eq!(set("a", "x", None), FILE.replace("x=1\n", ""));
}

#[test]
fn a_loop_that_builds_a_text_leaves_the_other_lines() {
    let page = "a\n---\nb\ne\n---\nc\n";
    assert_eq!(put(FencedLens::new(), page, "e\nf\n".into()), "a\n---\ne\nf\n---\nc\n");
}

#[test]
fn a_list_that_grows_at_its_front_is_aligned_too() {
    let payments = [payment(1, 5), payment(2, 7), payment(3, 1)];
    assert_eq!(put(LatestFirstLens::new(), payments.clone(), vec![1, 7]), payments[1..]);
}
