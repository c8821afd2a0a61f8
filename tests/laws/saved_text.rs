//! Files come back as they were saved.

use crate::sample::Random;
use crate::support::{edited, refusal};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    pub struct Host {
        name: String,
        port: u16,
    }

    #[lens(key = name)]
    #[example(source = "", view = [Host { name: "a", port: 1 }], updated = "a: 1\n")]
    pub fn hosts(file: &str) -> Vec<Host> {
        let mut hosts = Vec::new();
        for line in file.trim_start_matches('\u{feff}').lines() {
            let code = line.split('#').next().unwrap_or("");
            if let Some((name, port)) = code.split_once(':')
                && let Ok(port) = port.trim().parse()
            {
                hosts.push(Host { name: name.trim().to_string(), port });
            }
        }
        hosts
    }

    #[example(source = "", view = [("a", 1)], updated = "a;unknown;1\n")]
    fn stock(file: &str) -> Vec<(String, u32)> {
        file.lines()
            .map(|line| {
                let columns: Vec<&str> = line.split(';').collect();
                (columns[0].to_string(), columns[2].parse().unwrap())
            })
            .collect()
    }
);

sample!(Host: name, port);

/// Lines with mixed endings, at times with a byte-order mark or without the last newline.
fn saved(random: &mut Random, lines: &[&str]) -> String {
    let body = random.list(|random| [random.pick(lines), random.pick(&["\n", "\r\n"])].concat()).concat();
    [random.pick(&["", "\u{feff}"]), &body, random.pick(&["", lines[0]])].concat()
}

const HOST_LINES: &[&str] = &["db: 5432", "", "# été: 1", "\t缓存 :007 # hot", "web:80", "broken: x", "  "];

laws! {
    hosts: HostsLens::new(), |s| hosts(s), reach(100), sources(|random| saved(random, HOST_LINES));
    stock: StockLens::new(), |s| stock(s), reach(100), sources(|random| saved(random, &["é;A1;07", "b;;2;x"]));
}

fn host(name: &str, port: u16) -> Host {
    Host { name: name.into(), port }
}

#[test]
fn an_edit_changes_its_own_bytes_and_no_others() {
    let mut random = Random::new();
    for _ in 0..200 {
        let before = saved(&mut random, HOST_LINES) + "\n";
        let after = random.pick(&["", "\n", "\r\n", " # näh\r\nz:01\n\n# end"]);
        let file = |port| format!("{before}  mail :  {port}{after}");
        let index = hosts(&before).len();
        assert_eq!(edited(HostsLens::new(), file(25), |view| view[index].port = 587), file(587));
    }
}

#[test]
fn a_new_line_takes_the_ending_of_the_file_and_the_layout_of_the_example() {
    let added = |file: &str| edited(HostsLens::new(), file.into(), |view| view.push(host("ü", 2)));
    assert_eq!(added("a:1\r\n"), "a:1\r\nü: 2\r\n");
    assert_eq!(added("# x\r\na:1"), "# x\r\na:1\r\nü: 2");
    assert_eq!(added("\u{feff}"), "\u{feff}ü: 2\n");
}

#[test]
fn the_byte_order_mark_stays_in_front() {
    let file = "\u{feff}a:1\nb:2\n";
    assert_eq!(edited(HostsLens::new(), file.into(), |view| view.reverse()), "\u{feff}b:2\na:1\n");
}

#[test]
fn a_comment_and_a_line_ending_move_with_their_line() {
    let file = "a:01 # one\r\n# rest\nb:2\n";
    assert_eq!(edited(HostsLens::new(), file.into(), |view| view.reverse()), "b:2\n# rest\na:01 # one\r\n");
}

#[test]
fn hidden_columns_stay_and_new_rows_take_the_example() {
    let updated = edited(StockLens::new(), "é;A1;07;x\n".into(), |view| view.insert(0, ("ü".into(), 3)));
    assert_eq!(updated, "ü;unknown;3\né;A1;07;x\n");
}

#[test]
fn a_name_cannot_smuggle_in_syntax() {
    for name in ["x\ny", "x#y", "x:y", " x"] {
        let message = refusal(HostsLens::new(), "a:1\n".into(), |view| view.push(host(name, 2)));
        assert!(message.starts_with("view[1]"), "{name:?}: {message}");
    }
}
