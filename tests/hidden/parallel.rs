//! One index into several lists.

use synbit::ErrorKind;

use crate::put;

synbit::bx!(
    #[lens]
    fn scores(players: &[(char, u32)], points: &[u8]) -> Vec<(char, u8)> {
        (0..players.len()).map(|index| (players[index].0, points[index])).collect()
    }

    #[lens]
    fn present(players: &[(char, u32)], points: &[u8], is_here: &[bool]) -> Vec<(char, u8)> {
        let mut rows = Vec::new();
        for index in 0..players.len() {
            if is_here[index] {
                rows.push((players[index].0, points[index]));
            }
        }
        rows
    }
);

#[test]
fn a_record_takes_its_hidden_fields_along() {
    let (a, b) = (('a', 111), ('b', 222));
    let with = |view| put(ScoresLens::new(), (vec![a, b], vec![5, 6]), view);
    assert_eq!(with(vec![('b', 6)]), (vec![b], vec![6]));
    assert_eq!(with(vec![('b', 6), ('a', 5)]), (vec![b, a], vec![6, 5]));
    assert_eq!(with(vec![('z', 1), ('a', 5), ('b', 6)]), (vec![('z', 0), a, b], vec![1, 5, 6]));
}

#[test]
fn a_hidden_row_stays_whole() {
    let old = (vec![('a', 1), ('b', 2), ('c', 3)], vec![5, 6, 7], vec![true, false, true]);
    assert_eq!(
        put(PresentLens::new(), old, vec![('c', 7)]),
        (vec![('b', 2), ('c', 3)], vec![6, 7], vec![false, true])
    );
}

#[test]
fn a_short_list_fails_only_where_the_function_does() {
    let failure = ScoresLens::new().get(&(vec![('a', 1)], vec![])).map_err(|error| error.kind());
    assert_eq!(failure, Err(ErrorKind::Panicked));
    assert_eq!(PresentLens::new().get(&(vec![('a', 1)], vec![], vec![false])), Ok(vec![]));
}
