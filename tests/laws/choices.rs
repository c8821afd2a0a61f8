//! The ways back of single methods that an example selects in place of the default.

use crate::support::{put, strings};

synbit::bx!(
    #[example(source = [1, -1, 2], view = [2], updated = [2, -1])]
    fn compacted(entries: &[i8]) -> Vec<i8> {
        entries.iter().copied().filter(|entry| entry.is_positive()).collect()
    }

    #[example(source = [("a", 1)], view = ["b"], updated = [("b", 0)])]
    fn checked_files(files: &[(String, u8)]) -> Vec<String> {
        files.iter().map(|(path, _checksum)| path.clone()).collect()
    }

    #[example(source = [(2, 5)], view = Some(7), updated = [(1, 7), (2, 5)])]
    fn innermost(scopes: &[(u8, u8)]) -> Option<u8> {
        scopes.iter().find_map(|&(name, value)| (name == 1).then_some(value))
    }

    #[example(source = [3, 1], view = [1, 2, 3], updated = [2, 3, 1])]
    fn newest_stored_first(mut numbers: Vec<u8>) -> Vec<u8> {
        numbers.sort();
        numbers
    }

    #[example(source = [1, 2], view = Some(3), updated = [1, 2, 3])]
    fn current(history: &[u8]) -> Option<u8> {
        history.last().copied()
    }

    #[example(source = [1, 2, 3], view = Some(3), updated = [3, 1, 2])]
    fn most_recent(used: &[u8]) -> Option<u8> {
        used.first().copied()
    }

    #[example(source = [1], view = None, rejected)]
    fn leader(team: &[u8]) -> Option<u8> {
        team.first().copied()
    }

    #[example(source = [1, 2, 3], view = 1, updated = [3])]
    fn backlog(queue: &[u8]) -> usize {
        queue.len()
    }

    #[example(source = [], view = [1], rejected)]
    fn body(packet: &[u8]) -> Vec<u8> {
        packet.iter().skip(2).copied().collect()
    }

    #[example(source = (9, 2), view = 4, updated = (9, 5))]
    fn price(list: u8, discount: u8) -> u8 {
        list - discount
    }

    #[example(source = (2, 3), view = 12, updated = (4, 3))]
    fn area(width: u8, height: u8) -> u8 {
        width * height
    }

    #[example(source = Some(1), view = 4, updated = None)]
    fn indent(setting: Option<u8>) -> u8 {
        setting.unwrap_or(4)
    }

    #[example(source = None, view = true, updated = Some(30))]
    fn has_timeout(seconds: Option<u8>) -> bool {
        seconds.is_some()
    }

    #[example(source = "a", view = ["a", "b"], updated = "a\tb")]
    fn tabbed(row: &str) -> Vec<&str> {
        row.split_whitespace().collect()
    }

    #[example(source = "5", view = None, updated = "n/a")]
    fn measurement(cell: &str) -> Option<u8> {
        cell.parse().ok()
    }

    #[example(source = "v1", view = None, updated = "HEAD")]
    fn release(tag: &str) -> Option<&str> {
        tag.strip_prefix('v')
    }

    #[example(source = "a\n", view = ["b"], updated = "b")]
    fn unterminated(text: &str) -> Vec<&str> {
        text.lines().collect()
    }

    #[example(source = ("a b", "c"), view = "x y z", updated = ("x", "y z"))]
    fn command(program: &str, arguments: &str) -> String {
        format!("{program} {arguments}")
    }

    #[example(source = ("ab", "cd"), view = "vwxyz", updated = ("vwx", "yz"))]
    fn account(number: &str, check: &str) -> String {
        format!("{number}{check}")
    }
);

#[test]
fn traversals() {
    assert_eq!(put(CompactedLens::new(), vec![1, -1, 2, -2, 3], vec![2, 3]), [2, -1, 3, -2]);
    let files = vec![("a".into(), 1), ("b".into(), 2)];
    assert_eq!(put(CheckedFilesLens::new(), files, strings(["c", "b"])), [("c".into(), 0), ("b".into(), 2)]);
    assert_eq!(put(InnermostLens::new(), vec![(3, 3), (4, 4)], Some(9)), [(1, 9), (3, 3), (4, 4)]);
    assert_eq!(put(NewestStoredFirstLens::new(), vec![5, 4], vec![4, 5, 6]), [6, 5, 4]);
}

#[test]
fn single_items() {
    assert_eq!(put(CurrentLens::new(), vec![7], Some(8)), [7, 8]);
    assert_eq!(put(MostRecentLens::new(), vec![7, 8, 9], Some(8)), [8, 7, 9]);
    assert!(LeaderLens::new().put(&vec![4, 5], &None).is_err());
}

#[test]
fn lengths() {
    assert_eq!(put(BacklogLens::new(), vec![4, 5, 6, 7], 2), [6, 7]);
    assert!(BodyLens::new().put(&vec![9], &vec![5]).is_err());
    assert_eq!(put(BodyLens::new(), vec![9, 8], vec![5]), [9, 8, 5]);
}

#[test]
fn operands() {
    assert_eq!(put(PriceLens::new(), (50, 0), 45), (50, 5));
    assert_eq!(put(AreaLens::new(), (1, 5), 35), (7, 5));
}

#[test]
fn options() {
    assert_eq!(put(IndentLens::new(), Some(8), 4), None);
    assert_eq!(put(HasTimeoutLens::new(), None, true), Some(30));
}

#[test]
fn new_text() {
    assert_eq!(put(TabbedLens::new(), String::new(), strings(["x", "y", "z"])), "x\ty\tz");
    assert_eq!(put(MeasurementLens::new(), "12".into(), None), "n/a");
    assert_eq!(put(ReleaseLens::new(), "v2.0".into(), None), "HEAD");
    assert_eq!(put(UnterminatedLens::new(), "x\ny\n".into(), strings(["x", "z"])), "x\nz");
}

#[test]
fn splits() {
    let pair = |first: &str, second: &str| (first.to_owned(), second.to_owned());
    assert_eq!(put(CommandLens::new(), pair("a b", "c"), "ls -l -a".into()), pair("ls", "-l -a"));
    assert_eq!(put(AccountLens::new(), pair("1", "2"), "3456".into()), pair("345", "6"));
}
