//! The diff alone, on generated edits whose pairing is known.

use fastrand::Rng;

use super::{Identity, Pairing};
use crate::core::value::Value;
use crate::library::terms::{Align, Step};
use crate::memory::Arena;

/// It cannot be hashed, so all its values have one digest.
#[derive(PartialEq)]
struct Date(u32);

#[derive(Clone)]
struct Row {
    /// The index that it had in the old list.
    origin: Option<usize>,
    id: u32,
    title: String,
    date: u32,
    /// The end of one row is the start of the next.
    span: [u32; 2],
    status: &'static str,
    is_done: bool,
}

impl Row {
    fn new(origin: Option<usize>, rng: &mut Rng) -> Self {
        let start = origin.map_or(1000, |index| index as u32 + 1);
        let (title, status) = (word(rng), ["open", "held"][rng.usize(..2)]);
        Self {
            origin,
            id: rng.u32(1..),
            title,
            date: rng.u32(1..),
            span: [start, start + 1],
            status,
            is_done: rng.bool(),
        }
    }
}

fn word(rng: &mut Rng) -> String {
    std::iter::repeat_with(|| rng.lowercase()).take(12).collect()
}

fn record<'a>(fields: &[Value<'a>], arena: &'a Arena) -> Value<'a> {
    Value::Data(0, arena.alloc_slice_copy(fields))
}

fn number<'a>(number: u32) -> Value<'a> {
    Value::from_int(number.into())
}

fn paired<'a>(lists: [Value<'a>; 2], identity: Identity<'_>, arena: &'a Arena) -> Vec<Option<usize>> {
    let mut pairing = Pairing::new(lists, arena);
    pairing.in_full(identity, arena);
    pairing.origins().collect()
}

/// Checks that the diff finds what `edit` has done to random lists, of whose rows it sees what `show` gives.
fn check(
    identity: Identity<'_>,
    show: impl for<'a> Fn(&Row, usize, &'a Arena) -> Value<'a>,
    edit: impl Fn(&mut Vec<Row>, &mut Rng),
) {
    for seed in 0..300 {
        let (mut rng, arena) = (Rng::with_seed(seed), Arena::new());
        let old: Vec<_> = (0..rng.usize(2..30)).map(|index| Row::new(Some(index), &mut rng)).collect();
        let mut new = old.clone();
        edit(&mut new, &mut rng);
        let list =
            |rows: &[Row]| Value::collected((0..rows.len()).map(|at| show(&rows[at], at, &arena)), &arena);
        let wanted: Vec<_> = new.iter().map(|row| row.origin).collect();
        assert_eq!(paired([list(&old), list(&new)], identity, &arena), wanted, "seed {seed}");
    }
}

fn remove_and_shuffle(rows: &mut Vec<Row>, rng: &mut Rng) {
    rows.retain(|_| rng.u8(..4) > 0);
    rng.shuffle(rows);
}

/// Changes all that a row has in common with others.
fn change_common_values(rows: &mut [Row], rng: &mut Rng) {
    for row in rows {
        (row.span, row.is_done) = (row.span.map(|end| end + 1), rng.bool());
        row.status = ["open", "held"][rng.usize(..2)];
    }
}

const LIKENESS: Identity<'_> =
    Identity { align: Align::Likeness, nested_key: &[], separators: &[], counter: None };

#[test]
fn a_key_decides_at_any_depth() {
    let identity = Identity { nested_key: &[Step::Field(0, 1), Step::Field(0, 0)], ..LIKENESS };
    check(
        identity,
        |row, _, arena| {
            record(&[Value::Text(arena.alloc_str(&row.title)), record(&[number(row.id)], arena)], arena)
        },
        |rows, rng| {
            let mut titles: Vec<_> = rows.iter().map(|row| row.title.clone()).collect();
            remove_and_shuffle(rows, rng);
            rows.insert(rng.usize(..=rows.len()), Row::new(None, rng));
            rows.iter_mut().for_each(|row| row.title = titles.pop().unwrap_or_default());
        },
    );
}

#[test]
fn a_rare_text_counts_for_more_than_numbers_and_common_values() {
    check(
        LIKENESS,
        |row, _, arena| {
            let [from, to] = row.span.map(number);
            let texts = [row.status, &row.title].map(|text| Value::Text(arena.alloc_str(text)));
            record(&[from, to, Value::from_bool(row.is_done), texts[0], texts[1]], arena)
        },
        |rows, rng| {
            remove_and_shuffle(rows, rng);
            change_common_values(rows, rng);
        },
    );
}

#[test]
fn a_rare_value_is_found_in_a_nested_record_or_a_list() {
    check(
        LIKENESS,
        |row, _, arena| {
            let member = record(&[number(row.id), Value::from_bool(row.is_done)], arena);
            record(&[Value::from_bool(row.is_done), Value::list(&[member], arena)], arena)
        },
        |rows, rng| {
            remove_and_shuffle(rows, rng);
            change_common_values(rows, rng);
        },
    );
}

#[test]
fn opaque_values_pair_by_equality_and_not_by_their_digests() {
    check(
        LIKENESS,
        |row, _, arena| {
            record(&[Value::from_bool(row.is_done), Value::Opaque(arena.alloc(Date(row.date)))], arena)
        },
        |rows, rng| {
            remove_and_shuffle(rows, rng);
            change_common_values(rows, rng);
        },
    );
}

#[test]
fn a_corrected_text_beside_removed_and_added_ones_is_its_old_self() {
    check(
        LIKENESS,
        |row, _, arena| Value::Text(arena.alloc_str(&row.title)),
        |rows, rng| {
            let at = rng.usize(1..rows.len());
            rows[at].title.insert(rng.usize(..12), '!');
            if rng.bool() {
                rows.insert(at + 1, Row::new(None, rng));
            }
            rows.remove(at - 1);
        },
    );
}

#[test]
fn the_number_of_a_line_says_nothing() {
    check(
        Identity { separators: &[". "], counter: Some(0), ..LIKENESS },
        |row, index, arena| Value::Text(arena.alloc_str(&format!("{index}. {}", row.title))),
        remove_and_shuffle,
    );
}

#[test]
fn lists_keep_their_places_when_a_member_moves_and_follow_when_they_move() {
    for seed in 0..1000 {
        let (mut rng, arena) = (Rng::with_seed(seed), Arena::new());
        let lane = |rng: &mut Rng| (0..rng.usize(..3)).map(|_| rng.u32(1..)).collect::<Vec<_>>();
        let old: Vec<_> = (0..rng.usize(2..6)).map(|_| lane(&mut rng)).collect();
        let (mut new, mut wanted) = (old.clone(), (0..old.len()).map(Some).collect::<Vec<_>>());
        let [from, to] = [(); 2].map(|()| rng.usize(..old.len()));
        if rng.bool() {
            let card = new[from].pop();
            new[to].extend(card);
        } else if !old[from].is_empty() && !old[to].is_empty() {
            new.swap(from, to);
            wanted.swap(from, to);
        }
        let cards =
            |lane: &Vec<u32>| Value::collected(lane.iter().map(|&id| record(&[number(id)], &arena)), &arena);
        let lists = [&old, &new].map(|lanes| Value::collected(lanes.iter().map(cards), &arena));
        assert_eq!(paired(lists, LIKENESS, &arena), wanted, "seed {seed}: {old:?} to {new:?}");
    }
}

#[test]
fn a_named_list_stays_when_its_members_go_to_another() {
    check(
        LIKENESS,
        |row, _, arena| {
            let card = Value::Text(arena.alloc_str(&format!("the card number {}", row.span[0])));
            record(&[Value::Text(arena.alloc_str(&row.title)), Value::list(&[card], arena)], arena)
        },
        |rows, rng| {
            let mut spans: Vec<_> = rows.iter().map(|row| row.span).collect();
            rng.shuffle(&mut spans);
            rows.iter_mut().zip(spans).for_each(|(row, span)| row.span = span);
            rng.shuffle(rows);
        },
    );
}

#[test]
fn a_map_is_the_same_in_any_order() {
    let arena = Arena::new();
    let set = |members: [u32; 2]| {
        let entries = members.map(|member| Value::pair(number(member), Value::NONE, &arena));
        crate::library::maps::indexed(Value::list(&entries, &arena), &arena)
    };
    let lists = [&[set([1, 2]), set([3, 4])][..], &[set([4, 3])]].map(|sets| Value::list(sets, &arena));
    assert_eq!(paired(lists, Identity::by(Align::Likeness), &arena), [Some(1)]);
}
