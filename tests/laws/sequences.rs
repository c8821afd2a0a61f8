//! Arrays and `VecDeque`.

use std::collections::VecDeque;

use crate::support::{edited, put, refusal};

synbit::bx!(
    const SIDES: usize = 3;

    #[derive(Debug, Clone, PartialEq, Default)]
    struct Body {
        id: u32,
        place: [i32; SIDES],
    }

    #[lens]
    fn heights(bodies: &[Body]) -> Vec<(u32, i32)> {
        bodies.iter().map(|body| (body.id, body.place[2])).collect()
    }

    #[lens]
    fn percentages(colour: [u8; 3]) -> [u16; 3] {
        colour.map(|part| u16::from(part) * 2)
    }

    #[lens]
    fn listed(corners: &[u8; 4]) -> Vec<u8> {
        corners.to_vec()
    }

    #[lens]
    fn cell(grid: &[[u8; 2]; 2], #[fixed] row: usize) -> u8 {
        grid[row][1]
    }

    #[lens]
    fn on_the_ground(id: u32) -> Body {
        Body { id, ..Default::default() }
    }

    #[lens]
    fn pair(bytes: &[u8]) -> Option<[u8; 2]> {
        bytes.try_into().ok()
    }

    #[lens]
    fn ends(queue: &VecDeque<u8>) -> (Option<u8>, usize) {
        (queue.front().copied(), queue.len())
    }

    #[lens]
    fn waiting(queue: &VecDeque<String>) -> Vec<String> {
        let mut rest = queue.clone();
        rest.pop_front();
        rest.remove(2);
        rest.into()
    }
);

sample!(Body: id, place);

laws! {
    heights: HeightsLens::new(), |source| heights(source), reach(100);
    percentages: PercentagesLens::new(), |source| percentages(*source), reach(100);
    listed: ListedLens::new(), listed, reach(100);
    cell: CellLens::new(1), |source| cell(source, 1), reach(100);
    on_the_ground: OnTheGroundLens::new(), |source| on_the_ground(*source), reach(100);
    pair: PairLens::new(), |source| pair(source), reach(50);
    ends: EndsLens::new(), ends, reach(100);
    waiting: WaitingLens::new(), waiting, reach(50);
}

#[test]
fn a_new_array_is_filled_with_zeros() {
    assert_eq!(put(HeightsLens::new(), vec![], vec![(1, 5)]), [Body { id: 1, place: [0, 0, 5] }]);
}

#[test]
fn an_array_keeps_its_length() {
    let message = refusal(ListedLens::new(), [1, 2, 3, 4], |corners| corners.push(5));
    assert!(message.contains("array"), "{message}");
}

#[test]
fn a_queue_that_wraps_around_is_edited_in_place() {
    let mut queue = VecDeque::from(["b".to_owned(), "c".to_owned()]);
    queue.push_front("a".into());
    assert_eq!(edited(WaitingLens::new(), queue, |rest| rest.reverse()), ["a", "c", "b"]);
}
