//! Lists in which each item has a condition of its own: the names of flags, and the fields that are set.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::{keyed, put, refusal, strings};

synbit::bx!(
    const RIGHTS: [(u8, &str); 3] = [(4, "read"), (2, "write"), (1, "run")];

    #[lens]
    fn rights(mode: u8) -> Vec<String> {
        RIGHTS.iter().filter(|(bit, _)| mode & bit != 0).map(|(_, name)| name.to_string()).collect()
    }

    #[lens]
    fn pins(port: u16) -> Vec<u32> {
        (0..8).filter(|pin| port & (1 << pin) != 0).collect()
    }

    #[lens]
    fn weekdays(mask: u8) -> Vec<char> {
        let mut days = Vec::new();
        if mask & 1 != 0 {
            days.push('a');
        }
        if mask & 2 != 0 {
            days.push('b');
        }
        if mask & 4 != 0 {
            days.push('c');
        }
        if mask & 8 != 0 {
            days.push('d');
        }
        if mask & 16 != 0 {
            days.push('e');
        }
        if mask & 32 != 0 {
            days.push('f');
        }
        if mask & 64 != 0 {
            days.push('g');
        }
        days
    }

    #[lens]
    fn known(chosen: &BTreeSet<u8>, #[fixed] offered: &[u8]) -> Vec<u8> {
        offered.iter().filter(|id| chosen.contains(id)).copied().collect()
    }

    #[lens]
    fn prices(stock: &BTreeMap<u8, (u8, u8)>, #[fixed] ids: &[u8]) -> Vec<u8> {
        ids.iter().filter_map(|id| stock.get(id).map(|entry| entry.0)).collect()
    }

    #[lens]
    fn first_two(items: &[u8]) -> Vec<u8> {
        (0..2).filter_map(|index| items.get(index).copied()).collect()
    }

    #[lens]
    fn phones(home: Option<(u8, u8)>, work: Option<(u8, u8)>, mobile: Option<(u8, u8)>) -> Vec<u8> {
        [home, work, mobile].into_iter().flatten().map(|phone| phone.0).collect()
    }

    #[lens]
    fn address(street: &str, floor: &str, town: &str) -> String {
        [street, floor, town].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    }

    #[derive(Debug, Default, PartialEq)]
    struct Query {
        after: Option<u8>,
        before: Option<u8>,
        limit: Option<u8>,
        owner: Option<u8>,
        page: Option<u8>,
        size: Option<u8>,
        year: Option<u8>,
        token: u8,
    }

    #[lens]
    fn parameters(query: &Query) -> BTreeMap<String, u8> {
        let mut all = BTreeMap::new();
        if let Some(value) = query.after {
            all.insert("after".to_string(), value);
        }
        if let Some(value) = query.before {
            all.insert("before".to_string(), value);
        }
        if let Some(value) = query.limit {
            all.insert("limit".to_string(), value);
        }
        if let Some(value) = query.owner {
            all.insert("owner".to_string(), value);
        }
        if let Some(value) = query.page {
            all.insert("page".to_string(), value);
        }
        if let Some(value) = query.size {
            all.insert("size".to_string(), value);
        }
        if let Some(value) = query.year {
            all.insert("year".to_string(), value);
        }
        all
    }
);

laws! {
    rights: RightsLens::new(), |mode| rights(*mode), reach(100);
    pins: PinsLens::new(), |port| pins(*port), reach(100);
    weekdays: WeekdaysLens::new(), |mask| weekdays(*mask), reach(100);
    known: KnownLens::new(vec![2, 0, 1]), |chosen| known(chosen, &[2, 0, 1]), reach(100);
    phones: PhonesLens::new(), |&(home, work, mobile)| phones(home, work, mobile), reach(60);
}

#[test]
fn a_listed_flag_is_set_and_the_other_bits_stay() {
    assert_eq!(put(RightsLens::new(), 0x84, strings(["write", "run"])), 0x83);
    assert_eq!(put(PinsLens::new(), 0x105, vec![1, 2, 7]), 0x186);
    assert_eq!(put(WeekdaysLens::new(), 0xd5, vec!['b', 'd', 'f']), 0xaa);
}

#[test]
fn an_item_that_is_not_offered_is_refused() {
    let unknown = refusal(RightsLens::new(), 4, |rights| rights.push("own".into()));
    assert!(unknown.starts_with("view[1] is not in the list"), "{unknown}");
    refusal(PinsLens::new(), 3, |pins| pins.reverse());
}

#[test]
fn what_is_not_offered_stays() {
    assert_eq!(put(KnownLens::new(vec![1, 2]), [1, 9].into(), vec![2]), [2, 9].into());
    let stock = BTreeMap::from([(1, (10, 5)), (2, (20, 6)), (9, (90, 7))]);
    assert_eq!(
        put(PricesLens::new(vec![1, 2]), stock.clone(), vec![20]),
        [(2, (20, 6)), (9, (90, 7))].into()
    );
    refusal(PricesLens::new(vec![1, 2]), stock, |prices| *prices = vec![21]);
    refusal(FirstTwoLens::new(), vec![1, 2, 3], |items| items.truncate(1));
}

#[test]
fn a_field_comes_and_goes_between_its_neighbours() {
    let (home, work, mobile) = (Some((1, 7)), Some((2, 8)), Some((3, 9)));
    assert_eq!(put(PhonesLens::new(), (home, work, mobile), vec![1, 3]), (home, None, mobile));
    assert_eq!(put(PhonesLens::new(), (home, None, mobile), vec![1, 2, 3]), (home, Some((2, 0)), mobile));
    assert_eq!(put(PhonesLens::new(), (None, None, None), vec![4]), (Some((4, 0)), None, None));
    let parts = |floor: &str| ("Elm 4".to_string(), floor.to_string(), "Ulm".to_string());
    assert_eq!(put(AddressLens::new(), parts(""), "Elm 4, attic, Ulm".into()), parts("attic"));
    assert_eq!(put(AddressLens::new(), parts("attic"), "Elm 4, Ulm".into()), parts(""));
}

#[test]
fn no_field_takes_the_hidden_data_of_another() {
    refusal(PhonesLens::new(), (Some((1, 7)), Some((2, 8)), Some((3, 9))), |phones| *phones = vec![2, 1]);
}

#[test]
fn each_of_many_optional_fields_is_set_by_its_name() {
    let old = Query { after: Some(1), page: Some(2), token: 9, ..Query::default() };
    assert_eq!(
        put(ParametersLens::new(), old, keyed([("before", 3), ("page", 2), ("year", 4)])),
        Query { before: Some(3), page: Some(2), year: Some(4), token: 9, ..Query::default() }
    );
}
