//! Which hidden parts of a new item cannot be zeros, as it has to pass its filter. `HOBIT` names them.

use synbit_runtime::program::{self as rt, Hole, Step};
use synbit_runtime::value::Value;
use synbit_runtime::{Arena, Evaluator, Limits};

use super::{Binding, Sketch};
use crate::core_lang::{TypeId, Types};
use crate::limits::EXAMPLE;

/// The items that are tried.
const ITEMS: usize = 100;

/// The body of a traversal whose conditions read hidden parts of the item.
pub struct Filter<'a> {
    body: &'a rt::Expr<'a>,
    slot: u16,
    item: TypeId,
    slots: u16,
    hidden: Vec<Binding>,
    /// The other parts that they read, which the view decides.
    shown: Vec<rt::Read<'a>>,
}

impl<'a> Filter<'a> {
    pub(super) fn new(
        body: &'a rt::Expr<'a>,
        (slot, item): (u16, TypeId),
        slots: u16,
        mut decisive: Vec<(Binding, rt::Read<'a>)>,
        shown: &[Binding],
    ) -> Option<Self> {
        decisive.retain(|(place, _)| place.slot == slot);
        // An item that is a text is made of the view, and its conditions read what the view has given.
        decisive.retain(|(place, _)| !(place.path.is_empty() && item == Types::TEXT));
        let is_shown = |(place, _): &(Binding, _)| {
            shown.iter().any(|own| own.is_at(place) || own.is_inside(place) || place.is_inside(own))
        };
        let (shown, hidden): (Vec<_>, Vec<_>) = decisive.into_iter().partition(is_shown);
        let (hidden, shown): (Vec<_>, _) =
            (hidden.into_iter().map(|own| own.0).collect(), shown.into_iter().map(|own| own.1).collect());
        (!hidden.is_empty()).then_some(Self { body, slot, item, slots, hidden, shown })
    }
}

impl Sketch<'_, '_> {
    /// The hidden parts that `put` chooses for a new item of this hole, but for those that lie in a `seeded` one.
    pub fn chosen_for_filter(&self, hole: Hole, seeded: &[&[Step]]) -> Vec<&str> {
        let Some(filter) = self.filters.get(&hole).filter(|filter| !self.passes_with_zeros(filter)) else {
            return Vec::new();
        };
        let unseeded =
            filter.hidden.iter().filter(|place| !seeded.iter().any(|path| place.path.starts_with(path)));
        let mut names: Vec<_> = unseeded.map(|place| place.variable.name.as_str()).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    fn passes_with_zeros(&self, filter: &Filter<'_>) -> bool {
        let (arena, program) = (Arena::new(), self.program());
        let limits = Limits { steps: 20_000, depth: 200, ..EXAMPLE };
        let mut evaluator = Evaluator::new(&program, self.stand_ins.supplies, &arena, limits);
        let mut frame = vec![Value::Absent(filter.item); usize::from(filter.slots) + 1];
        let mut items = vec![evaluator.zero(filter.item)];
        frame[usize::from(filter.slot)] = items[0];
        for read in &filter.shown {
            let values: Vec<_> =
                read.candidates.iter().filter_map(|term| evaluator.try_term(term, &frame)).collect();
            let others = items.iter().flat_map(|&item| values.iter().map(move |&value| (item, value)));
            let others: Vec<_> = others
                .filter_map(|(item, value)| with(item, read.place.1, value, &arena))
                .take(ITEMS)
                .collect();
            items.extend(others);
        }
        items.into_iter().any(|item| {
            frame[usize::from(filter.slot)] = item;
            evaluator.try_term(filter.body, &frame).is_none_or(|view| view.option().is_some())
        })
    }
}

fn with<'v>(whole: Value<'v>, path: &[Step], value: Value<'v>, arena: &'v Arena) -> Option<Value<'v>> {
    let Some((&step, rest)) = path.split_first() else { return Some(value) };
    Some(whole.with_part(step, with(whole.part(step, arena)?, rest, value, arena)?, arena))
}
