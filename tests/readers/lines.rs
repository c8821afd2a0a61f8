//! Formats with one item on each line.

use crate::{check, with};

synbit::bx! {
    #[derive(Debug, Clone, PartialEq)]
    struct Address { ip: String, names: Vec<String>, is_enabled: bool }

    #[lens]
    fn addresses(text: &str) -> Vec<Address> {
        let mut all = Vec::new();
        for line in text.lines() {
            let is_enabled = !line.starts_with('#');
            let code = line.trim_start_matches('#').split('#').next().unwrap_or("");
            let words: Vec<&str> = code.split_whitespace().collect();
            if words.len() >= 2 && words[0].contains('.') {
                let names = words[1..].iter().map(|name| name.to_string()).collect();
                all.push(Address { ip: words[0].to_string(), names, is_enabled });
            }
        }
        all
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Variable { is_exported: bool, name: String, value: String }

    fn unquote(raw: &str) -> String {
        match raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inner) => inner.replace("\\n", "\n").replace("\\\"", "\""),
            None => raw.split(" #").next().unwrap_or(raw).trim().to_string(),
        }
    }

    #[lens]
    fn variables(text: &str) -> Vec<Variable> {
        text.lines()
            .filter(|line| !line.trim_start().starts_with('#'))
            .filter_map(|line| {
                let is_exported = line.starts_with("export ");
                let rest = if is_exported { &line[7..] } else { line };
                let (name, raw) = rest.split_once('=')?;
                Some(Variable { is_exported, name: name.trim().to_string(), value: unquote(raw.trim()) })
            })
            .collect()
    }

    #[lens]
    fn outline(text: &str) -> Vec<(usize, String)> {
        let mut headings = Vec::new();
        let mut is_code = false;
        for line in text.lines() {
            if line.starts_with("```") {
                is_code = !is_code;
            }
            let level = line.chars().take_while(|letter| *letter == '#').count();
            if !is_code && level > 0 {
                headings.push((level, line[level..].trim().to_string()));
            }
        }
        headings
    }
}

#[test]
fn hosts_file() {
    const FILE: &str =
        "# static names\n127.0.0.1\tlocalhost\n10.0.0.5\tnas media  # basement\n#10.0.0.9\tprinter\n";
    let new = Address { ip: "10.0.0.7".into(), names: vec!["pi".into()], is_enabled: true };
    check(
        AddressesLens::new(),
        FILE.into(),
        &[
            (&|all| all[1].is_enabled = false, with(FILE, "10.0.0.5", "#10.0.0.5")),
            (&|all| all[2].is_enabled = true, with(FILE, "#10.0.0.9", "10.0.0.9")),
            (&|all| all[1].names.push("files".into()), with(FILE, "media", "media files")),
            (&|all| drop(all.remove(1)), with(FILE, "10.0.0.5\tnas media  # basement\n", "")),
            (&|all| all.insert(2, new.clone()), with(FILE, "basement\n", "basement\n10.0.0.7 pi\n")),
        ],
    );
}

#[test]
fn dotenv() {
    const FILE: &str = "# local only\nexport PORT=8080 # dev\nMOTD=\"Hi\\nthere\"\nDEBUG=1\n";
    let new = Variable { is_exported: true, name: "HOST".into(), value: "lan".into() };
    check(
        VariablesLens::new(),
        FILE.into(),
        &[
            (&|all| all[0].is_exported = false, with(FILE, "export ", "")),
            (&|all| all[2].is_exported = true, with(FILE, "DEBUG", "export DEBUG")),
            (&|all| all[1].value = "Hi\n\"you\"".into(), with(FILE, "there", "\\\"you\\\"")),
            (&|all| all[2].value = "on #1".into(), with(FILE, "=1", "=\"on #1\"")),
            (&|all| all.push(new.clone()), format!("{FILE}export HOST=lan\n")),
        ],
    );
}

#[test]
fn markdown_outline() {
    const FILE: &str = "# Tea\n\nHot.\n\n## Green\n\n```sh\n# steep\n```\n\n## Black\n\nStrong.\n";
    check(
        OutlineLens::new(),
        FILE.into(),
        &[
            (&|all| all[1].1 = "Sencha".into(), with(FILE, "Green", "Sencha")),
            (&|all| all[2].0 = 3, with(FILE, "## Black", "### Black")),
            (&|all| all[1] = (1, "Matcha".into()), with(FILE, "## Green", "# Matcha")),
            (&|all| all[0].0 = 2, format!("#{FILE}")),
            // The view shows only the heading, so the text below it stays.
            (&|all| drop(all.pop()), with(FILE, "## Black\n", "")),
        ],
    );
}

synbit::bx! {
    #[derive(Debug, Clone, PartialEq)]
    struct Task { is_done: bool, priority: Option<char>, text: String, projects: Vec<String> }

    fn task(line: &str) -> Task {
        let is_done = line.starts_with("x ");
        let rest = line.strip_prefix("x ").unwrap_or(line);
        let has_priority = rest.len() > 3 && rest.starts_with('(') && rest[2..].starts_with(") ");
        let priority = if has_priority { rest.chars().nth(1) } else { None };
        let rest = if has_priority { &rest[4..] } else { rest };
        let (tags, words): (Vec<&str>, Vec<&str>) = rest.split(' ').partition(|word| word.starts_with('+'));
        Task { is_done, priority, text: words.join(" "), projects: tags.iter().map(|tag| tag[1..].to_string()).collect() }
    }

    #[lens]
    fn tasks(text: &str) -> Vec<Task> {
        text.lines().filter(|line| !line.is_empty()).map(task).collect()
    }
}

#[test]
fn todo_txt() {
    const FILE: &str = "(A) call the plumber +house\nx buy seeds +garden +spring\nwater ferns\n";
    check(
        TasksLens::new(),
        FILE.into(),
        &[
            (&|all| all[0].is_done = true, format!("x {FILE}")),
            (&|all| all[0].priority = None, with(FILE, "(A) ", "")),
            (&|all| all[2].priority = Some('B'), with(FILE, "water", "(B) water")),
            (&|all| all[2].projects.push("house".into()), with(FILE, "ferns", "ferns +house")),
            (
                &|all| (all[1].is_done, all[1].text) = (false, "sow the seeds".into()),
                with(FILE, "x buy", "sow the"),
            ),
        ],
    );
}
