//! Traversals in `get`.

use std::cmp::Ordering;

use crate::machine::{Fail, Machine, Outcome};
use crate::program::{Expr, Traversal, Traverse};
use crate::value::Value;

impl<'a> Machine<'a> {
    #[inline]
    fn enter_item(&mut self, traverse: &'a Traverse<'a>, item: Value<'a>) -> Outcome {
        self.pull(item)?;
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
            Traversal::TakeWhile | Traversal::SkipWhile => self.window(traverse, items, lazily),
            Traversal::SortByKey => {
                if let (&[only], true) = (items, lazily) {
                    self.key(traverse, only)?;
                }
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
                _ if lazily && item.is_mark() => Err(Fail),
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
                Err(Fail) if lazily => results.push(if item.is_mark() { item } else { self.defer()? }),
                Err(Fail) => return Err(Fail),
            }
        }
        Ok(Value::list(&results, self.arena))
    }

    /// `take_while` or `skip_while`.
    fn window(
        &mut self,
        traverse: &'a Traverse<'a>,
        items: &'a [Value<'a>],
        lazily: bool,
    ) -> Outcome<Value<'a>> {
        let (mut end, mut mark) = (items.len(), None);
        for (index, &item) in items.iter().enumerate() {
            match if lazily && item.is_mark() { Err(Fail) } else { self.get_item(traverse, item) } {
                Ok(holds) if holds.is_true() => continue,
                Ok(_) => {}
                Err(Fail) if lazily => mark = Some(if item.is_mark() { item } else { self.defer()? }),
                Err(Fail) => return Err(Fail),
            }
            end = index;
            break;
        }
        let mark = mark.map(|mark| Value::list(&[mark], self.arena));
        Ok(match traverse.kind {
            Traversal::TakeWhile => Value::List(&items[..end]).join(mark.unwrap_or(Value::EMPTY), self.arena),
            _ => mark.unwrap_or(Value::List(&items[end..])),
        })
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
        let keys = items.iter().map(|&item| self.key(traverse, item)).collect::<Outcome<Vec<_>>>()?;
        if keys.iter().any(|key| by_parts(*key, *key).is_none()) {
            return Err(self.panicked("a sort key has no order"));
        }
        order.sort_by(|&a, &b| by_parts(keys[a], keys[b]).unwrap_or(Ordering::Equal));
        let has_marks = self.deferred.is_some();
        for pair in
            order.windows(2).filter(|pair| has_marks && keys[pair[0]].compare(keys[pair[1]]).is_none())
        {
            self.pull_items(Value::List(keys[pair[1]].fields()), usize::MAX)?;
        }
        Ok(order)
    }

    /// An item's key. A part that only breaks ties, as with `then_with`, may be a mark.
    pub(super) fn key(&mut self, traverse: &'a Traverse<'a>, item: Value<'a>) -> Outcome<Value<'a>> {
        self.enter_item(traverse, item)?;
        let parts = match self.tail(&traverse.body)? {
            Expr::Construct(0, parts, _) if parts.iter().any(|part| matches!(part, Expr::Lazy(_))) => *parts,
            other => return self.get(other).map(|key| self.inspect(key)),
        };
        let part = |part: &'a Expr<'a>| match part {
            Expr::Lazy(later) => self.get(later).or_else(|Fail| self.defer()),
            _ => self.get(part),
        };
        let parts = parts.iter().map(part).collect::<Outcome<Vec<_>>>()?;
        Ok(Value::Data(0, self.arena.alloc_slice_copy(&parts)))
    }
}

/// The order of two keys, in which a mark comes last.
#[inline]
fn by_parts<'a>(a: Value<'a>, b: Value<'a>) -> Option<Ordering> {
    a.compare(b).or_else(|| {
        let order = |(a, b): (&Value<'a>, &Value<'a>)| match (a.is_mark(), b.is_mark()) {
            (false, false) => a.compare(*b),
            (a, b) => Some(a.cmp(&b)),
        };
        let mut orders = a.fields().iter().zip(b.fields()).map(order);
        orders
            .find(|order| *order != Some(Ordering::Equal))
            .unwrap_or((!a.fields().is_empty()).then_some(Ordering::Equal))
    })
}
