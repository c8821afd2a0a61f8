//! The files of tools and of the desktop.

use std::collections::{BTreeMap, HashMap};

use crate::{check, pair, with};

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Pattern {
        glob: String,
        is_negated: bool,
        is_folder: bool,
    }

    #[lens]
    fn ignored(text: &str) -> Vec<Pattern> {
        let mut all = Vec::new();
        for line in text.lines() {
            let line = line.trim_end();
            if line.is_empty() || line.starts_with('#') {
                continue;
            }
            let is_negated = line.starts_with('!');
            let glob = line.trim_start_matches('!');
            all.push(Pattern {
                glob: glob.trim_end_matches('/').to_string(),
                is_negated,
                is_folder: glob.ends_with('/'),
            });
        }
        all
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Group {
        name: String,
        id: u32,
        members: Vec<String>,
    }

    #[lens]
    fn groups(text: &str) -> Vec<Group> {
        text.lines()
            .filter_map(|line| {
                let mut fields = line.split(':');
                let name = fields.next()?.to_string();
                let id = fields.nth(1)?.parse().ok()?;
                let members =
                    fields.next()?.split(',').filter(|own| !own.is_empty()).map(str::to_string).collect();
                Some(Group { name, id, members })
            })
            .collect()
    }

    #[lens]
    fn translations(text: &str) -> BTreeMap<String, String> {
        let (mut all, mut id) = (BTreeMap::new(), String::new());
        for line in text.lines() {
            if let Some(rest) = line.strip_prefix("msgid ") {
                id = rest.trim_matches('"').to_string();
            } else if let Some(rest) = line.strip_prefix("msgstr ") {
                all.insert(id.clone(), rest.trim_matches('"').replace("\\n", "\n"));
            }
        }
        all
    }

    #[lens]
    fn cookie(header: &str) -> HashMap<String, Option<String>> {
        header
            .split(';')
            .map(str::trim)
            .map(|part| match part.split_once('=') {
                Some((name, value)) => (name.to_lowercase(), Some(value.to_string())),
                None => (part.to_lowercase(), None),
            })
            .collect()
    }

    #[lens]
    fn table(text: &str) -> Vec<Vec<String>> {
        text.lines()
            .filter(|line| line.starts_with('|'))
            .skip(2)
            .map(|line| line.trim_matches('|').split('|').map(|cell| cell.trim().to_string()).collect())
            .collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Posting {
        account: String,
        amount: Option<f64>,
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Transaction {
        date: String,
        is_cleared: bool,
        payee: String,
        postings: Vec<Posting>,
    }

    #[lens]
    fn ledger(text: &str) -> Vec<Transaction> {
        let mut all: Vec<Transaction> = Vec::new();
        for line in text.lines().filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with(';'))
        {
            if line.starts_with(' ') {
                let (account, amount) = line.trim().split_once("  ").unwrap_or((line.trim(), ""));
                if let Some(last) = all.last_mut() {
                    last.postings.push(Posting {
                        account: account.to_string(),
                        amount: amount.trim().trim_start_matches('$').parse().ok(),
                    });
                }
            } else if let Some((date, rest)) = line.split_once(' ') {
                let payee = rest.strip_prefix("* ").unwrap_or(rest).to_string();
                all.push(Transaction {
                    date: date.to_string(),
                    is_cleared: rest.starts_with("* "),
                    payee,
                    postings: Vec::new(),
                });
            }
        }
        all
    }

    #[lens]
    fn sequences(text: &str) -> Vec<(String, String)> {
        text.split('>')
            .skip(1)
            .map(|record| {
                let mut lines = record.lines();
                let name = lines.next().unwrap_or("").split(' ').next().unwrap_or("").to_string();
                (name, lines.collect::<String>())
            })
            .collect()
    }

    #[lens]
    fn options(command: &str) -> Vec<(String, String)> {
        let (mut all, mut pending) = (Vec::new(), None);
        for word in command.split_whitespace() {
            if let Some(name) = word.strip_prefix("--") {
                pending = Some(name);
            } else if let Some(name) = pending.take() {
                all.push((name.to_string(), word.to_string()));
            }
        }
        all
    }

    #[lens]
    fn defines(code: &str) -> Vec<(String, u32)> {
        code.lines()
            .filter_map(|line| {
                let words: Vec<&str> = line.split_whitespace().collect();
                match words.as_slice() {
                    ["#define", name, value, ..] => {
                        let number = match value.strip_prefix("0x") {
                            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
                            None => value.parse().ok()?,
                        };
                        Some((name.to_string(), number))
                    }
                    _ => None,
                }
            })
            .collect()
    }

    #[lens]
    fn chunks(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
        let (mut all, mut at) = (Vec::new(), 4);
        while at + 6 <= bytes.len() {
            let len = u16::from_le_bytes([bytes[at + 4], bytes[at + 5]]) as usize;
            let Some(data) = bytes.get(at + 6..at + 6 + len) else { break };
            all.push((String::from_utf8_lossy(&bytes[at..at + 4]).to_string(), data.to_vec()));
            at += 6 + len;
        }
        all
    }
);

#[test]
fn gitignore() {
    let text = "# Builds\ntarget/\n*.o\n\n# Kept\n!keep.o\n";
    let pattern = || Pattern { glob: "dist".into(), is_negated: false, is_folder: true };
    check(
        IgnoredLens::new(),
        text.into(),
        &[
            (&|all| all[0].is_folder = false, with(text, "target/", "target")),
            (&|all| all[1].is_negated = true, with(text, "*.o", "!*.o")),
            (&|all| all[2].glob = "main.o".into(), with(text, "keep.o", "main.o")),
            (&|all| all.insert(1, pattern()), with(text, "*.o\n", "dist/\n*.o\n")),
            (&|all| all.swap(0, 1), with(text, "target/\n*.o", "*.o\ntarget/")),
        ],
    );
}

#[test]
fn unix_groups() {
    let text = "root:x:0:\nstaff:x:50:ann,bo\naudio:!:63:cy\n";
    check(
        GroupsLens::new(),
        text.into(),
        &[
            (&|all| all[0].members.push("ann".into()), with(text, ":0:", ":0:ann")),
            (&|all| all[1].members.push("cy".into()), with(text, "bo", "bo,cy")),
            (&|all| all[2].members.clear(), with(text, ":cy", ":")),
            (&|all| all[2].name = "sound".into(), with(text, "audio", "sound")),
            (&|all| _ = all.remove(1), with(text, "staff:x:50:ann,bo\n", "")),
        ],
    );
}

#[test]
fn gettext_catalogue() {
    let text = "#: menu.c:4\nmsgid \"Open\"\nmsgstr \"Ouvrir\"\n\n#: menu.c:9\nmsgid \"Quit\"\nmsgstr \"\"\n";
    let set = |id: &'static str, own: &'static str| {
        move |all: &mut BTreeMap<String, String>| _ = all.insert(id.into(), own.into())
    };
    check(
        TranslationsLens::new(),
        text.into(),
        &[
            (&set("Quit", "Quitter"), with(text, "\"\"", "\"Quitter\"")),
            (&set("Open", "Ouvrir\nle fichier"), with(text, "Ouvrir", "Ouvrir\\nle fichier")),
            (&set("Save", "Sauver"), format!("{text}\nmsgid \"Save\"\nmsgstr \"Sauver\"\n")),
            (&|all| _ = all.remove("Open"), with(text, "msgid \"Open\"\nmsgstr \"Ouvrir\"\n\n", "")),
            (&set("Open", ""), with(text, "Ouvrir", "")),
        ],
    );
}

#[test]
fn a_cookie_header() {
    let text = "id=a3f; Path=/shop; Secure; Max-Age=60";
    let set = |name: &'static str, value: Option<&'static str>| {
        move |all: &mut HashMap<String, Option<String>>| _ = all.insert(name.into(), value.map(String::from))
    };
    check(
        CookieLens::new(),
        text.into(),
        &[
            (&set("max-age", Some("3600")), with(text, "60", "3600")),
            (&set("httponly", None), format!("{text}; httponly")),
            (&set("domain", Some("a.org")), format!("{text}; domain=a.org")),
            (&|all| _ = all.remove("secure"), with(text, " Secure;", "")),
            (&set("path", None), with(text, "=/shop", "")),
        ],
    );
}

#[test]
fn a_markdown_table() {
    let text = "Stock:\n\n| Ware | Count |\n|---|---|\n| tea | 3 |\n| jam | 12 |\n\nCounted in May.\n";
    check(
        TableLens::new(),
        text.into(),
        &[
            (&|all| all[0][1] = "40".into(), with(text, "| 3 |", "| 40 |")),
            (&|all| all.push(vec!["rye".into(), "1".into()]), with(text, "12 |\n", "12 |\n| rye | 1 |\n")),
            (&|all| _ = all.remove(0), with(text, "| tea | 3 |\n", "")),
            (&|all| all.reverse(), with(text, "| tea | 3 |\n| jam | 12 |", "| jam | 12 |\n| tea | 3 |")),
            (&|all| all[1][1].clear(), with(text, "12", "")),
        ],
    );
}

#[test]
fn a_ledger() {
    let first = "2024-01-03 * Baker\n    ; for the party\n    Food  $4.5\n    Cash\n";
    let second = "2024-01-05 Rail\n    Travel  $20\n    Card\n";
    let text = &format!("{first}\n{second}");
    let posting = |account: &str, amount| Posting { account: account.into(), amount };
    let new = || Transaction {
        date: "2024-02-01".into(),
        is_cleared: false,
        payee: "Inn".into(),
        postings: vec![posting("Beds", Some(80.0)), posting("Card", None)],
    };
    check(
        LedgerLens::new(),
        text.into(),
        &[
            (&|all| all[1].is_cleared = true, with(text, " Rail", " * Rail")),
            (&|all| all[0].postings[0].amount = Some(5.25), with(text, "4.5", "5.25")),
            (
                &|all| all[1].postings.insert(1, posting("Tips", Some(2.0))),
                with(text, "$20\n", "$20\n    Tips  $2\n"),
            ),
            (&|all| all.push(new()), format!("{text}\n2024-02-01 Inn\n    Beds  $80\n    Card\n")),
            (&|all| _ = all.remove(0), second.into()),
        ],
    );
}

#[test]
fn fasta() {
    let text = ">one from a pond\nACGT\nTTGA\n>two\nGGCC\n";
    check(
        SequencesLens::new(),
        text.into(),
        &[
            (&|all| all[0].0 = "first".into(), with(text, "one", "first")),
            (&|all| all[0].1 = "ACGTTAGA".into(), with(text, "TTGA", "TAGA")),
            (&|all| all.push(pair("three", "AAT")), format!("{text}>three\nAAT\n")),
            (&|all| _ = all.remove(0), ">two\nGGCC\n".into()),
            (&|all| all.swap(0, 1), ">two\nGGCC\n>one from a pond\nACGT\nTTGA\n".into()),
        ],
    );
}

#[test]
fn a_command_line() {
    let text = "serve --port 80 --verbose --root /srv site.conf";
    check(
        OptionsLens::new(),
        text.into(),
        &[
            (&|all| all[0].1 = "8080".into(), with(text, "80", "8080")),
            (&|all| all[1].0 = "home".into(), with(text, "root", "home")),
            (&|all| _ = all.remove(0), with(text, " --port 80", "")),
            (&|all| all.insert(0, pair("user", "www")), with(text, "--port", "--user www --port")),
            (&|all| all.swap(0, 1), "serve --verbose --root /srv site.conf --port 80".into()),
        ],
    );
}

#[test]
fn a_c_header() {
    let text = "#ifndef PINS_H\n#define PINS_H\n#define LED 13 // red\n#define MASK 0x0F\n#endif\n";
    check(
        DefinesLens::new(),
        text.into(),
        &[
            (&|all| all[0].1 = 7, with(text, "13", "7")),
            (&|all| all[1].1 = 255, with(text, "0x0F", "0xFF")),
            (
                &|all| all.insert(1, ("FAN".into(), 9)),
                with(text, "#define MASK", "#define FAN 9\n#define MASK"),
            ),
            (&|all| _ = all.remove(0), with(text, "#define LED 13 // red\n", "")),
            (&|all| all[0].0 = "LAMP".into(), with(text, "LED", "LAMP")),
        ],
    );
}

#[test]
fn chunks_of_a_container() {
    let file = |chunks: &[&[u8]]| [b"PACK".to_vec(), chunks.concat()].concat();
    let (head, data): (&[u8], &[u8]) = (b"head\x02\0\x01\x02", b"data\x03\0\x07\x08\x09");
    check(
        ChunksLens::new(),
        file(&[head, data]),
        &[
            (&|all| all[0].1.push(5), file(&[b"head\x03\0\x01\x02\x05", data])),
            (&|all| all[1].0 = "body".into(), file(&[head, b"body\x03\0\x07\x08\x09"])),
            (&|all| _ = all.remove(0), file(&[data])),
            (&|all| all.push(("note".into(), vec![4])), file(&[head, data, b"note\x01\0\x04"])),
            (&|all| all.swap(0, 1), file(&[data, head])),
        ],
    );
}
