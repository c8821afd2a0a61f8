//! Views of a line, and of a file of 400 lines.

use crate::{Mix, flip};

synbit::bx!(
    #[lens]
    fn timeout(text: &str) -> Option<u16> {
        let mut settings =
            text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('='));
        settings.find(|(key, _)| key.trim() == "timeout").and_then(|(_, value)| value.trim().parse().ok())
    }

    #[lens]
    fn settings(text: &str) -> Vec<(String, String)> {
        let pairs = text.lines().filter_map(|line| line.split_once('='));
        pairs.map(|(key, value)| (key.trim().to_string(), value.trim().to_string())).collect()
    }

    #[lens]
    fn tags(line: &str) -> Vec<String> {
        line.split(',').map(|tag| tag.trim().to_string()).collect()
    }

    #[lens]
    fn host(url: &str) -> Option<String> {
        Some(url.split_once("://")?.1.split('/').next()?.to_string())
    }

    #[lens]
    fn listed(tags: &[String]) -> String {
        tags.join(", ")
    }
);

/// Gives the settings the values that `value` has for their keys.
fn set_values(text: &mut String, mut value: impl FnMut(&str) -> Option<String>) {
    let line = |line: &str| match line.split_once('=').and_then(|(key, _)| Some((key, value(key.trim())?))) {
        Some((key, value)) => format!("{key}= {value}\n"),
        None => format!("{line}\n"),
    };
    *text = text.lines().map(line).collect();
}

pub fn add_to(mix: &mut Mix) {
    let file: String = (0..200).map(|number| format!("# about {number}\nkey{number} = {number}\n")).collect();
    let (source, other) =
        (format!("{file}timeout = 30\n"), |own: &mut Option<u16>| *own = own.map(|own| own ^ 1));
    mix.add(
        ("one setting", TimeoutLens::new()),
        source,
        |own| timeout(own),
        other,
        |text, seconds| {
            set_values(text, |key| seconds.filter(|_| key == "timeout").map(|own| own.to_string()));
        },
    );

    mix.add(
        ("all settings", SettingsLens::new()),
        file,
        |own| settings(own),
        |all| flip(&mut all[9].1),
        |text, all| {
            let mut values = all.iter().map(|pair| pair.1.clone());
            set_values(text, |_| values.next());
        },
    );

    let (line, all) = ("red, green, blue, tall, new".to_string(), ["red", "green", "blue"].map(String::from));
    mix.add(
        ("split", TagsLens::new()),
        line,
        |own| tags(own),
        |all| flip(&mut all[2]),
        |line, all| *line = all.join(", "),
    );
    mix.add(
        ("join text", ListedLens::new()),
        all.into(),
        |own| listed(own),
        flip,
        |all, line| {
            *all = line.split(", ").map(String::from).collect();
        },
    );

    let url = "https://example.org/docs/start".to_string();
    mix.add(
        ("url", HostLens::new()),
        url,
        |own| host(own),
        |own| own.iter_mut().for_each(flip),
        |url, host| {
            let (scheme, rest) = url.split_once("://").unwrap();
            *url = format!("{scheme}://{}/{}", host.as_ref().unwrap(), rest.split_once('/').unwrap().1);
        },
    );
}
