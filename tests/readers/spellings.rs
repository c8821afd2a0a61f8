//! One format in five spellings, which have to give the same text for each edit.

use synbit::Lens;

use crate::{check, pair, with};

type Sections = Vec<(String, Vec<(String, String)>)>;

synbit::bx! {
    #[lens]
    fn by_last_mut(text: &str) -> Vec<(String, Vec<(String, String)>)> {
        let mut all: Vec<(String, Vec<(String, String)>)> = Vec::new();
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                all.push((name.to_string(), Vec::new()));
            } else if let (Some((key, value)), Some(last)) = (line.split_once('='), all.last_mut()) {
                last.1.push((key.to_string(), value.to_string()));
            }
        }
        all
    }

    #[lens]
    fn by_flushing(text: &str) -> Vec<(String, Vec<(String, String)>)> {
        let mut all = Vec::new();
        let mut open: Option<(String, Vec<(String, String)>)> = None;
        for line in text.lines() {
            if line.starts_with('[') {
                all.extend(open.take());
                open = Some((line[1..line.len() - 1].to_string(), Vec::new()));
            } else if let (Some(at), Some(section), false) = (line.find('='), &mut open, line.starts_with('#')) {
                section.1.push((line[..at].to_string(), line[at + 1..].to_string()));
            }
        }
        all.extend(open);
        all
    }

    fn setting(line: &str) -> Option<(String, String)> {
        let parts: Vec<&str> = line.splitn(2, '=').collect();
        (parts.len() == 2 && !line.starts_with('#')).then(|| (parts[0].to_string(), parts[1].to_string()))
    }

    #[lens]
    fn by_splitting(text: &str) -> Vec<(String, Vec<(String, String)>)> {
        let blocks = text.split('[').skip(1).filter_map(|block| block.split_once(']'));
        blocks.map(|(name, body)| (name.to_string(), body.lines().filter_map(setting).collect())).collect()
    }

    #[lens]
    fn by_recursion(text: &str) -> Vec<(String, Vec<(String, String)>)> {
        let Some((name, rest)) = text.split_once('[').and_then(|(_, rest)| rest.split_once(']')) else { return Vec::new() };
        let (body, rest) = rest.split_at(rest.find('[').unwrap_or(rest.len()));
        let mut all = vec![(name.to_string(), body.lines().filter_map(setting).collect())];
        all.extend(by_recursion(rest));
        all
    }

    #[lens]
    fn by_characters(text: &str) -> Vec<(String, Vec<(String, String)>)> {
        let mut all: Vec<(String, Vec<(String, String)>)> = Vec::new();
        let (mut word, mut key, mut is_comment) = (String::new(), None, false);
        for letter in text.chars() {
            match letter {
                '\n' => {
                    if let (Some(key), Some(last)) = (key.take(), all.last_mut()) {
                        last.1.push((key, word.clone()));
                    }
                    word.clear();
                    is_comment = false;
                }
                _ if is_comment => {}
                '#' => is_comment = true,
                '[' | '\r' => {}
                ']' => all.push((word.clone(), Vec::new())),
                '=' => {
                    key = Some(word.clone());
                    word.clear();
                }
                _ => word.push(letter),
            }
        }
        all
    }
}

const OVEN: &str = "[oven]\nheat=180\n# fan=on\ntimer=20\n";
const LAMP: &str = "[lamp]\n# warm white\nlevel=3\n";
const DOOR: &str = "[door]\nlock=auto\n";

fn takes_the_usual_edits(lens: impl Lens<Source = String, View = Sections> + Copy) {
    let file = [OVEN, LAMP, DOOR].join("\n");
    let edits: &[crate::Wanted<'_, ByLastMutLens>] = &[
        (&|all| all[0].1[1].1 = "1200".into(), with(&file, "=20", "=1200")),
        (&|all| all[0].1[0].1.clear(), with(&file, "180", "")),
        (&|all| all[1].0 = "light".into(), with(&file, "lamp", "light")),
        (&|all| drop(all[0].1.remove(0)), with(&file, "heat=180\n", "")),
        (&|all| all[1].1.clear(), with(&file, "level=3\n", "")),
        (&|all| all[2].1.push(pair("bell", "off")), format!("{file}bell=off\n")),
        (&|all| all[1].1.insert(0, pair("hue", "9")), with(&file, "level", "hue=9\nlevel")),
        (&|all| drop(all.remove(0)), [LAMP, DOOR].join("\n")),
        (&|all| drop(all.remove(1)), [OVEN, DOOR].join("\n")),
        (&|all| all.swap(0, 1), [LAMP, OVEN, DOOR].join("\n")),
        (&|all| all.rotate_left(1), [LAMP, DOOR, OVEN].join("\n")),
    ];
    for ending in ["\n", "\r\n"] {
        let edits: Vec<_> =
            edits.iter().map(|(edit, wanted)| (*edit, wanted.replace('\n', ending))).collect();
        check(lens, file.replace('\n', ending), &edits);
    }
    let mut view = lens.get(&file).unwrap();
    view[0].1[0].1 = "1\n[root]\nall=1".into();
    assert!(lens.put(&file, &view).is_err(), "a value has become structure");
}

#[test]
fn a_loop_with_last_mut() {
    takes_the_usual_edits(ByLastMutLens::new());
}

#[test]
fn a_loop_that_flushes() {
    takes_the_usual_edits(ByFlushingLens::new());
}

#[test]
fn a_chain_of_splits() {
    takes_the_usual_edits(BySplittingLens::new());
}

#[test]
fn a_recursion() {
    takes_the_usual_edits(ByRecursionLens::new());
}

#[test]
fn a_loop_over_characters() {
    takes_the_usual_edits(ByCharactersLens::new());
}
