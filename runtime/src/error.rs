//! Why a `get` or a `put` failed.

use std::fmt;

/// Why a `get` or a `put` failed, and where in the view.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    place: Option<String>,
    message: String,
    /// Empty unless several fields are wrong.
    all: Box<[Self]>,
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
    /// In [`merge`](crate::Lens::merge), both sides have changed the same part.
    Conflict,
}

impl Error {
    /// An error for a hand-written lens.
    pub fn custom(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Custom, None, message.to_string())
    }

    pub(crate) fn new(kind: ErrorKind, place: Option<String>, message: String) -> Self {
        Self { kind, place, message, all: Box::default() }
    }

    /// The first of the `errors`, which stands for all of them.
    pub(crate) fn of_all(errors: Vec<Self>) -> Option<Self> {
        Some(errors.first()?.clone().among(errors))
    }

    pub(crate) fn among(self, all: Vec<Self>) -> Self {
        Self { all: if all.len() > 1 { all.into() } else { Box::default() }, ..self }
    }

    pub(crate) fn with_places(mut self, place_for: impl Fn(&str) -> String) -> Self {
        self.all.iter_mut().for_each(|error| error.place = error.place().map(&place_for));
        Self { place: self.place().map(place_for), ..self }
    }

    /// The same error with that place, such as `view.name`.
    #[must_use]
    pub fn at(self, place: impl Into<String>) -> Self {
        Self::new(self.kind, Some(place.into()), self.message)
    }

    /// An error for each wrong field, in the order of the view. This one is among them.
    pub fn all(&self) -> impl Iterator<Item = &Self> {
        self.all.is_empty().then_some(self).into_iter().chain(&self.all)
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

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, place, message, all: _ } = self;
        out.debug_struct("Error").field("kind", kind).field("place", place).field("message", message).finish()
    }
}

impl std::error::Error for Error {}
