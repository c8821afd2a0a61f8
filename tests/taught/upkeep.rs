//! Rules for how hidden fields change with an edit.

/// Each edited row gains a revision.
mod revision {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Row { id: u32, text: String, revision: u32 }

        #[example(
            source = [Row { id: 1, text: "a", revision: 1 }],
            view = [(1, "b")],
            updated = [Row { id: 1, text: "b", revision: 2 }],
        )]
        #[example(
            source = [Row { id: 1, text: "a", revision: 4 }, Row { id: 2, text: "b", revision: 7 }],
            view = [(1, "a"), (2, "c")],
            updated = [Row { id: 1, text: "a", revision: 4 }, Row { id: 2, text: "c", revision: 8 }],
        )]
        #[example(source = [], view = [(5, "n")], updated = [Row { id: 5, text: "n", revision: 1 }])]
        pub fn revision(rows: &[Row]) -> Vec<(u32, String)> {
            rows.iter().map(|row| (row.id, row.text.clone())).collect()
        }
    }

    record!(Row { id: u32, text: String, revision: u32 });

    #[test]
    fn holds() {
        puts!(RevisionLens, [(3, "p", 20), (4, "q", 9)], [(4, "z"), (3, "p"), (8, "n")]
            => [(4, "z", 10), (3, "p", 20), (8, "n", 1)]);
    }
}

/// An edit marks the form, in one example.
mod dirty {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Form { name: String, dirty: bool }

        #[example(source = Form { name: "a", dirty: false }, view = "b", updated = Form { name: "b", dirty: true })]
        pub fn dirty(form: &Form) -> String {
            form.name.clone()
        }
    }

    record!(Form { name: String, dirty: bool });

    #[test]
    fn holds() {
        puts!(DirtyLens, ("x", false), "y" => ("y", true));
        puts!(DirtyLens, ("x", true), "y" => ("y", true));
        puts!(DirtyLens, ("x", false), "x" => ("x", false));
    }
}

/// An edited or new row is marked, and the others keep their mark.
mod dirty_rows {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Row { id: u32, text: String, dirty: bool }

        #[example(
            source = [Row { id: 1, text: "a", dirty: false }],
            view = [(1, "b")],
            updated = [Row { id: 1, text: "b", dirty: true }],
        )]
        #[example(
            source = [Row { id: 1, text: "a", dirty: false }, Row { id: 2, text: "b", dirty: false }],
            view = [(1, "a"), (2, "c")],
            updated = [Row { id: 1, text: "a", dirty: false }, Row { id: 2, text: "c", dirty: true }],
        )]
        #[example(source = [], view = [(3, "n")], updated = [Row { id: 3, text: "n", dirty: true }])]
        pub fn dirty_rows(rows: &[Row]) -> Vec<(u32, String)> {
            rows.iter().map(|row| (row.id, row.text.clone())).collect()
        }
    }

    record!(Row { id: u32, text: String, dirty: bool });

    #[test]
    fn holds() {
        puts!(DirtyRowsLens, [(1, "p", false), (2, "q", true), (3, "r", false), (4, "s", false)], [(1, "q"), (2, "q"), (3, "p"), (4, "s")]
            => [(1, "q", true), (2, "q", true), (3, "p", true), (4, "s", false)]);
    }
}

/// A new address has to be verified again, and a new name does not.
mod unverified {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct User { name: String, mail: String, verified: bool }

        #[example(
            source = User { name: "a", mail: "a@x", verified: true },
            view = ("a", "b@x"),
            updated = User { name: "a", mail: "b@x", verified: false },
        )]
        #[example(
            source = User { name: "a", mail: "a@x", verified: true },
            view = ("b", "a@x"),
            updated = User { name: "b", mail: "a@x", verified: true },
        )]
        #[example(
            source = User { name: "c", mail: "c@x", verified: false },
            view = ("d", "c@x"),
            updated = User { name: "d", mail: "c@x", verified: false },
        )]
        pub fn unverified(user: &User) -> (String, String) {
            (user.name.clone(), user.mail.clone())
        }
    }

    record!(User { name: String, mail: String, verified: bool });

    #[test]
    fn holds() {
        puts!(UnverifiedLens, ("p", "m", true), ("q", "m") => ("q", "m", true));
        puts!(UnverifiedLens, ("p", "m", true), ("q", "n") => ("q", "n", false));
        puts!(UnverifiedLens, ("p", "m", false), ("q", "m") => ("q", "m", false));
    }
}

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

/// The value before the edit is kept.
mod previous {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Setting { value: u32, previous: u32 }

        #[example(source = Setting { value: 5, previous: 0 }, view = 8, updated = Setting { value: 8, previous: 5 })]
        #[example(
            source = Setting { value: 20, previous: 5 },
            view = 3,
            updated = Setting { value: 3, previous: 20 },
        )]
        pub fn previous(setting: &Setting) -> u32 {
            setting.value
        }
    }

    record!(Setting { value: u32, previous: u32 });

    #[test]
    fn holds() {
        puts!(PreviousLens, (40, 1), 41 => (41, 40));
    }
}

/// Each earlier text is added to a history.
mod history {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Page { text: String, history: Vec<String> }

        #[example(
            source = Page { text: "a", history: [] },
            view = "b",
            updated = Page { text: "b", history: ["a"] },
        )]
        #[example(
            source = Page { text: "y", history: ["x"] },
            view = "z",
            updated = Page { text: "z", history: ["x", "y"] },
        )]
        pub fn history(page: &Page) -> String {
            page.text.clone()
        }
    }

    record!(Page { text: String, history: Vec<String> });

    #[test]
    fn holds() {
        puts!(HistoryLens, ("r", ["p", "q"]), "s" => ("s", ["p", "q", "r"]));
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

/// An edit is stamped with the time that the lens was given.
mod stamped {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Note { text: String, modified: u64 }

        #[example(
            now = 100,
            source = Note { text: "a", modified: 7 },
            view = "b",
            updated = Note { text: "b", modified: 100 },
        )]
        #[example(
            now = 250,
            source = Note { text: "c", modified: 100 },
            view = "d",
            updated = Note { text: "d", modified: 250 },
        )]
        pub fn stamped(note: &Note, #[fixed] now: u64) -> String {
            let _ = now;
            note.text.clone()
        }
    }

    record!(Note { text: String, modified: u64 });

    #[test]
    fn holds() {
        puts!(StampedLens(999), ("p", 1), "q" => ("q", 999));
        puts!(StampedLens(999), ("p", 1), "p" => ("p", 1));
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

/// An edit clears what was rendered from the old text.
mod cleared {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Post { text: String, html: Option<String> }

        #[example(
            source = Post { text: "a", html: Some("<p>a</p>") },
            view = "b",
            updated = Post { text: "b", html: None },
        )]
        #[example(source = Post { text: "c", html: None }, view = "d", updated = Post { text: "d", html: None })]
        pub fn cleared(post: &Post) -> String {
            post.text.clone()
        }
    }

    record!(Post { text: String, html: Option<String> });

    #[test]
    fn holds() {
        puts!(ClearedLens, ("p", Some("P")), "q" => ("q", None::<&str>));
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
