//! Forward evaluation.

use super::limits::SWITCH_FRAMES;
use super::{Machine, Outcome};
use crate::core::Library;
use crate::core::program::{Case, Constant, Demand, Expr, Test};
use crate::core::value::{Supply, Value};
use crate::memory::with_stack;

impl<'a, L: Library<'a>> Machine<'a, L> {
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn get(&mut self, term: &'a Expr<'a, L>) -> Outcome<Value<'a>> {
        match term {
            Expr::Place(place) => self.read(*place),
            Expr::Constant(constant @ Constant::Opaque(_)) => match self.constant(constant) {
                Value::Absent(_) => Err(self.panicked("an expression of an opaque type panicked")),
                value => Ok(value),
            },
            Expr::Constant(constant) => Ok(self.constant(constant)),
            Expr::Construct(tag, [], _) => Ok(Value::Data(*tag, &[])),
            _ => {
                let value = match (self.descend(), term) {
                    (true, _) => self.get_with_room(term),
                    (_, Expr::Construct(tag, fields, _)) => {
                        self.get_all(fields).map(|fields| Value::Data(*tag, fields))
                    }
                    _ => self.get_compound(term),
                };
                self.meter.nesting -= 1;
                value
            }
        }
    }

    /// As [`Self::get`], for the callers that most evaluation goes through.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub fn get_part(&mut self, term: &'a Expr<'a, L>) -> Outcome<Value<'a>> {
        if let Expr::Place(place) = term { self.read(*place) } else { self.get(term) }
    }

    #[inline(never)]
    fn get_with_room(&mut self, term: &'a Expr<'a, L>) -> Outcome<Value<'a>> {
        self.may_nest().and_then(|()| with_stack(|| self.get_compound(term)))
    }

    /// The term that decides the value of `term`, past its `let`s and `case`s.
    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub fn tail(&mut self, mut term: &'a Expr<'a, L>) -> Outcome<&'a Expr<'a, L>> {
        loop {
            term = match term {
                Expr::Let(binding) => {
                    let value = self.get(&binding.bound)?;
                    self.assign(binding.slot, value);
                    &binding.body
                }
                Expr::Case(case) if self.observer.is_none() => &case.arms[self.select(case)?].body,
                Expr::Shared(_, term) => term,
                Expr::Lift(lifted) if let Some(term) = lifted.reads_as() => term,
                _ => return Ok(term),
            };
        }
    }

    #[inline(never)]
    fn get_compound(&mut self, term: &'a Expr<'a, L>) -> Outcome<Value<'a>> {
        match self.tail(term)? {
            Expr::Construct(tag, fields, _) => Ok(Value::Data(*tag, self.get_all(fields)?)),
            Expr::List(items, rest) => self.get_list(items, *rest),
            Expr::Call(function, arguments) => (self.calls()?.get)(self, *function, arguments),
            Expr::Case(case) => self.get_observed_case(case),
            Expr::Lift(lifted) => self.weighing(SWITCH_FRAMES, |machine| lifted.get(machine)),
            Expr::Panic(message) => Err(self.panicked(message)),
            leaf => self.get(leaf),
        }
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn constant(&self, constant: &Constant<'a>) -> Value<'a> {
        match *constant {
            Constant::Int(number) => Value::from_int(number),
            Constant::UsizeMax => Value::from_int(usize::MAX as i128),
            Constant::IsizeMin => Value::from_int(isize::MIN as i128),
            Constant::IsizeMax => Value::from_int(isize::MAX as i128),
            Constant::Huge(number) => Value::from_u128(number),
            Constant::Float(bits) => Value::Float(f64::from_bits(bits)),
            Constant::Text(text) => Value::Text(text),
            Constant::Opaque(index) => self.supply(index).value().map_or(Value::FAILED, Value::Opaque),
        }
    }

    pub fn supply(&self, index: u32) -> &'a dyn Supply {
        self.opaques[self.program.opaques[index as usize] as usize]
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    fn get_all(&mut self, terms: &'a [Expr<'a, L>]) -> Outcome<&'a [Value<'a>]> {
        let values = self.arena.alloc_slice_fill_copy(terms.len(), Value::NONE);
        for index in 0..terms.len() {
            values[index] = self.get_part(&terms[index])?;
        }
        Ok(values)
    }

    #[inline(never)]
    fn get_list(&mut self, items: &'a [Expr<'a, L>], rest: Option<&'a Expr<'a, L>>) -> Outcome<Value<'a>> {
        let front = Value::List(self.get_all(items)?);
        let Some(rest) = rest else { return Ok(front) };
        let rest = self.get(rest)?;
        Ok(front.join(self.inspect(rest), self.arena))
    }

    #[inline(never)]
    fn get_observed_case(&mut self, case: &'a Case<'a, L>) -> Outcome<Value<'a>> {
        let arm = &case.arms[self.select(case)?];
        let value = self.get(&arm.body)?;
        if self.memo.is_none() {
            self.observe(|observer| observer.visited(arm.with, value, &self.values[self.base..]));
        }
        Ok(value)
    }

    /// The index of the first arm that matches.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn select(&mut self, case: &'a Case<'a, L>) -> Outcome<usize> {
        let mut index = 0;
        'arms: while let Some(arm) = case.arms.get(index) {
            index += 1;
            for test in arm.tests {
                if !self.passes(test)? {
                    continue 'arms;
                }
            }
            let Some(guard) = arm.guard else { return Ok(index - 1) };
            let holds = self.get(guard)?;
            if self.inspect(holds).is_true() {
                return Ok(index - 1);
            }
        }
        Err(self.panicked("no arm matches"))
    }

    #[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
    pub fn passes(&mut self, test: &Test<'a>) -> Outcome<bool> {
        let value = self.read(test.place)?;
        self.meets(value, &test.demand)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn meets(&mut self, value: Value<'a>, demand: &Demand<'a>) -> Outcome<bool> {
        match (value, demand) {
            (Value::Data(found, _), Demand::Tag(tag)) => Ok(found == *tag),
            (Value::Int(found), Demand::Equal(Constant::Int(number))) => Ok({ found.0 } == *number),
            _ => self.meets_otherwise(value, demand),
        }
    }

    fn meets_otherwise(&mut self, value: Value<'a>, demand: &Demand<'a>) -> Outcome<bool> {
        let value = self.inspect(value);
        Ok(match demand {
            Demand::Tag(tag) => matches!(value, Value::Data(found, _) if found == *tag),
            Demand::Length(len) => value.len() == *len as usize,
            Demand::MinLength(len) => {
                if self.deferred.is_some() {
                    self.pull_items(value, *len as usize)?;
                }
                value.len() >= *len as usize
            }
            Demand::Equal(constant) => value.rust_equals(self.constant(constant)),
            Demand::Within(low, high) => match value.int() {
                Some(number) => *low <= number && number <= *high,
                None => *high == i128::MAX,
            },
        })
    }
}
