//! Formats whose lines stand under headings.

use std::collections::BTreeMap;

use crate::{check, pair, with};

synbit::bx! {
    #[derive(Debug, Clone, Default, PartialEq)]
    struct Host { patterns: Vec<String>, user: Option<String>, port: Option<u16>, forwards_agent: bool }

    #[lens]
    fn ssh_hosts(text: &str) -> Vec<Host> {
        let mut hosts: Vec<Host> = Vec::new();
        for line in text.lines().map(str::trim) {
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let Some((keyword, rest)) = line.split_once(char::is_whitespace) else { continue };
            let keyword = keyword.to_lowercase();
            if keyword == "host" {
                hosts.push(Host { patterns: rest.split_whitespace().map(String::from).collect(), ..Host::default() });
            } else if let Some(host) = hosts.last_mut() {
                match keyword.as_str() {
                    "user" => host.user = Some(rest.trim().to_string()),
                    "port" => host.port = rest.trim().parse().ok(),
                    "forwardagent" => host.forwards_agent = rest.trim() == "yes",
                    _ => {}
                }
            }
        }
        hosts
    }

    #[lens]
    fn git_config(text: &str) -> BTreeMap<String, BTreeMap<String, String>> {
        let mut config: BTreeMap<String, BTreeMap<String, String>> = BTreeMap::new();
        let mut section = String::new();
        for line in text.lines() {
            let line = line.split(['#', ';']).next().unwrap_or("").trim();
            if line.starts_with('[') && line.ends_with(']') {
                section = line[1..line.len() - 1].to_string();
                config.entry(section.clone()).or_default();
            } else if let Some(at) = line.find('=') {
                let (key, value) = (line[..at].trim().to_lowercase(), line[at + 1..].trim().to_string());
                config.entry(section.clone()).or_default().insert(key, value);
            }
        }
        config
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Cue { start: u32, end: u32, lines: Vec<String> }

    fn millis(stamp: &str) -> Option<u32> {
        let (clock, millis) = stamp.trim().split_once(',')?;
        let parts: Vec<&str> = clock.split(':').collect();
        if parts.len() != 3 {
            return None;
        }
        let seconds = parts[0].parse::<u32>().ok()? * 3600 + parts[1].parse::<u32>().ok()? * 60 + parts[2].parse::<u32>().ok()?;
        Some(seconds * 1000 + millis.parse::<u32>().ok()?)
    }

    #[lens]
    fn cues(text: &str) -> Vec<Cue> {
        text.split("\n\n")
            .filter_map(|block| {
                let lines: Vec<&str> = block.lines().collect();
                let (start, end) = lines.get(1)?.split_once("-->")?;
                Some(Cue { start: millis(start)?, end: millis(end)?, lines: lines[2..].iter().map(|line| line.to_string()).collect() })
            })
            .collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Track { seconds: i32, title: String, path: String }

    #[lens]
    fn playlist(text: &str) -> Vec<Track> {
        let mut tracks = Vec::new();
        let mut pending: Option<(i32, String)> = None;
        for line in text.lines() {
            if let Some(info) = line.strip_prefix("#EXTINF:") {
                pending = info.split_once(',').map(|(seconds, title)| (seconds.parse().unwrap_or(-1), title.to_string()));
            } else if !line.is_empty() && !line.starts_with('#') {
                let (seconds, title) = pending.take().unwrap_or((-1, String::new()));
                tracks.push(Track { seconds, title, path: line.to_string() });
            }
        }
        tracks
    }
}

#[test]
fn ssh_config() {
    const BUILD: &str =
        "Host build\n    User ci\n    Port 2222\n    IdentityFile ~/.ssh/ci\n    ForwardAgent no\n";
    const HOME: &str = "Host home nas\n    User ann\n    # Port 22\n";
    let file = format!("Compression yes\n\n{BUILD}\n{HOME}");
    let new = Host { patterns: vec!["lab".into()], user: Some("bo".into()), ..Host::default() };
    check(
        SshHostsLens::new(),
        file.clone(),
        &[
            (&|hosts| hosts[0].forwards_agent = true, with(&file, "Agent no", "Agent yes")),
            (&|hosts| hosts[1].port = Some(8022), with(&file, "ann\n", "ann\n    Port 8022\n")),
            (&|hosts| drop(hosts.remove(0)), format!("Compression yes\n\n{HOME}")),
            (&|hosts| hosts.swap(0, 1), format!("Compression yes\n\n{HOME}\n{BUILD}")),
            (&|hosts| hosts.push(new.clone()), format!("{file}\nHost lab\n    User bo\n")),
        ],
    );
}

#[test]
fn gitconfig() {
    const FILE: &str = "# mine\n[user]\n\tname = Ann Lee\n\tsigningKey = 0A1B ; old\n[alias]\n\t# short ones\n\tst = status\n[pull]\n";
    let set =
        |config: &mut BTreeMap<String, BTreeMap<String, String>>, section: &str, key: &str, value: &str| {
            config.entry(section.into()).or_default().extend([pair(key, value)]);
        };
    check(
        GitConfigLens::new(),
        FILE.into(),
        &[
            (&|config| set(config, "user", "signingkey", "FF00"), with(FILE, "0A1B", "FF00")),
            (&|config| set(config, "user", "email", "a@b.c"), with(FILE, "old\n", "old\n\temail = a@b.c\n")),
            (&|config| set(config, "pull", "rebase", "true"), format!("{FILE}\trebase = true\n")),
            (&|config| set(config, "core", "pager", "less"), format!("{FILE}[core]\n\tpager = less\n")),
            (
                &|config| drop(config.remove("alias")),
                with(FILE, "[alias]\n\t# short ones\n\tst = status\n", ""),
            ),
        ],
    );
}

#[test]
fn subtitles() {
    const FILE: &str = "1\n00:00:58,500 --> 00:01:01,000\nWho goes there?\n\n2\n00:01:02,000 --> 00:01:04,250\nA friend.\nOpen up.\n";
    let delay = |cue: &mut Cue| (cue.start, cue.end) = (cue.start + 1750, cue.end + 1750);
    let delayed = with(
        &with(FILE, "00:58,500 --> 00:01:01,000", "01:00,250 --> 00:01:02,750"),
        "02,000 --> 00:01:04,250",
        "03,750 --> 00:01:06,000",
    );
    let new = Cue { start: 65_000, end: 66_000, lines: vec!["No.".into()] };
    check(
        CuesLens::new(),
        FILE.into(),
        &[
            (&|cues| cues.iter_mut().for_each(delay), delayed),
            (&|cues| cues[0].lines[0] = "Halt!".into(), with(FILE, "Who goes there?", "Halt!")),
            (&|cues| cues[0].lines.push("Speak.".into()), with(FILE, "there?\n", "there?\nSpeak.\n")),
            (
                &|cues| drop(cues.remove(0)),
                with(FILE, "1\n00:00:58,500 --> 00:01:01,000\nWho goes there?\n\n", ""),
            ),
            (&|cues| cues.push(new.clone()), format!("{FILE}\n3\n00:01:05,000 --> 00:01:06,000\nNo.\n")),
        ],
    );
}

#[test]
fn m3u() {
    const RAIN: &str = "#EXTINF:215,Rain\n#EXTGRP:calm\nmusic/rain.ogg\n";
    const WIND: &str = "#EXTINF:98,Wind\nmusic/wind.ogg\n";
    let file = format!("#EXTM3U\n{RAIN}{WIND}");
    let new = Track { seconds: 60, title: "Sun".into(), path: "sun.ogg".into() };
    check(
        PlaylistLens::new(),
        file.clone(),
        &[
            (&|tracks| tracks[0].title = "Drizzle, light".into(), with(&file, "Rain", "Drizzle, light")),
            (&|tracks| tracks[1].seconds = 101, with(&file, "98", "101")),
            (&|tracks| drop(tracks.remove(0)), format!("#EXTM3U\n{WIND}")),
            (&|tracks| tracks.swap(0, 1), format!("#EXTM3U\n{WIND}{RAIN}")),
            (
                &|tracks| tracks.insert(1, new.clone()),
                format!("#EXTM3U\n{RAIN}#EXTINF:60,Sun\nsun.ogg\n{WIND}"),
            ),
        ],
    );
}
