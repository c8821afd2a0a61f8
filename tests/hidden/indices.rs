//! Lists that are read through indices or keys.

use synbit::ErrorKind;

use crate::{put, refusal};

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

    #[lens]
    fn numbered(players: &[(char, u32)]) -> Vec<(usize, char)> {
        (0..players.len()).map(|index| (index, players[index].0)).collect()
    }

    #[lens]
    fn ranking(players: &[(char, u32)]) -> String {
        players.iter().enumerate().map(|(index, player)| format!("{}. {}\n", index + 1, player.0)).collect()
    }

    #[lens]
    fn counted(players: &[(char, u32)]) -> Vec<(u8, char)> {
        let (mut place, mut rows) = (0, Vec::new());
        for player in players {
            place += 1;
            rows.push((place, player.0));
        }
        rows
    }

    #[lens]
    fn newest_first(players: &[(char, u32)]) -> Vec<char> {
        (1..players.len()).rev().map(|index| players[index].0).collect()
    }

    #[lens]
    fn podium(players: &[(char, u32)]) -> Vec<char> {
        (0..players.len().min(2)).filter_map(|index| players.get(index)).map(|player| player.0).collect()
    }

    #[lens]
    fn cells(row: &[(char, u32)]) -> Vec<char> {
        (0..2).map(|index| row[index].0).collect()
    }

    #[lens]
    fn buyers(users: &[(u8, char)], orders: &[(u32, u8)]) -> Vec<(u32, char)> {
        let row = |order: &(u32, u8)| Some((order.0, users.iter().find(|user| user.0 == order.1)?.1));
        orders.iter().filter_map(row).collect()
    }

    #[lens]
    fn lanes(names: &[u8], cards: &[(u8, char)]) -> Vec<(u8, Vec<char>)> {
        let lane = |name: u8| cards.iter().filter(|card| card.0 == name).map(|card| card.1).collect();
        names.iter().map(|&name| (name, lane(name))).collect()
    }

    #[lens]
    fn playlist(order: &[usize], songs: &[char]) -> Vec<char> {
        order.iter().map(|&index| songs[index]).collect()
    }

    #[lens]
    fn played(order: &[usize], songs: &[char]) -> Vec<char> {
        match order {
            [] => vec![],
            [index, rest @ ..] => [vec![songs[*index]], played(rest, songs)].concat(),
        }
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

#[test]
fn any_range_up_to_the_length_follows_its_items() {
    let (a, b, c) = (('a', 1), ('b', 2), ('c', 3));
    assert_eq!(put(NumberedLens::new(), [a, b], vec![(0, 'b')]), [b]);
    assert_eq!(put(NewestFirstLens::new(), [a, b, c], vec!['b', 'c']), [a, c, b]);
    assert_eq!(put(NewestFirstLens::new(), [a, b, c], vec!['c']), [a, c]);
    assert_eq!(put(PodiumLens::new(), [a, b, c], vec!['b', 'a']), [b, a, c]);
}

#[test]
fn a_fixed_number_of_cells_goes_by_position() {
    assert_eq!(put(CellsLens::new(), [('a', 1), ('b', 2)], vec!['b', 'b']), [('b', 1), ('b', 2)]);
}

#[test]
fn a_new_row_does_not_write_over_what_its_key_finds() {
    let shop = || (vec![(0, 'r'), (1, 'a')], vec![(5, 1)]);
    assert!(refusal(BuyersLens::new(), shop(), vec![(5, 'a'), (6, 'z')]).contains("would lose"));
    assert_eq!(put(BuyersLens::new(), shop(), vec![(5, 'z')]).0, [(0, 'r'), (1, 'z')]);
    refusal(PlaylistLens::new(), (vec![1], vec!['a', 'b']), vec!['b', 'z']);
    refusal(PlayedLens::new(), (vec![1], vec!['a', 'b']), vec!['b', 'z']);
}

#[test]
fn the_number_of_a_row_does_not_say_whose_it_is() {
    let (a, b) = (('a', 1), ('b', 2));
    assert_eq!(put(RankingLens::new(), [a, b], "1. b\n2. a\n".into()), [b, a]);
    assert_eq!(put(RankingLens::new(), [a, b], "1. z\n2. b\n".into()), [('z', 1), b]);
    assert_eq!(put(CountedLens::new(), [a, b], vec![(1, 'b')]), [b]);
}

#[test]
fn a_new_group_does_not_empty_itself_of_hidden_members() {
    let with = |lane| LanesLens::new().put(&(vec![], vec![(4, 'x')]), &vec![lane]).ok();
    assert_eq!(with((4, vec![])), None);
    assert_eq!(with((4, vec!['x'])), Some((vec![4], vec![(4, 'x')])));
    assert_eq!(with((2, vec!['y'])), Some((vec![2], vec![(4, 'x'), (2, 'y')])));
}
