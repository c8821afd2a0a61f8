//! A helper that runs as compiled Rust, or a constant from outside the block.

use std::cell::Cell;
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::codec::{Codec, Encoder, Maybe, are_same};
use crate::core::Limits;
use crate::core::value::{Opaque, Supply, Value};
use crate::library::Evaluator;
use crate::library::terms::Program;
use crate::memory::{Arena, with_thread_stack};

/// What a `#[put]` gives.
pub type Stored<P> = Result<P, Box<dyn Error + Send + Sync>>;

type Get = for<'a> fn(&Call<'_, 'a>) -> Option<Value<'a>>;
type Put = for<'a> fn(&Call<'_, 'a>, Value<'a>) -> Option<Stored<Value<'a>>>;

pub struct Helper {
    get: Get,
    put: Option<Put>,
    is_wary: Cell<bool>,
    has_shunned: Cell<bool>,
}

impl Helper {
    #[inline]
    pub fn new(get: Get, put: Option<Put>) -> Self {
        Self { get, put, is_wary: Cell::new(false), has_shunned: Cell::new(false) }
    }
}

/// Runs a `put` in which no helper sees a placeholder. Where a condition reads a hidden part of a new item, that part
/// has to be tried, and so `put` runs once more.
#[inline]
pub(super) fn warily<T, E>(supplies: &[&dyn Supply], put: &mut dyn FnMut() -> Result<T, E>) -> Result<T, E> {
    let set_wary = |is_wary| supplies.iter().filter(|supply| supply.set_wary(is_wary)).count();
    set_wary(true);
    let outcome = put();
    if set_wary(false) > 0 && outcome.is_err() { put() } else { outcome }
}

/// Converts the arguments and the result of one call.
pub struct Call<'c, 'a> {
    arguments: &'c [Value<'a>],
    arena: &'a Arena,
}

impl<'a> Call<'_, 'a> {
    pub fn argument<C: Codec<T>, T>(&self, index: usize) -> Option<T> {
        C::decode(self.arguments[index])
    }

    /// The first argument, unless it is new.
    fn old<C: Codec<T>, T>(&self) -> Option<T> {
        if self.arguments[0].is_open() { None } else { self.argument::<C, T>(0) }
    }

    pub fn result<C: Codec<T>, T: 'static>(&self, value: T) -> Option<Value<'a>> {
        match C::peek(&value, &[]) {
            Some(Value::Int(number)) => Some(Value::Int(number)),
            Some(Value::Float(number)) => Some(Value::Float(number)),
            Some(Value::Data(tag, [])) => Some(Value::Data(tag, &[])),
            _ => Some(C::encode(self.arena.keep(value)?, &Encoder::new(self.arena))),
        }
    }

    /// What stands for an error that only the plain function can make. It equals none of those.
    pub fn unread_error(&self) -> Option<Value<'a>> {
        #[derive(PartialEq)]
        struct Unread;
        Some(Value::Opaque(&Unread))
    }

    /// Runs the closure of a `#[put]`, whose signature this gives.
    pub fn store<PC: Codec<P>, RC: Codec<R>, P: 'static, R>(
        &self,
        view: Value<'a>,
        put: impl FnOnce(Option<&P>, &R) -> Stored<P>,
    ) -> Option<Stored<Value<'a>>> {
        put(self.old::<PC, P>().as_ref(), &RC::decode(view)?).map(|new| self.result::<PC, P>(new)).transpose()
    }
}

impl Supply for Helper {
    fn value(&self) -> Option<&dyn Opaque> {
        Some(&())
    }

    fn call<'a>(&'a self, arguments: &[Value<'a>], arena: &'a Arena) -> Option<Value<'a>> {
        with_thread_stack(|| {
            catch_unwind(AssertUnwindSafe(|| (self.get)(&Call { arguments, arena }))).ok()?
        })
    }

    fn set_wary(&self, is_wary: bool) -> bool {
        self.is_wary.set(is_wary);
        self.has_shunned.take()
    }

    fn shuns(&self) -> bool {
        self.has_shunned.set(self.is_wary.get());
        self.is_wary.get()
    }

    fn reverse<'a>(
        &'a self,
        arguments: &[Value<'a>],
        view: Value<'a>,
        arena: &'a Arena,
    ) -> Result<Value<'a>, String> {
        let put = || self.put?(&Call { arguments, arena }, view);
        match with_thread_stack(|| catch_unwind(AssertUnwindSafe(put))) {
            Ok(Some(outcome)) => outcome.map_err(|error| error.to_string()),
            Ok(None) => Err("its `#[put]` lacks an argument".into()),
            Err(_) => Err("its `#[put]` panicked".into()),
        }
    }
}

/// Tries a lens on its examples, which the macro could not run. `examples` gives a list of the fixed values, the
/// source, the view, and an `Option` of the updated source.
pub fn replay<FC: Codec<F>, SC: Codec<S>, VC: Codec<V>, F, S, V>(
    examples: &Program<'_>,
    opaques: &[&dyn Supply],
    put: impl Fn(F, &S, &V) -> Result<S, crate::error::Error>,
) -> Result<(), String> {
    let arena = Arena::new();
    let mut evaluator = Evaluator::new(examples, opaques, &arena, Limits::for_size(0));
    let list = evaluator.get_lens(&[], Value::NONE).map_err(|error| error.to_string())?;
    for (example, number) in list.iter().zip(1..) {
        let values = <(FC, SC, VC, Maybe<SC>)>::decode(example);
        let (fixed, source, view, updated): (F, S, V, Option<S>) =
            values.ok_or(format!("example {number} does not fit its types"))?;
        match (put(fixed, &source, &view), updated) {
            (Ok(own), Some(updated)) if are_same::<SC, S>(&own, &updated) => {}
            (Err(_), None) => {}
            (Ok(_), Some(_)) => return Err(format!("`put` does not give the `updated` of example {number}")),
            (Ok(_), None) => return Err(format!("`put` accepts example {number}, which is `rejected`")),
            (Err(error), Some(_)) => return Err(format!("`put` refuses example {number}: {error}")),
        }
    }
    Ok(())
}
