//! Formats that a recursive descent reads.

use crate::{check, with};

synbit::bx! {
    #[derive(Debug, Clone, PartialEq)]
    struct Directive { words: Vec<String>, block: Option<Vec<Directive>> }

    fn skip(text: &str) -> &str {
        let text = text.trim_start();
        match text.strip_prefix('#') {
            Some(comment) => skip(comment.split_once('\n').map_or("", |(_, rest)| rest)),
            None => text,
        }
    }

    fn directives(text: &str) -> (Vec<Directive>, &str) {
        let text = skip(text);
        let Some(end) = text.find([';', '{', '}']) else { return (Vec::new(), "") };
        let words = text[..end].split_whitespace().map(String::from).collect();
        let (first, rest) = match &text[end..end + 1] {
            "}" => return (Vec::new(), &text[end + 1..]),
            ";" => (Directive { words, block: None }, &text[end + 1..]),
            _ => {
                let (inner, rest) = directives(&text[end + 1..]);
                (Directive { words, block: Some(inner) }, rest)
            }
        };
        let (mut all, rest) = directives(rest);
        all.insert(0, first);
        (all, rest)
    }

    #[lens]
    fn server_config(text: &str) -> Vec<Directive> {
        directives(text).0
    }
}

fn inner(directive: &mut Directive) -> &mut Vec<Directive> {
    directive.block.as_mut().unwrap()
}

#[test]
fn nginx() {
    const API: &str = "    location /api {\n        # upstream\n        proxy_pass http://app;\n    }\n";
    let file = format!("user www;\nserver {{\n    listen 80; # plain\n{API}    root /srv;\n}}\n");
    let new = |words: &str| Directive { words: words.split(' ').map(String::from).collect(), block: None };
    check(
        ServerConfigLens::new(),
        file.clone(),
        &[
            (&|all| inner(&mut all[1])[0].words[1] = "8080".into(), with(&file, "80;", "8080;")),
            (&|all| inner(&mut all[1])[0].words.push("ssl".into()), with(&file, "80;", "80 ssl;")),
            (&|all| drop(inner(&mut all[1]).remove(1)), with(&file, API, "")),
            (&|all| inner(&mut all[1]).push(new("gzip on")), with(&file, "/srv;\n", "/srv;\n    gzip on;\n")),
            (
                &|all| inner(&mut all[1]).swap(1, 2),
                with(&with(&file, API, ""), "/srv;\n", &format!("/srv;\n{API}")),
            ),
        ],
    );
}
