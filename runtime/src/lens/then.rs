//! How two lenses in a row run.

use super::contract::{Lens, Review, Then, applied};
use super::shape::Shape;
use crate::error::{Error, ErrorKind};

impl<A: Lens, B: Lens<Source = A::View>> Then<A, B> {
    /// An error of the outer lens names a part of the view between the two, which the caller does not know.
    #[cold]
    fn blamed(
        &self,
        error: Error,
        (source, view): (&A::Source, &B::View),
        attempt: &dyn Fn(&B::View) -> Result<(), Error>,
    ) -> Error {
        match (self.inner.__shape(), self.get(source)) {
            _ if error.place().is_none() => error,
            (Some(shape), Ok(old)) if error.kind() != ErrorKind::Limit => {
                shape.blamed(error, &old, view, attempt)
            }
            _ => error.at("view"),
        }
    }

    fn blamed_for_put(&self, error: Error, source: &A::Source, view: &B::View) -> Error {
        self.blamed(error, (source, view), &|view| {
            let middle = self.inner.put(&self.outer.get(source)?, view);
            middle.map_or(Ok(()), |middle| self.outer.put(source, &middle).map(drop))
        })
    }

    fn blamed_for_apply(&self, error: Error, source: &A::Source, view: &B::View) -> Error {
        self.blamed(error, (source, view), &|view| {
            let mut middle = self.outer.get(source)?;
            // By the first law, this is a copy.
            let mut copy = self.outer.put(source, &middle)?;
            self.inner
                .apply(&mut middle, view)
                .map_or(Ok(()), |_| self.outer.apply(&mut copy, &middle).map(drop))
        })
    }
}

impl<A: Lens, B: Lens<Source = A::View>> Lens for Then<A, B> {
    type Source = A::Source;
    type View = B::View;

    fn get(&self, source: &Self::Source) -> Result<Self::View, Error> {
        self.inner.get(&self.outer.get(source)?)
    }

    fn put(&self, source: &Self::Source, view: &Self::View) -> Result<Self::Source, Error> {
        let middle = self.inner.put(&self.outer.get(source)?, view)?;
        self.outer.put(source, &middle).map_err(|error| self.blamed_for_put(error, source, view))
    }

    fn __store(&self, source: &mut Self::Source, view: &Self::View) -> Result<(), Error> {
        let mut middle = self.outer.get(source)?;
        self.inner.__store(&mut middle, view)?;
        self.outer.__store(source, &middle).map_err(|error| self.blamed_for_put(error, source, view))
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
        let mut middle = self.outer.get(source)?;
        let mut shown = self.inner.apply(&mut middle, view)?;
        let mut is_stored = false;
        let outcome = self.outer.__apply(source, &middle, &mut |middle, has_changed| {
            is_stored = true;
            shown = self.inner.get(middle)?;
            review(&shown, has_changed)
        });
        outcome
            .map_err(|error| if is_stored { error } else { self.blamed_for_apply(error, source, view) })?;
        Ok(shown)
    }

    fn __shape(&self) -> Option<Shape<Self::View>> {
        self.inner.__shape()
    }

    fn __are_same(&self, this: &Self::View, that: &Self::View) -> Option<bool> {
        self.inner.__are_same(this, that)
    }
}
