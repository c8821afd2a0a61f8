//! Rules that the macro reads, and the records that they reach.

use std::collections::BTreeMap;

use synbit::Lens;

use crate::edited;

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Audit {
        revision: u32,
        editor: String,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Article {
        title: String,
        body: String,
        slug: String,
        earlier_titles: Vec<String>,
        audit: Audit,
    }

    #[on_edit(Article, audit.revision = new.audit.revision + 1, audit.editor = user.to_string())]
    #[on_edit(
        Article,
        when = new.title != old.title,
        slug = new.title.to_lowercase().replace(' ', "-"),
        earlier_titles = [old.earlier_titles.clone(), vec![old.title.clone()]].concat(),
    )]
    fn editor(article: &Article, #[fixed] user: &str) -> (String, String) {
        (article.title.clone(), article.body.clone())
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Card {
        id: u32,
        title: String,
        lane: String,
        position: usize,
        edits: u8,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Lane {
        name: String,
        cards: Vec<Card>,
        edits: u32,
    }

    struct Tile {
        id: u32,
        title: String,
    }

    #[on_new(Card, lane = parent.name.clone(), position = index)]
    #[on_edit(Card, lane = parent.name.clone(), position = index, edits = old.edits + 1)]
    #[on_edit(Lane, edits = new.cards.iter().map(|card| u32::from(card.edits)).sum())]
    fn board(lanes: &[Lane]) -> Vec<(String, Vec<Tile>)> {
        let tiles = |lane: &Lane| {
            lane.cards.iter().map(|card| Tile { id: card.id, title: card.title.clone() }).collect()
        };
        lanes.iter().map(|lane| (lane.name.clone(), tiles(lane))).collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Job {
        name: String,
        priority: u8,
    }

    #[on_new(Job, priority = 7)]
    fn urgent(jobs: &[Job]) -> Vec<String> {
        jobs.iter().filter(|job| job.priority > 4).map(|job| job.name.clone()).collect()
    }

    #[on_new(Job, priority = parent.0.len() as u8)]
    fn by_team(jobs: &BTreeMap<String, Job>) -> BTreeMap<String, String> {
        jobs.iter().map(|(team, job)| (team.clone(), job.name.clone())).collect()
    }

    #[on_new((String, u32), 1 = greatest.1 + 10)]
    #[example(source = [("a", 10)], updated = [source[0], ("b", 20)])]
    fn names(pairs: &[(String, u32)]) -> Vec<String> {
        pairs.iter().map(|pair| pair.0.clone()).collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Draft {
        text: String,
        saved_at: u64,
        is_dirty: bool,
    }

    #[on_edit(Draft, saved_at = now)]
    #[example(
        now = 9,
        source = Draft { text: "a", saved_at: 2, is_dirty: false },
        updated = Draft { text: "b", saved_at: 9, is_dirty: true },
    )]
    #[example(
        now = 31,
        source = Draft { text: "x", saved_at: 17, is_dirty: false },
        updated = Draft { text: "", saved_at: 31, is_dirty: true },
    )]
    fn draft(draft: &Draft, #[fixed] now: u64) -> String {
        draft.text.clone()
    }
);

fn article() -> Article {
    let audit = Audit { revision: 3, editor: "ann".into() };
    Article {
        title: "Old".into(),
        body: "text".into(),
        slug: "custom".into(),
        earlier_titles: vec!["First".into()],
        audit,
    }
}

fn card(id: u32, lane: &str, position: usize, edits: u8) -> Card {
    Card { id, title: format!("card {id}"), lane: lane.into(), position, edits }
}

fn lanes() -> [Lane; 2] {
    let lane = |name: &str, ids: [u32; 2]| Lane {
        name: name.into(),
        cards: vec![card(ids[0], name, 0, 0), card(ids[1], name, 1, 0)],
        edits: 0,
    };
    [lane("open", [1, 2]), lane("done", [3, 4])]
}

#[test]
fn a_condition_guards_its_own_fields_only() {
    let (lens, audit) = (EditorLens::new("bo".into()), Audit { revision: 4, editor: "bo".into() });
    assert_eq!(
        edited(lens.clone(), article(), |view| view.1.clear()),
        Article { body: String::new(), audit: audit.clone(), ..article() }
    );
    let earlier_titles = vec!["First".into(), "Old".into()];
    assert_eq!(
        edited(lens, article(), |view| view.0 = "Big News".into()),
        Article { title: "Big News".into(), slug: "big-news".into(), earlier_titles, audit, ..article() }
    );
}

#[test]
fn an_unchanged_view_runs_no_rule() {
    assert_eq!(edited(EditorLens::new("bo".into()), article(), |_| {}), article());
}

#[test]
fn a_moved_record_takes_its_new_place_and_is_not_edited() {
    let updated = edited(BoardLens::new(), lanes(), |view| {
        let tile = view[0].1.remove(0);
        view[1].1.insert(1, tile);
    });
    assert_eq!(updated[0].cards, [card(2, "open", 0, 0)]);
    assert_eq!(updated[1].cards, [card(3, "done", 0, 0), card(1, "done", 1, 0), card(4, "done", 2, 0)]);
}

#[test]
fn a_record_that_moves_and_changes_knows_its_old_self_and_a_parent_sees_the_result() {
    let updated = edited(BoardLens::new(), lanes(), |view| {
        view[0].1.pop();
        view[1].1.push(Tile { id: 2, title: "new".into() });
    });
    assert_eq!(
        (&updated[1].cards[2], updated[1].edits),
        (&Card { title: "new".into(), ..card(2, "done", 2, 1) }, 1)
    );
}

#[test]
fn a_record_follows_the_field_of_its_parent_that_it_reads() {
    let updated = edited(BoardLens::new(), lanes(), |view| view[1].0 = "shipped".into());
    assert_eq!(
        (&updated[0], &updated[1].cards[..]),
        (&lanes()[0], &[card(3, "shipped", 0, 0), card(4, "shipped", 1, 0)][..])
    );
}

#[test]
fn a_new_record_in_a_new_parent_gets_its_rules() {
    let updated = edited(BoardLens::new(), [], |view| {
        view.push(("next".into(), vec![Tile { id: 8, title: "card 8".into() }]))
    });
    assert_eq!(updated[0].cards, [card(8, "next", 0, 0)]);
}

#[test]
fn a_rule_has_the_last_word_on_a_field_that_a_filter_reads() {
    let low = Job { name: "low".into(), priority: 1 };
    let updated = edited(UrgentLens::new(), [low.clone()], |view| view.push("fire".into()));
    assert_eq!(updated, [low, Job { name: "fire".into(), priority: 7 }]);
}

#[test]
fn the_parent_of_a_value_in_a_map_is_its_entry() {
    let updated =
        edited(ByTeamLens::new(), BTreeMap::new(), |view| _ = view.insert("ops".into(), "deploy".into()));
    assert_eq!(updated["ops"], Job { name: "deploy".into(), priority: 3 });
}

#[test]
fn a_tuple_is_a_record() {
    let updated = edited(NamesLens::new(), [("x".to_string(), 45)], |view| view.insert(0, "w".into()));
    assert_eq!(updated, [("w".to_string(), 55), ("x".to_string(), 45)]);
}

#[test]
fn examples_teach_the_fields_that_no_rule_states() {
    let draft = Draft { text: "p".into(), saved_at: 1, is_dirty: false };
    assert_eq!(
        edited(DraftLens::new(50), draft, |view| view.push('q')),
        Draft { text: "pq".into(), saved_at: 50, is_dirty: true }
    );
}

#[test]
fn a_rule_that_overflows_refuses_the_edit() {
    let mut source = lanes().to_vec();
    source[0].cards[0].edits = u8::MAX;
    let error = BoardLens::new().update(&mut source, |view| view[0].1[0].title.clear()).unwrap_err();
    assert_eq!(error.to_string(), "view leaves `edits` without a value, as its rule would panic");
}

#[test]
fn the_program_shows_the_rules() {
    let rules: Vec<_> = EditorLens::HOBIT.lines().filter(|line| line.starts_with("#[")).collect();
    assert_eq!(rules[0], "#[on_edit(Article, audit.revision = new.audit.revision + 1, audit.editor = user)]");
    assert!(rules[1].starts_with("#[on_edit(Article, when = new.title != old.title, slug = "), "{rules:?}");
}
