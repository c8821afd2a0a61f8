//! The traced `get` of traversals.

use std::ptr;

use super::origin::{RowKind, Traced};
use super::tracer::owned;
use super::{Mark, Trace};
use crate::core::value::{Collector, Value};
use crate::core::{Library, Outcome};
use crate::library::Machine;
use crate::library::diff::Identity;
use crate::library::terms::{Align, Expr, Lifted, Step, Traversal, Traverse};
use crate::library::traversals::{first_match, gather, get_item, reserve_walk, sort_order};
use crate::memory::with_stack;

impl<'a> Trace<'_, 'a> {
    #[inline(never)]
    pub(super) fn traverse(
        &mut self,
        machine: &mut Machine<'a>,
        traverse: &'a Traverse<'a>,
    ) -> Outcome<Traced<'a>> {
        let list = self.trace(machine, &traverse.list)?;
        reserve_walk(machine, list.value)?;
        let kind = traverse.kind();
        // A search reads a long list without making its items.
        let value = if kind == Traversal::FindMap { list.value } else { list.value.flat(machine.arena) };
        let list = Traced { value, ..list };
        if let Some(site) = list.site() {
            site.mark(Mark::Opened);
            if traverse.may_hide && kind != Traversal::SortByKey {
                site.mark(Mark::Sifted);
            }
        }
        let plainly = |machine: &mut Machine<'a>| (traverse.walk.get)(machine, traverse, list.value, false);
        match kind {
            Traversal::FilterMap | Traversal::Flatten | Traversal::FlatMap => {
                self.gather(machine, traverse, list)
            }
            Traversal::FindMap => self.find(machine, traverse, list),
            Traversal::Scan => self.scan(machine, traverse, list),
            Traversal::TakeWhile | Traversal::SkipWhile => {
                let value = plainly(machine)?;
                let start = if kind == Traversal::TakeWhile { 0 } else { list.value.len() - value.len() };
                Ok(self.splitter(machine).window(list, start, value))
            }
            Traversal::SortByKey => {
                self.is_sorted = true;
                let order = sort_order(machine, traverse, list.value)?;
                let mut places = vec![0; order.len()];
                order.iter().enumerate().for_each(|(place, &index)| places[index] = place);
                let items =
                    self.splitter(machine).items(list).into_iter().map(|(index, item)| (places[index], item));
                let sorted = Value::collected(order.iter().map(|&index| list.value.at(index)), machine.arena);
                Ok(Traced::list(sorted, items.collect(), machine.arena))
            }
        }
    }

    /// The items that the body has to be traced for: all of them, if it shows data from outside.
    fn items_to_trace(
        &self,
        machine: &Machine<'a>,
        traverse: &'a Traverse<'a>,
        list: Traced<'a>,
    ) -> Vec<(usize, Traced<'a>)> {
        let changed = self.splitter(machine).items(list);
        if !self.shows_outer(&traverse.body, traverse.slot) {
            return changed;
        }
        let mut all: Vec<_> = list.value.iter().map(Traced::untraced).enumerate().collect();
        changed.into_iter().for_each(|(index, item)| all[index].1 = item);
        all
    }

    /// Whether `term` can show a variable that has an origin, and lies below `slot`.
    fn shows_outer(&self, term: &'a Expr<'a>, slot: u16) -> bool {
        let shows = |term: &'a Expr<'a>| self.shows_outer(term, slot);
        with_stack(|| match *term {
            Expr::Constant(_) | Expr::Panic(_) => false,
            Expr::Place(place) => place.0 < slot && self.has_origin(place.0),
            Expr::Construct(_, terms, _) | Expr::Call(_, terms) => terms.iter().any(shows),
            Expr::List(items, rest) => items.iter().chain(rest).any(shows),
            Expr::Let(binding) => shows(&binding.bound) || shows(&binding.body),
            Expr::Case(case) => case.arms.iter().any(|arm| shows(&arm.body)),
            Expr::Shared(_, term) | Expr::Lift(Lifted::Lazy(term)) => shows(term),
            Expr::Lift(Lifted::And(left, right) | Lifted::Or(left, right)) => shows(left) || shows(right),
            Expr::Lift(Lifted::Apply(apply)) => apply.operands.iter().any(shows),
            Expr::Lift(Lifted::Traverse(inner)) => {
                [&inner.list, &inner.body].into_iter().chain(inner.start).any(shows)
            }
            Expr::Lift(ref lifted) => lifted.reads_as().is_some_and(shows),
        })
    }

    fn body(
        &mut self,
        machine: &mut Machine<'a>,
        traverse: &'a Traverse<'a>,
        item: Traced<'a>,
    ) -> Outcome<Traced<'a>> {
        machine.pull(item.value)?;
        self.assign(machine, traverse.slot, item);
        self.trace(machine, &traverse.body)
    }

    /// What is in the `Option` that the body gives.
    fn content(
        &mut self,
        machine: &mut Machine<'a>,
        traverse: &'a Traverse<'a>,
        item: Traced<'a>,
    ) -> Outcome<Option<Traced<'a>>> {
        let option = self.body(machine, traverse, item)?;
        Ok(option.value.option().map(|content| self.splitter(machine).field(option, 0, content)))
    }

    /// `item`, less the state if it is a pair of a scan.
    fn owner(&self, machine: &Machine<'a>, traverse: &'a Traverse<'a>, item: Traced<'a>) -> Traced<'a> {
        traverse.scan().map_or(item, |_| self.splitter(machine).field(item, 1, item.value.half(1)))
    }

    fn row(
        &self,
        machine: &Machine<'a>,
        traverse: &'a Traverse<'a>,
        item: Traced<'a>,
        view: Traced<'a>,
    ) -> Traced<'a> {
        let (kind, align) = match traverse.kind() {
            Traversal::FilterMap => (RowKind::Item, Align::from_way(machine.way(traverse.align))),
            Traversal::FindMap => (RowKind::Item, Align::Position),
            kind => (RowKind::Group { shows_owner: kind == Traversal::FlatMap }, Align::Position),
        };
        let ty = machine.program.part_type(traverse.ty, Step::Item(0));
        let made = (ptr::from_ref(traverse).cast(), ty, Identity::of(traverse, align));
        owned(view, self.owner(machine, traverse, item), made, kind, machine)
    }

    fn gather(
        &mut self,
        machine: &mut Machine<'a>,
        traverse: &'a Traverse<'a>,
        list: Traced<'a>,
    ) -> Outcome<Traced<'a>> {
        let (arena, mut next) = (machine.arena, 0);
        let (mut values, mut rows) = (Collector::new(list.value.len(), arena), Vec::new());
        let is_flattening = traverse.kind() != Traversal::FilterMap;
        self.is_positional |= is_flattening
            && matches!(Align::from_way(machine.way(traverse.align)), Align::Position | Align::Seat);
        for (index, item) in self.items_to_trace(machine, traverse, list) {
            if next < index {
                values.extend(gather(machine, traverse, list.value.slice(next..index, arena), false)?.iter());
            }
            next = index + 1;
            if is_flattening {
                let group = self.body(machine, traverse, item)?;
                reserve_walk(machine, group.value)?;
                let (start, mut members) = (values.len(), self.splitter(machine).items(group));
                // An owner is in view for its members, also if none of them has changed.
                if members.is_empty() {
                    members.extend(group.value.item(0).map(|first| (0, Traced::untraced(first))));
                }
                rows.extend(
                    members.into_iter().map(|(at, own)| (start + at, self.row(machine, traverse, item, own))),
                );
                values.extend(group.value.iter());
            } else if let Some(view) = self.content(machine, traverse, item)? {
                rows.push((values.len(), self.row(machine, traverse, item, view)));
                values.push(view.value);
            }
        }
        let rest = gather(machine, traverse, list.value.slice(next..list.value.len(), arena), false)?;
        Ok(Traced::list(values.take().join(rest, arena), rows, arena))
    }

    fn find(
        &mut self,
        machine: &mut Machine<'a>,
        traverse: &'a Traverse<'a>,
        list: Traced<'a>,
    ) -> Outcome<Traced<'a>> {
        let term = ptr::from_ref(traverse).cast();
        let Some((index, _)) = first_match(machine, traverse, list.value)? else {
            self.absences.insert(term);
            return Ok(Traced::untraced(Value::NONE));
        };
        let item = self.splitter(machine).item(list, index, list.value.at(index));
        if item.has_origin() {
            for (_, later) in self.splitter(machine).items(list).into_iter().filter(|(at, _)| *at >= index) {
                let view = get_item(machine, traverse, later.value);
                if machine.optional(view)?.is_some_and(|view| view.option().is_some()) {
                    self.deniable.push((term, self.owner(machine, traverse, later)));
                }
            }
        }
        let view = self.content(machine, traverse, item)?.unwrap_or(item);
        Ok(Traced::data(1, &[self.row(machine, traverse, item, view)], machine.arena))
    }

    fn scan(
        &mut self,
        machine: &mut Machine<'a>,
        scan: &'a Traverse<'a>,
        list: Traced<'a>,
    ) -> Outcome<Traced<'a>> {
        let mut state = scan.start.map(|start| self.trace(machine, start)).transpose()?;
        let (mut values, mut pairs) = (Collector::new(list.value.len(), machine.arena), Vec::new());
        let mut changed = self.splitter(machine).items(list).into_iter().peekable();
        for (index, item) in list.value.iter().enumerate() {
            let Some(before) = state else { break };
            machine.pull(item)?;
            let item =
                changed.next_if(|(at, _)| *at == index).map_or(Traced::untraced(item), |(_, item)| item);
            let pair = Traced::data(0, &[before, item], machine.arena);
            values.push(pair.value);
            pairs.extend(pair.has_origin().then_some((index, pair)));
            state = self.content(machine, scan, pair)?;
        }
        Ok(Traced::list(values.take(), pairs, machine.arena))
    }
}
