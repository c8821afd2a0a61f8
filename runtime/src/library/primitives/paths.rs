//! The parts of a path, as the target's std finds them.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::definition::{Shows, lens, table};
use super::operands::{Fault, Operands};
use super::operation::Operation;
use crate::core::value::Value;
use crate::core::{Outcome, Want};

type Part = fn(&Path) -> Option<&OsStr>;

const PARENT_OF: Part = |path| path.parent().map(Path::as_os_str);

table! { PATHS:
    FILE_NAME = lens(|x| get(x, Path::file_name), |op, want| put(op, want, Path::file_name, |path, name| Some(path.join(name?)))).showing(Shows::Slice);
    FILE_STEM = lens(|x| get(x, Path::file_stem), |op, want| put(op, want, Path::file_stem, |path, stem| Some(path.join(stem?)))).showing(Shows::Slice);
    EXTENSION = lens(|x| get(x, Path::extension), |op, want| put(op, want, Path::extension, |path, extension| {
        // Std panics on a separator.
        (!extension.is_some_and(|own| own.contains(std::path::is_separator))).then(|| path.with_extension(extension.unwrap_or("")))
    })).showing(Shows::Slice);
    PATH_JOIN = lens(|x| Ok(Value::Text(x.arena.alloc_str(&Path::new(x.text(0)).join(x.text(1)).to_string_lossy()))), put_joined);
    PARENT = lens(|x| get(x, PARENT_OF), |op, want| put(op, want, PARENT_OF, |path, parent| Some(Path::new(parent?).join(path.file_name()?)))).showing(Shows::Slice);
}

fn part_of(path: &str, part: Part) -> Option<&str> {
    part(Path::new(path))?.to_str()
}

fn get<'a>(x: &Operands<'_, 'a>, part: Part) -> Result<Value<'a>, Fault> {
    x.option(part_of(x.text(0), part).map(Value::Text))
}

/// Replaces the part where it stands, or else takes the path that `make` gives.
fn put<'a>(
    op: &mut Operation<'_, 'a>,
    want: Want<'a>,
    part: Part,
    make: fn(&Path, Option<&str>) -> Option<PathBuf>,
) -> Outcome {
    let (old, wanted) = (op.old(0)?.text(), want.value.option().map(Value::text));
    let spliced = part_of(old, part).zip(wanted).and_then(|(own, wanted)| {
        let start = own.as_ptr().addr().checked_sub(old.as_ptr().addr())?;
        Some([old.get(..start)?, wanted, old.get(start + own.len()..)?].concat())
    });
    let made = make(Path::new(old), wanted).and_then(|path| path.into_os_string().into_string().ok());
    let is_in_place = |new: &String| part_of(new, part) == wanted && keeps_the_rest(old, new, part);
    let new = [Some(old.to_owned()), spliced, made].into_iter().flatten().find(is_in_place);
    op.offer(
        0,
        new.map(|new| op.string(&[&new])),
        "is not such a part of any path with the other parts of this one",
    )
}

/// The folder stays if it can, then the name, and otherwise the last component is the name.
fn put_joined<'a>(op: &mut Operation<'_, 'a>, want: Want<'a>) -> Outcome {
    let (olds, view) = ([op.old(0)?.text(), op.old(1)?.text()], want.value.text());
    let (last, first) = (part_of(view, Path::file_name), part_of(view, PARENT_OF));
    let name = view.strip_prefix(olds[0]).map(|name| name.trim_start_matches(std::path::is_separator));
    let folder = view.strip_suffix(olds[1]).map(|folder| {
        folder.strip_suffix(std::path::is_separator).filter(|own| !own.is_empty()).unwrap_or(folder)
    });
    let pairs =
        [Some(olds.into()), name.map(|name| (olds[0], name)), folder.zip(Some(olds[1])), first.zip(last)];
    let gives_view = |(folder, name): &(&str, &str)| Path::new(folder).join(name).as_os_str() == view;
    let pairs = pairs.into_iter().flatten().filter(gives_view);
    op.split("is not a folder and a name in it", |op, candidate| {
        let (folder, name) = pairs.clone().nth(candidate)?;
        Some(op.put_value(0, Value::Text(folder)).and_then(|()| op.put_value(1, Value::Text(name))))
    })
}

/// Whether the folder, the stem and the extension stay, as far as they lie outside `part`.
fn keeps_the_rest(old: &str, new: &str, part: Part) -> bool {
    let shown = part_of(old, part).map(|own| own.as_bytes().as_ptr_range());
    [PARENT_OF, Path::file_stem, Path::extension].into_iter().all(|other| {
        let Some(own) = part_of(old, other).filter(|own| !own.is_empty()) else { return true };
        let is_shown = shown.as_ref().is_some_and(|shown| shown.contains(&own.as_ptr()));
        is_shown || part_of(new, other) == Some(own) || Path::new(old).file_name().is_none()
    })
}
