//! Views that show the same data in several places.

use crate::support::{edited, put, refusal};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Card {
        id: u8,
        done: bool,
        hours: u8,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Board {
        open: Vec<u8>,
        done: Vec<u8>,
    }

    #[lens]
    fn board(cards: &[Card]) -> Board {
        let column = |done: bool| cards.iter().filter(|card| card.done == done).map(|card| card.id).collect();
        Board { open: column(false), done: column(true) }
    }

    #[lens]
    fn backlog(cards: &[Card]) -> (Vec<u8>, usize, u32) {
        let open: Vec<_> = cards.iter().filter(|card| !card.done).collect();
        let hours = cards.iter().map(|card| u32::from(card.hours)).sum();
        (open.iter().map(|card| card.id).collect(), open.len(), hours)
    }

    #[lens]
    fn glued(parts: &[String]) -> String {
        parts.concat()
    }
);

sample!(Card: id, done, hours);
sample!(Board: open, done);

laws! {
    board: BoardLens::new(), |s| board(s), reach(100);
    glued: GluedLens::new(), |s| glued(s), reach(100);
}

fn cards() -> Vec<Card> {
    vec![Card { id: 1, done: false, hours: 3 }, Card { id: 2, done: true, hours: 5 }]
}

#[test]
fn a_card_that_changes_columns_keeps_its_hours() {
    let reopened = put(BoardLens::new(), cards(), Board { open: vec![1, 2], done: vec![] });
    assert_eq!(reopened[1], Card { id: 2, done: false, hours: 5 });
    let finished = put(BoardLens::new(), cards(), Board { open: vec![], done: vec![1, 2] });
    assert_eq!(finished[0], Card { id: 1, done: true, hours: 3 });
}

#[test]
fn a_total_sees_the_edit_of_a_named_list() {
    assert_eq!(edited(BacklogLens::new(), cards(), |view| *view = (vec![], 0, 5)), cards()[1..]);
    assert!(refusal(BacklogLens::new(), cards(), |view| *view = (vec![], 0, 8)).starts_with("view.2 "));
}

#[test]
fn parts_without_a_separator_keep_their_lengths() {
    let parts = ["ab", "cd", "e"].map(String::from).into();
    assert_eq!(put(GluedLens::new(), parts, "XbcYe".into()), ["Xb", "cY", "e"]);
}
