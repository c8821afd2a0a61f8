//! Traversals in `get`.

use std::cmp::Ordering;

use crate::machine::{Fail, Machine, Outcome};
use crate::program::{Expr, Traversal, Traverse};
use crate::value::Value;

/// Ends a lazy list at the item that panics.
const CUT_SHORT: Value<'static> = Value::Absent(crate::program::TypeId(u32::MAX));

pub(super) fn is_cut_short(value: &Value<'_>) -> bool {
    matches!(value, Value::Absent(ty) if ty.0 == u32::MAX)
}

impl<'a> Machine<'a> {
    #[inline]
    fn enter_item(&mut self, traverse: &'a Traverse<'a>, item: Value<'a>) -> Outcome {
        if is_cut_short(&item) {
            return Err(Fail);
        }
        self.assign(traverse.slot, item);
        Ok(())
    }

    /// The traversal's body, for one item.
    #[inline]
    pub(crate) fn get_item(&mut self, traverse: &'a Traverse<'a>, item: Value<'a>) -> Outcome<Value<'a>> {
        self.enter_item(traverse, item)?;
        let value = self.get(&traverse.body)?;
        Ok(self.inspect(value))
    }

    /// What is in the `Option` that the body gives for one item. The `Some` itself is never made.
    #[inline]
    pub(super) fn get_content(
        &mut self,
        traverse: &'a Traverse<'a>,
        item: Value<'a>,
    ) -> Outcome<Option<Value<'a>>> {
        self.enter_item(traverse, item)?;
        self.charge(1);
        match self.tail(&traverse.body)? {
            Expr::Construct(_, [content], _) => self.get(content).map(Some),
            other => self.get(other).map(|option| self.inspect(option).option()),
        }
    }

    pub(crate) fn get_lazily(&mut self, term: &'a Expr<'a>) -> Outcome<Value<'a>> {
        match term {
            Expr::Traverse(traverse) => self.get_traversal(traverse, true),
            Expr::Shared(_, term) | Expr::Lazy(term) => self.get_lazily(term),
            _ => self.get(term),
        }
    }

    /// The result of a lazy list's consumer, unless it has read as far as the panic.
    pub(crate) fn unless_cut_short(&self, result: Value<'a>) -> Outcome<Value<'a>> {
        let last = result.last().or(result.option());
        let has_read_it =
            last.is_some_and(|last| is_cut_short(&last) || last.fields().iter().any(is_cut_short));
        if has_read_it { Err(Fail) } else { Ok(result) }
    }

    #[inline(never)]
    pub(crate) fn get_traversal(&mut self, traverse: &'a Traverse<'a>, lazily: bool) -> Outcome<Value<'a>> {
        let list = if lazily { self.get_lazily(&traverse.list) } else { self.get(&traverse.list) }?;
        let list = self.inspect(list);
        self.reserve(list.len().saturating_mul(size_of::<Value<'_>>()))?;
        let items = list.items(self.arena);
        match traverse.kind {
            Traversal::FilterMap | Traversal::Flatten | Traversal::FlatMap => {
                self.gather(traverse, items, lazily)
            }
            Traversal::FindMap => {
                for &item in items {
                    if let found @ Value::Data(1, _) = self.get_item(traverse, item)? {
                        return Ok(found);
                    }
                }
                Ok(Value::NONE)
            }
            Traversal::Scan => {
                self.scanned(traverse, items).map(|(pairs, _)| Value::list(&pairs, self.arena))
            }
            Traversal::TakeWhile => Ok(Value::List(&items[..self.leading(traverse, items)?])),
            Traversal::SkipWhile => Ok(Value::List(&items[self.leading(traverse, items)?..])),
            Traversal::SortByKey => {
                let order = self.sort_order(traverse, items)?;
                Ok(Value::List(self.arena.alloc_slice_fill_iter(order.into_iter().map(|index| items[index]))))
            }
        }
    }

    fn gather(
        &mut self,
        traverse: &'a Traverse<'a>,
        items: &[Value<'a>],
        lazily: bool,
    ) -> Outcome<Value<'a>> {
        let mut results = Vec::with_capacity(items.len());
        for &item in items {
            let gathered = match traverse.kind {
                Traversal::FilterMap => {
                    self.get_content(traverse, item).map(|content| results.extend(content))
                }
                _ => self.get_item(traverse, item).and_then(|list| {
                    let len = results.len().saturating_add(list.len());
                    self.reserve(len.saturating_mul(2 * size_of::<Value<'_>>()))
                        .map(|()| results.extend(list.iter()))
                }),
            };
            match gathered {
                Ok(()) => {}
                Err(Fail) if lazily && !self.failure.fatal => {
                    results.push(CUT_SHORT);
                    break;
                }
                Err(Fail) => return Err(Fail),
            }
        }
        Ok(Value::list(&results, self.arena))
    }

    /// How many items at the front meet the body.
    pub(super) fn leading(&mut self, traverse: &'a Traverse<'a>, items: &[Value<'a>]) -> Outcome<usize> {
        for (index, &item) in items.iter().enumerate() {
            if !self.get_item(traverse, item)?.is_true() {
                return Ok(index);
            }
        }
        Ok(items.len())
    }

    /// The indices of the items in the order of their keys.
    pub(super) fn sort_order(
        &mut self,
        traverse: &'a Traverse<'a>,
        items: &[Value<'a>],
    ) -> Outcome<Vec<usize>> {
        let mut order: Vec<usize> = (0..items.len()).collect();
        if items.len() < 2 {
            // Rust computes no key here, so none can panic.
            return Ok(order);
        }
        let keys = items.iter().map(|&item| self.get_item(traverse, item)).collect::<Outcome<Vec<_>>>()?;
        if keys.iter().any(|key| key.compare(*key).is_none()) {
            return Err(self.panicked("a sort key has no order"));
        }
        order.sort_by(|&a, &b| keys[a].compare(keys[b]).unwrap_or(Ordering::Equal));
        Ok(order)
    }
}
