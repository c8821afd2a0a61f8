//! New lines of which the view leaves out the very part that a condition asks for.

use crate::{pairs, put, refusal, some, strings};

synbit::bx!(
    #[lens]
    fn bullets(text: &str) -> Vec<String> {
        text.lines().filter(|line| line.starts_with("- ")).map(|line| line[2..].to_string()).collect()
    }

    #[lens]
    fn subject(mail: &str) -> Option<&str> {
        mail.lines().find(|line| line.starts_with("Subject: ")).map(|line| &line[9..])
    }

    #[lens]
    fn setting<'t>(text: &'t str, #[fixed] key: &str) -> Option<&'t str> {
        text.lines().find(|line| line.starts_with(key)).and_then(|line| line.split('=').nth(1))
    }

    #[lens]
    fn package(text: &str) -> Option<&str> {
        text.lines().find(|line| line.starts_with("name = \"")).map(|line| line[8..].trim_end_matches('"'))
    }

    #[lens]
    fn tasks(text: &str) -> Vec<String> {
        text.lines().filter(|line| line.starts_with("- [")).map(|line| line[6..].to_string()).collect()
    }

    #[lens]
    fn sliced_section(text: &str, #[fixed] wanted: &str) -> Vec<(String, String)> {
        let (mut current, mut found) = ("", Vec::new());
        for line in text.lines() {
            if line.starts_with('[') && line.ends_with(']') {
                current = &line[1..line.len() - 1];
            } else if current == wanted
                && let Some((key, value)) = line.split_once('=')
            {
                found.push((key.to_string(), value.to_string()));
            }
        }
        found
    }

    #[lens]
    fn flagged_section(text: &str, #[fixed] wanted: &str) -> Vec<(String, String)> {
        let (mut is_inside, mut found) = (false, Vec::new());
        for line in text.lines() {
            if line.starts_with('[') {
                is_inside = line.trim_matches(['[', ']']) == wanted;
            } else if is_inside && let Some((key, value)) = line.split_once('=') {
                found.push((key.to_string(), value.to_string()));
            }
        }
        found
    }

    #[lens]
    fn trimmed_section(text: &str, #[fixed] wanted: &str) -> Vec<(String, String)> {
        let (mut current, mut found) = ("", Vec::new());
        for line in text.lines() {
            if line.starts_with('[') {
                current = line.trim_matches(['[', ']']);
            } else if current == wanted
                && let Some((key, value)) = line.split_once('=')
            {
                found.push((key.to_string(), value.to_string()));
            }
        }
        found
    }
);

#[test]
fn a_new_line_starts_as_its_condition_asks() {
    assert_eq!(put(BulletsLens::new(), "Buy:\n- tea\n", strings(["tea", "jam"])), "Buy:\n- tea\n- jam\n");
    assert_eq!(put(SubjectLens::new(), "To: Ann\n", some("Tea")), "To: Ann\nSubject: Tea\n");
    assert_eq!(put(SettingLens::new("port".into()), "host=a\n", some("80")), "host=a\nport=80\n");
}

#[test]
fn a_new_line_is_whole_or_refused() {
    assert_eq!(put(PackageLens::new(), "[package]\n", some("tea")), "[package]\nname = \"tea\"\n");
    assert_eq!(put(TasksLens::new(), "- [ ] tea\n", strings(["tea", "jam"])), "- [ ] tea\n- [ ] jam\n");
    refusal(TasksLens::new(), "", strings(["jam"]));
}

#[test]
fn a_missing_section_gets_its_header() {
    let (old, view, new) = ("[a]\nx=1\n", || pairs([("y", "2")]), "[a]\nx=1\n[b]\ny=2\n");
    assert_eq!(put(SlicedSectionLens::new("b".into()), old, view()), new);
    assert_eq!(put(FlaggedSectionLens::new("b".into()), old, view()), new);
    assert_eq!(put(TrimmedSectionLens::new("b".into()), old, view()), new);
}
