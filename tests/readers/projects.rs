//! The files of a software project.

#![allow(clippy::collapsible_if, reason = "readers are written this way too")]

use std::collections::BTreeMap;

use crate::{check, pair, with};

synbit::bx! {
    #[derive(Debug, Clone, PartialEq)]
    struct Rule { target: String, needs: Vec<String>, steps: Vec<String> }

    #[lens]
    fn rules(text: &str) -> Vec<Rule> {
        let mut rules: Vec<Rule> = Vec::new();
        for line in text.lines() {
            if let Some(step) = line.strip_prefix('\t') {
                if let Some(rule) = rules.last_mut() {
                    rule.steps.push(step.to_string());
                }
            } else if !line.starts_with('#') && !line.contains('=') {
                if let Some((target, needs)) = line.split_once(':') {
                    let needs = needs.split_whitespace().map(String::from).collect();
                    rules.push(Rule { target: target.trim().to_string(), needs, steps: vec![] });
                }
            }
        }
        rules
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Module { path: String, version: String, is_indirect: bool }

    #[lens]
    fn required(text: &str) -> Vec<Module> {
        let mut is_inside = false;
        let mut modules = Vec::new();
        for line in text.lines().map(str::trim) {
            if line == "require (" {
                is_inside = true;
            } else if line == ")" {
                is_inside = false;
            } else if is_inside && !line.starts_with("//") {
                let mut words = line.split_whitespace();
                if let (Some(path), Some(version)) = (words.next(), words.next()) {
                    modules.push(Module {
                        path: path.to_string(),
                        version: version.trim_start_matches('v').to_string(),
                        is_indirect: line.ends_with("// indirect"),
                    });
                }
            }
        }
        modules
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Release { version: String, date: Option<String>, changes: Vec<String> }

    #[lens]
    fn releases(text: &str) -> Vec<Release> {
        text.split("\n## ")
            .skip(1)
            .map(|block| {
                let heading = block.lines().next().unwrap_or_default();
                let (version, date) = match heading.split_once(" - ") {
                    Some((version, date)) => (version, Some(date.to_string())),
                    None => (heading, None),
                };
                Release {
                    version: version.trim_matches(['[', ']']).to_string(),
                    date,
                    changes: block.lines().filter_map(|line| line.strip_prefix("- ")).map(String::from).collect(),
                }
            })
            .collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Instruction {
        From { image: String, tag: Option<String> },
        Env(String, String),
        Expose(u16),
    }

    fn instruction(line: &str) -> Option<Instruction> {
        let (word, rest) = line.trim().split_once(' ')?;
        match word.to_ascii_uppercase().as_str() {
            "FROM" => Some(match rest.split_once(':') {
                Some((image, tag)) => Instruction::From { image: image.into(), tag: Some(tag.into()) },
                None => Instruction::From { image: rest.into(), tag: None },
            }),
            "ENV" => rest.split_once('=').map(|(name, value)| Instruction::Env(name.into(), value.trim_matches('"').into())),
            "EXPOSE" => rest.parse().ok().map(Instruction::Expose),
            _ => None,
        }
    }

    #[lens]
    fn instructions(text: &str) -> Vec<Instruction> {
        text.lines().filter_map(instruction).collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Service { image: String, ports: Vec<(u16, u16)> }

    #[lens]
    fn services(text: &str) -> BTreeMap<String, Service> {
        let mut all: Vec<(String, Service)> = Vec::new();
        for line in text.lines() {
            let depth = line.len() - line.trim_start().len();
            let line = line.trim();
            if depth == 2 && line.ends_with(':') {
                all.push((line.trim_end_matches(':').to_string(), Service { image: String::new(), ports: Vec::new() }));
            } else if let Some((_, service)) = all.last_mut() {
                if let Some(image) = line.strip_prefix("image:") {
                    service.image = image.trim().to_string();
                } else if let Some((outer, inner)) = line.strip_prefix("- ").and_then(|own| own.trim_matches('"').split_once(':')) {
                    if let (Ok(outer), Ok(inner)) = (outer.parse(), inner.parse()) {
                        service.ports.push((outer, inner));
                    }
                }
            }
        }
        all.into_iter().collect()
    }

    #[lens]
    fn attributes(tag: &str) -> Vec<(String, String)> {
        let inner = tag.trim().trim_start_matches('<').trim_end_matches('>').trim_end_matches('/');
        let (_, rest) = inner.split_once(' ').unwrap_or((inner, ""));
        let pieces: Vec<&str> = rest.split('"').collect();
        pieces.chunks_exact(2).map(|own| (own[0].trim().trim_end_matches('=').to_string(), own[1].replace("&amp;", "&"))).collect()
    }
}

#[test]
fn makefile() {
    let text = "CC = cc\n\n# Links it.\napp: main.o util.o\n\t$(CC) -o app main.o util.o\n\nmain.o: main.c\n\t$(CC) -c main.c\n\n# Starts over.\nclean:\n\trm -f app\n";
    let rule =
        || Rule { target: "test".into(), needs: vec!["app".into()], steps: vec!["./app --check".into()] };
    check(
        RulesLens::new(),
        text.into(),
        &[
            (
                &|all| all[1].needs.push("util.h".into()),
                with(text, "main.o: main.c", "main.o: main.c util.h"),
            ),
            (&|all| all[2].steps.push("rm -f *.o".into()), format!("{text}\trm -f *.o\n")),
            (&|all| _ = all.remove(1), with(text, "main.o: main.c\n\t$(CC) -c main.c\n\n", "")),
            (&|all| all.push(rule()), format!("{text}\ntest: app\n\t./app --check\n")),
            (&|all| all[2].needs.push("stop".into()), with(text, "clean:", "clean:stop")),
        ],
    );
}

#[test]
fn go_mod() {
    let text = "module shop\n\ngo 1.22\n\nrequire (\n\t// Routing.\n\ta.org/mux v1.8.0\n\tb.org/text v0.14.0 // indirect\n\tc.org/uuid v1.6.0\n)\n";
    let module = || Module { path: "d.org/log".into(), version: "2.0.1".into(), is_indirect: false };
    check(
        RequiredLens::new(),
        text.into(),
        &[
            (&|all| all[1].version = "0.15.0".into(), with(text, "0.14.0", "0.15.0")),
            (&|all| all[1].is_indirect = false, with(text, " // indirect", "")),
            (&|all| all[2].is_indirect = true, with(text, "v1.6.0", "v1.6.0 // indirect")),
            (&|all| all.push(module()), with(text, "v1.6.0\n", "v1.6.0\n\td.org/log v2.0.1\n")),
            (&|all| _ = all.remove(1), with(text, "\tb.org/text v0.14.0 // indirect\n", "")),
        ],
    );
}

#[test]
fn changelog() {
    let text = "# Changes\n\n## [Unreleased]\n\n- Dark mode\n\n## [1.1.0] - 2024-03-01\n\nA calm one.\n\n- Export\n- Import\n\n## [1.0.0] - 2024-01-09\n\n- First\n";
    let release = || Release {
        version: "1.2.0".into(),
        date: Some("2024-05-02".into()),
        changes: vec!["Search".into()],
    };
    check(
        ReleasesLens::new(),
        text.into(),
        &[
            (
                &|all| all[0].date = Some("2024-06-01".into()),
                with(text, "[Unreleased]", "[Unreleased] - 2024-06-01"),
            ),
            (&|all| all[0].changes.push("Undo".into()), with(text, "- Dark mode\n", "- Dark mode\n- Undo\n")),
            (
                &|all| all.insert(1, release()),
                with(text, "## [1.1.0]", "## [1.2.0] - 2024-05-02\n\n- Search\n\n## [1.1.0]"),
            ),
            (
                &|all| _ = all.remove(1),
                with(text, "## [1.1.0] - 2024-03-01\n\nA calm one.\n\n- Export\n- Import\n\n", ""),
            ),
            (&|all| all[1].changes.swap(0, 1), with(text, "- Export\n- Import", "- Import\n- Export")),
        ],
    );
}

#[test]
fn dockerfile() {
    let text = "# The server\nFROM debian:12\nRUN make\nenv MODE=\"fast lane\"\nEXPOSE 80\nCMD serve\n";
    let from = |tag: Option<&str>| Instruction::From { image: "debian".into(), tag: tag.map(String::from) };
    let env = |name: &str, value: &str| Instruction::Env(name.into(), value.into());
    check(
        InstructionsLens::new(),
        text.into(),
        &[
            (&|all| all[0] = from(None), with(text, ":12", "")),
            (&|all| all[1] = env("MODE", "slow"), with(text, "fast lane", "slow")),
            (&|all| all.insert(2, env("LANG", "C")), with(text, "EXPOSE", "env LANG=\"C\"\nEXPOSE")),
            (
                &|all| all.insert(2, Instruction::Expose(443)),
                with(text, "EXPOSE 80", "EXPOSE 443\nEXPOSE 80"),
            ),
            (&|all| _ = all.remove(2), with(text, "EXPOSE 80\n", "")),
        ],
    );
}

#[test]
fn compose_file() {
    let text = "services:\n  db:\n    image: postgres\n    restart: always\n    ports:\n      - \"5432:5432\"\n  web:\n    # Pinned.\n    image: nginx:1.25\n    ports:\n      - \"80:8080\"\n";
    let cache = || Service { image: "redis".into(), ports: vec![(6379, 6379)] };
    fn own<'a>(all: &'a mut BTreeMap<String, Service>, name: &str) -> &'a mut Service {
        all.get_mut(name).unwrap()
    }
    check(
        ServicesLens::new(),
        text.into(),
        &[
            (&|all| own(all, "web").image = "nginx:1.27".into(), with(text, "1.25", "1.27")),
            (&|all| own(all, "db").ports[0].0 = 15432, with(text, "\"5432:", "\"15432:")),
            (&|all| own(all, "web").ports.push((443, 8443)), format!("{text}      - \"443:8443\"\n")),
            (
                &|all| _ = all.remove("db"),
                with(
                    text,
                    "  db:\n    image: postgres\n    restart: always\n    ports:\n      - \"5432:5432\"\n",
                    "",
                ),
            ),
            (
                &|all| _ = all.insert("zcache".into(), cache()),
                format!("{text}  zcache:\n    image: redis\n    ports:\n      - \"6379:6379\"\n"),
            ),
        ],
    );
}

#[test]
fn attributes_of_a_tag() {
    let text = "<img src=\"a.png?x=1&amp;y=2\"  alt=\"A cat\" width=\"40\"/>";
    check(
        AttributesLens::new(),
        text.into(),
        &[
            (&|all| all[0].1 = "b.png?x=1&y=2".into(), with(text, "a.png", "b.png")),
            (&|all| all[1].0 = "title".into(), with(text, "alt", "title")),
            (&|all| all.push(pair("height", "30")), with(text, "\"40\"", "\"40\" height=\"30\"")),
            (&|all| _ = all.pop(), with(text, " width=\"40\"", "")),
            (&|all| all.swap(1, 2), with(text, " alt=\"A cat\" width=\"40\"", "width=\"40\"  alt=\"A cat\"")),
        ],
    );
}
