//! `get`s with what real views have together: dates that cannot be hashed, ids at several depths, a list beside its
//! count, lists of lists, and examples.

use super::Subject;
use super::records::{Item, SHAPES, subject_of};
use super::values::Names;

macro_rules! with_records {
    ($views:literal) => {
        concat!(
            "struct Rec { id: u32, title: String, on: bool, secret: String, due: Day, seen: Option<Day>, notes: Vec<Note> }
            struct Note { id: u32, title: String, secret: String }
            struct Line { id: u32, title: String }",
            $views
        )
    };
}

const ITEMS: &[Item] = &[
    Item {
        declaration: with_records!("struct Row { id: u32, title: String, due: Day }"),
        view: "Row { id: r.id, title: r.title.clone(), due: r.due }",
        view_type: "Row",
        test: "r.on",
    },
    Item {
        declaration: with_records!("struct Row { id: u32, due: Day, lines: Vec<Line>, title: String }"),
        view: "Row { id: r.id, due: r.due, title: r.title.clone(),
            lines: r.notes.iter().map(|n| Line { id: n.id, title: n.title.clone() }).collect() }",
        view_type: "Row",
        test: "r.on",
    },
    Item {
        declaration: with_records!("struct Counted { id: u32, due: Day, lines: Vec<Line>, count: usize }"),
        view: "Counted { id: r.id, due: r.due, count: r.notes.len(),
            lines: r.notes.iter().map(|n| Line { id: n.id, title: n.title.clone() }).collect() }",
        view_type: "Counted",
        test: "r.on",
    },
    Item {
        declaration: with_records!("struct Nested { due: Day, head: Line }"),
        view: "Nested { due: r.due, head: Line { id: r.id, title: r.title.clone() } }",
        view_type: "Nested",
        test: "r.on",
    },
    Item {
        declaration: with_records!("struct Card { title: String, due: Day }"),
        view: "Card { title: r.title.clone(), due: r.due }",
        view_type: "Card",
        test: "r.on",
    },
];

const GRID: (&str, &str) = (
    "grid",
    "fn get(lists: &[Vec<Rec>]) -> Vec<Vec<ITEM>> { lists.iter().map(|list| rows(list)).collect() }",
);

/// Examples that say nothing about the hidden data of the records that stay.
const EXAMPLES: &[&str] = &[
    r#"source = [], view = [(1, "a")], updated = [Rec { id: 1, title: "a", on: true, secret: "fresh" }]"#,
    r#"source = [Rec { id: 1, title: "a", on: true, secret: "" }], view = [(1, "")],
        updated = [Rec { id: 1, title: "", on: true, secret: "" }]"#,
    r#"source = [Rec { id: 1, title: "a", on: true, secret: "s" }, Rec { id: 2, title: "b", on: false, secret: "t" }],
        view = [], updated = [Rec { id: 2, title: "b", on: false, secret: "t" }]"#,
];

const TAUGHT: &[&str] = &[
    "list.iter().filter(|r| r.on).map(|r| (r.id, r.title.clone())).collect()",
    "let mut out = Vec::new(); for r in list { if !r.on { continue; } out.push((r.id, r.title.clone())); } out",
    "match list { [] => vec![], [r, rest @ ..] if r.on => [vec![(r.id, r.title.clone())], get(rest)].concat(), [_, rest @ ..] => get(rest) }",
];

pub fn subject(names: &mut Names) -> Subject {
    let item = &ITEMS[names.rng.usize(..ITEMS.len())];
    match names.rng.usize(..8) {
        0 => subject_of(item, GRID, names),
        1 => {
            let (example, body) = (names.pick(EXAMPLES), names.pick(TAUGHT));
            let code = format!(
                "struct Rec {{ id: u32, title: String, on: bool, secret: String }}
                #[lens] #[example({example})] fn get(list: &[Rec]) -> Vec<(u32, String)> {{ {body} }}"
            );
            Subject { family: "taught", code, text: None, is_plain: true }
        }
        _ => subject_of(item, names.pick(SHAPES), names),
    }
}
