//! A long list goes through the evaluator by shortcuts: batches, adapters and a second machine. None may show in a result.

use synbit::{ErrorKind, bx};

use crate::support::{put, refusal};

/// Around the sizes of a batch, of a list that counts as long, and of a block.
const LENGTHS: [u32; 7] = [255, 257, 511, 512, 1024, 1025, 3000];

bx!(
    #[derive(Debug, Clone, PartialEq)]
    pub struct Article {
        id: u32,
        name: String,
        cents: u32,
        stock: u8,
        tags: Vec<String>,
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Label {
        id: u32,
        name: String,
    }

    #[lens]
    pub fn labels(articles: &[Article]) -> Vec<Label> {
        articles.iter().filter(|a| a.stock > 0).map(|a| Label { id: a.id, name: a.name.clone() }).collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Offer {
        id: u32,
        gross: u32,
    }

    #[lens]
    pub fn offers(articles: &[Article], #[fixed] postage: u32) -> Vec<Offer> {
        let on_sale = articles.iter().filter(|a| a.stock != 0 && 100 / a.stock > 30);
        on_sale.map(|a| Offer { id: a.id, gross: a.cents + postage }).collect()
    }

    #[lens]
    pub fn halves(numbers: &[u32]) -> Vec<u32> {
        numbers.iter().filter(|n| *n % 2 == 0).map(|n| n / 2).collect()
    }

    #[lens]
    pub fn settings(text: &str) -> Vec<(String, String)> {
        let pairs = text.lines().filter_map(|line| line.split_once('='));
        pairs.map(|(key, value)| (key.trim().to_string(), value.trim().to_string())).collect()
    }

    #[lens]
    pub fn priced(till: &(String, Vec<u32>)) -> Vec<(u32, String)> {
        till.1.iter().map(|amount| (*amount, till.0.clone())).collect()
    }

    #[lens]
    pub fn latest(articles: &[Article]) -> Vec<Label> {
        articles.iter().rev().map(|a| Label { id: a.id, name: a.name.clone() }).collect()
    }

    #[lens]
    pub fn from_both_ends(numbers: &[u32]) -> Vec<u32> {
        match numbers {
            [] => vec![],
            [first, rest @ ..] => {
                let turned: Vec<u32> = rest.iter().rev().copied().collect();
                [vec![*first], from_both_ends(&turned)].concat()
            }
        }
    }

    #[lens]
    pub fn numbered_page(articles: &[Article]) -> Vec<(usize, String)> {
        articles.iter().enumerate().skip(200).take(3).map(|(row, a)| (row, a.name.clone())).collect()
    }

    #[lens]
    pub fn last_in_stock(articles: &[Article], #[fixed] stock: u8) -> Option<(usize, u32)> {
        articles.iter().enumerate().rev().find(|(_, a)| a.stock == stock).map(|(row, a)| (row, a.cents))
    }

    #[lens]
    pub fn named(articles: &[Article], #[fixed] name: &str) -> Vec<u32> {
        articles.iter().filter(|a| a.name == name).map(|a| a.cents).collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Shelf {
        room: String,
        articles: Vec<Article>,
    }

    #[lens]
    pub fn shelved(shelves: &[Shelf], #[fixed] id: u32) -> Option<u32> {
        shelves.iter().flat_map(|shelf| &shelf.articles).find(|a| a.id == id).map(|a| a.cents)
    }

    #[lens]
    pub fn ranked(scores: &[(String, i128)]) -> [Vec<(String, i128)>; 2] {
        let (mut by_name, mut by_score) = (scores.to_vec(), scores.to_vec());
        by_name.sort_by(|a, b| b.0.cmp(&a.0));
        by_score.sort_by_key(|score| score.1);
        [by_name, by_score]
    }
);

fn articles(len: u32) -> Vec<Article> {
    let mut random = fastrand::Rng::with_seed(len.into());
    let article = |id| Article {
        id,
        name: format!("article {id}"),
        cents: random.u32(..1000),
        stock: random.u8(..6),
        tags: vec![format!("tag {id}")],
    };
    (0..len).map(article).collect()
}

/// Whether the item with this number goes, and whether it changes. Long stretches have neither.
fn fate(number: u32) -> (bool, bool) {
    let is_busy = number % 400 < 150;
    (is_busy && number % 7 == 3, is_busy && number % 5 == 1)
}

#[test]
fn records_keep_their_hidden_fields() {
    for len in LENGTHS {
        let source = articles(len);
        let mut wanted = source.clone();
        wanted.retain(|article| article.stock == 0 || !fate(article.id).0);
        for article in wanted.iter_mut().filter(|article| article.stock > 0 && fate(article.id).1) {
            article.name.push('!');
        }
        assert_eq!(LabelsLens::new().get(&source), Ok(labels(&source)));
        assert_eq!(put(LabelsLens::new(), source, labels(&wanted)), wanted);
    }
}

#[test]
fn computed_fields_run_back_under_a_guard_that_protects_a_division() {
    for len in LENGTHS {
        let source = articles(len);
        let mut wanted = source.clone();
        let is_shown = |article: &Article| (1..=3).contains(&article.stock);
        wanted.retain(|article| !(is_shown(article) && fate(article.id).0));
        for article in wanted.iter_mut().filter(|article| is_shown(article) && fate(article.id).1) {
            article.cents += 1;
        }
        assert_eq!(OffersLens::new(50).get(&source), Ok(offers(&source, 50)));
        assert_eq!(put(OffersLens::new(50), source, offers(&wanted, 50)), wanted);
    }
}

#[test]
fn an_overflow_in_one_item_of_many_is_an_error() {
    let mut source = articles(3000);
    (source[2000].cents, source[2000].stock) = (u32::MAX, 1);
    assert_eq!(OffersLens::new(1).get(&source).unwrap_err().kind(), ErrorKind::Panicked);
}

#[test]
fn numbers_change_in_their_places() {
    for len in LENGTHS {
        let raised = |number| if number % 2 == 0 && fate(number).1 { number + 10_000 } else { number };
        let wanted: Vec<u32> = (0..len).map(raised).collect();
        assert_eq!(put(HalvesLens::new(), (0..len).collect(), halves(&wanted)), wanted);
    }
}

fn settings_file(len: u32, is_edited: bool) -> String {
    let line = |number: u32| match (number % 4, fate(number)) {
        (0, _) => format!("# note {number}\r\n"),
        (_, (true, _)) if is_edited => String::new(),
        (padding, (_, changes)) => {
            let mark = if is_edited && changes { "!" } else { "" };
            format!("key{number}{0}={0}value {number}{mark}\r\n", " ".repeat(padding as usize))
        }
    };
    (0..len).map(line).collect()
}

#[test]
fn lines_keep_their_padding_and_their_comments() {
    for len in LENGTHS {
        let wanted = settings_file(len, true);
        assert_eq!(put(SettingsLens::new(), settings_file(len, false), settings(&wanted)), wanted);
    }
}

#[test]
fn a_refusal_names_the_same_place_in_a_long_text_as_in_a_short_one() {
    for bad in ["two\nlines", " padded"] {
        let [short, long] = [40, 3000].map(|len| {
            refusal(SettingsLens::new(), settings_file(len, false), |view| view[20].1 = bad.into())
        });
        assert!(long.contains("view[20]"), "{long}");
        assert_eq!(long, short);
    }
}

#[test]
fn items_can_write_to_what_they_share() {
    let source = ("EUR".to_string(), (0..3000).collect());
    let wanted = ("CHF".to_string(), (0..3000).collect());
    assert_eq!(put(PricedLens::new(), source, priced(&wanted)), wanted);
}

#[test]
fn a_reversed_list_takes_edits_removals_and_additions() {
    for len in LENGTHS {
        let mut wanted = articles(len);
        wanted.retain(|article| !fate(article.id).0);
        wanted.iter_mut().filter(|article| fate(article.id).1).for_each(|article| article.name.push('!'));
        wanted.insert(100, Article { id: len, name: "new".into(), cents: 0, stock: 0, tags: vec![] });
        assert_eq!(LatestLens::new().get(&wanted), Ok(latest(&wanted)));
        assert_eq!(put(LatestLens::new(), articles(len), latest(&wanted)), wanted);
    }
}

#[test]
fn a_list_can_be_reversed_at_each_level_of_a_recursion() {
    const LEN: u32 = 20_000;
    let wanted: Vec<_> = (0..LEN / 2).flat_map(|number| [number, LEN - 1 - number]).collect();
    assert_eq!(FromBothEndsLens::new().get(&(0..LEN).collect()), Ok(wanted));
}

#[test]
fn a_numbered_page_edits_its_rows_and_not_their_numbers() {
    for len in LENGTHS {
        let mut wanted = articles(len);
        wanted[201].name.push('!');
        assert_eq!(put(NumberedPageLens::new(), articles(len), numbered_page(&wanted)), wanted);
        let refused = refusal(NumberedPageLens::new(), articles(len), |rows| rows[1].0 += 1000);
        assert!(refused.contains("view[1]"), "{refused}");
    }
}

#[test]
fn a_search_from_the_end_finds_its_item_and_its_index() {
    for len in LENGTHS {
        let mut source = articles(len);
        (source[7].stock, source[90].stock) = (77, 77);
        let mut wanted = source.clone();
        wanted[90].cents = 5000;
        assert_eq!(LastInStockLens::new(77).get(&wanted), Ok(Some((90, 5000))));
        assert_eq!(put(LastInStockLens::new(77), source, Some((90, 5000))), wanted);
    }
}

#[test]
fn a_filter_on_a_text_finds_items_at_both_ends_of_a_batch() {
    let mut source = articles(1025);
    [0, 255, 256, 1024].into_iter().for_each(|index| source[index].name = "sought".into());
    let mut wanted = source.clone();
    wanted[256].cents = 5000;
    assert_eq!(NamedLens::new("sought".into()).get(&source), Ok(named(&source, "sought")));
    assert_eq!(put(NamedLens::new("sought".into()), source, named(&wanted, "sought")), wanted);
}

#[test]
fn an_item_is_edited_or_removed_on_its_own_shelf() {
    for per_shelf in [5, 16, 700] {
        let shelf = |part: &[Article]| Shelf { room: format!("room {}", part[0].id), articles: part.into() };
        let source: Vec<_> = articles(2000).chunks(per_shelf).map(shelf).collect();
        for id in [0, 699, 700, 1999] {
            let (lens, shelf, place) = (|| ShelvedLens::new(id as u32), id / per_shelf, id % per_shelf);
            let mut wanted = source.clone();
            wanted[shelf].articles[place].cents = 5000;
            assert_eq!(put(lens(), source.clone(), Some(5000)), wanted);
            wanted[shelf].articles.remove(place);
            assert_eq!(put(lens(), source.clone(), None), wanted);
        }
    }
}

#[test]
fn keys_that_start_alike_or_lie_far_out_sort_as_in_rust() {
    let names = ["", "a", "a\0", "longer than eight: b", "longer than eight: a", "é", "a"];
    let scores = [0, -1, i128::MAX, i128::MIN, i64::MAX.into(), i128::MIN + 1, i128::MAX - 1];
    let source: Vec<_> = names.map(String::from).into_iter().zip(scores).collect();
    assert_eq!(RankedLens::new().get(&source), Ok(ranked(&source)));
}
