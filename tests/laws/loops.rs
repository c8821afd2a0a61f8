//! `for` loops that build a list, and other statements.

use crate::support::{edited, put};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    pub enum Event {
        Tick,
        Key(char),
        Click { x: i16, y: i16 },
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Shelf {
        public: bool,
        books: Vec<(String, u16)>,
    }

    #[lens]
    fn keys(events: &[Event]) -> Vec<char> {
        let mut keys = Vec::with_capacity(events.len());
        for event in events {
            if let Event::Key(key) = event {
                keys.push(*key);
            }
        }
        keys
    }

    #[lens]
    pub fn clicks_on_screen(events: &[Event]) -> Vec<i16> {
        let mut columns = vec![];
        for event in events.iter() {
            let &Event::Click { x, y } = event else { continue };
            if x < 0 || y < 0 {
                continue;
            }
            columns.push(x);
        }
        columns
    }

    #[lens]
    fn catalogue(shelves: &[Shelf]) -> Vec<String> {
        let mut titles = Vec::new();
        for shelf in shelves {
            if shelf.public {
                titles.extend(shelf.books.iter().map(|(title, _)| title.clone()));
            }
        }
        titles
    }

    #[lens]
    fn long_books(shelves: &[Shelf]) -> Vec<String> {
        let mut titles = Vec::new();
        for Shelf { books, .. } in shelves {
            for (title, pages) in books {
                if *pages >= 5 {
                    titles.push(title.to_string());
                }
            }
        }
        titles
    }

    #[lens]
    fn keys_and_clicks(events: &[Event]) -> (Vec<char>, Vec<(i16, i16)>) {
        let (mut keys, mut clicks) = (Vec::new(), Vec::new());
        for event in events {
            match *event {
                Event::Key(key) => keys.push(key),
                Event::Click { x, y } => clicks.push((x, y)),
                Event::Tick => {}
            }
        }
        (keys, clicks)
    }

    #[lens]
    fn before_first_tick(events: &[Event]) -> Vec<Event> {
        let mut seen = Vec::new();
        for event in events {
            if *event == Event::Tick {
                break;
            }
            seen.push(event.clone());
        }
        seen
    }

    #[lens]
    fn pages_of(books: &[(String, u16)], #[fixed] wanted: &str) -> Option<u16> {
        for (title, pages) in books {
            if title == wanted {
                return Some(*pages);
            }
        }
        None
    }

    #[lens]
    #[allow(clippy::needless_range_loop)]
    fn by_index(books: &[(String, u16)]) -> Vec<u16> {
        let mut pages = Vec::new();
        for i in 0..books.len() {
            pages.push(books[i].1);
        }
        pages
    }

    #[lens]
    fn with_total(prices: &[u16]) -> (Vec<u16>, u32) {
        let mut lines = Vec::new();
        let mut total = 0;
        for &price in prices {
            total += u32::from(price);
            lines.push(price);
        }
        (lines, total)
    }

    #[lens]
    fn flat_points(points: &[(i8, i8)]) -> Vec<i8> {
        let mut out = Vec::new();
        for &(x, y) in points {
            out.push(x);
            out.push(y);
        }
        out
    }

    #[lens]
    fn arguments(verbose: bool, files: &[String]) -> Vec<String> {
        let mut arguments = vec!["run".to_string()];
        if verbose {
            arguments.push("-v".into());
        }
        arguments.extend_from_slice(files);
        arguments
    }

    #[lens]
    fn running_totals(steps: &[i32]) -> Vec<i32> {
        let mut totals = Vec::new();
        let mut total = 0;
        for step in steps {
            total += step;
            totals.push(total);
        }
        totals
    }
);

sample!(enum Event: Tick, Key(_), Click { x, y });
sample!(Shelf: public, books);

laws! {
    keys: KeysLens::new(), |s| keys(s), reach(100);
    clicks_on_screen: ClicksOnScreenLens::new(), |s| clicks_on_screen(s), reach(100);
    catalogue: CatalogueLens::new(), |s| catalogue(s), reach(100);
    long_books: LongBooksLens::new(), |s| long_books(s), reach(100);
    keys_and_clicks: KeysAndClicksLens::new(), |s| keys_and_clicks(s), reach(100);
    before_first_tick: BeforeFirstTickLens::new(), |s| before_first_tick(s), reach(100);
    pages_of: PagesOfLens::new("fig".into()), |s| pages_of(s, "fig"), reach(100);
    by_index: ByIndexLens::new(), |s| by_index(s), reach(100);
    with_total: WithTotalLens::new(), |s| with_total(s), reach(100);
    flat_points: FlatPointsLens::new(), |s| flat_points(s), reach(100);
    arguments: ArgumentsLens::new(), |(verbose, files)| arguments(*verbose, files), reach(100);
    running_totals: RunningTotalsLens::new(), |s| running_totals(s), reach(100);
}

fn book(title: &str, pages: u16) -> (String, u16) {
    (title.into(), pages)
}

#[test]
fn hidden_data_follows_its_item_through_a_loop() {
    let [first, second] = [Event::Click { x: 1, y: 10 }, Event::Click { x: 2, y: 20 }];
    let events = vec![first.clone(), Event::Tick, second.clone()];
    assert_eq!(put(ClicksOnScreenLens::new(), events, vec![2, 1]), [second, Event::Tick, first]);
}

#[test]
fn hidden_data_follows_its_item_from_one_inner_list_to_another() {
    let shelves =
        |books: [(String, u16); 2]| books.map(|book| Shelf { public: true, books: vec![book] }).to_vec();
    let swapped = edited(CatalogueLens::new(), shelves([book("a", 1), book("b", 2)]), |view| view.reverse());
    assert_eq!(swapped, shelves([book("b", 2), book("a", 1)]));
}

#[test]
fn two_lists_from_one_loop_are_edited_at_once() {
    let events = vec![Event::Key('a'), Event::Tick, Event::Click { x: 1, y: 2 }];
    let updated = put(KeysAndClicksLens::new(), events, (vec!['b'], vec![]));
    assert_eq!(updated, [Event::Key('b'), Event::Tick]);
}

#[test]
fn a_search_loop_edits_what_it_found_or_appends() {
    let lens = PagesOfLens::new("b".into());
    assert_eq!(put(&lens, vec![book("a", 1), book("b", 2)], Some(9)), [book("a", 1), book("b", 9)]);
    assert_eq!(put(&lens, vec![book("a", 1)], Some(9)), [book("a", 1), book("b", 9)]);
}

#[test]
fn what_follows_a_break_stays() {
    let events = vec![Event::Key('a'), Event::Tick, Event::Key('z')];
    assert_eq!(put(BeforeFirstTickLens::new(), events.clone(), vec![]), events[1..]);
}
