//! Loops that read a file into variables, a line for each setting.

use crate::{edited, put, refusal, some, strings};

synbit::bx!(
    #[derive(Debug, Default, PartialEq)]
    struct Server {
        host: String,
        port: u16,
        user: Option<String>,
        includes: Vec<String>,
    }

    #[lens]
    fn server(text: &str) -> Option<Server> {
        let mut server = Server { port: 80, ..Server::default() };
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            let (key, value) = line.split_once('=')?;
            match key.trim() {
                "host" => server.host = value.trim().into(),
                "port" => server.port = value.trim().parse().ok()?,
                "user" => server.user = Some(value.trim().into()),
                "include" => server.includes.push(value.trim().into()),
                _ => {}
            }
        }
        Some(server)
    }

    #[lens]
    fn version(manifest: &str) -> Option<String> {
        let (mut version, mut is_inside) = (None, false);
        for line in manifest.lines() {
            if line.starts_with('[') {
                is_inside = line == "[package]";
            } else if is_inside && let Some(value) = line.strip_prefix("version = ") {
                version = Some(value.to_string());
            }
        }
        version
    }

    #[lens]
    fn outcome(log: &str) -> (bool, u8) {
        let (mut has_failed, mut tries) = (false, 0);
        for line in log.lines() {
            if line.starts_with("ERROR") {
                has_failed = true;
            }
            if let Some(count) = line.strip_prefix("tries=") {
                tries = count.parse().unwrap_or(0);
            }
        }
        (has_failed, tries)
    }
);

fn changed(text: &str, edit: fn(&mut Server)) -> String {
    edited(ServerLens::new(), text, |server| server.iter_mut().for_each(edit))
}

#[test]
fn the_line_that_counts_is_edited() {
    assert_eq!(changed("port = 1\nx=y\nport = 2\n", |server| server.port = 3), "port = 1\nx=y\nport = 3\n");
}

#[test]
fn a_missing_setting_gets_a_line() {
    assert_eq!(changed("# ours\nhost = a\n", |server| server.port = 81), "# ours\nhost = a\nport=81\n");
    let both = |server: &mut Server| (server.user, server.includes) = (some("ann"), strings(["b"]));
    assert_eq!(changed("x=y\n", both), "x=y\ninclude=b\nuser=ann\n");
}

#[test]
fn an_unset_one_loses_its_lines_and_no_others() {
    assert_eq!(changed("user=a\n# ours\nx=y\nuser=b\n", |server| server.user = None), "# ours\nx=y\n");
}

#[test]
fn a_setting_stays_in_its_section() {
    let other = "[lib]\nversion = 1\n";
    let with = |view| put(VersionLens::new(), format!("[package]\nversion = 3\n{other}"), view);
    assert_eq!(with(None), format!("[package]\n{other}"));
    assert_eq!(put(VersionLens::new(), with(None), some("2")), with(some("2")));
    assert_eq!(put(VersionLens::new(), other, some("2")), format!("{other}[package]\nversion = 2\n"));
}

#[test]
fn a_line_that_only_sets_a_flag_is_not_removed() {
    refusal(OutcomeLens::new(), "ERROR disk\n", (false, 0));
    assert_eq!(put(OutcomeLens::new(), "ERROR disk\n", (true, 2)), "ERROR disk\ntries=2\n");
}
