//! An example teaches a rule, and never its data.

use crate::{put, some};

synbit::bx!(
    #[example(source = "db.local", view = Some(80), updated = "db.local:80")]
    #[example(source = "db.local:80", view = None, updated = "db.local")]
    #[example(source = "", view = Some(80), updated = "localhost:80")]
    fn port(address: &str) -> Option<u16> {
        address.split_once(':')?.1.parse().ok()
    }

    #[example(source = "Stir.\n", view = Some("Soup"), updated = "---\nSoup\n---\n\nStir.\n")]
    fn header(page: &str) -> Option<String> {
        Some(page.strip_prefix("---\n")?.split_once("\n---\n")?.0.to_string())
    }

    #[example(source = "+++\ntitle=Soup\ndraft=no\n+++\nStir.\n", view = None, updated = "Stir.\n")]
    fn title(page: &str) -> Option<String> {
        let (header, _) = page.strip_prefix("+++\n")?.split_once("+++\n")?;
        header.lines().find_map(|line| line.strip_prefix("title=")).map(String::from)
    }

    #[example(source = [(1, "a"), (2, "b")], view = [(1, "c"), (2, "c")], updated = [(1, "c"), (2, "b")])]
    fn under_first(rows: &[(u8, String)]) -> Vec<(u8, String)> {
        let (mut first, mut all) = (None, Vec::new());
        for (number, name) in rows {
            let shown = first.unwrap_or(name);
            first = Some(shown);
            all.push((*number, shown.clone()));
        }
        all
    }

    #[example(source = "v1", view = Some("dev"), updated = "refs/heads/dev")]
    fn branch(reference: &str) -> Option<String> {
        reference.strip_prefix("refs/heads/").map(String::from)
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Order {
        Open { number: u32 },
        Held { number: u32, reason: String },
        Sent { number: u32, carrier: String },
    }

    #[example(source = Sent { number: 8, carrier: "van" }, view = false, updated = Held { number: 8, reason: "lost" })]
    #[example(source = Open { number: 7 }, view = true, updated = Sent { number: 7, carrier: "post" })]
    fn is_sent(order: &Order) -> bool {
        matches!(order, Order::Sent { .. })
    }

    #[example(source = "quiet\n", view = true, updated = "quiet\ndebug\n")]
    fn is_debugging(flags: &str) -> bool {
        flags.contains("debug")
    }

    #[example(source = [(1, false), (2, false)], view = true, updated = [(1, true), (2, true)])]
    fn all_picked(rows: &[(u8, bool)]) -> bool {
        rows.iter().all(|row| row.1)
    }

    #[example(source = (17, 4), view = true, updated = (18, 4))]
    fn is_allowed(age: u8, limit: u8) -> bool {
        age >= 18 && limit < 9
    }

    #[example(source = "open", view = true, updated = "done")]
    fn is_done(status: &str) -> bool {
        status.eq_ignore_ascii_case("DONE")
    }
);

#[test]
fn the_users_text_stays_where_the_example_kept_its_own() {
    assert_eq!(put(PortLens::new(), "mine", Some(1)), "mine:1");
    assert_eq!(put(PortLens::new(), "mine:1", None), "mine");
    assert_eq!(put(PortLens::new(), "", Some(1)), "localhost:1");
    assert_eq!(put(HeaderLens::new(), "Bake.\n", some("Pie")), "---\nPie\n---\n\nBake.\n");
    assert_eq!(put(TitleLens::new(), "+++\ntitle=Pie\n+++\nBake.\n", None), "Bake.\n");
    assert_eq!(put(IsDebuggingLens::new(), "fast\n", true), "fast\ndebug\n");
}

#[test]
fn an_example_can_let_hidden_data_go() {
    assert_eq!(put(BranchLens::new(), "refs/tags/v2", some("main")), "refs/heads/main");
    assert!(BranchLens::HOBIT.contains("where hidden data: may be dropped"), "{}", BranchLens::HOBIT);
    assert!(!PortLens::HOBIT.contains("hidden data"), "{}", PortLens::HOBIT);
}

#[test]
fn shared_fields_are_the_users_own() {
    let sent = Order::Sent { number: 1, carrier: "post".into() };
    let held = Order::Held { number: 1, reason: "lost".into() };
    assert_eq!(put(IsSentLens::new(), sent.clone(), false), held);
    assert_eq!(put(IsSentLens::new(), held, true), sent);
    assert_eq!(put(IsSentLens::new(), Order::Open { number: 1 }, true), sent);
    assert!(IsSentLens::HOBIT.contains("(as Sent).number = (order as Open).number"), "{}", IsSentLens::HOBIT);
}

#[test]
fn a_rule_sets_a_constant_and_leaves_the_rest() {
    assert_eq!(put(IsAllowedLens::new(), (3, 7), true), (18, 7));
    assert_eq!(put(IsDoneLens::new(), "waiting", true), "done");
}

#[test]
fn the_rows_of_an_example_replace_no_others() {
    assert_eq!(put(AllPickedLens::new(), [(7, false)], true), [(7, true)]);
}

#[test]
fn state_that_an_item_both_sets_and_shows_is_edited_there() {
    let row = |number, name: &str| (number, name.to_string());
    assert_eq!(
        put(UnderFirstLens::new(), [row(7, "x"), row(8, "y")], vec![row(7, "z"), row(8, "z")]),
        [row(7, "z"), row(8, "y")]
    );
}
