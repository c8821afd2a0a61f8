//! Why a `get` or a `put` failed.

use std::fmt;

/// Why a `get` or a `put` failed, and where in the view.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    place: Option<String>,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The plain function would panic or overflow on this source.
    Panicked,
    /// `put` found no source with this view.
    Refused,
    /// `put` needs a value of an opaque type, and no example shows one.
    MissingValue,
    /// The work passed a limit on depth, calls or memory.
    Limit,
    /// Made by [`Error::custom`].
    Custom,
}

impl Error {
    /// An error for a hand-written lens.
    pub fn custom(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Custom, None, message.to_string())
    }

    pub(crate) fn new(kind: ErrorKind, place: Option<String>, message: String) -> Self {
        Self { kind, place, message }
    }

    /// What kind of failure this is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The part of the view at fault, such as `view[1].age`.
    #[must_use]
    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }

    /// What is wrong, without the place: text to show beside a field, such as `is not a number`.
    #[must_use]
    pub fn reason(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(out, "{place} {}", self.message),
            None => out.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}
