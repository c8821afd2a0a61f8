//! Forward evaluation.

use super::{Machine, Outcome};
use crate::primitives::{Fault, Operands};
use crate::program::{Apply, Case, Constant, Demand, Expr, Test};
use crate::value::Value;
use crate::with_stack;

impl<'a> Machine<'a> {
    #[inline]
    pub(crate) fn get(&mut self, term: &'a Expr<'a>) -> Outcome<Value<'a>> {
        match term {
            Expr::Place(place) => self.read(*place),
            Expr::Constant(constant @ Constant::Opaque(_)) => match self.constant(constant) {
                Value::Absent(_) => Err(self.panicked("an expression of an opaque type panicked")),
                value => Ok(value),
            },
            Expr::Constant(constant) => Ok(self.constant(constant)),
            Expr::Construct(tag, [], _) => Ok(Value::Data(*tag, &[])),
            _ => {
                let value = if self.descend() { self.get_with_room(term) } else { self.get_compound(term) };
                self.meter.nesting -= 1;
                value
            }
        }
    }

    #[inline(never)]
    fn get_with_room(&mut self, term: &'a Expr<'a>) -> Outcome<Value<'a>> {
        with_stack(|| self.get_compound(term))
    }

    /// The term that decides the value of `term`, past its `let`s and `case`s.
    #[inline]
    pub(crate) fn tail(&mut self, mut term: &'a Expr<'a>) -> Outcome<&'a Expr<'a>> {
        loop {
            term = match term {
                Expr::Let(binding) => {
                    let value = self.get(&binding.bound)?;
                    self.assign(binding.slot, value);
                    &binding.body
                }
                Expr::Case(case) if self.log.is_none() => &case.arms[self.select(case)?].body,
                Expr::ReadOnly(read_only) => &read_only.term,
                Expr::Shared(_, term) => term,
                Expr::Keyed(keyed) => &keyed.view,
                _ => return Ok(term),
            };
        }
    }

    fn get_compound(&mut self, term: &'a Expr<'a>) -> Outcome<Value<'a>> {
        match self.tail(term)? {
            Expr::Construct(tag, fields, _) => Ok(Value::Data(*tag, self.get_all(fields)?)),
            Expr::List(items, rest) => self.get_list(items, *rest),
            Expr::Call(function, arguments) => self.get_call(*function, arguments),
            Expr::Apply(apply) => self.get_apply(apply),
            Expr::Traverse(traverse) => self.get_traversal(traverse, false),
            Expr::Case(case) => self.get_logged_case(case),
            Expr::And(left, right) => self.get_unless(left, false, right),
            Expr::Or(left, right) => self.get_unless(left, true, right),
            Expr::Lazy(term) => self.get_lazily(term),
            Expr::Panic(message) => Err(self.panicked(message)),
            leaf => self.get(leaf),
        }
    }

    /// The value of `right`, unless that of `left` is `decisive`.
    #[inline(never)]
    fn get_unless(&mut self, left: &'a Expr<'a>, decisive: bool, right: &'a Expr<'a>) -> Outcome<Value<'a>> {
        let value = self.get(left)?;
        if self.inspect(value).is_true() == decisive { Ok(value) } else { self.get(right) }
    }

    #[inline]
    pub(crate) fn constant(&self, constant: &Constant<'a>) -> Value<'a> {
        match *constant {
            Constant::Int(number) => Value::from_int(number),
            Constant::UsizeMax => Value::from_int(usize::MAX as i128),
            Constant::IsizeMin => Value::from_int(isize::MIN as i128),
            Constant::IsizeMax => Value::from_int(isize::MAX as i128),
            Constant::Huge(number) => Value::from_u128(number),
            Constant::Float(bits) => Value::Float(f64::from_bits(bits)),
            Constant::Text(text) => Value::Text(text),
            Constant::Opaque(index) => self.opaques[self.program.opaques[index as usize] as usize]
                .value()
                .map_or(Value::FAILED, Value::Opaque),
        }
    }

    #[inline]
    fn get_all(&mut self, terms: &'a [Expr<'a>]) -> Outcome<&'a [Value<'a>]> {
        let values = self.arena.alloc_slice_fill_copy(terms.len(), Value::NONE);
        for index in 0..terms.len() {
            values[index] = self.get(&terms[index])?;
        }
        Ok(values)
    }

    #[inline(never)]
    fn get_list(&mut self, items: &'a [Expr<'a>], rest: Option<&'a Expr<'a>>) -> Outcome<Value<'a>> {
        let front = Value::List(self.get_all(items)?);
        let Some(rest) = rest else { return Ok(front) };
        let rest = self.get(rest)?;
        Ok(front.join(self.inspect(rest), self.arena))
    }

    #[inline(never)]
    fn get_logged_case(&mut self, case: &'a Case<'a>) -> Outcome<Value<'a>> {
        let arm = &case.arms[self.select(case)?];
        let value = self.get(&arm.body)?;
        if !self.memo.enabled {
            self.log_visit(arm.with, value);
        }
        Ok(value)
    }

    /// The index of the first arm that matches.
    #[inline]
    pub(crate) fn select(&mut self, case: &'a Case<'a>) -> Outcome<usize> {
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

    #[inline]
    pub(super) fn passes(&mut self, test: &Test<'a>) -> Outcome<bool> {
        let value = self.read(test.place)?;
        let value = self.inspect(value);
        Ok(match &test.demand {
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

    #[inline(never)]
    pub(crate) fn get_apply(&mut self, apply: &'a Apply<'a>) -> Outcome<Value<'a>> {
        let base = self.push_all(apply.operands)?;
        for index in base..self.values.len() {
            self.values[index] = self.inspect(self.values[index]);
        }
        let result = match self.deferred {
            None => self.run_primitive(apply, &self.values[base..]),
            Some(_) => {
                let operands = self.values.split_off(base);
                return self.consume(apply, &operands);
            }
        };
        let result = result.or_else(|fault| self.recover(fault, self.values[base]));
        self.values.truncate(base);
        result
    }

    pub(crate) fn run_primitive(
        &self,
        apply: &'a Apply<'a>,
        values: &[Value<'a>],
    ) -> Result<Value<'a>, Fault> {
        (apply.primitive.get)(&Operands {
            values,
            apply,
            program: self.program,
            arena: self.arena,
            room: self.room(),
        })
    }

    /// Fails, unless a part of the result will do. `first` is the primitive's first operand.
    #[cold]
    pub(crate) fn recover(&mut self, fault: Fault, first: Value<'a>) -> Outcome<Value<'a>> {
        match fault {
            Fault::Panic(message) => Err(self.panicked(message)),
            Fault::TooLarge => Err(self.out_of_memory()),
            Fault::LongRange => self.start_of_range(first),
        }
    }
}
