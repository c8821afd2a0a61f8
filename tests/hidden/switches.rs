//! Switches between arms and between variants.

use crate::{put, refusal, some, strings};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    enum Ticket {
        Open { number: u32, notes: Vec<String> },
        Held { number: u32, notes: Vec<String>, reason: String },
        Closed(Closed),
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Closed {
        by: String,
        number: u32,
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Stage {
        Open,
        Held(String),
        Closed,
    }

    #[lens]
    fn stage(ticket: &Ticket) -> Stage {
        match ticket {
            Ticket::Open { .. } => Stage::Open,
            Ticket::Held { reason, .. } => Stage::Held(reason.clone()),
            Ticket::Closed(_) => Stage::Closed,
        }
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Post {
        Draft(String),
        Published(u32, String),
    }

    #[lens]
    fn are_published(posts: &[Post]) -> Vec<bool> {
        posts.iter().map(|post| !matches!(post, Post::Draft(_))).collect()
    }

    #[lens]
    fn succeeded(outcome: &Result<String, String>) -> bool {
        outcome.is_ok()
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Mode {
        All,
        Open,
    }

    #[lens]
    fn listed(mode: &Mode, tasks: &[(u8, bool)]) -> Vec<(u8, bool)> {
        match mode {
            Mode::All => tasks.to_vec(),
            Mode::Open => tasks.iter().filter(|task| !task.1).cloned().collect(),
        }
    }

    #[lens]
    fn label(is_raw: bool, raw: &str, name: &str) -> String {
        if is_raw { raw.to_string() } else { name.trim().to_string() }
    }

    #[lens]
    fn proxy(is_on: bool, host: &str) -> Option<String> {
        is_on.then(|| host.to_string())
    }

    #[lens]
    fn servers(is_on: bool, hosts: &[String]) -> Option<Vec<String>> {
        is_on.then(|| hosts.to_vec())
    }

    #[lens]
    fn signed(is_negative: bool, size: u8) -> i16 {
        if is_negative { -i16::from(size) } else { i16::from(size) }
    }

    #[lens]
    fn section(lines: &[String]) -> Vec<String> {
        lines_under(lines, "")
    }

    fn lines_under(lines: &[String], current: &str) -> Vec<String> {
        let [line, rest @ ..] = lines else { return vec![] };
        match line.strip_prefix('[') {
            Some(name) => lines_under(rest, name),
            None if current == "a]" => [vec![line.clone()], lines_under(rest, current)].concat(),
            None => lines_under(rest, current),
        }
    }

    #[lens]
    fn quoted(words: &[String]) -> Vec<String> {
        between_quotes(words, false)
    }

    fn between_quotes(words: &[String], is_inside: bool) -> Vec<String> {
        match words {
            [] => vec![],
            [word, rest @ ..] if word == "'" => between_quotes(rest, !is_inside),
            [word, rest @ ..] if is_inside => [vec![word.clone()], between_quotes(rest, true)].concat(),
            [_, rest @ ..] => between_quotes(rest, false),
        }
    }

    #[lens]
    fn leading(users: &[(bool, String)]) -> Vec<String> {
        let [(is_on, name), rest @ ..] = users else { return vec![] };
        if *is_on { [vec![name.clone()], leading(rest)].concat() } else { vec![] }
    }
);

#[test]
fn variants_share_fields_by_name_and_type() {
    let open = Ticket::Open { number: 7, notes: strings(["a"]) };
    let held = Ticket::Held { number: 7, notes: strings(["a"]), reason: "parts".into() };
    assert_eq!(put(StageLens::new(), open.clone(), Stage::Held("parts".into())), held);
    assert_eq!(put(StageLens::new(), held, Stage::Open), open);
    assert_eq!(
        put(StageLens::new(), open, Stage::Closed),
        Ticket::Closed(Closed { by: String::new(), number: 7 })
    );
}

#[test]
fn fields_without_names_go_by_their_type() {
    let posts = [Post::Draft("a".into()), Post::Published(3, "b".into())];
    let swapped = [Post::Published(0, "a".into()), Post::Published(3, "b".into())];
    assert_eq!(put(ArePublishedLens::new(), posts, vec![true, true]), swapped);
    assert_eq!(
        put(ArePublishedLens::new(), [Post::Published(3, "b".into())], vec![false]),
        [Post::Draft("b".into())]
    );
    assert_eq!(put(SucceededLens::new(), Ok("body".into()), false), Err(String::new()));
}

#[test]
fn a_refusal_is_not_got_around_at_the_cost_of_hidden_data() {
    assert_eq!(
        refusal(ListedLens::new(), (Mode::Open, vec![(1, true), (2, false)]), vec![(2, true)]),
        "view would lose an item of `tasks`, which the view hides"
    );
    refusal(ListedLens::new(), (Mode::Open, vec![(2, false)]), vec![(2, true)]);
    assert_eq!(
        refusal(LabelLens::new(), (false, "raw".into(), "a".into()), " b ".into()),
        "view would lose `raw`, which the view hides"
    );
    assert_eq!(put(SignedLens::new(), (false, 3), -4), (true, 4));
}

#[test]
fn switching_on_states_a_value_and_drops_no_items() {
    assert_eq!(put(ProxyLens::new(), (false, "old".into()), some("new")), (true, "new".into()));
    assert_eq!(
        put(ServersLens::new(), (false, strings(["a"])), Some(strings(["a", "b"]))),
        (true, strings(["a", "b"]))
    );
    refusal(ServersLens::new(), (false, strings(["a"])), Some(vec![]));
}

#[test]
fn a_recursion_does_not_overwrite_the_item_that_stops_it() {
    let user = |is_on, name: &str| (is_on, name.to_string());
    let updated = put(LeadingLens::new(), [user(true, "a"), user(false, "b")], strings(["a", "c"]));
    assert_eq!(updated, [user(true, "a"), user(true, "c"), user(false, "b")]);
}

#[test]
fn a_recursion_with_state_leaves_the_other_sections() {
    let updated = put(SectionLens::new(), strings(["[a]", "x", "[b]", "y"]), strings(["x", "z"]));
    assert_eq!(updated, ["[a]", "x", "z", "[b]", "y"]);
}

#[test]
fn a_change_of_state_brings_no_hidden_item_into_view() {
    let words = strings(["a", "'", "b", "c", "'", "d"]);
    for view in [&["c"][..], &["b", "c", "e"], &[]] {
        let view: Vec<_> = view.iter().map(|word| word.to_string()).collect();
        let updated = put(QuotedLens::new(), words.clone(), view);
        assert_eq!(
            updated.iter().filter(|word| ["a", "d"].contains(&word.as_str())).count(),
            2,
            "{updated:?}"
        );
    }
}
