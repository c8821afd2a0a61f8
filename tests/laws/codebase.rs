//! Lenses among other code: outside types, composition and hand-written parts.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::time::Duration;

use synbit::{Error, ErrorKind, Lens};

use crate::support::{edited, put, refusal};

mod model {
    #[derive(Debug, Clone, PartialEq, synbit::Data)]
    pub struct Page<T> {
        pub cursor: Option<u32>,
        pub items: Vec<T>,
    }

    #[derive(Debug, Clone, PartialEq, synbit::Data)]
    pub enum Payment {
        Cash,
        Card { last_digits: u16, token: String },
    }
}
use model::{Page, Payment};

#[synbit::lens(types(Page, Payment))]
fn cards(page: &Page<Payment>) -> Vec<u16> {
    let digits = |payment: &Payment| match payment {
        Payment::Card { last_digits, .. } => Some(*last_digits),
        Payment::Cash => None,
    };
    page.items.iter().filter_map(digits).collect()
}

#[synbit::lens]
mod lists {
    #[lens]
    pub fn second<A: Clone, B: Clone>(pair: &(A, B)) -> B {
        pair.1.clone()
    }

    #[lens]
    pub fn above(numbers: &[u8], #[fixed] floor: u8) -> Vec<u8> {
        numbers.iter().copied().filter(|n| *n > floor).collect()
    }
}
use lists::{AboveLens, SecondLens, above};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Peer {
        address: Ipv4Addr,
        patience: Duration,
        labels: BTreeMap<String, String>,
        load: f32,
    }

    #[example(
        source = [],
        view = [Ipv4Addr::LOCALHOST],
        updated = [Peer { address: Ipv4Addr::LOCALHOST, patience: Duration::from_secs(5), labels: BTreeMap::new(), load: 0.0 }],
    )]
    fn addresses(peers: &[Peer]) -> Vec<Ipv4Addr> {
        peers.iter().map(|peer| peer.address).collect()
    }

    #[lens]
    fn patience_of(peers: &[Peer], #[fixed] address: Ipv4Addr) -> Option<Duration> {
        peers.iter().find(|peer| peer.address == address).map(|peer| peer.patience)
    }

    #[lens]
    pub fn retries(policy: &Option<(u8, u16)>) -> u8 {
        match policy {
            #[with(|count| *count > 0)]
            #[by(|_, count| Some((*count, u16::from(*count) * 100)))]
            Some((count, _)) => *count,
            None => 0,
        }
    }
);

sample!(enum Payment: Cash, Card { last_digits, token });
type Payments = Page<Payment>;
sample!(Payments: cursor, items);

laws! {
    cards: CardsLens::new(), cards, reach(100);
    above: SecondLens::<char, _>::new().then(AboveLens::new(3)), |s| above(&s.1, 3), reach(100);
    retries: RetriesLens::new(), retries, reach(100);
}

fn peer(number: u8, seconds: u64) -> Peer {
    let address = Ipv4Addr::new(192, 0, 2, number);
    Peer { address, patience: Duration::from_secs(seconds), labels: BTreeMap::new(), load: 0.0 }
}

#[test]
fn opaque_values_follow_their_items_and_new_ones_come_from_the_example() {
    let labelled = Peer { labels: [("zone".into(), "b".into())].into(), ..peer(2, 20) };
    let view = [2, 1, 3].map(|number| peer(number, 0).address).into();
    let updated = put(AddressesLens::new(), vec![peer(1, 10), labelled.clone()], view);
    assert_eq!(updated, [labelled, peer(1, 10), peer(3, 5)]);
}

#[test]
fn a_map_that_no_example_shows_starts_empty() {
    let lens = PatienceOfLens::new(peer(1, 0).address);
    assert_eq!(put(lens.clone(), vec![peer(1, 10)], Some(Duration::from_secs(3))), [peer(1, 3)]);
    assert_eq!(put(lens, vec![], Some(Duration::ZERO)), [peer(1, 0)]);
}

#[test]
fn a_hidden_nan_blocks_nothing() {
    let peers = vec![Peer { load: f32::NAN, ..peer(1, 1) }, peer(2, 2)];
    assert!(edited(AddressesLens::new(), peers, |view| view.reverse())[1].load.is_nan());
}

#[test]
fn with_and_by_steer_a_switch() {
    assert_eq!(put(RetriesLens::new(), None, 3), Some((3, 300)));
    assert_eq!(put(RetriesLens::new(), Some((3, 7)), 4), Some((4, 7)));
    assert_eq!(put(RetriesLens::new(), Some((3, 7)), 0), None);
}

#[test]
fn a_refused_update_leaves_the_source_and_says_where() {
    let mut numbers = vec![1, 5, 6];
    let error = AboveLens::new(3).update(&mut numbers, |view| *view = vec![9, 2]).unwrap_err();
    assert_eq!((error.kind(), error.place()), (ErrorKind::Refused, Some("view[1]")));
    assert_eq!(numbers, [1, 5, 6]);
}

struct Utf8;

impl Lens for Utf8 {
    type Source = Vec<u8>;
    type View = String;

    fn get(&self, bytes: &Vec<u8>) -> Result<String, Error> {
        String::from_utf8(bytes.clone()).map_err(|_| Error::custom("not text"))
    }

    fn put(&self, _: &Vec<u8>, text: &String) -> Result<Vec<u8>, Error> {
        Ok(text.clone().into())
    }
}

#[test]
fn a_hand_written_lens_chains_with_a_generated_one() {
    let printable = AboveLens::new(31).then(Utf8);
    assert_eq!(edited(&printable, b"a\0b".into(), |text| text.push('c')), b"a\0bc");
    assert_eq!(refusal(&printable, vec![255], |_| ()), "not text");
}

#[test]
fn a_static_lens_serves_threads_behind_dyn() {
    static SHARED: AboveLens = AboveLens::new(3);
    let lens: &(dyn Lens<Source = Vec<u8>, View = Vec<u8>> + Send + Sync) = &SHARED;
    let results = std::thread::scope(|scope| {
        [7, 8]
            .map(|n| scope.spawn(move || put(lens, vec![1, 4], vec![n])))
            .map(|thread| thread.join().unwrap())
    });
    assert_eq!(results, [[1, 7], [1, 8]]);
}
