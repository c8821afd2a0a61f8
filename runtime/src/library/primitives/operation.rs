//! What a primitive runs backwards with.

use std::ops::Range;

use super::forward::run_primitive;
use super::operands::{content_type, pattern};
use crate::core::value::{At, Value};
use crate::core::{Fail, FirstFailure, Outcome, Want};
use crate::library::Machine;
use crate::library::access::is_read_only;
use crate::library::fresh::{fresh, padded};
use crate::library::hidden::{refuse_loss, waives};
use crate::library::terms::{Align, Apply, Expr, Hole, Lifted, Type, TypeId};
use crate::library::tolerance::{Excuse, excuse, is_placeholder, tolerates};
use crate::library::traversals::{Aligned, Pulled, aligned, bare, pulled_in};
use crate::memory::{Arena, with_stack};

pub(super) const NO_WAY_BACK: &str = "would read back as something else";
pub(super) const READ_ONLY: &str = "is computed, and no longer agrees with the data that it is computed from";

/// One use of a primitive in `put`. Operands are evaluated only when asked for.
pub struct Operation<'m, 'a> {
    pub(super) machine: &'m mut Machine<'a>,
    pub(super) arena: &'a Arena,
    apply: &'a Apply<'a>,
    want: &'m Want<'a>,
}

impl<'m, 'a> Operation<'m, 'a> {
    #[inline(never)]
    pub(crate) fn put(machine: &'m mut Machine<'a>, apply: &'a Apply<'a>, want: &'m Want<'a>) -> Outcome {
        if machine.library.tolerance.is_adding
            && is_placeholder(want.value)
            && is_read_only(machine, want.at())
        {
            return put_or_compute(machine, apply, want);
        }
        (apply.primitive.put)(&mut Self { arena: machine.arena, machine, apply, want }, *want)
    }

    pub(super) fn way(&mut self) -> u32 {
        self.machine.way(self.apply.way)
    }

    pub(super) fn arity(&self) -> usize {
        self.apply.operands.len()
    }

    pub(super) fn operand(&self, index: usize) -> &'a Expr<'a> {
        &self.apply.operands[index]
    }

    pub(super) fn result_type(&self) -> Type<'a> {
        self.machine.program.ty(self.apply.ty)
    }

    pub(super) fn operand_type(&self, index: usize) -> Type<'a> {
        self.machine.program.ty(self.apply.operand_types[index])
    }

    /// The operand's value, which is open if it is only a guess.
    pub(super) fn old(&mut self, index: usize) -> Outcome<Value<'a>> {
        self.machine.old(&self.apply.operands[index], self.apply.operand_types[index], self.want.at())
    }

    /// The value of an operand that the primitive only reads, such as a separator.
    pub(super) fn read(&mut self, index: usize) -> Outcome<Value<'a>> {
        let old = self.old(index)?;
        self.keep(index, old)?;
        Ok(old.settled())
    }

    /// Leaves the operand at its `old` value, and relies on that if it is a guess.
    pub(super) fn keep(&mut self, index: usize, old: Value<'a>) -> Outcome {
        if old.is_open() { self.put_value(index, self.machine.pinned(old)) } else { Ok(()) }
    }

    /// Wants all of `value`, for the sake of the result's place in the view.
    pub(super) fn wanting(&self, value: Value<'a>) -> Want<'a> {
        self.want.derive(value, self.arena)
    }

    /// The type inside the result, which is an `Option`.
    pub(super) fn content_type(&self) -> Type<'a> {
        content_type(self.machine.program, self.apply)
    }

    pub(super) fn read_pattern(&mut self, index: usize) -> Outcome<&'a str> {
        Ok(pattern(self.read(index)?, self.arena))
    }

    /// Whether `put` cannot change the operand.
    pub(super) fn is_fixed(&self, index: usize) -> bool {
        match self.apply.operands[index] {
            Expr::Constant(_) => true,
            Expr::Lift(Lifted::ReadOnly(read_only)) => read_only.reads.is_empty(),
            Expr::Place(place) => self.machine.is_frozen(place),
            _ => is_closed(&self.apply.operands[index]),
        }
    }

    pub(super) fn is_decided(&mut self, index: usize) -> bool {
        self.machine.is_decided(&self.apply.operands[index])
    }

    /// The length of a list operand that can have no other.
    pub(super) fn fixed_len(&mut self, index: usize) -> Outcome<Option<usize>> {
        match self.apply.operands[index] {
            Expr::List(items, None) => Ok(Some(items.len())),
            _ if self.is_fixed(index) => Ok(Some(self.old(index)?.len())),
            _ => Ok(None),
        }
    }

    pub(super) fn admits(&self, index: usize, want: &Want<'a>) -> bool {
        self.machine.admits(&self.apply.operands[index], want)
    }

    /// Whether the wanted list ends as the last operand must, where that ends in a literal list.
    pub(super) fn admits_ending(&self) -> bool {
        let mut last = &self.apply.operands[self.arity() - 1];
        loop {
            last = match last {
                Expr::List(_, Some(rest)) | Expr::Shared(_, rest) => rest,
                Expr::Lift(Lifted::Apply(inner)) if std::ptr::eq(inner.primitive, self.apply.primitive) => {
                    &inner.operands[inner.operands.len() - 1]
                }
                Expr::List(items, None) => {
                    let len = self.want.value.len();
                    return items.len() <= len
                        && self.machine.admits(last, &self.want.slice(len - items.len()..len, self.arena));
                }
                _ => return true,
            };
        }
    }

    #[inline]
    pub(super) fn put_want(&mut self, index: usize, want: &Want<'a>) -> Outcome {
        self.machine.put(&self.apply.operands[index], want)
    }

    #[inline]
    pub(super) fn put_value(&mut self, index: usize, value: Value<'a>) -> Outcome {
        self.put_want(index, &self.wanting(value))
    }

    /// The primitive's result, with `value` in place of one operand.
    pub(super) fn result_with(&mut self, index: usize, value: Value<'a>) -> Outcome<Option<Value<'a>>> {
        let values = self.arena.alloc_slice_fill_copy(self.arity(), value.settled());
        for at in (0..values.len()).filter(|&at| at != index) {
            values[at] = self.read(at)?;
        }
        Ok(run_primitive(self.machine, self.apply, values).ok())
    }

    /// The first operand as it was, and the result made from that very object. Only for total primitives.
    pub(super) fn old_and_result(&mut self) -> Outcome<(Value<'a>, Value<'a>)> {
        let old = self.old(0)?;
        Ok((old, self.result_with(0, old)?.unwrap_or(Value::NONE)))
    }

    /// Fails with `reason` unless that operand would give what is wanted.
    pub(super) fn verify(&mut self, index: usize, value: Value<'a>, reason: &'a str) -> Outcome {
        self.machine.charge_text(value.text());
        match self.result_with(index, value)? {
            Some(result) => self.machine.expect(*self.want, result, reason),
            None => self.refuse(reason),
        }
    }

    /// Fails with `reason` unless the result is already what is wanted.
    pub(super) fn check(&mut self, reason: &'a str) -> Outcome {
        let old = self.read(0)?;
        self.verify(0, old, reason)
    }

    /// Checks a result that counts the items of the first operand, if that was the one piece of an `old` empty
    /// text. A split leaves that piece out where it can.
    pub(super) fn recount(&mut self, old: Value<'a>) -> Outcome {
        if old.len() == 1 && matches!(old.item(0), Some(Value::Text(""))) {
            self.check(NO_WAY_BACK)
        } else {
            Ok(())
        }
    }

    /// Puts the first of `candidates` that fits the operand's type and gives what is wanted.
    pub(super) fn offer(
        &mut self,
        index: usize,
        candidates: impl IntoIterator<Item = Value<'a>>,
        reason: &'a str,
    ) -> Outcome {
        let mut first = FirstFailure::default();
        for value in candidates {
            if self.fits(index, value) {
                let mark = self.machine.mark();
                match self
                    .verify(index, value, reason)
                    .and_then(|()| self.put_value(index, self.machine.pinned(value)))
                {
                    Ok(()) => return Ok(()),
                    Err(_) => self.machine.retreat(mark, &mut first)?,
                }
            }
        }
        Err(self.machine.give_up(&first, self.want, reason))
    }

    /// Notes for `apply` that the result is a count for which items come or go.
    pub(super) fn note_recount(&mut self) {
        excuse(self.machine, self.want.at(), Excuse::Recounted);
    }

    /// Whether the result may read back differently, as it may in `apply`.
    pub(super) fn tolerates(&mut self) -> bool {
        tolerates(self.machine, self.want.at())
    }

    /// [`Self::offer`]. If that fails in `apply`, the operand becomes the `nearest` value, whatever that gives.
    pub(super) fn offer_or_nearest(
        &mut self,
        index: usize,
        candidates: impl IntoIterator<Item = Value<'a>>,
        nearest: impl FnOnce() -> Option<Value<'a>>,
        reason: &'a str,
    ) -> Outcome {
        let outcome = self.offer(index, candidates, reason);
        if !self.machine.library.tolerance.is_on
            || self.machine.optional(outcome.as_ref().map_err(|_| Fail))?.is_some()
        {
            return outcome;
        }
        match nearest().filter(|value| self.fits(index, *value)) {
            Some(value) if self.tolerates() => self.put_value(index, value),
            _ => outcome,
        }
    }

    fn fits(&self, index: usize, value: Value<'a>) -> bool {
        match (self.operand_type(index), value.int()) {
            (Type::Int(int), Some(number)) => int.holds(number),
            (Type::Char, _) => value.char().is_some(),
            _ => true,
        }
    }

    /// Whether an example has said that this use of the primitive may drop `hidden`.
    pub(super) fn waives(&mut self, hidden: Value<'a>) -> bool {
        waives(self.machine, self.apply.way, hidden)
    }

    /// Offers the first operands that keep `hidden`, which `what` names. If none gives the result, that is a loss.
    pub(super) fn offer_or_lose(
        &mut self,
        candidates: impl IntoIterator<Item = Value<'a>>,
        what: &str,
        hidden: Value<'a>,
    ) -> Outcome {
        let mut fitting = Vec::new();
        for candidate in candidates {
            let outcome = self.verify(0, candidate, NO_WAY_BACK);
            fitting.extend(self.machine.optional(outcome)?.map(|()| candidate));
        }
        if fitting.is_empty() {
            return Err(refuse_loss(self.machine, self.want.at(), what, hidden));
        }
        self.offer(0, fitting, NO_WAY_BACK)
    }

    /// Runs `work` with its refusals placed at `at`.
    pub(super) fn blaming(
        &mut self,
        at: At<'a>,
        work: impl FnOnce(&mut Operation<'_, 'a>) -> Outcome,
    ) -> Outcome {
        self.wanted(Want::all(self.want.value, at.derived(self.arena)), work)
    }

    /// Runs `work` as if `want` were wanted of the result.
    pub(super) fn wanted(
        &mut self,
        want: Want<'a>,
        work: impl FnOnce(&mut Operation<'_, 'a>) -> Outcome,
    ) -> Outcome {
        work(&mut Operation { machine: self.machine, arena: self.arena, apply: self.apply, want: &want })
    }

    pub(super) fn refuse<T>(&mut self, reason: &'a str) -> Outcome<T> {
        Err(self.machine.refuse(self.want.at(), reason))
    }

    /// Tries the candidates `0, 1, ..` of a split, until `work` says that there are no more.
    #[inline]
    pub(super) fn split(
        &mut self,
        reason: &'a str,
        mut work: impl FnMut(&mut Operation<'_, 'a>, usize) -> Option<Outcome>,
    ) -> Outcome {
        let (arena, apply, want) = (self.arena, self.apply, self.want);
        self.machine.split(*want, reason, |machine, candidate| {
            work(&mut Operation { machine, arena, apply, want }, candidate)
        })
    }

    /// A new value of the first operand's type, for the primitive's `fresh[which]`.
    pub(super) fn fresh(&mut self, which: usize) -> Outcome<Value<'a>> {
        fresh(self.machine, self.apply.fresh[which], self.first_type(), *self.want)
    }

    /// The first operand with new items at its end, up to `len`.
    pub(super) fn padded(&mut self, list: Value<'a>, len: usize) -> Outcome<Value<'a>> {
        let hole = self.apply.fresh.first().copied().unwrap_or(Hole::NONE);
        padded(self.machine, list, len, hole, self.first_type(), *self.want)
    }

    pub(super) fn first_type(&self) -> TypeId {
        self.apply.operand_types[0]
    }

    /// How items of this type are matched where no hole says.
    pub(super) fn key_of(&self, ty: TypeId) -> Align {
        self.machine
            .program
            .ty(ty)
            .fields(0)
            .iter()
            .position(|field| field.0 == "id")
            .map_or(Align::Likeness, Align::Key)
    }

    /// The items of the wanted list, each with the one of `old` that it continues.
    pub(super) fn aligned(&mut self, old: Value<'a>) -> Aligned<'a> {
        let align = self.align();
        aligned(self.machine, *self.want, old, align, None)
    }

    pub(super) fn align(&self) -> Align {
        Align::from_way(self.machine.way(self.apply.align))
    }

    /// The items of `want` whose keys lie behind `window` in the `old` list.
    pub(super) fn pulled_in(
        &mut self,
        want: Want<'a>,
        old: Value<'a>,
        window: Range<usize>,
    ) -> Outcome<Vec<Pulled>> {
        pulled_in(self.machine, want, old, self.first_type(), window)
    }

    pub(super) fn string(&self, parts: &[&str]) -> Value<'a> {
        Value::Text(self.arena.alloc_str(&parts.concat()))
    }
}

/// Whether the term is a constant, or computed from constants alone.
pub(super) fn is_closed<'a>(term: &'a Expr<'a>) -> bool {
    match bare(term) {
        Expr::Constant(_) | Expr::Call(_, []) => true,
        Expr::Lift(Lifted::Apply(apply)) => {
            apply.operands.iter().all(|operand| with_stack(|| is_closed(operand)))
        }
        _ => false,
    }
}

/// A read-only field of a new record has its zero, or else what the rest of that record gives.
#[cold]
fn put_or_compute<'a>(machine: &mut Machine<'a>, apply: &'a Apply<'a>, want: &Want<'a>) -> Outcome {
    let put = |machine: &mut Machine<'a>| {
        (apply.primitive.put)(&mut Operation { arena: machine.arena, machine, apply, want }, *want)
    };
    let mut first = FirstFailure::default();
    if machine.attempt(&mut first, put)?.is_some() || tolerates(machine, want.at()) {
        return Ok(());
    }
    Err(machine.give_up(&first, want, "cannot be stored"))
}
