//! `get`s over records: a kind of item, a way to walk a list of them, and a shape for the lists of the source.

use super::Subject;
use super::values::Names;

pub struct Item {
    pub declaration: &'static str,
    /// The view of `r`, and its type.
    pub view: &'static str,
    pub view_type: &'static str,
    /// A condition on `r`.
    pub test: &'static str,
}

const STRUCT: &str = "struct Rec { id: u32, title: String, on: bool, secret: String }
    struct Row { id: u32, title: String }";
const ENUM: &str = "enum Rec { Open { id: u32, title: String, secret: String }, Done { id: u32, secret: String, title: String } }
    struct Row { id: u32, title: String, done: bool }";

const ITEMS: &[Item] = &[
    Item {
        declaration: STRUCT,
        view: "Row { id: r.id, title: r.title.clone() }",
        view_type: "Row",
        test: "r.on",
    },
    Item {
        declaration: STRUCT,
        view: "Row { id: r.id, title: r.title.trim().to_string() }",
        view_type: "Row",
        test: "r.id % 5 != 0",
    },
    Item {
        declaration: ENUM,
        view: "match r {
            Rec::Open { id, title, .. } => Row { id: *id, title: title.clone(), done: false },
            Rec::Done { id, title, .. } => Row { id: *id, title: title.clone(), done: true },
        }",
        view_type: "Row",
        test: "!matches!(r, Rec::Done { id, .. } if id % 4 == 0)",
    },
    Item { declaration: STRUCT, view: "(r.id, r.title.clone())", view_type: "(u32, String)", test: "r.on" },
    Item { declaration: STRUCT, view: "r.title.clone()", view_type: "String", test: "r.on" },
];

const CHAINS: &[&str] = &[
    "list.iter().map(|r| VIEW).collect()",
    "list.iter().filter(|r| TEST).map(|r| VIEW).collect()",
    "list.iter().rev().filter_map(|r| if TEST { Some(VIEW) } else { None }).collect()",
    "list.iter().take_while(|r| TEST).map(|r| VIEW).collect()",
    "list.iter().skip(1).take(9).map(|r| VIEW).collect()",
    "list.iter().enumerate().filter(|(_, r)| TEST).map(|(_, r)| VIEW).collect()",
    "let mut all = list.to_vec(); all.sort_by_key(|r| TEST); all.iter().map(|r| VIEW).collect()",
    "list.get(1..).unwrap_or(&[]).iter().map(|r| VIEW).collect()",
    "let mut all: VecDeque<_> = list.iter().map(|r| VIEW).collect(); all.pop_front(); all.into()",
    "let mut all: Vec<_> = list.iter().map(|r| (VIEW, 0)).collect(); for pair in &mut all { pair.1 += 1; }
    all.into_iter().map(|pair| pair.0).collect()",
    "list.iter().fold(Vec::new(), |mut out, r| { if TEST { out.push(VIEW); } out })",
];

/// The state of a loop, and its body.
const LOOPS: &[(&str, &str)] = &[
    ("", "if TEST { out.push(VIEW); } else { break; }"),
    ("", "out.push(VIEW); if !(TEST) { break; }"),
    ("", "if TEST { out.push(VIEW); } if out.len() == 9 { break; }"),
    ("let mut n = 0;", "n += 1; if n > 1 { out.push(VIEW); }"),
    ("let mut began = false;", "if began { out.push(VIEW); } else if TEST { began = true; }"),
    ("let mut skipped = 0;", "if !(TEST) { skipped += 1; continue; } if skipped < 2 { out.push(VIEW); }"),
];

const RECURSIONS: &[&str] = &[
    "match list { [] => vec![], [r, rest @ ..] => [vec![VIEW], rows(rest)].concat() }",
    "match list { [] => vec![], [r, rest @ ..] if TEST => [vec![VIEW], rows(rest)].concat(), [_, rest @ ..] => rows(rest) }",
    "match list { [r, rest @ ..] if TEST => [vec![VIEW], rows(rest)].concat(), _ => vec![] }",
    "let Some((r, rest)) = list.split_first() else { return vec![] }; let mut out = rows(rest); if TEST { out.push(VIEW); } out",
];

/// The name of a family, and its lens over `rows`.
pub const SHAPES: &[(&str, &str)] = &[
    ("list", "fn get(list: &[Rec]) -> Vec<ITEM> { rows(list) }"),
    ("fields", "fn get(left: &[Rec], right: &[Rec]) -> (Vec<ITEM>, Vec<ITEM>) { (rows(left), rows(right)) }"),
    ("chain", "fn get(left: &[Rec], right: &[Rec]) -> Vec<ITEM> { [rows(left), rows(right)].concat() }"),
    ("switch", "fn get(list: &[Rec], all: bool) -> Vec<ITEM> { if all { list.iter().map(|r| VIEW).collect() } else { rows(list) } }"),
    (
        "lanes",
        "fn get(lanes: &[Lane]) -> Vec<Column> { lanes.iter().map(|lane| Column { id: lane.id, rows: rows(&lane.list) }).collect() }
        struct Column { id: u32, rows: Vec<ITEM> }",
    ),
    ("flattened", "fn get(lanes: &[Lane]) -> Vec<ITEM> { lanes.iter().flat_map(|lane| rows(&lane.list)).collect() }"),
    (
        "tree",
        "fn get(node: &Node) -> Entry { Entry { id: node.id, rows: rows(&node.list), below: node.below.iter().map(get).collect() } }
        struct Node { id: u32, secret: String, list: Vec<Rec>, below: Vec<Node> }
        struct Entry { id: u32, rows: Vec<ITEM>, below: Vec<Entry> }",
    ),
    (
        "search",
        "fn get(list: &[Rec], all: bool) -> (bool, Vec<ITEM>) {
            (all, list.iter().filter(|r| all || TEST).map(|r| VIEW).collect())
        }",
    ),
    (
        "map",
        "fn get(lanes: &BTreeMap<u32, Lane>) -> Vec<Column> {
            lanes.iter().map(|(id, lane)| Column { id: *id, rows: rows(&lane.list) }).collect()
        }
        struct Column { id: u32, rows: Vec<ITEM> }",
    ),
    (
        "lookup",
        "fn get(lanes: &Arc<HashMap<bool, Lane>>) -> Option<Vec<ITEM>> { lanes.get(&true).map(|lane| rows(&lane.list)) }",
    ),
    (
        "groups",
        "fn get(list: &[Rec]) -> Vec<(u32, Vec<ITEM>)> {
            let mut groups: Vec<(u32, Vec<ITEM>)> = vec![(0, Vec::new())];
            for r in list {
                if TEST { groups.last_mut().unwrap().1.push(VIEW); } else { groups.push((1, vec![VIEW])); }
            }
            groups
        }",
    ),
    (
        "partition",
        "fn get(list: &[Rec]) -> (Vec<ITEM>, Vec<ITEM>) {
            (list.iter().filter(|r| TEST).map(|r| VIEW).collect(), list.iter().filter(|r| !(TEST)).map(|r| VIEW).collect())
        }",
    ),
    (
        "current",
        "fn get(r: &Rec, list: &[Rec], next: &Option<Rec>) -> (ITEM, Vec<ITEM>, Option<ITEM>) {
            (VIEW, rows(list), next.as_ref().map(|r| VIEW))
        }",
    ),
];

pub fn subject(names: &mut Names) -> Subject {
    let item = &ITEMS[names.rng.usize(..ITEMS.len())];
    subject_of(item, names.pick(SHAPES), names)
}

pub fn subject_of(item: &Item, (family, lens): (&'static str, &str), names: &mut Names) -> Subject {
    let is_plain = item.view_type != "Row";
    let rows = match names.rng.usize(..3) {
        // Without a key, written recursion pairs by position.
        0 if !["String", "Card"].contains(&item.view_type) => names.pick(RECURSIONS).into(),
        0 | 1 => names.pick(CHAINS).into(),
        _ => {
            let (state, body) = names.pick(LOOPS);
            format!("let mut out = Vec::new(); {state} for r in list {{ {body} }} out")
        }
    };
    let code = format!(
        "{} struct Lane {{ id: u32, secret: String, list: Vec<Rec> }}
        #[lens] {lens}
        fn rows(list: &[Rec]) -> Vec<ITEM> {{ {rows} }}",
        item.declaration
    );
    let code = code.replace("ITEM", item.view_type).replace("VIEW", item.view).replace("TEST", item.test);
    Subject { family, code, text: None, is_plain }
}
