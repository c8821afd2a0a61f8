//! What a client may write: `read_only`, `write_only`, `local` and `confined`.
//!
//! A guard stands around `put`. It judges the edited view before any way back runs, and the source that comes out after
//! the last rule has, so it need not know how that source was made.

mod confined;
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

/// Each path is as the user wrote it, such as `lines.price`.
#[derive(Debug, Clone, Copy)]
pub struct Access<'a> {
    pub guard: &'a Guard,
    pub key: &'a str,
    pub read_only: &'a [&'a str],
    pub write_only: &'a [&'a str],
    pub local: &'a [&'a str],
    pub is_confined: bool,
}

/// Only a program that names it links it.
pub struct Guard {
    pub(crate) put:
        for<'a> fn(&mut Evaluator<'a>, &'a Access<'a>, &[Value<'a>], [Value<'a>; 2]) -> Guarded<'a>,
    pub(crate) with_local: for<'a> fn(Views<'a>, &Access<'a>, [Value<'a>; 2]) -> Value<'a>,
    pub(crate) without_local: for<'a> fn(Views<'a>, &Access<'a>, Value<'a>) -> Value<'a>,
}

/// The updated source, and the edited view with the values that its new records have been given.
type Guarded<'a> = Result<[Value<'a>; 2], Error>;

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
    [source, edited]: [Value<'a>; 2],
) -> Guarded<'a> {
    let views = Views { program: run.machine().program, key: access.key, arena: run.machine().arena };
    let old = run.get_lens(fixed, source)?;
    let is_applying = run.machine().library.tolerance.is_on;
    let mut given = Vec::new();
    // What a client has put into a new record never reaches a way back.
    let blanked =
        Walk::beside(views, [edited, old]).along(access.read_only, &mut |field| match field.other {
            Some(_) => unchanged(field),
            None => {
                given.push(field.place.to_owned());
                Ok(run.zero(field.ty))
            }
        })?;
    let mut unread = Vec::new();
    Walk::beside(views, [edited, old]).along(
        if is_applying { access.write_only } else { &[] },
        &mut |field| {
            unread.push(field.place.to_owned());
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
    Walk::beside(views, [shown, old]).along(access.read_only, &mut unchanged)?;
    let completed =
        Walk::beside(views, [edited, shown]).by_order().along(access.read_only, &mut |field| {
            let is_new = given.iter().any(|place| place == field.place);
            // An opaque type has no zero that could be told from another value.
            let is_blank =
                is_placeholder(field.value) || matches!(views.program.ty(field.ty), Type::Opaque(_));
            match field.other {
                Some(stored) if is_new && (stored.equals(field.value) || is_applying && is_blank) => {
                    Ok(stored)
                }
                None if is_applying && is_blank => Ok(field.value),
                _ if is_new => Err(refusal(field.place, "is read-only, so a new item cannot choose it")),
                _ => Ok(field.value),
            }
        })?;
    if access.is_confined {
        confined::check_rows(views, [old, completed, shown])?;
        confined::check_keys(views, [source, updated], completed)?;
    }
    Ok([updated, completed])
}

fn unchanged<'a>(field: Field<'_, 'a>) -> Result<Value<'a>, Error> {
    match field.other {
        Some(old) if !old.equals(field.value) => Err(refusal(field.place, "is read-only")),
        _ => Ok(field.value),
    }
}

fn refusal(place: &str, reason: &str) -> Error {
    Error::new(ErrorKind::Refused, Some(place.into()), reason.into())
}

/// `view`, with zeros for its local fields.
fn without_local<'a>(views: Views<'a>, access: &Access<'a>, view: Value<'a>) -> Value<'a> {
    let mut run = Evaluator::new(views.program, &[], views.arena, Limits::for_size(0));
    let mut blank = |field: Field<'_, 'a>| match run.zero(field.ty) {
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
        let place = at.describe(machine.program);
        let names = place.split('.').skip(1).map(|name| name.split('[').next().unwrap_or(name));
        access.read_only.iter().any(|path| path.split('.').eq(names.clone()))
    })
}
