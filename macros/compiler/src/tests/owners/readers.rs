//! The replay oracle on readers of text: a word or a line of a file is changed, removed or repeated, and `put` of the
//! view that comes of it has to give that very file.

use synbit_runtime::value::Value;

use super::values::Names;
use super::{Lens, Subject, Tally, for_seeds};

/// How a format writes a heading, an entry and a comment.
struct Format {
    heading: [&'static str; 2],
    indent: &'static str,
    separator: &'static str,
    comment: &'static str,
}

const FORMATS: &[Format] = &[
    Format { heading: ["[", "]"], indent: "", separator: "=", comment: "#" },
    Format { heading: ["[", "]"], indent: "\t", separator: " = ", comment: ";" },
    Format { heading: ["Host ", ""], indent: "  ", separator: " ", comment: "#" },
    Format { heading: ["== ", " =="], indent: "", separator: ": ", comment: "//" },
];

/// Ways to read the name of a heading from a `line`.
const HEADINGS: &[&str] = &[
    "line.strip_prefix(OPEN).and_then(|rest| rest.strip_suffix(CLOSE))",
    "if line.starts_with(OPEN) { Some(&line[OPEN.len()..line.len() - CLOSE.len()]) } else { None }",
    "line.starts_with(OPEN).then(|| line.trim_start_matches(OPEN).trim_end_matches(CLOSE))",
];

/// Ways to read a key and a value from the `code` of a line.
const ENTRIES: &[&str] = &[
    "code.split_once(SEPARATOR).map(|(key, value)| (key.to_string(), value.to_string()))",
    "code.find(SEPARATOR).map(|at| (code[..at].to_lowercase(), code[at + SEPARATOR.len()..].to_string()))",
    "{ let parts: Vec<&str> = code.split(SEPARATOR).collect();
        if parts.len() == 2 { Some((parts[0].into(), parts[1].chars().collect())) } else { None } }",
];

/// A view, the state of its loop, what that does with a heading and with an entry, and its result.
const RESULTS: &[[&str; 5]] = &[
    ["Vec<Pair>", "", "", "out.push(pair);", "out"],
    ["Vec<(String, Pair)>", r#"let mut at = "";"#, "at = name;", "out.push((at.to_string(), pair));", "out"],
    [
        "Vec<(String, Vec<Pair>)>",
        "",
        "out.push((name.to_string(), Vec::new()));",
        "if let Some(last) = out.last_mut() { last.1.push(pair); }",
        "out",
    ],
    [
        "Vec<(String, Vec<Pair>)>",
        "let mut open: Option<(String, Vec<Pair>)> = None;",
        "out.extend(open.take()); open = Some((name.to_string(), Vec::new()));",
        "if let Some(last) = &mut open { last.1.push(pair); }",
        "out.extend(open); out",
    ],
    [
        "BTreeMap<String, BTreeMap<String, String>>",
        r#"let mut at = "";"#,
        "at = name; out.entry(name.to_string()).or_default();",
        "out.entry(at.to_string()).or_default().insert(pair.0, pair.1);",
        "out",
    ],
    ["BTreeMap<String, String>", "", "", "out.insert(pair.0, pair.1);", "out"],
];

fn subject(_: u64, names: &mut Names) -> Subject {
    let format = &FORMATS[names.rng.usize(..FORMATS.len())];
    let Format { heading: [open, close], separator, comment, .. } = format;
    let ([view, state, on_heading, on_entry, result], heading, entry) =
        (names.pick(RESULTS), names.pick(HEADINGS), names.pick(ENTRIES));
    let code = format!(
        "type Pair = (String, String);
        const OPEN: &str = {open:?}; const CLOSE: &str = {close:?}; const SEPARATOR: &str = {separator:?};
        #[lens] fn get(text: &str) -> {view} {{
            let mut out: {view} = Default::default(); {state}
            for line in text.lines() {{
                let code = line.split({comment:?}).next().unwrap_or(line).trim();
                let entry: Option<Pair> = {entry};
                if let Some(name) = {heading} {{ {on_heading} }} else if let Some(pair) = entry {{ {on_entry} }}
            }}
            {result}
        }}"
    );
    let family = if view.contains("Map") { "map" } else { "list" };
    Subject { family, code, text: Some(Box::new(move |names| file(format, names))), is_plain: false }
}

/// Each name, key and value has a number of its own, so the views leave no doubt about an edit.
fn file(format: &Format, names: &mut Names) -> String {
    let Format { heading: [open, close], indent, separator, comment } = format;
    let mut text = String::new();
    for _ in 0..names.rng.usize(2..4) {
        text += &format!("{open}n{}{close}\n", names.number());
        for _ in 0..names.rng.usize(2..4) {
            if names.rng.u8(..4) == 0 {
                text += &format!("{indent}{comment} {}\n", names.marker());
            }
            let note =
                if names.rng.u8(..4) == 0 { format!(" {comment} {}", names.marker()) } else { String::new() };
            text += &format!("{indent}k{}{separator}v{}{note}\n", names.number(), names.number());
        }
        text += "\n";
    }
    if names.rng.bool() { text } else { text.replace('\n', "\r\n") }
}

fn word(line: &str, initial: char) -> Option<&str> {
    let is_word = |word: &&str| word.strip_prefix(initial).is_some_and(|rest| rest.parse::<u32>().is_ok());
    line.split(|letter: char| !letter.is_alphanumeric()).find(is_word)
}

/// Some changes of `text`, each with its kind.
fn changes(text: &str, has_groups: bool, names: &mut Names) -> Vec<(&'static str, String)> {
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let mut any = |initial| {
        names.rng.choice(lines.iter().filter(|line| word(line, initial).is_some()).collect::<Vec<_>>())
    };
    let (entry, heading) = (*any('k').unwrap(), *any('n').unwrap());
    let ([key, value], name) =
        (['k', 'v'].map(|initial| word(entry, initial).unwrap()), word(heading, 'n').unwrap());
    let code = &entry[..entry.find(value).unwrap() + value.len()];
    let twin = code.replace(key, "k7").replace(value, "v7") + &entry[entry.trim_end().len()..];
    let section = text[text.find(heading).unwrap()..]
        .split_inclusive(&heading[heading.trim_end().len()..].repeat(2))
        .next();
    let mut changes = vec![
        ("value", text.replace(value, "v70000")),
        ("key", text.replace(key, "k7")),
        ("name", text.replace(name, "n7")),
        ("removal", text.replace(entry, "")),
        ("repetition", text.replace(entry, &[entry, &twin].concat())),
    ];
    changes.extend(section.filter(|_| has_groups).map(|section| ("section", text.replace(section, ""))));
    changes
}

/// The words of each line. A new line may be spaced otherwise, and where the view has no order, stand elsewhere.
fn content(text: &str) -> (Vec<String>, Vec<&str>) {
    let (new, old): (Vec<_>, _) = text.split_inclusive('\n').partition(|line| word(line, 'k') == Some("k7"));
    (new.iter().map(|line| line.replace([' ', '\t'], "")).collect(), old)
}

fn check(lens: &Lens<'_>, names: &mut Names, tally: &mut Tally) -> Result<(), String> {
    let (source, code) = (lens.any_source(names), &lens.subject.code);
    let has_groups = code.contains("Vec<Pair>)>") || code.contains("String, BTreeMap");
    for (kind, changed) in changes(source.text(), has_groups, names) {
        let view = lens.get(Value::Text(lens.arena.alloc_str(&changed)));
        if view.equals(lens.get(source)) {
            continue;
        }
        let [tried, accepted] = tally.entry(kind).or_default();
        *tried += 1;
        let Ok(updated) = lens.put(source, view) else { continue };
        *accepted += 1;
        // Another key in a map is another entry.
        let is_new = kind == "repetition" || lens.subject.family == "map" && kind == "key";
        let is_right = updated.text() == changed
            || kind == "section" && updated.text().trim_end() == changed.trim_end()
            || is_new && (kind == "key" || content(updated.text()) == content(&changed));
        if !is_right {
            let what = format!("{kind}: `put` gives {:?}, not {changed:?}", updated.text());
            return Err(lens.fault(&what, &[("source", source)]));
        }
    }
    Ok(())
}

#[test]
fn put_repeats_a_change_of_a_text() {
    let tally = for_seeds(24, subject, check);
    assert!(tally.values().all(|[tried, accepted]| accepted == tried), "some edits were refused: {tally:?}");
}
