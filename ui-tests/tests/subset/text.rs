//! Every method of strings and characters.

fn texts() -> Vec<String> {
    ["", "7", " é=Ü, b=-2 \r\n\n#x,,y=z=\n", "a1 B2,", "true", "##ß 1.5#"].map(String::from).into()
}

agree! { texts(), text: &str;
    splitting -> Vec<Vec<String>> {
        vec![
            text.lines().map(String::from).collect(),
            text.split(',').map(str::trim).map(str::to_string).collect(),
            text.rsplit('=').map(ToString::to_string).collect(),
            text.splitn(2, "=").map(ToOwned::to_owned).collect(),
            text.split_terminator(',').map(Into::into).collect(),
            text.split_whitespace().map(|word| word.into()).collect(),
            text.split_once('=').into_iter().chain(text.rsplit_once(',')).map(|(a, b)| [b, a].join("/")).collect(),
        ]
    }
    fields_in_turn -> Option<(String, Option<i8>)> {
        let mut parts = text.split(',');
        let first = parts.next()?.trim_start().to_owned();
        Some((first, parts.next()?.split('=').nth(1).and_then(|value| value.trim_end().lines().next()?.trim().parse().ok())))
    }
    trimming -> Vec<String> {
        [
            text.trim_matches('#'), text.trim_start_matches("#"), text.trim_end_matches(','),
            text.trim_matches(|letter: char| !letter.is_alphabetic()), text.strip_prefix('a').unwrap_or("-"),
            text.strip_suffix("\n").unwrap_or_default(),
        ].iter().map(|part| part.to_string()).collect()
    }
    parsing -> (Option<u8>, bool, char, f32) {
        let number = match text.trim_matches('#').split(' ').last().unwrap().parse::<f32>() {
            Ok(number) => number,
            Err(_) => -1.0,
        };
        (text.parse().ok(), text.parse().unwrap_or(false), text.parse::<char>().unwrap_or('?'), number)
    }
    building -> String {
        const NAME: &str = "name";
        let mut built = format!("{{{0}}} {text} {NAME}={size}{}", 'x', size = text.len()) + &text.replace("=", ":");
        built.insert(0, '^');
        built.insert_str(0, &"ab".repeat(2));
        built.extend(text.chars().rev().take(2));
        built.retain(|letter| letter != ',');
        built.pop();
        built.make_ascii_lowercase();
        [built, text.to_uppercase(), text.to_lowercase(), text.to_ascii_uppercase()].concat()
    }
    tests -> Vec<bool> {
        vec![
            text.is_empty(), text.is_ascii(), text.starts_with("##"), text.ends_with('\n'), text.contains("b="),
            text.starts_with(char::is_numeric), text.ends_with(|letter| letter == ','), text.contains(char::is_uppercase),
            text.eq_ignore_ascii_case("TRUE"), text < "b", matches!(text, "7" | "true"),
        ]
    }
    characters -> Vec<(Vec<bool>, Option<u32>, String, char)> {
        text.chars().map(|c| {
            let classes = vec![
                c.is_alphanumeric(), c.is_whitespace(), c.is_lowercase(), c.is_ascii_digit(), c.is_ascii_alphabetic(),
                c.is_ascii_alphanumeric(), c.is_ascii_whitespace(), c.is_ascii_uppercase(), c.is_ascii_lowercase(),
                c.is_ascii_punctuation(), c.is_ascii_hexdigit(), c.is_digit(8), c.eq_ignore_ascii_case(&'A'),
            ];
            (classes, c.to_digit(16), c.to_uppercase().chain(c.to_lowercase()).collect(), c.to_ascii_uppercase())
        }).collect()
    }
    bytes -> (Vec<u8>, String) {
        (text.as_bytes().to_vec(), text.bytes().filter(u8::is_ascii).map(|byte| byte as char).collect())
    }
}
