//! Many shapes at two sizes, ten times apart. A ratio near 10 is linear, and one near 100 quadratic. An argument picks
//! the shapes whose names contain it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::time::Instant;

use synbit::Lens;

const SIZES: [u32; 2] = [2_000, 20_000];

/// The lenses cannot look into it, and so cannot hash it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ticket(u32);

synbit::bx!(
    #[lens]
    fn unsold(seats: &[(String, bool)]) -> Vec<String> {
        seats.iter().filter(|seat| !seat.1).map(|seat| seat.0.clone()).collect()
    }

    #[lens]
    fn by_price(seats: &[(String, u32)]) -> Vec<String> {
        let mut seats = seats.to_vec();
        seats.sort_by_key(|seat| seat.1);
        seats.into_iter().map(|seat| seat.0).collect()
    }

    #[lens]
    fn tiers(seats: &[(String, u32)]) -> BTreeMap<u32, Vec<String>> {
        let mut tiers: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        for (name, price) in seats {
            tiers.entry(price / 2).or_default().push(name.clone());
        }
        tiers
    }

    #[lens]
    fn takings(seats: &[(String, u32)]) -> (Vec<String>, BTreeMap<u32, u32>) {
        let mut counts: BTreeMap<u32, u32> = BTreeMap::new();
        for (_, price) in seats {
            *counts.entry(*price).or_insert(0) += 1;
        }
        (seats.iter().map(|seat| seat.0.clone()).collect(), counts)
    }

    #[lens]
    fn first_prices(seats: &[(String, u32)]) -> (Vec<String>, usize) {
        let mut seen = BTreeSet::new();
        for (_, price) in seats {
            if !seen.contains(price) {
                seen.insert(*price);
            }
        }
        (seats.iter().map(|seat| seat.0.clone()).collect(), seen.len())
    }

    #[lens]
    fn by_index(picks: &[usize], seats: &[(String, u32)]) -> Vec<String> {
        picks.iter().map(|pick| seats[*pick].0.clone()).collect()
    }

    #[lens]
    fn by_key(picks: &[u32], seats: &HashMap<u32, (String, u32)>) -> Vec<String> {
        picks.iter().map(|pick| seats[pick].0.clone()).collect()
    }

    #[lens]
    fn holders(seats: &BTreeMap<Ticket, (String, u32)>) -> Vec<(Ticket, String)> {
        seats.iter().map(|(ticket, seat)| (*ticket, seat.0.clone())).collect()
    }

    #[lens]
    fn settings(text: &str) -> Vec<(String, String)> {
        let pairs = text.lines().filter_map(|line| line.split_once('='));
        pairs.map(|(key, value)| (key.to_string(), value.to_string())).collect()
    }

    #[lens]
    fn sections(text: &str) -> Vec<(String, String)> {
        let (mut section, mut found) = ("", Vec::new());
        for line in text.lines() {
            if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                section = name;
            } else if let Some((key, _)) = line.split_once('=') {
                found.push((section.to_string(), key.to_string()));
            }
        }
        found
    }
);

fn compare<L: Lens>(name: &str, lens: L, source: impl Fn(u32) -> L::Source, edit: impl Fn(&mut L::View)) {
    if std::env::args().skip(1).any(|part| part != "--bench" && !name.contains(&part)) {
        return;
    }
    let once = |size| {
        let (mut source, start) = (source(size), Instant::now());
        lens.update(&mut source, &edit).expect("the edit is accepted");
        start.elapsed().as_secs_f64() * 1000.0
    };
    let [small, large] = SIZES.map(|size| once(size).min(once(size)));
    println!("{name:26} {small:8.1} ms {large:9.1} ms  ×{:.0}", large / small);
}

fn main() {
    let seat = |number: u32| (format!("seat {number}"), number * 7919 % 100_003);
    let seats = |size| Vec::from_iter((0..size).map(seat));
    let rename = |names: &mut Vec<String>| names.iter_mut().for_each(|name| name.push('b'));

    let sold = |size| seats(size).into_iter().map(|(name, price)| (name, price % 4 == 0)).collect();
    compare("filter, all reversed", UnsoldLens::new(), sold, |names| names.reverse());
    compare("sort, all renamed", ByPriceLens::new(), seats, rename);
    compare("groups, all renamed", TiersLens::new(), seats, |tiers| tiers.values_mut().for_each(rename));
    compare("map in a loop", TakingsLens::new(), seats, |view| rename(&mut view.0));
    compare(
        "insert in a loop, a tenth",
        FirstPricesLens::new(),
        |size| seats(size / 10),
        |view| rename(&mut view.0),
    );
    compare("join by index", ByIndexLens::new(), |size| ((0..size as usize).collect(), seats(size)), rename);
    let keyed = |size| ((0..size).collect(), (0..size).zip(seats(size)).collect());
    compare("join by key", ByKeyLens::new(), keyed, rename);
    let tickets = |size| (0..size).map(Ticket).zip(seats(size)).collect();
    compare("opaque keys", HoldersLens::new(), tickets, |rows| rows[5].1.push('b'));

    let file = |size| (0..size).map(|number| format!("[hall{number}]\n# closed\nrows{number}=9\n")).collect();
    compare("settings, all changed", SettingsLens::new(), file, |all| {
        all.iter_mut().for_each(|own| own.1.push('0'))
    });
    compare("sections, all renamed", SectionsLens::new(), file, |all| {
        all.iter_mut().for_each(|own| own.0.push('b'))
    });
}
