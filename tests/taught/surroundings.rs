//! Rules that take the hidden parts of a new value from what lies around it.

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
            source = [Card { name: "a", rank: 70 }, Card { name: "b", rank: 10 }],
            view = ["a", "b", "c"],
            updated = [Card { name: "a", rank: 70 }, Card { name: "b", rank: 10 }, Card { name: "c", rank: 80 }],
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

/// A new id is free among the hidden items too.
mod id_beside_hidden {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Todo { id: u64, title: String, done: bool }

        #[example(
            source = [Todo { id: 1, title: "a", done: false }, Todo { id: 4, title: "b", done: true }],
            view = ["a", "c"],
            updated = [Todo { id: 1, title: "a", done: false }, Todo { id: 4, title: "b", done: true }, Todo { id: 5, title: "c", done: false }],
        )]
        #[example(source = [], view = ["a"], updated = [Todo { id: 1, title: "a", done: false }])]
        #[example(
            source = [Todo { id: 9, title: "a", done: false }, Todo { id: 2, title: "b", done: false }],
            view = ["a", "b", "c"],
            updated = [Todo { id: 9, title: "a", done: false }, Todo { id: 2, title: "b", done: false }, Todo { id: 10, title: "c", done: false }],
        )]
        pub fn id_beside_hidden(todos: &[Todo]) -> Vec<String> {
            todos.iter().filter(|todo| !todo.done).map(|todo| todo.title.clone()).collect()
        }
    }

    record!(Todo { id: u64, title: String, done: bool });

    #[test]
    fn holds() {
        puts!(IdBesideHiddenLens, [(30, "p", true), (3, "q", false)], ["q", "x", "y"]
            => [(30, "p", true), (3, "q", false), (31, "x", false), (32, "y", false)]);
    }
}

/// Ids start at 0.
mod id_from_zero {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Todo { id: usize, title: String }

        #[example(
            source = [],
            view = ["a", "b"],
            updated = [Todo { id: 0, title: "a" }, Todo { id: 1, title: "b" }],
        )]
        #[example(
            source = [Todo { id: 5, title: "a" }, Todo { id: 2, title: "b" }],
            view = ["a", "b", "c"],
            updated = [Todo { id: 5, title: "a" }, Todo { id: 2, title: "b" }, Todo { id: 6, title: "c" }],
        )]
        #[example(
            source = [Todo { id: 7, title: "a" }],
            view = ["b", "a"],
            updated = [Todo { id: 8, title: "b" }, Todo { id: 7, title: "a" }],
        )]
        #[allow(deprecated)]
        pub fn id_from_zero(todos: &[Todo]) -> Vec<String> {
            todos.iter().map(|todo| todo.title.clone()).collect()
        }
    }

    record!(Todo { id: usize, title: String });

    #[test]
    fn holds() {
        puts!(IdFromZeroLens, [(0, "p")], ["x", "p"] => [(1, "x"), (0, "p")]);
        puts!(IdFromZeroLens, vec![], ["x"] => [(0, "x")]);
    }
}

/// The first address is the primary one.
mod first_is_primary {
    synbit::bx! {
        #[example(source = [], view = ["a", "b"], updated = [("a", true), ("b", false)])]
        #[example(
            source = [("a", true)],
            view = ["b", "a", "c"],
            updated = [("b", false), ("a", true), ("c", false)],
        )]
        #[example(source = [], view = ["x"], updated = [("x", true)])]
        pub fn first_is_primary(rows: &[(String, bool)]) -> Vec<String> {
            rows.iter().map(|row| row.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(FirstIsPrimaryLens, vec![], ["pp", "q", "rr"] => [("pp", true), ("q", false), ("rr", false)]);
    }
}

/// A new slot starts where the one before it ends.
mod starts_after {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Slot { length: u32, start: u32 }

        #[example(
            source = [Slot { length: 30, start: 540 }],
            view = [30, 45],
            updated = [Slot { length: 30, start: 540 }, Slot { length: 45, start: 570 }],
        )]
        #[example(
            source = [],
            view = [10, 20, 5],
            updated = [Slot { length: 10, start: 0 }, Slot { length: 20, start: 10 }, Slot { length: 5, start: 30 }],
        )]
        pub fn starts_after(slots: &[Slot]) -> Vec<u32> {
            slots.iter().map(|slot| slot.length).collect()
        }
    }

    record!(Slot { length: u32, start: u32 });

    #[test]
    fn holds() {
        puts!(StartsAfterLens, [(15, 100)], [15, 7, 9] => [(15, 100), (7, 115), (9, 122)]);
    }
}

/// A new file's path starts with its folder's.
mod path {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct File { name: String, path: String }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Folder { path: String, files: Vec<File> }

        #[example(
            source = Folder { path: "/a", files: [] },
            view = ["x"],
            updated = Folder { path: "/a", files: [File { name: "x", path: "/a/x" }] },
        )]
        #[example(
            source = Folder { path: "/usr/lib", files: [] },
            view = ["m.so", "c"],
            updated = Folder { path: "/usr/lib", files: [File { name: "m.so", path: "/usr/lib/m.so" }, File { name: "c", path: "/usr/lib/c" }] },
        )]
        pub fn path(folder: &Folder) -> Vec<String> {
            folder.files.iter().map(|file| file.name.clone()).collect()
        }
    }

    record!(File { name: String, path: String });
    record!(Folder { path: String, files: Vec<File> });

    #[test]
    fn holds() {
        puts!(PathLens, ("/etc", vec![]), ["hosts"] => ("/etc", [("hosts", "/etc/hosts")]));
    }
}

/// A new line of a text is indented like the one before it.
mod text_indent {
    synbit::bx! {
        #[example(source = "a\n    b\n", view = ["a", "b", "c"], updated = "a\n    b\n    c\n")]
        #[example(source = "  a\nb\n", view = ["a", "x", "b"], updated = "  a\n  x\nb\n")]
        pub fn text_indent(text: &str) -> Vec<String> {
            text.lines().map(|line| line.trim_start().to_string()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(TextIndentLens, "p\n\tq\n", ["p", "x", "q", "y", "z"] => "p\nx\n\tq\n\ty\n\tz\n");
    }
}

/// A card that is dragged takes the id of its new lane.
mod lane_of {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Card { id: u32, text: String, lane: u32 }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Lane { id: u32, cards: Vec<Card> }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Shown { id: u32, cards: Vec<u32> }

        #[example(
            source = [Lane { id: 10, cards: [Card { id: 1, text: "a", lane: 10 }] }, Lane { id: 20, cards: [] }],
            view = [Shown { id: 10, cards: [] }, Shown { id: 20, cards: [1] }],
            updated = [Lane { id: 10, cards: [] }, Lane { id: 20, cards: [Card { id: 1, text: "a", lane: 20 }] }],
        )]
        #[example(
            source = [Lane { id: 30, cards: [] }, Lane { id: 45, cards: [Card { id: 2, text: "b", lane: 45 }] }],
            view = [Shown { id: 30, cards: [2] }, Shown { id: 45, cards: [] }],
            updated = [Lane { id: 30, cards: [Card { id: 2, text: "b", lane: 30 }] }, Lane { id: 45, cards: [] }],
        )]
        pub fn lane_of(lanes: &[Lane]) -> Vec<Shown> {
            let ids = |lane: &Lane| lane.cards.iter().map(|card| card.id).collect();
            lanes.iter().map(|lane| Shown { id: lane.id, cards: ids(lane) }).collect()
        }
    }

    record!(Card { id: u32, text: String, lane: u32 });
    record!(Lane { id: u32, cards: Vec<Card> });
    record!(Shown { id: u32, cards: Vec<u32> });

    #[test]
    fn holds() {
        puts!(LaneOfLens, [(7, [(1, "p", 7)]), (8, [(3, "q", 8)])], [(7, [3]), (8, [1])]
            => [(7, [(3, "q", 7)]), (8, [(1, "p", 8)])]);
    }
}
