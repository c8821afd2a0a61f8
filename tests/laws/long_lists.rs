//! A long list goes through the evaluator in batches, and partly on a second machine. Neither may show in a result.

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
