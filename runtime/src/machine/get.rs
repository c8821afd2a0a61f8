//! Forward evaluation.

use super::{Fail, Machine, Outcome};
use crate::primitives::{Fault, Operands};
use crate::program::{Apply, Case, Constant, Demand, Expr, Test};
use crate::value::Value;
use crate::with_stack;

impl<'a> Machine<'a> {
    #[inline]
    pub(crate) fn get(&mut self, term: &'a Expr<'a>) -> Outcome<Value<'a>> {
        match term {
            Expr::Place(place) => self.read(*place),
            Expr::Constant(constant) => Ok(self.constant(constant)),
            Expr::Construct(tag, [], _) => Ok(Value::Data(*tag, &[])),
            _ => self.deeper(|machine| machine.get_compound(term)),
        }
    }

    /// Counts a step, and makes sure of the stack.
    #[inline(always)]
    pub(super) fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.meter.steps += 1;
        with_stack(|| work(self))
    }

    fn get_compound(&mut self, mut term: &'a Expr<'a>) -> Outcome<Value<'a>> {
        loop {
            term = match term {
                Expr::Let(binding) => {
                    let value = self.get(&binding.bound)?;
                    self.assign(binding.slot, value);
                    &binding.body
                }
                Expr::Case(case) if self.log.is_some() => return self.get_logged_case(case),
                Expr::Case(case) => &case.arms[self.select(case)?].body,
                Expr::ReadOnly(read_only) => &read_only.term,
                Expr::Shared(_, term) => term,
                Expr::And(left, right) | Expr::Or(left, right) => {
                    let value = self.get(left)?;
                    if self.inspect(value).is_true() == matches!(term, Expr::Or(..)) {
                        return Ok(value);
                    }
                    right
                }
                Expr::Construct(tag, fields, _) => return Ok(Value::Data(*tag, self.get_all(fields)?)),
                Expr::List(items, rest) => return self.get_list(items, *rest),
                Expr::Call(function, arguments) => return self.get_call(*function, arguments),
                Expr::Apply(apply) => return self.get_apply(apply),
                Expr::Traverse(traverse) => return self.get_traversal(traverse, false),
                Expr::Lazy(term) => return self.get_lazily(term),
                Expr::Panic(message) => return Err(self.panicked(message)),
                Expr::Place(_) | Expr::Constant(_) => return self.get(term),
            };
        }
    }

    #[inline]
    pub(super) fn constant(&self, constant: &Constant<'a>) -> Value<'a> {
        match *constant {
            Constant::Int(number) => Value::from_int(number),
            Constant::Huge(number) => Value::from_u128(number),
            Constant::Float(bits) => Value::Float(f64::from_bits(bits)),
            Constant::Text(text) => Value::Text(text),
            Constant::Opaque(index) => {
                Value::Opaque(self.opaques[self.program.opaques[index as usize] as usize])
            }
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
            Demand::MinLength(len) => value.len() >= *len as usize,
            Demand::Equal(constant) => value.rust_equals(self.constant(constant)),
            Demand::Within(low, high) => match value.int() {
                Some(number) => *low <= number && number <= *high,
                None => *high == i128::MAX,
            },
        })
    }

    /// Evaluates `terms` onto the stack of frames, and says where they start.
    #[inline]
    fn push_all(&mut self, terms: &'a [Expr<'a>]) -> Outcome<usize> {
        let base = self.values.len();
        for term in terms {
            let value = self.get(term).inspect_err(|_| self.values.truncate(base))?;
            self.values.push(value);
        }
        Ok(base)
    }

    #[inline(never)]
    fn get_call(&mut self, function: u32, arguments: &'a [Expr<'a>]) -> Outcome<Value<'a>> {
        let base = self.push_all(arguments)?;
        let result =
            if self.memo.enabled { self.call_remembered(function, base) } else { self.call(function, base) };
        self.values.truncate(base);
        result
    }

    /// Calls `function` on the values from `base` up.
    #[inline]
    pub(super) fn call(&mut self, function: u32, base: usize) -> Outcome<Value<'a>> {
        let function = &self.program.functions[function as usize];
        self.enter_call()?;
        self.values.resize(base + usize::from(function.slots), Value::NONE);
        let caller = std::mem::replace(&mut self.base, base);
        let result = self.get(function.body);
        self.base = caller;
        self.leave_call();
        result
    }

    #[inline(never)]
    fn get_apply(&mut self, apply: &'a Apply<'a>) -> Outcome<Value<'a>> {
        let base = self.push_all(apply.operands)?;
        for index in base..self.values.len() {
            self.values[index] = self.inspect(self.values[index]);
        }
        let result = self.run_primitive(apply, &self.values[base..]);
        self.values.truncate(base);
        match result {
            Ok(value) if apply.operands.iter().any(|term| matches!(term, Expr::Lazy(_))) => {
                self.unless_cut_short(value)
            }
            Ok(value) => Ok(value),
            Err(fault) => Err(self.primitive_failed(fault)),
        }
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

    fn primitive_failed(&mut self, fault: Fault) -> Fail {
        match fault {
            Fault::Panic(message) => self.panicked(message),
            Fault::TooLarge => self.reserve(usize::MAX).err().unwrap_or(Fail),
        }
    }
}
