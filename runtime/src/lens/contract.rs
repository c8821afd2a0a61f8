//! The `Lens` trait and composition.

use crate::error::Error;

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
    outer: A,
    inner: B,
}

impl<A: Lens, B: Lens<Source = A::View>> Lens for Then<A, B> {
    type Source = A::Source;
    type View = B::View;

    fn get(&self, source: &Self::Source) -> Result<Self::View, Error> {
        self.inner.get(&self.outer.get(source)?)
    }

    fn put(&self, source: &Self::Source, view: &Self::View) -> Result<Self::Source, Error> {
        self.outer.put(source, &self.inner.put(&self.outer.get(source)?, view)?)
    }

    fn __store(&self, source: &mut Self::Source, view: &Self::View) -> Result<(), Error> {
        let mut middle = self.outer.get(source)?;
        self.inner.__store(&mut middle, view)?;
        self.outer.__store(source, &middle)
    }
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
        }
    )*};
}

through_pointer!(&L, Box<L>, std::sync::Arc<L>);
