//! `read_only`, `write_only`, `local` and `confined`.

use std::collections::BTreeMap;

use synbit::Lens;

use crate::{ApiLens, OwnLens, QueueLens, Row, Ticket, TitlesLens, applied, places, ticket, tickets};

fn new_row(tenant: u32) -> Row {
    Row { id: 0, url: String::new(), tenant, title: "Keys".into(), hours: "1".into(), open: true }
}

#[test]
fn a_new_row_gets_its_id_and_its_url() {
    let stored = applied(ApiLens::new(), |rows| rows.push(new_row(1))).unwrap();
    assert_eq!(stored[4], Ticket { hours: 1, note: String::new(), ..ticket(10, 1, "Keys") });
    let error = applied(ApiLens::new(), |rows| rows.push(Row { id: 77, ..new_row(1) })).unwrap_err();
    assert_eq!(places(&error), ["view[4].id"]);
}

#[test]
fn a_row_may_leave_the_view_but_not_with_another_id() {
    assert!(!applied(QueueLens::new(), |rows| rows[1].open = false).unwrap()[1].open);
    let edit = |rows: &mut Vec<Row>| (rows[1].open, rows[1].url) = (false, "/tickets/1".into());
    assert!(applied(QueueLens::new(), edit).is_err());
}

#[test]
fn a_chain_is_no_way_round() {
    let lens = || QueueLens::new().then(TitlesLens::new()).after(|_, _| Ok(()));
    let error =
        applied(lens(), |rows| (rows[0].1, rows[2].0) = ("Wi-Fi".into(), "/tickets/1".into())).unwrap_err();
    assert_eq!(places(&error), ["view[2].0"]);
    assert_eq!(applied(lens(), |rows| rows[0].1 = "Wi-Fi".into()).unwrap()[0], ticket(3, 1, "Wi-Fi"));
}

/// Whatever a tenant sends, the other's tickets stay, no id changes hands, and no error tells a secret.
#[test]
fn random_requests_stay_within_their_tenant() {
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(23), 0);
    for _ in 0..600 {
        let (lens, mut source) = (OwnLens::new(1), tickets());
        let (base, mut is_plain) = (lens.get(&source).unwrap(), true);
        let mut rows = base.clone();
        for _ in 0..random.usize(1..3) {
            let (at, id, kind) = (random.usize(..rows.len()), random.u32(0..12), random.u8(..9));
            is_plain &= kind < 4;
            match kind {
                0 => rows[at].title.push('!'),
                1 => rows.swap(0, at),
                2 => drop(rows.remove(at)),
                3 => rows[at].hours = " 07".into(),
                4 => rows[at].id = id,
                5 => rows[at].url = format!("/tickets/{id}"),
                6 => rows[at].tenant = 2,
                7 => rows.push(Row { id, url: format!("/tickets/{id}"), ..new_row(random.u32(1..3)) }),
                _ => rows.push(new_row(random.u32(1..3))),
            }
        }
        let outcome = match random.bool() {
            true => lens.apply(&mut source, &rows),
            false => lens.merge(&mut source, &base, &rows),
        };
        accepted += usize::from(outcome.is_ok());
        if let Err(error) = outcome {
            assert!(!is_plain && source == tickets(), "{rows:?}: {error}");
            assert!(error.all().all(|own| !own.to_string().contains("secret")));
        }
        let others: Vec<_> = source.iter().filter(|own| own.tenant != 1).cloned().collect();
        assert_eq!(others, [ticket(5, 2, "Mail")], "{rows:?}");
        for own in &source {
            assert!(own.note.is_empty() || own.note == format!("secret {}", own.id), "{rows:?}");
            assert_eq!(source.iter().filter(|other| other.id == own.id).count(), 1, "{rows:?}");
        }
    }
    assert!((150..550).contains(&accepted), "{accepted}");
}

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Card {
        id: u32,
        price: u32,
        name: String,
    }

    #[lens(read_only(1.id, 1.price))]
    fn lanes(lanes: &[(String, Vec<Card>)]) -> Vec<(String, Vec<Card>)> {
        lanes.to_vec()
    }

    #[lens(read_only(price))]
    fn shelves(cards: &BTreeMap<String, Option<Card>>) -> BTreeMap<String, Option<Card>> {
        cards.iter().map(|(shelf, card)| (shelf.clone(), card.clone())).collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Hook {
        url: String,
        secret: String,
        focus: usize,
    }

    #[put(|_, typed| Ok(typed.clone()))]
    fn masked(_secret: &str) -> String {
        "****".into()
    }

    #[lens(write_only(secret), local(focus))]
    fn hook(stored: &(String, String)) -> Hook {
        Hook { url: stored.0.clone(), secret: masked(&stored.1), focus: 0 }
    }
);

fn card(id: u32, price: u32) -> Card {
    Card { id, price, name: "tea".into() }
}

#[test]
fn a_card_moves_to_another_lane_with_its_read_only_fields() {
    let board = |left, right| vec![("new".to_owned(), left), ("done".to_owned(), right)];
    let old = board(vec![card(1, 40), card(2, 75)], vec![]);
    let moved = board(vec![card(1, 40)], vec![card(2, 75)]);
    assert_eq!(LanesLens::new().put(&old, &moved), Ok(moved));
    let error = LanesLens::new().put(&old, &board(vec![card(1, 40)], vec![card(2, 1)])).unwrap_err();
    assert_eq!(error.to_string(), "view[1].1[0].price is read-only");
}

#[test]
fn a_path_leads_through_maps_and_options() {
    let shelf = |card| BTreeMap::from([("top".to_owned(), Some(card))]);
    let renamed = shelf(Card { name: "mate".into(), ..card(1, 40) });
    assert_eq!(ShelvesLens::new().put(&shelf(card(1, 40)), &renamed), Ok(renamed));
    assert!(ShelvesLens::new().put(&shelf(card(1, 40)), &shelf(card(1, 1))).is_err());
}

#[test]
fn a_secret_is_set_and_the_focus_comes_back_through_merge_and_after() {
    let base = Hook { url: "a".into(), secret: "****".into(), focus: 1 };
    let mut stored = ("b".to_owned(), "old".to_owned());
    let edited = Hook { secret: "fresh".into(), focus: 2, ..base.clone() };
    let shown = HookLens::new().after(|_, _| Ok(())).merge(&mut stored, &base, &edited).unwrap();
    assert_eq!(shown, Hook { url: "b".into(), secret: "****".into(), focus: 2 });
    assert_eq!(stored, ("b".into(), "fresh".into()));
    assert!(HookLens::HOBIT.contains("#[lens(write_only(secret), local(focus))]"));
}

synbit::bx!(
    #[lens(confined)]
    fn captain(players: &[(String, u32)], #[fixed] team: u32) -> Option<(String, u32)> {
        players.iter().find(|player| player.1 == team).cloned()
    }
);

#[test]
fn an_item_cannot_leave_behind_the_next_match() {
    let mut players = vec![("Ann".to_owned(), 1), ("Bo".to_owned(), 1)];
    assert!(CaptainLens::new(1).apply(&mut players, &Some(("Ann".into(), 2))).is_err());
    assert_eq!(players[0].1, 1);
}
