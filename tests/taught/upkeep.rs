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
        #[allow(deprecated)] // These examples leave the rule unsettled, and the guess is under test.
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
        #[allow(deprecated)] // These examples leave the rule unsettled, and the guess is under test.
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
        #[allow(deprecated)] // These examples leave the rule unsettled, and the guess is under test.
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

/// An edit of a nested field raises a revision that is nested elsewhere.
mod nested_revision {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Meta { revision: u32, author: String }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Doc { body: String, meta: Meta }

        #[example(
            source = Doc { body: "a", meta: Meta { revision: 1, author: "x" } },
            view = "b",
            updated = Doc { body: "b", meta: Meta { revision: 2, author: "x" } },
        )]
        #[example(
            source = Doc { body: "c", meta: Meta { revision: 7, author: "y" } },
            view = "d",
            updated = Doc { body: "d", meta: Meta { revision: 8, author: "y" } },
        )]
        pub fn nested_revision(doc: &Doc) -> String {
            doc.body.clone()
        }
    }

    record!(Meta { revision: u32, author: String });
    record!(Doc { body: String, meta: Meta });

    #[test]
    fn holds() {
        puts!(NestedRevisionLens, ("p", (40, "z")), "q" => ("q", (41, "z")));
    }
}

/// The source is two parameters.
mod two_params {
    synbit::bx! {
        #[example(source = ("a", 1), view = "b", updated = ("b", 2))]
        #[example(source = ("c", 7), view = "d", updated = ("d", 8))]
        pub fn two_params(text: &str, edits: u32) -> String {
            let _ = edits;
            text.to_string()
        }
    }

    #[test]
    fn holds() {
        puts!(TwoParamsLens, ("p", 40), "q" => ("q", 41));
    }
}

/// An edit marks its row, and raises the revision of the sheet.
mod both_levels {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Row { id: u32, text: String, dirty: bool }

        #[derive(Debug, Clone, PartialEq)]
        pub struct Sheet { rows: Vec<Row>, revision: u32 }

        #[example(
            source = Sheet { rows: [Row { id: 1, text: "a", dirty: false }, Row { id: 2, text: "b", dirty: false }], revision: 3 },
            view = [(1, "x"), (2, "b")],
            updated = Sheet { rows: [Row { id: 1, text: "x", dirty: true }, Row { id: 2, text: "b", dirty: false }], revision: 4 },
        )]
        #[example(
            source = Sheet { rows: [Row { id: 1, text: "a", dirty: false }], revision: 8 },
            view = [],
            updated = Sheet { rows: [], revision: 9 },
        )]
        #[example(
            source = Sheet { rows: [], revision: 0 },
            view = [(1, "n")],
            updated = Sheet { rows: [Row { id: 1, text: "n", dirty: true }], revision: 1 },
        )]
        pub fn both_levels(sheet: &Sheet) -> Vec<(u32, String)> {
            sheet.rows.iter().map(|row| (row.id, row.text.clone())).collect()
        }
    }

    record!(Row { id: u32, text: String, dirty: bool });
    record!(Sheet { rows: Vec<Row>, revision: u32 });

    #[test]
    fn holds() {
        puts!(BothLevelsLens, ([(4, "p", false), (5, "q", false)], 20), [(5, "z"), (4, "p")]
            => ([(5, "z", true), (4, "p", false)], 21));
    }
}

/// An edit takes a post back to its draft.
mod back_to_draft {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Post { text: String, state: State }

        #[example(
            source = Post { text: "a", state: State::Published },
            view = "b",
            updated = Post { text: "b", state: State::Draft },
        )]
        #[example(
            source = Post { text: "c", state: State::Draft },
            view = "d",
            updated = Post { text: "d", state: State::Draft },
        )]
        #[allow(deprecated)] // These examples leave the rule unsettled, and the guess is under test.
        pub fn back_to_draft(post: &Post) -> String {
            post.text.clone()
        }

        #[derive(Debug, Clone, PartialEq)]
        pub enum State { Published, Review, Draft }
    }

    own_as_they_are!(State);
    record!(Post { text: String, state: State });

    #[test]
    fn holds() {
        puts!(BackToDraftLens, ("p", State::Review), "q" => ("q", State::Draft));
    }
}

/// Ticking a task stamps it, and unticking clears the stamp.
mod finished_at {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Task { done: bool, finished: Option<u64> }

        #[example(
            now = 50,
            source = Task { done: false, finished: None },
            view = true,
            updated = Task { done: true, finished: Some(50) },
        )]
        #[example(
            now = 70,
            source = Task { done: true, finished: Some(3) },
            view = false,
            updated = Task { done: false, finished: None },
        )]
        #[example(
            now = 90,
            source = Task { done: false, finished: None },
            view = true,
            updated = Task { done: true, finished: Some(90) },
        )]
        pub fn finished_at(task: &Task, #[fixed] now: u64) -> bool {
            let _ = now;
            task.done
        }
    }

    record!(Task { done: bool, finished: Option<u64> });

    #[test]
    fn holds() {
        puts!(FinishedAtLens(7), (false, None::<u64>), true => (true, Some(7)));
        puts!(FinishedAtLens(7), (true, Some(1)), false => (false, None::<u64>));
    }
}

/// A new query goes back to the first page.
mod first_page {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Search { query: String, page: u32 }

        #[example(source = Search { query: "a", page: 4 }, view = "b", updated = Search { query: "b", page: 0 })]
        #[example(source = Search { query: "c", page: 2 }, view = "d", updated = Search { query: "d", page: 0 })]
        pub fn first_page(search: &Search) -> String {
            search.query.clone()
        }
    }

    record!(Search { query: String, page: u32 });

    #[test]
    fn holds() {
        puts!(FirstPageLens, ("p", 9), "q" => ("q", 0));
    }
}

#[test]
fn a_rule_runs_in_place_and_once() {
    use synbit::Lens;
    let (lens, mut rows) =
        (revision::RevisionLens::new(), crate::Own::own([(1, "a", 5), (2, "b", u32::MAX)]));
    let mut view = lens.get(&rows).unwrap();
    view[0].1.push('!');
    let shown = lens.apply(&mut rows, &view).unwrap();
    lens.apply(&mut rows, &shown).unwrap();
    assert!(lens.update(&mut rows, |view| view[1].1.clear()).is_err());
    assert_eq!(rows, crate::Own::<Vec<revision::Row>>::own([(1, "a!", 6), (2, "b", u32::MAX)]));
}
