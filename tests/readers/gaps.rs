//! Edits for which no step of the function has a way back of its own.

use crate::{check, pair};

synbit::bx!(
    #[lens]
    fn jobs(text: &str) -> Vec<String> {
        text.lines().filter(|line| line.starts_with("- [")).map(|line| line[6..].to_string()).collect()
    }

    #[lens]
    fn extension(name: &str) -> Option<String> {
        let parts: Vec<&str> = name.split('.').collect();
        if parts.len() > 1 { Some(parts[parts.len() - 1].to_string()) } else { None }
    }

    #[lens]
    fn label(buffer: &[u8]) -> String {
        let end = buffer.iter().position(|byte| *byte == 0).unwrap_or(buffer.len());
        String::from_utf8_lossy(&buffer[..end]).into_owned()
    }

    #[lens]
    fn folders_by_loop(command: &str) -> Vec<String> {
        let (mut words, mut folders) = (command.split(' '), Vec::new());
        while let Some(word) = words.next() {
            if word == "-I"
                && let Some(folder) = words.next()
            {
                folders.push(folder.to_string());
            }
        }
        folders
    }

    #[lens]
    fn folders_by_flag(command: &str) -> Vec<String> {
        let (mut is_due, mut folders) = (false, Vec::new());
        for word in command.split(' ') {
            if is_due {
                folders.push(word.to_string());
            }
            is_due = !is_due && word == "-I";
        }
        folders
    }

    #[lens]
    fn number(text: &str) -> u32 {
        let mut total = 0;
        for digit in text.bytes() {
            total = total * 10 + u32::from(digit - b'0');
        }
        total
    }

    #[lens]
    fn groups(text: &str) -> Vec<Vec<(String, String)>> {
        let (mut all, mut current) = (Vec::new(), Vec::new());
        for line in text.lines() {
            if line.is_empty() {
                all.push(current);
                current = Vec::new();
            } else if let Some((key, value)) = line.split_once('=') {
                current.push((key.to_string(), value.to_string()));
            }
        }
        all.push(current);
        all
    }
);

#[test]
fn a_line_that_is_cut_past_its_prefix() {
    check(
        JobsLens::new(),
        "- [ ] tea\n".into(),
        &[(&|all| all.push("jam".into()), "- [ ] tea\n- [ ] jam\n".into())],
    );
}

#[test]
fn a_piece_behind_a_test_of_their_number() {
    check(ExtensionLens::new(), "notes".into(), &[(&|own| *own = Some("md".into()), "notes.md".into())]);
}

#[test]
fn a_name_in_a_buffer() {
    check(LabelLens::new(), b"fan\0\0\0".into(), &[(&|own| *own = "pump".into(), b"pump\0\0".into())]);
}

#[test]
fn digits_in_an_accumulator() {
    check(NumberLens::new(), "120".into(), &[(&|own| *own = 345, "345".into())]);
}

#[test]
fn groups_in_a_second_list() {
    let text = "a=1\n# two\nb=2\n\nc=3\n";
    check(
        GroupsLens::new(),
        text.into(),
        &[(&|all| all[0].push(pair("d", "4")), text.replace("b=2\n", "b=2\nd=4\n"))],
    );
}

#[test]
fn an_item_shares_its_line_with_hidden_words() {
    let text = "cc -I a x.c";
    let edits: [crate::Wanted<'_, FoldersByLoopLens>; 2] =
        [(&|all| all.push("b".into()), "cc -I a x.c -I b".into()), (&Vec::clear, "cc x.c".into())];
    check(FoldersByLoopLens::new(), text.into(), &edits);
    check(FoldersByFlagLens::new(), text.into(), &edits);
}
