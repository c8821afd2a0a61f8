//! `merge`, on generated pairs of edits and on rows that move.

use fastrand::Rng;
use synbit::{ErrorKind, Lens};

use crate::{AllLens, Row, Ticket, all, places, ticket, tickets};

/// A change to the ticket with that id, or a new ticket.
fn edit(rows: &mut Vec<Row>, id: u32, random: &mut Rng) {
    let at = rows.iter().position(|row| row.id == id).unwrap();
    match random.u8(..4) {
        0 => rows[at].title += &random.u8(..).to_string(),
        1 => rows[at].hours = random.u8(3..).to_string(),
        2 => drop(rows.remove(at)),
        _ => rows.insert(at, all(&[ticket(id + 100, 1, "new")]).remove(0)),
    }
}

fn merged(base: &Vec<Row>, edits: [&Vec<Row>; 2]) -> Result<Vec<Ticket>, synbit::Error> {
    let mut source = tickets();
    AllLens::new().merge(&mut source, base, edits[0]).unwrap();
    let before = source.clone();
    let outcome = AllLens::new().merge(&mut source, base, edits[1]);
    assert!(outcome.is_ok() || source == before);
    outcome.map(|_| source)
}

#[test]
fn it_is_apply_where_the_source_still_shows_the_base() {
    let (mut random, base) = (Rng::with_seed(1), all(&tickets()));
    for _ in 0..100 {
        let (mut rows, [mut one, mut other]) = (base.clone(), [tickets(), tickets()]);
        [3, 8].into_iter().for_each(|id| edit(&mut rows, id, &mut random));
        random.shuffle(&mut rows);
        assert_eq!(AllLens::new().merge(&mut one, &base, &rows), AllLens::new().apply(&mut other, &rows));
        assert_eq!(one, other);
    }
}

#[test]
fn edits_that_do_not_meet_commute_and_equal_both_at_once() {
    let base = all(&tickets());
    for seed in 0..200 {
        let [mut one, mut other, mut both] = [(); 3].map(|()| base.clone());
        let randoms = || [Rng::with_seed(seed), Rng::with_seed(seed + 1000)];
        for ((rows, id), mut random) in [(&mut one, 3), (&mut other, 8)].into_iter().zip(randoms()) {
            edit(rows, id, &mut random);
        }
        [3, 8].into_iter().zip(randoms()).for_each(|(id, mut random)| edit(&mut both, id, &mut random));
        let wanted = AllLens::new().put(&tickets(), &both);
        assert_eq!(merged(&base, [&one, &other]), wanted);
        assert_eq!(merged(&base, [&other, &one]), wanted);
    }
}

#[test]
fn each_conflict_has_its_place_in_the_edited_view() {
    let base = all(&tickets());
    let (mut theirs, mut ours) = (base.clone(), base.clone());
    theirs[2].title = "Table".into();
    theirs.remove(3);
    (ours[2].title, ours[3].open) = ("Chair".into(), false);
    ours.remove(0);
    let error = merged(&base, [&theirs, &ours]).unwrap_err();
    assert_eq!((error.kind(), places(&error)), (ErrorKind::Conflict, vec!["view[1].title", "view[2]"]));
}

#[test]
fn a_wrong_field_has_its_place_there_too() {
    let base = all(&tickets());
    let mut ours = base.clone();
    ours[3].hours = "many".into();
    assert_eq!(places(&merged(&base, [&base[2..].to_vec(), &ours]).unwrap_err()), ["view[3].hours"]);
}

#[test]
fn a_new_order_takes_the_other_sides_edit_along() {
    let base = all(&tickets());
    let (mut theirs, mut ours) = (base.clone(), base.clone());
    theirs[0].title = "Wi-Fi".into();
    ours.reverse();
    assert_eq!(merged(&base, [&theirs, &ours]).unwrap()[3], ticket(3, 1, "Wi-Fi"));
    theirs.swap(0, 1);
    assert_eq!(merged(&base, [&theirs, &ours]).unwrap_err().kind(), ErrorKind::Conflict);
}

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Card {
        id: u32,
    }

    #[lens]
    fn board(lanes: &[(String, Vec<Card>)]) -> Vec<(String, Vec<Card>)> {
        lanes.to_vec()
    }
);

#[test]
fn a_card_that_both_sides_move_is_neither_doubled_nor_brought_back() {
    let with_card_in = |lane| {
        let cards = |own| Vec::from_iter((own == lane).then_some(Card { id: 7 }));
        ["to do", "doing", "done"].map(|own| (own.to_owned(), cards(own))).to_vec()
    };
    for (theirs, ours) in [("doing", "done"), ("nowhere", "done"), ("done", "nowhere")] {
        let outcome =
            BoardLens::new().merge(&mut with_card_in(theirs), &with_card_in("to do"), &with_card_in(ours));
        assert_eq!(outcome.map_err(|error| error.kind()), Err(ErrorKind::Conflict), "{theirs}, {ours}");
    }
}
