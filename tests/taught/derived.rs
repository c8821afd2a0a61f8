//! Rules for hidden fields that follow from others.

/// A search key mirrors the name in lower case.
mod mirror {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Entry { name: String, search: String }

        #[example(
            source = Entry { name: "Ann", search: "ann" },
            view = "Bob",
            updated = Entry { name: "Bob", search: "bob" },
        )]
        #[example(
            source = Entry { name: "X", search: "x" },
            view = "Mary Jo",
            updated = Entry { name: "Mary Jo", search: "mary jo" },
        )]
        pub fn mirror(entry: &Entry) -> String {
            entry.name.clone()
        }
    }

    record!(Entry { name: String, search: String });

    #[test]
    fn holds() {
        puts!(MirrorLens, ("Q", "q"), "ZED" => ("ZED", "zed"));
    }
}

/// The total follows the prices.
mod cart_total {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Item { name: String, price: u32 }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Cart { items: Vec<Item>, total: u32 }

        #[example(
            source = Cart { items: [Item { name: "a", price: 5 }], total: 5 },
            view = [("a", 7)],
            updated = Cart { items: [Item { name: "a", price: 7 }], total: 7 },
        )]
        #[example(
            source = Cart { items: [], total: 0 },
            view = [("a", 3), ("b", 40)],
            updated = Cart { items: [Item { name: "a", price: 3 }, Item { name: "b", price: 40 }], total: 43 },
        )]
        #[example(
            source = Cart { items: [Item { name: "a", price: 3 }, Item { name: "b", price: 4 }], total: 7 },
            view = [("b", 4)],
            updated = Cart { items: [Item { name: "b", price: 4 }], total: 4 },
        )]
        pub fn cart_total(cart: &Cart) -> Vec<(String, u32)> {
            cart.items.iter().map(|item| (item.name.clone(), item.price)).collect()
        }
    }

    record!(Item { name: String, price: u32 });
    record!(Cart { items: Vec<Item>, total: u32 });

    #[test]
    fn holds() {
        puts!(CartTotalLens, ([("p", 1)], 1), [("p", 10), ("q", 20), ("r", 5)]
            => ([("p", 10), ("q", 20), ("r", 5)], 35));
    }
}

/// A badge counts the open tasks.
mod open_count {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Task { name: String, done: bool }

        #[derive(Debug, Clone, PartialEq)]
        pub struct List { tasks: Vec<Task>, open: usize }

        #[example(
            source = List { tasks: [Task { name: "a", done: false }], open: 1 },
            view = [("a", true)],
            updated = List { tasks: [Task { name: "a", done: true }], open: 0 },
        )]
        #[example(
            source = List { tasks: [], open: 0 },
            view = [("a", false), ("b", false), ("c", true)],
            updated = List { tasks: [Task { name: "a", done: false }, Task { name: "b", done: false }, Task { name: "c", done: true }], open: 2 },
        )]
        #[example(
            source = List { tasks: [Task { name: "a", done: true }], open: 0 },
            view = [("a", true), ("b", true), ("c", false)],
            updated = List { tasks: [Task { name: "a", done: true }, Task { name: "b", done: true }, Task { name: "c", done: false }], open: 1 },
        )]
        pub fn open_count(list: &List) -> Vec<(String, bool)> {
            list.tasks.iter().map(|task| (task.name.clone(), task.done)).collect()
        }
    }

    record!(Task { name: String, done: bool });
    record!(List { tasks: Vec<Task>, open: usize });

    #[test]
    fn holds() {
        puts!(OpenCountLens, (vec![], 0), [("p", false), ("q", false), ("r", false)]
            => ([("p", false), ("q", false), ("r", false)], 3));
    }
}

/// The area follows the sides.
mod area {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Shape { width: u32, height: u32, area: u32 }

        #[example(
            source = Shape { width: 2, height: 3, area: 6 },
            view = 5,
            updated = Shape { width: 5, height: 3, area: 15 },
        )]
        #[example(
            source = Shape { width: 1, height: 7, area: 7 },
            view = 4,
            updated = Shape { width: 4, height: 7, area: 28 },
        )]
        pub fn area(shape: &Shape) -> u32 {
            shape.width
        }
    }

    record!(Shape { width: u32, height: u32, area: u32 });

    #[test]
    fn holds() {
        puts!(AreaLens, (1, 9, 9), 6 => (6, 9, 54));
    }
}

/// The highest level so far is kept.
mod peak {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Gauge { level: u32, peak: u32 }

        #[example(source = Gauge { level: 10, peak: 30 }, view = 45, updated = Gauge { level: 45, peak: 45 })]
        #[example(source = Gauge { level: 20, peak: 70 }, view = 25, updated = Gauge { level: 25, peak: 70 })]
        #[example(source = Gauge { level: 5, peak: 5 }, view = 12, updated = Gauge { level: 12, peak: 12 })]
        pub fn peak(gauge: &Gauge) -> u32 {
            gauge.level
        }
    }

    record!(Gauge { level: u32, peak: u32 });

    #[test]
    fn holds() {
        puts!(PeakLens, (1, 50), 60 => (60, 60));
        puts!(PeakLens, (1, 50), 40 => (40, 50));
    }
}

/// Ranks count from 1, and follow a reorder.
mod ranks {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Song { name: String, rank: u32 }

        #[example(
            source = [Song { name: "a", rank: 1 }, Song { name: "b", rank: 2 }],
            view = ["b", "a"],
            updated = [Song { name: "b", rank: 1 }, Song { name: "a", rank: 2 }],
        )]
        #[example(
            source = [Song { name: "a", rank: 1 }, Song { name: "b", rank: 2 }, Song { name: "c", rank: 3 }],
            view = ["b", "c"],
            updated = [Song { name: "b", rank: 1 }, Song { name: "c", rank: 2 }],
        )]
        #[example(
            source = [Song { name: "a", rank: 1 }, Song { name: "b", rank: 2 }],
            view = ["a", "b", "c"],
            updated = [Song { name: "a", rank: 1 }, Song { name: "b", rank: 2 }, Song { name: "c", rank: 3 }],
        )]
        #[allow(deprecated)] // These examples leave the rule unsettled, and the guess is under test.
        pub fn ranks(songs: &[Song]) -> Vec<String> {
            songs.iter().map(|song| song.name.clone()).collect()
        }
    }

    record!(Song { name: String, rank: u32 });

    #[test]
    fn holds() {
        puts!(RanksLens, [("p", 1), ("q", 2), ("r", 3)], ["r", "x", "p", "q"]
            => [("r", 1), ("x", 2), ("p", 3), ("q", 4)]);
    }
}

/// Each entry carries the running balance.
mod balance {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Entry { amount: i64, balance: i64 }

        #[example(
            source = [],
            view = [10, 5],
            updated = [Entry { amount: 10, balance: 10 }, Entry { amount: 5, balance: 15 }],
        )]
        #[example(
            source = [Entry { amount: 10, balance: 10 }, Entry { amount: 5, balance: 15 }],
            view = [30, 5],
            updated = [Entry { amount: 30, balance: 30 }, Entry { amount: 5, balance: 35 }],
        )]
        #[example(
            source = [Entry { amount: 7, balance: 7 }],
            view = [7, -2, 40],
            updated = [Entry { amount: 7, balance: 7 }, Entry { amount: -2, balance: 5 }, Entry { amount: 40, balance: 45 }],
        )]
        pub fn balance(entries: &[Entry]) -> Vec<i64> {
            entries.iter().map(|entry| entry.amount).collect()
        }
    }

    record!(Entry { amount: i64, balance: i64 });

    #[test]
    fn holds() {
        puts!(BalanceLens, [(1, 1), (2, 3), (4, 7)], [1, 20, 4] => [(1, 1), (20, 21), (4, 25)]);
    }
}

/// The cursor stays within the text.
mod cursor {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Input { text: String, cursor: usize }

        #[example(
            source = Input { text: "hello", cursor: 5 },
            view = "he",
            updated = Input { text: "he", cursor: 2 },
        )]
        #[example(
            source = Input { text: "abc", cursor: 1 },
            view = "abcdef",
            updated = Input { text: "abcdef", cursor: 1 },
        )]
        #[example(
            source = Input { text: "a long text", cursor: 9 },
            view = "a lo",
            updated = Input { text: "a lo", cursor: 4 },
        )]
        pub fn cursor(input: &Input) -> String {
            input.text.clone()
        }
    }

    record!(Input { text: String, cursor: usize });

    #[test]
    fn holds() {
        puts!(CursorLens, ("0123456789", 8), "012" => ("012", 3));
        puts!(CursorLens, ("0123", 2), "0123456" => ("0123456", 2));
    }
}

/// What is left of a quota follows what is used.
mod remaining {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Quota { limit: u32, used: u32, left: u32 }

        #[example(
            source = Quota { limit: 100, used: 20, left: 80 },
            view = 35,
            updated = Quota { limit: 100, used: 35, left: 65 },
        )]
        #[example(
            source = Quota { limit: 10, used: 0, left: 10 },
            view = 4,
            updated = Quota { limit: 10, used: 4, left: 6 },
        )]
        pub fn remaining(quota: &Quota) -> u32 {
            quota.used
        }
    }

    record!(Quota { limit: u32, used: u32, left: u32 });

    #[test]
    fn holds() {
        puts!(RemainingLens, (50, 5, 45), 49 => (50, 49, 1));
    }
}

/// The total follows quantities and prices.
mod order_total {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Line { count: u32, price: u32 }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Order { lines: Vec<Line>, total: u32 }

        #[example(
            source = Order { lines: [Line { count: 1, price: 5 }], total: 5 },
            view = [3],
            updated = Order { lines: [Line { count: 3, price: 5 }], total: 15 },
        )]
        #[example(
            source = Order { lines: [Line { count: 1, price: 20 }, Line { count: 2, price: 7 }], total: 34 },
            view = [2, 2],
            updated = Order { lines: [Line { count: 2, price: 20 }, Line { count: 2, price: 7 }], total: 54 },
        )]
        #[example(
            source = Order { lines: [Line { count: 4, price: 9 }, Line { count: 1, price: 100 }], total: 136 },
            view = [4, 3],
            updated = Order { lines: [Line { count: 4, price: 9 }, Line { count: 3, price: 100 }], total: 336 },
        )]
        pub fn order_total(order: &Order) -> Vec<u32> {
            order.lines.iter().map(|line| line.count).collect()
        }
    }

    record!(Line { count: u32, price: u32 });
    record!(Order { lines: Vec<Line>, total: u32 });

    #[test]
    fn holds() {
        puts!(OrderTotalLens, ([(1, 2), (1, 3)], 5), [1, 10] => ([(1, 2), (10, 3)], 32));
    }
}

/// A flag says whether the list is empty.
mod is_blank {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Bag { items: Vec<u32>, empty: bool }

        #[example(source = Bag { items: [1], empty: false }, view = [], updated = Bag { items: [], empty: true })]
        #[example(
            source = Bag { items: [], empty: true },
            view = [4, 5],
            updated = Bag { items: [4, 5], empty: false },
        )]
        #[example(source = Bag { items: [2], empty: false }, view = [3], updated = Bag { items: [3], empty: false })]
        pub fn is_blank(bag: &Bag) -> Vec<u32> {
            bag.items.clone()
        }
    }

    record!(Bag { items: Vec<u32>, empty: bool });

    #[test]
    fn holds() {
        puts!(IsBlankLens, ([7, 8], false), [7] => ([7], false));
        puts!(IsBlankLens, ([7, 8], false), vec![] => (vec![], true));
    }
}

/// A form is dirty while it differs from what was saved.
mod differs_from_saved {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Form { text: String, saved: String, dirty: bool }

        #[example(
            source = Form { text: "a", saved: "a", dirty: false },
            view = "b",
            updated = Form { text: "b", saved: "a", dirty: true },
        )]
        #[example(
            source = Form { text: "b", saved: "a", dirty: true },
            view = "a",
            updated = Form { text: "a", saved: "a", dirty: false },
        )]
        #[example(
            source = Form { text: "x", saved: "z", dirty: true },
            view = "y",
            updated = Form { text: "y", saved: "z", dirty: true },
        )]
        pub fn differs_from_saved(form: &Form) -> String {
            form.text.clone()
        }
    }

    record!(Form { text: String, saved: String, dirty: bool });

    #[test]
    fn holds() {
        puts!(DiffersFromSavedLens, ("p", "q", true), "q" => ("q", "q", false));
        puts!(DiffersFromSavedLens, ("pp", "pp", false), "p" => ("p", "pp", true));
    }
}

/// The slug follows a title that is edited.
mod renamed_slug {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Post { id: u32, title: String, slug: String }

        #[example(
            source = [Post { id: 1, title: "A", slug: "a" }],
            view = [(1, "Big News")],
            updated = [Post { id: 1, title: "Big News", slug: "big-news" }],
        )]
        #[example(
            source = [Post { id: 1, title: "A", slug: "own" }, Post { id: 2, title: "B", slug: "b" }],
            view = [(1, "A"), (2, "To Do")],
            updated = [Post { id: 1, title: "A", slug: "own" }, Post { id: 2, title: "To Do", slug: "to-do" }],
        )]
        #[example(
            source = [],
            view = [(3, "Hi There")],
            updated = [Post { id: 3, title: "Hi There", slug: "hi-there" }],
        )]
        pub fn renamed_slug(posts: &[Post]) -> Vec<(u32, String)> {
            posts.iter().map(|post| (post.id, post.title.clone())).collect()
        }
    }

    record!(Post { id: u32, title: String, slug: String });

    #[test]
    fn holds() {
        puts!(RenamedSlugLens, [(7, "P", "mine"), (8, "Q", "q")], [(7, "P"), (8, "New Q")]
            => [(7, "P", "mine"), (8, "New Q", "new-q")]);
    }
}
