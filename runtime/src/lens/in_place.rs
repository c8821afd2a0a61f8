//! A generated lens over a source that it cannot copy: one with a lifetime, or with a type parameter that has no bounds.

use std::marker::PhantomData;

use super::codec::Codec;
use super::judge::Judge;
use super::{Bound, Lens, Review, Shape, applied};
use crate::error::Error;
use crate::library::terms::Program;

/// Gives the generated methods of such a lens those of [`Lens`]. `Codecs` are those of `F`, `S` and `V`.
pub struct InPlace<'a, Codecs, F, S, V> {
    bound: &'a Bound<'a, F>,
    program: &'static Program<'static>,
    judge: Option<Judge<F, S>>,
    types: PhantomData<(Codecs, V)>,
}

impl<'a, Codecs, F, S, V> InPlace<'a, Codecs, F, S, V> {
    pub fn new(
        bound: &'a Bound<'a, F>,
        program: &'static Program<'static>,
        judge: Option<Judge<F, S>>,
    ) -> Self {
        Self { bound, program, judge, types: PhantomData }
    }
}

impl<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, F, S, V: 'static> Lens for InPlace<'_, (FC, SC, VC), F, S, V> {
    type Source = S;
    type View = V;

    fn get(&self, source: &S) -> Result<V, Error> {
        self.bound.get::<FC, SC, VC, S, V>(source, self.judge)
    }

    fn put(&self, source: &S, view: &V) -> Result<S, Error> {
        self.bound.put_into_copy::<FC, SC, VC, S, V>(source, view, self.judge)
    }

    fn __store(&self, source: &mut S, view: &V) -> Result<(), Error> {
        self.bound.store::<FC, SC, VC, S, V>(source, view, self.judge)
    }

    fn apply(&self, source: &mut S, view: &V) -> Result<V, Error> {
        applied(self, source, view)
    }

    fn __apply(&self, source: &mut S, view: &V, review: Review<'_, V>) -> Result<V, Error> {
        self.bound.apply::<FC, SC, VC, S, V>(source, view, self.judge, review)
    }

    fn __shape(&self) -> Option<Shape<V>> {
        Some(Shape::new::<VC>(self.program))
    }
}
