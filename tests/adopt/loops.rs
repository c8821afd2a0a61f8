//! `while`, `loop` and `&mut` parameters.

use std::fmt::Write;

use synbit::{ErrorKind, bx};

bx! {
    #[lens]
    fn names(rows: &[(String, u32)]) -> (Vec<String>, usize) {
        let (mut names, mut at) = (Vec::new(), 1);
        while at < rows.len() {
            names.push(rows[at].0.clone());
            at += 1;
        }
        (names, at)
    }

    #[lens]
    fn stacked(rows: &[(String, u32)]) -> Vec<String> {
        let (mut stack, mut names) = (rows.to_vec(), Vec::new());
        while let Some((name, _)) = stack.pop() {
            names.push(name);
        }
        names
    }

    #[lens]
    fn includes(command: &str) -> Vec<String> {
        let (mut words, mut folders) = (command.split(' '), Vec::new());
        while let Some(word) = words.next() {
            if word == "-I" && let Some(folder) = words.next() {
                folders.push(folder.to_string());
            }
        }
        folders
    }

    #[lens]
    fn evens(bytes: &[u8]) -> Vec<u8> {
        let (mut at, mut found) = (0, Vec::new());
        loop {
            if at >= bytes.len() {
                return found;
            }
            found.push(bytes[at]);
            at += 2;
        }
    }

    #[lens]
    fn stuck(next: &[usize]) -> usize {
        let mut at = 0;
        while at < next.len() {
            at = next[at];
        }
        at
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Node { label: String, weight: u32, inside: Vec<Node> }

    fn gather(node: &Node, labels: &mut Vec<String>) {
        labels.push(node.label.clone());
        for inner in &node.inside {
            gather(inner, labels);
        }
    }

    #[lens]
    fn labels(node: &Node) -> Vec<String> {
        let mut labels = Vec::new();
        gather(node, &mut labels);
        labels
    }

    struct Reader<'b> { rest: &'b [u8] }

    impl Reader<'_> {
        fn byte(&mut self) -> Option<u8> {
            let (first, rest) = self.rest.split_first()?;
            self.rest = rest;
            Some(*first)
        }
    }

    #[lens]
    fn header(bytes: &[u8]) -> Option<(u8, u8)> {
        let mut reader = Reader { rest: bytes };
        let kind = reader.byte()?;
        reader.byte()?;
        Some((kind, reader.byte()?))
    }

    fn line(out: &mut String, count: &mut u8, name: &str) {
        if name.is_empty() {
            return;
        }
        *count += 1;
        writeln!(out, "- {name}").unwrap();
    }

    #[lens]
    fn listing(pair: &(String, String)) -> (String, u8) {
        let (mut out, mut count) = (String::new(), 0);
        line(&mut out, &mut count, &pair.0);
        line(&mut out, &mut count, &pair.1);
        (out, count)
    }
}

fn rows(rows: &[(&str, u32)]) -> Vec<(String, u32)> {
    rows.iter().map(|(name, number)| (name.to_string(), *number)).collect()
}

#[test]
fn a_counting_loop_keeps_hidden_data_with_its_item() {
    let source = rows(&[("head", 0), ("a", 1), ("b", 2)]);
    assert_eq!(NamesLens::new().get(&vec![]), Ok(names(&[])));
    assert_eq!(
        NamesLens::new().put(&source, &(vec!["b".into(), "a".into()], 3)),
        Ok(rows(&[("head", 0), ("b", 2), ("a", 1)]))
    );
}

#[test]
fn so_does_one_that_empties_a_stack() {
    let source = rows(&[("a", 1), ("b", 2), ("c", 3)]);
    assert_eq!(
        StackedLens::new().put(&source, &vec!["a".into(), "c".into()]),
        Ok(rows(&[("c", 3), ("a", 1)]))
    );
}

#[test]
fn any_other_loop_runs_backwards_pass_by_pass() {
    let command = IncludesLens::new().put(&"cc -I a -O2 -I b x.c".into(), &vec!["a".into(), "lib".into()]);
    assert_eq!(command.unwrap(), "cc -I a -O2 -I lib x.c");
    assert_eq!(EvensLens::new().put(&vec![1, 2, 3], &vec![1, 9]), Ok(vec![1, 2, 9]));
}

#[test]
fn a_loop_that_never_ends_is_an_error() {
    assert_eq!(StuckLens::new().get(&vec![1, 5]), Ok(5));
    assert_eq!(StuckLens::new().get(&vec![1, 0]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_helper_may_add_to_a_list() {
    let node = |label: &str, weight, inside| Node { label: label.into(), weight, inside };
    let tree = node("a", 1, vec![node("b", 2, vec![]), node("c", 3, vec![])]);
    let view = vec!["a".into(), "b".into(), "see".into()];
    assert_eq!(
        LabelsLens::new().put(&tree, &view),
        Ok(node("a", 1, vec![node("b", 2, vec![]), node("see", 3, vec![])]))
    );
}

#[test]
fn a_helper_may_change_its_receiver_and_return_early() {
    assert_eq!(HeaderLens::new().get(&vec![1, 2]), Ok(None));
    assert_eq!(HeaderLens::new().put(&vec![1, 2, 3, 4], &Some((7, 8))), Ok(vec![7, 2, 8, 4]));
    let pair = ("tea".to_string(), String::new());
    assert_eq!(ListingLens::new().get(&pair), Ok(listing(&pair)));
    assert_eq!(ListingLens::new().put(&pair, &("- jam\n".into(), 1)), Ok(("jam".into(), String::new())));
}

bx! {
    #[lens]
    fn in_stock(rows: &[(String, u32)]) -> Vec<String> {
        let (mut names, mut at) = (Vec::new(), rows.len());
        while at > 0 {
            at -= 1;
            if rows[at].1 == 0 {
                continue;
            }
            names.push(rows[at].0.clone());
        }
        names
    }

    #[lens]
    fn escaped(bytes: &[u8]) -> Vec<u8> {
        let (mut rest, mut codes) = (bytes.iter(), Vec::new());
        while let Some(&byte) = rest.next() {
            if byte == 27 && let Some(&code) = rest.next() {
                codes.push(code);
            }
        }
        codes
    }

    #[lens]
    fn before_the_end(rows: &[(String, u32)]) -> Vec<String> {
        let (mut rest, mut names) = (rows.iter(), Vec::new());
        while let Some(row) = rest.next() {
            if row.1 == 0 {
                break;
            }
            names.push(row.0.clone());
        }
        names
    }
}

#[test]
fn a_loop_may_count_down_skip_and_stop() {
    let source = rows(&[("a", 1), ("b", 2), ("end", 0), ("c", 3)]);
    let view = vec!["c".into(), "a".into()];
    assert_eq!(InStockLens::new().put(&source, &view), Ok(rows(&[("a", 1), ("end", 0), ("c", 3)])));
    let view = vec!["b".into()];
    assert_eq!(BeforeTheEndLens::new().put(&source, &view), Ok(rows(&[("b", 2), ("end", 0), ("c", 3)])));
}

#[test]
fn a_loop_that_takes_items_by_hand_keeps_those_that_it_hides() {
    let put = |bytes: &[u8], view: &[u8]| EscapedLens::new().put(&bytes.into(), &view.into()).unwrap();
    assert_eq!(put(&[5, 27, 1, 6], &[1, 2]), [5, 27, 1, 6, 27, 2]);
    assert!(put(&[5, 27, 1, 6], &[]).ends_with(&[6]));
}
