//! What a client may write: `read_only`, `write_only`, `local` and `confined`.
//!
//! A guard stands around `put`. It judges the edited view before any way back runs, and the source that comes out after
//! the last rule has, so it need not know how that source was made.

mod confined;
mod keys;
mod paths;

use std::fmt;

use self::paths::{Field, Walk};
use super::terms::Type;
use super::tolerance::is_placeholder;
use super::views::Views;
use super::{Evaluator, Machine};
use crate::core::Limits;
use crate::core::value::{At, Value};
use crate::error::{Error, ErrorKind};
use crate::memory::HashSet;

/// Each path is as the user wrote it, such as `lines.price`.
#[derive(Debug, Clone, Copy)]
pub struct Access<'a> {
    pub guard: &'a Guard,
    pub read_only: &'a [&'a str],
    pub write_only: &'a [&'a str],
    pub local: &'a [&'a str],
    pub is_confined: bool,
}

type Put =
    for<'a> fn(&mut Evaluator<'a>, &'a Access<'a>, &[Value<'a>], [Value<'a>; 3]) -> Result<Stored<'a>, Error>;

/// Only a program that names it links it.
pub struct Guard {
    pub(crate) put: Put,
    pub(crate) with_local: for<'a> fn(Views<'a>, &Access<'a>, [Value<'a>; 2]) -> Value<'a>,
    pub(crate) without_local: for<'a> fn(Views<'a>, &Access<'a>, Value<'a>) -> Value<'a>,
}

pub(crate) struct Stored<'a> {
    pub source: Value<'a>,
    /// The edited view, with the values that its new records have been given, and the view of the source.
    pub edited: Value<'a>,
    pub shown: Value<'a>,
}

pub static GUARD: Guard = Guard { put, with_local, without_local };

impl fmt::Debug for Guard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("GUARD")
    }
}

fn put<'a>(
    run: &mut Evaluator<'a>,
    access: &'a Access<'a>,
    fixed: &[Value<'a>],
    [source, old, edited]: [Value<'a>; 3],
) -> Result<Stored<'a>, Error> {
    let views = Views { program: run.machine().program, arena: run.machine().arena };
    let is_applying = run.machine().library.tolerance.is_on;
    let mut given = HashSet::default();
    // What a client has put into a new record never reaches a way back.
    let blanked =
        Walk::beside(views, [edited, old]).along(access.read_only, &mut |field| match field.other {
            Some(_) => unchanged(views, field),
            None => {
                given.insert(field.at.path(views.program));
                Ok(run.zero(field.ty))
            }
        })?;
    let mut unread = Vec::new();
    Walk::beside(views, [edited, old]).along(
        if is_applying { access.write_only } else { &[] },
        &mut |field| {
            unread.push(field.at);
            Ok(field.value)
        },
    )?;

    let tolerance = &mut run.machine().library.tolerance;
    (tolerance.is_on, tolerance.unread) = (is_applying || !given.is_empty(), unread);
    let updated = run.put_changes(fixed, source, blanked, is_applying.then_some(old));
    run.machine().library.tolerance.is_on = is_applying;
    let updated = updated?;
    run.check_whole(updated)?;

    let shown = run.get_lens(fixed, updated)?;
    Walk::beside(views, [shown, old]).along(access.read_only, &mut |field| unchanged(views, field))?;
    let completed =
        Walk::beside(views, [edited, shown]).by_order().along(access.read_only, &mut |field| {
            let is_new = given.contains(&field.at.path(views.program));
            // An opaque type has no zero that could be told from another value.
            let is_blank =
                is_placeholder(field.value) || matches!(views.program.ty(field.ty), Type::Opaque(_));
            match field.other {
                Some(stored) if is_new && (stored.equals(field.value) || is_applying && is_blank) => {
                    Ok(stored)
                }
                None if is_applying && is_blank => Ok(field.value),
                _ if is_new => Err(refusal(
                    &field.at.describe(views.program),
                    "is read-only, so a new item cannot choose it",
                )),
                _ => Ok(field.value),
            }
        })?;
    if access.is_confined {
        confined::check_rows(views, [old, completed, shown])?;
        keys::check_keys(views, [source, updated], [old, completed])?;
    }
    Ok(Stored { source: updated, edited: completed, shown })
}

fn unchanged<'a>(views: Views<'a>, field: Field<'a>) -> Result<Value<'a>, Error> {
    match field.other {
        Some(old) if !old.equals(field.value) => {
            Err(refusal(&field.at.describe(views.program), "is read-only"))
        }
        _ => Ok(field.value),
    }
}

fn refusal(place: &str, reason: &str) -> Error {
    Error::new(ErrorKind::Refused, Some(place.into()), reason.into())
}

/// `view`, with zeros for its local fields.
fn without_local<'a>(views: Views<'a>, access: &Access<'a>, view: Value<'a>) -> Value<'a> {
    let mut run = Evaluator::new(views.program, &[], views.arena, Limits::for_size(0));
    let mut blank = |field: Field<'a>| match run.zero(field.ty) {
        Value::Absent(_) => Ok(field.value),
        zero => Ok(zero),
    };
    Walk::beside(views, [view, Value::NONE]).along(access.local, &mut blank).unwrap_or(view)
}

/// `view`, with the local fields of `donor`.
fn with_local<'a>(views: Views<'a>, access: &Access<'a>, [view, donor]: [Value<'a>; 2]) -> Value<'a> {
    let walk = Walk::beside(views, [view, donor]).by_order();
    walk.along(access.local, &mut |field| Ok(field.other.unwrap_or(field.value))).unwrap_or(view)
}

/// Whether a read-only path names the field at `at`. It is wanted as it is, even where `apply` passes over what is stale.
pub(super) fn is_read_only<'a>(machine: &Machine<'a>, at: At<'a>) -> bool {
    machine.program.library.access.is_some_and(|access| {
        let path = at.path(machine.program);
        let names = path.iter().map(|(_, name)| *name).filter(|name| !name.is_empty());
        access.read_only.iter().any(|path| path.split('.').eq(names.clone()))
    })
}
