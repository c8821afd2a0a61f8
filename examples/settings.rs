//! Prints a config file with one value changed or added, and every other byte as it was.
//!
//! ```text
//! cargo run --example settings -- examples/settings.conf port 9090
//! ```
//!
//! The file is UTF-8, with one `key = value` a line. A `#` starts a comment. Where a key is repeated, the last
//! one counts. The exit code is 1 if the file cannot be read or the setting is refused, and 2 for bad arguments.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use synbit::{Lens, bx};

bx!(
    struct Setting {
        key: String,
        value: String,
    }

    #[lens(key = key)]
    #[example(source = "# x\n", view = [Setting { key: "a", value: "1" }], updated = "# x\na = 1\n")]
    fn settings(file: &str) -> Vec<Setting> {
        file.trim_start_matches('\u{feff}')
            .lines()
            .filter_map(|line| {
                let code = line.split('#').next()?;
                let (key, value) = code.split_once('=')?;
                Some(Setting { key: key.trim().to_string(), value: value.trim().to_string() })
            })
            .collect()
    }
);

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let texts: Vec<_> = arguments.iter().map(|argument| argument.to_str()).collect();
    let [_, Some(key), Some(value)] = texts[..] else {
        eprintln!("usage: settings FILE KEY VALUE (with KEY and VALUE in UTF-8)");
        return ExitCode::from(2);
    };
    match print_edited(Path::new(&arguments[0]), key, value) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("settings: {message}");
            ExitCode::FAILURE
        }
    }
}

fn print_edited(path: &Path, key: &str, value: &str) -> Result<(), String> {
    let mut file = std::fs::read(path)
        .map_err(|error| error.to_string())
        .and_then(|bytes| decode(&bytes))
        .map_err(|reason| format!("cannot read {}: {reason}", path.display()))?;
    set(&mut file, key, value).map_err(|reason| format!("cannot set {key:?} to {value:?}: {reason}"))?;
    let mut out = std::io::stdout();
    out.write_all(file.as_bytes())
        .and_then(|()| out.flush())
        .map_err(|error| format!("cannot print: {error}"))
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    // ASCII text saved as UTF-16 is valid UTF-8, but for its zero bytes.
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let readable = valid.split('\0').next().unwrap_or_default();
    if readable.len() < bytes.len() {
        let line = readable.matches('\n').count() + 1;
        return Err(format!("line {line} is not UTF-8 text; save the file as UTF-8"));
    }
    if readable.lines().any(|line| line.trim_end().contains('\r')) {
        return Err("its lines end in a bare carriage return; save it with LF or CRLF".into());
    }
    Ok(readable.into())
}

fn set(file: &mut String, key: &str, value: &str) -> Result<(), String> {
    if key.is_empty() {
        return Err("the key is empty".into());
    }
    let edit = |settings: &mut Vec<Setting>| match settings.iter_mut().rfind(|setting| setting.key == key) {
        Some(setting) => setting.value = value.into(),
        None => settings.push(Setting { key: key.into(), value: value.into() }),
    };
    SettingsLens::new().update(file, edit).map_err(|error| {
        let message = error.to_string();
        // `view[3].value` means nothing on a command line; its field does.
        let Some(place) = error.place() else { return message };
        let part = place.split_once('.').map_or("setting", |(_, field)| field);
        message.replacen(place, &format!("the {part}"), 1)
    })
}

#[cfg(test)]
mod tests {
    use super::{decode, set};

    fn with(file: &str, key: &str, value: &str) -> Result<String, String> {
        let mut file = file.to_owned();
        set(&mut file, key, value).map(|()| file)
    }

    #[test]
    fn changes_one_value() {
        assert_eq!(with("a=1\r\nb  = 2 # két\r\n", "b", "ü=3").unwrap(), "a=1\r\nb  = ü=3 # két\r\n");
        assert_eq!(with("a=1\na=2", "a", "3").unwrap(), "a=1\na=3");
    }

    #[test]
    fn adds_a_missing_key_with_the_line_ending_of_the_file() {
        assert_eq!(with("# a = 1\r\n", "a", "2").unwrap(), "# a = 1\r\na = 2\r\n");
    }

    #[test]
    fn a_byte_order_mark_hides_neither_a_key_nor_a_comment() {
        assert_eq!(with("\u{feff}a=1\n", "a", "2").unwrap(), "\u{feff}a=2\n");
        assert_eq!(with("\u{feff}#a=1\n", "a", "2").unwrap(), "\u{feff}#a=1\na = 2\n");
    }

    #[test]
    fn refuses_what_would_read_back_as_something_else() {
        assert!(with("a=1\n", "a", "1\nb=2").unwrap_err().starts_with("the value contains a newline"));
        assert!(with("a=1\n", "a", "#fff").unwrap_err().starts_with("the value "));
        assert!(with("a=1\n", "b=c", "2").unwrap_err().ends_with("contains the separator"));
    }

    #[test]
    fn names_the_line_that_is_not_text() {
        assert!(decode(b"a=1\nb=\xe9\n").unwrap_err().starts_with("line 2 "));
        assert!(decode(b"a\0=\0").unwrap_err().starts_with("line 1 "));
    }
}
