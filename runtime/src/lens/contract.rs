//! The `Lens` trait and composition.

use super::shape::Shape;
use crate::error::{Error, ErrorKind};

/// Sees the view of a source that is about to be kept, and whether that source may differ from the old one.
pub type Review<'r, V> = &'r mut dyn FnMut(&V, bool) -> Result<(), Error>;

/// A view of a source that can be edited and written back.
///
/// An implementation keeps two laws: `put(s, get(s))` is `s`, and if `put(s, v)` is `s2`, then `get(s2)`
/// is `v`. Where it cannot, it returns an error.
pub trait Lens {
    /// The whole data.
    type Source;
    /// The part of it that is shown.
    type View;

    /// The view of `source`.
    ///
    /// # Errors
    ///
    /// If `source` has no view: the function behind the lens would panic, or a limit is passed.
    fn get(&self, source: &Self::Source) -> Result<Self::View, Error>;

    /// A source like `source` whose view is `view`.
    ///
    /// # Errors
    ///
    /// If the lens finds no such source. The error names the place in the view and the reason.
    fn put(&self, source: &Self::Source, view: &Self::View) -> Result<Self::Source, Error>;

    /// `put`, in place. A generated lens writes only what has changed.
    #[doc(hidden)]
    fn __store(&self, source: &mut Self::Source, view: &Self::View) -> Result<(), Error> {
        *source = self.put(source, view)?;
        Ok(())
    }

    /// Edits `source` in place through its view. Parts that the edit leaves alone are neither copied nor moved.
    ///
    /// # Errors
    ///
    /// Those of `get` and `put`; `source` is then untouched.
    fn update(&self, source: &mut Self::Source, edit: impl FnOnce(&mut Self::View)) -> Result<(), Error>
    where
        Self: Sized,
    {
        let mut view = self.get(source)?;
        edit(&mut view);
        self.__store(source, &view)
    }

    /// Stores an edit in place, and returns the view as it now reads. This is `put` for a user interface.
    ///
    /// Where `put` succeeds, this does the same. A generated lens also accepts a view that will not read back
    /// exactly:
    ///
    /// | Edit | What is stored |
    /// |---|---|
    /// | An item no longer passes its filter, or its new key puts it out of order | The edited item |
    /// | A page is shorter or longer than its window | The removals and additions |
    /// | A computed value is stale, and the user did not change it | The rest of the edit |
    /// | Text that `get` would normalize, as `" b "` under `trim` or `"8.0"` for a number | Its normal form |
    /// | A number between two that the source can give | The nearest |
    ///
    /// # Errors
    ///
    /// If a changed part of the view cannot be stored, such as a computed value or text that does not parse. The
    /// error names its place, and `source` is untouched.
    fn apply(&self, source: &mut Self::Source, view: &Self::View) -> Result<Self::View, Error> {
        let updated = self.put(source, view)?;
        let shown = self.get(&updated)?;
        *source = updated;
        Ok(shown)
    }

    /// Applies what a user has changed since the view `base`, to the source as it is now, and returns the view as it
    /// then reads. It goes row by row and field by field, so the edits that others have made meanwhile stay.
    ///
    /// # Errors
    ///
    /// Those of [`apply`](Self::apply). A part that both sides have changed differently, or that one has changed and
    /// the other removed, is an [`ErrorKind::Conflict`] at its place in `edited`. A lens that is written by hand cannot
    /// compare its views, so it refuses unless it overrides this. After any error, `source` is untouched.
    fn merge(
        &self,
        source: &mut Self::Source,
        base: &Self::View,
        edited: &Self::View,
    ) -> Result<Self::View, Error> {
        let reason = "a lens that is written by hand cannot merge its views";
        let shape = self.__shape().ok_or_else(|| Error::new(ErrorKind::Refused, None, reason.into()))?;
        let merged = shape.merged(base, edited, &self.get(source)?)?;
        let shown = self.apply(source, &merged).map_err(|error| shape.relocated(error, &merged, edited))?;
        Ok(shape.with_local(shown, edited))
    }

    /// What a generated lens knows of its view.
    #[doc(hidden)]
    fn __shape(&self) -> Option<Shape<Self::View>> {
        None
    }

    /// `apply`, which leaves `source` untouched if `review` fails.
    #[doc(hidden)]
    fn __apply(
        &self,
        source: &mut Self::Source,
        view: &Self::View,
        review: Review<'_, Self::View>,
    ) -> Result<Self::View, Error> {
        // By the laws, this is a copy if the source has a view, and else the edit itself.
        let mut updated = self.put(source, self.get(source).as_ref().unwrap_or(view))?;
        let shown = self.apply(&mut updated, view)?;
        review(&shown, true)?;
        *source = updated;
        Ok(shown)
    }

    /// Whether two views are the same to the laws, if the lens can tell.
    #[doc(hidden)]
    fn __are_same(&self, _: &Self::View, _: &Self::View) -> Option<bool> {
        None
    }

    /// The lens that calls `hook` with the old and the new source after each edit that changes something, to stamp
    /// the new one or to turn it down. The view has to read the same afterwards, or the edit is an error.
    ///
    /// The closure needs both sources, so an edit through this lens copies its source.
    fn after<F>(self, hook: F) -> After<Self, F>
    where
        Self: Sized,
        Self::View: PartialEq,
        F: Fn(&Self::Source, &mut Self::Source) -> Result<(), Error>,
    {
        After { lens: self, hook }
    }

    /// The lens that looks through `self` and then through `next`.
    fn then<L: Lens<Source = Self::View>>(self, next: L) -> Then<Self, L>
    where
        Self: Sized,
    {
        Then { outer: self, inner: next }
    }
}

/// Two lenses in a row, made by [`Lens::then`].
#[derive(Debug, Clone, Copy)]
pub struct Then<A, B> {
    pub(super) outer: A,
    pub(super) inner: B,
}

/// `apply` by way of `__apply`, which knows nothing of local fields.
pub fn applied<L: Lens + ?Sized>(lens: &L, source: &mut L::Source, view: &L::View) -> Result<L::View, Error> {
    let shown = lens.__apply(source, view, &mut |_, _| Ok(()))?;
    Ok(match lens.__shape() {
        Some(shape) => shape.with_local(shown, view),
        None => shown,
    })
}

/// These give a `dyn Lens` behind a pointer `update` and `then`.
macro_rules! through_pointer {
    ($($pointer:ty),*) => {$(
        impl<L: Lens + ?Sized> Lens for $pointer {
            type Source = L::Source;
            type View = L::View;

            fn get(&self, source: &Self::Source) -> Result<Self::View, Error> {
                (**self).get(source)
            }

            fn put(&self, source: &Self::Source, view: &Self::View) -> Result<Self::Source, Error> {
                (**self).put(source, view)
            }

            fn __store(&self, source: &mut Self::Source, view: &Self::View) -> Result<(), Error> {
                (**self).__store(source, view)
            }

            fn apply(&self, source: &mut Self::Source, view: &Self::View) -> Result<Self::View, Error> {
                (**self).apply(source, view)
            }

            fn __apply(&self, source: &mut Self::Source, view: &Self::View, review: Review<'_, Self::View>) -> Result<Self::View, Error> {
                (**self).__apply(source, view, review)
            }

            fn merge(&self, source: &mut Self::Source, base: &Self::View, edited: &Self::View) -> Result<Self::View, Error> {
                (**self).merge(source, base, edited)
            }

            fn __shape(&self) -> Option<Shape<Self::View>> {
                (**self).__shape()
            }

            fn __are_same(&self, this: &Self::View, that: &Self::View) -> Option<bool> {
                (**self).__are_same(this, that)
            }
        }
    )*};
}

through_pointer!(&L, Box<L>, std::sync::Arc<L>);

/// A lens that stamps or validates each changed source, made by [`Lens::after`].
#[derive(Clone, Copy)]
pub struct After<L, F> {
    pub(super) lens: L,
    pub(super) hook: F,
}
