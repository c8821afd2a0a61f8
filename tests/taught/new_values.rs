//! Rules for the hidden parts of a new value.

/// The slug is the title in lower case, with dashes.
mod slug {
    synbit::bx! {
        #[example(source = [], view = ["Hello World"], updated = [("Hello World", "hello-world")])]
        #[example(source = [], view = ["A Short Note"], updated = [("A Short Note", "a-short-note")])]
        #[example(source = [("Old", "x")], view = ["Old", "News"], updated = [("Old", "x"), ("News", "news")])]
        pub fn slug(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(SlugLens, [("Kept", "k")], ["Tea For Two", "Kept"] => [("Tea For Two", "tea-for-two"), ("Kept", "k")]);
    }
}

/// The address is made of the name.
mod address {
    synbit::bx! {
        #[example(source = [], view = ["Ann"], updated = [("Ann", "ann@example.com")])]
        #[example(source = [], view = ["Robert"], updated = [("Robert", "robert@example.com")])]
        #[example(source = [], view = ["eve"], updated = [("eve", "eve@example.com")])]
        pub fn address(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(AddressLens, vec![], ["Mia"] => [("Mia", "mia@example.com")]);
    }
}

/// The kind of a file is what follows its last dot.
mod extension {
    synbit::bx! {
        #[example(source = [], view = ["a.txt"], updated = [("a.txt", "txt")])]
        #[example(source = [], view = ["photo.old.png"], updated = [("photo.old.png", "png")])]
        #[example(source = [], view = ["main.rs"], updated = [("main.rs", "rs")])]
        pub fn extension(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(ExtensionLens, vec![], ["site.tar.gz"] => [("site.tar.gz", "gz")]);
    }
}

/// A contact is filed under its first letter, in upper case.
mod initial {
    synbit::bx! {
        #[example(source = [], view = ["ann"], updated = [("ann", "A")])]
        #[example(source = [], view = ["Bob"], updated = [("Bob", "B")])]
        #[example(source = [], view = ["carl", "dora"], updated = [("carl", "C"), ("dora", "D")])]
        pub fn initial(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(InitialLens, vec![], ["zoe"] => [("zoe", "Z")]);
    }
}

/// A new note counts its words.
mod word_count {
    synbit::bx! {
        #[example(source = [], view = ["buy some milk"], updated = [("buy some milk", 3)])]
        #[example(source = [], view = ["call"], updated = [("call", 1)])]
        #[example(source = [], view = ["feed the old grey cat"], updated = [("feed the old grey cat", 5)])]
        pub fn word_count(rows: &[(String, usize)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(WordCountLens, vec![], ["two words"] => [("two words", 2)]);
    }
}

/// The gross price is a fifth more.
mod gross {
    synbit::bx! {
        #[example(source = [], view = [100], updated = [(100, 120)])]
        #[example(source = [], view = [50], updated = [(50, 60)])]
        #[example(source = [], view = [35, 10], updated = [(35, 42), (10, 12)])]
        pub fn gross(rows: &[(u32, u32)]) -> Vec<u32> {
            rows.iter().map(|row| row.0).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(GrossLens, vec![], [200, 15] => [(200, 240), (15, 18)]);
    }
}

/// A booking lasts from its start to its end.
mod duration {
    synbit::bx! {
        #[example(source = [], view = [(9, 12)], updated = [(9, 12, 3)])]
        #[example(source = [], view = [(14, 15)], updated = [(14, 15, 1)])]
        #[example(source = [], view = [(8, 18)], updated = [(8, 18, 10)])]
        pub fn duration(bookings: &[(u32, u32, u32)]) -> Vec<(u32, u32)> {
            bookings.iter().map(|booking| (booking.0, booking.1)).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(DurationLens, vec![], [(20, 24)] => [(20, 24, 4)]);
    }
}

/// The longer side is kept beside the two.
mod longer_side {
    synbit::bx! {
        #[example(source = [], view = [(30, 40)], updated = [(30, 40, 40)])]
        #[example(source = [], view = [(90, 20)], updated = [(90, 20, 90)])]
        #[example(source = [], view = [(15, 65)], updated = [(15, 65, 65)])]
        pub fn longer_side(sizes: &[(u32, u32, u32)]) -> Vec<(u32, u32)> {
            sizes.iter().map(|size| (size.0, size.1)).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(LongerSideLens, vec![], [(7, 3), (2, 8)] => [(7, 3, 7), (2, 8, 8)]);
    }
}

/// A display name joins two others.
mod full_name {
    synbit::bx! {
        #[example(source = [], view = [("Ann", "Lee")], updated = [("Ann", "Lee", "Lee, Ann")])]
        #[example(source = [], view = [("Bo", "Chan")], updated = [("Bo", "Chan", "Chan, Bo")])]
        pub fn full_name(people: &[(String, String, String)]) -> Vec<(String, String)> {
            people.iter().map(|person| (person.0.clone(), person.1.clone())).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(FullNameLens, vec![], [("Ida", "Moe")] => [("Ida", "Moe", "Moe, Ida")]);
    }
}

/// A task with an exclamation mark is urgent.
mod urgent {
    synbit::bx! {
        #[example(source = [], view = ["pay rent!", "read"], updated = [("pay rent!", true), ("read", false)])]
        #[example(source = [], view = ["water the plants"], updated = [("water the plants", false)])]
        #[example(source = [], view = ["go!"], updated = [("go!", true)])]
        pub fn urgent(rows: &[(String, bool)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(UrgentLens, vec![], ["a long one, now!", "no"] => [("a long one, now!", true), ("no", false)]);
    }
}

/// A link is secure if it starts with `https`.
mod secure {
    synbit::bx! {
        #[example(
            source = [],
            view = ["https://a.org", "http://b.org"],
            updated = [("https://a.org", true), ("http://b.org", false)],
        )]
        #[example(source = [], view = ["https://docs.rs/x"], updated = [("https://docs.rs/x", true)])]
        #[example(source = [], view = ["http://example.com/long"], updated = [("http://example.com/long", false)])]
        pub fn secure(rows: &[(String, bool)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(SecureLens, vec![], ["https://z.io", "http://zz.net/a"]
            => [("https://z.io", true), ("http://zz.net/a", false)]);
    }
}

/// A negative amount is a debit.
mod side {
    synbit::bx! {
        #[example(source = [], view = [-5, 20], updated = [(-5, "debit"), (20, "credit")])]
        #[example(source = [], view = [7], updated = [(7, "credit")])]
        #[example(source = [], view = [-80], updated = [(-80, "debit")])]
        pub fn side(rows: &[(i32, String)]) -> Vec<i32> {
            rows.iter().map(|row| row.0).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(SideLens, vec![], [-1, 2] => [(-1, "debit"), (2, "credit")]);
    }
}

/// A new line is indented like the one before it.
mod indent {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Line { text: String, indent: u32 }

        #[example(
            source = [Line { text: "a", indent: 4 }],
            view = ["a", "b"],
            updated = [Line { text: "a", indent: 4 }, Line { text: "b", indent: 4 }],
        )]
        #[example(
            source = [Line { text: "a", indent: 8 }, Line { text: "c", indent: 2 }],
            view = ["a", "b", "c"],
            updated = [Line { text: "a", indent: 8 }, Line { text: "b", indent: 8 }, Line { text: "c", indent: 2 }],
        )]
        #[example(
            source = [Line { text: "a", indent: 6 }, Line { text: "b", indent: 2 }],
            view = ["a", "b", "c"],
            updated = [Line { text: "a", indent: 6 }, Line { text: "b", indent: 2 }, Line { text: "c", indent: 2 }],
        )]
        pub fn indent(lines: &[Line]) -> Vec<String> {
            lines.iter().map(|line| line.text.clone()).collect()
        }
    }

    record!(Line { text: String, indent: u32 });

    #[test]
    fn holds() {
        puts!(IndentLens, [("p", 1), ("q", 9), ("r", 3)], ["p", "x", "q", "r", "y"]
            => [("p", 1), ("x", 1), ("q", 9), ("r", 3), ("y", 3)]);
    }
}

/// Ranks are ten apart.
mod spaced_rank {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Card { name: String, rank: u32 }

        #[example(
            source = [],
            view = ["a", "b"],
            updated = [Card { name: "a", rank: 10 }, Card { name: "b", rank: 20 }],
        )]
        #[example(
            source = [Card { name: "a", rank: 35 }],
            view = ["a", "b"],
            updated = [Card { name: "a", rank: 35 }, Card { name: "b", rank: 45 }],
        )]
        #[example(
            source = [Card { name: "a", rank: 10 }, Card { name: "b", rank: 70 }],
            view = ["a", "b", "c"],
            updated = [Card { name: "a", rank: 10 }, Card { name: "b", rank: 70 }, Card { name: "c", rank: 80 }],
        )]
        pub fn spaced_rank(cards: &[Card]) -> Vec<String> {
            cards.iter().map(|card| card.name.clone()).collect()
        }
    }

    record!(Card { name: String, rank: u32 });

    #[test]
    fn holds() {
        puts!(SpacedRankLens, [("p", 3)], ["p", "x", "y"] => [("p", 3), ("x", 13), ("y", 23)]);
    }
}

/// A new task belongs to the project that holds it.
mod owner {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Task { title: String, project: u32 }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Project { id: u32, tasks: Vec<Task> }

        #[example(
            source = Project { id: 4, tasks: [] },
            view = ["a"],
            updated = Project { id: 4, tasks: [Task { title: "a", project: 4 }] },
        )]
        #[example(
            source = Project { id: 9, tasks: [Task { title: "a", project: 9 }] },
            view = ["a", "b"],
            updated = Project { id: 9, tasks: [Task { title: "a", project: 9 }, Task { title: "b", project: 9 }] },
        )]
        pub fn owner(project: &Project) -> Vec<String> {
            project.tasks.iter().map(|task| task.title.clone()).collect()
        }
    }

    record!(Task { title: String, project: u32 });
    record!(Project { id: u32, tasks: Vec<Task> });

    #[test]
    fn holds() {
        puts!(OwnerLens, (7, [("p", 2)]), ["p", "x"] => (7, [("p", 2), ("x", 7)]));
    }
}

/// A new node is one deeper than its parent.
mod depth {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Node { name: String, depth: u32, children: Vec<Node> }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Outline { name: String, children: Vec<Outline> }

        #[example(
            source = Node { name: "r", depth: 0, children: [] },
            view = Outline { name: "r", children: [Outline { name: "a", children: [] }] },
            updated = Node { name: "r", depth: 0, children: [Node { name: "a", depth: 1, children: [] }] },
        )]
        #[example(
            source = Node { name: "r", depth: 3, children: [] },
            view = Outline { name: "r", children: [Outline { name: "a", children: [Outline { name: "b", children: [] }] }] },
            updated = Node { name: "r", depth: 3, children: [Node { name: "a", depth: 4, children: [Node { name: "b", depth: 5, children: [] }] }] },
        )]
        pub fn depth(node: &Node) -> Outline {
            Outline { name: node.name.clone(), children: node.children.iter().map(depth).collect() }
        }
    }

    record!(Node { name: String, depth: u32, children: Vec<Node> });
    record!(Outline { name: String, children: Vec<Outline> });

    #[test]
    fn holds() {
        puts!(DepthLens, ("t", 7, vec![]), ("t", [("x", vec![]), ("y", vec![])])
            => ("t", 7, [("x", 8, vec![]), ("y", 8, vec![])]));
    }
}

/// A new step is labelled with its place.
mod numbered {
    synbit::bx! {
        #[example(source = [], view = ["mix", "bake"], updated = [("mix", "Step 1"), ("bake", "Step 2")])]
        #[example(
            source = [("a", "Step 1"), ("b", "Step 2")],
            view = ["a", "b", "c"],
            updated = [("a", "Step 1"), ("b", "Step 2"), ("c", "Step 3")],
        )]
        pub fn numbered(rows: &[(String, String)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(NumberedLens, [("a", "x"), ("b", "y"), ("c", "z")], ["a", "b", "c", "d"]
            => [("a", "x"), ("b", "y"), ("c", "z"), ("d", "Step 4")]);
    }
}

/// A new ticket takes the serial that its book keeps, which then goes up.
mod next_serial {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Ticket { serial: u32, text: String }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Book { next: u32, tickets: Vec<Ticket> }

        #[example(
            source = Book { next: 5, tickets: [] },
            view = ["a"],
            updated = Book { next: 6, tickets: [Ticket { serial: 5, text: "a" }] },
        )]
        #[example(
            source = Book { next: 9, tickets: [Ticket { serial: 2, text: "a" }] },
            view = ["a", "b", "c"],
            updated = Book { next: 11, tickets: [Ticket { serial: 2, text: "a" }, Ticket { serial: 9, text: "b" }, Ticket { serial: 10, text: "c" }] },
        )]
        #[example(
            source = Book { next: 4, tickets: [Ticket { serial: 3, text: "a" }] },
            view = [],
            updated = Book { next: 4, tickets: [] },
        )]
        pub fn next_serial(book: &Book) -> Vec<String> {
            book.tickets.iter().map(|ticket| ticket.text.clone()).collect()
        }
    }

    record!(Ticket { serial: u32, text: String });
    record!(Book { next: u32, tickets: Vec<Ticket> });

    #[test]
    fn holds() {
        puts!(NextSerialLens, (20, [(1, "p")]), ["x", "p", "y"] => (22, [(20, "x"), (1, "p"), (21, "y")]));
    }
}
