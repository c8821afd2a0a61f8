//! Strings as sources and as views.

use std::fmt::Write;

use crate::support::{put, refusal, strings};

synbit::bx!(
    #[lens]
    fn rows(text: &str) -> Vec<String> {
        text.lines().map(str::to_owned).collect()
    }

    #[lens]
    fn table(text: &str) -> Vec<Vec<String>> {
        text.lines().map(|line| line.split(',').map(|cell| cell.trim().to_string()).collect()).collect()
    }

    #[lens]
    fn segments(path: &str) -> Vec<&str> {
        path.split("::").filter(|segment| !segment.is_empty()).collect()
    }

    #[lens]
    fn words(text: &str) -> Vec<String> {
        text.split_whitespace().map(Into::into).collect()
    }

    #[lens]
    fn header(line: &str) -> Option<(String, String)> {
        let (name, value) = line.split_once(':')?;
        Some((name.trim_end().to_string(), value.trim_start().to_string()))
    }

    #[lens]
    fn stem(file: &str) -> &str {
        file.rsplit_once('.').map_or(file, |(stem, _)| stem)
    }

    #[lens]
    fn unquoted(text: &str) -> String {
        let text = text.trim();
        text.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(text).to_string()
    }

    #[lens]
    fn bare(text: &str) -> (String, String, String) {
        let mut parts = text.splitn(3, ',');
        let (a, b, c) = (parts.next().unwrap(), parts.next().unwrap(), parts.next().unwrap());
        (a.trim_matches('"').into(), b.trim_start_matches('0').into(), c.trim_end_matches(".").into())
    }

    #[lens]
    fn letters(text: &str) -> String {
        text.chars().filter(|c| c.is_alphabetic()).rev().collect::<String>()
    }

    #[lens]
    fn numbers(text: &str) -> Vec<i16> {
        text.split(',').filter_map(|piece| piece.trim().parse().ok()).collect()
    }

    #[lens]
    fn switch(text: &str) -> Option<bool> {
        text.parse::<bool>().ok()
    }

    #[example(source = "007", view = 8, updated = "008")]
    fn serial(text: &str) -> u32 {
        text.parse().unwrap_or(0)
    }

    #[lens]
    fn comments(code: &str) -> Vec<String> {
        code.lines().filter(|line| line.starts_with('#') && !line.ends_with('.')).map(String::from).collect()
    }

    #[lens]
    fn mentions(text: &str) -> Vec<String> {
        text.split(' ').filter(|word| word.contains('é') || word.len() > 3).map(String::from).collect()
    }

    #[lens]
    fn noteworthy(log: &str) -> Vec<String> {
        log.lines().filter(|line| line.contains("é.") || line.len() > 3).map(String::from).collect()
    }

    #[lens]
    fn greeting(name: &str) -> String {
        let mut text = String::from("¡Hola, ");
        text.push_str(name);
        text.push('!');
        text
    }

    #[lens]
    fn cased(name: &str) -> (String, String, String, usize) {
        (name.to_string(), name.to_uppercase(), name.to_lowercase(), name.len())
    }

    #[lens]
    fn path(parts: &[String]) -> String {
        parts.join("/")
    }

    #[lens]
    fn glued(parts: &[String]) -> String {
        parts.concat()
    }

    #[lens]
    fn address(user: String, host: &str) -> String {
        user + "@" + host
    }

    #[lens]
    fn status(code: i16, cached: bool) -> (String, String) {
        (code.to_string(), cached.to_string())
    }

    #[lens]
    fn version(major: u8, minor: u8, label: Option<String>) -> String {
        let mut text = format!("v{major}.{}", minor);
        if let Some(label) = label {
            text.push('-');
            text.push_str(&label);
        }
        text
    }

    #[lens]
    fn query(pairs: &[(String, u8)]) -> String {
        pairs.iter().map(|(key, value)| format!("{key}={value}")).collect::<Vec<_>>().join("&")
    }

    #[lens]
    fn checklist(tasks: &[(bool, String, u8)]) -> String {
        let mut out = String::new();
        for (done, title, _) in tasks {
            let mark = if *done { 'x' } else { ' ' };
            writeln!(out, "- [{mark}] {title}").unwrap();
        }
        out
    }

    #[lens]
    fn markup(items: &[String]) -> String {
        items.iter().map(|item| format!("<li>{}</li>", item.replace('<', "&lt;"))).collect()
    }

    #[example(source = ("a", "b"), view = "x-y-z", updated = ("x-y", "z"))]
    fn package(name: &str, release: &str) -> String {
        format!("{name}-{release}")
    }

    #[example(source = "a", view = ["b"], updated = "b\n")]
    fn terminated(text: &str) -> Vec<String> {
        text.lines().map(|line| line.to_string()).collect()
    }
);

const PROSE: &[&str] = &["a", "é", "語", "ß", " ", "\t", "\u{a0}", "\n", "\r\n", "\r", "#", ".", "\u{feff}"];
const FIELDS: &[&str] = &["a", "é", "語", " ", ",", ",", ":", "::", ".", "\"", "0", "\n", "\r\n"];
const NUMERALS: &[&str] = &["0", "1", "42", "-", "+", ",", ",", " ", "٣", "99999"];
const FLAGS: &[&str] = &["true", "false", "", "", "", "", "", "ü"];

laws! {
    rows: RowsLens::new(), |s| rows(s), reach(100), text(PROSE);
    table: TableLens::new(), |s| table(s), reach(100), text(FIELDS);
    segments: SegmentsLens::new(), |s| segments(s).into_iter().map(String::from).collect(), reach(95), text(FIELDS);
    words: WordsLens::new(), |s| words(s), reach(100), text(PROSE);
    header: HeaderLens::new(), |s| header(s), reach(80), text(FIELDS);
    stem: StemLens::new(), |s| stem(s).into(), reach(90), text(FIELDS);
    unquoted: UnquotedLens::new(), |s| unquoted(s), reach(45), text(&["\"", "\"", " ", "é"]);
    bare: BareLens::new(), |s| bare(s), reach(100), text(&[",", ",", ",", "\"", "0", ".", "é"]);
    letters: LettersLens::new(), |s| letters(s), reach(100), text(PROSE);
    numbers: NumbersLens::new(), |s| numbers(s), reach(100), text(NUMERALS);
    switch: SwitchLens::new(), |s| switch(s), reach(100), text(FLAGS);
    serial: SerialLens::new(), |s| serial(s), reach(100), text(NUMERALS);
    comments: CommentsLens::new(), |s| comments(s), reach(100), text(PROSE);
    mentions: MentionsLens::new(), |s| mentions(s), reach(100), text(PROSE);
    noteworthy: NoteworthyLens::new(), |s| noteworthy(s), reach(100), text(PROSE);
    greeting: GreetingLens::new(), |s| greeting(s), reach(100), text(PROSE);
    cased: CasedLens::new(), |s| cased(s), reach(100), text(PROSE);
    path: PathLens::new(), |s| path(s), reach(100), text(&["/", "a", "é"]);
    glued: GluedLens::new(), |s| glued(s), reach(100);
    address: AddressLens::new(), |(user, host)| address(user.clone(), host), reach(100), text(&["@", "a", "é"]);
    status: StatusLens::new(), |&(code, cached)| status(code, cached), reach(100);
    version: VersionLens::new(), |(major, minor, label)| version(*major, *minor, label.clone()), reach(70);
    query: QueryLens::new(), |s| query(s), reach(100);
    checklist: ChecklistLens::new(), |s| checklist(s), reach(100);
    markup: MarkupLens::new(), |s| markup(s), reach(100), text(&["<", "é", " "]);
    package: PackageLens::new(), |(name, release)| package(name, release), reach(100), text(&["-", "é"]);
    terminated: TerminatedLens::new(), |s| terminated(s), reach(100), text(PROSE);
}

#[test]
fn what_a_method_leaves_out_comes_back() {
    assert_eq!(put(StemLens::new(), "a.tar.gz".into(), "ü".into()), "ü.gz");
    assert_eq!(put(UnquotedLens::new(), " \"a\"\n".into(), "ü".into()), " \"ü\"\n");
    assert_eq!(put(WordsLens::new(), " a\t\tb  c\n".into(), strings(["a", "ü", "c"])), " a\t\tü  c\n");
    assert_eq!(put(LettersLens::new(), "a-b, c!".into(), "cüa".into()), "a-ü, c!");
    assert_eq!(put(NumbersLens::new(), "+1, x, 007, 3".into(), vec![1, 7, -4]), "+1, x, 007, -4");
}

#[test]
fn cells_keep_their_padding_when_rows_move() {
    let view = vec![strings(["c", "d"]), strings(["a", "b"])];
    assert_eq!(put(TableLens::new(), "a,   b\n c ,d\n".into(), view), " c ,d\na,   b\n");
}

#[test]
fn rendered_text_is_read_back() {
    assert_eq!(put(QueryLens::new(), vec![], "a=1&ü=2".into()), [("a".into(), 1), ("ü".into(), 2)]);
    assert_eq!(put(MarkupLens::new(), vec![], "<li>a&lt;b</li><li>c</li>".into()), ["a<b", "c"]);
}

#[test]
fn examples_select_the_split_the_zeros_and_the_last_newline() {
    let updated = put(PackageLens::new(), ("p".into(), "q".into()), "a-b-c-1".into());
    assert_eq!(updated, ("a-b-c".into(), "1".into()));
    assert_eq!(put(SerialLens::new(), "0099".into(), 100), "0100");
    assert_eq!(put(TerminatedLens::new(), "x\ny".into(), strings(["x", "z"])), "x\nz\n");
}

#[test]
fn a_value_that_would_read_back_as_another_is_refused() {
    assert_eq!(
        refusal(RowsLens::new(), "a\nb".into(), |view| view[1].push_str("\nc")),
        "view[1] contains a newline, so it would read back as more than one line"
    );
    assert_eq!(
        refusal(TableLens::new(), "a,b\nc,d".into(), |view| view[1][0].push(',')),
        "view[1][0] contains the separator, so it would read back as more than one item"
    );
    assert_eq!(
        refusal(TableLens::new(), "a,b".into(), |view| view[0][1].push(' ')),
        "view[0][1] has something at its start or end that would be trimmed away"
    );
    assert_eq!(
        refusal(WordsLens::new(), "a b".into(), |view| view[0].push_str(" c")),
        "view[0] is empty or contains white space, so it would not read back as one word"
    );
    assert_eq!(
        refusal(HeaderLens::new(), "a: b".into(), |view| *view = Some(("a:".into(), "b".into()))),
        "view.0 would be cut elsewhere, as it contains the separator"
    );
    assert_eq!(
        refusal(StatusLens::new(), (1, true), |view| view.0 = "01".into()),
        "view.0 is not how a value of its type is written"
    );
    assert_eq!(
        refusal(AddressLens::new(), ("a".into(), "b".into()), String::clear),
        "view does not have the form of the text that the function writes"
    );
    assert_eq!(
        refusal(CasedLens::new(), "a".into(), |view| view.1 = "B".into()),
        "view.1 no longer agrees with `name.to_uppercase()`, which cannot run backwards"
    );
}

#[test]
fn a_newline_is_blamed_on_its_cell() {
    assert_eq!(
        refusal(TableLens::new(), "a,b\nc,d".into(), |view| view[1][1].push_str("\ne")),
        "view[1][1] contains a newline, so it would read back as more than one line"
    );
}

#[test]
fn hidden_data_follows_an_edited_line() {
    let tasks = vec![(false, "wash".into(), 1), (false, "dry".into(), 2)];
    let updated = put(ChecklistLens::new(), tasks, "- [x] dry\n- [ ] wash\n".into());
    assert_eq!(updated, [(true, "dry".into(), 2), (false, "wash".into(), 1)]);
}

#[test]
fn an_optional_suffix_appears() {
    assert_eq!(put(VersionLens::new(), (1, 0, None), "v2.10-rc.1".into()), (2, 10, Some("rc.1".into())));
}
