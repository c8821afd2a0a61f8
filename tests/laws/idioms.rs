//! Std's ranges, non-zero numbers and buffer methods, as accessors use them.

use std::collections::BTreeMap;
use std::num::NonZeroU16;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::support::{applied, put, refusal, strings};

synbit::bx!(
    #[lens]
    fn start_and_length(span: &Range<u8>) -> (u8, usize) {
        (span.start, span.len())
    }

    #[lens]
    fn span(start: u8, length: u8) -> Range<u8> {
        start..start + length
    }

    #[lens]
    fn token(text: &str, span: &Range<usize>) -> String {
        text[span.clone()].to_string()
    }

    #[lens]
    fn workers(limit: Option<NonZeroU16>) -> u16 {
        limit.map_or(0, |limit| limit.get())
    }

    #[lens]
    fn port(raw: u16) -> Option<NonZeroU16> {
        NonZeroU16::new(raw)
    }

    #[lens]
    fn sequence(frame: &[u8]) -> u16 {
        let mut bytes = [0; 2];
        bytes.copy_from_slice(&frame[1..3]);
        u16::from_be_bytes(bytes)
    }

    #[lens]
    fn header(length: u16, kind: u8) -> [u8; 4] {
        let mut bytes = [0; 4];
        bytes[..2].copy_from_slice(&length.to_le_bytes());
        bytes[3] = kind;
        bytes
    }

    #[lens]
    fn blue_first(pixel: &[u8; 4]) -> [u8; 4] {
        let mut turned = *pixel;
        turned.swap(0, 2);
        turned
    }

    #[lens]
    fn diagonal(square: &[[u8; 2]; 2]) -> [u8; 2] {
        std::array::from_fn(|index| square[index][index])
    }

    #[lens]
    fn block_size(exponent: u8) -> u32 {
        512 << exponent
    }

    #[lens]
    fn hexadecimal(bytes: &[u8]) -> String {
        bytes.iter().map(|byte| format!("{byte:02x}")).collect()
    }

    #[lens]
    fn named(table: &[(u8, String)], #[fixed] id: u8) -> Option<&String> {
        table.binary_search_by_key(&id, |row| row.0).ok().map(|index| &table[index].1)
    }

    #[lens]
    fn ranking(scores: &[(u8, u8, u8)]) -> Vec<(u8, u8)> {
        let mut rows: Vec<_> = scores.iter().map(|score| (score.0, score.1)).collect();
        rows.sort_unstable_by_key(|row| row.0);
        rows
    }

    #[lens]
    fn teens(ages: &BTreeMap<u8, u8>) -> Vec<(u8, u8)> {
        ages.range(13..20).map(|(age, count)| (*age, *count)).collect()
    }

    #[lens]
    fn location(folder: &Path, name: &str) -> PathBuf {
        folder.join(name)
    }

    #[lens]
    fn delay(ticks: u32) -> Duration {
        Duration::from_millis(20) * ticks
    }

    #[lens]
    fn fahrenheit(celsius: f64) -> f64 {
        celsius.mul_add(1.8, 32.0)
    }

    #[lens]
    fn whole_lines(text: &str) -> Vec<String> {
        text.split_inclusive('\n').map(String::from).collect()
    }

    #[lens]
    fn by_lane(cards: &[(u8, String, u8)]) -> BTreeMap<u8, Vec<String>> {
        let mut lanes: BTreeMap<u8, Vec<String>> = BTreeMap::new();
        for (lane, title, _) in cards {
            lanes.entry(*lane).or_default().push(title.clone());
        }
        lanes
    }
);

laws! {
    hexadecimal: HexadecimalLens::new(), |source| hexadecimal(source), reach(100);
    ranking: RankingLens::new(), |source| ranking(source), reach(90);
    whole_lines: WholeLinesLens::new(), |source| whole_lines(source), reach(100);
}

#[test]
fn a_range_is_its_two_ends() {
    assert_eq!(put(StartAndLengthLens::new(), 1..4, (5, 2)), 5..7);
    assert_eq!(put(SpanLens::new(), (1, 3), 2..9), (2, 7));
    assert_eq!(put(TokenLens::new(), ("a + b".into(), 2..3), "*".into()), ("a * b".into(), 2..3));
}

#[test]
fn zero_stands_for_no_number() {
    assert_eq!(put(WorkersLens::new(), None, 4), NonZeroU16::new(4));
    assert_eq!(put(WorkersLens::new(), NonZeroU16::new(4), 0), None);
    assert_eq!(put(PortLens::new(), 80, None), 0);
    assert_eq!(put(PortLens::new(), 0, NonZeroU16::new(443)), 443);
}

#[test]
fn a_copy_into_a_buffer_runs_back_to_its_origin() {
    assert_eq!(put(SequenceLens::new(), vec![9; 4], 258), [9, 1, 2, 9]);
    assert_eq!(put(HeaderLens::new(), (1, 2), [0, 1, 0, 7]), (256, 7));
    refusal(HeaderLens::new(), (1, 2), |bytes| bytes[2] = 1);
    assert_eq!(put(BlueFirstLens::new(), [1, 2, 3, 4], [7, 2, 1, 4]), [1, 2, 7, 4]);
    assert_eq!(put(DiagonalLens::new(), [[1, 2], [3, 4]], [8, 9]), [[8, 2], [3, 9]]);
}

#[test]
fn numbers_in_other_forms_are_solved_for() {
    assert_eq!(put(BlockSizeLens::new(), 0, 4096), 3);
    refusal(BlockSizeLens::new(), 0, |size| *size = 1000);
    assert_eq!(put(HexadecimalLens::new(), vec![1], "0aff03".into()), [10, 255, 3]);
    assert_eq!(put(DelayLens::new(), 1, Duration::from_secs(2)), 100);
    assert_eq!(put(FahrenheitLens::new(), 0.0, 212.0), 100.0);
}

#[test]
fn searches_and_sorts_keep_what_they_hide() {
    let table = vec![(1, "a".into()), (4, "b".into())];
    assert_eq!(put(NamedLens::new(4), table, Some("z".into())), [(1, "a".into()), (4, "z".into())]);
    assert_eq!(
        put(RankingLens::new(), vec![(2, 0, 7), (1, 0, 8)], vec![(1, 5), (2, 0)]),
        [(2, 0, 7), (1, 5, 8)]
    );
    assert_eq!(put(TeensLens::new(), [(5, 1), (14, 2)].into(), vec![(15, 3)]), [(5, 1), (15, 3)].into());
}

#[test]
fn a_search_in_a_list_out_of_order_finds_what_std_finds() {
    for keys in [[4, 0, 1, 0], [0, 0, 4, 4], [1, 4, 0, 2]] {
        let table: Vec<_> = keys.into_iter().zip(["a", "b", "c", "d"].map(String::from)).collect();
        for id in 0..5 {
            assert_eq!(NamedLens::new(id).get(&table), Ok(named(&table, id).cloned()));
        }
    }
}

#[test]
fn a_joined_path_keeps_its_folder_or_else_its_name() {
    let moved = |to: &str| put(LocationLens::new(), ("notes".into(), "old/plan.md".into()), to.into());
    assert_eq!(moved("notes/new/plan.md"), ("notes".into(), "new/plan.md".into()));
    assert_eq!(moved("/srv/old/plan.md"), ("/srv".into(), "old/plan.md".into()));
    assert_eq!(moved("a/b/c"), ("a/b".into(), "c".into()));
}

#[test]
fn apply_lets_the_last_card_leave_its_lane() {
    let drag = |lanes: &mut BTreeMap<_, _>| *lanes = [(0, vec![]), (1, strings(["Plan"]))].into();
    assert_eq!(applied(ByLaneLens::new(), vec![(0, "Plan".into(), 7)], drag), [(1, "Plan".into(), 7)]);
    refusal(ByLaneLens::new(), vec![(0, "Plan".into(), 7)], drag);
}
