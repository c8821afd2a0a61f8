//! Changes through indices and mutable borrows.

use std::collections::BTreeMap;

use crate::support::{edited, keyed, put, strings};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Entry {
        id: u32,
        text: String,
        secret: u8,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Run {
        speaker: u8,
        lines: Vec<String>,
    }

    #[lens]
    fn redacted(entries: &[Entry]) -> Vec<Entry> {
        let mut copies = entries.to_vec();
        for entry in copies.iter_mut() {
            entry.secret = 0;
        }
        copies
    }

    #[lens]
    fn counted_from_one(places: &[u32]) -> Vec<u32> {
        let mut shown = places.to_vec();
        shown.iter_mut().for_each(|place| *place += 1);
        shown
    }

    #[lens]
    fn trimmed(fields: &BTreeMap<String, String>) -> BTreeMap<String, String> {
        let mut shown = fields.clone();
        for text in shown.values_mut() {
            *text = text.trim().to_string();
        }
        shown
    }

    #[lens]
    fn starred(entries: &[Entry]) -> Vec<Entry> {
        let mut shown = entries.to_vec();
        for entry in &mut shown {
            if entry.id % 2 == 0 {
                continue;
            }
            entry.text.push('*');
        }
        shown
    }

    #[lens]
    fn first_is_marked(names: &[String]) -> Vec<(String, bool)> {
        let mut rows: Vec<_> = names.iter().map(|name| (name.clone(), false)).collect();
        if !rows.is_empty() {
            rows[0].1 = true;
        }
        rows
    }

    #[lens]
    fn sentence(words: &[String]) -> Vec<String> {
        let mut words = words.to_vec();
        if let Some(last) = words.last_mut() {
            last.push('.');
        }
        words
    }

    #[lens]
    fn with_draft(texts: &[String], draft: &str, #[fixed] place: usize) -> Vec<String> {
        let mut shown = texts.to_vec();
        if let Some(slot) = shown.get_mut(place) {
            *slot = draft.to_string();
        }
        shown
    }

    #[lens]
    fn runs(entries: &[Entry]) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for entry in entries {
            match runs.last_mut() {
                Some(run) if run.speaker == entry.secret => run.lines.push(entry.text.clone()),
                _ => runs.push(Run { speaker: entry.secret, lines: vec![entry.text.clone()] }),
            }
        }
        runs
    }

    #[lens]
    fn paragraphs(text: &str) -> Vec<Vec<String>> {
        let mut paragraphs = vec![Vec::new()];
        for line in text.lines() {
            if line.is_empty() {
                paragraphs.push(Vec::new());
            } else if !line.starts_with('#') {
                paragraphs.last_mut().unwrap().push(line.to_string());
            }
        }
        paragraphs
    }

    #[lens]
    fn found_groups(pairs: &[(u8, String)]) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for (speaker, line) in pairs {
            match runs.iter_mut().find(|run| run.speaker == *speaker) {
                Some(run) => run.lines.push(line.clone()),
                None => runs.push(Run { speaker: *speaker, lines: vec![line.clone()] }),
            }
        }
        runs
    }
);

sample!(Entry: id, text, secret);
sample!(Run: speaker, lines);

laws! {
    redacted: RedactedLens::new(), |source| redacted(source), reach(100);
    counted_from_one: CountedFromOneLens::new(), |source| counted_from_one(source), reach(100);
    trimmed: TrimmedLens::new(), trimmed, reach(100), text(&["a", " "]);
    starred: StarredLens::new(), |source| starred(source), reach(100);
    first_is_marked: FirstIsMarkedLens::new(), |source| first_is_marked(source), reach(80);
    sentence: SentenceLens::new(), |source| sentence(source), reach(80);
    with_draft: WithDraftLens::new(1), |(texts, draft)| with_draft(texts, draft, 1), reach(50);
    runs: RunsLens::new(), |source| runs(source), reach(90);
    paragraphs: ParagraphsLens::new(), |source| paragraphs(source), reach(90), text(&["a", "\n", "\n", "#"]);
    found_groups: FoundGroupsLens::new(), |source| found_groups(source), reach(0);
}

fn entry(id: u32, text: &str, secret: u8) -> Entry {
    Entry { id, text: text.into(), secret }
}

#[test]
fn an_overwritten_field_is_hidden_data() {
    let updated = put(
        RedactedLens::new(),
        vec![entry(1, "a", 7), entry(2, "b", 8)],
        vec![entry(2, "c", 0), entry(1, "a", 0)],
    );
    assert_eq!(updated, [entry(2, "c", 8), entry(1, "a", 7)]);
    assert_eq!(put(TrimmedLens::new(), keyed([("a", " 1 ")]), keyed([("a", "2")])), keyed([("a", " 2 ")]));
    let updated = put(WithDraftLens::new(1), (strings(["a", "b"]), "d".into()), strings(["x", "e"]));
    assert_eq!(updated, (strings(["x", "b"]), "e".into()));
}

#[test]
fn a_change_at_one_end_runs_backwards() {
    assert_eq!(put(SentenceLens::new(), strings(["a"]), strings(["a", "b."])), ["a", "b"]);
    assert_eq!(
        edited(FirstIsMarkedLens::new(), strings(["a", "b"]), |rows| rows[0].0 = "c".into()),
        ["c", "b"]
    );
}

#[test]
fn the_members_of_groups_keep_their_hidden_data() {
    let source = vec![entry(1, "a", 5), entry(2, "b", 5), entry(3, "c", 6)];
    let updated = edited(RunsLens::new(), source, |runs| {
        runs[0].lines[1] = "B".into();
        runs[1].lines.push("d".into());
    });
    assert_eq!(updated, [entry(1, "a", 5), entry(2, "B", 5), entry(3, "c", 6), entry(0, "d", 6)]);
    let text = put(
        ParagraphsLens::new(),
        "a\n# note\nb\n\nc\n".into(),
        vec![strings(["a", "B"]), strings(["c"]), strings(["d"])],
    );
    assert_eq!(text, "a\n# note\nB\n\nc\n\nd\n");
}
