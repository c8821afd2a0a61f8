//! Edits a file of sections through its reader. Comments, spacing and line endings stay.
//!
//! ```text
//! cargo run --example sections
//! ```

use std::collections::BTreeMap;

use synbit::Lens;

#[synbit::lens]
fn sections(text: &str) -> BTreeMap<String, BTreeMap<String, String>> {
    let mut all: BTreeMap<String, BTreeMap<String, String>> = BTreeMap::new();
    let mut current = "";
    for line in text.trim_start_matches('\u{feff}').lines() {
        let line = line.split(['#', ';']).next().unwrap_or(line).trim();
        if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            current = name;
            all.entry(name.to_string()).or_default();
        } else if let Some((key, value)) = line.split_once('=') {
            all.entry(current.to_string())
                .or_default()
                .insert(key.trim().to_string(), value.trim().to_string());
        }
    }
    all
}

const FILE: &str = "\
# The greenhouse

[heater]
target = 18  # degrees

[fan]
# speed = 3
speed = 1

[lamp]
hours = 12
";

fn main() -> Result<(), synbit::Error> {
    let mut text = FILE.to_string();
    SectionsLens::new().update(&mut text, |all| {
        all.entry("heater".into()).or_default().insert("target".into(), "21".into());
        all.remove("fan");
        all.entry("pump".into()).or_default().insert("litres".into(), "4".into());
    })?;
    print!("{text}");
    assert_eq!(
        text,
        "# The greenhouse\n\n[heater]\ntarget = 21  # degrees\n\n[lamp]\nhours = 12\n\n[pump]\nlitres = 4\n"
    );
    Ok(())
}
