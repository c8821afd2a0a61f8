//! Ways back that only an example selects.

/// The box selects or clears every row.
mod select_all {
    synbit::bx! {
        #[example(source = [("a", true), ("b", false)], view = true, updated = [("a", true), ("b", true)])]
        #[example(source = [("a", true), ("b", true)], view = false, updated = [("a", false), ("b", false)])]
        pub fn select_all(rows: &[(String, bool)]) -> bool {
            rows.iter().all(|row| row.1)
        }
    }

    #[test]
    fn holds() {
        puts!(SelectAllLens, [("p", true), ("q", true), ("r", true)], false
            => [("p", false), ("q", false), ("r", false)]);
        puts!(SelectAllLens, [("p", false), ("q", false)], true => [("p", true), ("q", true)]);
    }
}

/// Clearing the badge reads every mail, and setting it marks the first.
mod any_unread {
    synbit::bx! {
        #[example(source = [("a", false), ("b", false)], view = false, updated = [("a", true), ("b", true)])]
        #[example(source = [("a", true), ("b", true)], view = true, updated = [("a", false), ("b", true)])]
        pub fn any_unread(mails: &[(String, bool)]) -> bool {
            mails.iter().any(|mail| !mail.1)
        }
    }

    #[test]
    fn holds() {
        puts!(AnyUnreadLens, [("p", false), ("q", true), ("r", false)], false
            => [("p", true), ("q", true), ("r", true)]);
        puts!(AnyUnreadLens, [("p", true), ("q", true), ("r", true)], true
            => [("p", false), ("q", true), ("r", true)]);
    }
}

/// One tab is active.
mod active_tab {
    synbit::bx! {
        #[example(source = [("a", true), ("b", false)], view = Some(1), updated = [("a", false), ("b", true)])]
        #[example(source = [("a", false), ("b", true)], view = Some(0), updated = [("a", true), ("b", false)])]
        pub fn active_tab(tabs: &[(String, bool)]) -> Option<usize> {
            tabs.iter().position(|tab| tab.1)
        }
    }

    #[test]
    fn holds() {
        puts!(ActiveTabLens, [("p", false), ("q", false), ("r", true)], Some(1)
            => [("p", false), ("q", true), ("r", false)]);
        puts!(ActiveTabLens, [("p", true)], None::<usize> => [("p", false)]);
    }
}

/// The first share takes the difference.
mod budget {
    synbit::bx! {
        #[example(source = [10, 20], view = 45, updated = [25, 20])]
        pub fn budget(shares: &[u32]) -> u32 {
            shares.iter().sum()
        }
    }

    #[test]
    fn holds() {
        puts!(BudgetLens, [5, 6, 7], 14 => [1, 6, 7]);
    }
}

/// A name that is added again brings its archived row back.
mod revived {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Member { name: String, points: u32, active: bool }

        #[example(
            source = [Member { name: "a", points: 5, active: true }, Member { name: "b", points: 9, active: false }],
            view = ["a", "b"],
            updated = [Member { name: "a", points: 5, active: true }, Member { name: "b", points: 9, active: true }],
        )]
        #[example(
            source = [Member { name: "a", points: 5, active: true }],
            view = ["a", "c"],
            updated = [Member { name: "a", points: 5, active: true }, Member { name: "c", points: 0, active: true }],
        )]
        pub fn revived(members: &[Member]) -> Vec<String> {
            members.iter().filter(|member| member.active).map(|member| member.name.clone()).collect()
        }
    }

    record!(Member { name: String, points: u32, active: bool });

    #[test]
    fn holds() {
        puts!(RevivedLens, [("p", 1, false), ("q", 2, true), ("r", 3, false)], ["q", "r"]
            => [("p", 1, false), ("q", 2, true), ("r", 3, true)]);
    }
}

/// A row that is removed is archived.
mod archived {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Member { name: String, active: bool }

        #[example(
            source = [Member { name: "a", active: true }, Member { name: "b", active: true }],
            view = ["a"],
            updated = [Member { name: "a", active: true }, Member { name: "b", active: false }],
        )]
        pub fn archived(members: &[Member]) -> Vec<String> {
            members.iter().filter(|member| member.active).map(|member| member.name.clone()).collect()
        }
    }

    record!(Member { name: String, active: bool });

    #[test]
    fn holds() {
        puts!(ArchivedLens, [("p", true), ("q", false), ("r", true)], ["r"]
            => [("p", false), ("q", false), ("r", true)]);
    }
}

/// After a reorder, the finished tasks come last.
mod hidden_last {
    synbit::bx! {
        #[example(
            source = [("a", false), ("x", true), ("b", false)],
            view = ["b", "a"],
            updated = [("b", false), ("a", false), ("x", true)],
        )]
        #[example(
            source = [("x", true), ("a", false), ("b", false)],
            view = ["b", "a"],
            updated = [("b", false), ("a", false), ("x", true)],
        )]
        pub fn hidden_last(tasks: &[(String, bool)]) -> Vec<String> {
            tasks.iter().filter(|task| !task.1).map(|task| task.0.clone()).collect()
        }
    }

    #[test]
    fn holds() {
        puts!(HiddenLastLens, [("y", true), ("p", false), ("z", true), ("q", false)], ["q", "p"]
            => [("q", false), ("p", false), ("y", true), ("z", true)]);
    }
}

/// In a written recursion, a note follows its id.
mod keyed_recursion {
    synbit::bx! {
        #[example(source = [(1, "a"), (2, "b")], view = [2, 1], updated = [(2, "b"), (1, "a")])]
        #[example(source = [(1, "a"), (2, "b"), (3, "c")], view = [1, 3], updated = [(1, "a"), (3, "c")])]
        pub fn keyed_recursion(rows: &[(u32, String)]) -> Vec<u32> {
            match rows {
                [] => vec![],
                [(id, _), rest @ ..] => [vec![*id], keyed_recursion(rest)].concat(),
            }
        }
    }

    #[test]
    fn holds() {
        puts!(KeyedRecursionLens, [(4, "p"), (5, "q"), (6, "r")], [6, 9, 4] => [(6, "r"), (9, ""), (4, "p")]);
    }
}

/// A box for all rows, beside the rows' names.
mod all_in_form {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Row { name: String, on: bool }

        #[example(
            source = [Row { name: "a", on: true }, Row { name: "b", on: false }],
            view = (2, true),
            updated = [Row { name: "a", on: true }, Row { name: "b", on: true }],
        )]
        #[example(
            source = [Row { name: "a", on: true }],
            view = (1, false),
            updated = [Row { name: "a", on: false }],
        )]
        #[example(
            source = [Row { name: "a", on: true }, Row { name: "b", on: true }],
            view = (2, false),
            updated = [Row { name: "a", on: false }, Row { name: "b", on: false }],
        )]
        pub fn all_in_form(rows: &[Row]) -> (usize, bool) {
            (rows.len(), rows.iter().all(|row| row.on))
        }
    }

    record!(Row { name: String, on: bool });

    #[test]
    fn holds() {
        puts!(AllInFormLens, [("p", true), ("q", true), ("r", true)], (3, false)
            => [("p", false), ("q", false), ("r", false)]);
    }
}

/// A box over a comparison.
mod any_by_state {
    synbit::bx! {
        #[example(source = [("a", 3), ("b", 0)], view = false, updated = [("a", 0), ("b", 0)])]
        #[example(source = [("a", 1), ("b", 5)], view = false, updated = [("a", 0), ("b", 0)])]
        pub fn any_by_state(rows: &[(String, u32)]) -> bool {
            rows.iter().any(|row| row.1 != 0)
        }
    }

    #[test]
    fn holds() {
        puts!(AnyByStateLens, [("p", 9), ("q", 0), ("r", 4)], false => [("p", 0), ("q", 0), ("r", 0)]);
    }
}

/// A total that a loop adds up.
mod summed_in_loop {
    synbit::bx! {
        #[example(source = [("a", 10), ("b", 20)], view = 45, updated = [("a", 10), ("b", 35)])]
        pub fn summed_in_loop(legs: &[(String, u32)]) -> u32 {
            let mut total = 0;
            for leg in legs {
                total += leg.1;
            }
            total
        }
    }

    #[test]
    fn holds() {
        puts!(SummedInLoopLens, [("p", 1), ("q", 2), ("r", 3)], 10 => [("p", 1), ("q", 2), ("r", 7)]);
    }
}

/// The index of the chosen name.
mod chosen {
    synbit::bx! {
        #[derive(Debug, Clone, PartialEq)]
        pub struct Menu { items: Vec<String>, chosen: String }

        #[example(
            source = Menu { items: ["a", "b"], chosen: "a" },
            view = Some(1),
            updated = Menu { items: ["a", "b"], chosen: "b" },
        )]
        #[example(
            source = Menu { items: ["x", "y", "z"], chosen: "z" },
            view = Some(0),
            updated = Menu { items: ["x", "y", "z"], chosen: "x" },
        )]
        #[example(source = Menu { items: ["x", "y"], chosen: "y" }, view = None, updated = Menu { items: ["x", "y"], chosen: "" })]
        pub fn chosen(menu: &Menu) -> Option<usize> {
            menu.items.iter().position(|item| *item == menu.chosen)
        }
    }

    record!(Menu { items: Vec<String>, chosen: String });

    #[test]
    fn holds() {
        puts!(ChosenLens, (["p", "q", "r"], "p"), Some(2) => (["p", "q", "r"], "r"));
    }
}

/// The newest draft is the one that is edited.
mod newest {
    synbit::bx! {
        #[example(source = [(2, "b"), (1, "a")], view = Some("z"), updated = [(2, "z"), (1, "a")])]
        pub fn newest(drafts: &[(u32, String)]) -> Option<String> {
            drafts.iter().max_by_key(|draft| draft.0).map(|draft| draft.1.clone())
        }
    }

    #[test]
    fn holds() {
        puts!(NewestLens, [(3, "p"), (7, "q"), (5, "r")], Some("x") => [(3, "p"), (7, "x"), (5, "r")]);
    }
}

/// The greatest number changes where it stands.
mod peak {
    synbit::bx! {
        #[example(source = [2, 9, 4], view = Some(12), updated = [2, 12, 4])]
        pub fn peak(levels: &[u32]) -> Option<u32> {
            levels.iter().copied().max()
        }
    }

    #[test]
    fn holds() {
        puts!(PeakLens, [10, 0], Some(16) => [16, 0]);
    }
}

/// Dragging the right edge changes the width.
mod right_edge {
    synbit::bx! {
        #[example(source = (1.0, 4.0), view = 9.0, updated = (1.0, 8.0))]
        pub fn right_edge(left: f64, width: f64) -> f64 {
            left + width
        }
    }

    #[test]
    fn holds() {
        puts!(RightEdgeLens, (2.0, 4.0), 5.5 => (2.0, 3.5));
    }
}

/// An amount is edited without its sign.
mod amount {
    synbit::bx! {
        #[example(source = -15, view = 20, updated = -20)]
        pub fn amount(balance: i32) -> i32 {
            balance.abs()
        }
    }

    #[test]
    fn holds() {
        puts!(AmountLens, -150, 7 => -7);
        puts!(AmountLens, 150, 3 => 3);
    }
}
