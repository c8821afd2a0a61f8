//! Records that move.

use crate::{edited, put, refusal, strings};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Card {
        id: u32,
        title: String,
        rank: u8,
        secret: String,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Tile {
        id: u32,
        title: String,
    }

    fn tile(card: &Card) -> Tile {
        Tile { id: card.id, title: card.title.clone() }
    }

    #[lens]
    fn lanes(lanes: &[Vec<Card>]) -> Vec<Vec<Tile>> {
        lanes.iter().map(|lane| lane.iter().map(tile).collect()).collect()
    }

    #[lens]
    fn titles(open: &[Card], done: &[Card]) -> (Vec<String>, Vec<String>) {
        (
            open.iter().map(|card| card.title.clone()).collect(),
            done.iter().map(|card| card.title.clone()).collect(),
        )
    }

    #[lens]
    fn by_rank(cards: &[Card]) -> (Vec<Tile>, Vec<Tile>) {
        let (high, low): (Vec<_>, Vec<_>) = cards.iter().partition(|card| card.rank >= 5);
        (high.into_iter().map(tile).collect(), low.into_iter().map(tile).collect())
    }

    #[lens]
    fn pair(left: &Card, right: &Card) -> (Tile, Tile) {
        (tile(left), tile(right))
    }

    #[lens]
    fn page(cards: &[Card], #[fixed] start: usize) -> Vec<Tile> {
        cards.iter().map(tile).skip(start).take(2).collect()
    }

    #[example(source = [], view = [Tile { id: 1, title: "a" }], updated = [Card { id: 1, title: "a", rank: 0, secret: "new" }])]
    fn recursive(cards: &[Card]) -> Vec<Tile> {
        match cards {
            [] => vec![],
            [card, rest @ ..] => [vec![tile(card)], recursive(rest)].concat(),
        }
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Link {
        id: u32,
        secret: u8,
        next: Option<Box<Link>>,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Stop {
        id: u32,
    }

    #[lens]
    fn stops(link: &Link) -> Vec<Stop> {
        let mut all = vec![Stop { id: link.id }];
        if let Some(next) = &link.next {
            all.extend(stops(next));
        }
        all
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Folder {
        name: String,
        owner: u8,
        folders: Vec<Folder>,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Entry {
        name: String,
        entries: Vec<Entry>,
    }

    #[lens(key = name)]
    fn tree(folder: &Folder) -> Entry {
        Entry { name: folder.name.clone(), entries: folder.folders.iter().map(tree).collect() }
    }
);

fn card(id: u32) -> Card {
    Card { id, title: format!("card {id}"), rank: id as u8, secret: format!("secret {id}") }
}

fn cards<const N: usize>(ids: [u32; N]) -> Vec<Card> {
    ids.map(card).into()
}

fn tiles<const N: usize>(ids: [u32; N]) -> Vec<Tile> {
    cards(ids).iter().map(tile).collect()
}

fn new_card(id: u32, secret: &str) -> Card {
    Card { rank: 0, secret: secret.into(), ..card(id) }
}

#[test]
fn a_card_outlives_its_lane() {
    assert_eq!(put(LanesLens::new(), [cards([1]), cards([2, 3])], vec![tiles([3, 1])]), [cards([3, 1])]);
}

#[test]
fn a_key_that_stays_where_it_was_is_not_copied() {
    let updated = put(LanesLens::new(), [cards([1]), cards([2])], vec![tiles([1, 2]), tiles([2])]);
    assert_eq!(updated, [vec![card(1), new_card(2, "")], cards([2])]);
}

#[test]
fn plain_values_move_too() {
    let source = (cards([1, 2]), cards([3]));
    let swapped = (strings(["card 1", "card 3"]), strings(["card 2"]));
    assert_eq!(put(TitlesLens::new(), source.clone(), swapped), (cards([1, 3]), cards([2])));
    let (open, done) =
        put(TitlesLens::new(), source, (strings(["card 1", "fresh"]), strings(["card 3", "card 2"])));
    assert_eq!((open[1].secret.as_str(), done), ("", cards([3, 2])));
}

#[test]
fn only_what_the_new_filter_reads_gives_way() {
    let updated = put(ByRankLens::new(), cards([2, 7]), (tiles([7, 2]), vec![]));
    assert_eq!(updated, [card(7), Card { rank: 5, ..card(2) }]);
}

#[test]
fn records_in_fields_swap_and_are_renamed() {
    let swapped = edited(PairLens::new(), (card(1), card(2)), |(left, right)| std::mem::swap(left, right));
    assert_eq!(swapped, (card(2), card(1)));
    assert_eq!(
        edited(PairLens::new(), (card(1), card(2)), |view| view.0.id = 9).0,
        Card { id: 9, ..card(1) }
    );
}

#[test]
fn a_page_pulls_rows_only_from_behind() {
    assert_eq!(put(PageLens::new(1), cards([1, 2, 3, 4, 5]), tiles([3, 4])), cards([1, 3, 4, 5]));
    assert_eq!(
        refusal(PageLens::new(1), cards([1, 2, 3, 4]), tiles([1, 2])),
        "view[0] has the key of an item that lies before the ones shown"
    );
}

#[test]
fn written_recursion_goes_by_its_key() {
    assert_eq!(put(RecursiveLens::new(), cards([1, 2, 3]), tiles([3, 1])), cards([3, 1]));
    assert_eq!(
        put(RecursiveLens::new(), cards([1, 2]), tiles([1, 9, 2])),
        [card(1), new_card(9, "new"), card(2)]
    );
    assert_eq!(put(RecursiveLens::new(), cards([1]), tiles([9])), [new_card(9, "new")]);
}

#[test]
fn links_are_reordered() {
    let chain = |ids: [u32; 3]| {
        let link = |next, id| Some(Box::new(Link { id, secret: id as u8, next }));
        *ids.into_iter().rfold(None, link).unwrap()
    };
    assert_eq!(edited(StopsLens::new(), chain([1, 2, 3]), |stops| stops.swap(0, 1)), chain([2, 1, 3]));
}

#[test]
fn a_folder_moves_to_another_level_with_all_inside_it() {
    let folder = |name: &str, folders| Folder { name: name.into(), owner: name.as_bytes()[0], folders };
    let inner = || folder("b", vec![folder("c", vec![])]);
    let updated = folder("root", vec![inner(), folder("a", vec![])]);
    assert_eq!(
        put(TreeLens::new(), folder("root", vec![folder("a", vec![inner()])]), tree(&updated)),
        updated
    );
}
