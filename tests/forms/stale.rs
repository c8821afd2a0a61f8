//! `apply` passes over what is stale, and never stores what the user did not mean.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use synbit::Lens;

synbit::bx!(
    #[lens]
    fn teaser(text: &str) -> String {
        text.chars().take(5).collect()
    }

    #[lens]
    fn clock(time: &(u8, u8)) -> String {
        format!("{:02}{:02}", time.0, time.1)
    }

    #[lens]
    fn stock(wares: &BTreeMap<String, (u32, bool)>) -> Vec<(String, u32)> {
        wares.iter().map(|(name, ware)| (name.clone(), ware.0)).collect()
    }

    #[lens]
    fn guests(guests: &[(String, u32)]) -> (usize, Vec<String>) {
        (guests.len(), guests.iter().map(|guest| guest.0.clone()).collect())
    }

    #[lens]
    fn reachable(least: u16, hosts: &[(u16, Ipv4Addr)]) -> (u16, Vec<Ipv4Addr>) {
        (least, hosts.iter().filter(|host| host.0 >= least).map(|host| host.1).collect())
    }
);

#[test]
fn a_text_that_is_cut_short_is_not_glued_to_its_old_tail() {
    assert!(TeaserLens::new().apply(&mut "Good morning".into(), &"Hi".into()).is_err());
    let mut short = String::from("Hi");
    TeaserLens::new().apply(&mut short, &"Good morning".into()).unwrap();
    assert_eq!(short, "Good morning");
}

#[test]
fn digits_that_run_together_need_their_widths() {
    assert!(ClockLens::new().apply(&mut (8, 0), &"930".into()).is_err());
    assert_eq!(ClockLens::new().apply(&mut (8, 0), &"0930".into()).unwrap(), "0930");
}

#[test]
fn a_drag_in_a_sorted_map_is_an_error() {
    let mut wares = BTreeMap::from([("jam".into(), (2, true)), ("tea".into(), (5, false))]);
    assert!(StockLens::new().apply(&mut wares, &vec![("tea".into(), 5), ("jam".into(), 2)]).is_err());
}

#[test]
fn a_wrong_count_removes_no_rows() {
    let mut source = vec![("Ann".to_owned(), 7), ("Bo".to_owned(), 9)];
    let error = GuestsLens::new().apply(&mut source, &(0, vec!["Ann".into(), "Bo".into()])).unwrap_err();
    assert_eq!((error.place(), source.len()), (Some("view.0"), 2));
}

#[test]
fn stale_rows_may_be_opaque() {
    let hosts = vec![(1, Ipv4Addr::LOCALHOST), (9, Ipv4Addr::BROADCAST)];
    let mut source = (0, hosts.clone());
    ReachableLens::new().apply(&mut source, &(5, vec![Ipv4Addr::LOCALHOST, Ipv4Addr::BROADCAST])).unwrap();
    assert_eq!(source, (5, hosts));
}

synbit::bx!(
    #[lens]
    fn mileage(trips: &[(String, u32)]) -> Vec<(String, u32, u32)> {
        let (mut rows, mut total) = (Vec::new(), 0);
        for (place, miles) in trips {
            total += miles;
            rows.push((place.clone(), *miles, total));
        }
        rows
    }
);

#[test]
fn a_running_total_is_computed_again() {
    let mut trips = vec![("Bath".to_owned(), 30), ("York".to_owned(), 200), ("Ely".to_owned(), 7)];
    let mut rows = mileage(&trips);
    rows[0].1 = 35;
    rows.remove(1);
    let shown = MileageLens::new().apply(&mut trips, &rows).unwrap();
    assert_eq!(shown, [("Bath".into(), 35, 35), ("Ely".into(), 7, 42)]);
}
