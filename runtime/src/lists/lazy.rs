//! Iterators. A list is computed whole, so an item that Rust would never have asked for must not fail it: a
//! mark stands in its place, and only reading the mark is the failure.

use crate::machine::{Fail, Machine, Outcome};
use crate::primitives::{Pull, count};
use crate::program::{Apply, Expr};
use crate::value::Value;

impl<'a> Machine<'a> {
    /// Puts off the failure at hand, unless it is a limit.
    pub(crate) fn defer(&mut self) -> Outcome<Value<'a>> {
        if self.failure.fatal {
            return Err(Fail);
        }
        self.deferred = Some(self.arena.alloc(self.failure));
        Ok(Value::FAILED)
    }

    /// Fails as the item would have, if `item` is a mark.
    #[inline]
    pub(crate) fn pull(&mut self, item: Value<'a>) -> Outcome {
        if item.is_mark() { Err(self.resume(item)) } else { Ok(()) }
    }

    #[cold]
    fn resume(&mut self, mark: Value<'a>) -> Fail {
        let Some(failure) = self.deferred.filter(|_| !mark.is_cut()) else { return self.out_of_memory() };
        self.failure = *failure;
        Fail
    }

    /// Reads the first `count` items of `list`.
    pub(crate) fn pull_items(&mut self, list: Value<'a>, count: usize) -> Outcome {
        list.iter().take(count).try_for_each(|item| self.pull(item))
    }

    /// The list of a chain of adapters, which may hold marks.
    pub(crate) fn get_lazily(&mut self, term: &'a Expr<'a>) -> Outcome<Value<'a>> {
        match self.tail(term)? {
            Expr::Traverse(traverse) => self.get_traversal(traverse, true),
            Expr::Apply(apply) if apply.primitive.pull.is_adapter() => {
                let operands = apply.operands.iter().map(|term| crate::with_stack(|| self.get_lazily(term)));
                let operands = operands.collect::<Outcome<Vec<_>>>()?;
                let operands: Vec<_> = operands.into_iter().map(|value| self.inspect(value)).collect();
                self.apply_to_marks(apply, &operands)
            }
            other => self.get(other),
        }
    }

    /// Runs a primitive at the end of a chain, once a mark has been made.
    #[cold]
    pub(crate) fn consume(&mut self, apply: &'a Apply<'a>, operands: &[Value<'a>]) -> Outcome<Value<'a>> {
        let result = self.apply_to_marks(apply, operands)?;
        // An iterator in a variable may be read further, so its marks stay.
        if apply.primitive.pull == Pull::Stops
            && apply.operands.iter().any(|term| matches!(term, Expr::Lazy(_)))
        {
            self.pull_items(result, usize::MAX)?;
        }
        Ok(result)
    }

    fn apply_to_marks(&mut self, apply: &'a Apply<'a>, operands: &[Value<'a>]) -> Outcome<Value<'a>> {
        let mut passed = None;
        match (apply.primitive.pull, operands) {
            _ if self.deferred.is_none() => {}
            (Pull::Passes | Pull::Stops, _) => {}
            (Pull::Skips, &[list, skipped]) => passed = list.iter().take(count(skipped)).find(Value::is_mark),
            (Pull::Through, &[list]) => self.pull_items(list, 1)?,
            (Pull::Through, &[list, index]) => self.pull_items(list, count(index).saturating_add(1))?,
            (Pull::Last, &[list]) => list.last().map_or(Ok(()), |last| self.pull(last))?,
            (Pull::Length, &[list]) => {
                list.iter().filter(Value::is_cut).try_for_each(|cut| self.pull(cut))?
            }
            _ => operands.iter().try_for_each(|&operand| self.pull_items(operand, usize::MAX))?,
        }
        let result = self.run_primitive(apply, operands).or_else(|fault| self.recover(fault, operands[0]))?;
        Ok(passed.map_or(result, |mark| Value::list(&[mark], self.arena).join(result, self.arena)))
    }

    /// The start of a range that is too long to hold, for a chain that stops early.
    pub(crate) fn start_of_range(&mut self, first: Value<'a>) -> Outcome<Value<'a>> {
        let len = self.range_limit();
        self.reserve(len * size_of::<Value<'_>>())?;
        self.deferred = self.deferred.or(Some(self.arena.alloc(self.failure)));
        let item = |index| if index == len { Value::CUT } else { first.advanced(index) };
        Ok(Value::List(self.arena.alloc_slice_fill_with(len + 1, item)))
    }
}
