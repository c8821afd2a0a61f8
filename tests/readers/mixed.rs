//! Readers with several features together.

use std::collections::HashMap;

use synbit::Lens;

use crate::{check, pair, with};

synbit::bx! {
    #[derive(Debug, Clone, Default, PartialEq)]
    struct Package { name: String, version: String, needs: Vec<String> }

    #[lens]
    fn lock_file(text: &str) -> Vec<Package> {
        let mut packages: Vec<Package> = Vec::new();
        let mut in_list = false;
        for line in text.lines().map(str::trim) {
            if line == "[[package]]" {
                packages.push(Package::default());
            }
            let Some(last) = packages.last_mut() else { continue };
            if in_list {
                in_list = line != "]";
                if in_list {
                    last.needs.push(line.trim_end_matches(',').trim_matches('"').to_string());
                }
            } else if let Some((key, value)) = line.split_once(" = ") {
                match key {
                    "name" => last.name = value.trim_matches('"').to_string(),
                    "version" => last.version = value.trim_matches('"').to_string(),
                    "dependencies" => in_list = true,
                    _ => {}
                }
            }
        }
        packages
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Rule { Daily, Weekly, Monthly }
    #[derive(Debug, Clone, Default, PartialEq)]
    struct Event { summary: String, place: Option<String>, rule: Option<Rule> }

    #[lens]
    fn events(text: &str) -> Vec<Event> {
        let (mut all, mut open) = (Vec::new(), None::<Event>);
        for line in text.lines() {
            match (line.split_once(':').unwrap_or((line, "")), &mut open) {
                (("BEGIN", "VEVENT"), _) => open = Some(Event::default()),
                (("END", "VEVENT"), _) => all.extend(open.take()),
                (("SUMMARY", text), Some(event)) => event.summary = text.replace("\\,", ","),
                (("LOCATION", text), Some(event)) => event.place = Some(text.to_string()),
                (("RRULE", rule), Some(event)) => {
                    event.rule = match rule.strip_prefix("FREQ=") {
                        Some("DAILY") => Some(Rule::Daily),
                        Some("WEEKLY") => Some(Rule::Weekly),
                        Some("MONTHLY") => Some(Rule::Monthly),
                        _ => None,
                    }
                }
                _ => {}
            }
        }
        all
    }

    #[lens]
    fn table(text: &str) -> Vec<Vec<String>> {
        let (mut rows, mut row, mut cell) = (Vec::new(), Vec::new(), String::new());
        let (mut is_quoted, mut previous) = (false, ' ');
        for letter in text.chars() {
            if letter == '"' {
                if !is_quoted && previous == '"' {
                    cell.push('"');
                }
                is_quoted = !is_quoted;
            } else if is_quoted || !matches!(letter, ',' | '\r' | '\n') {
                cell.push(letter);
            } else if letter != '\r' {
                row.push(cell.clone());
                cell.clear();
                if letter == '\n' {
                    rows.push(row.clone());
                    row.clear();
                }
            }
            previous = letter;
        }
        rows
    }

    #[lens]
    fn requirements(text: &str) -> Vec<(String, Option<(String, String)>)> {
        let mut all = Vec::new();
        for line in text.lines() {
            let line = line.split('#').next().unwrap_or("").trim();
            if line.is_empty() || line.starts_with('-') {
                continue;
            }
            match line.find(['=', '>', '<', '~']) {
                Some(at) => {
                    let digits = line.find(|letter: char| letter.is_ascii_digit()).filter(|own| *own > at).unwrap_or(line.len());
                    all.push((line[..at].trim().to_string(), Some((line[at..digits].trim().to_string(), line[digits..].to_string()))));
                }
                None => all.push((line.to_string(), None)),
            }
        }
        all
    }

    #[lens]
    fn styles(text: &str) -> Vec<(String, Vec<(String, String)>)> {
        text.split('}')
            .filter_map(|rule| rule.split_once('{'))
            .map(|(selector, body)| {
                let declarations = body.split(';').filter_map(|own| own.split_once(':'));
                (selector.trim().to_string(), declarations.map(|(key, value)| (key.trim().to_string(), value.trim().to_string())).collect())
            })
            .collect()
    }

    #[lens]
    fn remotes(text: &str) -> HashMap<String, Vec<String>> {
        let mut all: HashMap<String, Vec<String>> = HashMap::new();
        let mut current = None;
        for line in text.lines().map(str::trim) {
            if line.starts_with('[') {
                current = line.strip_prefix("[remote \"").and_then(|rest| rest.strip_suffix("\"]"));
            } else if let (Some(name), Some(url)) = (current, line.strip_prefix("url = ")) {
                all.entry(name.to_string()).or_default().push(url.to_string());
            }
        }
        all
    }

    #[lens]
    fn points(text: &str) -> Option<Vec<(f64, f64)>> {
        let mut lines = text.lines();
        let count: usize = lines.next()?.trim().parse().ok()?;
        lines.take(count).map(|line| {
            let (x, y) = line.split_once(' ')?;
            Some((x.parse().ok()?, y.parse().ok()?))
        }).collect()
    }

    #[lens]
    fn netstrings(text: &str) -> Vec<String> {
        let Some((len, rest)) = text.split_once(':') else { return Vec::new() };
        let len: usize = len.parse().unwrap_or(0);
        let mut all = vec![rest[..len].to_string()];
        all.extend(netstrings(&rest[len + 1..]));
        all
    }

    #[lens]
    fn timeout(text: &str) -> u64 {
        let (mut total, mut number) = (0, 0);
        for letter in text.chars() {
            if let Some(digit) = letter.to_digit(10) {
                number = number * 10 + digit as u64;
            } else {
                total += number * match letter { 'h' => 3600, 'm' => 60, _ => 1 };
                number = 0;
            }
        }
        total
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Checklist { items: Vec<(usize, bool, String)>, left: usize }

    #[lens]
    fn checklist(text: &str) -> Checklist {
        let item = |line: &str| {
            let rest = line.trim_start().strip_prefix("- [")?;
            let depth = (line.len() - line.trim_start().len()) / 2;
            Some((depth, !rest.starts_with(' '), rest.get(3..)?.to_string()))
        };
        let items: Vec<(usize, bool, String)> = text.lines().filter_map(item).collect();
        Checklist { left: items.iter().filter(|item| !item.1).count(), items }
    }
}

#[test]
fn tables_of_a_lock_file() {
    const ASH: &str = "[[package]]\nname = \"ash\"\nversion = \"1.0\"\nchecksum = \"f00\"\n";
    const OAK: &str = "[[package]]\nname = \"oak\"\nversion = \"2.1\"\ndependencies = [\n \"ash\",\n]\n";
    let file = format!("# generated\nversion = 4\n\n{ASH}\n{OAK}");
    let new = Package { name: "yew".into(), version: "0.3".into(), needs: Vec::new() };
    check(
        LockFileLens::new(),
        file.clone(),
        &[
            (&|all| all[1].needs.push("fir".into()), with(&file, " \"ash\",\n", " \"ash\",\n \"fir\",\n")),
            (&|all| drop(all.remove(0)), with(&file, &format!("{ASH}\n"), "")),
            (&|all| drop(all.pop()), with(&file, OAK, "")),
            (&|all| all.swap(0, 1), format!("# generated\nversion = 4\n\n{OAK}\n{ASH}")),
            (
                &|all| all.push(new.clone()),
                format!("{file}\n[[package]]\nname = \"yew\"\nversion = \"0.3\"\n"),
            ),
        ],
    );
}

#[test]
fn events_of_a_calendar() {
    const TEA: &str = "BEGIN:VEVENT\r\nUID:17\r\nSUMMARY:Tea\\, cake\r\nRRULE:FREQ=WEEKLY\r\nEND:VEVENT\r\n";
    const GYM: &str = "BEGIN:VEVENT\r\nUID:18\r\nSUMMARY:Gym\r\nLOCATION:Hall\r\nEND:VEVENT\r\n";
    let framed = |events: &[&str]| format!("BEGIN:VCALENDAR\r\n{}END:VCALENDAR\r\n", events.concat());
    let file = framed(&[TEA, GYM]);
    let new = Event { summary: "Nap".into(), ..Event::default() };
    check(
        EventsLens::new(),
        file.clone(),
        &[
            (&|all| all[0].rule = Some(Rule::Daily), with(&file, "WEEKLY", "DAILY")),
            (&|all| all[0].rule = None, with(&file, "RRULE:FREQ=WEEKLY\r\n", "")),
            (&|all| all[0].place = Some("Home".into()), with(&file, "cake\r\n", "cake\r\nLOCATION:Home\r\n")),
            (&|all| all[1].place = None, with(&file, "LOCATION:Hall\r\n", "")),
            (&|all| drop(all.remove(0)), framed(&[GYM])),
            (&|all| all.swap(0, 1), framed(&[GYM, TEA])),
            (
                &|all| all.push(new.clone()),
                framed(&[TEA, GYM, "BEGIN:VEVENT\r\nSUMMARY:Nap\r\nEND:VEVENT\r\n"]),
            ),
        ],
    );
}

#[test]
fn cells_with_quotes() {
    const FILE: &str = "ware,note\r\ntea,\"hot, \"\"strong\"\"\"\r\njam,\r\n";
    check(
        TableLens::new(),
        FILE.into(),
        &[
            (&|rows| rows[1][1] = "cold, \"strong\"".into(), with(FILE, "hot", "cold")),
            (&|rows| rows[2][0] = "jam, red".into(), with(FILE, "jam", "\"jam, red\"")),
            (&|rows| rows[2][1] = "sweet".into(), with(FILE, "jam,", "jam,sweet")),
            (&|rows| drop(rows.remove(1)), "ware,note\r\njam,\r\n".into()),
            (&|rows| rows.push(vec!["oil".into(), "mild".into()]), format!("{FILE}oil,mild\r\n")),
            (
                &|rows| rows.iter_mut().for_each(|row| drop(row.remove(0))),
                "note\r\n\"hot, \"\"strong\"\"\"\r\n\r\n".into(),
            ),
        ],
    );
}

#[test]
fn a_row_is_added_behind_one_that_shows_no_separator() {
    let row = vec!["oil".to_string(), "mild".into()];
    check(
        TableLens::new(),
        "tea,hot\n\n".into(),
        &[(&|rows| rows.push(row.clone()), "tea,hot\n\noil,mild\n".into())],
    );
}

#[test]
fn pinned_requirements() {
    const FILE: &str = "-r base.txt\nflask>=2.0  # web\nrich\n";
    check(
        RequirementsLens::new(),
        FILE.into(),
        &[
            (&|all| all[0].1 = Some(pair("==", "2.3")), with(FILE, ">=2.0", "==2.3")),
            (&|all| all[0].1 = None, with(FILE, ">=2.0", "")),
            (&|all| all[1].1 = Some(pair("<", "14")), with(FILE, "rich", "rich<14")),
            (&|all| all.push(("httpx".into(), Some(pair("~=", "0.27")))), format!("{FILE}httpx~=0.27\n")),
        ],
    );
}

#[test]
fn rules_of_a_style_sheet() {
    const FILE: &str = "h1 {\n  color: red;\n  margin: 0;\n}\n\np {\n  width: 60ch;\n}\n";
    check(
        StylesLens::new(),
        FILE.into(),
        &[
            (&|all| all[1].1.push(pair("top", "1px")), with(FILE, "60ch;\n", "60ch;\n  top: 1px;\n")),
            (&|all| drop(all[0].1.remove(0)), with(FILE, "  color: red;\n", "")),
            (&|all| drop(all.remove(0)), "p {\n  width: 60ch;\n}\n".into()),
            (
                &|all| all.swap(0, 1),
                "p {\n  width: 60ch;\n}\n\nh1 {\n  color: red;\n  margin: 0;\n}\n".into(),
            ),
        ],
    );
}

#[test]
fn a_section_that_the_view_hides_belongs_to_none_that_it_shows() {
    const HOME: &str = "[remote \"home\"]\n\turl = a.git\n\tfetch = all\n";
    let file = format!("{HOME}[core]\n\tbare = false\n[remote \"work\"]\n\turl = b.git\n");
    let add = |all: &mut HashMap<String, Vec<String>>, name: &str| {
        all.entry(name.into()).or_default().push("c.git".into())
    };
    check(
        RemotesLens::new(),
        file.clone(),
        &[
            (&|all| drop(all.remove("home")), with(&file, HOME, "")),
            (&|all| add(all, "work"), format!("{file}\turl = c.git\n")),
            (&|all| add(all, "lab"), format!("{file}[remote \"lab\"]\n\turl = c.git\n")),
        ],
    );
}

#[test]
fn counts_and_lengths_follow() {
    const FILE: &str = "2\n0.5 1\n2 3.25\nend\n";
    check(
        PointsLens::new(),
        FILE.into(),
        &[
            (&|all| all.as_mut().unwrap().push((4.0, 4.5)), "3\n0.5 1\n2 3.25\n4 4.5\nend\n".into()),
            (&|all| _ = all.as_mut().unwrap().remove(0), "1\n2 3.25\nend\n".into()),
        ],
    );
    check(
        NetstringsLens::new(),
        "3:tea,2:,:,".into(),
        &[
            (&|all| all[0] = "peppermint".into(), "10:peppermint,2:,:,".into()),
            (&|all| drop(all.remove(0)), "2:,:,".into()),
            (&|all| all.push("milk".into()), "3:tea,2:,:,4:milk,".into()),
        ],
    );
}

#[test]
fn units_carry() {
    check(
        TimeoutLens::new(),
        "1h50m".into(),
        &[(&|all| *all += 900, "2h5m".into()), (&|all| *all *= 10, "18h20m".into())],
    );
}

#[test]
fn apply_ticks_a_box_beside_a_stale_count() {
    const FILE: &str = "Trip\n- [x] pack\n  - [ ] socks\n- [ ] leave\n";
    let applied = |edit: fn(&mut Checklist)| {
        let (mut text, mut view) = (FILE.to_string(), checklist(FILE));
        edit(&mut view);
        ChecklistLens::new().apply(&mut text, &view).map(|_| text)
    };
    assert_eq!(applied(|view| view.items[0].1 = false), Ok(with(FILE, "[x]", "[ ]")));
    assert_eq!(applied(|view| view.items[1].1 = true), Ok(with(FILE, "[ ] socks", "[x] socks")));
    assert_eq!(applied(|view| view.items[2].0 = 1), Ok(with(FILE, "- [ ] leave", "  - [ ] leave")));
    assert_eq!(applied(|view| view.items.push((0, false, "rest".into()))), Ok(format!("{FILE}- [ ] rest\n")));
    assert!(applied(|view| view.left = 7).is_err());
}
