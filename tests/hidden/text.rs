//! Optional parts of a text, quotes and new lines.

use crate::{pairs, put, refusal, some, strings};

synbit::bx!(
    #[lens]
    fn port(url: &str) -> Option<u16> {
        let (_, rest) = url.split_once("://")?;
        let authority = rest.split('/').next()?;
        authority.rsplit_once(':').and_then(|(_, port)| port.parse().ok())
    }

    #[lens]
    fn last_port(url: &str) -> Option<u16> {
        url.rsplit_once(':')?.1.parse().ok()
    }

    #[lens]
    fn last_piece(url: &str) -> Option<u16> {
        url.rsplit(':').next()?.parse().ok()
    }

    #[lens]
    fn last_cell(row: &str) -> Option<u16> {
        row.split(',').next_back()?.trim().parse().ok()
    }

    #[lens]
    fn page(url: &str) -> Option<String> {
        url.split_once('?')?.1.split('&').find_map(|pair| pair.strip_prefix("page=")).map(String::from)
    }

    #[lens]
    fn bare(value: &str) -> String {
        value.trim_matches(|letter: char| letter.is_whitespace() || letter == '\'').to_string()
    }

    #[lens]
    fn fragment(url: &str) -> Option<String> {
        url.split_once('#').map(|(_, fragment)| fragment.to_string())
    }

    #[lens]
    fn scheme(url: &str) -> Option<&str> {
        match url.split_once("://") {
            Some((scheme, _)) => Some(scheme),
            None => None,
        }
    }

    #[lens]
    fn host_and_port(address: &str) -> (String, Option<String>) {
        match address.split_once(':') {
            Some((host, port)) => (host.to_string(), Some(port.to_string())),
            None => (address.to_string(), None),
        }
    }

    #[lens]
    fn is_commented(line: &str) -> bool {
        line.strip_prefix("# ").is_some()
    }

    #[lens]
    fn interpreter(script: &str) -> Option<String> {
        Some(script.strip_prefix("#!")?.lines().next()?.to_string())
    }

    #[lens]
    fn branch(reference: &str) -> Option<String> {
        reference.strip_prefix("refs/heads/").map(String::from)
    }

    #[lens]
    fn heading(page: &str) -> Option<String> {
        if page.starts_with("# ") {
            Some(page.lines().next()?.trim_start_matches("# ").to_string())
        } else {
            None
        }
    }

    #[lens]
    fn second_column(row: &str) -> Option<String> {
        row.split(',').nth(1).map(String::from)
    }

    #[lens]
    fn unquoted(value: &str) -> String {
        value.trim_start_matches('"').trim_end_matches('"').to_string()
    }

    #[lens]
    fn spaced(text: &str) -> String {
        text.replace('\t', " ")
    }

    #[lens]
    fn version(manifest: &str) -> Option<String> {
        manifest
            .lines()
            .find_map(|line| line.strip_prefix("version = \"")?.split('"').next())
            .map(String::from)
    }

    #[lens]
    fn includes(code: &str) -> Vec<String> {
        code.lines()
            .filter_map(|line| line.strip_prefix("#include <")?.split('>').next())
            .map(String::from)
            .collect()
    }

    #[lens]
    fn quoted(manifest: &str) -> Option<String> {
        manifest
            .lines()
            .find(|line| line.starts_with("name"))
            .and_then(|line| line.split('"').nth(1))
            .map(String::from)
    }

    #[lens]
    fn setting(text: &str, #[fixed] key: &str) -> Option<String> {
        let line = text.lines().find(|line| line.starts_with(key))?;
        Some(line.split_once('=')?.1.trim().to_string())
    }

    #[lens]
    fn exports(script: &str) -> Vec<(String, String)> {
        script
            .lines()
            .filter(|line| line.starts_with("export "))
            .filter_map(|line| line.trim_start_matches("export ").split_once('='))
            .map(|(name, value)| (name.to_string(), value.to_string()))
            .collect()
    }
);

#[test]
fn an_added_part_keeps_the_text_around_it() {
    assert_eq!(put(PortLens::new(), "https://a.org/docs", Some(81)), "https://a.org:81/docs");
    assert_eq!(put(FragmentLens::new(), "a.org/docs", some("top")), "a.org/docs#top");
    assert_eq!(put(SchemeLens::new(), "a.org", some("ftp")), "ftp://a.org");
    assert_eq!(put(IsCommentedLens::new(), "port = 1", true), "# port = 1");
    assert_eq!(put(InterpreterLens::new(), "ls\npwd\n", some("/bin/sh")), "#!/bin/sh\nls\npwd\n");
    assert_eq!(put(SecondColumnLens::new(), "", some("b")), ",b");
}

#[test]
fn a_number_is_added_to_a_text_that_lacks_one_and_replaces_a_bad_field() {
    assert_eq!(put(LastPortLens::new(), "http://host", Some(81)), "http://host:81");
    assert_eq!(put(LastPortLens::new(), "http://host:80", Some(81)), "http://host:81");
    assert_eq!(put(LastPieceLens::new(), "http://host", Some(81)), "http://host:81");
    assert_eq!(put(LastPieceLens::new(), "host", Some(81)), "host:81");
    assert_eq!(put(LastCellLens::new(), "tea, n/a", Some(3)), "tea, 3");
    refusal(LastCellLens::new(), "tea, two\nlines", Some(3));
}

#[test]
fn a_removed_part_leaves_the_text_around_it() {
    assert_eq!(put(FragmentLens::new(), "a.org/docs#top", None), "a.org/docs");
    assert_eq!(put(SchemeLens::new(), "ftp://a.org", None), "a.org");
    assert_eq!(put(IsCommentedLens::new(), "# port = 1", false), "port = 1");
    assert_eq!(put(BranchLens::new(), "refs/heads/main", None), "");
    assert_eq!(put(PageLens::new(), "a.org?page=1", None), "a.org?");
}

#[test]
fn a_text_that_the_view_showed_can_be_replaced() {
    assert_eq!(put(HostAndPortLens::new(), "old", ("new".into(), some("80"))), "new:80");
    assert_eq!(put(HostAndPortLens::new(), "old:80", ("new".into(), None)), "new");
}

#[test]
fn a_text_without_a_place_is_an_error() {
    let message = "view would lose the text that is there, which the view hides";
    assert_eq!(refusal(BranchLens::new(), "refs/tags/v1", some("main")), message);
    assert_eq!(put(BranchLens::new(), "", some("main")), "refs/heads/main");
    refusal(HeadingLens::new(), "Stir.\nBake.\n", some("Bread"));
    assert_eq!(put(HeadingLens::new(), "# Soup\nStir.\n", some("Stew")), "# Stew\nStir.\n");
}

#[test]
fn quotes_that_are_trimmed_in_turn_stay_around_the_value() {
    assert_eq!(put(UnquotedLens::new(), "\"\"", "xy".into()), "\"xy\"");
    assert_eq!(put(BareLens::new(), " '' ", "xy".into()), " 'xy' ");
}

#[test]
fn replace_leaves_what_the_edit_did_not_touch() {
    assert_eq!(put(SpacedLens::new(), "a b\tc d\te", "a b X d e".into()), "a b\tX d\te");
}

#[test]
fn a_new_line_is_whole_or_refused() {
    assert_eq!(put(VersionLens::new(), "name = \"a\"\n", some("2")), "name = \"a\"\nversion = \"2\"\n");
    assert_eq!(
        put(IncludesLens::new(), "#include <a.h>\n", strings(["a.h", "b.h"])),
        "#include <a.h>\n#include <b.h>\n"
    );
    assert_eq!(put(SettingLens::new("port".into()), "host=a", some("80")), "host=a\nport=80");
    refusal(QuotedLens::new(), "", some("a"));
    assert_eq!(put(ExportsLens::new(), "ls\n", pairs([("A", "1")])), "ls\nexport A=1\n");
}
