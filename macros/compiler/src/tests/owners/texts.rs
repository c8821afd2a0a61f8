//! `get`s over text: entries of a file with sections and comments, and optional parts of a text.

use super::Subject;
use super::values::Names;

/// Ways to read a `key` and a `value` from a `line`. A comment after the value is hidden.
const ENTRIES: &[&str] = &[
    "if let Some((key, rest)) = line.split_once('=') {
        let value = rest.split('#').next().unwrap();
        OUT
    }",
    "let code = line.split_once('#').map_or(line, |(code, _)| code);
    if let Some((key, value)) = code.split_once('=') {
        OUT
    }",
];

/// A view, what a loop does with an entry, and what it returns.
const RESULTS: &[(&str, &str, &str)] = &[
    ("Vec<Entry>", "out.push(Entry { key: key.trim().into(), value: value.trim().into() });", "out"),
    ("Vec<Entry>", "out.insert(0, Entry { key: key.trim().into(), value: value.trim().into() });", "out"),
    ("Option<String>", "if key.trim().ends_with('0') { return Some(value.trim().into()); }", "None"),
    ("Option<String>", r#"if key.trim() == "new" { return Some(value.trim().into()); }"#, "None"),
];

/// The state of a loop over the lines, and its body.
const LOOPS: &[(&str, &str)] = &[
    ("", "ENTRY"),
    ("", "if line.starts_with('[') { break; } ENTRY"),
    ("", r#"ENTRY if line == "[b]" { break; }"#),
    (
        r#"let mut current = "";"#,
        r#"if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) { current = name; }
        else if current == "b" { ENTRY }"#,
    ),
    (
        "let mut inside = false;",
        r#"if line.starts_with('[') { inside = line == "[a]"; continue; } if inside { ENTRY }"#,
    ),
    ("let mut number = 0;", "number += 1; if number == 1 { continue; } ENTRY"),
];

/// An optional part of `text`, and a text that has it. Each `HIDDEN` gets a marker.
const PARTS: &[(&str, &str)] = &[
    ("text.split_once(':').map(|(_, part)| part.to_string())", "HIDDEN:p"),
    ("text.rsplit_once('@').map(|(part, _)| part.to_string())", "p@HIDDEN"),
    ("Some(text.strip_suffix(')')?.rsplit_once('(')?.1.to_string())", "HIDDEN(p)"),
    (r#"Some(text.strip_prefix("--\n")?.split_once("\n--\n")?.0.to_string())"#, "--\np\n--\nHIDDEN"),
    (r#"text.strip_prefix('!')?.lines().next().map(String::from)"#, "!p\nHIDDEN"),
    ("text.rsplit_once(':')?.1.parse().ok()", "HIDDEN:HIDDEN"),
    ("text.find(':').map(|at| text[at + 1..].to_string())", "HIDDEN:p"),
    ("text.rfind(['@', '!']).map(|at| text[..at].to_string())", "p@HIDDEN"),
    ("text.split(['?', ';']).nth(1).map(String::from)", "HIDDEN?p;HIDDEN"),
    ("text.split('?').nth(1).map(String::from)", "HIDDEN?p?HIDDEN"),
    (
        r#"text.lines().find_map(|line| line.strip_prefix("name: ")).map(String::from)"#,
        "HIDDEN\nname: p\nHIDDEN",
    ),
    ("if text.starts_with('t') { text.split(' ').next().map(String::from) } else { None }", "t1 HIDDEN"),
];

pub fn subject(names: &mut Names) -> Subject {
    if names.rng.bool() {
        let (part, with_part) = names.pick(PARTS);
        let text = move |names: &mut Names| {
            let form = names.pick(&[with_part, with_part, "HIDDEN", "HIDDEN\nHIDDEN\n"]);
            form.split("HIDDEN")
                .map(String::from)
                .reduce(|text, piece| text + &names.marker() + &piece)
                .unwrap()
        };
        let ty = if part.contains("parse") { "u32" } else { "String" };
        let code = format!("#[lens] fn get(text: &str) -> Option<{ty}> {{ {part} }}");
        return Subject { family: "optional text", code, text: Some(Box::new(text)), is_plain: false };
    }
    let ((state, body), entry) = (names.pick(LOOPS), names.pick(ENTRIES));
    let (view, out, result) = names.pick(RESULTS);
    let body = body.replace("ENTRY", entry).replace("OUT", out);
    let each = format!("for line in text.lines() {{ {body} }}");
    let (key, start) = match view {
        "Vec<Entry>" => ("(key = key)", "let mut out = Vec::new();"),
        _ => ("", ""),
    };
    let code = format!(
        "struct Entry {{ key: String, value: String }}
        #[lens{key}] fn get(text: &str) -> {view} {{ {start} {state} {each} {result} }}"
    );
    Subject { family: "file", code, text: Some(Box::new(file)), is_plain: false }
}

fn file(names: &mut Names) -> String {
    let mut text = String::new();
    for header in ["", "[a]\n", "[b]\n", "[c]\n"] {
        text += header;
        for _ in 0..names.rng.usize(..4) {
            text += &match names.rng.usize(..4) {
                0 => format!("# {}\n", names.marker()),
                _ => format!("k{} = v # {}\n", names.number(), names.marker()),
            };
        }
    }
    text
}
