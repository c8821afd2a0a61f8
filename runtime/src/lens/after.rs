//! How a lens with a closure that sees each change runs.

use std::fmt;

use super::contract::{After, Lens, Review, applied};
use super::shape::Shape;
use crate::error::{Error, ErrorKind};

impl<L: fmt::Debug, F> fmt::Debug for After<L, F> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("After").field("lens", &self.lens).finish_non_exhaustive()
    }
}

impl<L, F> After<L, F>
where
    L: Lens<View: PartialEq>,
    F: Fn(&L::Source, &mut L::Source) -> Result<(), Error>,
{
    /// `==`, unless the lens knows better, as it does of a NaN.
    fn are_same(&self, this: &L::View, that: &L::View) -> bool {
        self.lens.__are_same(this, that).unwrap_or_else(|| this == that)
    }

    /// Runs the closure on a `new` source whose view is `view`.
    fn finish(&self, old: &L::Source, new: &mut L::Source, view: &L::View) -> Result<(), Error> {
        (self.hook)(old, new)?;
        if self.are_same(&self.lens.get(new)?, view) {
            return Ok(());
        }
        let reason = "would not read back the same, as the closure of `after` changes what it shows";
        Err(Error::new(ErrorKind::Refused, Some("view".into()), reason.into()))
    }
}

impl<L, F> Lens for After<L, F>
where
    L: Lens<View: PartialEq>,
    F: Fn(&L::Source, &mut L::Source) -> Result<(), Error>,
{
    type Source = L::Source;
    type View = L::View;

    fn get(&self, source: &Self::Source) -> Result<Self::View, Error> {
        self.lens.get(source)
    }

    fn put(&self, source: &Self::Source, view: &Self::View) -> Result<Self::Source, Error> {
        // What the `==` of the view does not notice is no edit, and is not stored behind the closure's back.
        if let Some(old) = self.lens.get(source).ok().filter(|old| self.are_same(old, view)) {
            return self.lens.put(source, &old);
        }
        let mut updated = self.lens.put(source, view)?;
        self.finish(source, &mut updated, view).map(|()| updated)
    }

    fn apply(&self, source: &mut Self::Source, view: &Self::View) -> Result<Self::View, Error> {
        applied(self, source, view)
    }

    fn __apply(
        &self,
        source: &mut Self::Source,
        view: &Self::View,
        review: Review<'_, Self::View>,
    ) -> Result<Self::View, Error> {
        let old = self.lens.get(source).ok();
        let (mut updated, mut has_changed) = (self.lens.put(source, old.as_ref().unwrap_or(view))?, false);
        let shown = self.lens.__apply(&mut updated, view, &mut |_, may_have_changed| {
            has_changed = old.as_ref().is_none_or(|old| may_have_changed && !self.are_same(old, view));
            Ok(())
        })?;
        if let Some(old) = old.filter(|_| !has_changed) {
            return review(&old, false).map(|()| old);
        }
        self.finish(source, &mut updated, &shown)?;
        review(&shown, true)?;
        *source = updated;
        Ok(shown)
    }

    fn __shape(&self) -> Option<Shape<Self::View>> {
        self.lens.__shape()
    }

    fn __are_same(&self, this: &Self::View, that: &Self::View) -> Option<bool> {
        self.lens.__are_same(this, that)
    }
}
